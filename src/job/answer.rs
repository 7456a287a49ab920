//! The first timetable, or else the causes, or else the suspects, with the nearest timetable.

use std::time::Duration;

use super::Options;
use crate::csp::budget::Stop;
use crate::csp::{Method, Settings};
use crate::explain::{Explanation, Request, Target, explain, has_comforts};
use crate::export::{self, Status};
use crate::model::{Earlier, Model, Timetable};
use crate::solve::decide::{Attempt, By, Decider, Decision, Proof, Verdict, decide};
use crate::solve::event_map::EventMap;
use crate::solve::improve::{Effort, improve};
use crate::solve::mend::Mender;
use crate::solve::problem::{CompiledProblem, Part, Preferences};
use crate::solve::progress::Listener;

/// How long to look for causes, repairs and the nearest timetable after a proof, when no time is
/// given.
const TIME_TO_EXPLAIN: Duration = Duration::from_secs(30);
/// Of that time, the share after which only the nearest timetable is still improved.
const SHARE_TO_EXPLAIN: f64 = 0.9;
/// The share of the time to decide after which an undecided run looks for the nearest timetable.
/// If that leaves time, it goes on deciding.
const SHARE_BEFORE_NEAREST: f64 = 0.75;
const TIME_TO_WRITE_A_MEETING: Duration = Duration::from_micros(300);
/// The steps that improve the nearest timetable: so many for each meeting, up to a limit. They are
/// few, since the report waits for them.
const STEPS_FOR_A_MEETING: u64 = 2000;
const MOST_STEPS: u64 = 1_000_000;
/// The work for completing what an earlier timetable has of the nearest one.
const WORK_TO_MEND: u64 = 100_000_000;

pub(super) struct Job<'a> {
    pub problem: &'a CompiledProblem<'a>,
    pub earlier: Option<&'a Earlier>,
    pub options: &'a Options,
    /// That of the whole run.
    pub stop: &'a Stop,
    pub listener: Listener<'a>,
}

pub(super) struct Found {
    pub status: Status,
    /// Partial unless solved.
    pub timetable: Timetable,
    pub by: Option<By>,
    pub explanation: Option<Explanation>,
}

impl Job<'_> {
    pub fn answer(&self, attempt: Attempt) -> Found {
        let may_bend = !self.options.first
            && attempt.settings.method == Method::Both
            && has_comforts(self.problem.model);
        let share = if may_bend { SHARE_BEFORE_NEAREST } else { 1.0 };
        let (pause, whole) = (attempt.stop.after_share(share), Part::Whole);
        let end = self.before_writing(attempt.stop);
        let mut decider = Decider::new(self.problem, &whole, attempt);
        let decision = decider.run(&pause, u64::MAX);
        if !may_bend || !matches!(decision.verdict, Verdict::Unknown) || attempt.stop.is_due() {
            drop(decider);
            return self.conclude(decision, None);
        }
        decider.release_large_formula();
        let mut timetable = self.problem.timetable(&decision.bookings);
        let explanation = self.explain(None, &mut timetable, attempt.stop);
        match explanation.nearest {
            _ if !explanation.conflicts.is_empty() => {
                let by = explanation.proved_by;
                Found { status: Status::Impossible, timetable, by, explanation: Some(explanation) }
            }
            Some(nearest) if nearest.bends.is_empty() => Found {
                status: Status::Solved,
                timetable: nearest.timetable,
                by: Some(By::Learning),
                explanation: None,
            },
            _ => {
                let decision = decider.run(&end, u64::MAX);
                drop(decider);
                self.conclude(decision, Some(explanation))
            }
        }
    }

    /// `so_far` is what an undecided run has found of the nearest timetable.
    fn conclude(&self, decision: Decision, so_far: Option<Explanation>) -> Found {
        let mut timetable = self.problem.timetable(&decision.bookings);
        let nearest = so_far.and_then(|explanation| explanation.nearest);
        let (status, explanation) = match decision.verdict {
            Verdict::Solved => (Status::Solved, None),
            Verdict::Impossible(proof) if self.options.first => {
                (Status::Impossible, Some(Explanation::at_first_sight(self.problem, proof)))
            }
            Verdict::Impossible(proof) => {
                let stop = self.options.or_within(TIME_TO_EXPLAIN, self.stop);
                let found = self.explain(Some(proof), &mut timetable, &stop);
                (
                    Status::Impossible,
                    Some(Explanation { nearest: found.nearest.or(nearest), ..found }),
                )
            }
            Verdict::Unknown => {
                let mut found = Explanation::of_suspects(self.problem, &decision.contested);
                let targets =
                    nearest.iter().flat_map(|it| &it.bends).map(|bend| bend.change.target());
                found.suspects.put_first(
                    targets
                        .filter_map(|it| if let Target::Rule(id) = it { Some(id) } else { None }),
                );
                (
                    Status::Unknown,
                    Some(Explanation { nearest, is_first_sight: self.options.first, ..found }),
                )
            }
        };
        Found { status, timetable, by: decision.by, explanation }
    }

    /// So much sooner that there is time to write the nearest timetable too.
    fn before_writing(&self, stop: &Stop) -> Stop {
        let time = TIME_TO_WRITE_A_MEETING * self.problem.events.len() as u32;
        let sooner = stop.deadline.and_then(|deadline| deadline.checked_sub(time));
        Stop { deadline: sooner.max(stop.after_share(0.5).deadline), flag: stop.flag.clone() }
    }

    fn explain(&self, proof: Option<Proof>, partial: &mut Timetable, stop: &Stop) -> Explanation {
        let stop = &self.before_writing(stop);
        let request = Request {
            problem: self.problem,
            seed: self.options.seed,
            stop: &stop.after_share(SHARE_TO_EXPLAIN),
            listener: self.listener,
            names: export::report::new_names(self.problem.model),
            improve: &|model, timetable| self.improve_nearest(model, timetable, stop),
        };
        explain(&request, proof, partial)
    }

    /// A timetable that is soon found from a partial one.
    fn solved_from(&self, model: &Model, partial: &Timetable, stop: &Stop) -> Option<Timetable> {
        let problem = CompiledProblem::new(model, &Part::Whole, Preferences::Ignored);
        let start = EventMap::new(&problem, partial).bookings;
        let settings = Settings { seed: self.options.seed, ..Settings::for_timetables() };
        let attempt =
            Attempt { start: &start, most_work: WORK_TO_MEND, ..Attempt::new(&settings, stop) };
        let decision = decide(&problem, &Part::Whole, attempt);
        matches!(decision.verdict, Verdict::Solved).then(|| problem.timetable(&decision.bookings))
    }

    fn improve_nearest(&self, model: &Model, timetable: Timetable, stop: &Stop) -> Timetable {
        if let Some(earlier) = self.earlier {
            let mender = Mender::new(model, &earlier.start);
            let nearer = self.solved_from(model, &mender.mend(stop), stop).unwrap_or(timetable);
            return mender.settle(&nearer, |moved| self.options.effort_to_settle(moved, stop));
        }
        let steps = (STEPS_FOR_A_MEETING * model.meeting_count() as u64).min(MOST_STEPS);
        let Options { seed, steps: given, .. } = *self.options;
        let effort = Effort { seed, threads: 1, steps: given.or(Some(steps)), stop: stop.clone() };
        improve(model, timetable, &effort, &|_| {}).0
    }
}
