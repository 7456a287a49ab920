//! Lessons that stand where a day belongs, under or beside a label that is no known day.

use super::Grid;
use super::block::Block;
use super::entries::is_pause;
use super::plane::Tile;
use crate::import::values::letters;

const THURSDAY: u8 = 3;

pub(super) fn tiles<'a>(grid: &Grid<'a>) -> Vec<Tile<'a>> {
    let is_like_a_day = |run: &&Block| {
        let first = grid.blocks.iter().find(|block| block.labels == run.labels);
        first.is_some_and(|day| {
            day.run.steps[0].slot == run.run.steps[0].slot
                && day.lanes.names.len() == run.lanes.names.len()
        })
    };
    let beside = grid.dayless.iter().filter(is_like_a_day).flat_map(|run| run.tiles(&grid.plane));
    let under = grid.blocks.iter().flat_map(|block| {
        gaps(block)
            .into_iter()
            .filter(|(first, last)| is_headed(grid, block, *first, *last))
            .flat_map(|(first, last)| {
                grid.plane
                    .tiles(block.run.rows.clone(), first..=last)
                    .filter(move |tile| tile.left >= first)
            })
    });
    let says_lesson = |tile: &&Tile| letters(tile.text()) > 3 && !is_pause(tile.text());
    beside.chain(under).filter(says_lesson).copied().collect()
}

/// The first and the last column of each place where the lanes pass over a day from Monday to
/// Friday.
fn gaps(block: &Block) -> Vec<(u32, u32)> {
    let days = &block.lanes.days;
    let Some((first, last)) = days.first().zip(days.last()) else { return Vec::new() };
    let skips = days.windows(2).filter(|pair| pair[0].value + 1 < pair[1].value);
    let mut gaps: Vec<_> = skips
        .map(|pair| (pair[0].columns.end().saturating_add(1), *pair[1].columns.start()))
        .collect();
    if first.value == 1 {
        gaps.push((*block.columns.start(), *first.columns.start()));
    }
    if (first.value, last.value) == (0, THURSDAY) {
        let after = last.columns.end().saturating_add(1);
        gaps.push((after, after.saturating_add(after - last.columns.start())));
    }
    gaps.into_iter()
        .filter(|(first, end)| first < end)
        .map(|(first, end)| (first, end - 1))
        .collect()
}

fn is_headed(grid: &Grid, block: &Block, first: u32, last: u32) -> bool {
    let row = block.lanes.days[0].tile.top;
    grid.plane.tiles(row..=row, first..=last).any(|tile| tile.left >= first)
}
