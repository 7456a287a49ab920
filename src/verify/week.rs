//! The units by which one week of busy periods breaks a rule on weeks.

use crate::model::{Calendar, Rule, Weeks, bits, stretch};
use crate::rules::WeekKind;

/// Masks of one day's periods.
#[derive(Clone, Copy, Default)]
pub(super) struct Day {
    pub busy: u64,
    /// Where a meeting starts.
    pub starts: u64,
    /// Breaks and closed periods, which are never gaps.
    pub excused: u64,
    /// Periods between its lessons that are free because a rule wants them to be.
    pub demanded: u64,
}

impl Day {
    fn first(&self) -> usize {
        self.busy.trailing_zeros() as usize
    }

    /// The period after the last busy one.
    fn end(&self) -> usize {
        (u64::BITS - self.busy.leading_zeros()) as usize
    }

    fn length(&self) -> usize {
        self.end() - self.first()
    }

    fn gaps(&self) -> u64 {
        count(stretch(self.first(), self.length()) & !self.busy & !self.excused & !self.demanded)
    }

    /// Marks the periods that meet the demands, each a number of free periods among some. Those
    /// that overlap are one, with the higher number.
    pub fn meet(&mut self, mut demands: Vec<(u32, u64)>) {
        while let Some((value, when)) = demands.pop() {
            if let Some(other) = demands.iter_mut().find(|other| other.1 & when != 0) {
                *other = (other.0.max(value), other.1 | when);
            } else if self.busy != 0 {
                let between = stretch(self.first(), self.length()) & !self.busy & !self.excused;
                let left = u64::from(value).saturating_sub(count(when & self.excused));
                let periods = bits(between & when).take(left as usize);
                self.demanded |= periods.fold(0, |all, period| all | 1 << period);
            }
        }
    }

    fn lateness(&self) -> u64 {
        count(stretch(0, self.first()) & !self.excused)
    }

    /// The mask of each unbroken run of busy periods.
    fn runs(&self) -> impl Iterator<Item = u64> + use<> {
        let mut rest = self.busy;
        std::iter::from_fn(move || {
            let first = (rest != 0).then(|| rest.trailing_zeros())?;
            let run = stretch(first as usize, (rest >> first).trailing_ones() as usize);
            rest &= !run;
            Some(run)
        })
    }
}

fn count(periods: u64) -> u64 {
    periods.count_ones().into()
}

pub(super) fn units(
    kind: WeekKind,
    rule: &Rule,
    calendar: &Calendar,
    weeks: Weeks,
    days: &[Day],
) -> u64 {
    let value = u64::from(rule.value);
    let beyond = |amount: u64| amount.saturating_sub(value);
    let short = |amount: u64| value.saturating_sub(amount);
    let used = || days.iter().filter(|day| day.busy != 0);
    let when = |day: usize| {
        rule.when.as_ref().map_or(calendar.whole_day(), |when| when.periods(day, weeks))
    };
    let loads = || days.iter().enumerate().map(|(at, day)| count(day.busy & when(at)));
    match kind {
        WeekKind::MaxPerDay => loads().map(beyond).sum(),
        WeekKind::MaxPerWeek => beyond(loads().sum()),
        WeekKind::MinPerWeek if (0..days.len()).all(|day| when(day) == 0) => 0,
        WeekKind::MinPerWeek => short(loads().sum()),
        WeekKind::MaxMeetingsPerDay => used().map(|day| beyond(count(day.starts))).sum(),
        WeekKind::MaxInARow => used().flat_map(Day::runs).map(count).map(beyond).sum(),
        WeekKind::MinPerDay => used().map(|day| short(count(day.busy))).sum(),
        WeekKind::MaxDays => beyond(loads().filter(|&load| load > 0).count() as u64),
        WeekKind::MinDays => used().next().map_or(0, |_| short(used().count() as u64)),
        WeekKind::MaxGapsPerDay => used().map(Day::gaps).map(beyond).sum(),
        WeekKind::MaxGapsPerWeek => beyond(used().map(Day::gaps).sum()),
        WeekKind::FairGaps => (1..=beyond(used().map(Day::gaps).sum())).sum(),
        WeekKind::FreePeriod => {
            let lacking =
                |when: u64, busy: u64| value.min(count(when)).saturating_sub(count(when & !busy));
            days.iter().enumerate().map(|(at, day)| lacking(when(at), day.busy)).sum()
        }
        WeekKind::NoLoneLessons => used()
            .map(|day| day.runs().filter(|run| count(run & day.starts) == 1).count() as u64)
            .sum(),
        WeekKind::MaxDayLength => used().map(|day| beyond(day.length() as u64)).sum(),
        WeekKind::StartEarly => {
            let late = used().map(Day::lateness).filter(|&periods| periods > 0);
            beyond(late.clone().count() as u64) + late.map(|periods| periods - 1).sum::<u64>()
        }
        WeekKind::MinRest | WeekKind::MinRestRoundTheWeek => {
            let again = days.first().filter(|_| kind == WeekKind::MinRestRoundTheWeek);
            let nights = days.iter().zip(days.iter().skip(1).chain(again));
            (nights.filter(|(day, next)| day.busy != 0 && next.busy != 0))
                .map(|(day, next)| short((calendar.periods - day.end() + next.first()) as u64))
                .sum()
        }
    }
}
