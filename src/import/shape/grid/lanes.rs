//! The header above a run of times: which columns are for which day, which name, and which part of
//! a lesson.

use std::ops::RangeInclusive;

use chrono::{Datelike, NaiveDate};
use rustc_hash::FxHashSet;

use super::plane::{Plane, Tile};
use crate::import::table::lesson_column;
use crate::import::values::{
    self, DateOrder, commonest, date_in, days_in_order, is_code, parity_label, share,
};
use crate::model::{Column, Weeks};

/// Headers are this near to their grid.
const MOST_HEADER_ROWS: usize = 5;
const LONGEST_NAME: usize = 60;

/// A label with the columns that it is for.
#[derive(Clone, Debug)]
pub(super) struct Span<'a, T> {
    pub columns: RangeInclusive<u32>,
    pub tile: Tile<'a>,
    pub value: T,
}

pub(super) fn at<'s, 'a, T>(spans: &'s [Span<'a, T>], column: u32) -> Option<&'s Span<'a, T>> {
    let after = spans.partition_point(|span| *span.columns.start() <= column);
    spans[..after].last().filter(|span| span.columns.contains(&column))
}

#[derive(Clone, Debug, Default)]
pub(super) struct Lanes<'a> {
    pub days: Vec<Span<'a, u8>>,
    pub dates: Vec<Span<'a, NaiveDate>>,
    pub parities: Vec<Span<'a, Weeks>>,
    /// Groups, rooms or lecturers.
    pub names: Vec<Span<'a, ()>>,
    /// What the corner of the grid calls them.
    pub named_as: Option<Column>,
    /// Where each name has a column for the subject, one for the room and so on. `None` is a column
    /// that is not read.
    pub fields: Vec<Span<'a, Option<Column>>>,
    /// The first row of the header.
    pub top: u32,
}

impl<'a> Lanes<'a> {
    /// Reads the rows of `above`, within `columns`. `labels` are the columns of the axis.
    pub fn read(
        plane: &Plane<'a>,
        above: std::ops::Range<u32>,
        columns: &RangeInclusive<u32>,
        labels: &RangeInclusive<u32>,
    ) -> Lanes<'a> {
        let mut lanes = Lanes { top: above.end, ..Lanes::default() };
        let mut others = Vec::new();
        let row_of = |row: u32| -> Vec<Tile<'a>> {
            plane.tiles(row..=row, columns.clone()).copied().collect()
        };
        for tiles in plane
            .rows_up(above)
            .map(row_of)
            .filter(|tiles| !tiles.is_empty())
            .take(MOST_HEADER_ROWS)
        {
            if lanes.take_known_row(&tiles, *columns.end()) {
                lanes.top = tiles[0].top;
            } else {
                others.push(tiles);
            }
        }
        let corner = |tiles: &[Tile]| corner_word(plane, tiles[0].top, labels);
        let scores =
            others.iter().map(|tiles| (lanes.naming_score(tiles, corner(tiles).is_some()), tiles));
        if let Some((_, tiles)) =
            scores.filter(|found| found.0 > 0).rev().max_by_key(|found| found.0)
        {
            lanes.named_as = corner(tiles);
            lanes.names = lanes.name_spans(tiles, *columns.end());
            lanes.take_rooms_from_names();
            lanes.top = lanes.top.min(tiles[0].top);
        }
        lanes
    }

    /// In `CS-1 | Room | CS-2 | Room`, each column of rooms belongs to the name before it.
    fn take_rooms_from_names(&mut self) {
        let is_rooms = |name: &Span<()>| {
            !values::has_digit(name.tile.text())
                && lesson_column(name.tile.text()) == Some(Column::Rooms)
        };
        if !self.fields.is_empty() || !share(&self.names, 30, is_rooms) {
            return;
        }
        for name in std::mem::take(&mut self.names) {
            match self.names.last_mut().filter(|_| is_rooms(&name)) {
                Some(before) => {
                    before.columns = *before.columns.start()..=*name.columns.end();
                    self.fields.push(Span {
                        columns: name.columns,
                        tile: name.tile,
                        value: Some(Column::Rooms),
                    });
                }
                None => self.names.push(name),
            }
        }
    }

    pub fn is_empty(&self) -> bool {
        self.days.is_empty() && self.names.is_empty() && self.fields.is_empty()
    }

    fn take_known_row(&mut self, tiles: &[Tile<'a>], last: u32) -> bool {
        let texts: Vec<_> = tiles.iter().map(Tile::text).collect();
        let order = DateOrder::learn(&texts);
        let days = days_in_order(&texts);
        let dates: Vec<_> =
            texts.iter().map(|text| date_in(text, order).filter(|_| text.len() < 48)).collect();
        let parities: Vec<_> = texts.iter().map(|text| parity_label(text)).collect();
        let fields: Vec<_> = texts
            .iter()
            .map(|text| lesson_column(text).filter(|_| !values::has_digit(text)))
            .collect();
        let count =
            |found: usize, least: usize| found >= least && (found * 2 >= tiles.len() || found >= 5);
        let (has_days, has_dates) =
            (count(days.iter().flatten().count(), 2), count(dates.iter().flatten().count(), 2));
        if has_dates && self.dates.is_empty() {
            self.dates = spans(tiles, dates.clone(), last);
        }
        if has_days && self.days.len() <= self.dates.len() {
            self.days = spans(tiles, days, last);
        } else if has_dates && self.days.is_empty() {
            let weekdays =
                dates.iter().map(|date| date.map(|it| it.weekday().num_days_from_monday() as u8));
            self.days = spans(tiles, weekdays.collect(), last);
        } else if count(parities.iter().flatten().count(), 2)
            && parities.iter().all(Option::is_some)
        {
            self.parities = spans(tiles, parities, last);
        } else if count(fields.iter().flatten().count(), 2)
            && fields.iter().flatten().collect::<FxHashSet<_>>().len() > 1
        {
            self.fields = spans(tiles, fields.into_iter().map(Some).collect(), last);
        } else {
            return has_days || has_dates;
        }
        true
    }

    /// How much a row looks like the names of groups, rooms or people. 0 is not at all.
    fn naming_score(&self, tiles: &[Tile], is_announced: bool) -> usize {
        let is_name = |tile: &&Tile| {
            tile.text().chars().count() <= LONGEST_NAME
                && values::Slot::of(tile.text()).is_none_or(|it| !it.is_clock())
        };
        let names: Vec<_> = tiles.iter().filter(is_name).collect();
        let distinct: FxHashSet<_> = names.iter().map(|tile| tile.text()).collect();
        let is_small = |text: &&&str| {
            text.parse::<u8>().is_ok()
                && (text.len() == 1 || text.len() == 2 && distinct.len() < names.len())
                || crate::import::split::subgroup_in(text).is_some_and(|it| it.0.start == 0)
        };
        let telling = distinct
            .iter()
            .filter(|text| !is_small(text))
            .map(|text| if is_code(text) { 3 } else { 2 });
        let score = telling.sum::<usize>().max(if is_announced { distinct.len() } else { 0 });
        // With days across, one label for them all is a title, and so is a row that is not split
        // within each day.
        let is_title = match self.days.len() {
            0 => names.len() == 1 && !is_announced && !is_code(names[0].text()),
            days => names.len() < days && !self.days_repeat(),
        };
        if is_title || distinct.len() == 1 && names.len() > 1 || names.len() * 2 < tiles.len() {
            0
        } else {
            score * if is_announced { 4 } else { 1 }
        }
    }

    fn days_repeat(&self) -> bool {
        self.days.iter().filter(|day| day.value == self.days[0].value).count() > 1
            && self.dates.is_empty()
    }

    fn name_spans(&self, tiles: &[Tile<'a>], last: u32) -> Vec<Span<'a, ()>> {
        let first_field = self.fields.iter().find_map(|field| field.value);
        let starts: Vec<_> = self
            .fields
            .iter()
            .filter(|it| it.value == first_field)
            .map(|it| *it.columns.start())
            .collect();
        if starts.len() < 2 || !self.days.is_empty() {
            let is_name = |tile: &Tile| (tile.text().chars().count() <= LONGEST_NAME).then_some(());
            return spans(tiles, tiles.iter().map(is_name).collect(), last);
        }
        // Beside a group's name may stand its department or its size.
        let ends = starts
            .iter()
            .skip(1)
            .map(|next| next - 1)
            .chain(self.fields.last().map(|it| *it.columns.end()));
        let block = |(&start, end): (&u32, u32)| {
            let inside = || tiles.iter().filter(move |tile| tile.meets_columns(&(start..=end)));
            let tile = inside()
                .find(|tile| is_code(tile.text()) && values::letters(tile.text()) > 0)
                .or(inside().next())?;
            Some(Span { columns: start..=end, tile: *tile, value: () })
        };
        starts.iter().zip(ends).filter_map(block).collect()
    }
}

/// A label that is not merged is also for the blank columns after it, as in a sheet that was saved
/// as CSV.
fn spans<'a, T>(tiles: &[Tile<'a>], values: Vec<Option<T>>, last: u32) -> Vec<Span<'a, T>> {
    let is_merged = share(tiles, 50, |tile| tile.right > tile.left);
    let usual = commonest(tiles.windows(2).map(|pair| pair[1].left - pair[0].left)).unwrap_or(1);
    let span = |(at, (tile, value)): (usize, (&Tile<'a>, Option<T>))| {
        let next = tiles
            .get(at + 1)
            .map_or(tile.left.saturating_add(usual - 1).min(last), |next| next.left - 1);
        let end = if is_merged { tile.right } else { next.max(tile.right) };
        Some(Span { columns: tile.left..=end, tile: *tile, value: value? })
    };
    tiles.iter().zip(values).enumerate().filter_map(span).collect()
}

/// Whether the cell where a header row meets the axis says `Group`, `Room` or `Lecturer`.
fn corner_word(plane: &Plane, row: u32, labels: &RangeInclusive<u32>) -> Option<Column> {
    let columns =
        labels.start().saturating_sub(if plane.is_turned { 2 } else { 0 })..=*labels.end();
    let words =
        plane.tiles(row..=row, columns).flat_map(|tile| tile.text().split(['/', '\\', '\n']));
    words
        .filter_map(lesson_column)
        .find(|it| matches!(it, Column::Groups | Column::Rooms | Column::Lecturers))
}
