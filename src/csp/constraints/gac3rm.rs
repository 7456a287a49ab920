//! GAC3rm, the baseline for GTR: each value remembers only the last tuple that supported it.

use super::tuples::Seeker;
use crate::csp::domains::{Domains, Pruned, Var};
use crate::csp::network::{Propagator, Schedule};

pub(super) struct Gac3rm<'a> {
    seeker: Seeker<'a>,
    /// For each place in the scope and each value, a tuple; empty until one is found.
    residues: Vec<Vec<Vec<usize>>>,
}

impl<'a> Gac3rm<'a> {
    pub(super) fn new(seeker: Seeker<'a>) -> Gac3rm<'a> {
        Gac3rm { seeker, residues: Vec::new() }
    }

    fn has_residue(&self, domains: &mut Domains, place: usize, value: usize) -> bool {
        let residue = &self.residues[place][value];
        domains.meter.charge(residue.len());
        !residue.is_empty()
            && residue
                .iter()
                .zip(&self.seeker.scope)
                .all(|(&value, &var)| domains.contains(var, value))
    }
}

impl Propagator for Gac3rm<'_> {
    fn scope(&self) -> &[Var] {
        &self.seeker.scope
    }

    fn attach(&mut self, domains: &mut Domains) {
        self.residues =
            self.seeker.scope.iter().map(|&var| vec![Vec::new(); domains.max(var) + 1]).collect();
    }

    fn schedule(&self) -> Schedule {
        Schedule { idempotent: true, ..Schedule::default() }
    }

    fn propagate(&mut self, domains: &mut Domains) -> Pruned {
        self.seeker.doubt_all(domains);
        for place in 0..self.seeker.scope.len() {
            let mut from = 0;
            while let Some(value) = self.seeker.next_doubtful(place, from) {
                from = value + 1;
                if !self.has_residue(domains, place, value)
                    && self.seeker.support_or_remove(domains, place, value)?
                {
                    for (residues, &value) in self.residues.iter_mut().zip(&self.seeker.tuple) {
                        residues[value].clone_from(&self.seeker.tuple);
                    }
                }
            }
        }
        self.seeker.check_if_empty()
    }
}
