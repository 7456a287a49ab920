//! Applies what a project file says about a sheet: the meanings of its columns, patterns, and
//! changes to rows.

use std::borrow::Cow;

use super::{Heading, How, Role, Table};
use crate::import::Diagnostics;
use crate::import::cells::{Cell, Content, Row};
use crate::import::project::RowPlan;
use crate::import::text::{did_you_mean, name_key, nearest, shown, trim};
use crate::model::SourceTable;
use crate::words::{Phrase, phrase};

pub(super) fn name_columns(table: &mut Table, diagnostics: &mut Diagnostics) {
    let plan = table.plan;
    for column in &plan.columns {
        let Some(at) = find_column(table, &column.key, diagnostics) else { continue };
        let (name, lesson_type) = column.meaning.split_once(':').unwrap_or((&column.meaning, ""));
        let role =
            if name == crate::import::IGNORE { None } else { find_role(table, name, diagnostics) };
        let is_displaced = |it: &&mut Heading| {
            it.role == role && it.how != How::Stated && it.lesson_type.is_none()
        };
        if role.is_some_and(|role| !role.adds_up()) {
            table
                .layout
                .headings
                .iter_mut()
                .filter(is_displaced)
                .for_each(|it| it.read_as(None, How::Header));
        }
        let heading = &mut table.layout.headings[at];
        heading.read_as(role, How::Stated);
        let takes_type = role.is_some_and(|role| role.load_rank().is_some());
        heading.lesson_type =
            Some(lesson_type.trim().to_owned()).filter(|kind| takes_type && !kind.is_empty());
    }
    // A column that only a pattern or a condition uses is not an overlooked one.
    let conditions = plan.rows.iter().flat_map(|row| row.conditions.keys());
    for key in plan.patterns.iter().map(|pattern| &pattern.0).chain(conditions) {
        if let Some(at) = find_column(table, key, diagnostics)
            .filter(|&at| table.layout.headings[at].role.is_none())
        {
            table.layout.headings[at].how = How::Stated;
        }
    }
}

pub(super) fn change_rows(table: &mut Table, diagnostics: &mut Diagnostics) {
    let plan = table.plan;
    for (key, pattern) in &plan.patterns {
        apply_pattern(table, key, pattern, diagnostics);
    }
    for row_plan in &plan.rows {
        apply_row_plan(table, row_plan, diagnostics);
    }
}

/// Each named group of the pattern gives the row a value with that meaning.
fn apply_pattern(
    table: &mut Table,
    key: &str,
    pattern: &regex_lite::Regex,
    diagnostics: &mut Diagnostics,
) {
    let Some(column) = column_index(table, key, diagnostics) else { return };
    let mut targets = Vec::new();
    for name in pattern.capture_names().flatten() {
        targets.extend(
            find_role(table, &name.replace('_', " "), diagnostics)
                .map(|role| (name, table.added_column(role))),
        );
    }
    for row in &mut table.rows {
        let Some(cell) = row.cell(column).cloned() else { continue };
        let Some(found) = pattern.captures(&cell.text) else { continue };
        for &(name, column) in &targets {
            let text = found.name(name).map_or("", |part| trim(part.as_str())).to_owned();
            row.to_mut().put(Cell { column, text, ..cell.clone() });
        }
    }
}

fn apply_row_plan(table: &mut Table, plan: &RowPlan, diagnostics: &mut Diagnostics) {
    let mut conditions = Vec::new();
    for (key, wanted) in &plan.conditions {
        let Some(column) = column_index(table, key, diagnostics) else { return };
        conditions.push((column, name_key(wanted)));
    }
    let matches = |row: &Row| {
        conditions.iter().all(|(column, wanted)| name_key(row.text(*column)) == *wanted)
    };
    if !table.rows.iter().any(|row| matches(row)) {
        let what = phrase!("input.idle_conditions", sheet = shown(&table.layout.sheet));
        diagnostics.warn(table.plan.place.clone(), what, "input.idle_conditions_fix");
    }
    if plan.skip {
        let (skipped, kept): (Vec<Cow<Row>>, _) =
            std::mem::take(&mut table.rows).into_iter().partition(|row| matches(row));
        table
            .layout
            .left_out
            .extend(skipped.iter().map(|row| (row.number, "input.row_skipped".into())));
        table.rows = kept;
    }
    for (name, text) in &plan.set {
        let Some(column) = find_role(table, name, diagnostics).map(|role| table.added_column(role))
        else {
            continue;
        };
        for row in table.rows.iter_mut().filter(|row| matches(row)) {
            let anchor = (row.number, conditions.first().map_or(0, |condition| condition.0));
            row.to_mut().put(Cell { column, text: text.clone(), content: Content::Text, anchor });
        }
    }
}

fn column_index(table: &Table, key: &str, diagnostics: &mut Diagnostics) -> Option<u32> {
    find_column(table, key, diagnostics).map(|at| table.layout.headings[at].index)
}

/// The place among the headings of the column with this header, or these letters. `column B` is
/// never a header.
fn find_column(table: &Table, key: &str, diagnostics: &mut Diagnostics) -> Option<usize> {
    let headings = &table.layout.headings;
    let by_letters = |letters: &str| {
        headings.iter().position(|it| SourceTable::column_letters(it.index) == letters)
    };
    let by_header =
        || headings.iter().position(|heading| name_key(&heading.header) == name_key(key));
    let found = key
        .strip_prefix("column ")
        .and_then(by_letters)
        .or_else(by_header)
        .or_else(|| by_letters(key));
    if found.is_none() {
        let near =
            did_you_mean(nearest(key, headings.iter().map(|heading| heading.header.as_str())));
        let what = phrase!(
            "input.no_column",
            sheet = shown(&table.layout.sheet),
            column = shown(key),
            near
        );
        diagnostics.error(table.plan.place.clone(), what, "input.no_column_fix");
    }
    found
}

fn find_role(table: &Table, name: &str, diagnostics: &mut Diagnostics) -> Option<Role> {
    let holds = table.layout.holds;
    let role = holds.role_named(name.trim());
    if role.is_none() {
        let near = did_you_mean(nearest(name, holds.roles().map(Role::name)));
        let known = holds.roles().map(Role::name).collect::<Vec<_>>().join(", ");
        let what = phrase!(
            "input.no_meaning",
            holds = Phrase::term(holds.name()),
            name = shown(name),
            near
        );
        diagnostics.error(table.plan.place.clone(), what, phrase!("input.no_meaning_fix", known));
    }
    role
}
