//! The content lines of RFC 5545: escaped, and folded at 75 bytes between characters.

use chrono::NaiveDateTime;

const LONGEST_LINE: usize = 75;

#[derive(Clone, Default)]
pub(super) struct Lines(pub String);

impl Lines {
    /// A property whose value is in the format's own notation.
    pub fn add(&mut self, name: &str, value: impl std::fmt::Display) -> &mut Self {
        let mut width = 0;
        for letter in format!("{name}:{value}").chars() {
            if width + letter.len_utf8() > LONGEST_LINE {
                self.0.push_str("\r\n ");
                width = 1;
            }
            self.0.push(letter);
            width += letter.len_utf8();
        }
        self.0.push_str("\r\n");
        self
    }

    /// A property that holds someone's text. An empty one is left out.
    pub fn text(&mut self, name: &str, text: &str) -> &mut Self {
        let mut escaped = String::new();
        for letter in text.replace("\r\n", "\n").chars() {
            match letter {
                '\n' | '\r' => escaped.push_str("\\n"),
                '\\' | ';' | ',' => escaped.extend(['\\', letter]),
                _ if letter.is_control() && letter != '\t' => {}
                _ => escaped.push(letter),
            }
        }
        if escaped.is_empty() { self } else { self.add(name, escaped) }
    }
}

pub(super) fn date_time(time: NaiveDateTime) -> impl std::fmt::Display {
    time.format("%Y%m%dT%H%M%S")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_text_is_escaped_and_folded_between_characters() {
        let mut lines = Lines::default();
        lines.text("SUMMARY", &"Щи, да;\r\nкаша\\".repeat(9));
        assert!(lines.0.split("\r\n").all(|line| line.len() <= LONGEST_LINE));
        assert_eq!(
            lines.0.replace("\r\n ", ""),
            format!("SUMMARY:{}\r\n", r"Щи\, да\;\nкаша\\".repeat(9))
        );
    }
}
