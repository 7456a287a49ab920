//! The command line: a thin shell over the library, with one file for each command.

mod check;
mod convert;
mod csp;
mod input;
mod new;
mod save;
#[cfg(feature = "desk")]
mod serve;
mod solve;
mod terminal;
mod ticker;
mod verify;
mod why;

use std::process::ExitCode;
use std::time::Duration;

use clap::{Parser, Subcommand};

/// Makes a university timetable from a spreadsheet, or shows why there is none.
#[derive(Parser)]
#[command(name = "horarium", version)]
#[command(after_help = "Exit status: 0 solved, 1 proved impossible, 2 bad input or usage, \
        3 out of time with neither.")]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    /// Make a timetable, or prove that there is none and say why
    Solve(solve::Args),
    /// Read the input, and say what was understood and what is wrong
    Check(check::Args),
    /// Write a starter workbook to fill in
    New(new::Args),
    /// Write any readable input as a clean workbook
    Convert(convert::Args),
    /// Audit a timetable, also one edited by hand: its faults and its costs
    Verify(verify::Args),
    /// Say why a lesson is not at a time, and which moves would put it there
    Why(why::Args),
    /// Do the whole job in a browser. Starting with no command does the same
    #[cfg(feature = "desk")]
    Serve(serve::Args),
    /// Run the constraint engine alone, on XCSP3 or a DIMACS graph
    Csp(csp::Args),
}

/// Runs the command that the process was started with.
pub fn main() -> ExitCode {
    let ended = match Arguments::parse().command {
        Some(Command::Solve(args)) => solve::run(&args),
        Some(Command::Check(args)) => check::run(&args),
        Some(Command::New(args)) => new::run(&args),
        Some(Command::Convert(args)) => convert::run(&args),
        Some(Command::Verify(args)) => verify::run(&args),
        Some(Command::Why(args)) => why::run(&args),
        #[cfg(feature = "desk")]
        Some(Command::Serve(args)) => serve::run(&args),
        Some(Command::Csp(args)) => csp::run(&args),
        #[cfg(feature = "desk")]
        None => serve::run_without_arguments(),
        #[cfg(not(feature = "desk"))]
        None => Err(terminal::refuse("Name a command. `horarium --help` lists them.")),
    };
    // A command that refuses its input has said why, and only its exit status is left.
    ended.unwrap_or_else(|refused| refused)
}

/// Reads the value of `--time`.
fn seconds(text: &str) -> Result<Duration, String> {
    let seconds = text
        .trim()
        .replace(',', ".")
        .parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.ok_or_else(|| "give a number of seconds, such as 30 or 0.5".into())
}
