//! Why a meeting is not at another time or in another room: what is in the way, what the move would
//! cost, and the shortest chain of moves that makes way for it.
//!
//! The timetable may be partial or have faults. Meetings are named by their places in its list.

mod bars;
#[cfg(test)]
mod completeness_tests;
mod move_query;
mod rivals;
#[cfg(test)]
mod tests;

use move_query::MoveQuery;

use crate::csp::budget::Stop;
use crate::model::{
    Cost, GroupId, Holder, LecturerId, LessonId, Meeting, Model, Person, RoomId, RuleId, Timetable,
    Weeks,
};
use crate::solve::problem::{CompiledProblem, Part, Preferences};
use crate::verify::audit;

/// The bookings that a thorough search for a chain may try. A trial takes about a microsecond.
pub(crate) const THOROUGH: u64 = 2_000_000;

/// Where a meeting is wanted. What is left open is chosen so that the least is in the way. Its
/// lecturers stay.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Wish {
    pub day: usize,
    pub period: usize,
    pub room: Option<RoomId>,
    pub weeks: Option<Weeks>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Answer {
    /// It is there now.
    Here,
    /// It can be there as `meeting`, and the timetable's cost changes by `cost`.
    Free { meeting: Meeting, cost: Cost },
    /// It could be there as `meeting`, if these others were not. Each comes once for each reason.
    Taken { meeting: Meeting, by: Vec<(usize, Rivalry)> },
    /// No move of other meetings helps. Those that are in the way too come last.
    Barred(Vec<Bar>),
}

/// Why another meeting is in the way.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Rivalry {
    SameLesson,
    Lecturer(LecturerId),
    /// A group of the other meeting that shares students with this one.
    Group(GroupId),
    Room(RoomId),
    /// A hard rule, with the person for whom it would be broken.
    Rule(RuleId, Option<Person>),
    /// There is no time to get from one building to the other.
    Travel,
    /// It is in the way for the reasons before, and pinned where it is.
    Pinned,
}

/// What keeps a meeting from a place that no chain of moves can give it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Bar {
    PastEndOfDay,
    Break,
    /// One of the holder's closures, by its place in their list.
    Closed(Holder, usize),
    Pinned(LessonId),
    Rule(RuleId),
    /// A rule on someone's week.
    RuleFor(RuleId, Person),
    /// No room that suits the lesson is open then.
    NoRoom,
    /// The lesson may not use this room, or it lacks seats or a feature.
    Unsuitable(RoomId),
    /// The lesson's row does not allow the meeting's weeks or lecturers.
    Row,
    /// Another meeting, which would be in the way even without the other bars.
    Taken(usize, Rivalry),
}

#[derive(Clone, Debug)]
pub(crate) struct Chain {
    /// Each meeting that moves and what it becomes, the wanted one first.
    pub moves: Vec<(usize, Meeting)>,
    /// By how much the timetable's cost changes.
    pub cost: Cost,
}

impl Answer {
    /// The other meetings that are in the way, each once for each reason.
    pub fn rivals(&self) -> Vec<(usize, Rivalry)> {
        match self {
            Answer::Here | Answer::Free { .. } => Vec::new(),
            Answer::Taken { by, .. } => by.clone(),
            Answer::Barred(bars) => bars.iter().filter_map(Bar::rival).collect(),
        }
    }
}

impl Bar {
    pub fn rival(&self) -> Option<(usize, Rivalry)> {
        if let Bar::Taken(other, rivalry) = *self { Some((other, rivalry)) } else { None }
    }
}

impl Wish {
    pub fn at(day: usize, period: usize) -> Wish {
        Wish { day, period, room: None, weeks: None }
    }

    /// Every start of the week, in order.
    pub fn every_time(model: &Model) -> Vec<Wish> {
        let calendar = &model.calendar;
        (0..calendar.days.len())
            .flat_map(|day| (0..calendar.periods).map(move |at| Wish::at(day, at)))
            .collect()
    }

    /// Every room, in order, at the meeting's present time.
    pub fn every_room(model: &Model, meeting: &Meeting) -> Vec<Wish> {
        let now = Wish { weeks: Some(meeting.weeks), ..Wish::at(meeting.day, meeting.period) };
        RoomId::all(&model.rooms).map(|room| Wish { room: Some(room), ..now }).collect()
    }

    fn is_met_by(&self, meeting: &Meeting) -> bool {
        (meeting.day, meeting.period) == (self.day, self.period)
            && self.room.is_none_or(|room| meeting.rooms.first() == Some(&room))
            && self.weeks.is_none_or(|weeks| weeks == meeting.weeks)
    }
}

/// An answer for each wish about one meeting.
pub(crate) fn answers(
    model: &Model,
    timetable: &Timetable,
    meeting: usize,
    wishes: &[Wish],
) -> Vec<Answer> {
    let problem = CompiledProblem::new(model, &Part::Whole, Preferences::Priced);
    let mut query = MoveQuery::new(&problem, timetable, meeting);
    let answer =
        |wish| query.as_mut().map_or(Answer::Barred(vec![Bar::Row]), |query| query.answer(wish));
    wishes.iter().map(answer).collect()
}

/// The shortest chain found in so many trials, if the verifier finds no new fault after it. `None`
/// proves nothing.
pub(crate) fn chain(
    model: &Model,
    timetable: &Timetable,
    meeting: usize,
    wish: &Wish,
    trials: u64,
) -> Option<Chain> {
    let problem = CompiledProblem::new(model, &Part::Whole, Preferences::Priced);
    let moves =
        MoveQuery::new(&problem, timetable, meeting)?.chain(wish, trials, &Stop::default())?;
    let mut changed = timetable.clone();
    moves.iter().for_each(|(at, meeting)| changed.meetings[*at] = meeting.clone());
    let (before, after) = (audit(model, timetable), audit(model, &changed));
    let is_sound = after.faults.iter().all(|fault| before.faults.contains(fault));
    is_sound.then(|| Chain { moves, cost: Cost(after.cost.0 - before.cost.0) })
}
