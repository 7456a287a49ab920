//! Dates and times of day as text. They are rounded to the minute, since 10:00 is often stored as
//! 09:59:59.999.

use calamine::{ExcelDateTime, ExcelDateTimeType};
use chrono::{Datelike, Days, NaiveDate};

use super::Content;
use crate::import::text::number_text;

const DAY: u64 = 24 * 60;

/// Excel's count of days.
pub(super) fn of_serial(moment: &ExcelDateTime, is_1904: bool) -> (String, Content) {
    /// 31 December 9999, Excel's last date.
    const LAST_DAY: f64 = 2_958_465.0;
    let days = moment.as_f64();
    if !(0.0..=LAST_DAY).contains(&days) {
        return (number_text(days), Content::Date);
    }
    let minutes = (days * DAY as f64).round() as u64;
    if moment.is_duration() || days < 1.0 {
        return (clock(minutes), Content::Text);
    }
    let midnight = ExcelDateTime::new((minutes / DAY) as f64, ExcelDateTimeType::DateTime, is_1904);
    let (year, month, day, ..) = midnight.to_ymd_hms_milli();
    dated(format!("{year:04}-{month:02}-{day:02}"), minutes % DAY)
}

/// ISO 8601: `2026-09-01`, `2026-09-01T08:30:00`, `08:30:00` or the duration `PT8H30M`.
pub(super) fn of_iso(text: &str) -> Option<(String, Content)> {
    if let Some(minutes) = duration(text).or_else(|| time_of_day(text.trim_start_matches('T'))) {
        return Some((clock(minutes), Content::Text));
    }
    let (date, rest) = NaiveDate::parse_and_remainder(text, "%Y-%m-%d").ok()?;
    let minutes = rest.strip_prefix(['T', ' ']).map_or(Some(0), time_of_day)?;
    // A time by itself is written on the day that the count starts from.
    if date.year() == 1899 {
        return Some((clock(minutes), Content::Text));
    }
    Some(dated(date.checked_add_days(Days::new(minutes / DAY))?.to_string(), minutes % DAY))
}

fn dated(date: String, minutes: u64) -> (String, Content) {
    (if minutes == 0 { date } else { format!("{date} {}", clock(minutes)) }, Content::Date)
}

fn clock(minutes: u64) -> String {
    format!("{:02}:{:02}", minutes / 60, minutes % 60)
}

/// A zone after the time is passed over, as spreadsheets do.
fn time_of_day(text: &str) -> Option<u64> {
    let (hours, rest) = text.split(['Z', '+', '-']).next()?.split_once(':')?;
    let (minutes, seconds) = rest.split_once(':').unwrap_or((rest, "0"));
    whole_minutes([(hours, 60.0), (minutes, 1.0), (seconds, 1.0 / 60.0)])
}

/// Any of the days, hours, minutes and seconds may be absent.
fn duration(text: &str) -> Option<u64> {
    fn cut(text: &str, unit: char) -> (&str, &str) {
        text.split_once(unit).unwrap_or(("0", text))
    }
    let (days, rest) = cut(text.strip_prefix('P')?, 'D');
    let (hours, rest) = cut(rest.strip_prefix('T').or(rest.is_empty().then_some(""))?, 'H');
    let (minutes, rest) = cut(rest, 'M');
    let (seconds, rest) = cut(rest, 'S');
    whole_minutes([(days, DAY as f64), (hours, 60.0), (minutes, 1.0), (seconds, 1.0 / 60.0)])
        .filter(|_| rest.is_empty())
}

/// The sum of some numbers, each with its length in minutes.
fn whole_minutes<const N: usize>(parts: [(&str, f64); N]) -> Option<u64> {
    let sum: Option<f64> =
        parts.iter().map(|(count, unit)| Some(count.parse::<f64>().ok()? * unit)).sum();
    sum.filter(|sum| (0.0..1e9).contains(sum)).map(|sum| sum.round() as u64)
}
