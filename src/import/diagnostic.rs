//! What is wrong with an input, where, and what to do about it.

use std::fmt;

use rustc_hash::FxHashMap;

use super::{Place, Question};
use crate::words::{Phrase, Words, phrase};

/// How many like problems, and how many places of one problem, the terminal lists before it only
/// counts them.
const LISTED_PROBLEMS: usize = 20;
const LISTED_PLACES: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Severity {
    /// The input cannot be used.
    Error,
    /// It can be used, but may not say what was meant.
    Warning,
    /// A choice that was made for the user.
    Note,
}

impl Severity {
    pub fn word(self) -> &'static str {
        match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Note => "note",
        }
    }

    fn key(self) -> &'static str {
        match self {
            Severity::Error => "input.error",
            Severity::Warning => "input.warning",
            Severity::Note => "input.note",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Diagnostic {
    pub severity: Severity,
    /// What is wrong, as a sentence.
    pub what: Phrase,
    /// What to do, as a sentence, or nothing. Problems with the same advice are listed together.
    pub fix: Phrase,
    /// Every place that has this very problem. Never empty.
    pub places: Vec<Place>,
    pub priority: Priority,
}

/// What sets a problem apart from the others of its severity. The list has them in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Priority {
    /// The question with this place among the questions.
    Question(usize),
    /// A warning that the timetable may be of no use.
    Grave,
    Plain,
    /// A note of a default that stands in for something that the input does not say.
    Assumed,
}

/// All that one reading found. A problem that is reported again gains a place and is still listed
/// once.
#[derive(Clone, Debug, Default)]
pub(crate) struct Diagnostics {
    list: Vec<Diagnostic>,
    questions: Vec<Question>,
    positions: FxHashMap<(Severity, Phrase, Phrase), usize>,
    /// The language of the listing. It is one of the input's settings, so it is known only after
    /// reading.
    pub words: Words,
}

impl Diagnostics {
    /// The report of an input that has one error.
    pub fn fatal(place: Place, what: impl Into<Phrase>, fix: impl Into<Phrase>) -> Diagnostics {
        let mut diagnostics = Diagnostics::default();
        diagnostics.error(place, what, fix);
        diagnostics
    }

    pub fn error(&mut self, place: Place, what: impl Into<Phrase>, fix: impl Into<Phrase>) {
        self.add(Severity::Error, place, what.into(), fix.into());
    }

    pub fn warn(&mut self, place: Place, what: impl Into<Phrase>, fix: impl Into<Phrase>) {
        self.add(Severity::Warning, place, what.into(), fix.into());
    }

    pub fn note(&mut self, place: Place, what: impl Into<Phrase>) {
        self.add(Severity::Note, place, what.into(), Phrase::default());
    }

    /// A warning that comes before the others.
    pub fn alarm(&mut self, place: Place, what: impl Into<Phrase>, fix: impl Into<Phrase>) {
        self.add(Severity::Warning, place, what.into(), fix.into()).priority = Priority::Grave;
    }

    /// A note that results repeat under `assumed`.
    pub fn assume(&mut self, place: Place, what: impl Into<Phrase>) {
        self.add(Severity::Note, place, what.into(), Phrase::default()).priority =
            Priority::Assumed;
    }

    /// An error until the project file has an answer.
    pub fn ask(&mut self, question: Question) {
        if self.questions.iter().any(|asked| {
            (&asked.question, &asked.options) == (&question.question, &question.options)
        }) {
            return;
        }
        let (priority, places) =
            (Priority::Question(self.questions.len()), question.places.clone());
        let (severity, what, fix) =
            (Severity::Error, question.question.clone(), "reading.answer_fix".into());
        self.list.push(Diagnostic { severity, what, fix, places, priority });
        self.questions.push(question);
    }

    /// Withdraws the questions, with their errors.
    pub fn take_questions(&mut self) -> Vec<Question> {
        if !self.questions.is_empty() {
            self.list.retain(|diagnostic| !matches!(diagnostic.priority, Priority::Question(_)));
            let key = |diagnostic: &Diagnostic| {
                (diagnostic.severity, diagnostic.what.clone(), diagnostic.fix.clone())
            };
            self.positions = self.list.iter().map(key).zip(0..).collect();
        }
        std::mem::take(&mut self.questions)
    }

    pub fn questions(&self) -> &[Question] {
        &self.questions
    }

    /// The question that one of these problems stands for.
    pub fn question_of(&self, diagnostic: &Diagnostic) -> Option<&Question> {
        let Priority::Question(at) = diagnostic.priority else { return None };
        self.questions.get(at)
    }

    pub fn assumed(&self) -> impl Iterator<Item = &Phrase> {
        self.list
            .iter()
            .filter(|diagnostic| diagnostic.priority == Priority::Assumed)
            .map(|diagnostic| &diagnostic.what)
    }

    fn add(
        &mut self,
        severity: Severity,
        place: Place,
        what: Phrase,
        fix: Phrase,
    ) -> &mut Diagnostic {
        let at =
            *self.positions.entry((severity, what.clone(), fix.clone())).or_insert(self.list.len());
        match self.list.get_mut(at) {
            Some(diagnostic) if diagnostic.places.last() == Some(&place) => {}
            Some(diagnostic) => diagnostic.places.push(place),
            None => self.list.push(Diagnostic {
                severity,
                what,
                fix,
                places: vec![place],
                priority: Priority::Plain,
            }),
        }
        &mut self.list[at]
    }

    /// Takes over the problems of a later step, which asks no questions.
    pub fn append(&mut self, later: Diagnostics) {
        for Diagnostic { severity, what, fix, places, priority } in later.list {
            for place in places {
                self.add(severity, place, what.clone(), fix.clone()).priority = priority;
            }
        }
    }

    /// The same problems, to be listed in the language of a tag such as `ru`.
    pub fn in_language(self, tag: &str) -> Diagnostics {
        Diagnostics { words: Words::of(tag), ..self }
    }

    /// Errors, then warnings, then notes, each by priority and then in the order found.
    pub fn iter(&self) -> impl Iterator<Item = &Diagnostic> {
        let mut sorted: Vec<_> = self.list.iter().collect();
        sorted.sort_by_key(|diagnostic| (diagnostic.severity, diagnostic.priority));
        sorted.into_iter()
    }

    pub fn has_errors(&self) -> bool {
        self.list.iter().any(|diagnostic| diagnostic.severity == Severity::Error)
    }

    fn alike(&self) -> Vec<Vec<&Diagnostic>> {
        let mut groups: Vec<Vec<&Diagnostic>> = Vec::new();
        let mut positions = FxHashMap::default();
        for diagnostic in self.iter() {
            let advice = if diagnostic.fix == Phrase::default() {
                &diagnostic.what
            } else {
                &diagnostic.fix
            };
            let at = *positions.entry((diagnostic.severity, advice)).or_insert(groups.len());
            match groups.get_mut(at) {
                Some(group) => group.push(diagnostic),
                None => groups.push(vec![diagnostic]),
            }
        }
        groups
    }
}

impl Diagnostic {
    /// Whether going on without what a FET file states would get past it.
    pub fn can_be_skipped(&self) -> bool {
        self.fix.key() == Some("input.fet_skip_fix")
    }

    /// Whether the advice is to describe a sheet in a project file.
    pub fn asks_for_project_file(&self) -> bool {
        self.fix.key().is_some_and(|key| key.ends_with("_or_project"))
    }

    fn write(&self, out: &mut fmt::Formatter<'_>, words: Words) -> fmt::Result {
        let is_question = matches!(self.priority, Priority::Question(_));
        write!(
            out,
            "{}: ",
            words.get(if is_question { "reading.question" } else { self.severity.key() })
        )?;
        let mut file = "";
        for place in self.places.iter().take(LISTED_PLACES).filter(|place| !place.file.is_empty()) {
            match place.address() {
                Some(address) if place.file == file => write!(out, ", {address}")?,
                _ => write!(out, "{}{place}", if file.is_empty() { "" } else { ", " })?,
            }
            file = &place.file;
        }
        if self.places.len() > LISTED_PLACES {
            out.write_str(
                &phrase!("input.more_places", n = self.places.len() - LISTED_PLACES).say(words),
            )?;
        }
        writeln!(out, "{}{}", if file.is_empty() { "" } else { ": " }, self.what.say(words))
    }
}

/// The listing for a terminal, with a line break after each line.
impl fmt::Display for Diagnostics {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for group in self.alike() {
            for diagnostic in group.iter().take(LISTED_PROBLEMS) {
                diagnostic.write(out, self.words)?;
                let Priority::Question(at) = diagnostic.priority else { continue };
                for (number, option) in (1..).zip(&self.questions[at].options) {
                    writeln!(out, "    {number}. {}", option.label.say(self.words))?;
                }
            }
            if group.len() > LISTED_PROBLEMS {
                writeln!(
                    out,
                    "  {}",
                    phrase!("input.more_problems", n = group.len() - LISTED_PROBLEMS)
                        .say(self.words)
                )?;
            }
            let fix = group[0].fix.say(self.words);
            if !fix.is_empty() {
                writeln!(out, "  {fix}")?;
            }
        }
        Ok(())
    }
}

impl std::error::Error for Diagnostics {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_repeated_problem_is_listed_once_and_like_ones_share_their_advice() {
        let cell = |row| Place {
            sheet: Some("Lessons".into()),
            column: Some(2),
            ..Place::line("a.xlsx", row)
        };
        let mut diagnostics = Diagnostics::default();
        diagnostics.note(Place::default(), Phrase::text("16 weeks are assumed."));
        (2..7).for_each(|row| {
            diagnostics.error(
                cell(row),
                Phrase::text("No room is called X."),
                Phrase::text("Add it."),
            )
        });
        diagnostics.error(cell(9), Phrase::text("No room is called Y."), Phrase::text("Add it."));
        assert_eq!(
            diagnostics.to_string(),
            "error: a.xlsx, Lessons!C2, Lessons!C3, Lessons!C4 and 2 more: No room is called X.\n\
             error: a.xlsx, Lessons!C9: No room is called Y.\n  Add it.\n\
             note: 16 weeks are assumed.\n"
        );
    }
}
