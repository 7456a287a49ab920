//! AC-3 and its double-support forms AC-3d, AC-3dl and AC-3ds, one constraint check at a time.
//!
//! Revising `v` against `w` finds the row supports: a value of `w` for each value of `v`. The
//! double-support forms remember them, and so revise `w` against `v` (the column supports) without
//! repeating those checks.

use super::arc_queue::ArcQueue;
use super::graph::Graph;
use super::{Blame, Filter};
use crate::csp::bits;
use crate::csp::domains::{Domains, Pruned, Var};
use crate::csp::settings::RevisionOrder;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Algorithm {
    /// AC-3.
    Plain,
    /// AC-3d: double supports when the reverse arc is queued too, with the columns straight after
    /// the rows.
    Double,
    /// AC-3dl: the first support of each row; the columns after all of the variable's rows.
    Lazy,
    /// AC-3ds: like AC-3dl, but a row tries the columns that have no support yet first.
    Strong,
}

/// What seeking the row supports of one arc has shown.
#[derive(Default)]
struct Supports {
    arc: usize,
    /// For each row, the column that supports it.
    column_of: Vec<usize>,
    /// The rows whose support was a column that had none before.
    double: Vec<u64>,
    /// The columns that supported a row.
    supported: Vec<u64>,
}

pub(super) struct Ac3 {
    algorithm: Algorithm,
    order: RevisionOrder,
    queue: ArcQueue,
    batch: Vec<usize>,
    /// One for each arc of the variable being revised; the first `open` still await their columns.
    supports: Vec<Supports>,
    open: usize,
}

impl Ac3 {
    pub(super) fn new(graph: &Graph, algorithm: Algorithm, order: RevisionOrder) -> Ac3 {
        Ac3 {
            algorithm,
            order,
            queue: ArcQueue::new(graph, order),
            batch: Vec::new(),
            supports: Vec::new(),
            open: 0,
        }
    }

    /// Revises one variable along those of `arcs` that are still queued, and updates the queue
    /// once.
    fn relax(&mut self, graph: &Graph, domains: &mut Domains, arcs: &[usize]) -> Result<(), Blame> {
        let Some(&first) = arcs.first() else { return Ok(()) };
        let var = graph.twin(&graph.arcs[first]).other;
        let (mut effective, mut cause) = (0, var);
        self.open = 0;
        for &arc in arcs {
            if !self.queue.take(graph, arc) {
                continue;
            }
            domains.meter.counters.selections += u64::from(self.order != RevisionOrder::Var);
            let before = domains.size(var);
            self.revise(graph, domains, var, arc).map_err(|halt| (halt, arc))?;
            if domains.size(var) < before {
                (effective, cause) = (effective + 1, graph.arcs[arc].other);
            }
        }
        if effective > 0 {
            self.update(graph, domains, var, (effective == 1).then_some(cause));
        }
        for at in 0..self.open {
            let arc = self.supports[at].arc;
            if self.queue.take(graph, graph.arcs[arc].twin as usize) {
                self.revise_columns(graph, domains, var, at).map_err(|halt| (halt, arc))?;
            }
        }
        Ok(())
    }

    fn update(&mut self, graph: &Graph, domains: &mut Domains, var: Var, except: Option<Var>) {
        domains.meter.counters.updates += 1;
        self.queue.push_towards(graph, domains, var, except);
    }

    fn revise(&mut self, graph: &Graph, domains: &mut Domains, var: Var, arc: usize) -> Pruned {
        domains.meter.poll()?;
        match self.algorithm {
            Algorithm::Double if self.queue.take(graph, graph.arcs[arc].twin as usize) => {
                self.revise_rows(graph, domains, var, arc)?;
                self.open = 0;
                self.revise_columns(graph, domains, var, 0)
            }
            Algorithm::Plain | Algorithm::Double => {
                let arc = &graph.arcs[arc];
                keep_supported(domains, var, |domains, row, checks| {
                    domains
                        .values(arc.other)
                        .inspect(|_| *checks += 1)
                        .any(|column| graph.allows(arc, row, column))
                })
            }
            Algorithm::Lazy | Algorithm::Strong => self.revise_rows(graph, domains, var, arc),
        }
    }

    fn revise_rows(
        &mut self,
        graph: &Graph,
        domains: &mut Domains,
        var: Var,
        index: usize,
    ) -> Pruned {
        if self.open == self.supports.len() {
            self.supports.push(Supports::default());
        }
        let (supports, arc) = (&mut self.supports[self.open], &graph.arcs[index]);
        self.open += 1;
        supports.arc = index;
        supports.column_of.resize(graph.sizes[var.index()], 0);
        for (set, var) in [(&mut supports.double, var), (&mut supports.supported, arc.other)] {
            set.clear();
            set.resize(domains.bits(var).len(), 0);
        }
        let lazy = self.algorithm == Algorithm::Lazy;
        keep_supported(domains, var, |domains, row, checks| {
            let mut first_among = |wanted: &dyn Fn(u64) -> u64| {
                let words = domains.bits(arc.other).iter().zip(&supports.supported).enumerate();
                let columns = words
                    .flat_map(|(at, (live, &known))| bits::ones_of_word(live & wanted(known), at));
                columns.inspect(|_| *checks += 1).find(|&column| graph.allows(arc, row, column))
            };
            let found = if lazy {
                first_among(&|_| !0)
            } else {
                first_among(&|known| !known).or_else(|| first_among(&|known| known))
            };
            let Some(column) = found else { return false };
            supports.column_of[row] = column;
            if !bits::has(&supports.supported, column) {
                bits::insert(&mut supports.supported, column);
                bits::insert(&mut supports.double, row);
            }
            true
        })
    }

    /// Revises the other variable of an arc whose rows are known. Rows may have gone since, and
    /// with them supports.
    fn revise_columns(
        &mut self,
        graph: &Graph,
        domains: &mut Domains,
        var: Var,
        at: usize,
    ) -> Pruned {
        let Supports { arc, column_of, double, supported } = &self.supports[at];
        let arc = &graph.arcs[*arc];
        let lazy = self.algorithm == Algorithm::Lazy;
        let mut still_supported = vec![0; supported.len()];
        domains.values(var).for_each(|row| bits::insert(&mut still_supported, column_of[row]));
        let before = domains.size(arc.other);
        keep_supported(domains, arc.other, |domains, column, checks| {
            // A row has tried every column before its support, or every one without a support if it
            // took a used one.
            let untried = |&row: &usize| match lazy {
                true => column_of[row] < column,
                false => {
                    bits::has(supported, column)
                        || (column_of[row] < column && bits::has(double, row))
                }
            };
            bits::has(&still_supported, column)
                || domains
                    .values(var)
                    .filter(untried)
                    .inspect(|_| *checks += 1)
                    .any(|row| graph.allows(arc, row, column))
        })?;
        if domains.size(arc.other) < before {
            self.update(graph, domains, arc.other, Some(var));
        }
        Ok(())
    }
}

/// One revision: keeps the values of `var` that `supported` accepts, which adds its checks to its
/// last argument.
#[inline]
fn keep_supported(
    domains: &mut Domains,
    var: Var,
    mut supported: impl FnMut(&Domains, usize, &mut usize) -> bool,
) -> Pruned {
    domains.meter.revision(0);
    for index in 0..domains.bits(var).len() {
        let mut checks = 0;
        let refused = bits::refused(domains.word(var, index), index, |value| {
            supported(domains, value, &mut checks)
        });
        domains.meter.checks(checks);
        domains.remove_word(var, index, refused)?;
    }
    Ok(())
}

impl Filter for Ac3 {
    fn filter(
        &mut self,
        graph: &Graph,
        domains: &mut Domains,
        changed: &[Var],
        degrees: &[u64],
    ) -> Result<(), Blame> {
        self.queue.clear(graph);
        changed.iter().for_each(|&var| self.queue.push_towards(graph, domains, var, None));
        let mut batch = std::mem::take(&mut self.batch);
        while self.queue.select(graph, domains, degrees, &mut batch).is_some() {
            if self.order == RevisionOrder::Var {
                domains.meter.counters.selections += 1;
                batch.chunks(1).try_for_each(|arc| self.relax(graph, domains, arc))?;
            } else {
                self.relax(graph, domains, &batch)?;
            }
        }
        self.batch = batch;
        Ok(())
    }
}
