//! Turns the files that a dispatcher has into a model, or says what is wrong with them.
//!
//! `cells` makes text of a spreadsheet's bytes, and `sheets` takes it from there. `shape` tells a
//! table from a grid, a matrix or a form, and unfolds those into records. `table` finds what
//! columns mean, `split` parts a cell that says several things, and `values` knows days, times and
//! people by their look. `gather` makes lessons of an earlier timetable's meetings, `assemble`
//! makes the model, and `doubts` asks what is left to ask.

mod address;
mod assemble;
mod built;
mod cells;
mod diagnostic;
mod doubts;
mod draft;
mod edits;
mod fet;
mod files;
mod gather;
mod heading;
mod input;
mod itc;
mod layout;
mod limits;
mod place;
mod project;
mod question;
mod reading;
// Layouts and project files need it too, so it is no part of `table`.
mod role;
mod shape;
mod sheets;
mod split;
mod table;
#[cfg(test)]
mod tests;
mod text;
pub(crate) mod timetable;
mod values;
mod words;

use std::path::PathBuf;

pub(crate) use built::{BuiltRow, BuiltTable};
pub(crate) use diagnostic::{Diagnostic, Diagnostics, Severity};
pub(crate) use edits::{Correction, Edit};
pub(crate) use files::{each_once, read_stored};
pub(crate) use heading::{Heading, How, IGNORE};
pub(crate) use input::Input;
pub(crate) use layout::{Layout, Region, Shape, Use};
pub(crate) use place::Place;
pub(crate) use question::Question;
pub(crate) use reading::{Counts, Reading};
pub(crate) use role::{Holds, Role};

use crate::model::{Model, Record};

#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    /// Go on without what a FET file states and Horarium does not support.
    pub skip_unsupported: bool,
}

/// An input that can be used.
#[derive(Clone, Debug)]
pub(crate) struct Loaded {
    pub model: Model,
    /// Warnings and notes. There is no error among them.
    pub diagnostics: Diagnostics,
    /// Every file that was read, also from a folder or through a project file.
    pub files: Vec<PathBuf>,
    /// The last so many of those are other timetables, which it is fitted around.
    pub around_files: usize,
    /// The earlier timetable that its lists and grids state, if it has any.
    pub timetable: Vec<Record>,
}

/// A reader of a format that is not a spreadsheet. It gets a file's name and bytes, and reports to
/// `Diagnostics`.
type Reader = fn(&str, &[u8], &Options, &mut Diagnostics) -> Option<Model>;

/// The reader that a file's content asks for, if it is not a spreadsheet.
fn reader_for(bytes: &[u8]) -> Option<Reader> {
    if fet::recognises(bytes) {
        Some(fet::read)
    } else {
        itc::recognises(bytes).then_some(itc::read)
    }
}

/// Reads files and folders as one input.
pub(crate) fn load(paths: &[PathBuf], options: &Options) -> Result<Loaded, Diagnostics> {
    Input::open(paths).build(options, &[], &[])
}
