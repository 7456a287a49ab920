//! Why there is no timetable, and what would give one: conflicts and repairs as data.
//! `export::report` words them.
//!
//! Each conflict's first repair is applied, and the input is solved again. What is still impossible
//! then is either the next cause, or more of a known one, whose repair must grow. So at the end the
//! first repairs work together. Comforts are left out until then, and are eased last, by a search
//! of their own. All those changes together give the nearest timetable.

mod cause;
mod cause_search;
mod change;
mod comfort_causes;
mod conflict;
mod easing;
mod excerpt;
mod nearest;
mod oracle;
mod pieces;
mod repair;
mod shrink;
mod suspects;
mod switched;
#[cfg(test)]
pub(crate) mod tests;
#[cfg(feature = "cli")]
pub(crate) mod why;

pub(crate) use cause::{Cause, PinFault};
pub(crate) use change::{Change, Colleague, Edit, Repair, Target};
pub(crate) use conflict::{Conflict, Reach, Tie};
pub(crate) use excerpt::excerpt;
pub(crate) use nearest::{Improver, Nearest};
pub(crate) use repair::NewNames;
pub(crate) use suspects::Suspects;

use crate::csp::budget::Stop;
use crate::model::{LessonId, Model, Timetable};
use crate::solve::decide::{By, Proof};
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
    pub nearest: Option<Nearest>,
    /// What proved the first of the conflicts that were searched for.
    pub proved_by: Option<By>,
    /// Whether the run was to stop at its first answer, and so looked for no nearest timetable.
    pub is_first_sight: bool,
}

pub(crate) struct Request<'a> {
    /// The whole input, without preferences.
    pub problem: &'a CompiledProblem<'a>,
    pub seed: u64,
    pub stop: &'a Stop,
    pub listener: Listener<'a>,
    pub names: NewNames,
    /// For the nearest timetable.
    pub improve: Improver<'a>,
}

impl Explanation {
    /// The proof as it was found: not shrunk, and without repairs.
    pub fn at_first_sight(problem: &CompiledProblem, proof: Proof) -> Explanation {
        Explanation {
            conflicts: vec![Conflict::unshrunk(problem.model, proof)],
            is_first_sight: true,
            ..Explanation::default()
        }
    }

    /// For a search that ran out of time. `contested` has the lessons that it fought over most
    /// first.
    pub fn of_suspects(problem: &CompiledProblem, contested: &[(LessonId, f64)]) -> Explanation {
        Explanation { suspects: Suspects::among(problem, contested), ..Explanation::default() }
    }
}

/// Whether there is anything to bend for an input that nobody has proved impossible.
pub(crate) fn has_comforts(model: &Model) -> bool {
    !easing::comforts(model).is_empty()
}

/// Every cause with its repairs, as far as time allows. It also makes the partial timetable fuller
/// if it can. Without a proof it looks for the nearest timetable, and may come upon causes.
pub(crate) fn explain(
    request: &Request,
    proof: Option<Proof>,
    partial: &mut Timetable,
) -> Explanation {
    cause_search::CauseSearch::new(request, partial).run(proof, partial)
}
