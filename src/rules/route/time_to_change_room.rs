//! Each two meetings of a day in different rooms with fewer than `value` periods between them.

use super::*;

pub(super) struct TimeToChangeRoom;

impl RouteRule for TimeToChangeRoom {
    const ABOUT: About = About {
        name: "time to change room",
        scopes: Sort::PEOPLE,
        value: Value::Least { blank: Some(1) },
        when: When::Unused,
        also: Also::Nothing,
        looks_at: Aspect::Room,
        needs_whole_week: false,
    };
    const VALUE_IS_FOR_WEEK: bool = false;

    fn of_day(value: u32, visits: impl Visits) -> u32 {
        hurried_changes(value, visits, |visit| visit.room)
    }

    fn clauses(value: u32, week: &[VisitLits], breaches: &mut Breaches) {
        hurried_change_clauses(value, week, breaches, [|visit| visit.room; 2]);
    }
}
