//! What sentences call a lesson, a pin and a rule, and how a grid lists names.

use super::{Words, joined};
use crate::model::{Holder, LessonId, Model, Pin, RuleId};

/// A meeting is shown to each of its groups and lecturers, so with all their names the outputs
/// would grow with the square of a stream. The flat table and `result.json` have them all.
pub(super) const MOST_NAMES: usize = 30;

/// "A, B, C", or the first `MOST_NAMES` and "7 more".
pub(super) fn names(model: &Model, holders: impl ExactSizeIterator<Item = Holder>) -> String {
    let more = holders.len().checked_sub(MOST_NAMES).filter(|&more| more > 0);
    let more = more.map(|more| Words::of(&model.language).count("faults.more", more));
    let named = holders.take(MOST_NAMES).map(|holder| model.name_of(holder));
    joined(named.chain(more.as_deref()), ", ")
}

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
