//! What the values of a meeting's variables stand for.
//!
//! A time is numbered by variant, day and start, whether or not the meeting can use it. Like
//! meetings thus number their times alike, and share relations. A variable with rooms has all times
//! for each room in turn.

use std::rc::Rc;

use crate::csp::Var;
use crate::csp::network::Network;
use crate::solve::problem::{CompiledProblem, NO_ROOM, Place, Variant};

#[derive(Clone)]
pub(super) struct Choice<'p> {
    pub var: Var,
    pub event: usize,
    pub variants: &'p [Variant],
    pub rooms: Rc<[u16]>,
    days: usize,
    periods: usize,
}

impl<'p> Choice<'p> {
    pub fn of_time(
        network: &mut Network,
        problem: &'p CompiledProblem,
        event: usize,
    ) -> Choice<'p> {
        let (variants, days, periods) = (problem.variants_of(event), problem.days, problem.periods);
        let var = network.add_variable(variants.len() * days * periods);
        let time = Choice { var, event, variants, rooms: [NO_ROOM].into(), days, periods };
        time.forbid_unless(network, |variant, place| {
            variant.can_start(place.day.into(), place.start.into())
        });
        time
    }

    /// A new variable for this time in one of some rooms.
    pub fn in_rooms(&self, network: &mut Network, rooms: Rc<[u16]>) -> Choice<'p> {
        Choice { var: network.add_variable(self.times() * rooms.len()), rooms, ..self.clone() }
    }

    pub fn forbid_unless(
        &self,
        network: &mut Network,
        mut allowed: impl FnMut(&Variant, Place) -> bool,
    ) {
        for (value, (variant, place)) in self.places().enumerate() {
            if !allowed(variant, place) {
                network.forbid(self.var, value);
            }
        }
    }

    pub fn times(&self) -> usize {
        self.variants.len() * self.days * self.periods
    }

    pub fn size(&self) -> usize {
        self.times() * self.rooms.len()
    }

    /// What each value stands for, in order.
    pub fn places(&self) -> impl Iterator<Item = (&'p Variant, Place)> + '_ {
        let in_variant = move |variant: &'p Variant, room| {
            (0..self.days).flat_map(move |day| {
                (0..self.periods).map(move |start| (variant, variant.place(day, start, room)))
            })
        };
        self.rooms.iter().flat_map(move |&room| {
            self.variants.iter().flat_map(move |variant| in_variant(variant, room))
        })
    }

    #[inline]
    pub fn place(&self, value: usize) -> Place {
        let (line, start) = (value / self.periods, value % self.periods);
        let (block, day) = (line / self.days, line % self.days);
        self.variants[block % self.variants.len()].place(
            day,
            start,
            self.rooms[block / self.variants.len()],
        )
    }

    /// The value of a room and a variant, by their places in the lists, with a day and a start.
    #[inline]
    pub fn value(&self, room: usize, variant: usize, day: usize, start: usize) -> usize {
        ((room * self.variants.len() + variant) * self.days + day) * self.periods + start
    }

    /// The value of a place's time.
    pub fn value_of(&self, place: Place) -> Option<usize> {
        let is_its = |variant: &Variant| {
            (variant.layers, variant.team, variant.pinning)
                == (place.layers, place.team, place.pinning)
        };
        Some(self.value(
            0,
            self.variants.iter().position(is_its)?,
            place.day.into(),
            place.start.into(),
        ))
    }

    /// The values in one room that overlap a place.
    pub fn overlapping(&self, room: usize, place: Place) -> impl Iterator<Item = usize> + '_ {
        let variants = self
            .variants
            .iter()
            .enumerate()
            .filter(move |(_, variant)| variant.layers & place.layers != 0);
        variants.flat_map(move |(at, variant)| {
            let first = (place.start as usize + 1).saturating_sub(variant.length.into());
            (first..self.periods.min(place.end().into()))
                .map(move |start| self.value(room, at, place.day.into(), start))
        })
    }
}

/// For each event, a number that it shares with those whose times mean the same.
pub(super) fn shapes(times: &[Choice]) -> Vec<usize> {
    let mut known = rustc_hash::FxHashMap::default();
    let number = |time: &Choice| {
        let next = known.len();
        *known
            .entry(
                time.variants
                    .iter()
                    .map(|variant| variant.place(0, 0, NO_ROOM))
                    .collect::<Vec<_>>(),
            )
            .or_insert(next)
    };
    times.iter().map(number).collect()
}
