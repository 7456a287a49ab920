//! Each meeting of a known size that leaves more than `value` percent of its first room's seats
//! empty.

use super::*;

pub(super) struct RoomNotTooLarge;

impl MeetingRule for RoomNotTooLarge {
    const ABOUT: About = About {
        name: "room not too large",
        scopes: Sort::ALL,
        value: Value::Most { of: Scale::Percent, blank: Some(70) },
        when: When::Unused,
        also: Also::Nothing,
        looks_at: Aspect::Room,
        needs_whole_week: false,
    };
    const COUNT: Count = Count::Room(|value, room| {
        let is_too_large = |seats: u32| {
            100 * u64::from(seats.saturating_sub(room.students))
                > u64::from(value) * u64::from(seats)
        };
        u32::from(room.students > 0 && room.seats.is_some_and(is_too_large))
    });
    const PRICES_SEATS: bool = false;
}
