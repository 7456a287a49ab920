//! The timetable that a folder held before a run that ends without one. It may be the published
//! one, so a draft must not take the only copy's place.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;
use serde::Deserialize;

use super::{File, RESULT, Status, fingerprint};
use crate::import::read_stored;
use crate::model::Model;

const LAST_SOLVED: &str = "last-solved.json";
const OTHER_INPUT: &str = "other-input.json";
/// Which input the folder's `result.json` or `last-solved.json` was made from.
const MADE_FROM: &str = ".horarium/made-from";

#[derive(Deserialize)]
struct Head {
    status: Status,
    #[serde(default)]
    meetings: Vec<Placed>,
}

#[derive(Deserialize)]
struct Placed {
    lesson: String,
    #[serde(default)]
    subject: String,
}

/// The mark of an input: a hash of its files' real paths.
pub(super) fn made_from(inputs: &[PathBuf]) -> File {
    // A sheet that is added to a folder of CSV files does not make it another input.
    let place = |path: &PathBuf| {
        let path = path.canonicalize().ok()?;
        let is_sheet = path.extension().is_some_and(|it| it.eq_ignore_ascii_case("csv"));
        Some(path.parent().filter(|_| is_sheet && inputs.len() > 1).unwrap_or(&path).to_owned())
    };
    let first = inputs.first().and_then(place).unwrap_or_default();
    File::new(MADE_FROM, format!("{:016x}\n", fingerprint(first.as_os_str().as_encoded_bytes())))
}

/// The files to keep, each with the key of the message that tells of it.
pub(super) fn kept(dir: &Path, model: &Model, mark: &File) -> Vec<(File, &'static str)> {
    let solved = |name: &str| {
        let bytes = read_stored(&dir.join(name)).ok()?;
        let head: Head = serde_json::from_slice(&bytes).ok()?;
        (head.status == Status::Solved).then_some((bytes, head))
    };
    // An earlier release left no mark.
    let is_same_file =
        read_stored(&dir.join(MADE_FROM)).ok().is_none_or(|known| known == mark.bytes);
    let last = solved(RESULT).or_else(|| solved(LAST_SOLVED));
    let (own, other) = match last {
        Some(last) if is_same_file && has_same_lessons(&last.1, model) => (Some(last), None),
        other => (None, other),
    };
    let own = own.map(|(bytes, _)| (File::new(LAST_SOLVED, bytes), "pages.last_solved"));
    let other = other.or_else(|| solved(OTHER_INPUT));
    own.into_iter()
        .chain(other.map(|it| (File::new(OTHER_INPUT, it.0), "pages.other_input")))
        .collect()
}

/// Whether half of the earlier timetable's lessons, or more, are still there.
fn has_same_lessons(earlier: &Head, model: &Model) -> bool {
    let now: FxHashSet<(&str, &str)> =
        model.lessons.iter().map(|it| (&*it.id, &*it.subject)).collect();
    let then: FxHashSet<(&str, &str)> =
        earlier.meetings.iter().map(|it| (&*it.lesson, &*it.subject)).collect();
    2 * then.intersection(&now).count() >= then.len()
}
