//! The fullest timetable so far. It catches up by copying only the meetings that moved.

use crate::solve::problem::{Booking, Place};
use crate::solve::state::State;

pub(super) struct Fullest {
    best: Vec<Booking>,
    most_placed: usize,
    placed: usize,
    moved: Vec<u32>,
    has_moved: Vec<bool>,
}

impl Fullest {
    pub fn new(events: usize) -> Fullest {
        let best = vec![Booking::from(Place::default()); events];
        Fullest {
            best,
            most_placed: 0,
            placed: 0,
            moved: Vec::with_capacity(events),
            has_moved: vec![false; events],
        }
    }

    pub fn note(&mut self, event: usize, is_placed: bool) {
        self.placed = if is_placed { self.placed + 1 } else { self.placed - 1 };
        if !std::mem::replace(&mut self.has_moved[event], true) {
            self.moved.push(event as u32);
        }
    }

    pub fn catch_up(&mut self, state: &State) {
        if self.placed > self.most_placed {
            self.most_placed = self.placed;
            for event in self.moved.drain(..).map(|event| event as usize) {
                self.best[event] = state.booking(event);
                self.has_moved[event] = false;
            }
        }
    }

    pub fn best(&self, state: &State) -> Vec<Booking> {
        if self.placed >= self.most_placed { state.bookings() } else { self.best.clone() }
    }

    pub fn most_placed(&self) -> usize {
        self.placed.max(self.most_placed)
    }
}
