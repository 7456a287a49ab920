//! A model as the cells of the clean workbook.

use std::borrow::Cow;

use super::long_cells;
use crate::model::notation::{
    self, Namesakes, cell_text, item_text, labels_text, list_text, times_text,
};
use crate::model::{
    Calendar, Closure, Column, Group, Holder, Lesson, Model, Room, Rule, Scope, Times, Travel,
};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Value {
    /// Empty for a blank cell.
    Text(String),
    Number(f64),
}

#[derive(Debug, PartialEq)]
pub(crate) struct CleanSheet {
    pub name: &'static str,
    pub headers: Vec<&'static str>,
    pub rows: Vec<Vec<Value>>,
}

/// Every sheet, with every column. Reading them gives the same model, but for its origins.
pub(crate) fn clean_sheets(model: &Model) -> Vec<CleanSheet> {
    let (calendar, namesakes) = (&model.calendar, Namesakes::of(model));
    let rules = written_rules(model, &namesakes);
    vec![
        sheet("Lessons", Column::OF_LESSONS, &model.lessons, |lesson, column| {
            of_lesson(lesson, column, model)
        }),
        sheet("Rooms", Column::OF_ROOMS, &model.rooms, |room, column| of_room(room, column, model)),
        sheet("Groups", Column::OF_GROUPS, &model.groups, |group, column| {
            of_group(group, column, model)
        }),
        sheet(
            "Lecturers",
            Column::OF_LECTURERS,
            &model.lecturers,
            |lecturer, column| match column {
                Column::Name => name(&lecturer.name),
                _ => closed(&lecturer.closures, column, calendar),
            },
        ),
        sheet("Rules", Column::OF_RULES, &rules, |rule, column| {
            of_rule(rule, column, model, &namesakes)
        }),
        sheet("Travel", Column::OF_TRAVEL, &model.travel, of_travel),
        CleanSheet {
            name: "Settings",
            headers: vec!["key", "value"],
            rows: settings(model, stated_rules(model).is_some()),
        },
    ]
}

fn sheet<'m, T: 'm>(
    name: &'static str,
    columns: &[Column],
    items: impl IntoIterator<Item = &'m T>,
    value: impl Fn(&T, Column) -> Value,
) -> CleanSheet {
    let rows = items
        .into_iter()
        .map(|item| columns.iter().map(|&column| value(item, column)).collect())
        .collect();
    CleanSheet { name, headers: columns.iter().map(|column| column.header()).collect(), rows }
}

/// A rule for each row of the sheet.
pub(super) fn written_rules<'m>(model: &'m Model, namesakes: &Namesakes) -> Vec<Cow<'m, Rule>> {
    let rules = model.rules.iter().take(stated_rules(model).unwrap_or(usize::MAX));
    let rules = rules.filter(|rule| rule.scope != Scope::Listed(Vec::new()));
    rules.flat_map(|rule| long_cells::split(rule, model, namesakes)).collect()
}

/// How many rules come before the default preferences, if the rest are just those that reading
/// would add.
fn stated_rules(model: &Model) -> Option<usize> {
    let count = model
        .rules
        .iter()
        .rposition(|rule| !rule.origin.addresses().is_empty())
        .map_or(0, |last| last + 1);
    let mut again = Model {
        calendar: model.calendar.clone(),
        rules: model.rules[..count].to_vec(),
        ..Model::default()
    };
    again.add_default_preferences();
    let outline = |rule: &Rule| (rule.kind, rule.value, rule.weight);
    again.rules.iter().map(outline).eq(model.rules.iter().map(outline)).then_some(count)
}

fn settings(model: &Model, has_defaults: bool) -> Vec<Vec<Value>> {
    let calendar = &model.calendar;
    let value = |key| match key {
        "name" => name(&model.name),
        "language" => name(&model.language),
        "days" => Value::Text(labels_text(&calendar.days)),
        "periods" if calendar.bells.is_empty() => Value::Number(calendar.periods as f64),
        "periods" => Value::Text(notation::bells_text(&calendar.bells)),
        "period names" => Value::Text(list_text(&calendar.period_names)),
        "weeks" => Value::Number(calendar.weeks as f64),
        "start" => Value::Text(list_text(calendar.start.iter().map(ToString::to_string))),
        "time zone" => Value::Text(list_text(&calendar.time_zone)),
        "holidays" => Value::Text(list_text(calendar.holidays.iter().map(ToString::to_string))),
        "breaks" => Value::Text(times_text(&calendar.breaks, calendar)),
        "default preferences" => name(if has_defaults { "on" } else { "off" }),
        "left out" => Value::Text(list_text(&model.left_out)),
        _ => BLANK,
    };
    let rows = notation::SETTINGS.into_iter().map(|key| (key, value(key)));
    let is_shown = |(key, value): &(&str, Value)| {
        *value != BLANK || !["hours per period", "left out"].contains(key)
    };
    rows.filter(is_shown).map(|(key, value)| vec![name(key), value]).collect()
}

fn of_lesson(lesson: &Lesson, column: Column, model: &Model) -> Value {
    let calendar = &model.calendar;
    match column {
        Column::Id => name(&lesson.id),
        Column::Subject => {
            name(if lesson.subject.is_empty() { &lesson.id } else { &lesson.subject })
        }
        Column::Type => name(&lesson.kind),
        Column::Tags => Value::Text(labels_text(&lesson.tags)),
        Column::Groups => {
            Value::Text(list_text(lesson.groups.iter().map(|&group| &model.groups[group].name)))
        }
        Column::Lecturers => Value::Text(notation::teams_text(&lesson.teams, model)),
        Column::PerWeek => Value::Number(f64::from(lesson.quarters) / 4.0),
        Column::Duration => Value::Number(lesson.duration as f64),
        Column::Weeks if calendar.term().within(lesson.weeks) => BLANK,
        Column::Weeks => Value::Text(notation::weeks_text(lesson.weeks, calendar)),
        Column::Students => count(lesson.students),
        Column::Rooms => Value::Text(notation::rooms_text(&lesson.rooms, model)),
        Column::Features => Value::Text(labels_text(&lesson.features)),
        Column::Pinned => Value::Text(notation::pins_text(&lesson.pins, model)),
        _ => closed(&lesson.closures, column, calendar),
    }
}

fn of_room(room: &Room, column: Column, model: &Model) -> Value {
    let set_text = |set: &Vec<_>| {
        set.iter()
            .map(|&part| item_text(model.name_of(Holder::Room(part))))
            .collect::<Vec<_>>()
            .join(" | ")
    };
    match column {
        Column::Name => name(&room.name),
        Column::Capacity => count(room.capacity),
        Column::Building => name(room.building.as_deref().unwrap_or_default()),
        Column::Features => Value::Text(labels_text(&room.features)),
        Column::MadeOf => {
            Value::Text(room.made_of.iter().map(set_text).collect::<Vec<_>>().join("; "))
        }
        _ => closed(&room.closures, column, &model.calendar),
    }
}

fn of_group(group: &Group, column: Column, model: &Model) -> Value {
    match column {
        Column::Name => name(&group.name),
        Column::Size => count(group.size),
        Column::PartOf => {
            Value::Text(list_text(group.part_of.iter().map(|&parent| &model.groups[parent].name)))
        }
        Column::Split => name(&group.split),
        _ => closed(&group.closures, column, &model.calendar),
    }
}

fn of_travel(travel: &Travel, column: Column) -> Value {
    match column {
        Column::From => name(&travel.from),
        Column::To => name(&travel.to),
        _ => count(Some(travel.minutes)),
    }
}

fn of_rule(rule: &Rule, column: Column, model: &Model, namesakes: &Namesakes) -> Value {
    match (column, &rule.scope) {
        _ if !rule.kind.takes(column) => BLANK,
        (Column::Rule, _) => name(rule.kind.name()),
        (Column::For, Scope::Groups) => name("groups"),
        (Column::For, Scope::Lecturers) => name("lecturers"),
        (Column::For, Scope::Lessons) => name("lessons"),
        (Column::For, Scope::Listed(holders)) => Value::Text(namesakes.list(holders, model)),
        (Column::Value, _) => count(Some(rule.value)),
        (Column::When, _) => match &rule.when {
            Some(times) => times_or_none(times, &model.calendar),
            None => name(if rule.kind.needs(column) { "all" } else { "" }),
        },
        (Column::Weight, _) => rule.weight.map_or(BLANK, |weight| Value::Number(weight.price())),
        (Column::Only, _) => name(rule.only.as_deref().unwrap_or_default()),
        (Column::Then, _) => name(rule.then.as_deref().unwrap_or_default()),
        (Column::Rooms, _) if rule.rooms.is_empty() => name(notation::NO_ROOM),
        (Column::Rooms, _) => Value::Text(notation::room_list_text(&rule.rooms, model)),
        _ => count(Some(rule.tolerance).filter(|&units| units > 0)),
    }
}

/// An `unavailable` or `available` cell, for all closures that were stated that way.
fn closed(closures: &[Closure], column: Column, calendar: &Calendar) -> Value {
    let mut times = Times::default();
    let parts = closures
        .iter()
        .filter(|closure| closure.column == column)
        .flat_map(|closure| closure.closed.parts());
    parts.for_each(|(day, weeks, periods)| times.add(day, periods, weeks));
    if column == Column::Available && !times.is_empty() {
        times_or_none(&times.complement(calendar), calendar)
    } else {
        Value::Text(times_text(&times, calendar))
    }
}

fn times_or_none(times: &Times, calendar: &Calendar) -> Value {
    Value::Text(
        Some(times_text(times, calendar))
            .filter(|text| !text.is_empty())
            .unwrap_or_else(|| "none".into()),
    )
}

const BLANK: Value = Value::Text(String::new());

fn name(text: &str) -> Value {
    Value::Text(cell_text(text).into_owned())
}

fn count(number: Option<u32>) -> Value {
    number.map_or(BLANK, |number| Value::Number(number.into()))
}
