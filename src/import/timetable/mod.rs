//! Reads a timetable back, for `verify`, `--from` and `--around`: first as plain records by name,
//! then against a model.

mod around;
mod calendar;
mod clocks;
mod found;
mod json;
mod lenient;
mod lookup;
mod matching;
mod pairing;
mod profile;
mod published;
mod renames;
mod shifts;
mod start;
mod strict;
mod table;

use std::path::{Path, PathBuf};

pub(crate) use around::book;
pub(crate) use found::{cells_of, fitted};
pub(crate) use lenient::leniently;
pub(crate) use published::Published;
pub(crate) use strict::strictly;

use super::{Diagnostics, Input, Place, files, limits};
use crate::model::Record;
use crate::words::{Phrase, phrase};

const WHAT_TO_GIVE: &str = "input.timetable_fix";

/// The meetings of a `result.json`, of the folder that holds one, or of a flat table, a list or a
/// grid in a spreadsheet.
pub(crate) fn read(path: &Path) -> Result<Vec<Record>, Diagnostics> {
    let (path, bytes) = read_bytes(path)?;
    let name = path.display().to_string();
    let own = bytes.map(|bytes| written(&name, &bytes)).transpose()?;
    own.flatten().map_or_else(|| Ok(found::reading(&name, &Input::open(&[path]))?.timetable), Ok)
}

/// As `read`, for the contents of one file.
pub(crate) fn any_from_bytes(name: &str, bytes: &[u8]) -> Result<Vec<Record>, Diagnostics> {
    let found = || Ok(found::reading(name, &Input::from_bytes(&[(name, bytes)]))?.timetable);
    written(name, bytes)?.map_or_else(found, Ok)
}

impl Published {
    /// Reads whatever `read` does.
    pub fn read(path: &Path) -> Result<Published, Diagnostics> {
        let (path, bytes) = read_bytes(path)?;
        let name = path.display().to_string();
        let own = match bytes {
            None => None,
            Some(bytes) => match json::text_in(&bytes) {
                Some(text) => Some(json::published(&name, text)?),
                None => table::published(&name, &bytes)?,
            },
        };
        let published = match own {
            Some(published) => Published { files: vec![path], ..published },
            None => {
                let file = Input::open(&[path]);
                published::of_list_or_grid(found::reading(&name, &file)?, file.paths)
            }
        };
        Ok(Published { name, ..published })
    }
}

/// The file that a path stands for, with its bytes unless it is a project file.
fn read_bytes(path: &Path) -> Result<(PathBuf, Option<Vec<u8>>), Diagnostics> {
    let path = if path.is_dir() { path.join("result.json") } else { path.to_owned() };
    let name = path.display().to_string();
    let refuse = |error: std::io::Error| {
        let what = match error.kind() {
            std::io::ErrorKind::FileTooLarge => {
                phrase!("input.file_too_large", most = limits::RESULT_MEGABYTES)
            }
            _ => phrase!("input.timetable_closed", error = error.to_string()),
        };
        Diagnostics::fatal(Place::file(&name), what, WHAT_TO_GIVE)
    };
    let bytes = (!files::is_project(&path)).then(|| files::read_stored(&path).map_err(refuse));
    Ok((path, bytes.transpose()?))
}

/// A timetable in one of the forms that Horarium writes.
pub(crate) fn from_bytes(name: &str, bytes: &[u8]) -> Result<Vec<Record>, Diagnostics> {
    written(name, bytes)?.ok_or_else(|| no_timetable(name))
}

fn no_timetable(name: &str) -> Diagnostics {
    Diagnostics::fatal(Place::file(name), "input.no_timetable", WHAT_TO_GIVE)
}

fn over_limit(name: &str, most: usize, things: &'static str) -> Diagnostics {
    let what = phrase!("input.too_large", most, unit = Phrase::from(things));
    Diagnostics::fatal(Place::file(name), what, WHAT_TO_GIVE)
}

fn written(name: &str, bytes: &[u8]) -> Result<Option<Vec<Record>>, Diagnostics> {
    match json::text_in(bytes) {
        Some(text) => json::records(name, text).map(Some),
        None => table::records(name, bytes),
    }
}
