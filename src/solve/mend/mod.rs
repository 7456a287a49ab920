//! Least change: makes an earlier timetable keep today's rules by moving as few meetings as it can.
//!
//! Whatever still fits stays. Each other meeting is placed by the shortest chain of moves, and
//! `decide` does what is left. Annealing then takes back the moves that it can, and finds the best
//! places for the meetings that must move.

mod chains;
#[cfg(test)]
mod tests;

pub(crate) use chains::{Chains, Opening};

use super::event_map::EventMap;
use super::improve::{self, Effort};
use super::problem::{Booking, CompiledProblem, NO_ROOM, Part, Place, Preferences};
use crate::csp::budget::Stop;
use crate::model::{Model, Timetable};

/// The bookings that the chains may try, for one meeting and for all. A trial takes about a
/// microsecond.
const TRIALS_FOR_ONE: u64 = 60_000;
const TRIALS_FOR_ALL: u64 = 200_000;

pub(crate) struct Mender<'m> {
    problem: CompiledProblem<'m>,
    earlier: &'m Timetable,
    event_map: EventMap,
}

impl<'m> Mender<'m> {
    pub fn new(model: &'m Model, earlier: &'m Timetable) -> Mender<'m> {
        let problem = CompiledProblem::new(model, &Part::Whole, Preferences::Priced);
        Mender { event_map: EventMap::new(&problem, earlier), problem, earlier }
    }

    /// A timetable near the earlier one that breaks no rule. It lacks the meetings for which no
    /// chain was found.
    pub fn mend(&self, stop: &Stop) -> Timetable {
        let problem = &self.problem;
        let mut chains = Chains::new(problem, self.event_map.bookings.iter().copied().enumerate());
        let unplaced: Vec<_> = (0..problem.events.len())
            .filter(|&event| !chains.state().places()[event].is_placed())
            .collect();
        let mut trials = TRIALS_FOR_ALL;
        for event in unplaced {
            let granted = trials.min(TRIALS_FOR_ONE);
            let openings =
                chains.openings(event, &self.was(event), if granted > 0 { usize::MAX } else { 0 });
            chains.trials = granted;
            chains.place(event, &openings, stop);
            trials -= granted - chains.trials;
        }
        self.event_map.timetable(problem, &chains.state().bookings())
    }

    /// The same timetable, with each meeting numbered as the earlier one that it stands for.
    pub fn renumber(&self, timetable: &Timetable) -> Timetable {
        self.event_map.timetable(&self.problem, &self.bookings(timetable))
    }

    /// Takes a valid timetable as near to the earlier one as it can, and only then looks at
    /// preferences. `effort` gets the number of meetings that differ.
    pub fn settle(&self, timetable: &Timetable, effort: impl FnOnce(usize) -> Effort) -> Timetable {
        let (problem, bookings) = (&self.problem, self.bookings(timetable));
        let effort = effort(
            bookings.iter().zip(&self.event_map.bookings).filter(|(now, was)| now != was).count(),
        );
        self.event_map.timetable(
            problem,
            &improve::settle(problem, (self.earlier, &self.event_map), bookings, &effort),
        )
    }

    /// One for each event. Among interchangeable meetings, one that is where another was may as
    /// well be that other.
    fn bookings(&self, timetable: &Timetable) -> Vec<Booking> {
        let (problem, earlier) = (&self.problem, &self.event_map.bookings);
        let mut bookings = EventMap::new(problem, timetable).bookings;
        for (event, was) in earlier.iter().enumerate().filter(|(_, was)| was.place.is_placed()) {
            let mut siblings = problem.rows[problem.events[event].row].events.clone();
            if let Some(twin) =
                siblings.find(|&other| problem.are_twins(event, other) && bookings[other] == *was)
            {
                bookings.swap(event, twin);
            }
        }
        bookings
    }

    /// Where an event's meeting was, whether or not it may still be there.
    fn was(&self, event: usize) -> Booking {
        let Some(meeting) = self.event_map.meetings[event].map(|at| &self.earlier.meetings[at])
        else {
            return Place { room: NO_ROOM, ..Place::default() }.into();
        };
        self.problem.booking_like(meeting)
    }
}
