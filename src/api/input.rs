//! An input that can be used: getting one, repairing it, and verifying a timetable against it.

use std::path::{Path, PathBuf};

use super::conflict::{self, Owner, Repair};
use super::diagnostic::Diagnostic;
use super::error::{Error, ErrorKind};
use super::item::Rows;
use super::source::Source;
use super::timetable::Timetable;
use crate::import::{self, Loaded};
use crate::model::Record;
use crate::{export, project, verify};

/// Lessons, rooms, groups, lecturers and rules that were read without an error.
///
/// It comes from files, from bytes, or from a [`Faculty`](crate::Faculty) built in code.
#[derive(Clone, Debug)]
pub struct Input {
    pub(crate) loaded: Loaded,
    /// The cells that repairs edit. Those of a project folder are the desk's to edit.
    source: Option<Source>,
    /// The other timetables that it has bookings from.
    around: Vec<PathBuf>,
    pub(super) owner: Owner,
}

impl Input {
    /// Reads whatever `horarium solve` does: workbooks, CSV files, folders, a project, a FET or an
    /// ITC file.
    pub fn load(paths: impl IntoIterator<Item = impl Into<PathBuf>>) -> Result<Input, Error> {
        let paths: Vec<PathBuf> = paths.into_iter().map(Into::into).collect();
        match &paths[..] {
            [folder] if project::is_project(folder) => Input::read(&paths, &Default::default()),
            _ => Input::from_source(&Source::open(paths)),
        }
    }

    /// Reads files by their names and contents, as [`Source::from_bytes`] takes them.
    pub fn from_bytes(
        files: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<[u8]>)>,
    ) -> Result<Input, Error> {
        Input::from_source(&Source::from_bytes(files))
    }

    /// Reads files with the options and answers that they were given.
    pub fn from_source(source: &Source) -> Result<Input, Error> {
        let loaded = source.read().map_err(|found| Error::of_input(&found, source.rows))?;
        Ok(Input {
            loaded,
            source: Some(source.clone()),
            around: Vec::new(),
            owner: Owner::default(),
        })
    }

    /// As `load`, but it does not keep the cells.
    pub(crate) fn read(paths: &[PathBuf], options: &import::Options) -> Result<Input, Error> {
        let loaded = project::load(paths, options);
        let loaded = loaded.map_err(|found| Error::of_input(&found, Rows::Read))?;
        Ok(Input { loaded, source: None, around: Vec::new(), owner: Owner::default() })
    }

    /// The input with these timetables' meetings as fixed bookings of the rooms, lecturers and
    /// groups that have the same names. Its warnings say what was matched.
    pub fn around(&self, timetables: &[PathBuf]) -> Result<Input, Error> {
        let loaded = project::around(&self.loaded, timetables).map_err(Error::of_timetable)?;
        let (source, around) = (self.source.clone(), [&self.around, timetables].concat());
        Ok(Input { loaded, source, around, owner: self.owner.clone() })
    }

    /// What was doubtful or assumed in reading, as text for the user. Empty if nothing was.
    pub fn warnings(&self) -> String {
        self.loaded.diagnostics.to_string()
    }

    /// The same warnings and notes as data.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        Diagnostic::all(&self.loaded.diagnostics, self.rows())
    }

    /// The names of the days, in order.
    pub fn days(&self) -> &[String] {
        &self.loaded.model.calendar.days
    }

    /// The number of periods in a day.
    pub fn periods(&self) -> usize {
        self.loaded.model.calendar.periods
    }

    /// The timetable that the input itself states, if it is a timetable list or a grid.
    pub fn stated_timetable(&self) -> Option<Timetable> {
        let records = &self.loaded.timetable;
        (!records.is_empty()).then(|| Timetable { records: records.clone() })
    }

    /// A new input with these repairs applied. No file is changed.
    ///
    /// They must come from solving this very input or a clone of it, so apply them in one call.
    /// Take at most one of each conflict. A FET or ITC file and the desk's project folder cannot be
    /// repaired.
    pub fn repaired<'r>(
        &self,
        repairs: impl IntoIterator<Item = &'r Repair>,
    ) -> Result<Input, Error> {
        let language = &self.loaded.model.language;
        let refuse = |(what, fix)| Error::saying(ErrorKind::Repair, what, fix, language);
        let edits = conflict::edits_of(repairs, &self.owner).map_err(refuse)?;
        let at_desk = || refuse(("library.of_desk".into(), "library.of_desk_fix"));
        let source = self.source.as_ref().ok_or_else(at_desk)?.edited(edits);
        let loaded = source.read();
        let loaded = loaded.map_err(|it| Error::listing(ErrorKind::Repair, &it, source.rows))?;
        Input { loaded, source: Some(source), around: Vec::new(), owner: Owner::default() }
            .around(&self.around)
    }

    /// The input as a clean xlsx workbook, which `horarium convert` also writes.
    pub fn to_workbook(&self) -> Result<Vec<u8>, Error> {
        export::workbook::clean_workbook(&self.loaded.model).map_err(Error::of_output)
    }

    /// Audits a `result.json`, a `timetable.xlsx` or `timetable.csv` edited by hand, or any
    /// timetable list or grid.
    pub fn verify(&self, timetable: impl AsRef<Path>) -> Result<Verification, Error> {
        let records = project::timetable(timetable.as_ref(), &self.loaded);
        Ok(self.audit(&records.map_err(Error::of_timetable)?))
    }

    /// Audits a timetable that is in memory.
    pub fn verify_timetable(&self, timetable: &Timetable) -> Verification {
        self.audit(&timetable.fitted_to(&self.loaded.model))
    }

    pub(crate) fn audit(&self, records: &[Record]) -> Verification {
        let model = &self.loaded.model;
        let (timetable, mut faults) = import::timetable::strictly(records, model);
        let cells = import::timetable::cells_of(&timetable, records, model);
        let audit = verify::audit(model, &timetable);
        faults.extend(export::faults::describe_cells(model, &timetable, &audit, &cells));
        Verification {
            #[cfg(feature = "cli")]
            lines: export::summary::audit_lines(model, &audit, &faults),
            faults,
            cost: audit.cost.per_week(model.calendar.weeks),
        }
    }

    pub(super) fn rows(&self) -> Rows {
        self.source.as_ref().map_or(Rows::Read, |source| source.rows)
    }
}

/// What the verifier says of a timetable.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verification {
    /// A sentence for each missing meeting and each broken hard rule. A valid timetable has none.
    pub faults: Vec<String>,
    /// As [`Solution::cost`](crate::Solution::cost).
    pub cost: f64,
    /// The whole answer for a terminal.
    #[cfg(feature = "cli")]
    pub(crate) lines: Vec<String>,
}
