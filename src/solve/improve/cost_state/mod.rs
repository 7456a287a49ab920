//! A whole, legal timetable with its cost, kept so that a change is priced from what it touches.
//!
//! A change passes three stages, the cheapest first: its times, its rooms, and the rest. It is
//! turned down as soon as all that the later stages could still gain would not make up for it.

mod cells;
mod clashes;
mod rooms;
mod times;
mod untabled;

use cells::Cells;
pub(super) use clashes::Clashes;
pub(super) use rooms::Seating;
use untabled::Items;

use super::baseline::Baseline;
use super::cost_tables::{CostTables, Spot};
use super::price::Sum;
use crate::csp::rng::Rng;
use crate::solve::problem::{Booking, NO_ROOM, Parts};

/// One meeting's part in a change.
#[derive(Clone, Copy, Debug)]
pub(super) struct Move {
    pub event: u32,
    pub from: Spot,
    pub to: Spot,
}

#[derive(Clone)]
pub(super) struct CostState<'t> {
    pub tables: &'t CostTables<'t>,
    /// Where the meetings were, if they are to stay there.
    pub baseline: Option<&'t Baseline>,
    pub cost: Sum,
    /// One for each event.
    pub spots: Vec<Spot>,
    pub clashes: Clashes,
    /// For each event. They mean something only while it is in a combined room.
    parts: Vec<Parts>,
    /// The parts that the change on trial gives to events.
    new_parts: Vec<(u32, Parts)>,
    /// Scratch: the moves that did not get the room they asked for.
    unseated: Vec<usize>,
    cells: Cells,
    /// `None` if the cost tables' `untabled` is empty.
    items: Option<Items<'t>>,
}

impl<'t> CostState<'t> {
    /// The bookings must keep the hard rules. `None` if one is not from its event's variants.
    pub fn new(
        tables: &'t CostTables<'t>,
        baseline: Option<&'t Baseline>,
        bookings: &[Booking],
    ) -> Option<CostState<'t>> {
        let spots = bookings.iter().enumerate().map(|(event, booking)| tables.spot(event, booking));
        let mut state = CostState {
            tables,
            baseline,
            cost: 0,
            spots: spots.collect::<Option<_>>()?,
            clashes: Clashes::new(tables),
            parts: bookings.iter().map(|booking| booking.parts).collect(),
            new_parts: Vec::new(),
            unseated: Vec::new(),
            cells: Cells::new(tables.cells.clone()),
            items: Items::new(tables, bookings),
        };
        state.cost = state.items.as_ref().map_or(0, Items::total);
        for (event, booking) in bookings.iter().enumerate() {
            let spot = state.spots[event];
            state.clashes.enter(tables, event as u32, spot);
            state.cost += state.enter_time(event, spot)
                + state.take_rooms(event as u32, spot, booking.occupied());
            state.cells.keep();
        }
        Some(state)
    }

    pub fn booking(&self, event: usize) -> Booking {
        self.booking_at(self.spots[event], &self.parts[event])
    }

    pub fn bookings(&self) -> Vec<Booking> {
        (0..self.spots.len()).map(|event| self.booking(event)).collect()
    }

    /// Makes the change if it keeps the hard rules and raises the cost by at most `allowance`. The
    /// moves must be of different events, and free of clashes between people. Seating them can
    /// alter their rooms and add moves.
    #[inline]
    pub fn try_change(
        &mut self,
        moves: &mut Vec<Move>,
        seating: Seating,
        allowance: Sum,
        rng: &mut Rng,
    ) -> bool {
        match self.price(moves, seating, allowance, rng) {
            Some(change) => {
                self.commit(moves, change);
                true
            }
            None => {
                self.cells.undo();
                self.new_parts.clear();
                moves.iter().for_each(|step| self.spots[step.event as usize] = step.from);
                false
            }
        }
    }

    #[inline]
    fn price(
        &mut self,
        moves: &mut Vec<Move>,
        seating: Seating,
        allowance: Sum,
        rng: &mut Rng,
    ) -> Option<Sum> {
        let mut change = self.move_times(moves)?;
        let untabled_gain =
            self.items.as_ref().map_or(0, |items| items.most_to_gain(self.tables, moves));
        if seating != Seating::AsAsked
            && change - self.most_to_gain_in_rooms(moves) - untabled_gain > allowance
        {
            return None;
        }
        change += self.seat(moves, seating, rng)?;
        if change - untabled_gain > allowance {
            return None;
        }
        change += self.price_untabled(moves, allowance - change)?;
        Some(change)
    }

    fn commit(&mut self, moves: &[Move], change: Sum) {
        self.cost += change;
        self.cells.keep();
        for (event, parts) in self.new_parts.drain(..) {
            self.parts[event as usize] = parts;
        }
        for step in moves {
            self.spots[step.event as usize] = step.to;
            if step.changes_time() {
                self.clashes.leave(self.tables, step.event, step.from);
                self.clashes.enter(self.tables, step.event, step.to);
            }
        }
    }

    fn booking_at(&self, spot: Spot, parts: &Parts) -> Booking {
        let place = self.tables.place(spot);
        if self.is_combined(spot.room) { Booking { place, parts: *parts } } else { place.into() }
    }

    #[inline]
    pub fn is_combined(&self, room: u16) -> bool {
        !self.tables.problem.rooms.sets(room).is_empty()
    }

    /// Whether a room is one and not several.
    #[inline]
    pub fn is_plain(&self, room: u16) -> bool {
        room != NO_ROOM && !self.is_combined(room)
    }
}

impl Move {
    #[inline]
    pub fn changes_time(&self) -> bool {
        (self.from.variant, self.from.slot) != (self.to.variant, self.to.slot)
    }
}
