//! A run on the project: around the desk's pins, and with its result as the next version.

use super::version::Failure;
use super::work::records;
use super::{Files, ProjectError, Stored, Version, Work};
use crate::explain::Nearest;
use crate::export::{self, Formats, Publication, RESULT, Status, Words, report};
use crate::import::timetable::leniently;
use crate::job::{self, Options, Outcome, Rejected};
use crate::model::{Model, Timetable};
use crate::solve::progress::Listener;

impl Work {
    /// Solves `model`, which is this work's own, around the desk's pins.
    ///
    /// Where they make it impossible, it is solved again without them and as near to them as can
    /// be. So a report only ever cites the input's cells.
    pub fn solve(
        &self,
        model: &Model,
        least_change: bool,
        options: &Options,
        hear: Listener,
    ) -> Result<Outcome, Rejected> {
        let current = self.plan.as_ref().map(|plan| &plan.current);
        let has_pins = self.plan.as_ref().is_some_and(|plan| plan.pinned().next().is_some());
        let Some(pinned) = has_pins.then(|| self.model_with_pins(None)).flatten() else {
            return job::run(model, current.filter(|_| least_change), options, hear);
        };
        match job::run(&pinned, current.filter(|_| least_change), options, hear)? {
            outcome if outcome.status == Status::Impossible => {
                job::run(model, current, options, hear)
            }
            outcome => Ok(outcome),
        }
    }

    /// The version whose timetable is the one that the input states, faults and all. Changes are
    /// listed against it.
    pub fn with_stated_timetable(
        &self,
        model: &Model,
        files: &Files,
    ) -> Result<Version, ProjectError> {
        let stated = leniently(self.reading.timetable.clone(), model).timetable;
        let stored = store_result(&Publication::new(model, Status::Unknown, &stated), files)?;
        let version = self.version.clone().without_timetable();
        Ok(Version { timetable: Some(stored.clone()), baseline: Some(stored), ..version })
    }

    /// The version with the last run's nearest timetable and its edits. `None` once those no longer
    /// fit the input.
    pub fn with_nearest(&self, files: &Files) -> Result<Option<Version>, ProjectError> {
        let failure = self.version.failure.as_ref().filter(|failure| !failure.outdated);
        let stored = failure.and_then(|failure| failure.nearest.clone());
        let nearest = self.failure.as_ref().and_then(|failure| failure.nearest.clone());
        let both = stored.zip(nearest.filter(|nearest| !nearest.repair.edits.is_empty()));
        let (Some((stored, nearest)), Some(model)) = (both, self.model()) else { return Ok(None) };
        let timetable = leniently(records(&stored, files)?, model).timetable;
        let mut version = self.with_timetable(stored, &timetable, model);
        version.repairs.push(nearest.repair);
        Ok(Some(version))
    }

    /// The version after a run. One that did not solve leaves the timetable as it was.
    pub fn after(
        &self,
        outcome: &Outcome,
        model: &Model,
        files: &Files,
    ) -> Result<Version, ProjectError> {
        let publication = outcome.publication(model, None);
        let (result, version) = (store_result(&publication, files)?, self.version.clone());
        if outcome.status != Status::Solved {
            let page = report::page(&publication, Formats::JSON)
                .map_err(|error| unmade(report::PATH, error))?;
            let report = files.store(report::PATH, page.as_bytes())?;
            let solved = |it: &Nearest| {
                store_result(&Publication::new(&it.model, Status::Solved, &it.timetable), files)
            };
            let nearest = publication.nearest().map(solved).transpose()?;
            return Ok(Version {
                failure: Some(Failure { result, report, nearest, outdated: false }),
                ..version
            });
        }
        let trace =
            files.store("trace.json", serde_json::json!(outcome.trace).to_string().as_bytes())?;
        Ok(Version { trace: Some(trace), ..self.with_timetable(result, &outcome.timetable, model) })
    }

    /// The version with a new timetable, and the desk's pins as far as that keeps them.
    fn with_timetable(&self, stored: Stored, timetable: &Timetable, model: &Model) -> Version {
        let (version, words) = (self.version.clone(), Words::of(&model.language));
        let (adjustments, released) =
            self.plan.as_ref().map(|plan| plan.carry_pins(timetable)).unwrap_or_default();
        let released = released.into_iter().map(|meeting| {
            let time = words.time(meeting.day, meeting.period, &model.calendar);
            format!("{} ({time})", model.lessons[meeting.lesson].subject)
        });
        Version {
            timetable: Some(stored),
            trace: None,
            adjustments,
            released: released.collect(),
            baseline: version.baseline.filter(|_| self.plan.is_some()),
            failure: None,
            ..version
        }
    }
}

pub(super) fn store_result(
    publication: &Publication,
    files: &Files,
) -> Result<Stored, ProjectError> {
    files.store(
        RESULT,
        &export::result_json(publication, &[]).map_err(|error| unmade(RESULT, error))?,
    )
}

fn unmade(name: &str, error: impl ToString) -> ProjectError {
    ProjectError::Unwritable(name.into(), std::io::Error::other(error.to_string()))
}
