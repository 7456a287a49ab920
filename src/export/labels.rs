//! What sentences call a lesson, a pin and a rule.

use super::{Words, joined};
use crate::model::{LessonId, Model, Pin, RuleId};

/// The subject, with the id where that does not repeat it.
pub(super) fn lesson(model: &Model, id: LessonId) -> String {
    let lesson = &model.lessons[id];
    if lesson.id.contains(&lesson.subject) {
        lesson.id.clone()
    } else {
        format!("{} #{}", lesson.subject, lesson.id)
    }
}

pub(super) fn pin(model: &Model, pin: Pin, words: Words) -> String {
    let room = pin.room.map_or_else(String::new, |room| model.rooms[room].name.clone());
    joined(
        [
            words.time(pin.day, pin.period, &model.calendar),
            words.weeks(pin.weeks, &model.calendar),
            room,
        ],
        ", ",
    )
}

/// The rule as its row names it, with its value unless that goes without saying.
pub(super) fn rule(model: &Model, id: RuleId) -> String {
    let rule = &model.rules[id];
    match rule.kind.about().value.if_blank() {
        Some(usual) if usual == rule.value => rule.kind.name().into(),
        _ => format!("{} {}", rule.kind.name(), rule.value),
    }
}
