//! Constraints on where activities are held. An activity that none of them mentions takes no room.
//!
//! What an activity may take depends on all of its preferred and home rooms together, so they are
//! gathered first.

use rustc_hash::FxHashMap;

use super::constraint::{Constraint, listed};
use super::names::visible;
use super::{Reading, Unread};
use crate::model::{Holder, Kind, LessonId, Model, RoomChoice, RoomId, Rule, Scope, Times};
use crate::words::phrase;

/// One constraint on preferred or home rooms, as a `UseRooms` rule that is for nobody yet.
struct Wish {
    rule: Rule,
    is_home: bool,
}

pub(super) struct Wishes {
    wishes: Vec<Wish>,
    /// For each lesson, the places in `wishes` of those that concern it.
    of_lesson: Vec<Vec<usize>>,
    size: usize,
}

impl Wishes {
    pub fn new(model: &Model) -> Wishes {
        Wishes { wishes: Vec::new(), of_lesson: vec![Vec::new(); model.lessons.len()], size: 0 }
    }

    /// The rooms that the wishes name, counted once for each lesson that they concern.
    pub fn size(&self) -> usize {
        self.size
    }

    /// Whether the constraint is one of these.
    pub fn read(&mut self, constraint: &mut Constraint) -> Reading<bool> {
        let (fields, institution) = (constraint.fields, &*constraint.institution);
        let lessons = match constraint.kind.trim_end_matches('s') {
            "ActivityPreferredRoom" => vec![constraint.activity("Activity_Id")?],
            "SubjectPreferredRoom"
            | "ActivityTagPreferredRoom"
            | "SubjectActivityTagPreferredRoom" => constraint.named()?,
            "TeacherHomeRoom" => {
                let teacher = institution.teachers.find(fields.required("Teacher")?)?;
                constraint.lessons_where(|_, lesson| lesson.teams == [[teacher]])
            }
            "StudentsSetHomeRoom" => {
                let set = institution.students.find(fields.required("Students")?)?;
                constraint.lessons_where(|_, lesson| lesson.groups == [set])
            }
            "RoomNotAvailableTime" => {
                return constraint.close(Holder::Room(room(constraint)?)).map(|()| true);
            }
            "TeacherRoomNotAvailableTime" => return closed_to_teacher(constraint).map(|()| true),
            _ => return Ok(false),
        };
        let rooms = institution
            .rooms
            .find_all(fields.names("Room").chain(fields.names("Preferred_Room")))?;
        if rooms.is_empty() {
            return Err(Unread::Mistake(phrase!("input.fet_no_room", element = fields.name())));
        }
        lock_real_rooms(constraint, &lessons, rooms[0])?;
        self.size += lessons.len() * rooms.len();
        lessons.iter().for_each(|lesson| self.of_lesson[lesson.index()].push(self.wishes.len()));
        let rule = Rule { rooms, ..constraint.rule(Kind::UseRooms, listed([]), 0) };
        self.wishes.push(Wish { rule, is_home: constraint.kind.contains("Home") });
        Ok(true)
    }

    /// Gives each lesson its choice of rooms, and adds a rule for each wish that the choice does
    /// not already grant.
    pub fn grant(self, model: &mut Model) {
        let mut places = FxHashMap::default();
        for (id, own) in LessonId::all(&model.lessons).zip(&self.of_lesson) {
            let binding = self.binding(own);
            let choice =
                choice(binding.iter().map(|(at, rooms)| (self.wishes[*at].rule.is_hard(), rooms)));
            for (at, rooms) in binding {
                if matches!(&choice, RoomChoice::OneOf(allowed)
                    if allowed.iter().all(|room| rooms.contains(room)))
                {
                    continue;
                }
                let place = *places.entry((at, rooms)).or_insert_with_key(|(_, rooms)| {
                    model.rules.push(Rule { rooms: rooms.clone(), ..self.wishes[at].rule.clone() });
                    model.rules.len() - 1
                });
                if let Scope::Listed(lessons) = &mut model.rules.as_mut_slice()[place].scope {
                    lessons.push(Holder::Lesson(id));
                }
            }
            model.lessons[id].rooms = choice;
        }
    }

    /// Those of a lesson's wishes that apply, each with the rooms that grant it. Preferred rooms
    /// override home rooms: a home room is only where an activity goes when it gets none of its
    /// preferred ones.
    fn binding(&self, own: &[usize]) -> Vec<(usize, Vec<RoomId>)> {
        let preferred = || own.iter().map(|&at| &self.wishes[at]).filter(|wish| !wish.is_home);
        let has_no_need_of_home = preferred().any(|wish| wish.rule.is_hard());
        let granting = |&at: &usize| match &self.wishes[at] {
            Wish { is_home: false, rule } => Some((at, rule.rooms.clone())),
            Wish { is_home: true, .. } if has_no_need_of_home => None,
            Wish { rule, .. } => {
                Some((at, union(preferred().map(|wish| &wish.rule.rooms).chain([&rule.rooms]))))
            }
        };
        own.iter().filter_map(granting).collect()
    }
}

/// The rooms that all hard wishes share. If they share none, their rules are left to show the
/// conflict.
fn choice<'a>(wishes: impl Iterator<Item = (bool, &'a Vec<RoomId>)> + Clone) -> RoomChoice {
    let hard = wishes.clone().filter(|wish| wish.0).map(|wish| wish.1);
    let mut shared = hard.clone().next().cloned().unwrap_or_default();
    shared.retain(|room| hard.clone().all(|rooms| rooms.contains(room)));
    if !shared.is_empty() {
        return RoomChoice::OneOf(shared);
    }
    match union(wishes.map(|wish| wish.1)) {
        any if any.is_empty() => RoomChoice::NoRoom,
        any if hard.count() > 0 => RoomChoice::OneOf(any),
        any => RoomChoice::OneOfOrNone(any),
    }
}

fn union<'a>(sets: impl Iterator<Item = &'a Vec<RoomId>>) -> Vec<RoomId> {
    let mut rooms: Vec<RoomId> = sets.flatten().copied().collect();
    rooms.sort_unstable();
    rooms.dedup();
    rooms
}

fn room(constraint: &Constraint) -> Reading<RoomId> {
    constraint.institution.rooms.find(constraint.fields.required("Room")?)
}

fn closed_to_teacher(constraint: &mut Constraint) -> Reading {
    let label = format!("taught by {}", visible(constraint.fields.required("Teacher")?));
    let (lessons, room, when) =
        (constraint.named()?, room(constraint)?, constraint.times("Not_Available_Time")?);
    keep_out(constraint, (&lessons, label), vec![room], when);
    Ok(())
}

/// A lock on a virtual room can name the real rooms too. The activity is then kept out of the
/// others.
fn lock_real_rooms(constraint: &mut Constraint, lessons: &[LessonId], room: RoomId) -> Reading {
    let (model, fields) = (constraint.model(), constraint.fields);
    let real = constraint.institution.rooms.find_all(fields.names("Real_Room"))?;
    if let (&[lesson], false) = (lessons, real.is_empty()) {
        let mut others = union(model.rooms[room].made_of.iter());
        others.retain(|other| !real.contains(other));
        let (label, always) =
            (format!("activity {}", model.lessons[lesson].id), model.calendar.whole_day());
        keep_out(constraint, (lessons, label), others, constraint.daily(always));
    }
    Ok(())
}

/// A rule for rooms can single out lessons only by a tag, so the lessons get one.
fn keep_out(
    constraint: &mut Constraint,
    (lessons, label): (&[LessonId], String),
    rooms: Vec<RoomId>,
    when: Times,
) {
    if lessons.is_empty() || rooms.is_empty() || when.is_empty() {
        return;
    }
    for &id in lessons {
        let lesson = &mut constraint.institution.model.lessons[id];
        if !lesson.has_label(&label) {
            lesson.tags.push(label.clone());
        }
    }
    let rooms = Scope::Listed(rooms.into_iter().map(Holder::Room).collect());
    constraint.add(Rule {
        when: Some(when),
        only: Some(label),
        ..constraint.rule(Kind::Avoid, rooms, 0)
    });
}
