//! A matrix: hours or a tick where a subject meets a lecturer or a group.

mod frame;

use frame::{Frame, hours_in};
use rustc_hash::FxHashMap;

use crate::import::cells::{Cell, Content, Row, Sheet};
use crate::import::project::SheetPlan;
use crate::import::table::{
    Holds, MOST_WEEKLY_HOURS, Role, Table, Unfolded, groups_in, lesson_column, year_in,
};
use crate::import::text::{look_key, shown};
use crate::import::values::{self, share, tidy};
use crate::import::words::says_nothing;
use crate::import::{Diagnostics, Layout, Place, Shape};
use crate::model::Column;
use crate::words::{Phrase, phrase};

const ROWS_SEARCHED: usize = 12;

/// One filled cell.
struct Crossing {
    subject: String,
    /// The lecturer or the group.
    name: String,
    /// The groups that the heading above gives.
    groups: Vec<String>,
    /// `None` for a tick.
    hours: Option<f64>,
    /// What the row's other columns say.
    others: Vec<(Column, String)>,
    place: Place,
    label: Place,
}

pub(in crate::import) struct Matrix {
    pub layout: Layout,
    /// Lecturers or groups.
    names: Column,
    crossings: Vec<Crossing>,
}

impl Matrix {
    pub(super) fn find(
        sheet: &Sheet,
        plan: &SheetPlan,
        diagnostics: &mut Diagnostics,
    ) -> Option<Matrix> {
        let frame = (0..sheet.rows.len().min(ROWS_SEARCHED))
            .find_map(|at| Frame::under(sheet, at, plan))?;
        let names = if frame.across == Column::Subject { frame.down } else { frame.across };
        let layout = Layout {
            header_row: Some(frame.header.number),
            regions: frame.regions(),
            ..Layout::of(sheet, Holds::Lessons, Shape::Matrix)
        };
        let mut matrix = Matrix { layout, names, crossings: Vec::new() };
        let mut groups = Vec::new();
        for row in frame.rows {
            let (label, filled) = (tidy(row.text(frame.side)), frame.filled(row));
            if filled.is_empty() && row.own_cells().count() == 1 {
                groups = groups_in(&label)
                    .or_else(|| year_in(&label).map(|year| vec![year]))
                    .unwrap_or_default();
                matrix.layout.left_out.push((row.number, "input.row_heading".into()));
            } else if filled.is_empty() {
                if !label.is_empty() && !frame.is_total(row, &label) {
                    report_odd_cells(sheet, &frame, row, diagnostics);
                }
                matrix.layout.left_out.push((row.number, "reading.row_without_hours".into()));
            } else if lesson_column(&label) == Some(Column::Students) {
                matrix.layout.left_out.push((row.number, "input.row_heading".into()));
            } else if frame.is_total(row, &label) {
                matrix.layout.left_out.push((row.number, "input.row_total".into()));
            } else {
                matrix.add_row(sheet, &frame, row, &groups, diagnostics);
            }
        }
        if !frame.is_plain && plan.shape.is_none() {
            diagnostics.ask(frame.question(sheet));
        }
        Some(matrix)
    }

    fn add_row(
        &mut self,
        sheet: &Sheet,
        frame: &Frame,
        row: &Row,
        groups: &[String],
        diagnostics: &mut Diagnostics,
    ) {
        let (side, mut label) =
            (sheet.place(Some(row.number), Some(frame.side)), tidy(row.text(frame.side)));
        if label.is_empty() {
            label = side.address().unwrap_or_default();
            diagnostics.warn(side.clone(), "reading.row_unnamed", "reading.row_unnamed_fix");
        }
        let filled = frame.filled(row);
        let hours = |cell: &Cell| hours_in(&cell.text);
        report_odd_cells(sheet, frame, row, diagnostics);
        let others: Vec<_> = frame
            .others
            .iter()
            .filter_map(|&(field, column)| Some((field, row.cell(column)?.text.clone())))
            .collect();
        // The hours of a row are shared out among the heading's groups in turn, where they divide
        // evenly.
        let each = filled.iter().filter_map(|(_, cell)| hours(cell)).sum::<f64>()
            / groups.len().max(1) as f64;
        let divides = groups.len() > 1
            && filled
                .iter()
                .all(|(_, cell)| hours(cell).is_some_and(|it| (it / each).fract() < 1e-6));
        let is_stated = row
            .own_cells()
            .any(|cell| cell.column < frame.labels[0].column && hours(cell) == Some(each));
        let mut turns = groups.iter();
        for (header, cell) in filled {
            let (other, top) =
                (tidy(&header.text), sheet.place(Some(header.anchor.0), Some(header.column)));
            let (subject, name, label) = if frame.across == Column::Subject {
                (other, label.clone(), side.clone())
            } else {
                (label.clone(), other, top)
            };
            let shares: Vec<_> = match hours(cell).filter(|_| divides && is_stated) {
                Some(all) => turns
                    .by_ref()
                    .take((all / each).round() as usize)
                    .map(|group| (vec![group.clone()], Some(each)))
                    .collect(),
                None => vec![(groups.to_vec(), hours(cell))],
            };
            let place = sheet.place(Some(row.number), Some(cell.column));
            let crossing = |(groups, hours)| Crossing {
                subject: subject.clone(),
                name: name.clone(),
                groups,
                hours,
                others: others.clone(),
                place: place.clone(),
                label: label.clone(),
            };
            self.crossings.extend(shares.into_iter().map(crossing));
        }
        self.layout.rows_read += 1;
    }

    pub fn groups(&self) -> impl Iterator<Item = &str> {
        let named =
            self.crossings.iter().map(|it| &it.name).filter(|_| self.names == Column::Groups);
        self.crossings.iter().flat_map(|it| &it.groups).chain(named).map(String::as_str)
    }

    /// Ticks under lecturers say who may teach a subject. They make lessons only where no other
    /// sheet has those.
    pub(super) fn holds_lessons(&self) -> bool {
        self.names == Column::Groups
            || self
                .crossings
                .iter()
                .any(|crossing| crossing.hours.is_some_and(|hours| hours != 1.0))
    }

    /// Gives the rows of other sheets their choice of lecturers, if the matrix is about their
    /// subjects.
    pub(super) fn offer_lecturers(&mut self, tables: &mut [Table]) {
        if self.holds_lessons() {
            return;
        }
        let mut able: FxHashMap<String, Vec<&str>> = FxHashMap::default();
        for crossing in &self.crossings {
            let code = crossing
                .subject
                .rsplit(' ')
                .next()
                .filter(|code| values::has_digit(code) && code.len() < crossing.subject.len());
            for key in [crossing.subject.as_str()].into_iter().chain(code) {
                able.entry(look_key(key)).or_default().push(&crossing.name);
            }
        }
        for table in tables
            .iter_mut()
            .filter(|it| it.layout.holds == Holds::Lessons && !it.has(Column::Lecturers))
        {
            let choice = |row: &Row| {
                let mut keys = [Column::Subject.into(), Role::Code]
                    .into_iter()
                    .flat_map(|role| table.cells(row, role));
                let (cell, names) =
                    keys.find_map(|cell| Some((cell, able.get(&look_key(&cell.text))?)))?;
                let names: Vec<_> =
                    names.iter().map(|name| crate::model::notation::in_quotes(name)).collect();
                Some(Cell { text: names.join(" | "), content: Content::Text, ..cell.clone() })
            };
            let choices: Vec<_> = table.rows.iter().map(|row| choice(row)).collect();
            if share(&choices, 50, Option::is_some) {
                table.add_cells(Column::Lecturers.into(), choices);
                self.layout.holds = Holds::Lecturers;
            }
        }
    }

    pub fn table(&self, diagnostics: &mut Diagnostics) -> Unfolded {
        let mut hours: Vec<f64> =
            self.crossings.iter().filter_map(|crossing| crossing.hours).collect();
        hours.sort_by(f64::total_cmp);
        let middle = hours.get(hours.len() / 2);
        let unit = if middle.is_some_and(|&hours| hours > MOST_WEEKLY_HOURS) {
            Role::HoursATerm
        } else {
            Role::HoursAWeek
        };
        if let Some(first) = self.crossings.first().filter(|_| middle.is_some()) {
            diagnostics.assume(
                first.place.clone(),
                phrase!("input.hours_by_size", unit = Phrase::term(unit.name())),
            );
        }
        let mut table = Unfolded::new(Holds::Lessons);
        for crossing in &self.crossings {
            let row = table.add_row(vec![crossing.place.clone()]);
            row.put(Column::Subject, &crossing.subject, None);
            row.put_names(Column::Groups, &crossing.groups, None);
            row.put_names(self.names, [&crossing.name], Some(crossing.label.clone()));
            crossing.others.iter().for_each(|(field, text)| row.put(*field, text, None));
            row.put(unit, &crossing.hours.map(|hours| hours.to_string()).unwrap_or_default(), None);
        }
        table
    }
}

/// The cells under the labels that hold neither hours nor a mark.
fn report_odd_cells(sheet: &Sheet, frame: &Frame, row: &Row, diagnostics: &mut Diagnostics) {
    for cell in frame.labels.iter().filter_map(|label| row.cell(label.column)) {
        let text = &cell.text;
        if cell.is_broken() {
            cell.report_broken(sheet.cell_place(cell), diagnostics);
        } else if hours_in(text).is_none() && values::mark(text).is_none() && !says_nothing(text) {
            let what = phrase!("reading.load_in_words", text = shown(text));
            diagnostics.warn(sheet.cell_place(cell), what, "reading.load_in_words_fix");
        }
    }
}
