//! The words of pages, reports and messages, from one message file for each area and language.
//!
//! The key `pages.groups` is the entry `groups` of `data/messages/pages.en.toml`. `{name}` in a
//! message stands for an argument. A message that depends on the number `{n}` is a table of forms:
//! `one` and `other` in English, and `one`, `few` and `many` in Russian.

mod deferred;
#[cfg(test)]
mod usage;

use std::collections::BTreeMap;
use std::fmt::{Display, Write};
use std::sync::OnceLock;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

pub(crate) use deferred::{Argument, Phrase, phrase};

macro_rules! areas {
    ($($area:literal,)*) => {
        &[$(($area, [
            include_str!(concat!("../../data/messages/", $area, ".en.toml")),
            include_str!(concat!("../../data/messages/", $area, ".ru.toml")),
        ]),)*]
    };
}

/// Each area with its file in each language, in the order of `Words::ALL`.
const AREAS: &[(&str, [&str; Words::ALL.len()])] = areas! {
    "columns",
    "common",
    "desk",
    "pages",
    "rules",
    "faults",
    "summary",
    "report",
    "nearest",
    "why",
    "input",
    "reading",
    "library",
};

#[derive(Debug, PartialEq, Deserialize, Serialize)]
#[serde(untagged)]
pub(crate) enum Message {
    Fixed(String),
    Plural(BTreeMap<String, String>),
}

pub(crate) type Messages = BTreeMap<String, Message>;

/// The values of a message's `{placeholders}`, by name.
pub(crate) type Arguments<'a> = [(&'a str, &'a dyn Display)];

/// A language to speak in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Words {
    #[default]
    English,
    Russian,
}

impl Words {
    pub const ALL: [Words; 2] = [Words::English, Words::Russian];

    /// The language of a tag such as `ru` or `ru-RU`. English for any that has no message files.
    pub fn of(tag: &str) -> Words {
        let language = tag.split(['-', '_']).next().unwrap_or_default();
        Self::ALL
            .into_iter()
            .find(|words| words.tag().eq_ignore_ascii_case(language))
            .unwrap_or_default()
    }

    pub fn tag(self) -> &'static str {
        match self {
            Words::English => "en",
            Words::Russian => "ru",
        }
    }

    /// A message without arguments.
    pub fn get(self, key: &str) -> String {
        self.say(key, &[])
    }

    /// A message whose only argument is the number `{n}`.
    pub fn count(self, key: &str, n: impl Display) -> String {
        self.say(key, &[("n", &n)])
    }

    /// A message whose only argument is `{name}`.
    pub fn about(self, key: &str, name: impl Display) -> String {
        self.say(key, &[("name", &name)])
    }

    /// A message with its arguments filled in. The argument `n` chooses among plural forms.
    pub fn say(self, key: &str, arguments: &Arguments) -> String {
        let message = key.split_once('.').and_then(|(area, name)| self.message(area, name));
        let pattern = message.and_then(|message| match message {
            Message::Fixed(text) => Some(text),
            Message::Plural(forms) => {
                forms.get(self.plural_form(&argument(arguments, "n")?.to_string()))
            }
        });
        debug_assert!(
            pattern.is_some(),
            "no message `{key}` in `{}`, or no `n` for its plural",
            self.tag()
        );
        pattern.map_or_else(|| key.to_owned(), |pattern| fill(pattern, arguments))
    }

    /// "Ann, Bo and Cy".
    pub fn list(self, items: impl IntoIterator<Item = impl Display>) -> String {
        let mut items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
        let last = items.pop().unwrap_or_default();
        if items.is_empty() {
            last
        } else {
            self.say("common.and", &[("most", &items.join(", ")), ("last", &last)])
        }
    }

    /// A number with at most two decimals, and the language's marks for decimals and thousands.
    pub fn number(self, value: f64) -> String {
        let thousands = if self == Words::Russian { '\u{a0}' } else { ',' };
        let plain = ((value * 100.0).round() / 100.0 + 0.0).to_string();
        let whole = plain.find('.').unwrap_or(plain.len());
        let mut text = plain.replace('.', self.decimal_mark());
        (usize::from(value < 0.0) + 1..whole)
            .rev()
            .skip(2)
            .step_by(3)
            .for_each(|at| text.insert(at, thousands));
        text
    }

    fn decimal_mark(self) -> &'static str {
        if self == Words::Russian { "," } else { "." }
    }

    /// A message is a line of its file, and is parsed when first needed, so that a run pays only
    /// for what it says.
    pub fn message(self, area: &str, name: &str) -> Option<&'static Message> {
        type Lines = FxHashMap<&'static str, (&'static str, OnceLock<Option<Message>>)>;
        static INDEXED: [[OnceLock<Lines>; Words::ALL.len()]; AREAS.len()] =
            [const { [const { OnceLock::new() }; Words::ALL.len()] }; AREAS.len()];
        let at = AREAS.iter().position(|(known, _)| *known == area)?;
        let lines = INDEXED[at][self as usize].get_or_init(|| {
            let entry = |line: &'static str| {
                Some((line.split_once('=')?.0.trim().trim_matches('"'), (line, OnceLock::new())))
            };
            AREAS[at].1[self as usize].lines().filter_map(entry).collect()
        });
        let (line, parsed) = lines.get(name)?;
        parsed.get_or_init(|| toml::from_str::<Messages>(line).ok()?.remove(name)).as_ref()
    }

    /// All messages of an area, for the desk's scripts.
    pub fn area(self, area: &str) -> Option<&'static Messages> {
        static PARSED: [[OnceLock<Messages>; Words::ALL.len()]; AREAS.len()] =
            [const { [const { OnceLock::new() }; Words::ALL.len()] }; AREAS.len()];
        let at = AREAS.iter().position(|(name, _)| *name == area)?;
        let parse = || {
            toml::from_str(AREAS[at].1[self as usize]).expect("the tests parse every message file")
        };
        Some(PARSED[at][self as usize].get_or_init(parse))
    }

    /// The CLDR plural category of a number. Russian fractions take the same form as two to four.
    fn plural_form(self, number: &str) -> &'static str {
        match (self, number.replace(['-', '\u{a0}'], "").parse::<u64>()) {
            (Words::English, Ok(1)) => "one",
            (Words::English, _) => "other",
            (Words::Russian, Err(_)) => "few",
            (Words::Russian, Ok(n)) => match (n % 10, n % 100) {
                (_, 11..=14) => "many",
                (1, _) => "one",
                (2..=4, _) => "few",
                _ => "many",
            },
        }
    }
}

fn argument<'a>(arguments: &Arguments<'a>, name: &str) -> Option<&'a dyn Display> {
    arguments.iter().find(|(known, _)| *known == name).map(|(_, value)| *value)
}

/// One pass over the pattern, so that braces in a user's name are never taken for a placeholder.
fn fill(pattern: &str, arguments: &Arguments) -> String {
    let mut pieces = pattern.split('{');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let known =
            piece.split_once('}').and_then(|(name, rest)| Some((argument(arguments, name)?, rest)));
        let _ = match known {
            Some((value, rest)) => write!(text, "{value}{rest}"),
            None => write!(text, "{{{piece}"),
        };
    }
    text
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    pub(super) fn placeholders(message: &Message) -> BTreeSet<&str> {
        let texts: Vec<&String> = match message {
            Message::Fixed(text) => vec![text],
            Message::Plural(forms) => forms.values().collect(),
        };
        let pieces = texts.into_iter().flat_map(|text| text.split('{').skip(1));
        pieces.filter_map(|piece| Some(piece.split_once('}')?.0)).collect()
    }

    #[test]
    fn both_languages_have_the_same_keys_and_placeholders() {
        for (area, _) in AREAS {
            let [english, russian] = Words::ALL.map(|words| words.area(area).unwrap());
            let keys = |messages: &'static Messages| messages.keys().collect::<BTreeSet<_>>();
            let lone: Vec<_> =
                keys(english).symmetric_difference(&keys(russian)).copied().collect();
            assert!(lone.is_empty(), "{area}: only one language has {lone:?}");
            for (key, message) in english {
                assert_eq!(placeholders(message), placeholders(&russian[key]), "{area}.{key}");
            }
        }
    }

    #[test]
    fn each_line_by_itself_says_what_it_does_in_its_file() {
        for ((area, _), words) in AREAS.iter().flat_map(|area| Words::ALL.map(|it| (area, it))) {
            for (key, message) in words.area(area).unwrap() {
                assert_eq!(words.message(area, key), Some(message), "{area}.{key}");
            }
        }
    }

    #[test]
    fn every_key_that_the_desk_s_scripts_name_exists() {
        let key = regex_lite::Regex::new(r#""(common|desk|pages)\.(\w+)""#).unwrap();
        let scripts =
            std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/templates/desk")).unwrap();
        let text: String = scripts
            .map(|script| std::fs::read_to_string(script.unwrap().path()).unwrap())
            .collect();
        assert!(key.is_match(&text));
        for found in key.captures_iter(&text) {
            assert!(
                Words::English.area(&found[1]).unwrap().contains_key(&found[2]),
                "{}",
                &found[0]
            );
        }
    }

    #[test]
    fn every_plural_has_all_forms_of_its_language() {
        for (words, wanted) in
            [(Words::English, &["one", "other"][..]), (Words::Russian, &["few", "many", "one"])]
        {
            for (key, message) in AREAS.iter().flat_map(|(area, _)| words.area(area).unwrap()) {
                if let Message::Plural(forms) = message {
                    assert_eq!(forms.keys().collect::<Vec<_>>(), wanted, "{key}");
                }
            }
        }
    }

    #[test]
    fn russian_plurals_follow_the_last_two_digits() {
        let said = ["1", "2", "5", "11", "21", "112", "1,5"]
            .map(|n| Words::Russian.count("common.groups", n));
        assert_eq!(
            said,
            ["1 группа", "2 группы", "5 групп", "11 групп", "21 группа", "112 групп", "1,5 группы"]
        );
    }

    #[test]
    fn numbers_take_the_marks_of_their_language() {
        assert_eq!(
            [999.0, -123.0, 1234567.891].map(|n| Words::English.number(n)),
            ["999", "-123", "1,234,567.89"]
        );
        assert_eq!(Words::Russian.number(1000.5), "1\u{a0}000,5");
    }

    #[test]
    fn braces_in_a_name_stay_as_they_are() {
        assert_eq!(Words::English.list(["{last}", "Bo", "{most}"]), "{last}, Bo and {most}");
    }
}
