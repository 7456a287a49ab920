//! Each period beyond `value` from the start of a day's first lesson to the end of its last.

use super::*;

pub(super) struct MaxDayLength;

impl WeekRule for MaxDayLength {
    const ABOUT: About = About {
        name: "max day length",
        scopes: Sort::PEOPLE_AND_LESSONS,
        value: Value::Most { of: Scale::PeriodsOfDay, blank: None },
        when: When::Unused,
        also: Also::Nothing,
        looks_at: Aspect::Time,
        needs_whole_week: false,
    };
    const COUNT: Count =
        Count::EachDay(|value, day| span(day.busy).count_ones().saturating_sub(value));
    const READS_STARTS: bool = false;
    const CAP: Cap = Cap::Day(|value, _, _| value);
    const FILL: Option<FillStep> = None;

    fn clauses(value: u32, week: &[DayLits], breaches: &mut Breaches) {
        week.iter().for_each(|day| breaches.longer_than(day.busy, value));
    }
}
