//! Searches a formula for so much work, under assumptions.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use batsat::{Callbacks, ClauseKind, SolverInterface, SolverOpts, lbool};

use super::{Formula, Lit};
use crate::csp::budget::Stop;

/// The work of a conflict, with the assignments that led to it, and of each literal learnt from it.
const CONFLICT_WORK: u64 = 10_000;
const LEARNT_LITERAL_WORK: u64 = 100;
/// The clauses that are learnt before half are forgotten. The number grows slowly from there, and
/// not with the formula, which bounds their memory.
const LEARNT_CLAUSES: i32 = 5000;

const BETWEEN_LOOKS_AT_CLOCK: u64 = 100_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Answer {
    /// [`Formula::holds`] tells how.
    Satisfied,
    /// These of the assumptions cannot all hold.
    Refuted(Vec<Lit>),
    Paused,
}

/// Counts work in the engine's steps, and says when to pause.
pub(super) struct Meter {
    work: Cell<u64>,
    end: Cell<u64>,
    next_look_at_clock: Cell<u64>,
    stop: RefCell<Stop>,
}

impl Meter {
    pub fn new(stop: &Stop) -> Meter {
        let stop = RefCell::new(stop.clone());
        Meter { work: Cell::new(0), end: Cell::new(0), next_look_at_clock: Cell::new(0), stop }
    }

    #[inline]
    pub fn add(&self, work: u64) {
        self.work.set(self.work.get().saturating_add(work));
    }

    /// It looks at the clock only now and then, so a `false` may be late.
    pub fn is_stopped(&self) -> bool {
        let is_time = self.work.get() >= self.next_look_at_clock.get();
        if is_time {
            self.next_look_at_clock.set(self.work.get().saturating_add(BETWEEN_LOOKS_AT_CLOCK));
        }
        is_time && self.stop.borrow().is_due()
    }
}

pub(super) struct Watch(Rc<Meter>);

impl Callbacks for Watch {
    fn on_new_clause(&mut self, lits: &[batsat::Lit], _: ClauseKind) {
        self.0.add(CONFLICT_WORK + LEARNT_LITERAL_WORK * lits.len() as u64);
    }

    fn stop(&self) -> bool {
        if self.0.is_stopped() {
            self.0.end.set(0);
        }
        self.0.work.get() >= self.0.end.get()
    }
}

pub(super) type Solver = batsat::Solver<Watch>;

pub(super) fn new_solver(seed: u64, meter: Rc<Meter>) -> Solver {
    let options = SolverOpts {
        random_seed: 1.0 + (seed % 1_000_003) as f64,
        rnd_init_act: seed != 0,
        min_learnts_lim: LEARNT_CLAUSES,
        learntsize_factor: 0.0,
        ..SolverOpts::default()
    };
    Solver::new(options, Watch(meter))
}

impl Formula {
    /// Searches on for about `work` more. What it has learnt serves every later search.
    pub fn search(&mut self, assumptions: &[Lit], work: u64, stop: &Stop) -> Answer {
        if self.is_cut_short() {
            return Answer::Paused;
        }
        self.meter.stop.replace(stop.clone());
        self.meter.end.set(self.work().saturating_add(work));
        self.meter.next_look_at_clock.set(0);
        let assumed: Vec<batsat::Lit> = assumptions.iter().map(|lit| lit.raw()).collect();
        let answer = self.solver.solve_limited_th(&mut self.sums, &assumed);
        if answer == lbool::FALSE {
            let is_needed = |lit: &Lit| self.solver.unsat_core_contains_lit(!lit.raw());
            Answer::Refuted(assumptions.iter().copied().filter(is_needed).collect())
        } else if answer == lbool::TRUE {
            Answer::Satisfied
        } else {
            Answer::Paused
        }
    }

    /// Whether a literal holds in the solution that the last search found.
    pub fn holds(&self, lit: Lit) -> bool {
        self.solver.value_lit(lit.raw()) == lbool::TRUE
    }

    /// The work of writing and searching so far, in the engine's steps.
    pub fn work(&self) -> u64 {
        self.meter.work.get()
    }
}
