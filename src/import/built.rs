//! Tables of the clean workbook that a program has filled, as the sheets of an input.

use super::Diagnostics;
use super::cells::{Cell, Content, Row, Sheet};
use crate::words::{Phrase, phrase};

/// Each cell's header and text. `None` is a value that no cell can say, such as a list of no rooms.
pub(crate) type BuiltRow = Vec<(&'static str, Option<String>)>;

pub(crate) struct BuiltTable<'a> {
    pub name: &'static str,
    /// The header of a column that every row must fill.
    pub key: &'static str,
    pub headers: Vec<&'static str>,
    pub rows: &'a [BuiltRow],
}

impl BuiltTable<'_> {
    /// The headers are in row 1, and the rows follow them in order.
    pub(super) fn sheet(&self, file: &str, diagnostics: &mut Diagnostics) -> Sheet {
        let (file, name) = (file.to_owned(), self.name.to_owned());
        let mut sheet = Sheet { file, name, is_built: true, ..Sheet::default() };
        let headers = (0..).zip(&self.headers).map(|(column, header)| cell(1, column, header));
        sheet.rows.push(Row { number: 1, cells: headers.collect() });
        for (number, built) in (2..).zip(self.rows) {
            let row = self.row(built, number, &sheet, diagnostics);
            sheet.rows.extend(Some(row).filter(|row| !row.cells.is_empty()));
        }
        sheet
    }

    fn row(&self, built: &BuiltRow, number: u32, sheet: &Sheet, found: &mut Diagnostics) -> Row {
        let mut cells = Vec::new();
        for (at, header) in (0..).zip(&self.headers) {
            let Some((_, text)) = built.iter().find(|cell| cell.0 == *header) else { continue };
            let (place, column) = (|| sheet.place(Some(number), Some(at)), Phrase::term(header));
            match text.as_deref() {
                None if *header == "pinned" => {
                    found.error(place(), "library.no_start", "library.no_start_fix")
                }
                None => found.error(place(), phrase!("library.empty", column), "library.empty_fix"),
                // The reader would pass over a row with nothing in it.
                Some("") if *header == self.key => {
                    let what = phrase!("input.blank_cell", column);
                    found.error(place(), what, "input.blank_cell_fix")
                }
                Some("") => {}
                Some(text) => cells.push(cell(number, at, text)),
            }
        }
        Row { number, cells }
    }
}

fn cell(row: u32, column: u32, text: &str) -> Cell {
    Cell { column, text: text.to_owned(), content: Content::Text, anchor: (row, column) }
}
