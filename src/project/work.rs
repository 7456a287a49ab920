//! A version of the project as it is worked on: its input read, and its timetable matched with that
//! and audited.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::version::{Adjustment, Destination};
use super::{Conflict, Files, Nearest, ProjectError, Reading, Stored, Version};
use crate::export::changes::{Change, changes};
use crate::export::{Publication, Status};
use crate::import::timetable::{from_bytes, leniently};
use crate::model::{Earlier, LessonId, Model, Record, Timetable, Weeks};
use crate::verify::{self, Audit};

pub(crate) struct Work {
    pub version: Version,
    pub reading: Arc<Reading>,
    /// `None` until a run has solved, and while the input cannot be read or has none of that run's
    /// lessons.
    pub plan: Option<Plan>,
    /// How the last run ended, if it did not solve.
    pub failure: Option<Unsolved>,
}

#[derive(Deserialize)]
pub(crate) struct Unsolved {
    pub status: Status,
    pub conflicts: Vec<Conflict>,
    #[serde(default)]
    pub assumed: Vec<String>,
    pub nearest: Option<Nearest>,
}

/// The timetable with the moves made by hand. It may have faults, if the input has changed or the
/// user insisted.
pub(crate) struct Plan {
    pub model: Arc<Model>,
    pub current: Earlier,
    pub audit: Audit,
    pub trace: Vec<(u64, f64)>,
    pub baseline: Option<Earlier>,
    pub changes: Vec<Change>,
    /// Each meeting's entry among the version's adjustments, or the one that it would get.
    pub(super) adjustments: FxHashMap<(LessonId, usize), Adjustment>,
}

impl Work {
    /// Reading the input is the slow part, so it is taken over from `before` where nothing of it
    /// differs.
    pub fn of(
        version: Version,
        files: &Files,
        before: Option<&Work>,
    ) -> Result<Work, ProjectError> {
        let reading = match before.filter(|before| before.version.reads_like(&version)) {
            Some(before) => before.reading.clone(),
            None => Arc::new(Reading::of(&version, files)?),
        };
        Work::with_reading(version, reading, files)
    }

    pub(super) fn with_reading(
        version: Version,
        reading: Arc<Reading>,
        files: &Files,
    ) -> Result<Work, ProjectError> {
        let both = reading.model.as_ref().zip(version.timetable.as_ref());
        let plan = both
            .map(|(model, timetable)| Plan::of(model, timetable, &version, files))
            .transpose()?;
        let plan =
            plan.filter(|plan| plan.current.records.iter().any(|(_, today)| today.is_some()));
        let failure =
            version.failure.as_ref().map(|failure| json(&failure.result, files)).transpose()?;
        Ok(Work { version, reading, plan, failure })
    }

    pub fn model(&self) -> Option<&Model> {
        self.reading.model.as_deref()
    }
}

impl Plan {
    fn of(
        model: &Arc<Model>,
        timetable: &Stored,
        version: &Version,
        files: &Files,
    ) -> Result<Plan, ProjectError> {
        let adjusted: FxHashMap<_, _> =
            version.adjustments.iter().map(|it| ((it.lesson.as_str(), it.n), it)).collect();
        let mut meetings = records(timetable, files)?;
        let mut adjustments = Vec::new();
        for record in &mut meetings {
            let (lesson, n) = (record.lesson.clone(), record.n.unwrap_or(1));
            let known = adjusted.get(&(lesson.as_str(), n)).copied().cloned();
            known
                .iter()
                .flat_map(|known| &known.moved_to)
                .for_each(|destination| destination.apply_to(record));
            adjustments.push(known.unwrap_or(Adjustment { lesson, n, ..Adjustment::default() }));
        }
        let current = leniently(meetings, model);
        let today = current.records.iter().map(|(_, today)| *today);
        let baseline =
            version.baseline.as_ref().map(|stored| records(stored, files)).transpose()?;
        let baseline = baseline.map(|records| leniently(records, model));
        Ok(Plan {
            model: model.clone(),
            audit: verify::audit(model, &current.timetable),
            trace: version
                .trace
                .as_ref()
                .map(|trace| json(trace, files))
                .transpose()?
                .unwrap_or_default(),
            changes: baseline
                .as_ref()
                .map(|old| changes(old, &current.timetable, model))
                .unwrap_or_default(),
            adjustments: today
                .zip(adjustments)
                .filter_map(|(today, it)| Some((today?, it)))
                .collect(),
            baseline,
            current,
        })
    }

    pub fn timetable(&self) -> &Timetable {
        &self.current.timetable
    }

    /// What the outputs are made from. `None` unless the verifier finds no fault.
    pub fn publication(&self) -> Option<Publication<'_>> {
        self.audit.is_valid().then(|| Publication {
            audit: Some(&self.audit),
            trace: &self.trace,
            earlier: self.baseline.as_ref(),
            ..Publication::new(&self.model, Status::Solved, self.timetable())
        })
    }
}

impl Destination {
    pub fn of(record: Record) -> Destination {
        let weeks = record.weeks.iter().flat_map(|weeks| weeks.numbers()).collect();
        Destination {
            day: record.day,
            period: record.period + 1,
            label: record.label,
            weeks,
            rooms: record.rooms,
            lecturers: record.lecturers,
        }
    }

    fn apply_to(&self, record: &mut Record) {
        (record.day, record.period) = (self.day.clone(), self.period.saturating_sub(1));
        record.label.clone_from(&self.label);
        record.weeks = Some(self.weeks.iter().fold(Weeks(0), |all, &week| all | Weeks::only(week)));
        (record.rooms, record.lecturers) = (self.rooms.clone(), self.lecturers.clone());
    }
}

pub(super) fn records(stored: &Stored, files: &Files) -> Result<Vec<Record>, ProjectError> {
    from_bytes(&stored.name, &files.read(stored)?)
        .map_err(|_| files.damaged(stored, "it is not a timetable"))
}

fn json<T: DeserializeOwned>(stored: &Stored, files: &Files) -> Result<T, ProjectError> {
    serde_json::from_slice(&files.read(stored)?).map_err(|error| files.damaged(stored, error))
}
