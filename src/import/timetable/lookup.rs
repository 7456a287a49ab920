//! Finds what a record's names stand for in a model.

use rustc_hash::FxHashMap;

use super::profile::Part;
use crate::import::text::name_key;
use crate::import::words::weekday;
use crate::model::{GroupId, LecturerId, Lesson, LessonId, Model, Record, RoomId};

/// Places in a list by name. An exact match wins.
struct Places<'a> {
    exact: FxHashMap<&'a str, usize>,
    folded: std::cell::OnceCell<FxHashMap<String, usize>>,
}

impl<'a> Places<'a> {
    fn of(names: impl Iterator<Item = &'a String>) -> Self {
        Places { exact: names.map(String::as_str).zip(0..).collect(), folded: Default::default() }
    }

    fn find(&self, name: &str) -> Option<usize> {
        let fold_all = || self.exact.iter().map(|(name, &at)| (name_key(name), at)).collect();
        // Reading a flat table takes an apostrophe off the start of each cell.
        let exact = self.exact.get(name).or_else(|| self.exact.get(format!("'{name}").as_str()));
        exact.or_else(|| self.folded.get_or_init(fold_all).get(&name_key(name))).copied()
    }
}

pub(super) struct Lookup<'a> {
    pub model: &'a Model,
    days: Places<'a>,
    lessons: Places<'a>,
    rooms: Places<'a>,
    lecturers: Places<'a>,
    groups: Places<'a>,
    subjects: Places<'a>,
    types: Places<'a>,
}

impl<'a> Lookup<'a> {
    pub fn of(model: &'a Model) -> Self {
        Lookup {
            model,
            days: Places::of(model.calendar.days.iter()),
            lessons: Places::of(model.lessons.iter().map(|lesson| &lesson.id)),
            rooms: Places::of(model.rooms.iter().map(|room| &room.name)),
            lecturers: Places::of(model.lecturers.iter().map(|lecturer| &lecturer.name)),
            groups: Places::of(model.groups.iter().map(|group| &group.name)),
            subjects: Places::of(model.lessons.iter().map(|lesson| &lesson.subject)),
            types: Places::of(model.lessons.iter().map(|lesson| &lesson.kind)),
        }
    }

    /// By its name, by another name for that weekday, or by its number from 1.
    pub fn day(&self, name: &str) -> Option<usize> {
        let by_number = || {
            name.parse::<usize>()
                .ok()?
                .checked_sub(1)
                .filter(|&day| day < self.model.calendar.days.len())
        };
        let by_weekday = || {
            self.model
                .calendar
                .weekdays
                .as_ref()?
                .iter()
                .position(|&day| Some(day) == weekday(name))
        };
        self.days.find(name).or_else(by_weekday).or_else(by_number)
    }

    pub fn lesson(&self, id: &str) -> Option<LessonId> {
        self.lessons.find(id).map(|at| LessonId(at as u32))
    }

    pub fn room(&self, name: &str) -> Option<RoomId> {
        self.rooms.find(name).map(|at| RoomId(at as u32))
    }

    pub fn group(&self, name: &str) -> Option<GroupId> {
        self.groups.find(name).map(|at| GroupId(at as u32))
    }

    pub fn lecturer(&self, name: &str) -> Option<LecturerId> {
        self.lecturers.find(name).map(|at| LecturerId(at as u32))
    }

    /// A name as today's input spells it.
    pub fn spelling(&self, part: Part, name: &str) -> Option<&'a String> {
        let (model, lessons) = (self.model, self.model.lessons.as_slice());
        Some(match part {
            Part::Subject => &lessons[self.subjects.find(name)?].subject,
            Part::Type => &lessons[self.types.find(name)?].kind,
            Part::Groups => &model.groups[self.group(name)?].name,
            Part::Lecturers => &model.lecturers[self.lecturer(name)?].name,
        })
    }
}

/// What a lesson is known by when it has no id: its subject, type and groups.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Content {
    pub subject: (String, String),
    pub groups: Vec<String>,
}

impl Content {
    pub fn of_record(record: &Record) -> Content {
        Content::new(&record.subject, &record.kind, record.groups.iter())
    }

    pub fn of_lesson(lesson: &Lesson, model: &Model) -> Content {
        Content::new(
            &lesson.subject,
            &lesson.kind,
            lesson.groups.iter().map(|&id| &model.groups[id].name),
        )
    }

    fn new<'a>(subject: &str, kind: &str, groups: impl Iterator<Item = &'a String>) -> Content {
        let mut groups: Vec<String> = groups.map(|name| name_key(name)).collect();
        groups.sort();
        Content { subject: (name_key(subject), name_key(kind)), groups }
    }
}
