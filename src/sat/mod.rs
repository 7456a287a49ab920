//! Clauses, and the search that learns from its conflicts. It knows nothing of timetables.
//!
//! The search is the crate `batsat`. This module adds gates, counters and weighted sums to write
//! with, a limit on memory, and a count of work that is the same on any machine.

mod counters;
mod formula;
mod search;
mod sums;
#[cfg(test)]
mod tests;

pub(crate) use counters::reaches;
pub(crate) use formula::Formula;
pub(crate) use search::Answer;

/// A Boolean variable, or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Lit(u32);

impl Lit {
    pub const TRUE: Lit = Lit(0);
    pub const FALSE: Lit = Lit(1);

    fn of(lit: batsat::Lit) -> Lit {
        Lit(2 * lit.var().idx() + u32::from(!lit.sign()))
    }

    fn raw(self) -> batsat::Lit {
        batsat::Lit::new(batsat::Var::unsafe_from_idx(self.0 / 2), self.0 & 1 == 0)
    }

    fn index(self) -> usize {
        self.0 as usize
    }
}

impl std::ops::Not for Lit {
    type Output = Lit;

    fn not(self) -> Lit {
        Lit(self.0 ^ 1)
    }
}
