//! Finds the input's files on disk, and reads them within the limit.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::limits::{FILE_MEGABYTES, MEGABYTE, RESULT_MEGABYTES};
use super::text::{did_you_mean, nearest};
use super::{Diagnostics, Place};
use crate::words::{Phrase, phrase};

/// What is taken from a folder. A file that is named by itself is read whatever its extension.
const EXTENSIONS: [&str; 7] = ["csv", "tsv", "xlsx", "xlsm", "xls", "ods", "toml"];

pub(super) fn is_project(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"))
}

/// The paths with each folder replaced by its tables and project file, in the order of their names.
pub(super) fn expand(paths: &[PathBuf], diagnostics: &mut Diagnostics) -> Vec<PathBuf> {
    let is_table = |path: &PathBuf| {
        // Spreadsheet programs keep a lock file beside an open workbook.
        let is_hidden =
            path.file_name().is_some_and(|name| name.to_string_lossy().starts_with(['.', '~']));
        let is_known = path
            .extension()
            .is_some_and(|found| EXTENSIONS.iter().any(|it| found.eq_ignore_ascii_case(it)));
        is_known && !is_hidden && path.is_file()
    };
    let mut files = Vec::new();
    for path in paths {
        if !path.is_dir() {
            files.push(path.clone());
            continue;
        }
        let inside: Vec<_> = entries(path).into_iter().filter(is_table).collect();
        if inside.is_empty() {
            diagnostics.error(place(path), "input.empty_folder", "input.empty_folder_fix");
        }
        files.extend(inside);
    }
    files
}

pub(crate) fn each_once(mut paths: Vec<PathBuf>) -> Vec<PathBuf> {
    let mut seen = FxHashSet::default();
    paths.retain(|path| seen.insert(path.canonicalize().unwrap_or_else(|_| path.clone())));
    paths
}

/// A file that Horarium wrote itself, such as a result or a part of a project folder.
pub(crate) fn read_stored(path: &Path) -> io::Result<Vec<u8>> {
    read_up_to(path, RESULT_MEGABYTES)
}

/// A longer file is an error of the kind `FileTooLarge`, which names the limit.
fn read_up_to(path: &Path, megabytes: u64) -> io::Result<Vec<u8>> {
    let (limit, file) = (megabytes * MEGABYTE, File::open(path)?);
    let (length, mut bytes) = (file.metadata()?.len(), Vec::new());
    if length <= limit {
        // A pipe states no length, so the reading is bounded too.
        bytes.reserve(length as usize + 1);
        file.take(limit + 1).read_to_end(&mut bytes)?;
    }
    if length.max(bytes.len() as u64) > limit {
        let why = format!("it has more than {megabytes} MB, which is the limit");
        return Err(io::Error::new(io::ErrorKind::FileTooLarge, why));
    }
    Ok(bytes)
}

pub(super) fn read(path: &Path, diagnostics: &mut Diagnostics) -> Option<Vec<u8>> {
    let (what, fix) = match read_up_to(path, FILE_MEGABYTES) {
        Ok(bytes) => return Some(bytes),
        Err(error) if error.kind() == io::ErrorKind::FileTooLarge => {
            (phrase!("input.file_too_large", most = FILE_MEGABYTES), "input.too_large_fix")
        }
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            (phrase!("input.no_file", near = neighbour(path)), "input.no_file_fix")
        }
        Err(error) => {
            (phrase!("input.file_closed", error = error.to_string()), "input.file_closed_fix")
        }
    };
    diagnostics.error(place(path), what, fix);
    None
}

fn neighbour(path: &Path) -> Phrase {
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let (others, name) = (entries(folder), path.file_name().unwrap_or_default().to_string_lossy());
    did_you_mean(nearest(&name, others.iter().filter_map(|other| other.file_name()?.to_str())))
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> =
        fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()).collect();
    paths.sort();
    paths
}

fn place(path: &Path) -> Place {
    Place::file(&path.display().to_string())
}
