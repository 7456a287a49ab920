//! The lists of a FET file: teachers, students, rooms and activities.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::names::{Names, activity_key, visible};
use super::report::Report;
use super::week::{self, Axis};
use super::xml::Element;
use super::{Reading, Unread};
use crate::import::limits;
use crate::model::{
    Calendar, Group, GroupId, Lecturer, LecturerId, Lesson, LessonId, Model, Origin, Room, RoomId,
    Students, TangledGroups,
};
use crate::words::{Phrase, phrase};

/// The seats that FET gives a room whose size nobody entered.
const UNLIMITED_SEATS: u32 = 30_000;

/// The model so far, and what constraints need in order to refer to its parts.
pub(super) struct Institution<'a> {
    pub model: Model,
    pub days: Axis<'a>,
    pub hours: Axis<'a>,
    pub teachers: Names<'a, LecturerId>,
    pub students: Names<'a, GroupId>,
    pub rooms: Names<'a, RoomId>,
    /// One for each of the model's rooms.
    pub room_elements: Vec<Element<'a>>,
    /// By their `activity_key`. An inactive activity is no lesson.
    pub activities: Names<'a, Option<LessonId>>,
    /// Which part of its split activity each lesson is, counted from 1.
    pub components: Vec<u32>,
    /// Whether each group was first met as a year, a group or a subgroup.
    levels: Vec<&'a str>,
    /// The sets whose name is also that of a set on another level.
    on_two_levels: Vec<Element<'a>>,
}

impl<'a> Institution<'a> {
    /// Nothing if a list is wrong, because each constraint on the wrong item would only repeat the
    /// complaint.
    pub fn read(root: Element<'a>, report: &mut Report) -> Option<Self> {
        check_limits(root, report)?;
        let (days, hours) = Axis::days(root, report).zip(Axis::hours(root, report))?;
        let name = root.text_of("Institution_Name").unwrap_or_default().trim().into();
        let mut institution = Institution {
            model: Model { name, calendar: week::calendar(&days, &hours), ..Model::default() },
            days,
            hours,
            teachers: Names::of("input.a_teacher"),
            students: Names::of("input.a_students_set"),
            rooms: Names::of("input.a_room"),
            room_elements: Vec::new(),
            activities: Names::of("input.an_activity"),
            components: Vec::new(),
            levels: Vec::new(),
            on_two_levels: Vec::new(),
        };
        institution.read_lists(root, report);
        institution.reduce_students(root, report);
        (!report.has_errors()).then_some(institution)
    }

    fn read_lists(&mut self, root: Element<'a>, report: &mut Report) {
        let file = report.file.clone();
        for teacher in items(root, "Teachers_List", "Teacher") {
            report.take(teacher, self.read_teacher(teacher, &file));
        }
        for year in items(root, "Students_List", "Year") {
            report.take(year, self.read_students(year, None, &file));
        }
        for room in items(root, "Rooms_List", "Room") {
            report.take(room, self.read_room(room, &file));
        }
        for (id, room) in RoomId::all(&self.model.rooms).zip(self.room_elements.clone()) {
            report.take(room, self.read_real_rooms(id, room));
        }
        for activity in items(root, "Activities_List", "Activity") {
            report.take(activity, self.read_activity(activity, &file));
        }
    }

    fn read_teacher(&mut self, teacher: Element<'a>, file: &Arc<str>) -> Reading {
        let id = LecturerId(self.model.lecturers.len() as u32);
        self.teachers.add(teacher.own_name(), id).map_err(Unread::PassedOver)?;
        let name = visible(teacher.own_name());
        let origin = origin(file, teacher, format!("teacher {name}"));
        self.model.lecturers.push(Lecturer { name, origin, ..Lecturer::default() });
        Ok(())
    }

    /// A group or a subgroup is written out again under each set that it is part of.
    fn read_students(
        &mut self,
        set: Element<'a>,
        parent: Option<GroupId>,
        file: &Arc<str>,
    ) -> Reading {
        let (name, groups) = (visible(set.own_name()), &mut self.model.groups);
        let size = set.optional_number("Number_of_Students")?.filter(|&size| size > 0);
        if self.students.add(set.own_name(), GroupId(groups.len() as u32)).is_ok() {
            let origin = origin(file, set, format!("students {name}"));
            groups.push(Group { name, size, origin, ..Group::default() });
            self.levels.push(set.name());
        }
        let id = self.students.find(set.own_name())?;
        self.on_two_levels.extend((self.levels[id.index()] != set.name()).then_some(set));
        let parents = &mut groups[id].part_of;
        parents.extend(parent.filter(|parent| !parents.contains(parent)));
        parts_of(set).try_for_each(|part| self.read_students(part, Some(id), file))
    }

    fn reduce_students(&mut self, root: Element, report: &mut Report) {
        let tangled = |name: &str, what: &'static str| {
            phrase!("input.fet_tangled", name, what = Phrase::from(what))
        };
        let students = Students::of(&self.model.groups);
        for set in &self.on_two_levels {
            let what = tangled(set.own_name(), "input.fet_two_levels");
            match students {
                Ok(_) => report.warn(set.line(), what, "input.fet_two_levels_fix"),
                Err(_) => _ = report.mistake::<()>(set.line(), what),
            }
        }
        match students {
            Ok(students) => self.model.students = students,
            // Three levels make a circle or a long chain only through a name on two of them.
            Err(TangledGroups::PartOfItself(_) | TangledGroups::TooDeep(_)) => {}
            Err(TangledGroups::TooManyCombinations(group)) => {
                let Group { name, origin, .. } = &self.model.groups[group];
                let line = if let Origin::Line { line, .. } = origin { *line } else { root.line() };
                report.mistake::<()>(line, tangled(name, "input.fet_many_subgroups"));
            }
        }
    }

    fn read_room(&mut self, room: Element<'a>, file: &Arc<str>) -> Reading {
        let id = RoomId(self.model.rooms.len() as u32);
        self.rooms.add(room.own_name(), id).map_err(Unread::PassedOver)?;
        let (name, building) = (visible(room.own_name()), room.text_of("Building"));
        let (building, origin) =
            (building.map(String::from), origin(file, room, format!("room {name}")));
        self.model.rooms.push(Room { name, building, origin, ..Room::default() });
        self.room_elements.push(room);
        let seats: Option<u32> =
            room.text_of("Capacity").map(|_| room.number("Capacity")).transpose()?;
        self.model.rooms[id].capacity = seats.filter(|&seats| seats < UNLIMITED_SEATS);
        Ok(())
    }

    /// A virtual room may name real ones that are listed after it.
    fn read_real_rooms(&mut self, id: RoomId, room: Element<'a>) -> Reading {
        let is_virtual = |room: Element| room.flag("Virtual") == Some(true);
        if !is_virtual(room) {
            return Ok(());
        }
        let sets =
            room.all("Set_of_Real_Rooms").map(|set| self.rooms.find_all(set.names("Real_Room")));
        let sets: Vec<Vec<RoomId>> = sets.collect::<Reading<_>>()?;
        if !(1..=Room::MAX_PARTS).contains(&sets.len()) || sets.iter().any(Vec::is_empty) {
            return Err(Unread::Mistake(phrase!("input.fet_virtual_sets", most = Room::MAX_PARTS)));
        }
        if sets.iter().flatten().any(|part| is_virtual(self.room_elements[part.index()])) {
            return Err(Unread::Mistake("input.fet_virtual_nested".into()));
        }
        self.model.rooms[id].made_of = sets;
        Ok(())
    }

    fn read_activity(&mut self, activity: Element<'a>, file: &Arc<str>) -> Reading {
        let (number, id) = (activity.number::<u32>("Id")?, activity.required("Id")?.trim());
        let state = activity.names("Active").next().map_or("true", str::trim);
        if !matches!(state, "true" | "yes" | "1") {
            self.activities.add(activity_key(id), None).map_err(Unread::Mistake)?;
            return match state {
                "false" | "no" | "0" => Ok(()),
                text => Err(Unread::PassedOver(phrase!("input.fet_not_active", id, text))),
            };
        }
        let duration = activity.number("Duration")?;
        if !(1..=Calendar::MAX_PERIODS).contains(&duration) {
            return Err(Unread::Mistake(phrase!(
                "input.fet_duration",
                most = Calendar::MAX_PERIODS
            )));
        }
        let team = self.teachers.find_all(activity.names("Teacher"))?;
        let mut tags = activity.texts("Activity_Tag").map(String::from);
        let lesson = Lesson {
            id: id.into(),
            subject: visible(activity.required("Subject")?),
            kind: tags.next().unwrap_or_default(),
            tags: tags.collect(),
            groups: self.students.find_all(activity.names("Students"))?,
            teams: if team.is_empty() { Vec::new() } else { vec![team] },
            quarters: 4,
            duration,
            weeks: self.model.calendar.term(),
            students: activity.optional_number("Number_of_Students")?,
            origin: origin(file, activity, format!("activity {id}")),
            ..Lesson::default()
        };
        // The parts of a split activity have consecutive ids, and each names the first.
        let first_part = activity
            .optional_number("Activity_Group_Id")?
            .filter(|&first| first > 0)
            .unwrap_or(number);
        let place = LessonId(self.model.lessons.len() as u32);
        self.activities.add(activity_key(id), Some(place)).map_err(Unread::Mistake)?;
        self.components.push(number.saturating_sub(first_part).saturating_add(1));
        self.model.lessons.push(lesson);
        Ok(())
    }

    /// FET passes over an id in a constraint's list that no activity has.
    pub fn warn_of_unknown_activities(&self, constraint: Element, report: &mut Report) {
        for list in [constraint].into_iter().chain(constraint.children()) {
            for id in list.all("Activity_Id") {
                if self.activities.get(activity_key(id.text())).is_none() {
                    let what = self.activities.lacks(id.text());
                    report.warn(id.line(), what, "input.fet_passed_over_fix");
                }
            }
        }
    }
}

pub(super) fn origin(file: &Arc<str>, element: Element, what: String) -> Origin {
    Origin::Line { file: file.clone(), line: element.line(), what }
}

fn items<'a>(root: Element<'a>, list: &str, item: &str) -> impl Iterator<Item = Element<'a>> {
    root.all(list).flat_map(move |list| list.all(item))
}

/// A year's groups, or a group's subgroups.
fn parts_of(set: Element<'_>) -> impl Iterator<Item = Element<'_>> {
    let level = match set.name() {
        "Year" => Some("Group"),
        "Group" => Some("Subgroup"),
        _ => None,
    };
    level.into_iter().flat_map(move |level| set.all(level))
}

/// Counts the lists' items before anything is made of them.
fn check_limits(root: Element, report: &mut Report) -> Option<()> {
    fn with_parts(set: Element<'_>) -> impl Iterator<Item = Element<'_>> {
        [set].into_iter().chain(parts_of(set))
    }
    let mut seen = FxHashSet::default();
    let mut sets = items(root, "Students_List", "Year")
        .flat_map(|year| [year].into_iter().chain(parts_of(year).flat_map(with_parts)))
        .filter(|set| seen.insert(set.own_name()));
    let lists: [(&mut dyn Iterator<Item = Element>, _, _); 4] = [
        (&mut items(root, "Activities_List", "Activity"), limits::MEETINGS, "input.of_meetings"),
        (&mut items(root, "Rooms_List", "Room"), Room::MAX_ROOMS, "input.of_rooms"),
        (&mut items(root, "Teachers_List", "Teacher"), limits::ROWS, "input.of_lecturers"),
        (&mut sets, limits::ROWS, "input.of_groups"),
    ];
    for (items, most, things) in lists {
        if let Some(extra) = items.nth(most) {
            return report.over_limit(extra.line(), most, things);
        }
    }
    Some(())
}
