//! Each busy period of a day beyond `value`. With `when`, only those periods count.

use super::*;

pub(super) struct MaxPerDay;

impl WeekRule for MaxPerDay {
    const ABOUT: About = About {
        name: "max per day",
        scopes: Sort::PEOPLE_AND_LESSONS,
        value: Value::Most { of: Scale::PeriodsOfDay, blank: None },
        when: When::Optional,
        also: Also::Nothing,
        looks_at: Aspect::Time,
        needs_whole_week: false,
    };
    const COUNT: Count =
        Count::EachDay(|value, day| (day.busy & day.when).count_ones().saturating_sub(value));
    const READS_STARTS: bool = false;
    const CAP: Cap = Cap::PeriodsADay;
    const FILL: Option<FillStep> = None;

    fn clauses(value: u32, week: &[DayLits], breaches: &mut Breaches) {
        week.iter().for_each(|day| breaches.beyond(&day.busy_in_when(), value));
    }
}
