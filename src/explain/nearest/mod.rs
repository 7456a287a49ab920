//! The nearest timetable: one for the input with the gentlest changes that were found.

mod narrow;
mod publish;
#[cfg(test)]
mod tests;

use self::narrow::{Narrowed, narrow};
use super::change::{Change, Colleague, Edit, Target};
use super::pieces::stated_in;
use super::repair::Sandbox;
use crate::model::{Holder, Model, Timetable};
use crate::verify::{self, Audit};

/// One thing that was bent.
#[derive(Clone, Debug)]
pub(crate) struct Bend {
    pub change: Change,
    /// For a change of a rule, those who need it. Nobody where the rule takes all lessons together.
    pub who: Vec<Holder>,
}

#[derive(Clone, Debug)]
pub(crate) struct Nearest {
    /// In the terms of the input as stated.
    pub bends: Vec<Bend>,
    /// Empty where the input has no cells that could say them all.
    pub edits: Vec<Edit>,
    /// The input as it reads with the edits, and a timetable that the verifier accepts for it.
    pub model: Model,
    pub timetable: Timetable,
    pub audit: Audit,
}

/// Makes a timetable cheaper, and keeps the hard rules of the model.
pub(crate) type Improver<'a> = &'a dyn Fn(&Model, Timetable) -> Timetable;

impl Nearest {
    /// `timetable` is one for the sandbox's model with the `changes`.
    pub(super) fn of(
        sandbox: &mut Sandbox,
        changes: &[Change],
        timetable: &Timetable,
        improve: Improver,
    ) -> Option<Nearest> {
        let changes = sandbox.settled(changes);
        let changes = without_needless(sandbox, changes, timetable);
        let (of_rules, others): (Vec<Change>, Vec<Change>) =
            changes.into_iter().partition(|change| matches!(change.target(), Target::Rule(_)));
        let model = sandbox.with(&others, Model::clone);
        let Narrowed { guide, rules } = narrow(&model, &of_rules, timetable);
        let improved = improve(&guide, timetable.clone());
        let published = publish::publish(sandbox.original, model, &others, &rules);
        let bends = rules.iter().flat_map(|rule| &rule.classes).flat_map(|class| {
            class.changes.iter().map(|change| Bend {
                change: change.clone(),
                who: stated_in(sandbox.original, &class.who),
            })
        });
        let bends = bends
            .chain(others.into_iter().map(|change| Bend { change, who: Vec::new() }))
            .collect();
        let checked = |timetable: &Timetable| {
            let timetable = published.renumbered(timetable);
            let audit = verify::audit(&published.model, &timetable);
            audit.is_valid().then_some((timetable, audit))
        };
        let (timetable, audit) = checked(&improved).or_else(|| checked(timetable))?;
        Some(Nearest { bends, edits: published.edits, model: published.model, timetable, audit })
    }
}

/// Each repair was needed when it was made, but a later one can cover it. Rules have their own
/// turn, and a new room or lecturer must keep the number that the timetable knows.
fn without_needless(
    sandbox: &mut Sandbox,
    mut changes: Vec<Change>,
    timetable: &Timetable,
) -> Vec<Change> {
    const MOST_TRIED: usize = 100;
    for at in (0..changes.len().min(MOST_TRIED)).rev() {
        let stays = matches!(changes[at].target(), Target::Rule(_))
            || matches!(
                changes[at],
                Change::AddRoom { .. } | Change::AddLecturer { colleague: Colleague::New(..), .. }
            );
        let rest = [&changes[..at], &changes[at + 1..]].concat();
        if !stays && sandbox.with(&rest, |model| verify::audit(model, timetable).is_valid()) {
            changes = rest;
        }
    }
    changes
}
