//! `timetable.xlsx`: the flat table, and a printable grid for each group, lecturer and room.
//!
//! Every name is written as a string cell, which Excel never evaluates.

use rust_xlsxwriter::{Format, FormatAlign, FormatBorder, Workbook, Worksheet, XlsxError};

use super::flat::{self, Value};
use super::grid::{Cell, Grid};
use super::schedules::{Entry, Schedules, Section};
use super::times::hours;
use super::{Publication, joined, labels};
use crate::model::Holder;

pub(super) const PATH: &str = "timetable.xlsx";

const FLAT_WIDTHS: [u8; flat::COLUMNS] = [16, 5, 38, 12, 22, 11, 9, 13, 10, 11, 14, 26, 14];
const DAY_WIDTH: usize = 30;
const LINE_HEIGHT: f64 = 12.5;
const A4: u8 = 9;
/// Excel's own limits.
const MOST_PAGE_BREAKS: usize = 1023;
const LONGEST_TEXT: usize = 32_767;
const TALLEST_ROW: f64 = 409.0;

struct Styles {
    title: Format,
    heading: Format,
    cell: Format,
    busy: Format,
    text: Format,
    number: Format,
}

pub(super) fn workbook(
    publication: &Publication,
    schedules: &Schedules,
) -> Result<Vec<u8>, XlsxError> {
    let cell = Format::new()
        .set_border(FormatBorder::Thin)
        .set_border_color(0xB9BEC6)
        .set_align(FormatAlign::Top);
    let styles = Styles {
        title: Format::new().set_bold().set_font_size(14),
        heading: cell.clone().set_bold().set_background_color(0xF1F1EE).set_text_wrap(),
        busy: cell.clone().set_font_size(9).set_text_wrap().set_background_color(0xE8F0FA),
        text: Format::new().set_num_format("@"),
        number: Format::new().set_align(FormatAlign::Left),
        cell,
    };
    let mut workbook = Workbook::new();
    flat_sheet(workbook.add_worksheet(), publication, &styles)?;
    for section in Section::ALL {
        let entries: Vec<&Entry> =
            schedules.section(section).filter(|entry| !entry.meetings.is_empty()).collect();
        if !entries.is_empty() {
            let sheet = workbook.add_worksheet().set_name(section.title(publication.words()))?;
            Grids { sheet, publication, styles: &styles }.write(&entries)?;
        }
    }
    workbook.save_to_buffer()
}

fn flat_sheet(
    sheet: &mut Worksheet,
    publication: &Publication,
    styles: &Styles,
) -> Result<(), XlsxError> {
    let (words, rows) = (publication.words(), flat::rows(publication));
    sheet.set_name(words.get("pages.flat_sheet"))?.set_freeze_panes(1, 0)?.set_repeat_rows(0, 0)?;
    sheet.set_paper_size(A4).set_landscape().set_print_fit_to_pages(1, 0);
    sheet.autofilter(0, 0, rows.len() as u32, flat::COLUMNS as u16 - 1)?;
    for ((column, header), width) in (0..).zip(flat::headers(words)).zip(FLAT_WIDTHS) {
        sheet.set_column_width(column, width)?.write_string_with_format(
            0,
            column,
            header,
            &styles.heading,
        )?;
    }
    for (row, values) in (1..).zip(rows) {
        for (column, value) in (0..).zip(values) {
            match value {
                Value::Number(number) => {
                    sheet.write_number_with_format(row, column, number as f64, &styles.number)?
                }
                // The text format keeps a `1-8` that someone types here from becoming a date.
                Value::Text(text) => {
                    sheet.write_string_with_format(row, column, clipped(&text), &styles.text)?
                }
            };
        }
    }
    Ok(())
}

fn clipped(text: &str) -> &str {
    text.char_indices().nth(LONGEST_TEXT).map_or(text, |(end, _)| &text[..end])
}

/// A sheet of week grids, one below the other and each on its own page.
struct Grids<'a> {
    sheet: &'a mut Worksheet,
    publication: &'a Publication<'a>,
    styles: &'a Styles,
}

impl Grids<'_> {
    fn write(&mut self, entries: &[&Entry]) -> Result<(), XlsxError> {
        let calendar = &self.publication.model.calendar;
        let height = calendar.periods as u32 + 3;
        self.sheet
            .set_paper_size(A4)
            .set_landscape()
            .set_print_fit_to_pages(1, 0)
            .set_screen_gridlines(false);
        self.sheet.set_margins(0.4, 0.4, 0.4, 0.4, 0.2, 0.2).set_column_width(0, 13)?;
        self.sheet.set_column_range_width(1, calendar.days.len() as u16, DAY_WIDTH as f64)?;
        for (at, entry) in (0..).zip(entries) {
            self.grid(at * height, entry)?;
        }
        let breaks: Vec<u32> =
            (1..entries.len() as u32).take(MOST_PAGE_BREAKS).map(|at| at * height).collect();
        self.sheet.set_page_breaks(&breaks).map(|_| ())
    }

    fn grid(&mut self, top: u32, entry: &Entry) -> Result<(), XlsxError> {
        let Publication { model, timetable, .. } = *self.publication;
        let (calendar, styles) = (&model.calendar, self.styles);
        let is_nearest = !self.publication.bent.is_empty();
        let nearest = is_nearest.then(|| self.publication.words().get("nearest.short"));
        let title = joined(
            [entry.name, &self.publication.warning().or(nearest).unwrap_or_default()],
            " · ",
        );
        self.sheet.write_string_with_format(top, 0, clipped(&title), &styles.title)?;
        self.sheet.write_string_with_format(
            top + 1,
            0,
            self.publication.words().get("pages.period"),
            &styles.heading,
        )?;
        let mut lines = vec![2.0_f64; calendar.periods];
        for (day, name) in calendar.days.iter().enumerate() {
            let column = day as u16 + 1;
            self.sheet.write_string_with_format(top + 1, column, clipped(name), &styles.heading)?;
            let today = entry
                .meetings
                .iter()
                .copied()
                .filter(|&at| timetable.meetings[at].day == day)
                .collect();
            for cell in one_lane(Grid::of([today].into_iter(), &timetable.meetings, model).cells) {
                let text = joined(
                    cell.meetings.iter().map(|&at| self.meeting_text(at, entry, &cell)),
                    "\n\n",
                );
                let needed: usize =
                    text.lines().map(|line| line.chars().count().div_ceil(DAY_WIDTH).max(1)).sum();
                let rows = &mut lines[cell.period..][..cell.length];
                rows.iter_mut().for_each(|row| *row = row.max(needed as f64 / cell.length as f64));
                let (row, style) = (
                    top + 2 + cell.period as u32,
                    if text.is_empty() { &styles.cell } else { &styles.busy },
                );
                match cell.length as u32 {
                    1 => self.sheet.write_string_with_format(row, column, clipped(&text), style)?,
                    length => self.sheet.merge_range(
                        row,
                        column,
                        row + length - 1,
                        column,
                        clipped(&text),
                        style,
                    )?,
                };
            }
        }
        for (period, lines) in lines.into_iter().enumerate() {
            let (row, label) =
                (top + 2 + period as u32, [(period + 1).to_string(), hours(calendar, period, 1)]);
            self.sheet.write_string_with_format(
                row,
                0,
                clipped(&joined(label, "\n")),
                &styles.heading,
            )?;
            self.sheet.set_row_height(row, (lines * LINE_HEIGHT + 6.0).min(TALLEST_ROW))?;
        }
        Ok(())
    }

    fn meeting_text(&self, at: usize, entry: &Entry, cell: &Cell) -> String {
        let (model, words) = (self.publication.model, self.publication.words());
        let meeting = &self.publication.timetable.meetings[at];
        let lesson = &model.lessons[meeting.lesson];
        let duration = lesson.duration;
        let own_time = (meeting.period, duration) != (cell.period, cell.length);
        let periods = super::times::periods(meeting.period, duration);
        let time = if own_time {
            format!("{} {periods}", words.get("pages.period"))
        } else {
            String::new()
        };
        let others = |holders: &mut dyn ExactSizeIterator<Item = Holder>| {
            let mut holders = holders.peekable();
            let is_alone = holders.len() == 1 && holders.peek() == Some(&entry.holder);
            if is_alone { String::new() } else { labels::names(model, holders) }
        };
        let rooms = others(&mut meeting.rooms.iter().copied().map(Holder::Room));
        let lecturers = others(&mut meeting.lecturers.iter().copied().map(Holder::Lecturer));
        let groups = others(&mut lesson.groups.iter().copied().map(Holder::Group));
        let lines = [
            joined([time, words.weeks(meeting.weeks, &model.calendar)], ", "),
            lesson.subject.clone(),
            joined([&lesson.kind, &rooms], " · "),
            joined([lecturers, groups], " · "),
        ];
        joined(lines, "\n")
    }
}

/// Joins the cells of a day that overlap in time, since all grids of a sheet have one column for
/// each day.
fn one_lane(mut cells: Vec<Cell>) -> Vec<Cell> {
    cells.dedup_by(|next, cell| {
        let overlaps = next.period < cell.period + cell.length;
        if overlaps {
            cell.length = cell.length.max(next.period + next.length - cell.period);
            cell.meetings.append(&mut next.meetings);
        }
        overlaps
    });
    cells
}
