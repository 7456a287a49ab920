//! Times of the week, and weeks of the term.

use std::ops::RangeInclusive;

use super::row::{joined, unless_empty};
use crate::model::notation::{Word, english, in_quotes};

/// Some periods of a day or of every day, in all weeks or in some. Periods count from 1.
///
/// ```
/// use horarium::{Time, Weeks};
///
/// let monday = Time::day("Mon");
/// let third_on_tuesday = Time::at("Tue", 3);
/// let evenings_of_odd_weeks = Time::every_day().periods(5..=6).weeks(Weeks::Odd);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Time {
    day: Option<String>,
    periods: Option<RangeInclusive<usize>>,
    weeks: Weeks,
}

/// Weeks of the term. They count from 1, so the first is odd.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Weeks {
    /// Every week.
    All,
    /// Weeks 1, 3, 5 and so on.
    Odd,
    /// Weeks 2, 4, 6 and so on.
    Even,
    /// Just these.
    Only(Vec<usize>),
}

impl Time {
    /// All periods of all days.
    pub fn every_day() -> Time {
        Time { day: None, periods: None, weeks: Weeks::All }
    }

    /// All periods of one of the calendar's days.
    pub fn day(name: impl Into<String>) -> Time {
        Time { day: Some(name.into()), ..Time::every_day() }
    }

    /// One period of one day.
    pub fn at(day: impl Into<String>, period: usize) -> Time {
        Time::day(day).periods(period..=period)
    }

    /// Only these periods.
    #[must_use]
    pub fn periods(self, periods: RangeInclusive<usize>) -> Time {
        Time { periods: Some(periods), ..self }
    }

    /// Only in these weeks.
    #[must_use]
    pub fn weeks(self, weeks: Weeks) -> Time {
        Time { weeks, ..self }
    }

    fn text(&self) -> String {
        let periods = self.periods.as_ref().map(|periods| match (periods.start(), periods.end()) {
            (first, last) if first == last => first.to_string(),
            (first, last) => format!("{first}-{last}"),
        });
        let weeks = match &self.weeks {
            Weeks::All => None,
            Weeks::Only(numbers) if numbers.is_empty() => return NO_TIME.into(),
            Weeks::Only(numbers) => Some(format!("weeks {}", joined(numbers, ", "))),
            Weeks::Odd | Weeks::Even => self.weeks.text(),
        };
        let parts = [self.day.as_deref().map(day_text), periods, weeks];
        unless_empty(joined(parts.into_iter().flatten(), " ")).unwrap_or_else(|| "all".into())
    }

    /// A pin is one start, and the reader would take the first of several periods for it.
    pub(super) fn start_text(&self) -> Option<String> {
        let is_one = self.periods.as_ref().is_some_and(|it| it.start() == it.end());
        (is_one && self.day.is_some()).then(|| self.text())
    }
}

impl Weeks {
    /// A `weeks` cell. `None` for no week at all.
    pub(super) fn text(&self) -> Option<String> {
        unless_empty(match self {
            Weeks::All => "all".into(),
            Weeks::Odd => "odd".into(),
            Weeks::Even => "even".into(),
            Weeks::Only(numbers) => joined(numbers, "; "),
        })
    }
}

const NO_TIME: &str = "none";

/// A list of times. An empty one is spelt out, since a blank `available` allows every time.
pub(super) fn times(times: impl IntoIterator<Item = Time>) -> String {
    let items = times.into_iter().map(|time| time.text());
    unless_empty(joined(items, "; ")).unwrap_or_else(|| NO_TIME.into())
}

/// Any name but a weekday's could be read as a number, a range or a word such as `odd`.
fn day_text(name: &str) -> String {
    if matches!(english(name), Some(Word::Weekday(_))) { name.into() } else { in_quotes(name) }
}

/// The methods that set the `unavailable` and `available` cells of a builder's row.
macro_rules! closed_times {
    () => {
        /// The times that it cannot use.
        pub fn unavailable(self, times: impl IntoIterator<Item = Time>) -> Self {
            Self(self.0.set("unavailable", super::time::times(times)))
        }

        /// The only times that it can use. An empty list leaves it none.
        pub fn available(self, times: impl IntoIterator<Item = Time>) -> Self {
            Self(self.0.set("available", super::time::times(times)))
        }
    };
}

/// The methods that set the `preferred` and `unwanted` cells of a builder's row.
macro_rules! wished_times {
    () => {
        /// The times that it would like. This is a wish, and never a hard rule.
        pub fn preferred(self, times: impl IntoIterator<Item = Time>) -> Self {
            Self(self.0.set("preferred", super::time::wishes(times)))
        }

        /// The times that it would rather not use. This is a wish, and never a hard rule.
        pub fn unwanted(self, times: impl IntoIterator<Item = Time>) -> Self {
            Self(self.0.set("unwanted", super::time::wishes(times)))
        }
    };
}

pub(super) use {closed_times, wished_times};

/// A list of times that are wished for or against. An empty one is no wish.
pub(super) fn wishes(times: impl IntoIterator<Item = Time>) -> String {
    joined(times.into_iter().map(|time| time.text()), "; ")
}
