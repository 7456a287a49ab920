//! Weighted sums with an upper bound, which the search asks about as it goes. They take no
//! clauses, so they serve where a counter would be too large.

use std::collections::BTreeMap;
use std::rc::Rc;

use batsat::{SolverInterface, Theory, TheoryArg, lbool};

use super::search::Meter;
use super::{Formula, Lit};

const TERM_BYTES: u64 = 48;
/// The work of one assignment, with its share of the clauses that it visits.
const ASSIGNMENT_WORK: u64 = 30;

struct Sum {
    /// Positive weights, the heaviest first.
    terms: Box<[(i64, Lit)]>,
    /// The bound, less the terms that are counted.
    slack: i64,
}

pub(super) struct Sums {
    sums: Vec<Sum>,
    /// By literal, the sums that it is in, with its weight there.
    uses: Vec<Vec<(u32, i64)>>,
    /// The true literals that some sum has counted, and by literal, its last place in that list.
    counted: Vec<Lit>,
    counted_at: Vec<u32>,
    /// By literal, the sum that last made it true, and how many were counted then.
    reasons: Vec<(u32, u32)>,
    /// How much of the solver's trail has been read.
    read: usize,
    /// `read` and the length of `counted` before each decision.
    levels: Vec<(usize, usize)>,
    explanation: Vec<batsat::Lit>,
    meter: Rc<Meter>,
}

impl Formula {
    /// Requires that the weights of the literals that hold come to no more than `most`.
    pub fn sum_at_most(&mut self, terms: impl IntoIterator<Item = (i64, Lit)>, most: i64) {
        let (mut terms, most) = self.normalised(terms, most);
        let total: i64 = terms.iter().map(|term| term.0).sum();
        if total <= most {
            return;
        }
        if most < 0 {
            return self.require([]);
        }
        if self.guard != Lit::TRUE {
            terms.push((total - most, self.guard));
        }
        let (mut terms, slack) =
            self.normalised(terms, if self.guard == Lit::TRUE { most } else { total });
        for (_, lit) in terms.extract_if(.., |term| term.0 > slack) {
            self.define([!lit]);
        }
        if slack < 0 {
            self.define([]);
        } else if self.take_bytes(TERM_BYTES * terms.len() as u64) {
            terms.sort_by_key(|term| -term.0);
            self.sums.add(Sum { terms: terms.into(), slack });
        }
    }

    /// The same bound with each open variable once, and every weight positive.
    fn normalised(
        &self,
        terms: impl IntoIterator<Item = (i64, Lit)>,
        mut most: i64,
    ) -> (Vec<(i64, Lit)>, i64) {
        let mut weights: BTreeMap<Lit, i64> = BTreeMap::new();
        for (weight, lit) in terms {
            let value = self.solver.value_lvl_0(lit.raw());
            if value != lbool::UNDEF {
                most -= if value == lbool::TRUE { weight } else { 0 };
            } else if lit < !lit {
                *weights.entry(lit).or_default() += weight;
            } else {
                *weights.entry(!lit).or_default() -= weight;
                most -= weight;
            }
        }
        most -= weights.values().filter(|&&weight| weight < 0).sum::<i64>();
        let positive =
            |(lit, weight): (Lit, i64)| (weight.abs(), if weight < 0 { !lit } else { lit });
        (weights.into_iter().filter(|term| term.1 != 0).map(positive).collect(), most)
    }
}

impl Sums {
    pub fn new(meter: Rc<Meter>) -> Sums {
        Sums {
            sums: Vec::new(),
            uses: Vec::new(),
            counted: Vec::new(),
            counted_at: Vec::new(),
            reasons: Vec::new(),
            read: 0,
            levels: Vec::new(),
            explanation: Vec::new(),
            meter,
        }
    }

    fn add(&mut self, sum: Sum) {
        for &(weight, lit) in &sum.terms {
            let length = self.uses.len().max((lit.index() | 1) + 1);
            self.uses.resize(length, Vec::new());
            self.uses[lit.index()].push((self.sums.len() as u32, weight));
        }
        self.counted_at.resize(self.uses.len(), u32::MAX);
        self.reasons.resize(self.uses.len(), (0, 0));
        self.sums.push(sum);
    }

    /// A sum's literals among the first so many that are counted.
    fn counted_in(&self, sum: usize, first: usize) -> impl Iterator<Item = Lit> {
        self.sums[sum].terms.iter().map(|term| term.1).filter(move |lit| {
            self.counted[..first].get(self.counted_at[lit.index()] as usize) == Some(lit)
        })
    }

    /// Says whether every sum still holds.
    fn count(&mut self, lit: Lit, search: &mut TheoryArg) -> bool {
        self.counted_at[lit.index()] = self.counted.len() as u32;
        self.counted.push(lit);
        let uses = &self.uses[lit.index()];
        self.meter.add(2 * uses.len() as u64);
        uses.iter().for_each(|&(sum, weight)| self.sums[sum as usize].slack -= weight);
        if let Some(&(sum, _)) = uses.iter().find(|it| self.sums[it.0 as usize].slack < 0) {
            let culprits = self.counted_in(sum as usize, self.counted.len());
            search.raise_conflict(&culprits.map(|lit| !lit.raw()).collect::<Vec<_>>(), false);
            return false;
        }
        for &(at, _) in uses {
            let sum = &self.sums[at as usize];
            for &(_, other) in sum.terms.iter().take_while(|term| term.0 > sum.slack) {
                self.meter.add(1);
                if search.value(other.raw().var()) == lbool::UNDEF {
                    self.reasons[(!other).index()] = (at, self.counted.len() as u32);
                    search.propagate(!other.raw());
                }
            }
        }
        true
    }
}

impl Theory for Sums {
    fn partial_check(&mut self, search: &mut TheoryArg) {
        while let Some(&lit) = search.model().get(self.read) {
            let lit = Lit::of(lit);
            self.read += 1;
            self.meter.add(ASSIGNMENT_WORK);
            let is_used = self.uses.get(lit.index()).is_some_and(|uses| !uses.is_empty());
            if is_used && !self.count(lit, search) {
                return;
            }
        }
    }

    fn final_check(&mut self, search: &mut TheoryArg) {
        self.partial_check(search);
    }

    fn create_level(&mut self) {
        self.levels.push((self.read, self.counted.len()));
    }

    fn pop_levels(&mut self, levels: usize) {
        let Some((read, counted)) = self.levels.drain(self.levels.len() - levels..).next() else {
            return;
        };
        self.read = read;
        for lit in self.counted.drain(counted..) {
            for &(sum, weight) in &self.uses[lit.index()] {
                self.sums[sum as usize].slack += weight;
            }
        }
    }

    fn n_levels(&self) -> usize {
        self.levels.len()
    }

    fn explain_propagation(&mut self, lit: batsat::Lit) -> &[batsat::Lit] {
        let (sum, first) = self.reasons[Lit::of(lit).index()];
        let mut explanation = std::mem::take(&mut self.explanation);
        explanation.clear();
        explanation.extend(self.counted_in(sum as usize, first as usize).map(Lit::raw));
        self.explanation = explanation;
        &self.explanation
    }
}
