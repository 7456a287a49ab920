//! One thread's walk: propose a change, make it if the temperature allows, and remember the best
//! timetable.

use super::cooling::Cooling;
use super::cost_state::CostState;
use super::moves::{ChangeDraft, MIX};
use super::price::Sum;
use crate::csp::rng::Rng;
use crate::solve::problem::Booking;

/// What is known of this many meetings fits the processor's cache. Of more, each batch takes only
/// the next few.
const CACHED: usize = 512;
const FEW: usize = 48;

pub(super) struct Annealer<'t> {
    pub state: CostState<'t>,
    pub cooling: Cooling,
    pub best: Best,
    pub steps: u64,
    rng: Rng,
    draft: ChangeDraft,
    /// The events that the proposals of a batch start from.
    focus: Vec<u32>,
}

impl<'t> Annealer<'t> {
    pub fn new(state: CostState<'t>, cooling: Cooling, seed: u64) -> Annealer<'t> {
        let (best, draft, focus) =
            (Best::new(&state), ChangeDraft::new(state.spots.len()), Vec::new());
        Annealer { state, cooling, best, steps: 0, rng: Rng::new(seed), draft, focus }
    }

    /// Goes on from where another is.
    pub fn follow(&mut self, other: &Annealer<'t>) {
        self.state.clone_from(&other.state);
        self.cooling.clone_from(&other.cooling);
        self.best.note(&self.state, 0..self.state.spots.len() as u32);
    }

    /// Makes a batch of proposals, but no more than `most`. Returns how many.
    pub fn run_batch(&mut self, most: u64) -> u64 {
        self.refocus();
        let Annealer { state, cooling, best, rng, draft, focus, .. } = self;
        let mut taken = 0;
        for (proposal, count) in MIX {
            let count = if proposal.applies_to(state) { count.min(most - taken) } else { 0 };
            taken += count;
            for _ in 0..count {
                let Some(seating) = draft.propose(state, proposal, focus, rng) else { continue };
                let before = state.cost;
                if state.try_change(&mut draft.moves, seating, cooling.allowance(rng.bits()), rng) {
                    cooling.note(&draft.moves, state.cost > before);
                    best.note(state, draft.moves.iter().map(|step| step.event));
                }
            }
        }
        self.steps += taken;
        taken
    }

    /// Where meetings are to stay where they were, only those that are not there are worth starting
    /// from.
    fn refocus(&mut self) {
        let (state, events) = (&self.state, self.state.spots.len() as u32);
        let is_away = |&event: &u32| {
            let spot = state.spots[event as usize];
            state.baseline.is_none_or(|baseline| {
                !baseline.is_unmoved(event, spot, state.tables.of(spot).place)
            })
        };
        let next = self.focus.last().map_or(0, |last| last + 1);
        let most = if events as usize <= CACHED { CACHED } else { FEW };
        self.focus.clear();
        self.focus.extend((next..events).chain(0..next).filter(is_away).take(most));
    }
}

/// The cheapest timetable so far. It catches up by copying only the meetings that moved.
#[derive(Clone)]
pub(super) struct Best {
    pub cost: Sum,
    pub bookings: Vec<Booking>,
    moved: Vec<u32>,
    has_moved: Vec<bool>,
}

impl Best {
    fn new(state: &CostState) -> Best {
        let has_moved = vec![false; state.spots.len()];
        Best { cost: state.cost, bookings: state.bookings(), moved: Vec::new(), has_moved }
    }

    #[inline]
    fn note(&mut self, state: &CostState, events: impl Iterator<Item = u32>) {
        self.moved.extend(
            events.filter(|&event| !std::mem::replace(&mut self.has_moved[event as usize], true)),
        );
        if state.cost < self.cost {
            self.cost = state.cost;
            for event in self.moved.drain(..).map(|event| event as usize) {
                self.bookings[event] = state.booking(event);
                self.has_moved[event] = false;
            }
        }
    }
}
