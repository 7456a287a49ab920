//! Shrinking by deletion: of a conflict until every fact is needed, and of a repair until every
//! change is.

use super::oracle::{Finding, Oracle, problem_of};
use super::switched::Switched;
use crate::csp::budget::Stop;
use crate::model::{Fact, Model};
use crate::solve::counting::{Shortage, count};
use crate::solve::decide::Proof;
use crate::solve::learning::problem_to_switch;
use crate::solve::problem::Part;

/// The work allowed for one count, and for one question in each pass over the facts that are still
/// in doubt.
const COUNTING_WORK: u64 = 20_000_000;
const PASSES: [u64; 3] = [30_000_000, 300_000_000, 3_000_000_000];

/// Drops items for as long as `holds` agrees, trying the first ones first, and many at once while
/// that goes well.
///
/// `holds` gets the items that would remain and those that would go. It answers with the ones that
/// it needed, in order.
pub(super) fn minimise<T: Clone + PartialEq>(
    mut items: Vec<T>,
    stop: &Stop,
    mut holds: impl FnMut(&[T], &[T]) -> Option<Vec<T>>,
) -> Vec<T> {
    let (mut kept, mut chunk) = (0, items.len().div_ceil(2));
    while kept < items.len() && !stop.is_due() {
        chunk = chunk.clamp(1, items.len() - kept);
        let rest = [&items[..kept], &items[kept + chunk..]].concat();
        match holds(&rest, &items[kept..kept + chunk]) {
            Some(needed) => {
                kept = needed.iter().take_while(|item| items[..kept].contains(item)).count();
                items = needed;
                chunk *= 2;
            }
            None if chunk == 1 => kept += 1,
            None => chunk /= 2,
        }
    }
    items
}

/// Proved facts, sorted.
pub(super) struct Core {
    pub facts: Vec<Fact>,
    pub is_minimal: bool,
}

/// The count that shows these facts to be impossible, if one does.
pub(super) fn shortage_in(model: &Model, facts: &[Fact]) -> Option<Shortage> {
    count(&problem_of(model, facts), &mut { COUNTING_WORK })
}

/// Every set of facts on the way is proved impossible by itself, so stopping early still leaves a
/// conflict.
pub(super) fn shrink(oracle: &mut Oracle, model: &Model, proof: &Proof) -> Core {
    let (mut facts, stop) = (proof.facts.clone(), oracle.stop);
    let load = |fact: &Fact| match *fact {
        Fact::Lesson(id) => Some(model.lessons[id].quarters as usize * model.lessons[id].duration),
        _ => None,
    };
    facts.sort_by_key(load);
    if proof.shortage.is_some() {
        // A conflict that a count shows is the easiest to understand, so first go only where one
        // still does.
        facts = minimise(facts, stop, |rest, _| {
            let shortage = shortage_in(model, rest)?;
            Some(among(rest, &Part::Whole.about(model, &shortage.lessons)))
        });
    } else {
        facts.sort_by_key(|fact| load(fact).is_none());
    }
    let problem = proof.shortage.is_none().then(|| problem_to_switch(model, &facts));
    let switched = problem.as_ref().and_then(|problem| Switched::new(problem, &facts, oracle));
    let mut shrinker = Shrinker { oracle, model, switched, needed: Vec::new() };
    for most_work in PASSES {
        facts = shrinker.first_core(facts, most_work);
        facts = minimise(facts, stop, |rest, dropped| shrinker.ask(rest, dropped, most_work));
    }
    let needed = shrinker.needed;
    facts.sort_unstable();
    Core { is_minimal: facts.iter().all(|fact| needed.contains(fact)), facts }
}

struct Shrinker<'a, 'o> {
    oracle: &'a mut Oracle<'o>,
    model: &'a Model,
    /// Unless a count shows the conflict, or the formula is too large.
    switched: Option<Switched<'a>>,
    /// The facts without which a timetable has been found.
    needed: Vec<Fact>,
}

impl Shrinker<'_, '_> {
    /// One refutation with every fact on leaves out most of those that play no part.
    fn first_core(&mut self, facts: Vec<Fact>, most_work: u64) -> Vec<Fact> {
        let Some(switched) =
            self.switched.as_mut().filter(|it| !it.has_refuted && it.can_answer(&facts))
        else {
            return facts;
        };
        switched.refute(&facts, most_work, self.oracle).unwrap_or(facts)
    }

    /// If `rest` is impossible, those of them that the proof needs.
    fn ask(&mut self, rest: &[Fact], dropped: &[Fact], most_work: u64) -> Option<Vec<Fact>> {
        if dropped.iter().any(|fact| self.needed.contains(fact)) {
            return None;
        }
        // A chunk in doubt is only halved, so it gets little work.
        let mut work = if dropped.len() > 1 { most_work / 4 } else { most_work };
        let switched = self.switched.as_mut().filter(|it| it.can_answer(rest));
        self.oracle.may_learn = switched.is_none();
        if let Some(switched) = switched {
            if let Some(core) = switched.refute(rest, work, self.oracle) {
                self.oracle.may_learn = true;
                return Some(core);
            }
            work /= 4;
        }
        let finding = self.oracle.ask(self.model, rest, work);
        self.oracle.may_learn = true;
        match (finding, dropped) {
            (Finding::Impossible(proof), _) => return Some(among(rest, &proof.facts)),
            (Finding::Possible(_), &[fact]) => {
                self.needed.push(fact);
                self.switched.iter_mut().for_each(|switched| switched.keep(fact));
            }
            _ => {}
        }
        None
    }
}

/// Those of the facts that are in a sorted list, in their own order.
pub(super) fn among(facts: &[Fact], sorted: &[Fact]) -> Vec<Fact> {
    facts.iter().copied().filter(|fact| sorted.binary_search(fact).is_ok()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_few_needed_items_among_many_are_found_in_few_questions() {
        let (wanted, mut questions) = ([3, 500, 501, 999], 0);
        let found = minimise((0..1000).collect(), &Stop::default(), |rest, _| {
            questions += 1;
            wanted.iter().all(|item| rest.contains(item)).then(|| rest.to_vec())
        });
        assert_eq!(found, wanted);
        assert!(questions < 100, "{questions}");
    }
}
