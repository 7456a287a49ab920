//! How many of some literals hold, as a totalizer: a tree whose nodes count in unary.
//!
//! Its inner variables let the search learn about numbers, as in "at most three on Monday", where
//! plain clauses would have to name each way to get there.

use std::rc::Rc;

use super::formula::ENTRY_BYTES;
use super::{Formula, Lit};

/// Up to this many literals, "at most one" is a clause for each two.
const MOST_IN_PAIRS: usize = 8;
/// A counter's clauses grow with its literals times its limit. Above this, a sum is used.
const LARGEST_COUNTER: usize = 4000;
/// So many literals are counted to the end, and one counter then serves every bound on them.
const COUNTED_IN_FULL: usize = 16;

/// Its `n`th literal says that more than `n` hold. It may end early, at a limit.
pub(crate) type Count = Rc<[Lit]>;

/// Whether a count that was made with a limit of `n` or more has reached `n`.
pub(crate) fn reaches(count: &[Lit], n: usize) -> Lit {
    n.checked_sub(1).map_or(Lit::TRUE, |at| count.get(at).copied().unwrap_or(Lit::FALSE))
}

impl Formula {
    /// Counts at least as far as `limit`. A literal that comes twice counts twice.
    pub fn count(&mut self, lits: &[Lit], limit: usize) -> Count {
        let lits: Vec<Lit> = lits.iter().copied().filter(|&lit| lit != Lit::FALSE).collect();
        let limit = limit.min(lits.len());
        if lits.len() < 2 || lits.iter().all(|&lit| lit == Lit::TRUE) {
            return lits.into();
        }
        if let Some(known) = self.counters.get(&lits[..]).filter(|known| known.len() >= limit) {
            return known.clone();
        }
        let (first, second) = lits.split_at(lits.len() / 2);
        let (first, second) = (self.count(first, limit), self.count(second, limit));
        let count = self.add(&first, &second, limit);
        if self.take_bytes(ENTRY_BYTES + 4 * (lits.len() + limit) as u64) {
            self.counters.insert(lits.into(), count.clone());
        }
        count
    }

    /// Counts each part by itself, so that whatever else counts a part shares its variables.
    pub fn count_parts(&mut self, parts: &[Vec<Lit>], limit: usize) -> Count {
        match parts {
            [] => Count::default(),
            [only] => self.count(only, limit),
            _ => {
                let (first, second) = parts.split_at(parts.len() / 2);
                let (first, second) =
                    (self.count_parts(first, limit), self.count_parts(second, limit));
                self.add(&first, &second, limit)
            }
        }
    }

    /// Each of the two is whole, or goes at least as far as `limit`.
    fn add(&mut self, first: &[Lit], second: &[Lit], limit: usize) -> Count {
        if first.is_empty() || second.is_empty() {
            return [first, second].concat().into();
        }
        let length = limit.min(first.len() + second.len());
        let sum: Count = (0..length).map(|_| self.fresh()).collect();
        for a in 0..=first.len().min(length) {
            for b in 0..=second.len().min(length - a) {
                self.define([!reaches(first, a), !reaches(second, b), reaches(&sum, a + b)]);
                if let Some(&more) = sum.get(a + b) {
                    self.define([reaches(first, a + 1), reaches(second, b + 1), !more]);
                }
            }
        }
        sum
    }

    pub fn at_most(&mut self, lits: &[Lit], most: usize) {
        let lits: Vec<Lit> = lits.iter().copied().filter(|&lit| lit != Lit::FALSE).collect();
        match most {
            _ if lits.len() <= most => {}
            0 => lits.iter().for_each(|&lit| self.require([!lit])),
            _ if lits.len() == most + 1 && most > 1 => self.require(lits.iter().map(|&lit| !lit)),
            1 if lits.len() <= MOST_IN_PAIRS => {
                for (at, &one) in lits.iter().enumerate() {
                    lits[..at].iter().for_each(|&other| self.not_both(one, other));
                }
            }
            _ if most == 1 || lits.len() * most > LARGEST_COUNTER => {
                self.sum_at_most(lits.iter().map(|&lit| (1, lit)), most as i64)
            }
            _ => {
                let limit = if lits.len() <= COUNTED_IN_FULL { lits.len() } else { most + 1 };
                let count = self.count(&lits, limit);
                self.require([!reaches(&count, most + 1)]);
            }
        }
    }
}
