//! A timetable's meetings in the order of the week, listed for each person, room and lesson.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Audit, Breach, Who};
use crate::model::{
    AtomId, Holder, Kind, LecturerId, Lesson, LessonId, Meeting, Model, Person, RoomId, Rule,
    RuleId, Scope, Timetable, Weeks, stretch,
};

/// A meeting that lies within the week.
#[derive(Clone, Copy)]
pub(super) struct Held<'a> {
    /// Its place in `Timetable::meetings`.
    pub at: usize,
    pub meeting: &'a Meeting,
    pub lesson: &'a Lesson,
    pub day: usize,
    pub start: usize,
    /// The first period after it.
    pub end: usize,
    pub weeks: Weeks,
    pub room: Option<RoomId>,
    /// The first room's building, by its number in `MeetingIndex::buildings`.
    pub building: Option<usize>,
}

impl Held<'_> {
    pub fn periods(&self) -> u64 {
        stretch(self.start, self.end - self.start)
    }

    /// The periods between two meetings of one day: none if they are adjacent, and less if they
    /// overlap.
    pub fn time_to(&self, other: &Held) -> i64 {
        (other.start as i64 - self.end as i64).max(self.start as i64 - other.end as i64)
    }
}

pub(super) struct MeetingIndex<'a> {
    pub model: &'a Model,
    pub held: Vec<Held<'a>>,
    pub buildings: FxHashMap<&'a str, usize>,
    /// The students at each lesson.
    atoms: Vec<Vec<AtomId>>,
    of_atom: Vec<Vec<u32>>,
    of_lecturer: Vec<Vec<u32>>,
    of_room: Vec<Vec<u32>>,
    of_lesson: Vec<Vec<u32>>,
    /// The term, in sets of weeks that no closure, break or rule tells apart.
    alike_weeks: Vec<Weeks>,
    /// Those who could have one of the missing meetings.
    waiting: FxHashSet<Who>,
}

impl<'a> MeetingIndex<'a> {
    /// A meeting outside the week is a fault, and takes no part in further checks.
    pub fn new(model: &'a Model, timetable: &'a Timetable, audit: &mut Audit) -> Self {
        let mut index = MeetingIndex {
            model,
            held: Vec::with_capacity(timetable.meetings.len()),
            buildings: FxHashMap::default(),
            atoms: LessonId::all(&model.lessons).map(|lesson| model.atoms_at(lesson)).collect(),
            of_atom: vec![Vec::new(); model.students.atoms.len()],
            of_lecturer: vec![Vec::new(); model.lecturers.len()],
            of_room: vec![Vec::new(); model.rooms.len()],
            of_lesson: vec![Vec::new(); model.lessons.len()],
            alike_weeks: alike_weeks(model),
            waiting: FxHashSet::default(),
        };
        index.hold(timetable, audit);
        index.list();
        audit.missing.iter().for_each(|&(lesson, _)| index.wait_for(lesson));
        index
    }

    fn hold(&mut self, timetable: &'a Timetable, audit: &mut Audit) {
        let (model, calendar) = (self.model, &self.model.calendar);
        let mut number = |name: &'a str| {
            let next = self.buildings.len();
            *self.buildings.entry(name).or_insert(next)
        };
        let buildings: Vec<_> =
            model.rooms.iter().map(|room| room.building.as_deref().map(&mut number)).collect();
        for (at, meeting) in timetable.meetings.iter().enumerate() {
            let lesson = &model.lessons[meeting.lesson];
            let (day, start, end) =
                (meeting.day, meeting.period, meeting.period.saturating_add(lesson.duration));
            let (weeks, room) = (meeting.weeks & calendar.term(), meeting.rooms.first().copied());
            if day < calendar.days.len() && end <= calendar.periods {
                let building = room.and_then(|room| buildings[room.index()]);
                self.held.push(Held {
                    at,
                    meeting,
                    lesson,
                    day,
                    start,
                    end,
                    weeks,
                    room,
                    building,
                });
            } else {
                audit.fault(Breach::OutsideWeek, [at], weeks);
            }
        }
        self.held.sort_by_key(|held| (held.day, held.start));
    }

    fn list(&mut self) {
        for (place, Held { meeting, .. }) in (0..).zip(&self.held) {
            let enter = |list: &mut Vec<u32>| {
                if list.last() != Some(&place) {
                    list.push(place);
                }
            };
            enter(&mut self.of_lesson[meeting.lesson.index()]);
            self.atoms[meeting.lesson.index()]
                .iter()
                .for_each(|atom| enter(&mut self.of_atom[atom.index()]));
            meeting
                .lecturers
                .iter()
                .for_each(|lecturer| enter(&mut self.of_lecturer[lecturer.index()]));
            meeting.rooms.iter().for_each(|room| enter(&mut self.of_room[room.index()]));
        }
    }

    fn wait_for(&mut self, lesson: LessonId) {
        if self.waiting.insert(Who::Lesson(lesson)) {
            let students = self.atoms[lesson.index()].iter().copied().map(Person::Students);
            let lecturers =
                self.model.lessons[lesson].teams.iter().flatten().copied().map(Person::Lecturer);
            self.waiting.extend(students.chain(lecturers).map(Who::Person));
        }
    }

    /// The meetings of one person, room or lesson, in the order of the week.
    pub fn of(&self, who: Who) -> impl Iterator<Item = &Held<'a>> + Clone {
        let places: &[u32] = match who {
            Who::Person(Person::Students(atom)) => &self.of_atom[atom.index()],
            Who::Person(Person::Lecturer(lecturer)) => &self.of_lecturer[lecturer.index()],
            Who::Room(room) => &self.of_room[room.index()],
            Who::Lesson(lesson) => &self.of_lesson[lesson.index()],
            Who::ListedLessons => &[],
        };
        places.iter().map(|&place| &self.held[place as usize])
    }

    /// The meetings of any of several, each once, in the order of the week.
    pub fn of_any(&self, several: impl IntoIterator<Item = Who>) -> Vec<&Held<'a>> {
        let mut all: Vec<_> = several.into_iter().flat_map(|who| self.of(who)).collect();
        all.sort_unstable_by_key(|held| (held.day, held.start, held.at));
        all.dedup_by_key(|held| held.at);
        all
    }

    pub fn people(&self) -> impl Iterator<Item = Person> + use<> {
        let students = AtomId::all(&self.model.students.atoms).map(Person::Students);
        students.chain(LecturerId::all(&self.model.lecturers).map(Person::Lecturer))
    }

    pub fn students_at(&self, lesson: LessonId) -> impl Iterator<Item = Who> {
        self.atoms[lesson.index()].iter().map(|&atom| Who::Person(Person::Students(atom)))
    }

    /// Whom a name in a rule's list stands for.
    pub fn named_by(&self, holder: Holder) -> Vec<Who> {
        match holder {
            Holder::Lesson(lesson) => vec![Who::Lesson(lesson)],
            Holder::Room(room) => vec![Who::Room(room)],
            Holder::Lecturer(lecturer) => vec![Who::Person(Person::Lecturer(lecturer))],
            Holder::Group(group) => self
                .model
                .students
                .in_group(group)
                .iter()
                .map(|&atom| Who::Person(Person::Students(atom)))
                .collect(),
        }
    }

    /// The groups or the lecturer whose closures bind a person.
    pub fn holders_of(&self, person: Person) -> impl Iterator<Item = Holder> {
        let (groups, lecturer) = match person {
            Person::Students(atom) => (self.model.students.atoms[atom].groups.as_slice(), None),
            Person::Lecturer(lecturer) => (&[][..], Some(Holder::Lecturer(lecturer))),
        };
        groups.iter().copied().map(Holder::Group).chain(lecturer)
    }

    /// The rules that are not turned off.
    pub fn rules(&self) -> impl Iterator<Item = (RuleId, &'a Rule)> + Clone + use<'a> {
        let rules = RuleId::all(&self.model.rules).zip(&self.model.rules);
        rules.filter(|(_, rule)| rule.weight.is_none_or(|weight| weight.0 > 0))
    }

    /// Calls `visit` with each set of lessons that a rule takes together, in the listed order.
    pub fn for_lesson_sets(&self, rule: &Rule, mut visit: impl FnMut(Who, &[LessonId])) {
        let seen = |lesson: &LessonId| rule.sees(&self.model.lessons[*lesson]);
        match &rule.scope {
            Scope::Groups | Scope::Lecturers => {}
            Scope::Lessons => LessonId::all(&self.model.lessons)
                .filter(seen)
                .for_each(|lesson| visit(Who::Lesson(lesson), &[lesson])),
            Scope::Listed(holders) => {
                let mut listed = FxHashSet::default();
                let lessons = holders.iter().filter_map(|&holder| match holder {
                    Holder::Lesson(lesson) => listed.insert(lesson).then_some(lesson),
                    _ => None,
                });
                match *lessons.filter(seen).collect::<Vec<_>>() {
                    [] => {}
                    [lesson] => visit(Who::Lesson(lesson), &[lesson]),
                    ref several => visit(Who::ListedLessons, several),
                }
            }
        }
    }

    /// The term, in sets of weeks that are alike for these meetings, so that one week can stand for
    /// each set.
    pub fn alike_weeks(&self, meetings: &[&Held]) -> Vec<Weeks> {
        let mut sets = self.alike_weeks.clone();
        meetings.iter().for_each(|held| split(&mut sets, held.weeks));
        sets
    }

    pub fn is_waiting(&self, who: Who) -> bool {
        self.waiting.contains(&who)
    }

    /// Whether a hard rule is not to be judged yet, because a missing meeting of one of these could
    /// mend it.
    pub fn is_too_early(&self, rule: &Rule, mut concerned: impl Iterator<Item = Who>) -> bool {
        let mendable =
            rule.kind.needs_whole_week() || matches!(rule.kind, Kind::SameTime | Kind::RightBefore);
        rule.is_hard() && mendable && concerned.any(|who| self.is_waiting(who))
    }
}

/// Each two items of a list, the earlier one first.
pub(super) fn pairs<T>(items: &[T]) -> impl Iterator<Item = (&T, &T)> {
    items
        .iter()
        .enumerate()
        .flat_map(move |(at, first)| items[at + 1..].iter().map(move |second| (first, second)))
}

fn alike_weeks(model: &Model) -> Vec<Weeks> {
    let of_groups = model.groups.iter().flat_map(|group| &group.closures);
    let of_lecturers = model.lecturers.iter().flat_map(|lecturer| &lecturer.closures);
    let times = (of_groups.chain(of_lecturers).map(|closure| &closure.closed))
        .chain(model.rules.iter().filter_map(|rule| rule.when.as_ref()))
        .chain([&model.calendar.breaks]);
    let mut sets = vec![model.calendar.term()];
    times.flat_map(|times| times.parts()).for_each(|(_, weeks, _)| split(&mut sets, weeks));
    sets
}

fn split(sets: &mut Vec<Weeks>, by: Weeks) {
    for at in 0..sets.len() {
        let set = sets[at];
        if set.meets(by) && !set.within(by) {
            sets[at] = set & by;
            sets.push(set & Weeks(!by.0));
        }
    }
}
