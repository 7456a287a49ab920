//! FET's preferences of 99% and more, which its users write for "all but compulsory".
//!
//! FET gives up a preference of weight `w` once in `1 / (1 - w)` tries, also for a locked activity.
//! A timetable that breaks many near-hard ones is of no use to those users, and FET cannot generate
//! from its locks.

use super::decide::{Attempt, Verdict, decide};
use super::problem::{CompiledProblem, Part, Preferences};
use crate::model::{Format, Model, Rule, Timetable};

const NEAR_HARD: f64 = 0.99;
/// Below this many tries in all, FET gets past the broken preferences at once.
const MOST_TRIES: f64 = 10_000.0;
/// A few seconds.
const MOST_WORK: u64 = 2_000_000_000;

/// The model with its near-hard preferences made hard, and a timetable for that, if the first
/// timetable breaks too many and one is soon found. `broken` gives the units by which the first
/// breaks each rule.
pub(crate) fn keep(
    model: &Model,
    broken: impl FnOnce() -> Vec<u64>,
    attempt: Attempt,
) -> Option<(Model, Timetable)> {
    if !matches!(model.format, Format::Fet(_))
        || !model.rules.iter().any(|rule| tries(rule).is_some())
    {
        return None;
    }
    let rules = model.rules.iter().zip(broken());
    if rules.filter_map(|(rule, units)| Some(tries(rule)? * units as f64)).sum::<f64>() < MOST_TRIES
    {
        return None;
    }
    let mut strict = model.clone();
    strict
        .rules
        .iter_mut()
        .filter(|rule| tries(rule).is_some())
        .for_each(|rule| rule.weight = None);
    let problem = CompiledProblem::new(&strict, &Part::Whole, Preferences::Ignored);
    let decision = decide(&problem, &Part::Whole, Attempt { most_work: MOST_WORK, ..attempt });
    let timetable = matches!(decision.verdict, Verdict::Solved)
        .then(|| problem.timetable(&decision.bookings))?;
    Some((strict, timetable))
}

/// How often FET tries before it gives up one unit of a near-hard preference.
fn tries(rule: &Rule) -> Option<f64> {
    let weight = rule.weight?.price();
    (weight >= NEAR_HARD).then(|| 1.0 / (1.0 - weight).max(1.0 / MOST_TRIES / 2.0))
}
