//! Lays meetings out in a table with a row for each period, for pages, spreadsheets and the desk
//! alike.
//!
//! Meetings with the same start and length share a cell. Cells that overlap in time stand side by
//! side in lanes.

use crate::model::{Meeting, Model, Weeks};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Cell {
    pub period: usize,
    pub length: usize,
    /// The first lane, counted across the whole table.
    pub lane: usize,
    pub width: usize,
    /// Places in the timetable's list: weekly ones first, then those of odd weeks, then even. Empty
    /// for a free period.
    pub meetings: Vec<usize>,
}

pub(crate) struct Grid {
    /// How many lanes each column has.
    pub lanes: Vec<usize>,
    /// They cover the table exactly, and are sorted by period and lane.
    pub cells: Vec<Cell>,
}

impl Grid {
    /// A column for each day.
    pub fn of_week(chosen: &[usize], all: &[Meeting], model: &Model) -> Grid {
        let on = |day| chosen.iter().copied().filter(|&at| all[at].day == day).collect();
        Grid::of((0..model.calendar.days.len()).map(on), all, model)
    }

    /// Each column lists meetings of one day. A cell that neighbouring columns have in common spans
    /// them.
    pub fn of(columns: impl Iterator<Item = Vec<usize>>, all: &[Meeting], model: &Model) -> Grid {
        let mut grid = Grid { lanes: Vec::new(), cells: Vec::new() };
        for column in columns {
            let mut cells = stacked(column, all, model);
            let lanes = spread_over_lanes(&mut cells);
            add_free_cells(&mut cells, lanes, model.calendar.periods);
            let offset: usize = grid.lanes.iter().sum();
            grid.cells
                .extend(cells.into_iter().map(|cell| Cell { lane: cell.lane + offset, ..cell }));
            grid.lanes.push(lanes);
        }
        grid.cells.sort_by_key(|cell| (cell.period, cell.lane));
        grid.cells.dedup_by(|next, cell| {
            let joint = !cell.meetings.is_empty() && cell.meetings == next.meetings;
            let joined = joint && cell.lane + cell.width == next.lane;
            cell.width += if joined { next.width } else { 0 };
            joined
        });
        grid
    }
}

fn stacked(mut column: Vec<usize>, all: &[Meeting], model: &Model) -> Vec<Cell> {
    let calendar = &model.calendar;
    let span = |at: usize| {
        let room = calendar.periods.saturating_sub(all[at].period);
        (all[at].period, model.lessons[all[at].lesson].duration.min(room))
    };
    let order = |weeks: Weeks| (!calendar.term().within(weeks), weeks.0.trailing_zeros(), weeks);
    column.retain(|&at| span(at).1 > 0);
    column
        .sort_by_key(|&at| (span(at), order(all[at].weeks), &model.lessons[all[at].lesson].groups));
    let stacks =
        column.chunk_by(|&a, &b| span(a) == span(b)).map(|stack| (span(stack[0]), stack.to_vec()));
    stacks
        .map(|((period, length), meetings)| Cell { period, length, lane: 0, width: 1, meetings })
        .collect()
}

/// Gives each cell the first free lane, widens it over the free ones to its right, and returns the
/// number of lanes.
fn spread_over_lanes(cells: &mut [Cell]) -> usize {
    let mut taken: Vec<u64> = vec![0];
    for cell in cells.iter_mut() {
        cell.lane = taken.iter().position(|lane| lane & cell.periods() == 0).unwrap_or(taken.len());
        taken.resize(taken.len().max(cell.lane + 1), 0);
        taken[cell.lane] |= cell.periods();
    }
    for cell in cells {
        while let Some(lane) =
            taken.get_mut(cell.lane + cell.width).filter(|lane| **lane & cell.periods() == 0)
        {
            *lane |= cell.periods();
            cell.width += 1;
        }
    }
    taken.len()
}

fn add_free_cells(cells: &mut Vec<Cell>, lanes: usize, periods: usize) {
    let mut taken = vec![0; lanes];
    for cell in cells.iter() {
        taken[cell.lane..][..cell.width].iter_mut().for_each(|lane| *lane |= cell.periods());
    }
    for period in 0..periods {
        let mut lane = 0;
        for run in taken.chunk_by(|a, b| (a ^ b) >> period & 1 == 0) {
            if run[0] >> period & 1 == 0 {
                cells.push(Cell {
                    period,
                    length: 1,
                    lane,
                    width: run.len(),
                    meetings: Vec::new(),
                });
            }
            lane += run.len();
        }
    }
}

impl Cell {
    fn periods(&self) -> u64 {
        crate::model::stretch(self.period, self.length)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::testing::scattered;

    #[test]
    fn cells_cover_the_table_exactly_and_hold_each_meeting_once_at_its_time() {
        for seed in 0..200 {
            let (model, timetable) = scattered(seed);
            let all = &timetable.meetings;
            let everything: Vec<usize> = (0..all.len()).collect();
            let grid = Grid::of_week(&everything, all, &model);
            let mut covered = vec![vec![0; grid.lanes.iter().sum()]; model.calendar.periods];
            for cell in &grid.cells {
                let rows = covered[cell.period..][..cell.length].iter_mut();
                rows.flat_map(|row| &mut row[cell.lane..][..cell.width])
                    .for_each(|count| *count += 1);
                for meeting in cell.meetings.iter().map(|&at| &all[at]) {
                    assert_eq!(
                        (cell.period, cell.length),
                        (meeting.period, model.lessons[meeting.lesson].duration)
                    );
                    let first: usize = grid.lanes[..meeting.day].iter().sum();
                    assert!((first..first + grid.lanes[meeting.day]).contains(&cell.lane));
                }
            }
            assert!(covered.concat().iter().all(|&count| count == 1), "seed {seed}");
            assert_eq!(grid.cells.iter().map(|cell| cell.meetings.len()).sum::<usize>(), all.len());
        }
    }

    #[test]
    fn a_joint_lesson_spans_the_columns_that_share_it() {
        let (model, timetable) = scattered(1);
        let grid =
            Grid::of([vec![0], vec![0], vec![], vec![0]].into_iter(), &timetable.meetings, &model);
        let busy = grid.cells.iter().filter(|cell| !cell.meetings.is_empty());
        assert_eq!(busy.map(|cell| (cell.lane, cell.width)).collect::<Vec<_>>(), [(0, 2), (3, 1)]);
    }
}
