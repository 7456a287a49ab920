//! The lists of a FET file: days, hours, teachers, students, rooms and activities.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::xml::Element;
use super::{Reading, Report, Unread};
use crate::model::{
    Calendar, Group, GroupId, Lecturer, LecturerId, Lesson, LessonId, Model, Origin, Room, RoomId,
    Students, TangledGroups,
};
use crate::words::{Phrase, phrase};

/// The seats that FET gives a room whose size nobody entered.
const UNLIMITED_SEATS: u32 = 30_000;

/// The things of one list by their names.
pub(super) struct Names<'a, Id> {
    noun: &'static str,
    ids: FxHashMap<&'a str, Id>,
}

impl<'a, Id: Copy> Names<'a, Id> {
    fn of(noun: &'static str) -> Self {
        Names { noun, ids: FxHashMap::default() }
    }

    fn add(&mut self, name: &'a str, id: Id) -> Reading {
        match self.ids.insert(name, id) {
            None => Ok(()),
            Some(_) => Err(Unread::Mistake(phrase!(
                "input.fet_listed_twice",
                noun = Phrase::from(self.noun),
                name
            ))),
        }
    }

    pub fn find(&self, name: &str) -> Reading<Id> {
        self.ids.get(name).copied().ok_or_else(|| {
            Unread::Mistake(phrase!("input.fet_unknown", noun = Phrase::from(self.noun), name))
        })
    }

    /// Each once, in the given order.
    pub fn find_all<'n>(&self, names: impl Iterator<Item = &'n str>) -> Reading<Vec<Id>>
    where
        Id: PartialEq,
    {
        let mut ids = Vec::new();
        for name in names {
            let id = self.find(name)?;
            ids.extend((!ids.contains(&id)).then_some(id));
        }
        Ok(ids)
    }
}

/// The model so far, and what constraints need in order to refer to its parts.
pub(super) struct Institution<'a> {
    pub model: Model,
    pub days: Names<'a, usize>,
    pub hours: Names<'a, usize>,
    pub teachers: Names<'a, LecturerId>,
    pub students: Names<'a, GroupId>,
    pub rooms: Names<'a, RoomId>,
    /// By their ids. An inactive activity is no lesson.
    pub activities: Names<'a, Option<LessonId>>,
    /// Which part of its split activity each lesson is, counted from 1.
    pub components: Vec<u32>,
}

impl<'a> Institution<'a> {
    /// Nothing if a list is wrong, because each constraint on the wrong item would only repeat the
    /// complaint.
    pub fn read(root: Element<'a>, report: &mut Report) -> Option<Self> {
        let name = root.text_of("Institution_Name").unwrap_or_default().trim().into();
        let mut institution = Institution {
            model: Model { name, ..Model::default() },
            days: Names::of("input.a_day"),
            hours: Names::of("input.an_hour"),
            teachers: Names::of("input.a_teacher"),
            students: Names::of("input.a_students_set"),
            rooms: Names::of("input.a_room"),
            activities: Names::of("input.an_activity"),
            components: Vec::new(),
        };
        let file = report.file.clone();
        let mut each =
            |list: &str, item: &str, read: fn(&mut Self, Element<'a>, &Arc<str>) -> Reading| {
                for element in root.all(list).flat_map(|list| list.all(item)) {
                    report.take(element, read(&mut institution, element, &file));
                }
            };
        each("Teachers_List", "Teacher", Self::read_teacher);
        each("Students_List", "Year", |institution, year, file| {
            institution.read_students(year, None, file)
        });
        each("Rooms_List", "Room", Self::read_room);
        each("Rooms_List", "Room", Self::read_real_rooms);
        each("Activities_List", "Activity", Self::read_activity);
        report.take(root, institution.read_calendar(root));
        report.take(root, institution.reduce_students());
        (!report.diagnostics.has_errors()).then_some(institution)
    }

    fn read_calendar(&mut self, root: Element<'a>) -> Reading {
        let days = numbered(root, ("Days_List", "Day"), Calendar::MAX_DAYS, &mut self.days)?;
        let hours = numbered(root, ("Hours_List", "Hour"), Calendar::MAX_PERIODS, &mut self.hours)?;
        let (periods, are_numbers) =
            (hours.len(), (1..).zip(&hours).all(|(number, name)| name.parse() == Ok(number)));
        let period_names = if are_numbers { Vec::new() } else { hours };
        self.model.calendar =
            Calendar { days, periods, period_names, weeks: 1, ..Calendar::default() };
        let term = self.model.calendar.term();
        self.model.lessons.iter_mut().for_each(|lesson| lesson.weeks = term);
        Ok(())
    }

    fn read_teacher(&mut self, teacher: Element<'a>, file: &Arc<str>) -> Reading {
        let name = teacher.required("Name")?;
        self.teachers.add(name, LecturerId(self.model.lecturers.len() as u32))?;
        let origin = origin(file, teacher, format!("teacher {name}"));
        self.model.lecturers.push(Lecturer { name: name.into(), origin, ..Lecturer::default() });
        Ok(())
    }

    /// A group or a subgroup is written out again under each set that it is part of.
    fn read_students(
        &mut self,
        set: Element<'a>,
        parent: Option<GroupId>,
        file: &Arc<str>,
    ) -> Reading {
        let (name, groups) = (set.required("Name")?, &mut self.model.groups);
        let size = set.optional_number("Number_of_Students")?.filter(|&size| size > 0);
        let id = *self.students.ids.entry(name).or_insert_with(|| {
            let origin = origin(file, set, format!("students {name}"));
            groups.push(Group { name: name.into(), size, origin, ..Group::default() });
            GroupId(groups.len() as u32 - 1)
        });
        let parents = &mut groups[id].part_of;
        parents.extend(parent.filter(|parent| !parents.contains(parent)));
        match set.name() {
            "Year" => {
                set.all("Group").try_for_each(|group| self.read_students(group, Some(id), file))
            }
            "Group" => set
                .all("Subgroup")
                .try_for_each(|subgroup| self.read_students(subgroup, Some(id), file)),
            _ => Ok(()),
        }
    }

    fn reduce_students(&mut self) -> Reading {
        self.model.students = Students::of(&self.model.groups).map_err(|tangle| {
            let (group, what) = match tangle {
                TangledGroups::PartOfItself(group) | TangledGroups::TooDeep(group) => {
                    (group, "input.fet_two_levels")
                }
                TangledGroups::TooManyCombinations(group) => (group, "input.fet_many_subgroups"),
            };
            Unread::Mistake(phrase!(
                "input.fet_tangled",
                name = self.model.groups[group].name,
                what = Phrase::from(what)
            ))
        })?;
        Ok(())
    }

    fn read_room(&mut self, room: Element<'a>, file: &Arc<str>) -> Reading {
        if self.model.rooms.len() == Room::MAX_ROOMS {
            return Err(Unread::Mistake(phrase!("input.too_many_rooms", most = Room::MAX_ROOMS)));
        }
        let name = room.required("Name")?;
        self.rooms.add(name, RoomId(self.model.rooms.len() as u32))?;
        let (building, origin) = (
            room.text_of("Building").map(String::from),
            origin(file, room, format!("room {name}")),
        );
        self.model.rooms.push(Room { name: name.into(), building, origin, ..Room::default() });
        let id = self.rooms.find(name)?;
        self.model.rooms[id].capacity =
            room.optional_number("Capacity")?.filter(|&seats| seats < UNLIMITED_SEATS);
        Ok(())
    }

    /// A virtual room may name real ones that are listed after it.
    fn read_real_rooms(&mut self, room: Element<'a>, _: &Arc<str>) -> Reading {
        if room.flag("Virtual") != Some(true) {
            return Ok(());
        }
        let id = self.rooms.find(room.required("Name")?)?;
        let sets =
            room.all("Set_of_Real_Rooms").map(|set| self.rooms.find_all(set.texts("Real_Room")));
        let sets: Vec<Vec<RoomId>> = sets.collect::<Reading<_>>()?;
        if !(1..=Room::MAX_PARTS).contains(&sets.len()) || sets.iter().any(Vec::is_empty) {
            return Err(Unread::Mistake(phrase!("input.fet_virtual_sets", most = Room::MAX_PARTS)));
        }
        let rooms = &mut self.model.rooms;
        let is_part = rooms.iter().any(|other| other.made_of.iter().any(|set| set.contains(&id)));
        if is_part
            || sets.iter().flatten().any(|&part| part == id || !rooms[part].made_of.is_empty())
        {
            return Err(Unread::Mistake("input.fet_virtual_nested".into()));
        }
        rooms[id].made_of = sets;
        Ok(())
    }

    fn read_activity(&mut self, activity: Element<'a>, file: &Arc<str>) -> Reading {
        let (id, number) = (activity.required("Id")?.trim(), activity.number::<u32>("Id")?);
        if !activity.is_active() {
            return self.activities.add(id, None);
        }
        let duration = activity.number("Duration")?;
        if !(1..=Calendar::MAX_PERIODS).contains(&duration) {
            return Err(Unread::Mistake(phrase!(
                "input.fet_duration",
                most = Calendar::MAX_PERIODS
            )));
        }
        let team = self.teachers.find_all(activity.texts("Teacher"))?;
        let mut tags = activity.texts("Activity_Tag").map(String::from);
        let lesson = Lesson {
            id: id.into(),
            subject: activity.required("Subject")?.into(),
            kind: tags.next().unwrap_or_default(),
            tags: tags.collect(),
            groups: self.students.find_all(activity.texts("Students"))?,
            teams: if team.is_empty() { Vec::new() } else { vec![team] },
            quarters: 4,
            duration,
            students: activity.optional_number("Number_of_Students")?,
            origin: origin(file, activity, format!("activity {id}")),
            ..Lesson::default()
        };
        // The parts of a split activity have consecutive ids, and each names the first.
        let first_part = activity
            .optional_number("Activity_Group_Id")?
            .filter(|&first| first > 0)
            .unwrap_or(number);
        self.activities.add(id, Some(LessonId(self.model.lessons.len() as u32)))?;
        self.components.push(number.saturating_sub(first_part).saturating_add(1));
        self.model.lessons.push(lesson);
        Ok(())
    }
}

pub(super) fn origin(file: &Arc<str>, element: Element, what: String) -> Origin {
    Origin::Line { file: file.clone(), line: element.line(), what }
}

/// The names of the days or of the hours. Early versions of FET 5 list bare names.
fn numbered<'a>(
    root: Element<'a>,
    (list, item): (&str, &str),
    most: usize,
    numbers: &mut Names<'a, usize>,
) -> Reading<Vec<String>> {
    let items = root
        .all(list)
        .flat_map(|list| list.all("Name").chain(list.all(item).flat_map(|it| it.all("Name"))));
    let names: Vec<&str> = items.map(Element::text).collect();
    if !(1..=most).contains(&names.len()) {
        return Err(Unread::Mistake(phrase!("input.fet_list_length", list, most, n = names.len())));
    }
    names.iter().enumerate().try_for_each(|(at, name)| numbers.add(name, at))?;
    Ok(names.iter().map(|name| name.trim().into()).collect())
}
