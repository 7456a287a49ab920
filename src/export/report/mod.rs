//! Why there is no timetable, in the dispatcher's words: for the terminal, `result.json` and
//! `report.html`.

mod bent;
mod bookings;
mod bound;
mod cells;
mod findings;
mod free_periods;
mod grounds;
mod loads;
mod page;
mod reasons;
mod repairs;
#[cfg(test)]
mod sentence_tests;
mod shortages;
mod squeeze;
#[cfg(test)]
mod tests;
mod wording;

pub(crate) use findings::{Findings, ToldConflict, ToldNearest, ToldRepair};
pub(crate) use page::page;

use self::wording::ReportWording;
use super::{File, Publication, Status, Words, WriteError, joined};
use crate::explain::{Cause, Conflict, Nearest, NewNames, excerpt};
use crate::model::Model;

pub(crate) const PATH: &str = "report.html";
/// This many causes of one kind, or more, are told together.
const MANY_ALIKE: usize = 4;
/// The terminal tells this many causes or groups of them, with this many addresses each.
const TOLD_IN_TERMINAL: usize = 5;

/// What repairs call the rooms and lecturers that they add.
pub(crate) fn new_names(model: &Model) -> NewNames {
    let words = Words::of(&model.language);
    NewNames { room: words.get("report.new_room"), lecturer: words.get("report.new_lecturer") }
}

/// A sentence for each thing that the nearest timetable of a model bends.
pub(super) fn bends(model: &Model, nearest: &Nearest) -> Vec<String> {
    ReportWording::new(model).bends(nearest)
}

fn workbook_path(at: usize) -> String {
    format!("conflict-{}.xlsx", at + 1)
}

/// Each conflict as a workbook that is impossible by itself.
pub(super) fn workbooks(publication: &Publication) -> Result<Vec<File>, WriteError> {
    let workbook = |(at, conflict): (usize, &Conflict)| {
        let bytes = super::workbook::clean_workbook(&excerpt(publication.model, &conflict.facts));
        Ok(File::new(
            workbook_path(at),
            bytes.map_err(|error| WriteError::making(&workbook_path(at), error))?,
        ))
    };
    publication.conflicts().iter().enumerate().map(workbook).collect()
}

impl<'a> Publication<'a> {
    fn conflicts(&self) -> &'a [Conflict] {
        self.explanation.map_or(&[], |explanation| &explanation.conflicts)
    }

    /// The week and the units of hours bear on nearly every proof, so a proof names all that was
    /// assumed.
    fn proviso(&self) -> Option<Proviso> {
        let (words, assumed) = (self.words(), self.assumed());
        let conflicts = self.conflicts();
        let is_relevant = conflicts.is_empty() || conflicts.iter().any(may_rest_on_defaults);
        (self.status == Status::Impossible && is_relevant && !assumed.is_empty()).then(|| Proviso {
            lead: words.get("report.proviso"),
            assumed,
            advice: words.get("report.proviso_advice"),
        })
    }

    /// What can be said of the first repairs taken together.
    fn outlook(&self) -> Option<String> {
        let (explanation, conflicts) = (self.explanation?, self.conflicts());
        let key = match explanation.is_complete {
            _ if conflicts.is_empty() => return None,
            true if conflicts.len() == 1 => "report.complete_one",
            true => "report.complete",
            false if conflicts.iter().all(|conflict| conflict.squeeze.is_none()) => {
                "report.first_only"
            }
            false => "report.incomplete",
        };
        Some(self.words().get(key))
    }
}

/// A lesson that no room suits has none in any week, however often it meets.
fn may_rest_on_defaults(conflict: &Conflict) -> bool {
    !matches!(conflict.cause, Cause::NoSeats(..) | Cause::NoRoom(_))
}

/// That a proof holds only for what was assumed, and how to state the real values.
struct Proviso {
    lead: String,
    assumed: Vec<String>,
    advice: String,
}

impl Proviso {
    fn lines(self) -> impl Iterator<Item = String> {
        let assumed = self.assumed.into_iter().map(|sentence| format!("   {sentence}"));
        [self.lead].into_iter().chain(assumed).chain([self.advice])
    }

    fn paragraph(self) -> String {
        joined([self.lead, self.assumed.join(" "), self.advice], " ")
    }
}

/// One cause, or many of one kind under a heading. It has their places among the conflicts.
struct Section {
    heading: Option<String>,
    members: Vec<usize>,
}

fn sections(conflicts: &[Conflict], words: Words) -> Vec<Section> {
    let kinds: Vec<_> = conflicts.iter().map(reasons::kind).collect();
    let section = |at: usize| {
        let members: Vec<usize> =
            (0..kinds.len()).filter(|&other| kinds[other] == kinds[at]).collect();
        match kinds[at].filter(|_| members.len() >= MANY_ALIKE) {
            Some(kind) => (members[0] == at).then(|| Section {
                heading: Some(words.count(&format!("report.many_{kind}"), members.len())),
                members,
            }),
            None => Some(Section { heading: None, members: vec![at] }),
        }
    };
    (0..conflicts.len()).filter_map(section).collect()
}

/// The causes with their cells and first repairs, or the suspects.
pub(super) fn terminal_lines(publication: &Publication) -> Vec<String> {
    let (wording, conflicts) = (ReportWording::new(publication.model), publication.conflicts());
    let (words, sections) = (wording.words, sections(conflicts, wording.words));
    let mut lines = Vec::new();
    for (number, section) in (1..).zip(&sections).take(TOLD_IN_TERMINAL) {
        let conflict = &conflicts[section.members[0]];
        let reason = wording.reason_for_all(conflict);
        match &section.heading {
            Some(heading) => lines.extend([
                format!("{number}. {heading}"),
                format!("   {}", words.about("report.for_example", reason)),
            ]),
            None => lines.push(format!("{number}. {reason}")),
        }
        let addresses = wording.addresses(conflict);
        if !addresses.is_empty() {
            lines.push(format!(
                "   {}",
                words.about("report.stated_in", wording.some_of(addresses, TOLD_IN_TERMINAL))
            ));
        }
        lines.extend(
            conflict
                .repairs
                .first()
                .map(|repair| format!("   {}", words.about("report.fix", wording.repair(repair)))),
        );
    }
    let untold: usize =
        sections.iter().skip(TOLD_IN_TERMINAL).map(|section| section.members.len()).sum();
    lines.extend((untold > 0).then(|| words.count("report.more_causes", untold)));
    lines.extend(publication.outlook());
    lines.extend(publication.proviso().into_iter().flat_map(Proviso::lines));
    if let Some(suspects) = publication
        .explanation
        .map(|explanation| &explanation.suspects)
        .filter(|suspects| !suspects.lessons.is_empty())
    {
        let lessons = suspects.lessons.iter().take(3).map(|&id| wording.lesson(id));
        let people = suspects.people.iter().take(2).map(|&holder| wording.holder(holder));
        lines.push(words.about("report.suspects_line", words.list(lessons.chain(people))));
        lines.extend(wording.suspect_rules(&suspects.rules));
    }
    lines.extend(
        publication.nearest().map(|it| words.about("nearest.line", wording.bends_in_short(it))),
    );
    lines
}
