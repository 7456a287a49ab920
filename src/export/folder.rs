//! Puts a run's files into the output folder: all of them, or none.
//!
//! The folder's `.horarium/files` lists what earlier runs wrote. Only those files are ever replaced
//! or removed. New files are written beside that list and then renamed into place, and a failure
//! renames everything back.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::io::{self, Write};
use std::path::{Component, Path, PathBuf};

use super::{File, RESULT, fingerprint};

const OWN: &str = ".horarium";

/// Why the output was not written. The earlier result is still in the folder.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum WriteError {
    /// An output has the path of one of the inputs.
    #[error(
        "{} is an input, and the result would overwrite it. Choose another output folder.",
        .0.display()
    )]
    IsInput(PathBuf),
    /// An output has the path of a file that no earlier run wrote.
    #[error(
        "{} is in the way, and Horarium did not write it. Move it, or choose another output \
         folder.",
        .0.display()
    )]
    NotOurs(PathBuf),
    /// The output folder's name is that of a file.
    #[error("{} is a file, and the result needs a folder. Choose another name.", .0.display())]
    NotAFolder(PathBuf),
    /// Another program holds the file.
    #[error(
        "{} is open in another program, such as Excel. Close it there and try again.",
        .0.display()
    )]
    InUse(PathBuf),
    /// The disk refused.
    #[error(
        "Cannot write {}: {source}. Check that the disk has room and that you may write \
         there.",
        path.display()
    )]
    Io { path: PathBuf, source: io::Error },
    /// The timetable does not fit a format.
    #[error("Cannot make {file}: {reason}. Leave that format out.")]
    Format { file: String, reason: String },
}

impl WriteError {
    pub(crate) fn at(path: &Path) -> impl FnOnce(io::Error) -> WriteError {
        // Windows reports a file that Excel holds as a sharing or a lock violation.
        move |source| match source.raw_os_error() {
            Some(32 | 33) if cfg!(windows) => WriteError::InUse(path.to_owned()),
            _ => WriteError::Io { path: path.to_owned(), source },
        }
    }

    pub(crate) fn making(file: &str, reason: impl std::fmt::Display) -> WriteError {
        WriteError::Format { file: file.to_owned(), reason: reason.to_string() }
    }
}

/// Each file that we wrote, with a fingerprint if it is one that people edit.
type Manifest = BTreeMap<String, String>;

/// Makes `files` the folder's result. Returns the new paths of spreadsheets that had been edited by
/// hand.
pub(super) fn replace(
    dir: &Path,
    files: &[File],
    inputs: &[PathBuf],
) -> Result<Vec<PathBuf>, WriteError> {
    let (own, inputs) = (dir.join(OWN), Inputs::of(inputs));
    let _lock = lock(dir)?;
    let before = read_manifest(&own);
    check_paths(dir, files.iter().map(|file| file.path.as_str()), &before, &inputs)?;
    let after: Manifest =
        files.iter().map(|file| (file.path.clone(), mark(&file.path, &file.bytes))).collect();
    let gone = before.keys().filter(|path| !after.contains_key(*path));
    let stale: Vec<&String> =
        gone.filter(|path| dir.join(path).is_file() && !inputs.has(&dir.join(path))).collect();
    let mut swap = Swap {
        dir,
        work: own.join("work"),
        before: &before,
        done: Vec::new(),
        set_aside: Vec::new(),
    };
    let outcome = swap.run(files, &stale, &after);
    if outcome.is_err() {
        swap.undo();
    }
    let _ = fs::remove_dir_all(&swap.work);
    for folder in folders(stale.into_iter().chain(after.keys())).into_iter().rev() {
        // This fails, as it should, for a folder that still holds something.
        let _ = fs::remove_dir(dir.join(folder));
    }
    outcome.map(|()| swap.set_aside)
}

/// Finds out whether `replace` would refuse files with these paths, and leaves nothing behind.
pub(super) fn check(dir: &Path, paths: &[String], inputs: &[PathBuf]) -> Result<(), WriteError> {
    let (own, is_there) = (dir.join(OWN), |path: &&Path| path.symlink_metadata().is_ok());
    let nearest = own.ancestors().find(is_there).unwrap_or(Path::new("."));
    if !nearest.is_dir() {
        return Err(WriteError::NotAFolder(nearest.to_owned()));
    }
    // Only a trial shows whether a disk takes a new file.
    for folder in [nearest, dir].into_iter().filter(|folder| folder.is_dir()) {
        tempfile::tempfile_in(folder).map_err(WriteError::at(dir))?;
    }
    let before = read_manifest(&own);
    check_paths(dir, paths.iter().map(String::as_str), &before, &Inputs::of(inputs))?;
    for name in before.keys().filter(|name| is_spreadsheet(name)) {
        let path = dir.join(name);
        let opened = fs::File::options().append(true).open(&path).map_err(WriteError::at(&path));
        if let Err(in_use @ WriteError::InUse(_)) = opened {
            return Err(in_use);
        }
    }
    Ok(())
}

/// The inputs by their real paths.
struct Inputs(Vec<PathBuf>);

impl Inputs {
    fn of(paths: &[PathBuf]) -> Inputs {
        Inputs(paths.iter().filter_map(|path| path.canonicalize().ok()).collect())
    }

    fn has(&self, path: &Path) -> bool {
        path.canonicalize().is_ok_and(|path| self.0.contains(&path))
    }
}

fn check_paths<'a>(
    dir: &Path,
    names: impl Iterator<Item = &'a str>,
    before: &Manifest,
    inputs: &Inputs,
) -> Result<(), WriteError> {
    for name in names {
        let path = dir.join(name);
        match path.symlink_metadata() {
            Ok(_) if inputs.has(&path) => return Err(WriteError::IsInput(path)),
            Ok(found) if found.is_dir() || !before.contains_key(name) => {
                return Err(WriteError::NotOurs(path));
            }
            Ok(_) => {}
            Err(_) => {
                if let Some(folder) = path.parent().filter(|folder| folder.is_file()) {
                    return Err(WriteError::NotOurs(folder.to_owned()));
                }
            }
        }
    }
    Ok(())
}

/// Waits for any other run into this folder. A disk that has no locks is written without one.
fn lock(dir: &Path) -> Result<fs::File, WriteError> {
    if dir.is_file() {
        return Err(WriteError::NotAFolder(dir.to_owned()));
    }
    let own = dir.join(OWN);
    fs::create_dir_all(&own).map_err(WriteError::at(dir))?;
    let path = own.join("lock");
    let file = fs::File::create(&path).map_err(WriteError::at(&path))?;
    let _ = file.lock();
    Ok(file)
}

fn read_manifest(own: &Path) -> Manifest {
    let text = fs::read_to_string(own.join("files")).unwrap_or_default();
    let inside =
        |path: &str| Path::new(path).components().all(|part| matches!(part, Component::Normal(_)));
    let entries =
        text.lines().filter_map(|line| line.split_once('\t')).filter(|(path, _)| inside(path));
    entries.map(|(path, mark)| (path.to_owned(), mark.to_owned())).collect()
}

fn manifest_text(manifest: &Manifest) -> String {
    manifest.iter().map(|(path, mark)| format!("{path}\t{mark}\n")).collect()
}

fn is_spreadsheet(path: &str) -> bool {
    path.ends_with(".xlsx") || path.ends_with(".csv")
}

fn mark(path: &str, bytes: &[u8]) -> String {
    if is_spreadsheet(path) { format!("{:016x}", fingerprint(bytes)) } else { String::new() }
}

fn folders<'a>(paths: impl Iterator<Item = &'a String>) -> BTreeSet<&'a str> {
    paths.filter_map(|path| Some(path.rsplit_once('/')?.0)).collect()
}

/// One replacement under way.
struct Swap<'a> {
    dir: &'a Path,
    work: PathBuf,
    before: &'a Manifest,
    /// Each path that was changed, with the place of its earlier content.
    done: Vec<(PathBuf, Option<PathBuf>)>,
    set_aside: Vec<PathBuf>,
}

impl Swap<'_> {
    fn run(
        &mut self,
        files: &[File],
        stale: &[&String],
        after: &Manifest,
    ) -> Result<(), WriteError> {
        let _ = fs::remove_dir_all(&self.work);
        fs::create_dir(&self.work).map_err(WriteError::at(self.dir))?;
        let unchanged = |file: &File| {
            fs::read(self.dir.join(&file.path)).is_ok_and(|bytes| bytes == file.bytes)
        };
        let mut staged = Vec::new();
        for file in files.iter().filter(|file| !unchanged(file)) {
            // Everything else can be made again from result.json, so only that waits for the disk.
            let precious = file.path.ends_with(".json") && self.before.contains_key(RESULT);
            staged.push((
                file.path.as_str(),
                self.stage(&staged.len().to_string(), &file.bytes, precious)?,
            ));
        }
        // Both runs' files are listed meanwhile, so that a run that is killed leaves none that the
        // next would disown.
        let both: Manifest = after.clone().into_iter().chain(self.before.clone()).collect();
        self.list(&both, self.before)?;
        for folder in folders(after.keys()).into_iter().map(|folder| self.dir.join(folder)) {
            fs::create_dir_all(&folder).map_err(WriteError::at(&folder))?;
        }
        for (path, new) in staged {
            self.put(path, Some(&new))?;
        }
        for path in stale {
            self.put(path, None)?;
        }
        self.list(after, &both)
    }

    fn stage(&self, name: &str, bytes: &[u8], sync: bool) -> Result<PathBuf, WriteError> {
        let path = self.work.join(name);
        let write = |mut file: fs::File| {
            file.write_all(bytes).and_then(|()| if sync { file.sync_data() } else { Ok(()) })
        };
        fs::File::create(&path).and_then(write).map_err(WriteError::at(self.dir))?;
        Ok(path)
    }

    fn list(&mut self, manifest: &Manifest, listed: &Manifest) -> Result<(), WriteError> {
        if manifest == listed {
            return Ok(());
        }
        let new =
            self.stage("files", manifest_text(manifest).as_bytes(), !self.before.is_empty())?;
        self.put(&format!("{OWN}/files"), Some(&new))
    }

    /// Replaces or removes one file, keeping what it held.
    fn put(&mut self, name: &str, new: Option<&Path>) -> Result<(), WriteError> {
        let path = self.dir.join(name);
        let mut kept = None;
        if path.symlink_metadata().is_ok() {
            let edited = self.edited_copy(name, &path);
            let place = edited
                .clone()
                .unwrap_or_else(|| self.work.join(format!("old-{}", self.done.len())));
            // With a link the file is never missing. Windows must rename, which is how it says that
            // Excel has the file.
            if new.is_none() || cfg!(windows) || fs::hard_link(&path, &place).is_err() {
                fs::rename(&path, &place).map_err(WriteError::at(&path))?;
            }
            self.set_aside.extend(edited);
            kept = Some(place);
        }
        self.done.push((path.clone(), kept));
        new.map_or(Ok(()), |new| fs::rename(new, &path).map_err(WriteError::at(&path)))
    }

    /// A free name for a spreadsheet of ours that someone has changed since.
    fn edited_copy(&self, name: &str, path: &Path) -> Option<PathBuf> {
        let written = self.before.get(name).filter(|mark| !mark.is_empty())?;
        let (stem, extension) = name.rsplit_once('.')?;
        let mut names = (1..).map(|n| self.dir.join(format!("{stem}-edited-{n}.{extension}")));
        (mark(name, &fs::read(path).ok()?) != *written)
            .then(|| names.find(|name| !name.exists()))?
    }

    fn undo(&mut self) {
        for (path, kept) in self.done.drain(..).rev() {
            let _ = kept.map_or_else(|| fs::remove_file(&path), |kept| fs::rename(kept, &path));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn run(
        dir: &Path,
        files: &[(&str, &str)],
        inputs: &[PathBuf],
    ) -> Result<Vec<PathBuf>, WriteError> {
        replace(
            dir,
            &files.iter().map(|(path, text)| File::new(*path, *text)).collect::<Vec<_>>(),
            inputs,
        )
    }

    fn text(dir: &Path, name: &str) -> String {
        fs::read_to_string(dir.join(name)).unwrap()
    }

    #[test]
    fn a_second_run_removes_its_stale_files_and_no_others() {
        let dir = tempfile::tempdir().unwrap();
        let dir = dir.path();
        run(dir, &[("index.html", "1"), ("groups/a.html", "1"), ("rooms/r.html", "1")], &[])
            .unwrap();
        fs::write(dir.join("groups/mine.html"), "mine").unwrap();
        run(dir, &[("index.html", "2")], &[]).unwrap();
        assert_eq!(
            (text(dir, "index.html"), text(dir, "groups/mine.html")),
            ("2".into(), "mine".into())
        );
        assert!(!dir.join("groups/a.html").exists() && !dir.join("rooms").exists());
    }

    #[test]
    fn a_file_of_someone_else_or_an_input_is_never_replaced() {
        let dir = tempfile::tempdir().unwrap();
        let dir = dir.path();
        run(dir, &[("conflict-1.xlsx", "1")], &[]).unwrap();
        fs::write(dir.join("index.html"), "mine").unwrap();
        let inputs = [dir.join("./conflict-1.xlsx")];
        assert!(matches!(run(dir, &[("index.html", "2")], &[]), Err(WriteError::NotOurs(_))));
        assert!(matches!(
            run(dir, &[("conflict-1.xlsx", "2")], &inputs),
            Err(WriteError::IsInput(_))
        ));
        run(dir, &[(RESULT, "2")], &inputs).unwrap();
        assert_eq!(
            (text(dir, "index.html"), text(dir, "conflict-1.xlsx")),
            ("mine".into(), "1".into())
        );
    }

    #[test]
    fn a_check_refuses_what_a_run_would_and_leaves_nothing_behind() {
        let top = tempfile::tempdir().unwrap();
        let (top, paths) = (top.path(), [RESULT.to_owned(), "rooms/r.html".to_owned()]);
        check(&top.join("new/out"), &paths, &[]).unwrap();
        assert_eq!(fs::read_dir(top).unwrap().count(), 0);
        run(top, &[(RESULT, "1")], &[]).unwrap();
        check(top, &paths, &[]).unwrap();
        assert!(matches!(check(top, &paths, &[top.join(RESULT)]), Err(WriteError::IsInput(_))));
        fs::write(top.join("rooms"), "mine").unwrap();
        assert!(matches!(check(top, &paths, &[]), Err(WriteError::NotOurs(_))));
        assert!(matches!(
            check(&top.join("rooms/out"), &paths, &[]),
            Err(WriteError::NotAFolder(_))
        ));
    }

    #[test]
    fn a_failure_half_way_puts_the_earlier_result_back() {
        let dir = tempfile::tempdir().unwrap();
        let dir = dir.path();
        run(dir, &[(RESULT, "1")], &[]).unwrap();
        let too_long = "x".repeat(300);
        assert!(run(dir, &[(RESULT, "2"), ("index.html", "2"), (&too_long, "2")], &[]).is_err());
        assert_eq!(
            (text(dir, RESULT), text(dir, ".horarium/files")),
            ("1".into(), "result.json\t\n".into())
        );
        assert!(!dir.join("index.html").exists());
    }

    #[test]
    fn a_spreadsheet_edited_by_hand_is_set_aside() {
        let dir = tempfile::tempdir().unwrap();
        let dir = dir.path();
        run(dir, &[("timetable.csv", "1")], &[]).unwrap();
        assert!(run(dir, &[("timetable.csv", "2")], &[]).unwrap().is_empty());
        fs::write(dir.join("timetable.csv"), "by hand").unwrap();
        assert_eq!(
            run(dir, &[("timetable.csv", "3")], &[]).unwrap(),
            [dir.join("timetable-edited-1.csv")]
        );
        assert_eq!(
            (text(dir, "timetable.csv"), text(dir, "timetable-edited-1.csv")),
            ("3".into(), "by hand".into())
        );
    }

    #[test]
    fn a_damaged_list_removes_nothing_outside_the_folder() {
        let top = tempfile::tempdir().unwrap();
        let dir = top.path().join("out");
        run(&dir, &[(RESULT, "1")], &[]).unwrap();
        fs::write(top.path().join("notes"), "mine").unwrap();
        fs::write(dir.join(".horarium/files"), "../notes\t\nresult.json\t\n").unwrap();
        run(&dir, &[(RESULT, "2")], &[]).unwrap();
        assert_eq!(text(top.path(), "notes"), "mine");
    }
}
