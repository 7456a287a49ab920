//! A rule's units as clauses.

use std::ops::{Deref, DerefMut};

use super::Place;
use crate::sat::{Formula, Lit, reaches};

/// Takes the ways in which a rule can be broken, and requires that they come to no more than it
/// forgives. Gates are made through it too.
pub(crate) struct Breaches<'f> {
    formula: &'f mut Formula,
    forgiven: u32,
    /// Each with its units. Empty where nothing is forgiven, since each is then a clause at once.
    found: Vec<(i64, Lit)>,
}

/// A place that a meeting may take, and whether it does.
pub(crate) type Possible = (Lit, Place);

impl Breaches<'_> {
    pub fn forbid(formula: &mut Formula, forgiven: u32, write: impl FnOnce(&mut Breaches)) {
        let mut breaches = Breaches { formula, forgiven, found: Vec::new() };
        write(&mut breaches);
        breaches.formula.sum_at_most(breaches.found, forgiven.into());
    }

    /// One unit if all of these hold.
    pub fn add(&mut self, lits: impl IntoIterator<Item = Lit>) {
        self.add_times(lits, 1);
    }

    pub fn add_times(&mut self, lits: impl IntoIterator<Item = Lit>, units: u32) {
        if units > self.forgiven {
            self.formula.require(lits.into_iter().map(|lit| !lit));
        } else {
            self.found.push((units.into(), self.formula.all(lits)));
        }
    }

    /// A unit for each of the literals that holds beyond the first `most`.
    pub fn beyond(&mut self, lits: &[Lit], most: u32) {
        if self.forgiven == 0 {
            return self.formula.at_most(lits, most as usize);
        }
        let limit = most as usize + self.forgiven as usize + 1;
        for &more in self.formula.count(lits, limit).iter().skip(most as usize) {
            self.add([more]);
        }
    }

    /// Where `given` holds, a unit for each by which those that hold fall short of `least`.
    pub fn short_of(&mut self, given: Lit, lits: &[Lit], least: u32) {
        let (count, within) = (self.formula.count(lits, lits.len()), least.min(lits.len() as u32));
        (1..=within).for_each(|n| self.add([given, !reaches(&count, n as usize)]));
        if least > within {
            self.add_times([given], least - within);
        }
    }

    /// A unit for each period beyond `most` from the first that is busy to the last.
    pub fn longer_than(&mut self, busy: &[Lit], most: u32) {
        let (begun, unfinished) = self.around(busy);
        for (&begun, &unfinished) in begun.iter().zip(unfinished.iter().skip(most as usize)) {
            self.add([begun, unfinished]);
        }
    }

    /// For each period, whether it or an earlier one is busy, and whether it or a later one is.
    pub fn around(&mut self, busy: &[Lit]) -> (Vec<Lit>, Vec<Lit>) {
        let mut unfinished = self.formula.any_so_far(busy.iter().rev().copied());
        unfinished.reverse();
        (self.formula.any_so_far(busy.iter().copied()), unfinished)
    }
}

impl Deref for Breaches<'_> {
    type Target = Formula;

    fn deref(&self) -> &Formula {
        self.formula
    }
}

impl DerefMut for Breaches<'_> {
    fn deref_mut(&mut self) -> &mut Formula {
        self.formula
    }
}
