//! Whom or what a grid's lanes and titles name: groups, rooms or lecturers.

use super::Grid;
use super::block::Block;
use super::plane::Tile;
use crate::import::cells::{Cell, Merge, Sheet};
use crate::import::split::Known;
use crate::import::table::{Role, lesson_column};
use crate::import::text::look_key;
use crate::import::values::{self, is_code, is_person, is_room, pattern, share, tidy, with_seats};
use crate::import::words::MARKS;
use crate::model::Column;

/// A title is this near to its grid.
const ROWS_ABOVE: u32 = 8;
const LONGEST_TITLE: usize = 48;

/// The name that a whole block is for.
#[derive(Clone, Debug)]
pub(super) struct Title {
    pub name: String,
    pub named_as: Option<Column>,
    /// Without it, the name is the sheet's.
    pub cell: Option<(u32, u32)>,
}

/// A label without what is said of its bearer: `CS-1` of `Group CS-1 (25 students)`.
pub(super) fn name_of(label: &str) -> String {
    let first = label
        .lines()
        .map(str::trim)
        .find(|line| is_code(line) && values::letters(line) > 0)
        .unwrap_or(label);
    let size = pattern!(r"(?i)\s*\(?\b\d+\s*(?:чел|ст|студ|stud|ос)\p{L}*\.?\)?$");
    let name = tidy(&size.replace(first, ""));
    let word = pattern!(format!(r"^(?i:{})\b[\s.:№]+", MARKS.choice("group"))).replace(&name, "");
    if word.chars().count() > 2 { word.into_owned() } else { name }
}

pub(super) fn add_names(grid: &Grid, known: &mut Known) {
    for block in grid.blocks.iter().filter(|block| block.is_headed) {
        let names = block.lanes.names.iter().map(|name| name_of(name.tile.text()));
        let keys = names
            .filter(|name| is_code(name) && values::letters(name) > 0)
            .map(|it| look_key(with_seats(&it).0));
        match block.lanes.named_as {
            Some(Column::Groups) => known.groups.extend(keys),
            Some(Column::Rooms) => known.rooms.extend(keys),
            _ => {}
        }
    }
}

/// For each block without names in its lanes, its title.
pub(super) fn titles(grid: &Grid) -> Vec<Option<Title>> {
    let is_alone = grid.blocks.iter().filter(|block| block.is_headed).count() == 1;
    let mut titles: Vec<Option<Title>> = Vec::new();
    for block in &grid.blocks {
        let own =
            || title(grid, block, is_alone).filter(|it| block.is_headed || it.named_as.is_some());
        let before = || titles.last().cloned().flatten().filter(|_| !block.is_headed);
        let title = block
            .lanes
            .names
            .is_empty()
            .then(|| own().or_else(before).or_else(|| of_sheet(grid.sheet)))
            .flatten();
        titles.push(title);
    }
    titles
}

fn title(grid: &Grid, block: &Block, is_alone: bool) -> Option<Title> {
    let cells = cells_around(grid, block);
    let marked = cells.iter().enumerate().find_map(|(at, cell)| {
        let beside = cells.get(at + 1).filter(|next| next.anchor.0 == cell.anchor.0);
        marked_title(cell, beside.copied())
    });
    let is_short = |cell: &&&Cell| {
        let is_label =
            values::day_of_title(&cell.text).is_some() || values::Slot::of(&cell.text).is_some();
        cell.text.chars().count() <= LONGEST_TITLE
            && !is_label
            && !is_about_time(&cell.text)
            && lesson_column(&cell.text).is_none()
    };
    let plain = || cells.iter().filter(is_short).min_by_key(|cell| !is_code(&cell.text));
    let plain = || {
        plain().map(|cell| Title {
            name: name_of(&cell.text),
            named_as: None,
            cell: Some(cell.anchor),
        })
    };
    let of_sheet = || of_sheet(grid.sheet).filter(|_| is_alone);
    let marked = marked.filter(|it| {
        it.named_as == Some(Column::Groups)
            || of_sheet().is_none_or(|own| look_key(&it.name).contains(&look_key(&own.name)))
    });
    marked.or_else(of_sheet).or_else(plain)
}

fn is_about_time(text: &str) -> bool {
    let words = crate::import::text::words_of(text);
    let is_time = |word: &String| {
        ["day", "period"].iter().any(|it| crate::import::words::OTHER_HEADERS.means(word, it))
    };
    words.len() <= 3 && words.iter().any(is_time)
        || values::date_in(text, values::DateOrder::DayFirst).is_some()
}

/// The cells just above a block, the nearest row first, and those merged down beside it.
fn cells_around<'a>(grid: &Grid<'a>, block: &Block<'a>) -> Vec<&'a Cell> {
    let lanes = &block.lanes;
    let last_lane = lanes.days.last().map_or(*block.labels.end(), |day| *day.columns.end());
    let top = if block.is_headed { lanes.top } else { *block.run.rows.start() };
    let range =
        Merge { top, left: *block.labels.start(), bottom: *block.run.rows.end(), right: last_lane };
    let Merge { top, left, right, .. } = grid.plane.turn(range);
    let first = if grid.plane.is_turned {
        top.saturating_sub(ROWS_ABOVE)
    } else {
        top.saturating_sub(ROWS_ABOVE).max(block.above.start)
    };
    let is_beside = |tile: &&Tile| {
        !grid.plane.is_turned
            && tile.bottom >= *block.run.rows.end()
            && tile.right < *block.labels.start()
    };
    let beside = grid
        .plane
        .tiles(block.above.start..=*block.run.rows.start(), 0..=left)
        .filter(is_beside)
        .map(|tile| tile.cell);
    let end = grid.sheet.rows.partition_point(|row| row.number <= top);
    let rows = grid.sheet.rows[..end].iter().rev().take_while(|row| row.number >= first);
    let cells = rows.flat_map(|row| {
        row.cells.iter().filter(move |cell| {
            let is_first = cell.anchor == (row.number, cell.column)
                || cell.column == left && cell.anchor.0 == row.number;
            is_first
                && (left..=if row.number == top { left } else { right.max(left + 6) })
                    .contains(&cell.column)
        })
    });
    beside.chain(cells).collect()
}

/// `Group CS-1`, `Room: 101` or `Dr Ann Lee`, also with the name in the next cell.
fn marked_title(cell: &Cell, beside: Option<&Cell>) -> Option<Title> {
    let title = |name: &str, named_as| Title {
        name: tidy(name),
        named_as: Some(named_as),
        cell: Some(cell.anchor),
    };
    let group = pattern!(format!(
        r"\b(?i:{}|группы|групи)\b[\s.:№-]*([\p{{Lu}}\d][\w./-]*(?: [\p{{Lu}}\d]{{1,3}}\b[\w-]*)?)",
        MARKS.choice("group")
    ));
    if let Some(found) = group.captures(&cell.text) {
        let is_whole_name =
            found[1].chars().count() > 2 || cell.text.chars().count() > LONGEST_TITLE * 2;
        return Some(title(if is_whole_name { &found[1] } else { &cell.text }, Column::Groups));
    }
    let (label, name) = cell.text.split_once(':').unwrap_or((&cell.text, ""));
    let name = if name.trim().is_empty() { beside.map_or("", |cell| &cell.text) } else { name };
    match lesson_column(label).filter(|_| !name.is_empty() && name.chars().count() <= LONGEST_TITLE)
    {
        Some(column @ (Column::Groups | Column::Rooms | Column::Lecturers)) => {
            Some(title(name, column))
        }
        _ if is_person(&cell.text) => Some(title(&cell.text, Column::Lecturers)),
        _ => values::marked_rooms(&cell.text)
            .first()
            .filter(|it| it.0.len() * 2 > cell.text.len())
            .map(|it| title(it.1, Column::Rooms)),
    }
}

fn of_sheet(sheet: &Sheet) -> Option<Title> {
    let is_default = pattern!(concat!(
        r"(?i)^(?:sheet|table|page|лист|аркуш|hoja|feuil|planilha|plan|tabelle|sayfa|foglio",
        r"|arkusz|foaie)\s*\d*$"
    ));
    let is_name = !is_default.is_match(&sheet.name)
        && values::day_of_title(&sheet.name).is_none()
        && values::weeks_in(&sheet.name).is_none();
    is_name.then(|| Title { name: sheet.name.clone(), named_as: None, cell: None })
}

/// What the labels name, and whether that is plain.
pub(super) fn meaning(
    grid: &Grid,
    titles: &[Option<Title>],
    cells_name_rooms: bool,
) -> (Option<Column>, bool) {
    if let Some(stated) = grid.plan.labels {
        return (
            stated
                .and_then(|role| if let Role::Plain(column) = role { Some(column) } else { None }),
            true,
        );
    }
    let lanes = || grid.blocks.iter().map(|block| &block.lanes);
    let said = values::commonest(
        lanes()
            .filter_map(|it| it.named_as)
            .chain(titles.iter().flatten().filter_map(|it| it.named_as)),
    );
    let in_lanes = lanes().flat_map(|it| &it.names).map(|name| name.tile.text());
    let names: Vec<&str> =
        in_lanes.chain(titles.iter().flatten().map(|title| title.name.as_str())).collect();
    let is_joint = |block: &Block| {
        let across = |tile: &Tile| {
            block.lanes.names.iter().filter(|name| tile.meets_columns(&name.columns)).count()
        };
        block
            .tiles(&grid.plane)
            .filter(|tile| {
                tile.right > tile.left && (2..block.lanes.names.len()).contains(&across(tile))
            })
            .count()
            > 1
    };
    match said {
        Some(column) => (Some(column), true),
        None if names.is_empty() => (None, true),
        None if share(&names, 50, |name| is_person(name)) => (Some(Column::Lecturers), true),
        None if cells_name_rooms || grid.blocks.iter().any(is_joint) => {
            (Some(Column::Groups), true)
        }
        None if share(&names, 50, |name| with_seats(name).1.is_some()) => {
            (Some(Column::Rooms), false)
        }
        None if share(&names, 50, |name| is_room(with_seats(name).0)) => {
            (Some(Column::Rooms), false)
        }
        None => (Some(Column::Groups), share(&names, 50, |name| is_code(name))),
    }
}
