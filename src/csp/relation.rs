//! Binary relations as bit matrices.

use super::bits;

/// One direction of a relation: for each value of one variable, the set of the other's values that
/// go with it.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Matrix {
    pub(super) rows: usize,
    pub(super) columns: usize,
    pub(super) bits: Vec<u64>,
}

impl Matrix {
    fn filled(rows: usize, columns: usize, allowed: bool) -> Matrix {
        let row: Vec<u64> =
            bits::full(columns).map(|word| if allowed { word } else { 0 }).collect();
        Matrix { rows, columns, bits: row.repeat(rows) }
    }

    pub(super) fn row(&self, row: usize) -> &[u64] {
        let words = bits::words_for(self.columns);
        &self.bits[row * words..][..words]
    }

    #[inline]
    fn set(&mut self, row: usize, column: usize, allowed: bool) {
        let bit = row * bits::words_for(self.columns) * 64 + column;
        if allowed { bits::insert(&mut self.bits, bit) } else { bits::remove(&mut self.bits, bit) }
    }

    /// The most columns that any one row forbids.
    pub(super) fn most_forbidden(&self) -> usize {
        (0..self.rows).map(|row| self.columns - bits::count(self.row(row))).max().unwrap_or(0)
    }
}

/// The pairs of values that two variables may take together. One relation can serve many
/// constraints and networks.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Relation {
    pub(super) forward: Matrix,
    pub(super) backward: Matrix,
}

impl Relation {
    /// The pairs `(a, b)` with `a < rows` and `b < columns` that `allows` accepts.
    pub(crate) fn from_fn(
        rows: usize,
        columns: usize,
        mut allows: impl FnMut(usize, usize) -> bool,
    ) -> Relation {
        let pairs = (0..rows).flat_map(|a| (0..columns).map(move |b| (a, b)));
        Relation::forbidding(rows, columns, pairs.filter(|&(a, b)| !allows(a, b)))
    }

    /// Every pair but the listed ones. Where those are few this is much quicker than
    /// [`Relation::from_fn`].
    pub(crate) fn forbidding(
        rows: usize,
        columns: usize,
        pairs: impl IntoIterator<Item = (usize, usize)>,
    ) -> Relation {
        Relation::listing(rows, columns, pairs, false)
    }

    /// Only the listed pairs.
    pub(crate) fn allowing(
        rows: usize,
        columns: usize,
        pairs: impl IntoIterator<Item = (usize, usize)>,
    ) -> Relation {
        Relation::listing(rows, columns, pairs, true)
    }

    /// The listed pairs are the `allowed` ones, or else the forbidden ones.
    pub(super) fn listing(
        rows: usize,
        columns: usize,
        pairs: impl IntoIterator<Item = (usize, usize)>,
        allowed: bool,
    ) -> Relation {
        let mut forward = Matrix::filled(rows, columns, !allowed);
        let mut backward = Matrix::filled(columns, rows, !allowed);
        pairs.into_iter().for_each(|(a, b)| {
            forward.set(a, b, allowed);
            backward.set(b, a, allowed);
        });
        Relation { forward, backward }
    }

    pub(crate) fn allows(&self, a: usize, b: usize) -> bool {
        bits::has(self.forward.row(a), b)
    }
}
