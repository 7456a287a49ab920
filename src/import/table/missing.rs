//! Guesses at the lecturers, the groups or the load that a table lacks, among its unread columns.

use super::guess::{could_be_people, distinct, guess_best, read_as_type, suits, term_hours};
use super::{Heading, Holds, How, MOST_WEEKLY_HOURS, Role, Table, is_known_header};
use crate::import::text::{shown, words_of};
use crate::import::values::{is_room, tidy};
use crate::import::words::{HEADER_PARTS, LESSON_HEADERS, LESSON_TYPES};
use crate::import::{Diagnostics, Shape};
use crate::model::Column;
use crate::words::phrase;

/// In a table whose subjects are known, offers unread columns for the lecturers, the groups and the
/// load that it lacks.
pub(super) fn missing_columns(table: &mut Table, diagnostics: &mut Diagnostics) {
    let is_open = table.layout.holds == Holds::Lessons
        && table.plan.keeps_guessing
        && !table.plan.is_as_before;
    if !is_open || table.layout.headings.iter().any(|heading| heading.how == How::Guess) {
        return;
    } else if table.is_clean {
        return warn_of_unread_load(table, diagnostics);
    }
    let is_unknown =
        |table: &Table, column| {
            table.layout.headings.iter().any(|it| {
                it.index == column && it.how != How::Stated && !is_known_header(&it.header)
            })
        };
    if !table.has(Column::Lecturers) && !table.has(Role::Details) {
        guess_best(table, Column::Lecturers.into(), |table, column| {
            (is_unknown(table, column) && could_be_people(table, column)).then_some(0)
        });
    }
    if ![
        Column::Groups.into(),
        Role::Year,
        Role::Section,
        Role::Subgroup,
        Role::Sections,
        Role::Details,
    ]
    .into_iter()
    .any(|role| table.has(role))
    {
        let are_groups = |table: &Table, column| {
            suits(table, column, Column::Groups.into())
                && !table.mostly(column, is_room)
                && !table.is_subjects_own(column)
                && distinct(table, column) > 3
        };
        guess_best(table, Column::Groups.into(), |table, column| {
            (is_unknown(table, column) && are_groups(table, column)).then_some(0)
        });
    }
    guess_further_type(table);
    if table.layout.shape == Shape::Table && !table.has_load() {
        let Some(columns) = term_hours(table) else { return guess_load(table) };
        columns.into_iter().for_each(|at| read_as_type(&mut table.layout.headings[at]));
    }
}

/// Numbers under a short unknown header, right after those of lectures and labs, may be hours of
/// one more type.
pub(super) fn guess_further_type(table: &mut Table) {
    let headings = &table.layout.headings;
    let Some(last) = headings
        .iter()
        .rposition(|it| it.lesson_type.is_some())
        .filter(|_| table.loads().count() > 1)
    else {
        return;
    };
    let is_like = |it: &&Heading| {
        let is_unknown = it.role.is_none()
            && it.how != How::Stated
            && !is_known_header(&it.header)
            && LESSON_TYPES.meaning(&it.header).is_none();
        let is_within = table
            .median(it.index)
            .zip(table.median(headings[last].index))
            .is_some_and(|(own, other)| own <= other * 1.5);
        let has_zeros = table.rows.iter().any(|row| matches!(row.text(it.index), "" | "0"));
        is_unknown
            && it.header.chars().count() == headings[last].header.chars().count()
            && is_within
            && has_zeros
    };
    if let Some(role) = headings.get(last + 1).filter(is_like).and(headings[last].role) {
        let heading = &mut table.layout.headings[last + 1];
        heading.read_as(Some(role), How::Guess);
        heading.lesson_type = Some(tidy(&heading.header));
    }
}

/// Clean headers mean what they say, so such a table is not guessed at.
pub(super) fn warn_of_unread_load(table: &mut Table, diagnostics: &mut Diagnostics) {
    if table.has_load() || table.layout.shape != Shape::Table {
        return;
    }
    guess_load(table);
    if let Some(at) = table.layout.headings.iter().position(|heading| heading.how == How::Guess) {
        table.layout.headings[at].read_as(None, How::Header);
        let heading = &table.layout.headings[at];
        let what = phrase!("reading.load_unread", header = shown(&table.layout.key_of(heading)));
        diagnostics.alarm(table.header_place(heading), what, "reading.load_unread_fix_or_project");
    }
}

pub(super) fn guess_load(table: &mut Table) {
    const MOST_MEETINGS: f64 = 3.0;
    let is_load = |table: &Table, column| {
        let heading = table.layout.headings.iter().find(|it| it.index == column)?;
        let words = words_of(&heading.header);
        let is_count = words
            .iter()
            .any(|word| ["hour", "meeting", "week"].iter().any(|it| HEADER_PARTS.means(word, it)));
        let is_name = is_known_header(&heading.header)
            || words.iter().any(|word| {
                HEADER_PARTS.means(word, "code") || LESSON_HEADERS.means(word, "subgroup?")
            });
        let is_small = table
            .median(column)
            .is_some_and(|median| median <= if is_count { 400.0 } else { MOST_WEEKLY_HOURS });
        let is_flag = table.sample(column).all(|text| matches!(text, "0" | "1"));
        (heading.how != How::Stated
            && suits(table, column, Role::Hours)
            && is_small
            && !is_flag
            && (is_count || !is_name))
            .then_some(usize::from(is_count))
    };
    guess_best(table, Role::Hours, is_load);
    let Some(at) = table.layout.headings.iter().position(|it| it.role == Some(Role::Hours)) else {
        return;
    };
    let (heading, median) =
        (&table.layout.headings[at], table.median(table.layout.headings[at].index).unwrap_or(0.0));
    let says_hours =
        !words_of(&heading.header).iter().any(|word| HEADER_PARTS.means(word, "meeting"));
    table.layout.headings[at].role = Some(match median {
        _ if median > MOST_WEEKLY_HOURS => Role::HoursATerm,
        _ if median > MOST_MEETINGS || says_hours => Role::HoursAWeek,
        _ => Column::PerWeek.into(),
    });
}
