//! What only the user can say about an input, with the lines of project file that say it.

use std::fmt::Write;

use super::Place;
use crate::words::Phrase;

/// What a question is about. An earlier one changes more of the reading, and is asked first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Topic {
    Sheets,
    Columns,
    Cells,
    Rows,
    Names,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Question {
    pub topic: Topic,
    pub question: Phrase,
    /// Sample cells. Never empty.
    pub places: Vec<Place>,
    /// The likeliest first. Never empty.
    pub options: Vec<Choice>,
}

impl Question {
    /// Takes in a question that asks the same of another sheet, so that one answer serves both.
    /// Says whether it does.
    pub(super) fn take_in(&mut self, other: &Question) -> bool {
        let general = |choice: &Choice| {
            let mut lines: Vec<_> = choice
                .lines
                .lines()
                .filter(|line| !line.starts_with("sheet = "))
                .map(str::to_owned)
                .collect();
            lines.sort_unstable();
            lines.dedup();
            (choice.label.key(), lines)
        };
        let is_alike = self.question.key() == other.question.key()
            && self.options.iter().all(|it| it.lines.contains("\nsheet = "))
            && self.options.iter().map(general).eq(other.options.iter().map(general));
        if is_alike {
            self.places.extend(other.places.iter().cloned());
            self.options
                .iter_mut()
                .zip(&other.options)
                .for_each(|(own, more)| own.lines += &more.lines);
        }
        is_alike
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Choice {
    pub label: Phrase,
    /// Whole `[[answer]]` tables, which can follow any project file.
    pub lines: String,
}

/// One `[[answer]]` table in the making.
#[derive(Clone, Debug)]
pub(super) struct Answer(String);

impl Answer {
    /// For the whole input.
    pub fn new() -> Answer {
        Answer("[[answer]]\n".into())
    }

    pub fn for_sheet(name: &str) -> Answer {
        Answer::new().set("sheet", name)
    }

    pub fn for_sheets<S: AsRef<str>>(names: &[S]) -> Answer {
        match names {
            [name] => Answer::for_sheet(name.as_ref()),
            _ => Answer::new().list("sheets", names),
        }
    }

    pub fn set(self, key: &str, value: &str) -> Answer {
        self.line(format_args!("{key} = {}", quoted(value)))
    }

    pub fn list<S: AsRef<str>>(self, key: &str, values: &[S]) -> Answer {
        let values: Vec<_> = values.iter().map(|value| quoted(value.as_ref())).collect();
        self.line(format_args!("{key} = [{}]", values.join(", ")))
    }

    pub fn column(self, header: &str, meaning: &str) -> Answer {
        self.set(&format!("columns.{}", quoted(header)), meaning)
    }

    /// Leaves out the rows that have one of these values in their column.
    pub fn skip<'v>(self, cells: impl IntoIterator<Item = (&'v str, &'v str)>) -> Answer {
        let row = |(header, value)| {
            format!("{{ where = {{ {} = {} }}, skip = true }}", quoted(header), quoted(value))
        };
        self.line(format_args!(
            "rows = [{}]",
            cells.into_iter().map(row).collect::<Vec<_>>().join(", ")
        ))
    }

    pub fn line(mut self, line: std::fmt::Arguments) -> Answer {
        let _ = writeln!(self.0, "{line}");
        self
    }

    pub fn and(self, other: Answer) -> Answer {
        Answer(self.0 + &other.0)
    }

    pub fn labelled(self, label: impl Into<Phrase>) -> Choice {
        Choice { label: label.into(), lines: self.0 }
    }
}

/// A TOML string on one line, which JSON's escapes give.
pub(super) fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string().replace('\u{7f}', "\\u007f")
}
