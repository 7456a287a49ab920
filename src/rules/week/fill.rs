//! The hard rules that need periods to be filled, bounded together: gaps, short days, too few days
//! and late starts all draw on the same meetings that are still to be placed.

use super::{Excused, Week};

/// Above any count of periods, with room to add to it.
const NO_LIMIT: u32 = 1 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Fill {
    pub min_per_day: u32,
    pub min_days: u32,
    pub gaps_per_day: u32,
    pub gaps_per_week: u32,
    /// How many days may start one period late, if days must start early.
    pub late_days: Option<u32>,
    /// Filling cannot take a day past this. The rule itself stays a check of its own.
    pub max_per_day: u32,
}

impl Fill {
    pub const NOTHING: Fill = Fill {
        min_per_day: 0,
        min_days: 0,
        gaps_per_day: NO_LIMIT,
        gaps_per_week: NO_LIMIT,
        late_days: None,
        max_per_day: NO_LIMIT,
    };

    /// No week has more periods, so a higher value means no more.
    pub(super) const HIGHEST_VALUE: u32 = 1 << 12;

    /// Whether it limits the gaps of a day, and of a week.
    pub fn limits_gaps(&self) -> (bool, bool) {
        (self.gaps_per_day < NO_LIMIT, self.gaps_per_week < NO_LIMIT)
    }

    /// By how many periods the meetings still to be placed fall short of mending the week.
    #[inline]
    pub fn excess(&self, week: Week) -> u32 {
        self.shortfall(self.tally(week), week.pending)
    }

    #[inline]
    pub fn tally(&self, week: Week) -> Tally {
        week.days
            .iter()
            .zip(week.excused)
            .fold(Tally::default(), |sum, (day, excused)| sum + self.of_day(day.busy, excused))
    }

    #[inline]
    pub fn of_day(&self, busy: u64, excused: &Excused) -> Tally {
        if busy == 0 {
            return Tally::default();
        }
        let (load, holes) = (busy.count_ones(), excused.gaps(busy));
        let late = if self.late_days.is_some() { excused.lateness(busy) } else { 0 };
        let (short, less_late) = (self.min_per_day.saturating_sub(load), late.saturating_sub(1));
        // An earlier start can put a free period that a rule demands between two lessons.
        let demanded = if late > 1 { excused.demanded_before(busy) } else { 0 };
        let unexcused = |late: u32| late.saturating_sub(demanded).max(late.min(1));
        let (late, less_late) = (unexcused(late), unexcused(less_late));
        // A late day needs a meeting at its start, and what lies between may stay a gap.
        let with_gaps = |late: u32| {
            (late + holes).saturating_sub(self.gaps_per_day).max(late.min(1)).max(short)
        };
        let without_gaps = |late: u32| (late + holes).max(short);
        let least_late = if self.late_days == Some(0) { late } else { less_late };
        Tally([
            1,
            with_gaps(late),
            with_gaps(late) - with_gaps(less_late),
            without_gaps(late),
            without_gaps(late) - without_gaps(less_late),
            (least_late + holes).saturating_sub(self.max_per_day.saturating_sub(load)),
        ])
    }

    #[inline]
    pub fn shortfall(&self, tally: Tally, pending: u32) -> u32 {
        let [used, with_gaps, saved_with, without_gaps, saved_without, unfillable] = tally.0;
        if used == 0 {
            return 0;
        }
        // Two bounds: each day keeps its own allowance of gaps, or all are filled but the week's
        // allowance.
        let late_days = self.late_days.unwrap_or(0);
        let by_day = with_gaps - saved_with.min(late_days);
        let by_week =
            (without_gaps - saved_without.min(late_days)).saturating_sub(self.gaps_per_week);
        let new_days = self.min_days.saturating_sub(used) * self.min_per_day.max(1);
        (by_day.max(by_week) + new_days)
            .saturating_sub(pending)
            .max(unfillable.saturating_sub(self.gaps_per_week))
    }
}

/// Sums over days: those used; the periods to fill if each keeps its allowance of gaps, and how
/// many a late start would save; the same with no gap left; and the gaps that the day's limit
/// leaves no room to fill.
#[derive(Clone, Copy, Default)]
pub(crate) struct Tally([u32; 6]);

impl std::ops::Add for Tally {
    type Output = Tally;

    #[inline]
    fn add(self, other: Tally) -> Tally {
        Tally(std::array::from_fn(|at| self.0[at] + other.0[at]))
    }
}

impl std::ops::Sub for Tally {
    type Output = Tally;

    #[inline]
    fn sub(self, other: Tally) -> Tally {
        Tally(std::array::from_fn(|at| self.0[at] - other.0[at]))
    }
}
