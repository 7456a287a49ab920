//! Saves the one file that a command makes.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use super::terminal::{refuse, warn};
use crate::export::{self, WriteError};
use crate::model::Model;

/// Which file may already be at the path.
#[derive(Clone, Copy)]
pub(super) enum Replace<'a> {
    Nothing,
    /// Any workbook but these, and a copy of it is kept.
    AllBut(&'a [PathBuf]),
}

pub(super) fn save_workbook(path: &Path, model: &Model, replace: Replace) -> Result<(), ExitCode> {
    if !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("xlsx")) {
        return Err(refuse(format!(
            "{} would be an Excel workbook. Give a name that ends in .xlsx.",
            path.display()
        )));
    }
    let bytes = export::workbook::clean_workbook(model);
    save(
        path,
        &bytes.map_err(|reason| refuse(format!("Cannot make {}: {reason}", path.display())))?,
        replace,
    )
}

/// The file appears whole or not at all.
pub(super) fn save(path: &Path, bytes: &[u8], replace: Replace) -> Result<(), ExitCode> {
    if let Ok(existing) = path.canonicalize() {
        match replace {
            Replace::Nothing => {
                return Err(refuse(format!(
                    "{} already exists. Choose another name.",
                    path.display()
                )));
            }
            Replace::AllBut(inputs)
                if inputs
                    .iter()
                    .any(|input| input.canonicalize().is_ok_and(|it| it == existing)) =>
            {
                return Err(refuse(format!(
                    "{} is an input, which is never overwritten. Choose another name.",
                    path.display()
                )));
            }
            Replace::AllBut(_) => {
                keep_copy(path).map_err(|error| refuse(WriteError::at(path)(error)))?
            }
        }
    }
    write_whole(path, bytes).map_err(|error| refuse(WriteError::at(path)(error)))
}

/// The file may hold what someone has typed since it was made.
fn keep_copy(path: &Path) -> std::io::Result<()> {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let mut names = (1..).map(|n| path.with_file_name(format!("{stem}-earlier-{n}.xlsx")));
    let Some(copy) = names.find(|name| name.symlink_metadata().is_err()) else { return Ok(()) };
    write_whole(&copy, &std::fs::read(path)?)?;
    warn(format!("{} was there already. It is kept as {}.", path.display(), copy.display()));
    Ok(())
}

fn write_whole(path: &Path, bytes: &[u8]) -> std::io::Result<()> {
    std::fs::create_dir_all(folder_of(path))?;
    // Opened like any other file, since a temporary one would be private to its owner.
    let mut file = tempfile::Builder::new()
        .make_in(folder_of(path), |path| std::fs::File::create_new(path))?;
    file.write_all(bytes)?;
    file.as_file().sync_data()?;
    file.persist(path)?;
    Ok(())
}

pub(super) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
