//! Finds one conflict's repairs: tries each source, and keeps the smallest sets of changes that
//! work.

use std::collections::BTreeSet;

use super::candidates::{Candidates, ChangeSource, KEEPING, REMOVING, all_keeping, everything};
use super::price::{disruption, rank, tier};
use super::{Case, SOURCE_WORK, SPARING_WORK, Sandbox};
use crate::explain::change::{Change, Colleague};
use crate::explain::oracle::{Finding, Oracle, without};
use crate::explain::shrink::minimise;
use crate::model::{Fact, Format, LessonId, Model, Pin, RuleId, Timetable, Weeks};
use crate::solve::problem::Part;

const MOST_REPAIRS: usize = 3;

/// What a repair must leave a timetable for, besides the conflict itself.
#[derive(Clone, Copy, PartialEq)]
enum Reach {
    Whole,
    /// The case's lessons with every fact about them.
    Lessons,
    /// The case's facts alone. Its lessons may have another conflict, which then gets its own turn.
    Facts,
}

struct RepairSearch<'t, 'a, 'o> {
    sandbox: &'t mut Sandbox<'a>,
    oracle: &'t mut Oracle<'o>,
    case: &'t Case,
    others: &'t [Change],
    reach: Reach,
    /// Whether to try only what the input has cells for.
    needs_cells: bool,
    /// Sorted: the comforts that a repair need not keep.
    bendable: Vec<RuleId>,
}

impl Sandbox<'_> {
    /// Gives the case its repairs, given the first repairs of the others. Out of time, it keeps
    /// those it has.
    pub fn repair(&mut self, oracle: &mut Oracle, case: &mut Case, others: &[Change]) {
        let needs_cells = matches!(self.original.format, Format::Tables);
        let mut trial = RepairSearch {
            sandbox: self,
            oracle,
            case,
            others,
            reach: Reach::Lessons,
            needs_cells,
            bendable: Vec::new(),
        };
        let mut repairs = trial.repairs();
        if repairs.is_empty() && needs_cells {
            (trial.reach, trial.needs_cells) = (Reach::Lessons, false);
            repairs = trial.repairs();
        }
        if !repairs.is_empty() {
            case.repairs = repairs;
        }
    }

    /// Keeps the case's first repair, and adds those that change something else.
    pub fn add_repairs(&mut self, oracle: &mut Oracle, case: &mut Case, others: &[Change]) {
        let first = case.first_changes().to_vec();
        self.repair(oracle, case, others);
        let is_other = |repair: &Vec<Change>| *repair != first && !is_like(repair, &first);
        case.repairs.retain(is_other);
        case.repairs.insert(0, first);
        case.repairs.truncate(MOST_REPAIRS);
    }

    /// Puts first a repair that gives the whole input a timetable, if there is one that removes
    /// nothing.
    pub fn repair_in_whole(&mut self, oracle: &mut Oracle, case: &mut Case, others: &[Change]) {
        let needs_cells = matches!(self.original.format, Format::Tables);
        let mut trial = RepairSearch {
            sandbox: self,
            oracle,
            case,
            others,
            reach: Reach::Whole,
            needs_cells,
            bendable: Vec::new(),
        };
        // On an input that is merely hard, no change can be shown to be needless, and a long list
        // would be no advice.
        let most = 3 + 3 * case.first_changes().len();
        if let Some(repair) = KEEPING
            .into_iter()
            .find_map(|source| trial.least_from(source, &[]))
            .filter(|repair| repair.len() <= most)
        {
            case.repairs.retain(|other| {
                other.first().map(std::mem::discriminant)
                    != repair.first().map(std::mem::discriminant)
            });
            case.repairs.insert(0, repair);
            case.repairs.truncate(MOST_REPAIRS);
        }
    }
}

impl RepairSearch<'_, '_, '_> {
    fn repairs(&mut self) -> Vec<Vec<Change>> {
        let mut repairs = self.keeping();
        if repairs.is_empty() {
            self.reach = Reach::Facts;
            repairs = self.keeping();
        }
        if repairs.is_empty() {
            repairs.extend(self.least_from(all_keeping, &[]));
        }
        // Removing a lesson can break a rule on what is left, and easing that is better than
        // removing more.
        if repairs.is_empty() && self.case.rounds > 0 {
            repairs.extend(self.least_from(everything, &[]));
        }
        for source in REMOVING {
            if repairs.len() < MOST_REPAIRS {
                let repair =
                    self.least_from(source, &[]).filter(|repair| !repairs.contains(repair));
                repairs.extend(repair);
            }
        }
        let model = self.sandbox.original;
        // An input without lessons cannot be read.
        let dropped = |changes: &[Change]| {
            changes.iter().filter(|change| matches!(change, Change::DropLesson { .. })).count()
        };
        repairs.retain(|changes| dropped(changes) + dropped(self.others) < model.lessons.len());
        repairs.sort_by_key(|changes| (rank(changes, model), disruption(changes, model)));
        repairs.truncate(MOST_REPAIRS);
        repairs
    }

    /// A repair from each source that has one, and then from the first of them a second that
    /// changes other things.
    fn keeping(&mut self) -> Vec<Vec<Change>> {
        let mut found: Vec<(ChangeSource, Vec<Change>)> = Vec::new();
        for source in KEEPING {
            if found.len() < MOST_REPAIRS {
                let repair = self
                    .least_from(source, &[])
                    .filter(|repair| found.iter().all(|(_, known)| !is_like(known, repair)));
                found.extend(repair.map(|repair| (source, repair)));
            }
        }
        if let Some((source, first)) =
            found.first().filter(|(_, first)| !is_new(&first[0])).cloned()
        {
            let second = self
                .least_from(source, &first)
                .filter(|second| !is_like(&first, second) && second.len() <= 2 * first.len());
            found.extend(second.map(|second| (source, second)));
        }
        found.into_iter().map(|(_, repair)| repair).collect()
    }

    /// The least of a source that works, leaving alone all that `spared` changes. It keeps the
    /// comforts if it can. If not they bend, rather than that a harsher source is tried.
    fn least_from(&mut self, source: ChangeSource, spared: &[Change]) -> Option<Vec<Change>> {
        let comforts = self.sandbox.comforts.clone();
        let may_bend =
            !comforts.is_empty() && !comforts.iter().any(|&id| self.case.has(Fact::Rule(id)));
        self.least_as_it_is(source, spared).or_else(|| {
            self.bendable = may_bend.then_some(comforts)?;
            let bending = self.least_as_it_is(source, spared);
            self.bendable.clear();
            bending
        })
    }

    fn least_as_it_is(&mut self, source: ChangeSource, spared: &[Change]) -> Option<Vec<Change>> {
        let model = self.sandbox.original;
        (!self.oracle.stop.is_due()).then_some(())?;
        let facts = if self.reach == Reach::Facts {
            self.case.facts.clone()
        } else {
            Part::Whole.about(model, &self.case.near)
        };
        let mut changes = source(&Candidates {
            model,
            case: self.case,
            facts: &facts,
            others: self.others,
            names: self.sandbox.names,
        });
        changes.retain(|change| spared.iter().all(|other| other.target() != change.target()));
        if self.needs_cells {
            changes = self.sandbox.with_cells(&changes);
        }
        if matches!(changes.first()?, Change::Reverse { .. }) {
            return changes
                .into_iter()
                .rev()
                .map(|change| vec![change])
                .find(|one| self.needed(one, SOURCE_WORK).is_some());
        }
        // Giving something up would spare every higher tier, and is worse than any of them.
        let has_tiers = !changes.iter().any(Change::removes);
        let tier = |change| if has_tiers { tier(change, model, self.case) } else { 0 };
        let tiers: Vec<u32> = changes.iter().map(tier).collect();
        let up_to = |last: u32| {
            changes
                .iter()
                .zip(&tiers)
                .filter(|&(_, &tier)| tier <= last)
                .map(|(change, _)| change.clone())
                .collect::<Vec<_>>()
        };
        let mut least = BTreeSet::from_iter(&tiers)
            .into_iter()
            .find_map(|&last| self.least_of(&up_to(last)))?;
        // One period further off is less to ask than two next to someone's hours.
        if least.len() > 1 && matches!(least[0], Change::Open { .. }) {
            least =
                self.least_of(&changes).filter(|other| other.len() < least.len()).unwrap_or(least);
        }
        Some(self.with_pins_moved(least))
    }

    /// If the changes work, some of them that do and of which none can be spared.
    fn least_of(&mut self, changes: &[Change]) -> Option<Vec<Change>> {
        let (used, mut most_work) = (self.needed(changes, SOURCE_WORK)?, SPARING_WORK);
        let least = minimise(used, self.oracle.stop, |rest, _| {
            let needed = self.needed(rest, most_work);
            // Where many changes are needed, most of the time would go on failing to spare each.
            most_work = if needed.is_some() {
                most_work
            } else {
                (most_work - most_work / 5).max(SPARING_WORK / 8)
            };
            needed
        });
        (!least.is_empty()).then_some(least)
    }

    /// If the changes work, those of them that the timetables use.
    fn needed(&mut self, changes: &[Change], most_work: u64) -> Option<Vec<Change>> {
        (!changes.is_empty()).then_some(())?;
        // A timetable with less teaching cannot tell what the rest would need if it stayed.
        let mut is_used = vec![changes.iter().any(Change::removes); changes.len()];
        self.solve(changes, most_work, |model, timetable| {
            for (change, is_used) in changes.iter().zip(&mut is_used) {
                *is_used |= timetable.meetings.iter().any(|meeting| change.serves(model, meeting));
            }
        })?;
        Some(
            changes
                .iter()
                .zip(is_used)
                .filter(|(_, is_used)| *is_used)
                .map(|(change, _)| change.clone())
                .collect(),
        )
    }

    /// Solves the conflict with these changes alone, and then all within reach with the other
    /// repairs too.
    fn solve(
        &mut self,
        changes: &[Change],
        most_work: u64,
        mut look: impl FnMut(&Model, &Timetable),
    ) -> Option<()> {
        let (case, reach, oracle) = (self.case, self.reach, &mut *self.oracle);
        let mut solve =
            |model: &Model, part: &Part| match oracle.ask_of_part(model, part, most_work) {
                Finding::Possible(timetable) => {
                    look(model, &timetable);
                    Some(())
                }
                _ => None,
            };
        let lessons = self.sandbox.lessons_in_reach(case, changes);
        self.sandbox.with(&[self.others, changes].concat(), |model| match reach {
            Reach::Whole => solve(model, &without(model.facts(), &self.bendable)),
            Reach::Lessons => {
                solve(model, &without(Part::Whole.about(model, &lessons), &self.bendable))
            }
            Reach::Facts => solve(model, &case.facts.iter().copied().collect()),
        })?;
        let own: Vec<LessonId> = case.conflict.lessons().collect();
        if self
            .others
            .iter()
            .any(|change| change.bears_on(self.sandbox.original, &case.conflict.facts, &own))
        {
            self.sandbox.with(changes, |model| {
                solve(model, &case.conflict.facts.iter().copied().collect())
            })?;
        }
        Some(())
    }

    /// Puts each pin that had to go somewhere that works, as near as it can to where it was.
    fn with_pins_moved(&mut self, mut changes: Vec<Change>) -> Vec<Change> {
        if changes
            .iter()
            .any(|change| matches!(change, Change::DropRule { .. } | Change::DropTravel { .. }))
        {
            return changes;
        }
        for at in 0..changes.len() {
            let Change::Unpin { lesson, pin: from } = changes[at] else { continue };
            let mut places: Vec<Pin> = Vec::new();
            self.solve(&changes, SOURCE_WORK, |_, timetable| {
                for meeting in timetable.meetings.iter().filter(|meeting| meeting.lesson == lesson)
                {
                    let room = from.room.and(meeting.rooms.first().copied());
                    let weeks =
                        if meeting.weeks.within(from.weeks) { from.weeks } else { Weeks::EVERY };
                    places.extend([
                        Pin { room, ..from },
                        Pin { day: meeting.day, period: meeting.period, weeks, room },
                    ]);
                }
            });
            let nearby =
                [from.period + 1, from.period.wrapping_sub(1)].map(|period| Pin { period, ..from });
            places.extend(
                nearby
                    .into_iter()
                    .filter(|pin| pin.period < self.sandbox.original.calendar.periods),
            );
            places
                .sort_by_key(|pin| (pin.day.abs_diff(from.day), pin.period.abs_diff(from.period)));
            places.dedup();
            let model = self.sandbox.original;
            let is_fresh = |to: &Pin| !model.lessons[lesson].pins.contains(to);
            for to in places
                .into_iter()
                .filter(is_fresh)
                .filter(|to| to.room.is_none_or(|room| room.index() < model.rooms.len()))
            {
                let unpinned =
                    std::mem::replace(&mut changes[at], Change::MovePin { lesson, from, to });
                if self.solve(&changes, SPARING_WORK, |_, _| {}).is_some() {
                    break;
                }
                changes[at] = unpinned;
            }
        }
        changes
    }
}

fn is_new(change: &Change) -> bool {
    matches!(
        change,
        Change::AddRoom { .. } | Change::AddLecturer { colleague: Colleague::New(..), .. }
    )
}

/// Whether two repairs are of one kind and change the same things.
fn is_like(one: &[Change], other: &[Change]) -> bool {
    let kind = |change: &Change| (std::mem::discriminant(change), is_new(change));
    one.len() == other.len()
        && one.iter().zip(other).all(|(a, b)| kind(a) == kind(b) && a.target() == b.target())
}
