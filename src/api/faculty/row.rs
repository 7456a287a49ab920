//! One row of the clean workbook in the making, and the notation of its cells.

use crate::import::BuiltRow;
use crate::model::notation::{cell_text, in_quotes};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Row(pub BuiltRow);

impl Row {
    /// Sets a cell to text that is already in the workbook's notation.
    pub fn set(self, header: &'static str, text: impl ToString) -> Row {
        self.require(header, Some(text.to_string()))
    }

    /// As `set`, for a cell whose blank would mean something else than an empty list does, such as
    /// any room. `None` is reported as an error.
    pub fn require(mut self, header: &'static str, text: Option<String>) -> Row {
        self.0.retain(|cell| cell.0 != header);
        self.0.push((header, text));
        self
    }

    pub fn name(self, header: &'static str, name: impl AsRef<str>) -> Row {
        self.set(header, cell_text(name.as_ref()))
    }

    /// Adds to what a cell has. An error in either part stays one.
    pub fn append(self, header: &'static str, separator: &str, more: Option<String>) -> Row {
        let text = match self.0.iter().find(|cell| cell.0 == header).map(|cell| &cell.1) {
            Some(Some(text)) if !text.is_empty() => more.map(|it| format!("{text}{separator}{it}")),
            Some(None) => None,
            _ => more,
        };
        self.require(header, text)
    }
}

/// Every name is quoted, so that none is read as a list or as a word such as `none`.
pub(super) fn list(names: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    joined(names.into_iter().map(|name| in_quotes(name.as_ref())), "; ")
}

pub(super) fn joined(items: impl IntoIterator<Item = impl ToString>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

pub(super) fn unless_empty(text: String) -> Option<String> {
    (!text.is_empty()).then_some(text)
}
