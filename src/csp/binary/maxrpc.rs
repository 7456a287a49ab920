//! Max-restricted path consistency: a value stays only if each neighbour has a support for it such
//! that the two have a common support, a witness, in every third variable.
//!
//! The light forms look again only when a support may have gone, and the full form also when a
//! witness may have. All share one loop, which falls back on bitwise arc consistency wherever no
//! triangle can prune (see [`triangles`](super::triangles)), and differ in how they seek a support.

use super::bitwise::{Source, revise_neighbours};
use super::graph::{Arc, Graph};
use super::residues::Residues;
use super::triangles::{Third, Triangles};
use super::var_queue::VarQueue;
use super::{Blame, Filter};
use crate::csp::bits;
use crate::csp::domains::{Domains, Halt, Var};

/// One revision of `x` against `y`.
pub(super) struct Revision<'a> {
    graph: &'a Graph,
    domains: &'a Domains,
    /// The arc from `x` to `y`, and its index.
    arc: &'a Arc,
    index: usize,
    thirds: &'a [Third],
    /// Whether a support found earlier must show its witnesses again.
    strict: bool,
    checks: usize,
}

impl Revision<'_> {
    #[inline]
    fn check(&mut self, arc: u32, own: usize, other: usize) -> bool {
        self.checks += 1;
        self.graph.allows(&self.graph.arcs[arc as usize], own, other)
    }

    /// The support that `residues` remember for `a`, if `y` still has it.
    #[inline]
    fn live_residue(&self, residues: &Residues, a: usize) -> Option<usize> {
        residues.get(self.index, a).filter(|&b| self.domains.contains(self.arc.other, b))
    }

    /// Remembers that `a` and `b` support each other.
    #[inline]
    fn remember_pair(&self, residues: &mut Residues, a: usize, b: usize) {
        residues.set(self.graph, self.index, a, b);
        residues.set(self.graph, self.arc.twin as usize, b, a);
    }

    /// The first value of `y` that goes with `a` and that `witnessed` accepts.
    #[inline]
    fn find_support(
        &mut self,
        a: usize,
        mut witnessed: impl FnMut(&mut Self, usize) -> bool,
    ) -> Option<usize> {
        self.domains
            .values(self.arc.other)
            .find(|&b| self.check(self.index as u32, a, b) && witnessed(self, b))
    }

    #[inline]
    fn find_witness(&mut self, third: &Third, a: usize, b: usize) -> Option<usize> {
        self.domains
            .values(third.var)
            .find(|&c| self.check(third.from_x, a, c) && self.check(third.from_y, b, c))
    }

    /// Whether what `residues` remember for `a` or for `b` in the third variable is a witness of
    /// the two.
    #[inline]
    fn remembers_witness(
        &mut self,
        residues: &Residues,
        third: &Third,
        a: usize,
        b: usize,
    ) -> bool {
        let domains = self.domains;
        let live = |arc: u32, value| {
            residues.get(arc as usize, value).filter(|&c| domains.contains(third.var, c))
        };
        live(third.from_x, a).is_some_and(|c| self.check(third.from_y, b, c))
            || live(third.from_y, b).is_some_and(|c| self.check(third.from_x, a, c))
    }

    /// Whether the pair has a witness in every third variable, trying and updating `residues`.
    #[inline]
    fn witnessed_with(&mut self, residues: &mut Residues, a: usize, b: usize) -> bool {
        self.thirds.iter().all(|third| {
            self.remembers_witness(residues, third, a, b)
                || self.find_witness(third, a, b).is_some_and(|c| {
                    residues.set(self.graph, third.from_x as usize, a, c);
                    residues.set(self.graph, third.from_y as usize, b, c);
                    true
                })
        })
    }
}

/// A way to find the values of `x` that have no path-consistent support in `y`.
pub(super) trait Seek {
    /// Those of `values`, the `word`th word of the domain of `x`, that have none.
    fn unsupported(&mut self, revision: &mut Revision<'_>, word: usize, values: u64) -> u64;
}

/// A way that takes one value at a time.
trait SeekEach {
    fn has_support(&mut self, revision: &mut Revision<'_>, a: usize) -> bool;
}

impl<S: SeekEach> Seek for S {
    #[inline]
    fn unsupported(&mut self, revision: &mut Revision<'_>, word: usize, values: u64) -> u64 {
        bits::refused(values, word, |a| self.has_support(revision, a))
    }
}

/// maxRPC3-sim: remembers nothing.
pub(super) struct Sim;

impl SeekEach for Sim {
    fn has_support(&mut self, revision: &mut Revision<'_>, a: usize) -> bool {
        let witnessed = |revision: &mut Revision<'_>, b| {
            revision.thirds.iter().all(|z| revision.find_witness(z, a, b).is_some())
        };
        revision.find_support(a, witnessed).is_some()
    }
}

/// maxRPC3-simR: one residue for supports and witnesses alike, tried first as a witness.
pub(super) struct SimR(Residues);

impl SimR {
    pub(super) fn new(graph: &Graph) -> SimR {
        SimR(Residues::new(graph))
    }
}

impl SeekEach for SimR {
    fn has_support(&mut self, revision: &mut Revision<'_>, a: usize) -> bool {
        let support =
            revision.find_support(a, |revision, b| revision.witnessed_with(&mut self.0, a, b));
        support.inspect(|&b| self.0.set(revision.graph, revision.index, a, b)).is_some()
    }
}

/// maxRPC3-rm: the last path-consistent support and the last arc-consistent one, each stored in
/// both directions.
pub(super) struct Rm {
    last_pc: Residues,
    last_ac: Residues,
}

impl Rm {
    pub(super) fn new(graph: &Graph) -> Rm {
        Rm { last_pc: Residues::new(graph), last_ac: Residues::new(graph) }
    }
}

impl SeekEach for Rm {
    fn has_support(&mut self, revision: &mut Revision<'_>, a: usize) -> bool {
        let last = revision.live_residue(&self.last_pc, a);
        if last
            .is_some_and(|b| !revision.strict || revision.witnessed_with(&mut self.last_ac, a, b))
        {
            return true;
        }
        let Some(b) = revision
            .find_support(a, |revision, b| revision.witnessed_with(&mut self.last_ac, a, b))
        else {
            return false;
        };
        revision.remember_pair(&mut self.last_pc, a, b);
        self.last_ac.set(revision.graph, revision.index, a, b);
        true
    }
}

/// The bitwise form. It takes one value of `y` at a time and finds all values of `x` that it
/// supports at once, so it needs no residues and prunes exactly what sim and simR do.
pub(super) struct Bitwise;

impl Seek for Bitwise {
    #[inline]
    fn unsupported(&mut self, revision: &mut Revision<'_>, word: usize, mut doubtful: u64) -> u64 {
        let Revision { graph, domains, arc, thirds, .. } = *revision;
        let to_x = graph.twin(arc);
        let mut checks = 0;
        let values = domains.values(arc.other);
        // In arithmetic constraints the two extreme values support nearly everything between them.
        for b in
            std::iter::once(domains.max(arc.other)).chain(values.take(domains.size(arc.other) - 1))
        {
            let mut supported = doubtful & graph.row_word(to_x, b, word);
            for third in thirds {
                if supported == 0 {
                    break;
                }
                let mut unwitnessed = supported;
                'witnesses: for index in 0..third.from_y_rows.words() {
                    let witnesses =
                        graph.word(third.from_y_rows, b, index) & domains.word(third.var, index);
                    for c in bits::ones_of_word(witnesses, index) {
                        checks += 1;
                        unwitnessed &= !graph.word(third.to_x_rows, c, word);
                        if unwitnessed == 0 {
                            break 'witnesses;
                        }
                    }
                }
                supported ^= unwitnessed;
            }
            checks += 1;
            doubtful ^= supported;
            if doubtful == 0 {
                break;
            }
        }
        revision.checks += checks;
        doubtful
    }
}

pub(super) struct MaxRpc<S> {
    seek: S,
    full: bool,
    triangles: Triangles,
    queue: VarQueue,
}

impl<S: Seek> MaxRpc<S> {
    pub(super) fn light(graph: &Graph, seek: S) -> MaxRpc<S> {
        MaxRpc {
            seek,
            full: false,
            triangles: Triangles::new(graph),
            queue: VarQueue::new(graph.sizes.len()),
        }
    }

    pub(super) fn full(graph: &Graph, seek: S) -> MaxRpc<S> {
        MaxRpc { full: true, ..MaxRpc::light(graph, seek) }
    }

    /// Notes that `var` has shrunk. For full maxRPC its neighbours are then revised against each
    /// other, in case it held their witnesses.
    fn shrank(&mut self, graph: &Graph, domains: &mut Domains, var: Var) {
        self.queue.push(var);
        if self.full && self.triangles.is_tight(domains, var) {
            domains.meter.charge(graph.range(var).len());
            graph.arcs_of(var).iter().for_each(|arc| self.queue.push(arc.other));
        }
    }

    /// Revises each neighbour of `y`, whose triangles have been listed.
    fn revise_around(&mut self, graph: &Graph, domains: &mut Domains, y: Var) -> Result<(), Blame> {
        let source = Source::of(domains, y);
        for (place, index) in graph.range(y).enumerate() {
            let arc = &graph.arcs[index];
            let thirds = self.triangles.of(place);
            let ruled_out: u32 =
                thirds.iter().map(|third| graph.arcs[third.from_y as usize].reach).sum();
            if source.size > (arc.reach + ruled_out) as usize {
                continue;
            }
            let shrank = if thirds.is_empty() || domains.size(arc.other) == 1 {
                source.revise(graph, domains, arc)
            } else {
                self.revise(graph, domains, arc, place)
            };
            if shrank.map_err(|halt| (halt, index))? {
                domains.meter.counters.updates += 1;
                self.shrank(graph, domains, arc.other);
            }
        }
        Ok(())
    }

    fn revise(
        &mut self,
        graph: &Graph,
        domains: &mut Domains,
        to_x: &Arc,
        place: usize,
    ) -> Result<bool, Halt> {
        domains.meter.poll()?;
        domains.meter.revision(domains.size(to_x.other));
        let (x, arc, thirds) = (to_x.other, graph.twin(to_x), self.triangles.of(place));
        let before = domains.size(x);
        for word in 0..graph.row_words(to_x) {
            let mut revision = Revision {
                graph,
                domains,
                arc,
                index: to_x.twin as usize,
                thirds,
                strict: self.full,
                checks: 0,
            };
            let refused = self.seek.unsupported(&mut revision, word, domains.word(x, word));
            let checks = revision.checks;
            domains.meter.checks(checks);
            domains.remove_word(x, word, refused)?;
        }
        Ok(domains.size(x) < before)
    }

    /// Revises each neighbour of `y` for arc consistency alone.
    fn revise_plainly(
        &mut self,
        graph: &Graph,
        domains: &mut Domains,
        y: Var,
    ) -> Result<(), Blame> {
        if !self.full {
            return revise_neighbours(graph, domains, y, &mut self.queue);
        }
        let source = Source::of(domains, y);
        for index in graph.range(y) {
            if source.revise(graph, domains, &graph.arcs[index]).map_err(|halt| (halt, index))? {
                self.shrank(graph, domains, graph.arcs[index].other);
            }
        }
        Ok(())
    }
}

impl<S: Seek> Filter for MaxRpc<S> {
    fn filter(
        &mut self,
        graph: &Graph,
        domains: &mut Domains,
        changed: &[Var],
        _: &[u64],
    ) -> Result<(), Blame> {
        self.queue.clear();
        changed.iter().for_each(|&var| self.shrank(graph, domains, var));
        while let Some(y) = self.queue.pop(domains) {
            domains.meter.counters.selections += 1;
            if self.triangles.list_for_supports(graph, domains, y) {
                self.revise_around(graph, domains, y)?;
            } else {
                self.revise_plainly(graph, domains, y)?;
            }
        }
        Ok(())
    }
}
