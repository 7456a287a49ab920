//! Each gap of the week beyond `value`.

use super::*;

pub(super) struct MaxGapsPerWeek;

impl WeekRule for MaxGapsPerWeek {
    const ABOUT: About = About {
        name: "max gaps per week",
        scopes: Sort::PEOPLE_AND_LESSONS,
        value: Value::Most { of: Scale::PeriodsOfWeek, blank: None },
        when: When::Unused,
        also: Also::Nothing,
        looks_at: Aspect::Time,
        needs_whole_week: true,
    };
    const COUNT: Count = Count::SumOfDays {
        day: |_, day| day.excused.gaps(day.busy),
        week: |value, sum, pending| sum.saturating_sub(pending).saturating_sub(value),
    };
    const READS_STARTS: bool = false;
    const CAP: Cap = Cap::Nothing;
    const FILL: Option<FillStep> =
        Some(|fill, value| fill.gaps_per_week = fill.gaps_per_week.min(value));

    fn clauses(value: u32, week: &[DayLits], breaches: &mut Breaches) {
        let gaps = gaps_of_week(week, breaches);
        breaches.beyond(&gaps, value);
    }
}
