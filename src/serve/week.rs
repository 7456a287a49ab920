//! The week of one group, lecturer or room, laid out as on its published page.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::desk::Shown;
use super::refusal::Refusal;
use crate::export::grid::Grid;
use crate::export::schedules::{Schedules, Section, Tints, classes};
use crate::export::times::hours;
use crate::model::{Holder, Record};

#[derive(Deserialize)]
pub(super) struct Whose {
    section: String,
    name: String,
}

#[derive(Serialize)]
pub(super) struct Week {
    name: String,
    days: Vec<String>,
    hours: Vec<String>,
    lanes: Vec<usize>,
    cells: Vec<Cell>,
}

#[derive(Serialize)]
struct Cell {
    period: usize,
    length: usize,
    lane: usize,
    width: usize,
    meetings: Vec<Card>,
}

#[derive(Serialize)]
struct Card {
    lesson: String,
    n: usize,
    day: usize,
    period: usize,
    subject: String,
    kind: String,
    tint: usize,
    weeks: String,
    groups: Vec<String>,
    lecturers: Vec<String>,
    rooms: Vec<String>,
    /// Where it was pinned: on the `desk` or in the `input`.
    pinned: Option<&'static str>,
    faulty: bool,
}

#[derive(Serialize)]
pub(super) struct Directory {
    /// The names in each section, sorted.
    names: BTreeMap<&'static str, Vec<String>>,
    /// The group to show first. A year's week, with all its groups at once, would be a crowded
    /// start.
    first_class: Option<String>,
}

pub(super) fn directory(shown: &Shown) -> Result<Directory, Refusal> {
    let model = &shown.plan()?.model;
    let (schedules, classes) = (Schedules::of(model, &Default::default()), classes(model));
    let names = |section| schedules.section(section).map(|entry| entry.name.to_owned()).collect();
    let first = schedules
        .entries
        .iter()
        .find(|entry| matches!(entry.holder, Holder::Group(id) if classes.contains(&id)));
    Ok(Directory {
        names: Section::ALL.into_iter().map(|section| (section.name(), names(section))).collect(),
        first_class: first.map(|entry| entry.name.to_owned()),
    })
}

pub(super) fn of(shown: &Shown, Whose { section, name }: Whose) -> Result<Week, Refusal> {
    let plan = shown.plan()?;
    let (model, meetings) = (&*plan.model, &plan.timetable().meetings);
    let (schedules, tints) =
        (Schedules::of(model, plan.timetable()), Tints::for_lessons(&model.lessons));
    let entry = schedules
        .entries
        .iter()
        .find(|entry| entry.section.name() == section && entry.name == name);
    let grid = Grid::of_week(&entry.ok_or_else(|| shown.missing())?.meetings, meetings, model);
    let faulty: FxHashSet<usize> =
        plan.audit.faults.iter().flat_map(|fault| &fault.meetings).copied().collect();
    let card = |at: usize| {
        let meeting = &meetings[at];
        let Record { lesson, subject, kind, groups, lecturers, rooms, .. } =
            Record::of(meeting, model);
        Card {
            n: meeting.n,
            day: meeting.day,
            period: meeting.period,
            tint: tints.of(meeting.lesson),
            weeks: shown.words().weeks(meeting.weeks, &model.calendar),
            pinned: plan
                .is_pinned(meeting)
                .then_some("desk")
                .or(plan.input_pin(meeting).map(|_| "input")),
            faulty: faulty.contains(&at),
            lesson,
            subject,
            kind,
            groups,
            lecturers,
            rooms,
        }
    };
    let cells = grid.cells.into_iter().filter(|cell| !cell.meetings.is_empty()).map(|cell| Cell {
        period: cell.period,
        length: cell.length,
        lane: cell.lane,
        width: cell.width,
        meetings: cell.meetings.into_iter().map(card).collect(),
    });
    let hours =
        (0..model.calendar.periods).map(|period| hours(&model.calendar, period, 1)).collect();
    Ok(Week {
        name,
        days: model.calendar.days.clone(),
        hours,
        cells: cells.collect(),
        lanes: grid.lanes,
    })
}
