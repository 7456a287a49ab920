//! Each change of building within a day, over the week, beyond `value`.

use super::*;

pub(super) struct MaxBuildingChangesPerWeek;

impl RouteRule for MaxBuildingChangesPerWeek {
    const ABOUT: About = About {
        name: "max building changes per week",
        scopes: Sort::PEOPLE,
        value: Value::Most { of: Scale::PeriodsOfWeek, blank: None },
        when: When::Unused,
        also: Also::Nothing,
        looks_at: Aspect::Building,
        needs_whole_week: false,
    };
    const VALUE_IS_FOR_WEEK: bool = true;

    fn of_day(_: u32, visits: impl Visits) -> u32 {
        changes(visits, |visit| visit.building)
    }

    fn clauses(value: u32, week: &[VisitLits], breaches: &mut Breaches) {
        weekly_change_clauses(value, week, breaches, |visit| visit.building);
    }
}
