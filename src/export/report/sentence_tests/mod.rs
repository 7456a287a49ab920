//! The sentences of reasons against the input: their numbers, their rules and their people.

mod numbers;
mod plain;
mod said;
mod shortages;
mod written;

use std::collections::BTreeSet;

use self::said::Said;
use super::wording::ReportWording;
use crate::explain::Conflict;
use crate::explain::tests::explained;
use crate::model::testing::tiny_model;
use crate::model::{Fact, Model, RoomChoice};
use crate::solve::counting::tests::with_pools;

fn conflicts(model: &Model) -> Vec<Conflict> {
    explained(model).map(|(explanation, _)| explanation.conflicts).unwrap_or_default()
}

fn seeded(count: u64) -> impl Iterator<Item = (String, Model)> {
    let model = |seed| if seed % 2 == 0 { tiny_model(seed / 2, 7, 0) } else { with_pools(seed, 6) };
    (0..count).map(move |seed| (format!("seed {seed}"), model(seed)))
}

/// Without what a plain count cannot follow: meetings with a choice of weeks, a pin that can fall
/// to any of several meetings, and rooms that are made of others.
fn countable(mut model: Model) -> Model {
    let combined = |id: &crate::model::RoomId| !model.rooms[*id].made_of.is_empty();
    for lesson in &mut model.lessons {
        (lesson.quarters, lesson.weeks) = ((lesson.quarters / 4).max(1) * 4, model.calendar.term());
        if lesson.meeting_count() > 1 {
            lesson.pins.clear();
        }
        if let RoomChoice::OneOf(rooms) | RoomChoice::OneOfOrNone(rooms) = &lesson.rooms
            && rooms.iter().any(combined)
        {
            lesson.rooms = RoomChoice::Any;
        }
    }
    model
}

#[test]
fn the_numbers_of_each_kind_of_sentence_are_those_of_the_input() {
    let (mut met, mut faults) = (BTreeSet::new(), Vec::new());
    let seeded = seeded(400).map(|(name, model)| (name, countable(model)));
    for (name, model) in written::models().chain(seeded) {
        for conflict in conflicts(&model) {
            let reason = ReportWording::new(&model).reason(&conflict);
            for said in Said::all_in(&reason) {
                let wrong = numbers::wrong_in(&said, &model, &conflict);
                faults.extend((!wrong.is_empty()).then(|| format!("{name}: {reason} {wrong:?}")));
                met.insert(said.key);
            }
        }
    }
    let unmet: Vec<_> = said::keys_with_numbers().filter(|key| !met.contains(key)).collect();
    assert!(faults.is_empty() && unmet.is_empty(), "{faults:#?}\nNo input gave {unmet:?}");
}

#[test]
fn a_reason_names_each_rule_among_its_facts_in_both_languages() {
    let mut with_several = 0;
    for (name, mut model) in written::models().chain(seeded(400)) {
        for conflict in conflicts(&model) {
            let rules = conflict.facts.iter().filter_map(|fact| match *fact {
                Fact::Rule(id) => Some(model.rules[id].clone()),
                _ => None,
            });
            let names: BTreeSet<String> = rules
                .map(|rule| match rule.kind.about().value.if_blank() {
                    Some(usual) if usual == rule.value => rule.kind.name().to_owned(),
                    _ => format!("{} {}", rule.kind.name(), rule.value),
                })
                .collect();
            for (language, open, close) in [("en", '“', '”'), ("ru", '«', '»')] {
                model.language = language.into();
                let reason = ReportWording::new(&model).reason(&conflict);
                let is_named = |name: &String| reason.contains(&format!("{open}{name}{close}"));
                assert!(names.iter().all(is_named), "{name}: {reason}\n{names:?}");
            }
            with_several += usize::from(names.len() > 1);
        }
    }
    assert!(with_several > 10, "{with_several}");
}
