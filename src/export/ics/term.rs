//! The dates of the term: which date a day of a week is, and which of them are holidays.

use chrono::{Datelike, NaiveDate, TimeDelta, Weekday};
use chrono_tz::Tz;

use crate::export::Words;
use crate::model::{Calendar, Meeting, first_week};

pub(super) struct Term<'a> {
    calendar: &'a Calendar,
    /// The date of each day in week 1.
    first_week: Vec<NaiveDate>,
    /// Without one, times are those on the reader's own clock.
    pub zone: Option<Tz>,
    /// Whether the days' names are not weekdays, so that they are taken as Monday onwards.
    pub assumed_weekdays: bool,
}

impl<'a> Term<'a> {
    /// The term, or the line that says what the input lacks.
    pub fn of(calendar: &'a Calendar, words: Words) -> Result<Self, String> {
        let named = calendar
            .weekdays
            .clone()
            .or_else(|| calendar.days.iter().map(|day| day.parse().ok()).collect());
        let assumed_weekdays = named.is_none();
        let from_monday = std::iter::successors(Some(Weekday::Mon), |day| Some(day.succ()));
        let days = named.unwrap_or_else(|| from_monday.take(calendar.days.len()).collect());
        // The format has four digits for a year, and its dates must not run off either end.
        let start = calendar.start.filter(|start| (1900..9000).contains(&start.year()));
        let zone = calendar.time_zone.as_deref().map(str::parse::<Tz>).transpose();
        let needs = [
            (start.is_none(), "pages.needs_start"),
            (calendar.bells.is_empty(), "pages.needs_bells"),
            ((1..days.len()).any(|at| days[..at].contains(&days[at])), "pages.needs_weekdays"),
            (zone.is_err(), "pages.needs_zone"),
        ];
        let lacking: Vec<String> =
            needs.iter().filter(|need| need.0).map(|need| words.get(need.1)).collect();
        match (start, zone) {
            (Some(start), Ok(zone)) if lacking.is_empty() => {
                Ok(Term { calendar, first_week: first_week(start, &days), zone, assumed_weekdays })
            }
            _ => Err(words.about("pages.no_calendars", words.list(lacking))),
        }
    }

    /// The date of the first day of week 1.
    pub fn first_day(&self) -> NaiveDate {
        self.first_week[0]
    }

    pub fn last_day(&self) -> NaiveDate {
        self.first_day() + TimeDelta::weeks(self.calendar.weeks as i64 + 1)
    }

    /// The dates on which a meeting is held.
    pub fn dates(&self, meeting: &Meeting) -> Vec<NaiveDate> {
        let in_week =
            |week: usize| self.first_week[meeting.day] + TimeDelta::weeks(week as i64 - 1);
        meeting
            .weeks
            .numbers()
            .map(in_week)
            .filter(|date| !self.calendar.holidays.contains(date))
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn week_one_is_the_week_around_the_start_wherever_it_opens() {
        let september = |day| NaiveDate::from_ymd_opt(2026, 9, day).unwrap();
        let sunday = september(13);
        assert_eq!(
            first_week(sunday, &[Weekday::Tue, Weekday::Fri]),
            [september(8), september(11)]
        );
        assert_eq!(
            first_week(sunday, &[Weekday::Sun, Weekday::Thu]),
            [september(13), september(17)]
        );
    }

    #[test]
    fn one_line_names_all_that_is_missing() {
        assert_eq!(
            Term::of(&Calendar::default(), Words::English).err().unwrap(),
            "No calendars were written: they need the term's start date (start) and bell times \
             (periods) in Settings."
        );
    }
}
