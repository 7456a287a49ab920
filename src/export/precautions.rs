//! Keeps a search from being lost to the output folder: a check before it, and a rescue after it.

use std::io::Write;
use std::path::{Path, PathBuf};

use super::schedules::Schedules;
use super::{
    Formats, Publication, RESULT, WriteError, changes, csv, fet, folder, ics, itc, json, site, xlsx,
};
use crate::model::{Format, Model, Timetable};

/// Refuses a folder that could not take a solved timetable of this model.
pub(crate) fn check_folder(
    dir: &Path,
    model: &Model,
    formats: Formats,
    has_earlier: bool,
    inputs: &[PathBuf],
) -> Result<(), WriteError> {
    // Nothing can be in the way in a folder that is not there yet.
    let paths = if dir.is_dir() { paths(model, formats, has_earlier) } else { Vec::new() };
    folder::check(dir, &paths, inputs)
}

fn paths(model: &Model, formats: Formats, has_earlier: bool) -> Vec<String> {
    let fixed = [
        (true, RESULT),
        (formats.xlsx, xlsx::PATH),
        (formats.csv, csv::PATH),
        (matches!(model.format, Format::Fet(_)), fet::PATH),
        (matches!(model.format, Format::Itc), itc::PATH),
    ];
    let mut paths: Vec<String> = fixed.iter().filter(|it| it.0).map(|it| it.1.into()).collect();
    paths.extend(site::fixed_paths(has_earlier).filter(|_| formats.html).map(String::from));
    let has_calendars = formats.ics && ics::can_be_made(&model.calendar);
    if formats.html || has_calendars {
        for entry in Schedules::of(model, &Timetable::default()).entries {
            paths.extend(formats.html.then(|| format!("{}.html", entry.path)));
            paths.extend(has_calendars.then(|| format!("{}.ics", entry.path)));
        }
    }
    paths
}

/// Saves `result.json` under a new name, in the first place that takes it: the output folder, the
/// working folder or the temporary one.
pub(crate) fn save_elsewhere(publication: &Publication, dir: &Path) -> Option<PathBuf> {
    let Publication { model, timetable, earlier, .. } = *publication;
    let changes = earlier.map(|earlier| changes::changes(earlier, timetable, model));
    let bytes = json::result(publication, &changes.unwrap_or_default()).ok()?;
    let save = |folder: &Path| -> std::io::Result<PathBuf> {
        // Until it is kept, a failure removes it.
        let mut file = (tempfile::Builder::new().prefix("result-").suffix(".json"))
            .make_in(folder, |path| std::fs::File::create_new(path))?;
        file.write_all(&bytes)?;
        file.as_file().sync_data()?;
        Ok(file.keep()?.1)
    };
    [dir, Path::new("."), &std::env::temp_dir()].into_iter().find_map(|folder| save(folder).ok())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::export::{Status, outputs};
    use crate::model::Earlier;
    use crate::model::testing::scattered;

    #[test]
    fn the_paths_that_are_checked_are_those_that_a_solved_run_writes() {
        let (model, timetable) = scattered(2);
        let (earlier, audit) = (Earlier::default(), crate::verify::audit(&model, &timetable));
        let publication = Publication {
            earlier: Some(&earlier),
            audit: Some(&audit),
            ..Publication::new(&model, Status::Solved, &timetable)
        };
        let files = outputs(&publication, Formats::ALL).unwrap().files.into_iter();
        let mut written: Vec<_> =
            files.map(|file| file.path).filter(|path| !path.starts_with("faculty/")).collect();
        let mut checked = paths(&model, Formats::ALL, true);
        written.sort();
        checked.sort();
        assert_eq!(checked, written);
    }
}
