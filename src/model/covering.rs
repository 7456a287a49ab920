//! A short list of rows in which every two values of different columns stand together.
//!
//! It is built a column at a time, greedily and without chance: the rows so far take the values
//! that make most new pairs, and further rows take the pairs that are left.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Rows with a value below `counts[column]` in each column. Each count is at least 1, and the
/// values of a column are used about equally often.
pub(super) fn covering_rows(counts: &[usize]) -> Vec<Vec<usize>> {
    // The two longest columns need all their pairs anyway, and the others mostly fit beside them.
    let mut order: Vec<usize> = (0..counts.len()).collect();
    order.sort_by_key(|&column| Reverse(counts[column]));
    let sorted: Vec<usize> = order.iter().map(|&column| counts[column]).collect();
    let mut rows: Vec<Vec<usize>> =
        (0..sorted.first().copied().unwrap_or(0)).map(|value| vec![value]).collect();
    for column in 1..sorted.len() {
        let mut missing = MissingPairs::all(&sorted[..column], sorted[column]);
        missing.extend_rows(&mut rows);
        let further = missing.further_rows();
        add_filled(&mut rows, further, &sorted[..=column]);
    }
    let unsorted = |row: Vec<usize>| {
        let mut values = vec![0; counts.len()];
        order.iter().zip(row).for_each(|(&column, value)| values[column] = value);
        values
    };
    rows.into_iter().map(unsorted).collect()
}

/// How many pairs of values the rows must hold.
pub(super) fn pair_count(counts: &[usize]) -> usize {
    let add = |(pairs, values): (usize, usize), &count: &usize| {
        (pairs.saturating_add(values.saturating_mul(count)), values.saturating_add(count))
    };
    counts.iter().fold((0, 0), add).0
}

/// The pairs of an earlier column's value and a new column's that no row has yet.
struct MissingPairs {
    /// By the earlier column, its value, and the new value.
    is_missing: Vec<Vec<Vec<bool>>>,
    count: usize,
}

impl MissingPairs {
    fn all(earlier: &[usize], count: usize) -> MissingPairs {
        let is_missing = earlier.iter().map(|&values| vec![vec![true; count]; values]).collect();
        MissingPairs { is_missing, count }
    }

    /// Gives each row the value that makes most missing pairs, and of those the least used.
    fn extend_rows(&mut self, rows: &mut [Vec<usize>]) {
        let mut uses = vec![0_usize; self.count];
        for row in rows {
            let gain = |new: usize| {
                row.iter().zip(&self.is_missing).filter(|&(&old, pairs)| pairs[old][new]).count()
            };
            let best = (0..self.count).min_by_key(|&new| (Reverse(gain(new)), uses[new]));
            let best = best.unwrap_or(0);
            row.iter().zip(&mut self.is_missing).for_each(|(&old, pairs)| pairs[old][best] = false);
            uses[best] += 1;
            row.push(best);
        }
    }

    /// Rows for the pairs that are left, with `None` where any value will do.
    fn further_rows(&self) -> Vec<Vec<Option<usize>>> {
        let mut rows = Vec::new();
        for new in 0..self.count {
            let mut lacking: Vec<_> = (self.is_missing.iter())
                .map(|pairs| (0..pairs.len()).filter(move |&old| pairs[old][new]))
                .collect();
            loop {
                let mut row: Vec<_> = lacking.iter_mut().map(Iterator::next).collect();
                if row.iter().all(Option::is_none) {
                    break;
                }
                row.push(Some(new));
                rows.push(row);
            }
        }
        rows
    }
}

/// Adds rows, with its column's least used value in each open place.
fn add_filled(rows: &mut Vec<Vec<usize>>, further: Vec<Vec<Option<usize>>>, counts: &[usize]) {
    let mut filled = vec![Vec::with_capacity(counts.len()); further.len()];
    for (column, &count) in counts.iter().enumerate().filter(|_| !further.is_empty()) {
        let mut uses = vec![0_usize; count];
        let given = further.iter().filter_map(|row| row[column]);
        rows.iter().map(|row| row[column]).chain(given).for_each(|value| uses[value] += 1);
        let mut by_use: BinaryHeap<_> = uses.into_iter().zip(0..).map(Reverse).collect();
        let mut least_used = || {
            let Reverse((uses, value)) = by_use.pop()?;
            by_use.push(Reverse((uses + 1, value)));
            Some(value)
        };
        for (row, open) in filled.iter_mut().zip(&further) {
            row.push(open[column].or_else(&mut least_used).unwrap_or(0));
        }
    }
    rows.append(&mut filled);
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn every_pair_is_in_a_few_balanced_rows() {
        for (counts, most_rows) in [
            (vec![3; 11], 27),
            (vec![2; 60], 24),
            (vec![2, 40, 1, 3, 2, 5], 200),
            (vec![7, 7, 7, 7], 75),
        ] {
            let rows = covering_rows(&counts);
            assert!(rows.len() <= most_rows, "{counts:?}: {}", rows.len());
            let mut pairs = BTreeSet::new();
            for (column, &count) in counts.iter().enumerate() {
                for row in &rows {
                    pairs.extend((0..column).map(|other| (other, row[other], column, row[column])));
                }
                let uses = |value| rows.iter().filter(|row| row[column] == value).count();
                let (least, most) = ((0..count).map(uses).min(), (0..count).map(uses).max());
                assert!(most.unwrap() <= 2 * least.unwrap(), "{counts:?}: {least:?} {most:?}");
            }
            assert_eq!(pairs.len(), pair_count(&counts), "{counts:?}");
        }
    }
}
