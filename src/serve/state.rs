//! The summary of the work that the page gets when it opens and after every change.

use serde::Serialize;

use super::desk::{Desk, Shown, UPLOAD_LIMIT, locked};
use crate::export::changes::ChangeLine;
use crate::export::costs::{self, RuleCost};
use crate::export::{self, Status};
use crate::model::Model;
use crate::project::{Conflict, Nearest, Plan, Repair};

/// Longer lists are cut short, and say how long they are.
const LISTED: usize = 200;

#[derive(Serialize)]
pub(super) struct State {
    revision: u64,
    language: &'static str,
    folder: String,
    upload_limit: usize,
    files: Vec<String>,
    counts: Option<Counts>,
    /// Whether the input is itself a timetable, which the work can start from.
    states_timetable: bool,
    repairs: Vec<Repair>,
    failure: Option<Failure>,
    timetable: Option<Timetable>,
    running: bool,
    trouble: Option<String>,
    undo: Option<String>,
    redo: Option<String>,
}

#[derive(Serialize)]
struct Counts {
    name: String,
    meetings: usize,
    groups: usize,
    lecturers: usize,
    rooms: usize,
}

#[derive(Serialize)]
struct Failure {
    status: Status,
    conflicts: Vec<Conflict>,
    assumed: Vec<String>,
    nearest: Option<Nearest>,
    outdated: bool,
}

#[derive(Serialize)]
struct Timetable {
    cost: f64,
    costs: Vec<RuleCost>,
    plot: Option<String>,
    faults: Vec<String>,
    fault_count: usize,
    pins: usize,
    released: Vec<String>,
    changes: Option<Vec<ChangeLine>>,
    change_count: usize,
    has_calendars: bool,
}

pub(super) fn of(desk: &Desk) -> State {
    // The run comes first: one that has ended has saved, so what is shown then holds its result.
    let run = locked(&desk.run);
    let (running, trouble, shown) = (run.is_running(), run.trouble.clone(), desk.shown());
    drop(run);
    let (work, version) = (&shown.work, &shown.work.version);
    State {
        revision: shown.revision,
        language: shown.words().tag(),
        folder: desk.folder.display().to_string(),
        upload_limit: UPLOAD_LIMIT,
        files: version.inputs.iter().map(|stored| stored.name.clone()).collect(),
        counts: work.model().map(counts),
        states_timetable: !work.reading.timetable.is_empty(),
        repairs: version.repairs.clone(),
        failure: work.failure.as_ref().zip(version.failure.as_ref()).map(|(unsolved, failure)| {
            Failure {
                status: unsolved.status,
                conflicts: unsolved.conflicts.clone(),
                assumed: unsolved.assumed.clone(),
                nearest: unsolved.nearest.clone(),
                outdated: failure.outdated,
            }
        }),
        timetable: work.plan.as_ref().map(|plan| timetable(plan, &shown)),
        running,
        trouble,
        undo: shown.undo.clone(),
        redo: shown.redo.clone(),
    }
}

fn counts(model: &Model) -> Counts {
    Counts {
        name: model.name.clone(),
        meetings: model.meeting_count(),
        groups: model.groups.len(),
        lecturers: model.lecturers.len(),
        rooms: model.rooms.len(),
    }
}

fn timetable(plan: &Plan, shown: &Shown) -> Timetable {
    let (model, words) = (&*plan.model, shown.words());
    let faults = export::faults::describe(model, plan.timetable(), &plan.audit);
    let changes =
        plan.changes.iter().take(LISTED).map(|change| change.line(words, &model.calendar));
    Timetable {
        cost: plan.audit.cost.per_week(model.calendar.weeks),
        costs: costs::by_rule(model, &plan.audit)
            .into_iter()
            .filter(|rule| rule.cost > 0.0)
            .take(LISTED)
            .collect(),
        plot: plan
            .trace
            .last()
            .filter(|(steps, _)| *steps > 0)
            .map(|_| format!("/plot.svg?revision={}", shown.revision)),
        fault_count: faults.len(),
        faults: faults.into_iter().take(LISTED).collect(),
        pins: plan.pinned().count(),
        released: shown.work.version.released.clone(),
        changes: plan.baseline.is_some().then(|| changes.collect()),
        change_count: plan.changes.len(),
        has_calendars: export::ics::can_be_made(&model.calendar),
    }
}
