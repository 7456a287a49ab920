//! What comes of reading an input.

use super::{Diagnostics, Layout};
use crate::model::{Model, Record};

/// What was made of an input, whether or not it can be used.
#[derive(Clone, Debug, Default)]
pub(crate) struct Reading {
    /// Whole only if `diagnostics` has no error.
    pub model: Model,
    pub diagnostics: Diagnostics,
    pub layouts: Vec<Layout>,
    pub counts: Counts,
    /// The settings that a draft project file proposes, as keys and values.
    pub proposed: Vec<(&'static str, String)>,
    /// The earlier timetable that the input's lists and grids state.
    pub timetable: Vec<Record>,
    /// One for each meeting of that timetable.
    pub as_stated: Vec<super::gather::AsStated>,
    /// The text of the input's project file, for a draft to go on from.
    pub project: Option<String>,
}

/// What the input has that the model does not show.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Counts {
    /// Rows of lessons that were read.
    pub rows: usize,
    /// The sum of their loads, where those are hours or credits.
    pub hours: f64,
    /// The model's groups that were made from marks in names and from blocks of electives.
    pub subgroups: usize,
}
