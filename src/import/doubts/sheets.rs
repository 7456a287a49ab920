//! Sheets that state the same lessons over again, and sheets or rows that were not read though they
//! look like lessons.

use rustc_hash::{FxHashMap, FxHashSet};

use super::loads;
use crate::import::question::{Answer, Question, Topic};
use crate::import::shape::{Shapes, Timetable};
use crate::import::table::{Holds, Role, Table};
use crate::import::text::{look_key, shown, shown_few};
use crate::import::values::{day_label, is_person, people_of, share};
use crate::import::{Diagnostics, Layout, Shape};
use crate::model::Column;
use crate::words::phrase;

fn leave_out<S: AsRef<str>>(sheets: &[S]) -> Answer {
    Answer::for_sheets(sheets).set("holds", Holds::Nothing.name())
}

fn keep<S: AsRef<str>>(sheets: &[S]) -> Answer {
    Answer::for_sheets(sheets).set("holds", Holds::Lessons.name())
}

fn keys<'t>(table: &'t Table, role: impl Into<Role>) -> impl Iterator<Item = String> + 't {
    let role = role.into();
    table
        .rows
        .iter()
        .flat_map(move |row| table.cells(row, role))
        .flat_map(|cell| cell.text.split([';', ',']))
        .map(look_key)
}

/// Beside a load, a timetable only repeats it. Beside a timetable, a list of subjects only explains
/// it.
pub(super) fn load_or_timetable(shapes: &mut Shapes, diagnostics: &mut Diagnostics) {
    let open_tables = || loads(&shapes.tables).filter(|it| it.plan.holds.is_none());
    let open_timetables = || shapes.timetables.iter().filter(|it| !it.meetings.is_empty());
    let matrices = || shapes.matrices.iter().filter(|it| it.layout.holds == Holds::Lessons);
    let of_loads: Vec<&Layout> =
        open_tables().map(|it| &it.layout).chain(matrices().map(|it| &it.layout)).collect();
    let Some(first) = open_timetables().next().filter(|_| !of_loads.is_empty()) else { return };
    let groups: FxHashSet<_> = open_tables()
        .flat_map(|it| keys(it, Column::Groups))
        .chain(matrices().flat_map(|it| it.groups().map(look_key)))
        .collect();
    let met: FxHashSet<_> = open_timetables()
        .flat_map(|it| &it.meetings)
        .flat_map(|it| &it.parts.groups)
        .map(|it| look_key(it))
        .collect();
    let has_hours = matrices().next().is_some()
        || open_tables().any(|it| it.is_clean || it.loads().next().is_some());
    let is_whole_load = has_hours
        && met.iter().any(|group| group.chars().count() > 2)
        && (share(&met, 50, |group| groups.contains(group))
            || groups.len() > 2 && share(&groups, 80, |group| met.contains(group)));
    let is_legend = matrices().next().is_none()
        && groups.is_empty()
        && open_tables().all(|it| {
            !it.is_clean && it.rows.len() <= open_timetables().map(|it| it.meetings.len()).sum()
        });
    let names = |layouts: &mut dyn Iterator<Item = &Layout>| {
        layouts.map(|it| it.sheet.clone()).collect::<Vec<_>>()
    };
    let (load_names, timetable_names) =
        (names(&mut of_loads.iter().copied()), names(&mut open_timetables().map(|it| &it.layout)));
    let is_wanted = open_timetables().all(|it| it.is_wanted);
    if is_whole_load && !is_wanted {
        diagnostics.note(
            first.layout.place(),
            phrase!("reading.timetable_beside_load", names = shown_few(&timetable_names)),
        );
        shapes.timetables.iter_mut().for_each(|it| it.layout.holds = Holds::Bells);
    } else if is_legend {
        diagnostics.note(
            of_loads[0].place(),
            phrase!("reading.subjects_beside_timetable", names = shown_few(&load_names)),
        );
        for table in shapes
            .tables
            .iter_mut()
            .filter(|it| it.layout.holds == Holds::Lessons && it.plan.holds.is_none())
        {
            shapes.timetables.iter_mut().for_each(|timetable| explain(timetable, table));
            table.layout.holds = Holds::Subjects;
        }
    } else if !is_wanted {
        let mut options = vec![
            leave_out(&load_names)
                .labelled(phrase!("reading.only", names = shown_few(&timetable_names))),
            leave_out(&timetable_names)
                .labelled(phrase!("reading.only", names = shown_few(&load_names))),
            keep(&[load_names.clone(), timetable_names.clone()].concat())
                .labelled("reading.all_in_one"),
        ];
        let rows: usize = of_loads.iter().map(|it| it.rows_read).sum::<usize>()
            + open_tables().map(|it| it.rows.len()).sum::<usize>();
        let is_fuller = open_timetables().all(|it| it.layout.shape == Shape::Grid)
            && rows * 4 >= first.meetings.len();
        options.swap(0, usize::from(has_hours && !groups.is_empty() && is_fuller));
        let question = phrase!(
            "reading.load_or_timetable",
            loads = shown_few(&load_names),
            timetables = shown_few(&timetable_names)
        );
        diagnostics.ask(Question {
            topic: Topic::Sheets,
            question,
            places: vec![of_loads[0].place(), first.layout.place()],
            options,
        });
    }
}

/// Gives meetings the lecturers that a list has for their subject's code or name, if it has one
/// team for that.
fn explain(timetable: &mut Timetable, list: &Table) {
    let mut teams: FxHashMap<String, Option<Vec<String>>> = FxHashMap::default();
    for row in &list.rows {
        let team: Vec<_> = list
            .cells(row, Column::Lecturers.into())
            .flat_map(|cell| people_of(&cell.text))
            .collect();
        for cell in
            [Role::Code, Column::Subject.into()].into_iter().flat_map(|role| list.cells(row, role))
        {
            let known = teams.entry(look_key(&cell.text)).or_insert(Some(team.clone()));
            known.take_if(|known| *known != team);
        }
    }
    for parts in timetable
        .meetings
        .iter_mut()
        .map(|it| &mut it.parts)
        .filter(|parts| parts.lecturers.is_empty())
    {
        parts.lecturers =
            teams.get(&look_key(&parts.subject)).cloned().flatten().unwrap_or_default();
    }
}

/// Asks about sheets whose lessons another sheet has too, as a summary or an earlier version has.
pub(super) fn repeated(tables: &[Table], diagnostics: &mut Diagnostics) {
    const MOST_SHEETS: usize = 60;
    let mut open: Vec<_> = loads(tables)
        .filter(|it| !it.is_clean && it.plan.holds.is_none() && !it.sheet.is_part)
        .take(MOST_SHEETS)
        .collect();
    // Of two alike, the one that has no rooms yet is the one to be timetabled.
    open.sort_by_key(|table| (table.has_room_keys(), std::cmp::Reverse(table.rows.len())));
    let roles = [Column::Subject, Column::Groups, Column::Lecturers];
    let lessons = |table: &Table, other: &Table| -> FxHashSet<Vec<String>> {
        let shared = roles.into_iter().filter(|&role| table.has(role) && other.has(role));
        let key = |row: &_| {
            shared
                .clone()
                .map(|role| {
                    table.cells(row, role.into()).map(|cell| look_key(&cell.text)).collect()
                })
                .collect()
        };
        table.rows.iter().map(|row| key(row)).collect()
    };
    let (mut kept, mut repeats) = (Vec::<&Table>::new(), Vec::new());
    for table in open {
        let is_in = |other: &&Table| {
            let theirs = lessons(other, table);
            share(lessons(table, other), 60, |key| theirs.contains(&key))
        };
        if kept.iter().any(is_in) { &mut repeats } else { &mut kept }.push(table);
    }
    let Some(first) = repeats.first() else { return };
    let [kept_names, repeat_names] = [&kept, &repeats]
        .map(|tables| tables.iter().map(|it| it.layout.sheet.as_str()).collect::<Vec<_>>());
    diagnostics.ask(Question {
        topic: Topic::Sheets,
        question: phrase!(
            "reading.sheets_repeat",
            repeats = shown_few(&repeat_names),
            others = shown_few(&kept_names)
        ),
        places: vec![first.layout.place(), kept[0].layout.place()],
        options: vec![
            leave_out(&repeat_names)
                .labelled(phrase!("reading.only", names = shown_few(&kept_names))),
            leave_out(&kept_names)
                .labelled(phrase!("reading.only", names = shown_few(&repeat_names))),
            keep(&[kept_names, repeat_names].concat()).labelled("reading.all_in_one"),
        ],
    });
}

/// Asks where much was not read.
pub(super) fn skipped(shapes: &Shapes, diagnostics: &mut Diagnostics) {
    let layouts = loads(&shapes.tables)
        .map(|it| it.rows.len())
        .chain(shapes.timetables.iter().map(|it| it.meetings.len()));
    let read: usize = layouts.chain(shapes.matrices.iter().map(|it| it.layout.rows_read)).sum();
    let names_nobody = shapes.timetables.is_empty()
        && shapes.matrices.is_empty()
        && loads(&shapes.tables).all(|it| !it.has(Column::Lecturers));
    let looks_like_lessons = |table: &&Table| {
        let cells = || table.sheet.rows.iter().take(300).flat_map(|row| row.own_cells());
        let telling = cells()
            .filter(|cell| is_person(&cell.text) || day_label(&cell.text).is_some())
            .take(5)
            .count();
        let is_full = |row: &&crate::import::cells::Row| row.own_cells().count() > 1;
        table.plan.holds.is_none()
            && !table.sheet.is_hidden
            && table.sheet.rows.iter().filter(is_full).count() * 3 >= read.max(15)
            && (telling == 5 || names_nobody)
    };
    let unread: Vec<_> = shapes
        .tables
        .iter()
        .filter(|it| it.layout.holds == Holds::Nothing)
        .filter(looks_like_lessons)
        .collect();
    if !unread.is_empty() && read > 0 {
        let names: Vec<_> = unread.iter().map(|it| it.layout.sheet.as_str()).collect();
        diagnostics.ask(Question {
            topic: Topic::Rows,
            question: phrase!("reading.sheets_unread", names = shown_few(&names)),
            places: unread.iter().map(|it| it.layout.place()).collect(),
            options: vec![
                leave_out(&names).labelled("reading.no_lessons_there"),
                keep(&names).labelled("reading.lessons_there"),
            ],
        });
    }
    loads(&shapes.tables)
        .filter(|it| !it.is_clean && it.plan.shape.is_none())
        .for_each(|table| skipped_rows(table, diagnostics));
}

/// Headings and totals are few beside the rows that they are for, unless the table was
/// misunderstood.
fn skipped_rows(table: &Table, diagnostics: &mut Diagnostics) {
    let is_full = |number: &u32| {
        let at = table.sheet.rows.binary_search_by_key(number, |row| row.number);
        at.is_ok_and(|at| table.sheet.rows[at].own_cells().count() > 2)
    };
    let keyless = table
        .rows
        .iter()
        .filter(|row| table.cells(row, Column::Subject.into()).next().is_none())
        .map(|row| row.number);
    let is_taught = table.has(Column::Groups) || table.has(Column::Lecturers);
    let skipped: Vec<u32> = table
        .heading_rows
        .iter()
        .copied()
        .chain(keyless.filter(|_| !is_taught))
        .filter(is_full)
        .collect();
    if skipped.len() >= 5 && skipped.len() * 3 > table.rows.len() {
        diagnostics.ask(Question {
            topic: Topic::Rows,
            question: phrase!(
                "reading.rows_skipped",
                n = skipped.len(),
                sheet = shown(&table.layout.sheet)
            ),
            places: skipped.iter().map(|&row| table.place(Some(row), None)).collect(),
            options: vec![
                table.answer().set("shape", "table").labelled("reading.no_lessons_there"),
                leave_out(&[&table.layout.sheet]).labelled("reading.no_skip_sheet"),
            ],
        });
    }
}
