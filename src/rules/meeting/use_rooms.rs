//! Each meeting whose first room is not one of `rooms`, or that has none.

use super::*;

pub(super) struct UseRooms;

impl MeetingRule for UseRooms {
    const ABOUT: About = About {
        name: "use rooms",
        scopes: Sort::ALL,
        value: Value::Unused,
        when: When::Unused,
        also: Also::Rooms,
        looks_at: Aspect::Room,
        needs_whole_week: false,
    };
    const COUNT: Count = Count::Room(|_, room| u32::from(!room.is_listed));
    const PRICES_SEATS: bool = false;
}
