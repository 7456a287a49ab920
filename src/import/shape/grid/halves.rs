//! Lessons that take up part of a period's cell: those of odd or even weeks, and those of
//! subgroups.

use super::Grid;
use super::entries::{Entry, lane_start};
use crate::model::Weeks;
use rustc_hash::{FxHashMap, FxHashSet};

/// More lessons at once than this are not for the parts of one group.
const MOST_SUBGROUPS: usize = 5;
const MOST_TOGETHER: usize = 200;

/// Reads the upper half of a period as odd weeks and the lower as even, where the grid is drawn so,
/// and says whether it is.
pub(super) fn mark_halves(grid: &Grid, entries: &mut [Entry]) -> bool {
    let half = |entry: &Entry| {
        let block = &grid.blocks[entry.block];
        let step = block.run.steps[entry.step];
        let (height, middle) =
            (step.bottom - step.top + 1, step.top + (step.bottom - step.top).div_ceil(2));
        let is_regular = step.is_tall
            || block.run.steps.iter().all(|other| other.bottom - other.top + 1 == height);
        (block.parities.is_empty() && block.lanes.parities.is_empty()).then(|| match () {
            _ if !is_regular || !matches!(height, 2 | 4 | 6) => None,
            _ if entry.tile.top >= middle && entry.tile.bottom <= step.bottom => Some(Weeks::EVEN),
            _ => (entry.tile.bottom < middle).then_some(Weeks::ODD),
        })
    };
    let count = |weeks| entries.iter().filter(|entry| half(entry) == Some(weeks)).count();
    let (odd, even, whole) = (count(Some(Weeks::ODD)), count(Some(Weeks::EVEN)), count(None));
    let is_drawn_so =
        even > 0 && whole * 10 >= entries.len() && odd <= even * 4 && !grid.plane.is_turned;
    let are_weeks = grid.plan.halves_are_weeks.unwrap_or(is_drawn_so);
    for entry in entries.iter_mut().filter(|entry| are_weeks && entry.parts.weeks.is_none()) {
        entry.parts.weeks = half(entry).flatten();
    }
    are_weeks && grid.plan.halves_are_weeks.is_none()
}

/// Lessons that stand side by side under one group, or together in its cell, are for its subgroups.
pub(super) fn mark_subgroups(grid: &Grid, entries: &mut [Entry]) {
    let lane = |entry: &Entry| lane_start(&grid.blocks[entry.block], entry.tile.left);
    let header =
        |entry: &Entry| (std::rc::Rc::as_ptr(&grid.blocks[entry.block].lanes), lane(entry));
    let mut columns: FxHashMap<_, FxHashSet<u32>> = FxHashMap::default();
    let mut together: FxHashMap<_, Vec<usize>> = FxHashMap::default();
    for (at, entry) in entries.iter().enumerate() {
        columns.entry(header(entry)).or_default().insert(entry.tile.left);
        together.entry((entry.block, entry.step, lane(entry))).or_default().push(at);
    }
    let weeks = |entry: &Entry| {
        entry.parts.weeks.unwrap_or(Weeks::EVERY)
            & grid.blocks[entry.block].parity_of(&entry.tile).unwrap_or(Weeks::EVERY)
    };
    // So many lessons in one place are no subgroups, and each would be compared with each.
    for places in together.into_values().filter(|places| places.len() <= MOST_TOGETHER) {
        let rivals = |at: usize| {
            places
                .iter()
                .copied()
                .filter(|&other| weeks(&entries[other]).meets(weeks(&entries[at])))
                .collect::<Vec<_>>()
        };
        let label = |at: usize| {
            let (entry, columns) = (&entries[at], &columns[&header(&entries[at])]);
            let covered = columns
                .iter()
                .filter(|column| (entry.tile.left..=entry.tile.right).contains(column))
                .count();
            let is_part =
                covered < columns.len() && columns.len() <= 3 && !grid.sheet.merges.is_empty();
            let by_column = is_part
                .then(|| columns.iter().filter(|&&column| column <= entry.tile.left).count());
            let rivals = rivals(at);
            let shares_column = rivals
                .iter()
                .any(|&other| other != at && entries[other].tile.left == entry.tile.left);
            let by_order = (2..=MOST_SUBGROUPS)
                .contains(&rivals.len())
                .then(|| 1 + rivals.iter().take_while(|&&other| other != at).count());
            by_column
                .filter(|_| !shares_column)
                .or(by_order)
                .filter(|_| entry.parts.subgroup.is_empty() && entry.parts.groups.is_empty())
        };
        let labels: Vec<_> = places.iter().map(|&at| label(at)).collect();
        for (&at, label) in places.iter().zip(labels) {
            label.into_iter().for_each(|label| entries[at].parts.subgroup = label.to_string());
        }
    }
}
