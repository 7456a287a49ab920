//! A weighted sum between two bounds, propagated on the least and greatest value of each variable.

use std::sync::Arc;

use crate::csp::domains::{Domains, Halt, Pruned, Var};
use crate::csp::network::Propagator;

pub(crate) struct Sum {
    pub(crate) scope: Vec<Var>,
    /// For each variable, its coefficient and the rising numbers that its values stand for. No sum
    /// may overflow.
    pub(crate) terms: Vec<(i64, Arc<[i64]>)>,
    pub(crate) low: i64,
    pub(crate) high: i64,
}

/// The least and the greatest that a term can be.
#[inline]
fn span(domains: &Domains, var: Var, (coefficient, numbers): &(i64, Arc<[i64]>)) -> (i64, i64) {
    let (a, b) = (coefficient * numbers[domains.min(var)], coefficient * numbers[domains.max(var)]);
    (a.min(b), a.max(b))
}

impl Propagator for Sum {
    fn scope(&self) -> &[Var] {
        &self.scope
    }

    fn propagate(&mut self, domains: &mut Domains) -> Pruned {
        domains.meter.revision(3 * self.scope.len());
        let (mut least, mut most, mut widest) = (0, 0, 0);
        for (&var, term) in self.scope.iter().zip(&self.terms) {
            let (min, max) = span(domains, var, term);
            (least, most, widest) = (least + min, most + max, widest.max(max - min));
        }
        let (room_above, room_below) =
            (self.high.saturating_sub(least), most.saturating_sub(self.low));
        let room = room_above.min(room_below);
        if room < 0 {
            return Err(Halt::Wipeout);
        }
        if widest <= room {
            return Ok(());
        }
        for (&var, term @ (coefficient, numbers)) in self.scope.iter().zip(&self.terms) {
            let (min, max) = span(domains, var, term);
            if max - min > room {
                let allowed = max.saturating_sub(room_below)..=min.saturating_add(room_above);
                // The term rises with the number if the coefficient is positive, and falls
                // otherwise.
                let (below, above) =
                    (|term: i64| term < *allowed.start(), |term: i64| term > *allowed.end());
                let before = |number: &i64| {
                    if *coefficient > 0 {
                        below(coefficient * number)
                    } else {
                        above(coefficient * number)
                    }
                };
                let after = |number: &i64| {
                    if *coefficient > 0 {
                        above(coefficient * number)
                    } else {
                        below(coefficient * number)
                    }
                };
                domains.keep_range(
                    var,
                    numbers.partition_point(before)
                        ..numbers.partition_point(|number| !after(number)),
                )?;
            }
        }
        Ok(())
    }
}
