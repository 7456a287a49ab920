//! A list of allowed tuples, propagated as a compact table: one bit for each tuple that is still
//! valid.

use std::rc::Rc;

use crate::csp::bits;
use crate::csp::domains::{Cell, Domains, Halt, Pruned, Var};
use crate::csp::network::{Propagator, Schedule};

/// For each place and value, the set of tuples that have it. Many constraints can share one.
pub(crate) struct Supports {
    tuples: usize,
    words: usize,
    /// The index of each place's first value among all values.
    firsts: Vec<usize>,
    values: usize,
    sets: Vec<u64>,
}

impl Supports {
    /// `None` in a tuple stands for any value.
    pub(crate) fn new(sizes: &[usize], tuples: &[Vec<Option<usize>>]) -> Supports {
        let words = bits::words_for(tuples.len());
        let firsts: Vec<usize> =
            sizes.iter().scan(0, |sum, size| Some(std::mem::replace(sum, *sum + size))).collect();
        let values = sizes.iter().sum();
        let mut sets = vec![0; values * words];
        for (index, tuple) in tuples.iter().enumerate() {
            for (place, entry) in tuple.iter().enumerate() {
                for value in entry.map_or(0..sizes[place], |value| value..value + 1) {
                    bits::insert(&mut sets[(firsts[place] + value) * words..], index);
                }
            }
        }
        Supports { tuples: tuples.len(), words, firsts, values, sets }
    }

    /// About how much memory each table on these supports takes for itself.
    pub(crate) fn words_per_table(&self) -> usize {
        4 * self.words + self.values / 2
    }

    #[inline]
    fn of(&self, place: usize, value: usize) -> &[u64] {
        &self.sets[(self.firsts[place] + value) * self.words..][..self.words]
    }
}

pub(crate) struct Table {
    scope: Vec<Var>,
    supports: Rc<Supports>,
    /// The words of the set of valid tuples.
    valid: Vec<Cell>,
    last_sizes: Vec<Cell>,
    /// For each value, the word in which it last had a support.
    residues: Vec<u32>,
    /// The words of `valid` that are not zero, with their indices.
    live: Vec<(usize, u64)>,
    mask: Vec<u64>,
}

impl Table {
    /// The variables must be distinct.
    pub(crate) fn new(scope: Vec<Var>, supports: Rc<Supports>) -> Table {
        let residues = vec![0; supports.values];
        Table {
            scope,
            supports,
            valid: Vec::new(),
            last_sizes: Vec::new(),
            residues,
            live: Vec::new(),
            mask: Vec::new(),
        }
    }

    /// Drops the tuples that have lost their value at one place.
    fn restrict(&mut self, domains: &mut Domains, place: usize) {
        let var = self.scope[place];
        domains.meter.charge(domains.size(var) * (1 + self.live.len()));
        self.mask.clear();
        self.mask.resize(self.live.len(), 0);
        for value in domains.values(var) {
            let set = self.supports.of(place, value);
            self.mask
                .iter_mut()
                .zip(&self.live)
                .for_each(|(mask, &(index, _))| *mask |= set[index]);
        }
        let mut masks = self.mask.iter();
        self.live.retain_mut(|(index, word)| {
            *word &= masks.next().unwrap_or(&0);
            domains.set(self.valid[*index], *word);
            *word != 0
        });
    }

    fn remove_unsupported(&mut self, domains: &mut Domains, place: usize) -> Pruned {
        let var = self.scope[place];
        let residues = &mut self.residues[self.supports.firsts[place]..];
        let mut work = 2 * domains.size(var);
        for word in 0..domains.bits(var).len() {
            let mut unsupported = 0;
            for value in bits::ones_of_word(domains.word(var, word), word) {
                let (set, residue) = (self.supports.of(place, value), residues[value] as usize);
                if set[residue] & domains.get(self.valid[residue]) == 0 {
                    work += self.live.len();
                    match self.live.iter().find(|&&(index, word)| set[index] & word != 0) {
                        Some(&(index, _)) => residues[value] = index as u32,
                        None => unsupported |= 1 << (value % 64),
                    }
                }
            }
            domains.remove_word(var, word, unsupported)?;
        }
        domains.meter.checks(work);
        domains.set(self.last_sizes[place], domains.size(var) as u64);
        Ok(())
    }
}

impl Propagator for Table {
    fn scope(&self) -> &[Var] {
        &self.scope
    }

    fn attach(&mut self, domains: &mut Domains) {
        self.valid = bits::full(self.supports.tuples).map(|word| domains.new_cell(word)).collect();
        self.last_sizes = self.scope.iter().map(|_| domains.new_cell(0)).collect();
    }

    fn schedule(&self) -> Schedule {
        Schedule { idempotent: true, ..Schedule::default() }
    }

    fn propagate(&mut self, domains: &mut Domains) -> Pruned {
        domains.meter.revision(self.valid.len() + self.scope.len());
        self.live.clear();
        self.live.extend(
            self.valid
                .iter()
                .map(|&cell| domains.get(cell))
                .enumerate()
                .filter(|&(_, word)| word != 0),
        );
        let (mut changed, mut last_changed) = (0, 0);
        for place in 0..self.scope.len() {
            let size = domains.size(self.scope[place]) as u64;
            if domains.get(self.last_sizes[place]) != size {
                domains.set(self.last_sizes[place], size);
                self.restrict(domains, place);
                (changed, last_changed) = (changed + 1, place);
            }
        }
        if self.live.is_empty() {
            return Err(Halt::Wipeout);
        }
        // The values left to the only variable that has changed have lost no tuple.
        let settled = (changed == 1 && self.scope.len() > 1).then_some(last_changed);
        for place in 0..self.scope.len() {
            if Some(place) != settled && domains.size(self.scope[place]) > 1 {
                self.remove_unsupported(domains, place)?;
            }
        }
        Ok(())
    }
}
