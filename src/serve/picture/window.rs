//! Which rows and columns of a sheet are in sight. A sheet of any size gives a picture of a bounded
//! one.

use serde::Serialize;

/// A range with all four edges inside it. Rows are counted from 1, and column 0 is A.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Area {
    pub top: u32,
    pub left: u32,
    pub bottom: u32,
    pub right: u32,
}

impl Area {
    pub fn cell((row, column): (u32, u32)) -> Area {
        Area { top: row, left: column, bottom: row, right: column }
    }

    /// A cell, a row or a column. A whole sheet has nothing to set it apart.
    pub fn of_place(row: Option<u32>, column: Option<u32>) -> Option<Area> {
        let (top, left) = (row.unwrap_or(0), column.unwrap_or(0));
        row.or(column).map(|_| Area {
            top,
            left,
            bottom: row.unwrap_or(u32::MAX),
            right: column.unwrap_or(u32::MAX),
        })
    }

    pub fn within(self, other: Area) -> Option<Area> {
        let (top, left) = (self.top.max(other.top), self.left.max(other.left));
        let (bottom, right) = (self.bottom.min(other.bottom), self.right.min(other.right));
        (top <= bottom && left <= right).then_some(Area { top, left, bottom, right })
    }

    pub fn meets(self, other: Area) -> bool {
        self.within(other).is_some()
    }

    pub fn cells(self) -> impl Iterator<Item = (u32, u32)> {
        (self.top..=self.bottom)
            .flat_map(move |row| (self.left..=self.right).map(move |column| (row, column)))
    }
}

pub(super) struct Axis {
    /// The number of the first row or column.
    origin: u32,
    /// How many are in sight at once.
    length: u32,
}

/// The rows, or the columns, that are in sight.
#[derive(Serialize)]
pub(super) struct Span {
    pub first: u32,
    pub last: u32,
    /// The sheet's last that holds something.
    end: u32,
    /// Where the windows before and after this one start, if there is more to see.
    before: Option<u32>,
    after: Option<u32>,
}

impl Axis {
    pub const ROWS: Axis = Axis { origin: 1, length: 80 };
    pub const COLUMNS: Axis = Axis { origin: 0, length: 30 };

    /// From `start`, or else round `place`. Going on from there passes over empty stretches.
    pub fn span(
        &self,
        filled: impl Iterator<Item = u32> + Clone,
        start: Option<u32>,
        place: Option<u32>,
    ) -> Span {
        let end = filled.clone().max().unwrap_or(0).max(self.origin);
        let place = place.or_else(|| filled.clone().min()).unwrap_or(0);
        let first = start.unwrap_or_else(|| self.start_round(place)).clamp(self.origin, end);
        let last = first.saturating_add(self.length - 1).min(end);
        let ending_at = |last: u32| last.saturating_sub(self.length - 1).max(self.origin);
        let before = filled.clone().filter(|&at| at < first).max().map(ending_at);
        Span { first, last, end, before, after: filled.filter(|&at| at > last).min() }
    }

    /// The headers are at the sheet's edge, so that stays in sight for as long as the place does.
    fn start_round(&self, place: u32) -> u32 {
        if place < self.length * 3 / 4 { self.origin } else { place - self.length / 3 }
    }
}
