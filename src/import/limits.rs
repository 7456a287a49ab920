//! How large an input may be. Each limit is far above any real university, and keeps a refusal
//! quick and small.

pub(super) const FILE_MEGABYTES: u64 = 64;
pub(super) const UNPACKED_MEGABYTES: u64 = 128;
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

pub(super) const MEGABYTE: u64 = 1 << 20;
