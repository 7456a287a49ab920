//! The main job from end to end: decide, then improve or explain, and always verify.

mod answer;

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use self::answer::{Found, Job};
use crate::csp::Settings;
use crate::csp::budget::Stop;
use crate::explain::Explanation;
use crate::export::{self, Publication, Status};
use crate::model::{Earlier, Model, Timetable};
use crate::solve::decide::{Attempt, By};
use crate::solve::event_map::EventMap;
use crate::solve::improve::{Effort, improve};
use crate::solve::mend::Mender;
use crate::solve::near_hard;
use crate::solve::problem::{CompiledProblem, Part, Preferences};
use crate::solve::progress::Listener;
use crate::verify::{self, Audit};

/// How long to look for a first timetable or a proof when no time is given.
const TIME_TO_DECIDE: Duration = Duration::from_secs(60);
/// How long to improve when neither a time nor steps are given: so much for each meeting, up to a
/// limit.
const TIME_TO_IMPROVE_A_MEETING: Duration = Duration::from_millis(10);
const TIME_TO_IMPROVE: Duration = Duration::from_secs(5);
/// Likewise the steps for the meetings that had to move from an earlier timetable.
const STEPS_TO_SETTLE_A_MEETING: u64 = 10_000;
const STEPS_TO_SETTLE: u64 = 120_000;
/// Each thread has its own copy of the timetable.
const MOST_THREADS: usize = 256;
const BY_MENDING: &str = "mending";

/// How to solve. Start from `Options::default()` and change what you need.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Stop after this long. Without it: up to 60 s to decide, then a few seconds to improve.
    pub time: Option<Duration>,
    /// Stop at the first timetable that keeps the hard rules, or at the first proved conflict.
    pub first: bool,
    /// One seed, thread count and step budget give one result.
    pub seed: u64,
    /// Threads to improve with, up to 256. Without it, all cores.
    pub threads: Option<usize>,
    /// Improve for this many steps on each thread, in place of a time.
    pub steps: Option<u64>,
    /// An earlier `result.json`, `timetable.xlsx` or `timetable.csv` to change as little as
    /// possible.
    pub from: Option<PathBuf>,
    /// Other timetables, whose meetings are fixed bookings of the rooms, lecturers and groups that
    /// have the same names. [`Input::around`](crate::Input::around) does the same, with warnings.
    pub around: Vec<PathBuf>,
    /// Raise it from any thread to stop with the best result so far.
    pub stop: Arc<AtomicBool>,
    /// Which searches decide, and the parts of the complete one. Its own seed and limits are not
    /// used.
    pub engine: Settings,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            time: None,
            first: false,
            seed: 0,
            threads: None,
            steps: None,
            from: None,
            around: Vec::new(),
            stop: Arc::default(),
            engine: Settings::for_timetables(),
        }
    }
}

/// What a run found.
#[derive(Clone)]
pub(crate) struct Outcome {
    pub status: Status,
    /// Partial unless solved.
    pub timetable: Timetable,
    pub audit: Audit,
    pub decided_by: Option<&'static str>,
    /// The cost after so many steps of improvement.
    pub trace: Vec<(u64, f64)>,
    /// Unless solved.
    pub explanation: Option<Explanation>,
}

/// The verifier turned down the solver's timetable. Nothing may be written.
#[derive(Debug, thiserror::Error)]
#[error(
    "Horarium made a timetable that fails its own check, and has written nothing. \
     The fault is in Horarium, \
     not in your data: please report it with your input, and try another seed meanwhile.\n{0}"
)]
pub(crate) struct Rejected(String);

pub(crate) fn run(
    model: &Model,
    earlier: Option<&Earlier>,
    options: &Options,
    listener: Listener,
) -> Result<Outcome, Rejected> {
    if let Some(outcome) = earlier.and_then(|earlier| unchanged(model, &earlier.start)) {
        return Ok(outcome);
    }
    let deadline = options.time.and_then(|time| Instant::now().checked_add(time));
    let stop = Stop { deadline, flag: options.stop.clone() };
    let deciding = options.or_within(TIME_TO_DECIDE, &stop);
    let mut engine = options.engine.clone();
    engine.seed = options.seed;

    let problem = CompiledProblem::new(model, &Part::Whole, Preferences::Ignored);
    let mender = earlier.map(|earlier| Mender::new(model, &earlier.start));
    let start =
        mender.as_ref().map(|mender| EventMap::new(&problem, &mender.mend(&deciding)).bookings);
    let start = start.as_deref().unwrap_or_default();
    let attempt = Attempt { listener, start, ..Attempt::new(&engine, &deciding) };
    let job = Job { problem: &problem, earlier, options, stop: &stop, listener };
    let Found { status, timetable, by, explanation } = job.answer(attempt);
    let (timetable, trace) = match (&mender, status == Status::Solved && !options.first) {
        (None, _) if status == Status::Solved => refine(model, timetable, options, attempt, &stop),
        (None, _) => (timetable, Vec::new()),
        (Some(mender), true) => {
            (mender.settle(&timetable, |moved| options.effort_to_settle(moved, &stop)), Vec::new())
        }
        (Some(mender), false) => (mender.renumber(&timetable), Vec::new()),
    };
    let audit = verified(model, &timetable, status)?;
    let decided_by = if mender.is_some() && status == Status::Solved {
        Some(BY_MENDING)
    } else {
        by.map(By::name)
    };
    Ok(Outcome { status, timetable, audit, decided_by, trace, explanation })
}

/// From the first timetable to the one that is written, with the costs on the way.
fn refine(
    model: &Model,
    first: Timetable,
    options: &Options,
    attempt: Attempt,
    stop: &Stop,
) -> (Timetable, Vec<(u64, f64)>) {
    let broken = || {
        verify::audit(model, &first).by_rule(model).into_iter().map(|(units, _)| units).collect()
    };
    let (strict, timetable) = near_hard::keep(model, broken, attempt).unzip();
    let (model, timetable) = (strict.as_ref().unwrap_or(model), timetable.unwrap_or(first));
    if options.first {
        return (timetable, Vec::new());
    }
    improve(model, timetable, &options.effort(model, stop), attempt.listener)
}

/// The earlier timetable as it is, if it keeps today's rules.
fn unchanged(model: &Model, earlier: &Timetable) -> Option<Outcome> {
    let mut timetable = earlier.clone();
    timetable.meetings.sort_by_key(|meeting| (meeting.lesson, meeting.n));
    let audit = Some(verify::audit(model, &timetable)).filter(Audit::is_valid)?;
    Some(Outcome {
        status: Status::Solved,
        timetable,
        audit,
        decided_by: Some(BY_MENDING),
        trace: Vec::new(),
        explanation: None,
    })
}

impl Options {
    /// When a stage must stop: with the run if that was given a time, and otherwise so long from
    /// now.
    fn or_within(&self, usual: Duration, stop: &Stop) -> Stop {
        if self.time.is_some() { stop.clone() } else { stop.no_later_than(Instant::now() + usual) }
    }

    fn effort(&self, model: &Model, stop: &Stop) -> Effort {
        let few_seconds =
            TIME_TO_IMPROVE.min(TIME_TO_IMPROVE_A_MEETING * model.meeting_count() as u32);
        Effort {
            seed: self.seed,
            threads: self.threads(),
            steps: self.steps,
            stop: if self.steps.is_some() {
                stop.clone()
            } else {
                self.or_within(few_seconds, stop)
            },
        }
    }

    /// The work grows with the number of meetings that moved, so a small change is answered at once
    /// whatever the time.
    fn effort_to_settle(&self, moved: usize, stop: &Stop) -> Effort {
        let steps = match self.time {
            None => (moved as u64 * STEPS_TO_SETTLE_A_MEETING).min(STEPS_TO_SETTLE),
            Some(time) => (moved as u64 * 20 * STEPS_TO_SETTLE_A_MEETING)
                .min((time.as_secs_f64() * 1e6) as u64),
        };
        Effort {
            seed: self.seed,
            threads: self.threads(),
            steps: self.steps.or(Some(steps)),
            stop: stop.clone(),
        }
    }

    fn threads(&self) -> usize {
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        self.threads.unwrap_or_else(cores).min(MOST_THREADS)
    }
}

fn verified(model: &Model, timetable: &Timetable, status: Status) -> Result<Audit, Rejected> {
    let audit = verify::audit(model, timetable);
    // A partial timetable can lack what no meeting could give, such as a place for one pin too
    // many.
    let is_sound = || audit.faults.iter().all(|fault| fault.meetings.is_empty());
    if audit.is_valid() || status != Status::Solved && is_sound() {
        return Ok(audit);
    }
    let faults = export::faults::describe(model, timetable, &audit);
    Err(Rejected(faults.last().cloned().unwrap_or_default()))
}

impl Outcome {
    pub fn publication<'a>(
        &'a self,
        model: &'a Model,
        earlier: Option<&'a Earlier>,
    ) -> Publication<'a> {
        Publication {
            decided_by: self.decided_by,
            trace: &self.trace,
            earlier,
            audit: Some(&self.audit),
            explanation: self.explanation.as_ref(),
            ..Publication::new(model, self.status, &self.timetable)
        }
    }
}
