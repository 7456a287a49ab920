//! Any problem as a board for NRS.
//!
//! A value evicts each neighbour with which it breaks a binary constraint. A wider constraint has a
//! say once all its other variables are assigned, and a value that breaks it evicts the cheapest of
//! them.

use std::rc::Rc;

use super::{Cheapest, NOBODY};
use crate::csp::binary::Graph;
use crate::csp::bits;
use crate::csp::domains::{Domains, Var};
use crate::csp::nrs::{Board, Prices};
use crate::csp::problem::{Constraint, Problem};
use crate::csp::rng::Rng;

pub(crate) struct NetworkBoard<'a> {
    problem: &'a Problem,
    graph: Rc<Graph>,
    domains: Vec<Vec<u64>>,
    wide: Vec<&'a Constraint>,
    /// The indices of each variable's wide constraints.
    wide_of: Vec<Vec<usize>>,
    /// For each wide constraint, how many of its variables have no value.
    missing: Vec<usize>,
    values: Vec<u32>,
    /// What each value of the variable in hand would cost.
    costs: Vec<f64>,
    tuple: Vec<i64>,
    work: u64,
}

impl<'a> NetworkBoard<'a> {
    /// `wide` are the constraints of the problem that neither `graph` nor `domains` express.
    pub(crate) fn new(
        problem: &'a Problem,
        graph: Rc<Graph>,
        domains: &Domains,
        wide: Vec<&'a Constraint>,
    ) -> Self {
        let mut wide_of = vec![Vec::new(); graph.sizes.len()];
        let mut missing = vec![0; wide.len()];
        for (index, constraint) in wide.iter().enumerate() {
            for var in &constraint.scope {
                if wide_of[var.index()].last() != Some(&index) {
                    wide_of[var.index()].push(index);
                    missing[index] += 1;
                }
            }
        }
        NetworkBoard {
            domains: domains.vars().map(|var| domains.bits(var).to_vec()).collect(),
            values: vec![NOBODY; graph.sizes.len()],
            costs: vec![0.0; graph.sizes.iter().copied().max().unwrap_or(0)],
            tuple: Vec::new(),
            work: 0,
            problem,
            graph,
            wide,
            wide_of,
            missing,
        }
    }

    /// The steps of work done so far.
    pub(crate) fn work(&self) -> u64 {
        self.work
    }

    pub(crate) fn values(&self) -> Vec<usize> {
        self.values.iter().map(|&value| value as usize).collect()
    }

    pub(crate) fn clear(&mut self) {
        self.work += 1 + 16 * self.values.len() as u64;
        for var in 0..self.values.len() {
            if self.is_assigned(var) {
                self.unassign(var);
            }
        }
    }

    fn price_binary(&mut self, var: Var, prices: &Prices) {
        let (domain, arcs) = (&self.domains[var.index()], self.graph.arcs_of(var));
        let mut work = arcs.len() * (1 + domain.len());
        for arc in arcs {
            let other = self.values[arc.other.index()];
            if other != NOBODY {
                let price = prices.of(arc.other.index());
                for (index, (allowed, live)) in
                    self.graph.column(arc, other as usize).iter().zip(domain).enumerate()
                {
                    for value in bits::ones_of_word(live & !allowed, index) {
                        self.costs[value] += price;
                        work += 1;
                    }
                }
            }
        }
        self.work += work as u64;
    }

    /// Whether this value breaks a wide constraint whose other variables all have theirs.
    fn breaks(&mut self, index: usize, var: Var, value: usize) -> bool {
        let Constraint { scope, rule } = self.wide[index];
        let value_of =
            |other: Var| if other == var { value } else { self.values[other.index()] as usize };
        self.tuple.clear();
        self.tuple.extend(scope.iter().map(|&other| self.problem.numbers(other)[value_of(other)]));
        self.work += 8 + 2 * scope.len() as u64;
        !rule.holds(&self.tuple)
    }

    /// Whom `var` would evict for breaking a wide constraint, and the price: infinite if there is
    /// nobody else in it.
    fn victim(&self, index: usize, var: Var, prices: &Prices) -> (usize, f64) {
        let others = self.wide[index].scope.iter().filter(|&&other| other != var);
        let priced = others.map(|other| (other.index(), prices.of(other.index())));
        priced.min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or((var.index(), f64::INFINITY))
    }

    fn price_wide(&mut self, var: Var, prices: &Prices) {
        for at in 0..self.wide_of[var.index()].len() {
            let index = self.wide_of[var.index()][at];
            if self.missing[index] == 1 {
                let (_, price) = self.victim(index, var, prices);
                let mut from = 0;
                while let Some(value) = bits::next(&self.domains[var.index()], from) {
                    self.costs[value] += if self.breaks(index, var, value) { price } else { 0.0 };
                    from = value + 1;
                }
            }
        }
    }

    fn list_evicted(&mut self, var: Var, value: usize, prices: &Prices, evicted: &mut Vec<usize>) {
        for arc in self.graph.arcs_of(var) {
            let other = self.values[arc.other.index()];
            if other != NOBODY && !self.graph.allows(arc, value, other as usize) {
                evicted.push(arc.other.index());
            }
        }
        for at in 0..self.wide_of[var.index()].len() {
            let index = self.wide_of[var.index()][at];
            let is_mended =
                || self.wide[index].scope.iter().any(|other| evicted.contains(&other.index()));
            if self.missing[index] == 1 && !is_mended() && self.breaks(index, var, value) {
                evicted.push(self.victim(index, var, prices).0);
            }
        }
    }
}

impl Board for NetworkBoard<'_> {
    type Value = usize;

    fn variables(&self) -> usize {
        self.values.len()
    }

    fn difficulty(&self, variable: usize) -> f64 {
        (self.graph.range(Var::new(variable)).len() + self.wide_of[variable].len()) as f64
    }

    fn is_assigned(&self, variable: usize) -> bool {
        self.values[variable] != NOBODY
    }

    fn cheapest(
        &mut self,
        variable: usize,
        prices: &Prices,
        rng: &mut Rng,
        evicted: &mut Vec<usize>,
    ) -> Option<usize> {
        let (var, size) = (Var::new(variable), self.graph.sizes[variable]);
        self.work += 16 + size as u64;
        self.costs[..size].fill(0.0);
        self.price_binary(var, prices);
        self.price_wide(var, prices);
        let mut cheapest = Cheapest::new();
        bits::ones(&self.domains[variable])
            .for_each(|value| cheapest.offer(value, self.costs[value], rng));
        let value = cheapest.value.filter(|_| cheapest.price.is_finite())?;
        if cheapest.price > 0.0 {
            self.list_evicted(var, value, prices, evicted);
        }
        Some(value)
    }

    fn assign(&mut self, variable: usize, value: usize) {
        self.values[variable] = value as u32;
        self.wide_of[variable].iter().for_each(|&index| self.missing[index] -= 1);
    }

    fn unassign(&mut self, variable: usize) {
        self.values[variable] = NOBODY;
        self.wide_of[variable].iter().for_each(|&index| self.missing[index] += 1);
    }
}
