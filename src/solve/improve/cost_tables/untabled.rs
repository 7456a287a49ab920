//! The rules that no table prices, cut into items that are each priced afresh on a `State`.
//!
//! That is slow, so only a change that has passed all other rules gets this far.

use super::CostTables;
use super::singles::is_separable;
use crate::model::bits;
use crate::solve::improve::price::{self, Price};
use crate::solve::problem::single;
use crate::solve::problem::{Check, CompiledProblem, Link, Measure};
use crate::solve::state::State;

#[derive(Clone, Copy)]
pub(in crate::solve::improve) enum Item {
    /// A diary's way through one day.
    Route {
        diary: usize,
        layer: usize,
        day: usize,
    },
    Week {
        diary: usize,
        layer: usize,
    },
    /// A row's rules that look at time and room together.
    Row(usize),
}

#[derive(Default)]
pub(in crate::solve::improve) struct UntabledRules {
    pub items: Vec<Item>,
    /// For each diary, the checks of its `Route` items and of its `Week` items.
    checks: Vec<(Vec<Check>, Vec<Check>)>,
}

impl UntabledRules {
    pub fn price(&self, item: usize, state: &State) -> Price {
        let problem = state.problem;
        match self.items[item] {
            Item::Route { diary, layer, day } => {
                let price = |check: &Check| {
                    let units = state.excess_on(diary, check, layer, day);
                    price::of_check(problem, (diary, layer), check, units)
                };
                price::total(self.checks[diary].0.iter().map(price))
            }
            Item::Week { diary, layer } => {
                let price = |check: &Check| {
                    price::of_check(
                        problem,
                        (diary, layer),
                        check,
                        state.excess(diary, check, layer),
                    )
                };
                price::total(self.checks[diary].1.iter().map(price))
            }
            Item::Row(row) => price::total(
                problem.rows[row].events.clone().map(|event| of_event(state, row, event)),
            ),
        }
    }

    /// Whether a link is priced by its leading row's item, and not with the times.
    #[inline]
    pub fn has_link(link: &Link) -> bool {
        link.kind.looks_at_rooms()
    }
}

fn of_event(state: &State, row: usize, event: usize) -> Price {
    let (problem, booking) = (state.problem, state.booking(event));
    let rules = problem.rows[row]
        .singles
        .iter()
        .map(|&id| &problem.model.rules[id])
        .filter(|rule| !is_separable(rule));
    let singles =
        rules.map(|rule| price::of_rule(rule, single::units_in_term(problem, rule, row, &booking)));
    let links =
        room_links(problem, row).filter(|(_, link)| link.leads).flat_map(|(other_row, link)| {
            let others = problem.rows[other_row]
                .events
                .clone()
                .filter(move |&other| other_row != row || other < event);
            others.map(|other| price::of_link(problem, link, booking.place, state.places()[other]))
        });
    price::total(singles.chain(links))
}

fn room_links<'p>(
    problem: &'p CompiledProblem,
    row: usize,
) -> impl Iterator<Item = (usize, &'p Link)> {
    let linked = problem.rows[row].linked.iter();
    let links = linked.flat_map(|linked| {
        linked.hard.iter().chain(&linked.weighted).map(|link| (linked.row, link))
    });
    links.filter(|(_, link)| UntabledRules::has_link(link))
}

pub(super) fn add_diary(tables: &mut CostTables, diary: usize, checks: Vec<Check>) {
    let is_daily = |check: &Check| {
        check.limit().is_none_or(|limit| {
            limit.tolerance == 0
                && matches!(limit.measure, Measure::Route(kind) if kind.of_sum(limit.value, 1) == 1)
        })
    };
    let (daily, weekly): (Vec<_>, Vec<_>) = checks.into_iter().partition(is_daily);
    // Some rules between lessons count in every week, whichever the meetings run in.
    let everywhere = weekly.iter().any(|check| !check.reads_days());
    let problem = tables.problem;
    for layer in bits(problem.layers.of(problem.model.calendar.term())) {
        let is_in = move |layers: u64| layers >> layer & 1 == 1;
        if !daily.is_empty() {
            let first = tables.untabled.items.len() as u32;
            tables.untabled.items.extend((0..problem.days).map(|day| Item::Route {
                diary,
                layer,
                day,
            }));
            tables.for_each_variant_in(diary, |costs| {
                costs.routes.extend(is_in(costs.place.layers).then_some(first))
            });
        }
        if !weekly.is_empty() {
            let item = tables.untabled.items.len() as u32;
            tables.untabled.items.push(Item::Week { diary, layer });
            tables.for_each_variant_in(diary, |costs| {
                costs.items.extend((everywhere || is_in(costs.place.layers)).then_some(item));
            });
        }
    }
    tables.untabled.checks.push((daily, weekly));
}

pub(super) fn add_rows(tables: &mut CostTables) {
    let problem = tables.problem;
    for (at, row) in problem.rows.iter().enumerate() {
        let mut rows: Vec<usize> =
            room_links(problem, at).filter(|(_, link)| link.leads).map(|link| link.0).collect();
        if rows.is_empty() && row.singles.iter().all(|&id| is_separable(&problem.model.rules[id])) {
            continue;
        }
        rows.push(at);
        for variant in rows.into_iter().flat_map(|row| problem.variants_of_row(row)) {
            tables.costs[variant].items.push(tables.untabled.items.len() as u32);
        }
        tables.untabled.items.push(Item::Row(at));
    }
}
