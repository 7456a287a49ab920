//! Each period beyond `value` from the earliest start of a meeting to the latest end, whatever
//! their days and weeks.

use super::*;

pub(super) struct MaxPeriodSpan;

impl SetRule for MaxPeriodSpan {
    const ABOUT: About = About {
        name: "max period span",
        scopes: &[Sort::Lesson],
        value: Value::Most { of: Scale::PeriodsOfDay, blank: None },
        when: When::Unused,
        also: Also::Nothing,
        looks_at: Aspect::Time,
        needs_whole_week: false,
    };
    const LIMITS: Limits = Limits::Other;

    fn units<'a>(set: Set<'a, impl Rows<'a>>) -> u32 {
        span(set.placed().fold(0, |all, place| all | place.periods()))
            .count_ones()
            .saturating_sub(set.value)
    }

    fn clauses(set: SetLits, breaches: &mut Breaches) {
        let mut lists = set.by(|place| bits(place.periods()));
        let periods = 0..lists.keys().last().map_or(0, |last| last + 1);
        let used: Vec<Lit> =
            periods.map(|at| breaches.any(lists.remove(&at).unwrap_or_default())).collect();
        breaches.longer_than(&used, set.value);
    }
}
