//! The project folder: a dispatcher's input, repairs, timetable and pins as plain files, with their
//! history.
//!
//! The desk keeps its work in one, and the commands read it like any other input.

mod adjust;
mod answer;
mod around;
#[cfg(feature = "desk")]
mod bring;
#[cfg(feature = "desk")]
mod carry;
mod folder;
mod reading;
#[cfg(feature = "desk")]
mod solve;
mod version;
mod work;

use std::path::{Path, PathBuf};

pub(crate) use answer::{Answer, Told};
pub(crate) use around::around;
pub(crate) use folder::{Files, Project, ProjectError};
pub(crate) use reading::Reading;
pub(crate) use version::{Conflict, Nearest, Repair, Stored, Version};
pub(crate) use work::{Plan, Work};

use crate::import::{self, Diagnostics, Loaded, Place};
use crate::model::Record;
use crate::words::Phrase;

/// Reads any input. A project folder gives its input as repaired, with the pins that were set on
/// the desk.
pub(crate) fn load(paths: &[PathBuf], options: &import::Options) -> Result<Loaded, Diagnostics> {
    let [dir] = paths else { return import::load(paths, options) };
    let Some(work) = current_work(dir)? else { return import::load(paths, options) };
    let diagnostics = work.reading.diagnostics.clone();
    match work.model_with_pins(None) {
        Some(model) => Ok(Loaded {
            model,
            diagnostics,
            files: Vec::new(),
            around_files: 0,
            timetable: Vec::new(),
        }),
        None if diagnostics.has_errors() => Err(diagnostics),
        None => Err(without_input(dir, &work.version)),
    }
}

/// How a project folder's input is read, errors or not. `None` for any other input.
pub(crate) fn examine(paths: &[PathBuf]) -> Option<import::Reading> {
    let [dir] = paths else { return None };
    is_project(dir).then_some(())?;
    let read = |version: Version| match version.inputs.is_empty() {
        true => Err(without_input(dir, &version)),
        false => {
            let mut input = reading::open(&version, &Files::of(dir)).map_err(unreadable)?;
            Ok(reading::read(&mut input, &version))
        }
    };
    let reading = folder::peek(dir).map_err(unreadable).and_then(read);
    Some(reading.unwrap_or_else(|diagnostics| import::Reading {
        diagnostics,
        ..import::Reading::default()
    }))
}

/// Reads any timetable. A project folder gives its own, with the moves that were made by hand.
pub(crate) fn timetable(path: &Path, input: &Loaded) -> Result<Vec<Record>, Diagnostics> {
    // The input's own file is read as the input is, with the answers of its project file.
    let is_own = |file: &PathBuf| {
        file.canonicalize().is_ok_and(|file| path.canonicalize().is_ok_and(|path| path == file))
    };
    let is_project_file =
        |file: &Path| file.extension().is_some_and(|it| it.eq_ignore_ascii_case("toml"));
    let files = &input.files[..input.files.len() - input.around_files];
    let is_all =
        is_project_file(path) || files.iter().filter(|file| !is_project_file(file)).count() == 1;
    if !input.timetable.is_empty() && is_all && files.iter().any(is_own) {
        return Ok(input.timetable.clone());
    }
    let records =
        records(path).map_err(|diagnostics| diagnostics.in_language(&input.model.language))?;
    Ok(import::timetable::fitted(records, &input.model))
}

fn records(path: &Path) -> Result<Vec<Record>, Diagnostics> {
    let Some(work) = current_work(path)? else { return import::timetable::read(path) };
    let plan = work.plan.as_ref().ok_or_else(|| lacks(path, "input.project_without_timetable"))?;
    let model = &plan.model;
    let calendar = Some(std::sync::Arc::new(model.calendar.clone()));
    let record = |meeting| Record { calendar: calendar.clone(), ..Record::of(meeting, model) };
    Ok(plan.timetable().meetings.iter().map(record).collect())
}

pub(crate) fn is_project(path: &Path) -> bool {
    folder::is_project(path)
}

fn current_work(dir: &Path) -> Result<Option<Work>, Diagnostics> {
    if !is_project(dir) {
        return Ok(None);
    }
    let work = folder::peek(dir).and_then(|version| Work::of(version, &Files::of(dir), None));
    work.map(Some).map_err(unreadable)
}

fn unreadable(error: ProjectError) -> Diagnostics {
    Diagnostics::fatal(Place::default(), Phrase::text(error), "")
}

fn without_input(dir: &Path, version: &Version) -> Diagnostics {
    lacks(dir, "input.project_without_input").in_language(version.language.as_deref().unwrap_or(""))
}

fn lacks(dir: &Path, what: &'static str) -> Diagnostics {
    let place = Place::file(&dir.display().to_string());
    Diagnostics::fatal(place, what, "input.empty_project_fix")
}
