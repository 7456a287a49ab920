//! `report.html`: one file, to print or to send to whoever can decide.

use askama::Template;

use super::cells::Table;
use super::squeeze::Squeeze;
use super::wording::ReportWording;
use super::{Proviso, Section, sections, workbook_path};
use crate::explain::{Cause, Conflict, Edit, Repair, Tie};
use crate::export::{Formats, Frame, INDEX, Publication, Status, Words, joined, nearest};
use crate::model::Holder;
use crate::solve::counting::Scarce;

/// A repair with more edits than this shows them when asked.
const MANY_EDITS: usize = 6;
/// A cell with more characters than this is not repeated if it only grows.
const LONG_CELL: usize = 30;

#[derive(Template)]
#[template(path = "report/page.html")]
struct Page<'a> {
    frame: Frame<'a>,
    words: Words,
    lead: String,
    proviso: Option<Proviso>,
    outlook: Option<String>,
    is_complete: bool,
    parts: Vec<Part<'a>>,
    suspects: Option<Table>,
    suspect_people: String,
    suspect_rules: Option<String>,
    nearest: Option<NearestCard<'a>>,
    partial: String,
    unplaced: Option<Table>,
}

struct NearestCard<'a> {
    bent: Vec<String>,
    edits: &'a [Edit],
    /// The paths of its pages and of its workbook, if those are written beside the report.
    pages: Option<String>,
    workbook: Option<String>,
}

/// One cause, or many under a heading.
struct Part<'a> {
    heading: Option<String>,
    cards: Vec<Card<'a>>,
}

struct Card<'a> {
    number: usize,
    reason: String,
    note: String,
    repairs: Vec<(String, &'a Repair)>,
    squeeze: Option<Squeeze>,
    tables: Vec<Table>,
    addresses: String,
    /// Who ties which lessons together, where the sentence cannot say.
    links: Vec<(String, String)>,
    workbook: Option<String>,
}

/// The report on a run that was not solved. It links to the files of the formats that are
/// written `beside` it.
pub(crate) fn page(publication: &Publication, beside: Formats) -> askama::Result<String> {
    let (model, conflicts) = (publication.model, publication.conflicts());
    let wording = ReportWording::new(model);
    let (words, is_proved) = (wording.words, publication.status == Status::Impossible);
    let card = |at: usize| Card {
        workbook: beside.xlsx.then(|| workbook_path(at)),
        ..wording.card(at, &conflicts[at])
    };
    let part = |section: Section| Part {
        heading: section.heading,
        cards: section.members.into_iter().map(card).collect(),
    };
    let suspects =
        publication.explanation.map(|explanation| explanation.suspects.clone()).unwrap_or_default();
    let mut unplaced: Vec<_> =
        publication.timetable.unplaced(model).into_iter().map(|(lesson, _)| lesson).collect();
    unplaced.dedup();
    let page = Page {
        frame: Frame::standalone(
            model,
            words.get(if is_proved { "report.title" } else { "report.title_unknown" }),
        ),
        words,
        lead: match is_proved {
            true if conflicts.iter().all(|conflict| conflict.repairs.is_empty()) => {
                words.get("report.lead_bare")
            }
            true => words.count("report.lead", conflicts.len()),
            false => words.get("report.lead_unknown"),
        },
        proviso: publication.proviso(),
        outlook: publication.outlook(),
        is_complete: publication.explanation.is_some_and(|explanation| explanation.is_complete),
        parts: sections(conflicts, words).into_iter().map(part).collect(),
        suspects: wording.lesson_table(suspects.lessons.iter().copied()),
        suspect_people: words.list(suspects.people.iter().map(|&holder| wording.holder(holder))),
        suspect_rules: wording.suspect_rules(&suspects.rules),
        nearest: publication.nearest().map(|it| NearestCard {
            bent: wording.bends(it),
            edits: &it.edits,
            pages: beside.html.then(|| nearest::path(INDEX)),
            workbook: beside.xlsx.then(|| nearest::path(nearest::WORKBOOK)),
        }),
        partial: wording.say(
            "partial",
            &[("placed", &publication.timetable.meetings.len()), ("all", &model.meeting_count())],
        ),
        unplaced: wording.lesson_table(unplaced.into_iter()),
    };
    page.render()
}

fn appended(edit: &Edit) -> Option<&str> {
    edit.after.strip_prefix(&edit.before).filter(|_| edit.before.chars().count() > LONG_CELL)
}

impl<'a> ReportWording<'a> {
    fn card(&self, at: usize, conflict: &'a Conflict) -> Card<'a> {
        let shows_links = match &conflict.cause {
            Cause::Shortage(shortage) => shortage.scarce == Scarce::SharedPeriods,
            cause => matches!(cause, Cause::Ring(..) | Cause::Search | Cause::Rules),
        };
        let link = |(tie, lessons): &(Tie, Vec<_>)| {
            let name = match *tie {
                Tie::Person(person) => self.person(person, lessons),
                Tie::Room(room) => {
                    self.words.about("report.only_room", self.name(Holder::Room(room)))
                }
            };
            (name, self.some_of(lessons.iter().map(|&id| self.lesson(id)), 12))
        };
        let listed = conflict.lessons().count();
        let excerpt = conflict.shortage().filter(|shortage| shortage.lessons.len() > listed);
        let excerpt = excerpt.map(|shortage| {
            self.say("excerpt", &[("listed", &listed), ("n", &shortage.lessons.len())])
        });
        let standing = self.say(if conflict.is_minimal { "minimal" } else { "not_minimal" }, &[]);
        Card {
            number: at + 1,
            reason: self.reason_for_all(conflict),
            note: joined(excerpt.into_iter().chain([standing]), " "),
            repairs: conflict.repairs.iter().map(|repair| (self.repair(repair), repair)).collect(),
            squeeze: self.squeeze(conflict),
            tables: self
                .lesson_table(conflict.lessons())
                .into_iter()
                .chain(self.cell_table(&conflict.facts))
                .collect(),
            addresses: self.some_of(self.addresses(conflict), 8),
            links: conflict.links.iter().filter(|_| shows_links).map(link).collect(),
            workbook: None,
        }
    }
}
