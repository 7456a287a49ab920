//! The first search: non-return search on a timetable, with its settings rotated at restarts.

mod blockers;
mod board;
mod bundles;
mod eviction;
mod fullest;
mod rooms;
#[cfg(test)]
mod tests;
mod trial;

pub(crate) use board::Timetabling;

use super::problem::{Booking, CompiledProblem};
use crate::csp::budget::Stop;
use crate::csp::nrs::{Ending, Nrs, Tuning};

/// Steps for each bundle before the settings first change. Each later phase is longer.
const FIRST_PHASE: u64 = 30;
/// Between phases, costs are scaled down to this mean.
const MEAN_COST: f64 = 1000.0;

/// A soft ban and some patience keep a tight timetable from being torn open. Inheriting cost helps
/// where a few meetings are far harder than the rest and hurts elsewhere, so the phases take turns.
fn tuning(phase: usize) -> Tuning {
    let inherited = [0.0, 0.01][phase % 2];
    Tuning {
        inherited,
        ban: 5,
        protection: 1.5,
        flattened: true,
        patience: Some(1.1),
        ..Tuning::DAMPED
    }
}

pub(crate) struct Placer<'p> {
    board: Timetabling<'p>,
    search: Nrs,
    phase: usize,
    /// The step at which the settings change next.
    phase_end: u64,
}

impl<'p> Placer<'p> {
    pub fn new(problem: &'p CompiledProblem<'p>, seed: u64) -> Placer<'p> {
        Placer::starting_from(problem, &[], seed)
    }

    /// Starts with these bookings, one for each of the first events, as far as they fit together.
    pub fn starting_from(
        problem: &'p CompiledProblem<'p>,
        bookings: &[Booking],
        seed: u64,
    ) -> Placer<'p> {
        let mut board = Timetabling::of(problem, bundles::Bundles::tied(problem));
        let bundles = board.bundles.clone();
        for members in (0..bundles.count()).map(|bundle| bundles.members(bundle)) {
            let booking =
                |event: usize| bookings.get(event).filter(|booking| booking.place.is_placed());
            let kept = members
                .iter()
                .take_while(|&&event| {
                    booking(event).is_some_and(|at| board.place_if_free(event, at))
                })
                .count();
            if kept < members.len() {
                members[..kept].iter().for_each(|&event| board.unplace(event));
            }
        }
        let phase_end = FIRST_PHASE * board.bundles.count().max(50) as u64;
        Placer { search: Nrs::new(&board, tuning(0), seed), board, phase: 0, phase_end }
    }

    /// Takes up to `steps` more steps. `GaveUp` means that more would not help, and proves nothing.
    pub fn run(&mut self, steps: u64, stop: &Stop) -> Ending {
        let end = self.search.steps().saturating_add(steps);
        loop {
            let ending = self.search.run(
                &mut self.board,
                end.min(self.phase_end) - self.search.steps(),
                stop,
            );
            if self.search.steps() < self.phase_end || ending == Ending::Solved {
                return ending;
            }
            self.phase += 1;
            self.phase_end = self.phase_end.saturating_add(self.phase_end / 4);
            self.search.retune(&self.board, tuning(self.phase), MEAN_COST);
        }
    }

    /// Takes steps until about this much more work is done.
    pub fn run_for(&mut self, work: u64, stop: &Stop) -> Ending {
        let end = self.work().saturating_add(work);
        loop {
            let ending = self.run(64, stop);
            if ending != Ending::Paused || self.work() >= end || stop.is_due() {
                return ending;
            }
        }
    }

    /// The work done so far, in about nanoseconds, counted and not timed.
    pub fn work(&self) -> u64 {
        self.board.trial.work + 50 * self.steps()
    }

    pub fn steps(&self) -> u64 {
        self.search.steps()
    }

    /// Goes on by the published algorithm in place of the damped one.
    pub fn undamp(&mut self, seed: u64) {
        self.search = Nrs::new(&self.board, Tuning::PUBLISHED, seed);
        self.phase_end = u64::MAX;
    }

    /// The fullest timetable so far, as one booking for each event.
    pub fn best(&self) -> Vec<Booking> {
        self.board.fullest.best(self.board.state())
    }

    pub fn most_placed(&self) -> usize {
        self.board.fullest.most_placed()
    }

    /// How hard the search fought over each event.
    pub fn costs(&self) -> Vec<f64> {
        let events = 0..self.board.state().places().len();
        events.map(|event| self.search.costs()[self.board.bundles.of_event(event)]).collect()
    }
}
