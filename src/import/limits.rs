//! How large an input may be. Each limit is far above any real university, and keeps a refusal
//! quick and small.

use super::{Diagnostics, Place};
use crate::words::{Phrase, phrase};

pub(super) const FILE_MEGABYTES: u64 = 64;
pub(super) const UNPACKED_MEGABYTES: u64 = 128;
/// A `result.json` of the most meetings must still be read back.
pub(super) const RESULT_MEGABYTES: u64 = 256;
pub(super) const JSON_VALUES: usize = 20_000_000;
pub(super) const PROJECT_MEGABYTES: u64 = 4;
pub(super) const SHEETS: usize = 1_000;
/// Rows with something in them, in one file.
pub(super) const ROWS: usize = 200_000;
/// Cells with something in them, in one file, with each cell of a merged range counted.
pub(super) const CELLS: usize = 2_000_000;
/// Columns of one table.
pub(super) const COLUMNS: usize = 1_000;
pub(super) const MEETINGS: usize = 200_000;
/// The library that reads xls keeps the whole rectangle around a sheet's cells, at 32 bytes a cell.
pub(super) const XLS_AREA: usize = 8_000_000;
/// Levels of XML elements or JSON values inside each other.
pub(super) const DEPTH: usize = 32;
/// XML elements in a FET file. A real one of the largest size has about half as many.
pub(super) const ELEMENTS: usize = 4_000_000;
/// The rules that a FET file's constraints make, and the lessons and rooms in all their lists.
pub(super) const RULES: usize = 1_000_000;
pub(super) const LISTED: usize = 20_000_000;
/// Mistakes, and warnings, that are kept of a FET file.
pub(super) const PROBLEMS: usize = 100_000;

pub(super) const MEGABYTE: u64 = 1 << 20;

/// Refuses a file by the name of the limit. `things` is the message that says what it counts.
pub(super) fn refuse<T>(
    diagnostics: &mut Diagnostics,
    place: Place,
    most: usize,
    things: &'static str,
) -> Option<T> {
    let what = phrase!("input.too_large", most, unit = Phrase::from(things));
    diagnostics.error(place, what, "input.over_file_limit_fix");
    None
}
