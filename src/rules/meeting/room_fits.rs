//! Each missing seat in a meeting's first room. Seats are a hard limit, with no row needed, for
//! every lesson that no weighted row of this kind covers.

use super::*;

pub(super) struct RoomFits;

impl MeetingRule for RoomFits {
    const ABOUT: About = About {
        name: "room fits",
        scopes: Sort::ALL,
        value: Value::Unused,
        when: When::Unused,
        also: Also::Nothing,
        looks_at: Aspect::Room,
        needs_whole_week: false,
    };
    const COUNT: Count =
        Count::Room(|_, room| room.seats.map_or(0, |seats| room.students.saturating_sub(seats)));
    const PRICES_SEATS: bool = true;
}
