//! `horarium serve`: the desk in a browser. Starting the program with no arguments does the same.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use super::terminal::{refuse, say, warn};
use crate::serve::{self, Desk};
use crate::{import, project};

#[derive(clap::Args, Default)]
pub(super) struct Args {
    /// Input to start with, or a project folder to open
    input: Vec<PathBuf>,
    /// The folder to keep the work in [default: INPUT-project, or Horarium in your home folder]
    #[arg(long, value_name = "DIR")]
    project: Option<PathBuf>,
    /// The port to listen on, on this machine only; 0 takes any free one [default: 8642, or any
    /// free one]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    /// Do not open the browser
    #[arg(long)]
    no_open: bool,
}

pub(super) fn run(args: &Args) -> Result<ExitCode, ExitCode> {
    let (folder, input) = args.folder_and_input();
    let files = if input.is_empty() {
        Vec::new()
    } else {
        import::Input::contents(input).map_err(refuse)?
    };
    let desk = Desk::open(&folder).map_err(refuse)?;
    let unheard =
        |error| refuse(format!("Cannot listen on that port: {error}. Choose another with --port."));
    let listener = serve::listen(args.port).map_err(unheard)?;
    let address = format!("http://{}/", listener.local_addr().map_err(unheard)?);
    if !files.is_empty() {
        desk.start_with(&files).map_err(refuse)?;
    }
    say(format!("The desk is open at {address}"));
    say(format!("Your work is saved in {} after every change.", folder.display()));
    say("Leave this window open while you work. Ctrl-C closes the desk.");
    if !args.no_open && open::that_detached(&address).is_err() {
        warn("No browser could be started. Open the address above in one.");
    }
    serve::serve(desk, listener).map_err(refuse)?;
    Ok(ExitCode::SUCCESS)
}

/// As by a double click. Windows closes that window when the program ends, so a refusal waits there
/// to be read.
pub(super) fn run_without_arguments() -> Result<ExitCode, ExitCode> {
    run(&Args::default()).inspect_err(|_| {
        if cfg!(windows) && std::io::stdin().is_terminal() {
            warn("Press Enter to close this window.");
            let _ = std::io::stdin().read_line(&mut String::new());
        }
    })
}

impl Args {
    fn folder_and_input(&self) -> (PathBuf, &[PathBuf]) {
        let beside_input = |first: &Path| {
            format!("{}-project", first.file_stem().unwrap_or("horarium".as_ref()).display())
        };
        match (&self.project, &self.input[..]) {
            (Some(folder), input) => (folder.clone(), input),
            (None, [folder]) if project::is_project(folder) => (folder.clone(), &[]),
            (None, input @ [first, ..]) => (beside_input(first).into(), input),
            (None, []) => (std::env::home_dir().unwrap_or_default().join("Horarium"), &[]),
        }
    }
}
