//! Each number of a sentence, counted again from the input. Of the conflict, only whom and which
//! lessons it is about is believed.

use std::collections::BTreeSet;

use super::plain::Plain;
use super::said::{Said, keys_with_numbers};
use crate::explain::{Cause, Conflict};
use crate::model::{Fact, LessonId, Model, Pin, Rule};

/// What a number is called, what the sentence says, and what the input has.
pub(super) type Check = (&'static str, usize, usize);

pub(super) struct Recount<'a> {
    pub said: &'a Said,
    pub plain: Plain<'a>,
    pub conflict: &'a Conflict,
    pub lessons: Vec<LessonId>,
}

pub(super) fn wrong_in(said: &Said, model: &Model, conflict: &Conflict) -> Vec<Check> {
    let (weeks, lessons) = match conflict.shortage() {
        Some(shortage) if said.has("span") => {
            let weeks = said.text("span").strip_prefix("in ").map_or(1, |_| said.number("span"));
            (shortage.weeks.numbers().take(weeks).collect(), shortage.lessons.clone())
        }
        _ => (model.calendar.term().numbers().collect(), conflict.lessons().collect()),
    };
    let recount = Recount { said, plain: Plain::new(model, conflict, weeks), conflict, lessons };
    let checks = match conflict.shortage() {
        Some(shortage) if said.has("span") => recount.of_shortage(&shortage.scarce),
        _ => recount.of_other(),
    };
    assert!(!checks.is_empty() || keys_with_numbers().all(|key| key != said.key), "{}", said.key);
    checks.into_iter().filter(|(_, said, counted)| said != counted).collect()
}

pub(super) fn is_called(rule: &Rule, quoted: &str) -> bool {
    quoted == rule.kind.name() || quoted == format!("{} {}", rule.kind.name(), rule.value)
}

impl Recount<'_> {
    pub fn is(&self, argument: &'static str, counted: usize) -> Check {
        (argument, self.said.number(argument), counted)
    }

    /// The rule of the conflict that the sentence quotes first.
    pub fn rule(&self, argument: &str) -> &Rule {
        let quoted = self.said.text(argument).split(['“', '”']).nth(1).unwrap();
        let rules = self.conflict.facts.iter().filter_map(|fact| match *fact {
            Fact::Rule(id) => Some(&self.plain.model.rules[id]),
            _ => None,
        });
        rules.into_iter().find(|rule| is_called(rule, quoted)).unwrap()
    }

    fn of_other(&self) -> Vec<Check> {
        let (model, said, count) = (self.plain.model, self.said, self.lessons.len());
        let (id, lesson) = (self.lessons[0], &model.lessons[self.lessons[0]]);
        let room = || model.rooms.iter().find(|room| room.name == said.text("room")).unwrap();
        let seats = |room: &crate::model::Room| room.capacity.unwrap() as usize;
        let open = || {
            let open = self.plain.open(&self.lessons, None).into_iter();
            open.map(|(_, day, period)| (day, period)).collect::<BTreeSet<_>>().len()
        };
        match said.key {
            "too_long" => {
                vec![self.is("length", lesson.duration), self.is("day", model.calendar.periods)]
            }
            "no_seats" | "no_seats_listed" => {
                let allowed = model.rooms_allowed(id).into_iter().map(|id| &model.rooms[id]);
                let equipped =
                    allowed.filter(|it| lesson.features.iter().all(|f| it.features.contains(f)));
                let largest = equipped.map(seats).max().unwrap();
                let students = self.is("students", model.seats_needed(id) as usize);
                vec![students, self.is("seats", largest), self.is("seats", seats(room()))]
            }
            "no_stretch" => vec![self.is("n", lesson.duration), ("open", 0, open())],
            "pins_too_many" => {
                vec![
                    self.is("pins", lesson.pins.len()),
                    self.is("meetings", lesson.meeting_count()),
                ]
            }
            "pins_overlap" => vec![self.is_pinned("first", id, 1), self.is_pinned("second", id, 1)],
            "pin_closed" | "pin_misfit" => vec![self.is_pinned("pin", id, 1)],
            "pins_clash" => {
                let covers =
                    |&id: &LessonId| self.is_pinned("time", id, model.lessons[id].duration);
                self.lessons.iter().map(covers).collect()
            }
            "ring" => {
                vec![self.is("n", count), self.is("most", count / 2), self.is("periods", open())]
            }
            "search" => vec![self.is("n", count), self.is("periods", open())],
            "gaps" => vec![self.is("allowed", self.rule("rule").value as usize)],
            "gaps_held" => self.held(),
            "short_days" => vec![self.is("n", self.rule("rule").value as usize)],
            "lonely" => {
                let Cause::ShortDays(_, _, Some(id)) = self.conflict.cause else { panic!() };
                let least = self.rule("rule").value as usize;
                vec![self.is("n", least), self.is("length", model.lessons[id].duration)]
            }
            "shared_seats" => {
                vec![
                    self.is("n", 1 + room().further_meetings as usize),
                    self.is("seats", seats(room())),
                ]
            }
            _ => Vec::new(),
        }
    }

    /// Whether the time is among the first `length` periods from one of the lesson's pins.
    fn is_pinned(&self, argument: &'static str, id: LessonId, length: usize) -> Check {
        let model = self.plain.model;
        let is_at = |pin: &Pin| {
            self.said.text(argument).starts_with(&model.calendar.days[pin.day])
                && (pin.period + 1..=pin.period + length).contains(&self.said.number(argument))
        };
        (argument, 1, model.lessons[id].pins.iter().any(is_at).into())
    }

    fn held(&self) -> Vec<Check> {
        let times = self.said.text("held").split(" is held to ").skip(1);
        let is_only_time = |(time, &id): (&str, &LessonId)| {
            let is_then = |place: &crate::model::Meeting| {
                let day = &self.plain.model.calendar.days[place.day];
                time.starts_with(&format!("{day}, period {}", place.period + 1))
            };
            ("held", 1, self.plain.places(id).iter().all(is_then).into())
        };
        let allowed = self.is("allowed", self.rule("rule").value as usize);
        times.zip(&self.lessons).map(is_only_time).chain([allowed]).collect()
    }
}
