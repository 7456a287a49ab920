//! The turn of clause learning.

use super::{By, Decider, End, NANOSECONDS, SLICE};
use crate::csp::nrs::Ending;
use crate::solve::learning::{Learner, Learnt, MOST_BYTES};
use crate::solve::placer::Placer;
use crate::solve::problem::Booking;

/// The steps that NRS gets for each meeting that a solution of the formula leaves without a room.
const STEPS_TO_MEND: u64 = 200;
/// Of the real inputs that it decides at all, learning decides nearly all within these.
const PROMISING_BYTES: u64 = 100_000_000;
const PROMISING_WORK: u64 = 2_000_000_000;

pub(super) enum Learning<'p> {
    /// With the work put by for writing the formula.
    Waiting(u64),
    Running(Box<Learner<'p>>),
    /// It is not wanted, or there is no memory to say more.
    Spent,
    TooLarge,
}

impl Learning<'_> {
    pub fn is_running(&self) -> bool {
        matches!(self, Learning::Running(_))
    }

    /// The most work that it is worth, in eighths of that of NRS.
    pub fn most_eighths(&self) -> u64 {
        match self {
            Learning::Running(learner) if learner.bytes() > PROMISING_BYTES => 2,
            Learning::Running(learner) if learner.work() > PROMISING_WORK => 8,
            Learning::Running(_) | Learning::Waiting(_) => 32,
            Learning::Spent | Learning::TooLarge => 0,
        }
    }

    pub fn is_over(&self) -> bool {
        matches!(self, Learning::Spent | Learning::TooLarge)
    }
}

impl Decider<'_> {
    /// Makes room for another search's formula.
    pub fn release_large_formula(&mut self) {
        if matches!(&self.learning, Learning::Running(it) if it.bytes() > PROMISING_BYTES) {
            self.learning = Learning::Spent;
        }
    }

    pub(super) fn learn(&mut self, budget: u64) -> Option<End> {
        let stop = self.attempt.stop;
        let mut budget = self.write_formula(budget)?;
        while budget > 0 && !stop.is_due() {
            let Learning::Running(learner) = &mut self.learning else { return None };
            let before = learner.work();
            let answer = learner.run(&[], budget.min(4 * SLICE), stop);
            let taken = learner.work() - before;
            self.work += taken;
            budget = budget.saturating_sub(taken.max(1));
            match answer {
                Learnt::Refuted(_) => return Some(End::Proved(self.proof_of_whole(By::Learning))),
                Learnt::Places(bookings) => {
                    if let Some(end) = self.mend(&bookings) {
                        return Some(end);
                    }
                    self.name_rooms();
                }
                Learnt::Paused if learner.is_spent() => self.learning = Learning::Spent,
                Learnt::Paused => self.report(),
            }
        }
        None
    }

    /// Writes it once enough work is put by, and gives what is left for the search.
    fn write_formula(&mut self, budget: u64) -> Option<u64> {
        let Learning::Waiting(saved) = self.learning else { return Some(budget) };
        let (saved, size) = (saved.saturating_add(budget), Learner::size(self.problem));
        // A large formula seldom gives an answer, so it waits for a long run.
        let price = if size > PROMISING_BYTES { size.saturating_mul(8) } else { size };
        if saved < price && size <= MOST_BYTES && !self.nrs_is_done {
            self.learning = Learning::Waiting(saved);
            return None;
        }
        let (seed, stop) = (self.attempt.settings.seed, self.attempt.stop);
        let Some(learner) = Learner::new(self.problem, &[], seed, stop) else {
            self.learning =
                if stop.is_due() { Learning::Waiting(saved) } else { Learning::TooLarge };
            return None;
        };
        self.work += learner.work();
        self.learning = Learning::Running(Box::new(learner));
        Some(budget.min(self.share_of_learning()))
    }

    fn name_rooms(&mut self) {
        let Learning::Running(learner) = &mut self.learning else { return };
        let before = learner.work();
        let is_new = learner.name_rooms();
        self.work += learner.work() - before;
        if !is_new {
            self.learning = Learning::Spent;
        }
    }

    /// NRS checks the formula's solution, and places what it left out.
    fn mend(&mut self, bookings: &[Booking]) -> Option<End> {
        let mut placer = Placer::starting_from(self.problem, bookings, self.attempt.settings.seed);
        let left = (bookings.len() - placer.most_placed()) as u64;
        let steps = if self.placer.is_some() { STEPS_TO_MEND * left } else { 0 };
        let is_solved = left == 0 || placer.run(steps, self.attempt.stop) == Ending::Solved;
        self.work += placer.work() / NANOSECONDS;
        if is_solved {
            return Some(End::Placed(By::Learning, placer.best()));
        }
        if self.placer.as_ref().is_some_and(|own| own.most_placed() < placer.most_placed()) {
            self.placer = Some(placer);
        }
        None
    }
}
