//! A timetable with one meeting lifted out, and the trials of that meeting in other places.

use std::collections::BTreeSet;

use super::rivals::{self, Claim};
use super::{Answer, Bar, Rivalry, Wish, bars};
use crate::csp::budget::Stop;
use crate::model::{Cost, Meeting, RoomId, Timetable};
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
    /// One with nothing placed, to try the meeting alone.
    empty: State<'p>,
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
            empty: State::new(problem),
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
            return Answer::Barred(self.bars(wish));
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
        let Opening { booking, evicted } = opening;
        let claim = Claim::new(self.problem.model, meeting);
        let clashing = self.clashing(&claim, evicted.iter().copied());
        let blamed =
            rivals::blame_in_weeks(&mut self.state, self.event, booking, evicted, &clashing);
        let mut found = self.rivalries(&claim, booking.place, evicted, &blamed);
        // What is left has to go because all meetings of a lesson share their team and their pins.
        for at in evicted.iter().filter_map(|&other| self.event_map.meetings[other]) {
            let is_told = found.iter().any(|&(told, _)| told == at);
            found.extend((!is_told).then_some((at, Rivalry::SameLesson)));
        }
        found
    }

    /// Those of some placed events that need a person or a room of the claim at its time.
    fn clashing(&self, claim: &Claim, events: impl Iterator<Item = usize>) -> Vec<usize> {
        let meeting = |other| self.problem.meeting(other, &self.state.booking(other));
        events.filter(|&other| !claim.clashes(&meeting(other)).is_empty()).collect()
    }

    /// All that the strays and some placed events have against a claim. `blamed` has what they
    /// break in weeks.
    fn rivalries(
        &self,
        claim: &Claim,
        place: Place,
        events: &[usize],
        blamed: &[(usize, Rivalry)],
    ) -> Vec<(usize, Rivalry)> {
        let rules = |&other: &usize| {
            let mut rules = rivals::rules_between(&self.state, self.event, place, other);
            rules.extend(blamed.iter().filter(|it| it.0 == other).map(|it| it.1));
            Some((self.event_map.meetings[other]?, rules))
        };
        let all = |(at, rules): (usize, Vec<Rivalry>)| {
            let other = &self.timetable.meetings[at];
            let all = [claim.clashes(other), rules].concat();
            rivals::with_pin(self.problem.model, other, all).into_iter().map(move |why| (at, why))
        };
        let strays = self.strays.iter().map(|&at| (at, Vec::new()));
        strays.chain(events.iter().filter_map(rules)).flat_map(all).collect()
    }

    /// Why a wish cannot be met whatever else moves, and then what else is in its way. Where the
    /// meeting has a choice of weeks, the reasons of each.
    fn bars(&mut self, wish: &Wish) -> Vec<Bar> {
        let (problem, &Wish { day, period, .. }) = (self.problem, wish);
        let lesson = &problem.model.lessons[self.meeting.lesson];
        if day >= problem.days || period.saturating_add(lesson.duration) > problem.periods {
            return vec![Bar::PastEndOfDay];
        }
        let (mut bars, mut others) = (Vec::new(), Vec::new());
        let choices = lesson.week_choices(self.meeting.n).into_iter();
        for weeks in choices.filter(|&weeks| wish.weeks.is_none_or(|own| own == weeks)) {
            let rooms = wish.room.into_iter().collect();
            let wanted = Meeting { day, period, weeks, rooms, ..self.meeting.clone() };
            bars.extend(bars::of(&mut self.empty, self.event, &wanted));
            others.extend(self.also_in_the_way(wanted));
        }
        if bars.is_empty() {
            // A rule can bar each open room, or the row's other meetings its weeks or lecturers.
            let is_roomless =
                bars::needs_room(problem.model, self.meeting) && !self.times(wish).is_empty();
            bars.push(if is_roomless { Bar::NoRoom } else { Bar::Row });
        }
        rivals::distinct(bars.into_iter().chain(others))
    }

    /// The rules on weeks that a barred meeting would break, and the meetings in its way.
    fn also_in_the_way(&mut self, mut wanted: Meeting) -> Vec<Bar> {
        let (problem, places) = (self.problem, self.state.places());
        let place = Place { room: NO_ROOM, ..problem.booking_like(&wanted).place };
        let placed: Vec<usize> = (0..places.len()).filter(|&at| places[at].is_placed()).collect();
        // The state knows a meeting by the team of its place, which a faulty one may not have.
        let roomless = problem.meeting(self.event, &place.into());
        let overlapping = placed.iter().copied().filter(|&other| places[other].overlaps(place));
        let clashing = self.clashing(&Claim::new(problem.model, &roomless), overlapping);
        let broken = rivals::broken_without(&mut self.state, self.event, &place.into(), &clashing);
        if wanted.rooms.is_empty() {
            wanted.rooms.extend(self.room_if_all_are_taken(&wanted));
        }
        let taken = self.rivalries(&Claim::new(problem.model, &wanted), place, &placed, &[]);
        let taken = taken.into_iter().map(|(at, rivalry)| Bar::Taken(at, rivalry));
        broken.into_iter().filter_map(bars::of_week).chain(taken).collect()
    }

    /// If other meetings have all the open rooms that suit it: its present one, or else the first.
    fn room_if_all_are_taken(&self, wanted: &Meeting) -> Option<RoomId> {
        let (model, claim) = (self.problem.model, Claim::new(self.problem.model, wanted));
        let mut rooms = bars::suitable_rooms(self.problem, self.event, wanted);
        rooms.retain(|&room| bars::needs_room(model, wanted) && bars::is_open(model, wanted, room));
        let others = self.timetable.meetings.iter().filter(|&other| other != self.meeting);
        let taken: BTreeSet<&RoomId> =
            others.filter(|other| claim.overlaps(other)).flat_map(|other| &other.rooms).collect();
        rooms
            .iter()
            .all(|room| taken.contains(room) && model.rooms[*room].is_exclusive())
            .then_some(())?;
        self.meeting.rooms.first().filter(|own| rooms.contains(own)).or(rooms.first()).copied()
    }
}
