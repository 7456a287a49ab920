//! What stops a reading from going on quietly: questions where the user must choose, and warnings
//! where they should look.

mod columns;
mod people;
mod sheets;
mod terms;
mod timetables;

pub(super) use people::about_people;
pub(super) use timetables::about_timetables;

use super::shape::Shapes;
use super::table::{Holds, Table};

use super::{Diagnostics, Shape};

/// Asks what one table of lessons leaves open, be it a load or a list.
pub(super) fn about_table(table: &Table, diagnostics: &mut Diagnostics) {
    if table.layout.holds == Holds::Lessons && !table.is_clean {
        terms::within(table, diagnostics);
        columns::about_columns(table, diagnostics);
    }
}

/// Settles which sheets give the lessons, or asks.
pub(super) fn about_sheets(shapes: &mut Shapes, diagnostics: &mut Diagnostics) {
    if shapes.timetables.is_empty()
        && shapes.matrices.is_empty()
        && loads(&shapes.tables).all(|table| table.is_clean)
    {
        return;
    }
    terms::among_sheets(shapes, diagnostics);
    sheets::load_or_timetable(shapes, diagnostics);
    sheets::repeated(&shapes.tables, diagnostics);
    sheets::skipped(shapes, diagnostics);
}

fn loads<'t, 'a>(tables: &'t [Table<'a>]) -> impl Iterator<Item = &'t Table<'a>> + Clone {
    tables.iter().filter(|it| {
        it.layout.holds == Holds::Lessons && it.layout.shape == Shape::Table && !it.rows.is_empty()
    })
}
