//! The cores that a count shows. Clause learning is slow at just those.

use std::collections::BTreeMap;

use super::trial::Trial;
use super::{Core, Levels};
use crate::csp::budget::Stop;
use crate::explain::shrink::{minimise, shortage_in};
use crate::model::{Fact, LessonId};
use crate::solve::problem::Part;

/// Counts the lessons of each whom a piece is for, and eases the pieces until that adds up.
pub(super) fn cores_of_each(trial: &mut Trial, stop: &Stop) -> Vec<Core> {
    let (pieces, mut levels, mut cores) = (trial.pieces, trial.as_stated(), Vec::new());
    let mut lessons_of: BTreeMap<_, Vec<LessonId>> = BTreeMap::new();
    for id in LessonId::all(&pieces.model.lessons) {
        pieces.model.holders_around(id).for_each(|it| lessons_of.entry(it).or_default().push(id));
    }
    trial.set(&levels);
    let holders = pieces.all.iter().flat_map(|&(piece, _)| pieces.holders(piece));
    for mut lessons in holders.filter_map(|holder| lessons_of.remove(holder)) {
        lessons.dedup();
        while !stop.is_due() {
            let facts = Part::Whole.about(&trial.model, &lessons);
            let Some(core) = core_in(trial, &facts, &levels, stop).filter(|it| !it.is_empty())
            else {
                break;
            };
            for &(piece, level) in &core {
                levels[piece] = level + 1;
                trial.set_one(piece, level + 1);
            }
            cores.push(core);
        }
    }
    cores
}

/// If a count shows the facts to be impossible, the pieces that it needs. The trial is at `levels`.
pub(super) fn core_in(trial: &Trial, facts: &[Fact], levels: &Levels, stop: &Stop) -> Option<Core> {
    let facts = Part::Whole.about(&trial.model, &shortage_in(&trial.model, facts)?.lessons);
    let fact = |&(piece, _): &(usize, usize)| Fact::Rule(trial.rule(piece));
    let core = trial.among(&facts, levels);
    let pieces: Vec<Fact> = core.iter().map(fact).collect();
    let others: Vec<Fact> = facts.into_iter().filter(|it| !pieces.contains(it)).collect();
    Some(minimise(core, stop, |rest, _| {
        let facts: Vec<Fact> = rest.iter().map(fact).chain(others.iter().copied()).collect();
        shortage_in(&trial.model, &facts).map(|_| rest.to_vec())
    }))
}
