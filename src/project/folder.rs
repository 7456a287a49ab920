//! Keeps a project on disk, so that a crash at any moment leaves the last saved version whole.
//!
//! New files are written first and never changed. Replacing `horarium-project.json` then saves in
//! one step.

use std::collections::BTreeSet;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::{Stored, Version};
use crate::export::{file_stem, fingerprint};
use crate::import::read_stored;

const FORMAT: u32 = 1;
const HISTORY: &str = "horarium-project.json";
const FILES: &str = "files";
const LOCK: &str = "desk.lock";
/// How many changes can be undone.
const KEPT_VERSIONS: usize = 100;

#[derive(Debug, thiserror::Error)]
pub(crate) enum ProjectError {
    #[error("Another desk has {} open. Use that one, or close it first.", .0.display())]
    Busy(PathBuf),
    #[error(
        "Another desk has changed {} meanwhile. Close this desk and start it again.",
        .0.display()
    )]
    ChangedElsewhere(PathBuf),
    #[error(
        "{} has other files in it and is not a project. Choose an empty or a new folder.",
        .0.display()
    )]
    NotEmpty(PathBuf),
    #[error(
        "{} has format {}, which is newer than this program. Update Horarium.",
        .0.display(), .1
    )]
    Newer(PathBuf, u32),
    #[error(
        "{} cannot be read: {}. Restore it from a copy, or start a project in another folder.",
        .0.display(), .1
    )]
    Damaged(PathBuf, String),
    #[error(
        "Cannot write {}: {}. Check that the disk has room and that you may write there.",
        .0.display(), .1
    )]
    Unwritable(PathBuf, io::Error),
}

#[derive(Clone, Serialize, Deserialize)]
struct History {
    format: u32,
    /// Goes up with every save, undo and redo included.
    revision: u64,
    /// The files last named on the command line, which a restart with the same command must not
    /// bring in again.
    #[serde(default)]
    started_with: Vec<Stored>,
    /// The current version. Those after it can be redone.
    position: usize,
    versions: Vec<Version>,
}

/// A project that this process alone may change.
pub(crate) struct Project {
    dir: PathBuf,
    history: History,
    _lock: fs::File,
}

pub(super) fn is_project(dir: &Path) -> bool {
    dir.join(HISTORY).is_file()
}

/// The current version, for reading while a desk may have the project open.
pub(super) fn peek(dir: &Path) -> Result<Version, ProjectError> {
    read_history(dir).map(|mut history| history.versions.swap_remove(history.position))
}

fn read_history(dir: &Path) -> Result<History, ProjectError> {
    #[derive(Deserialize)]
    struct Heading {
        format: u32,
    }
    let path = dir.join(HISTORY);
    let damaged = |why: &dyn ToString| ProjectError::Damaged(path.clone(), why.to_string());
    let bytes = read_stored(&path).map_err(|error| damaged(&error))?;
    let Heading { format } = serde_json::from_slice(&bytes).map_err(|error| damaged(&error))?;
    if format > FORMAT {
        return Err(ProjectError::Newer(path, format));
    }
    let history: History = serde_json::from_slice(&bytes).map_err(|error| damaged(&error))?;
    if history.position < history.versions.len() {
        Ok(history)
    } else {
        Err(damaged(&"it has no current version"))
    }
}

impl Project {
    /// Opens the project in a folder, or starts one there if the folder is new or empty.
    pub fn open(dir: &Path) -> Result<Project, ProjectError> {
        let unwritable = |error| ProjectError::Unwritable(dir.to_owned(), error);
        fs::create_dir_all(dir).map_err(unwritable)?;
        let foreign = |entry: fs::DirEntry| {
            entry.file_name().to_str().is_none_or(|n| n != LOCK && !n.starts_with('.'))
        };
        if !is_project(dir) && fs::read_dir(dir).map_err(unwritable)?.flatten().any(foreign) {
            return Err(ProjectError::NotEmpty(dir.to_owned()));
        }
        let lock = fs::File::create(dir.join(LOCK)).map_err(unwritable)?;
        // On a disk that has no locks, the check of the revision before each save is what is left.
        if let Err(fs::TryLockError::WouldBlock) = lock.try_lock() {
            return Err(ProjectError::Busy(dir.to_owned()));
        }
        if !is_project(dir) {
            let versions = vec![Version::default()];
            write_history(
                dir,
                &History {
                    format: FORMAT,
                    revision: 0,
                    started_with: Vec::new(),
                    position: 0,
                    versions,
                },
            )?;
        }
        Ok(Project { dir: dir.to_owned(), history: read_history(dir)?, _lock: lock })
    }

    pub fn revision(&self) -> u64 {
        self.history.revision
    }

    /// The current version, or the one so many steps of redo (or, below zero, of undo) away.
    pub fn version(&self, steps: isize) -> Option<&Version> {
        self.history.versions.get(self.history.position.checked_add_signed(steps)?)
    }

    pub fn started_with(&self) -> &[Stored] {
        &self.history.started_with
    }

    /// Saves a new current version. What could be redone is forgotten.
    pub fn add(&mut self, version: Version, from_command_line: bool) -> Result<(), ProjectError> {
        let mut history = self.history.clone();
        if from_command_line {
            history.started_with.clone_from(&version.inputs);
        }
        history.versions.truncate(history.position + 1);
        history.versions.drain(..history.versions.len().saturating_sub(KEPT_VERSIONS));
        history.position = history.versions.len();
        history.versions.push(version);
        self.save(history)
    }

    /// Makes `version(steps)` the current one.
    pub fn travel(&mut self, steps: isize) -> Result<(), ProjectError> {
        let position =
            self.history.position.saturating_add_signed(steps).min(self.history.versions.len() - 1);
        self.save(History { position, ..self.history.clone() })
    }

    fn save(&mut self, mut history: History) -> Result<(), ProjectError> {
        if read_history(&self.dir)?.revision != self.history.revision {
            return Err(ProjectError::ChangedElsewhere(self.dir.clone()));
        }
        history.revision += 1;
        write_history(&self.dir, &history)?;
        let before = std::mem::replace(&mut self.history, history);
        let needed: BTreeSet<&str> =
            self.history.files().map(|stored| stored.file.as_str()).collect();
        for stored in before.files().filter(|stored| !needed.contains(stored.file.as_str())) {
            let _ = Files::of(&self.dir).path(stored).map(fs::remove_file);
        }
        Ok(())
    }
}

impl History {
    fn files(&self) -> impl Iterator<Item = &Stored> {
        self.versions.iter().flat_map(Version::stored)
    }
}

fn write_history(dir: &Path, history: &History) -> Result<(), ProjectError> {
    let bytes = serde_json::to_vec_pretty(history)
        .map_err(|error| ProjectError::Unwritable(dir.into(), error.into()))?;
    write_durably(dir, HISTORY, &bytes)
}

fn write_durably(dir: &Path, name: &str, bytes: &[u8]) -> Result<(), ProjectError> {
    let (draft, path) = (dir.join(".draft"), dir.join(name));
    let write = || {
        let mut file = fs::File::create(&draft)?;
        file.write_all(bytes)?;
        file.sync_all()?;
        drop(file);
        fs::rename(&draft, &path)
    };
    write().map_err(|error| ProjectError::Unwritable(path.clone(), error))?;
    // This makes the new name last. Windows cannot open a folder, and needs no such step.
    let _ = fs::File::open(dir).and_then(|dir| dir.sync_all());
    Ok(())
}

/// A project's files, each named after its content.
#[derive(Clone)]
pub(crate) struct Files(PathBuf);

impl Files {
    pub fn of(project: &Path) -> Files {
        Files(project.join(FILES))
    }

    pub fn store(&self, name: &str, bytes: &[u8]) -> Result<Stored, ProjectError> {
        let plain = |extension: &str| {
            (1..6).contains(&extension.len())
                && extension.chars().all(|c| c.is_ascii_alphanumeric())
        };
        let (stem, extension) =
            name.rsplit_once('.').filter(|parts| plain(parts.1)).unwrap_or((name, "bin"));
        let file = format!(
            "{}{:016x}.{}",
            file_stem(stem),
            fingerprint(bytes),
            extension.to_ascii_lowercase()
        );
        if !fs::read(self.0.join(&file)).is_ok_and(|known| known == bytes) {
            let _ = fs::create_dir(&self.0);
            write_durably(&self.0, &file, bytes)?;
        }
        Ok(Stored { name: name.to_owned(), file })
    }

    pub fn read(&self, stored: &Stored) -> Result<Vec<u8>, ProjectError> {
        read_stored(&self.path(stored)?).map_err(|error| self.damaged(stored, error))
    }

    pub fn damaged(&self, stored: &Stored, why: impl ToString) -> ProjectError {
        ProjectError::Damaged(self.0.join(&stored.file), why.to_string())
    }

    /// A project may come from someone else, so what it names must be a plain file inside it.
    fn path(&self, stored: &Stored) -> Result<PathBuf, ProjectError> {
        let path = self.0.join(&stored.file);
        let plain_name =
            stored.file.chars().all(|c| c.is_ascii_alphanumeric() || matches!(c, '-' | '.'));
        let inside = plain_name && !self.0.is_symlink() && !path.is_symlink();
        if inside { Ok(path) } else { Err(self.damaged(stored, "it is outside the project")) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn named(change: &str) -> Version {
        Version { change: change.into(), ..Version::default() }
    }

    #[test]
    fn history_survives_a_restart_and_a_new_change_ends_redo() {
        let dir = tempfile::tempdir().unwrap();
        let mut project = Project::open(dir.path()).unwrap();
        let stored = Files::of(dir.path()).store("../Нагрузка.XLSX", b"cells").unwrap();
        project.add(named("one"), false).unwrap();
        project.add(Version { inputs: vec![stored.clone()], ..named("two") }, false).unwrap();
        project.travel(-1).unwrap();
        drop(project);

        let mut project = Project::open(dir.path()).unwrap();
        assert_eq!((project.revision(), project.version(0)), (3, Some(&named("one"))));
        assert_eq!(
            Files::of(dir.path()).read(&project.version(1).unwrap().inputs[0]).unwrap(),
            b"cells"
        );
        project.add(named("three"), false).unwrap();
        assert!(project.version(1).is_none() && Files::of(dir.path()).read(&stored).is_err());
    }

    #[test]
    fn a_second_desk_is_refused_and_a_change_from_elsewhere_is_noticed() {
        let dir = tempfile::tempdir().unwrap();
        let mut project = Project::open(dir.path()).unwrap();
        assert!(matches!(Project::open(dir.path()), Err(ProjectError::Busy(_))));
        write_history(dir.path(), &History { revision: 7, ..project.history.clone() }).unwrap();
        assert!(matches!(
            project.add(named("mine"), false),
            Err(ProjectError::ChangedElsewhere(_))
        ));
        assert_eq!(project.version(0), Some(&Version::default()));
    }

    #[test]
    fn a_newer_format_and_a_folder_of_other_things_are_left_alone() {
        let dir = tempfile::tempdir().unwrap();
        fs::write(dir.path().join("thesis.docx"), "").unwrap();
        assert!(matches!(Project::open(dir.path()), Err(ProjectError::NotEmpty(_))));
        fs::write(dir.path().join(HISTORY), r#"{"format": 2}"#).unwrap();
        assert!(matches!(Project::open(dir.path()), Err(ProjectError::Newer(_, 2))));
    }

    #[test]
    fn a_project_cannot_name_a_file_outside_itself() {
        let dir = tempfile::tempdir().unwrap();
        let files = Files::of(dir.path());
        files.store("a.csv", b"a").unwrap();
        fs::write(dir.path().join("notes"), "mine").unwrap();
        assert!(files.read(&Stored { name: "a.csv".into(), file: "../notes".into() }).is_err());
    }
}
