//! The state of a search in the background, to follow it and to stop it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use serde::Serialize;

use crate::export::Words;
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
    pub fn started(stop: Arc<AtomicBool>) -> Run {
        Run { since: Some(Instant::now()), stop, ..Run::default() }
    }

    pub fn ended(trouble: Option<String>) -> Run {
        Run { trouble, ..Run::default() }
    }

    pub fn is_running(&self) -> bool {
        self.since.is_some()
    }

    pub fn stop(&self) {
        self.stop.store(true, Ordering::Relaxed);
    }

    pub fn hear(&mut self, progress: Progress) {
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
