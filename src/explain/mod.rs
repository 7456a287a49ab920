//! Why there is no timetable, and what would give one: conflicts and repairs as data.
//! `export::report` words them.
//!
//! Each conflict's first repair is applied, and the input is solved again. What is still impossible
//! then is either the next cause, or more of a known one, whose repair must grow. So at the end the
//! first repairs work together.

mod cause;
mod cause_search;
mod change;
mod conflict;
mod excerpt;
mod oracle;
mod repair;
mod shrink;
mod suspects;
#[cfg(test)]
pub(crate) mod tests;
#[cfg(feature = "cli")]
pub(crate) mod why;

pub(crate) use cause::{Cause, PinFault};
pub(crate) use change::{Change, Colleague, Edit, Repair, Target};
pub(crate) use conflict::{Conflict, Tie};
pub(crate) use excerpt::excerpt;
pub(crate) use repair::NewNames;
pub(crate) use suspects::Suspects;

use crate::csp::budget::Stop;
use crate::model::{LessonId, Timetable};
use crate::solve::decide::Proof;
use crate::solve::problem::CompiledProblem;
use crate::solve::progress::Listener;

/// What is known of an input without a timetable.
#[derive(Clone, Debug, Default)]
pub(crate) struct Explanation {
    pub conflicts: Vec<Conflict>,
    /// Whether the input with the first repair of each conflict has been solved, and the timetable
    /// verified.
    pub is_complete: bool,
    /// Only where nothing is proved.
    pub suspects: Suspects,
}

pub(crate) struct Request<'a> {
    /// The whole input, without preferences.
    pub problem: &'a CompiledProblem<'a>,
    pub seed: u64,
    pub stop: &'a Stop,
    pub listener: Listener<'a>,
    pub names: NewNames,
}

impl Explanation {
    /// The proof as it was found: not shrunk, and without repairs.
    pub fn at_first_sight(problem: &CompiledProblem, proof: Proof) -> Explanation {
        Explanation {
            conflicts: vec![Conflict::unshrunk(problem.model, proof)],
            ..Explanation::default()
        }
    }

    /// For a search that ran out of time. `contested` has the lessons that it fought over most
    /// first.
    pub fn of_suspects(problem: &CompiledProblem, contested: &[(LessonId, f64)]) -> Explanation {
        Explanation {
            suspects: Suspects::among(problem.model, contested),
            ..Explanation::default()
        }
    }
}

/// Every cause with its repairs, as far as time allows. It also makes the partial timetable fuller
/// if it can.
pub(crate) fn explain(request: &Request, proof: Proof, partial: &mut Timetable) -> Explanation {
    cause_search::CauseSearch::new(request, partial).run(proof, partial)
}
