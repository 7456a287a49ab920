//! The values that each variable may still take, as bit sets, and the trail that restores them on
//! backtracking.
//!
//! Inside the engine the values of a variable are `0..size`; what they stand for is the caller's
//! business.

use std::ops::Range;

use super::bits::{self, Ones};
pub(crate) use super::halt::{Halt, Pruned};
use super::meter::Meter;

/// A variable. It means something only to the problem that made it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(u32);

impl Var {
    #[inline]
    pub(crate) fn new(index: usize) -> Var {
        Var(index as u32)
    }

    /// Variables are numbered from 0 in the order in which they were made.
    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// A number that backtracking restores, for a propagator's own state.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cell(u32);

#[derive(Clone, Copy)]
struct Domain {
    start: u32,
    words: u32,
    size: u32,
    /// Whether the variable is in `Domains::changed`.
    listed: bool,
    version: u64,
}

#[derive(Clone, Copy)]
struct Removal {
    var: Var,
    word: u32,
    values: u64,
}

/// The domains of all variables. No domain is ever empty: a removal that would empty one fails
/// instead.
pub(crate) struct Domains {
    domains: Vec<Domain>,
    words: Vec<u64>,
    cells: Vec<u64>,
    removals: Vec<Removal>,
    overwritten: Vec<(Cell, u64)>,
    /// The lengths of the two trails when each level began.
    levels: Vec<(usize, usize)>,
    changed: Vec<Var>,
    /// Counts the work. A propagator charges its own with [`Meter::charge`].
    pub(crate) meter: Meter,
}

impl Domains {
    /// Full domains of the given sizes.
    pub(crate) fn new(sizes: &[usize]) -> Domains {
        let mut words = Vec::new();
        let mut domains = Vec::with_capacity(sizes.len());
        for &size in sizes {
            let (start, len) = (words.len() as u32, bits::words_for(size) as u32);
            words.extend(bits::full(size));
            domains.push(Domain {
                start,
                words: len,
                size: size as u32,
                listed: false,
                version: 1,
            });
        }
        Domains {
            domains,
            words,
            cells: Vec::new(),
            removals: Vec::new(),
            overwritten: Vec::new(),
            levels: Vec::new(),
            changed: Vec::new(),
            meter: Meter::default(),
        }
    }

    pub(crate) fn vars(&self) -> impl ExactSizeIterator<Item = Var> + use<> {
        (0..self.domains.len()).map(Var::new)
    }

    #[inline]
    pub(crate) fn size(&self, var: Var) -> usize {
        self.domains[var.index()].size as usize
    }

    /// The domain as a bit set; see [`bits`].
    #[inline]
    pub(crate) fn bits(&self, var: Var) -> &[u64] {
        let domain = &self.domains[var.index()];
        &self.words[domain.start as usize..][..domain.words as usize]
    }

    /// The `index`th word of [`Domains::bits`].
    #[inline]
    pub(crate) fn word(&self, var: Var, index: usize) -> u64 {
        self.words[self.domains[var.index()].start as usize + index]
    }

    #[inline]
    pub(crate) fn contains(&self, var: Var, value: usize) -> bool {
        self.word(var, value / 64) >> (value % 64) & 1 != 0
    }

    #[inline]
    pub(crate) fn values(&self, var: Var) -> Ones<'_> {
        bits::ones(self.bits(var))
    }

    #[inline]
    pub(crate) fn min(&self, var: Var) -> usize {
        self.values(var).next().unwrap_or(0)
    }

    #[inline]
    pub(crate) fn max(&self, var: Var) -> usize {
        bits::last(self.bits(var)).unwrap_or(0)
    }

    /// The variable's value, if only one is left.
    #[inline]
    pub(crate) fn fixed(&self, var: Var) -> Option<usize> {
        (self.size(var) == 1).then(|| self.min(var))
    }

    /// A number above 0 that grows whenever the domain shrinks or is restored: the key for a cache.
    #[inline]
    pub(crate) fn version(&self, var: Var) -> u64 {
        self.domains[var.index()].version
    }

    /// Removes the values of `values` from the `index`th word of the domain.
    #[inline]
    pub(crate) fn remove_word(&mut self, var: Var, index: usize, values: u64) -> Pruned {
        let domain = &mut self.domains[var.index()];
        let word = domain.start + index as u32;
        let values = values & self.words[word as usize];
        if values == 0 {
            return Ok(());
        }
        let size = domain.size - values.count_ones();
        if size == 0 {
            return Err(Halt::Wipeout);
        }
        domain.size = size;
        domain.version += 1;
        self.words[word as usize] ^= values;
        self.removals.push(Removal { var, word, values });
        if !std::mem::replace(&mut domain.listed, true) {
            self.changed.push(var);
        }
        Ok(())
    }

    #[inline]
    pub(crate) fn remove(&mut self, var: Var, value: usize) -> Pruned {
        self.remove_word(var, value / 64, 1 << (value % 64))
    }

    /// Removes every value but this one.
    pub(crate) fn fix(&mut self, var: Var, value: usize) -> Pruned {
        (0..self.bits(var).len()).try_for_each(|index| {
            self.remove_word(var, index, !(u64::from(index == value / 64) << (value % 64)))
        })
    }

    /// Keeps the values in a range.
    pub(super) fn keep_range(&mut self, var: Var, keep: Range<usize>) -> Pruned {
        self.meter.charge(8 + self.bits(var).len());
        (0..self.bits(var).len()).try_for_each(|index| {
            let from =
                |value: usize| u64::MAX.unbounded_shl(value.saturating_sub(index * 64) as u32);
            self.remove_word(var, index, !from(keep.start) | from(keep.end))
        })
    }

    /// Keeps the values that `keep` accepts, and charges a step for each one tried.
    #[inline]
    pub(crate) fn retain(&mut self, var: Var, mut keep: impl FnMut(usize) -> bool) -> Pruned {
        self.meter.charge(self.size(var));
        for index in 0..self.bits(var).len() {
            self.remove_word(var, index, bits::refused(self.word(var, index), index, &mut keep))?;
        }
        Ok(())
    }

    pub(crate) fn new_cell(&mut self, value: u64) -> Cell {
        self.cells.push(value);
        Cell(self.cells.len() as u32 - 1)
    }

    #[inline]
    pub(crate) fn get(&self, cell: Cell) -> u64 {
        self.cells[cell.0 as usize]
    }

    #[inline]
    pub(crate) fn set(&mut self, cell: Cell, value: u64) {
        let old = std::mem::replace(&mut self.cells[cell.0 as usize], value);
        if old != value && !self.levels.is_empty() {
            self.overwritten.push((cell, old));
        }
    }

    /// Takes one of the variables whose domains have shrunk since they were last taken.
    #[inline]
    pub(super) fn pop_changed(&mut self) -> Option<Var> {
        let var = self.changed.pop()?;
        self.domains[var.index()].listed = false;
        Some(var)
    }

    pub(super) fn is_at_root(&self) -> bool {
        self.levels.is_empty()
    }

    pub(super) fn push_level(&mut self) {
        self.levels.push((self.removals.len(), self.overwritten.len()));
    }

    /// Undoes everything since the last [`Domains::push_level`].
    pub(super) fn pop_level(&mut self) {
        let Some((removals, overwritten)) = self.levels.pop() else { return };
        while self.pop_changed().is_some() {}
        self.meter.charge(self.removals.len() - removals);
        for Removal { var, word, values } in self.removals.drain(removals..) {
            self.words[word as usize] |= values;
            let domain = &mut self.domains[var.index()];
            domain.size += values.count_ones();
            domain.version += 1;
        }
        for (cell, value) in self.overwritten.drain(overwritten..).rev() {
            self.cells[cell.0 as usize] = value;
        }
    }
}
