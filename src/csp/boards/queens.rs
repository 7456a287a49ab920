//! Queens, one in each row, with the constraints built in: a table of who holds each column and
//! diagonal.

use super::{BuiltIn, Cheapest, Disturbed, NOBODY, price_of};
use crate::csp::bits;
use crate::csp::nrs::{Board, Prices};
use crate::csp::rng::Rng;

pub(crate) struct Queens {
    columns: usize,
    column_of: Vec<u32>,
    /// The row that holds each line: the columns, then the rising and the falling diagonals.
    holders: Vec<u32>,
    /// The same as bits, small enough to stay in the cache.
    held: Vec<u64>,
    /// The free columns, in random order.
    free: Vec<u32>,
    disturbed: Disturbed,
    work: u64,
}

impl Queens {
    pub(crate) fn new(rows: usize, columns: usize, seed: u64) -> Queens {
        let lines = columns + 2 * (rows + columns);
        let mut free: Vec<u32> = (0..columns as u32).collect();
        Rng::new(!seed).shuffle(&mut free);
        Queens {
            columns,
            column_of: vec![NOBODY; rows],
            holders: vec![NOBODY; lines],
            held: vec![0; bits::words_for(lines)],
            free,
            disturbed: Disturbed::new(rows),
            work: 0,
        }
    }

    #[inline]
    fn lines(&self, row: usize, column: usize) -> [usize; 3] {
        let diagonals = self.column_of.len() + self.columns;
        [
            column,
            self.columns + row + column,
            self.columns + diagonals + row + self.columns - column,
        ]
    }

    /// A square that evicts nobody. Its column is moved to the end of `free`, where `assign` looks
    /// first.
    fn safe_column(&mut self, row: usize) -> Option<usize> {
        let is_safe = |&column: &u32| {
            !self.lines(row, column as usize)[1..].iter().any(|&line| bits::has(&self.held, line))
        };
        let (found, last) = (self.free.iter().rposition(is_safe), self.free.len().checked_sub(1)?);
        self.work += 4 * (self.free.len() - found.unwrap_or(0)) as u64;
        self.free.swap(found?, last);
        Some(self.free[last] as usize)
    }
}

impl Board for Queens {
    type Value = usize;

    fn variables(&self) -> usize {
        self.column_of.len()
    }

    fn difficulty(&self, _: usize) -> f64 {
        (self.column_of.len() - 1) as f64
    }

    fn is_assigned(&self, row: usize) -> bool {
        self.column_of[row] != NOBODY
    }

    fn cheapest(
        &mut self,
        row: usize,
        prices: &Prices,
        rng: &mut Rng,
        evicted: &mut Vec<usize>,
    ) -> Option<usize> {
        if let Some(column) = self.safe_column(row) {
            return Some(column);
        }
        let attackers = |column| self.lines(row, column).map(|line| self.holders[line]);
        let start = rng.below(self.columns);
        let (mut cheapest, mut tried) = (Cheapest::new(), 0);
        for column in (start..self.columns).chain(0..start) {
            let attackers = attackers(column);
            tried += 1;
            cheapest.offer(column, price_of(&attackers, prices), rng);
            if matches!(attackers, [only, NOBODY, NOBODY]
                if only != NOBODY && !self.disturbed.contains(only))
            {
                break;
            }
        }
        let attackers = attackers(cheapest.value?);
        self.work += 4 * tried;
        self.disturbed.evict(row, &attackers, evicted);
        cheapest.value
    }

    fn assign(&mut self, row: usize, column: usize) {
        if let Some(at) = self.free.iter().rposition(|&free| free as usize == column) {
            self.free.swap_remove(at);
        }
        self.column_of[row] = column as u32;
        for line in self.lines(row, column) {
            self.holders[line] = row as u32;
            bits::insert(&mut self.held, line);
        }
    }

    fn unassign(&mut self, row: usize) {
        let column = std::mem::replace(&mut self.column_of[row], NOBODY);
        self.free.push(column);
        for line in self.lines(row, column as usize) {
            self.holders[line] = NOBODY;
            bits::remove(&mut self.held, line);
        }
    }
}

impl BuiltIn for Queens {
    fn work(&self) -> u64 {
        self.work
    }

    fn checked_values(&self) -> Option<Vec<i64>> {
        let rows = self.column_of.len();
        let mut seen = [(); 3].map(|()| vec![false; rows + self.columns]);
        let safe = self.column_of.iter().map(|&column| column as usize).enumerate().all(
            |(row, column)| {
                let lines = [column, row + column, rows - 1 - row + column];
                column < self.columns
                    && seen
                        .iter_mut()
                        .zip(lines)
                        .all(|(seen, line)| !std::mem::replace(&mut seen[line], true))
            },
        );
        safe.then(|| self.column_of.iter().map(|&column| i64::from(column)).collect())
    }
}
