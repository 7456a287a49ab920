//! On each day, each period by which the free ones of `when` fall short of `value`, or of all that
//! `when` has that day.

use super::*;

pub(super) struct FreePeriod;

impl WeekRule for FreePeriod {
    const ABOUT: About = About {
        name: "free period",
        scopes: Sort::PEOPLE_AND_LESSONS,
        value: Value::Least { blank: Some(1) },
        when: When::Needed,
        also: Also::Nothing,
        looks_at: Aspect::Time,
        needs_whole_week: false,
    };
    const COUNT: Count = Count::EachDay(|value, day| {
        value.min(day.when.count_ones()).saturating_sub((day.when & !day.busy).count_ones())
    });
    const READS_STARTS: bool = false;
    const CAP: Cap = Cap::Day(|value, open, when| {
        (open & !when).count_ones() as usize + (when.count_ones() as usize).saturating_sub(value)
    });
    const FILL: Option<FillStep> = None;

    fn clauses(value: u32, week: &[DayLits], breaches: &mut Breaches) {
        for day in week {
            breaches.beyond(&day.busy_in_when(), day.when.count_ones().saturating_sub(value));
        }
    }
}
