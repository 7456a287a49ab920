//! Weeks, periods and bell times as people read them.

use super::Words;
use crate::model::notation::clock_text;
use crate::model::{Calendar, Weeks, stretch};

impl Words {
    /// "odd weeks" or "weeks 1–8, 10". Empty for the whole term.
    pub fn weeks(self, weeks: Weeks, calendar: &Calendar) -> String {
        let term = calendar.term();
        let weeks = weeks & term;
        let (Some(first), Some(last)) = (weeks.numbers().next(), weeks.numbers().last()) else {
            return String::new();
        };
        let span = Weeks(stretch(first - 1, last + 1 - first));
        let alternate = |parity: Weeks| weeks.count() > 2 && weeks == span & parity;
        match weeks {
            _ if weeks == term => String::new(),
            _ if weeks == term & Weeks::ODD => self.get("common.odd_weeks"),
            _ if weeks == term & Weeks::EVEN => self.get("common.even_weeks"),
            _ if first == last => self.about("common.one_week", first),
            _ if alternate(Weeks::ODD) => {
                self.about("common.odd_weeks_of", format!("{first}–{last}"))
            }
            _ if alternate(Weeks::EVEN) => {
                self.about("common.even_weeks_of", format!("{first}–{last}"))
            }
            _ => self.about("common.some_weeks", week_ranges(weeks, "–").join(", ")),
        }
    }

    /// "Mon, period 3", from a day and a period counted from 0.
    pub fn time(self, day: usize, period: usize, calendar: &Calendar) -> String {
        let day = calendar.days.get(day).map_or("?", String::as_str);
        self.say("common.at_period", &[("day", &day), ("period", &(period + 1))])
    }
}

/// Each unbroken run of weeks, as `1-8` or `10`.
pub(crate) fn week_ranges(weeks: Weeks, dash: &str) -> Vec<String> {
    let numbers: Vec<usize> = weeks.numbers().collect();
    let runs = numbers.chunk_by(|a, b| a + 1 == *b);
    runs.map(|run| {
        if let [first, .., last] = run {
            format!("{first}{dash}{last}")
        } else {
            run[0].to_string()
        }
    })
    .collect()
}

/// `3` or `3–4`, for some periods in a row from one that is counted from 0.
pub(crate) fn periods(first: usize, length: usize) -> String {
    if length > 1 { format!("{}–{}", first + 1, first + length) } else { (first + 1).to_string() }
}

/// The bell times of some periods in a row, or else what the input calls the first. Empty if it has
/// only a number.
pub(crate) fn hours(calendar: &Calendar, period: usize, length: usize) -> String {
    match (calendar.bells.get(period), calendar.bells.get(period + length.max(1) - 1)) {
        (Some(first), Some(last)) => {
            format!("{}–{}", clock_text(first.start), clock_text(last.end))
        }
        _ => calendar.period_names.get(period).cloned().unwrap_or_default(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn weeks_are_said_in_the_shortest_way() {
        let said = [u64::MAX, Weeks::ODD.0, 0b100, 0b10_1010, 0b10_1111_1111]
            .map(|mask| Words::English.weeks(Weeks(mask), &Calendar::default()));
        assert_eq!(said, ["", "odd weeks", "week 3", "even weeks 2–6", "weeks 1–8, 10"]);
    }
}
