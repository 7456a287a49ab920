//! The term's days, periods and weeks, and sets of them as bit masks.

use chrono::{Datelike, NaiveDate, TimeDelta, Weekday};

use crate::mask::{bits, stretch};

/// A set of the term's weeks. Bit 0 is week 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Weeks(pub u64);

impl Weeks {
    /// Every week, however long the term is.
    pub const EVERY: Weeks = Weeks(u64::MAX);
    pub const ODD: Weeks = Weeks(0x5555_5555_5555_5555);
    pub const EVEN: Weeks = Weeks(!Self::ODD.0);

    /// The set of one week, counted from 1. It is empty for a number outside 1 to 64.
    pub fn only(number: usize) -> Weeks {
        Weeks(number.checked_sub(1).map_or(0, |bit| stretch(bit, 1)))
    }

    /// The weeks' numbers, counted from 1.
    pub fn numbers(self) -> impl Iterator<Item = usize> + Clone {
        bits(self.0).map(|bit| bit + 1)
    }

    pub fn count(self) -> u32 {
        self.0.count_ones()
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn meets(self, other: Weeks) -> bool {
        self.0 & other.0 != 0
    }

    pub fn within(self, other: Weeks) -> bool {
        self.0 & !other.0 == 0
    }
}

impl std::ops::BitAnd for Weeks {
    type Output = Weeks;

    fn bitand(self, other: Weeks) -> Weeks {
        Weeks(self.0 & other.0)
    }
}

impl std::ops::BitOr for Weeks {
    type Output = Weeks;

    fn bitor(self, other: Weeks) -> Weeks {
        Weeks(self.0 | other.0)
    }
}

/// A set of times: periods of days, each in some of the weeks.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Times {
    /// Sorted by day and weeks, with each such pair once.
    parts: Vec<(usize, Weeks, u64)>,
}

impl Times {
    /// Adds a mask of periods. `Weeks::EVERY` stands for times that name no weeks.
    pub fn add(&mut self, day: usize, periods: u64, weeks: Weeks) {
        if periods == 0 || weeks.is_empty() {
            return;
        }
        match self.parts.binary_search_by_key(&(day, weeks), |part| (part.0, part.1)) {
            Ok(at) => self.parts[at].2 |= periods,
            Err(at) => self.parts.insert(at, (day, weeks, periods)),
        }
    }

    /// The periods of a day that the set holds in any of these weeks.
    pub fn periods(&self, day: usize, weeks: Weeks) -> u64 {
        self.parts
            .iter()
            .filter(|part| part.0 == day && part.1.meets(weeks))
            .fold(0, |all, part| all | part.2)
    }

    /// Each day with its weeks and its mask of periods.
    pub fn parts(&self) -> impl Iterator<Item = (usize, Weeks, u64)> + Clone + '_ {
        self.parts.iter().copied()
    }

    pub fn is_empty(&self) -> bool {
        self.parts.is_empty()
    }

    /// Every other time of the term.
    pub fn complement(&self, calendar: &Calendar) -> Times {
        let term = calendar.term();
        let mut rest = Times::default();
        for day in 0..calendar.days.len() {
            for period in 0..calendar.periods {
                let holding =
                    self.parts().filter(|part| part.0 == day && part.2 >> period & 1 == 1);
                let others = Weeks(term.0 & !holding.fold(0, |all, part| all | part.1.0));
                rest.add(day, 1 << period, if others == term { Weeks::EVERY } else { others });
            }
        }
        rest
    }
}

/// When a period starts and ends, in minutes after midnight.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Bell {
    pub start: u16,
    pub end: u16,
}

/// The shape of the week and of the term. Readers keep each count between 1 and its `MAX_`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Calendar {
    pub days: Vec<String>,
    /// The day of the week that each day's name stands for, if all do. Reading an input sets it.
    pub weekdays: Option<Vec<Weekday>>,
    pub periods: usize,
    /// One for each period, or none at all.
    pub bells: Vec<Bell>,
    /// What the input calls each period, where that is neither its number nor its bell times.
    /// Otherwise empty.
    pub period_names: Vec<String>,
    /// Periods in which nobody has lessons. They are never gaps, and do not part lessons that must
    /// be adjacent.
    pub breaks: Times,
    pub weeks: usize,
    /// A date in week 1.
    pub start: Option<NaiveDate>,
    /// An IANA name such as `Europe/Moscow`.
    pub time_zone: Option<String>,
    pub holidays: Vec<NaiveDate>,
}

impl Calendar {
    /// Days, periods and weeks are bits of one machine word each, with room to shift past the last.
    pub const MAX_DAYS: usize = 60;
    pub const MAX_PERIODS: usize = 60;
    pub const MAX_WEEKS: usize = 60;

    /// From the end of the period before `end` to the start of a later one. Without bells, any way
    /// fits.
    #[inline]
    pub fn minutes_between(&self, end: usize, start: usize) -> u32 {
        let bells = self.bells.get(end.wrapping_sub(1)).zip(self.bells.get(start));
        bells.map_or(u32::MAX, |(last, next)| next.start.saturating_sub(last.end).into())
    }

    /// All weeks of the term.
    pub fn term(&self) -> Weeks {
        Weeks(stretch(0, self.weeks))
    }

    /// What a period is known by besides its number: the time of its first bell, or its name.
    pub fn period_label(&self, period: usize) -> Option<String> {
        let bell = self.bells.get(period).map(|bell| clock_text(bell.start));
        bell.or_else(|| self.period_names.get(period).cloned())
    }

    /// The mask of all periods of a day.
    pub fn whole_day(&self) -> u64 {
        stretch(0, self.periods)
    }
}

impl Default for Calendar {
    fn default() -> Self {
        Calendar {
            days: ["Mon", "Tue", "Wed", "Thu", "Fri"].map(String::from).to_vec(),
            weekdays: None,
            periods: 6,
            bells: Vec::new(),
            period_names: Vec::new(),
            breaks: Times::default(),
            weeks: 16,
            start: None,
            time_zone: None,
            holidays: Vec::new(),
        }
    }
}

/// The date of each day in the week around `start`. A week starts on Monday, unless the days are
/// listed from another, as Sunday to Thursday are.
pub(crate) fn first_week(start: NaiveDate, days: &[Weekday]) -> Vec<NaiveDate> {
    let opening =
        if days.is_sorted_by_key(Weekday::num_days_from_monday) { Weekday::Mon } else { days[0] };
    let since_opening = |day: Weekday| TimeDelta::days(day.days_since(opening).into());
    days.iter().map(|&day| start - since_opening(start.weekday()) + since_opening(day)).collect()
}

/// `09:05` for 545 minutes after midnight.
pub(crate) fn clock_text(minutes: u16) -> String {
    format!("{:02}:{:02}", minutes / 60, minutes % 60)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_complement_of_odd_fridays_keeps_even_fridays() {
        let calendar = Calendar::default();
        let mut times = Times::default();
        times.add(4, calendar.whole_day(), Weeks::ODD);
        times.add(0, 0b11, Weeks::EVERY);
        let rest = times.complement(&calendar);
        assert_eq!(rest.periods(4, Weeks::only(1)), 0);
        assert_eq!(rest.periods(4, Weeks::only(2)), 0b11_1111);
        assert_eq!(rest.periods(0, Weeks::EVERY), 0b11_1100);
    }
}
