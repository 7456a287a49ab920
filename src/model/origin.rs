//! Where each statement was read from, so that reports and repairs can cite the user's own cells.

use std::sync::Arc;

/// What a column of a source table was understood to hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Column {
    Id,
    Subject,
    Type,
    Tags,
    Groups,
    Lecturers,
    PerWeek,
    Duration,
    Weeks,
    Students,
    Rooms,
    Features,
    Unavailable,
    Available,
    Preferred,
    Unwanted,
    Pinned,
    Name,
    Capacity,
    Building,
    Campus,
    AtOnce,
    MadeOf,
    Size,
    PartOf,
    Split,
    From,
    To,
    Minutes,
    Rule,
    For,
    Value,
    When,
    Weight,
    Only,
    Then,
    Tolerance,
}

#[derive(Clone, Debug)]
pub(crate) struct SourceColumn {
    /// The column's place in the sheet: 0 is A.
    pub index: u32,
    pub header: String,
    pub role: Column,
    /// Whether a value in the clean workbook's notation, written here, is read back as meant.
    /// It is not for, say, hours a term standing in for `per week`.
    pub editable: bool,
}

/// One table of the input, with the text of the columns that were understood.
#[derive(Clone, Debug, Default)]
pub(crate) struct SourceTable {
    pub file: String,
    /// The name that addresses use. It is unique among all tables of the input.
    pub sheet: String,
    pub columns: Vec<SourceColumn>,
    /// Sorted by row number, counted from 1, with one text for each of `columns`.
    pub rows: Vec<(u32, Vec<String>)>,
    /// The row that an edit writes to in order to add one.
    pub next_row: u32,
    /// Another table stands beside it, so a row cannot be deleted whole.
    pub shares_rows: bool,
    /// For a table that was unfolded from a grid or the like, where the user's sheets state each of
    /// its rows.
    pub cited: Vec<Citation>,
}

/// The addresses of a record that is no row of the user's.
#[derive(Clone, Debug, Default)]
pub(crate) struct Citation {
    pub whole: Vec<String>,
    /// The fields that have a cell to themselves, by their column in the table.
    pub cells: Vec<(u32, String)>,
}

impl SourceTable {
    pub fn column(&self, role: Column) -> Option<&SourceColumn> {
        self.columns.iter().find(|column| column.role == role)
    }

    /// A row's texts, one for each of `columns`.
    pub fn row(&self, row: u32) -> &[String] {
        self.rows
            .binary_search_by_key(&row, |(number, _)| *number)
            .map_or(&[], |at| &self.rows[at].1)
    }

    /// An address such as `Lecturers!B4`.
    pub fn cell_address(&self, column: u32, row: u32) -> String {
        match self.citation(row) {
            Some(cited) => {
                let own = cited.cells.iter().find(|cell| cell.0 == column).map(|cell| &cell.1);
                own.or(cited.whole.first()).cloned().unwrap_or_default()
            }
            None => format!("{}!{}{row}", self.quoted_name(), Self::column_letters(column)),
        }
    }

    fn citation(&self, row: u32) -> Option<&Citation> {
        self.cited.get((row as usize).checked_sub(1)?)
    }

    /// Everything that states a row: the row itself, or the cells and rows that it was unfolded
    /// from.
    pub fn row_addresses(&self, row: u32) -> Vec<String> {
        self.citation(row).map_or_else(|| vec![self.row_address(row)], |cited| cited.whole.clone())
    }

    /// An address such as `Lessons!8:8`.
    pub fn row_address(&self, row: u32) -> String {
        format!("{}!{row}:{row}", self.quoted_name())
    }

    /// `A` for 0, `AA` for 26.
    pub fn column_letters(index: u32) -> String {
        let last = char::from(b'A' + (index % 26) as u8);
        if index < 26 {
            last.to_string()
        } else {
            format!("{}{last}", Self::column_letters(index / 26 - 1))
        }
    }

    /// The sheet's name as Excel wants it in its name box.
    fn quoted_name(&self) -> String {
        if self.sheet.chars().all(|c| c.is_alphanumeric() || c == '_') {
            self.sheet.clone()
        } else {
            format!("'{}'", self.sheet.replace('\'', "''"))
        }
    }
}

/// The place that states something.
#[derive(Clone, Debug, Default)]
pub(crate) enum Origin {
    /// Stated nowhere: a default preference, or a name that only other rows mention.
    #[default]
    Implied,
    /// A row of a sheet, with the further rows that were joined to it as one stream.
    Row { table: Arc<SourceTable>, row: u32, joined: Vec<u32> },
    /// A line of a text file. `what` names the thing there, such as `activity 17`.
    Line { file: Arc<str>, line: u32, what: String },
    /// A meeting of a timetable that the input is fitted around. It is not the user's to edit.
    OtherTimetable(Arc<OtherMeeting>),
}

#[derive(Debug)]
pub(crate) struct OtherMeeting {
    pub file: String,
    /// Where that file states it.
    pub address: String,
    pub title: String,
}

impl Origin {
    /// The address of each row, or of the line.
    pub fn addresses(&self) -> Vec<String> {
        match self {
            Origin::Implied => Vec::new(),
            Origin::Row { table, row, joined } => {
                [row].into_iter().chain(joined).flat_map(|&r| table.row_addresses(r)).collect()
            }
            Origin::Line { file, line, what } => vec![format!("{file}:{line} ({what})")],
            Origin::OtherTimetable(it) => vec![format!("{} ({})", it.file, it.address)],
        }
    }

    /// The address of this row's cell in a column, if the table has that column.
    pub fn cell(&self, role: Column) -> Option<String> {
        let Origin::Row { table, row, .. } = self else { return None };
        Some(table.cell_address(table.column(role)?.index, *row))
    }

    /// What that cell holds.
    pub fn text(&self, role: Column) -> Option<&str> {
        let Origin::Row { table, row, .. } = self else { return None };
        let at = table.columns.iter().position(|column| column.role == role)?;
        table.row(*row).get(at).map(String::as_str)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn addresses_are_written_as_excel_reads_them() {
        let table = SourceTable { sheet: "Ann's load".into(), ..SourceTable::default() };
        assert_eq!(table.cell_address(27, 4), "'Ann''s load'!AB4");
        assert_eq!(SourceTable::column_letters(16383), "XFD");
    }
}
