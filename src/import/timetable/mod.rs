//! Reads a timetable back, for `verify` and `--from`: first as plain records by name, then against
//! a model.

mod calendar;
mod found;
mod json;
mod lenient;
mod lookup;
mod matching;
mod pairing;
mod profile;
mod renames;
mod start;
mod strict;
mod table;

use std::path::Path;

pub(crate) use found::{cells_of, fitted};
pub(crate) use lenient::leniently;
pub(crate) use strict::strictly;

use super::{Diagnostics, Place, files, limits};
use crate::model::Record;
use crate::words::{Phrase, phrase};

const WHAT_TO_GIVE: &str = "input.timetable_fix";

/// The meetings of a `result.json`, of the folder that holds one, or of a flat table, a list or a
/// grid in a spreadsheet.
pub(crate) fn read(path: &Path) -> Result<Vec<Record>, Diagnostics> {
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
    let own = if files::is_project(&path) {
        None
    } else {
        written(&name, &files::read_stored(&path).map_err(refuse)?)?
    };
    own.map_or_else(|| found::records(&path), Ok)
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
    let text = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes).trim_ascii_start();
    if text.starts_with(b"{") {
        json::records(name, text).map(Some)
    } else {
        table::records(name, bytes)
    }
}
