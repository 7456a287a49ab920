//! Arc consistency on whole words: 64 constraint checks in one instruction.

use super::graph::{Arc, Graph};
use super::var_queue::VarQueue;
use super::{Blame, Filter};
use crate::csp::bits;
use crate::csp::domains::{Domains, Halt, Var};

pub(super) struct BitwiseAc {
    queue: VarQueue,
}

impl BitwiseAc {
    pub(super) fn new(graph: &Graph) -> BitwiseAc {
        BitwiseAc { queue: VarQueue::new(graph.sizes.len()) }
    }
}

impl Filter for BitwiseAc {
    fn filter(
        &mut self,
        graph: &Graph,
        domains: &mut Domains,
        changed: &[Var],
        _: &[u64],
    ) -> Result<(), Blame> {
        self.queue.clear();
        changed.iter().for_each(|&var| self.queue.push(var));
        while let Some(var) = self.queue.pop(domains) {
            domains.meter.counters.selections += 1;
            revise_neighbours(graph, domains, var, &mut self.queue)?;
        }
        Ok(())
    }
}

/// Removes from each neighbour of `owner` the values that `owner` no longer supports, and queues
/// those that shrink.
pub(super) fn revise_neighbours(
    graph: &Graph,
    domains: &mut Domains,
    owner: Var,
    queue: &mut VarQueue,
) -> Result<(), Blame> {
    let source = Source::of(domains, owner);
    for (arc, index) in graph.arcs_of(owner).iter().zip(graph.range(owner)) {
        if source.size > arc.reach as usize {
            break;
        }
        if source.revise(graph, domains, arc).map_err(|halt| (halt, index))? {
            domains.meter.counters.updates += 1;
            queue.push(arc.other);
        }
    }
    Ok(())
}

/// A variable against which its neighbours are revised.
pub(super) struct Source {
    var: Var,
    pub(super) size: usize,
    min: usize,
    max: usize,
}

impl Source {
    #[inline]
    pub(super) fn of(domains: &Domains, var: Var) -> Source {
        Source { var, size: domains.size(var), min: domains.min(var), max: domains.max(var) }
    }

    /// Revises `arc.other`, and says whether it shrank.
    #[inline(always)]
    pub(super) fn revise(
        &self,
        graph: &Graph,
        domains: &mut Domains,
        arc: &Arc,
    ) -> Result<bool, Halt> {
        let words = graph.row_words(arc);
        domains.meter.revision(0);
        domains.meter.checks(2 * words);
        let mut shrank = false;
        for index in 0..words {
            // The two extreme values support nearly everything in loose and in arithmetic
            // constraints.
            let supported =
                graph.row_word(arc, self.min, index) | graph.row_word(arc, self.max, index);
            let mut doubtful = domains.word(arc.other, index) & !supported;
            if doubtful != 0 && self.size > 2 {
                doubtful = self.unsupported(graph, domains, arc, index, doubtful);
            }
            if doubtful != 0 {
                domains.remove_word(arc.other, index, doubtful)?;
                shrank = true;
            }
        }
        Ok(shrank)
    }

    /// Those of the `doubtful` values in one word that have no support, sought from the side that
    /// has fewer values.
    #[inline]
    fn unsupported(
        &self,
        graph: &Graph,
        domains: &mut Domains,
        arc: &Arc,
        index: usize,
        mut doubtful: u64,
    ) -> u64 {
        let own = domains.bits(self.var);
        let mut checks = 0;
        if self.size <= 4 || self.size < doubtful.count_ones() as usize {
            for value in bits::ones(own).skip(1) {
                checks += 1;
                doubtful &= !graph.row_word(arc, value, index);
                if doubtful == 0 {
                    break;
                }
            }
        } else {
            for value in bits::ones_of_word(doubtful, index) {
                checks += own.len();
                doubtful ^= u64::from(bits::meet(graph.column(arc, value), own)) << (value % 64);
            }
        }
        domains.meter.checks(checks);
        doubtful
    }
}
