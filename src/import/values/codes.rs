//! Short names with digits in them, such as rooms, groups and courses have.

use std::ops::Range;

use super::{has_digit, pattern};
use crate::import::text::words_of;
use crate::import::words::{CELL_WORDS, MARKS, says_nothing};

/// `CS-1`, `A 101`, `416ГК`, `ITI 2-1`: a few characters with a digit, and no ordinary word among
/// them.
pub(in crate::import) fn is_code(text: &str) -> bool {
    let is_word =
        |word: &str| word.chars().count() > 3 && word.chars().skip(1).all(char::is_lowercase);
    has_digit(text)
        && text.chars().count() <= 24
        && text.split_whitespace().count() <= 4
        && !text.split(' ').any(is_word)
}

/// Whether a name has a word for a room, or a number of three digits as rooms have.
pub(in crate::import) fn is_room(text: &str) -> bool {
    let mut words = text.split(|c: char| !c.is_alphabetic());
    words.any(|word| MARKS.means(word, "room") || MARKS.means(word, "hall"))
        || pattern!(r"^(?:\p{L}{0,3}\d?[-./ ]?)?\d{3}\s?\p{L}{0,3}$|^\d\d?[-./]\d{2,3}\p{L}?$")
            .is_match(text)
}

/// `каф.` or `at the department`: each department's own room, and not one for all.
pub(in crate::import) fn is_own_room(text: &str) -> bool {
    !has_digit(text) && MARKS.means(text, "own room")
}

/// `12 Mill Road`, `ул. Садовая, 5`, or just `Садовая 15`. A subject's number has 1 or 3 digits.
pub(in crate::import) fn is_address(text: &str) -> bool {
    let has_street = words_of(text).iter().any(|word| MARKS.means(word, "street"));
    has_street && has_digit(text)
        || pattern!(r"^\p{L}{4,}(?: \p{L}+)?,? [1-9]\d\p{L}?$").is_match(text)
}

/// Where a text names rooms after a word such as `room` or `ауд.`, with each name.
pub(in crate::import) fn marked_rooms(text: &str) -> Vec<(Range<usize>, &str)> {
    const NAME: &str =
        r"(?:\p{Lu}{1,4}[-. ]{0,2})?\d[\w./-]*(?: ?\p{Lu}{1,3}\b)?(?: \([\w-]*\d[\w-]*\))?";
    let marked =
        pattern!(format!(r"\b(?:(?i:{})|[аsк]\.)(?:[.:]*\s*№?\s*)({NAME})", MARKS.choice("room")));
    let found = marked.captures_iter(text);
    found
        .filter_map(|it| {
            Some((it.get(0)?.range(), it.get(1)?.as_str().trim_end_matches(['.', '/', '-'])))
        })
        .collect()
}

/// The rooms in a cell that holds nothing else, without the word for a room. `names` parts a list.
pub(in crate::import) fn rooms_of(text: &str, names: impl Fn(&str) -> Vec<String>) -> Vec<String> {
    let is_room = |name: &String| {
        !CELL_WORDS.means(name, "online") && !says_nothing(name) && !super::is_nobody(name)
    };
    let bare = |name: String| match marked_rooms(&name).first() {
        Some((span, room)) if *span == (0..name.len()) && name.contains('.') => (*room).to_owned(),
        _ => name,
    };
    names(text).into_iter().filter(is_room).map(bare).collect()
}

/// `Hall 1 (110)` as the name and the seats.
pub(in crate::import) fn with_seats(text: &str) -> (&str, Option<u32>) {
    let split = || text.strip_suffix(')')?.rsplit_once('(');
    let seats =
        split().and_then(|(name, seats)| Some((name.trim(), Some(seats.trim().parse().ok()?))));
    seats.filter(|(name, seats)| !name.is_empty() && *seats >= Some(8)).unwrap_or((text, None))
}
