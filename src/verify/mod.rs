//! The plain check of a timetable against the model: every fault, and what each preference costs.
//!
//! It shares no logic with the solver, so that a mistake in one shows up in the other.

mod audit;
#[cfg(test)]
pub(crate) mod brute;
mod diary;
mod index;
mod lessons;
mod matching;
mod meeting_rules;
mod meetings;
mod people;
mod relations;
mod route;
#[cfg(test)]
mod tests;
mod week;

pub(crate) use audit::{Audit, Breach, Charge, Fault, Who};

use crate::model::{Model, Timetable};
use index::MeetingIndex;

/// Checks a whole or a partial timetable. A partial one is not blamed for what its missing meetings
/// could mend.
pub(crate) fn audit(model: &Model, timetable: &Timetable) -> Audit {
    let mut audit = Audit { missing: timetable.unplaced(model), ..Audit::default() };
    let index = MeetingIndex::new(model, timetable, &mut audit);
    lessons::check(&index, &mut audit);
    meetings::check(&index, &mut audit);
    people::check(&index, &mut audit);
    diary::check(&index, &mut audit);
    meeting_rules::check(&index, &mut audit);
    relations::check(&index, &mut audit);
    audit
}
