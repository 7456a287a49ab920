//! Rooms by name: a Boolean for each start and room, and for each part of a combined room.

use std::collections::BTreeMap;

use super::Learner;
use super::starts::Starts;
use crate::model::{RoomId, bits};
use crate::rules::Possible;
use crate::sat::{Formula, Lit};
use crate::solve::problem::{Booking, CompiledProblem, NO_ROOM, Place};

/// About what a start's room takes, with its clauses.
const BYTES_OF_A_ROOM: u64 = 500;

/// One room that a start may take, and whether it does.
struct RoomLit {
    lit: Lit,
    room: u16,
    /// For a combined room, the choices from each of its sets.
    parts: Vec<Vec<(Lit, u16)>>,
}

/// For each start, the rooms that it may take.
pub(super) struct NamedRooms(Vec<Vec<RoomLit>>);

/// By room, layer, day and period: whether a meeting is there, with the seats that it needs.
type Occupancy = BTreeMap<(u16, usize, u8, usize), Vec<(Lit, u32)>>;

impl NamedRooms {
    pub fn size(problem: &CompiledProblem, starts: &Starts) -> u64 {
        let rooms = starts.all.iter().map(|it| problem.variants[it.variant as usize].rooms.len());
        BYTES_OF_A_ROOM * rooms.sum::<usize>() as u64
    }

    pub fn places<'a>(
        &'a self,
        starts: &Starts,
        at: usize,
    ) -> impl Iterator<Item = Possible> + use<'a> {
        let place = starts.all[at].place;
        self.0[at].iter().map(move |choice| (choice.lit, Place { room: choice.room, ..place }))
    }

    pub fn bookings(
        &self,
        starts: &Starts,
        taken: &[Option<usize>],
        formula: &Formula,
    ) -> Vec<Booking> {
        let booking = |at: usize| {
            let choice = self.0[at].iter().find(|choice| formula.holds(choice.lit))?;
            let mut booking = Booking::from(Place { room: choice.room, ..starts.all[at].place });
            for (part, choices) in booking.parts.iter_mut().zip(&choice.parts) {
                *part = choices.iter().find(|choice| formula.holds(choice.0))?.1;
            }
            Some(booking)
        };
        taken.iter().map(|at| at.and_then(booking).unwrap_or(Place::default().into())).collect()
    }
}

impl Learner<'_> {
    pub(super) fn write_named_rooms(&mut self) {
        let rooms = NamedRooms((0..self.starts.all.len()).map(|at| self.rooms_of(at)).collect());
        for ((room, ..), meetings) in self.occupancy(&rooms) {
            self.write_occupancy(room, &meetings);
        }
        self.named_rooms = Some(rooms);
    }

    fn rooms_of(&mut self, at: usize) -> Vec<RoomLit> {
        let (problem, start) = (self.problem, self.starts.all[at]);
        let admits = |room: u16, part: u16| {
            let mut booking = Booking::from(Place { room, ..start.place });
            booking.parts[0] = part;
            problem.admits(start.event as usize, &booking)
        };
        let firsts = problem.variants[start.variant as usize].rooms.iter().copied();
        let firsts =
            one_of(start.lit, firsts.filter(|&room| admits(room, NO_ROOM)), &mut self.formula);
        let with_parts = |(lit, room): (Lit, u16)| {
            let mut from_set = |set: &Vec<u16>| {
                one_of(
                    lit,
                    set.iter().copied().filter(|&part| admits(room, part)),
                    &mut self.formula,
                )
            };
            RoomLit {
                lit,
                room,
                parts: problem.rooms.sets(room).iter().map(&mut from_set).collect(),
            }
        };
        firsts.into_iter().map(with_parts).collect()
    }

    fn occupancy(&mut self, rooms: &NamedRooms) -> Occupancy {
        let (problem, mut occupancy) = (self.problem, Occupancy::new());
        for (start, choices) in self.starts.all.iter().zip(&rooms.0) {
            let (place, row) =
                (start.place, &problem.rows[problem.events[start.event as usize].row]);
            let plain = choices.iter().filter(|it| it.room != NO_ROOM && it.parts.is_empty());
            let parts = choices.iter().flat_map(|choice| choice.parts.iter().flatten().copied());
            for (lit, room) in plain.map(|choice| (choice.lit, choice.room)).chain(parts) {
                let cells = place.layers.count_ones() * u32::from(place.length);
                if !self.formula.take_bytes(16 * u64::from(cells)) {
                    return Occupancy::new();
                }
                for layer in bits(place.layers) {
                    for period in bits(place.periods()) {
                        occupancy
                            .entry((room, layer, place.day, period))
                            .or_default()
                            .push((lit, row.seats));
                    }
                }
            }
        }
        occupancy
    }

    /// A lesson whose seats are priced may overfill a shared room, but only by itself.
    fn write_occupancy(&mut self, room: u16, meetings: &[(Lit, u32)]) {
        let room = &self.problem.model.rooms[RoomId(room.into())];
        let lits: Vec<Lit> = meetings.iter().map(|meeting| meeting.0).collect();
        self.formula.at_most(&lits, 1 + room.further_meetings as usize);
        let Some(seats) = room.capacity.filter(|_| room.further_meetings > 0) else { return };
        let (fitting, too_large): (Vec<_>, Vec<_>) = meetings.iter().partition(|it| it.1 <= seats);
        self.formula
            .sum_at_most(fitting.iter().map(|&&(lit, size)| (size.into(), lit)), seats.into());
        let is_overfull = self.formula.any(too_large.iter().map(|meeting| meeting.0));
        self.formula.under(is_overfull, |formula| formula.at_most(&lits, 1));
    }
}

/// A literal for each room, of which one holds if `is_taken` does, and otherwise none.
fn one_of(
    is_taken: Lit,
    rooms: impl Iterator<Item = u16>,
    formula: &mut Formula,
) -> Vec<(Lit, u16)> {
    let rooms: Vec<u16> = rooms.collect();
    if let [only] = rooms[..] {
        return vec![(is_taken, only)];
    }
    let lits: Vec<Lit> = rooms.iter().map(|_| formula.fresh()).collect();
    lits.iter().for_each(|&lit| formula.require([!lit, is_taken]));
    formula.require(lits.iter().copied().chain([!is_taken]));
    formula.at_most(&lits, 1);
    lits.into_iter().zip(rooms).collect()
}
