//! A timetable under construction: each meeting's place, who holds each room, and each diary's day
//! masks.

mod excess;

use super::problem::{Booking, CompiledProblem, Membership, Owner, Parts, Place, Row};
use crate::model::{RoomId, bits};
use crate::rules::week::{Taken, Week};

const NOBODY: u32 = u32::MAX;

/// The caller keeps meetings that share a person or a room from overlapping. The rules may be
/// broken.
#[derive(Clone)]
pub(crate) struct State<'p> {
    pub problem: &'p CompiledProblem<'p>,
    places: Vec<Place>,
    parts: Vec<Parts>,
    /// The event in each room, by layer, day and period.
    holders: Vec<u32>,
    /// By diary, layer and day.
    days: Vec<Taken>,
    /// The event that starts at each period of those days. Valid only where `Taken::starts` says
    /// so.
    starters: Vec<u32>,
    /// By diary and layer, the periods of the unplaced meetings that could go there.
    pending: Vec<u32>,
    /// For each room, the events that have it as their first. Empty unless some room has a diary.
    in_rooms: Vec<Vec<u32>>,
}

impl<'p> State<'p> {
    pub fn new(problem: &'p CompiledProblem<'p>) -> State<'p> {
        let (layers, nowhere) = (problem.layers.count(), Booking::from(Place::default()));
        let weeks = problem.diaries.len() * layers;
        let mut pending = vec![0; weeks];
        for row in &problem.rows {
            let periods = (row.events.len() * row.duration.min(problem.periods)) as u32;
            for membership in &row.diaries {
                bits(row.layers).for_each(|layer| {
                    pending[membership.diary as usize * layers + layer] += periods
                });
            }
        }
        State {
            problem,
            places: vec![nowhere.place; problem.events.len()],
            parts: vec![nowhere.parts; problem.events.len()],
            holders: vec![NOBODY; layers * problem.days * problem.periods * problem.rooms.count()],
            days: vec![Taken::default(); weeks * problem.days],
            starters: vec![0; weeks * problem.days * problem.periods],
            pending,
            in_rooms: vec![
                Vec::new();
                if problem.has_room_diaries() { problem.rooms.count() } else { 0 }
            ],
        }
    }

    /// One for each event. See `Place::is_placed`.
    #[inline]
    pub fn places(&self) -> &[Place] {
        &self.places
    }

    #[inline]
    pub fn booking(&self, event: usize) -> Booking {
        Booking { place: self.places[event], parts: self.parts[event] }
    }

    pub fn bookings(&self) -> Vec<Booking> {
        (0..self.places.len()).map(|event| self.booking(event)).collect()
    }

    /// Gives an unplaced meeting its booking.
    pub fn place(&mut self, event: usize, booking: &Booking) {
        self.parts[event] = booking.parts;
        self.places[event] = booking.place;
        self.hold_rooms(booking, event as u32);
        self.enter_room(event, booking.place);
        let row = self.row_of(event);
        for &membership in &row.diaries {
            self.enter(membership, event, booking.place, row.layers);
        }
    }

    /// Takes a placed meeting out, and returns where it was.
    pub fn unplace(&mut self, event: usize) -> Booking {
        let booking = self.booking(event);
        self.places[event].layers = 0;
        self.hold_rooms(&booking, NOBODY);
        self.leave_room(event, booking.place);
        let row = self.row_of(event);
        for &membership in &row.diaries {
            self.leave(membership, booking.place, row.layers);
        }
        booking
    }

    /// Takes a placed meeting out of one diary only, to see what that would mend. `put_back` must
    /// follow.
    pub fn lift(&mut self, membership: Membership, event: usize) -> Place {
        let place = self.places[event];
        self.places[event].layers = 0;
        self.leave(membership, place, self.row_of(event).layers);
        self.leave_room(event, place);
        place
    }

    pub fn put_back(&mut self, membership: Membership, event: usize, place: Place) {
        self.places[event] = place;
        self.enter(membership, event, place, self.row_of(event).layers);
        self.enter_room(event, place);
    }

    /// Calls `found` with each event that has this room during a place. A long or weekly one can
    /// come more than once.
    #[inline]
    pub fn for_each_holder(&self, room: u16, place: Place, mut found: impl FnMut(usize)) {
        for layer in bits(place.layers) {
            for period in place.start..place.end() {
                let holder = self.holders[self.room_cell(room, layer, place.day, period)];
                if holder != NOBODY {
                    found(holder as usize);
                }
            }
        }
    }

    #[inline]
    pub fn week(&self, diary: usize, layer: usize) -> Week<'_> {
        let (days, week) = (self.problem.days, diary * self.problem.layers.count() + layer);
        Week {
            days: &self.days[week * days..][..days],
            excused: &self.problem.diaries[diary].excused[layer * days..][..days],
            periods: self.problem.periods,
            pending: self.pending[week],
        }
    }

    /// The events of one day of a diary whose meetings cannot overlap, in order.
    #[inline]
    pub fn events_on(
        &self,
        diary: usize,
        layer: usize,
        day: usize,
    ) -> impl Iterator<Item = usize> + Clone + '_ {
        let at = (diary * self.problem.layers.count() + layer) * self.problem.days + day;
        bits(self.days[at].starts)
            .map(move |start| self.starters[at * self.problem.periods + start] as usize)
    }

    /// The events in a diary's room, in no order. None for a diary that is no room's.
    pub fn events_in_room(&self, diary: usize) -> &[u32] {
        self.room_of(diary).map_or(&[], |room| &self.in_rooms[room.index()])
    }

    fn room_of(&self, diary: usize) -> Option<RoomId> {
        if let Owner::Room(room) = self.problem.diaries[diary].owner { Some(room) } else { None }
    }

    #[inline]
    fn enter_room(&mut self, event: usize, place: Place) {
        if let Some(events) = self.in_rooms.get_mut(place.room as usize) {
            events.push(event as u32);
        }
    }

    #[inline]
    fn leave_room(&mut self, event: usize, place: Place) {
        if let Some(events) = self.in_rooms.get_mut(place.room as usize) {
            events.retain(|&other| other as usize != event);
        }
    }

    #[inline]
    fn room_cell(&self, room: u16, layer: usize, day: u8, period: u8) -> usize {
        let problem = self.problem;
        ((layer * problem.days + day as usize) * problem.periods + period as usize)
            * problem.rooms.count()
            + room as usize
    }

    #[inline]
    fn hold_rooms(&mut self, booking: &Booking, holder: u32) {
        let place = booking.place;
        if self.problem.rooms.is_shared(place.room) {
            return;
        }
        for &room in booking.occupied() {
            for layer in bits(place.layers) {
                for period in place.start..place.end() {
                    let cell = self.room_cell(room, layer, place.day, period);
                    self.holders[cell] = holder;
                }
            }
        }
    }

    #[inline]
    fn row_of(&self, event: usize) -> &'p Row {
        &self.problem.rows[self.problem.events[event].row]
    }

    #[inline]
    fn enter(&mut self, membership: Membership, event: usize, place: Place, row_layers: u64) {
        if !membership.has_days {
            return;
        }
        let problem = self.problem;
        let first_week = membership.diary as usize * problem.layers.count();
        for layer in bits(row_layers) {
            self.pending[first_week + layer] -= u32::from(place.length);
        }
        for layer in bits(membership.layers_of(place)) {
            let at = (first_week + layer) * problem.days + place.day as usize;
            self.days[at].busy |= place.periods();
            self.days[at].starts |= 1 << place.start;
            self.starters[at * problem.periods + place.start as usize] = event as u32;
        }
    }

    #[inline]
    fn leave(&mut self, membership: Membership, place: Place, row_layers: u64) {
        if !membership.has_days {
            return;
        }
        let problem = self.problem;
        let first_week = membership.diary as usize * problem.layers.count();
        for layer in bits(row_layers) {
            self.pending[first_week + layer] += u32::from(place.length);
        }
        let diary = &problem.diaries[membership.diary as usize];
        for layer in bits(membership.layers_of(place)) {
            let day = &mut self.days[(first_week + layer) * problem.days + place.day as usize];
            day.busy &= !place.periods();
            day.starts &= !(1 << place.start);
            if diary.overlapping {
                let others = problem.events_of(&diary.rows).map(|other| self.places[other]);
                for other in
                    others.filter(|other| other.day == place.day && other.layers >> layer & 1 == 1)
                {
                    day.busy |= other.periods();
                    day.starts |= 1 << other.start;
                }
            }
        }
    }
}

impl Membership {
    /// The layers in which a meeting is in the diary: none if another team teaches it.
    #[inline]
    pub fn layers_of(self, place: Place) -> u64 {
        if self.teams >> place.team & 1 == 1 { place.layers } else { 0 }
    }
}
