//! Tells a table's own rows from the numbering, headings, totals and signatures among them.

use std::borrow::Cow;
use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::totals::Sums;
use super::{Heading, Holds, How, Role, Table};
use crate::import::cells::{Cell, Row};
use crate::import::text::{name_key, number, shown, words_of};
use crate::import::values::share;
use crate::import::words::CELL_WORDS;
use crate::import::{Diagnostics, Shape, limits};
use crate::model::Column;
use crate::words::phrase;

/// Adds a heading for each column that has values and no header, in rows that reach into the table.
pub(super) fn add_unheaded_columns(table: &mut Table) {
    let headings = &mut table.layout.headings;
    let is_headed =
        |cell: &Cell| headings.binary_search_by_key(&cell.column, |heading| heading.index).is_ok();
    let reaches_in = |row: &Row| {
        if headings.is_empty() { row.cells.len() > 1 } else { row.cells.iter().any(is_headed) }
    };
    let cells = table.rows.iter().filter(|row| reaches_in(row)).flat_map(|row| row.own_cells());
    let unheaded: BTreeSet<u32> =
        cells.filter(|cell| !is_headed(cell)).map(|cell| cell.column).collect();
    headings.extend(
        unheaded.into_iter().take(limits::COLUMNS).map(|column| Heading::unread(column, "")),
    );
    headings.sort_by_key(|heading| heading.index);
}

pub(super) fn select_rows(table: &mut Table, diagnostics: &mut Diagnostics) {
    let read: Vec<u32> =
        table.layout.headings.iter().filter(|it| it.role.is_some()).map(|it| it.index).collect();
    // A pattern may yet give the key, out of the column that it is for.
    let stated = table
        .layout
        .headings
        .iter()
        .filter(|it| it.how == How::Stated && !table.plan.patterns.is_empty());
    let Some(key) =
        table.headings(table.layout.holds.key()).chain(stated).next().map(|heading| heading.index)
    else {
        return table.rows.clear();
    };
    let rows = std::mem::take(&mut table.rows);
    let last = rows.iter().rposition(|row| row.cell(key).is_some());
    let mut sums =
        Sums::of(table.loads().filter(|_| !table.is_clean).map(|heading| heading.index).collect());
    let usual = Usual::of(table, &rows);
    let (mut kept, mut rows): (Vec<Cow<Row>>, _) =
        (Vec::with_capacity(rows.len()), rows.into_iter());
    for at in 0.. {
        let Some(row) = rows.next() else { break };
        let look = RowInContext {
            table,
            row: &row,
            read: &read,
            key,
            above: &kept,
            below: rows.as_slice(),
            sums: &sums,
            usual: &usual,
        };
        let is_inside = look.filled().next().is_some();
        let reason = if is_inside { look.reason(Some(at) >= last) } else { Some(Reason::Blank) };
        table.next_row = if is_inside { row.number.saturating_add(1) } else { table.next_row };
        let Some(reason) = reason else {
            sums.add(&row);
            kept.push(row);
            continue;
        };
        if let Some((column, sum)) = sums.shortfall(&row).filter(|_| reason == Reason::Total) {
            let what = phrase!("reading.total_differs", total = shown(row.text(column)), sum);
            diagnostics.warn(
                table.place(Some(row.number), Some(column)),
                what,
                "reading.total_differs_fix",
            );
        }
        sums.mark_break();
        table
            .heading_rows
            .extend(matches!(reason, Reason::Heading | Reason::Blank).then_some(row.number));
        table.layout.left_out.push((row.number, reason.key().into()));
    }
    table.rows = kept;
}

/// Why a row is not one of the table's own.
#[derive(Clone, Copy, PartialEq)]
enum Reason {
    Blank,
    Header,
    Numbering,
    Total,
    Signature,
    Heading,
}

impl Reason {
    fn key(self) -> &'static str {
        match self {
            Reason::Blank => "input.row_blank",
            Reason::Header => "input.row_header",
            Reason::Numbering => "input.row_numbering",
            Reason::Total => "input.row_total",
            Reason::Signature => "input.row_signature",
            Reason::Heading => "input.row_heading",
        }
    }
}

/// What most rows of a table of lessons are like.
struct Usual {
    /// The columns of names and codes, beside the subject, that most rows fill.
    named: Vec<u32>,
    /// The load that nine rows in ten stay within.
    load: f64,
    /// How many cells the middle row has, read or not.
    width: usize,
    /// Whether the subject mostly begins in its own column.
    has_own_key: bool,
    /// The texts that stand alone in some row.
    headings: FxHashSet<String>,
}

impl Usual {
    fn of(table: &Table, rows: &[Cow<Row>]) -> Usual {
        let sample = || rows.iter().step_by(rows.len() / 300 + 1).filter(|_| !table.is_clean);
        let roles = [Column::Groups.into(), Column::Lecturers.into(), Role::Code, Role::Section];
        let named =
            roles.into_iter().flat_map(|role| table.headings(role)).map(|heading| heading.index);
        let is_keyed =
            |row: &&Cow<Row>| table.cells(row, table.layout.holds.key()).next().is_some();
        let mut loads: Vec<f64> = sample().map(|row| load_of(table, row)).collect();
        loads.sort_by(f64::total_cmp);
        let mut widths: Vec<_> = sample().map(|row| row.own_cells().count()).collect();
        widths.sort_unstable();
        let keys = sample().flat_map(|row| table.cells(row, table.layout.holds.key()));
        Usual {
            width: widths.get(widths.len() / 2).copied().unwrap_or(0),
            has_own_key: share(keys, 60, |cell| cell.anchor.1 == cell.column),
            named: named
                .filter(|&column| {
                    share(sample().filter(is_keyed), 50, |row| row.cell(column).is_some())
                })
                .collect(),
            headings: sample()
                .filter(|row| row.own_cells().count() == 1)
                .map(|row| row.cells[0].text.clone())
                .collect(),
            load: loads.get(loads.len() * 9 / 10).copied().unwrap_or(0.0),
        }
    }
}

fn load_of(table: &Table, row: &Row) -> f64 {
    table.loads().filter_map(|heading| number(row.text(heading.index))).sum()
}

/// One row, with what is needed to judge it.
struct RowInContext<'t, 'a> {
    table: &'t Table<'a>,
    row: &'t Row,
    /// The columns that are read.
    read: &'t [u32],
    key: u32,
    /// The rows kept so far, and those still to come.
    above: &'t [Cow<'a, Row>],
    below: &'t [Cow<'a, Row>],
    sums: &'t Sums,
    usual: &'t Usual,
}

impl RowInContext<'_, '_> {
    fn reason(&self, is_at_end: bool) -> Option<Reason> {
        let has_key = self.row.cell(self.key).is_some();
        if self.table.sheet.is_built {
            None
        } else if self.repeats_header() {
            Some(Reason::Header)
        } else if self.numbers_columns() {
            Some(Reason::Numbering)
        } else if (is_at_end || !has_key || !self.table.is_clean)
            && (self.is_total() || self.is_unnamed_total())
        {
            Some(Reason::Total)
        } else if self.is_signature(is_at_end) {
            Some(Reason::Signature)
        } else if self.is_heading()
            || self.spans_numbers()
            || self.spans_key()
            || self.is_heading_with_sum()
        {
            Some(Reason::Heading)
        } else {
            None
        }
    }

    /// Whether the row lacks the names that the lessons have.
    fn is_bare(&self) -> bool {
        let is_own = |cell: &Cell| {
            cell.anchor == (self.row.number, cell.column) || cell.anchor.1 == cell.column
        };
        let named = self
            .usual
            .named
            .iter()
            .filter(|&&column| self.row.cell(column).is_some_and(is_own))
            .count();
        named == 0 && (!self.usual.named.is_empty() || self.row.cell(self.key).is_none())
    }

    /// Words that are merged over a column of numbers are a remark.
    fn spans_numbers(&self) -> bool {
        let mut numbers =
            self.table.layout.headings.iter().filter(|it| it.role.is_some_and(Role::is_number));
        let is_spanned = |it: &Heading| {
            self.row
                .cell(it.index)
                .is_some_and(|cell| cell.anchor.1 < it.index && number(&cell.text).is_none())
        };
        !self.table.is_clean && numbers.any(is_spanned)
    }

    /// So are words that are merged over the subject from its left, in a row with no names.
    fn spans_key(&self) -> bool {
        self.table.layout.holds == Holds::Lessons
            && self.table.layout.shape == Shape::Table
            && self.usual.has_own_key
            && self.row.cell(self.key).is_some_and(|cell| cell.anchor.1 < self.key)
            && load_of(self.table, self.row) == 0.0
            && !self.has(Column::Groups)
            && !self.has(Column::Lecturers)
    }

    fn is_unnamed_total(&self) -> bool {
        !self.table.is_clean
            && self.is_bare()
            && self.sums.summed(self.row).is_some_and(|rows| rows > 1)
    }

    fn is_heading_with_sum(&self) -> bool {
        let below = || self.below.iter().take(200).map(Cow::as_ref);
        !self.table.is_clean
            && !self.usual.named.is_empty()
            && self.is_bare()
            && self.filled().filter(|cell| number(&cell.text).is_none()).count() == 1
            && (self.usual.headings.contains(self.row.text(self.key))
                || self.sums.heads(self.row, below())
                || self.usual.named.len() > 1
                    && (self.filled().count() == 1
                        || load_of(self.table, self.row) > 2.0 * self.usual.load))
    }

    fn filled(&self) -> impl Iterator<Item = &Cell> + Clone {
        self.row.cells.iter().filter(|cell| self.read.contains(&cell.column))
    }

    fn has(&self, role: impl Into<Role>) -> bool {
        self.table
            .cells(self.row, role.into())
            .any(|cell| cell.anchor == (self.row.number, cell.column))
    }

    fn repeats_header(&self) -> bool {
        let headings =
            || self.table.layout.headings.iter().filter(|heading| heading.role.is_some());
        let repeats = |it: &Heading| {
            let text = self.row.text(it.index);
            text.len().abs_diff(it.header.len()) <= 2
                && !text.is_empty()
                && name_key(text) == name_key(&it.header)
        };
        headings().filter(|it| it.index == self.key).all(|it| self.row.text(it.index) == it.header)
            && headings().filter(|it| repeats(it)).count() >= 2
    }

    fn numbers_columns(&self) -> bool {
        let mut numbers = self.row.own_cells().map(|cell| cell.text.parse::<u32>().ok());
        let counts_on =
            |last: u32, next: Option<u32>| next.filter(|&next| next > last && next <= last + 16);
        let is_lesson = self.table.layout.holds == Holds::Lessons
            && self.below.iter().take(3).all(|row| number(row.text(self.key)).is_some());
        let from_one = self.row.own_cells().zip(1..).all(|(cell, n)| cell.text.parse() == Ok(n));
        let is_plain = from_one || self.table.layout.holds == Holds::Lessons && !is_lesson;
        !self.table.is_clean
            && self.row.cells.len() >= 3
            && numbers.try_fold(0, counts_on).is_some()
            && is_plain
    }

    fn is_total(&self) -> bool {
        let Some(label) = self.row.own_cells().find(|cell| number(&cell.text).is_none()) else {
            return false;
        };
        if self.table.is_clean {
            // Here a subject or a room may be called "Total", so the sum must be right too.
            let is_bare = self.row.cell(self.key).is_none();
            return CELL_WORDS.means(&label.text, "total") && (is_bare || self.sums_a_column());
        }
        let is_lesson = self.table.layout.holds == Holds::Lessons && label.column == self.key;
        let is_taught = is_lesson && (self.has(Column::Groups) || self.has(Column::Lecturers));
        let starts_with_total =
            || words_of(&label.text).first().is_some_and(|word| CELL_WORDS.means(word, "total"));
        // "Total Quality Management" is a subject, and "Total for the term" is not.
        let is_subject =
            || is_lesson && !self.table.has(Column::Groups) && !self.table.has(Column::Lecturers);
        CELL_WORDS.means(&label.text, "total")
            || (!is_taught
                && starts_with_total()
                && (!is_subject()
                    || self.sums.summed(self.row).is_some()
                    || self.row.cells.iter().filter(|it| it.anchor == label.anchor).count() > 1
                    || self.sums_a_column()))
    }

    fn sums_a_column(&self) -> bool {
        let sum =
            |column| self.above.iter().filter_map(|row| number(row.text(column))).sum::<f64>();
        let is_sum = |cell: &Cell| {
            number(&cell.text).is_some_and(|total| (total - sum(cell.column)).abs() < 0.01)
        };
        self.above.len() > 1 && self.filled().any(is_sum)
    }

    fn is_signature(&self, is_at_end: bool) -> bool {
        let is_rule_line = |cell: &Cell| cell.text.contains("____") || cell.text.starts_with("```");
        (is_at_end || !self.table.is_clean)
            && self.row.cells.len() <= 4
            && self.row.cells.iter().any(is_rule_line)
    }

    /// One text, merged across the table or alone in a table whose rows have several.
    fn is_heading(&self) -> bool {
        let mut own = self.row.own_cells();
        let (Some(only), None) = (own.next(), own.next()) else { return false };
        let is_spread = self.filled().filter(|cell| cell.anchor == only.anchor).count() > 1;
        let is_alone = self.row.cells.len() == 1 && !self.table.is_clean;
        let should_have_more =
            self.table.layout.holds == Holds::Lessons && self.read.len().max(self.usual.width) >= 3;
        // A further lecturer of the meeting above.
        if self.table.layout.shape == Shape::List && !is_spread && self.has(Column::Lecturers) {
            return false;
        }
        is_spread || (is_alone && (should_have_more || only.column != self.key))
    }
}
