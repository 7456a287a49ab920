//! A sheet as rectangles of text, turned if need be so that time always runs down.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use crate::import::cells::{Cell, Merge, Sheet};

/// A merged range is followed no further than this.
const LONGEST_MERGE: u32 = 400;

/// A cell, or a merged range.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tile<'a> {
    pub top: u32,
    pub left: u32,
    pub bottom: u32,
    pub right: u32,
    pub cell: &'a Cell,
}

impl<'a> Tile<'a> {
    pub fn text(&self) -> &'a str {
        &self.cell.text
    }

    pub fn meets_columns(&self, columns: &RangeInclusive<u32>) -> bool {
        self.left <= *columns.end() && self.right >= *columns.start()
    }
}

pub(super) struct Plane<'a> {
    pub is_turned: bool,
    /// The tiles that begin in each row, from the left.
    rows: BTreeMap<u32, Vec<Tile<'a>>>,
    /// The tiles that begin in each column, from the top.
    pub columns: BTreeMap<u32, Vec<Tile<'a>>>,
}

impl<'a> Plane<'a> {
    pub fn of(sheet: &'a Sheet, is_turned: bool) -> Plane<'a> {
        let merges: FxHashMap<_, _> =
            sheet.merges.iter().map(|merge| ((merge.top, merge.left), merge)).collect();
        let mut plane = Plane { is_turned, rows: BTreeMap::new(), columns: BTreeMap::new() };
        for cell in sheet.rows.iter().flat_map(|row| row.own_cells()) {
            let (row, column) = cell.anchor;
            let (bottom, right) =
                merges.get(&cell.anchor).map_or(cell.anchor, |merge| (merge.bottom, merge.right));
            let (bottom, right) = (
                bottom.clamp(row, row.saturating_add(LONGEST_MERGE)),
                right.clamp(column, column.saturating_add(LONGEST_MERGE)),
            );
            let Merge { top, left, bottom, right } =
                plane.turn(Merge { top: row, left: column, bottom, right });
            let tile = Tile { top, left, bottom, right, cell };
            plane.rows.entry(top).or_default().push(tile);
            plane.columns.entry(left).or_default().push(tile);
        }
        plane
    }

    /// A range of the plane as one of the sheet, and the other way round.
    pub fn turn(&self, range: Merge) -> Merge {
        let Merge { top, left, bottom, right } = range;
        if self.is_turned {
            Merge { top: left, left: top, bottom: right, right: bottom }
        } else {
            range
        }
    }

    /// The tiles that begin in some rows and reach into some columns, row by row.
    pub fn tiles(
        &self,
        rows: RangeInclusive<u32>,
        columns: RangeInclusive<u32>,
    ) -> impl Iterator<Item = &Tile<'a>> + Clone {
        let rows =
            (rows.start() <= rows.end()).then(|| self.rows.range(rows)).into_iter().flatten();
        rows.flat_map(move |(_, row)| {
            let end = row.partition_point(|tile| tile.left <= *columns.end());
            let start = row[..end].partition_point(|tile| tile.right < *columns.start());
            &row[start..end]
        })
    }

    /// The numbers of the rows with something in them, from the last up.
    pub fn rows_up(&self, rows: std::ops::Range<u32>) -> impl Iterator<Item = u32> {
        (rows.start < rows.end)
            .then(|| self.rows.range(rows).rev())
            .into_iter()
            .flatten()
            .map(|(&number, _)| number)
    }
}
