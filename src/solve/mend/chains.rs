//! Chains of moves: a meeting takes a place, those in its way take others, and so on. Shorter
//! chains are tried first.

use crate::csp::budget::Stop;
use crate::csp::nrs::Board;
use crate::solve::placer::Timetabling;
use crate::solve::problem::{Booking, CompiledProblem, NO_ROOM, Place};
use crate::solve::state::State;

/// No chain displaces more meetings than this.
const LONGEST: usize = 8;
/// What evicting a meeting of the chain itself costs, where any other costs 1.
const SETTLED: f64 = 1e6;

/// A booking, and the meetings that must go for it.
#[derive(Clone, Debug)]
pub(crate) struct Opening {
    pub booking: Booking,
    pub evicted: Vec<usize>,
}

pub(crate) struct Chains<'p> {
    board: Timetabling<'p>,
    /// The meetings that the chain has placed so far. None of them moves twice.
    chain: Vec<usize>,
    /// The meetings that it has yet to place, and where they were.
    waiting: Vec<(usize, Booking)>,
    /// How many more bookings may be tried. A search that finds none left gives up.
    pub trials: u64,
    /// For each event, how many evictions a chain from it must be allowed, going by the chains that
    /// failed.
    needs: Vec<u8>,
    /// With fewer trials left than this, `needs` is believed. It can be wrong, since each chain
    /// frees other places. But without it the search cannot get past two or three evictions where
    /// meetings have many starts.
    hasty_below: u64,
}

impl<'p> Chains<'p> {
    /// Starts with these bookings of events, as far as they fit together.
    pub fn new(
        problem: &'p CompiledProblem<'p>,
        bookings: impl Iterator<Item = (usize, Booking)>,
    ) -> Chains<'p> {
        let mut board = Timetabling::new(problem);
        for (event, booking) in bookings.filter(|(_, booking)| booking.place.is_placed()) {
            board.place_if_free(event, &booking);
        }
        let needs = vec![0; problem.events.len()];
        Chains { board, chain: Vec::new(), waiting: Vec::new(), trials: 0, needs, hasty_below: 0 }
    }

    pub fn state(&self) -> &State<'p> {
        self.board.state()
    }

    /// Places a meeting at one of the openings, with the shortest chain found, and returns the
    /// events that it placed. Of equally short ones it takes that of the earliest opening.
    pub fn place(&mut self, event: usize, openings: &[Opening], stop: &Stop) -> Option<Vec<usize>> {
        self.needs.fill(0);
        self.hasty_below = self.trials - self.trials / 4;
        for most in (0..=LONGEST).take_while(|_| !stop.is_due()) {
            if openings.iter().any(|opening| self.follow(event, opening, most)) {
                return Some(std::mem::take(&mut self.chain));
            }
        }
        None
    }

    /// Where an unplaced meeting could go by evicting at most `most` others, those nearest to where
    /// it `was` first.
    pub fn openings(&mut self, event: usize, was: &Booking, most: usize) -> Vec<Opening> {
        let variants = self.state().problem.variants_of(event);
        let mut times: Vec<_> = (variants.iter().enumerate())
            .flat_map(|(at, variant)| {
                variant.times().map(move |(day, start)| (at, variant.place(day, start, NO_ROOM)))
            })
            .collect();
        let old = was.place;
        times.sort_by_key(|&(_, new)| {
            let (days, periods) = (new.day.abs_diff(old.day), new.start.abs_diff(old.start));
            (new.team != old.team, days, periods, new.layers != old.layers)
        });
        let mut openings = Vec::new();
        for (variant, time) in times {
            openings.extend(self.openings_at(event, time, &variants[variant].rooms, was, most));
            if most == 0 && !openings.is_empty() {
                break;
            }
        }
        openings
    }

    /// The ways to have a time in one of these rooms: one that evicts nobody for the room's sake,
    /// or else all others.
    pub fn openings_at(
        &mut self,
        event: usize,
        time: Place,
        rooms: &[u16],
        was: &Booking,
        most: usize,
    ) -> Vec<Opening> {
        let Some(anyway) = self.opening(event, Place { room: NO_ROOM, ..time }.into(), most) else {
            return Vec::new();
        };
        let own = rooms.iter().filter(|&&room| room == was.place.room);
        let mut openings: Vec<Opening> = Vec::new();
        let mut taken = Vec::new();
        for &room in own.chain(rooms.iter().filter(|&&room| room != was.place.room)) {
            let Some(booking) = self.booking(Place { room, ..time }, was) else { continue };
            if self.is_held(&booking, &anyway.evicted) {
                taken.push(booking);
            } else if let Some(opening) = self.opening(event, booking, most) {
                if opening.evicted.len() <= anyway.evicted.len() {
                    return vec![opening];
                }
                openings.push(opening);
            }
        }
        if anyway.evicted.len() < most {
            openings
                .extend(taken.into_iter().filter_map(|booking| self.opening(event, booking, most)));
        }
        openings.dedup_by(|one, other| one.evicted == other.evicted);
        openings
    }

    /// `None` if the booking breaks a rule even alone, or evicts more than `most` meetings or one
    /// of the chain.
    pub fn opening(&mut self, event: usize, booking: Booking, most: usize) -> Option<Opening> {
        self.trials = self.trials.saturating_sub(1);
        let price = |other: usize| if self.chain.contains(&other) { SETTLED } else { 1.0 };
        let evicted = self.board.in_the_way(event, &booking, &price)?;
        let is_allowed =
            evicted.len() <= most && evicted.iter().all(|other| !self.chain.contains(other));
        is_allowed.then_some(Opening { booking, evicted })
    }

    /// A place with the parts of its room, if that is a combined one: free ones first, and of those
    /// the ones it had.
    pub fn booking(&self, place: Place, was: &Booking) -> Option<Booking> {
        let rooms = &self.state().problem.rooms;
        let mut booking = Booking::from(place);
        for (at, set) in rooms.sets(place.room).iter().enumerate() {
            let left = set
                .iter()
                .filter(|&room| !booking.parts.contains(room) && rooms.is_open(*room, place));
            let is_held = |room: u16| self.is_held(&Place { room, ..place }.into(), &[]);
            booking.parts[at] =
                *left.min_by_key(|&&room| (is_held(room), room != was.parts[at]))?;
        }
        Some(booking)
    }

    /// Whether anyone but these has one of the booking's rooms then.
    fn is_held(&self, booking: &Booking, leaving: &[usize]) -> bool {
        let mut is_held = false;
        for &room in booking.occupied() {
            self.state().for_each_holder(room, booking.place, |holder| {
                is_held |= !leaving.contains(&holder)
            });
        }
        is_held
    }

    /// Takes an opening and places whoever waits then, evicting at most `most` in all. Changes
    /// nothing if that fails.
    fn follow(&mut self, event: usize, opening: &Opening, most: usize) -> bool {
        let Some(most) = most.checked_sub(opening.evicted.len()) else { return false };
        let needed = opening.evicted.iter().chain(self.waiting.iter().map(|(other, _)| other));
        if self.trials < self.hasty_below
            && needed.map(|&other| usize::from(self.needs[other])).sum::<usize>() > most
        {
            return false;
        }
        let waiting = self.waiting.len();
        for &other in &opening.evicted {
            self.waiting.push((other, self.board.state().booking(other)));
            self.board.unassign(other);
        }
        self.board.assign(event, opening.booking);
        self.chain.push(event);
        if self.place_waiting(most) {
            return true;
        }
        self.chain.pop();
        self.board.unassign(event);
        for (other, was) in self.waiting.drain(waiting..) {
            self.board.assign(other, was);
        }
        false
    }

    fn place_waiting(&mut self, most: usize) -> bool {
        let Some((event, was)) = self.waiting.pop() else { return true };
        let openings = if self.trials > 0 { self.openings(event, &was, most) } else { Vec::new() };
        let is_placed = openings.iter().any(|opening| self.follow(event, opening, most));
        if !is_placed {
            if self.waiting.is_empty() || openings.is_empty() {
                self.needs[event] = self.needs[event].max(most as u8 + 1);
            }
            self.waiting.push((event, was));
        }
        is_placed
    }
}
