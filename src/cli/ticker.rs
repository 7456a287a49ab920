//! Progress on stderr: one line that updates in a terminal, and a line now and then in a log.

use std::io::IsTerminal;
use std::sync::{Mutex, OnceLock};
use std::time::{Duration, Instant};

use indicatif::ProgressBar;

use super::terminal::warn;
use crate::solve::progress::Progress;

/// A run that is over sooner shows no progress at all.
const QUIET_START: Duration = Duration::from_millis(500);
const BETWEEN_LOG_LINES: Duration = Duration::from_secs(2);

pub(super) struct Ticker {
    started: Instant,
    spinner: OnceLock<ProgressBar>,
    next_log_line: Mutex<Duration>,
}

impl Ticker {
    pub fn start() -> Ticker {
        Ticker {
            started: Instant::now(),
            spinner: OnceLock::new(),
            next_log_line: Mutex::new(QUIET_START),
        }
    }

    pub fn show(&self, progress: Progress) {
        let elapsed = self.started.elapsed();
        if elapsed < QUIET_START {
            return;
        }
        let line = format!("{:.0} s: {}", elapsed.as_secs_f64(), stage(progress));
        if std::io::stderr().is_terminal() {
            let spinner = self.spinner.get_or_init(ProgressBar::new_spinner);
            spinner.set_message(format!("{line}. Ctrl-C keeps the best so far."));
            spinner.tick();
        } else if let Ok(mut next) = self.next_log_line.lock()
            && elapsed >= *next
        {
            *next = elapsed + BETWEEN_LOG_LINES;
            warn(line);
        }
    }
}

impl Drop for Ticker {
    fn drop(&mut self) {
        if let Some(spinner) = self.spinner.get() {
            spinner.finish_and_clear();
        }
    }
}

fn stage(progress: Progress) -> String {
    match progress {
        Progress::Deciding { placed, meetings } => {
            format!("searching, {placed} of {meetings} meetings placed")
        }
        Progress::Explaining { conflicts } => {
            format!("no timetable exists; finding the causes, {conflicts} so far")
        }
        Progress::Improving { cost, .. } => format!("improving, cost {cost:.1}"),
    }
}
