//! The causes that rest on comforts. The search for the least easing has found which must bend,
//! with a timetable and its proofs. This tells them, once for each rule, however many it fails for.

use std::collections::{BTreeMap, BTreeSet};

use super::cause_search::{CauseSearch, near};
use super::change::{Change, Target, push_new};
use super::conflict::{Conflict, Reach};
use super::easing::{Eased, Grounds, ease};
use super::oracle::{Finding, Oracle};
use super::pieces::{fewest_names, stated_in};
use super::repair::Case;
use super::shrink::{Core, shrink};
use crate::model::{Fact, Holder, LessonId, Model, RuleId, Timetable};
use crate::solve::decide::{By, Proof};
use crate::solve::problem::Part;
use crate::verify;

/// So many rows of one rule and value, or more, are told as one cause.
const MANY_ROWS: usize = 4;
/// The work for proving a core on the lessons of its own people, and for checking a repair.
const NEARBY_WORK: u64 = 60_000_000;
/// The work for one question about a second or third repair.
const OTHER_REPAIRS_WORK: u64 = 3_000_000;

impl CauseSearch<'_> {
    /// From a timetable with the changes and without the comforts, to one that the verifier accepts
    /// with them eased.
    pub(super) fn ease_comforts(
        &mut self,
        changes: &[Change],
        timetable: Timetable,
    ) -> Option<(Vec<Eased>, Timetable)> {
        let (eased, timetable) = if self.sandbox.comforts.is_empty() {
            (Vec::new(), timetable)
        } else {
            // The rest of the time is for telling the causes.
            let stop = self.request.stop.after_share(0.6);
            let mut oracle = self.oracle.until(&stop);
            let (comforts, sandbox) = (self.sandbox.comforts.clone(), &mut self.sandbox);
            let found = sandbox.with(changes, |repaired| {
                let left = comforts.iter().copied().filter(|&id| repaired.rules[id].is_hard());
                ease(repaired, &left.collect::<Vec<_>>(), &mut oracle, timetable)
            });
            self.oracle.remember(&found.1);
            found
        };
        let all: Vec<Change> = with_eased(changes, &eased);
        let is_valid = self.sandbox.with(&all, |model| verify::audit(model, &timetable).is_valid());
        is_valid.then_some((eased, timetable))
    }

    /// `spare` is the proof of the whole input, for when the easing has found none of its own.
    pub(super) fn open_cases_of(&mut self, eased: &[Eased], spare: Option<&Proof>) {
        let (known, earlier, mut unproved) =
            (self.cases.len(), self.first_changes(None), Vec::new());
        let all: Vec<Change> = with_eased(&earlier, eased);
        for alike in told_together(self.request.problem.model, eased) {
            match self.conflict_for(&alike, &earlier) {
                Some((proof, core)) => self.open_case_for(&alike, &proof, core, &all),
                None => unproved.push(alike),
            }
        }
        if let Some(proof) = spare.filter(|_| self.cases.is_empty() && !unproved.is_empty()) {
            let core = shrink(&mut self.oracle, self.request.problem.model, proof);
            self.open_case_for(&unproved.remove(0), proof, core, &all);
        }
        (known..self.cases.len()).for_each(|at| self.add_other_repairs(at));
        unproved.iter().for_each(|alike| self.add_to_closest(alike));
    }

    /// The first repairs must do together, so what has no cause of its own joins the nearest one's.
    fn add_to_closest(&mut self, alike: &[&Eased]) {
        let model = self.request.problem.model;
        let holders: Vec<Holder> = alike.iter().flat_map(|eased| eased.holders.clone()).collect();
        let lessons = lessons_of(model, &holders).into_iter().map(Fact::Lesson);
        let rules: BTreeSet<Fact> = alike.iter().map(|eased| Fact::Rule(eased.rule)).collect();
        let at = self.closest(&lessons.chain(rules).collect::<Vec<_>>());
        let Some(Case { conflict, repairs, .. }) = self.cases.get_mut(at) else { return };
        if let Some(first) = repairs.first_mut() {
            let all: Vec<Change> = [first.clone(), one_for_all(model, alike)].concat();
            *first = furthest(model, all.iter());
        }
        if holders.is_empty() || !stated_in(model, &holders).is_empty() {
            conflict.further.push(reach_of(model, alike));
        }
    }

    /// A new conflict of the input as stated that has one of these rules. `earlier` are the first
    /// repairs of the causes that rest on no comfort.
    fn conflict_for(&mut self, alike: &[&Eased], earlier: &[Change]) -> Option<(Proof, Core)> {
        let proofs = alike.iter().filter_map(|eased| Some((false, eased.proof.as_ref()?)));
        let leads = alike.iter().filter_map(|eased| Some((true, eased.lead.as_ref()?)));
        // A proof that needs the rule of a known cause too shows only more of that cause.
        let is_known = |&id: &RuleId| self.cases.iter().any(|case| case.has(Fact::Rule(id)));
        let all = proofs.chain(leads).filter(|(_, grounds)| !grounds.eased.iter().any(is_known));
        let (_, grounds) =
            all.min_by_key(|&(is_lead, it)| (is_lead, it.eased.len(), it.holders.len()))?;
        let (oracle, comforts) = (&mut self.oracle, &self.sandbox.comforts.clone());
        let (proof, core) =
            self.sandbox.with(earlier, |model| conflict_on(model, grounds, comforts, oracle));
        let core = self.as_stated(core, earlier)?;
        let is_own = alike.iter().any(|eased| core.facts.contains(&Fact::Rule(eased.rule)));
        let is_new = self.cases.iter().all(|case| case.conflict.facts != core.facts);
        (is_own && is_new).then_some((proof, core))
    }

    /// `all` are the changes for which there is a timetable.
    fn open_case_for(&mut self, alike: &[&Eased], proof: &Proof, core: Core, all: &[Change]) {
        let (problem, model) = (self.request.problem, self.request.problem.model);
        let conflict = Conflict::of_core(&self.oracle, problem, core, &near(proof));
        let reach =
            Some(reach_of(model, alike)).filter(|it| it.proved.len() + it.unproved.len() > 1);
        let reach = reach.filter(|_| alike.len() > 1);
        let mut case = Case::new(Conflict { reach, ..conflict }, &near(proof));
        let own = one_for_all(model, alike);
        case.repairs.push(self.enough_for(&case.conflict, own, all));
        self.add_case(case, proof);
    }

    /// The changes, with those of `all` that bear on the conflict unless they end it alone. The
    /// timetable for `all` shows that those do.
    fn enough_for(&mut self, conflict: &Conflict, own: Vec<Change>, all: &[Change]) -> Vec<Change> {
        let (model, lessons) = (self.request.problem.model, conflict.lessons().collect::<Vec<_>>());
        let bearing = all.iter().filter(|change| change.bears_on(model, &conflict.facts, &lessons));
        let (more, oracle) = (furthest(model, own.iter().chain(bearing)), &mut self.oracle);
        let ends_it = |model: &Model| {
            matches!(oracle.ask(model, &conflict.facts, NEARBY_WORK), Finding::Possible(_))
        };
        if more == own || self.sandbox.with(&own, ends_it) { own } else { more }
    }

    /// Where the rule fails for many, another repair would mend only the one that is told.
    fn add_other_repairs(&mut self, at: usize) {
        if self.cases[at].conflict.reach.is_none() {
            let others = self.first_changes(Some(at));
            self.oracle.most_work = OTHER_REPAIRS_WORK;
            self.sandbox.add_repairs(&mut self.oracle, &mut self.cases[at], &others);
            self.oracle.most_work = u64::MAX;
        }
    }
}

pub(super) fn with_eased(changes: &[Change], eased: &[Eased]) -> Vec<Change> {
    changes.iter().chain(eased.iter().map(|it| &it.change)).cloned().collect()
}

/// Those of one row, and those of many rows that say the same for different people. A row that
/// fails only together with others that are eased joins the first of its kind.
fn told_together<'e>(model: &Model, eased: &'e [Eased]) -> Vec<Vec<&'e Eased>> {
    let mut of_kind: BTreeMap<_, BTreeMap<RuleId, Vec<&Eased>>> = BTreeMap::new();
    for one in eased {
        let rule = &model.rules[one.rule];
        let sort = one
            .holders
            .first()
            .map(|it| [matches!(it, Holder::Group(_)), matches!(it, Holder::Lecturer(_))]);
        of_kind
            .entry((rule.kind, rule.value, sort))
            .or_default()
            .entry(one.rule)
            .or_default()
            .push(one);
    }
    let fails_alone = |eased: &&Eased| eased.proof.as_ref().is_some_and(|it| it.eased.is_empty());
    let of_rows = |rows: BTreeMap<RuleId, Vec<&'e Eased>>| {
        let (mut sets, others): (Vec<_>, Vec<_>) =
            rows.into_values().partition(|row| row.iter().any(fails_alone));
        if !(1..MANY_ROWS).contains(&sets.len()) {
            sets = vec![sets.concat()];
        }
        sets[0].extend(others.concat());
        sets
    };
    let mut sets: Vec<_> = of_kind.into_values().flat_map(of_rows).collect();
    sets.sort_by_key(|set| std::cmp::Reverse(set.len()));
    sets
}

fn reach_of(model: &Model, alike: &[&Eased]) -> Reach {
    let named = |is_proved: bool| {
        let own = alike.iter().filter(|eased| eased.proof.is_some() == is_proved);
        fewest_names(
            model,
            &own.flat_map(|eased| stated_in(model, &eased.holders)).collect::<Vec<_>>(),
        )
    };
    Reach { rule: alike[0].rule, proved: named(true), unproved: named(false) }
}

/// Gives each of the rules the value that the neediest has. That is one thing to do, and leaves the
/// next run some slack: values that are fitted to one timetable can be very hard to meet again.
fn one_for_all(model: &Model, alike: &[&Eased]) -> Vec<Change> {
    let value = |eased: &&Eased| {
        if let Change::Value { value, .. } = eased.change { Some(value) } else { None }
    };
    let stated = model.rules[alike[0].rule].value;
    let most = alike.iter().filter_map(value).max_by_key(|value| value.abs_diff(stated));
    let change = |eased: &&Eased| match value(eased).and(most) {
        Some(value) => Change::Value { rule: eased.rule, value },
        None => eased.change.clone(),
    };
    furthest(model, alike.iter().map(change).collect::<Vec<_>>().iter())
}

/// The changes, each once, and of a rule's values only the one that eases it most.
fn furthest<'c>(model: &Model, changes: impl Iterator<Item = &'c Change> + Clone) -> Vec<Change> {
    let reach = |change: &Change| match *change {
        Change::Value { rule, value } => Some(value.abs_diff(model.rules[rule].value)),
        Change::Soften { .. } | Change::DropRule { .. } => Some(u32::MAX),
        _ => None,
    };
    let mut most: BTreeMap<RuleId, u32> = BTreeMap::new();
    for change in changes.clone() {
        if let (Target::Rule(id), Some(reach)) = (change.target(), reach(change)) {
            most.entry(id).and_modify(|most| *most = reach.max(*most)).or_insert(reach);
        }
    }
    let is_furthest = |change: &&Change| match (change.target(), reach(change)) {
        (Target::Rule(id), Some(reach)) => reach == most[&id],
        _ => true,
    };
    let mut kept = Vec::new();
    changes.filter(is_furthest).for_each(|change| push_new(&mut kept, change.clone()));
    kept
}

fn lessons_of(model: &Model, holders: &[Holder]) -> Vec<LessonId> {
    let is_theirs =
        |&id: &LessonId| model.holders_around(id).any(|holder| holders.contains(&holder));
    LessonId::all(&model.lessons).filter(is_theirs).collect()
}

/// A conflict among all lessons and the comforts of some grounds. The lessons of their own people
/// are most often enough, and far quicker to shrink.
fn conflict_on(
    model: &Model,
    grounds: &Grounds,
    comforts: &[RuleId],
    oracle: &mut Oracle,
) -> (Proof, Core) {
    let plays_part = |fact: &Fact| match fact {
        Fact::Rule(id) => grounds.rules.contains(id) || comforts.binary_search(id).is_err(),
        _ => true,
    };
    let about = |lessons: &[LessonId]| -> Vec<Fact> {
        Part::Whole.about(model, lessons).into_iter().filter(plays_part).collect()
    };
    let all = about(&LessonId::all(&model.lessons).collect::<Vec<_>>());
    let mut asked = [about(&lessons_of(model, &grounds.holders)), all.clone()].into_iter();
    let found = asked.find_map(|facts| match oracle.ask(model, &facts, NEARBY_WORK) {
        Finding::Impossible(proof) => Some(proof),
        Finding::Possible(_) | Finding::Unknown(_) => None,
    });
    let proof = found.unwrap_or(Proof { facts: all, shortage: None, by: By::Learning });
    let core = shrink(oracle, model, &proof);
    (proof, core)
}
