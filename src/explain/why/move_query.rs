//! A timetable with one meeting lifted out, and the trials of that meeting in other places.

use super::{Answer, Rivalry, Wish, reasons};
use crate::csp::budget::Stop;
use crate::model::{Cost, Meeting, Timetable};
use crate::solve::event_map::EventMap;
use crate::solve::improve::cost_around;
use crate::solve::mend::{Chains, Opening};
use crate::solve::problem::{Booking, CompiledProblem, NO_ROOM, Place};
use crate::solve::state::State;

pub(super) struct MoveQuery<'p> {
    problem: &'p CompiledProblem<'p>,
    timetable: &'p Timetable,
    event_map: EventMap,
    meeting: &'p Meeting,
    event: usize,
    was: Booking,
    chains: Chains<'p>,
    /// A copy of the chains' state to try things on.
    state: State<'p>,
    /// What `cost_around` gives where the meeting is now, unless it breaks a rule there.
    cost: Option<Cost>,
    /// The other meetings that break a rule, which the state cannot hold.
    strays: Vec<usize>,
}

impl<'p> MoveQuery<'p> {
    /// `None` if the input has no such meeting.
    pub fn new(
        problem: &'p CompiledProblem<'p>,
        timetable: &'p Timetable,
        at: usize,
    ) -> Option<MoveQuery<'p>> {
        let (meeting, event_map) = (timetable.meetings.get(at)?, EventMap::new(problem, timetable));
        let event = event_map.meetings.iter().position(|&listed| listed == Some(at))?;
        let chains = Chains::new(
            problem,
            event_map.bookings.iter().copied().enumerate().filter(|other| other.0 != event),
        );
        let state = chains.state().clone();
        let left_out = (0..problem.events.len())
            .filter(|&other| other != event && !state.places()[other].is_placed());
        let strays = left_out.filter_map(|other| event_map.meetings[other]).collect();
        let (now, was) = (event_map.bookings[event], problem.booking_like(meeting));
        let mut query = MoveQuery {
            problem,
            timetable,
            event_map,
            meeting,
            event,
            was,
            chains,
            state,
            cost: None,
            strays,
        };
        if now.place.is_placed() && query.chains.opening(event, now, 0).is_some() {
            query.cost = Some(query.cost_at(&now));
        }
        Some(query)
    }

    pub fn answer(&mut self, wish: &Wish) -> Answer {
        if wish.is_met_by(self.meeting) && self.cost.is_some() {
            return Answer::Here;
        }
        let Some(least) =
            self.openings(wish).into_iter().min_by_key(|opening| opening.evicted.len())
        else {
            return Answer::Barred(reasons::bars(self.problem, self.event, self.meeting, wish));
        };
        let booking = if least.evicted.is_empty() {
            self.cheapest(wish).unwrap_or(least.booking)
        } else {
            least.booking
        };
        let meeting = self.event_map.meeting(self.problem, self.event, &booking);
        let by = self.in_the_way(&meeting, &least);
        if !by.is_empty() {
            return Answer::Taken { meeting, by };
        }
        let cost = self.cost.map_or(0, |now| self.cost_at(&booking).0 - now.0);
        Answer::Free { meeting, cost: Cost(cost) }
    }

    pub fn chain(mut self, wish: &Wish, trials: u64, stop: &Stop) -> Option<Vec<(usize, Meeting)>> {
        let mut openings = self.openings(wish);
        if let Some(booking) = self.cheapest(wish) {
            openings.insert(0, Opening { booking, evicted: Vec::new() });
        }
        self.chains.trials = trials;
        let events = self.chains.place(self.event, &openings, stop)?;
        let moved = |event: usize| {
            let meeting =
                self.event_map.meeting(self.problem, event, &self.chains.state().booking(event));
            self.event_map.meetings[event]
                .filter(|&at| self.timetable.meetings[at] != meeting)
                .map(|at| (at, meeting))
        };
        Some(events.into_iter().filter_map(moved).collect())
    }

    /// The places that meet the wish, rooms aside, each with its rooms. The meeting's present weeks
    /// come first.
    fn times(&self, wish: &Wish) -> Vec<(Place, Vec<u16>)> {
        let problem = self.problem;
        let variants = problem.variants_of(self.event).iter().filter(|variant| {
            let has_weeks =
                wish.weeks.is_none_or(|weeks| weeks == problem.layers.weeks_in(variant.layers));
            variant.team == self.was.place.team
                && has_weeks
                && variant.can_start(wish.day, wish.period)
        });
        let is_wanted = |room: &u16| wish.room.is_none_or(|wanted| wanted.0 == u32::from(*room));
        let mut times: Vec<_> = variants
            .map(|variant| {
                (
                    variant.place(wish.day, wish.period, NO_ROOM),
                    variant.rooms.iter().copied().filter(is_wanted).collect(),
                )
            })
            .collect();
        times.sort_by_key(|(place, _)| place.layers != self.was.place.layers);
        times
    }

    fn openings(&mut self, wish: &Wish) -> Vec<Opening> {
        let times = self.times(wish).into_iter();
        times
            .flat_map(|(time, rooms)| {
                self.chains.openings_at(self.event, time, &rooms, &self.was, usize::MAX)
            })
            .collect()
    }

    /// Of the bookings that meet the wish with nobody in the way, the cheapest, and of those the
    /// most like the present.
    fn cheapest(&mut self, wish: &Wish) -> Option<Booking> {
        let mut free = Vec::new();
        for (time, rooms) in self.times(wish) {
            let bookings: Vec<_> = rooms
                .into_iter()
                .filter_map(|room| self.chains.booking(Place { room, ..time }, &self.was))
                .collect();
            free.extend(
                bookings
                    .into_iter()
                    .filter(|&booking| self.chains.opening(self.event, booking, 0).is_some()),
            );
        }
        let old = self.was.place;
        let rank = |booking: &Booking| {
            (
                self.cost_at(booking),
                booking.place.layers != old.layers,
                booking.place.room != old.room,
            )
        };
        free.into_iter().min_by_key(rank)
    }

    fn cost_at(&mut self, booking: &Booking) -> Cost {
        self.state.place(self.event, booking);
        let cost = cost_around(&self.state, self.event);
        self.state.unplace(self.event);
        cost
    }

    fn in_the_way(&mut self, meeting: &Meeting, opening: &Opening) -> Vec<(usize, Rivalry)> {
        let (model, timetable) = (self.problem.model, self.timetable);
        let clash = |at: usize| {
            reasons::clash(model, meeting, &timetable.meetings[at]).map(|why| (at, why))
        };
        let mut found: Vec<_> = self.strays.iter().copied().filter_map(clash).collect();
        for &other in &opening.evicted {
            let Some(at) = self.event_map.meetings[other] else { continue };
            found.push(clash(at).unwrap_or_else(|| {
                (at, reasons::rule_between(&mut self.state, self.event, opening, other))
            }));
        }
        found
    }
}
