//! allDifferent for scopes or domains too large to split into pairs: a fixed variable's number
//! leaves all the others.

use std::sync::Arc;

use crate::csp::domains::{Cell, Domains, Pruned, Var};
use crate::csp::network::{Propagator, Schedule};

pub(crate) struct Distinct {
    scope: Vec<Var>,
    /// For each variable, the rising numbers that its values stand for.
    numbers: Vec<Arc<[i64]>>,
    /// The places of the scope. The first `open` of them have not had their number removed from the
    /// others.
    places: Vec<usize>,
    open: Cell,
}

impl Distinct {
    pub(crate) fn new(scope: Vec<Var>, numbers: Vec<Arc<[i64]>>) -> Distinct {
        Distinct { places: (0..scope.len()).collect(), open: Cell::default(), scope, numbers }
    }
}

impl Propagator for Distinct {
    fn scope(&self) -> &[Var] {
        &self.scope
    }

    fn attach(&mut self, domains: &mut Domains) {
        self.open = domains.new_cell(self.scope.len() as u64);
    }

    fn schedule(&self) -> Schedule {
        Schedule { only_when_fixed: true, ..Schedule::default() }
    }

    fn propagate(&mut self, domains: &mut Domains) -> Pruned {
        let mut open = domains.get(self.open) as usize;
        domains.meter.revision(open);
        for at in (0..open).rev() {
            let place = self.places[at];
            let Some(value) = domains.fixed(self.scope[place]) else { continue };
            domains.meter.charge(8 * open);
            domains.meter.poll()?;
            open -= 1;
            self.places.swap(at, open);
            domains.set(self.open, open as u64);
            for &other in &self.places[..open] {
                if let Ok(same) = self.numbers[other].binary_search(&self.numbers[place][value]) {
                    domains.remove(self.scope[other], same)?;
                }
            }
        }
        Ok(())
    }
}
