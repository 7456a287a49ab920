//! Rules that look at one meeting at a time, and the seats that one of
//! them prices.

use super::index::{Held, MeetingIndex};
use super::{Audit, Breach, Who};
use crate::model::{Kind, Model, Rule, Scope, Weeks};
use crate::rules::MeetingKind;

pub(super) fn check(index: &MeetingIndex, audit: &mut Audit) {
    let model = index.model;
    for (id, rule) in index.rules() {
        let Kind::Meeting(kind) = rule.kind else { continue };
        let mut meetings = covered(index, rule);
        meetings.sort_by_key(|held| held.meeting.lesson);
        let alike = if rule.when.is_some() { index.alike_weeks(&[]) } else { vec![Weeks::EVERY] };
        for held in meetings {
            for weeks in
                alike.iter().map(|&weeks| weeks & held.weeks).filter(|weeks| !weeks.is_empty())
            {
                let who = Who::Lesson(held.meeting.lesson);
                audit.broken(
                    model,
                    (id, who),
                    (units(model, kind, rule, held, weeks), weeks),
                    [held.at],
                );
            }
        }
    }
    check_seats(index, audit);
}

/// Where a row of `room fits` covers a meeting, that row has the last word, also if it is turned
/// off.
fn check_seats(index: &MeetingIndex, audit: &mut Audit) {
    let rows = index.model.rules.iter().filter(|rule| rule.kind == Kind::RoomFits);
    let mut ruled: Vec<usize> =
        rows.flat_map(|rule| covered(index, rule)).map(|held| held.at).collect();
    ruled.sort_unstable();
    for held in &index.held {
        if let Some((needed, seats)) = seating(index.model, held)
            && needed > seats
            && ruled.binary_search(&held.at).is_err()
        {
            audit.fault(Breach::TooFewSeats { needed, seats }, [held.at], held.weeks);
        }
    }
}

fn covered<'a>(index: &'a MeetingIndex, rule: &Rule) -> Vec<&'a Held<'a>> {
    let mut meetings = match &rule.scope {
        Scope::Groups => index.held.iter().filter(|held| !held.lesson.groups.is_empty()).collect(),
        Scope::Lecturers => {
            index.held.iter().filter(|held| !held.meeting.lecturers.is_empty()).collect()
        }
        Scope::Lessons => index.held.iter().collect(),
        Scope::Listed(holders) => {
            index.of_any(holders.iter().flat_map(|&holder| index.named_by(holder)))
        }
    };
    meetings.retain(|held| rule.sees(held.lesson));
    meetings
}

/// The seats that a meeting needs and those that it has, if its room has a limit.
fn seating(model: &Model, held: &Held) -> Option<(u32, u32)> {
    let seats = model.rooms[held.room?].capacity?;
    Some((model.seats_needed(held.meeting.lesson), seats))
}

fn units(model: &Model, kind: MeetingKind, rule: &Rule, held: &Held, weeks: Weeks) -> u64 {
    let when = || rule.when.as_ref().map_or(u64::MAX, |when| when.periods(held.day, weeks));
    let too_large = |(needed, seats): (u32, u32)| {
        needed > 0
            && u64::from(seats.saturating_sub(needed)) * 100
                > u64::from(seats) * u64::from(rule.value)
    };
    match kind {
        MeetingKind::Avoid => (held.periods() & when()).count_ones().into(),
        MeetingKind::StartIn => (when() >> held.start & 1 == 0).into(),
        MeetingKind::RoomFits => {
            seating(model, held).map_or(0, |(needed, seats)| needed.saturating_sub(seats).into())
        }
        MeetingKind::RoomNotTooLarge => seating(model, held).is_some_and(too_large).into(),
        MeetingKind::UseRooms => held.room.is_none_or(|room| !rule.rooms.contains(&room)).into(),
    }
}
