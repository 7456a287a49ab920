//! One row of a table, read cell by cell as text and numbers.

use std::borrow::Cow;
use std::ops::RangeInclusive;

use super::{Builder, Source};
use crate::import::Place;
use crate::import::cells::{Cell, Content, Row};
use crate::import::table::{Role, Table};
use crate::import::text::{number, shown};
use crate::import::words::says_nothing;
use crate::model::Origin;
use crate::model::notation::{items, quoted, split_outside_quotes, unquote};
use crate::words::{Phrase, phrase};

pub(super) const DATE_FIX: &str = "input.date_fix";

#[derive(Clone, Copy)]
pub(super) struct Entry<'a> {
    pub source: &'a Source<'a>,
    /// The table's place among all tables.
    pub at: usize,
    pub row: &'a Row,
}

/// A cell that is not blank, with what it means.
#[derive(Clone, Copy)]
pub(super) struct Field<'a> {
    pub table: &'a Table<'a>,
    pub cell: &'a Cell,
    pub role: Role,
}

impl<'a> Entry<'a> {
    pub fn table(self) -> &'a Table<'a> {
        self.source.table
    }

    /// The cells with a meaning. Broken ones are passed over here, and reported by
    /// `Builder::check_cells`.
    pub fn fields(self, role: impl Into<Role>) -> impl Iterator<Item = Field<'a>> + Clone {
        let (table, role) = (self.table(), role.into());
        table.cells(self.row, role).filter(|cell| !cell.is_broken()).map(move |cell| Field {
            table,
            cell,
            role,
        })
    }

    pub fn field(self, role: impl Into<Role>) -> Option<Field<'a>> {
        self.fields(role).next()
    }

    /// A field, unless it only says that there is nothing, as a dash does outside the clean
    /// workbook.
    pub fn meant(self, role: impl Into<Role>) -> Option<Field<'a>> {
        self.field(role).filter(|field| !field.is_placeholder(field.text()))
    }

    /// The cell with a meaning, blank or not, or else the row.
    pub fn place(self, role: impl Into<Role>) -> Place {
        self.table().place(
            Some(self.row.number),
            self.table().headings(role).next().map(|heading| heading.index),
        )
    }

    pub fn origin(self) -> Origin {
        let (table, row) = (self.table(), self.row.number);
        if table.is_project {
            let what = table.layout.holds.name().trim_end_matches('s').to_owned();
            return Origin::Line { file: table.layout.file.as_str().into(), line: row, what };
        }
        Origin::Row { table: self.source.shared.clone(), row, joined: Vec::new() }
    }
}

impl<'a> Field<'a> {
    pub fn text(self) -> &'a str {
        &self.cell.text
    }

    /// The text as one name.
    pub fn name(self) -> Cow<'a, str> {
        unquote(self.text())
    }

    pub fn place(self) -> Place {
        self.table.cell_place(self.cell)
    }

    pub fn is_placeholder(self, text: &str) -> bool {
        !self.table.is_clean && says_nothing(text)
    }

    /// A list of labels, which commas part as well as `;`.
    pub fn labels(self) -> impl Iterator<Item = Cow<'a, str>> {
        let pieces = items(self.text()).flat_map(|item| split_outside_quotes(item, b','));
        pieces
            .filter(move |piece| quoted(piece).is_some() || !self.is_placeholder(piece))
            .map(unquote)
    }

    /// Outside the clean workbook a number may be followed by its unit: `3 SKS`, `25 чел.`
    pub fn number(self) -> Option<f64> {
        let without_unit =
            || self.text().trim_end_matches(|c: char| c.is_alphabetic() || c == '.' || c == ' ');
        number(self.text()).or_else(|| (!self.table.is_clean).then(|| number(without_unit()))?)
    }
}

impl<'a> Builder<'a> {
    /// Reports the row's error cells and formulas without a value, and says whether it has none.
    pub(super) fn check_cells(&mut self, entry: Entry) -> bool {
        let headings = &entry.table().layout.headings;
        let is_read = |cell: &Cell| {
            headings.iter().find(|it| it.index == cell.column).is_none_or(|it| it.role.is_some())
        };
        let mut is_whole = true;
        for cell in entry.row.cells.iter().filter(|cell| cell.is_broken() && is_read(cell)) {
            cell.report_broken(entry.table().cell_place(cell), &mut self.diagnostics);
            is_whole = false;
        }
        is_whole
    }

    /// A field that the row cannot do without.
    pub(super) fn required(
        &mut self,
        entry: Entry<'a>,
        role: impl Into<Role>,
    ) -> Option<Field<'a>> {
        let role = role.into();
        if entry.table().cells(entry.row, role).next().is_none() {
            let what = phrase!("input.blank_cell", column = Phrase::term(role.name()));
            self.diagnostics.error(entry.place(role), what, "input.blank_cell_fix");
        }
        entry.field(role)
    }

    /// Reports that a field is not what its column wants.
    pub(super) fn refuse<T>(&mut self, field: Field, wanted: impl Into<Phrase>) -> Option<T> {
        let (text, column) = (shown(field.text()), Phrase::term(field.role.name()));
        if field.cell.content == Content::Date {
            let what = phrase!("input.turned_into_date", column, text);
            self.diagnostics.error(field.place(), what, DATE_FIX);
        } else {
            self.diagnostics.error(
                field.place(),
                phrase!("input.wrong_value", text, column),
                phrase!("input.wrong_value_fix", wanted = wanted.into()),
            );
        }
        None
    }

    pub(super) fn number(&mut self, field: Field, range: RangeInclusive<f64>) -> Option<f64> {
        let found = field.number().filter(|number| range.contains(number));
        found.or_else(|| {
            self.refuse(
                field,
                phrase!("input.want_number", least = range.start(), most = range.end()),
            )
        })
    }

    pub(super) fn whole(&mut self, field: Field, range: RangeInclusive<u32>) -> Option<u32> {
        // `1,000` and `1.000` are a thousand to some and one to others.
        let is_ambiguous =
            field.text().rsplit_once([',', '.']).is_some_and(|(_, decimals)| decimals == "000");
        let is_whole = |number: &f64| {
            (number - number.round()).abs() < 1e-6 && *number >= 0.0 && !is_ambiguous
        };
        let found = field
            .number()
            .filter(is_whole)
            .map(|it| it.round() as u32)
            .filter(|it| range.contains(it));
        found.or_else(|| {
            self.refuse(
                field,
                phrase!("input.want_whole", least = range.start(), most = range.end()),
            )
        })
    }

    /// A number of people or seats.
    pub(super) fn headcount(&mut self, field: Option<Field>) -> Option<u32> {
        self.whole(field?, 0..=1_000_000)
    }

    /// A field as one name, with a warning if the spreadsheet has made a date of it.
    pub(super) fn name(&mut self, field: Field<'a>) -> Cow<'a, str> {
        self.doubt_date(field);
        field.name()
    }

    pub(super) fn doubt_date(&mut self, field: Field) {
        if field.cell.content == Content::Date {
            self.diagnostics.warn(
                field.place(),
                phrase!("input.date_for_name", date = field.text()),
                DATE_FIX,
            );
        }
    }

    /// The labels of all cells with a meaning, each once and in its one spelling.
    pub(super) fn labels(&mut self, entry: Entry, role: impl Into<Role>) -> Vec<String> {
        let ids = entry
            .fields(role)
            .flat_map(Field::labels)
            .map(|label| self.labels.find_or_add(&label))
            .collect();
        super::names::distinct(ids).into_iter().map(|id| self.labels.name(id).to_owned()).collect()
    }
}
