//! A timetable grid: a lesson in each cell, with its day, its time and often a group or a room on
//! the axes.
//!
//! Every layout is reduced to one: times run down a column, and lanes stand to its right. A sheet
//! whose times run across is turned first. A day or a name comes from a lane's header, from beside
//! the times, or from a title.

mod axis;
mod block;
mod body;
mod dayless;
mod entries;
mod halves;
mod labels;
mod lanes;
mod plane;

use std::collections::BTreeSet;

use super::Timetable;
use crate::import::cells::Sheet;
use crate::import::project::SheetPlan;
use crate::import::split::Known;
use crate::import::table::is_about_subjects;
use crate::import::text::words_of;
use crate::import::values::{DateOrder, date_in, day_label, day_of_title, days_in_order};
use crate::import::words::OTHER_HEADERS;
use crate::import::{Layout, Shape, table::Holds};
use crate::model::Column;
use block::Block;
use plane::Plane;

/// A grid names a day this near to its top.
const ROWS_SEARCHED: usize = 120;

/// Times that take up less of a sheet than this, in percent, are some columns of another kind of
/// table.
const LEAST_COVERED: usize = 15;

/// The axes of a sheet's grids, before their cells are read.
pub(super) struct Grid<'a> {
    sheet: &'a Sheet,
    plan: &'a SheetPlan,
    plane: Plane<'a>,
    blocks: Vec<Block<'a>>,
    /// The runs of times that no day was found for.
    dayless: Vec<Block<'a>>,
}

impl<'a> Grid<'a> {
    pub fn find(sheet: &'a Sheet, plan: &'a SheetPlan) -> Option<Grid<'a>> {
        names_a_day(sheet).then_some(())?;
        let grids = [false, true].into_iter().map(|is_turned| {
            let plane = Plane::of(sheet, is_turned);
            let (blocks, dayless) =
                block::blocks(&plane, sheet).into_iter().partition(Block::has_days);
            Grid { blocks, dayless, sheet, plan, plane }
        });
        let grids = grids.filter(|grid| {
            !grid.blocks.is_empty()
                && (plan.shape.is_some() || !grid.is_list() && grid.covers(LEAST_COVERED))
        });
        grids.rev().max_by_key(|grid| {
            grid.blocks.iter().map(|block| block.tiles(&grid.plane).count()).sum::<usize>()
        })
    }

    /// A list has its days and times in columns too, but one column of subjects.
    fn is_list(&self) -> bool {
        let Some(first) = self.blocks.first() else { return false };
        let headed = || self.blocks.iter().filter(|block| block.is_headed);
        let beside = headed()
            .filter(|it| it.lanes.top.abs_diff(first.lanes.top) < 3)
            .flat_map(|it| &it.lanes.fields);
        let names = headed().filter(|it| !it.lanes.fields.is_empty() && it.lanes.names.len() == 1);
        let names: BTreeSet<_> = names.map(|it| it.lanes.names[0].tile.text()).collect();
        let is_for_several = names.len() > 1
            || beside.filter(|field| field.value == Some(Column::Subject)).count() > 1;
        let is_list =
            |block: &Block| block.lanes.days.is_empty() && !block.has_like_lanes(&self.plane);
        self.has_lessons_before(first)
            || !is_for_several
                && (is_list(first) && !first.lanes.fields.is_empty()
                    || self.blocks.iter().all(is_list))
    }

    /// Whether the rows say what is taught before they say when.
    fn has_lessons_before(&self, block: &Block) -> bool {
        let (top, Some(last)) = (*block.run.rows.start(), block.labels.start().checked_sub(1))
        else {
            return false;
        };
        let mut headers = self.plane.tiles(block.lanes.top..=top.saturating_sub(1), 0..=last);
        let own = self.plane.tiles(top..=top, 0..=last).filter(|tile| tile.bottom == top);
        !self.plane.is_turned
            && (headers.any(|tile| is_about_subjects(tile.text())) || own.count() > 3)
    }

    /// Whether at least `percent` of the sheet's cells are in the rows of its grids, or few are
    /// outside them.
    fn covers(&self, percent: usize) -> bool {
        const FEW: usize = 150;
        let inside = |it: &Block| {
            self.plane
                .tiles(it.lanes.top..=*it.run.rows.end(), *it.labels.start()..=*it.columns.end())
                .count()
        };
        let of_block = |it: &Block| {
            if it.is_headed {
                inside(it)
            } else {
                it.tiles(&self.plane).count() + it.run.steps.len()
            }
        };
        let (inside, all) = (
            self.blocks.iter().map(of_block).sum::<usize>(),
            self.sheet.rows.iter().map(|row| row.own_cells().count()).sum::<usize>(),
        );
        all <= inside + FEW || inside * 100 >= all * percent
    }

    fn is_about_availability(&self) -> bool {
        let titles =
            self.sheet.rows.iter().take(4).flat_map(|row| &row.cells).map(|cell| &cell.text);
        let mut words = titles.chain([&self.sheet.name]).flat_map(|text| words_of(text));
        words.any(|word| {
            ["available", "unavailable"].iter().any(|it| OTHER_HEADERS.means(&word, it))
        })
    }

    /// Whether the axes are nearly all that the sheet has.
    fn is_blank_form(&self) -> bool {
        let labels = |it: &Block| {
            it.run.steps.len() * it.labels.clone().count()
                + it.lanes.days.len()
                + it.lanes.names.len()
        };
        let cells: usize = self.sheet.rows.iter().map(|row| row.own_cells().count()).sum();
        cells <= self.blocks.iter().map(labels).sum::<usize>() + 6
    }

    /// Adds the groups and rooms that the axes name, by which the cells of every grid are then
    /// understood.
    pub fn add_names(&self, known: &mut Known) {
        labels::add_names(self, known);
    }

    /// `None` if the cells turn out to hold no lessons.
    pub fn read(&self, known: &Known) -> Option<Timetable> {
        let mut timetable =
            Timetable::new(Layout::of(self.sheet, Holds::Lessons, Shape::Grid), self.plan);
        body::read(self, known, &mut timetable).then_some(timetable)
    }
}

/// A quick test that spares most other sheets the search.
fn names_a_day(sheet: &Sheet) -> bool {
    let rows = || sheet.rows.iter().take(ROWS_SEARCHED);
    let has_initials = |row: &crate::import::cells::Row| {
        let short: Vec<_> =
            row.own_cells().map(|cell| cell.text.as_str()).filter(|text| text.len() <= 3).collect();
        short.len() >= 4 && days_in_order(&short).iter().any(Option::is_some)
    };
    let is_day = |text: &str| {
        day_label(text).is_some()
            || text.len() <= 20 && date_in(text, DateOrder::DayFirst).is_some()
    };
    day_of_title(&sheet.name).is_some()
        || rows().any(|row| row.own_cells().any(|cell| is_day(&cell.text)) || has_initials(row))
        || rows()
            .take(8)
            .flat_map(|row| row.own_cells())
            .any(|cell| day_of_title(&cell.text).is_some())
}
