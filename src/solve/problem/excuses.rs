//! The periods of a diary that are no gaps: breaks, closed times, and those that a rule wants free.

use rustc_hash::FxHashMap;

use super::{Attendance, CompiledProblem, Part};
use crate::model::{Model, Person, Rule};
use crate::rules::week::{Excused, Rest};

/// For each person, the rules that want some of their periods free. A part of the input has them
/// all, or taking one away would make the rules on gaps harder.
pub(super) fn demands<'m>(
    model: &'m Model,
    attendance: &Attendance,
) -> FxHashMap<Person, Vec<&'m Rule>> {
    let mut demands: FxHashMap<Person, Vec<&Rule>> = FxHashMap::default();
    for rule in model.rules.iter().filter(|rule| rule.excuses_gaps()) {
        for person in attendance.people_in(model, &rule.scope) {
            demands.entry(person).or_default().push(rule);
        }
    }
    demands
}

pub(super) fn of_lessons(problem: &CompiledProblem) -> Box<[Excused]> {
    let breaks = problem.layers.masks([&problem.model.calendar.breaks]);
    breaks.into_iter().map(|closed| Excused { closed, rests: Vec::new() }).collect()
}

pub(super) fn of_person(
    problem: &CompiledProblem,
    part: &Part,
    person: Person,
    demands: &[&Rule],
) -> Box<[Excused]> {
    let (model, layers) = (problem.model, &problem.layers);
    let closed = layers.masks(part.closed_for(model, person).chain([&model.calendar.breaks]));
    let times: Vec<Vec<u64>> = demands.iter().map(|rule| layers.masks(&rule.when)).collect();
    let of_day = |(at, closed): (usize, u64)| {
        let rest =
            |(rule, times): (&&Rule, &Vec<u64>)| Rest { periods: times[at], count: rule.value };
        Excused::new(closed, demands.iter().zip(&times).map(rest))
    };
    closed.into_iter().enumerate().map(of_day).collect()
}
