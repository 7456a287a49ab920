//! The edits that say what was bent, and the input as it reads with them.

use std::collections::BTreeMap;

use super::narrow::{Class, NarrowedRule};
use crate::explain::change::{Change, Edit, EditWriter};
use crate::model::{
    Column, Format, Holder, LessonId, Meeting, Model, Origin, Rule, Scope, Timetable,
};

pub(super) struct Published {
    pub model: Model,
    pub edits: Vec<Edit>,
    /// For each lesson of the input, its number in `model`, unless it is dropped.
    numbers: Vec<Option<LessonId>>,
}

/// `model` is `original` with the `changes`, none of which is of a rule.
pub(super) fn publish(
    original: &Model,
    mut model: Model,
    changes: &[Change],
    rules: &[NarrowedRule],
) -> Published {
    let (mut changes, mut rows, mut added) = (changes.to_vec(), Vec::new(), BTreeMap::new());
    for narrowed in rules {
        let own = as_rows(original, &mut model, narrowed, &mut added);
        if own.is_empty() {
            let whole = narrowed.classes.iter().flat_map(|class| &class.changes);
            whole.clone().for_each(|change| change.apply(&mut model, original));
            changes.extend(whole.cloned());
        }
        rows.extend(own.into_iter().enumerate().map(|(at, row)| (narrowed.rule, at > 0, row)));
    }
    let edits = EditWriter::write(original, &model, &changes).and_then(|mut writer| {
        rows.iter().try_for_each(|(rule, _, row)| writer.rule_row(&original.rules[*rule], row))?;
        Some(writer.edits())
    });
    for (rule, is_new, row) in rows {
        if is_new {
            model.rules.push(row);
        } else {
            model.rules[rule] = row;
        }
    }
    let numbers = tidy(&mut model);
    Published { model, edits: edits.unwrap_or_default(), numbers }
}

/// A row for each class of a rule, the first in the rule's own place. None if it is to change as a
/// whole: all need the same, a list would mean its lessons together, or the sheet cannot say it.
/// `added` counts the new rows of each sheet.
fn as_rows(
    original: &Model,
    model: &mut Model,
    narrowed: &NarrowedRule,
    added: &mut BTreeMap<String, u32>,
) -> Vec<Rule> {
    let stated = model.rules[narrowed.rule].clone();
    let is_listable = stated.scope != Scope::Lessons || stated.kind.takes_each_lesson_alone();
    if narrowed.classes.len() < 2 || !is_listable {
        return Vec::new();
    }
    let of_class = |class: &Class| {
        model.rules[narrowed.rule].scope = Scope::Listed(class.who.clone());
        class.changes.iter().for_each(|change| change.apply(model, original));
        std::mem::replace(&mut model.rules[narrowed.rule], stated.clone())
    };
    let mut rows: Vec<Rule> = narrowed.classes.iter().map(of_class).collect();
    rows.retain(|rule| !is_void(rule));
    let Origin::Row { table, .. } = &stated.origin else { return rows };
    let taken = added.entry(table.sheet.clone()).or_default();
    for (row, rule) in (table.next_row + *taken..).zip(rows.iter_mut().skip(1)) {
        rule.origin = Origin::Row { table: table.clone(), row, joined: Vec::new() };
    }
    let can_write = |row: &Rule| EditWriter::write(original, model, &[])?.rule_row(&stated, row);
    if rows.is_empty() || !rows.iter().all(|row| can_write(row).is_some()) {
        return Vec::new();
    }
    *taken += rows.len() as u32 - 1;
    rows
}

/// Whether its row is deleted: it is for nobody, or for no time.
fn is_void(rule: &Rule) -> bool {
    rule.scope == Scope::Listed(Vec::new())
        || rule.when.as_ref().is_some_and(|when| when.is_empty())
}

/// Leaves out what was dropped, as reading the edited input would. Gives the lessons' new numbers.
fn tidy(model: &mut Model) -> Vec<Option<LessonId>> {
    let mut next = (0..).map(LessonId);
    let numbers: Vec<_> =
        model.lessons.iter().map(|it| (it.quarters > 0).then(|| next.next()).flatten()).collect();
    renumber_repeats(model);
    model.lessons.retain(|lesson| lesson.quarters > 0);
    let is_default = |rule: &Rule| matches!(rule.origin, Origin::Implied) && !rule.is_hard();
    let has_defaults = matches!(model.format, Format::Tables) && model.rules.iter().any(is_default);
    model
        .rules
        .retain(|rule| !(is_void(rule) && rule.is_hard() || has_defaults && is_default(rule)));
    for rule in &mut model.rules {
        if let Scope::Listed(holders) = &mut rule.scope {
            let renumbered = |holder: Holder| match holder {
                Holder::Lesson(id) => numbers[id.index()].map(Holder::Lesson),
                Holder::Group(_) | Holder::Lecturer(_) | Holder::Room(_) => Some(holder),
            };
            *holders = holders.iter().copied().filter_map(renumbered).collect();
        }
    }
    model.rules.retain(|rule| rule.scope != Scope::Listed(Vec::new()));
    if has_defaults {
        model.add_default_preferences();
    }
    numbers
}

/// Lessons with no id of their own are told apart as `X`, `X #2` and so on, in the order of their
/// rows. So each that follows a dropped one takes the id of the one before.
fn renumber_repeats(model: &mut Model) {
    let mut repeats: BTreeMap<String, Vec<LessonId>> = BTreeMap::new();
    for (id, lesson) in LessonId::all(&model.lessons).zip(&model.lessons) {
        if lesson.origin.text(Column::Id).is_none_or(str::is_empty) {
            let stem = lesson.id.rsplit_once(" #").filter(|it| repeats.contains_key(it.0));
            repeats.entry(stem.map_or(&*lesson.id, |it| it.0).to_owned()).or_default().push(id);
        }
    }
    for lessons in repeats.into_values() {
        let ids: Vec<String> = lessons.iter().map(|&id| model.lessons[id].id.clone()).collect();
        let kept: Vec<LessonId> =
            lessons.into_iter().filter(|&id| model.lessons[id].quarters > 0).collect();
        kept.into_iter().zip(ids).for_each(|(lesson, id)| model.lessons[lesson].id = id);
    }
}

impl Published {
    pub fn renumbered(&self, timetable: &Timetable) -> Timetable {
        let meeting =
            |it: &Meeting| Some(Meeting { lesson: self.numbers[it.lesson.index()]?, ..it.clone() });
        Timetable { meetings: timetable.meetings.iter().filter_map(meeting).collect() }
    }
}
