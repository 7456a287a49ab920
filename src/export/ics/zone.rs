//! The VTIMEZONE that tells a calendar program how the clocks change during the term.

use chrono::{NaiveDate, NaiveDateTime, Offset, TimeDelta, TimeZone};
use chrono_tz::{OffsetComponents, Tz};

use super::lines::{Lines, date_time};

/// Every change of the clocks falls on a quarter of an hour.
const STEP: TimeDelta = TimeDelta::minutes(15);
/// Some programs want to see both summer and winter time, so the year before the term is described
/// too.
const LEAD: TimeDelta = TimeDelta::days(366);

pub(super) fn describe(zone: Tz, first: NaiveDate, last: NaiveDate) -> Lines {
    let offset = |utc: NaiveDateTime| zone.offset_from_utc_datetime(&utc).fix().local_minus_utc();
    let mut lines = Lines::default();
    lines.add("BEGIN", "VTIMEZONE").add("TZID", zone.name());
    let mut observe = |utc: NaiveDateTime, from: i32| {
        let summer = zone.offset_from_utc_datetime(&utc).dst_offset() > TimeDelta::zero();
        let kind = if summer { "DAYLIGHT" } else { "STANDARD" };
        lines.add("BEGIN", kind).add("DTSTART", date_time(utc + TimeDelta::seconds(from.into())));
        lines
            .add("TZOFFSETFROM", hours_and_minutes(from))
            .add("TZOFFSETTO", hours_and_minutes(offset(utc)));
        lines.add("END", kind);
    };
    let mut now = NaiveDateTime::from(first) - LEAD;
    observe(now, offset(now));
    while now.date() <= last {
        if offset(now) != offset(now + STEP) {
            observe(now + STEP, offset(now));
        }
        now += STEP;
    }
    lines.add("END", "VTIMEZONE");
    lines
}

fn hours_and_minutes(seconds: i32) -> String {
    let minutes = seconds.abs() / 60;
    format!("{}{:02}{:02}", if seconds < 0 { '-' } else { '+' }, minutes / 60, minutes % 60)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_autumn_change_is_at_three_in_the_morning_summer_time() {
        let date = |month| NaiveDate::from_ymd_opt(2026, month, 1).unwrap();
        let text = describe(chrono_tz::Europe::Berlin, date(9), date(12)).0;
        assert!(text.contains(
            "STANDARD\r\nDTSTART:20261025T030000\r\nTZOFFSETFROM:+0200\r\nTZOFFSETTO:+0100\r\n"
        ));
    }
}
