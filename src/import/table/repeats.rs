//! Cells that stand for the one above: ditto marks, and the blanks below a name that is written
//! once for its block.

use super::{Heading, Table};
use crate::import::Diagnostics;
use crate::import::cells::Cell;
use crate::import::question::{Question, Topic};
use crate::import::text::{name_key, shown};
use crate::import::values::share;
use crate::import::words::MARKS;
use crate::model::Column;
use crate::words::phrase;

pub(super) fn fill(table: &mut Table, diagnostics: &mut Diagnostics) {
    for heading in table.layout.headings.clone().iter().filter(|heading| heading.role.is_some()) {
        let key = name_key(&table.layout.key_of(heading));
        let fills_blanks =
            table.plan.fill_down.iter().flatten().any(|column| name_key(column) == key);
        let mut above: Option<Cell> = None;
        for row in &mut table.rows {
            match row.cell(heading.index) {
                Some(cell) if cell.text.len() > 16 || !is_ditto(&cell.text) => {
                    above = Some(cell.clone())
                }
                None if !fills_blanks => {}
                _ => above.iter().for_each(|cell| row.to_mut().put(cell.clone())),
            }
        }
    }
    if table.plan.fill_down.is_none() && table.layout.shape == crate::import::Shape::Table {
        question(table).into_iter().for_each(|question| diagnostics.ask(question));
    }
}

/// Every short cell is tried, so this does without a regular expression, which would have to be
/// compiled first.
fn is_ditto(text: &str) -> bool {
    let mark = text.trim_matches(['-', '–', '—', ' ']);
    matches!(mark, "\"" | "“" | "”" | "〃" | "//" | "''") || MARKS.means(text, "ditto")
}

/// A column before the subjects whose names each stand once, with blanks below, is written by
/// blocks.
fn question(table: &Table) -> Option<Question> {
    let subject = table.headings(Column::Subject).next()?.index;
    let is_by_blocks = |it: &&Heading| {
        let names: Vec<_> =
            table.rows.iter().filter_map(|row| row.cell(it.index)).map(|cell| &cell.text).collect();
        let starts_filled = table.rows.first().is_some_and(|row| row.cell(it.index).is_some());
        let has_blanks = share(&table.rows, 25, |row| {
            row.cell(it.index).is_none() && row.cell(subject).is_some()
        });
        it.index < subject
            && starts_filled
            && has_blanks
            && names.windows(2).all(|pair| pair[0] != pair[1])
    };
    let roles = [
        Column::Lecturers.into(),
        Column::Groups.into(),
        super::Role::Year,
        super::Role::Programme,
    ];
    let blocks: Vec<_> =
        roles.into_iter().flat_map(|role| table.headings(role)).filter(is_by_blocks).collect();
    let first = blocks.first()?;
    let blank = table.rows.iter().find(|row| row.cell(first.index).is_none())?;
    let keys: Vec<_> = blocks.iter().map(|heading| table.layout.key_of(heading)).collect();
    Some(Question {
        topic: Topic::Cells,
        question: phrase!("reading.are_blanks_as_above", header = shown(&first.header)),
        places: vec![table.place(Some(blank.number), Some(first.index))],
        options: vec![
            table.answer().list("fill_down", &keys).labelled("reading.blanks_as_above"),
            table.answer().list("fill_down", &keys[..0]).labelled("reading.blanks_are_nobody"),
        ],
    })
}
