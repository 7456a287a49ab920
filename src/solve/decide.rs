//! Finds a timetable that keeps the hard rules, or proves that there is none.
//!
//! NRS goes first, and ends most runs. When it stalls, it takes turns with the proof, and each
//! round is twice as long as the last. The proof counts, and then searches the rows that NRS fought
//! over most, twice as many each time, up to all of them. A part with no timetable proves that the
//! whole has none.
//!
//! All work is measured in the engine's steps of a few nanoseconds, so one seed gives one result on
//! any machine.

use super::counting::{Shortage, count, count_loads};
use super::exact::{Exact, ExactVerdict, LARGEST_NETWORK};
use super::placer::Placer;
use super::problem::{Booking, Check, CompiledProblem, Part, Place, Preferences, Row};
use super::progress::{Listener, Progress};
use crate::csp::budget::Stop;
use crate::csp::nrs::Ending;
use crate::csp::{Method, Settings};
use crate::model::{Fact, LessonId};

/// NRS gets this many times the work of the proof, since a long run is most often on a possible
/// input.
const NRS_SHARE: u64 = 4;
/// A part of at most this many rows that NRS cannot place is most likely impossible, so it is
/// searched for longer.
const SMALL_PART: usize = 40;
const FIRST_PART: usize = 8;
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
}

pub(crate) enum Verdict {
    Solved,
    Impossible(Proof),
    Unknown,
}

pub(crate) struct Decision {
    pub verdict: Verdict,
    /// The method that decided, as `result.json` names it.
    pub by: Option<&'static str>,
    /// The timetable, or the fullest partial one.
    pub bookings: Vec<Booking>,
    /// Unless solved: the lessons with how hard the search fought over each, the hardest first.
    pub contested: Vec<(LessonId, f64)>,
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
}

impl<'a> Attempt<'a> {
    pub fn new(settings: &'a Settings, stop: &'a Stop) -> Attempt<'a> {
        Attempt { settings, stop, listener: &|_| {}, start: &[], most_work: u64::MAX }
    }
}

/// Decides a problem that was made from `part`.
pub(crate) fn decide(problem: &CompiledProblem, part: &Part, attempt: Attempt) -> Decision {
    let mut placer = (attempt.settings.method != Method::Mac)
        .then(|| Placer::starting_from(problem, attempt.start, attempt.settings.seed));
    if let Some(placer) =
        placer.as_mut().filter(|_| attempt.settings.method == Method::NrsPublished)
    {
        placer.undamp(attempt.settings.seed);
    }
    let nrs_is_done = placer.is_none();
    let mut decider = Decider {
        problem,
        part,
        attempt,
        placer,
        nrs_is_done,
        is_counted: false,
        whole: None,
        saved: 0,
        work: 0,
    };
    let (verdict, by, solution) = match decider.take_turns() {
        Some(End::Placed(by, bookings)) => (Verdict::Solved, Some(by), Some(bookings)),
        Some(End::Proved(proof)) => {
            let by = if proof.shortage.is_some() { "counting" } else { "mac" };
            (Verdict::Impossible(proof), Some(by), None)
        }
        None => (Verdict::Unknown, None, None),
    };
    let rows = if solution.is_some() { Vec::new() } else { decider.contested_rows() };
    let nothing = || vec![Booking::from(Place::default()); problem.events.len()];
    Decision {
        verdict,
        by,
        bookings: solution
            .or_else(|| decider.placer.as_ref().map(Placer::best))
            .unwrap_or_else(nothing),
        contested: rows.into_iter().map(|(row, cost)| (problem.rows[row].lesson, cost)).collect(),
    }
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
    Placed(&'static str, Vec<Booking>),
    Proved(Proof),
}

struct Decider<'p> {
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
    work: u64,
}

impl Decider<'_> {
    fn take_turns(&mut self) -> Option<End> {
        let proves = matches!(self.attempt.settings.method, Method::Both | Method::Mac);
        if let Some(end) = self.open().or_else(|| proves.then(|| self.count_loads()).flatten()) {
            return Some(end);
        }
        let mut round = 2 * self.work.max(setup_work(self.problem));
        loop {
            let end = self
                .place(round)
                .or_else(|| proves.then(|| self.prove(round / NRS_SHARE)).flatten());
            let is_stuck = self.nrs_is_done
                && (!proves || self.is_counted && self.saved > 2 * LARGEST_NETWORK);
            if end.is_some()
                || is_stuck
                || self.work >= self.attempt.most_work
                || self.attempt.stop.is_due()
            {
                return end;
            }
            round = round.saturating_mul(2);
        }
    }

    /// Gives each meeting its turn, and a few of them a second.
    fn open(&mut self) -> Option<End> {
        let placer = self.placer.as_mut()?;
        let (unplaced, before) =
            ((self.problem.events.len() - placer.most_placed()) as u64, placer.work());
        let ending = placer.run(unplaced + unplaced / 8 + 32, self.attempt.stop);
        self.work += (placer.work() - before) / NANOSECONDS;
        (ending == Ending::Solved).then(|| End::Placed("nrs", placer.best()))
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
        }
    }

    fn report(&self) {
        let placed = self.placer.as_ref().map_or(0, Placer::most_placed);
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
                Ending::Solved => return Some(End::Placed("nrs", placer.best())),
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

    fn search_parts(&mut self, budget: &mut u64) -> Option<Proof> {
        let rows: Vec<usize> = self.contested_rows().into_iter().map(|(row, _)| row).collect();
        let mut bonus = (2 * NRS_SHARE * *budget).min(SLICE);
        for size in std::iter::successors(Some(FIRST_PART), |size| Some(2 * size))
            .take_while(|size| 3 * size <= 2 * rows.len())
        {
            if *budget == 0 || self.attempt.stop.is_due() {
                break;
            }
            let facts =
                self.part.about(self.problem.model, &with_whole_weeks(self.problem, &rows[..size]));
            let before = self.work;
            bonus = if size <= SMALL_PART { bonus / 2 } else { 0 };
            let proof = self.search_part(facts, *budget / 2, bonus);
            *budget = budget.saturating_sub(
                (self.work - before).min(*budget / 2 + bonus).saturating_sub(bonus).max(1),
            );
            if proof.is_some() {
                return proof;
            }
        }
        None
    }

    /// Spends about `budget`, and `bonus` more on the search if NRS cannot place the part.
    fn search_part(&mut self, facts: Vec<Fact>, budget: u64, bonus: u64) -> Option<Proof> {
        let Attempt { settings, stop, .. } = self.attempt;
        let problem = CompiledProblem::new(
            self.problem.model,
            &facts.iter().copied().collect(),
            Preferences::Ignored,
        );
        self.work += setup_work(&problem);
        let mut placer = Placer::new(&problem, settings.seed);
        placer.run(3 * problem.events.len() as u64, stop);
        let ending = placer.run_for(budget / 4 * NANOSECONDS, stop);
        self.work += placer.work() / NANOSECONDS;
        if ending == Ending::Solved {
            return None;
        }
        if let Some(proof) = self.count(&problem, &mut ((budget + bonus) / 4)) {
            return Some(proof);
        }
        let (size, steps) = (Exact::size(&problem), budget / 2 + bonus);
        (size <= LARGEST_NETWORK.min(4 * steps)).then_some(())?;
        let mut exact = Exact::new(&problem, settings);
        let answer = exact.run(steps, stop);
        self.work += size / 4 + exact.steps();
        (answer == ExactVerdict::Impossible).then_some(Proof { facts, shortage: None })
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
                ExactVerdict::Possible(bookings) => return Some(End::Placed("mac", bookings)),
                ExactVerdict::Impossible => {
                    let lessons: Vec<LessonId> =
                        self.problem.rows.iter().map(|row| row.lesson).collect();
                    return Some(End::Proved(Proof {
                        facts: self.part.about(self.problem.model, &lessons),
                        shortage: None,
                    }));
                }
                ExactVerdict::OutOfBudget => self.report(),
            }
        }
        None
    }
}

/// The lessons of some rows. The first few bring along the rest of their people's weeks where a
/// rule on gaps or short days would otherwise not bind them.
fn with_whole_weeks(problem: &CompiledProblem, rows: &[usize]) -> Vec<LessonId> {
    let memberships =
        rows[..rows.len() / FIRST_PART].iter().flat_map(|&row| &problem.rows[row].diaries);
    let diaries = memberships.map(|membership| &problem.diaries[membership.diary as usize]);
    let mates = diaries
        .filter(|diary| diary.hard.iter().any(Check::needs_whole_week))
        .flat_map(|diary| &diary.rows);
    let mut lessons: Vec<LessonId> = rows
        .iter()
        .copied()
        .chain(mates.map(|&row| row as usize))
        .map(|row| problem.rows[row].lesson)
        .collect();
    lessons.sort_unstable();
    lessons.dedup();
    lessons
}

#[cfg(test)]
mod tests;
