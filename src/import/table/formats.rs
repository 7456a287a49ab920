//! What a sheet's formats and hidden columns mean for a table, once its columns are known.

use chrono::Days;
use rustc_hash::FxHashSet;

use super::{Holds, How, Role, Table};
use crate::import::Diagnostics;
use crate::import::cells::{Cell, Content, Sheet};
use crate::import::text::{number, shown};
use crate::model::{Column, SourceTable};
use crate::words::phrase;

/// The columns in which a number is a name: room 2.10 is not room 2.1.
const NAMES: [Column; 16] = {
    use Column::*;
    [
        Id, Subject, Type, Tags, Groups, Lecturers, Rooms, Features, Name, Building, MadeOf,
        PartOf, Split, For, Only, Then,
    ]
};

pub(super) fn apply(table: &mut Table, diagnostics: &mut Diagnostics) {
    let (holds, sheet) = (table.layout.holds, table.sheet);
    for heading in table.layout.headings.clone() {
        let Some(role) = heading.role else { continue };
        if holds == Holds::Settings && role == Column::Value.into() {
            rewrite(table, heading.index, |cell| day(cell, sheet).map(|day| (day, Content::Date)));
        } else if is_name(role, holds) && !sheet.formatted.is_empty() {
            // Where one number is shown in two ways, both are one name.
            let cells = table
                .rows
                .iter()
                .filter_map(|row| row.cell(heading.index))
                .filter(|cell| sheet.shown(cell).is_none());
            let bare: FxHashSet<_> = cells.map(|cell| cell.text.clone()).collect();
            rewrite(table, heading.index, |cell| {
                sheet
                    .shown(cell)
                    .filter(|name| is_faithful(name, cell) && !bare.contains(&cell.text))
                    .map(|name| (name.to_owned(), Content::Text))
            });
        }
        if heading.how != How::Stated && sheet.hidden_columns.contains(&heading.index) {
            let (column, header) =
                (SourceTable::column_letters(heading.index), shown(&heading.header));
            let what = phrase!("input.hidden_column", column, header);
            diagnostics.warn(
                table.header_place(&heading),
                what,
                "input.hidden_column_fix_or_project",
            );
        }
    }
}

/// A format that rounds or hides a number would make two names one.
fn is_faithful(shown: &str, cell: &Cell) -> bool {
    let value = number(&cell.text);
    match number(shown) {
        Some(seen) => Some(seen) == value,
        None => !shown.is_empty() || value == Some(0.0),
    }
}

fn is_name(role: Role, holds: Holds) -> bool {
    let is_building =
        holds == Holds::Travel && [Column::From, Column::To].map(Role::from).contains(&role);
    is_building
        || matches!(role, Role::Code | Role::Programme)
        || NAMES.map(Role::from).contains(&role)
}

/// A setting's date without its time of day, or the date that a bare number stands for in this
/// workbook.
fn day(cell: &Cell, sheet: &Sheet) -> Option<String> {
    match cell.content {
        Content::Date => cell.text.split_once(' ').map(|(date, _)| date.to_owned()),
        Content::Number => {
            let days = number(&cell.text).filter(|days| (30_000.0..80_000.0).contains(days))?;
            Some(sheet.day_zero?.checked_add_days(Days::new(days as u64))?.to_string())
        }
        Content::Text | Content::Error | Content::Unsaved => None,
    }
}

fn rewrite(table: &mut Table, column: u32, new: impl Fn(&Cell) -> Option<(String, Content)>) {
    for row in &mut table.rows {
        let Some((anchor, (text, content))) =
            row.cell(column).and_then(|it| Some((it.anchor, new(it)?)))
        else {
            continue;
        };
        if text.is_empty() {
            row.to_mut().cells.retain(|cell| cell.column != column);
        } else {
            row.to_mut().put(Cell { column, text, content, anchor });
        }
    }
}
