//! Finds what shape each sheet has, and unfolds those that are no tables into plain records.

mod availability;
mod grid;
mod list;
mod matrix;
mod regions;

pub(super) use availability::Form;

pub(super) use matrix::Matrix;
pub(super) use regions::parts;

use chrono::NaiveDate;
use rustc_hash::FxHashSet;

use super::cells::Sheet;
use super::project::SheetPlan;
use super::split::{Known, Parts};
use super::table::{self, Holds, Table};
use super::values::Slot;
use super::{Diagnostics, Layout, Place, Region, Shape, Use};
use crate::model::Column;
use grid::Grid;

/// One entry of an earlier timetable.
#[derive(Clone, Debug)]
pub(super) struct Meeting {
    /// Monday is 0.
    pub day: u8,
    pub slot: Slot,
    pub date: Option<NaiveDate>,
    pub parts: Parts,
    pub students: String,
    /// These three are as the columns with those meanings.
    pub section: String,
    pub split: String,
    pub elective: String,
    /// Its cell in a grid, or its row in a list.
    pub place: Place,
    /// The row and the column of each field that has a cell to itself.
    pub fields: Vec<(Column, (u32, u32))>,
}

impl Meeting {
    fn blank(slot: Slot) -> Meeting {
        let (parts, place, fields, text) =
            (Parts::default(), Place::default(), Vec::new(), String::new);
        Meeting {
            day: 0,
            slot,
            date: None,
            parts,
            students: text(),
            section: text(),
            split: text(),
            elective: text(),
            place,
            fields,
        }
    }

    /// The cell that a field has to itself.
    pub fn cell(&self, field: Column) -> Option<Place> {
        let &(_, (row, column)) = self.fields.iter().find(|it| it.0 == field)?;
        Some(Place { row: Some(row), column: Some(column), ..self.place.clone() })
    }
}

/// What one list, or the grids of one sheet, say.
pub(super) struct Timetable {
    pub layout: Layout,
    pub meetings: Vec<Meeting>,
    /// The times and the days on the axes, used or not.
    pub bells: Vec<Slot>,
    pub days: Vec<u8>,
    /// The rooms whose labels give their seats.
    pub seats: Vec<(String, u32, Place)>,
    /// Cells or rows among the lessons that gave none.
    pub unread: Vec<Place>,
    /// Cells of a grid whose day is not understood.
    pub dayless: Vec<Place>,
    /// Cells that say there is no lesson: a break, or a room that is reserved.
    pub pauses: Vec<Place>,
    /// What the lanes and titles of a grid are taken to name, and whether that is only a guess.
    pub labels: Option<Column>,
    pub is_guessed: bool,
    pub takes_halves_as_weeks: bool,
    /// Its cells hold ticks, and no lessons.
    pub is_of_marks: bool,
    /// The project file states its shape.
    pub is_confirmed: bool,
    /// The project file says that it holds lessons.
    pub is_wanted: bool,
}

impl Timetable {
    fn new(layout: Layout, plan: &SheetPlan) -> Timetable {
        Timetable {
            layout,
            meetings: Vec::new(),
            bells: Vec::new(),
            days: Vec::new(),
            seats: Vec::new(),
            unread: Vec::new(),
            dayless: Vec::new(),
            pauses: Vec::new(),
            labels: None,
            is_guessed: false,
            takes_halves_as_weeks: false,
            is_of_marks: false,
            is_confirmed: plan.shape.is_some(),
            is_wanted: plan.holds == Some(Holds::Lessons),
        }
    }
}

/// All sheets of an input, by their shapes.
#[derive(Default)]
pub(super) struct Shapes<'a> {
    pub tables: Vec<Table<'a>>,
    pub timetables: Vec<Timetable>,
    pub matrices: Vec<Matrix>,
    pub forms: Vec<Form>,
}

/// Lists are still among the tables.
pub(super) fn find_all<'a>(
    sheets: &[(&'a Sheet, &'a SheetPlan)],
    diagnostics: &mut Diagnostics,
) -> Shapes<'a> {
    let (mut shapes, mut others) = (Shapes::default(), Vec::new());
    let sheets = || sheets.iter().copied().filter(|(sheet, _)| !sheet.rows.is_empty());
    let may_be = |shape, sheet: &Sheet, plan: &SheetPlan| {
        plan.shape.map_or_else(
            || is_open(sheet, plan),
            |it| it == shape && plan.holds != Some(Holds::Nothing),
        )
    };
    let grids: Vec<_> = sheets()
        .map(|(sheet, plan)| {
            may_be(Shape::Grid, sheet, plan).then(|| Grid::find(sheet, plan)).flatten()
        })
        .collect();
    let mut known = Known::default();
    grids.iter().flatten().for_each(|grid| grid.add_names(&mut known));
    for ((sheet, plan), grid) in sheets().zip(grids) {
        let form = |diagnostics: &mut Diagnostics| {
            may_be(Shape::Availability, sheet, plan)
                .then(|| Form::find(sheet, plan, diagnostics))
                .flatten()
        };
        let matrix = |diagnostics: &mut Diagnostics| {
            may_be(Shape::Matrix, sheet, plan)
                .then(|| Matrix::find(sheet, plan, diagnostics))
                .flatten()
        };
        if let Some(form) = form(diagnostics) {
            report_broken_cells(sheet, &form.layout, diagnostics);
            shapes.forms.push(form);
        } else if let Some(timetable) = grid.and_then(|grid| grid.read(&known)) {
            report_broken_cells(sheet, &timetable.layout, diagnostics);
            match timetable.is_of_marks {
                true => shapes.forms.push(Form::of_grid(timetable, sheet, plan, diagnostics)),
                false => shapes.timetables.push(timetable),
            }
        } else if let Some(matrix) = matrix(diagnostics) {
            shapes.matrices.push(matrix);
        } else {
            report_missing_shape(sheet, plan, sheets().count(), diagnostics);
            others.push((sheet, plan));
        }
    }
    tell_years_apart(&mut shapes.timetables);
    if let [first, others @ ..] = &mut shapes.forms[..] {
        others.iter_mut().for_each(|other| first.join(other));
    }
    let has_lessons = shapes.timetables.iter().any(|it| !it.meetings.is_empty())
        || shapes.matrices.iter().any(Matrix::holds_lessons);
    shapes.tables = table::find_all(&others, sheets().count(), has_lessons, diagnostics);
    shapes.matrices.iter_mut().for_each(|matrix| matrix.offer_lecturers(&mut shapes.tables));
    shapes
}

impl Shapes<'_> {
    /// Makes timetables of the tables that are lists.
    pub fn unfold_lists(&mut self, diagnostics: &mut Diagnostics) {
        let is_list = |table: &mut Table| {
            table.layout.shape == Shape::List && table.layout.holds == Holds::Lessons
        };
        for list in self.tables.extract_if(.., is_list) {
            self.timetables.push(list::read(&list, diagnostics));
        }
    }
}

/// Reports the error cells and the formulas without a value in the regions that were read.
fn report_broken_cells(sheet: &Sheet, layout: &Layout, diagnostics: &mut Diagnostics) {
    let cells = sheet.rows.iter().flat_map(|row| row.own_cells());
    let broken: Vec<_> = cells.filter(|cell| cell.is_broken()).collect();
    for Region { range, .. } in layout.regions.iter().filter(|it| it.used_as != Use::Unread) {
        let below = &broken[broken.partition_point(|cell| cell.anchor.0 < range.top)..];
        let level = below.iter().take_while(|cell| cell.anchor.0 <= range.bottom);
        for cell in level.filter(|cell| (range.left..=range.right).contains(&cell.column)) {
            cell.report_broken(sheet.cell_place(cell), diagnostics);
        }
    }
}

/// `Group 1` on the sheet of the first year is not `Group 1` on that of the second.
fn tell_years_apart(timetables: &mut [Timetable]) {
    let groups = |it: &Timetable| {
        it.meetings.iter().flat_map(|it| it.parts.groups.clone()).collect::<FxHashSet<_>>()
    };
    let mut years: Vec<_> =
        timetables.iter_mut().filter(|it| table::year_in(&it.layout.sheet).is_some()).collect();
    let all: Vec<_> = years.iter().map(|it| groups(it)).collect();
    let is_shared = |name: &String| all.iter().filter(|own| own.contains(name)).count() > 1;
    for timetable in &mut years {
        let names = timetable
            .meetings
            .iter_mut()
            .flat_map(|it| &mut it.parts.groups)
            .filter(|name| is_shared(name));
        names.for_each(|name| *name = format!("{} {name}", timetable.layout.sheet.trim()));
    }
}

/// Whether the shape is still to be found. A clean sheet is a table, and so is one whose columns
/// are stated.
fn is_open(sheet: &Sheet, plan: &SheetPlan) -> bool {
    let is_table = plan.holds.is_some_and(|holds| holds != Holds::Lessons)
        || !plan.columns.is_empty()
        || plan.header.is_some();
    !is_table
        && (!sheet.is_hidden || plan.holds.is_some())
        && !table::is_clean(sheet)
        && !plan.is_as_before
}

fn report_missing_shape(
    sheet: &Sheet,
    plan: &SheetPlan,
    sheet_count: usize,
    diagnostics: &mut Diagnostics,
) {
    let is_own = (!plan.names.is_empty() || sheet_count == 1) && plan.holds != Some(Holds::Nothing);
    if let Some(shape) =
        plan.shape.filter(|shape| is_own && !matches!(shape, Shape::Table | Shape::List))
    {
        let what = crate::words::phrase!("reading.shape_not_found", shape = shape.told());
        diagnostics.error(sheet.place(None, None), what, "reading.shape_not_found_fix");
    }
}
