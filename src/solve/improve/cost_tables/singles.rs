//! The prices of the rules on one meeting, for each start and for each room of each variant.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::CostTables;
use crate::model::{Rule, bits};
use crate::solve::improve::price::{self, FORBIDDEN, Price};
use crate::solve::problem::Place;
use crate::solve::problem::single;

/// Whether a rule's price is one for the time plus one for the room. Otherwise it is left to
/// `UntabledRules`.
pub(super) fn is_separable(rule: &Rule) -> bool {
    single::listed_rooms(rule).next().is_none()
}

pub(super) fn add(tables: &mut CostTables) {
    let problem = tables.problem;
    let mut known = FxHashSet::default();
    for (costs, variant) in tables.costs.iter_mut().zip(&problem.variants) {
        let row = costs.row;
        let team =
            problem.lesson_of(row).teams.get(variant.team as usize).map_or(&[][..], Vec::as_slice);
        let rules = problem.rows[row].singles.iter().map(|&id| &problem.model.rules[id]);
        let rules: Vec<_> = rules
            .filter(|rule| is_separable(rule) && single::covers(problem, rule, row, team))
            .collect();
        let price_of = |units: &dyn Fn(&Rule) -> u64| {
            price::total(rules.iter().map(|rule| price::of_rule(rule, units(rule))))
        };

        let mut times = vec![FORBIDDEN; tables.times.len()];
        for &slot in &costs.starts {
            let (day, start) = tables.times[slot as usize];
            let place = Place { day, start, ..costs.place };
            let layers = bits(variant.layers).map(|layer| problem.layers.weeks[layer]);
            times[slot as usize] = price_of(&|rule| {
                layers
                    .clone()
                    .map(|weeks| u64::from(weeks.count() * single::time_units(rule, place, weeks)))
                    .sum()
            });
        }
        let mut rooms = vec![FORBIDDEN; problem.rooms.count() + 1];
        let weeks = u64::from(problem.layers.weeks_in(variant.layers).count());
        for &room in variant.rooms.iter() {
            rooms[room.wrapping_add(1) as usize] =
                price_of(&|rule| weeks * u64::from(single::room_units(problem, rule, row, room)));
        }
        costs.least_room_price = rooms.iter().copied().min().unwrap_or(0);
        costs.time_prices = shared(&mut known, &times);
        costs.room_prices = shared(&mut known, &rooms);
    }
}

/// Most variants have the same prices as many others, and one copy of them stays in the processor's
/// cache.
fn shared(known: &mut FxHashSet<Arc<[Price]>>, prices: &[Price]) -> Arc<[Price]> {
    known.get(prices).cloned().unwrap_or_else(|| {
        let prices: Arc<[Price]> = prices.into();
        known.insert(prices.clone());
        prices
    })
}
