//! `horarium new`: a starter workbook.

use std::path::PathBuf;
use std::process::ExitCode;

use super::save::{Replace, save_workbook};
use super::terminal::{refuse, say};
use crate::import::{Input, Options};

const STARTER: [(&str, &[u8]); 7] = [
    ("Settings.csv", include_bytes!("../../data/starter/Settings.csv")),
    ("Lessons.csv", include_bytes!("../../data/starter/Lessons.csv")),
    ("Rooms.csv", include_bytes!("../../data/starter/Rooms.csv")),
    ("Groups.csv", include_bytes!("../../data/starter/Groups.csv")),
    ("Lecturers.csv", include_bytes!("../../data/starter/Lecturers.csv")),
    ("Rules.csv", include_bytes!("../../data/starter/Rules.csv")),
    ("Travel.csv", include_bytes!("../../data/starter/Travel.csv")),
];

#[derive(clap::Args)]
pub(super) struct Args {
    /// The workbook to write. It must not exist yet
    #[arg(value_name = "FILE.xlsx")]
    file: PathBuf,
}

pub(super) fn run(args: &Args) -> Result<ExitCode, ExitCode> {
    let starter =
        Input::from_bytes(&STARTER).build(&Options::default(), &[], &[]).map_err(refuse)?;
    save_workbook(&args.file, &starter.model, Replace::Nothing)?;
    let file = args.file.display();
    say(format!(
        "Wrote {file}. Replace its example rows with your own; the note on each header says what \
         goes below it."
    ));
    say(format!("Then run: horarium solve \"{file}\""));
    Ok(ExitCode::SUCCESS)
}
