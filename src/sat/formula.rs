//! A formula while it is written: variables, clauses and gates.

use std::rc::Rc;

use batsat::SolverInterface;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Lit;
use super::search::{Meter, Solver, new_solver};
use super::sums::Sums;
use crate::csp::budget::Stop;

/// What the solver keeps for a variable, a clause and a literal in one, with room for its lists to
/// grow.
const VARIABLE_BYTES: u64 = 160;
const CLAUSE_BYTES: u64 = 48;
const LITERAL_BYTES: u64 = 6;
/// An entry in one of the tables of what has been written, without its literals.
pub(super) const ENTRY_BYTES: u64 = 64;

pub(crate) struct Formula {
    pub(super) solver: Solver,
    pub(super) sums: Sums,
    pub(super) meter: Rc<Meter>,
    /// What is required holds only where this does.
    pub(super) guard: Lit,
    /// Gates and counters are made once for the same literals.
    gates: FxHashMap<Box<[Lit]>, Lit>,
    pub(super) counters: FxHashMap<Box<[Lit]>, Rc<[Lit]>>,
    pairs: FxHashSet<[Lit; 2]>,
    bytes: u64,
    most_bytes: u64,
    clause: Vec<batsat::Lit>,
}

impl Formula {
    pub fn new(seed: u64, most_bytes: u64, stop: &Stop) -> Formula {
        let meter = Rc::new(Meter::new(stop));
        let mut formula = Formula {
            solver: new_solver(seed, meter.clone()),
            sums: Sums::new(meter.clone()),
            meter,
            guard: Lit::TRUE,
            gates: FxHashMap::default(),
            counters: FxHashMap::default(),
            pairs: FxHashSet::default(),
            bytes: 0,
            most_bytes,
            clause: Vec::new(),
        };
        let truth = formula.solver.new_var_default();
        formula.solver.add_clause_reuse(&mut vec![batsat::Lit::new(truth, true)]);
        formula
    }

    /// Whether memory or time ran out while it was written. Whatever came after is left out, so it
    /// must not be searched.
    pub fn is_cut_short(&self) -> bool {
        self.bytes > self.most_bytes
    }

    pub fn bytes(&self) -> u64 {
        self.bytes
    }

    /// Counts memory that the formula or its writer takes, and says whether there is any left.
    pub fn take_bytes(&mut self, bytes: u64) -> bool {
        self.bytes = self.bytes.saturating_add(bytes);
        self.take_work(bytes / 2)
    }

    /// Counts the work of writing, and says whether to go on.
    pub fn take_work(&mut self, work: u64) -> bool {
        self.meter.add(work);
        if self.meter.is_stopped() {
            self.most_bytes = 0;
        }
        !self.is_cut_short()
    }

    pub fn fresh(&mut self) -> Lit {
        if !self.take_bytes(VARIABLE_BYTES) {
            return Lit::FALSE;
        }
        Lit::of(batsat::Lit::new(self.solver.new_var_default(), true))
    }

    /// All that `write` requires holds only where `guard` does.
    pub fn under(&mut self, guard: Lit, write: impl FnOnce(&mut Formula)) {
        let outer = self.guard;
        self.guard = self.all([outer, guard]);
        if self.guard != Lit::FALSE {
            write(self);
        }
        self.guard = outer;
    }

    /// Requires one of the literals.
    pub fn require(&mut self, lits: impl IntoIterator<Item = Lit>) {
        self.define(lits.into_iter().chain([!self.guard]));
    }

    /// Requires that not both hold. People who share lessons ask this of the same two again and
    /// again.
    pub fn not_both(&mut self, one: Lit, other: Lit) {
        let is_new = self.guard != Lit::TRUE || self.pairs.insert([one.min(other), one.max(other)]);
        if is_new && self.take_bytes(ENTRY_BYTES / 4) {
            self.require([!one, !other]);
        }
    }

    /// A clause that holds whatever the guard, since it only says what a new variable means.
    pub(super) fn define(&mut self, lits: impl IntoIterator<Item = Lit>) {
        self.clause.clear();
        for lit in lits.into_iter().filter(|&lit| lit != Lit::FALSE) {
            if lit == Lit::TRUE {
                return;
            }
            self.clause.push(lit.raw());
        }
        if self.take_bytes(CLAUSE_BYTES + LITERAL_BYTES * self.clause.len() as u64) {
            self.solver.add_clause_reuse(&mut self.clause);
        }
    }

    /// A literal that holds just when one of these does.
    pub fn any(&mut self, lits: impl IntoIterator<Item = Lit>) -> Lit {
        let mut lits: Vec<Lit> = lits.into_iter().filter(|&lit| lit != Lit::FALSE).collect();
        lits.sort_unstable();
        lits.dedup();
        match lits[..] {
            [] => return Lit::FALSE,
            [only] => return only,
            [Lit::TRUE, ..] => return Lit::TRUE,
            _ if lits.windows(2).any(|pair| pair[0] == !pair[1]) => return Lit::TRUE,
            _ => {}
        }
        if let Some(&gate) = self.gates.get(&lits[..]) {
            return gate;
        }
        let gate = self.fresh();
        lits.iter().for_each(|&lit| self.define([!lit, gate]));
        self.define(lits.iter().copied().chain([!gate]));
        if self.take_bytes(ENTRY_BYTES + 4 * lits.len() as u64) {
            self.gates.insert(lits.into(), gate);
        }
        gate
    }

    /// A literal that holds just when all of these do.
    pub fn all(&mut self, lits: impl IntoIterator<Item = Lit>) -> Lit {
        !self.any(lits.into_iter().map(|lit| !lit))
    }

    /// For each literal, whether it or an earlier one holds.
    pub fn any_so_far(&mut self, lits: impl IntoIterator<Item = Lit>) -> Vec<Lit> {
        let mut so_far = Lit::FALSE;
        let next = |lit: Lit| {
            so_far = self.any([so_far, lit]);
            so_far
        };
        lits.into_iter().map(next).collect()
    }
}
