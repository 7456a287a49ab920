//! `horarium solve`: make a timetable, or prove that there is none.

use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use super::csp::EngineArgs;
use super::input::{AroundArgs, InputArgs};
use super::terminal::{exit_code, refuse, say};
use super::ticker::Ticker;
use crate::export::{self, Formats, Publication};
use crate::job::Options;
use crate::model::Model;

const MAX_THREADS: u64 = 256;

#[derive(clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    around: AroundArgs,
    /// The folder to write to
    #[arg(short, long, value_name = "DIR", default_value = "out")]
    output: PathBuf,
    /// Stop by then. Without it: up to 60 s to decide, then a few seconds to improve
    #[arg(long, value_name = "SECONDS", value_parser = super::seconds)]
    time: Option<Duration>,
    /// Stop at the first timetable that keeps the hard rules, or at the first proved conflict
    #[arg(long)]
    first: bool,
    /// Change this earlier timetable as little as possible: a result.json, timetable.xlsx or
    /// timetable.csv
    #[arg(long, value_name = "FILE")]
    from: Option<PathBuf>,
    /// Any of html, xlsx, ics, csv and json, separated by commas; result.json is always written
    #[arg(long, value_name = "LIST", default_value = "html,xlsx,ics,csv,json")]
    formats: Formats,
    /// One seed, thread count and step budget give one result, on any machine
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Threads to improve with [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=MAX_THREADS))]
    threads: Option<u64>,
    /// Improve for this many steps on each thread, in place of a time
    #[arg(long, value_name = "N")]
    steps: Option<u64>,
    #[command(flatten)]
    engine: EngineArgs,
}

pub(super) fn run(args: &Args) -> Result<ExitCode, ExitCode> {
    let started = Instant::now();
    let input = args.around.read(&args.input.paths, &args.input.options())?;
    let (model, files) = (&input.loaded.model, &input.loaded.files);
    export::check_folder(&args.output, model, args.formats, args.from.is_some(), files)
        .map_err(refuse)?;
    let options = args.options(model, started);
    let flag = options.stop.clone();
    // Without the handler Ctrl-C still ends the run, only with nothing written.
    let _ = ctrlc::set_handler(move || flag.store(true, Ordering::Relaxed));

    let ticker = Ticker::start();
    let solution = input.solve(&options, |progress| ticker.show(progress));
    drop(ticker);
    let solution = solution.map_err(refuse)?;
    let written = solution
        .written(&args.output, args.formats)
        .map_err(|error| refuse_and_save(error, &solution.publication(), &args.output))?;
    let interrupted = options.stop.load(Ordering::Relaxed);
    export::summary::lines(&solution.publication(), &written, interrupted)
        .into_iter()
        .for_each(say);
    let status = solution.status();
    // The process ends here, and need not free a large input piece by piece.
    std::mem::forget(solution);
    std::mem::forget(input);
    Ok(exit_code(status))
}

/// The search may have taken hours, so its result outlives a folder that cannot be written.
fn refuse_and_save(error: impl Display, publication: &Publication, dir: &Path) -> ExitCode {
    let saved = export::save_elsewhere(publication, dir);
    let note = saved.map(|path| publication.words().about("pages.saved_elsewhere", path.display()));
    refuse(format!("{error}\n{}", note.unwrap_or_default()))
}

impl Args {
    fn options(&self, model: &Model, started: Instant) -> Options {
        Options {
            time: self.time.map(|time| {
                time.saturating_sub(started.elapsed() + self.time_to_write(model).min(time / 4))
            }),
            first: self.first,
            seed: self.seed,
            threads: self.threads.map(|threads| threads as usize),
            steps: self.steps,
            from: self.from.clone(),
            engine: self.engine.apply(Options::default().engine),
            ..Options::default()
        }
    }

    /// `--time` is for the whole command, so the search leaves this much for checking and writing.
    fn time_to_write(&self, model: &Model) -> Duration {
        let micros_a_meeting = if self.formats == Formats::JSON { 10 } else { 200 };
        Duration::from_millis(20)
            + Duration::from_micros(micros_a_meeting * model.meeting_count() as u64)
    }
}
