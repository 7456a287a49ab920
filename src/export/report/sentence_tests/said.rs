//! Reads an English reason back into its messages, by the message file alone.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use regex_lite::Regex;

/// The arguments that are a number, or start with one, or can have one among their words.
const WITH_NUMBERS: [&str; 14] = [
    "n",
    "day",
    "most",
    "pins",
    "needed",
    "available",
    "length",
    "periods",
    "students",
    "seats",
    "allowed",
    "time",
    "pin",
    "first",
];

/// One sentence of a reason.
pub(super) struct Said {
    pub key: &'static str,
    arguments: BTreeMap<String, String>,
}

/// The key and the text of each message under "Reasons".
fn messages() -> impl Iterator<Item = (&'static str, &'static str)> {
    let file = include_str!("../../../../data/messages/report.en.toml");
    let lines = file.lines().skip_while(|line| *line != "# Reasons.").skip(1);
    lines.map_while(|line| line.split_once(" = ")).map(|(key, text)| (key, text.trim_matches('"')))
}

pub(super) fn keys_with_numbers() -> impl Iterator<Item = &'static str> {
    let has_number = |text: &str| WITH_NUMBERS.iter().any(|it| text.contains(&format!("{{{it}}}")));
    // Only a search that is cut short says `unshrunk`, and a test of its own covers that.
    messages().filter(move |&(key, text)| has_number(text) && key != "unshrunk").map(|it| it.0)
}

fn pattern(text: &str) -> Regex {
    let piece = |(at, piece): (usize, &str)| match piece {
        _ if at % 2 == 0 => regex_lite::escape(piece),
        "n" | "day" | "most" | "pins" => format!(r"(?P<{piece}>\d+)"),
        "needed" | "available" | "length" | "periods" | "students" | "seats" => {
            format!(r"(?P<{piece}>\d+ [a-z]+(?: of \d+ periods)?)")
        }
        "span" => r"(?P<span>(?:a week|in \d weeks)(?: \([^.]+?\))*?)".to_owned(),
        _ => format!("(?P<{piece}>[^.]+?)"),
    };
    let body: String = text.split(['{', '}']).enumerate().map(piece).collect();
    Regex::new(&format!("^{body} ?")).unwrap()
}

impl Said {
    pub fn all_in(mut reason: &str) -> Vec<Said> {
        static PATTERNS: LazyLock<Vec<(&str, Regex)>> =
            LazyLock::new(|| messages().map(|(key, text)| (key, pattern(text))).collect());
        let mut all = Vec::new();
        while !reason.is_empty() {
            let matches =
                PATTERNS.iter().filter_map(|(key, it)| Some((key, it, it.captures(reason)?)));
            // Of two messages that fit, the one with more words of its own is meant.
            let (&key, pattern, found) = matches
                .min_by_key(|(_, _, found)| {
                    found.iter().skip(1).flatten().map(|it| it.len()).sum::<usize>()
                })
                .unwrap_or_else(|| panic!("no message says: {reason}"));
            let names = pattern.capture_names().flatten();
            let arguments = names.map(|name| (name.to_owned(), found[name].to_owned())).collect();
            reason = &reason[found[0].len()..];
            all.push(Said { key, arguments });
        }
        all
    }

    pub fn has(&self, argument: &str) -> bool {
        self.arguments.contains_key(argument)
    }

    pub fn text(&self, argument: &str) -> &str {
        &self.arguments[argument]
    }

    pub fn numbers(&self, argument: &str) -> Vec<usize> {
        self.text(argument).split([' ', ',']).filter_map(|word| word.parse().ok()).collect()
    }

    /// The first one, or zero for "no gaps".
    pub fn number(&self, argument: &str) -> usize {
        self.numbers(argument).first().copied().unwrap_or(0)
    }
}
