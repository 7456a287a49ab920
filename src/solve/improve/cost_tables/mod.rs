//! Whatever can be priced before the search starts, worked out once from the rules and shared
//! by all threads.
//!
//! Times are *slots* here: the periods of the week, numbered through.

mod days;
mod rivals;
mod singles;
mod untabled;

use std::sync::Arc;

pub(super) use rivals::Rivals;
pub(super) use untabled::{Item, UntabledRules};

use super::price::{self, FORBIDDEN, Price};
use crate::model::{bits, stretch};
use crate::rules::PairKind;
use crate::rules::pair::Effect;
use crate::rules::set::Limits;
use crate::solve::problem::{Booking, Check, CompiledProblem, Limit, NO_ROOM, Place, Variant};

/// When, in which of the problem's variants and in which first room a meeting is held.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Spot {
    pub variant: u32,
    pub slot: u16,
    pub room: u16,
}

/// A `same room` rule on a set of lessons.
#[derive(Clone, Copy)]
pub(super) struct SameRoomCounter {
    /// The first of its cells: for each room the meetings in it, and then the number of rooms in
    /// use.
    pub cells: u32,
    pub allowed: u32,
    /// The price of each further room.
    pub price: Price,
}

/// What a meeting pays and touches in one of its variants.
#[derive(Default)]
pub(super) struct VariantCosts {
    pub row: usize,
    /// The variant's place, at the start of the week and in no room.
    pub place: Place,
    /// The slots at which it can start.
    pub starts: Box<[u16]>,
    /// For each slot.
    time_prices: Arc<[Price]>,
    /// For `NO_ROOM`, and then for each room.
    room_prices: Arc<[Price]>,
    pub least_room_price: Price,
    /// The cells of room 0 that it takes from slot 0 on: one for each period and layer.
    pub room_cells: Box<[u32]>,
    pub counters: Vec<SameRoomCounter>,
    /// The first cell of each week whose days have prices of their own. See `days`.
    pub daily: Vec<u32>,
    /// The first cell of each week whose days add up to a figure that has a price.
    pub weekly: Vec<u32>,
    /// Items of `UntabledRules`: the first day of each route, and those that a move to any day
    /// touches.
    pub routes: Vec<u32>,
    pub items: Vec<u32>,
    /// Those that only a change of team touches.
    pub team_items: Vec<u32>,
    pub has_links: bool,
    /// The rows whose meetings a hard rule keeps on the same day or period as its own.
    pub ties: Vec<(usize, PairKind)>,
}

impl VariantCosts {
    /// `FORBIDDEN` for a slot at which it cannot start, or that the week does not have.
    #[inline]
    pub fn time_price(&self, slot: u16) -> Price {
        self.time_prices.get(slot as usize).copied().unwrap_or(FORBIDDEN)
    }

    #[inline]
    pub fn room_price(&self, room: u16) -> Price {
        self.room_prices[room.wrapping_add(1) as usize]
    }

    /// The mask of its periods from a start on.
    #[inline]
    pub fn periods(&self, start: u8) -> u64 {
        Place { start, ..self.place }.periods()
    }
}

/// In a room's cell: nobody has it then.
pub(super) const VACANT: u32 = u32::MAX;
/// In a room's cell: it is closed then.
pub(super) const CLOSED: u32 = u32::MAX - 1;

pub(super) struct CostTables<'p> {
    pub problem: &'p CompiledProblem<'p>,
    /// One for each of the problem's variants.
    pub costs: Vec<VariantCosts>,
    /// The day and period of each slot.
    pub times: Vec<(u8, u8)>,
    /// The cells of an empty timetable. The rooms' come first, by slot, layer and room.
    pub cells: Vec<u32>,
    /// How many of them each slot has.
    pub cells_in_slot: usize,
    /// The tables that the cells of diaries point into.
    pub entries: Vec<Price>,
    /// For each room, the periods that it must stay empty between any two meetings. Empty if no
    /// room has a diary.
    pub pauses: Vec<u8>,
    pub rivals: Rivals,
    pub untabled: UntabledRules,
}

impl<'p> CostTables<'p> {
    pub fn new(problem: &'p CompiledProblem<'p>) -> CostTables<'p> {
        let times = (0..problem.days as u8)
            .flat_map(|day| (0..problem.periods as u8).map(move |start| (day, start)));
        let mut tables = CostTables {
            problem,
            costs: problem
                .variants
                .iter()
                .map(|variant| VariantCosts::new(problem, variant))
                .collect(),
            times: times.collect(),
            cells: Vec::new(),
            cells_in_slot: problem.layers.count() * problem.rooms.count(),
            entries: Vec::new(),
            pauses: pauses(problem),
            rivals: Rivals::new(problem),
            untabled: UntabledRules::default(),
        };
        for event in &problem.events {
            event.variants.clone().for_each(|variant| tables.costs[variant].row = event.row);
        }
        tables.add_room_cells();
        singles::add(&mut tables);
        let mut day_tables = days::DayTables::default();
        for diary in 0..problem.diaries.len() {
            let mut checks = tables.checks_of(diary);
            checks.retain(|check| !tables.add_counter(diary, check));
            day_tables.add(&mut tables, diary, &mut checks);
            untabled::add_diary(&mut tables, diary, checks);
        }
        (0..problem.rows.len()).for_each(|row| tables.add_links(row));
        untabled::add_rows(&mut tables);
        tables
    }

    #[inline]
    pub fn of(&self, spot: Spot) -> &VariantCosts {
        &self.costs[spot.variant as usize]
    }

    #[inline]
    pub fn place(&self, spot: Spot) -> Place {
        let (day, start) = self.times[spot.slot as usize];
        Place { day, start, room: spot.room, ..self.of(spot).place }
    }

    /// `None` unless the booking comes from one of the event's variants.
    pub fn spot(&self, event: usize, booking: &Booking) -> Option<Spot> {
        let place = booking.place;
        let variant = self.variant_like(event, place)?;
        Some(Spot {
            variant,
            slot: self.slot(place.day.into(), place.start.into()),
            room: place.room,
        })
    }

    pub fn slot(&self, day: usize, period: usize) -> u16 {
        (day * self.problem.periods + period) as u16
    }

    /// The event's variant with the weeks, team and pins of this place.
    pub fn variant_like(&self, event: usize, place: Place) -> Option<u32> {
        let is_like = |own: Place| own.layers == place.layers && own.agrees_with(place);
        self.problem.events[event]
            .variants
            .clone()
            .find(|&variant| is_like(self.costs[variant].place))
            .map(|variant| variant as u32)
    }

    /// The cells that a meeting takes in a room.
    #[inline]
    pub fn room_cells(&self, spot: Spot, room: u16) -> impl Iterator<Item = usize> + Clone {
        let first = spot.slot as usize * self.cells_in_slot + room as usize;
        self.of(spot).room_cells.iter().map(move |&cell| first + cell as usize)
    }

    fn add_room_cells(&mut self) {
        let rooms = &self.problem.rooms;
        for &(day, period) in &self.times {
            for layer in 0..self.problem.layers.count() {
                let is_closed = |room| {
                    rooms.closed(room, 1 << layer, day.into()) & stretch(period.into(), 1) != 0
                };
                self.cells.extend(
                    (0..rooms.count() as u16)
                        .map(|room| if is_closed(room) { CLOSED } else { VACANT }),
                );
            }
        }
    }

    /// All of a diary's rules. With every meeting placed, the hard ones gain nothing from being
    /// bounded together.
    fn checks_of(&self, diary: usize) -> Vec<Check> {
        let diary = &self.problem.diaries[diary];
        let unstated = diary
            .hard
            .iter()
            .filter(|check| matches!(check, Check::Travel | Check::Sharing))
            .cloned();
        diary.limits.iter().cloned().map(Check::Limit).chain(unstated).collect()
    }

    /// Calls `change` with the costs of each variant in which a meeting is in the diary.
    fn for_each_variant_in(&mut self, diary: usize, mut change: impl FnMut(&mut VariantCosts)) {
        let problem = self.problem;
        for row in problem.diaries[diary].rows.iter().map(|&row| row as usize) {
            let teams = problem.membership(row, diary).teams;
            let variants = self.costs[problem.variants_of_row(row)].iter_mut();
            variants.filter(|costs| teams >> costs.place.team & 1 == 1).for_each(&mut change);
        }
    }

    /// Takes over the check if it is a `same room` rule.
    fn add_counter(&mut self, diary: usize, check: &Check) -> bool {
        let counts_rooms = |limit: &&Limit| limit.measure.limits(Limits::DifferentRooms);
        let Some(limit) = check.limit().filter(counts_rooms) else { return false };
        let price = price::of_excess(limit, 1, self.problem.model.calendar.weeks as u64);
        let counter =
            SameRoomCounter { cells: self.cells.len() as u32, allowed: limit.value, price };
        self.cells.resize(self.cells.len() + self.problem.rooms.count() + 1, 0);
        self.for_each_variant_in(diary, |costs| costs.counters.push(counter));
        true
    }

    fn add_links(&mut self, at: usize) {
        let (problem, row) = (self.problem, &self.problem.rows[at]);
        let links = row
            .linked
            .iter()
            .flat_map(|linked| linked.hard.iter().map(|link| (linked.row, link.kind)));
        let paired = row
            .diaries
            .iter()
            .map(|membership| &problem.diaries[membership.diary as usize])
            .flat_map(|diary| {
                let hard = diary.limits.iter().filter(|limit| limit.weight == 0);
                let kinds = hard.filter_map(|limit| limit.kind.as_pair());
                kinds.flat_map(|kind| diary.rows.iter().map(move |&other| (other as usize, kind)))
            });
        let ties: Vec<_> = links
            .chain(paired)
            .filter(|(_, kind)| {
                kind.fixes_offsets() || matches!(kind.effect(), Effect::OneDay | Effect::OnePeriod)
            })
            .collect();
        for costs in &mut self.costs[problem.variants_of_row(at)] {
            costs.has_links = !row.linked.is_empty();
            costs.ties.clone_from(&ties);
        }
    }
}

impl VariantCosts {
    fn new(problem: &CompiledProblem, variant: &Variant) -> VariantCosts {
        let (layers, rooms) = (problem.layers.count(), problem.rooms.count());
        let cells = |period: usize| {
            bits(variant.layers).map(move |layer| ((period * layers + layer) * rooms) as u32)
        };
        VariantCosts {
            place: variant.place(0, 0, NO_ROOM),
            starts: variant
                .times()
                .map(|(day, start)| (day * problem.periods + start) as u16)
                .collect(),
            room_cells: (0..variant.length.into()).flat_map(cells).collect(),
            ..VariantCosts::default()
        }
    }
}

fn pauses(problem: &CompiledProblem) -> Vec<u8> {
    let of_room = |room: u16| {
        let limits = problem
            .diary_of_room(room)
            .into_iter()
            .flat_map(|diary| problem.diaries[diary].pauses());
        let for_all = limits.filter(|limit| problem.model.rules[limit.rule].only.is_none());
        for_all.map(|limit| limit.value.min(problem.periods as u32) as u8).max().unwrap_or(0)
    };
    (0..problem.rooms.count() as u16)
        .take_while(|_| problem.has_room_diaries())
        .map(of_room)
        .collect()
}
