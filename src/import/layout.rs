//! How each sheet was read, for `check` and the desk to show.

use super::Place;
use super::cells::Merge;
use super::heading::Heading;
use super::role::Holds;
use super::text::name_key;
use crate::model::SourceTable;
use crate::words::Phrase;

/// What a record of a sheet is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Shape {
    /// A row: of a teaching load, or of rooms, groups, rules and so on.
    #[default]
    Table,
    /// A row for each meeting of an earlier timetable.
    List,
    /// A cell of an earlier timetable, with its day and time on the axes.
    Grid,
    /// A number or a mark where a subject meets a lecturer or a group.
    Matrix,
    /// A mark for a person and a time.
    Availability,
}

impl Shape {
    pub const ALL: [Shape; 5] =
        [Shape::Table, Shape::List, Shape::Grid, Shape::Matrix, Shape::Availability];

    /// Its name in a project file.
    pub fn name(self) -> &'static str {
        match self {
            Shape::Table => "table",
            Shape::List => "list",
            Shape::Grid => "grid",
            Shape::Matrix => "matrix",
            Shape::Availability => "availability",
        }
    }

    pub fn told(self) -> Phrase {
        Phrase::from(match self {
            Shape::Table => "reading.shape_table",
            Shape::List => "reading.shape_list",
            Shape::Grid => "reading.shape_grid",
            Shape::Matrix => "reading.shape_matrix",
            Shape::Availability => "reading.shape_availability",
        })
    }
}

/// What a range of cells was read as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Use {
    /// Days, times and weeks.
    Times,
    Groups,
    Lecturers,
    Rooms,
    /// Subjects, loads, or whole lessons.
    Lessons,
    /// Available or not.
    Marks,
    /// It stands among what was read, and was not.
    Unread,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Region {
    pub range: Merge,
    pub used_as: Use,
}

/// How one table of a sheet was read. Most sheets have one.
#[derive(Clone, Debug)]
pub(crate) struct Layout {
    pub file: String,
    pub sheet: String,
    pub holds: Holds,
    pub shape: Shape,
    /// The header's last row.
    pub header_row: Option<u32>,
    /// Every column with a header or a value, in order. A grid has none.
    pub headings: Vec<Heading>,
    /// What the headings do not tell. A later region lies over an earlier one.
    pub regions: Vec<Region>,
    /// Rows, or the lessons in the cells of a grid.
    pub rows_read: usize,
    /// The number of each row below the header that was not read, and why.
    pub left_out: Vec<(u32, Phrase)>,
}

impl Layout {
    pub(super) fn of(sheet: &super::cells::Sheet, holds: Holds, shape: Shape) -> Layout {
        Layout {
            file: sheet.file.clone(),
            sheet: sheet.name.clone(),
            holds,
            shape,
            header_row: None,
            headings: Vec::new(),
            regions: Vec::new(),
            rows_read: 0,
            left_out: Vec::new(),
        }
    }

    pub fn place(&self) -> Place {
        Place { sheet: Some(self.sheet.clone()), ..Place::file(&self.file) }
    }

    /// How a project file names a column: by its header where that is plain, so that columns may be
    /// added.
    pub(super) fn key_of(&self, heading: &Heading) -> String {
        let same =
            self.headings.iter().filter(|it| name_key(&it.header) == name_key(&heading.header));
        let letters = || format!("column {}", SourceTable::column_letters(heading.index));
        if heading.header.is_empty() || same.count() > 1 {
            letters()
        } else {
            heading.header.clone()
        }
    }
}
