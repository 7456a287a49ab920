//! The rooms in the solver's terms: when each is closed, its building, and the way between
//! buildings.

use rustc_hash::FxHashMap;

use super::{Booking, Layers, NO_ROOM, Part, Place};
use crate::model::{Fact, Holder, Model, RoomId, bits};

pub(crate) const NO_BUILDING: u16 = u16::MAX;

#[derive(Clone, Debug)]
pub(crate) struct Rooms {
    /// For each room, a mask for each day of each layer, or nothing if it is never closed.
    closed: Vec<Vec<u64>>,
    buildings: Vec<u16>,
    /// The sets of each combined room, and nothing for a plain one.
    sets: Vec<Vec<Vec<u16>>>,
    /// Minutes between two buildings, the lower number first.
    travel: FxHashMap<(u16, u16), u32>,
    days: usize,
}

impl Rooms {
    pub(super) fn new(model: &Model, part: &Part, layers: &Layers) -> Rooms {
        let mut numbers: FxHashMap<&str, u16> = FxHashMap::default();
        let mut number = |name| {
            let next = numbers.len() as u16;
            *numbers.entry(name).or_insert(next)
        };
        let buildings = model
            .rooms
            .iter()
            .map(|room| room.building.as_deref().map_or(NO_BUILDING, &mut number))
            .collect();
        let mut travel = FxHashMap::default();
        for (_, way) in model
            .travel
            .iter()
            .enumerate()
            .filter(|&(at, way)| way.minutes > 0 && part.holds(Fact::Travel(at)))
        {
            if let (Some(&from), Some(&to)) =
                (numbers.get(way.from.as_str()), numbers.get(way.to.as_str()))
            {
                let minutes = travel.entry((from.min(to), from.max(to))).or_insert(0);
                *minutes = way.minutes.max(*minutes);
            }
        }
        let closed = |id| {
            let mut times = part.closed(model, Holder::Room(id)).peekable();
            if times.peek().is_some() { layers.masks(times) } else { Vec::new() }
        };
        let numbered = |set: &Vec<RoomId>| set.iter().map(|room| room.0 as u16).collect();
        Rooms {
            closed: RoomId::all(&model.rooms).map(closed).collect(),
            buildings,
            sets: model
                .rooms
                .iter()
                .map(|room| room.made_of.iter().map(numbered).collect())
                .collect(),
            travel,
            days: model.calendar.days.len(),
        }
    }

    pub fn count(&self) -> usize {
        self.buildings.len()
    }

    #[inline]
    pub fn building(&self, room: u16) -> u16 {
        self.buildings.get(room as usize).copied().unwrap_or(NO_BUILDING)
    }

    /// The sets of a combined room. Empty for a plain room and for `NO_ROOM`.
    #[inline]
    pub fn sets(&self, room: u16) -> &[Vec<u16>] {
        self.sets.get(room as usize).map_or(&[], Vec::as_slice)
    }

    /// The periods of a day in which a room is closed in any of these layers.
    #[inline]
    pub fn closed(&self, room: u16, layers: u64, day: usize) -> u64 {
        match self.closed.get(room as usize) {
            Some(masks) if !masks.is_empty() => {
                bits(layers).fold(0, |all, layer| all | masks[layer * self.days + day])
            }
            _ => 0,
        }
    }

    #[inline]
    pub fn is_open(&self, room: u16, place: Place) -> bool {
        self.closed(room, place.layers, place.day.into()) & place.periods() == 0
    }

    pub fn has_travel(&self) -> bool {
        !self.travel.is_empty()
    }

    pub fn minutes_between(&self, room: u16, other: u16) -> u32 {
        let (from, to) = (self.building(room), self.building(other));
        self.travel.get(&(from.min(to), from.max(to))).copied().unwrap_or(0)
    }

    /// Whether the booking has one room from each set of its first room, all different, and no
    /// more.
    pub fn are_parts_of_first(&self, booking: &Booking) -> bool {
        let sets = self.sets(booking.place.room);
        booking.parts.iter().enumerate().all(|(at, part)| match sets.get(at) {
            Some(set) => set.contains(part) && !booking.parts[..at].contains(part),
            None => *part == NO_ROOM,
        })
    }
}
