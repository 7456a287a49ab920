//! What a spreadsheet does to a cell that its author did not mean: errors, formulas with no value,
//! and ranges turned into dates.

use std::borrow::Cow;

use chrono::{Datelike, NaiveDate};

use super::{Cell, Content};
use crate::import::text::number;
use crate::import::{Diagnostics, Place};
use crate::model::notation::clock_text;
use crate::words::phrase;

impl Cell {
    /// Whether it is an error cell, or a formula without a value.
    pub(in crate::import) fn is_broken(&self) -> bool {
        matches!(self.content, Content::Error | Content::Unsaved)
    }

    pub(in crate::import) fn report_broken(&self, place: Place, diagnostics: &mut Diagnostics) {
        if self.content == Content::Error {
            let what = phrase!("input.error_cell", error = self.text);
            diagnostics.error(place, what, "input.error_cell_fix");
        } else {
            diagnostics.error(place, "input.unsaved_formula", "input.unsaved_formula_fix");
        }
    }

    /// Undoes what a spreadsheet does to a time: `1-3` made a date, and `08:30` shown as a
    /// fraction of a day.
    pub(in crate::import) fn as_typed(&self) -> Cow<'_, str> {
        let undone = match self.content {
            // Whether the day or the month was typed first, a range has its smaller number first.
            Content::Date => self
                .text
                .parse::<NaiveDate>()
                .ok()
                .map(|it| format!("{}-{}", it.month().min(it.day()), it.month().max(it.day()))),
            Content::Number => {
                number(&self.text).filter(|number| number.fract() > 0.0).map(|number| {
                    match number < 1.0 {
                        true => clock_text((number * 24.0 * 60.0).round() as u16),
                        false => format!("{number:.2}"),
                    }
                })
            }
            Content::Text | Content::Error | Content::Unsaved => None,
        };
        undone.map_or(Cow::Borrowed(&self.text), Cow::Owned)
    }
}
