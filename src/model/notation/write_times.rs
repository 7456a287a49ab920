//! Writes times, weeks, bells and pins as the clean workbook has them.

use super::lists::{in_quotes, item_text};
use super::read_times::keyword;
use crate::model::calendar::clock_text;
use crate::model::{Bell, Calendar, Model, Pin, Times, Weeks, stretch};

/// `Mon; Tue 3-6; Fri 1 odd`. No time at all is the empty text.
pub(crate) fn times_text(times: &Times, calendar: &Calendar) -> String {
    let mut items = Vec::new();
    for (day, weeks, periods) in times.parts().filter(|part| part.1.meets(calendar.term())) {
        let (day, weeks) = (day_text(day, calendar), weeks_suffix(weeks, calendar));
        match periods & calendar.whole_day() {
            all if all == calendar.whole_day() => items.push(format!("{day}{weeks}")),
            some => items.extend(ranges(some).map(|range| format!("{day} {range}{weeks}"))),
        }
    }
    items.join("; ")
}

/// A `weeks` cell: `all`, `odd`, `even` or `1-8; 10`.
pub(crate) fn weeks_text(weeks: Weeks, calendar: &Calendar) -> String {
    weeks_word(weeks, calendar).map_or_else(|| week_ranges(weeks, calendar, "; "), str::to_owned)
}

/// A `pinned` cell: `Mon 1 @ A-101; Wed 3 odd`.
pub(crate) fn pins_text(pins: &[Pin], model: &Model) -> String {
    let calendar = &model.calendar;
    let text = |pin: &Pin| {
        let room = pin
            .room
            .map(|room| format!(" @ {}", item_text(&model.rooms[room].name)))
            .unwrap_or_default();
        format!(
            "{} {}{}{room}",
            day_text(pin.day, calendar),
            pin.period + 1,
            weeks_suffix(pin.weeks, calendar)
        )
    };
    pins.iter().map(text).collect::<Vec<_>>().join("; ")
}

/// `09:00-10:30; 10:40-12:10`.
pub(crate) fn bells_text(bells: &[Bell]) -> String {
    let text = |bell: &Bell| format!("{}-{}", clock_text(bell.start), clock_text(bell.end));
    bells.iter().map(text).collect::<Vec<_>>().join("; ")
}

fn day_text(day: usize, calendar: &Calendar) -> String {
    let name = &calendar.days[day];
    let plain = !name.is_empty() && name.chars().all(char::is_alphabetic);
    if plain && keyword(name).is_none() { name.clone() } else { in_quotes(name) }
}

fn weeks_word(weeks: Weeks, calendar: &Calendar) -> Option<&'static str> {
    let named = [(Weeks::EVERY, "all"), (Weeks::ODD, "odd"), (Weeks::EVEN, "even")];
    named
        .into_iter()
        .find(|(set, _)| *set & calendar.term() == weeks & calendar.term())
        .map(|(_, word)| word)
}

fn weeks_suffix(weeks: Weeks, calendar: &Calendar) -> String {
    match weeks_word(weeks, calendar) {
        Some("all") => String::new(),
        Some(word) => format!(" {word}"),
        None => format!(" weeks {}", week_ranges(weeks, calendar, ", ")),
    }
}

fn week_ranges(weeks: Weeks, calendar: &Calendar, separator: &str) -> String {
    ranges((weeks & calendar.term()).0).collect::<Vec<_>>().join(separator)
}

/// Each run of set bits as `3` or `3-6`, counted from 1.
fn ranges(mut mask: u64) -> impl Iterator<Item = String> {
    std::iter::from_fn(move || {
        let first = (mask != 0).then(|| mask.trailing_zeros() as usize)?;
        let length = (mask >> first).trailing_ones() as usize;
        mask &= !stretch(first, length);
        Some(if length == 1 {
            (first + 1).to_string()
        } else {
            format!("{}-{}", first + 1, first + length)
        })
    })
}
