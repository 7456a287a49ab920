//! What is wrong or doubtful in an input, as data.

use super::item::{Item, Rows};
use crate::import::{self, Diagnostics};
use crate::words::Words;

/// One problem of an input or a timetable, in the input's language.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Whether it stops the work.
    pub severity: Severity,
    /// Every place that has this very problem. There is none for the input as a whole.
    pub places: Vec<Place>,
    /// What is wrong, or the question.
    pub text: String,
    /// What to do, where there is advice.
    pub fix: Option<String>,
    /// The answers to a question, the likeliest first. Any other problem has none.
    pub choices: Vec<Choice>,
}

/// How much a [`Diagnostic`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// The input can be read in several ways, and cannot be used until one is chosen.
    Question,
    /// The input cannot be used.
    Error,
    /// It can be used, but may not say what was meant.
    Warning,
    /// A choice was made for the user.
    Note,
}

/// A file, a line of one, a sheet, a row or a cell.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The file's name as it was given, or `faculty` for an input that was built in code.
    pub file: String,
    /// `Lessons!C7`, `Lessons!7:7` or `Lessons`, for a place in a sheet.
    pub address: Option<String>,
    /// The row of the sheet or else the line of the file, counted from 1.
    pub row: Option<u32>,
    /// What it stands for, in an input that was built in code.
    pub item: Option<Item>,
}

/// One answer to a question.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Choice {
    /// The answer in words.
    pub label: String,
    /// The lines of project file that give it, for [`Source::answer`](crate::Source::answer).
    pub lines: String,
}

impl Diagnostic {
    /// Questions and errors first, then warnings, then notes.
    pub(super) fn all(diagnostics: &Diagnostics, rows: Rows) -> Vec<Diagnostic> {
        let words = diagnostics.words;
        let typed = |found: &import::Diagnostic| {
            let question = diagnostics.question_of(found);
            let places = found.places.iter().filter(|place| !place.file.is_empty());
            Diagnostic {
                severity: match found.severity {
                    import::Severity::Error if question.is_some() => Severity::Question,
                    import::Severity::Error => Severity::Error,
                    import::Severity::Warning => Severity::Warning,
                    import::Severity::Note => Severity::Note,
                },
                places: places.map(|place| Place::of(place, rows)).collect(),
                text: found.what.say(words),
                fix: Some(found.fix.say(words)).filter(|fix| !fix.is_empty()),
                choices: question.map(|question| choices(question, words)).unwrap_or_default(),
            }
        };
        diagnostics.iter().map(typed).collect()
    }
}

impl Place {
    fn of(place: &import::Place, rows: Rows) -> Place {
        Place {
            file: place.file.clone(),
            address: place.address(),
            row: place.row,
            item: rows.item_of(place),
        }
    }
}

fn choices(question: &import::Question, words: Words) -> Vec<Choice> {
    let options = question.options.iter();
    options.map(|it| Choice { label: it.label.say(words), lines: it.lines.clone() }).collect()
}
