//! By how much a state breaks the checks of its diaries.

use super::State;
use crate::model::{Calendar, bits, stretch};
use crate::rules::pair::Pair;
use crate::rules::route::{self, Visits};
use crate::rules::set::Set;
use crate::rules::week::Week;
use crate::rules::{PairKind, SetKind};
use crate::solve::problem::{Check, Limit, Measure, Place};

impl State<'_> {
    /// A lower bound on the units by which any completion breaks a check in a layer.
    #[inline]
    pub fn excess(&self, diary: usize, check: &Check, layer: usize) -> u32 {
        match check {
            Check::Limit(limit) => self.limit_excess(diary, limit, layer),
            Check::Fill(fill) => fill.excess(self.week(diary, layer)),
            Check::Sharing => self.overcrowding(diary, layer),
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
            Measure::Set(kind) => self.set_units(diary, limit, kind, layer, 1 << day),
            Measure::Partners(_) | Measure::InRoom(_) | Measure::Team(_) => {
                self.limit_excess(diary, limit, layer)
            }
        }
    }

    #[inline]
    pub fn limit_excess(&self, diary: usize, limit: &Limit, layer: usize) -> u32 {
        let (problem, value) = (self.problem, limit.value);
        let when = limit.when_in(layer, problem.days);
        let places = |&row: &u32| self.places_of(row as usize);
        let rows = || &problem.diaries[diary].rows;
        let units = match limit.measure {
            Measure::Week(kind) if limit.binds_empty_week => {
                let week =
                    Week { pending: self.still_open(diary, layer), ..self.week(diary, layer) };
                kind.units(value, week, when)
            }
            Measure::Week(kind) => kind.units(value, self.week(diary, layer), when),
            Measure::Route(kind) => {
                let of_day = |day| kind.of_day(value, self.visits(diary, limit, layer, day));
                kind.of_sum(value, self.full_days(diary, layer).map(of_day).sum())
            }
            Measure::Set(kind) => {
                self.set_units(diary, limit, kind, layer, stretch(0, problem.days))
            }
            Measure::InRoom(kind) => self.pairs_in_room(diary, limit, kind, layer),
            Measure::Team(kind) => {
                let team = |at: usize| self.team_of(rows()[at] as usize);
                limit.teaching.as_ref().map_or(0, |teaching| kind.units(value, teaching, team))
            }
            Measure::Partners(kind) => {
                kind.unpaired(places(&rows()[0]), places(&rows()[1]), &problem.breaks)
            }
        };
        units.saturating_sub(limit.tolerance)
    }

    fn set_units(
        &self,
        diary: usize,
        limit: &Limit,
        kind: SetKind,
        layer: usize,
        days: u64,
    ) -> u32 {
        let (problem, when) = (self.problem, limit.when_in(layer, self.problem.days));
        let rows = problem.diaries[diary].rows.iter().map(|&row| self.places_of(row as usize));
        kind.units(Set { value: limit.value, layer, days, when, rows })
    }

    fn places_of(&self, row: usize) -> &[Place] {
        &self.places[self.problem.rows[row].events.clone()]
    }

    /// A row's team, once one of its meetings is placed.
    pub fn team_of(&self, row: usize) -> Option<usize> {
        self.places_of(row).iter().find(|place| place.is_placed()).map(|place| place.team.into())
    }

    /// As a week's `pending`, but without the rows that another team has begun. That is dearer to
    /// count, and lets a least load fail at a row's first meeting and not at its last.
    fn still_open(&self, diary: usize, layer: usize) -> u32 {
        let problem = self.problem;
        let open = |&row: &u32| {
            let (row, own) = (row as usize, &problem.rows[row as usize]);
            let is_open = own.layers >> layer & 1 == 1
                && self
                    .team_of(row)
                    .is_none_or(|team| problem.membership(row, diary).teams >> team & 1 == 1);
            let unplaced = self.places_of(row).iter().filter(|place| !place.is_placed()).count();
            if is_open { (unplaced * own.duration) as u32 } else { 0 }
        };
        problem.diaries[diary].rows.iter().map(open).sum()
    }

    /// The days with more than one meeting.
    fn full_days(&self, diary: usize, layer: usize) -> impl Iterator<Item = usize> {
        let days = self.week(diary, layer).days.iter().enumerate();
        days.filter(|(_, day)| day.starts & day.starts.wrapping_sub(1) != 0).map(|(day, _)| day)
    }

    /// How many of a day's pairs of meetings leave too little time for the way between them.
    fn rushed_ways(&self, diary: usize, layer: usize, day: usize) -> u32 {
        let (rooms, calendar) = (&self.problem.rooms, &self.problem.model.calendar);
        let places = self.events_on(diary, layer, day).map(|event| self.places[event]);
        let pause = |first: Place, second: Place| {
            calendar.minutes_between(first.end().into(), second.start.into())
        };
        route::near_pairs(
            places,
            |first, second| pause(first, second) < rooms.longest_way,
            |first, second| pause(first, second) < rooms.minutes_between(first.room, second.room),
        )
    }

    #[inline]
    fn visits(&self, diary: usize, limit: &Limit, layer: usize, day: usize) -> impl Visits {
        self.events_on(diary, layer, day).map(|event| {
            let (problem, place) = (self.problem, self.places[event]);
            let labels = problem.events.get(event).and_then(|event| limit.labels.get(event.row));
            problem.rooms.visit(place, labels.copied().unwrap_or_default())
        })
    }

    /// The meetings in a diary's room in one layer, each with its row.
    fn in_room(&self, diary: usize, layer: usize) -> impl Iterator<Item = (usize, Place)> + Clone {
        let events = self.events_in_room(diary).iter().map(|&event| event as usize);
        let meetings = events.map(|event| (self.problem.events[event].row, self.places[event]));
        meetings.filter(move |(_, place)| place.layers >> layer & 1 == 1)
    }

    fn pairs_in_room(&self, diary: usize, limit: &Limit, kind: PairKind, layer: usize) -> u32 {
        let (problem, rule) = (self.problem, &self.problem.model.rules[limit.rule]);
        let seen = self.in_room(diary, layer).filter(|&(row, _)| rule.sees(problem.lesson_of(row)));
        let (mut later, mut units) = (seen.map(|(_, place)| place), 0u32);
        while let Some(first) = later.next() {
            let pair = |second| Pair { first, second, value: limit.value, breaks: &problem.breaks };
            units = later
                .clone()
                .map(|second| kind.units(pair(second)))
                .fold(units, u32::saturating_add);
        }
        units
    }

    /// The meetings and the students too many in a shared room, summed over the periods.
    fn overcrowding(&self, diary: usize, layer: usize) -> u32 {
        let Some(room) = self.room_of(diary).map(|room| &self.problem.model.rooms[room]) else {
            return 0;
        };
        let meetings = self.in_room(diary, layer);
        let mut days = [(0u64, 0u64); Calendar::MAX_DAYS];
        for (_, place) in meetings.clone() {
            let (once, twice) = &mut days[place.day as usize];
            *twice |= *once & place.periods();
            *once |= place.periods();
        }
        let excess = |day: usize, period: usize| {
            let present = meetings.clone().filter(|(_, place)| {
                place.day as usize == day && place.periods() >> period & 1 == 1
            });
            let students = present
                .clone()
                .map(|(row, _)| self.problem.rows[row].seats)
                .fold(0, u32::saturating_add);
            let too_many = (present.count() as u32 - 1).saturating_sub(room.further_meetings);
            too_many.saturating_add(room.capacity.map_or(0, |seats| students.saturating_sub(seats)))
        };
        let periods = (0..self.problem.days)
            .flat_map(|day| bits(days[day].1).map(move |period| (day, period)));
        periods.map(|(day, period)| excess(day, period)).fold(0, u32::saturating_add)
    }
}
