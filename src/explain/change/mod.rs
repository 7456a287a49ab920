//! The smallest things that a repair can do to the input, as changes of the model.

mod apply;
mod edits;

pub(super) use apply::push_new;
pub(crate) use edits::Edit;
pub(super) use edits::{CellRef, EditWriter};

use crate::model::{
    Fact, Holder, LecturerId, LessonId, Meeting, Model, Pin, RoomChoice, RoomId, RuleId,
};

/// The weight that a hard rule gets when it becomes a preference.
const SOFT_WEIGHT: f64 = 10.0;

/// A room that the input does not have. `number` counts such rooms from 1, and decides the row that
/// it is written to.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct NewRoom {
    pub number: u32,
    pub name: String,
    pub capacity: Option<u32>,
    pub building: Option<String>,
    pub features: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Colleague {
    Known(LecturerId),
    /// Numbered as new rooms are, and named.
    New(u32, String),
}

/// Changes of one thing add up, in any order: two for one room's seats give it the larger number.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Change {
    /// Frees a day's period in one of the holder's closures.
    Open {
        holder: Holder,
        closure: usize,
        day: usize,
        period: usize,
    },
    MovePin {
        lesson: LessonId,
        from: Pin,
        to: Pin,
    },
    AllowRoom {
        lesson: LessonId,
        room: RoomId,
    },
    Seats {
        room: RoomId,
        capacity: u32,
    },
    AtOnce {
        room: RoomId,
        meetings: u32,
    },
    Equip {
        room: RoomId,
        feature: String,
    },
    /// Adds the room if it is not there yet, and lets the lesson use it.
    AddRoom {
        lesson: LessonId,
        room: NewRoom,
    },
    /// Lets the solver choose a colleague in place of one lecturer.
    AddLecturer {
        lesson: LessonId,
        instead_of: LecturerId,
        colleague: Colleague,
    },
    Value {
        rule: RuleId,
        value: u32,
    },
    /// Lets a rule on times allow a day's period.
    AllowTime {
        rule: RuleId,
        day: usize,
        period: usize,
    },
    /// Turns the order of a rule's lessons round.
    Reverse {
        rule: RuleId,
    },
    /// Makes a hard rule a preference.
    Soften {
        rule: RuleId,
    },
    Travel {
        at: usize,
        minutes: u32,
    },

    Unpin {
        lesson: LessonId,
        pin: Pin,
    },
    DropRule {
        rule: RuleId,
    },
    DropTravel {
        at: usize,
    },
    FewerStudents {
        lesson: LessonId,
        students: u32,
    },
    DropFeatures {
        lesson: LessonId,
    },
    Shorten {
        lesson: LessonId,
        duration: usize,
    },
    FewerMeetings {
        lesson: LessonId,
        quarters: u32,
    },
    DropLesson {
        lesson: LessonId,
    },
}

/// What a change alters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Target {
    Holder(Holder),
    Rule(RuleId),
    Travel(usize),
}

impl Change {
    pub fn target(&self) -> Target {
        use Change::*;
        match *self {
            Open { holder, .. } => Target::Holder(holder),
            Seats { room, .. } | AtOnce { room, .. } | Equip { room, .. } => {
                Target::Holder(Holder::Room(room))
            }
            Value { rule, .. }
            | AllowTime { rule, .. }
            | Reverse { rule }
            | Soften { rule }
            | DropRule { rule } => Target::Rule(rule),
            Travel { at, .. } | DropTravel { at } => Target::Travel(at),
            MovePin { lesson, .. }
            | AllowRoom { lesson, .. }
            | AddRoom { lesson, .. }
            | AddLecturer { lesson, .. }
            | Unpin { lesson, .. }
            | FewerStudents { lesson, .. }
            | DropFeatures { lesson }
            | Shorten { lesson, .. }
            | FewerMeetings { lesson, .. }
            | DropLesson { lesson } => Target::Holder(Holder::Lesson(lesson)),
        }
    }

    /// The same change of a rule, for another rule.
    pub fn for_rule(&self, other: RuleId) -> Change {
        use Change::*;
        let mut change = self.clone();
        if let Value { rule, .. }
        | AllowTime { rule, .. }
        | Reverse { rule }
        | Soften { rule }
        | DropRule { rule } = &mut change
        {
            *rule = other;
        }
        change
    }

    /// Whether it gives up something that the input asks for, rather than finding a way to have it.
    pub fn removes(&self) -> bool {
        use Change::*;
        matches!(
            self,
            Unpin { .. }
                | DropRule { .. }
                | DropTravel { .. }
                | FewerStudents { .. }
                | DropFeatures { .. }
                | Shorten { .. }
                | FewerMeetings { .. }
                | DropLesson { .. }
        )
    }

    /// Whether it could make a difference to these sorted facts, which have these lessons.
    pub fn bears_on(&self, model: &Model, facts: &[Fact], lessons: &[LessonId]) -> bool {
        let has = |fact: Fact| facts.binary_search(&fact).is_ok();
        let takes_room = |&id: &LessonId| model.lessons[id].rooms != RoomChoice::NoRoom;
        match (self, self.target()) {
            // Someone whose closure is opened has lost none, so rules on their whole week bind
            // them.
            (&Change::Open { holder, closure, .. }, _) => {
                let needs_whole_week = |fact: &Fact| {
                    matches!(*fact, Fact::Rule(id)
                        if model.rules[id].kind.needs_whole_week())
                };
                let is_person = matches!(holder, Holder::Group(_) | Holder::Lecturer(_));
                has(Fact::Closure(holder, closure))
                    || is_person && facts.iter().any(needs_whole_week)
            }
            (Change::AddRoom { .. }, _) | (_, Target::Holder(Holder::Room(_))) => {
                lessons.iter().any(takes_room)
            }
            // These also change whose weeks are whole, and what rules list.
            (
                Change::DropLesson { .. }
                | Change::AddLecturer { .. }
                | Change::FewerMeetings { .. }
                | Change::Shorten { .. },
                _,
            ) if facts.iter().any(|fact| matches!(fact, Fact::Rule(_))) => true,
            (_, Target::Holder(Holder::Lesson(id))) => has(Fact::Lesson(id)),
            (_, Target::Rule(id)) => has(Fact::Rule(id)),
            (_, Target::Travel(at)) => has(Fact::Travel(at)),
            (_, Target::Holder(_)) => false,
        }
    }

    /// Whether a meeting of the changed model may depend on it.
    pub fn serves(&self, model: &Model, meeting: &Meeting) -> bool {
        let (id, lesson) = (meeting.lesson, &model.lessons[meeting.lesson]);
        let covers = |day: usize, period: usize| {
            meeting.day == day
                && (meeting.period..meeting.period + lesson.duration).contains(&period)
        };
        let room = meeting.rooms.first().copied();
        match self {
            &Change::Open { holder, day, period, .. } => {
                covers(day, period)
                    && match holder {
                        Holder::Room(room) => meeting.rooms.contains(&room),
                        Holder::Lecturer(lecturer) => meeting.lecturers.contains(&lecturer),
                        _ => model.holders_around(id).any(|other| other == holder),
                    }
            }
            &Change::AllowTime { day, period, .. } => covers(day, period),
            &Change::AllowRoom { lesson, room: allowed } => lesson == id && room == Some(allowed),
            &Change::Seats { room: larger, capacity } => {
                room == Some(larger) && model.seats_needed(id) == capacity
            }
            &Change::AtOnce { room: shared, .. } => room == Some(shared),
            Change::Equip { room: equipped, feature } => {
                room == Some(*equipped) && lesson.features.contains(feature)
            }
            Change::AddRoom { lesson, room: new } => {
                *lesson == id && room.is_some_and(|room| model.rooms[room].name == new.name)
            }
            Change::AddLecturer { lesson, colleague, .. } => {
                *lesson == id
                    && meeting
                        .lecturers
                        .iter()
                        .any(|&lecturer| Some(lecturer) == colleague.id_in(model))
            }
            _ => true,
        }
    }
}

impl Colleague {
    fn id_in(&self, model: &Model) -> Option<LecturerId> {
        match self {
            Colleague::Known(id) => Some(*id),
            Colleague::New(_, name) => LecturerId::all(&model.lecturers)
                .rev()
                .find(|&id| model.lecturers[id].name == *name),
        }
    }

    pub fn name<'a>(&'a self, model: &'a Model) -> &'a str {
        match self {
            Colleague::Known(id) => &model.lecturers[*id].name,
            Colleague::New(_, name) => name,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Repair {
    pub changes: Vec<Change>,
    /// Empty where the input has no cells that could say it, as a FET file has none.
    pub edits: Vec<Edit>,
    /// Whether the conflict's facts have been solved with just these changes.
    pub is_checked: bool,
}

impl Repair {
    /// Whether it gives up something that the input asks for.
    pub fn removes(&self) -> bool {
        self.changes.iter().any(Change::removes)
    }
}
