//! The queue of the AC-3 family, with the revision orders of Mehta and van Dongen.
//!
//! The arc that `v` owns towards `w` stands for revising `v` against `w`. Arcs are filed under the
//! variable that the order selects first: the revised one, or for the order `var` the one revised
//! against.

use std::cmp::Reverse;

use super::graph::Graph;
use crate::csp::domains::{Domains, Var};
use crate::csp::settings::RevisionOrder;

pub(super) struct ArcQueue {
    order: RevisionOrder,
    queued: Vec<bool>,
    /// How many queued arcs are filed under each variable.
    filed: Vec<u32>,
    /// The variables with arcs filed under them, and some that have none left.
    pending: Vec<Var>,
    is_pending: Vec<bool>,
}

impl ArcQueue {
    pub(super) fn new(graph: &Graph, order: RevisionOrder) -> ArcQueue {
        let vars = graph.sizes.len();
        ArcQueue {
            order,
            queued: vec![false; graph.arcs.len()],
            filed: vec![0; vars],
            pending: Vec::new(),
            is_pending: vec![false; vars],
        }
    }

    fn file_of(&self, graph: &Graph, arc: usize) -> Var {
        let arc = &graph.arcs[arc];
        if self.order == RevisionOrder::Var { arc.other } else { graph.twin(arc).other }
    }

    /// Queues the revision of each neighbour of `var` but `except` against `var`.
    pub(super) fn push_towards(
        &mut self,
        graph: &Graph,
        domains: &mut Domains,
        var: Var,
        except: Option<Var>,
    ) {
        domains.meter.charge(graph.range(var).len());
        for arc in graph.arcs_of(var).iter().filter(|arc| Some(arc.other) != except) {
            if !std::mem::replace(&mut self.queued[arc.twin as usize], true) {
                let file = self.file_of(graph, arc.twin as usize);
                self.filed[file.index()] += 1;
                if !std::mem::replace(&mut self.is_pending[file.index()], true) {
                    self.pending.push(file);
                }
            }
        }
    }

    /// Takes an arc out of the queue, and says whether it was there.
    pub(super) fn take(&mut self, graph: &Graph, arc: usize) -> bool {
        let was_queued = std::mem::take(&mut self.queued[arc]);
        let file = self.file_of(graph, arc);
        self.filed[file.index()] -= u32::from(was_queued);
        was_queued
    }

    /// Chooses the next variable and puts its queued arcs into `batch`, in the order of revision.
    /// They stay queued. The order `arc` yields the best arc alone.
    pub(super) fn select(
        &mut self,
        graph: &Graph,
        domains: &mut Domains,
        degrees: &[u64],
        batch: &mut Vec<usize>,
    ) -> Option<Var> {
        self.pending.retain(|var| {
            self.is_pending[var.index()] = self.filed[var.index()] > 0;
            self.is_pending[var.index()]
        });
        let comp = |var: Var| (domains.size(var), Reverse(degrees[var.index()]), var);
        let var = match self.order {
            RevisionOrder::Rev2 => *self
                .pending
                .iter()
                .min_by_key(|&&var| (domains.size(var), Reverse(self.filed[var.index()]), var))?,
            _ => *self.pending.iter().min_by_key(|&&var| comp(var))?,
        };
        let other = |arc: usize| graph.arcs[arc].other;
        let queued = graph.range(var).filter(|&arc| self.queued[arc]);
        batch.clear();
        match self.order {
            RevisionOrder::Arc => batch.extend(queued.min_by_key(|&arc| comp(other(arc)))),
            RevisionOrder::Rev => {
                batch.extend(queued);
                batch.sort_unstable_by_key(|&arc| comp(other(arc)));
            }
            RevisionOrder::Rev2 => {
                batch.extend(queued);
                batch.sort_unstable_by_key(|&arc| (domains.size(other(arc)), other(arc)));
            }
            RevisionOrder::Var => {
                batch.extend(
                    graph
                        .arcs_of(var)
                        .iter()
                        .map(|arc| arc.twin as usize)
                        .filter(|&arc| self.queued[arc]),
                );
                batch.sort_unstable_by_key(|&arc| graph.twin(&graph.arcs[arc]).other);
            }
        }
        domains.meter.charge(self.pending.len() + graph.range(var).len());
        Some(var)
    }

    pub(super) fn clear(&mut self, graph: &Graph) {
        for var in self.pending.drain(..) {
            self.is_pending[var.index()] = false;
            self.filed[var.index()] = 0;
            for arc in graph.range(var) {
                self.queued[if self.order == RevisionOrder::Var {
                    graph.arcs[arc].twin as usize
                } else {
                    arc
                }] = false;
            }
        }
    }
}
