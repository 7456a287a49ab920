//! The arguments that name an input, which several commands share.

use std::path::PathBuf;
use std::process::ExitCode;

use super::terminal::{refuse, warn};
use crate::{Input, import};

#[derive(clap::Args)]
pub(super) struct InputArgs {
    /// A workbook, CSV files or a folder of them, a project file or folder, a FET file or an
    /// ITC-2007 instance
    #[arg(required = true, value_name = "INPUT")]
    pub paths: Vec<PathBuf>,
    /// Go on without the constraints of a FET file that Horarium does not support
    #[arg(long)]
    skip_unsupported: bool,
}

#[derive(clap::Args)]
pub(super) struct AroundArgs {
    /// Another timetable, whose meetings are fixed bookings of the rooms, lecturers and groups that
    /// have the same names. It may be given several times
    #[arg(long, value_name = "FILE")]
    around: Vec<PathBuf>,
}

impl AroundArgs {
    /// As `InputArgs::read`, with the bookings.
    pub fn read(&self, paths: &[PathBuf], options: &import::Options) -> Result<Input, ExitCode> {
        let mut input = Input::read(paths, options).map_err(refuse)?;
        if !self.around.is_empty() {
            input = input.around(&self.around).map_err(refuse)?;
        }
        warn(input.warnings());
        Ok(input)
    }
}

impl InputArgs {
    pub fn options(&self) -> import::Options {
        import::Options { skip_unsupported: self.skip_unsupported }
    }

    /// Prints the warnings, or the problems if the input cannot be used.
    pub fn read(&self) -> Result<Input, ExitCode> {
        let input = Input::read(&self.paths, &self.options()).map_err(refuse)?;
        warn(input.warnings());
        Ok(input)
    }
}
