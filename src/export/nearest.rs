//! The nearest timetable's own files, in a folder beside the report.

use super::{File, Formats, Publication, Status, WriteError, fet, itc, outputs, report, workbook};
use crate::import::timetable::leniently;
use crate::model::Earlier;

/// The input with the changes made.
pub(super) const WORKBOOK: &str = "input.xlsx";

pub(super) fn path(name: &str) -> String {
    format!("nearest/{name}")
}

/// The same files as for a solved run, each saying what was bent. There are no calendars, since
/// nobody has yet agreed to the changes.
pub(super) fn files(publication: &Publication, formats: Formats) -> Result<Vec<File>, WriteError> {
    let Some(nearest) = publication.nearest().filter(|_| formats != Formats::JSON) else {
        return Ok(Vec::new());
    };
    let bent = report::bends(publication.model, nearest);
    let records = |earlier: &Earlier| earlier.records.iter().map(|it| it.0.clone()).collect();
    let earlier = publication.earlier.map(|earlier| leniently(records(earlier), &nearest.model));
    let own = Publication {
        earlier: earlier.as_ref(),
        audit: Some(&nearest.audit),
        bent: &bent,
        ..Publication::new(&nearest.model, Status::Solved, &nearest.timetable)
    };
    let mut files = outputs(&own, Formats { ics: false, ..formats })?.files;
    // These two go with the input's own file, which does not have the changes.
    files.retain(|file| file.path != fet::PATH && file.path != itc::PATH);
    if formats.xlsx {
        let bytes = workbook::clean_workbook(&nearest.model);
        files.push(File::new(
            WORKBOOK,
            bytes.map_err(|error| WriteError::making(&path(WORKBOOK), error))?,
        ));
    }
    Ok(files.into_iter().map(|file| File { path: path(&file.path), ..file }).collect())
}
