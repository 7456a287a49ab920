//! The one error of the API.

use super::diagnostic::{Diagnostic, Severity};
use super::item::Rows;
use crate::import::{Diagnostics, Place};
use crate::words::Phrase;

/// Why a job could not be done. Its text names the file, sheet and cell, what is wrong and what to
/// do.
///
/// An input that has no timetable is not an error: it gives a [`Solution`](crate::Solution) with
/// conflicts.
#[derive(Debug, thiserror::Error)]
#[error("{text}")]
pub struct Error {
    kind: ErrorKind,
    text: String,
    diagnostics: Vec<Diagnostic>,
}

/// What an [`Error`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input cannot be opened, or has errors.
    Input,
    /// The input can be read in several ways. Give [`Source::answer`](crate::Source::answer) a
    /// choice for each question, and read again.
    Question,
    /// The timetable to verify or to start from cannot be read.
    Timetable,
    /// The repairs cannot be applied to this input.
    Repair,
    /// A file of the result cannot be made or written.
    Output,
    /// Horarium's verifier turned down Horarium's own timetable. Please report it.
    Internal,
}

impl Error {
    /// What it is about.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// Each problem that the text lists, questions and errors first. It is empty for
    /// [`ErrorKind::Output`] and [`ErrorKind::Internal`].
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    pub(super) fn of_input(diagnostics: &Diagnostics, rows: Rows) -> Error {
        let error = Error::listing(ErrorKind::Input, diagnostics, rows);
        let asks = error.diagnostics.iter().any(|it| it.severity == Severity::Question);
        Error { kind: if asks { ErrorKind::Question } else { ErrorKind::Input }, ..error }
    }

    pub(super) fn of_timetable(diagnostics: Diagnostics) -> Error {
        Error::listing(ErrorKind::Timetable, &diagnostics, Rows::Read)
    }

    pub(super) fn of_output(cause: impl ToString) -> Error {
        Error { kind: ErrorKind::Output, text: cause.to_string(), diagnostics: Vec::new() }
    }

    pub(super) fn internal(cause: impl ToString) -> Error {
        Error { kind: ErrorKind::Internal, ..Error::of_output(cause) }
    }

    /// One problem that has no place, in the language of a tag such as `ru`.
    pub(super) fn saying(
        kind: ErrorKind,
        what: Phrase,
        fix: &'static str,
        language: &str,
    ) -> Error {
        let diagnostics = Diagnostics::fatal(Place::default(), what, fix).in_language(language);
        Error::listing(kind, &diagnostics, Rows::Read)
    }

    pub(super) fn listing(kind: ErrorKind, diagnostics: &Diagnostics, rows: Rows) -> Error {
        let text = diagnostics.to_string();
        Error { kind, text, diagnostics: Diagnostic::all(diagnostics, rows) }
    }
}
