//! A search in the background: starting it, following it, stopping it and saving its result.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use serde::Serialize;

use super::desk::{Desk, Shown, Turn, locked};
use super::refusal::Refusal;
use crate::export::Words;
use crate::job::Options;
use crate::project::Version;
use crate::solve::progress::Progress;

#[derive(Default)]
pub(super) struct Run {
    /// When the search that is running started.
    since: Option<Instant>,
    stop: Arc<AtomicBool>,
    stage: Option<Progress>,
    pub trace: Vec<(u64, f64)>,
    /// Why the last search left no result.
    pub trouble: Option<String>,
}

#[derive(Serialize)]
pub(super) struct Report {
    running: bool,
    seconds: u64,
    stage: String,
    cost: Option<f64>,
    plot: Option<String>,
}

impl Run {
    pub fn is_running(&self) -> bool {
        self.since.is_some()
    }

    pub fn stop(&self) {
        self.stop.store(true, Ordering::Relaxed);
    }

    fn hear(&mut self, progress: Progress) {
        self.stage = Some(progress);
        if let Progress::Improving { steps, cost } = progress {
            self.trace.retain(|(before, _)| *before < steps);
            self.trace.push((steps, cost));
        }
    }

    pub fn report(&self, words: Words) -> Report {
        Report {
            running: self.is_running(),
            seconds: self.since.map_or(0, |since| since.elapsed().as_secs()),
            stage: match self.stage {
                None => words.get("desk.searching"),
                Some(Progress::Deciding { placed, meetings }) => {
                    words.say("desk.placing", &[("placed", &placed), ("meetings", &meetings)])
                }
                Some(Progress::Explaining { conflicts }) => {
                    words.count("desk.explaining", conflicts)
                }
                Some(Progress::Improving { .. }) => words.get("desk.improving"),
            },
            cost: self.trace.last().map(|(_, cost)| *cost),
            plot: self
                .trace
                .last()
                .filter(|_| self.trace.len() > 1)
                .map(|(steps, _)| format!("/plot.svg?steps={steps}")),
        }
    }
}

pub(super) fn start(
    desk: &Arc<Desk>,
    turn: &Turn,
    least_change: bool,
    seconds: Option<u32>,
) -> Result<(), Refusal> {
    let (desk, shown) = (desk.clone(), turn.shown.clone());
    shown.work.model().ok_or_else(|| shown.missing())?;
    let options = Options {
        time: seconds.map(|seconds| Duration::from_secs(seconds.into())),
        // Another press of the button gives another timetable.
        seed: shown.revision,
        // One core is left for the views and the browser.
        threads: std::thread::available_parallelism().ok().map(|cores| (cores.get() - 1).max(1)),
        ..Options::default()
    };
    *locked(&desk.run) =
        Run { since: Some(Instant::now()), stop: options.stop.clone(), ..Run::default() };
    std::thread::spawn(move || {
        let ended = catch_unwind(AssertUnwindSafe(|| {
            solve_and_save(&desk, &shown, least_change, &options)
        }));
        let trouble = ended.map_or_else(
            |_| Some(shown.words().get("desk.crashed")),
            |ended| ended.err().map(|it| it.to_string()),
        );
        *locked(&desk.run) = Run { trouble, ..Run::default() };
    });
    Ok(())
}

fn solve_and_save(
    desk: &Desk,
    shown: &Shown,
    least_change: bool,
    options: &Options,
) -> Result<(), Refusal> {
    let model = shown.work.model().ok_or_else(|| shown.missing())?;
    let hear = |progress| locked(&desk.run).hear(progress);
    let outcome = shown.work.solve(model, least_change, options, &hear).map_err(Refusal::other)?;
    let mut turn = desk.own_turn();
    let version =
        shown.work.after(&outcome, model, &desk.files).map_err(|error| shown.unsaved(error))?;
    turn.save(Version { change: shown.words().get("desk.change_run"), ..version })
}
