//! Growing tabular reduction: every allowed tuple that a check finds goes into a table, so none is
//! checked twice.
//!
//! A run first sweeps the table, moving the tuples that have lost a value to its front, then seeks
//! supports for the values that are left over. GTR2 also skips the variables that have not changed
//! and those with all their supports.

use super::tuples::Seeker;
use crate::csp::domains::{Cell, Domains, Pruned, Var};
use crate::csp::network::{Propagator, Schedule};

/// The most values in one table, 64 MB of them. Later tuples are used but not kept.
const CAPACITY: usize = 1 << 24;

pub(super) struct Gtr<'a> {
    seeker: Seeker<'a>,
    /// Whether this is GTR2.
    skips: bool,
    /// It does nothing while the domains hold more tuples than this.
    affordable: u64,
    table: Vec<u32>,
    /// How many tuples at the front of the table are known to be invalid.
    invalid: Cell,
    /// Each domain's size at the last sweep. In cells, because after a backtrack an equal size can
    /// be another set.
    last_sizes: Vec<Cell>,
    to_validate: Vec<usize>,
    to_support: Vec<usize>,
}

impl<'a> Gtr<'a> {
    pub(super) fn new(seeker: Seeker<'a>, skips: bool, affordable: u64) -> Gtr<'a> {
        Gtr {
            seeker,
            skips,
            affordable,
            table: Vec::new(),
            invalid: Cell::default(),
            last_sizes: Vec::new(),
            to_validate: Vec::new(),
            to_support: Vec::new(),
        }
    }

    fn choose_places(&mut self, domains: &mut Domains) {
        self.to_validate.clear();
        self.to_support.clear();
        for (place, (&var, &last_size)) in
            self.seeker.scope.iter().zip(&self.last_sizes).enumerate()
        {
            let size = domains.size(var) as u64;
            if !self.skips || domains.get(last_size) != size {
                self.to_validate.push(place);
                domains.set(last_size, size);
            }
            self.to_support.push(place);
        }
    }

    fn sweep(&mut self, domains: &mut Domains) {
        let arity = self.seeker.scope.len();
        let (mut front, mut end) = (domains.get(self.invalid) as usize * arity, self.table.len());
        let mut work = 0;
        while front < end {
            let tuple = &self.table[end - arity..end];
            let scope = &self.seeker.scope;
            work += 1 + self.to_validate.len() + self.to_support.len();
            if self
                .to_validate
                .iter()
                .all(|&place| domains.contains(scope[place], tuple[place] as usize))
            {
                self.to_support.retain(|&place| {
                    self.seeker.support(place, tuple[place] as usize) || !self.skips
                });
                end -= arity;
            } else {
                (0..arity).for_each(|place| self.table.swap(front + place, end - arity + place));
                front += arity;
            }
        }
        domains.meter.charge(work);
        domains.set(self.invalid, (front / arity.max(1)) as u64);
    }
}

impl Propagator for Gtr<'_> {
    fn scope(&self) -> &[Var] {
        &self.seeker.scope
    }

    fn attach(&mut self, domains: &mut Domains) {
        self.invalid = domains.new_cell(0);
        self.last_sizes = self.seeker.scope.iter().map(|_| domains.new_cell(0)).collect();
    }

    fn schedule(&self) -> Schedule {
        // Its own pruning only brings the tuples further under the limit, and every value left has
        // a valid support.
        Schedule { idempotent: true, ..Schedule::default() }
    }

    fn propagate(&mut self, domains: &mut Domains) -> Pruned {
        let sizes = self.seeker.scope.iter().map(|&var| domains.size(var) as u64);
        if sizes.fold(1, u64::saturating_mul) > self.affordable {
            domains.meter.charge(self.seeker.scope.len());
            return Ok(());
        }
        self.seeker.doubt_all(domains);
        self.choose_places(domains);
        self.sweep(domains);
        for &place in &self.to_support {
            let mut from = 0;
            while let Some(value) = self.seeker.next_doubtful(place, from) {
                from = value + 1;
                if self.seeker.support_or_remove(domains, place, value)?
                    && self.table.len() < CAPACITY
                {
                    self.table.extend(self.seeker.tuple.iter().map(|&value| value as u32));
                }
            }
        }
        self.seeker.check_if_empty()
    }
}
