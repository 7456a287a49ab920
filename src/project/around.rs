//! An input with other timetables' meetings as fixed bookings.

use std::path::{Path, PathBuf};

use super::{current_work, lacks};
use crate::import::timetable::{Published, book};
use crate::import::{Diagnostics, Loaded, each_once};
use crate::model::Record;

/// Each file is any that `timetable` reads. It joins the input's files, which no output replaces.
pub(crate) fn around(input: &Loaded, timetables: &[PathBuf]) -> Result<Loaded, Diagnostics> {
    let mut booked = input.clone();
    for path in each_once(timetables.to_vec()) {
        let published = published(&path).map_err(|it| it.in_language(&input.model.language))?;
        book(&published, &mut booked)?;
    }
    Ok(booked)
}

fn published(path: &Path) -> Result<Published, Diagnostics> {
    let Some(work) = current_work(path)? else { return Published::read(path) };
    let plan = work.plan.as_ref().ok_or_else(|| lacks(path, "input.project_without_timetable"))?;
    let (model, meetings) = (&plan.model, &plan.timetable().meetings);
    let record = |meeting| {
        let record = Record::of(meeting, model);
        Record { address: format!("{}, {}", record.lesson, meeting.n), ..record }
    };
    Ok(Published {
        name: path.display().to_string(),
        is_partial: meetings.len() < model.meeting_count(),
        ..Published::in_calendar(meetings.iter().map(record).collect(), &model.calendar)
    })
}
