//! What a lesson is known by: its subject, type, groups and lecturers, whatever their spelling.

use crate::import::text::name_key;
use crate::model::{LessonId, Model, Record};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Part {
    Subject,
    Type,
    Groups,
    Lecturers,
}

impl Part {
    pub const ALL: [Part; 4] = [Part::Subject, Part::Type, Part::Groups, Part::Lecturers];

    pub fn of_record(self, record: &Record) -> &[String] {
        match self {
            Part::Subject => std::slice::from_ref(&record.subject),
            Part::Type => std::slice::from_ref(&record.kind),
            Part::Groups => &record.groups,
            Part::Lecturers => &record.lecturers,
        }
    }
}

/// For each part, the sorted keys of its names. A blank subject or type is no name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Profile([Vec<String>; 4]);

impl std::ops::Index<Part> for Profile {
    type Output = [String];

    fn index(&self, part: Part) -> &[String] {
        &self.0[part as usize]
    }
}

impl Profile {
    pub fn of_record(record: &Record) -> Profile {
        Profile(Part::ALL.map(|part| keys(part.of_record(record))))
    }

    /// One for each lesson and each of its choices of lecturers, in the order of the lessons.
    pub fn of_lessons(model: &Model) -> Vec<(LessonId, Profile)> {
        let mut profiles = Vec::new();
        for (id, lesson) in LessonId::all(&model.lessons).zip(&model.lessons) {
            for team in lesson.teams.iter().chain(lesson.teams.is_empty().then_some(&Vec::new())) {
                let groups = keys(lesson.groups.iter().map(|&id| &model.groups[id].name));
                let lecturers = keys(team.iter().map(|&id| &model.lecturers[id].name));
                let parts = [keys([&lesson.subject]), keys([&lesson.kind]), groups, lecturers];
                profiles.push((id, Profile(parts)));
            }
        }
        profiles
    }

    /// Whether the subject, the type and the groups are the same.
    pub fn has_content_of(&self, other: &Profile) -> bool {
        [Part::Subject, Part::Type, Part::Groups].iter().all(|&part| self[part] == other[part])
    }

    pub fn rename<'n>(&mut self, part: Part, new_key: impl Fn(&str) -> Option<&'n String>) {
        let keys = &mut self.0[part as usize];
        for key in keys.iter_mut() {
            if let Some(new) = new_key(key) {
                key.clone_from(new);
            }
        }
        keys.sort_unstable();
    }
}

fn keys<'n>(names: impl IntoIterator<Item = &'n String>) -> Vec<String> {
    let names = names.into_iter().filter(|name| !name.is_empty());
    let mut keys: Vec<String> = names.map(|name| name_key(name)).collect();
    keys.sort_unstable();
    keys
}
