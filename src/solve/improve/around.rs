//! The cost that one meeting has a part in, worked out directly. For a few questions that is
//! quicker than cost tables.

use super::price::{self, Sum};
use crate::model::Cost;
use crate::solve::problem::single;
use crate::solve::state::State;

/// Between two states that differ in this placed meeting alone, it differs as the whole cost does.
pub(crate) fn cost_around(state: &State, event: usize) -> Cost {
    let (problem, booking) = (state.problem, state.booking(event));
    let at = problem.events[event].row;
    let row = &problem.rows[at];
    let rules =
        row.singles.iter().map(|&id| &problem.model.rules[id]).filter(|rule| !rule.is_hard());
    let mut sum: Sum = rules
        .map(|rule| {
            Sum::from(price::of_rule(rule, single::units_in_term(problem, rule, at, &booking)))
        })
        .sum();
    for linked in &row.linked {
        let others = problem.rows[linked.row].events.clone().filter(|&other| other != event);
        for other in others.map(|other| state.places()[other]).filter(|place| place.is_placed()) {
            sum += linked
                .weighted
                .iter()
                .map(|link| Sum::from(price::of_link(problem, link, booking.place, other)))
                .sum::<Sum>();
        }
    }
    for diary in row.diaries.iter().map(|membership| membership.diary as usize) {
        for limit in problem.diaries[diary].limits.iter().filter(|limit| limit.weight > 0) {
            for layer in 0..problem.layers.count() {
                let excess = state.limit_excess(diary, limit, layer);
                sum += Sum::from(price::of_excess(
                    limit,
                    excess,
                    price::payments(problem, diary, layer),
                ));
            }
        }
    }
    price::cost(sum)
}
