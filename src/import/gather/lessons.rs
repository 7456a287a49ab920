//! Like meetings as one lesson, and the way back from the model's lessons to those meetings.

use rustc_hash::FxHashMap;

use super::{Placed, Week};
use crate::import::table::{Holds, Role, Unfolded};
use crate::import::text::look_key;
use crate::import::words::WEEKDAYS;
use crate::import::{Diagnostics, Place};
use crate::model::notation::weeks_text;
use crate::model::{Calendar, Column, LessonId, Model, Record, Weeks};

/// The meetings of each row of the table of lessons.
pub(in crate::import) type Gathered<'m> = Vec<Vec<Placed<'m>>>;

pub(in crate::import) fn lessons<'m>(
    all: Vec<Placed<'m>>,
    week: &Week,
    diagnostics: &mut Diagnostics,
) -> (Unfolded, Gathered<'m>) {
    let (mut gathered, mut rows) = (Gathered::new(), FxHashMap::default());
    for placed in all {
        let (meeting, audience) = (placed.meeting, placed.audience());
        let audience: Vec<_> =
            audience.into_iter().map(|(group, part)| (group, part.to_owned())).collect();
        let what = (placed.subject.clone(), placed.lecturers.clone(), audience, &meeting.section);
        let key = (what, placed.duration, placed.weeks, placed.rooms.is_empty());
        let row = *rows.entry(key).or_insert(gathered.len());
        gathered.resize_with(gathered.len().max(row + 1), Vec::new);
        gathered[row].push(placed);
    }
    if gathered.iter().any(|meetings| !meetings[0].rooms.is_empty()) {
        diagnostics.assume(Place::default(), "reading.rooms_as_before");
    }
    let mut table = Unfolded::new(Holds::Lessons);
    let term = Calendar { weeks: week.term().count() as usize, ..Calendar::default() };
    gathered.iter().for_each(|meetings| add_row(meetings, &term, &mut table));
    (table, gathered)
}

fn add_row(meetings: &[Placed], term: &Calendar, table: &mut Unfolded) {
    let (first, parts) = (&meetings[0], &meetings[0].meeting.parts);
    let cell = |column: Column| first.meeting.cell(column);
    let mut rooms: Vec<&str> = meetings.iter().flat_map(|it| &it.rooms).copied().collect();
    rooms.sort_unstable();
    rooms.dedup();
    let is_divided = first.groups.iter().all(|group| group.1 == first.groups[0].1);
    let groups = first.groups.iter().map(|&(group, part)| {
        if is_divided || part.is_empty() {
            group.to_owned()
        } else {
            format!("{group} subgroup {part}")
        }
    });
    // Alone in odd weeks, half a meeting a week is the one meeting that there is.
    let is_fortnightly = meetings.len() == 1
        && [Weeks::ODD, Weeks::EVEN].iter().any(|&it| first.weeks.within(it))
        && first.weeks.count() > 1;
    let per_week = if is_fortnightly { 0.5 } else { meetings.len() as f64 };
    let row =
        table.add_row(meetings.iter().flat_map(|it| it.places.iter().copied().cloned()).collect());
    row.put(Column::Subject, &parts.subject, cell(Column::Subject));
    row.put(Column::Type, &parts.kind, cell(Column::Type));
    row.put_names(Column::Groups, groups, cell(Column::Groups));
    row.put(
        Role::Subgroup,
        first.groups.first().filter(|_| is_divided).map_or("", |group| group.1),
        None,
    );
    row.put(Role::Split, &first.meeting.split, None);
    row.put(Role::Elective, &first.meeting.elective, None);
    row.put(Role::Section, &first.meeting.section, None);
    row.put(Column::Lecturers, &parts.lecturers.join("\n"), cell(Column::Lecturers));
    row.put(Column::PerWeek, &per_week.to_string(), None);
    row.put(Column::Duration, &first.duration.to_string(), None);
    row.put(
        Column::Weeks,
        &if first.weeks == term.term() { String::new() } else { weeks_text(first.weeks, term) },
        None,
    );
    row.put(Column::Students, &first.meeting.students, cell(Column::Students));
    match rooms.is_empty() {
        true => row.put(Column::Rooms, crate::model::notation::NO_ROOM, None),
        false => row.put_names(Column::Rooms, rooms, cell(Column::Rooms)),
    }
}

/// The earlier timetable in the model's own names. `lessons` has the row, counted from 1, that each
/// came from.
pub(in crate::import) fn records(
    gathered: &Gathered,
    lessons: impl Iterator<Item = (LessonId, u32)>,
    model: &Model,
    week: &Week,
) -> Vec<Record> {
    let rooms: FxHashMap<_, _> =
        model.rooms.iter().map(|room| (look_key(&room.name), room.name.as_str())).collect();
    let mut records = Vec::new();
    for (id, row) in lessons {
        let lesson = &model.lessons[id];
        for (placed, n) in gathered[row as usize - 1].iter().zip(1..) {
            let room = placed
                .rooms
                .first()
                .map(|&name| rooms.get(&look_key(name)).copied().unwrap_or(name));
            records.push(Record {
                lesson: lesson.id.clone(),
                n: Some(n),
                subject: lesson.subject.clone(),
                kind: lesson.kind.clone(),
                groups: lesson.groups.iter().map(|&id| model.groups[id].name.clone()).collect(),
                day: WEEKDAYS[usize::from(placed.meeting.day)].to_owned(),
                period: placed.period,
                start: week.bells.get(placed.period).map(|bell| bell.start),
                duration: Some(lesson.duration),
                weeks: Some(placed.weeks).filter(|&weeks| weeks != week.term()),
                rooms: room.into_iter().map(str::to_owned).collect(),
                lecturers: lesson
                    .teams
                    .iter()
                    .take(1)
                    .flatten()
                    .map(|&id| model.lecturers[id].name.clone())
                    .collect(),
                address: placed.meeting.place.address().unwrap_or_default(),
                is_found: true,
                ..Record::default()
            });
        }
    }
    records
}
