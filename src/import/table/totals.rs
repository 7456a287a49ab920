//! Knows a total by its sums, whatever it is called.

use crate::import::cells::Row;
use crate::import::text::number;

/// A total is that of the rows since one of this many breaks before it, or of all.
const BREAKS: usize = 40;

/// Running sums of some columns over the rows that were kept.
pub(super) struct Sums {
    columns: Vec<u32>,
    now: Vec<f64>,
    rows: usize,
    /// The sums and the count of rows at each heading and each total.
    breaks: Vec<(Vec<f64>, usize)>,
}

impl Sums {
    pub fn of(columns: Vec<u32>) -> Sums {
        let now = vec![0.0; columns.len()];
        Sums { breaks: vec![(now.clone(), 0)], columns, now, rows: 0 }
    }

    pub fn add(&mut self, row: &Row) {
        for (sum, &column) in self.now.iter_mut().zip(&self.columns) {
            // A load that is merged over several rows counts once.
            let own = row.cell(column).filter(|cell| cell.anchor.0 == row.number);
            *sum += own.and_then(|cell| number(&cell.text)).unwrap_or(0.0);
        }
        self.rows += 1;
    }

    pub fn mark_break(&mut self) {
        if self.breaks.last().is_some_and(|last| last.1 < self.rows) {
            self.breaks.push((self.now.clone(), self.rows));
        }
    }

    fn stated<'r>(&'r self, row: &'r Row) -> impl Iterator<Item = (usize, f64)> + Clone + 'r {
        let values = self
            .columns
            .iter()
            .enumerate()
            .filter_map(|(at, &column)| Some((at, number(row.text(column))?)));
        values.filter(|value| value.1 != 0.0)
    }

    /// How many rows a row's numbers are the sums of, if of any.
    pub fn summed(&self, row: &Row) -> Option<usize> {
        self.stated(row).next()?;
        let starts = self.breaks.iter().rev().take(BREAKS).chain(self.breaks.first());
        let mut fitting = starts.filter(|(before, _)| {
            self.stated(row).all(|(at, total)| (self.now[at] - before[at] - total).abs() < 0.051)
        });
        fitting.next().map(|start| self.rows - start.1)
    }

    /// The first number of a total that is no sum of the rows above: its column, and the sum since
    /// the last break.
    pub fn shortfall(&self, row: &Row) -> Option<(u32, f64)> {
        let last = self
            .breaks
            .iter()
            .rev()
            .find(|start| start.1 < self.rows)
            .filter(|_| self.summed(row).is_none())?;
        let sum = |at: usize| ((self.now[at] - last.0[at]) * 100.0).round() / 100.0;
        self.stated(row)
            .find(|&(at, total)| (sum(at) - total).abs() > 0.051)
            .map(|(at, _)| (self.columns[at], sum(at)))
    }

    /// Whether a row's numbers are the sums of the first few of the rows below it.
    pub fn heads<'r>(&self, row: &Row, below: impl Iterator<Item = &'r Row>) -> bool {
        let mut sums = Sums::of(self.columns.clone());
        below.into_iter().any(|other| {
            sums.add(other);
            sums.rows > 1 && sums.summed(row).is_some()
        })
    }
}
