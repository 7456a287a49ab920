//! Who has which meetings: the list behind every group's, lecturer's and room's page, grid and
//! calendar.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Words;
use super::slugs::{file_stem, sort_key};
use crate::model::{GroupId, Holder, LecturerId, Lesson, LessonId, Model, RoomId, Timetable};

/// A group with more students is a year or a stream, whose parts get the columns. One that is
/// mostly taught together may have twice as many.
const LARGEST_CLASS: u32 = 36;

/// The three kinds of thing that have a week of their own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Section {
    Groups,
    Lecturers,
    Rooms,
}

impl Section {
    pub const ALL: [Section; 3] = [Section::Groups, Section::Lecturers, Section::Rooms];

    /// Its folder in the output, and the last part of its messages' keys.
    pub fn name(self) -> &'static str {
        ["groups", "lecturers", "rooms"][self as usize]
    }

    pub fn title(self, words: Words) -> String {
        words.get(&format!("pages.all_{}", self.name()))
    }
}

/// A group, lecturer or room.
pub(crate) struct Entry<'a> {
    pub holder: Holder,
    pub section: Section,
    pub name: &'a str,
    /// The path of its files, without extension.
    pub path: String,
    /// Places in the timetable's list, in order of time. A group has every meeting that any of its
    /// students attends.
    pub meetings: Vec<usize>,
}

pub(crate) struct Schedules<'a> {
    /// By section, then by name.
    pub entries: Vec<Entry<'a>>,
    places: FxHashMap<Holder, usize>,
    sharing: Vec<Vec<GroupId>>,
    /// The place of each group among those that a lesson names.
    named: FxHashMap<(LessonId, GroupId), usize>,
}

impl<'a> Schedules<'a> {
    pub fn of(model: &'a Model, timetable: &Timetable) -> Self {
        let entries = sorted_entries(model);
        let places = entries.iter().enumerate().map(|(at, entry)| (entry.holder, at)).collect();
        let sharing =
            GroupId::all(&model.groups).map(|group| sharing_students(model, group)).collect();
        let named = LessonId::all(&model.lessons).flat_map(|lesson| {
            model.lessons[lesson].groups.iter().map(move |&group| (lesson, group)).zip(0..)
        });
        let mut schedules = Schedules { entries, places, sharing, named: named.collect() };
        let mut in_order: Vec<_> = timetable.meetings.iter().enumerate().collect();
        in_order
            .sort_by_key(|(_, meeting)| (meeting.day, meeting.period, meeting.lesson, meeting.n));
        for (at, meeting) in in_order {
            let groups = model.lessons[meeting.lesson]
                .groups
                .iter()
                .flat_map(|group| &schedules.sharing[group.index()]);
            let holders = (groups.copied().map(Holder::Group))
                .chain(meeting.lecturers.iter().copied().map(Holder::Lecturer))
                .chain(meeting.rooms.iter().copied().map(Holder::Room));
            for holder in holders {
                let meetings = &mut schedules.entries[schedules.places[&holder]].meetings;
                if meetings.last() != Some(&at) {
                    meetings.push(at);
                }
            }
        }
        schedules
    }

    /// The entry of a group, lecturer or room. A lesson has none.
    pub fn entry(&self, holder: Holder) -> Option<&Entry<'a>> {
        self.places.get(&holder).map(|&at| &self.entries[at])
    }

    pub fn section(&self, section: Section) -> impl Iterator<Item = &Entry<'a>> + Clone {
        self.entries.iter().filter(move |entry| entry.section == section)
    }

    /// The groups that have a student in common with this one, itself among them, sorted.
    pub fn sharing(&self, group: GroupId) -> &[GroupId] {
        &self.sharing[group.index()]
    }

    pub fn place_in(&self, lesson: LessonId, group: GroupId) -> Option<usize> {
        self.named.get(&(lesson, group)).copied()
    }

    /// A lesson's groups that have a student in common with this one. It goes through the shorter
    /// list, since a stream may name thousands of groups and a year may hold as many.
    pub fn named_near(&self, lesson: LessonId, group: GroupId, model: &Model) -> Vec<GroupId> {
        let (named, sharing) = (&model.lessons[lesson].groups[..], self.sharing(group));
        let is_in_both = |it: &GroupId| {
            self.place_in(lesson, *it).is_some() && sharing.binary_search(it).is_ok()
        };
        let shorter = if named.len() < sharing.len() { named } else { sharing };
        shorter.iter().copied().filter(is_in_both).collect()
    }

    /// Whether a group has some of the students of `whole`, and not all of them.
    pub fn is_part(&self, group: GroupId, whole: GroupId, model: &Model) -> bool {
        let lacks = |atom| model.students.in_group(group).binary_search(atom).is_err();
        self.sharing(whole).binary_search(&group).is_ok()
            && model.students.in_group(whole).iter().any(lacks)
    }
}

fn sorted_entries(model: &Model) -> Vec<Entry<'_>> {
    let mut holders: Vec<_> = (GroupId::all(&model.groups)
        .map(|id| (Section::Groups, Holder::Group(id))))
    .chain(LecturerId::all(&model.lecturers).map(|id| (Section::Lecturers, Holder::Lecturer(id))))
    .chain(RoomId::all(&model.rooms).map(|id| (Section::Rooms, Holder::Room(id))))
    .collect();
    holders.sort_by_cached_key(|&(section, holder)| {
        (section as usize, sort_key(model.name_of(holder)), model.name_of(holder))
    });
    let mut taken = FxHashSet::default();
    let entry = |(section, holder): (Section, Holder)| {
        let name = model.name_of(holder);
        let mut path = format!("{}/{}", section.name(), file_stem(name));
        while !taken.insert(path.clone()) {
            path.push('x');
        }
        Entry { holder, section, name, path, meetings: Vec::new() }
    };
    holders.into_iter().map(entry).collect()
}

fn sharing_students(model: &Model, group: GroupId) -> Vec<GroupId> {
    let atoms = model.students.in_group(group).iter();
    let mut groups: Vec<GroupId> =
        atoms.flat_map(|&atom| &model.students.atoms[atom].groups).copied().collect();
    groups.sort_unstable();
    groups.dedup();
    groups
}

/// The groups that students would call their own: below years and streams, above lab halves.
pub(crate) fn classes(model: &Model) -> FxHashSet<GroupId> {
    let mut parts = vec![Vec::new(); model.groups.len()];
    for group in GroupId::all(&model.groups) {
        model.groups[group].part_of.iter().for_each(|whole| parts[whole.index()].push(group));
    }
    let mut load = vec![0; model.groups.len()];
    for lesson in &model.lessons {
        lesson.groups.iter().for_each(|group| load[group.index()] += lesson.meeting_count());
    }
    let is_class = |group: GroupId| {
        let parts = &parts[group.index()];
        let parts_load: usize = parts.iter().map(|part| load[part.index()]).sum();
        let mostly_together = load[group.index()] >= parts_load.max(1);
        let largest = if mostly_together { 2 * LARGEST_CLASS } else { LARGEST_CLASS };
        parts.is_empty() || model.groups[group].size.map_or(mostly_together, |size| size <= largest)
    };
    let mut waiting: Vec<_> =
        GroupId::all(&model.groups).filter(|&id| model.groups[id].part_of.is_empty()).collect();
    let mut seen = FxHashSet::default();
    while let Some(group) = waiting.pop() {
        if seen.insert(group) && !is_class(group) {
            // The parts of one split hold every student, and their columns show the other splits'
            // lessons too.
            let parts = &parts[group.index()];
            waiting.extend(
                parts
                    .iter()
                    .filter(|&&part| model.groups[part].split == model.groups[parts[0]].split),
            );
        }
    }
    seen.retain(|&group| is_class(group));
    seen
}

/// A colour for each lesson: that of its type, so that lectures look alike on every page. Where all
/// lessons have one type, that of its subject.
pub(crate) struct Tints(Vec<usize>);

impl Tints {
    /// As many as `timetable.css` defines. Further types use them again.
    const COUNT: usize = 6;

    pub fn for_lessons(lessons: &[Lesson]) -> Self {
        let one_type = lessons.windows(2).all(|pair| pair[0].kind == pair[1].kind);
        let mut known = FxHashMap::default();
        let tints = lessons.iter().map(|lesson| {
            let next = known.len() % Self::COUNT;
            *known.entry(if one_type { &lesson.subject } else { &lesson.kind }).or_insert(next)
        });
        Tints(tints.collect())
    }

    pub fn of(&self, lesson: LessonId) -> usize {
        self.0[lesson.index()]
    }
}
