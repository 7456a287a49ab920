//! Where a matrix is on its sheet, and what the labels of its rows and columns name.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use crate::import::cells::{Cell, Merge, Row, Sheet};
use crate::import::project::SheetPlan;
use crate::import::question::{Answer, Question, Topic};
use crate::import::table::{Role, is_known_header, lesson_column};
use crate::import::text::{number, shown, words_of};
use crate::import::values::{self, could_be_name, is_code, is_person, share};
use crate::import::words::CELL_WORDS;
use crate::import::{Region, Use};
use crate::model::Column;
use crate::words::{Phrase, phrase};

pub(super) const FEWEST_LABELS: usize = 3;

/// Where a matrix is.
pub(super) struct Frame<'s> {
    pub header: &'s Row,
    pub rows: &'s [Row],
    pub labels: Vec<&'s Cell>,
    /// The column that labels the rows.
    pub side: u32,
    /// The further columns that have a meaning.
    pub others: Vec<(Column, u32)>,
    /// What `labels` and `side` name.
    pub across: Column,
    pub down: Column,
    pub is_plain: bool,
    /// The sum of each column, once it is needed.
    sums: OnceCell<FxHashMap<u32, f64>>,
}

/// `4`, or `2+2`.
pub(super) fn hours_in(text: &str) -> Option<f64> {
    text.split('+').map(|part| number(part.trim())).sum()
}

impl<'s> Frame<'s> {
    pub(super) fn under(sheet: &'s Sheet, at: usize, plan: &SheetPlan) -> Option<Frame<'s>> {
        let (header, rows) = (&sheet.rows[at], &sheet.rows[at + 1..]);
        let sample = |column: u32| {
            rows.iter()
                .take(400)
                .filter_map(move |row| row.cell(column).filter(|cell| !cell.is_broken()))
                .map(|cell| cell.text.as_str())
        };
        let is_amount = |text: &str| hours_in(text).is_some() || values::mark(text).is_some();
        let is_label = |cell: &&Cell| {
            let is_total = || {
                words_of(&cell.text).iter().any(|word| {
                    CELL_WORDS.means(word, "total")
                        || word.len() > 3 && lesson_column(word).is_none() && is_known_header(word)
                })
            };
            values::letters(&cell.text) > 0
                && (sample(cell.column).next().is_none()
                    || share(sample(cell.column), 60, is_amount))
                && !is_known_header(&cell.text)
                && !is_total()
        };
        (header.own_cells().count() >= FEWEST_LABELS && !rows.is_empty()).then_some(())?;
        let mut labels: Vec<_> = header.own_cells().filter(is_label).collect();
        let first = labels.first()?.column;
        let words = |column: &u32| sample(*column).map(values::letters).sum::<usize>();
        let side = (0..first).filter(|column| words(column) > 0).max_by_key(|it| {
            (lesson_column(header.text(*it)) == Some(Column::Subject), words(it))
        })?;
        let of_people = lesson_column(header.text(side)) == Some(Column::Lecturers)
            || share(sample(side), 50, is_person);
        let most = |test: fn(&str) -> bool| {
            labels.iter().filter(|cell| test(&cell.text)).count()
                >= FEWEST_LABELS.max(labels.len() / 2)
        };
        let is_full_name = |text: &str| text.contains(' ') && could_be_name(text);
        let stated = plan
            .labels
            .flatten()
            .and_then(|role| if let Role::Plain(column) = role { Some(column) } else { None });
        let (across, is_plain, test): (_, _, fn(&str) -> bool) = match stated {
            Some(column) => (column, true, |_| true),
            None if of_people => (Column::Subject, most(is_code), |_| true),
            None if most(is_person) => (Column::Lecturers, true, |text| {
                is_person(text) || text.contains(' ') && could_be_name(text)
            }),
            None if most(is_code) => {
                (Column::Groups, lesson_column(header.text(side)) == Some(Column::Subject), is_code)
            }
            None if most(is_full_name) => (Column::Lecturers, false, could_be_name),
            None => return None,
        };
        labels.retain(|cell| test(&cell.text));
        let down = if across == Column::Subject {
            if of_people { Column::Lecturers } else { Column::Groups }
        } else {
            Column::Subject
        };
        let is_other = |field: &Column| {
            [Column::Lecturers, Column::Groups, Column::Type, Column::Rooms].contains(field)
                && ![across, down].contains(field)
        };
        let others = header.own_cells().filter(|cell| {
            !share(sample(cell.column), 50, is_amount)
                || lesson_column(&cell.text) == Some(Column::Rooms)
        });
        let others = others
            .filter_map(|cell| Some((lesson_column(&cell.text).filter(is_other)?, cell.column)))
            .collect();
        let frame = Frame {
            header,
            rows,
            labels,
            side,
            others,
            across,
            down,
            is_plain,
            sums: OnceCell::new(),
        };
        let filled: usize = rows.iter().take(400).map(|row| frame.filled(row).len()).sum();
        let is_sparse =
            filled * 10 < frame.labels.len() * rows.len().min(400) * if is_plain { 11 } else { 3 };
        // A table that says in columns of its own who teaches whom is a load, whatever else it
        // counts.
        let has_own = header.own_cells().any(|cell| {
            cell.column != side
                && lesson_column(&cell.text) == Some(across)
                && sample(cell.column).any(|it| !is_amount(it))
        });
        (plan.shape.is_some() && !frame.labels.is_empty()
            || frame.labels.len() >= FEWEST_LABELS && is_sparse && filled > 1 && !has_own)
            .then_some(frame)
    }

    /// The cells of a row that have hours or a tick, each with its label.
    pub(super) fn filled<'r>(&self, row: &'r Row) -> Vec<(&'s Cell, &'r Cell)> {
        let counts = |cell: &&Cell| {
            hours_in(&cell.text)
                .map_or_else(|| values::mark(&cell.text) == Some(true), |it| it > 0.0)
        };
        self.labels
            .iter()
            .filter_map(|&label| Some((label, row.cell(label.column).filter(counts)?)))
            .collect()
    }

    pub(super) fn is_total(&self, row: &Row, label: &str) -> bool {
        let filled = self.filled(row);
        // Other rows of totals, above or below, make the column's sum a multiple of this one.
        let is_sum = |(_, cell): &(&Cell, &Cell)| {
            let all = self.sum(cell.column);
            number(&cell.text)
                .is_some_and(|own| [2.0, 3.0].iter().any(|times| (all - own * times).abs() < 0.01))
        };
        let is_wide = filled.len() * 10 >= self.labels.len() * 7
            && filled.len() >= FEWEST_LABELS
            && self.rows.len() > 3;
        words_of(label).first().is_some_and(|word| CELL_WORDS.means(word, "total"))
            || is_wide && share(&filled, 80, is_sum)
    }

    fn sum(&self, column: u32) -> f64 {
        let sum = |column| self.rows.iter().filter_map(|row| number(row.text(column))).sum();
        let all = || self.labels.iter().map(|label| (label.column, sum(label.column))).collect();
        self.sums.get_or_init(all).get(&column).copied().unwrap_or(0.0)
    }

    pub(super) fn regions(&self) -> Vec<Region> {
        let used_as = |column| match column {
            Column::Lecturers => Use::Lecturers,
            Column::Groups => Use::Groups,
            _ => Use::Lessons,
        };
        let (top, bottom) = (self.header.number, self.rows.last().map_or(0, |row| row.number));
        let region = |top, bottom, column, used_as| Region {
            range: Merge { top, left: column, bottom, right: column },
            used_as,
        };
        let columns = self.labels.iter().flat_map(|it| {
            [
                region(top + 1, bottom, it.column, Use::Marks),
                region(top, top, it.column, used_as(self.across)),
            ]
        });
        columns.chain([region(top + 1, bottom, self.side, used_as(self.down))]).collect()
    }

    pub(super) fn question(&self, sheet: &Sheet) -> Question {
        let mut kinds = [Column::Lecturers, Column::Groups, Column::Subject];
        kinds.sort_by_key(|&kind| kind != self.across);
        let answer = |kind: Column| {
            Answer::for_sheet(&sheet.name)
                .set("shape", "matrix")
                .set("labels", kind.header())
                .labelled(Phrase::term(kind.header()))
        };
        let table =
            Answer::for_sheet(&sheet.name).set("shape", "table").labelled("reading.something_else");
        Question {
            topic: Topic::Columns,
            question: phrase!(
                "reading.what_are_labels",
                examples = Phrase::list(self.labels.iter().take(3).map(|cell| shown(&cell.text)))
            ),
            places: self
                .labels
                .iter()
                .take(3)
                .map(|cell| sheet.place(Some(cell.anchor.0), Some(cell.column)))
                .collect(),
            options: kinds.into_iter().map(answer).chain([table]).collect(),
        }
    }
}
