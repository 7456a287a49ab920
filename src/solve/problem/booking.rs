//! A meeting's value: its place, with all of its rooms.

use crate::model::Room;
use crate::rules::{NO_ROOM, Place};

/// The rooms taken from a combined room's sets, then `NO_ROOM`.
pub(crate) type Parts = [u16; Room::MAX_PARTS];

/// A place with all of its rooms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Booking {
    pub place: Place,
    pub parts: Parts,
}

impl From<Place> for Booking {
    fn from(place: Place) -> Booking {
        Booking { place, parts: [NO_ROOM; Room::MAX_PARTS] }
    }
}

impl Booking {
    /// The first room and its parts.
    pub fn rooms(&self) -> impl Iterator<Item = u16> + '_ {
        [self.place.room]
            .into_iter()
            .chain(self.parts.iter().copied())
            .take_while(|&room| room != NO_ROOM)
    }

    /// The rooms that nobody else can have meanwhile.
    #[inline]
    pub fn occupied(&self) -> &[u16] {
        match (self.place.room, self.parts[0]) {
            (NO_ROOM, _) => &[],
            (_, NO_ROOM) => std::slice::from_ref(&self.place.room),
            _ => &self.parts[..self.parts.iter().take_while(|&&room| room != NO_ROOM).count()],
        }
    }
}
