//! What a dispatcher states: the calendar, lessons, rooms, groups, lecturers and rules, each with
//! the place it was read from. Also the timetable that answers them. Nothing here searches or reads
//! files.
//!
//! Days and periods count from 0 in the model and from 1 wherever a person reads them.

mod calendar;
mod covering;
mod fact;
mod group_tree;
mod idle;
mod ids;
mod lesson;
mod lists;
pub(crate) mod notation;
mod origin;
mod preferences;
mod record;
mod resources;
mod rule;
mod sizes;
mod students;
#[cfg(test)]
pub(crate) mod testing;
mod timetable;

pub(crate) use crate::mask::{bits, stretch};
pub(crate) use crate::rules::Kind;
pub(crate) use calendar::{Bell, Calendar, Times, Weeks, first_week};
pub(crate) use fact::Fact;
pub(crate) use group_tree::TangledGroups;
pub(crate) use idle::Idle;
pub(crate) use ids::{AtomId, GroupId, Holder, LecturerId, LessonId, Person, RoomId, RuleId};
pub(crate) use lesson::{Lesson, Pin, RoomChoice};
pub(crate) use origin::{Citation, Column, Origin, OtherMeeting, SourceColumn, SourceTable};
pub(crate) use record::{Earlier, Record, Renamed, Thing};
pub(crate) use resources::{Closure, Group, Lecturer, Room, Travel};
pub(crate) use rule::{Cost, Rule, Scope, Weight};
pub(crate) use sizes::Headcount;
pub(crate) use students::Students;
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

    pub fn closures_mut(&mut self, holder: Holder) -> &mut Vec<Closure> {
        match holder {
            Holder::Lesson(id) => &mut self.lessons[id].closures,
            Holder::Room(id) => &mut self.rooms[id].closures,
            Holder::Group(id) => &mut self.groups[id].closures,
            Holder::Lecturer(id) => &mut self.lecturers[id].closures,
        }
    }

    /// The groups or the lecturer whose closures bind a person.
    pub fn holders_of(&self, person: Person) -> Vec<Holder> {
        match person {
            Person::Students(atom) => {
                self.students.atoms[atom].groups.iter().copied().map(Holder::Group).collect()
            }
            Person::Lecturer(id) => vec![Holder::Lecturer(id)],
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

    /// Seats that a lesson needs: as stated, or else one for each student of its groups.
    pub fn seats_needed(&self, lesson: LessonId) -> u32 {
        self.headcount(lesson).likely
    }

    pub fn headcount(&self, lesson: LessonId) -> Headcount {
        let lesson = &self.lessons[lesson];
        let of_groups = || self.students.headcount(&lesson.groups, &self.groups);
        lesson.students.map_or_else(of_groups, Headcount::exactly)
    }

    /// FET adds up the stated sizes of an activity's groups, whoever is in two of them. This states
    /// that sum wherever the tree of groups says otherwise, so a converted workbook keeps it too.
    pub fn state_summed_sizes(&mut self) {
        for id in LessonId::all(&self.lessons) {
            let sizes = self.lessons[id].groups.iter().filter_map(|&it| self.groups[it].size);
            let sum = sizes.fold(0, u32::saturating_add);
            if self.headcount(id) != Headcount::exactly(sum) {
                self.lessons[id].students.get_or_insert(sum);
            }
        }
    }

    pub fn meeting_count(&self) -> usize {
        self.lessons.iter().map(Lesson::meeting_count).sum()
    }
}
