//! When another timetable's meeting is, in the input's own days, periods and weeks.

use std::collections::BTreeSet;

use chrono::{Datelike, NaiveDate, Weekday};

use crate::import::text::{first_few, name_key};
use crate::import::timetable::Published;
use crate::import::timetable::lookup::Lookup;
use crate::import::words::weekday;
use crate::import::{Diagnostics, Place};
use crate::model::{Bell, Calendar, Record, Times, Weeks, first_week, stretch};
use crate::words::phrase;

/// The two calendars, and what had to be taken on trust in matching them.
pub(super) struct Calendars<'a> {
    published: &'a Published,
    lookup: &'a Lookup<'a>,
    own: &'a Calendar,
    /// The dates of week 1 in the other timetable and in the input, where both are known.
    first_weeks: Option<[Vec<(Weekday, NaiveDate)>; 2]>,
    unknown_days: BTreeSet<&'a str>,
    has_periods_by_number: bool,
    /// Some of those periods have bells on one side only.
    has_unused_bells: bool,
    has_weeks_by_number: bool,
}

impl<'a> Calendars<'a> {
    pub fn of(published: &'a Published, lookup: &'a Lookup<'a>) -> Self {
        let own = &lookup.model.calendar;
        let other_week = published.start.as_ref().and_then(|(start, days)| dated(*start, days));
        let own_week = own.start.and_then(|start| dated(start, &own.days));
        Calendars {
            published,
            lookup,
            own,
            first_weeks: other_week.zip(own_week).map(Into::into),
            unknown_days: BTreeSet::new(),
            has_periods_by_number: false,
            has_unused_bells: false,
            has_weeks_by_number: false,
        }
    }

    /// Empty for a meeting at a time that the input does not have.
    pub fn times(&mut self, record: &'a Record, clock: Option<Bell>) -> Times {
        let mut times = Times::default();
        for day in self.days(&record.day) {
            times.add(day, self.periods(record, clock), self.weeks(record));
        }
        times
    }

    /// A weekday that the input lacks has none. Any other day that it lacks could be any of them.
    fn days(&mut self, name: &'a str) -> Vec<usize> {
        let by_weekday = self.own.weekdays.as_ref().zip(weekday(name)).map(|(own, weekday)| {
            (0..own.len()).filter(|&day| own[day] == weekday).collect::<Vec<_>>()
        });
        let found = self.lookup.day(name);
        let by_name = found.filter(|&day| name_key(&self.own.days[day]) == name_key(name));
        let days = by_name.map(|day| vec![day]).or(by_weekday).or(found.map(|day| vec![day]));
        self.unknown_days.extend(days.is_none().then_some(name));
        days.unwrap_or_default()
    }

    /// Every period that the meeting touches.
    fn periods(&mut self, record: &Record, clock: Option<Bell>) -> u64 {
        let bells = &self.own.bells;
        let Some(clock) = clock.filter(|_| !bells.is_empty()) else {
            self.has_periods_by_number = true;
            self.has_unused_bells |= clock.is_some() || !bells.is_empty();
            let duration = record.duration.unwrap_or(1).max(1);
            return stretch(record.period, duration) & self.own.whole_day();
        };
        let touches = |&at: &usize| bells[at].start < clock.end && clock.start < bells[at].end;
        (0..bells.len()).filter(touches).fold(0, |periods, at| periods | stretch(at, 1))
    }

    fn weeks(&mut self, record: &Record) -> Weeks {
        let (weeks, term) = (record.weeks.unwrap_or(Weeks::EVERY), self.own.term());
        let later = self.weeks_later(&record.day);
        let by = later.map_or(0, |weeks| u32::try_from(weeks.unsigned_abs()).unwrap_or(u32::MAX));
        let moved = if later < Some(0) { weeks.0.checked_shr(by) } else { weeks.0.checked_shl(by) };
        match Weeks(moved.unwrap_or(0)) & term {
            weeks if weeks == term => Weeks::EVERY,
            weeks => {
                self.has_weeks_by_number |= later.is_none();
                weeks
            }
        }
    }

    /// By how many weeks the other timetable's week 1 is after the input's, on one day of the week.
    fn weeks_later(&self, day: &str) -> Option<i64> {
        let (day, [other, own]) = (weekday(day)?, self.first_weeks.as_ref()?);
        let date = |week: &[(Weekday, NaiveDate)]| Some(week.iter().find(|it| it.0 == day)?.1);
        Some((date(other)? - date(own)?).num_weeks())
    }

    pub fn report(self, place: &Place, said: &mut Diagnostics) {
        let (file, periods) = (&place.file, self.own.periods);
        if !self.unknown_days.is_empty() {
            let (days, own) = (first_few(self.unknown_days), first_few(&self.own.days));
            let what = phrase!("input.around_days", days, own);
            said.error(place.clone(), what, "input.around_days_fix");
        }
        if self.has_periods_by_number {
            said.assume(place.clone(), phrase!("input.around_periods_by_number", file));
            let fix = "input.around_bells_fix";
            match self.published.periods.filter(|&other| other != periods) {
                _ if self.has_unused_bells => said.alarm(place.clone(), "input.around_bells", fix),
                Some(other) => {
                    said.alarm(place.clone(), phrase!("input.around_periods", other, periods), fix)
                }
                None => {}
            }
        }
        if self.has_weeks_by_number {
            said.assume(place.clone(), phrase!("input.around_weeks_by_number", file));
        }
    }
}

/// The days of week 1 with their dates, if all are weekdays.
fn dated(start: NaiveDate, days: &[String]) -> Option<Vec<(Weekday, NaiveDate)>> {
    let days: Vec<Weekday> = days.iter().map(|day| weekday(day)).collect::<Option<_>>()?;
    let is_in_range = (1900..9000).contains(&start.year());
    is_in_range.then(|| days.iter().copied().zip(first_week(start, &days)).collect())
}
