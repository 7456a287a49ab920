//! Each meeting labelled `only` and later one of that day labelled `then` with fewer than `value`
//! periods between them.

use super::*;

pub(super) struct PauseBetween;

impl RouteRule for PauseBetween {
    const ABOUT: About = About {
        name: "pause between",
        scopes: Sort::PEOPLE,
        value: Value::Least { blank: Some(1) },
        when: When::Unused,
        also: Also::SecondLabel,
        looks_at: Aspect::Time,
        needs_whole_week: false,
    };
    const VALUE_IS_FOR_WEEK: bool = false;

    fn of_day(value: u32, visits: impl Visits) -> u32 {
        let is_near = |first: Visit, second| first.time_to(second) < value;
        near_pairs(visits, is_near, |first, second| first.is_only && second.is_then)
    }
}
