//! Rules on one meeting, in each week that it runs: when it is, or in which room.
//!
//! Such a rule covers a meeting that anyone or anything in its `for` takes part in, and counts it
//! once.

use super::{About, Also, Aspect, Kind, Place, Scale, Sort, Value, When};
use crate::mask::starts_within;

kinds! {
    Meeting(MeetingKind):
    avoid::Avoid,
    start_in::StartIn,
    room_fits::RoomFits,
    room_not_too_large::RoomNotTooLarge,
    use_rooms::UseRooms,
}

trait MeetingRule {
    const ABOUT: About;
    const COUNT: Count;
    /// Whether a weighted row lifts the hard limit on seats for the lessons that it covers.
    const PRICES_SEATS: bool;
}

enum Count {
    /// Both get the rule's `when` on the day. `starts` are those with no units, for a length.
    Time { units: fn(u64, Place) -> u32, starts: fn(u64, usize) -> u64 },
    /// Gets the rule's value.
    Room(fn(u32, RoomUse) -> u32),
}

/// A lesson in a first room, or in none.
#[derive(Clone, Copy)]
pub(crate) struct RoomUse {
    /// 0 if not known.
    pub students: u32,
    /// `None` for no room or no limit.
    pub seats: Option<u32>,
    /// Whether the room is one of the rule's `rooms`.
    pub is_listed: bool,
}

impl MeetingKind {
    #[inline]
    fn count(self) -> Count {
        with_rule!(self, R => R::COUNT)
    }

    /// The units that depend on the time alone.
    #[inline]
    pub fn time_units(self, when: impl FnOnce() -> u64, place: Place) -> u32 {
        if let Count::Time { units, .. } = self.count() { units(when(), place) } else { 0 }
    }

    /// The starts of a day at which a meeting of this length has none of those.
    pub fn starts(self, when: u64, length: usize) -> u64 {
        if let Count::Time { starts, .. } = self.count() { starts(when, length) } else { u64::MAX }
    }

    /// The units that depend on the first room alone.
    #[inline]
    pub fn room_units(self, value: u32, room: impl FnOnce() -> RoomUse) -> u32 {
        if let Count::Room(units) = self.count() { units(value, room()) } else { 0 }
    }

    pub fn prices_seats(self) -> bool {
        with_rule!(self, R => R::PRICES_SEATS)
    }
}
