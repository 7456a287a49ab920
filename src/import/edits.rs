//! Changes to an input in memory: edits of its cells, and corrections of what its sheets and
//! columns mean.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use super::cells::{Cell, Content, Row, Sheet};
use super::project::{ColumnPlan, SheetPlan};
use super::role::Holds;
use super::text::{shown, trim};
use super::{Diagnostics, Place, address};
use crate::model::SourceTable;
use crate::words::phrase;

/// Sets or clears a cell such as `Lecturers!B4`, or deletes a row such as `Rules!5:5`. No row
/// changes its number.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Edit {
    pub cell: String,
    pub value: Option<String>,
}

/// Says what a column means, as `Heading::meaning` does, or without a column what the sheet holds,
/// as `Holds::name` does.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Correction {
    pub sheet: String,
    /// 0 is A.
    pub column: Option<u32>,
    pub meaning: String,
}

pub(super) fn apply<'a>(
    sheets: &'a [Sheet],
    edits: &[Edit],
    diagnostics: &mut Diagnostics,
) -> Vec<Cow<'a, Sheet>> {
    let mut sheets: Vec<_> = sheets.iter().map(Cow::Borrowed).collect();
    let mut deleted = Vec::new();
    for edit in edits {
        let found = address::cell_or_row(&edit.cell).and_then(|(name, row, column)| {
            Some((sheets.iter().position(|it| it.name == name)?, row, column))
        });
        match found {
            Some((at, row, Some(column))) => {
                set(sheets[at].to_mut(), (row, column), trim(edit.value.as_deref().unwrap_or("")))
            }
            Some((at, row, None)) => deleted.push((at, row)),
            None => {
                let what = phrase!("input.stray_edit", cell = shown(&edit.cell));
                diagnostics.error(Place::default(), what, "input.stray_edit_fix");
            }
        }
    }
    // Last, so that an edit of a deleted row does not bring a piece of it back.
    deleted
        .into_iter()
        .for_each(|(at, number)| sheets[at].to_mut().rows.retain(|row| row.number != number));
    sheets
}

fn set(sheet: &mut Sheet, (number, column): (u32, u32), text: &str) {
    let at = sheet.rows.binary_search_by_key(&number, |row| row.number).unwrap_or_else(|at| {
        sheet.rows.insert(at, Row { number, cells: Vec::new() });
        at
    });
    let anchor = (number, column);
    sheet.rows[at].put(Cell { column, text: String::new(), content: Content::Text, anchor });
    // The rest of a merged range shows what its first cell holds.
    for row in &mut sheet.rows[at..] {
        for cell in row.cells.iter_mut().filter(|cell| cell.anchor == anchor) {
            (cell.text, cell.content) = (text.to_owned(), Content::Text);
        }
        row.cells.retain(|cell| !cell.text.is_empty());
    }
    sheet.rows.retain(|row| !row.cells.is_empty());
}

/// A sheet's plan with the corrections for it. Later ones replace earlier ones.
pub(super) fn corrected(mut plan: SheetPlan, sheet: &str, corrections: &[Correction]) -> SheetPlan {
    for correction in corrections.iter().filter(|correction| correction.sheet == sheet) {
        match correction.column {
            Some(column) => {
                let key = format!("column {}", SourceTable::column_letters(column));
                plan.columns.push(ColumnPlan { key, meaning: correction.meaning.clone() });
            }
            None => plan.holds = Holds::named(&correction.meaning),
        }
    }
    plan
}
