//! Reports the columns that are left unread, and those that a table lacks.

use super::{Holds, How, Role, Table, guess};
use crate::import::text::{did_you_mean, nearest, shown};
use crate::import::{Diagnostics, Shape};
use crate::model::{Column, SourceTable};
use crate::words::{Phrase, phrase};

pub(super) fn report(table: &Table, diagnostics: &mut Diagnostics) {
    let holds = table.layout.holds;
    let missing = || holds.clean_roles().filter(|&role| !table.has(role)).map(Role::name);
    for heading in
        table.layout.headings.iter().filter(|it| it.role.is_none() && it.how != How::Stated)
    {
        let (place, header) = (table.header_place(heading), shown(&heading.header));
        let near = nearest(&heading.header, missing())
            .filter(|found| found.1 <= 2 && heading.header.len() > 3);
        let is_slip = near.is_some_and(|(name, slips)| slips == 1 || name.len() > 6);
        if heading.header.is_empty() {
            let what = phrase!(
                "input.column_unheaded",
                column = SourceTable::column_letters(heading.index)
            );
            diagnostics.warn(place, what, UNREAD_FIX);
        } else if is_slip
            && (table.is_clean || !table.has(holds.key()))
            && table.layout.sheet.eq_ignore_ascii_case(holds.name())
        {
            let what = phrase!("input.column_misspelt", header, near = did_you_mean(near));
            diagnostics.error(place, what, "input.column_misspelt_fix");
        } else {
            diagnostics.warn(
                place,
                phrase!("input.column_unread", header, near = did_you_mean(near)),
                UNREAD_FIX,
            );
        }
    }
    let says_who_attends =
        [Column::Groups.into(), Role::Year, Role::Section].into_iter().any(|role| table.has(role))
            || table.plan.lacks.contains(&Column::Groups);
    if !table.has(holds.key()) {
        let what = phrase!(
            "input.key_column_missing",
            column = Phrase::term(holds.key().name()),
            holds = Phrase::term(holds.name())
        );
        diagnostics.error(
            table.place(table.layout.header_row, None),
            what,
            "input.key_column_missing_fix",
        );
    }
    if holds == Holds::Lessons
        && !table.is_clean
        && table.layout.shape == Shape::Table
        && !says_who_attends
    {
        let what = "input.no_groups_column";
        diagnostics.warn(table.place(None, None), what, "input.no_groups_column_fix_or_project");
    }
    if table.layout.headings.iter().any(|heading| heading.how == How::Guess) {
        diagnostics.ask(guess::question(table));
    }
}

pub(in crate::import) const UNREAD_FIX: &str = "input.column_unread_fix_or_project";
