//! Rules on the periods in which a person, or a set of lessons, is busy, week by week.

mod day_lits;
mod days;
mod excused;
mod fill;

pub(crate) use day_lits::DayLits;
use day_lits::{gaps_of_week, short_night_clauses};
use days::short_nights;
pub(crate) use days::{Day, Taken, Week, span};
pub(crate) use excused::{Excused, Rest};
pub(crate) use fill::{Fill, Tally};

use super::{About, Also, Aspect, Breaches, Kind, Scale, Sort, Value, When};
use crate::mask::bits;
use crate::sat::Lit;

kinds! {
    Week(WeekKind):
    max_per_day::MaxPerDay,
    max_per_week::MaxPerWeek,
    min_per_week::MinPerWeek,
    max_meetings_per_day::MaxMeetingsPerDay,
    max_in_a_row::MaxInARow,
    min_per_day::MinPerDay,
    max_days::MaxDays,
    min_days::MinDays,
    max_gaps_per_day::MaxGapsPerDay,
    max_gaps_per_week::MaxGapsPerWeek,
    fair_gaps::FairGaps,
    free_period::FreePeriod,
    no_lone_lessons::NoLoneLessons,
    max_day_length::MaxDayLength,
    start_early::StartEarly,
    min_rest::MinRest,
    min_rest_round_the_week::MinRestRoundTheWeek,
}

trait WeekRule {
    const ABOUT: About;
    const COUNT: Count;
    /// Whether it tells one long meeting from two short ones.
    const READS_STARTS: bool;
    const CAP: Cap;
    /// If it needs periods to be filled, how the hard rule joins the bound that such rules share.
    const FILL: Option<FillStep>;

    /// The same units as `COUNT`, in a week with every meeting placed.
    fn clauses(value: u32, week: &[DayLits], breaches: &mut Breaches);
}

/// How the units come about. Each function gets the rule's value first. A day without lessons adds
/// nothing to a sum.
enum Count {
    /// Each day breaks the rule by itself, and more meetings never mend it.
    EachDay(fn(u32, Day) -> u32),
    /// Each day adds to a sum. `week` gets that and the periods still to be placed.
    SumOfDays { day: fn(u32, Day) -> u32, week: fn(u32, u32, u32) -> u32 },
    /// With the `when` of each day. The improver cannot put it in tables, so it is the slowest.
    WholeWeek(fn(u32, Week, &[u64]) -> u32),
}

/// How the hard rule bounds someone's load, for proofs by counting.
#[derive(Clone, Copy)]
pub(crate) enum Cap {
    Nothing,
    /// `value` periods of each day's `when`.
    PeriodsADay,
    MeetingsADay,
    /// Periods, given the value, a day's open periods and its `when`.
    Day(fn(usize, u64, u64) -> usize),
    Week(fn(usize, &OpenWeek) -> usize),
    /// No fewer than `value` periods a week.
    LeastInWeek,
}

/// The periods that someone's lessons could use, with a mask for each day.
pub(crate) struct OpenWeek<'a> {
    pub open: &'a [u64],
    pub when: &'a [u64],
    /// The most that all rules on a day leave of some of its periods.
    pub most_on: &'a dyn Fn(usize, u64) -> usize,
}

impl OpenWeek<'_> {
    fn outside_when(&self, day: usize) -> u64 {
        self.open[day] & !self.when[day]
    }
}

type FillStep = fn(&mut Fill, u32);

impl WeekKind {
    /// The units that the week must break, before any tolerance. `when` has a mask for each day.
    #[inline]
    pub fn units(self, value: u32, week: Week, when: &[u64]) -> u32 {
        with_rule!(self, R => units::<R>(value, week, when))
    }

    /// What one day adds to the week's sum, for a kind that `is_sum_of_days`.
    #[inline]
    pub fn of_day(self, value: u32, day: Day) -> u32 {
        with_rule!(self, R => of_day::<R>(value, day))
    }

    /// The units that such a sum comes to.
    pub fn of_sum(self, value: u32, sum: u32) -> u32 {
        with_rule!(self, R => of_sum::<R>(value, sum, 0))
    }

    #[inline]
    pub fn is_daily(self) -> bool {
        with_rule!(self, R => matches!(R::COUNT, Count::EachDay(_)))
    }

    pub fn is_sum_of_days(self) -> bool {
        with_rule!(self, R => !matches!(R::COUNT, Count::WholeWeek(_)))
    }

    pub fn reads_starts(self) -> bool {
        with_rule!(self, R => R::READS_STARTS)
    }

    pub fn clauses(self, value: u32, week: &[DayLits], breaches: &mut Breaches) {
        with_rule!(self, R => R::clauses(value, week, breaches))
    }

    pub fn cap(self) -> Cap {
        with_rule!(self, R => R::CAP)
    }

    /// Adds the hard rule to a shared bound, and says whether it has a part in it.
    pub fn join(self, fill: &mut Fill, value: u32) -> bool {
        let step = with_rule!(self, R => R::FILL);
        step.map(|step| step(fill, value.min(Fill::HIGHEST_VALUE))).is_some()
    }
}

#[inline]
fn units<R: WeekRule>(value: u32, week: Week, when: &[u64]) -> u32 {
    if let Count::WholeWeek(units) = R::COUNT {
        return units(value, week, when);
    }
    let days = week.days.iter().zip(week.excused).zip(when);
    let days =
        days.map(|((&Taken { busy, starts }, excused), &when)| Day { busy, starts, excused, when });
    let sum = days.map(|day| of_day::<R>(value, day)).fold(0, u32::saturating_add);
    of_sum::<R>(value, sum, week.pending)
}

#[inline]
fn of_day<R: WeekRule>(value: u32, day: Day) -> u32 {
    match R::COUNT {
        Count::EachDay(count) | Count::SumOfDays { day: count, .. } if day.busy != 0 => {
            count(value, day)
        }
        Count::EachDay(_) | Count::SumOfDays { .. } | Count::WholeWeek(_) => 0,
    }
}

#[inline]
fn of_sum<R: WeekRule>(value: u32, sum: u32, pending: u32) -> u32 {
    if let Count::SumOfDays { week, .. } = R::COUNT { week(value, sum, pending) } else { sum }
}
