//! Each feature of a meeting's first room that its lesson does not ask for, unless the lesson names
//! that room alone.

use super::*;

pub(super) struct NoSpareFeatures;

impl MeetingRule for NoSpareFeatures {
    const ABOUT: About = About {
        name: "no spare features",
        scopes: Sort::ALL,
        value: Value::Unused,
        when: When::Unused,
        also: Also::Nothing,
        looks_at: Aspect::Room,
        needs_whole_week: false,
    };
    const COUNT: Count = Count::Room(|_, room| {
        if room.is_only_choice {
            0
        } else {
            room.has.iter().filter(|feature| !room.needs.contains(feature)).count() as u32
        }
    });
    const PRICES_SEATS: bool = false;
}
