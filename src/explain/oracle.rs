//! Answers "is this possible?" for many like questions, each starting from the meetings' last
//! places.

use crate::csp::Settings;
use crate::csp::budget::Stop;
use crate::model::{Fact, LessonId, Meeting, Model, RuleId, Timetable};
use crate::solve::decide::{Attempt, Proof, Verdict, decide};
use crate::solve::placer::Placer;
use crate::solve::problem::{Booking, CompiledProblem, Event, Part, Place, Preferences};

pub(super) enum Finding {
    Possible(Timetable),
    Impossible(Proof),
    /// With the lessons that the search fought over, the most contested first.
    Unknown(Vec<LessonId>),
}

pub(super) struct Oracle<'a> {
    settings: Settings,
    pub stop: &'a Stop,
    /// False while the asker has a formula of its own.
    pub may_learn: bool,
    /// No question gets more, whatever it asks for.
    pub most_work: u64,
    /// The work of all answers so far.
    pub work: u64,
    /// For each lesson, its meetings in the last timetable that had any.
    memory: Vec<Vec<Meeting>>,
}

/// Some facts as a problem of their own.
pub(super) fn problem_of<'m>(model: &'m Model, facts: &[Fact]) -> CompiledProblem<'m> {
    CompiledProblem::new(model, &facts.iter().copied().collect(), Preferences::Ignored)
}

/// The facts but for some rules, which are sorted.
pub(super) fn without(facts: Vec<Fact>, rules: &[RuleId]) -> Part {
    facts
        .into_iter()
        .filter(|fact| !matches!(fact, Fact::Rule(id) if rules.binary_search(id).is_ok()))
        .collect()
}

impl<'a> Oracle<'a> {
    pub fn new(model: &Model, seed: u64, stop: &'a Stop) -> Oracle<'a> {
        let settings = Settings { seed, ..Settings::for_timetables() };
        Oracle {
            settings,
            stop,
            may_learn: true,
            most_work: u64::MAX,
            work: 0,
            memory: vec![Vec::new(); model.lessons.len()],
        }
    }

    /// One that knows the same, and stops at another time.
    pub fn until<'b>(&self, stop: &'b Stop) -> Oracle<'b> {
        Oracle {
            settings: self.settings.clone(),
            stop,
            may_learn: true,
            most_work: u64::MAX,
            work: 0,
            memory: self.memory.clone(),
        }
    }

    pub fn seed(&self) -> u64 {
        self.settings.seed
    }

    pub fn remember(&mut self, timetable: &Timetable) {
        timetable.meetings.iter().for_each(|meeting| self.memory[meeting.lesson.index()].clear());
        timetable
            .meetings
            .iter()
            .for_each(|meeting| self.memory[meeting.lesson.index()].push(meeting.clone()));
    }

    pub fn ask(&mut self, model: &Model, facts: &[Fact], most_work: u64) -> Finding {
        self.ask_of_part(model, &facts.iter().copied().collect(), most_work)
    }

    pub fn ask_of_part(&mut self, model: &Model, part: &Part, most_work: u64) -> Finding {
        if self.stop.is_due() {
            return Finding::Unknown(Vec::new());
        }
        let problem = CompiledProblem::new(model, part, Preferences::Ignored);
        let start = self.recall(&problem);
        let attempt = Attempt {
            start: &start,
            most_work: most_work.min(self.most_work),
            may_learn: self.may_learn,
            ..Attempt::new(&self.settings, self.stop)
        };
        let decision = decide(&problem, part, attempt);
        self.work += decision.work;
        if problem.rows.len() == model.lessons.len() && !matches!(decision.verdict, Verdict::Solved)
        {
            self.remember(&problem.timetable(&decision.bookings));
        }
        match decision.verdict {
            Verdict::Solved => {
                let timetable = problem.timetable(&decision.bookings);
                self.remember(&timetable);
                Finding::Possible(timetable)
            }
            Verdict::Impossible(proof) => Finding::Impossible(proof),
            Verdict::Unknown => {
                Finding::Unknown(decision.contested.into_iter().map(|(lesson, _)| lesson).collect())
            }
        }
    }

    /// The fullest timetable that so many steps find.
    pub fn fullest(&self, problem: &CompiledProblem, steps: u64) -> Timetable {
        let mut placer = Placer::starting_from(problem, &self.recall(problem), self.settings.seed);
        placer.run(steps, self.stop);
        problem.timetable(&placer.best())
    }

    /// For each event, where it last was, if it may still be there.
    fn recall(&self, problem: &CompiledProblem) -> Vec<Booking> {
        let last = |(at, event): (usize, &Event)| {
            let meetings = &self.memory[problem.rows[event.row].lesson.index()];
            let meeting = meetings.iter().find(|meeting| meeting.n == event.number);
            meeting
                .and_then(|meeting| problem.bookings_for(at, meeting).next())
                .unwrap_or(Place::default().into())
        };
        problem.events.iter().enumerate().map(last).collect()
    }
}
