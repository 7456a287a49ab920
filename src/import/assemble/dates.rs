//! Dates as people write them. One that can be read in two ways is not read.

use chrono::{NaiveDate, TimeDelta};

use crate::import::text::number;
use crate::import::words::MONTHS;

/// No holiday is longer than a term.
const LONGEST_RANGE: i64 = 420;

/// `2026-09-01`, `01.09.2026`, `1 Sep 2026`, `31/08/2026`, or a spreadsheet's serial number.
pub(super) fn date(text: &str) -> Option<NaiveDate> {
    if let Some(serial) = number(text).filter(|serial| (30_000.0..80_000.0).contains(serial)) {
        return NaiveDate::from_ymd_opt(1899, 12, 30)?
            .checked_add_signed(TimeDelta::days(serial as i64));
    }
    let text = text.strip_suffix(" 00:00:00").or(text.strip_suffix("T00:00:00")).unwrap_or(text);
    let parts: Vec<&str> = text
        .split(['-', '/', '.', ' ', ','])
        .filter(|part| !["", "de", "г"].contains(part))
        .collect();
    let month_named = |part: &str| MONTHS.meaning(part)?.parse::<u32>().ok();
    let is_year = |part: &str| part.len() == 4 && part.parse::<u32>().is_ok();
    let (year, month, day) = match parts[..] {
        [year, month, day] if is_year(year) => (year, month.parse().ok()?, day.parse().ok()?),
        [first, second, year] if is_year(year) => {
            match (first.parse::<u32>().ok(), second.parse::<u32>().ok()) {
                (Some(day), None) => (year, month_named(second)?, day),
                (None, Some(day)) => (year, month_named(first)?, day),
                (Some(day), Some(month)) if text.contains('.') || day > 12 || day == month => {
                    (year, month, day)
                }
                (Some(month), Some(day)) if day > 12 => (year, month, day),
                _ => return None,
            }
        }
        _ => return None,
    };
    NaiveDate::from_ymd_opt(
        year.parse().ok().filter(|year| (1900..3000).contains(year))?,
        month,
        day,
    )
}

/// One date, or all from one to another: `2026-11-02 to 2026-11-06`.
pub(super) fn dates(item: &str) -> Option<Vec<NaiveDate>> {
    let range = ["..", " to ", " - ", "–", "—", "-"].iter().find_map(|separator| {
        let (first, last) = item.split_once(separator)?;
        date(first.trim()).zip(date(last.trim()))
    });
    let (first, last) = range.or_else(|| date(item).map(|only| (only, only)))?;
    let is_sensible = (0..LONGEST_RANGE).contains(&(last - first).num_days());
    is_sensible.then(|| first.iter_days().take_while(|day| *day <= last).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_plain_spelling_of_a_date_is_read() {
        for text in [
            "2026-08-31",
            "31.08.2026",
            "8/31/2026",
            "31/8/2026",
            "31 августа 2026",
            "Aug 31, 2026",
            "46265",
        ] {
            assert_eq!(date(text), NaiveDate::from_ymd_opt(2026, 8, 31), "{text}");
        }
    }

    #[test]
    fn a_date_that_is_one_day_in_london_and_another_in_boston_is_refused() {
        assert_eq!(date("01/09/2026"), None);
    }

    #[test]
    fn a_range_holds_both_its_ends() {
        assert_eq!(dates("2026-11-02 to 2026-11-04").map(|days| days.len()), Some(3));
        assert_eq!(dates("2026-11-04..2026-11-02"), None);
    }
}
