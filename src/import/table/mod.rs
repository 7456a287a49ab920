//! Cells to tables: which sheet holds what, where its rows are, and what each column means.

mod blocks;
mod body;
mod catalogue;
mod columns;
mod content;
mod electives;
mod fields;
mod find;
mod formats;
mod guess;
mod header;
mod joins;
mod meaning;
mod missing;
mod planned;
mod repeats;
mod report;

mod times;
mod totals;
mod unfolded;
mod unknown;
mod when;

use std::borrow::Cow;

pub(super) use blocks::{groups_in, year_in};
pub(super) use find::find_all;
pub(super) use header::{header_kind, is_clean};
pub(super) use meaning::{is_about_subjects, is_known_header, lesson_column};
pub(super) use when::{Above, TimeColumns, When, slots_in};

pub(super) use super::heading::{Heading, How};
pub(super) use super::role::{Holds, Role};
pub(super) use report::UNREAD_FIX;
pub(super) use unfolded::{NO_PLAN, Unfolded};

use super::cells::{Cell, Row, Sheet};
use super::project::SheetPlan;
use super::question::Answer;
use super::{Layout, Place, Shape};
use crate::model::{Column, SourceColumn, SourceTable};

use header::Header;

/// Nobody has more weekly hours of one subject than this, and few have fewer in a term.
pub(super) const MOST_WEEKLY_HOURS: f64 = 12.0;

/// Values that a project file or another sheet gives a row are kept as cells from this column on,
/// past any real one.
const FIRST_ADDED: u32 = u32::MAX - 255;

pub(super) struct Table<'a> {
    pub layout: Layout,
    pub rows: Vec<Cow<'a, Row>>,
    pub sheet: &'a Sheet,
    pub plan: &'a SheetPlan,
    /// The numbers of the rows that were left out and may name the block below them.
    pub heading_rows: Vec<u32>,
    /// The numbers of the rows that are marked as electives, in order.
    pub elective_rows: Vec<u32>,
    /// Where each row came from, if the table was unfolded. Its row numbers are then nobody's but
    /// its own.
    cited: Option<Vec<unfolded::Cited>>,
    /// Every column that is read has the clean workbook's header. Such a table means exactly what
    /// it says.
    pub is_clean: bool,
    /// It stands for part of a project file, and its row numbers are lines there.
    pub is_project: bool,
    /// The meanings of the added cells, from `FIRST_ADDED` on.
    added: Vec<Role>,
    next_row: u32,
}

impl<'a> Table<'a> {
    fn new(sheet: &'a Sheet, header: Header, plan: &'a SheetPlan) -> Table<'a> {
        let layout = Layout {
            header_row: header.body_start.checked_sub(1).map(|at| sheet.rows[at].number),
            headings: header.headings,
            ..Layout::of(sheet, header.holds, Shape::Table)
        };
        let rows = sheet.rows[header.body_start..].iter().map(Cow::Borrowed).collect();
        let next_row = layout.header_row.unwrap_or(0).saturating_add(1);
        let (heading_rows, added) = (Vec::new(), Vec::new());
        Table {
            layout,
            rows,
            sheet,
            plan,
            heading_rows,
            elective_rows: Vec::new(),
            cited: None,
            is_clean: false,
            is_project: false,
            added,
            next_row,
        }
    }

    /// The settings or rules of a project file, whose columns are the clean ones in order.
    pub fn of_project(sheet: &'a Sheet, holds: Holds, plan: &'a SheetPlan) -> Table<'a> {
        let heading = |(index, role): (u32, Role)| Heading {
            role: Some(role),
            ..Heading::unread(index, role.name())
        };
        let mut table = Table {
            is_clean: true,
            is_project: true,
            ..Table::new(sheet, Header::none(holds), plan)
        };
        table.layout.headings = (0..).zip(holds.clean_roles()).map(heading).collect();
        table
    }

    pub fn headings(&self, role: impl Into<Role>) -> impl Iterator<Item = &Heading> + Clone {
        let role = Some(role.into());
        self.layout.headings.iter().filter(move |heading| heading.role == role)
    }

    /// The columns that say how much is taught.
    pub fn loads(&self) -> impl Iterator<Item = &Heading> {
        self.layout.headings.iter().filter(|heading| heading.is_load())
    }

    pub fn has_load(&self) -> bool {
        self.loads().next().is_some() || self.added.iter().any(|role| role.load_rank().is_some())
    }

    pub fn has(&self, role: impl Into<Role>) -> bool {
        let role = role.into();
        self.added.contains(&role) || self.headings(role).next().is_some()
    }

    /// A row's cells with a meaning. An added value replaces those of the sheet.
    pub fn cells<'r>(&'r self, row: &'r Row, role: Role) -> impl Iterator<Item = &'r Cell> + Clone {
        let added = self
            .added
            .iter()
            .position(|&other| other == role)
            .and_then(|at| row.cell(FIRST_ADDED + at as u32));
        let own = self
            .headings(role)
            .filter(move |_| added.is_none())
            .filter_map(|heading| row.cell(heading.index));
        added.filter(|cell| !cell.text.is_empty()).into_iter().chain(own)
    }

    /// The column in which values with this meaning are added to rows.
    fn added_column(&mut self, role: Role) -> u32 {
        self.is_clean &= matches!(role, Role::Plain(_));
        let at = self.added.iter().position(|&other| other == role).unwrap_or_else(|| {
            self.added.push(role);
            self.added.len() - 1
        });
        FIRST_ADDED + at as u32
    }

    /// Gives each row the value with its place among `cells`, if there is one.
    pub fn add_cells(&mut self, role: Role, cells: Vec<Option<Cell>>) {
        let column = self.added_column(role);
        self.is_clean = false;
        for (row, cell) in self.rows.iter_mut().zip(cells) {
            cell.into_iter().for_each(|cell| row.to_mut().put(Cell { column, ..cell }));
        }
    }

    pub fn is_unfolded(&self) -> bool {
        self.cited.is_some()
    }

    /// Whether it refers to rooms, if only by their keys.
    pub fn has_room_keys(&self) -> bool {
        let is_about_rooms = |it: &Heading| {
            meaning::meanings(Holds::Lessons, &it.header)
                .iter()
                .any(|it| it.1 == Column::Rooms.into())
        };
        self.layout.headings.iter().any(is_about_rooms)
    }

    pub fn place(&self, row: Option<u32>, column: Option<u32>) -> Place {
        if let Some(cited) = self
            .cited
            .as_ref()
            .zip(row)
            .and_then(|(cited, row)| cited.get((row as usize).checked_sub(1)?))
        {
            return cited.place(column);
        }
        let Layout { file, sheet, .. } = &self.layout;
        if self.is_project {
            return Place { row, ..Place::file(file) };
        }
        Place { file: file.clone(), sheet: Some(sheet.clone()), row, column }
    }

    pub fn cell_place(&self, cell: &Cell) -> Place {
        self.place(Some(cell.anchor.0), Some(cell.anchor.1))
    }

    /// The start of an answer that is about this table.
    pub fn answer(&self) -> Answer {
        Answer::for_sheet(&self.layout.sheet)
    }

    pub fn header_place(&self, heading: &Heading) -> Place {
        self.place(
            self.layout.header_row.or(self.rows.first().map(|row| row.number)),
            Some(heading.index),
        )
    }

    /// The table as reports and repairs see it.
    pub fn source(&self) -> SourceTable {
        let is_merged = |index| {
            self.rows
                .iter()
                .any(|row| row.cell(index).is_some_and(|it| it.anchor != (row.number, index)))
        };
        let loads = || self.loads();
        let splits_rows =
            self.has(Role::HoursByType) || loads().any(|heading| heading.lesson_type.is_some());
        let joins_rows = self.has(Role::Stream)
            || self.has(Role::Parallel)
            || loads().any(|it| is_merged(it.index));
        let takes_clean_value = |column: Column| match column {
            _ if self.is_unfolded()
                || splits_rows
                || self.added.contains(&column.into())
                || self.headings(column).count() > 1 =>
            {
                false
            }
            Column::Unavailable | Column::Available => true,
            Column::Groups
                if [Role::Programme, Role::Year, Role::Subgroup]
                    .into_iter()
                    .any(|it| self.has(it)) =>
            {
                false
            }
            Column::Duration if !self.has(Column::PerWeek) && loads().next().is_some() => false,
            _ => !joins_rows,
        };
        let source_column = |heading: &Heading| {
            let (role, header) = (heading.role?.column()?, heading.header.clone());
            let editable = heading.role == Some(role.into())
                && takes_clean_value(role)
                && !is_merged(heading.index);
            Some(SourceColumn { index: heading.index, header, role, editable })
        };
        let columns: Vec<_> = self.layout.headings.iter().filter_map(source_column).collect();
        let texts =
            |row: &Row| columns.iter().map(|column| row.text(column.index).to_owned()).collect();
        let rows = self.rows.iter().map(|row| (row.number, texts(row))).collect();
        let Layout { file, sheet, .. } = &self.layout;
        let cited = self.cited.iter().flatten().map(unfolded::Cited::citation).collect();
        let (next_row, shares_rows) = (self.next_row, self.sheet.shares_rows);
        SourceTable {
            file: file.clone(),
            sheet: sheet.clone(),
            columns,
            rows,
            next_row,
            shares_rows,
            cited,
        }
    }
}
