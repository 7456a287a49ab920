//! Where in the input something stands.

use std::fmt;

use crate::model::{Origin, SourceTable};

/// A file, a line of one, a sheet, a row or a cell. The default is the input as a whole.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Place {
    pub file: String,
    pub sheet: Option<String>,
    /// Counted from 1. Without a sheet it is a line of the file.
    pub row: Option<u32>,
    /// 0 is A.
    pub column: Option<u32>,
}

impl Place {
    pub fn file(file: &str) -> Place {
        Place { file: file.to_owned(), ..Place::default() }
    }

    pub fn line(file: &str, line: u32) -> Place {
        Place { row: Some(line), ..Place::file(file) }
    }

    /// The row or line that states something.
    pub fn of(origin: &Origin) -> Place {
        match origin {
            Origin::Implied => Place::default(),
            Origin::Row { table, .. } if !table.cited.is_empty() => {
                Place { sheet: Some(table.sheet.clone()), ..Place::file(&table.file) }
            }
            Origin::Row { table, row, .. } => {
                Place { sheet: Some(table.sheet.clone()), ..Place::line(&table.file, *row) }
            }
            Origin::Line { file, line, .. } => Place::line(file, *line),
            Origin::OtherTimetable(meeting) => Place::file(&meeting.file),
        }
    }

    /// `Lessons!C7`, `Lessons!7:7` or `Lessons`, for a place in a sheet.
    pub fn address(&self) -> Option<String> {
        let table = SourceTable { sheet: self.sheet.clone()?, ..SourceTable::default() };
        Some(match (self.row, self.column) {
            (Some(row), Some(column)) => table.cell_address(column, row),
            (Some(row), None) => table.row_address(row),
            (None, _) => table.sheet,
        })
    }
}

impl fmt::Display for Place {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.address(), self.row) {
            (Some(address), _) => write!(out, "{}, {address}", self.file),
            (None, Some(line)) => write!(out, "{}:{line}", self.file),
            (None, None) => out.write_str(&self.file),
        }
    }
}
