//! The meetings of a `result.json`.

use std::num::NonZeroUsize;

use serde::Deserialize;

use super::{Published, WHAT_TO_GIVE};
use crate::import::assemble::bells_in;
use crate::import::{Diagnostics, Place};
use crate::model::{Calendar, Record, Weeks};
use crate::words::{Phrase, phrase};

#[derive(Deserialize)]
struct ResultFile {
    format: Option<u32>,
    #[serde(default)]
    days: Vec<String>,
    meetings: Vec<Placed>,
}

#[derive(Deserialize)]
struct Placed {
    lesson: String,
    n: Option<usize>,
    day: NonZeroUsize,
    period: NonZeroUsize,
    duration: Option<usize>,
    weeks: Option<Vec<usize>>,
    #[serde(default)]
    rooms: Vec<String>,
    #[serde(default)]
    lecturers: Vec<String>,
    #[serde(default)]
    subject: String,
    #[serde(default, rename = "type")]
    kind: String,
    #[serde(default)]
    groups: Vec<String>,
}

/// What a result says of its calendar, and whether it is whole. An older one says less.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Head {
    status: Option<String>,
    days: Vec<String>,
    periods: usize,
    bells: Vec<String>,
    start: Option<String>,
}

/// The text of a file that is JSON by its look.
pub(super) fn text_in(bytes: &[u8]) -> Option<&[u8]> {
    let text = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes).trim_ascii_start();
    text.starts_with(b"{").then_some(text)
}

pub(super) fn published(name: &str, bytes: &[u8]) -> Result<Published, Diagnostics> {
    let records = records(name, bytes)?;
    let refuse = |error: String| {
        Diagnostics::fatal(Place::file(name), phrase!("input.not_a_result", error), WHAT_TO_GIVE)
    };
    let head: Head = serde_json::from_slice(bytes).map_err(|error| refuse(error.to_string()))?;
    let (bells, start) = (head.bells.join("; "), head.start);
    let calendar = Calendar {
        days: head.days,
        periods: head.periods,
        bells: bells_in(&bells).ok_or_else(|| refuse(format!("bells: {bells}")))?,
        start: start
            .map(|it| it.parse().map_err(|_| refuse(format!("start: {it}"))))
            .transpose()?,
        ..Calendar::default()
    };
    let is_partial = head.status.is_some_and(|status| status != "solved");
    Ok(Published { is_partial, ..Published::in_calendar(records, &calendar) })
}

pub(super) fn records(name: &str, bytes: &[u8]) -> Result<Vec<Record>, Diagnostics> {
    let refuse = |what: Phrase, fix| Diagnostics::fatal(Place::file(name), what, fix);
    let file: ResultFile = serde_json::from_slice(bytes).map_err(|error| {
        refuse(phrase!("input.not_a_result", error = error.to_string()), WHAT_TO_GIVE)
    })?;
    if let Some(format @ 2..) = file.format {
        return Err(refuse(phrase!("input.newer_format", format), "input.newer_format_fix"));
    }
    // A number that no term has stands as a week past the longest term, so that the verifier
    // objects to it.
    let week =
        |number| Weeks::only(if (1..=Calendar::MAX_WEEKS).contains(&number) { number } else { 64 });
    let record = |(at, placed): (usize, Placed)| Record {
        lesson: placed.lesson,
        n: placed.n,
        subject: placed.subject,
        kind: placed.kind,
        groups: placed.groups,
        day: file.days.get(placed.day.get() - 1).cloned().unwrap_or_else(|| placed.day.to_string()),
        period: placed.period.get() - 1,
        duration: placed.duration,
        weeks: placed
            .weeks
            .map(|numbers| numbers.into_iter().map(week).fold(Weeks(0), |all, week| all | week)),
        rooms: placed.rooms,
        lecturers: placed.lecturers,
        address: format!("meeting {}", at + 1),
        ..Record::default()
    };
    Ok(file.meetings.into_iter().enumerate().map(record).collect())
}
