//! One run of times with the lanes beside it, and the day that each of its cells is on.

use std::collections::BTreeSet;
use std::ops::{Range, RangeInclusive};
use std::rc::Rc;

use chrono::{Datelike, NaiveDate};

use super::axis::{Axis, Run, axes};
use super::lanes::{self, Lanes};
use super::plane::{Plane, Tile};
use crate::import::cells::Sheet;
use crate::import::values::{self, DateOrder, date_in, day_of_title, days_in_order, share};
use crate::model::{Column, Weeks};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Day {
    pub weekday: u8,
    pub date: Option<NaiveDate>,
}

pub(super) struct Block<'a> {
    pub run: Run,
    /// The columns of the axis, and those of the lanes.
    pub labels: RangeInclusive<u32>,
    pub columns: RangeInclusive<u32>,
    /// The rows between the run before and this one.
    pub above: Range<u32>,
    pub lanes: Rc<Lanes<'a>>,
    /// It has a header of its own, and does not go on under that of the block before.
    pub is_headed: bool,
    /// For each step, unless the lanes give the days.
    pub days: Vec<Option<Day>>,
    pub parities: Rc<Vec<(Tile<'a>, Weeks)>>,
}

/// Also those with no day.
pub(super) fn blocks<'a>(plane: &Plane<'a>, sheet: &Sheet) -> Vec<Block<'a>> {
    let axes = axes(plane);
    if axes.is_empty() {
        return Vec::new();
    }
    let (days, whole_day) = (day_tiles(plane), day_of_sheet(sheet));
    let mut blocks = Vec::new();
    for axis in &axes {
        let parities = Rc::new(axis.parities.clone());
        // Where the axis names the days, the first of them is no title of the whole sheet.
        let beside = days.iter().filter(|(tile, _)| axis.columns.contains(&tile.left));
        let names_days = beside.map(|(_, day)| day.weekday).collect::<BTreeSet<_>>().len() > 1;
        let whole_day = whole_day.filter(|_| !names_days);
        let (mut before, mut top) = (None::<Rc<Lanes>>, 0);
        for run in &axis.runs {
            let columns = axis.columns.end().saturating_add(1)..=last_column(axis, run, &axes);
            let above = top..*run.rows.start();
            let own = Lanes::read(plane, above.clone(), &columns, &axis.columns);
            let inherited = before.clone().filter(|before| !is_new_header(&own, before));
            let (is_headed, lanes) =
                (inherited.is_none(), inherited.unwrap_or_else(|| Rc::new(own)));
            let (run, labels, parities) = (run.clone(), axis.columns.clone(), parities.clone());
            let mut block =
                Block { run, labels, columns, above, lanes, is_headed, days: Vec::new(), parities };
            block.days = block.days_along(plane, &days, whole_day);
            (before, top) = (Some(block.lanes.clone()), block.run.rows.end().saturating_add(1));
            blocks.push(block);
        }
    }
    blocks
}

/// The lanes end where the next axis begins.
fn last_column(axis: &Axis, run: &Run, axes: &[Axis]) -> u32 {
    let is_beside = |other: &&Axis| {
        let at = other.runs.partition_point(|it| it.rows.end() < run.rows.start());
        other.columns.start() > axis.columns.end()
            && other.runs.get(at).is_some_and(|it| it.rows.start() <= run.rows.end())
    };
    axes.iter().find(is_beside).map_or(u32::MAX, |other| other.columns.start() - 1)
}

/// Between two days may stand a new header, or just a lesson that has no time.
fn is_new_header(own: &Lanes, before: &Lanes) -> bool {
    let is_short =
        |name: &lanes::Span<()>| values::is_code(name.tile.text()) || own.named_as.is_some();
    !own.days.is_empty()
        || before.is_empty()
        || own.names.len() * 2 >= before.names.len()
            && before.days.is_empty()
            && share(&own.names, 60, is_short)
}

fn day_tiles<'a>(plane: &Plane<'a>) -> Vec<(Tile<'a>, Day)> {
    let mut found = Vec::new();
    for tiles in plane.columns.values() {
        let texts: Vec<_> = tiles
            .iter()
            .map(|tile| if tile.text().len() <= 80 { tile.text() } else { "" })
            .collect();
        let (order, before) = (DateOrder::learn(&texts), found.len());
        for ((tile, text), weekday) in tiles.iter().zip(&texts).zip(days_in_order(&texts)) {
            let date =
                date_in(text, order).filter(|_| weekday.is_some() || values::letters(text) <= 12);
            let weekday = weekday.or(date.map(|date| date.weekday().num_days_from_monday() as u8));
            found.extend(weekday.map(|weekday| (*tile, Day { weekday, date })));
        }
        // Among lessons, a short word such as a type may happen to be a day's too.
        let own: &[(Tile, Day)] = &found[before..];
        let is_one_day = own.iter().all(|it| it.1 == own[0].1) && tiles.len() > 3;
        if (is_one_day || own.len() * 4 < tiles.len())
            && own.iter().all(|(tile, _)| values::letters(tile.text()) < 4)
        {
            found.truncate(before);
        }
    }
    found.sort_by_key(|(tile, _)| (tile.top, tile.left));
    found
}

fn day_of_sheet(sheet: &Sheet) -> Option<Day> {
    let titles = sheet
        .rows
        .iter()
        .take(8)
        .flat_map(|row| row.own_cells())
        .filter_map(|cell| day_of_title(&cell.text));
    let only_title = || {
        titles
            .fold(None, |all: Option<u8>, day| Some(all.unwrap_or(0) | 1 << day))
            .filter(|it| it.count_ones() == 1)
    };
    let weekday = day_of_title(&sheet.name)
        .or_else(|| only_title().map(|days| days.trailing_zeros() as u8))?;
    Some(Day { weekday, date: None })
}

impl<'a> Block<'a> {
    pub fn has_days(&self) -> bool {
        !self.lanes.days.is_empty() || self.days.iter().any(Option::is_some)
    }

    fn days_along(
        &self,
        plane: &Plane,
        days: &[(Tile, Day)],
        whole_day: Option<Day>,
    ) -> Vec<Option<Day>> {
        if !self.lanes.days.is_empty() {
            return Vec::new();
        }
        let (first, last) = self.run.rows.clone().into_inner();
        let near = &days[..days.partition_point(|(tile, _)| tile.top <= last)];
        let is_beside = |tile: &Tile| tile.left <= *self.labels.end() && tile.bottom >= first;
        let beside: Vec<_> =
            near.iter().rev().take(2000).filter(|(tile, _)| is_beside(tile)).collect();
        let mut above = plane
            .rows_up(self.above.clone())
            .take(4)
            .flat_map(|row| plane.tiles(row..=row, 0..=*self.columns.end()));
        let heading = above.find_map(|tile| {
            let date = date_in(tile.text(), DateOrder::DayFirst);
            Some(Day { weekday: day_of_title(tile.text())?, date })
        });
        let day = |step: &super::axis::Step| {
            // A day that is not merged stands in the first of its rows, or in the middle one.
            let from_here = || beside.iter().filter(|(tile, _)| tile.top <= step.bottom);
            let found = from_here()
                .find(|(tile, _)| tile.bottom >= step.top)
                .or(from_here().next())
                .or(beside.last());
            let date = |weekday| {
                beside.iter().filter(|it| it.1.weekday == weekday).find_map(|it| it.1.date)
            };
            found
                .map(|(_, day)| Day { date: day.date.or_else(|| date(day.weekday)), ..*day })
                .or(heading)
                .or(whole_day)
        };
        self.run.steps.iter().map(day).collect()
    }

    /// The cells that are in some lane.
    pub fn tiles<'p>(&'p self, plane: &'p Plane<'a>) -> impl Iterator<Item = &'p Tile<'a>> + Clone {
        let Lanes { days, names, .. } = &*self.lanes;
        let is_inside = |tile: &&Tile| {
            let has = |found: bool, all: usize| found || all == 0;
            tile.left >= *self.columns.start()
                && has(lanes::at(days, tile.left).is_some(), days.len())
                && names.first().zip(names.last()).is_none_or(|(first, last)| {
                    (*first.columns.start()..=*last.columns.end()).contains(&tile.left)
                })
        };
        plane.tiles(self.run.rows.clone(), self.columns.clone()).filter(is_inside)
    }

    /// The place among the steps of the one that a row belongs to.
    pub fn step_at(&self, row: u32) -> usize {
        self.run.steps.partition_point(|step| step.top <= row).saturating_sub(1)
    }

    /// The days that a cell is on.
    pub fn days_of(&self, tile: &Tile) -> Vec<Day> {
        if self.lanes.days.is_empty() {
            return self.days[self.step_at(tile.top)].into_iter().collect();
        }
        let day = |span: &lanes::Span<u8>| {
            let date = lanes::at(&self.lanes.dates, *span.columns.start()).map(|date| date.value);
            Day { weekday: span.value, date }
        };
        self.lanes.days.iter().filter(|span| tile.meets_columns(&span.columns)).map(day).collect()
    }

    /// Odd or even weeks, if a label says so of all of a cell.
    pub fn parity_of(&self, tile: &Tile) -> Option<Weeks> {
        let before =
            &self.parities[..self.parities.partition_point(|(label, _)| label.top <= tile.bottom)];
        let along = before
            .last()
            .filter(|(label, _)| label.top <= tile.top && self.run.rows.contains(&label.top));
        let across = lanes::at(&self.lanes.parities, tile.left)
            .filter(|span| span.columns.contains(&tile.right));
        along.map(|found| found.1).or(across.map(|span| span.value))
    }

    /// Whether the lanes hold the same kind of thing, as those of a grid do and the columns of a
    /// list do not.
    pub fn has_like_lanes(&self, plane: &Plane<'a>) -> bool {
        let Lanes { names, fields, named_as, .. } = &*self.lanes;
        let subjects = fields.iter().filter(|field| field.value == Some(Column::Subject)).count();
        if !fields.is_empty() {
            return subjects > 1
                || names.len() > 1
                    && fields.iter().filter(|it| it.value == Some(Column::Rooms)).count() > 1;
        }
        let is_name = |name: &lanes::Span<()>| {
            values::is_code(name.tile.text()) || values::is_person(name.tile.text())
        };
        let filled = self.tiles(plane).count();
        let is_sparse = filled * 10
            < (self.run.rows.end() - self.run.rows.start() + 1) as usize * names.len() * 8;
        !names.is_empty()
            && (named_as.is_some()
                || self.shares_texts(plane)
                || share(names, 50, is_name)
                || is_sparse && names.len() > 2 && self.has_few_rows())
    }

    /// The same subject comes up in several lanes of a grid, and never in several columns of a
    /// list.
    fn shares_texts(&self, plane: &Plane<'a>) -> bool {
        let first_line =
            |tile: &Tile<'a>| tile.text().lines().next().filter(|line| values::letters(line) > 3);
        let words =
            || self.tiles(plane).take(500).filter_map(|tile| Some((first_line(tile)?, tile.left)));
        let has_lecturer = |tile: &&Tile| {
            values::people_in(tile.text()).first().is_some_and(|span| span.start > 0)
        };
        let staffed: BTreeSet<_> =
            self.tiles(plane).take(500).filter(has_lecturer).map(|tile| tile.left).collect();
        staffed.len() > 1
            || share(words(), 40, |(text, column)| {
                words().any(|other| other.0 == text && other.1 != column)
            })
    }

    /// A list has many rows for one time.
    fn has_few_rows(&self) -> bool {
        self.run.steps.iter().all(|step| step.bottom - step.top < 6) && self.run.steps.len() > 2
    }
}
