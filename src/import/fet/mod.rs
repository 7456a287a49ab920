//! Reads a file of FET, the free timetabler, in its official mode. `docs/fet.md` lists what becomes
//! of each constraint.
//!
//! An activity is a lesson with one meeting, in a term of one week. A weight of 95% is a price of
//! 0.95 for each unit.

mod activities;
mod constraint;
mod institution;
mod people;
mod rooms;
#[cfg(test)]
mod tests;
mod xml;

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{Diagnostics, Options, Place};
use crate::model::{Format, Model};
use crate::words::{Phrase, Words, phrase};
use constraint::Constraint;
use institution::Institution;
use xml::{Document, Element};

const ADVICE: &str = "input.fet_fix";
const SKIP_ADVICE: &str = "input.fet_skip_fix";

/// Why an element adds nothing to the model.
enum Unread {
    /// It is wrong, as this sentence says.
    Mistake(Phrase),
    Unsupported,
    /// It is about an activity that is switched off.
    Inactive,
}

type Reading<T = ()> = Result<T, Unread>;

pub(super) fn recognises(bytes: &[u8]) -> bool {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(2000)]);
    let head = head.trim_start_matches('\u{feff}').trim_start();
    head.starts_with('<') && ["<fet ", "<fet>", "<FET "].iter().any(|root| head.contains(root))
}

pub(super) fn read(
    file: &str,
    bytes: &[u8],
    options: &Options,
    diagnostics: &mut Diagnostics,
) -> Option<Model> {
    let mut report = Report { file: file.into(), diagnostics, unsupported: BTreeMap::new() };
    let text = match std::str::from_utf8(bytes) {
        Ok(text) => text,
        Err(error) => {
            let line =
                1 + bytes[..error.valid_up_to()].iter().filter(|&&byte| byte == b'\n').count();
            return report.mistake(line as u32, "input.fet_not_text".into());
        }
    };
    let document =
        Document::parse(text).map_err(|(line, what)| report.mistake::<()>(line, what)).ok()?;
    let root = document.root();
    let mut institution = Institution::read(root, &mut report)?;
    read_constraints(root, &mut institution, &mut report);
    let left_out = report.refuse_or_leave_out(other_mode(&document), options);
    Some(Model { left_out, format: Format::Fet(text.into()), ..institution.model })
}

/// The file's mode, unless it is the official one. FET 5 had a program for each mode, named after
/// the version.
fn other_mode(document: &Document) -> Option<String> {
    let special = document.version().split('-').nth(1).filter(|&edition| edition != "snapshot");
    let mode = document.root().text_of("Mode").map(str::trim).or(special)?;
    (mode != "Official").then(|| mode.to_owned())
}

fn read_constraints<'a>(root: Element<'a>, institution: &mut Institution<'a>, report: &mut Report) {
    let mut wishes = rooms::Wishes::new(&institution.model);
    let lists = root.all("Time_Constraints_List").chain(root.all("Space_Constraints_List"));
    for element in lists.flat_map(Element::children).filter(|element| element.is_active()) {
        let read =
            Constraint::new(element, &report.file, institution).and_then(|mut constraint| {
                let known = constraint.kind.starts_with("BasicCompulsory")
                    || activities::read(&mut constraint)?
                    || wishes.read(&mut constraint)?
                    || people::read(&mut constraint)?;
                if known { Ok(()) } else { Err(Unread::Unsupported) }
            });
        if report.take(element, read).is_some() {
            report.warn_of_unread_fields(element);
        }
    }
    wishes.grant(&mut institution.model);
}

/// Collects what is wrong with a file, and what it holds that is not supported.
struct Report<'a> {
    file: Arc<str>,
    diagnostics: &'a mut Diagnostics,
    /// The first line and the count of each kind of constraint.
    unsupported: BTreeMap<String, (u32, usize)>,
}

impl Report<'_> {
    fn mistake<T>(&mut self, line: u32, what: Phrase) -> Option<T> {
        self.diagnostics.error(Place::line(&self.file, line), what, ADVICE);
        None
    }

    /// What was read from an element, or else nothing, with the reason noted.
    fn take<T>(&mut self, element: Element, read: Reading<T>) -> Option<T> {
        match read {
            Ok(value) => return Some(value),
            Err(Unread::Mistake(what)) => return self.mistake(element.line(), what),
            Err(Unread::Unsupported) => {
                self.unsupported.entry(element.name().into()).or_insert((element.line(), 0)).1 += 1;
            }
            Err(Unread::Inactive) => {
                let what = "input.fet_inactive";
                self.diagnostics.note(Place::line(&self.file, element.line()), what);
            }
        }
        None
    }

    /// A newer FET may have given a known constraint an option that changes its meaning.
    fn warn_of_unread_fields(&mut self, constraint: Element) {
        let is_idle = |field: &Element| {
            field.name().starts_with("Number_of_")
                || matches!(field.name(), "Comments" | "Permanently_Locked" | "Long_Name" | "Code")
        };
        for field in constraint.children().filter(|field| !field.was_read() && !is_idle(field)) {
            let what = phrase!(
                "input.fet_unread_field",
                field = field.name(),
                constraint = constraint.name()
            );
            self.diagnostics.warn(
                Place::line(&self.file, field.line()),
                what,
                "input.fet_unread_field_fix",
            );
        }
    }

    fn refuse_or_leave_out(self, mode: Option<String>, options: &Options) -> Vec<String> {
        let mode = mode.map(|mode| (Place::file(&self.file), phrase!("input.fet_mode", mode)));
        let kinds = (self.unsupported.iter()).map(|(kind, &(line, count))| {
            (Place::line(&self.file, line), Phrase::text(format!("{kind} ({count})")))
        });
        let mut left_out = Vec::new();
        for (place, what) in mode.into_iter().chain(kinds) {
            if options.skip_unsupported {
                self.diagnostics.warn(
                    place,
                    phrase!("input.fet_left_out", what),
                    "input.fet_left_out_fix",
                );
                left_out.push(what.say(Words::English));
            } else {
                self.diagnostics.error(place, phrase!("input.fet_unsupported", what), SKIP_ADVICE);
            }
        }
        left_out
    }
}
