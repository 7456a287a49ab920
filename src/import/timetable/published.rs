//! Someone else's timetable, with what its file says of their calendar.

use std::path::PathBuf;

use crate::import::Reading;
use crate::model::{Bell, Calendar, Record, Weeks};

#[derive(Debug, Default)]
pub(crate) struct Published {
    /// As messages name it.
    pub name: String,
    /// Every file that was read for it.
    pub files: Vec<PathBuf>,
    /// Each with its start and end by the clock, where the file tells them.
    pub meetings: Vec<(Record, Option<Bell>)>,
    /// Periods in a day, where the file tells.
    pub periods: Option<usize>,
    /// A date in week 1, and the days of the week.
    pub start: Option<(chrono::NaiveDate, Vec<String>)>,
    /// Some of its meetings have no place yet.
    pub is_partial: bool,
}

impl Published {
    /// Meetings whose periods and weeks are those of a known calendar.
    pub fn in_calendar(records: Vec<Record>, calendar: &Calendar) -> Published {
        let with_clock = |record: Record| {
            let clock = clock_of(record.period, record.duration.unwrap_or(1), &calendar.bells);
            (record, clock)
        };
        Published {
            meetings: records.into_iter().map(with_clock).collect(),
            periods: Some(calendar.periods).filter(|&periods| periods > 0),
            start: calendar.start.map(|start| (start, calendar.days.clone())),
            ..Published::default()
        }
    }
}

fn clock_of(period: usize, duration: usize, bells: &[Bell]) -> Option<Bell> {
    let held = bells.get(period..)?;
    Some(Bell {
        start: held.first()?.start,
        end: held.iter().take(duration.max(1)).next_back()?.end,
    })
}

pub(super) fn of_list_or_grid(reading: Reading, files: Vec<PathBuf>) -> Published {
    let calendar = &reading.model.calendar;
    let mut published = Published::in_calendar(reading.timetable, calendar);
    for ((record, clock), stated) in published.meetings.iter_mut().zip(reading.as_stated) {
        *clock = stated.clock.or(*clock);
        record.rooms.extend(stated.rooms);
        // Without dates the length of its term is a guess, which must not free the last weeks.
        let is_pattern = |pattern: &Weeks| record.weeks == Some(*pattern & calendar.term());
        record.weeks = match calendar.start {
            Some(_) => record.weeks_within(calendar.term()).or(Some(calendar.term())),
            None if calendar.weeks < Calendar::default().weeks => record.weeks,
            None => Record::WEEK_PATTERNS.into_iter().find(is_pattern).or(record.weeks),
        };
    }
    // Its last period in use need not be the last of its day.
    Published { files, periods: None, ..published }
}
