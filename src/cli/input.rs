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
