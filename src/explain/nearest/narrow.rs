//! Changes of rules, only for those who need them and only as far as each does.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use crate::explain::change::{Change, Target};
use crate::explain::pieces::{Pieces, fewest_names};
use crate::explain::repair::eased_values;
use crate::model::{Fact, Holder, Model, Rule, RuleId, Timetable, Weight};
use crate::verify::{self, Fault};

/// While the timetable is improved, each unit by which it breaks a rule as stated costs this much.
const BENDING_WEIGHT: f64 = 30.0;

/// Those for whom a rule changes alike.
pub(super) struct Class {
    pub who: Vec<Holder>,
    pub changes: Vec<Change>,
}

pub(super) struct NarrowedRule {
    pub rule: RuleId,
    /// One of them has no changes if the rule stays as it is for some. That one comes first.
    pub classes: Vec<Class>,
}

pub(super) struct Narrowed {
    /// The model to improve in: each rule is eased for those who need it, and for them still a
    /// wish.
    pub guide: Model,
    pub rules: Vec<NarrowedRule>,
}

/// `timetable` is one for the model with the `changes`, which are all of rules.
pub(super) fn narrow(model: &Model, changes: &[Change], timetable: &Timetable) -> Narrowed {
    let mut of_rule: BTreeMap<RuleId, Vec<Change>> = BTreeMap::new();
    for change in changes {
        if let Target::Rule(id) = change.target() {
            of_rule.entry(id).or_default().push(change.clone());
        }
    }
    let pieces = Pieces::of(model, of_rule.keys().copied());
    let steps: BTreeMap<RuleId, Vec<Vec<Change>>> =
        of_rule.iter().map(|(&id, changes)| (id, steps(model, id, changes))).collect();
    let mut trial = Trial {
        model: pieces.model.clone(),
        changes: vec![Vec::new(); pieces.all.len()],
        pieces: &pieces,
        timetable,
    };
    trial.climb(&steps);
    for time in changes.iter().filter(|change| matches!(change, Change::AllowTime { .. })) {
        trial.spare(time);
    }
    let Trial { model: mut guide, changes, .. } = trial;
    let mut classes: BTreeMap<RuleId, Vec<Class>> = BTreeMap::new();
    for (&(piece, rule), changes) in pieces.all.iter().zip(changes) {
        let stated = &pieces.model.rules[piece];
        // A wish for a free period would excuse gaps that the eased rule does not.
        if !changes.is_empty() && !stated.excuses_gaps() && !stated.kind.prices_seats() {
            guide.rules.push(Rule { weight: Weight::new(BENDING_WEIGHT), ..stated.clone() });
        }
        let (classes, who) = (classes.entry(rule).or_default(), pieces.holders(piece).to_vec());
        match classes.iter_mut().find(|class| class.changes == changes) {
            Some(class) => class.who.extend(who),
            None => classes.push(Class { who, changes }),
        }
    }
    let narrowed = |(rule, mut classes): (RuleId, Vec<Class>)| {
        classes.sort_by_key(|class| !class.changes.is_empty());
        classes.iter_mut().for_each(|class| class.who = fewest_names(model, &class.who));
        classes
            .iter()
            .any(|class| !class.changes.is_empty())
            .then_some(NarrowedRule { rule, classes })
    };
    Narrowed { guide, rules: classes.into_iter().filter_map(narrowed).collect() }
}

/// No change, then each value on the way to the one that the changes give, then all of them.
fn steps(model: &Model, rule: RuleId, changes: &[Change]) -> Vec<Vec<Change>> {
    let is_value = |change: &&Change| matches!(change, Change::Value { .. });
    let mut values: Vec<Change> =
        eased_values(model, rule).into_iter().map(|value| Change::Value { rule, value }).collect();
    values
        .truncate(values.iter().rposition(|value| changes.contains(value)).map_or(0, |at| at + 1));
    let others: Vec<Change> = changes.iter().filter(|change| !is_value(change)).cloned().collect();
    let is_off =
        |change: &&Change| matches!(change, Change::Soften { .. } | Change::DropRule { .. });
    let all = match changes.iter().filter(is_off).max_by_key(|change| change.removes()) {
        Some(off) => vec![off.clone()],
        None => values.last().cloned().into_iter().chain(others).collect(),
    };
    let mut steps: Vec<Vec<Change>> =
        [Vec::new()].into_iter().chain(values.into_iter().map(|it| vec![it])).collect();
    steps.extend((steps.last() != Some(&all)).then_some(all));
    steps
}

/// The pieces, each with some changes, against one timetable.
struct Trial<'a> {
    pieces: &'a Pieces,
    timetable: &'a Timetable,
    model: Model,
    changes: Vec<Vec<Change>>,
}

impl Trial<'_> {
    fn set(&mut self, at: usize, changes: Vec<Change>) {
        let (piece, stated) = (self.pieces.all[at].0, &self.pieces.model);
        self.model.rules[piece] = stated.rules[piece].clone();
        changes.iter().for_each(|change| change.for_rule(piece).apply(&mut self.model, stated));
        self.changes[at] = changes;
    }

    fn broken(&self) -> Vec<usize> {
        let faults = verify::audit(&self.model, self.timetable).faults;
        let broken: FxHashSet<Fact> = faults.iter().filter_map(Fault::fact).collect();
        let pieces = 0..self.changes.len();
        pieces.filter(|&at| broken.contains(&Fact::Rule(self.pieces.all[at].0))).collect()
    }

    /// Takes each piece to the first step at which the timetable keeps it.
    fn climb(&mut self, steps: &BTreeMap<RuleId, Vec<Vec<Change>>>) {
        let (mut taken, mut has_changed) = (vec![0; self.changes.len()], true);
        while std::mem::take(&mut has_changed) {
            for at in self.broken() {
                if let Some(changes) = steps[&self.pieces.all[at].1].get(taken[at] + 1) {
                    self.set(at, changes.clone());
                    (taken[at], has_changed) = (taken[at] + 1, true);
                }
            }
        }
    }

    /// Takes a change from each piece that the timetable keeps without it.
    fn spare(&mut self, change: &Change) {
        let before = self.changes.clone();
        for (at, own) in before.iter().enumerate().filter(|(_, own)| own.contains(change)) {
            self.set(at, own.iter().filter(|&other| other != change).cloned().collect());
        }
        self.broken().into_iter().for_each(|at| self.set(at, before[at].clone()));
    }
}
