//! The refusal of a cell that is too long for Excel.

use super::long_cells::{MOST_CHARACTERS, length};
use super::sheets::{CleanSheet, Value, written_rules};
use crate::export::Words;
use crate::model::notation::Namesakes;
use crate::model::{Model, Origin};

/// A sentence that names the first cell that is too long, and where the input states it.
pub(super) fn refusal(sheet: &CleanSheet, model: &Model) -> Option<String> {
    let is_long =
        |value: &Value| matches!(value, Value::Text(text) if length(text) > MOST_CHARACTERS);
    let mut rows = sheet.rows.iter().enumerate();
    let (row, column) = rows.find_map(|(at, row)| Some((at, row.iter().position(is_long)?)))?;
    let source = origin(sheet.name, row, model).map(|it| it.addresses()).unwrap_or_default();
    let source: String = source.iter().take(1).map(|address| format!(" [{address}]")).collect();
    Some(Words::of(&model.language).say(
        "pages.cell_too_long",
        &[
            ("sheet", &sheet.name),
            ("row", &(row + 2)),
            ("column", &sheet.headers[column]),
            ("source", &source),
            ("most", &MOST_CHARACTERS),
        ],
    ))
}

fn origin(sheet: &str, row: usize, model: &Model) -> Option<Origin> {
    match sheet {
        "Lessons" => model.lessons.get(row).map(|it| it.origin.clone()),
        "Rooms" => model.rooms.get(row).map(|it| it.origin.clone()),
        "Groups" => model.groups.get(row).map(|it| it.origin.clone()),
        "Lecturers" => model.lecturers.get(row).map(|it| it.origin.clone()),
        "Travel" => model.travel.get(row).map(|it| it.origin.clone()),
        "Rules" => written_rules(model, &Namesakes::of(model)).get(row).map(|it| it.origin.clone()),
        _ => None,
    }
}
