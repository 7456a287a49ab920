//! Warnings of stated rules that no timetable could break.

use super::Builder;
use crate::import::Place;
use crate::import::text::shown;
use crate::model::{Column, Idle, Weight};
use crate::words::phrase;

impl Builder<'_> {
    pub(super) fn warn_of_idle_rules(&mut self) {
        let model = &self.model;
        if self.diagnostics.has_errors() || model.rules.is_empty() {
            return;
        }
        let reach = model.reach_of_rules();
        for rule in
            model.rules.iter().filter(|rule| rule.wish.is_none() && rule.weight != Some(Weight(0)))
        {
            let is_stated = rule.origin.cell(Column::Rule).is_some();
            let Some(idle) = reach.why_idle(rule).filter(|_| is_stated) else { continue };
            let (why, fix) = match idle {
                Idle::NoLessons => ("input.idle_no_lessons".into(), "input.idle_no_lessons_fix"),
                Idle::Someone(holder) => {
                    let what = phrase!(
                        "input.idle_for",
                        rule = rule.kind.name(),
                        name = shown(model.name_of(holder))
                    );
                    self.diagnostics.warn(
                        Place::of(&rule.origin),
                        what,
                        "input.idle_no_lessons_fix",
                    );
                    continue;
                }
                Idle::EachRowAlone => ("input.idle_each_row".into(), "input.idle_each_row_fix"),
                Idle::TooFewMeetings => {
                    ("input.idle_few_meetings".into(), "input.idle_few_meetings_fix")
                }
                Idle::Value => {
                    (phrase!("input.idle_value", value = rule.value), "input.idle_value_fix")
                }
                Idle::NoTimes => ("input.idle_no_times".into(), "input.idle_no_times_fix"),
                Idle::OneSite => ("input.idle_one_site".into(), "input.idle_one_site_fix"),
                Idle::NoChoice => ("input.idle_no_choice".into(), "input.idle_no_choice_fix"),
            };
            self.diagnostics.warn(
                Place::of(&rule.origin),
                phrase!("input.idle_rule", rule = rule.kind.name(), why),
                fix,
            );
        }
    }
}
