//! The meetings of a `result.json`.

use std::num::NonZeroUsize;
use std::sync::Arc;

use serde::Deserialize;
use serde::de::IgnoredAny;

use super::{Published, WHAT_TO_GIVE, over_limit};
use crate::import::{Diagnostics, Place, limits};
use crate::model::{Bell, Calendar, Record, Weeks};
use crate::words::phrase;

#[derive(Deserialize)]
struct ResultFile {
    format: Option<u32>,
    status: Option<String>,
    start: Option<String>,
    #[serde(default)]
    days: Vec<String>,
    #[serde(default)]
    periods: usize,
    #[serde(default)]
    bells: Vec<String>,
    #[serde(default)]
    period_names: Vec<String>,
    #[serde(default)]
    weeks: usize,
    meetings: Vec<Placed>,
}

impl ResultFile {
    /// A count that the file does not give is 0. No calendar has more than its limits allow.
    fn calendar(&self) -> Calendar {
        let minutes = |clock: &str| {
            let (hour, minute) = clock.split_once(':')?;
            Some(u16::from(hour.parse::<u8>().ok()?) * 60 + u16::from(minute.parse::<u8>().ok()?))
        };
        let bell = |text: &String| {
            let (start, end) = text.split_once('-')?;
            Some(Bell { start: minutes(start)?, end: minutes(end)? })
        };
        Calendar {
            days: self.days.iter().take(Calendar::MAX_DAYS).cloned().collect(),
            periods: self.periods.min(Calendar::MAX_PERIODS),
            bells: self.bells.iter().map(bell).collect::<Option<_>>().unwrap_or_default(),
            period_names: self.period_names.iter().take(Calendar::MAX_PERIODS).cloned().collect(),
            weeks: self.weeks.min(Calendar::MAX_WEEKS),
            ..Calendar::default()
        }
    }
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

/// The text of a file that is JSON by its look.
pub(super) fn text_in(bytes: &[u8]) -> Option<&[u8]> {
    let text = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes).trim_ascii_start();
    text.starts_with(b"{").then_some(text)
}

pub(super) fn published(name: &str, bytes: &[u8]) -> Result<Published, Diagnostics> {
    let file = parse(name, bytes)?;
    let mut calendar = file.calendar();
    // Bookings at the wrong times would go unnoticed, so a damaged calendar is refused.
    if calendar.bells.len() != file.bells.len() {
        return Err(not_a_result(name, format!("bells: {}", file.bells.join("; "))));
    }
    let date =
        |text: &String| text.parse().map_err(|_| not_a_result(name, format!("start: {text}")));
    calendar.start = file.start.as_ref().map(date).transpose()?;
    let is_partial = file.status.as_ref().is_some_and(|status| status != "solved");
    Ok(Published { is_partial, ..Published::in_calendar(records_of(file), &calendar) })
}

fn not_a_result(name: &str, error: String) -> Diagnostics {
    Diagnostics::fatal(Place::file(name), phrase!("input.not_a_result", error), WHAT_TO_GIVE)
}

pub(super) fn records(name: &str, bytes: &[u8]) -> Result<Vec<Record>, Diagnostics> {
    parse(name, bytes).map(records_of)
}

fn parse(name: &str, bytes: &[u8]) -> Result<ResultFile, Diagnostics> {
    check_limits(bytes).map_err(|(most, things)| over_limit(name, most, things))?;
    let file: ResultFile =
        serde_json::from_slice(bytes).map_err(|error| not_a_result(name, error.to_string()))?;
    if let Some(format @ 2..) = file.format {
        let what = phrase!("input.newer_format", format);
        return Err(Diagnostics::fatal(Place::file(name), what, "input.newer_format_fix"));
    }
    Ok(file)
}

fn records_of(file: ResultFile) -> Vec<Record> {
    // A number that no term has stands as a week past the longest term, so that the verifier
    // objects to it.
    let week =
        |number| Weeks::only(if (1..=Calendar::MAX_WEEKS).contains(&number) { number } else { 64 });
    let calendar = Arc::new(file.calendar());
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
        calendar: Some(calendar.clone()),
        address: format!("meeting {}", at + 1),
        ..Record::default()
    };
    file.meetings.into_iter().enumerate().map(record).collect()
}

/// Goes over the text without keeping any of it. Fails with the limit, and the message that says
/// what it counts.
fn check_limits(bytes: &[u8]) -> Result<(), (usize, &'static str)> {
    #[derive(Deserialize)]
    struct Counted {
        meetings: Vec<IgnoredAny>,
    }
    let (mut depth, mut commas, mut is_in_string) = (0usize, 0, false);
    let mut rest = bytes.iter();
    while let Some(byte) = rest.next() {
        match byte {
            b'"' => is_in_string = !is_in_string,
            b'\\' => _ = rest.next(),
            _ if is_in_string => {}
            b'[' | b'{' if depth == limits::DEPTH => return Err((depth, "input.unit_levels")),
            b'[' | b'{' => depth += 1,
            b']' | b'}' => depth = depth.saturating_sub(1),
            b',' if commas == limits::JSON_VALUES => return Err((commas, "input.unit_values")),
            b',' => commas += 1,
            _ => {}
        }
    }
    let has_too_many = |file: Counted| file.meetings.len() > limits::MEETINGS;
    if commas >= limits::MEETINGS && serde_json::from_slice(bytes).is_ok_and(has_too_many) {
        return Err((limits::MEETINGS, "input.of_meetings"));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_result_past_a_limit_is_refused_by_its_name() {
        let refusal = |meetings: String| {
            let text = format!("{{\"meetings\": [{meetings}]}}");
            records("r.json", text.as_bytes()).unwrap_err().to_string()
        };
        assert!(refusal("[".repeat(40)).contains("32 levels"));
        assert!(refusal("{},".repeat(limits::MEETINGS) + "{}").contains("200000 meetings"));
        assert!(refusal("0,".repeat(limits::JSON_VALUES + 1)).contains("20000000 values"));
    }

    #[test]
    fn brackets_in_a_name_are_no_levels() {
        let lesson = format!("\\\"{}", "[".repeat(40));
        let text = format!(r#"{{"meetings": [{{"lesson": "{lesson}", "day": 1, "period": 1}}]}}"#);
        assert_eq!(records("r.json", text.as_bytes()).unwrap().len(), 1);
    }
}
