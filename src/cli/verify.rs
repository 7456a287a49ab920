//! `horarium verify`: audit a timetable against its input.

use std::path::PathBuf;
use std::process::ExitCode;

use super::input::{AroundArgs, InputArgs};
use super::terminal::{refuse, say};
use crate::project;

#[derive(clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    around: AroundArgs,
    /// A result.json, a timetable.xlsx or timetable.csv edited by hand, or a list or grid of your
    /// own. Not needed where the input is such a list or grid, or a project folder
    #[arg(long, value_name = "FILE")]
    timetable: Option<PathBuf>,
}

pub(super) fn run(args: &Args) -> Result<ExitCode, ExitCode> {
    let input = args.around.read(&args.input.paths, &args.input.options())?;
    let folder = args.input.paths.iter().find(|path| project::is_project(path));
    let verification = match args.timetable.as_ref().or(folder) {
        Some(file) => input.verify(file).map_err(refuse)?,
        None if input.loaded.timetable.is_empty() => {
            return Err(refuse("Name the timetable with --timetable FILE."));
        }
        None => input.audit(&input.loaded.timetable),
    };
    verification.lines.iter().for_each(say);
    Ok(ExitCode::from(u8::from(!verification.faults.is_empty())))
}
