//! The public API: load an input, solve it, write the result, verify a timetable.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use crate::export::{self, Formats, Publication, Status};
use crate::import::{self, Loaded};
use crate::job::{self, Options, Outcome};
use crate::model::{Earlier, Record};
use crate::solve::progress::Progress;
use crate::{project, verify};

/// Why a job could not be done. Its text names the file, sheet and cell, what is wrong and what to
/// do.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

impl Error {
    fn of(cause: impl ToString) -> Error {
        Error(cause.to_string())
    }
}

/// Lessons, rooms, groups, lecturers and rules that were read without an error.
#[derive(Clone, Debug)]
pub struct Input {
    pub(crate) loaded: Loaded,
}

impl Input {
    /// Reads whatever `horarium solve` does: workbooks, CSV files, folders, a project, a FET or an
    /// ITC file.
    pub fn load(paths: impl IntoIterator<Item = impl Into<PathBuf>>) -> Result<Input, Error> {
        Input::read(
            &paths.into_iter().map(Into::into).collect::<Vec<_>>(),
            &import::Options::default(),
        )
    }

    pub(crate) fn read(paths: &[PathBuf], options: &import::Options) -> Result<Input, Error> {
        project::load(paths, options).map(|loaded| Input { loaded }).map_err(Error::of)
    }

    /// The input with these timetables' meetings as fixed bookings of the rooms, lecturers and
    /// groups that have the same names. Its warnings say what was matched.
    pub fn around(&self, timetables: &[PathBuf]) -> Result<Input, Error> {
        project::around(&self.loaded, timetables).map(|loaded| Input { loaded }).map_err(Error::of)
    }

    /// What was doubtful or assumed in reading, as text for the user. Empty if nothing was.
    pub fn warnings(&self) -> String {
        self.loaded.diagnostics.to_string()
    }

    /// Makes a timetable, or proves that there is none. `on_progress` is called from any thread, a
    /// few times a second.
    pub fn solve(
        &self,
        options: &Options,
        on_progress: impl Fn(Progress) + Sync,
    ) -> Result<Solution<'_>, Error> {
        let input = match &options.around[..] {
            [] => Cow::Borrowed(self),
            timetables => Cow::Owned(self.around(timetables)?),
        };
        let model = &input.loaded.model;
        let records = options
            .from
            .as_deref()
            .map(|path| project::timetable(path, &self.loaded))
            .transpose()
            .map_err(Error::of)?;
        let earlier = records.map(|records| import::timetable::leniently(records, model));
        let outcome =
            job::run(model, earlier.as_ref(), options, &on_progress).map_err(Error::of)?;
        Ok(Solution { input, earlier, outcome })
    }

    /// Audits a `result.json`, a `timetable.xlsx` or `timetable.csv` edited by hand, or any
    /// timetable list or grid.
    pub fn verify(&self, timetable: impl AsRef<Path>) -> Result<Verification, Error> {
        Ok(self.audit(&project::timetable(timetable.as_ref(), &self.loaded).map_err(Error::of)?))
    }

    pub(crate) fn audit(&self, records: &[Record]) -> Verification {
        let model = &self.loaded.model;
        let (timetable, mut faults) = import::timetable::strictly(records, model);
        let cells = import::timetable::cells_of(&timetable, records, model);
        let audit = verify::audit(model, &timetable);
        faults.extend(export::faults::describe_cells(model, &timetable, &audit, &cells));
        let lines = export::summary::audit_lines(model, &audit, &faults);
        Verification { faults, cost: audit.cost.per_week(model.calendar.weeks), lines }
    }
}

/// A timetable that passed the verifier, or the reasons why there is none with the fullest partial
/// one.
pub struct Solution<'a> {
    input: Cow<'a, Input>,
    earlier: Option<Earlier>,
    outcome: Outcome,
}

impl Solution<'_> {
    /// Whether it is a timetable, a proof that there is none, or neither.
    pub fn status(&self) -> Status {
        self.outcome.status
    }

    /// What the unmet preferences cost in an average week. It is comparable only within one
    /// release.
    pub fn cost(&self) -> f64 {
        self.outcome.audit.cost.per_week(self.input.loaded.model.calendar.weeks)
    }

    /// The text of `result.json`: the meetings, and the conflicts with their repairs.
    pub fn to_json(&self) -> Result<String, Error> {
        let files = export::outputs(&self.publication(), Formats::JSON).map_err(Error::of)?.files;
        let result = files.iter().filter(|file| file.path == export::RESULT);
        Ok(result.map(|file| String::from_utf8_lossy(&file.bytes)).collect())
    }

    /// Replaces the result in a folder, and returns the file to open first.
    pub fn write(&self, folder: impl AsRef<Path>, formats: Formats) -> Result<PathBuf, Error> {
        self.written(folder.as_ref(), formats).map(|written| written.entry)
    }

    pub(crate) fn written(
        &self,
        folder: &Path,
        formats: Formats,
    ) -> Result<export::Written, Error> {
        export::write(&self.publication(), folder, formats, &self.input.loaded.files)
            .map_err(Error::of)
    }

    pub(crate) fn publication(&self) -> Publication<'_> {
        self.outcome.publication(&self.input.loaded.model, self.earlier.as_ref())
    }
}

/// What the verifier says of a timetable.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verification {
    /// A sentence for each missing meeting and each broken hard rule. A valid timetable has none.
    pub faults: Vec<String>,
    /// As [`Solution::cost`].
    pub cost: f64,
    /// The whole answer for a terminal.
    pub(crate) lines: Vec<String>,
}
