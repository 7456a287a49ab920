//! Rules on the periods in which someone is busy, as functions of one bit mask for each day.

use crate::model::{Kind, stretch};
use crate::solve::problem::Limit;

/// One day of a diary in one layer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Day {
    pub busy: u64,
    /// The periods at which a meeting starts.
    pub starts: u64,
}

/// One layer of a diary.
#[derive(Clone, Copy)]
pub(crate) struct Week<'a> {
    pub layer: usize,
    pub days: &'a [Day],
    /// For each day, the periods that are not gaps.
    pub excused: &'a [u64],
    pub periods: usize,
    /// At most this many periods are still to be placed in it.
    pub pending: u32,
}

/// The periods from the first busy one to the last.
#[inline]
pub(crate) fn span(busy: u64) -> u64 {
    if busy == 0 {
        0
    } else {
        (u64::MAX >> busy.leading_zeros()) & (u64::MAX << busy.trailing_zeros())
    }
}

#[inline]
pub(crate) fn gaps(busy: u64, excused: u64) -> u32 {
    (span(busy) & !busy & !excused).count_ones()
}

/// The periods before the first busy one that are not excused. A free day is not late.
#[inline]
pub(crate) fn lateness(busy: u64, excused: u64) -> u32 {
    if busy == 0 { 0 } else { (!busy & (busy - 1) & !excused).count_ones() }
}

/// The units that the week must break, less the tolerance.
#[inline]
pub(crate) fn excess(limit: &Limit, week: Week) -> u32 {
    let when = &limit.when[week.layer * week.days.len()..];
    let units = match limit.kind {
        Kind::StartEarly => late_starts(limit.value, week),
        Kind::MinRest | Kind::MinRestRoundTheWeek => short_nights(limit, week),
        _ => {
            let days = week.days.iter().zip(week.excused).zip(when);
            let sum = days
                .map(|((&day, &excused), &when)| of_day(limit, day, excused, when))
                .fold(0, u32::saturating_add);
            of_week(limit, sum, week.pending)
        }
    };
    units.saturating_sub(limit.tolerance)
}

/// What one day adds to the week's sum, for every kind but `StartEarly` and the two on rest.
#[inline]
pub(crate) fn of_day(limit: &Limit, day: Day, excused: u64, when: u64) -> u32 {
    let (busy, value) = (day.busy, limit.value);
    if busy == 0 {
        return 0;
    }
    match limit.kind {
        Kind::MaxPerDay => (busy & when).count_ones().saturating_sub(value),
        Kind::MaxMeetingsPerDay => day.starts.count_ones().saturating_sub(value),
        Kind::MaxPerWeek => (busy & when).count_ones(),
        Kind::MaxInARow => {
            (1..=value.min(63)).fold(busy, |run, offset| run & busy >> offset).count_ones()
        }
        Kind::MinPerDay => value.saturating_sub(busy.count_ones()),
        Kind::MaxDays => u32::from(busy & when != 0),
        Kind::MinDays => 1,
        Kind::MaxGapsPerDay => gaps(busy, excused).saturating_sub(value),
        Kind::MaxGapsPerWeek | Kind::FairGaps => gaps(busy, excused),
        Kind::FreePeriod => {
            value.min(when.count_ones()).saturating_sub((when & !busy).count_ones())
        }
        Kind::NoLoneLessons => lone_runs(day),
        Kind::MaxDayLength => span(busy).count_ones().saturating_sub(value),
        _ => 0,
    }
}

/// The units that the days' sum must come to, before the tolerance.
#[inline]
pub(crate) fn of_week(limit: &Limit, sum: u32, pending: u32) -> u32 {
    let unfilled = sum.saturating_sub(pending);
    match limit.kind {
        Kind::MaxPerWeek | Kind::MaxDays => sum.saturating_sub(limit.value),
        Kind::MinDays if sum == 0 => 0,
        Kind::MinDays => limit.value.saturating_sub(sum + pending),
        Kind::MinPerDay | Kind::MaxGapsPerDay => unfilled,
        Kind::MaxGapsPerWeek => unfilled.saturating_sub(limit.value),
        Kind::FairGaps => (1..=unfilled.saturating_sub(limit.value)).sum(),
        // One more meeting can join two lone ones.
        Kind::NoLoneLessons => unfilled.saturating_sub(pending),
        _ => sum,
    }
}

/// The runs of busy periods with no start but their first.
#[inline]
fn lone_runs(day: Day) -> u32 {
    let firsts = day.busy & !(day.busy << 1);
    // Adding a run's first bit carries through it, and past its end only if no later start was cut
    // out.
    let carried = (day.busy & !(day.starts & !firsts)) + firsts;
    (carried & !day.busy).count_ones()
}

fn late_starts(allowed: u32, week: Week) -> u32 {
    if week.pending > 0 {
        // One meeting can mend a whole day. `Fill` has the bound for the hard rule.
        return 0;
    }
    let late =
        week.days.iter().zip(week.excused).map(|(day, &excused)| lateness(day.busy, excused));
    let (days, further) = late
        .filter(|&late| late > 0)
        .fold((0u32, 0), |(days, further), late| (days + 1, further + late - 1));
    days.saturating_sub(allowed) + further
}

fn short_nights(limit: &Limit, week: Week) -> u32 {
    let last = week.days.len() - 1;
    let nights = if limit.kind == Kind::MinRest { last } else { last + 1 };
    let short = |day: usize| {
        let (evening, morning) =
            (week.days[day].busy, week.days[if day == last { 0 } else { day + 1 }].busy);
        let free = (stretch(0, week.periods) & !(u64::MAX >> evening.leading_zeros().min(63)))
            .count_ones()
            + morning.trailing_zeros();
        if evening == 0 || morning == 0 { 0 } else { limit.value.saturating_sub(free) }
    };
    (0..nights).map(short).fold(0, u32::saturating_add)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_meeting_alone_is_lone_and_two_short_ones_are_not() {
        assert_eq!(lone_runs(Day { busy: 0b1_1011, starts: 0b1_1001 }), 1);
        assert_eq!(lone_runs(Day { busy: 0b1_0101, starts: 0b1_0101 }), 3);
        assert_eq!(lone_runs(Day { busy: 0b1111, starts: 0b0101 }), 0);
    }
}
