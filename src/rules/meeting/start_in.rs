//! Each meeting that does not start in `when`, in a week that it runs.

use super::*;

pub(super) struct StartIn;

impl MeetingRule for StartIn {
    const ABOUT: About = About {
        name: "start in",
        scopes: Sort::ALL,
        value: Value::Unused,
        when: When::Allowed,
        also: Also::Nothing,
        looks_at: Aspect::Time,
        needs_whole_week: false,
    };
    const COUNT: Count = Count::Time {
        units: |when, place| u32::from(when >> place.start & 1 == 0),
        starts: |when, _| when,
    };
    const PRICES_SEATS: bool = false;
}
