//! A picture of one sheet: a window of the user's own cells, each with what it was read as.

mod tint;
mod window;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use super::desk::Shown;
use super::refusal::Refusal;
use crate::import::Place;
use crate::model::SourceTable;
use crate::project::Reading;
use crate::words::Words;
use tint::{Palette, Tint};
use window::{Area, Axis, Span};

/// A longer text is cut short.
const LONGEST_TEXT: usize = 300;

#[derive(Default, Deserialize)]
pub(super) struct Choice {
    sheet: String,
    /// The place to outline, and to put the window round.
    row: Option<u32>,
    column: Option<u32>,
    /// The open question whose places are outlined too.
    question: Option<usize>,
    /// Where the window starts, once the user has moved it.
    top: Option<u32>,
    left: Option<u32>,
}

#[derive(Serialize)]
pub(super) struct Picture {
    down: Span,
    across: Span,
    letters: Vec<String>,
    /// Each row's cells, but for those that lie under a merged one.
    rows: Vec<Vec<Cell>>,
}

#[derive(Serialize)]
struct Cell {
    column: u32,
    height: u32,
    width: u32,
    text: String,
    tint: Option<Tint>,
    /// What its column means, or why its row is left out.
    detail: String,
    outlined: bool,
}

pub(super) fn of(shown: &Shown, choice: &Choice) -> Result<Picture, Refusal> {
    draw(&shown.work.reading, choice, shown.words()).ok_or_else(|| shown.missing())
}

fn draw(reading: &Reading, choice: &Choice, words: Words) -> Option<Picture> {
    let sheet = reading.input.sheets.iter().find(|sheet| sheet.name == choice.sheet)?;
    let columns = sheet.rows.iter().flat_map(|row| &row.cells).map(|cell| cell.column);
    let down = Axis::ROWS.span(sheet.rows.iter().map(|row| row.number), choice.top, choice.row);
    let across = Axis::COLUMNS.span(columns, choice.left, choice.column);
    let window =
        Area { top: down.first, left: across.first, bottom: down.last, right: across.last };
    let merges = sheet.merges.iter().map(|it| Area {
        top: it.top,
        left: it.left,
        bottom: it.bottom,
        right: it.right,
    });
    let text = |area: Area| {
        let at = sheet.rows.binary_search_by_key(&area.top, |row| row.number);
        at.map_or("", |at| sheet.rows[at].text(area.left))
    };
    let (palette, places) = (Palette::of(reading, &sheet.name, window), outlined(reading, choice));
    let mut rows: Vec<Vec<Cell>> = (window.top..=window.bottom).map(|_| Vec::new()).collect();
    for (whole, seen) in tiles(window, merges) {
        let (text, outlined) = (text(whole), places.iter().any(|place| place.meets(whole)));
        let (tint, detail) = palette.paint(whole, !text.is_empty(), words);
        let (height, width) = (seen.bottom - seen.top + 1, seen.right - seen.left + 1);
        let cell = Cell {
            column: seen.left,
            height,
            width,
            text: shortened(text),
            tint,
            detail,
            outlined,
        };
        rows[(seen.top - window.top) as usize].push(cell);
    }
    let letters = (window.left..=window.right).map(SourceTable::column_letters).collect();
    Some(Picture { down, across, letters, rows })
}

/// The window's cells and merged ranges in reading order, each with the part of it that is seen.
fn tiles(window: Area, merges: impl Iterator<Item = Area>) -> Vec<(Area, Area)> {
    let seen = merges.filter_map(|whole| Some((whole, whole.within(window)?)));
    let by_corner: FxHashMap<_, _> =
        seen.map(|(whole, seen)| ((seen.top, seen.left), (whole, seen))).collect();
    let (mut tiles, mut covered) = (Vec::new(), FxHashSet::default());
    for corner in window.cells() {
        if covered.contains(&corner) {
            continue;
        }
        // Ranges overlap only in a damaged file, and the later one is then shown as single cells.
        let merged = by_corner
            .get(&corner)
            .filter(|(_, seen)| seen.cells().all(|cell| !covered.contains(&cell)));
        let tile = merged.copied().unwrap_or((Area::cell(corner), Area::cell(corner)));
        covered.extend(tile.1.cells());
        tiles.push(tile);
    }
    tiles
}

fn outlined(reading: &Reading, choice: &Choice) -> Vec<Area> {
    let asked = choice.question.and_then(|at| reading.diagnostics.questions().get(at));
    let is_here = |place: &&Place| place.sheet.as_ref() == Some(&choice.sheet);
    let places = asked
        .iter()
        .flat_map(|question| &question.places)
        .filter(is_here)
        .map(|it| (it.row, it.column));
    places
        .chain([(choice.row, choice.column)])
        .filter_map(|(row, column)| Area::of_place(row, column))
        .collect()
}

fn shortened(text: &str) -> String {
    text.char_indices()
        .nth(LONGEST_TEXT)
        .map_or_else(|| text.to_owned(), |(end, _)| format!("{}…", &text[..end]))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::import::{Input, Options};

    fn picture(text: &str, choice: Choice) -> Picture {
        let input = Input::from_bytes(&[("load.csv", text.as_bytes())]);
        let read = input.read(&Options::default(), &[], &[]);
        let reading = Reading {
            input,
            diagnostics: read.diagnostics,
            layouts: read.layouts,
            ..Reading::default()
        };
        draw(&reading, &Choice { sheet: "load".into(), ..choice }, Words::English).unwrap()
    }

    #[test]
    fn a_table_is_tinted_by_its_header_its_columns_and_the_rows_left_out() {
        let text = "Subject,Group,Lecturer,Hours a week,Colour\nAlgebra,G,Ann,2,red\n\
            Biology,G,Bo,3,\nTotal,,,5,\n";
        let picture = picture(text, Choice::default());
        let tints: Vec<Vec<_>> =
            picture.rows.iter().map(|row| row.iter().map(|cell| cell.tint).collect()).collect();
        let read = [Tint::Lessons, Tint::Groups, Tint::Lecturers, Tint::Lessons, Tint::Unread];
        assert_eq!(tints[..2], [[Some(Tint::Header); 5], read.map(Some)]);
        assert_eq!((tints[2][4], tints[3][0]), (None, Some(Tint::LeftOut)));
    }

    #[test]
    fn the_parts_of_a_name_and_the_ticks_of_groups_are_tinted_as_those() {
        let text = "Subject,First name,Last name,Hours,AB,CD,EF\n\
                    Art,Ann,Lee,2,x,x,\nLaw,Bo,Wu,2,,x,x\n";
        let row = &picture(text, Choice::default()).rows[1];
        let tints: Vec<_> = row[1..5].iter().map(|cell| cell.tint).collect();
        assert_eq!(
            tints,
            [Tint::Lecturers, Tint::Lecturers, Tint::Lessons, Tint::Groups].map(Some)
        );
    }

    #[test]
    fn a_huge_sheet_is_shown_round_the_place_wherever_that_is() {
        let text = format!("subject,groups{}\n{}", ",x".repeat(200), "Algebra,G\n".repeat(3000));
        for at in [0, 150, 2000, u32::MAX] {
            for (row, top) in [(Some(at), None), (None, Some(at))] {
                let picture = picture(
                    &text,
                    Choice { row, column: row, top, left: top, ..Choice::default() },
                );
                assert!((1..=2400).contains(&picture.rows.iter().flatten().count()));
                let outlined = picture.rows.iter().flatten().filter(|cell| cell.outlined).count();
                assert_eq!(outlined, usize::from(row == Some(150)));
            }
        }
    }

    #[test]
    fn merged_ranges_are_cut_to_the_window_and_never_overlap() {
        let area = |top, left, bottom, right| Area { top, left, bottom, right };
        let window = area(3, 0, 5, 2);
        let tiles =
            tiles(window, [area(1, 1, 4, 9), area(4, 0, 5, 1), area(9, 9, 2, 2)].into_iter());
        assert_eq!(tiles[1], (area(1, 1, 4, 9), area(3, 1, 4, 2)));
        let mut covered: Vec<_> = tiles.iter().flat_map(|(_, seen)| seen.cells()).collect();
        covered.sort_unstable();
        assert_eq!(covered, window.cells().collect::<Vec<_>>());
    }
}
