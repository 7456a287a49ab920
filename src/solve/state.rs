//! A timetable under construction: each meeting's place, who holds each room, and each diary's day
//! masks.

use super::problem::{Booking, Check, CompiledProblem, Limit, Membership, Parts, Place};
use super::problem::{Measure, NO_BUILDING, NO_ROOM};
use crate::model::bits;
use crate::rules::route::{self, Visit, Visits};
use crate::rules::set::Set;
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
        for &membership in &self.problem.rows[self.problem.events[event].row].diaries {
            self.enter(membership, event, booking.place);
        }
    }

    /// Takes a placed meeting out, and returns where it was.
    pub fn unplace(&mut self, event: usize) -> Booking {
        let booking = self.booking(event);
        self.places[event].layers = 0;
        self.hold_rooms(&booking, NOBODY);
        for &membership in &self.problem.rows[self.problem.events[event].row].diaries {
            self.leave(membership, event, booking.place);
        }
        booking
    }

    /// Takes a placed meeting out of one diary only, to see what that would mend. `put_back` must
    /// follow.
    pub fn lift(&mut self, membership: Membership, event: usize) -> Place {
        let place = self.places[event];
        self.places[event].layers = 0;
        self.leave(membership, event, place);
        place
    }

    pub fn put_back(&mut self, membership: Membership, event: usize, place: Place) {
        self.places[event] = place;
        self.enter(membership, event, place);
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

    /// A lower bound on the units by which any completion breaks a check in a layer.
    #[inline]
    pub fn excess(&self, diary: usize, check: &Check, layer: usize) -> u32 {
        match check {
            Check::Limit(limit) => self.limit_excess(diary, limit, layer),
            Check::Fill(fill) => fill.excess(self.week(diary, layer)),
            Check::Travel => {
                self.full_days(diary, layer).map(|day| self.rushed_ways(diary, layer, day)).sum()
            }
        }
    }

    /// The same on one day, for a check that is the sum of its days.
    #[inline]
    pub fn excess_on(&self, diary: usize, check: &Check, layer: usize, day: usize) -> u32 {
        let Check::Limit(limit) = check else { return self.rushed_ways(diary, layer, day) };
        match limit.measure {
            Measure::Week(kind) => {
                let when = limit.when[layer * self.problem.days + day];
                kind.of_day(limit.value, self.week(diary, layer).day(day, when))
            }
            Measure::Route(kind) => kind.of_day(limit.value, self.visits(diary, limit, layer, day)),
            Measure::Set(_) | Measure::Partners(_) => self.limit_excess(diary, limit, layer),
        }
    }

    #[inline]
    pub fn limit_excess(&self, diary: usize, limit: &Limit, layer: usize) -> u32 {
        let (problem, value) = (self.problem, limit.value);
        let when = limit.when_in(layer, problem.days);
        let places = |&row: &u32| &self.places[problem.rows[row as usize].events.clone()];
        let rows = || &problem.diaries[diary].rows;
        let units = match limit.measure {
            Measure::Week(kind) => kind.units(value, self.week(diary, layer), when),
            Measure::Route(kind) => {
                let of_day = |day| kind.of_day(value, self.visits(diary, limit, layer, day));
                kind.of_sum(value, self.full_days(diary, layer).map(of_day).sum())
            }
            Measure::Set(kind) => {
                kind.units(Set { value, layer, when, rows: rows().iter().map(places) })
            }
            Measure::Partners(kind) => {
                kind.unpaired(places(&rows()[0]), places(&rows()[1]), &problem.breaks)
            }
        };
        units.saturating_sub(limit.tolerance)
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

    /// The days with more than one meeting.
    fn full_days(&self, diary: usize, layer: usize) -> impl Iterator<Item = usize> {
        let days = self.week(diary, layer).days.iter().enumerate();
        days.filter(|(_, day)| day.starts & day.starts.wrapping_sub(1) != 0).map(|(day, _)| day)
    }

    /// How many of a day's pairs of meetings leave too little time for the way between them.
    fn rushed_ways(&self, diary: usize, layer: usize, day: usize) -> u32 {
        let (rooms, bells) = (&self.problem.rooms, &self.problem.model.calendar.bells);
        let places = self.events_on(diary, layer, day).map(|event| self.places[event]);
        route::pairs(places, |first, second| {
            let minutes = rooms.minutes_between(first.room, second.room);
            let ends = bells.get(first.end() as usize - 1).zip(bells.get(second.start as usize));
            ends.is_some_and(|(last, next)| {
                u32::from(next.start.saturating_sub(last.end)) < minutes
            })
        })
    }

    #[inline]
    fn visits(&self, diary: usize, limit: &Limit, layer: usize, day: usize) -> impl Visits {
        self.events_on(diary, layer, day).map(|event| {
            let (problem, place) = (self.problem, self.places[event]);
            let labels = problem.events.get(event).and_then(|event| limit.labels.get(event.row));
            let (is_only, is_then) = labels.copied().unwrap_or_default();
            Visit {
                start: place.start,
                end: place.end(),
                room: Some(place.room).filter(|&room| room != NO_ROOM),
                building: Some(problem.rooms.building(place.room)).filter(|&it| it != NO_BUILDING),
                is_only,
                is_then,
            }
        })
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
    fn enter(&mut self, membership: Membership, event: usize, place: Place) {
        let problem = self.problem;
        let first_week = membership.diary as usize * problem.layers.count();
        for layer in bits(problem.rows[problem.events[event].row].layers) {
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
    fn leave(&mut self, membership: Membership, event: usize, place: Place) {
        let problem = self.problem;
        let first_week = membership.diary as usize * problem.layers.count();
        for layer in bits(problem.rows[problem.events[event].row].layers) {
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
