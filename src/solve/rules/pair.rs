//! Rules on two meetings.

use crate::model::{Kind, bits, stretch};
use crate::solve::problem::{CompiledProblem, Link, NO_ROOM, Place};

/// Whether the rule counts in each week that the two meetings share, and not in every week.
pub(crate) fn needs_shared_week(kind: Kind) -> bool {
    use Kind::*;
    !matches!(
        kind,
        MaxDaysApart | SameTime | SameDay | SamePeriod | Before | RightBefore | InOneBlock
    )
}

/// Whether two places break the link. `own` is that of the row that lists it.
#[inline]
pub(crate) fn breaks(problem: &CompiledProblem, link: &Link, own: Place, other: Place) -> bool {
    (own.layers & other.layers != 0 || !needs_shared_week(link.kind))
        && units(problem, link, own, other) > 0
}

/// The units by which two places break the link, in a week where it counts.
#[inline]
pub(crate) fn units(problem: &CompiledProblem, link: &Link, own: Place, other: Place) -> u32 {
    let (first, second) = if link.leads { (own, other) } else { (other, own) };
    let distance = u32::from(own.day.abs_diff(other.day));
    let same_day = distance == 0;
    let adjacent = first.end() == second.start || second.end() == first.start;
    let between =
        i64::from(first.start.max(second.start)) - i64::from(first.end().min(second.end()));
    match link.kind {
        Kind::DaysApart => link.value.saturating_sub(distance),
        Kind::MaxDaysApart => distance.saturating_sub(link.value),
        Kind::SameDay => u32::from(!same_day),
        Kind::SamePeriod => u32::from(first.start != second.start),
        Kind::SameTime | Kind::RightBefore => {
            u32::from(partner_start(problem, link.kind, first) != (second.day, second.start))
        }
        Kind::Before => u32::from((first.day, first.end()) > (second.day, second.start)),
        Kind::InOneBlock => {
            u32::from(!same_day || between < 0 || reach(problem, first, second) > link.value)
        }
        _ if !same_day => 0,
        Kind::PeriodsApart => (i64::from(link.value) - between).clamp(0, u32::MAX.into()) as u32,
        Kind::NotSameTime => (first.periods() & second.periods()).count_ones(),
        Kind::BeforeIfSameDay => u32::from(first.end() > second.start),
        Kind::AdjacentIfSameDay => u32::from(!adjacent),
        Kind::SameRoomIfAdjacent => u32::from(
            adjacent && first.room != second.room && first.room.max(second.room) != NO_ROOM,
        ),
        Kind::EndsDay | Kind::EndsLecturersDay => u32::from(second.start > first.start),
        Kind::BeginsDay | Kind::BeginsLecturersDay => u32::from(second.start < first.start),
        _ => 0,
    }
}

/// The day and period at which `SameTime` or `RightBefore` wants the partner of a meeting of the
/// first row.
#[inline]
pub(crate) fn partner_start(problem: &CompiledProblem, kind: Kind, first: Place) -> (u8, u8) {
    let skipped = || (problem.breaks[first.day as usize] >> first.end()).trailing_ones() as u8;
    (first.day, if kind == Kind::SameTime { first.start } else { first.end() + skipped() })
}

/// The periods from the start of one meeting to the end of the other, breaks aside.
fn reach(problem: &CompiledProblem, one: Place, other: Place) -> u32 {
    let (start, end) = (one.start.min(other.start), one.end().max(other.end()));
    (stretch(start.into(), (end - start).into()) & !problem.breaks[one.day as usize]).count_ones()
}

/// The days on which a meeting could break the link with this one.
#[inline]
pub(crate) fn days_in_reach(
    problem: &CompiledProblem,
    link: &Link,
    other: Place,
) -> std::ops::Range<usize> {
    let day = other.day as usize;
    match link.kind {
        Kind::DaysApart => {
            (day + 1).saturating_sub(link.value as usize)
                ..problem.days.min(day + link.value as usize)
        }
        kind if needs_shared_week(kind) => day..day + 1,
        _ => 0..problem.days,
    }
}

/// Those of `starts` on the day of `own` at which it would break the link, whatever its room.
#[inline]
pub(crate) fn breaking_starts(
    problem: &CompiledProblem,
    link: &Link,
    own: Place,
    starts: u64,
    other: Place,
) -> u64 {
    use Kind::*;
    let at = |start: usize| {
        breaks(problem, link, Place { start: start as u8, room: NO_ROOM, ..own }, other)
    };
    let whole_day = match link.kind {
        DaysApart | MaxDaysApart | SameDay => true,
        SamePeriod => false,
        _ => own.day != other.day,
    };
    if whole_day {
        if at(0) { starts } else { 0 }
    } else {
        bits(starts).filter(|&start| at(start)).fold(0, |mask, start| mask | 1 << start)
    }
}
