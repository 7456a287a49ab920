//! A table that names no groups or no lecturers, though it has unread columns that might.

use rustc_hash::FxHashSet;

use crate::import::question::{Question, Topic};
use crate::import::table::{Heading, How, Role, Table};
use crate::import::text::shown;
use crate::import::values::{
    DateOrder, Slot, clock_range_in, could_be_name, date_in, letters, mark, share,
};
use crate::import::{Diagnostics, IGNORE, Shape};
use crate::model::Column;
use crate::words::{Phrase, phrase};

const OFFERED: usize = 4;

pub(super) fn about_columns(table: &Table, diagnostics: &mut Diagnostics) {
    if !table.plan.keeps_guessing {
        return;
    }
    about_subjects(table, diagnostics);
    about_times(table, diagnostics);
    let says_who_attends =
        [Column::Groups.into(), Role::Year, Role::Section, Role::Sections, Role::Details]
            .into_iter()
            .any(|role| table.has(role));
    let lacking = [
        (Column::Groups, says_who_attends),
        (Column::Lecturers, table.has(Column::Lecturers) || table.has(Role::Details)),
    ];
    for (column, _) in
        lacking.into_iter().filter(|(column, has)| !has && !table.plan.lacks.contains(column))
    {
        let open: Vec<_> = table
            .layout
            .headings
            .iter()
            .filter(|it| could_hold(table, it, column))
            .take(OFFERED)
            .collect();
        let holders = Phrase::term(column.header());
        let one = |it: &&Heading| {
            let example = shown(table.sample(it.index).next().unwrap_or_default());
            let key = table.layout.key_of(it);
            table.answer().column(&key, column.header()).labelled(phrase!(
                "reading.that_column",
                header = shown(&key),
                example
            ))
        };
        let none = table.answer().list("lacks", &[column.header()]).labelled("reading.no_column");
        if !open.is_empty() {
            diagnostics.ask(Question {
                topic: Topic::Rows,
                question: phrase!(
                    "reading.which_column",
                    holders,
                    sheet = shown(&table.layout.sheet)
                ),
                places: open.iter().map(|heading| table.header_place(heading)).collect(),
                options: [none].into_iter().chain(open.iter().map(one)).collect(),
            });
        }
    }
}

/// A few words over and over, or bare numbers, are a department, a type or a count, whatever their
/// header says.
fn about_subjects(table: &Table, diagnostics: &mut Diagnostics) {
    const FEWEST_ROWS: usize = 24;
    let Some(heading) = table
        .headings(Column::Subject)
        .find(|it| it.how == How::Header && table.rows.len() >= FEWEST_ROWS)
    else {
        return;
    };
    let subjects: FxHashSet<_> = table
        .rows
        .iter()
        .flat_map(|row| table.cells(row, Column::Subject.into()))
        .map(|cell| &cell.text)
        .collect();
    if subjects.is_empty() || subjects.len() > 2 && !share(&subjects, 80, |text| text.len() <= 2) {
        return;
    }
    let choice = |it: &Heading| {
        let (key, example) =
            (table.layout.key_of(it), shown(table.sample(it.index).next().unwrap_or_default()));
        table.answer().column(&key, Column::Subject.header()).labelled(phrase!(
            "reading.that_column",
            header = shown(&key),
            example
        ))
    };
    let is_varied = |it: &&Heading| {
        matches!(it.role, None | Some(Role::Programme))
            && table
                .sample(it.index)
                .filter(|text| letters(text) > 3)
                .collect::<FxHashSet<_>>()
                .len()
                > 4
    };
    diagnostics.ask(Question {
        topic: Topic::Columns,
        question: phrase!("reading.which_subjects", header = shown(&heading.header)),
        places: vec![table.header_place(heading)],
        options: table
            .layout
            .headings
            .iter()
            .filter(is_varied)
            .take(OFFERED)
            .chain([heading])
            .map(choice)
            .collect(),
    });
}

/// A column of times whose days are not understood may make the table a timetable, where credits
/// are not the load.
fn about_times(table: &Table, diagnostics: &mut Diagnostics) {
    let has_times = |it: &&Heading| {
        it.role.is_none()
            && it.how != How::Stated
            && share(table.said(it.index), 50, |text| clock_range_in(text).is_some())
    };
    let is_load = table.layout.shape == Shape::Table && !table.has(Column::PerWeek);
    let Some(heading) = table.layout.headings.iter().find(has_times).filter(|_| is_load) else {
        return;
    };
    let (key, example) = (
        table.layout.key_of(heading),
        shown(table.sample(heading.index).next().unwrap_or_default()),
    );
    diagnostics.ask(Question {
        topic: Topic::Rows,
        question: phrase!("reading.times_without_days", header = shown(&key), example),
        places: vec![table.header_place(heading)],
        options: vec![
            table.answer().column(&key, IGNORE).labelled("reading.read_as_load"),
            table.answer().set("holds", "nothing").labelled("reading.no_skip_sheet"),
        ],
    });
}

/// Names are short, stand in most rows, are several, and come back with other subjects.
fn could_hold(table: &Table, heading: &Heading, column: Column) -> bool {
    if heading.role.is_some() || heading.how == How::Stated {
        return false;
    }
    let texts = table.said(heading.index);
    let is_time = |text: &str| {
        Slot::of(text).is_some_and(Slot::is_clock) || date_in(text, DateOrder::DayFirst).is_some()
    };
    let is_name = |text: &&str| {
        letters(text) > 1
            && !text.contains('@')
            && mark(text).is_none()
            && !is_time(text)
            && (column == Column::Groups || could_be_name(text))
    };
    texts.len() * 2 >= table.rows.len().min(150)
        && texts.iter().collect::<FxHashSet<_>>().len()
            >= if column == Column::Groups { 3 } else { 6 }
        && share(&texts, 70, is_name)
        && !table.is_subjects_own(heading.index)
}
