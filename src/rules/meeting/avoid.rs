//! Each period of a meeting that falls in `when`.

use super::*;

pub(super) struct Avoid;

impl MeetingRule for Avoid {
    const ABOUT: About = About {
        name: "avoid",
        scopes: Sort::ALL,
        value: Value::Unused,
        when: When::Barred,
        also: Also::Nothing,
        looks_at: Aspect::Time,
        needs_whole_week: false,
    };
    const COUNT: Count = Count::Time {
        units: |when, place| (when & place.periods()).count_ones(),
        starts: |when, length| starts_within(!when, length),
    };
    const PRICES_SEATS: bool = false;
}
