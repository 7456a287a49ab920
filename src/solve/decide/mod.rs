//! Finds a timetable that keeps the hard rules, or proves that there is none.
//!
//! NRS goes first, and ends most runs. When it stalls, it takes turns with counting, MAC and clause
//! learning, and each round is twice as long as the last.
//!
//! All work is measured in the engine's steps of a few nanoseconds, so one seed gives one result on
//! any machine.

mod learning;
mod parts;

use self::learning::Learning;
use super::counting::{Shortage, count, count_loads};
use super::exact::{Exact, ExactVerdict, LARGEST_NETWORK};
use super::placer::Placer;
use super::problem::{Booking, CompiledProblem, Part, Place, Row};
use super::progress::{Listener, Progress};
use crate::csp::budget::Stop;
use crate::csp::nrs::Ending;
use crate::csp::{Method, Settings};
use crate::model::{Fact, LessonId};

/// NRS gets this many times the work of the proof, since a long run is most often on a possible
/// input.
const NRS_SHARE: u64 = 4;
/// NRS counts its work in nanoseconds, and a step of the engine takes about this many.
const NANOSECONDS: u64 = 3;
/// The work between two reports of progress.
const SLICE: u64 = 30_000_000;

/// Facts that have no timetable with all others taken away.
#[derive(Clone, Debug)]
pub(crate) struct Proof {
    pub facts: Vec<Fact>,
    /// The count that shows it, unless search did.
    pub shortage: Option<Shortage>,
    pub by: By,
}

/// The method that decided.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum By {
    Nrs,
    Counting,
    Mac,
    Learning,
}

impl By {
    /// As `result.json` has it.
    pub fn name(self) -> &'static str {
        match self {
            By::Nrs => "nrs",
            By::Counting => "counting",
            By::Mac => "mac",
            By::Learning => "learning",
        }
    }
}

pub(crate) enum Verdict {
    Solved,
    Impossible(Proof),
    Unknown,
}

pub(crate) struct Decision {
    pub verdict: Verdict,
    pub by: Option<By>,
    /// The timetable, or the fullest partial one.
    pub bookings: Vec<Booking>,
    /// Unless solved: the lessons with how hard the search fought over each, the hardest first.
    pub contested: Vec<(LessonId, f64)>,
    /// With that of making the problem.
    pub work: u64,
}

#[derive(Clone, Copy)]
pub(crate) struct Attempt<'a> {
    pub settings: &'a Settings,
    pub stop: &'a Stop,
    pub listener: Listener<'a>,
    /// Bookings to start from, one for each of the first events.
    pub start: &'a [Booking],
    /// Give up after about this much work.
    pub most_work: u64,
    /// False where the caller has a formula of its own.
    pub may_learn: bool,
}

impl<'a> Attempt<'a> {
    pub fn new(settings: &'a Settings, stop: &'a Stop) -> Attempt<'a> {
        Attempt {
            settings,
            stop,
            listener: &|_| {},
            start: &[],
            most_work: u64::MAX,
            may_learn: true,
        }
    }
}

/// Decides a problem that was made from `part`.
pub(crate) fn decide(problem: &CompiledProblem, part: &Part, attempt: Attempt) -> Decision {
    Decider::new(problem, part, attempt).run(attempt.stop, attempt.most_work)
}

/// About how much work it is to make this problem from its model.
fn setup_work(problem: &CompiledProblem) -> u64 {
    let model = problem.model;
    let background = model.lessons.len()
        + model.rules.len()
        + model.students.atoms.len()
        + model.lecturers.len()
        + 4 * model.rooms.len();
    (2000 + 10 * background + 600 * problem.events.len()) as u64
}

enum End {
    Placed(By, Vec<Booking>),
    Proved(Proof),
}

/// A decision under way. It can go on after its attempt has ended.
pub(crate) struct Decider<'p> {
    problem: &'p CompiledProblem<'p>,
    part: &'p Part,
    attempt: Attempt<'p>,
    placer: Option<Placer<'p>>,
    nrs_is_done: bool,
    /// Whether counting has been through the whole problem.
    is_counted: bool,
    whole: Option<Exact<'p>>,
    /// Work put by for building the network of the whole problem.
    saved: u64,
    learning: Learning<'p>,
    /// The work of NRS in the next round. Zero before the first.
    round: u64,
    /// Rises with each round in which NRS places no more meetings than before, and falls by two
    /// with any other.
    idle_rounds: u32,
    work: u64,
}

impl<'p> Decider<'p> {
    pub fn new(
        problem: &'p CompiledProblem<'p>,
        part: &'p Part,
        attempt: Attempt<'p>,
    ) -> Decider<'p> {
        let Settings { method, seed, .. } = *attempt.settings;
        let mut placer = (!matches!(method, Method::Mac | Method::Learning))
            .then(|| Placer::starting_from(problem, attempt.start, seed));
        if let Some(placer) = placer.as_mut().filter(|_| method == Method::NrsPublished) {
            placer.undamp(seed);
        }
        let learns = attempt.may_learn && matches!(method, Method::Both | Method::Learning);
        Decider {
            problem,
            part,
            attempt,
            nrs_is_done: placer.is_none(),
            placer,
            is_counted: false,
            whole: None,
            saved: 0,
            learning: if learns { Learning::Waiting(0) } else { Learning::Spent },
            round: 0,
            idle_rounds: 0,
            work: 0,
        }
    }

    /// Goes on until `stop`, or until about this much work is done in all.
    pub fn run(&mut self, stop: &'p Stop, most_work: u64) -> Decision {
        (self.attempt.stop, self.attempt.most_work) = (stop, most_work);
        let (verdict, by, solution) = match self.take_turns() {
            Some(End::Placed(by, bookings)) => (Verdict::Solved, Some(by), Some(bookings)),
            Some(End::Proved(proof)) => (Verdict::Impossible(proof.clone()), Some(proof.by), None),
            None => (Verdict::Unknown, None, None),
        };
        let problem = self.problem;
        let rows = if solution.is_some() { Vec::new() } else { self.contested_rows() };
        let nothing = || vec![Booking::from(Place::default()); problem.events.len()];
        Decision {
            verdict,
            by,
            work: self.work + setup_work(problem),
            bookings: solution
                .or_else(|| self.placer.as_ref().map(Placer::best))
                .unwrap_or_else(nothing),
            contested: rows
                .into_iter()
                .map(|(row, cost)| (problem.rows[row].lesson, cost))
                .collect(),
        }
    }

    fn take_turns(&mut self) -> Option<End> {
        let proves = matches!(self.attempt.settings.method, Method::Both | Method::Mac);
        if self.round == 0 {
            if let Some(end) = self.open().or_else(|| proves.then(|| self.count_loads()).flatten())
            {
                return Some(end);
            }
            self.round = 2 * self.work.max(setup_work(self.problem));
        }
        loop {
            let (round, placed) = (self.round, self.most_placed());
            let end = self.place(round);
            self.idle_rounds = self
                .idle_rounds
                .saturating_add_signed(if self.most_placed() > placed { -2 } else { 1 });
            // Once there is a formula, it finds most of what MAC would, and sooner.
            let to_prove = round / NRS_SHARE / if self.learning.is_running() { 2 } else { 1 };
            let end = end
                .or_else(|| proves.then(|| self.prove(to_prove)).flatten())
                .or_else(|| self.learn(self.share_of_learning()));
            let is_stuck = self.nrs_is_done
                && self.learning.is_over()
                && (!proves || self.is_counted && self.saved > 2 * LARGEST_NETWORK);
            if end.is_some() || is_stuck || self.attempt.stop.is_due() {
                return end;
            }
            self.round = round.saturating_mul(2);
            if self.work >= self.attempt.most_work {
                return None;
            }
        }
    }

    /// The work of clause learning in a round. While NRS still gains ground, it most often ends the
    /// run, so learning gets little. That triples with each round in which NRS has not.
    fn share_of_learning(&self) -> u64 {
        let eighths = 3u64.saturating_pow(self.idle_rounds).min(self.learning.most_eighths());
        (self.round / 8).saturating_mul(if self.nrs_is_done { 8 } else { eighths })
    }

    fn most_placed(&self) -> usize {
        self.placer.as_ref().map_or(0, Placer::most_placed)
    }

    /// Gives each meeting its turn, and a few of them a second.
    fn open(&mut self) -> Option<End> {
        let placer = self.placer.as_mut()?;
        let (unplaced, before) =
            ((self.problem.events.len() - placer.most_placed()) as u64, placer.work());
        let ending = placer.run(unplaced + unplaced / 8 + 32, self.attempt.stop);
        self.work += (placer.work() - before) / NANOSECONDS;
        (ending == Ending::Solved).then(|| End::Placed(By::Nrs, placer.best()))
    }

    /// The commonest causes cost next to nothing to rule out, and NRS is at its slowest on them.
    fn count_loads(&mut self) -> Option<End> {
        let shortage = count_loads(self.problem, &mut setup_work(self.problem))?;
        Some(End::Proved(self.proof_by(shortage)))
    }

    fn proof_by(&self, shortage: Shortage) -> Proof {
        Proof {
            facts: self.part.about(self.problem.model, &shortage.lessons),
            shortage: Some(shortage),
            by: By::Counting,
        }
    }

    fn proof_of_whole(&self, by: By) -> Proof {
        let lessons: Vec<LessonId> = self.problem.rows.iter().map(|row| row.lesson).collect();
        Proof { facts: self.part.about(self.problem.model, &lessons), shortage: None, by }
    }

    fn report(&self) {
        let placed = self.most_placed();
        (self.attempt.listener)(Progress::Deciding { placed, meetings: self.problem.events.len() });
    }

    fn place(&mut self, mut work: u64) -> Option<End> {
        while work > 0 && !self.nrs_is_done {
            let placer = self.placer.as_mut()?;
            let before = placer.work();
            let ending = placer.run_for(work.min(SLICE) * NANOSECONDS, self.attempt.stop);
            self.work += (placer.work() - before) / NANOSECONDS;
            work = if self.attempt.stop.is_due() { 0 } else { work.saturating_sub(SLICE) };
            match ending {
                Ending::Solved => return Some(End::Placed(By::Nrs, placer.best())),
                Ending::GaveUp => self.nrs_is_done = true,
                Ending::Paused => self.report(),
            }
        }
        None
    }

    fn prove(&mut self, mut budget: u64) -> Option<End> {
        if !self.is_counted {
            // Counting ends most runs that NRS does not, so in the short rounds it may take more
            // than its share.
            let allowed = (budget / 3)
                .max(SLICE.min(NRS_SHARE * budget) / 3)
                .max(4 * setup_work(self.problem));
            let mut left = allowed;
            let proof = self.count(self.problem, &mut left);
            self.is_counted = left > 0;
            budget -= (allowed - left).min(budget / 3);
            if proof.is_some() {
                return proof.map(End::Proved);
            }
        }
        if self.placer.is_some() {
            let mut for_parts = budget - budget / 4;
            if let Some(proof) = self.search_parts(&mut for_parts) {
                return Some(End::Proved(proof));
            }
            budget = budget / 4 + for_parts;
        }
        self.search_whole(budget)
    }

    fn count(&mut self, problem: &CompiledProblem, budget: &mut u64) -> Option<Proof> {
        let before = *budget;
        let shortage = count(problem, budget);
        self.work += before - *budget;
        Some(self.proof_by(shortage?))
    }

    /// The rows with the mean cost of their meetings, the costliest first.
    fn contested_rows(&self) -> Vec<(usize, f64)> {
        let costs = self.placer.as_ref().map(|placer| placer.costs());
        let costs = costs.or_else(|| self.whole.as_ref().map(Exact::weights)).unwrap_or_default();
        let mean = |events: &[f64]| events.iter().sum::<f64>() / events.len().max(1) as f64;
        let cost = |row: &Row| costs.get(row.events.clone()).map_or(0.0, mean);
        let mut rows: Vec<(usize, f64)> = self.problem.rows.iter().map(cost).enumerate().collect();
        rows.sort_by(|a, b| b.1.total_cmp(&a.1));
        rows
    }

    fn search_whole(&mut self, mut budget: u64) -> Option<End> {
        if self.whole.is_none() {
            self.saved = self.saved.saturating_add(budget);
            let size = Exact::size(self.problem);
            (size <= LARGEST_NETWORK.min(self.saved.saturating_mul(2))
                && !self.attempt.stop.is_due())
            .then_some(())?;
            self.whole = Some(Exact::new(self.problem, self.attempt.settings));
            self.work += size / 4;
            self.saved = 0;
        }
        if let Some(placer) = &self.placer {
            self.whole.as_mut()?.start_from(&placer.best());
        }
        while budget > 0 && !self.attempt.stop.is_due() {
            let exact = self.whole.as_mut()?;
            let before = exact.steps();
            // Slices grow with the budget, since a propagation that overruns its slice by far
            // starts afresh.
            let answer = exact.run(budget.min(SLICE.max(before / 8)), self.attempt.stop);
            let taken = exact.steps() - before;
            self.work += taken;
            budget = budget.saturating_sub(taken.max(1));
            match answer {
                ExactVerdict::Possible(bookings) => return Some(End::Placed(By::Mac, bookings)),
                ExactVerdict::Impossible => return Some(End::Proved(self.proof_of_whole(By::Mac))),
                ExactVerdict::OutOfBudget => self.report(),
            }
        }
        None
    }
}

#[cfg(test)]
mod tests;
