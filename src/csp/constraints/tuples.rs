//! What GTR and GAC3rm share: the search for an allowed tuple, and the record of which values have
//! a support.

use crate::csp::bits;
use crate::csp::domains::{Domains, Halt, Pruned, Var};
use crate::csp::network::Predicate;

pub(super) struct Seeker<'a> {
    pub(super) scope: Vec<Var>,
    allows: Predicate<'a>,
    /// The tuple last found.
    pub(super) tuple: Vec<usize>,
    /// For each place in the scope, the values that have no support yet in this run, and how many
    /// they are.
    doubtful: Vec<(Vec<u64>, usize)>,
}

impl<'a> Seeker<'a> {
    pub(super) fn new(scope: Vec<Var>, allows: Predicate<'a>) -> Seeker<'a> {
        Seeker {
            tuple: vec![0; scope.len()],
            doubtful: vec![(Vec::new(), 0); scope.len()],
            scope,
            allows,
        }
    }

    /// Starts a run: no value has a support yet.
    pub(super) fn doubt_all(&mut self, domains: &mut Domains) {
        domains.meter.revision(2 * self.scope.len());
        for ((values, count), &var) in self.doubtful.iter_mut().zip(&self.scope) {
            values.clear();
            values.extend(domains.bits(var));
            *count = domains.size(var);
        }
    }

    /// Notes that a value has a support, and says whether its variable still has values without.
    #[inline]
    pub(super) fn support(&mut self, place: usize, value: usize) -> bool {
        let (values, count) = &mut self.doubtful[place];
        *count -= usize::from(bits::has(values, value));
        bits::remove(values, value);
        *count > 0
    }

    /// The least value from `from` on that has no support yet.
    #[inline]
    pub(super) fn next_doubtful(&self, place: usize, from: usize) -> Option<usize> {
        bits::next(&self.doubtful[place].0, from)
    }

    /// Seeks a support for one value and says whether `self.tuple` now holds one. If there is none,
    /// the value goes.
    pub(super) fn support_or_remove(
        &mut self,
        domains: &mut Domains,
        place: usize,
        value: usize,
    ) -> Result<bool, Halt> {
        for (entry, &var) in self.tuple.iter_mut().zip(&self.scope) {
            *entry = domains.min(var);
        }
        self.tuple[place] = value;
        loop {
            domains.meter.checks(1);
            domains.meter.charge(self.scope.len());
            if (self.allows)(&self.tuple) {
                for place in 0..self.scope.len() {
                    self.support(place, self.tuple[place]);
                }
                return Ok(true);
            }
            if !self.advance(domains, place) {
                return domains.remove(self.scope[place], value).map(|()| false);
            }
            domains.meter.poll()?;
        }
    }

    /// A constraint on no variables has the one empty tuple.
    pub(super) fn check_if_empty(&mut self) -> Pruned {
        if self.scope.is_empty() && !(self.allows)(&[]) { Err(Halt::Wipeout) } else { Ok(()) }
    }

    /// Moves to the next valid tuple with the same value at `held`.
    #[inline]
    fn advance(&mut self, domains: &Domains, held: usize) -> bool {
        for place in (0..self.scope.len()).rev().filter(|&place| place != held) {
            let var = self.scope[place];
            match bits::next(domains.bits(var), self.tuple[place] + 1) {
                Some(next) => {
                    self.tuple[place] = next;
                    return true;
                }
                None => self.tuple[place] = domains.min(var),
            }
        }
        false
    }
}
