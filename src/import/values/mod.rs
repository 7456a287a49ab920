//! What a text is by its look alone: a day, a time, a date, weeks, a person or a code. These look
//! alike in most languages.

mod codes;
mod dates;
mod days;
mod lengths;
mod people;
mod slots;
mod weeks;

pub(super) use codes::{
    is_address, is_code, is_own_room, is_room, marked_rooms, rooms_of, with_seats,
};
pub(super) use dates::{DateOrder, date_in};
pub(super) use days::{DayCode, day_label, day_of_title, days_in_order};
pub(super) use lengths::minutes_in;
pub(super) use people::{Person, could_be_name, is_nobody, is_person, people_in, people_of};
pub(super) use slots::{Slot, clock_range_in};
pub(super) use weeks::{parity_label, week_list, weeks_in};

pub(super) use super::text::has_digit;
use super::words::{CELL_WORDS, MARKS, OTHER_HEADERS};

/// A regular expression that is compiled when first used, so that a clean workbook pays for none.
macro_rules! pattern {
    ($source:expr) => {{
        static PATTERN: std::sync::OnceLock<regex::Regex> = std::sync::OnceLock::new();
        PATTERN.get_or_init(|| {
            regex::Regex::new(&$source).expect("the source's own patterns are valid")
        })
    }};
}
pub(super) use pattern;

/// With single spaces between its words.
pub(super) fn tidy(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

pub(super) fn letters(text: &str) -> usize {
    text.chars().filter(|c| c.is_alphabetic()).count()
}

/// Whether a cell of a form is ticked, if it is a mark at all.
pub(super) fn mark(text: &str) -> Option<bool> {
    let is_tick = text.chars().count() == 1 && "+✓✔√☑●".contains(text);
    let is_cross = matches!(text, "-" | "–" | "✗" | "✘");
    let is_cross = is_cross || text.contains(' ') && OTHER_HEADERS.means(text, "unavailable");
    (is_tick || MARKS.means(text, "mark"))
        .then_some(true)
        .or((is_cross || CELL_WORDS.means(text, "off")).then_some(false))
}

/// Whether there are any items, and at least `percent` of them pass a test.
pub(super) fn share<T>(
    items: impl IntoIterator<Item = T>,
    percent: usize,
    mut test: impl FnMut(T) -> bool,
) -> bool {
    let (passed, all) = items
        .into_iter()
        .fold((0, 0), |(passed, all), it| (passed + usize::from(test(it)), all + 1));
    all > 0 && passed * 100 >= all * percent
}

/// The item that comes most often, and of several such the least.
pub(super) fn commonest<T: Ord>(items: impl IntoIterator<Item = T>) -> Option<T> {
    let mut counts = std::collections::BTreeMap::new();
    items.into_iter().for_each(|item| *counts.entry(item).or_insert(0usize) += 1);
    counts.into_iter().rev().max_by_key(|entry| entry.1).map(|entry| entry.0)
}
