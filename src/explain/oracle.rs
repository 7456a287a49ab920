//! Answers "is this possible?" for many like questions, each starting from the meetings' last
//! places.

use crate::csp::Settings;
use crate::csp::budget::Stop;
use crate::model::{Fact, LessonId, Meeting, Model, Timetable};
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
    /// For each lesson, its meetings in the last timetable that had any.
    memory: Vec<Vec<Meeting>>,
}

/// Some facts as a problem of their own.
pub(super) fn problem_of<'m>(model: &'m Model, facts: &[Fact]) -> CompiledProblem<'m> {
    CompiledProblem::new(model, &facts.iter().copied().collect(), Preferences::Ignored)
}

impl<'a> Oracle<'a> {
    pub fn new(model: &Model, seed: u64, stop: &'a Stop) -> Oracle<'a> {
        let settings = Settings { seed, ..Settings::for_timetables() };
        Oracle { settings, stop, memory: vec![Vec::new(); model.lessons.len()] }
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
        let attempt =
            Attempt { start: &start, most_work, ..Attempt::new(&self.settings, self.stop) };
        let decision = decide(&problem, part, attempt);
        if matches!(part, Part::Whole) && !matches!(decision.verdict, Verdict::Solved) {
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
