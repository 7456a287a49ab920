//! A copy of the model to try changes on, and the step from changes to finished repairs.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::SOURCE_WORK;
use super::{Case, NewNames};
use crate::explain::change::Repair;
use crate::explain::change::push_new;
use crate::explain::change::{CellRef, EditWriter};
use crate::explain::change::{Change, Colleague};
use crate::explain::conflict::Conflict;
use crate::explain::easing::comforts;
use crate::explain::oracle::{Finding, Oracle};
use crate::model::{LessonId, Model, RuleId, Timetable};

pub(in crate::explain) struct Sandbox<'a> {
    pub original: &'a Model,
    /// Equal to `original` between trials.
    copy: Model,
    pub(super) names: &'a NewNames,
    /// Sorted. They are left out until all else has a timetable, so nothing else bends for them.
    pub comforts: Vec<RuleId>,
    /// The pinned lessons that a partial timetable has in full, and that therefore fit together.
    placed_pinned: Vec<LessonId>,
}

impl<'a> Sandbox<'a> {
    pub fn new(original: &'a Model, names: &'a NewNames, partial: &Timetable) -> Sandbox<'a> {
        let unplaced: Vec<LessonId> =
            partial.unplaced(original).into_iter().map(|(lesson, _)| lesson).collect();
        let is_placed_pinned = |id: &LessonId| {
            !original.lessons[*id].pins.is_empty() && unplaced.binary_search(id).is_err()
        };
        Sandbox {
            original,
            copy: original.clone(),
            names,
            comforts: comforts(original),
            placed_pinned: LessonId::all(&original.lessons).filter(is_placed_pinned).collect(),
        }
    }

    /// The case's lessons, those of a colleague who would stand in, and the pinned ones that a
    /// moved pin must avoid.
    pub(super) fn lessons_in_reach(&self, case: &Case, changes: &[Change]) -> Vec<LessonId> {
        let model = self.original;
        let (mut colleagues, mut moved) = (Vec::new(), FxHashSet::default());
        for change in changes {
            match *change {
                Change::AddLecturer { colleague: Colleague::Known(id), .. } => colleagues.push(id),
                Change::Unpin { lesson, .. } | Change::MovePin { lesson, .. } => {
                    moved.extend(model.holders_around(lesson))
                }
                _ => {}
            }
        }
        let teaches = |&id: &LessonId| {
            model.lessons[id].teams.iter().flatten().any(|lecturer| colleagues.contains(lecturer))
        };
        let is_near = |&id: &LessonId| {
            !moved.is_empty() && model.holders_around(id).any(|holder| moved.contains(&holder))
        };
        let theirs =
            LessonId::all(&model.lessons).filter(|id| !colleagues.is_empty() && teaches(id));
        let all: BTreeSet<LessonId> = theirs
            .chain(self.placed_pinned.iter().copied().filter(is_near))
            .chain(case.near.iter().copied())
            .collect();
        all.into_iter().collect()
    }

    /// Looks at the model with these changes made.
    pub fn with<T>(&mut self, changes: &[Change], look: impl FnOnce(&Model) -> T) -> T {
        // A dropped lesson has nothing left to change.
        let (last, first): (Vec<&Change>, Vec<&Change>) =
            changes.iter().partition(|change| matches!(change, Change::DropLesson { .. }));
        first
            .into_iter()
            .chain(last)
            .for_each(|change| change.apply(&mut self.copy, self.original));
        let seen = look(&self.copy);
        changes.iter().for_each(|change| change.undo(&mut self.copy, self.original));
        seen
    }

    /// The conflicts with their repairs as edits. First repairs that write to one cell all write
    /// the same there, so that none undoes another, in whatever order they are applied.
    pub fn finish(&mut self, oracle: &mut Oracle, cases: Vec<Case>) -> Vec<Conflict> {
        let firsts =
            self.settled(&cases.iter().flat_map(Case::first_changes).cloned().collect::<Vec<_>>());
        let families = families(&self.contested_cells(&firsts));
        let mut next = 0;
        let conclude = |Case { mut conflict, repairs, .. }| {
            for (rank, changes) in repairs.iter().enumerate() {
                let mut changes = self.settled(changes);
                let stated = changes.clone();
                if rank == 0 {
                    let own = &families[next..next + changes.len()];
                    next += changes.len();
                    let related =
                        firsts.iter().zip(&families).filter(|(_, family)| own.contains(family));
                    changes.clear();
                    related.for_each(|(change, _)| push_new(&mut changes, change.clone()));
                }
                let original = self.original;
                let (edits, is_checked) = self.with(&changes, |changed| {
                    let edits = EditWriter::write(original, changed, &changes)
                        .map(EditWriter::edits)
                        .unwrap_or_default();
                    (
                        edits,
                        changes == stated
                            || matches!(
                                oracle.ask(changed, &conflict.facts, SOURCE_WORK),
                                Finding::Possible(_)
                            ),
                    )
                });
                conflict.repairs.push(Repair { changes, edits, is_checked });
            }
            conflict
        };
        cases.into_iter().map(conclude).collect()
    }

    /// Those of the changes that the input has cells for. That is the same for all of one kind and
    /// target.
    pub(super) fn with_cells(&mut self, changes: &[Change]) -> Vec<Change> {
        // A dropped lesson no longer says which cells its other changes need.
        let is_drop = |change: &Change| matches!(change, Change::DropLesson { .. });
        let (drops, others): (Vec<Change>, Vec<Change>) =
            changes.iter().cloned().partition(is_drop);
        [self.with_cells_together(&drops), self.with_cells_together(&others)].concat()
    }

    fn with_cells_together(&mut self, changes: &[Change]) -> Vec<Change> {
        let (original, mut known) = (self.original, FxHashMap::default());
        self.with(changes, |changed| {
            let has_cells = |change: &&Change| {
                let write = || {
                    EditWriter::write(original, changed, std::slice::from_ref(*change)).is_some()
                };
                let closure = if let Change::Open { closure, .. } = **change { closure } else { 0 };
                *known
                    .entry((std::mem::discriminant(*change), change.target(), closure))
                    .or_insert_with(write)
            };
            changes.iter().filter(has_cells).cloned().collect()
        })
    }

    pub fn settled(&mut self, changes: &[Change]) -> Vec<Change> {
        self.with(changes, |changed| changes.iter().map(|change| change.settled(changed)).collect())
    }

    /// For each of some settled changes, its cells that another could write differently.
    fn contested_cells(&mut self, changes: &[Change]) -> Vec<Vec<CellRef>> {
        let original = self.original;
        self.with(changes, |changed| {
            let cells = |change: &Change| {
                let writer = EditWriter::write(original, changed, std::slice::from_ref(change))
                    .filter(|_| !matches!(change, Change::Seats { .. }));
                writer
                    .into_iter()
                    .flat_map(|writer| writer.writes)
                    .map(|(cell, _)| cell)
                    .filter(|cell| !cell.is_in_new_row())
                    .collect()
            };
            changes.iter().map(cells).collect()
        })
    }
}

/// For each change, a number that it shares with all that write to one of its cells, directly or
/// through others.
fn families(cells: &[Vec<CellRef>]) -> Vec<usize> {
    let mut families: Vec<usize> = (0..cells.len()).collect();
    for at in 0..cells.len() {
        for earlier in 0..at {
            let (own, other) = (families[at], families[earlier]);
            if own != other
                && cells[at].iter().any(|cell| cells[earlier].iter().any(|other| cell.meets(other)))
            {
                families
                    .iter_mut()
                    .filter(|family| **family == own)
                    .for_each(|family| *family = other);
            }
        }
    }
    families
}
