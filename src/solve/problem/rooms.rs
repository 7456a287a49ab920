//! The rooms in the solver's terms: when each is closed, its building, and the way between
//! buildings.

use std::collections::BTreeSet;
use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::{Booking, Layers, NO_ROOM, Part, Place};
use crate::model::{Fact, Holder, Model, Room, RoomId, bits};
use crate::rules::route::Visit;

pub(crate) const NO_BUILDING: u16 = u16::MAX;

#[derive(Clone, Debug)]
pub(crate) struct Rooms {
    /// For each room, a mask for each day of each layer, or nothing if it is never closed.
    closed: Vec<Vec<u64>>,
    /// For each room, the numbers of its building and campus, and one for the two together.
    buildings: Vec<u16>,
    campuses: Vec<u16>,
    sites: Vec<u16>,
    /// For each room, whether it holds several meetings at once. Empty if none does.
    shared: Vec<bool>,
    /// The sets of each combined room, and nothing for a plain one.
    sets: Vec<Vec<Vec<u16>>>,
    /// Minutes between two sites, the lower number first.
    travel: FxHashMap<(u16, u16), u32>,
    /// The most of those minutes.
    pub longest_way: u32,
    days: usize,
}

impl Rooms {
    pub(super) fn new(model: &Model, part: &Part, layers: &Layers) -> Rooms {
        let closed = |id| {
            let mut times = part.closed(model, Holder::Room(id)).peekable();
            if times.peek().is_some() { layers.masks(times) } else { Vec::new() }
        };
        let numbered = |set: &Vec<RoomId>| set.iter().map(|room| room.0 as u16).collect();
        let shared: Vec<bool> = model.rooms.iter().map(|room| room.further_meetings > 0).collect();
        let sites = numbered_by(model, |room| {
            room.building.as_ref().or(room.campus.as_ref()).map(|_| (&room.building, &room.campus))
        });
        let travel = travel(model, part, &sites);
        Rooms {
            closed: RoomId::all(&model.rooms).map(closed).collect(),
            buildings: numbered_by(model, |room| room.building.as_deref()),
            campuses: numbered_by(model, |room| room.campus.as_deref()),
            shared: if shared.contains(&true) { shared } else { Vec::new() },
            sets: model
                .rooms
                .iter()
                .map(|room| room.made_of.iter().map(numbered).collect())
                .collect(),
            longest_way: travel.values().copied().max().unwrap_or(0),
            travel,
            sites,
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

    #[inline]
    pub fn campus(&self, room: u16) -> u16 {
        self.campuses.get(room as usize).copied().unwrap_or(NO_BUILDING)
    }

    /// A number that rooms in one building on one campus share.
    #[inline]
    pub fn site(&self, room: u16) -> u16 {
        self.sites.get(room as usize).copied().unwrap_or(NO_BUILDING)
    }

    /// Whether several meetings can have it at once. Then none holds it, and its diary counts them.
    #[inline]
    pub fn is_shared(&self, room: u16) -> bool {
        self.shared.get(room as usize) == Some(&true)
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

    /// A meeting as the rules on routes see it. `labels` are those of [`Limit`](super::Limit).
    #[inline]
    pub fn visit(&self, place: Place, (is_only, is_then): (bool, bool)) -> Visit {
        Visit {
            start: place.start,
            end: place.end(),
            room: Some(place.room).filter(|&room| room != NO_ROOM),
            building: Some(self.building(place.room)).filter(|&it| it != NO_BUILDING),
            campus: Some(self.campus(place.room)).filter(|&it| it != NO_BUILDING),
            is_only,
            is_then,
        }
    }

    pub fn has_travel(&self) -> bool {
        !self.travel.is_empty()
    }

    pub fn minutes_between(&self, room: u16, other: u16) -> u32 {
        self.minutes_between_sites(self.site(room), self.site(other))
    }

    pub fn minutes_between_sites(&self, from: u16, to: u16) -> u32 {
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

/// For each room, a number that it shares with those of the same key.
fn numbered_by<'m, K: Eq + Hash>(
    model: &'m Model,
    key: impl Fn(&'m Room) -> Option<K>,
) -> Vec<u16> {
    let mut numbers = FxHashMap::default();
    let mut number = |key| {
        let next = numbers.len() as u16;
        *numbers.entry(key).or_insert(next)
    };
    model.rooms.iter().map(|room| key(room).map_or(NO_BUILDING, &mut number)).collect()
}

fn travel(model: &Model, part: &Part, sites: &[u16]) -> FxHashMap<(u16, u16), u32> {
    let named = |name: &String| {
        let having = |of: fn(&Room) -> &Option<String>| -> BTreeSet<u16> {
            let rooms = model.rooms.iter().zip(sites);
            rooms
                .filter(|(room, _)| of(room).as_ref() == Some(name))
                .map(|(_, &site)| site)
                .collect()
        };
        Some(having(|room| &room.building))
            .filter(|sites| !sites.is_empty())
            .unwrap_or_else(|| having(|room| &room.campus))
    };
    let (mut travel, mut known) = (FxHashMap::default(), FxHashMap::default());
    for (at, way) in model.travel.iter().enumerate() {
        if way.minutes == 0 || !part.holds(Fact::Travel(at)) {
            continue;
        }
        let [from, to] = [&way.from, &way.to]
            .map(|name| known.entry(name).or_insert_with(|| named(name)).clone());
        // The way within a campus is that between its buildings.
        let is_within_building = way.from == way.to
            && model.rooms.iter().any(|room| room.building.as_ref() == Some(&way.from));
        let ends = from.iter().flat_map(|from| to.iter().map(move |to| (from, to)));
        for (&from, &to) in ends.filter(|(from, to)| from != to || is_within_building) {
            let minutes = travel.entry((from.min(to), from.max(to))).or_insert(0);
            *minutes = way.minutes.max(*minutes);
        }
    }
    travel
}
