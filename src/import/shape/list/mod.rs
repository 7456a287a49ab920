//! A timetable list: a row for each meeting, or for each lesson with the days that it meets on.

mod audience;
mod report;

use super::{Meeting, Timetable};
use crate::import::Diagnostics;
use crate::import::cells::Row;
use crate::import::split::{Parts, names_in};
use crate::import::table::{Above, Role, Table, TimeColumns, When, slots_in};
use crate::import::text::shown;
use crate::import::values::{self, Slot, could_be_name, is_nobody, tidy, week_list};
use crate::import::words::{CELL_WORDS, LESSON_TYPES, MARKS, says_nothing};
use crate::model::Column;
use crate::words::phrase;

pub(super) fn read(table: &Table, diagnostics: &mut Diagnostics) -> Timetable {
    let mut timetable = Timetable::new(report::layout(table, diagnostics), table.plan);
    report::universal_time(table, diagnostics);
    let columns = TimeColumns::of(table);
    let (mut above, mut lesson) = (Above::default(), None::<Meeting>);
    for row in &table.rows {
        report::broken_cells(table, row, diagnostics);
        let (times, mut own) = (columns.read(row, &mut above), read_row(table, row, diagnostics));
        let names_something = !own.parts.subject.is_empty()
            || !own.parts.lecturers.is_empty()
            || !own.parts.rooms.is_empty();
        if own.parts.lecturers.is_empty() && MARKS.means(&own.parts.subject, "free") {
            timetable.pauses.push(own.place);
            continue;
        }
        // `Tutorial` below a subject is a type of its lessons.
        if lesson.is_some()
            && own.parts.kind.is_empty()
            && LESSON_TYPES.means(&own.parts.subject, "class")
            && !columns.is_by_days()
        {
            own.parts.kind = std::mem::take(&mut own.parts.subject);
        }
        if own.parts.subject.is_empty()
            && own.parts.kind.is_empty()
            && row.own_cells().count() == 1
            && !own.parts.lecturers.is_empty()
        {
            let above = timetable
                .meetings
                .iter_mut()
                .rev()
                .take_while(|it| lesson.as_ref().is_some_and(|first| it.place == first.place));
            above.for_each(|meeting| meeting.parts.lecturers.extend(own.parts.lecturers.clone()));
            continue;
        }
        // In a list by days, a time with nothing beside it is a free period.
        if own.parts.subject.is_empty() {
            let Some(first) = lesson.as_ref().filter(|_| names_something || !columns.is_by_days())
            else {
                timetable.bells.extend(times.iter().map(|when| when.slot));
                if names_something {
                    timetable.layout.left_out.push((row.number, "input.row_no_subject".into()));
                    diagnostics.warn(own.place, "reading.row_without_subject", "input.fill_in");
                }
                continue;
            };
            go_on(&mut own, first);
        }
        if times.is_empty() {
            timetable.layout.left_out.push((row.number, "reading.row_without_time".into()));
            timetable.unread.push(own.place.clone());
        }
        timetable.layout.rows_read += usize::from(!times.is_empty());
        timetable.meetings.extend(
            times
                .iter()
                .enumerate()
                .map(|(at, when)| meeting(table, row, &own, when, (at, times.len()))),
        );
        lesson = Some(own);
    }
    Slot::settle(
        &mut timetable
            .meetings
            .iter_mut()
            .map(|it| &mut it.slot)
            .chain(&mut timetable.bells)
            .collect::<Vec<_>>(),
    );
    audience::settle(&mut timetable, diagnostics);
    timetable
}

/// A row with only a time, and perhaps another room or lecturer, is a further meeting of the lesson
/// above.
fn go_on(own: &mut Meeting, first: &Meeting) {
    let (parts, above) = (&mut own.parts, &first.parts);
    for (own, above) in
        [(&mut parts.lecturers, &above.lecturers), (&mut parts.groups, &above.groups)]
    {
        own.extend(above.iter().filter(|_| own.is_empty()).cloned().collect::<Vec<_>>());
    }
    let texts = [
        (&mut parts.subject, &above.subject),
        (&mut parts.kind, &above.kind),
        (&mut own.section, &first.section),
    ];
    texts
        .into_iter()
        .filter(|(own, _)| own.is_empty())
        .for_each(|(own, above)| own.clone_from(above));
}

fn read_row(table: &Table, row: &Row, diagnostics: &mut Diagnostics) -> Meeting {
    let texts = |role: Role| {
        table
            .cells(row, role)
            .map(|cell| cell.text.as_str())
            .filter(|text| !says_nothing(text) && !is_nobody(text))
    };
    let text = |role: Role| texts(role).next().map(tidy).unwrap_or_default();
    let prefix = [Role::Programme, Role::Year].map(text).join(" ");
    let mut groups: Vec<_> = texts(Column::Groups.into())
        .flat_map(names_in)
        .map(|name| tidy(&format!("{prefix} {name}")))
        .collect();
    groups.extend((!table.has(Column::Groups) && !prefix.trim().is_empty()).then(|| tidy(&prefix)));
    let is_online = CELL_WORDS.means(&text(Role::Mode), "online");
    let mut parts = Parts {
        subject: [Column::Subject.into(), Role::Code]
            .map(text)
            .into_iter()
            .find(|it| !it.is_empty())
            .unwrap_or_default(),
        kind: text(Column::Type.into()).trim_matches(['(', ')']).to_owned(),
        lecturers: texts(Column::Lecturers.into()).flat_map(values::people_of).collect(),
        groups,
        subgroup: Some(text(Role::Subgroup)).filter(|it| it != "0").unwrap_or_default(),
        rooms: texts(Column::Rooms.into())
            .filter(|_| !is_online)
            .flat_map(|it| values::rooms_of(it, names_in))
            .collect(),
        ..Parts::default()
    };
    texts(Role::Details).for_each(|details| add_details(details, &mut parts));
    // `TBA` with a lecturer or a room is a lesson of its own, and no meeting of the one above.
    if parts.subject.is_empty() && !(parts.lecturers.is_empty() && parts.rooms.is_empty()) {
        let mut subjects = table.cells(row, Column::Subject.into()).map(|cell| tidy(&cell.text));
        parts.subject = subjects.find(|text| values::letters(text) > 0).unwrap_or_default();
    }
    if let Some(cell) =
        table.cells(row, Column::Weeks.into()).find(|cell| !says_nothing(&cell.text))
    {
        parts.weeks = week_list(&cell.as_typed());
        if parts.weeks.is_none() {
            let what = phrase!("reading.weeks_unread", text = shown(&cell.text));
            diagnostics.warn(table.cell_place(cell), what, "reading.weeks_unread_fix");
        }
    }
    let named = [
        Column::Subject,
        Column::Type,
        Column::Groups,
        Column::Lecturers,
        Column::Rooms,
        Column::Students,
    ];
    let fields = named
        .into_iter()
        .filter_map(|column| Some((column, table.cells(row, column.into()).next()?.anchor)))
        .collect();
    let students = Some(text(Column::Students.into()))
        .filter(|it| it.parse::<u16>().is_ok())
        .unwrap_or_default();
    let place = table.place(Some(row.number), None);
    // Without groups, what would be a subgroup only tells the classes of a subject apart.
    let section = if parts.groups.is_empty() && !parts.subgroup.is_empty() {
        std::mem::take(&mut parts.subgroup)
    } else {
        text(Role::Section)
    };
    Meeting { parts, students, section, place, fields, ..Meeting::blank(Slot::Periods(1, 1)) }
}

/// A calendar's export has groups and lecturers on the lines of one cell, and its own remarks in
/// brackets.
fn add_details(details: &str, parts: &mut Parts) {
    for line in
        details.lines().map(tidy).filter(|line| values::letters(line) > 0 && !line.starts_with('('))
    {
        let is_lecturer = values::is_person(&line) || line.contains(' ') && could_be_name(&line);
        if is_lecturer { &mut parts.lecturers } else { &mut parts.groups }.push(line);
    }
}

/// Where a row has several times and as many rooms, each time has its own.
fn meeting(
    table: &Table,
    row: &Row,
    own: &Meeting,
    when: &When,
    (at, count): (usize, usize),
) -> Meeting {
    let mut meeting = Meeting { day: when.day, date: when.date, slot: when.slot, ..own.clone() };
    let rooms = &mut meeting.parts.rooms;
    if table.headings(Column::Rooms).count() > 1 {
        let beside = table
            .headings(Column::Rooms)
            .min_by_key(|it| (it.index < when.column, it.index.abs_diff(when.column)));
        *rooms = values::rooms_of(beside.map_or("", |heading| row.text(heading.index)), names_in);
    } else if let Some(room) = row.cell(when.column).filter(|it| {
        rooms.is_empty()
            && table.has(Role::OnDay)
            && values::is_room(&it.text)
            && slots_in(&it.text).iter().all(|slot| !slot.is_clock())
    }) {
        *rooms = values::rooms_of(&room.text, names_in);
    } else if count > 1 && rooms.len() == count {
        *rooms = vec![rooms.swap_remove(at)];
    }
    meeting
}
