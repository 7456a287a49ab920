//! Propagators for constraints on more than two variables.

mod addition;
mod distinct;
mod gac3rm;
mod gtr;
mod lex;
mod matching;
mod sum;
mod table;
mod tuples;

pub(super) use addition::Addition;
pub(super) use distinct::Distinct;
pub(super) use lex::Lex;
pub(crate) use matching::Matching;
pub(super) use sum::Sum;
pub(super) use table::{Supports, Table};

use super::domains::Var;
use super::network::{Predicate, Propagator};
use super::settings::NonBinary;

/// Seeking supports is exponential in the arity, so unless an algorithm is asked for by name, a
/// predicate waits until its domains hold no more tuples than this.
const AFFORDABLE_TUPLES: u64 = 50_000;

/// The propagator that the settings choose for a constraint known only by its predicate.
pub(super) fn for_predicate<'a>(
    scope: Vec<Var>,
    allows: Predicate<'a>,
    kind: NonBinary,
) -> Box<dyn Propagator + 'a> {
    let seeker = tuples::Seeker::new(scope, allows);
    match kind {
        NonBinary::Auto => Box::new(gtr::Gtr::new(seeker, true, AFFORDABLE_TUPLES)),
        NonBinary::Gtr => Box::new(gtr::Gtr::new(seeker, false, u64::MAX)),
        NonBinary::Gtr2 => Box::new(gtr::Gtr::new(seeker, true, u64::MAX)),
        NonBinary::Gac3rm => Box::new(gac3rm::Gac3rm::new(seeker)),
    }
}
