//! The report as `result.json` has it.

use serde::Serialize;

use super::wording::ReportWording;
use super::{Proviso, may_rest_on_defaults};
use crate::explain::{Conflict, Edit, Nearest, Suspects};
use crate::export::json::Placed;
use crate::export::{Publication, Status, joined};
use crate::model::{Fact, RuleId};

/// The fields of `result.json` that explain.
#[derive(Serialize)]
pub(crate) struct Findings<'a> {
    pub conflicts: Vec<ToldConflict<'a>>,
    /// Whether the first repairs together are known to give a timetable.
    #[serde(skip_serializing_if = "Option::is_none")]
    complete: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    suspects: Option<ToldSuspects<'a>>,
    /// Left out where none was looked for, and `null` where none was found.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub nearest: Option<Option<ToldNearest<'a>>>,
}

#[derive(Serialize)]
pub(crate) struct ToldConflict<'a> {
    /// The reason, and then what the proof assumes.
    pub summary: String,
    reason: String,
    facts: Vec<String>,
    lessons: Vec<&'a str>,
    minimal: bool,
    /// All for whom its rule has to give way, if there are several.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    people: Vec<&'a str>,
    pub repairs: Vec<ToldRepair<'a>>,
}

#[derive(Serialize)]
pub(crate) struct ToldRepair<'a> {
    pub summary: String,
    checked: bool,
    removes: bool,
    edits: Vec<ToldEdit<'a>>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum ToldEdit<'a> {
    Cell { cell: &'a str, value: Option<&'a str>, was: &'a str },
    Row { cell: &'a str },
}

#[derive(Serialize)]
struct ToldSuspects<'a> {
    lessons: Vec<&'a str>,
    people: Vec<&'a str>,
    rules: Vec<ToldRule>,
}

#[derive(Serialize)]
struct ToldRule {
    summary: String,
    facts: Vec<String>,
}

#[derive(Serialize)]
pub(crate) struct ToldNearest<'a> {
    pub summary: String,
    pub bent: Vec<String>,
    pub removes: bool,
    edits: Vec<ToldEdit<'a>>,
    cost: f64,
    meetings: Vec<Placed<'a>>,
}

impl<'a> ToldEdit<'a> {
    fn of(edit: &'a Edit) -> ToldEdit<'a> {
        match edit.header {
            Some(_) => ToldEdit::Cell {
                cell: &edit.address,
                value: Some(edit.after.as_str()).filter(|text| !text.is_empty()),
                was: &edit.before,
            },
            None => ToldEdit::Row { cell: &edit.address },
        }
    }
}

impl<'a> ToldNearest<'a> {
    fn of(nearest: &'a Nearest, wording: &ReportWording) -> ToldNearest<'a> {
        let bent = wording.bends(nearest);
        ToldNearest {
            summary: joined(&bent, " "),
            bent,
            removes: nearest.bends.iter().any(|bend| bend.change.removes()),
            edits: nearest.edits.iter().map(ToldEdit::of).collect(),
            cost: nearest.audit.cost.per_week(nearest.model.calendar.weeks),
            meetings: Placed::all(&nearest.timetable, &nearest.model),
        }
    }
}

impl<'a> ToldSuspects<'a> {
    fn of(suspects: &Suspects, wording: &ReportWording<'a>) -> ToldSuspects<'a> {
        let model = wording.model;
        let rule = |&id: &RuleId| ToldRule {
            summary: wording.rule_for(id),
            facts: model.addresses_of(Fact::Rule(id)),
        };
        ToldSuspects {
            lessons: suspects.lessons.iter().map(|&id| model.lessons[id].id.as_str()).collect(),
            people: suspects.people.iter().map(|&holder| model.name_of(holder)).collect(),
            rules: suspects.rules.iter().map(rule).collect(),
        }
    }
}

impl<'a> Findings<'a> {
    pub fn of(publication: &Publication<'a>) -> Findings<'a> {
        let (model, wording) = (publication.model, ReportWording::new(publication.model));
        let proviso = publication.proviso().map(Proviso::paragraph);
        let proviso = |conflict| proviso.clone().filter(|_| may_rest_on_defaults(conflict));
        let conflict = |conflict: &'a Conflict| ToldConflict {
            summary: joined(
                [wording.reason_for_all(conflict)].into_iter().chain(proviso(conflict)),
                " ",
            ),
            reason: wording.reason_for_all(conflict),
            facts: wording.addresses(conflict),
            lessons: conflict.lessons().map(|id| model.lessons[id].id.as_str()).collect(),
            minimal: conflict.is_minimal,
            people: (conflict.reach.iter().flat_map(|it| it.proved.iter().chain(&it.unproved)))
                .map(|&holder| model.name_of(holder))
                .collect(),
            repairs: (conflict.repairs.iter())
                .map(|repair| ToldRepair {
                    summary: wording.repair(repair),
                    checked: repair.is_checked,
                    removes: repair.removes(),
                    edits: repair.edits.iter().map(ToldEdit::of).collect(),
                })
                .collect(),
        };
        let when =
            |status: Status| publication.explanation.filter(|_| publication.status == status);
        Findings {
            conflicts: publication.conflicts().iter().map(conflict).collect(),
            complete: when(Status::Impossible).map(|explanation| explanation.is_complete),
            suspects: when(Status::Unknown).map(|it| ToldSuspects::of(&it.suspects, &wording)),
            nearest: publication
                .explanation
                .filter(|it| !it.is_first_sight)
                .map(|_| publication.nearest().map(|nearest| ToldNearest::of(nearest, &wording))),
        }
    }
}
