//! Starts a search in the background, and saves its result.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::Duration;

use super::desk::{Desk, Shown, Turn, locked};
use super::refusal::Refusal;
use super::run::Run;
use crate::job::Options;
use crate::project::Version;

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
    *locked(&desk.run) = Run::started(options.stop.clone());
    std::thread::spawn(move || {
        let ended = catch_unwind(AssertUnwindSafe(|| {
            solve_and_save(&desk, &shown, least_change, &options)
        }));
        let trouble = ended.map_or_else(
            |_| Some(shown.words().get("desk.crashed")),
            |ended| ended.err().map(|it| it.to_string()),
        );
        *locked(&desk.run) = Run::ended(trouble);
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
