//! Turns a result into pages and files, and holds all wording of results.

pub(crate) mod changes;
pub(crate) mod costs;
mod csv;
mod earlier_result;
mod excel_text;
pub(crate) mod faults;
mod fet;
mod flat;
mod folder;
mod formats;
mod frame;
pub(crate) mod grid;
pub(crate) mod ics;
mod itc;
mod json;
mod labels;
mod nearest;
mod precautions;
pub(crate) mod report;
pub(crate) mod schedules;
pub(crate) mod site;
mod slugs;
#[cfg(feature = "cli")]
pub(crate) mod summary;
pub(crate) mod times;
#[cfg(feature = "cli")]
pub(crate) mod why;
pub(crate) mod workbook;
mod xlsx;

use std::path::{Path, PathBuf};

pub(crate) use crate::words::Words;
pub use folder::WriteError;
pub use formats::{Formats, UnknownFormat};
pub(crate) use frame::{Frame, STYLESHEET};
pub(crate) use json::result as result_json;
pub(crate) use precautions::{check_folder, save_elsewhere};
pub(crate) use slugs::file_stem;

use crate::explain::{Explanation, Nearest};
use crate::model::{Earlier, Format, Model, Timetable};
use crate::verify::Audit;
use schedules::Schedules;

pub(crate) const RESULT: &str = "result.json";
pub(crate) const INDEX: &str = "index.html";

/// How a search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    /// Every meeting has a place, and the verifier found no fault.
    Solved,
    /// It is proved that no timetable keeps the hard rules.
    Impossible,
    /// The search stopped with neither a timetable nor a proof.
    Unknown,
}

/// Everything that the outputs tell. Build it as `Publication { trace, ..Publication::new(…) }`.
#[derive(Clone, Copy)]
pub(crate) struct Publication<'a> {
    pub model: &'a Model,
    pub status: Status,
    /// Partial unless solved.
    pub timetable: &'a Timetable,
    /// The method that found the timetable or the proof.
    pub decided_by: Option<&'a str>,
    /// The verifier's findings on this timetable, for its costs.
    pub audit: Option<&'a Audit>,
    /// The cost of an average week after so many steps of improvement.
    pub trace: &'a [(u64, f64)],
    /// The timetable to list the changes from.
    pub earlier: Option<&'a Earlier>,
    /// Why there is no timetable, or what the search fought over.
    pub explanation: Option<&'a Explanation>,
    /// For a nearest timetable, a sentence for each thing that it bends.
    pub bent: &'a [String],
}

impl<'a> Publication<'a> {
    pub fn new(model: &'a Model, status: Status, timetable: &'a Timetable) -> Self {
        Publication {
            model,
            status,
            timetable,
            decided_by: None,
            audit: None,
            trace: &[],
            earlier: None,
            explanation: None,
            bent: &[],
        }
    }

    pub fn words(&self) -> Words {
        Words::of(&self.model.language)
    }

    pub fn nearest(&self) -> Option<&'a Nearest> {
        self.explanation?.nearest.as_ref()
    }

    /// What every output says of a timetable that is not solved.
    fn warning(&self) -> Option<String> {
        let verdict = match self.status {
            Status::Solved => return None,
            Status::Impossible => "pages.impossible",
            Status::Unknown => "pages.unknown",
        };
        let missing = self.model.meeting_count().saturating_sub(self.timetable.meetings.len());
        Some(format!(
            "{} {}",
            self.words().get(verdict),
            self.words().count("pages.without_place", missing)
        ))
    }

    /// A sentence for each default that stands in for something that the input does not say.
    fn assumed(&self) -> Vec<String> {
        self.model.assumed.iter().map(|sentence| sentence.say(self.words())).collect()
    }

    /// A line for each thing that the timetable was made without.
    fn left_out(&self) -> impl Iterator<Item = String> {
        self.model
            .left_out
            .iter()
            .map(|part| format!("{}: {part}", self.words().get("common.left_out")))
    }
}

/// An output, with its path inside the output folder. Its parts are separated by `/`.
#[derive(Clone, Debug)]
pub(crate) struct File {
    pub path: String,
    pub bytes: Vec<u8>,
}

impl File {
    pub fn new(path: impl Into<String>, bytes: impl Into<Vec<u8>>) -> File {
        File { path: path.into(), bytes: bytes.into() }
    }
}

/// All outputs of a run, in memory.
pub(crate) struct Outputs {
    pub files: Vec<File>,
    /// Lines for the terminal, such as why there are no calendars.
    pub notes: Vec<String>,
}

/// What a run left in the output folder.
pub(crate) struct Written {
    /// The file to open first.
    pub entry: PathBuf,
    /// Lines for the terminal.
    pub notes: Vec<String>,
}

/// Makes the files of the chosen formats, and does no work for the others.
pub(crate) fn outputs(publication: &Publication, formats: Formats) -> Result<Outputs, WriteError> {
    let mut outputs = Outputs { files: Vec::new(), notes: Vec::new() };
    let Publication { model, timetable, earlier, .. } = *publication;
    let changes =
        earlier.map(|earlier| changes::changes(earlier, timetable, model)).unwrap_or_default();
    let schedules = std::cell::LazyCell::new(|| Schedules::of(model, timetable));
    let mut downloads = site::Downloads { spreadsheets: Vec::new(), calendars: false };
    if formats.xlsx {
        let bytes = xlsx::workbook(publication, &schedules)
            .map_err(|error| WriteError::making(xlsx::PATH, error))?;
        outputs.files.push(File::new(xlsx::PATH, bytes));
        downloads.spreadsheets.push(xlsx::PATH);
        outputs.files.extend(report::workbooks(publication)?);
    }
    if formats.csv {
        let bytes =
            csv::table(publication).map_err(|error| WriteError::making(csv::PATH, error))?;
        outputs.files.push(File::new(csv::PATH, bytes));
        downloads.spreadsheets.push(csv::PATH);
    }
    // Nobody should find a draft in their calendar.
    if formats.ics && publication.status == Status::Solved {
        let calendars = ics::calendars(publication, &schedules, &mut outputs.notes);
        downloads.calendars = !calendars.is_empty();
        outputs.files.extend(calendars);
    }
    if formats.html {
        let pages = site::pages(publication, &schedules, &changes, downloads);
        outputs.files.extend(pages.map_err(|error| WriteError::making(INDEX, error))?);
    }
    if formats.html && publication.status != Status::Solved {
        let page = report::page(publication, formats)
            .map_err(|error| WriteError::making(report::PATH, error))?;
        outputs.files.push(File::new(report::PATH, page));
    }
    outputs.files.extend(nearest::files(publication, formats)?);
    match &model.format {
        Format::Tables => {}
        Format::Itc => outputs.files.push(itc::solution(model, timetable)),
        Format::Fet(source) => outputs.files.push(fet::locked(source, model, timetable)),
    }
    // It goes last, so that whoever sees a new result.json finds the rest in place.
    let result =
        json::result(publication, &changes).map_err(|error| WriteError::making(RESULT, error))?;
    outputs.files.push(File::new(RESULT, result));
    Ok(outputs)
}

/// Replaces the result in `dir`. It never touches `inputs`, nor any file that no earlier run wrote.
pub(crate) fn write(
    publication: &Publication,
    dir: &Path,
    formats: Formats,
    inputs: &[PathBuf],
) -> Result<Written, WriteError> {
    let Outputs { mut files, mut notes } = outputs(publication, formats)?;
    let has_nearest =
        |name| files.iter().any(|file| file.path == nearest::path(name)).then_some(name);
    if let Some(name) = [INDEX, RESULT].into_iter().find_map(has_nearest) {
        notes.push(
            publication.words().about("nearest.saved", dir.join(nearest::path(name)).display()),
        );
    }
    let mark = earlier_result::made_from(inputs);
    if publication.status != Status::Solved {
        for (file, message) in earlier_result::kept(dir, publication.model, &mark) {
            notes.push(publication.words().about(message, dir.join(&file.path).display()));
            files.insert(0, file);
        }
    }
    files.insert(0, mark);
    for copy in folder::replace(dir, &files, inputs)? {
        notes.push(publication.words().about("pages.edited_copy", copy.display()));
    }
    let has = |path: &&str| files.iter().any(|file| file.path == *path);
    let entry = [report::PATH, INDEX].into_iter().find(has).unwrap_or(RESULT);
    Ok(Written { entry: dir.join(entry), notes })
}

/// The parts that are not empty, with a separator between them.
pub(crate) fn joined(parts: impl IntoIterator<Item = impl AsRef<str>>, separator: &str) -> String {
    let mut text = String::new();
    for part in parts.into_iter().filter(|part| !part.as_ref().is_empty()) {
        text.extend([if text.is_empty() { "" } else { separator }, part.as_ref()]);
    }
    text
}

/// FNV-1a. File names and calendar ids are made from it, so it must stay the same in every release.
pub(crate) fn fingerprint(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0xcbf2_9ce4_8422_2325, |hash, &byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3)
    })
}
