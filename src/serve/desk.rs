//! What the server holds: the project, what it shows now, and the search that may be running.
//!
//! Changes take turns, and each is on disk before anyone sees it. Views never wait for a change or
//! a search.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use super::refusal::{Kind, Refusal};
use super::run::Run;
use crate::export::{File, Words};
use crate::project::{Files, Plan, Project, ProjectError, Version, Work};

/// The most bytes in one upload.
pub(super) const UPLOAD_LIMIT: usize = 64 << 20;

pub(crate) struct Desk {
    pub(super) folder: PathBuf,
    pub(super) files: Files,
    project: Mutex<Project>,
    shown: Mutex<Arc<Shown>>,
    pub(super) run: Mutex<Run>,
}

/// One revision of the project.
pub(super) struct Shown {
    pub revision: u64,
    pub work: Work,
    /// The change that each would take back or make again.
    pub undo: Option<String>,
    pub redo: Option<String>,
    /// The published files, made when first asked for.
    pub outputs: OnceLock<Result<Vec<File>, String>>,
}

/// A panic in one request leaves nothing half-done behind a lock, so the others go on.
pub(super) fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Shown {
    fn of(project: &Project, work: Work) -> Arc<Shown> {
        Arc::new(Shown {
            revision: project.revision(),
            undo: project.version(-1).map(|_| work.version.change.clone()),
            redo: project.version(1).map(|next| next.change.clone()),
            work,
            outputs: OnceLock::new(),
        })
    }

    pub fn words(&self) -> Words {
        self.work.version.language.as_deref().map_or(self.work.reading.diagnostics.words, Words::of)
    }

    pub fn refuse(&self, kind: Kind, key: &str) -> Refusal {
        Refusal::new(kind, self.words().get(key))
    }

    pub fn missing(&self) -> Refusal {
        self.refuse(Kind::Missing, "desk.missing")
    }

    pub fn plan(&self) -> Result<&Plan, Refusal> {
        self.work.plan.as_ref().ok_or_else(|| self.missing())
    }

    pub fn unsaved(&self, error: ProjectError) -> Refusal {
        Refusal::new(Kind::Save, self.words().about("desk.not_saved", error))
    }
}

impl Desk {
    pub fn open(folder: &Path) -> Result<Desk, ProjectError> {
        let (project, files) = (Project::open(folder)?, Files::of(folder));
        let work = Work::of(project.version(0).cloned().unwrap_or_default(), &files, None)?;
        let folder = std::path::absolute(folder).unwrap_or_else(|_| folder.to_owned());
        let shown = Mutex::new(Shown::of(&project, work));
        Ok(Desk { folder, files, project: Mutex::new(project), shown, run: Mutex::default() })
    }

    /// Brings in the files named on the command line, unless the last start did.
    pub fn start_with(&self, inputs: &[(String, Vec<u8>)]) -> Result<(), Refusal> {
        let mut turn = self.own_turn();
        let stored = turn.store(inputs)?;
        if stored == turn.project.started_with() {
            return Ok(());
        }
        let work = turn.with_inputs(stored)?;
        turn.finish(work, |project, version| project.add(version, true))
    }

    pub(super) fn shown(&self) -> Arc<Shown> {
        locked(&self.shown).clone()
    }

    /// What is shown, for a tab that must have seen it.
    pub(super) fn shown_at(&self, revision: u64) -> Result<Arc<Shown>, Refusal> {
        let shown = self.shown();
        if shown.revision == revision {
            Ok(shown)
        } else {
            Err(shown.refuse(Kind::Stale, "desk.stale"))
        }
    }

    /// The right to make one change, for a tab that has seen the latest revision.
    pub(super) fn turn(&self, revision: u64) -> Result<Turn<'_>, Refusal> {
        let turn = self.own_turn();
        if locked(&self.run).is_running() {
            return Err(turn.shown.refuse(Kind::Busy, "desk.busy"));
        }
        self.shown_at(revision).map(|_| turn)
    }

    pub(super) fn own_turn(&self) -> Turn<'_> {
        let project = locked(&self.project);
        Turn { desk: self, project, shown: self.shown() }
    }
}

pub(super) struct Turn<'a> {
    pub desk: &'a Desk,
    project: MutexGuard<'a, Project>,
    pub shown: Arc<Shown>,
}

impl Turn<'_> {
    /// A copy of the current version, to be changed and then saved.
    pub fn draft(&self, change: String) -> Version {
        Version { change, ..self.shown.work.version.clone() }
    }

    pub fn work_of(&self, version: Version) -> Result<Work, Refusal> {
        Work::of(version, &self.desk.files, Some(&self.shown.work)).map_err(Refusal::other)
    }

    pub fn store(
        &self,
        files: &[(String, Vec<u8>)],
    ) -> Result<Vec<crate::project::Stored>, Refusal> {
        let stored = files.iter().map(|(name, bytes)| self.desk.files.store(name, bytes));
        stored.collect::<Result<_, _>>().map_err(|error| self.shown.unsaved(error))
    }

    pub fn with_inputs(&self, inputs: Vec<crate::project::Stored>) -> Result<Work, Refusal> {
        let words = self.shown.words();
        let change =
            words.about("desk.change_input", words.list(inputs.iter().map(|stored| &stored.name)));
        self.shown
            .work
            .with_inputs(inputs, change, &self.desk.files)
            .map_err(|error| self.shown.unsaved(error))
    }

    pub fn save(&mut self, version: Version) -> Result<(), Refusal> {
        self.save_work(self.work_of(version)?)
    }

    pub fn save_work(&mut self, work: Work) -> Result<(), Refusal> {
        self.finish(work, |project, version| project.add(version, false))
    }

    /// Undoes with -1 and redoes with 1.
    pub fn travel(&mut self, steps: isize) -> Result<(), Refusal> {
        let version = self.project.version(steps).ok_or_else(|| self.shown.missing())?;
        self.finish(self.work_of(version.clone())?, |project, _| project.travel(steps))
    }

    fn finish(
        &mut self,
        work: Work,
        save: impl FnOnce(&mut Project, Version) -> Result<(), ProjectError>,
    ) -> Result<(), Refusal> {
        save(&mut self.project, work.version.clone()).map_err(|error| self.shown.unsaved(error))?;
        *locked(&self.desk.shown) = Shown::of(&self.project, work);
        Ok(())
    }
}
