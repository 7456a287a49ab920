//! Parts a cell by the pattern that a project file gives for it.

use regex_lite::Regex;

use super::{Parts, names_in};
use crate::import::project::CELL_PARTS;
use crate::import::values::{Slot, tidy, week_list};

/// A lesson for each match.
pub(in crate::import) fn by_pattern(pattern: &Regex, text: &str, at: usize) -> Vec<Parts> {
    let lesson = |found: regex_lite::Captures| {
        let [subject, kind, lecturers, groups, subgroup, rooms, weeks, time] = CELL_PARTS
            .map(|name| found.name(name).map(|part| tidy(part.as_str())).unwrap_or_default());
        let list =
            |text: &str| names_in(text).into_iter().filter(|name| !name.is_empty()).collect();
        Parts {
            subject,
            kind,
            lecturers: list(&lecturers),
            groups: list(&groups),
            subgroup,
            rooms: list(&rooms),
            is_doubtful: !weeks.is_empty() && week_list(&weeks).is_none(),
            weeks: week_list(&weeks).filter(|_| !weeks.is_empty()),
            slot: Slot::of(&time),
            texts: (at, at),
        }
    };
    pattern.captures_iter(text).map(lesson).filter(|parts| !parts.subject.is_empty()).collect()
}
