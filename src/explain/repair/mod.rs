//! Repairs: sets of changes that are solved before they are offered.
//!
//! All changes of one source are made at once. If that gives a timetable, those that it does not
//! use are dropped, and then the others one by one, until each that remains is needed.

mod candidates;
mod price;
mod sandbox;
mod trial;

pub(super) use candidates::eased_values;
pub(super) use sandbox::Sandbox;

use super::change::Change;
use super::conflict::Conflict;
use crate::model::{Fact, LessonId};

/// The work allowed for all changes of one source together.
const SOURCE_WORK: u64 = 100_000_000;
/// The work allowed for finding that a change can be spared. A change in doubt stays.
pub(super) const SPARING_WORK: u64 = 10_000_000;

/// What to call a room or a lecturer that a repair adds. A number follows.
#[derive(Clone, Debug)]
pub(crate) struct NewNames {
    pub room: String,
    pub lecturer: String,
}

/// A conflict while its repairs are worked out.
pub(super) struct Case {
    pub conflict: Conflict,
    /// Sorted: the conflict's facts, the other lessons of its shortage, and what has defeated its
    /// repairs so far.
    facts: Vec<Fact>,
    /// Sorted: further lessons that its repairs should leave a place for.
    near: Vec<LessonId>,
    /// The least disruptive first.
    pub repairs: Vec<Vec<Change>>,
    /// How often a repair has turned out to be too little.
    pub rounds: usize,
}

impl Case {
    pub fn new(conflict: Conflict, near: &[LessonId]) -> Case {
        let sharing = conflict
            .shortage()
            .into_iter()
            .flat_map(|shortage| &shortage.lessons)
            .map(|&id| Fact::Lesson(id));
        let facts: Vec<Fact> = conflict.facts.iter().copied().chain(sharing).collect();
        let mut case =
            Case { conflict, facts: Vec::new(), near: Vec::new(), repairs: Vec::new(), rounds: 0 };
        case.extend(&facts, near);
        Case { rounds: 0, ..case }
    }

    pub fn extend(&mut self, facts: &[Fact], near: &[LessonId]) {
        self.facts.extend(facts);
        self.facts.sort_unstable();
        self.facts.dedup();
        self.near.extend(super::conflict::lessons_in(facts).chain(near.iter().copied()));
        self.near.sort_unstable();
        self.near.dedup();
        self.rounds += 1;
    }

    pub fn facts(&self) -> &[Fact] {
        &self.facts
    }

    pub fn has(&self, fact: Fact) -> bool {
        self.facts.binary_search(&fact).is_ok()
    }

    pub fn first_changes(&self) -> &[Change] {
        self.repairs.first().map_or(&[], Vec::as_slice)
    }
}
