//! Each day by which a week with lessons falls short of `value`.

use super::*;

pub(super) struct MinDays;

impl WeekRule for MinDays {
    const ABOUT: About = About {
        name: "min days",
        scopes: Sort::PEOPLE_AND_LESSONS,
        value: Value::Least { blank: None },
        when: When::Unused,
        also: Also::Nothing,
        looks_at: Aspect::Time,
        needs_whole_week: true,
    };
    const COUNT: Count = Count::SumOfDays {
        day: |_, _| 1,
        week: |value, sum, pending| if sum == 0 { 0 } else { value.saturating_sub(sum + pending) },
    };
    const READS_STARTS: bool = false;
    const CAP: Cap = Cap::Nothing;
    const FILL: Option<FillStep> = Some(|fill, value| fill.min_days = fill.min_days.max(value));

    fn clauses(value: u32, week: &[DayLits], breaches: &mut Breaches) {
        let used: Vec<Lit> = week.iter().map(|day| day.is_used(breaches)).collect();
        let has_lessons = breaches.any(used.iter().copied());
        breaches.short_of(has_lessons, &used, value);
    }
}
