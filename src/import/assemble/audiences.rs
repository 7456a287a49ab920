//! Who sits in a lesson, where rows only hint at it: subgroups marked in a name, streams, and
//! parallel electives.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Builder;
use super::entry::{Entry, Field};
use super::names::distinct;
use crate::import::table::Role;
use crate::import::text::name_key;
use crate::import::words::CELL_WORDS;
use crate::model::{Column, Group, GroupId, Holder, Kind, Lesson, LessonId, Origin, Rule, Scope};

/// A lesson as one row gives it.
pub(super) struct Draft<'a> {
    pub lesson: Lesson,
    pub entry: Entry<'a>,
    pub load_anchor: Option<(u32, u32)>,
    /// What tells its subgroup from the others of the group: `2`, `B`.
    pub subgroup: Option<String>,
}

/// What the rows of one lesson have in common, beside their type.
#[derive(PartialEq, Eq, Hash)]
enum Bond {
    Stream {
        table: usize,
        key: String,
        subject: String,
    },
    Merged {
        table: usize,
        cell: (u32, u32),
    },
    /// One elective that several programmes list.
    Elective {
        block: String,
        subject: String,
    },
}

/// `Physics, subgroup 2` or `CS-1 (2 п/г)` as the name and the subgroup's number.
pub(in crate::import) fn subgroup_mark(text: &str) -> Option<(&str, &str)> {
    const LONGEST_MARK: usize = 24;
    let starts =
        text.char_indices().rev().take(LONGEST_MARK).filter(|(_, c)| matches!(c, ' ' | ',' | '('));
    starts.map(|(at, _)| text.split_at(at)).find_map(|(name, mark)| {
        let label = mark.trim_matches(|c: char| !c.is_ascii_digit());
        let name = name.trim_end_matches([' ', ',', '(', '-']);
        let is_mark = label.parse::<u8>().is_ok()
            && CELL_WORDS.means(&mark.replacen(label, "", 1), "subgroup");
        (is_mark && !name.is_empty()).then_some((name, label))
    })
}

pub(super) fn join_origin(origin: &mut Origin, other: &Origin) {
    if let (
        Origin::Row { table, row, joined },
        Origin::Row { table: other_table, row: other_row, .. },
    ) = (origin, other)
        && Arc::ptr_eq(table, other_table)
        && row != other_row
    {
        joined.push(*other_row);
    }
}

impl<'a> Builder<'a> {
    /// A group by its name. Outside the clean workbook, `CS-1 subgroup 2` and `CS-1/2` are parts of
    /// `CS-1`.
    pub(super) fn group_or_subgroup(&mut self, name: &str, field: Field) -> GroupId {
        if field.table.is_clean || self.groups.find(name).is_some() {
            return self.group_named(name, field);
        }
        let by_slash = name.rsplit_once('/').filter(|(_, label)| label.chars().count() == 1);
        match subgroup_mark(name)
            .or_else(|| by_slash.filter(|(parent, _)| self.stands_alone(parent)))
        {
            Some((parent, label)) => {
                let parent = self.group_named(parent.trim(), field);
                self.subgroup(parent, label, "")
            }
            None => self.group_named(name, field),
        }
    }

    pub(super) fn subgroup(&mut self, parent: GroupId, label: &str, split: &str) -> GroupId {
        let name = format!("{}/{label}", self.model.groups[parent].name);
        let id = GroupId(self.groups.find(&name).unwrap_or_else(|| {
            self.counts.subgroups += 1;
            self.model.groups.push(Group { name: name.clone(), ..Group::default() });
            self.groups.add(&name)
        }));
        let group = &mut self.model.groups[id];
        if group.part_of.is_empty() {
            (group.part_of, group.split) = (vec![parent], split.to_owned());
        }
        id
    }

    pub(super) fn settle_audiences(&mut self, mut drafts: Vec<Draft<'a>>) -> Vec<Draft<'a>> {
        if drafts.iter().all(|draft| draft.entry.table().is_clean) {
            return drafts;
        }
        let undivided = drafts.iter_mut().filter(|it| it.subgroup.is_none());
        self.divide_overloaded(undivided.map(|it| (&mut it.lesson, it.entry)).collect());
        self.divide_by_choice(&mut drafts);
        self.divide_groups(&mut drafts);
        self.divide_for_electives(&mut drafts);
        let drafts = self.join_rows(drafts);
        let blocks = drafts
            .iter()
            .enumerate()
            .filter_map(|(at, draft)| Some((block_of(draft)?, LessonId(at as u32))));
        self.electives = blocks.collect();
        drafts
    }

    /// Those who take a subject, and the subgroups that are that subject's own.
    fn divide_by_choice(&mut self, drafts: &mut [Draft]) {
        for draft in drafts {
            let (elective, split) =
                (draft.entry.meant(Role::Elective), draft.entry.meant(Role::Split));
            let part = draft.subgroup.take_if(|_| elective.or(split).is_some());
            for group in &mut draft.lesson.groups {
                *group =
                    elective.map_or(*group, |elective| self.subgroup(*group, elective.text(), ""));
                *group = match (&part, split) {
                    (Some(part), Some(split)) => {
                        self.subgroup(*group, &format!("{} {part}", split.text()), split.text())
                    }
                    (Some(part), None) => self.subgroup(*group, part, ""),
                    (None, _) => *group,
                };
            }
        }
    }

    /// The second of two subgroups and the second of four are different students, so each count is
    /// a split of its own.
    fn divide_groups(&mut self, drafts: &mut [Draft]) {
        let key =
            |group: GroupId, lesson: &Lesson| (group, lesson.subject.clone(), lesson.kind.clone());
        let mut parts: FxHashMap<_, u8> = FxHashMap::default();
        for draft in drafts.iter() {
            let Some(number) = draft.subgroup.as_ref().and_then(|label| label.parse().ok()) else {
                continue;
            };
            for &group in &draft.lesson.groups {
                parts
                    .entry(key(group, &draft.lesson))
                    .and_modify(|most| *most = (*most).max(number))
                    .or_insert(number);
            }
        }
        for draft in drafts {
            let Some(label) = &draft.subgroup else { continue };
            let subgroup = |&group: &GroupId| match parts.get(&key(group, &draft.lesson)) {
                Some(&count) if count > 2 => {
                    self.subgroup(group, &format!("{label} ({count})"), &format!("in {count}"))
                }
                _ => self.subgroup(group, label, ""),
            };
            draft.lesson.groups = draft.lesson.groups.iter().map(subgroup).collect();
        }
    }

    /// Each student takes one elective of a block, so a block splits its groups by subject.
    fn divide_for_electives(&mut self, drafts: &mut [Draft]) {
        for draft in drafts {
            let Some(block) = draft.entry.meant(Role::Parallel).map(Field::text) else { continue };
            let label = format!(
                "{} ({block})",
                draft.entry.meant(Role::Code).map_or(&*draft.lesson.subject, Field::text)
            );
            draft.lesson.groups = draft
                .lesson
                .groups
                .iter()
                .map(|&group| self.subgroup(group, &label, block))
                .collect();
        }
    }

    fn join_rows(&mut self, drafts: Vec<Draft<'a>>) -> Vec<Draft<'a>> {
        let (mut joined, mut firsts) =
            (Vec::<Draft>::with_capacity(drafts.len()), FxHashMap::default());
        let mut sizes: FxHashMap<usize, Vec<Option<u32>>> = FxHashMap::default();
        for draft in drafts {
            let key = bond(&draft).map(|bond| (bond, draft.lesson.kind.clone()));
            let at = key.map_or(joined.len(), |key| *firsts.entry(key).or_insert(joined.len()));
            let Some(first) = joined.get_mut(at) else {
                joined.push(draft);
                continue;
            };
            if draft.lesson.groups.iter().any(|group| !first.lesson.groups.contains(group)) {
                sizes
                    .entry(at)
                    .or_insert_with(|| vec![first.lesson.students])
                    .push(draft.lesson.students);
            }
            self.join(&mut first.lesson, draft);
        }
        for (at, sizes) in sizes {
            // Programmes that list one elective with one number each give its whole enrolment.
            let is_repeated =
                block_of(&joined[at]).is_some() && sizes.iter().all(|size| *size == sizes[0]);
            let sum = sizes.iter().flatten().copied().reduce(u32::saturating_add);
            joined[at].lesson.students = if is_repeated { sizes[0] } else { sum };
        }
        joined
    }

    fn join(&mut self, lesson: &mut Lesson, Draft { lesson: other, entry, .. }: Draft) {
        let place = || entry.table().place(Some(entry.row.number), None);
        let amount = |lesson: &Lesson| lesson.quarters as usize * lesson.duration;
        if (amount(lesson), lesson.weeks) != (amount(&other), other.weeks) {
            let fix = "input.stream_loads_fix";
            self.diagnostics.warn(place(), "input.stream_loads", fix);
            lesson.weeks = lesson.weeks | other.weeks;
            if amount(&other) > amount(lesson) {
                (lesson.quarters, lesson.duration) = (other.quarters, other.duration);
            }
        }
        match (&mut lesson.teams[..], &other.teams[..]) {
            ([], _) => lesson.teams = other.teams,
            ([team], [more]) if more.iter().any(|lecturer| !team.contains(lecturer)) => {
                let fix = "input.stream_lecturers_fix";
                self.diagnostics.warn(place(), "input.stream_lecturers", fix);
                *team = distinct([&team[..], more].concat());
            }
            _ => {}
        }
        add_new(&mut lesson.groups, other.groups);
        add_new(&mut lesson.features, other.features);
        add_new(&mut lesson.tags, other.tags);
        add_new(&mut lesson.pins, other.pins);
        lesson.pins.truncate(Lesson::MAX_PINS);
        lesson.closures.extend(other.closures);
        if entry.field(Column::Rooms).is_some() && lesson.origin.text(Column::Rooms) == Some("") {
            lesson.rooms = other.rooms;
        }
        join_origin(&mut lesson.origin, &other.origin);
    }

    /// The electives of a block that are alike in type and load start together.
    pub(super) fn parallel_rules(&mut self) {
        let mut blocks: BTreeMap<_, Vec<LessonId>> = BTreeMap::new();
        for (block, id) in std::mem::take(&mut self.electives) {
            let lesson = &self.model.lessons[id];
            blocks
                .entry((block, lesson.kind.as_str(), lesson.quarters, lesson.weeks))
                .or_default()
                .push(id);
        }
        for ((block, ..), lessons) in blocks.into_iter().filter(|(_, lessons)| lessons.len() > 1) {
            // No row states this rule, so a repair must not offer to delete one in order to drop
            // it.
            let Origin::Row { table, row, .. } = &self.model.lessons[lessons[0]].origin else {
                continue;
            };
            let what = format!("electives of {}", block.replace('\n', " ").trim_end());
            let origin = Origin::Line { file: table.file.as_str().into(), line: *row, what };
            let scope = Scope::Listed(lessons.into_iter().map(Holder::Lesson).collect());
            self.model.rules.push(Rule { origin, ..Rule::new(Kind::SameTime, scope, 0) });
        }
    }
}

fn add_new<T: PartialEq>(items: &mut Vec<T>, mut more: Vec<T>) {
    more.retain(|item| !items.contains(item));
    items.append(&mut more);
}

/// A block's name may come back in every year of study.
fn block_of(draft: &Draft) -> Option<String> {
    let block = draft.entry.meant(Role::Parallel)?.text().to_uppercase();
    Some(format!("{block}\n{}", draft.entry.meant(Role::Year).map_or("", Field::text)))
}

fn bond(draft: &Draft) -> Option<Bond> {
    let Draft { lesson, entry, .. } = draft;
    if let Some(stream) = entry.meant(Role::Stream).filter(|stream| stream.text() != "0") {
        Some(Bond::Stream {
            table: entry.at,
            key: name_key(stream.text()),
            subject: name_key(&lesson.subject),
        })
    } else if let Some(block) = block_of(draft) {
        let subject = name_key(entry.meant(Role::Code).map_or(&lesson.subject, Field::text));
        Some(Bond::Elective { block, subject })
    } else {
        let cell =
            draft.load_anchor.filter(|_| !entry.table().is_clean && draft.subgroup.is_none())?;
        Some(Bond::Merged { table: entry.at, cell })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_subgroup_is_marked_before_or_after_its_number() {
        assert_eq!(subgroup_mark("Физика, п/г 2"), Some(("Физика", "2")));
        assert_eq!(subgroup_mark("ИТ-21 (1 подгр.)"), Some(("ИТ-21", "1")));
        assert_eq!(subgroup_mark("Physics 2"), None);
    }
}
