//! A sheet as sparse rows of text, and the gathering of one within the limits.

use std::collections::BTreeSet;

use chrono::NaiveDate;
use rustc_hash::FxHashMap;

use super::Refusal;
use crate::import::limits::{self, MEGABYTE};
use crate::import::{Place, text};

/// What a spreadsheet held in a cell, before it became text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Content {
    Text,
    /// The text is the value, whatever its format. `Sheet::shown` has what the format makes of it.
    Number,
    /// The text is `2026-09-01` or `2026-09-01 08:30`. A time of day by itself is `Text`, such as
    /// `08:30`.
    Date,
    /// The text is `#REF!` or the like.
    Error,
    /// A formula whose value was not saved.
    Unsaved,
}

#[derive(Clone, Debug)]
pub(crate) struct Cell {
    /// 0 is A.
    pub column: u32,
    /// Trimmed, and not empty.
    pub text: String,
    pub content: Content,
    /// The row and column where the text is written: the cell's own, or the first of its merged
    /// range.
    pub anchor: (u32, u32),
}

#[derive(Clone, Debug)]
pub(crate) struct Row {
    /// Counted from 1.
    pub number: u32,
    /// Sorted by column.
    pub cells: Vec<Cell>,
}

impl Row {
    pub fn cell(&self, column: u32) -> Option<&Cell> {
        // No cell is further along than its column's number, and in a row with few blanks it is
        // about there.
        let reach = &self.cells[..self.cells.len().min((column as usize).saturating_add(1))];
        reach.iter().rev().find(|cell| cell.column <= column).filter(|cell| cell.column == column)
    }

    /// A column's text, which is empty for a blank cell.
    pub fn text(&self, column: u32) -> &str {
        self.cell(column).map_or("", |cell| &cell.text)
    }

    /// The cells that are written in this row, and not filled from a merged range.
    pub fn own_cells(&self) -> impl Iterator<Item = &Cell> + Clone {
        self.cells.iter().filter(|cell| cell.anchor == (self.number, cell.column))
    }

    pub fn put(&mut self, cell: Cell) {
        if self.cells.last().is_none_or(|last| last.column < cell.column) {
            return self.cells.push(cell);
        }
        match self.cells.binary_search_by_key(&cell.column, |other| other.column) {
            Ok(at) => self.cells[at] = cell,
            Err(at) => self.cells.insert(at, cell),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Sheet {
    pub file: String,
    pub name: String,
    /// The rows with something in them, in order.
    pub rows: Vec<Row>,
    /// How many of them are hidden or filtered out.
    pub hidden_rows: usize,
    /// The hidden columns with something in them, in order.
    pub hidden_columns: Vec<u32>,
    pub is_hidden: bool,
    /// Every merged range, also a blank one and one over rows that `rows` lacks.
    pub merges: Vec<Merge>,
    /// What numbers look like, by row and column, where a format changes that.
    pub formatted: FxHashMap<(u32, u32), String>,
    /// The date that the number 0 stands for, where the workbook states one.
    pub day_zero: Option<NaiveDate>,
    /// It is one of several tables on the user's sheet, and another may stand beside it.
    pub is_part: bool,
    pub shares_rows: bool,
    /// A program made it, so no row is a total or a signature, and only `;` and `|` part names.
    pub is_built: bool,
}

impl Sheet {
    /// What the user sees in a cell, if that is not its text: `2.10` for 2.1. It may be nothing.
    pub fn shown(&self, cell: &Cell) -> Option<&str> {
        self.formatted
            .get(&cell.anchor)
            .filter(|_| cell.content == Content::Number)
            .map(String::as_str)
    }

    pub fn cell_place(&self, cell: &Cell) -> Place {
        self.place(Some(cell.anchor.0), Some(cell.anchor.1))
    }

    pub fn place(&self, row: Option<u32>, column: Option<u32>) -> Place {
        Place { file: self.file.clone(), sheet: Some(self.name.clone()), row, column }
    }
}

/// A merged range, with all four edges inside it. Rows are counted from 1, and column 0 is A.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Merge {
    pub top: u32,
    pub left: u32,
    pub bottom: u32,
    pub right: u32,
}

/// The first and the last of each stretch of hidden rows and columns.
#[derive(Default)]
pub(super) struct Hidden {
    pub rows: Vec<(u32, u32)>,
    pub columns: Vec<(u32, u32)>,
}

/// Gathers the sheets of one file, and stops as soon as they pass a limit.
#[derive(Default)]
pub(super) struct Gatherer {
    pub sheets: Vec<Sheet>,
    pub day_zero: Option<NaiveDate>,
    formatted: FxHashMap<(u32, u32), String>,
    rows: Vec<Row>,
    row_count: usize,
    cell_count: usize,
    text_bytes: u64,
}

impl Gatherer {
    /// Adds a cell to the sheet in hand, unless it is blank.
    pub fn add(
        &mut self,
        row: u32,
        column: u32,
        text: &str,
        content: Content,
    ) -> Result<(), Refusal> {
        let text = text::trim(text);
        if text.is_empty() {
            return Ok(());
        }
        self.charge(1, text)?;
        let cell = Cell { column, text: text.to_owned(), content, anchor: (row, column) };
        match self.rows.last_mut() {
            Some(last) if last.number == row => last.put(cell),
            last => {
                let mut cells = Vec::with_capacity(last.map_or(1, |last| last.cells.len()));
                cells.push(cell);
                self.rows.push(Row { number: row, cells });
                self.row_count += 1;
            }
        }
        Ok(())
    }

    /// Notes what the number that was just added looks like.
    pub fn show(&mut self, row: u32, column: u32, shown: &str) -> Result<(), Refusal> {
        self.formatted.insert((row, column), text::trim(shown).to_owned());
        self.charge(0, shown)
    }

    fn charge(&mut self, cells: usize, text: &str) -> Result<(), Refusal> {
        self.cell_count += cells;
        self.text_bytes += text.len() as u64;
        if self.row_count > limits::ROWS {
            Err(Refusal::TooLarge(limits::ROWS as u64, "input.unit_rows"))
        } else if self.cell_count > limits::CELLS {
            Err(Refusal::TooLarge(limits::CELLS as u64, "input.unit_cells"))
        } else if self.text_bytes > limits::UNPACKED_MEGABYTES * MEGABYTE {
            Err(Refusal::TooLarge(limits::UNPACKED_MEGABYTES, "input.unit_text"))
        } else {
            Ok(())
        }
    }

    /// Ends the sheet in hand.
    pub fn end_sheet(
        &mut self,
        name: &str,
        is_hidden: bool,
        merges: &[Merge],
        hidden: &Hidden,
    ) -> Result<(), Refusal> {
        if self.sheets.len() >= limits::SHEETS {
            return Err(Refusal::TooLarge(limits::SHEETS as u64, "input.unit_sheets"));
        }
        let mut rows = in_order(std::mem::take(&mut self.rows));
        merges.iter().try_for_each(|merge| self.fill(&mut rows, merge))?;
        self.sheets.push(Sheet {
            name: name.to_owned(),
            hidden_rows: hidden.rows.iter().map(|&stretch| between(&rows, stretch).len()).sum(),
            hidden_columns: filled_columns(&rows, &hidden.columns),
            rows,
            is_hidden,
            merges: merges.to_vec(),
            formatted: std::mem::take(&mut self.formatted),
            day_zero: self.day_zero,
            ..Sheet::default()
        });
        Ok(())
    }

    /// Copies a merged range's text over it. A row with nothing of its own stays empty: it only
    /// makes a cell taller.
    fn fill(&mut self, rows: &mut [Row], merge: &Merge) -> Result<(), Refusal> {
        let reach = between(rows, (merge.top, merge.bottom));
        let rows = &mut rows[reach];
        let top = rows.first().filter(|row| row.number == merge.top);
        let Some(anchor) = top.and_then(|row| row.cell(merge.left)).cloned() else { return Ok(()) };
        for row in rows {
            for column in (merge.left..=merge.right).take(limits::COLUMNS / 4) {
                self.charge(1, &anchor.text)?;
                row.put(Cell { column, ..anchor.clone() });
            }
        }
        Ok(())
    }
}

/// The columns within some stretches that have a cell of their own.
fn filled_columns(rows: &[Row], stretches: &[(u32, u32)]) -> Vec<u32> {
    if stretches.is_empty() {
        return Vec::new();
    }
    let mut filled = BTreeSet::new();
    filled.extend(rows.iter().flat_map(Row::own_cells).map(|cell| cell.column));
    let mut found = BTreeSet::new();
    for &(first, last) in stretches.iter().filter(|(first, last)| first <= last) {
        while let Some(&column) = filled.range(first..=last).next() {
            found.extend(filled.take(&column));
        }
    }
    found.into_iter().collect()
}

fn between(rows: &[Row], (first, last): (u32, u32)) -> std::ops::Range<usize> {
    let start = rows.partition_point(|row| row.number < first);
    start..rows.partition_point(|row| row.number <= last).max(start)
}

/// Spreadsheets write their rows in order, but nothing makes other programs do so.
fn in_order(mut rows: Vec<Row>) -> Vec<Row> {
    rows.sort_by_key(|row| row.number);
    rows.dedup_by(|later, earlier| {
        let same = later.number == earlier.number;
        if same {
            later.cells.drain(..).for_each(|cell| earlier.put(cell));
        }
        same
    });
    rows
}
