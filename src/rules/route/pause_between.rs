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

    fn clauses(value: u32, week: &[VisitLits], breaches: &mut Breaches) {
        // The two labels count as two sites.
        let labels =
            [|visit: Visit| visit.is_only.then_some(0), |it: Visit| it.is_then.then_some(1)];
        hurried_change_clauses(value, week, breaches, labels);
    }
}
