//! Writes a model as a clean workbook, with a note on each header and drop-down lists.
//!
//! Text is written as string cells in columns formatted as text, so that Excel neither evaluates
//! `=1+1` nor makes a date of a `1-3` that is typed later.

mod long_cells;
mod manual;
mod refusal;
mod sheets;

use rust_xlsxwriter::{DataValidation, Format, Formula, Note, Workbook, Worksheet, XlsxError};

pub(crate) use sheets::{Value, clean_sheets};

use crate::model::notation::HELP_SHEET;
use crate::model::{Kind, Model};
use sheets::CleanSheet;

const NUMBER_HEADERS: [&str; 8] =
    ["per week", "duration", "students", "capacity", "size", "minutes", "weight", "tolerance"];
/// Drop-down lists reach this far below the last row.
const SPARE_ROWS: u32 = 2000;

pub(crate) fn clean_workbook(model: &Model) -> Result<Vec<u8>, XlsxError> {
    let mut workbook = Workbook::new();
    for sheet in clean_sheets(model) {
        if let Some(sentence) = refusal::refusal(&sheet, model) {
            return Err(XlsxError::CustomError(sentence));
        }
        let page = workbook.add_worksheet().set_name(sheet.name)?;
        write_headers(page, &sheet)?;
        write_rows(page, &sheet)?;
    }
    write_help(workbook.add_worksheet().set_name(HELP_SHEET)?)?;
    workbook.save_to_buffer()
}

fn header_format() -> Format {
    Format::new().set_bold().set_background_color(0xE8F0FA)
}

fn write_headers(page: &mut Worksheet, sheet: &CleanSheet) -> Result<(), XlsxError> {
    page.set_freeze_panes(1, 0)?;
    for (column, &header) in (0..).zip(&sheet.headers) {
        let lengths = sheet.rows.iter().take(200).map(|row| match &row[usize::from(column)] {
            Value::Text(text) => text.chars().count(),
            Value::Number(_) => 0,
        });
        page.set_column_width(
            column,
            lengths.fold(header.len(), usize::max).clamp(8, 44) as f64 + 2.0,
        )?;
        if !NUMBER_HEADERS.contains(&header) && (sheet.name, header) != ("Rules", "value") {
            page.set_column_format(column, &Format::new().set_num_format("@"))?;
        }
        page.write_string_with_format(0, column, header, &header_format())?;
        add_note(page, (0, column), manual::note(sheet.name, header))?;
        if let Some(list) = drop_down(sheet.name, header)? {
            page.add_data_validation(
                1,
                column,
                sheet.rows.len() as u32 + SPARE_ROWS,
                column,
                &list,
            )?;
        }
    }
    Ok(())
}

fn write_rows(page: &mut Worksheet, sheet: &CleanSheet) -> Result<(), XlsxError> {
    for (row, values) in (1..).zip(&sheet.rows) {
        for (column, value) in (0..).zip(values) {
            match value {
                Value::Text(text) if text.is_empty() => continue,
                Value::Text(text) => page.write_string(row, column, text)?,
                Value::Number(number) => page.write_number(row, column, *number)?,
            };
        }
        if let ("Settings", Some(Value::Text(key))) = (sheet.name, values.first()) {
            add_note(page, (row, 0), manual::note(sheet.name, key))?;
        }
    }
    Ok(())
}

fn add_note(
    page: &mut Worksheet,
    (row, column): (u32, u16),
    text: Option<String>,
) -> Result<(), XlsxError> {
    let Some(text) = text else { return Ok(()) };
    let height = 30 + 18 * (text.len() as u32 / 42);
    page.insert_note(
        row,
        column,
        &Note::new(text).add_author_prefix(false).set_width(320).set_height(height),
    )?;
    Ok(())
}

/// A cell may hold a list or a range, so only that of rules refuses what it does not offer.
fn drop_down(sheet: &str, header: &str) -> Result<Option<DataValidation>, XlsxError> {
    let open = DataValidation::new().show_error_message(false);
    let names_on = |sheet: &str| Formula::new(format!("={sheet}!$A$2:$A${SPARE_ROWS}"));
    Ok(Some(match (sheet, header) {
        ("Rules", "rule") => DataValidation::new().allow_list_formula(Formula::new(format!(
            "={HELP_SHEET}!$A$2:$A${}",
            Kind::all().count() + 1
        ))),
        (_, "for") => open.allow_list_strings(&["groups", "lecturers", "lessons"])?,
        (_, "weeks") => open.allow_list_strings(&["all", "odd", "even"])?,
        (_, "groups" | "part of") => open.allow_list_formula(names_on("Groups")),
        (_, "lecturers") => open.allow_list_formula(names_on("Lecturers")),
        (_, "rooms") => open.allow_list_formula(names_on("Rooms")),
        _ => return Ok(None),
    }))
}

fn write_help(page: &mut Worksheet) -> Result<(), XlsxError> {
    page.set_freeze_panes(1, 0)?.set_column_width(0, 32)?.set_column_width(1, 120)?;
    page.write_row_with_format(
        0,
        0,
        ["Rules to choose from", "What each asks for"],
        &header_format(),
    )?;
    for (row, kind) in (1..).zip(Kind::all()) {
        page.write_row(
            row,
            0,
            [kind.name(), &manual::note("Rules", kind.name()).unwrap_or_default()],
        )?;
    }
    Ok(())
}
