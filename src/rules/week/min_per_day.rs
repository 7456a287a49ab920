//! Each period by which a day with lessons falls short of `value`.

use super::*;

pub(super) struct MinPerDay;

impl WeekRule for MinPerDay {
    const ABOUT: About = About {
        name: "min per day",
        scopes: Sort::PEOPLE_AND_LESSONS,
        value: Value::Least { blank: None },
        when: When::Unused,
        also: Also::Nothing,
        looks_at: Aspect::Time,
        needs_whole_week: true,
    };
    const COUNT: Count = Count::SumOfDays {
        day: |value, day| value.saturating_sub(day.busy.count_ones()),
        week: |_, sum, pending| sum.saturating_sub(pending),
    };
    const READS_STARTS: bool = false;
    const CAP: Cap = Cap::Nothing;
    const FILL: Option<FillStep> =
        Some(|fill, value| fill.min_per_day = fill.min_per_day.max(value));

    fn clauses(value: u32, week: &[DayLits], breaches: &mut Breaches) {
        for day in week {
            let is_used = day.is_used(breaches);
            breaches.short_of(is_used, day.busy, value);
        }
    }
}
