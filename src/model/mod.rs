//! What a dispatcher states: the calendar, lessons, rooms, groups, lecturers and rules, each with
//! the place it was read from. Also the timetable that answers them. Nothing here searches or reads
//! files.
//!
//! Days and periods count from 0 in the model and from 1 wherever a person reads them.

mod calendar;
mod fact;
mod ids;
mod lesson;
pub(crate) mod notation;
mod origin;
mod preferences;
mod record;
mod resources;
mod rule;
mod students;
#[cfg(test)]
pub(crate) mod testing;
mod timetable;

pub(crate) use calendar::{Bell, Calendar, Times, Weeks, bits, stretch};
pub(crate) use fact::Fact;
pub(crate) use ids::{AtomId, GroupId, Holder, LecturerId, LessonId, Person, RoomId, RuleId};
pub(crate) use lesson::{Lesson, Pin, RoomChoice};
pub(crate) use origin::{Citation, Column, Origin, SourceColumn, SourceTable};
pub(crate) use record::{Earlier, Record, Renamed, Thing};
pub(crate) use resources::{Closure, Group, Lecturer, Room, Travel};
pub(crate) use rule::{Cost, Family, Kind, Rule, Scope, Weight};
pub(crate) use students::{Students, TangledGroups};
pub(crate) use timetable::{Meeting, Timetable};

/// One term of one institution. Lists are indexed by their typed ids: `model.lessons[id]`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Model {
    pub name: String,
    /// The language of pages and reports, as a tag such as `en` or `ru`. Empty means English.
    pub language: String,
    pub calendar: Calendar,
    pub lessons: Vec<Lesson>,
    pub rooms: Vec<Room>,
    pub groups: Vec<Group>,
    pub lecturers: Vec<Lecturer>,
    pub travel: Vec<Travel>,
    /// The stated rules, then the default preferences that none of them replaces.
    pub rules: Vec<Rule>,
    /// The groups, reduced to the smallest sets of students. Set it whenever `groups` changes.
    pub students: Students,
    /// What the input states and the user chose to go on without. Every output repeats it.
    pub left_out: Vec<String>,
    /// A sentence for each default that stands in for something that the input does not say.
    pub assumed: Vec<crate::words::Phrase>,
    pub format: Format,
}

/// The kind of input. Some kinds get their answer in a file of their own, too.
#[derive(Clone, Debug, Default)]
pub(crate) enum Format {
    #[default]
    Tables,
    Itc,
    Fet(std::sync::Arc<FetSource>),
}

/// A FET file's text, and what a constraint in it must say to mean each day, hour and room.
#[derive(Debug)]
pub(crate) struct FetSource {
    pub text: String,
    /// `None` for one that has the name of an earlier one.
    pub days: Vec<Option<String>>,
    pub hours: Vec<Option<String>>,
    pub rooms: Vec<String>,
}

impl Model {
    /// The name of a room, group or lecturer, or the id of a lesson.
    pub fn name_of(&self, holder: Holder) -> &str {
        match holder {
            Holder::Lesson(id) => &self.lessons[id].id,
            Holder::Room(id) => &self.rooms[id].name,
            Holder::Group(id) => &self.groups[id].name,
            Holder::Lecturer(id) => &self.lecturers[id].name,
        }
    }

    pub fn closures(&self, holder: Holder) -> &[Closure] {
        match holder {
            Holder::Lesson(id) => &self.lessons[id].closures,
            Holder::Room(id) => &self.rooms[id].closures,
            Holder::Group(id) => &self.groups[id].closures,
            Holder::Lecturer(id) => &self.lecturers[id].closures,
        }
    }

    /// The sets of students at a lesson, sorted, each once.
    pub fn atoms_at(&self, lesson: LessonId) -> Vec<AtomId> {
        self.students.in_groups(&self.lessons[lesson].groups)
    }

    /// A lesson, every group that its students are in, whoever could teach it, and the rooms that
    /// it names with their parts. One can come more than once.
    pub fn holders_around(&self, id: LessonId) -> impl Iterator<Item = Holder> + '_ {
        let lesson = &self.lessons[id];
        let groups =
            self.atoms_at(id).into_iter().flat_map(|atom| &self.students.atoms[atom].groups);
        let named = match &lesson.rooms {
            RoomChoice::OneOf(rooms) | RoomChoice::OneOfOrNone(rooms) => rooms.as_slice(),
            _ => &[],
        };
        let parts = named.iter().flat_map(|&room| self.rooms[room].made_of.iter().flatten());
        (groups.map(|&group| Holder::Group(group)))
            .chain(lesson.teams.iter().flatten().map(|&lecturer| Holder::Lecturer(lecturer)))
            .chain(named.iter().chain(parts).map(|&room| Holder::Room(room)))
            .chain([Holder::Lesson(id)])
    }

    /// The rooms that a lesson may take, before seats and features are considered.
    pub fn rooms_allowed(&self, lesson: LessonId) -> Vec<RoomId> {
        match &self.lessons[lesson].rooms {
            RoomChoice::NoRoom => Vec::new(),
            RoomChoice::Any => {
                RoomId::all(&self.rooms).filter(|&id| self.rooms[id].made_of.is_empty()).collect()
            }
            RoomChoice::OneOf(rooms) | RoomChoice::OneOfOrNone(rooms) => rooms.clone(),
        }
    }

    /// Seats that a lesson needs: as stated, or else the sum of its groups' sizes.
    pub fn seats_needed(&self, lesson: LessonId) -> u32 {
        let lesson = &self.lessons[lesson];
        let sizes = lesson.groups.iter().filter_map(|&group| self.groups[group].size);
        lesson.students.unwrap_or_else(|| sizes.fold(0, u32::saturating_add))
    }

    pub fn meeting_count(&self) -> usize {
        self.lessons.iter().map(Lesson::meeting_count).sum()
    }
}
