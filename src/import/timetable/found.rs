//! A timetable in a list or a grid of someone's own making, which knows neither the input's lessons
//! nor its periods.

use rustc_hash::FxHashMap;

use super::calendar::NEAR;
use super::lookup::Lookup;
use super::{matching, no_timetable};
use crate::import::{Diagnostics, Input, Options, Reading};
use crate::model::notation::clock_text;
use crate::model::{Calendar, Model, Record, Timetable};

/// Reads a file that was taken as an input, with the project file if it is one.
pub(super) fn reading(name: &str, file: &Input) -> Result<Reading, Diagnostics> {
    let reading = file.read(&Options::default(), &[], &[]);
    if reading.timetable.is_empty() {
        return Err(no_timetable(name));
    }
    if reading.diagnostics.has_errors() { Err(reading.diagnostics) } else { Ok(reading) }
}

/// Gives each record the period that starts at its time, and the lesson that it is a meeting of.
pub(crate) fn fitted(mut records: Vec<Record>, model: &Model) -> Vec<Record> {
    if !records.iter().all(|record| record.is_found) {
        return records;
    }
    let bells = &model.calendar.bells;
    for record in &mut records {
        let nearest =
            |start: u16| (0..bells.len()).min_by_key(|&at| bells[at].start.abs_diff(start));
        // A time at which no period starts is in none, which `verify` then says.
        let period = record.start.and_then(|start| Some((nearest(start)?, start)));
        record.period = period.map_or(record.period, |(at, start)| {
            if bells[at].start.abs_diff(start) <= NEAR { at } else { Calendar::MAX_PERIODS }
        });
        if record.period == Calendar::MAX_PERIODS {
            (record.label, record.has_lost_period) = (record.start.map(clock_text), true);
        }
    }
    let matched = matching::by_stated_names(&records, &Lookup::of(model)).lessons;
    for (record, today) in records.iter_mut().zip(matched) {
        record.lesson =
            today.map(|(lesson, _)| model.lessons[lesson].id.clone()).unwrap_or_default();
        record.n = today.map(|(_, n)| n);
    }
    records
}

/// The cell or the row of each meeting, where the records come from a list or a grid.
pub(crate) fn cells_of(timetable: &Timetable, records: &[Record], model: &Model) -> Vec<String> {
    let found = records.iter().filter(|record| record.is_found);
    let cells: FxHashMap<_, _> =
        found.map(|record| ((record.lesson.as_str(), record.n), &record.address)).collect();
    let cell = |meeting: &crate::model::Meeting| {
        cells.get(&(model.lessons[meeting.lesson].id.as_str(), Some(meeting.n)))
    };
    timetable
        .meetings
        .iter()
        .map(|meeting| cell(meeting).map_or_else(String::new, |cell| (*cell).clone()))
        .collect()
}
