//! Turns calamine's values into cells, for both of Excel's formats.

use calamine::{Data, Dimensions, SheetType, SheetVisible};
use chrono::NaiveDate;

use super::number_format::NumberFormats;
use super::sheet::{Gatherer, Hidden};
use super::{Content, Merge, Refusal, moments};
use crate::import::text::number_text;

pub(super) fn worksheets(sheets: &[calamine::Sheet]) -> Vec<calamine::Sheet> {
    sheets.iter().filter(|sheet| sheet.typ == SheetType::WorkSheet).cloned().collect()
}

pub(super) struct Values {
    pub gatherer: Gatherer,
    formats: NumberFormats,
    is_1904: bool,
}

impl Values {
    pub fn new(is_1904: bool) -> Values {
        let mut gatherer = Gatherer::default();
        gatherer.day_zero = NaiveDate::from_ymd_opt(1904, 1, 1).filter(|_| is_1904);
        Values { gatherer, formats: NumberFormats::default(), is_1904 }
    }

    /// `format` is the code of the cell's number format.
    pub fn add(
        &mut self,
        row: u32,
        column: u32,
        value: &Data,
        format: &str,
    ) -> Result<(), Refusal> {
        let (text, content) = match value {
            Data::Empty => return Ok(()),
            Data::String(text) => return self.gatherer.add(row, column, text, Content::Text),
            Data::Int(number) => return self.add_number(row, column, *number as f64, format),
            Data::Float(number) => return self.add_number(row, column, *number, format),
            Data::Bool(truth) => (if *truth { "yes" } else { "no" }.to_owned(), Content::Text),
            Data::Error(error) => (error.to_string(), Content::Error),
            Data::DateTimeIso(text) | Data::DurationIso(text) => {
                moments::of_iso(text).unwrap_or_else(|| (text.clone(), Content::Text))
            }
            Data::DateTime(moment) => moments::of_serial(moment, self.is_1904),
        };
        self.gatherer.add(row, column, &text, content)
    }

    fn add_number(
        &mut self,
        row: u32,
        column: u32,
        number: f64,
        format: &str,
    ) -> Result<(), Refusal> {
        let text = number_text(number);
        self.gatherer.add(row, column, &text, Content::Number)?;
        let shown = self.formats.show(format, number).filter(|shown| *shown != text);
        shown.map_or(Ok(()), |shown| self.gatherer.show(row, column, &shown))
    }

    pub fn end_sheet(
        &mut self,
        sheet: &calamine::Sheet,
        merges: &[Dimensions],
        hidden: &Hidden,
    ) -> Result<(), Refusal> {
        let merge = |range: &Dimensions| Merge {
            top: range.start.0.saturating_add(1),
            left: range.start.1,
            bottom: range.end.0.saturating_add(1),
            right: range.end.1,
        };
        let merges: Vec<_> = merges.iter().map(merge).collect();
        self.gatherer.end_sheet(
            &sheet.name,
            sheet.visible != SheetVisible::Visible,
            &merges,
            hidden,
        )
    }
}
