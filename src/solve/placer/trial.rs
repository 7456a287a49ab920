//! A trial: put a bundle's meetings somewhere, evict whatever must go, note what that cost, and
//! undo it all.

use std::sync::Arc;

use super::bundles::Bundles;
use crate::csp::rng::Rng;
use crate::solve::problem::{Booking, CompiledProblem, Place, Variant};
use crate::solve::problem::{Sensitivity, sensitivities};
use crate::solve::state::State;

/// What evicting a bundle costs.
pub(crate) trait EvictionPrice: Fn(usize) -> f64 {}

impl<F: Fn(usize) -> f64> EvictionPrice for F {}

/// The rooms of a bundle's meetings multiply. Past the first's, a start gets this many tries for
/// each meeting.
const TRIES_A_MEETING: usize = 6;

pub(super) struct Trial<'p> {
    pub state: State<'p>,
    pub bundles: Arc<Bundles>,
    /// The bundle on trial.
    pub bundle: usize,
    /// Its meetings, each with its variant and its time.
    pub plan: Vec<(usize, &'p Variant, Place)>,
    /// The bookings of those that are in place so far.
    booked: Vec<Booking>,
    pub tries_left: usize,
    /// The meetings evicted so far, and where they were.
    evicted: Vec<(usize, Booking)>,
    /// The cheapest bookings since `begin`, or none; what they cost; and the bundles that they
    /// evict.
    pub best: Vec<Booking>,
    pub best_cost: f64,
    pub best_evicted: Vec<usize>,
    /// Scratch for mending: the meetings that could go, each with its batch and its price.
    pub members: Vec<(u16, usize, f64)>,
    pub lifted: Vec<(usize, Place)>,
    /// Scratch for rooms, as a stack: a site, what its cheapest room costs, and that room.
    pub sites: Vec<(u16, f64, u16)>,
    /// Scratch for a combined room: what each part costs, a random number that breaks ties, and the
    /// part.
    pub offers: Vec<(f64, u16, u16)>,
    /// The work done so far, in about nanoseconds, counted and not timed.
    pub work: u64,
    /// For each row, how finely its rules tell rooms apart.
    pub sensitivity: Vec<Sensitivity>,
}

impl<'p> Trial<'p> {
    pub fn new(problem: &'p CompiledProblem<'p>, bundles: Arc<Bundles>) -> Trial<'p> {
        let events = problem.events.len();
        let largest =
            (0..bundles.count()).map(|bundle| bundles.members(bundle).len()).max().unwrap_or(0);
        Trial {
            state: State::new(problem),
            bundles,
            bundle: 0,
            plan: Vec::with_capacity(largest),
            booked: Vec::with_capacity(largest),
            tries_left: 0,
            evicted: Vec::with_capacity(events),
            best: Vec::with_capacity(largest),
            best_cost: f64::INFINITY,
            best_evicted: Vec::with_capacity(events),
            members: Vec::with_capacity(events),
            lifted: Vec::with_capacity(events),
            sites: Vec::with_capacity(largest * (problem.rooms.count() + 1)),
            offers: Vec::with_capacity(
                problem.model.rooms.iter().flat_map(|room| &room.made_of).map(Vec::len).sum(),
            ),
            work: 0,
            sensitivity: sensitivities(problem),
        }
    }

    /// Looks for bookings that cost less than `limit`.
    pub fn begin(&mut self, bundle: usize, limit: f64) {
        self.bundle = bundle;
        self.best.clear();
        self.best_cost = limit;
        self.best_evicted.clear();
    }

    /// What evicting a meeting costs. The bundle on trial cannot evict itself.
    #[inline]
    pub fn price_of(&self, event: usize, price: &impl EvictionPrice) -> f64 {
        let bundle = self.bundles.of_event(event);
        if bundle == self.bundle { f64::INFINITY } else { price(bundle) }
    }

    pub fn clear_start(
        &mut self,
        blockers: impl Iterator<Item = usize>,
        price: &impl EvictionPrice,
    ) {
        for bundle in blockers {
            self.evict(self.bundles.members(bundle)[0], price);
        }
    }

    /// Evicts a meeting with its bundle, and returns what that adds to the cost: nothing if it is
    /// out already.
    pub fn evict(&mut self, event: usize, price: &impl EvictionPrice) -> f64 {
        if !self.state.places()[event].is_placed() {
            return 0.0;
        }
        let bundle = self.bundles.of_event(event);
        if bundle != self.bundle {
            self.evicted.extend(
                self.bundles
                    .members(bundle)
                    .iter()
                    .map(|&member| (member, self.state.unplace(member))),
            );
        }
        self.price_of(event, price)
    }

    /// Puts back all but the first `kept` evicted meetings.
    pub fn undo_to(&mut self, kept: usize) {
        for (event, booking) in self.evicted.drain(kept..) {
            self.state.place(event, &booking);
        }
    }

    /// Tries the plan, whose start is cleared at `cost`.
    pub fn try_plan(&mut self, cost: f64, price: &impl EvictionPrice, rng: &mut Rng) {
        self.tries_left = TRIES_A_MEETING * self.plan.len();
        self.go_on(cost, price, rng);
    }

    /// Tries the plan's next meeting. With none left, these are the best bookings so far.
    fn go_on(&mut self, cost: f64, price: &impl EvictionPrice, rng: &mut Rng) {
        match self.plan.get(self.booked.len()) {
            Some(&(event, variant, place)) => {
                self.try_rooms(event, variant, place, cost, price, rng)
            }
            None => {
                self.best_cost = cost;
                self.best.clone_from(&self.booked);
                self.best_evicted.clear();
                self.best_evicted
                    .extend(self.evicted.iter().map(|&(event, _)| self.bundles.of_event(event)));
                self.best_evicted.dedup();
            }
        }
    }

    /// Tries one booking for the plan's next meeting, at `cost` so far, and then the rest of the
    /// plan.
    pub fn try_booking(
        &mut self,
        event: usize,
        booking: &Booking,
        mut cost: f64,
        price: &impl EvictionPrice,
        rng: &mut Rng,
    ) {
        if !self.booked.is_empty() {
            let Some(left) = self.tries_left.checked_sub(1) else { return };
            self.tries_left = left;
        }
        if !self.state.problem.admits(event, booking) {
            return;
        }
        let (problem, cleared) = (self.state.problem, self.evicted.len());
        self.work += 150 + 50 * problem.rows[problem.events[event].row].diaries.len() as u64;
        cost += self.clear_rooms(event, booking, price);
        if cost < self.best_cost {
            self.state.place(event, booking);
            cost = self.evict_for_diaries(event, cost, price);
            if cost < self.best_cost {
                self.booked.push(*booking);
                self.go_on(cost, price, rng);
                self.booked.pop();
            }
            self.state.unplace(event);
        }
        self.undo_to(cleared);
    }

    /// Evicts the rooms' holders, and neighbours that want another room.
    fn clear_rooms(&mut self, event: usize, booking: &Booking, price: &impl EvictionPrice) -> f64 {
        let (problem, place) = (self.state.problem, booking.place);
        let mut cost = 0.0;
        for &room in booking.occupied() {
            while cost < f64::INFINITY {
                let mut holder = None;
                self.state.for_each_holder(room, place, |event| holder = Some(event));
                let Some(holder) = holder else { break };
                cost += self.evict(holder, price);
            }
        }
        let row = problem.events[event].row;
        let minds_rooms = self.sensitivity[row] == Sensitivity::Room;
        for linked in problem.rows[row].linked.iter().take_while(|_| minds_rooms) {
            for link in linked.hard.iter().filter(|link| link.kind.looks_at_rooms()) {
                for other in problem.rows[linked.row].events.clone() {
                    if link.is_broken(problem, place, self.state.places()[other]) {
                        cost += self.evict(other, price);
                    }
                }
            }
        }
        cost
    }
}
