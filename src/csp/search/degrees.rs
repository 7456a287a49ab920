//! What the variable orders know of the search: which variables are unfixed, and their degrees,
//! weights and activity.
//!
//! Degrees count only constraints with another unfixed variable. They are kept up as variables
//! become fixed, so that choosing a variable does not read every constraint.

use super::scopes::Scopes;
use crate::csp::binary::Graph;
use crate::csp::domains::{Domains, Var};

/// The share of its activity that an unfixed variable keeps at each node.
const DECAY: f64 = 0.999;

pub(super) struct Degrees {
    /// The variables that were unfixed when [`Degrees::retire_fixed`] last ran.
    pub(super) free: Vec<Var>,
    /// The others, in the order in which they were retired.
    retired: Vec<Var>,
    pub(super) is_free: Vec<bool>,
    pub(super) initial: Vec<u64>,
    pub(super) dynamic: Vec<u64>,
    pub(super) weighted: Vec<u64>,
    pub(super) activity: Vec<f64>,
    /// How often a constraint on each variable has failed.
    pub(super) failures: Vec<u64>,
    arc_weights: Vec<u64>,
    /// For each propagator, its weight and how many of its variables are free.
    propagators: Vec<(u64, usize)>,
}

impl Degrees {
    pub(super) fn new(graph: &Graph, scopes: &Scopes, domains: &Domains) -> Degrees {
        let shared = |var: Var| {
            scopes.of_var(var).iter().filter(|&&index| scopes.vars(index).len() > 1).count()
        };
        let initial: Vec<u64> =
            domains.vars().map(|var| (graph.range(var).len() + shared(var)) as u64).collect();
        let vars = initial.len();
        Degrees {
            free: domains.vars().collect(),
            retired: Vec::new(),
            is_free: vec![true; vars],
            dynamic: initial.clone(),
            weighted: initial.clone(),
            initial,
            activity: vec![1.0; vars],
            failures: vec![0; vars],
            arc_weights: vec![1; graph.arcs.len()],
            propagators: (0..scopes.len()).map(|index| (1, scopes.vars(index).len())).collect(),
        }
    }

    /// Takes the variables that have become fixed out of `free`, and returns the mark for
    /// [`Degrees::restore`].
    pub(super) fn retire_fixed(
        &mut self,
        graph: &Graph,
        scopes: &Scopes,
        domains: &mut Domains,
    ) -> usize {
        domains.meter.charge(2 * self.free.len());
        let mut at = 0;
        while let Some(&var) = self.free.get(at) {
            if domains.size(var) > 1 {
                at += 1;
                continue;
            }
            self.retired.push(self.free.swap_remove(at));
            domains.meter.charge(2 * graph.range(var).len());
            self.set_free(graph, scopes, var, false);
        }
        self.retired.len()
    }

    pub(super) fn retired(&self) -> &[Var] {
        &self.retired
    }

    pub(super) fn restore(&mut self, graph: &Graph, scopes: &Scopes, mark: usize) {
        while self.retired.len() > mark {
            let Some(var) = self.retired.pop() else { break };
            self.free.push(var);
            self.set_free(graph, scopes, var, true);
        }
    }

    #[inline]
    fn set_free(&mut self, graph: &Graph, scopes: &Scopes, var: Var, free: bool) {
        self.is_free[var.index()] = free;
        let (dynamic, weighted) = (&mut self.dynamic[..], &mut self.weighted[..]);
        let mut adjust = |var: Var, weight: u64| {
            let (dynamic, weighted) = (&mut dynamic[var.index()], &mut weighted[var.index()]);
            (*dynamic, *weighted) = if free {
                (*dynamic + 1, *weighted + weight)
            } else {
                (*dynamic - 1, *weighted - weight)
            };
        };
        for (arc, &weight) in graph.arcs_of(var).iter().zip(&self.arc_weights[graph.range(var)]) {
            adjust(arc.other, weight);
        }
        for &index in scopes.of_var(var) {
            let (weight, count) = &mut self.propagators[index];
            *count = if free { *count + 1 } else { *count - 1 };
            if *count == 1 + usize::from(free) {
                scopes.vars(index).iter().for_each(|&var| adjust(var, *weight));
            }
        }
    }

    pub(super) fn blame_arc(&mut self, graph: &Graph, index: usize) {
        for index in [index, graph.arcs[index].twin as usize] {
            let arc = &graph.arcs[index];
            let owner = graph.twin(arc).other;
            self.arc_weights[index] += 1;
            self.failures[owner.index()] += 1;
            self.weighted[owner.index()] += u64::from(self.is_free[arc.other.index()]);
        }
    }

    pub(super) fn blame_propagator(&mut self, scopes: &Scopes, index: usize) {
        let (weight, count) = &mut self.propagators[index];
        *weight += 1;
        for var in scopes.vars(index) {
            self.failures[var.index()] += 1;
            self.weighted[var.index()] += u64::from(*count > 1);
        }
    }

    /// Ends a node: activity fades, and rises for the variables that the node has pruned.
    pub(super) fn note_activity(&mut self, pruned: impl Iterator<Item = Var>) {
        // The floor keeps a long-idle variable's weight in play, and the arithmetic out of slow
        // subnormal numbers.
        self.free.iter().for_each(|var| {
            self.activity[var.index()] = (self.activity[var.index()] * DECAY).max(1e-9)
        });
        pruned.for_each(|var| self.activity[var.index()] += 1.0);
    }
}
