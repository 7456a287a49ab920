//! Collects what is wrong with a FET file, and what it holds that is not supported.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::xml::Element;
use super::{Reading, Unread};
use crate::import::{Diagnostics, Options, Place, limits};
use crate::words::{Phrase, Words, phrase};

/// FET refuses most files with a mistake too, so the advice cannot be to mend it there.
const ADVICE: &str = "input.fet_fix";
const SKIP_ADVICE: &str = "input.fet_skip_fix";

pub(super) struct Report<'a> {
    pub file: Arc<str>,
    diagnostics: &'a mut Diagnostics,
    /// The first line and the count of each kind of constraint.
    unsupported: BTreeMap<String, (u32, usize)>,
    mistakes: usize,
    remarks: usize,
}

impl<'a> Report<'a> {
    pub fn new(file: &str, diagnostics: &'a mut Diagnostics) -> Self {
        let unsupported = BTreeMap::new();
        Report { file: file.into(), diagnostics, unsupported, mistakes: 0, remarks: 0 }
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.has_errors()
    }

    pub fn mistake<T>(&mut self, line: u32, what: Phrase) -> Option<T> {
        self.mistakes += 1;
        if self.mistakes <= limits::PROBLEMS {
            self.diagnostics.error(Place::line(&self.file, line), what, ADVICE);
        }
        None
    }

    pub fn over_limit<T>(&mut self, line: u32, most: usize, things: &'static str) -> Option<T> {
        limits::refuse(self.diagnostics, Place::line(&self.file, line), most, things)
    }

    pub fn warn(&mut self, line: u32, what: Phrase, fix: &'static str) {
        if self.may_remark(line) {
            self.diagnostics.warn(Place::line(&self.file, line), what, fix);
        }
    }

    /// Past the limit the file is refused, so that no warning is lost from one that is used.
    fn may_remark(&mut self, line: u32) -> bool {
        self.remarks += 1;
        if self.remarks == limits::PROBLEMS + 1 {
            self.over_limit::<()>(line, limits::PROBLEMS, "input.unit_warnings");
        }
        self.remarks <= limits::PROBLEMS
    }

    /// What was read from an element, or else nothing, with the reason noted.
    pub fn take<T>(&mut self, element: Element, read: Reading<T>) -> Option<T> {
        let line = element.line();
        match read {
            Ok(value) => return Some(value),
            Err(Unread::Mistake(what)) => return self.mistake(line, what),
            Err(Unread::MistakeAt(line, what)) => return self.mistake(line, what),
            Err(Unread::PassedOver(what)) => self.warn(line, what, "input.fet_passed_over_fix"),
            Err(Unread::Unsupported) if self.unsupported.len() >= limits::PROBLEMS => {
                return self.over_limit(1, limits::PROBLEMS, "input.unit_warnings");
            }
            Err(Unread::Unsupported) => {
                self.unsupported.entry(element.name().into()).or_insert((line, 0)).1 += 1;
            }
            Err(Unread::Inactive) => {
                if self.may_remark(line) {
                    self.diagnostics.note(Place::line(&self.file, line), "input.fet_inactive");
                }
            }
        }
        None
    }

    /// A newer FET may have given a known constraint an option that changes its meaning.
    pub fn warn_of_unread_fields(&mut self, constraint: Element) {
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
            self.warn(field.line(), what, "input.fet_unread_field_fix");
        }
    }

    pub fn refuse_or_leave_out(self, mode: Option<String>, options: &Options) -> Vec<String> {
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
