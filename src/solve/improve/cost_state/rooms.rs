//! The second stage of a change: a room for each of its meetings, and what the rooms cost.

use super::{CostState, Move};
use crate::csp::rng::Rng;
use crate::solve::improve::cost_tables::{CLOSED, SameRoomCounter, Spot, VACANT};
use crate::solve::improve::price::{DEAREST, FORBIDDEN, Price, Sum};
use crate::solve::problem::{Booking, NO_BUILDING, NO_ROOM, Parts};

/// What becomes of the room that a move asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::solve::improve) enum Seating {
    /// It gets that room, or the change fails.
    AsAsked,
    /// It gets the cheapest free room, and that one if none is cheaper.
    Cheapest,
    /// It gets that room, and whoever has it then gets the cheapest free one.
    Insistent,
}

impl CostState<'_> {
    /// The meetings that have a room during a spot. A long or weekly one can come more than once.
    #[inline]
    pub fn holders(&self, spot: Spot, room: u16) -> impl Iterator<Item = u32> {
        self.tables
            .room_cells(spot, room)
            .map(|cell| self.cells.get(cell))
            .filter(|&holder| holder < CLOSED)
    }

    /// No seating of the moves lowers the cost by more, unless two of them leave one room of one
    /// set of lessons.
    #[inline]
    pub(super) fn most_to_gain_in_rooms(&self, moves: &[Move]) -> Sum {
        let mut gain = 0;
        for step in moves {
            let costs = self.tables.of(step.from);
            gain += Sum::from(
                self.room_cost(step.event, step.from) - self.tables.of(step.to).least_room_price,
            );
            for &counter in costs.counters.iter().filter(|_| step.from.room != NO_ROOM) {
                let is_last = self.cells.get(counter.cells as usize + step.from.room as usize) == 1;
                gain += Sum::from(if is_last & (self.rooms_in_use(counter) > counter.allowed) {
                    counter.price
                } else {
                    0
                });
            }
        }
        gain
    }

    /// `None` if a meeting finds no room.
    pub(super) fn seat(
        &mut self,
        moves: &mut Vec<Move>,
        seating: Seating,
        rng: &mut Rng,
    ) -> Option<Sum> {
        let mut change = moves.iter().map(|step| self.leave_rooms(step.event, step.from)).sum();
        self.unseated.clear();
        for at in 0..moves.len() {
            let Move { event, to, .. } = moves[at];
            if seating == Seating::Insistent && self.is_plain(to.room) {
                change += self.displace(to, moves);
            }
            let is_content = seating != Seating::Cheapest || self.is_cheapest(event, to);
            match is_content.then(|| self.try_room(event, to, rng)).flatten() {
                Some(price) => change += price,
                None if seating == Seating::AsAsked => return None,
                None => self.unseated.push(at),
            }
        }
        while let Some(at) = self.unseated.pop() {
            let Move { event, to, .. } = &mut moves[at];
            to.room = self.cheapest_room(*event, *to, rng)?;
            change += self.try_room(*event, *to, rng)?;
        }
        Some(change)
    }

    /// Makes whoever has the spot's room look for another, unless they are part of the change.
    fn displace(&mut self, spot: Spot, moves: &mut Vec<Move>) -> Sum {
        let mut change = 0;
        for cell in self.tables.room_cells(spot, spot.room) {
            let event = self.cells.get(cell);
            if event < CLOSED && moves.iter().all(|step| step.event != event) {
                let from = self.spots[event as usize];
                change += self.leave_rooms(event, from);
                self.unseated.push(moves.len());
                moves.push(Move { event, from, to: from });
            }
        }
        change
    }

    /// The price of a spot's room, `same room` aside, and of its not being where the meeting was.
    #[inline]
    fn room_cost(&self, event: u32, spot: Spot) -> Price {
        let costs = self.tables.of(spot);
        costs.room_price(spot.room)
            + self.baseline.map_or(0, |baseline| baseline.price(event, spot, costs.place))
    }

    #[inline]
    fn rooms_in_use(&self, counter: SameRoomCounter) -> u32 {
        self.cells.get(counter.cells as usize + self.tables.problem.rooms.count())
    }

    /// What an unseated meeting would add in the spot's room.
    #[inline]
    fn added_cost(&self, event: u32, spot: Spot) -> Sum {
        let is_further = |counter: SameRoomCounter| {
            self.cells.get(counter.cells as usize + spot.room as usize) == 0
                && self.rooms_in_use(counter) >= counter.allowed
        };
        let counters = self
            .tables
            .of(spot)
            .counters
            .iter()
            .filter(|&&counter| spot.room != NO_ROOM && is_further(counter));
        Sum::from(self.room_cost(event, spot))
            + counters.map(|counter| Sum::from(counter.price)).sum::<Sum>()
    }

    /// Whether it is plain that no other room would be cheaper.
    #[inline]
    fn is_cheapest(&self, event: u32, spot: Spot) -> bool {
        self.added_cost(event, spot) == self.tables.of(spot).least_room_price.into()
            && self.has_pauses(spot, spot.room)
            && !self.is_elsewhere(spot.room, self.neighbours_building(event, spot))
    }

    /// The free room with the lowest price: the spot's own if it is one of them, and otherwise one
    /// at random.
    fn cheapest_room(&self, event: u32, spot: Spot, rng: &mut Rng) -> Option<u16> {
        let rooms = &self.tables.problem.variants[spot.variant as usize].rooms;
        let (earlier, later) = rooms.split_at(rng.below(rooms.len()));
        let (building, least) =
            (self.neighbours_building(event, spot), self.tables.of(spot).least_room_price);
        let mut best = (Sum::from(FORBIDDEN), None);
        for &room in [&[spot.room], later, earlier]
            .into_iter()
            .flatten()
            .filter(|&&room| self.is_free(spot, room) && self.has_pauses(spot, room))
        {
            let detour = if self.is_elsewhere(room, building) { DEAREST } else { 0 };
            let price = self.added_cost(event, Spot { room, ..spot }) + Sum::from(detour);
            if price < best.0 {
                best = (price, Some(room));
                if price == least.into() {
                    break;
                }
            }
        }
        best.1
    }

    #[inline]
    fn is_elsewhere(&self, room: u16, building: u16) -> bool {
        building != NO_BUILDING
            && ![building, NO_BUILDING].contains(&self.tables.problem.rooms.building(room))
    }

    #[inline]
    fn is_free(&self, spot: Spot, room: u16) -> bool {
        room == NO_ROOM
            || self.tables.room_cells(spot, room).all(|cell| self.cells.get(cell) == VACANT)
    }

    /// Whether a room is empty for as long before and after a spot as it must be. The last stage
    /// checks that in any case, but could only turn the whole change down.
    #[inline]
    fn has_pauses(&self, spot: Spot, room: u16) -> bool {
        match self.tables.pauses.get(room as usize) {
            Some(&pause @ 1..) => self.is_empty_around(spot, room, pause),
            _ => true,
        }
    }

    #[inline(never)]
    fn is_empty_around(&self, spot: Spot, room: u16, pause: u8) -> bool {
        let place = self.tables.place(spot);
        let last = self.tables.problem.periods as u8 - place.length;
        let mut starts = place.start.saturating_sub(pause)..=last.min(place.start + pause);
        starts.all(|start| {
            self.holders(
                Spot { slot: self.tables.slot(place.day.into(), start.into()), ..spot },
                room,
            )
            .next()
            .is_none()
        })
    }

    /// Gives a meeting the spot's room if that is free, and returns its price.
    #[inline]
    fn try_room(&mut self, event: u32, spot: Spot, rng: &mut Rng) -> Option<Sum> {
        if !self.is_free(spot, spot.room) || self.tables.of(spot).room_price(spot.room) == FORBIDDEN
        {
            return None;
        }
        if !self.is_combined(spot.room) {
            self.hold_room(spot, event);
            return Some(Sum::from(self.room_cost(event, spot)) + self.count_use(spot, 1));
        }
        self.try_parts(event, spot, rng)
    }

    /// Kept out of line, so that the plain case stays short.
    #[inline(never)]
    fn try_parts(&mut self, event: u32, spot: Spot, rng: &mut Rng) -> Option<Sum> {
        let parts = self.free_parts(event, spot, rng)?;
        self.new_parts.push((event, parts));
        Some(self.take_rooms(event, spot, self.booking_at(spot, &parts).occupied()))
    }

    /// A free room from each set of a combined room. A meeting that is to stay where it was keeps
    /// those that it has.
    fn free_parts(&self, event: u32, spot: Spot, rng: &mut Rng) -> Option<Parts> {
        let mut parts = Booking::from(self.tables.place(spot)).parts;
        for (at, set) in self.tables.problem.rooms.sets(spot.room).iter().enumerate() {
            let (earlier, later) = set.split_at(rng.below(set.len()));
            let kept = self
                .baseline
                .map(|_| &self.parts[event as usize][at])
                .filter(|part| set.contains(part));
            let mut rooms = kept.into_iter().chain(later).chain(earlier);
            parts[at] = *rooms.find(|&&room| !parts.contains(&room) && self.is_free(spot, room))?;
        }
        Some(parts)
    }

    #[inline]
    pub(super) fn take_rooms(&mut self, event: u32, spot: Spot, occupied: &[u16]) -> Sum {
        self.hold(spot, occupied, event);
        Sum::from(self.room_cost(event, spot) + self.parts_cost(event, spot, occupied))
            + self.count_use(spot, 1)
    }

    /// The price of a combined room's having other parts than before.
    #[inline]
    fn parts_cost(&self, event: u32, spot: Spot, parts: &[u16]) -> Price {
        let baseline = self.baseline.filter(|_| self.is_combined(spot.room));
        baseline.map_or(0, |baseline| {
            baseline.price_of_parts(event, spot, self.tables.of(spot).place, parts)
        })
    }

    #[inline]
    fn leave_rooms(&mut self, event: u32, spot: Spot) -> Sum {
        let mut cost = self.room_cost(event, spot);
        if self.is_combined(spot.room) {
            cost += self.leave_parts(event, spot);
        } else {
            self.hold_room(spot, VACANT);
        }
        -Sum::from(cost) - self.count_use(spot, -1)
    }

    #[inline(never)]
    fn leave_parts(&mut self, event: u32, spot: Spot) -> Price {
        let booking = self.booking_at(spot, &self.parts[event as usize]);
        self.hold(spot, booking.occupied(), VACANT);
        self.parts_cost(event, spot, booking.occupied())
    }

    /// For a spot whose room is not a combined one.
    #[inline]
    fn hold_room(&mut self, spot: Spot, holder: u32) {
        if spot.room != NO_ROOM && !self.tables.problem.rooms.is_shared(spot.room) {
            for cell in self.tables.room_cells(spot, spot.room) {
                self.cells.alter(cell, |_| holder);
            }
        }
    }

    #[inline]
    fn hold(&mut self, spot: Spot, rooms: &[u16], holder: u32) {
        if self.tables.problem.rooms.is_shared(spot.room) {
            return;
        }
        for &room in rooms {
            for cell in self.tables.room_cells(spot, room) {
                self.cells.alter(cell, |_| holder);
            }
        }
    }

    /// Counts one meeting more or fewer in the spot's room, and returns the price of the further
    /// room that it is there.
    #[inline]
    fn count_use(&mut self, spot: Spot, by: i32) -> Sum {
        let mut price = 0;
        for &counter in self.tables.of(spot).counters.iter().filter(|_| spot.room != NO_ROOM) {
            let first = counter.cells as usize;
            let (old, new) =
                self.cells.alter(first + spot.room as usize, |uses| uses.wrapping_add_signed(by));
            if old.min(new) == 0 {
                let in_use = first + self.tables.problem.rooms.count();
                let (old, new) = self.cells.alter(in_use, |rooms| rooms.wrapping_add_signed(by));
                price += Sum::from(if old.max(new) > counter.allowed as usize {
                    counter.price
                } else {
                    0
                });
            }
        }
        price
    }
}
