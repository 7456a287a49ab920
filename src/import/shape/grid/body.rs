//! The cells of a grid as meetings.

use rustc_hash::FxHashSet;

use super::entries::{Entry, Stack, entries, is_pause, stacks};
use super::halves::{mark_halves, mark_subgroups};

use super::labels::{self, Title, name_of};
use super::plane::Tile;
use super::{Grid, Timetable, dayless};
use crate::import::cells::Merge;
use crate::import::shape::Meeting;
use crate::import::split::{Conventions, Given, Known, Parts, names_in};
use crate::import::values::{self, share, with_seats};
use crate::import::{Region, Use};
use crate::model::Column;

/// Says whether the cells hold lessons, or the ticks of a form.
pub(super) fn read(grid: &Grid, known: &Known, timetable: &mut Timetable) -> bool {
    let (stacks, titles) = (stacks(grid), labels::titles(grid));
    let texts: Vec<Vec<&str>> =
        stacks.iter().filter(|it| it.field.is_none()).map(Stack::texts).collect();
    let has_field = |column| stacks.iter().any(|stack| stack.field == Some(column));
    let mut conventions = Conventions::learn(&texts, known);
    let (meaning, is_plain) =
        labels::meaning(grid, &titles, conventions.name_rooms(30) || has_field(Column::Rooms));
    let [groups, rooms, lecturers] = [Column::Groups, Column::Rooms, Column::Lecturers]
        .map(|it| meaning == Some(it) || has_field(it));
    conventions.settle(&texts, Given { groups, rooms, lecturers });
    let (mut entries, mut unread) = entries(grid, &stacks, &conventions);
    if grid.plan.cell.is_none() {
        unread.extend(take_remarks(&mut entries));
    }
    let is_ticked =
        |stack: &Stack| stack.tiles.iter().all(|tile| values::mark(tile.text()).is_some());
    timetable.is_of_marks = share(&stacks, 80, is_ticked)
        && (meaning == Some(Column::Lecturers) || grid.is_about_availability());
    let is_blank = stacks.is_empty() && grid.is_blank_form();
    if !(hold_lessons(&entries, &unread)
        || timetable.is_of_marks
        || is_blank
        || grid.plan.shape.is_some())
    {
        return false;
    }
    // A title that is the only hint of a group names none if most cells hold several lessons.
    let is_crowded = entries.len() * 2 > texts.len() * 3
        && titles.iter().flatten().any(|title| title.named_as.is_none());
    timetable.labels =
        meaning.filter(|&it| !(is_crowded && it == Column::Groups && grid.plan.labels.is_none()));
    timetable.takes_halves_as_weeks = mark_halves(grid, &mut entries);
    if timetable.labels == Some(Column::Groups) {
        mark_subgroups(grid, &mut entries);
    }
    timetable.dayless =
        dayless::tiles(grid).iter().map(|tile| grid.sheet.cell_place(tile.cell)).collect();
    timetable.is_guessed = !is_plain
        || !timetable.dayless.is_empty()
        || is_crowded
        || !grid.covers(50)
        || look_misread(&entries, timetable.labels);
    describe(grid, &unread, timetable.labels, timetable);
    if timetable.is_of_marks {
        entries = stacks
            .iter()
            .map(|it| it.entry(Parts { subject: it.tiles[0].text().into(), ..Parts::default() }))
            .collect();
    }
    for entry in entries {
        add_meetings(grid, (timetable.labels, titles[entry.block].as_ref()), entry, timetable);
    }
    timetable.layout.rows_read = timetable.meetings.len();
    true
}

/// Among lessons that name their lecturers, an address or a number by itself is none.
fn take_remarks<'a>(entries: &mut Vec<Entry<'a>>) -> Vec<Tile<'a>> {
    let is_staffed = |it: &&Entry| !it.parts.lecturers.is_empty();
    if !share(entries.iter(), 75, |it| is_staffed(&it)) {
        return Vec::new();
    }
    let taught: FxHashSet<_> =
        entries.iter().filter(is_staffed).map(|it| it.parts.subject.clone()).collect();
    let is_remark = |it: &mut Entry| {
        let Parts { subject, kind, rooms, .. } = &it.parts;
        kind.is_empty()
            && rooms.is_empty()
            && !taught.contains(subject)
            && (values::letters(subject) == 0 || values::is_address(subject))
    };
    entries.extract_if(.., is_remark).map(|it| it.tile).collect()
}

fn hold_lessons(entries: &[Entry], unread: &[Tile]) -> bool {
    let has_words = |it: &Entry| {
        values::letters(&it.parts.subject) > 1 && values::Slot::of(&it.parts.subject).is_none()
    };
    share(entries, 60, has_words) && entries.len() >= unread.len()
}

/// Whether the lessons are unlike those of a grid that is understood.
fn look_misread(entries: &[Entry], labels: Option<Column>) -> bool {
    // Without lecturers, long or odd subjects show that the cells were not parted.
    let is_odd = |subject: &str| {
        subject.chars().count() > 60
            || subject.matches(['(', '-', '/', ',', '.', '_']).count() > 1
            || values::has_digit(subject)
    };
    let is_unstaffed =
        labels != Some(Column::Lecturers) && share(entries, 50, |it| it.parts.lecturers.is_empty());
    let is_initial = |name: &String| values::letters(name) < 2;
    is_unstaffed
        && share(entries, 25, |it| it.parts.lecturers.is_empty() && is_odd(&it.parts.subject))
        || entries
            .iter()
            .filter(|it| is_initial(&it.parts.subject) || it.parts.lecturers.iter().any(is_initial))
            .count()
            > 1
        || entries.len() > 20 && share(entries, 50, |it| !it.parts.subgroup.is_empty())
        || labels.is_none() && entries.iter().any(|it| !it.parts.groups.is_empty())
}

fn add_meetings(
    grid: &Grid,
    (meaning, title): (Option<Column>, Option<&Title>),
    entry: Entry,
    timetable: &mut Timetable,
) {
    let Entry { block, step, mut parts, tile, mut fields } = entry;
    let block = &grid.blocks[block];
    let labels = block.lanes.names.iter().filter(|name| tile.meets_columns(&name.columns));
    let labels = labels.map(|name| (name_of(name.tile.text()), Some(name.tile.cell.anchor)));
    for (name, cell) in labels.chain(title.map(|title| (title.name.clone(), title.cell))) {
        fields.extend(meaning.zip(cell));
        match meaning {
            Some(Column::Groups) => parts.groups.extend(names_in(with_seats(&name).0)),
            Some(Column::Lecturers) => parts.lecturers.push(name),
            Some(Column::Rooms) => {
                let name = with_seats(&name).0;
                // A cell that names another room knows better than its sheet.
                parts.rooms.extend(parts.rooms.is_empty().then(|| name.to_owned()));
            }
            _ => {}
        }
    }
    parts.limit_weeks(block.parity_of(&tile));
    parts.limit_weeks(
        values::weeks_in(&grid.sheet.name).map(|found| found.1).filter(|it| it.count() > 8),
    );
    let slot = block.run.steps[step].slot.through(block.run.steps[block.step_at(tile.bottom)].slot);
    let slot = parts.slot.filter(|_| slot.is_clock()).unwrap_or(slot);
    let place = grid.sheet.cell_place(tile.cell);
    for day in block.days_of(&tile) {
        let (parts, place, fields) = (parts.clone(), place.clone(), fields.clone());
        timetable.meetings.push(Meeting {
            day: day.weekday,
            date: day.date,
            slot,
            parts,
            place,
            fields,
            ..Meeting::blank(slot)
        });
    }
}

/// Notes the grid's bells and days, and how each range was read.
fn describe(grid: &Grid, unread: &[Tile], meaning: Option<Column>, timetable: &mut Timetable) {
    let mut add = |rows: (u32, u32), columns: (u32, u32), used_as| {
        let range = grid.plane.turn(Merge {
            top: rows.0,
            left: columns.0,
            bottom: rows.1,
            right: columns.1,
        });
        timetable.layout.regions.push(Region { range, used_as });
    };
    let names_are = match meaning {
        Some(Column::Groups) => Use::Groups,
        Some(Column::Rooms) => Use::Rooms,
        Some(Column::Lecturers) => Use::Lecturers,
        _ => Use::Unread,
    };
    for block in &grid.blocks {
        let (rows, lanes) = (block.run.rows.clone().into_inner(), &block.lanes);
        add(rows, block.labels.clone().into_inner(), Use::Times);
        let last = block.tiles(&grid.plane).map(|tile| tile.right).max();
        last.into_iter().for_each(|last| add(rows, (*block.columns.start(), last), Use::Lessons));
        let days = lanes.days.iter().map(|day| (day.tile, Use::Times));
        for (tile, used_as) in days
            .chain(lanes.names.iter().map(|name| (name.tile, names_are)))
            .filter(|_| block.is_headed)
        {
            add((tile.top, tile.bottom), (tile.left, tile.right), used_as);
        }
    }
    unread
        .iter()
        .for_each(|tile| add((tile.top, tile.bottom), (tile.left, tile.right), Use::Unread));
    timetable.unread = unread.iter().map(|tile| grid.sheet.cell_place(tile.cell)).collect();
    let pauses = grid
        .blocks
        .iter()
        .flat_map(|block| block.tiles(&grid.plane))
        .filter(|tile| is_pause(tile.text()));
    timetable.pauses = pauses.map(|tile| grid.sheet.cell_place(tile.cell)).collect();
    for block in &grid.blocks {
        for label in
            block.lanes.names.iter().filter(|_| meaning == Some(Column::Rooms) && block.is_headed)
        {
            let (name, cell) = (name_of(label.tile.text()), label.tile.cell.anchor);
            let (name, seats) = with_seats(&name);
            timetable.seats.extend(seats.map(|seats| {
                (name.to_owned(), seats, grid.sheet.place(Some(cell.0), Some(cell.1)))
            }));
        }
        timetable.bells.extend(block.run.steps.iter().map(|step| step.slot));
        timetable.days.extend(
            block
                .lanes
                .days
                .iter()
                .map(|day| day.value)
                .chain(block.days.iter().flatten().map(|day| day.weekday)),
        );
    }
}
