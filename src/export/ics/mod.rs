//! An iCalendar file for each group, lecturer and room, with one recurring event for each meeting.
//!
//! The lines are written here because the `icalendar` crate cannot write a time zone's rules.

mod lines;
mod term;
mod zone;

use chrono::{DateTime, NaiveDate, NaiveDateTime, TimeDelta, Utc};

use super::schedules::{Entry, Schedules};
use super::{File, Publication, Words, fingerprint, joined, labels};
use crate::model::{Calendar, Holder, Meeting, Model, Record};
use lines::{Lines, date_time};
use term::Term;

/// The start of 2025, in Unix time. Counting from here keeps `SEQUENCE` within 31 bits until 2093.
const FIRST_SEQUENCE: i64 = 1_735_689_600;

/// The calendars, or none and a note that says why.
pub(super) fn calendars(
    publication: &Publication,
    schedules: &Schedules,
    notes: &mut Vec<String>,
) -> Vec<File> {
    let (model, words) = (publication.model, publication.words());
    let Ok(term) = Term::of(&model.calendar, words).map_err(|lack| notes.push(lack)) else {
        return Vec::new();
    };
    notes.extend(term.assumed_weekdays.then(|| words.get("pages.assumed_weekdays")));
    let now = Utc::now();
    let events: Vec<Lines> =
        publication.timetable.meetings.iter().map(|m| event(m, model, &term, now)).collect();
    let clocks = term
        .zone
        .map(|zone| zone::describe(zone, term.first_day(), term.last_day()))
        .unwrap_or_default();
    let description = joined(publication.left_out(), "\n");
    let calendar = |entry: &Entry| {
        let mut lines = Lines::default();
        lines
            .add("BEGIN", "VCALENDAR")
            .add("VERSION", "2.0")
            .add("PRODID", "-//Horarium//Timetable//EN");
        lines
            .text("X-WR-CALNAME", &joined([entry.name, &model.name], " · "))
            .text("X-WR-CALDESC", &description);
        lines.text("X-WR-TIMEZONE", term.zone.map_or("", |zone| zone.name()));
        lines.0.push_str(&clocks.0);
        lines.0.extend(entry.meetings.iter().map(|&at| events[at].0.as_str()));
        lines.add("END", "VCALENDAR");
        File::new(format!("{}.ics", entry.path), lines.0)
    };
    schedules.entries.iter().map(calendar).collect()
}

pub(crate) fn can_be_made(calendar: &Calendar) -> bool {
    Term::of(calendar, Words::default()).is_ok()
}

/// Empty for a meeting whose every date is a holiday.
fn event(meeting: &Meeting, model: &Model, term: &Term, now: DateTime<Utc>) -> Lines {
    let (record, dates) = (Record::of(meeting, model), term.dates(meeting));
    let bell = |period: usize| model.calendar.bells.get(period);
    let last = meeting.period + model.lessons[meeting.lesson].duration - 1;
    let mut lines = Lines::default();
    let (Some(&first), Some(opening), Some(closing)) =
        (dates.first(), bell(meeting.period), bell(last))
    else {
        return lines;
    };
    let at = |date: NaiveDate, minutes: u16| {
        date_time(NaiveDateTime::from(date) + TimeDelta::minutes(minutes.into()))
    };
    let local = |name: &str| {
        term.zone.map_or_else(|| name.to_owned(), |zone| format!("{name};TZID={}", zone.name()))
    };
    // The id says which meeting of which term this is and nothing of its place, so a moved meeting
    // keeps it.
    let identity = fingerprint(format!("{}\n{}", record.lesson, record.subject).as_bytes());
    lines.add("BEGIN", "VEVENT");
    lines.add(
        "UID",
        format!("{}-{identity:016x}-{}@horarium", term.first_day().format("%G-W%V"), meeting.n),
    );
    // A later run outranks every earlier one, whichever folder or machine made that.
    lines.add("SEQUENCE", (now.timestamp() - FIRST_SEQUENCE).max(0));
    lines.add("DTSTAMP", format!("{}Z", date_time(now.naive_utc())));
    lines
        .add(&local("DTSTART"), at(first, opening.start))
        .add(&local("DTEND"), at(first, closing.end));
    let (interval, series) = series(&dates);
    if series.len() > 1 {
        lines.add("RRULE", format!("FREQ=WEEKLY;INTERVAL={interval};COUNT={}", series.len()));
    }
    for &skipped in series.iter().filter(|date| !dates.contains(date)) {
        lines.add(&local("EXDATE"), at(skipped, opening.start));
    }
    let kind = if record.kind.is_empty() { String::new() } else { format!(" ({})", record.kind) };
    lines.text("SUMMARY", &(record.subject + &kind)).text("LOCATION", &record.rooms.join(", "));
    let lecturers = labels::names(model, meeting.lecturers.iter().copied().map(Holder::Lecturer));
    let groups = model.lessons[meeting.lesson].groups.iter().copied().map(Holder::Group);
    lines.text("DESCRIPTION", &joined([lecturers, labels::names(model, groups)], "\n"));
    lines.add("END", "VEVENT");
    lines
}

/// The sparsest series of every so many weeks that holds all the dates: its interval, and its own
/// dates.
fn series(dates: &[NaiveDate]) -> (i64, Vec<NaiveDate>) {
    let weeks: Vec<i64> = dates.iter().map(|date| (*date - dates[0]).num_weeks()).collect();
    let last = weeks.last().copied().unwrap_or(0);
    let interval = (1..=last)
        .rev()
        .find(|interval| weeks.iter().all(|week| week % interval == 0))
        .unwrap_or(1);
    (
        interval,
        (0..=last / interval).map(|turn| dates[0] + TimeDelta::weeks(turn * interval)).collect(),
    )
}
