//! The files that the desk hands out, all made in memory: the outputs, the corrected workbook, the
//! report and the plot.

use std::io::{Cursor, Write};

use axum::http::header;
use axum::response::{IntoResponse, Response};
use zip::write::SimpleFileOptions;

use super::assets::typed;
use super::desk::{Desk, Shown, locked};
use super::guard::REPORT_POLICY;
use super::refusal::{Kind, Refusal};
use crate::export::site::Plot;
use crate::export::{self, File, Formats};

pub(super) fn download(desk: &Desk, name: &str) -> Result<Response, Refusal> {
    let shown = desk.shown();
    let bytes = match name {
        "corrected.xlsx" => {
            export::workbook::clean_workbook(shown.work.model().ok_or_else(|| shown.missing())?)
                .map_err(Refusal::other)?
        }
        "site.zip" => archive(outputs(&shown)?.iter()).map_err(Refusal::other)?,
        "calendars.zip" => {
            archive(outputs(&shown)?.iter().filter(|file| file.path.ends_with(".ics")))
                .map_err(Refusal::other)?
        }
        _ => output(&shown, name)?,
    };
    Ok(([(header::CONTENT_DISPOSITION, "attachment")], typed(name, bytes)).into_response())
}

/// One of the published files, as it would be downloaded.
pub(super) fn preview(desk: &Desk, path: &str) -> Result<Response, Refusal> {
    Ok(typed(path, output(&desk.shown(), path)?))
}

pub(super) fn report(desk: &Desk) -> Result<Response, Refusal> {
    let shown = desk.shown();
    let stored = shown.work.version.failure.as_ref().map(|failure| &failure.report);
    let page = desk.files.read(stored.ok_or_else(|| shown.missing())?).map_err(Refusal::other)?;
    Ok(([(header::CONTENT_SECURITY_POLICY, REPORT_POLICY)], typed("report.html", page))
        .into_response())
}

/// The plot of the search that is running, or else of the one that made the timetable.
pub(super) fn plot(desk: &Desk) -> Result<Response, Refusal> {
    let (shown, run) = (desk.shown(), locked(&desk.run));
    let trace = if run.is_running() { &run.trace } else { &shown.plan()?.trace };
    Ok(typed(
        "plot.svg",
        Plot::of(trace, shown.words()).ok_or_else(|| shown.missing())?.to_string(),
    ))
}

fn outputs(shown: &Shown) -> Result<&[File], Refusal> {
    let publication = shown
        .plan()?
        .publication()
        .ok_or_else(|| shown.refuse(Kind::Clash, "desk.publish_blocked"))?;
    let make = || {
        export::outputs(&publication, Formats::ALL)
            .map(|made| made.files)
            .map_err(|error| error.to_string())
    };
    shown.outputs.get_or_init(make).as_deref().map_err(Refusal::other)
}

fn output(shown: &Shown, path: &str) -> Result<Vec<u8>, Refusal> {
    outputs(shown)?
        .iter()
        .find(|file| file.path == path)
        .map(|file| file.bytes.clone())
        .ok_or_else(|| shown.missing())
}

fn archive<'a>(files: impl Iterator<Item = &'a File>) -> zip::result::ZipResult<Vec<u8>> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for file in files {
        zip.start_file(&file.path, SimpleFileOptions::default())?;
        zip.write_all(&file.bytes)?;
    }
    Ok(zip.finish()?.into_inner())
}
