//! Follows codes from the lessons to other sheets: to a list of subjects, and to the lists of
//! lecturers and groups.

use rustc_hash::{FxHashMap, FxHashSet};

use super::meaning::{Rank, meanings};
use super::{Heading, Holds, How, Role, Table};
use crate::import::Diagnostics;
use crate::import::cells::Cell;
use crate::import::text::{name_key, number, shown};
use crate::model::Column;
use crate::words::phrase;

pub(super) fn look_up(tables: &mut [Table], diagnostics: &mut Diagnostics) {
    let lessons: Vec<usize> =
        (0..tables.len()).filter(|&at| tables[at].layout.holds == Holds::Lessons).collect();
    for &at in lessons.iter().filter(|&&at| !tables[at].is_clean).collect::<Vec<_>>() {
        claim_columns(tables, at, Holds::Lecturers, Column::Lecturers);
        claim_columns(tables, at, Holds::Groups, Column::Groups);
    }
    let is_list = |table: &Table| match table.layout.holds {
        Holds::Lessons => {
            table.plan.holds.is_none()
                && table.layout.shape == crate::import::Shape::Table
                && !table.has(Column::Groups)
                && code_role(table).is_some()
                && !refers_on(table)
        }
        holds => holds == Holds::Subjects,
    };
    for list in (0..tables.len()).filter(|&at| is_list(&tables[at])).take(8).collect::<Vec<_>>() {
        for &at in &lessons {
            let Ok([list, table]) = tables.get_disjoint_mut([list, at]) else { continue };
            if table.layout.holds == Holds::Lessons && fill_from(list, table) {
                list.layout.holds = Holds::Subjects;
                let what = phrase!("input.subjects_by_code", sheet = shown(&list.layout.sheet));
                diagnostics.note(table.place(None, None), what);
            }
        }
    }
}

/// An unread column that holds the codes or names of another sheet's lecturers or groups is one
/// more column of them.
fn claim_columns(tables: &mut [Table], lessons: usize, holds: Holds, column: Column) {
    let mut known = FxHashSet::default();
    for list in tables.iter().filter(|table| table.layout.holds == holds) {
        let cells = list
            .rows
            .iter()
            .flat_map(|row| list.cells(row, Role::Code).chain(list.cells(row, holds.key())));
        known.extend(
            cells.filter(|cell| number(&cell.text).is_none()).map(|cell| name_key(&cell.text)),
        );
    }
    let table = &mut tables[lessons];
    for at in 0..table.layout.headings.len() {
        let heading = &table.layout.headings[at];
        let is_open = heading.role.is_none() && heading.how != How::Stated && !known.is_empty();
        if is_open && table.mostly(heading.index, |text| known.contains(&name_key(text))) {
            table.layout.headings[at].read_as(Some(column.into()), How::Content);
        }
    }
}

/// A table with an id of its own and a subject's id lists classes, and not subjects.
fn refers_on(table: &Table) -> bool {
    table.has(Column::Id)
        && table.headings(Role::Code).any(|it| {
            table.mostly(it.index, |text| number(text).is_some())
                && it.header.to_lowercase().ends_with("id")
        })
}

fn code_role(table: &Table) -> Option<Role> {
    [Role::Code, Column::Id.into()].into_iter().find(|&role| table.has(role))
}

/// Gives each row what the list says of its subject, if the table's subjects are mostly the list's
/// codes.
fn fill_from(list: &Table, table: &mut Table) -> bool {
    let Some(code) = code_role(list) else { return false };
    let entries: FxHashMap<_, _> = list
        .rows
        .iter()
        .filter_map(|row| Some((name_key(&list.cells(row, code).next()?.text), row)))
        .collect();
    // A column such as `SUBJECT_ID` is the subject, whatever else the table calls a name.
    let refers = |it: &&Heading| {
        meanings(Holds::Lessons, &it.header).contains(&(Rank::Coded, Role::Code))
            && list.layout.headings.iter().all(|own| own.header != it.header)
    };
    let subjects = table
        .headings(Column::Subject)
        .chain(table.layout.headings.iter().filter(refers))
        .map(|heading| heading.index);
    let Some(subject) = subjects
        .into_iter()
        .find(|&at| table.mostly(at, |text| entries.contains_key(&name_key(text))))
    else {
        return false;
    };
    let has_load = table.has_load();
    for heading in &list.layout.headings {
        let is_new = |role: &Role| {
            *role != code && !table.has(*role) && !(has_load && role.load_rank().is_some())
        };
        let role = heading.role.filter(|role| *role == Column::Subject.into() || is_new(role));
        let Some(column) =
            role.filter(|_| heading.lesson_type.is_none()).map(|it| table.added_column(it))
        else {
            continue;
        };
        for row in &mut table.rows {
            if let Some(cell) = entries
                .get(&name_key(row.text(subject)))
                .and_then(|entry| entry.cell(heading.index))
            {
                let anchor = (row.number, subject);
                row.to_mut().put(Cell { column, anchor, ..cell.clone() });
            }
        }
    }
    table.is_clean = false;
    true
}
