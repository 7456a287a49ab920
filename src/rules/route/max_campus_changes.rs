//! Each change of campus in a day beyond `value`. Meetings on no campus are passed over.

use super::*;

pub(super) struct MaxCampusChanges;

impl RouteRule for MaxCampusChanges {
    const ABOUT: About = About {
        name: "max campus changes",
        scopes: Sort::PEOPLE,
        value: Value::Most { of: Scale::PeriodsOfDay, blank: None },
        when: When::Unused,
        also: Also::Nothing,
        looks_at: Aspect::Campus,
        needs_whole_week: false,
    };
    const VALUE_IS_FOR_WEEK: bool = false;

    fn of_day(value: u32, visits: impl Visits) -> u32 {
        changes(visits, |visit| visit.campus).saturating_sub(value)
    }

    fn clauses(value: u32, week: &[VisitLits], breaches: &mut Breaches) {
        daily_change_clauses(value, week, breaches, |visit| visit.campus);
    }
}
