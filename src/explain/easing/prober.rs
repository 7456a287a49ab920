//! Answers whether there is a timetable at some levels, and keeps the best that it meets. One
//! formula serves every question, and takes turns with NRS and counting.

use super::trial::Trial;
use super::{Core, Levels, counted, hitting};
use crate::explain::oracle::{Finding, Oracle};
use crate::explain::shrink::minimise;
use crate::model::{Fact, Timetable};
use crate::sat::Lit;
use crate::solve::decide::Proof;
use crate::solve::improve::{Effort, improve};
use crate::solve::learning::{Learner, Learnt};
use crate::solve::problem::{CompiledProblem, Part};

/// The work for finding that a core can do without some of its pieces: for one try, and for all.
const TRIMMING_WORK: [u64; 2] = [2_000_000, 10_000_000];
/// The work for NRS to check a solution of the formula, and to give it the rooms that it lacks.
const MENDING_WORK: u64 = 5_000_000;
/// About the work of one step of annealing.
const ANNEALING_STEP: u64 = 50;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Probe {
    Possible,
    Impossible,
    Unknown,
}

pub(super) struct Prober<'a, 'o> {
    pub trial: Trial<'a>,
    /// `None` until it is written, and if it is too large.
    learner: Option<Learner<'a>>,
    oracle: &'a mut Oracle<'o>,
    /// Whether NRS has answered a question, and so gets as much work as the formula.
    has_nrs_answered: bool,
    pub cores: Vec<Core>,
    /// The timetable that needs the least easing so far, and the levels that it needs.
    pub timetable: Timetable,
    pub levels: Levels,
}

impl<'a, 'o> Prober<'a, 'o> {
    pub fn new(
        mut trial: Trial<'a>,
        oracle: &'a mut Oracle<'o>,
        timetable: Timetable,
    ) -> Prober<'a, 'o> {
        Prober {
            levels: trial.levels_of(&timetable),
            cores: counted::cores_of_each(&mut trial, oracle.stop),
            learner: None,
            has_nrs_answered: false,
            trial,
            oracle,
            timetable,
        }
    }

    /// `problem` is that of the pieces as stated.
    pub fn write_formula(&mut self, problem: &'a CompiledProblem<'a>) {
        let switched: Vec<Fact> = self.trial.pieces.all.iter().map(|it| Fact::Rule(it.0)).collect();
        self.learner = Learner::new(problem, &switched, self.oracle.seed(), self.oracle.stop);
    }

    pub fn work(&self) -> u64 {
        self.oracle.work + self.learner.as_ref().map_or(0, Learner::work)
    }

    pub fn is_stopped(&self) -> bool {
        self.oracle.stop.is_due()
    }

    /// By how many steps the best timetable needs the pieces eased.
    pub fn steps(&self) -> usize {
        self.levels.iter().sum()
    }

    pub fn eased(&self) -> Vec<usize> {
        (0..self.levels.len()).filter(|&piece| self.levels[piece] > 0).collect()
    }

    pub fn one_tighter(&self, piece: usize) -> Levels {
        let mut levels = self.levels.clone();
        levels[piece] -= 1;
        levels
    }

    pub fn as_stated_for(&self, piece: usize) -> Levels {
        let mut levels = self.levels.clone();
        levels[piece] = 0;
        levels
    }

    /// The least easing that breaks every known core, if that is less than the best timetable's.
    pub fn hoped_for(&self) -> Option<Levels> {
        let levels = hitting::least_levels(&self.cores, self.levels.len());
        (levels.iter().sum::<usize>() < self.steps()).then_some(levels)
    }

    /// The levels must be fewer steps than the best timetable's. `Possible` means a better one.
    pub fn probe(&mut self, levels: &Levels, work: u64) -> Probe {
        if self.cores.iter().any(|core| hitting::forbids(core, levels)) {
            return Probe::Impossible;
        }
        self.oracle.remember(&self.timetable);
        let is_worth_more = self.has_nrs_answered || self.learner.is_none();
        let answer = self.search(levels, if is_worth_more { work } else { work / 8 });
        self.has_nrs_answered |= answer == Probe::Possible;
        if answer == Probe::Unknown { self.learn(levels, work) } else { answer }
    }

    fn offer(&mut self, timetable: Timetable) -> Probe {
        let levels = self.trial.levels_of(&timetable);
        if levels.iter().sum::<usize>() >= self.steps() {
            return Probe::Unknown;
        }
        (self.levels, self.timetable) = (levels, timetable);
        Probe::Possible
    }

    fn refuted(&mut self, core: Core) -> Probe {
        self.cores.push(core);
        Probe::Impossible
    }

    /// Aims at the least easing that is not known to fail. With the pieces as preferences,
    /// annealing gets near that far sooner than any search that must keep them all along.
    pub fn anneal(&mut self, work: u64) {
        if let Some(levels) = self.hoped_for() {
            let (seed, stop) = (self.oracle.seed(), self.oracle.stop.clone());
            let effort = Effort { seed, threads: 1, steps: Some(work / ANNEALING_STEP), stop };
            let model = self.trial.as_wishes(&levels);
            self.offer(improve(&model, self.timetable.clone(), &effort, &|_| {}).0);
        }
    }

    /// From the places that the oracle remembers.
    fn search(&mut self, levels: &Levels, work: u64) -> Probe {
        self.trial.set(levels);
        self.oracle.may_learn = self.learner.is_none();
        let finding = self.oracle.ask_of_part(&self.trial.model, &Part::Whole, work);
        self.oracle.may_learn = true;
        match finding {
            Finding::Possible(timetable) => self.offer(timetable),
            Finding::Impossible(Proof { facts, shortage, .. }) => {
                let core = shortage
                    .and_then(|_| counted::core_in(&self.trial, &facts, levels, self.oracle.stop));
                self.refuted(core.unwrap_or_else(|| self.trial.among(&facts, levels)))
            }
            Finding::Unknown(_) => Probe::Unknown,
        }
    }

    fn learn(&mut self, levels: &Levels, work: u64) -> Probe {
        let switches = self.switches(levels);
        let on: Vec<Lit> = switches.iter().map(|&(_, lit)| lit).collect();
        while let Some(learner) = &mut self.learner {
            learner.start_from(&self.timetable, self.oracle.stop);
            match learner.run(&on, work, self.oracle.stop) {
                Learnt::Paused => break,
                Learnt::Refuted(needed) => {
                    let needed = trimmed(learner, needed, self.oracle);
                    let pieces = switches.iter().filter(|it| needed.contains(&it.1));
                    return self.refuted(pieces.map(|&(at, _)| (at, levels[at])).collect());
                }
                Learnt::Places(bookings) => {
                    self.oracle.remember(&learner.problem().timetable(&bookings))
                }
            }
            let answer = self.search(levels, MENDING_WORK);
            if answer != Probe::Unknown || !self.learner.as_mut().is_some_and(Learner::name_rooms) {
                return answer;
            }
        }
        Probe::Unknown
    }

    /// Those of the pieces that are on at these levels, and bind anything.
    fn switches(&mut self, levels: &Levels) -> Vec<(usize, Lit)> {
        let (Some(learner), trial) = (&mut self.learner, &self.trial) else { return Vec::new() };
        let switch = |at: usize| {
            Some((at, learner.switch_with_value(trial.rule(at), trial.value(at, levels[at])?)?))
        };
        (0..levels.len()).filter_map(switch).collect()
    }
}

/// The switches without those that a little more search shows to be needless.
fn trimmed(learner: &mut Learner, needed: Vec<Lit>, oracle: &Oracle) -> Vec<Lit> {
    let end = learner.work() + TRIMMING_WORK[1];
    minimise(needed, oracle.stop, |rest, _| {
        let work = TRIMMING_WORK[0].min(end.checked_sub(learner.work())?);
        let answer = Some(rest)
            .filter(|rest| !rest.is_empty())
            .map(|rest| learner.run(rest, work, oracle.stop));
        if let Some(Learnt::Refuted(needed)) = answer { Some(needed) } else { None }
    })
}
