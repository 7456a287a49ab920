//! The date in a cell of a timetable.

use chrono::NaiveDate;

use super::pattern;
use crate::import::words::MONTHS;

/// Whether `03/04/2026` is in April or in March.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::import) enum DateOrder {
    DayFirst,
    MonthFirst,
}

impl DateOrder {
    /// The order in which more of a column's texts are dates.
    pub fn learn(texts: &[&str]) -> DateOrder {
        let dates =
            |order: &DateOrder| texts.iter().filter(|text| date_in(text, *order).is_some()).count();
        [DateOrder::MonthFirst, DateOrder::DayFirst]
            .into_iter()
            .max_by_key(dates)
            .unwrap_or(DateOrder::DayFirst)
    }
}

/// A date with its year.
pub(in crate::import) fn date_in(text: &str, order: DateOrder) -> Option<NaiveDate> {
    let number = |text: &str| text.parse::<u32>().ok();
    let date = |year: u32, month, day| {
        let year = if year < 100 { year + 2000 } else { year };
        NaiveDate::from_ymd_opt(year as i32, month, day).filter(|_| (1990..2100).contains(&year))
    };
    if let Some(found) = pattern!(r"\b(\d{4})[-./](\d\d?)[-./](\d\d?)(?:\D|$)").captures(text) {
        return date(number(&found[1])?, number(&found[2])?, number(&found[3])?);
    }
    if let Some(found) =
        pattern!(r"(?:^|[^\d.])(\d\d?)[-./](\d\d?)[-./](\d{4}|\d\d)(?:$|[^\d.]|\.$)").captures(text)
    {
        let (day, month) = if order == DateOrder::DayFirst { (1, 2) } else { (2, 1) };
        return date(number(&found[3])?, number(&found[month])?, number(&found[day])?);
    }
    let found = pattern!(r"\b(\d\d?)[-. ]+(\p{L}+)[-., ]+(\d{4})").captures(text)?;
    date(number(&found[3])?, number(MONTHS.meaning(&found[2])?)?, number(&found[1])?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_order_of_day_and_month_is_that_which_all_dates_allow() {
        let order = DateOrder::learn(&["03/04/2026", "03/25/2026"]);
        assert_eq!(date_in("03/04/2026", order), NaiveDate::from_ymd_opt(2026, 3, 4));
        assert_eq!(
            date_in("Mon 03.04.26", DateOrder::learn(&["03.04.26"])),
            NaiveDate::from_ymd_opt(2026, 4, 3)
        );
        assert_eq!(date_in("8.30-10.05", order), None);
    }
}
