//! Puts the cells of a grid together as lessons: a subject, with the lecturer and the room below or
//! beside it.

use super::Grid;
use super::block::Block;
use super::lanes;
use super::plane::Tile;
use crate::import::split::{Conventions, Parts, by_pattern, names_in};
use crate::import::text::words_of;
use crate::import::values::{self, is_code, is_person, share, tidy, week_list};
use crate::import::words::{LESSON_TYPES, MARKS, says_nothing};
use crate::model::Column;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// The cells of one column in one period, from the top down.
pub(super) struct Stack<'a> {
    pub block: usize,
    pub step: usize,
    /// What the column holds, if not whole lessons.
    pub field: Option<Column>,
    pub tiles: Vec<Tile<'a>>,
}

/// A lesson with the cells that it is written in.
pub(super) struct Entry<'a> {
    pub block: usize,
    pub step: usize,
    pub parts: Parts,
    /// The subject's cell, stretched over the rows of the others.
    pub tile: Tile<'a>,
    pub fields: Vec<(Column, (u32, u32))>,
}

impl<'a> Stack<'a> {
    pub(super) fn texts(&self) -> Vec<&'a str> {
        self.tiles.iter().map(Tile::text).collect()
    }

    pub(super) fn entry(&self, parts: Parts) -> Entry<'a> {
        let (first, last) = (self.tiles[parts.texts.0], self.tiles[parts.texts.1]);
        let tile = Tile { bottom: last.bottom, ..first };
        Entry { block: self.block, step: self.step, parts, tile, fields: Vec::new() }
    }
}

pub(super) fn is_pause(text: &str) -> bool {
    let words = words_of(text);
    let is_marked = |word: &String| MARKS.means(word, "pause");
    MARKS.meanings(&words.concat()).contains(&"free")
        || words.first().is_some_and(is_marked)
        || words.len() <= 3 && words.last().is_some_and(is_marked)
}

pub(super) fn stacks<'a>(grid: &Grid<'a>) -> Vec<Stack<'a>> {
    let says_lesson = |tile: &&Tile| {
        !is_pause(tile.text())
            && (!says_nothing(tile.text()) || values::mark(tile.text()).is_some())
    };
    let found = found_fields(grid, says_lesson);
    let mut stacks: BTreeMap<_, Stack> = BTreeMap::new();
    for (at, block) in grid.blocks.iter().enumerate() {
        for tile in block.tiles(&grid.plane).filter(says_lesson) {
            let field = match lanes::at(&block.lanes.fields, tile.left).map(|span| span.value) {
                Some(None) => continue,
                Some(field) => field.filter(|&it| it != Column::Subject),
                None => offset(block, tile).and_then(|offset| found.get(&offset).copied()),
            };
            let step = block.step_at(tile.top);
            // Cells of one kind, one above the other, are for different lessons.
            let row = if field.is_some() || lanes::at(&block.lanes.fields, tile.left).is_some() {
                tile.top
            } else {
                0
            };
            let key = (at, step, block.parity_of(tile), row, tile.left);
            stacks
                .entry(key)
                .or_insert(Stack { block: at, step, field, tiles: Vec::new() })
                .tiles
                .push(*tile);
        }
    }
    stacks.into_values().collect()
}

/// The first column of the narrowest lane that a column is in.
pub(super) fn lane_start(block: &Block, column: u32) -> u32 {
    let day = lanes::at(&block.lanes.days, column).map(|span| *span.columns.start());
    day.max(lanes::at(&block.lanes.names, column).map(|span| *span.columns.start()))
        .unwrap_or(*block.columns.start())
}

pub(super) fn offset(block: &Block, tile: &Tile) -> Option<u32> {
    Some(tile.left - lane_start(block, tile.left)).filter(|&offset| offset > 0)
}

/// What the further columns of lanes hold where no header says, by their distance from the lane's
/// first.
pub(super) fn found_fields<'a>(
    grid: &Grid<'a>,
    says_lesson: impl Fn(&&Tile<'a>) -> bool,
) -> FxHashMap<u32, Column> {
    let mut texts: FxHashMap<u32, Vec<&str>> = FxHashMap::default();
    for block in grid.blocks.iter().filter(|block| block.lanes.fields.is_empty()) {
        for tile in block.tiles(&grid.plane).filter(&says_lesson) {
            texts.entry(offset(block, tile).unwrap_or(0)).or_default().push(tile.text());
        }
    }
    let is_short_code =
        |text: &&str| text.lines().all(is_code) || values::is_room(text) && text.len() < 24;
    let leads_with_codes = texts.get(&0).is_some_and(|first| share(first, 50, is_short_code));
    let field = |texts: &[&str]| match () {
        _ if share(texts, 70, |text| LESSON_TYPES.meaning(text).is_some()) => Some(Column::Type),
        _ if share(texts, 70, |text| is_person(text)) => Some(Column::Lecturers),
        _ => (share(texts, 70, is_short_code) && !leads_with_codes).then_some(Column::Rooms),
    };
    texts
        .iter()
        .filter(|(offset, _)| **offset > 0)
        .filter_map(|(&offset, texts)| Some((offset, field(texts)?)))
        .collect()
}

/// The lessons, and the cells that belong to none.
pub(super) fn entries<'a>(
    grid: &Grid<'a>,
    stacks: &[Stack<'a>],
    conventions: &Conventions,
) -> (Vec<Entry<'a>>, Vec<Tile<'a>>) {
    let (mut entries, mut additions) = (Vec::<Entry>::new(), Vec::new());
    for stack in stacks {
        let found = match (stack.field, &grid.plan.cell) {
            (Some(field), _) => field_parts(field, stack.tiles[0].text()),
            (None, Some(pattern)) => stack
                .texts()
                .iter()
                .zip(0..)
                .flat_map(|(it, at)| by_pattern(pattern, it, at))
                .collect(),
            (None, None) => conventions.lessons(&stack.texts()),
        };
        let (named, unnamed): (Vec<_>, Vec<_>) =
            found.into_iter().partition(|parts| !parts.subject.is_empty());
        if named.is_empty() || !unnamed.is_empty() {
            additions.push((stack, unnamed));
        }
        entries.extend(named.into_iter().map(|parts| stack.entry(parts)));
    }
    let mut by_lane: FxHashMap<_, Vec<usize>> = FxHashMap::default();
    let lane = |block: usize, step: usize, column: u32| {
        (block, step, lane_start(&grid.blocks[block], column))
    };
    for (at, entry) in entries.iter().enumerate() {
        let mut lanes: Vec<_> = (entry.tile.left..=entry.tile.right)
            .map(|it| lane(entry.block, entry.step, it))
            .collect();
        lanes.dedup();
        lanes.into_iter().for_each(|lane| by_lane.entry(lane).or_default().push(at));
    }
    let mut unread = Vec::new();
    for (stack, parts) in additions {
        let in_step = |step| {
            by_lane
                .get(&lane(stack.block, step, stack.tiles[0].left))
                .map_or(&[][..], Vec::as_slice)
        };
        let above = || stack.step.checked_sub(1).map_or(&[][..], in_step);
        let near = if in_step(stack.step).is_empty() { above() } else { in_step(stack.step) };
        if parts.is_empty() || !add_to_neighbours(stack, parts, near, &mut entries) {
            unread.extend(&stack.tiles);
        }
    }
    (entries, unread)
}

/// What each line of a cell says, in a column that holds one thing.
pub(super) fn field_parts(field: Column, text: &str) -> Vec<Parts> {
    let of_line = |line: &str| {
        let mut parts = Parts::default();
        match field {
            Column::Type => parts.kind = tidy(line),
            Column::Lecturers => parts.lecturers = values::people_of(line),
            Column::Rooms => parts.rooms = values::rooms_of(line, names_in),
            Column::Groups => parts.groups = names_in(line),
            Column::Weeks => {
                (parts.weeks, parts.is_doubtful) = (week_list(line), week_list(line).is_none())
            }
            _ => {}
        }
        parts
    };
    text.lines().filter(|line| !line.trim().is_empty()).map(of_line).collect()
}

/// Gives lecturers or rooms that stand in a cell of their own to the lessons beside or above them.
pub(super) fn add_to_neighbours<'a>(
    stack: &Stack<'a>,
    parts: Vec<Parts>,
    near: &[usize],
    entries: &mut [Entry<'a>],
) -> bool {
    let (first, last) = (stack.tiles[0], stack.tiles[stack.tiles.len() - 1]);
    let is_level =
        |at: &usize| entries[*at].tile.top <= last.bottom && entries[*at].tile.bottom >= first.top;
    let is_above = |at: &usize| entries[*at].tile.top <= first.top;
    let (level, above): (Vec<_>, Vec<_>) = (
        near.iter().copied().filter(is_level).collect(),
        near.iter().copied().filter(is_above).collect(),
    );
    let lowest = above.iter().map(|&at| entries[at].tile.top).max();
    let mut owners = if level.is_empty() {
        above.into_iter().filter(|&at| Some(entries[at].tile.top) == lowest).collect()
    } else {
        level
    };
    if owners.is_empty() && stack.field.is_some() {
        owners =
            near.iter().copied().filter(|&at| entries[at].step == stack.step).take(1).collect();
    }
    let distance = |at: usize| {
        (entries[at].tile.left > first.left, entries[at].tile.left.abs_diff(first.left))
    };
    let nearest = owners.iter().map(|&at| distance(at)).min();
    owners.retain(|&at| Some(distance(at)) == nearest);
    for (place, &at) in owners.iter().enumerate() {
        let entry = &mut entries[at];
        let own = if parts.len() == owners.len() { &parts[place..=place] } else { &parts[..] };
        own.iter().for_each(|parts| entry.parts.absorb(parts.clone()));
        entry.fields.extend(stack.field.map(|field| (field, first.cell.anchor)));
        if stack.field.is_none() {
            entry.tile.bottom = entry.tile.bottom.max(last.bottom);
        }
    }
    !owners.is_empty()
}
