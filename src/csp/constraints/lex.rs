//! One list of variables comes before another in dictionary order.

use std::sync::Arc;

use crate::csp::domains::{Domains, Halt, Pruned, Var};
use crate::csp::network::Propagator;

pub(crate) struct Lex {
    /// The earlier list, then the later one, equally long.
    pub(crate) scope: Vec<Var>,
    /// For each variable, the rising numbers that its values stand for.
    pub(crate) numbers: Vec<Arc<[i64]>>,
    /// Whether equal lists are refused.
    pub(crate) strict: bool,
}

impl Lex {
    /// The least that the earlier list can have at a place, and the most that the later one can.
    fn best_case(&self, domains: &Domains, place: usize) -> (i64, i64) {
        let later = place + self.scope.len() / 2;
        (
            self.numbers[place][domains.min(self.scope[place])],
            self.numbers[later][domains.max(self.scope[later])],
        )
    }
}

impl Propagator for Lex {
    fn scope(&self) -> &[Var] {
        &self.scope
    }

    fn propagate(&mut self, domains: &mut Domains) -> Pruned {
        let len = self.scope.len() / 2;
        domains.meter.revision(len);
        for place in 0..len {
            let (least, most) = self.best_case(domains, place);
            let rest = (place + 1..len).map(|place| self.best_case(domains, place));
            // A tie here is of use only if the rest of the lists can then be in order.
            let may_tie = least >= most || { rest }
                .find(|(least, most)| least != most)
                .map_or(!self.strict, |(a, b)| a < b);
            let (earlier, later) = (&self.numbers[place], &self.numbers[place + len]);
            domains.retain(self.scope[place], |value| {
                earlier[value] < most || (may_tie && earlier[value] == most)
            })?;
            domains.retain(self.scope[place + len], |value| {
                later[value] > least || (may_tie && later[value] == least)
            })?;
            if least < most {
                return Ok(());
            }
        }
        if self.strict { Err(Halt::Wipeout) } else { Ok(()) }
    }
}
