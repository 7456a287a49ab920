//! The model with its comforts in pieces, each at some level.

use rustc_hash::FxHashSet;

use super::ladder::Ladder;
use super::{Core, Levels};
use crate::explain::change::Change;
use crate::explain::pieces::Pieces;
use crate::model::{Fact, Model, RuleId, Timetable, Weight};
use crate::verify;

pub(super) struct Trial<'a> {
    pub pieces: &'a Pieces,
    ladders: Vec<Ladder>,
    /// At the levels that were last set.
    pub model: Model,
}

impl<'a> Trial<'a> {
    pub fn new(stated: &Model, pieces: &'a Pieces) -> Trial<'a> {
        let ladders = pieces.all.iter().map(|&(_, rule)| Ladder::of(stated, rule)).collect();
        Trial { pieces, ladders, model: pieces.model.clone() }
    }

    pub fn as_stated(&self) -> Levels {
        vec![0; self.ladders.len()]
    }

    pub fn rule(&self, piece: usize) -> RuleId {
        self.pieces.all[piece].0
    }

    /// `None` where the piece is off.
    pub fn value(&self, piece: usize, level: usize) -> Option<u32> {
        self.ladders[piece].value(level)
    }

    pub fn change(&self, piece: usize, level: usize) -> Change {
        self.ladders[piece].change(level)
    }

    pub fn set(&mut self, levels: &Levels) {
        (0..levels.len()).for_each(|piece| self.set_one(piece, levels[piece]));
    }

    pub fn set_one(&mut self, piece: usize, level: usize) {
        let (id, value) = (self.rule(piece), self.value(piece, level));
        let rule = &mut self.model.rules[id];
        rule.value = value.unwrap_or(rule.value);
        rule.weight = value.is_none().then_some(Weight(0));
    }

    /// The model in which the pieces at these levels are the only preferences.
    pub fn as_wishes(&mut self, levels: &Levels) -> Model {
        self.set(levels);
        let mut model = self.model.clone();
        // A wish for a free period stays, since it bears on what a gap is.
        for rule in model.rules.iter_mut().filter(|rule| !rule.is_hard()) {
            rule.weight = Weight::new(if rule.excuses_gaps() { 0.25 } else { 0.0 });
        }
        for &(piece, _) in &self.pieces.all {
            model.rules[piece].weight = model.rules[piece].weight.or(Weight::new(1.0));
        }
        model
    }

    /// The lowest levels that a timetable keeps. A piece that is off is never broken.
    pub fn levels_of(&mut self, timetable: &Timetable) -> Levels {
        let mut levels = self.as_stated();
        loop {
            self.set(&levels);
            let faults = verify::audit(&self.model, timetable).faults;
            let broken: Vec<Fact> = faults.iter().filter_map(verify::Fault::fact).collect();
            let broken = self.among(&broken, &levels);
            if broken.is_empty() {
                return levels;
            }
            broken.into_iter().for_each(|(piece, _)| levels[piece] += 1);
        }
    }

    /// The pieces among some facts, with their levels.
    pub fn among(&self, facts: &[Fact], levels: &Levels) -> Core {
        let facts: FxHashSet<&Fact> = facts.iter().collect();
        let is_in = |&at: &usize| facts.contains(&Fact::Rule(self.rule(at)));
        (0..levels.len()).filter(is_in).map(|at| (at, levels[at])).collect()
    }
}
