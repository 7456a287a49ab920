//! Nogoods recorded at restarts: sets of assignments that together lead to no solution, each
//! watched at two places.

use crate::csp::domains::{Domains, Halt, Pruned, Var};

/// A variable with a value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Assignment {
    pub(super) var: Var,
    pub(super) value: u32,
}

impl Assignment {
    #[inline]
    fn holds(self, domains: &Domains) -> bool {
        domains.size(self.var) == 1 && self.is_possible(domains)
    }

    #[inline]
    fn is_possible(self, domains: &Domains) -> bool {
        domains.contains(self.var, self.value as usize)
    }
}

#[derive(Clone, Copy)]
struct Watch {
    value: u32,
    start: u32,
    len: u32,
}

/// The most assignments kept, 128 MB of them. Restarts grow longer, so the search stays complete
/// without more.
const CAPACITY: usize = 1 << 24;

pub(super) struct Nogoods {
    /// All nogoods end to end. The first two assignments of each are the watched ones.
    assignments: Vec<Assignment>,
    watches: Vec<Vec<Watch>>,
}

impl Nogoods {
    pub(super) fn new(vars: usize) -> Nogoods {
        Nogoods { assignments: Vec::new(), watches: vec![Vec::new(); vars] }
    }

    /// Adds a nogood. The search must be at its root.
    pub(super) fn add(&mut self, domains: &mut Domains, nogood: &[Assignment]) -> Pruned {
        domains.meter.charge(nogood.len());
        if !nogood.iter().all(|assignment| assignment.is_possible(domains)) {
            return Ok(());
        }
        let start = self.assignments.len();
        // The deepest decisions are the least likely to be made again, so they are watched first.
        self.assignments
            .extend(nogood.iter().rev().filter(|assignment| !assignment.holds(domains)));
        let outcome = match self.assignments[start..] {
            [] => Err(Halt::Wipeout),
            [only] => domains.remove(only.var, only.value as usize),
            [first, second, ..] if start < CAPACITY => {
                let (start, len) = (start as u32, (self.assignments.len() - start) as u32);
                self.watches[first.var.index()].push(Watch { value: first.value, start, len });
                self.watches[second.var.index()].push(Watch { value: second.value, start, len });
                return Ok(());
            }
            _ => Ok(()),
        };
        self.assignments.truncate(start);
        outcome
    }

    /// Visits the nogoods that watch the value to which `var` has just been fixed.
    pub(super) fn propagate(&mut self, domains: &mut Domains, var: Var) -> Pruned {
        let value = domains.min(var) as u32;
        domains.meter.charge(self.watches[var.index()].len() / 2);
        let mut at = 0;
        while let Some(&watch) = self.watches[var.index()].get(at) {
            at += 1;
            if watch.value != value {
                continue;
            }
            let nogood = &mut self.assignments[watch.start as usize..][..watch.len as usize];
            if nogood[0].var == var {
                nogood.swap(0, 1);
            }
            if !nogood[0].is_possible(domains) {
                continue;
            }
            let open = (2..nogood.len()).find(|&place| !nogood[place].holds(domains));
            domains.meter.charge(open.unwrap_or(nogood.len()) + 4);
            match open {
                Some(place) => {
                    nogood.swap(1, place);
                    at -= 1;
                    self.watches[var.index()].swap_remove(at);
                    self.watches[nogood[1].var.index()]
                        .push(Watch { value: nogood[1].value, ..watch });
                }
                None => domains.remove(nogood[0].var, nogood[0].value as usize)?,
            }
        }
        Ok(())
    }
}
