//! The last stage of a change: the rules that no table prices.

use super::{CostState, Move};
use crate::solve::improve::cost_tables::{CostTables, Item, Spot};
use crate::solve::improve::price::{Price, Sum};
use crate::solve::problem::{Booking, NO_BUILDING};
use crate::solve::state::State;

/// The timetable once more as a `State`, with the price of each of the cost tables' items in it.
#[derive(Clone)]
pub(super) struct Items<'t> {
    state: State<'t>,
    prices: Vec<Price>,
    /// Scratch: the items that a change touches, with their new prices.
    touched: Vec<(u32, Price)>,
    is_touched: Vec<bool>,
    /// Scratch: the meetings of a change, as they were and as they would be.
    bookings: Vec<(usize, [Booking; 2])>,
}

impl<'t> Items<'t> {
    pub fn new(tables: &'t CostTables<'t>, bookings: &[Booking]) -> Option<Items<'t>> {
        let count = Some(tables.untabled.items.len()).filter(|&count| count > 0)?;
        let mut state = State::new(tables.problem);
        bookings.iter().enumerate().for_each(|(event, booking)| state.place(event, booking));
        let prices = (0..count).map(|item| tables.untabled.price(item, &state)).collect();
        Some(Items {
            state,
            prices,
            touched: Vec::new(),
            is_touched: vec![false; count],
            bookings: Vec::new(),
        })
    }

    pub fn total(&self) -> Sum {
        self.prices.iter().map(|&price| Sum::from(price)).sum()
    }

    /// All that is paid now where the moves come from. A day that they go to gets no cheaper by it.
    #[inline]
    pub fn most_to_gain(&self, tables: &CostTables, moves: &[Move]) -> Sum {
        let mut gain = 0;
        for step in moves {
            for_each_item(tables, step, step.from, |item| gain += Sum::from(self.prices[item]));
            if step.to.variant != step.from.variant {
                gain += tables
                    .of(step.to)
                    .items
                    .iter()
                    .map(|&item| Sum::from(self.prices[item as usize]))
                    .sum::<Sum>();
            }
        }
        gain
    }

    /// Makes the change in `bookings` if it raises the price by at most `allowance`.
    fn try_change(&mut self, tables: &CostTables, moves: &[Move], allowance: Sum) -> Option<Sum> {
        self.touched.clear();
        let mut change = 0;
        let ends = moves.iter().map(|step| (step, step.to));
        for (step, spot) in ends.chain(moves.iter().map(|step| (step, step.from))) {
            for_each_item(tables, step, spot, |item| {
                if !std::mem::replace(&mut self.is_touched[item], true) {
                    self.touched.push((item as u32, 0));
                    change -= Sum::from(self.prices[item]);
                }
            });
        }
        self.touched.iter().for_each(|&(item, _)| self.is_touched[item as usize] = false);
        self.book(1);
        for (item, price) in &mut self.touched {
            *price = tables.untabled.price(*item as usize, &self.state);
            change += Sum::from(*price);
            if change > allowance {
                break;
            }
        }
        if change > allowance {
            self.book(0);
            return None;
        }
        self.touched.iter().for_each(|&(item, price)| self.prices[item as usize] = price);
        Some(change)
    }

    fn book(&mut self, version: usize) {
        for &(event, _) in &self.bookings {
            self.state.unplace(event);
        }
        self.bookings
            .iter()
            .for_each(|(event, versions)| self.state.place(*event, &versions[version]));
    }
}

/// The items that a move touches at one of its two spots.
#[inline]
fn for_each_item(tables: &CostTables, step: &Move, spot: Spot, mut found: impl FnMut(usize)) {
    let (costs, day) = (tables.of(spot), tables.times[spot.slot as usize].0 as usize);
    costs.routes.iter().for_each(|&first| found(first as usize + day));
    costs.items.iter().for_each(|&item| found(item as usize));
    if let Some(items) = tables.untabled.of_room.get(spot.room as usize) {
        items.iter().for_each(|&item| found(item as usize));
    }
    if step.from.variant != step.to.variant
        && tables.of(step.from).place.team != tables.of(step.to).place.team
    {
        costs.team_items.iter().for_each(|&item| found(item as usize));
    }
}

impl CostState<'_> {
    /// `None` if the rest would raise the cost by more than `allowance`. Otherwise its part of the
    /// change is made.
    #[inline]
    pub(super) fn price_untabled(&mut self, moves: &[Move], allowance: Sum) -> Option<Sum> {
        let Some(items) = &mut self.items else { return Some(0) };
        items.bookings.clear();
        for step in moves {
            let mut booking = Booking::from(self.tables.place(step.to));
            if let Some(&(_, parts)) = self.new_parts.iter().find(|(event, _)| *event == step.event)
            {
                booking.parts = parts;
            }
            items
                .bookings
                .push((step.event as usize, [items.state.booking(step.event as usize), booking]));
        }
        items.try_change(self.tables, moves, allowance)
    }

    /// The building of the meeting that is nearest in time to a spot, in the day of someone who
    /// minds walking.
    #[inline]
    pub(super) fn neighbours_building(&self, event: u32, spot: Spot) -> u16 {
        let (tables, Some(items)) = (self.tables, &self.items) else { return NO_BUILDING };
        let (day, start) = tables.times[spot.slot as usize];
        let in_route = |&first: &u32| {
            let Item::Route { diary, layer, .. } = tables.untabled.items[first as usize] else {
                return None;
            };
            let others = items
                .state
                .events_on(diary, layer, day.into())
                .filter(|&other| other != event as usize);
            let places = others
                .map(|other| items.state.places()[other])
                .filter(|place| place.start != start);
            let sites = places.map(|place| {
                (place.start.abs_diff(start), tables.problem.rooms.building(place.room))
            });
            sites.filter(|site| site.1 != NO_BUILDING).min()
        };
        tables.of(spot).routes.iter().find_map(in_route).map_or(NO_BUILDING, |site| site.1)
    }
}
