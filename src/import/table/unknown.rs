//! Guesses at a sheet in which no header names the subjects.

use super::guess::{
    could_be_people, distinct, guess_best, is_full_name, read_as_type, suits, term_hours,
};
use super::header::{self, Header};
use super::{Heading, Holds, Role, Table, body, times};
use crate::import::Shape;
use crate::import::cells::Row;
use crate::import::text::number;
use crate::import::values::{Slot, commonest, has_digit, is_room, letters, share};
use crate::model::Column;
use crate::model::notation::HELP_SHEET;

/// Takes sheets in which no header is known for lessons: those that are said to hold some, or else
/// the largest and its like.
pub(super) fn unknown_tables(tables: &mut [Table], has_lessons: bool) {
    let has_lessons =
        has_lessons || tables.iter().any(|table| table.layout.holds == Holds::Lessons);
    let is_open = |it: &Table| {
        it.layout.holds == Holds::Nothing
            && it.plan.holds.is_none()
            && !it.sheet.is_hidden
            && it.sheet.name != HELP_SHEET
    };
    let width = |it: &Table| {
        commonest(it.rows.iter().take(200).map(|row| row.cells.last().map(|cell| cell.column)))
    };
    let largest = tables
        .iter()
        .filter(|it| is_open(it) && !has_lessons)
        .max_by_key(|it| it.rows.len())
        .map(width);
    for table in tables {
        if table.layout.holds == Holds::Nothing && table.plan.holds == Some(Holds::Lessons)
            || is_open(table) && Some(width(table)) == largest
        {
            whole_table(table);
        }
    }
}

/// The first full row is a header if it has words where the rows below have numbers or times.
pub(super) fn take_unknown_header(table: &mut Table) {
    let widest = table.rows.iter().take(30).map(|row| row.own_cells().count()).max().unwrap_or(0);
    let Some(at) = table.rows.iter().position(|row| row.own_cells().count() * 3 >= widest * 2)
    else {
        return;
    };
    let figures = |row: &Row| {
        row.own_cells()
            .filter(|it| number(&it.text).is_some() || Slot::of(&it.text).is_some())
            .count()
    };
    let digits = |row: &Row| row.own_cells().filter(|it| has_digit(&it.text)).count();
    let below = || table.rows[at + 1..].iter().take(10);
    let header = &table.rows[at];
    if figures(header) == 0
        && (share(below(), 60, |row| figures(row) > 0)
            || digits(header) == 0 && share(below(), 80, |row| digits(row) > 0))
    {
        table.layout.header_row = Some(header.number);
        table.layout.headings =
            header.own_cells().map(|cell| Heading::unread(cell.column, &cell.text)).collect();
        table.rows.drain(..=at);
    }
}

pub(super) fn whole_table(table: &mut Table) {
    match header::find(table.sheet, Holds::Lessons, table.plan).filter(|header| header.roles() > 1)
    {
        Some(header) => {
            *table = Table::new(table.sheet, Header { holds: Holds::Nothing, ..header }, table.plan)
        }
        None => take_unknown_header(table),
    }
    body::add_unheaded_columns(table);
    super::columns::drop_misfits(table);
    times::find(table);
    let is_list = table.layout.shape == Shape::List;
    let roles = [
        Role::Details,
        Column::Type.into(),
        Role::Mode,
        Column::Lecturers.into(),
        Column::Lecturers.into(),
    ];
    let known: Vec<_> = table.layout.headings.iter().filter_map(|heading| heading.role).collect();
    for role in roles
        .into_iter()
        .filter(|role| (is_list || *role != Role::Details) && !known.contains(role))
    {
        guess_best(table, role, |table, column| suits(table, column, role).then_some(0));
    }
    let words = |table: &Table, column| {
        let is_names = share(table.sample(column), 90, is_full_name);
        let variety = distinct(table, column).min(12);
        table.sample(column).map(letters).sum::<usize>() * variety / if is_names { 3 } else { 1 }
    };
    let is_missing = !table.has(Column::Subject);
    guess_best(table, Column::Subject.into(), |table, column| {
        Some(words(table, column)).filter(|&count| count > 0 && is_missing)
    });
    if !table.has(Column::Lecturers) && !table.has(Role::Details) {
        guess_best(table, Column::Lecturers.into(), |table, column| {
            could_be_people(table, column).then_some(0)
        });
    }
    guess_best(table, Role::Code, |table, column| {
        (suits(table, column, Column::Groups.into()) && table.is_subjects_own(column)).then_some(0)
    });
    guess_best(table, Column::Rooms.into(), |table, column| {
        (is_list && !table.has(Column::Rooms) && table.mostly(column, is_room)).then_some(0)
    });
    guess_others(table, is_list);
    if table.has(Column::Subject)
        && table.layout.headings.iter().filter(|it| it.role.is_some()).count() >= 3
    {
        table.layout.holds = Holds::Lessons;
    } else {
        (table.layout.headings, table.layout.shape) = (Vec::new(), Shape::Table);
    }
}

pub(super) fn guess_others(table: &mut Table, is_list: bool) {
    let roles = [
        Column::Groups.into(),
        Column::Rooms.into(),
        Role::Programme,
        Role::Hours,
        Column::Students.into(),
    ];
    for role in roles
        .into_iter()
        .filter(|&role| !is_list || matches!(role, Role::Plain(Column::Groups | Column::Rooms)))
    {
        // A load is the smallest of the numbers. Otherwise the first that suits is taken.
        let smallness = |table: &Table, column| {
            table.median(column).map_or(0, |median| usize::MAX - median as usize)
        };
        match term_hours(table).filter(|_| role == Role::Hours && !table.has_load()) {
            Some(columns) => {
                columns.into_iter().for_each(|at| read_as_type(&mut table.layout.headings[at]))
            }
            None if table.has(role) || role == Role::Hours && table.has_load() => {}
            None => guess_best(table, role, |table, column| {
                suits(table, column, role)
                    .then(|| if role == Role::Hours { smallness(table, column) } else { 0 })
            }),
        }
    }
}
