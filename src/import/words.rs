//! The synonyms of `data/synonyms.txt`. A section is indexed when first asked, so a clean workbook
//! pays for none.

use std::sync::OnceLock;

use chrono::Weekday;
use rustc_hash::FxHashMap;

use super::text::{fold, has_digit};
use crate::model::notation::{self, Word};

const SYNONYMS: &str = include_str!("../../data/synonyms.txt");

pub(super) const WEEKDAYS: [&str; 7] = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];

pub(super) struct Section {
    heading: &'static str,
    meanings: OnceLock<FxHashMap<String, Vec<&'static str>>>,
}

pub(super) static SHEETS: Section = Section::new("[sheets]");
pub(super) static LESSON_HEADERS: Section = Section::new("[lesson headers]");
pub(super) static ROOM_HEADERS: Section = Section::new("[room headers]");
pub(super) static GROUP_HEADERS: Section = Section::new("[group headers]");
pub(super) static LECTURER_HEADERS: Section = Section::new("[lecturer headers]");
pub(super) static OTHER_HEADERS: Section = Section::new("[other headers]");
pub(super) static HEADER_PARTS: Section = Section::new("[header parts]");
pub(super) static SETTINGS: Section = Section::new("[settings]");
pub(super) static LESSON_TYPES: Section = Section::new("[lesson types]");
pub(super) static TIMES: Section = Section::new("[times]");
pub(super) static MONTHS: Section = Section::new("[months]");
pub(super) static CELL_WORDS: Section = Section::new("[cell words]");
pub(super) static DAY_NAMES: Section = Section::new("[day names]");
pub(super) static MARKS: Section = Section::new("[marks]");
pub(super) static STEMS: Section = Section::new("[stems]");

impl Section {
    const fn new(heading: &'static str) -> Section {
        Section { heading, meanings: OnceLock::new() }
    }

    /// Each meaning with one of its spellings, as the file has them.
    pub fn entries(&self) -> impl Iterator<Item = (&'static str, &'static str)> + '_ {
        let lines = SYNONYMS.lines().skip_while(|line| *line != self.heading).skip(1);
        let lines =
            lines.take_while(|line| !line.starts_with('[')).filter(|line| !line.starts_with('#'));
        lines.filter_map(|line| line.split_once('=')).flat_map(|(meaning, spellings)| {
            spellings.split(',').map(move |one| (meaning.trim(), one.trim()))
        })
    }

    /// All that a folded text can mean, in the order of the file.
    pub fn meanings(&self, folded: &str) -> &[&'static str] {
        let meanings = self.meanings.get_or_init(|| {
            let mut meanings: FxHashMap<String, Vec<&str>> = FxHashMap::default();
            self.entries().for_each(|(meaning, spelling)| {
                meanings.entry(fold(spelling)).or_default().push(meaning)
            });
            meanings
        });
        meanings.get(folded).map_or(&[], Vec::as_slice)
    }

    /// The spellings of a meaning as a choice in a regular expression, the longest first.
    pub fn choice(&self, meaning: &str) -> String {
        let mut spellings: Vec<_> =
            self.entries().filter(|entry| entry.0 == meaning).map(|entry| entry.1).collect();
        spellings.sort_by_key(|spelling| std::cmp::Reverse(spelling.len()));
        spellings.into_iter().map(regex::escape).collect::<Vec<_>>().join("|")
    }

    /// Whether a folded word begins with one of a meaning's spellings.
    pub fn begins(&self, word: &str, meaning: &str) -> bool {
        word.char_indices()
            .map(|(at, c)| &word[..at + c.len_utf8()])
            .take(16)
            .any(|stem| self.meanings(stem).contains(&meaning))
    }

    pub fn meaning(&self, text: &str) -> Option<&'static str> {
        self.meanings(&fold(text)).first().copied()
    }

    pub fn means(&self, text: &str, meaning: &str) -> bool {
        // No synonym is this long, and folding every long name would be slow.
        text.len() < 64 && self.meanings(&fold(text)).contains(&meaning)
    }
}

/// Whether a cell says that there is nothing: a dash, `nil`, `нет`.
pub(super) fn says_nothing(text: &str) -> bool {
    !has_digit(text)
        && (!text.chars().any(char::is_alphanumeric) || CELL_WORDS.means(text, "nothing"))
}

/// Whether a text has a title or initials, as `Dr Ann Lee`, `Иванов И.И.` and `Budi, S.T.` have.
pub(super) fn looks_like_person(text: &str) -> bool {
    let is_initial =
        |word: &str| word.starts_with(char::is_uppercase) && word.chars().nth(1) == Some('.');
    let mut words = text.split([' ', ',']).filter(|word| !word.is_empty());
    words.clone().count() > 1
        && words.any(|word| is_initial(word) || CELL_WORDS.means(word, "title"))
}

/// The day of the week that a name stands for, in any language.
pub(super) fn weekday(name: &str) -> Option<Weekday> {
    // `Segunda-feira` is known by its first half.
    let word = name
        .split_once('-')
        .filter(|(_, rest)| time_word(rest) == Some(Word::Filler))
        .map_or(name, |it| it.0);
    match notation::english(word).or_else(|| time_word(word))? {
        Word::Weekday(day) => Weekday::try_from(day as u8).ok(),
        _ => None,
    }
}

/// What a word in a time means, beyond the words of the clean workbook.
pub(super) fn time_word(word: &str) -> Option<Word> {
    const DAYS: [&str; 7] =
        ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
    Some(match TIMES.meaning(word)? {
        "odd" => Word::Odd,
        "even" => Word::Even,
        "all" => Word::All,
        "none" => Word::Nothing,
        "weeks" => Word::Weeks,
        "to" => Word::To,
        "filler" => Word::Filler,
        day => Word::Weekday(DAYS.iter().position(|name| *name == day)?),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_word_of_a_time_has_two_meanings() {
        for (meaning, spelling) in TIMES.entries() {
            assert_eq!(TIMES.meaning(spelling), Some(meaning), "{spelling}");
            assert!(time_word(spelling).is_some(), "{spelling}");
        }
    }
}
