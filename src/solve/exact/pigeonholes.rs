//! Matching inside the search: over each tight clique's periods, over days with a limit, and over
//! the rooms.
//!
//! Other constraints already enforce all of this. Matching only sees the end sooner.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::rooms::{Classes, RoomVariable};
use super::values::{Choice, shapes};
use crate::csp::constraints::Matching;
use crate::csp::network::Network;
use crate::model::bits;
use crate::rules::week::Cap;
use crate::solve::counting::{clash_graph, cover, maximal_cliques, sets_days_apart};
use crate::solve::problem::{Check, CompiledProblem, Place};

/// A matching's memory grows with the square of its slots.
const MOST_SLOTS: usize = 6000;
/// The steps spent on looking for cliques, for each meeting.
const CLIQUE_STEPS: u64 = 2000;

/// How a matching numbers the slots of one layer.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Slots {
    Periods,
    /// A meeting takes its day once for each of its periods.
    DayLoads,
    /// A meeting takes its day once.
    Days,
    Rooms,
}

/// For each item of a variable, the slot of each value.
type Items = Vec<Arc<[u32]>>;

struct Builder<'a, 'p> {
    problem: &'p CompiledProblem<'p>,
    classes: &'a Classes,
    shapes: Vec<usize>,
    items: FxHashMap<(Slots, usize, Rc<[u16]>), Items>,
}

pub(super) fn add(
    network: &mut Network,
    problem: &CompiledProblem,
    times: &[Choice],
    room_vars: &[RoomVariable],
    classes: &Classes,
) {
    let mut builder =
        Builder { problem, classes, shapes: shapes(times), items: FxHashMap::default() };
    let (days, periods) = (problem.days, problem.days * problem.periods);
    let of_rows =
        |rows: &[u32]| problem.events_of(rows).map(|event| &times[event]).collect::<Vec<_>>();
    for rows in tight_cliques(problem) {
        builder.add(network, Slots::Periods, vec![1; periods], &of_rows(&rows));
    }
    for (_, rows) in sets_days_apart(problem) {
        builder.add(network, Slots::Days, vec![1; days], &of_rows(&rows));
    }
    for (at, diary) in
        problem.diaries.iter().enumerate().filter(|(_, diary)| problem.is_one_at_a_time(diary))
    {
        let rows = problem.sure_rows(at);
        for limit in diary.hard.iter().filter_map(Check::strict_limit).filter(|limit| limit.always)
        {
            let slots = match limit.cap() {
                Cap::PeriodsADay => Slots::DayLoads,
                Cap::MeetingsADay => Slots::Days,
                Cap::Day(_) | Cap::Week(_) | Cap::LeastInWeek | Cap::Nothing => continue,
            };
            builder.add(network, slots, vec![limit.value as usize; days], &of_rows(&rows));
        }
    }
    let capacities = classes
        .members
        .iter()
        .flat_map(|rooms| std::iter::repeat_n(rooms.len(), periods))
        .collect();
    builder.add(
        network,
        Slots::Rooms,
        capacities,
        &room_vars.iter().map(|room_var| &room_var.choice).collect::<Vec<_>>(),
    );
}

/// The stated and the found cliques whose load is more than half of what their most confined
/// meeting can cover.
fn tight_cliques(problem: &CompiledProblem) -> Vec<Vec<u32>> {
    let room = |event: usize| {
        let of_day = |day| {
            problem
                .variants_of(event)
                .iter()
                .fold(0, |all, variant| all | cover(variant, day))
                .count_ones()
        };
        (0..problem.days).map(of_day).sum::<u32>() as usize
    };
    let rooms: Vec<usize> = (0..problem.events.len()).map(room).collect();
    let is_tight = |rows: &[u32]| {
        let load: usize = problem
            .events_of(rows)
            .map(|event| problem.rows[problem.events[event].row].duration)
            .sum();
        rows.len() > 1
            && problem.events_of(rows).any(|event| rooms[event] > 1 && 2 * load > rooms[event])
    };
    let mut cliques: Vec<Vec<u32>> = problem
        .cliques
        .iter()
        .map(|clique| clique.rows.clone())
        .filter(|rows| is_tight(rows))
        .collect();
    let mut known: FxHashSet<Vec<u32>> = cliques.iter().cloned().collect();
    let (most, mut budget) =
        (cliques.len() + problem.rows.len(), CLIQUE_STEPS * problem.events.len() as u64);
    let graph = clash_graph(problem, &mut budget).unwrap_or_default();
    maximal_cliques(&graph, &mut budget, &mut |rows, _| {
        let mut rows = rows.to_vec();
        rows.sort_unstable();
        if is_tight(&rows) && known.insert(rows.clone()) {
            cliques.push(rows);
        }
        cliques.len() < most
    });
    cliques
}

impl Builder<'_, '_> {
    /// One matching for all layers, since a fortnightly meeting must take one of two. `capacities`
    /// are those of a layer.
    fn add(
        &mut self,
        network: &mut Network,
        slots: Slots,
        capacities: Vec<usize>,
        choices: &[&Choice],
    ) {
        if choices.len() < 3 || capacities.len() * self.problem.layers.count() > MOST_SLOTS {
            return;
        }
        let mut matching = Matching::new(capacities.repeat(self.problem.layers.count()));
        for choice in choices {
            let key = (slots, self.shapes[choice.event], choice.rooms.clone());
            if !self.items.contains_key(&key) {
                self.items.insert(key.clone(), self.items_of(choice, slots, capacities.len()));
            }
            self.items[&key].iter().for_each(|slot_of| matching.add(choice.var, slot_of.clone()));
        }
        network.add_propagator(matching.implied());
    }

    /// An item for each period of the meeting in its first layer, its second, and so on.
    fn items_of(&self, choice: &Choice, slots: Slots, in_layer: usize) -> Items {
        let turns = choice
            .variants
            .iter()
            .map(|variant| variant.layers.count_ones() as usize)
            .max()
            .unwrap_or(0);
        let length = if slots == Slots::Days {
            1
        } else {
            choice.variants.first().map_or(0, |variant| variant.length.into())
        };
        let item = |turn: usize, offset: usize| {
            let slot = |place: Place| {
                Some(bits(place.layers).nth(turn)? * in_layer + self.slot(slots, place, offset)?)
            };
            choice
                .places()
                .map(|(_, place)| slot(place).map_or(Matching::NO_SLOT, |slot| slot as u32))
                .collect()
        };
        (0..turns).flat_map(|turn| (0..length).map(move |offset| item(turn, offset))).collect()
    }

    fn slot(&self, slots: Slots, place: Place, offset: usize) -> Option<usize> {
        let (days, periods) = (self.problem.days, self.problem.periods);
        let period = place.day as usize * periods + place.start as usize + offset;
        match slots {
            Slots::Periods => Some(period),
            Slots::DayLoads | Slots::Days => Some(place.day.into()),
            Slots::Rooms => Some(self.classes.of(place.room)? * days * periods + period),
        }
    }
}
