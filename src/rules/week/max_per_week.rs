//! Each busy period of the week beyond `value`. With `when`, only those periods count.

use super::*;

pub(super) struct MaxPerWeek;

impl WeekRule for MaxPerWeek {
    const ABOUT: About = About {
        name: "max per week",
        scopes: Sort::PEOPLE_AND_LESSONS,
        value: Value::Most { of: Scale::PeriodsOfWeek, blank: None },
        when: When::Optional,
        also: Also::Nothing,
        looks_at: Aspect::Time,
        needs_whole_week: false,
    };
    const COUNT: Count = Count::SumOfDays {
        day: |_, day| (day.busy & day.when).count_ones(),
        week: |value, sum, _| sum.saturating_sub(value),
    };
    const READS_STARTS: bool = false;
    const CAP: Cap = Cap::Week(|value, week| {
        let outside = |day| week.outside_when(day).count_ones() as usize;
        value + (0..week.open.len()).map(outside).sum::<usize>()
    });
    const FILL: Option<FillStep> = None;

    fn clauses(value: u32, week: &[DayLits], breaches: &mut Breaches) {
        breaches.beyond(&week.iter().flat_map(DayLits::busy_in_when).collect::<Vec<_>>(), value);
    }
}
