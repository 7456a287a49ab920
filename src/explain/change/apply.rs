//! Makes a change in a model, and takes it back.

use super::{Change, Colleague, NewRoom, SOFT_WEIGHT, Target};
use crate::model::{
    Holder, Lecturer, LecturerId, LessonId, Model, Origin, Room, RoomChoice, RoomId, Scope, Times,
    Weeks, Weight,
};
use crate::rules::{Value, When};

impl Change {
    /// Changes `model`, which is `original` with other changes.
    pub fn apply(&self, model: &mut Model, original: &Model) {
        match *self {
            Change::Open { holder, closure, day, period } => {
                let closures = model.closures_mut(holder);
                closures[closure].closed = without(&closures[closure].closed, day, period);
            }
            Change::MovePin { lesson, from, to } => {
                model.lessons[lesson]
                    .pins
                    .iter_mut()
                    .find(|pin| **pin == from)
                    .into_iter()
                    .for_each(|pin| *pin = to);
            }
            Change::AllowRoom { lesson, room } => allow(model, lesson, room),
            Change::Seats { room, capacity } => {
                model.rooms[room].capacity = model.rooms[room].capacity.max(Some(capacity))
            }
            Change::AtOnce { room, meetings } => {
                let further = &mut model.rooms[room].further_meetings;
                *further = (meetings - 1).max(*further);
            }
            Change::Equip { room, ref feature } => {
                push_new(&mut model.rooms[room].features, feature.clone())
            }
            Change::AddRoom { lesson, ref room } => {
                let id = room.add_to(model, original);
                allow(model, lesson, id);
            }
            Change::AddLecturer { lesson, instead_of, ref colleague } => {
                let colleague = colleague.add_to(model);
                let mut teams = original.lessons[lesson].teams.iter();
                let team = teams.find(|team| team.contains(&instead_of)).into_iter().flatten();
                push_new(
                    &mut model.lessons[lesson].teams,
                    team.map(|&id| if id == instead_of { colleague } else { id }).collect(),
                );
            }
            Change::Value { rule, value } => {
                let rule = &mut model.rules[rule];
                rule.value = if matches!(rule.kind.about().value, Value::Most { .. }) {
                    rule.value.max(value)
                } else {
                    rule.value.min(value)
                };
            }
            Change::AllowTime { rule, day, period } => {
                let rule = &mut model.rules[rule];
                match &mut rule.when {
                    Some(when) if rule.kind.about().when == When::Allowed => {
                        when.add(day, 1 << period, Weeks::EVERY)
                    }
                    Some(when) => *when = without(when, day, period),
                    None => {}
                }
            }
            Change::Reverse { rule } => {
                if let (Scope::Listed(holders), Scope::Listed(stated)) =
                    (&mut model.rules[rule].scope, &original.rules[rule].scope)
                {
                    *holders = stated
                        .iter()
                        .rev()
                        .copied()
                        .filter(|holder| holders.contains(holder))
                        .collect();
                }
            }
            Change::Soften { rule } => model.rules[rule].weight = Weight::new(SOFT_WEIGHT),
            Change::Travel { at, minutes } => {
                model.travel[at].minutes = model.travel[at].minutes.min(minutes)
            }
            Change::Unpin { lesson, pin } => {
                model.lessons[lesson].pins.retain(|other| *other != pin)
            }
            Change::DropRule { rule } => model.rules[rule].scope = Scope::Listed(Vec::new()),
            Change::DropTravel { at } => model.travel[at].minutes = 0,
            Change::FewerStudents { lesson, students } => {
                model.lessons[lesson].students = Some(students.min(model.seats_needed(lesson)))
            }
            Change::DropFeatures { lesson } => model.lessons[lesson].features.clear(),
            Change::Shorten { lesson, duration } => {
                model.lessons[lesson].duration = model.lessons[lesson].duration.min(duration)
            }
            Change::FewerMeetings { lesson, quarters } => {
                model.lessons[lesson].quarters = model.lessons[lesson].quarters.min(quarters)
            }
            Change::DropLesson { lesson } => drop_lesson(model, lesson),
        }
    }

    /// The same change, with a room as large and as well equipped as it has become in a changed
    /// model.
    pub fn settled(&self, changed: &Model) -> Change {
        let mut change = self.clone();
        match &mut change {
            Change::Seats { room, capacity } => {
                *capacity = changed.rooms[*room].capacity.unwrap_or(*capacity)
            }
            Change::AddRoom { room: new, .. } => {
                if let Some(room) = changed.rooms.iter().rev().find(|room| room.name == new.name) {
                    (new.capacity, new.building, new.features) =
                        (room.capacity, room.building.clone(), room.features.clone());
                }
            }
            _ => {}
        }
        change
    }

    /// Puts back all that changes like this one have altered.
    pub fn undo(&self, model: &mut Model, original: &Model) {
        match self.target() {
            Target::Holder(Holder::Lesson(id)) => model.lessons[id] = original.lessons[id].clone(),
            Target::Holder(Holder::Room(id)) => model.rooms[id] = original.rooms[id].clone(),
            Target::Holder(Holder::Group(id)) => model.groups[id] = original.groups[id].clone(),
            Target::Holder(Holder::Lecturer(id)) => {
                model.lecturers[id] = original.lecturers[id].clone()
            }
            Target::Rule(id) => model.rules[id] = original.rules[id].clone(),
            Target::Travel(at) => model.travel[at] = original.travel[at].clone(),
        }
        model.rooms.truncate(original.rooms.len());
        model.lecturers.truncate(original.lecturers.len());
        if matches!(self, Change::DropLesson { .. }) {
            let rules = model.rules.iter_mut().zip(&original.rules);
            rules
                .filter(|(rule, stated)| rule.scope != stated.scope)
                .for_each(|(rule, stated)| rule.scope = stated.scope.clone());
        }
    }
}

impl NewRoom {
    /// Repairs of several conflicts can ask for the same room, which then has what each needs.
    fn add_to(&self, model: &mut Model, original: &Model) -> RoomId {
        let known =
            model.rooms[original.rooms.len()..].iter().position(|room| room.name == self.name);
        let at = known.map_or(model.rooms.len(), |at| original.rooms.len() + at);
        if known.is_none() {
            model.rooms.push(Room {
                name: self.name.clone(),
                capacity: self.capacity,
                ..Room::default()
            });
        }
        let building = model.rooms[at].building.clone().max(self.building.clone());
        let neighbour =
            original.rooms.iter().find(|room| building.is_some() && room.building == building);
        let room = &mut model.rooms[at];
        room.capacity = room.capacity.zip(self.capacity).map(|(own, other)| own.max(other));
        (room.campus, room.building) = (neighbour.and_then(|room| room.campus.clone()), building);
        self.features.iter().for_each(|feature| push_new(&mut room.features, feature.clone()));
        room.features.sort_unstable();
        RoomId(at as u32)
    }
}

impl Colleague {
    fn add_to(&self, model: &mut Model) -> LecturerId {
        self.id_in(model).unwrap_or_else(|| {
            model
                .lecturers
                .push(Lecturer { name: self.name(model).to_owned(), ..Lecturer::default() });
            LecturerId(model.lecturers.len() as u32 - 1)
        })
    }
}

pub(in crate::explain) fn push_new<T: PartialEq>(items: &mut Vec<T>, item: T) {
    if !items.contains(&item) {
        items.push(item);
    }
}

fn without(times: &Times, day: usize, period: usize) -> Times {
    let mut rest = Times::default();
    times.parts().for_each(|(own, weeks, periods)| {
        rest.add(own, periods & !(u64::from(own == day) << period), weeks)
    });
    rest
}

fn allow(model: &mut Model, lesson: LessonId, room: RoomId) {
    if let RoomChoice::OneOf(rooms) = &mut model.lessons[lesson].rooms {
        push_new(rooms, room);
    }
}

/// The lesson keeps its id and has no meetings. Rules forget it, and any name that only it
/// mentioned.
fn drop_lesson(model: &mut Model, id: LessonId) {
    let mut gone: Vec<Holder> = model.holders_around(id).collect();
    let lesson = &mut model.lessons[id];
    (lesson.quarters, lesson.rooms) = (0, RoomChoice::NoRoom);
    (lesson.groups, lesson.teams, lesson.pins) = Default::default();
    gone.retain(|&holder| match holder {
        Holder::Lesson(_) => true,
        Holder::Group(id) => {
            matches!(model.groups[id].origin, Origin::Implied)
                && model.lessons.iter().all(|lesson| !lesson.groups.contains(&id))
        }
        Holder::Lecturer(id) => {
            matches!(model.lecturers[id].origin, Origin::Implied)
                && model
                    .lessons
                    .iter()
                    .flat_map(|lesson| &lesson.teams)
                    .all(|team| !team.contains(&id))
        }
        Holder::Room(_) => false,
    });
    for rule in &mut model.rules {
        if let Scope::Listed(holders) = &mut rule.scope
            && holders.iter().any(|holder| gone.contains(holder))
        {
            holders.retain(|holder| !gone.contains(holder));
            if holders.len() < rule.kind.fewest_listed() {
                holders.clear();
            }
        }
    }
}
