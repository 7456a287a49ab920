//! Excel's xls, through calamine.

use std::io::{Cursor, Read};

use calamine::{Reader, SheetType, Xls, XlsError, XlsOptions};

use super::biff::Survey;
use super::excel::Values;
use super::{Content, Refusal, Sheet};
use crate::import::limits;

pub(super) fn read(bytes: &[u8]) -> Result<Vec<Sheet>, Refusal> {
    let stream = workbook_stream(bytes)?;
    let mut book = open(bytes)?;
    let survey = Survey::of(&stream);
    let mut values = Values::new(book.has_1904_epoch());
    let sheets = book.sheets_metadata().to_vec();
    for (at, sheet) in
        sheets.iter().enumerate().filter(|(_, sheet)| sheet.typ == SheetType::WorkSheet)
    {
        let extras = survey.sheet(at);
        let range = book.worksheet_range(&sheet.name).map_err(Refusal::damaged)?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, value) in range.used_cells() {
            let position @ (row, column) = (top + row as u32 + 1, left + column as u32);
            if extras.unsaved.contains(&position) {
                values.gatherer.add(row, column, "=", Content::Unsaved)?;
            } else {
                values.add(row, column, value, extras.formats.get(&position).unwrap_or(&""))?;
            }
        }
        let merges = book.merge_cells_by_sheet_name(&sheet.name).map_err(Refusal::damaged)?;
        values.end_sheet(sheet, &merges, &extras.hidden)?;
    }
    Ok(values.gatherer.sheets)
}

fn open(bytes: &[u8]) -> Result<Xls<Cursor<&[u8]>>, Refusal> {
    let mut options = XlsOptions::default();
    options.max_cells = limits::XLS_AREA;
    Xls::new_with_options(Cursor::new(bytes), options).map_err(|error| match error {
        XlsError::Password => Refusal::Password,
        XlsError::CellLimitExceeded { .. } => {
            Refusal::TooLarge(limits::XLS_AREA as u64, "input.unit_all_cells")
        }
        other => Refusal::damaged(other),
    })
}

/// The records of an xls file. They are empty where only calamine, which is more lenient, can find
/// them.
fn workbook_stream(bytes: &[u8]) -> Result<Vec<u8>, Refusal> {
    let mut records = Vec::new();
    let Ok(mut file) = cfb::CompoundFile::open(Cursor::new(bytes)) else { return Ok(records) };
    if file.exists("EncryptedPackage") {
        return Err(Refusal::Password);
    }
    let name = ["Workbook", "Book"].into_iter().find(|name| file.exists(name));
    let stream = file.open_stream(name.ok_or(Refusal::Format("input.format_office"))?);
    let mut stream = stream.map_err(Refusal::damaged)?.take(bytes.len() as u64);
    stream.read_to_end(&mut records).map_err(Refusal::damaged)?;
    Ok(records)
}
