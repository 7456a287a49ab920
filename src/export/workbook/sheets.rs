//! A model as the cells of the clean workbook.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::long_cells;
use crate::model::notation::{
    self, Namesakes, cell_text, item_text, labels_text, list_text, times_text,
};
use crate::model::{
    Calendar, Closure, Column, Group, GroupId, Holder, LecturerId, Lesson, LessonId, Model, Room,
    Rule, Scope, Times, Travel,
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
    let wishes = wishes(model);
    let wish = |holder: Holder, column: Column| {
        wishes.get(&(holder, column)).map(|text| Value::Text(text.clone()))
    };
    let (calendar, namesakes) = (&model.calendar, Namesakes::of(model));
    let rules = written_rules(model, &namesakes);
    vec![
        sheet("Lessons", Column::OF_LESSONS, LessonId::all(&model.lessons), |id, column| {
            wish(Holder::Lesson(id), column)
                .unwrap_or_else(|| of_lesson(&model.lessons[id], column, model))
        }),
        sheet("Rooms", Column::OF_ROOMS, &model.rooms, |room, column| of_room(room, column, model)),
        sheet("Groups", Column::OF_GROUPS, GroupId::all(&model.groups), |id, column| {
            wish(Holder::Group(id), column)
                .unwrap_or_else(|| of_group(&model.groups[id], column, model))
        }),
        sheet(
            "Lecturers",
            Column::OF_LECTURERS,
            LecturerId::all(&model.lecturers),
            |id, column| match column {
                Column::Name => name(&model.lecturers[id].name),
                _ => wish(Holder::Lecturer(id), column)
                    .unwrap_or_else(|| closed(&model.lecturers[id].closures, column, calendar)),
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

fn sheet<T: Copy>(
    name: &'static str,
    columns: &[Column],
    items: impl IntoIterator<Item = T>,
    value: impl Fn(T, Column) -> Value,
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
    let rules = rules.filter(|rule| rule.scope != Scope::Listed(Vec::new()) && rule.wish.is_none());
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
    let mut again = Model { rules: model.rules[..count].to_vec(), ..model.clone() };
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
        Column::Campus => name(room.campus.as_deref().unwrap_or_default()),
        Column::AtOnce => count(Some(room.further_meetings + 1).filter(|&meetings| meetings > 1)),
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
        (Column::For, Scope::AllLessons) => name("all lessons"),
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

/// The text of each `preferred` and `unwanted` cell.
fn wishes(model: &Model) -> FxHashMap<(Holder, Column), String> {
    let cell = |rule: &Rule| {
        let (column, avoided, Scope::Listed(holders)) =
            (rule.wish?, rule.when.as_ref()?, &rule.scope)
        else {
            return None;
        };
        let times = if column == Column::Preferred {
            avoided.complement(&model.calendar)
        } else {
            avoided.clone()
        };
        Some(((*holders.first()?, column), times_text(&times, &model.calendar)))
    };
    model.rules.iter().filter_map(cell).collect()
}
