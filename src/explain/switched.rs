//! One formula for a whole shrinking, with a switch for each fact. What it learns from one question
//! serves the next, and each refutation says which facts it needed.

use super::conflict::lessons_in;
use super::oracle::Oracle;
use super::shrink::among;
use crate::model::{Fact, LessonId};
use crate::sat::Lit;
use crate::solve::learning::{Learner, Learnt, can_switch};
use crate::solve::problem::{CompiledProblem, Part};

pub(super) struct Switched<'p> {
    learner: Learner<'p>,
    /// The facts that always hold in the formula: those without a switch, and those kept since.
    fixed: Vec<Fact>,
    /// The facts whose switches are not settled.
    open: Vec<Fact>,
    pub has_refuted: bool,
}

impl<'p> Switched<'p> {
    /// `problem` is that of the facts, made to be switched.
    pub fn new(
        problem: &'p CompiledProblem<'p>,
        facts: &[Fact],
        oracle: &Oracle,
    ) -> Option<Switched<'p>> {
        let (open, fixed): (Vec<Fact>, Vec<Fact>) =
            facts.iter().partition(|&&it| can_switch(problem.model, it));
        let learner = Learner::new(problem, &open, oracle.seed(), oracle.stop)?;
        Some(Switched { learner, fixed, open, has_refuted: false })
    }

    /// Whether it can answer for these facts: they have all that it cannot switch off and that
    /// bears on their lessons. Otherwise a refutation might rest on more than they say.
    pub fn can_answer(&self, facts: &[Fact]) -> bool {
        let lessons: Vec<LessonId> = lessons_in(facts).collect();
        let bearing = Part::Whole.about(self.learner.problem().model, &lessons);
        self.fixed.iter().all(|fact| match fact {
            Fact::Lesson(_) => facts.contains(fact),
            _ => facts.contains(fact) || bearing.binary_search(fact).is_err(),
        })
    }

    pub fn keep(&mut self, fact: Fact) {
        if let Some(at) = self.open.iter().position(|&open| open == fact) {
            self.fixed.push(self.open.remove(at));
            self.learner.fix(self.learner.switch(fact));
        }
    }

    /// If it finds the facts impossible, those that it needed. If it finds places for them, the
    /// oracle starts from those.
    pub fn refute(&mut self, facts: &[Fact], work: u64, oracle: &mut Oracle) -> Option<Vec<Fact>> {
        let problem = self.learner.problem();
        let switches = facts.iter().filter(|fact| self.open.contains(fact));
        let on: Vec<Lit> = switches.map(|&fact| self.learner.switch(fact)).collect();
        let needed = match self.learner.run(&on, work, oracle.stop) {
            Learnt::Refuted(needed) => needed,
            Learnt::Paused => return None,
            Learnt::Places(bookings) => {
                oracle.remember(&problem.timetable(&bookings));
                return None;
            }
        };
        self.has_refuted = true;
        let is_needed = |fact: &&Fact| {
            self.fixed.contains(fact) || needed.contains(&self.learner.switch(**fact))
        };
        let core: Vec<Fact> = facts.iter().filter(is_needed).copied().collect();
        let lessons: Vec<LessonId> = lessons_in(&core).collect();
        let core = among(&core, &Part::Whole.about(problem.model, &lessons));
        for fact in self.open.extract_if(.., |fact| !core.contains(fact)) {
            self.learner.fix(!self.learner.switch(fact));
        }
        Some(core)
    }
}
