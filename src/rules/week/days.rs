//! Someone's days as bit masks, and the measures that several rules take of them.

use super::Excused;
use crate::mask::stretch;

/// What someone has on one day.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Taken {
    pub busy: u64,
    /// The periods at which a meeting starts.
    pub starts: u64,
}

/// One day as a rule sees it.
#[derive(Clone, Copy)]
pub(crate) struct Day<'a> {
    pub busy: u64,
    pub starts: u64,
    pub excused: &'a Excused,
    /// The periods of the rule's `when`, or else the whole day.
    pub when: u64,
}

#[derive(Clone, Copy)]
pub(crate) struct Week<'a> {
    pub days: &'a [Taken],
    pub excused: &'a [Excused],
    pub periods: usize,
    /// At most this many periods are still to be placed in it.
    pub pending: u32,
}

impl<'a> Week<'a> {
    #[inline]
    pub fn day(&self, day: usize, when: u64) -> Day<'a> {
        let Taken { busy, starts } = self.days[day];
        Day { busy, starts, excused: &self.excused[day], when }
    }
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

/// The periods of rest that the week's first `nights` lack.
pub(super) fn short_nights(least: u32, week: Week, nights: usize) -> u32 {
    let short = |day: usize| {
        let (evening, morning) = (week.days[day].busy, week.days[(day + 1) % week.days.len()].busy);
        let after_last = stretch(0, week.periods) & !(u64::MAX >> evening.leading_zeros().min(63));
        let free = after_last.count_ones() + morning.trailing_zeros();
        if evening == 0 || morning == 0 { 0 } else { least.saturating_sub(free) }
    };
    (0..nights).map(short).fold(0, u32::saturating_add)
}
