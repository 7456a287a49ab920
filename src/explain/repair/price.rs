//! Which changes a dispatcher would rather make.

use super::Case;
use crate::explain::change::{Change, Colleague};
use crate::model::{Fact, Model};
use crate::rules::Value;

/// What it upsets to give up a period of teaching a week: more than a new room and a new lecturer.
const A_PERIOD: u32 = 150;

/// Changes of a higher tier are tried only if those of the lower ones are not enough: a second new
/// room after the first, and a period far from someone's hours after one next to them.
pub(super) fn tier(change: &Change, model: &Model, case: &Case) -> u32 {
    match *change {
        Change::Open { holder, closure, day, period } => {
            let open = !model.closures(holder)[closure].closed.periods(day, model.calendar.term())
                & model.calendar.whole_day();
            let is_next_to_open = (open << 1 | open >> 1) >> period & 1 == 1;
            if case.has(Fact::Closure(holder, closure)) { u32::from(!is_next_to_open) } else { 2 }
        }
        Change::AddRoom { ref room, .. } => room.number,
        Change::AddLecturer { colleague: Colleague::New(number, _), .. } => number,
        _ => 0,
    }
}

/// Bending a comfort comes first, and giving something up last.
pub(super) fn rank(changes: &[Change], model: &Model) -> u8 {
    let bends_comfort = |change: &Change| match *change {
        Change::Value { rule, .. } | Change::AllowTime { rule, .. } => {
            model.rules[rule].kind.is_comfort()
        }
        _ => false,
    };
    u8::from(!changes.iter().all(bends_comfort)) + u8::from(changes.iter().any(Change::removes))
}

/// How much a repair would upset, on a scale on which freeing one period is 2.
pub(super) fn disruption(changes: &[Change], model: &Model) -> u32 {
    let is_first =
        |at: usize, same: &dyn Fn(&Change) -> bool| u32::from(!changes[..at].iter().any(same));
    let of = |(at, change): (usize, &Change)| match change {
        Change::Open { .. } | Change::MovePin { .. } | Change::AllowTime { .. } => 2,
        Change::AllowRoom { .. } => 3,
        &Change::Seats { room, capacity } => {
            3 + 100 * (capacity - model.rooms[room].capacity.unwrap_or(capacity)) / capacity.max(1)
        }
        // A rule that is eased to nothing is as good as gone.
        &Change::Value { rule, value: 0 }
            if matches!(model.rules[rule].kind.about().value, Value::Least { .. }) =>
        {
            30
        }
        &Change::Value { rule, value } => 3 * value.abs_diff(model.rules[rule].value).min(10),
        Change::AtOnce { .. } | Change::Reverse { .. } | Change::Travel { .. } => 8,
        Change::Equip { .. } => 12,
        Change::AddLecturer { colleague: Colleague::Known(_), .. } => 6,
        Change::AddLecturer { colleague, .. } => {
            5 + 15
                * is_first(at, &|other| {
                    matches!(other, Change::AddLecturer { colleague: earlier, .. }
                        if earlier == colleague)
                })
        }
        Change::AddRoom { room, .. } => {
            2 + 22
                * is_first(at, &|other| {
                    matches!(other, Change::AddRoom { room: earlier, .. }
                        if earlier.number == room.number)
                })
        }
        Change::Soften { .. } => 25,
        Change::Unpin { .. } => 30,
        Change::DropRule { .. } | Change::DropTravel { .. } | Change::DropFeatures { .. } => 40,
        Change::FewerStudents { .. } => 60,
        &Change::Shorten { lesson, duration } => {
            let lesson = &model.lessons[lesson];
            A_PERIOD * ((lesson.duration - duration) * lesson.meeting_count()).min(1000) as u32
        }
        &Change::FewerMeetings { lesson, quarters } => {
            let lesson = &model.lessons[lesson];
            A_PERIOD
                * ((lesson.quarters - quarters) as usize / 4 * lesson.duration).min(1000) as u32
        }
        &Change::DropLesson { lesson } => {
            let lesson = &model.lessons[lesson];
            A_PERIOD * (2 + (lesson.meeting_count() * lesson.duration).min(1000) as u32)
        }
    };
    changes.iter().enumerate().map(of).fold(0, u32::saturating_add)
}
