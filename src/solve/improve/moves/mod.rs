//! The changes that the annealer proposes. Each is free of clashes between people; the cost state
//! checks the rest.

mod proposals;
mod rooms;
mod times;

pub(super) use proposals::MIX;

use super::cost_state::{CostState, Move};
use super::cost_tables::{Rivals, Spot};

/// A change in the making.
#[derive(Clone)]
pub(super) struct ChangeDraft {
    pub moves: Vec<Move>,
    /// It may grow to this many moves.
    most: usize,
    /// Counts the drafts.
    serial: u64,
    /// For each event, the last draft that it was part of.
    serials: Vec<u64>,
    /// Scratch: the meetings in the way of one move.
    blocking: Vec<u32>,
}

impl ChangeDraft {
    pub fn new(events: usize) -> ChangeDraft {
        ChangeDraft {
            moves: Vec::new(),
            most: 0,
            serial: 0,
            serials: vec![0; events],
            blocking: Vec::new(),
        }
    }

    #[inline]
    fn begin(&mut self, most: usize) {
        self.moves.clear();
        self.most = most;
        self.serial += 1;
    }

    #[inline]
    fn has(&self, event: u32) -> bool {
        self.serials[event as usize] == self.serial
    }

    /// `None` if the change has no room for one more.
    #[inline]
    fn push(&mut self, state: &CostState, event: u32, to: Spot) -> Option<()> {
        self.serials[event as usize] = self.serial;
        (self.moves.len() < self.most)
            .then(|| self.moves.push(Move { event, from: state.spots[event as usize], to }))
    }

    /// Whether the meetings of the change stay out of each other's way.
    #[inline]
    fn is_consistent(&self, state: &CostState) -> bool {
        let clashes = |(at, step): (usize, &Move)| {
            self.moves[..at].iter().any(|other| clash(state, step.to, other))
        };
        !self.moves.iter().enumerate().skip(1).any(clashes)
    }
}

/// Whether a meeting at a spot would clash with another that moves.
#[inline]
fn clash(state: &CostState, spot: Spot, step: &Move) -> bool {
    let tables = state.tables;
    let (own, other) = (tables.of(spot), tables.of(step.to));
    spot.slot < step.to.slot + u16::from(other.place.length)
        && step.to.slot < spot.slot + u16::from(own.place.length)
        && tables.rivals.lists(own.row, step.event as usize)
        && Rivals::meet(tables.problem, own.row, own.place, other.row, other.place)
}
