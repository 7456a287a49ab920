//! Reads a file of FET, the free timetabler, in its official mode. `docs/fet.md` lists what becomes
//! of each constraint.
//!
//! An activity is a lesson with one meeting, in a term of one week. A weight of 95% is a price of
//! 0.95 for each unit.

mod activities;
mod constraint;
mod encoding;
mod institution;
mod names;
mod people;
mod report;
mod rooms;
#[cfg(test)]
mod tests;
mod week;
mod xml;

use std::sync::Arc;

pub(super) use encoding::recognises;

use super::{Diagnostics, Options, limits};
use crate::model::{FetSource, Format, Model, Rule, Scope};
use crate::words::{Phrase, phrase};
use constraint::Constraint;
use institution::Institution;
use report::Report;
use xml::{Document, Element, Unparsed};

/// Why an element adds nothing to the model.
enum Unread {
    /// It is wrong, as this sentence says.
    Mistake(Phrase),
    /// Likewise, on this line inside it.
    MistakeAt(u32, Phrase),
    /// It is wrong in a way that makes FET go on without it.
    PassedOver(Phrase),
    Unsupported,
    /// It is about an activity that is switched off.
    Inactive,
}

type Reading<T = ()> = Result<T, Unread>;

pub(super) fn read(
    file: &str,
    bytes: &[u8],
    options: &Options,
    diagnostics: &mut Diagnostics,
) -> Option<Model> {
    let mut report = Report::new(file, diagnostics);
    let text = match encoding::decode(bytes) {
        Ok(text) => text,
        Err((line, encoding)) => {
            return report.mistake(line, phrase!("input.fet_not_text", encoding));
        }
    };
    let document = match Document::parse(&text) {
        Ok(document) => document,
        Err((line, Unparsed::Damaged(why))) => {
            return report.mistake(line, phrase!("input.fet_damaged", why));
        }
        Err((line, Unparsed::OverLimit(most, things))) => {
            return report.over_limit(line, most, things);
        }
    };
    let mut institution = Institution::read(document.root(), &mut report)?;
    read_constraints(document.root(), &mut institution, &mut report)?;
    let left_out = report.refuse_or_leave_out(other_mode(&document), options);
    let source = FetSource {
        text: text.to_string(),
        days: institution.days.references(),
        hours: institution.hours.references(),
        rooms: institution.room_elements.iter().map(|room| room.own_name().into()).collect(),
    };
    Some(Model { left_out, format: Format::Fet(Arc::new(source)), ..institution.model })
}

/// The file's mode, unless it is the official one. FET 5 had a program for each mode, named after
/// the version.
fn other_mode(document: &Document) -> Option<String> {
    let special = document.version().split('-').nth(1).filter(|&edition| edition != "snapshot");
    let mode = document.root().text_of("Mode").map(str::trim).or(special)?;
    (mode != "Official").then(|| mode.to_owned())
}

/// Nothing past a limit. One short constraint can make a rule for each pair of activities, or list
/// all of them, so the file's size alone does not bound the model's.
fn read_constraints<'a>(
    root: Element<'a>,
    institution: &mut Institution<'a>,
    report: &mut Report,
) -> Option<()> {
    let (mut wishes, mut listed) = (rooms::Wishes::new(&institution.model), 0);
    let lists = root.all("Time_Constraints_List").chain(root.all("Space_Constraints_List"));
    // FET switches a constraint off for this one word, and for no other way to say no.
    let is_active = |element: &Element| element.text_of("Active").map(str::trim) != Some("false");
    for element in lists.flat_map(Element::children).filter(is_active) {
        let known = institution.model.rules.len();
        let read = Constraint::new(element, &report.file, institution)
            .and_then(|mut constraint| read_constraint(&mut constraint, &mut wishes));
        if report.take(element, read).is_some() {
            report.warn_of_unread_fields(element);
            institution.warn_of_unknown_activities(element, report);
        }
        let rules = institution.model.rules.as_slice();
        listed += rules[known..].iter().map(listed_in).sum::<usize>();
        if rules.len() > limits::RULES {
            return report.over_limit(element.line(), limits::RULES, "input.unit_rules");
        }
        if listed + wishes.size() > limits::LISTED {
            return report.over_limit(element.line(), limits::LISTED, "input.unit_listed");
        }
    }
    wishes.grant(&mut institution.model);
    Some(())
}

fn read_constraint(constraint: &mut Constraint, wishes: &mut rooms::Wishes) -> Reading {
    let is_known = constraint.kind.starts_with("BasicCompulsory")
        || activities::read(constraint)?
        || wishes.read(constraint)?
        || people::read(constraint)?;
    if is_known { Ok(()) } else { Err(Unread::Unsupported) }
}

fn listed_in(rule: &Rule) -> usize {
    if let Scope::Listed(holders) = &rule.scope { holders.len() } else { 0 }
}
