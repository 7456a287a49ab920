//! Two sheets that describe the same lessons, one with the lecturers and one with the hours, are
//! joined on the subject.

use rustc_hash::FxHashMap;

use super::{Holds, Role, Table};
use crate::import::cells::{Cell, Row};
use crate::import::text::{name_key, number, number_text, shown};
use crate::import::values::share;
use crate::import::{Diagnostics, Shape};
use crate::model::Column;
use crate::words::phrase;

/// Each is compared with each, so only so many are.
const MOST_LISTS: usize = 8;

pub(super) fn by_subject(tables: &mut [Table], diagnostics: &mut Diagnostics) {
    let is_list = |it: &Table| match it.layout.holds {
        Holds::Lessons => {
            it.plan.holds.is_none()
                && it.layout.shape == Shape::Table
                && !it.is_clean
                && !it.has(Column::Groups)
        }
        holds => holds == Holds::Subjects,
    };
    let mut lists: Vec<_> =
        (0..tables.len()).filter(|&at| is_list(&tables[at])).take(MOST_LISTS).collect();
    lists.sort_by_key(|&at| says_who(&tables[at]));
    for list in lists {
        for at in 0..tables.len() {
            let Ok([list, table]) = tables.get_disjoint_mut([list, at]) else { continue };
            if table.layout.holds == Holds::Lessons && describes(list, table) {
                fill(list, table);
                list.layout.holds = Holds::Subjects;
                diagnostics.note(
                    table.place(None, None),
                    phrase!("reading.joined_on_subject", sheet = shown(&list.layout.sheet)),
                );
            }
        }
    }
}

/// How plainly a table is about what is taught this term.
fn says_who(table: &Table) -> usize {
    let roles =
        [Column::Groups.into(), Column::Lecturers.into(), Role::Sections, Role::Section, Role::Day];
    roles.into_iter().filter(|&role| table.has(role)).count()
}

fn subject(table: &Table, row: &Row) -> Option<String> {
    table.cells(row, Column::Subject.into()).next().map(|cell| name_key(&cell.text))
}

fn rows_by_subject<'t>(list: &'t Table) -> FxHashMap<String, Vec<&'t Row>> {
    let mut rows: FxHashMap<_, Vec<&Row>> = FxHashMap::default();
    list.rows
        .iter()
        .filter_map(|row| Some((subject(list, row)?, row)))
        .for_each(|(key, row)| rows.entry(key).or_default().push(row));
    rows
}

/// Whether `list` has a row for each of the table's subjects, and is not just more rows of the same
/// kind.
fn describes(list: &Table, table: &Table) -> bool {
    let rows = rows_by_subject(list);
    let roles =
        |table: &Table| table.layout.headings.iter().filter_map(|it| it.role).collect::<Vec<_>>();
    let is_other_kind = roles(list).into_iter().any(|role| !table.has(role))
        || roles(table).into_iter().any(|role| !list.has(role));
    let is_lesser = says_who(list) < says_who(table)
        || says_who(list) == 0 && list.rows.len() >= table.rows.len();
    // A subject that has a lecturer is taught, so a longer list of such is no catalogue.
    let is_lesser = is_lesser
        && !(list.has(Column::Lecturers) && rows.len() * 2 > rows_by_subject(table).len() * 3);
    let is_stated = list.plan.holds == Some(Holds::Subjects);
    (is_stated || is_other_kind && is_lesser && share(rows.values(), 70, |rows| rows.len() == 1))
        && share(table.rows.iter().filter_map(|row| subject(table, row)), 66, |key| {
            rows.contains_key(&key)
        })
}

/// A subject that both have twice is matched in order.
fn fill(list: &Table, table: &mut Table) {
    let (rows, mut seen) = (rows_by_subject(list), FxHashMap::default());
    let mut matched = |row: &Row| {
        let (key, anchor) =
            (subject(table, row)?, table.cells(row, Column::Subject.into()).next()?.anchor);
        let (rows, turn) =
            (rows.get(&key)?, seen.entry(key).and_modify(|turn| *turn += 1).or_insert(0));
        Some((rows[(*turn).min(rows.len() - 1)], anchor))
    };
    let matches: Vec<_> = table.rows.iter().map(|row| matched(row)).collect();
    let has_load = table.has_load() || table.layout.shape == Shape::List;
    for role in list.layout.headings.iter().filter_map(|heading| heading.role) {
        if table.has(role) || role == Column::Id.into() || has_load && role.load_rank().is_some() {
            continue;
        }
        let cell = |(row, anchor): &(&Row, (u32, u32))| {
            let cells = || list.cells(row, role);
            let sum = || number_text(cells().filter_map(|cell| number(&cell.text)).sum());
            let first = cells().next()?;
            Some(Cell {
                anchor: *anchor,
                text: if role.load_rank().is_some() && cells().count() > 1 {
                    sum()
                } else {
                    first.text.clone()
                },
                ..first.clone()
            })
        };
        table.add_cells(role, matches.iter().map(|found| cell(found.as_ref()?)).collect());
    }
}
