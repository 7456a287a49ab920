//! What a search gives back.

use super::domains::Var;
use super::meter::Counters;

/// A value for every variable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Solution(pub(crate) Vec<i64>);

impl Solution {
    /// The value of a variable.
    ///
    /// # Panics
    ///
    /// If the variable is not one of the solved problem's.
    pub fn value(&self, var: Var) -> i64 {
        self.0[var.index()]
    }
}

/// Whether a problem has a solution.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    /// It has, and this one was checked against every constraint.
    Satisfiable(Solution),
    /// The complete search proved that it has none.
    Unsatisfiable,
    /// The search ran out of time or steps, or gave up.
    Unknown,
}

/// What a search found and what it took.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// The verdict, with the first solution if there is one.
    pub answer: Answer,
    /// The number of solutions, if [`Problem::count`](super::Problem::count) ran to its end.
    pub solutions: Option<u64>,
    /// The work done.
    pub counters: Counters,
}

impl Report {
    pub(crate) fn new(answer: Answer, counters: Counters) -> Report {
        Report { answer, solutions: None, counters }
    }
}
