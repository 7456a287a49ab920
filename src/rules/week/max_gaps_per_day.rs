//! Each gap of a day beyond `value`.

use super::*;

pub(super) struct MaxGapsPerDay;

impl WeekRule for MaxGapsPerDay {
    const ABOUT: About = About {
        name: "max gaps per day",
        scopes: Sort::PEOPLE_AND_LESSONS,
        value: Value::Most { of: Scale::PeriodsOfDay, blank: None },
        when: When::Unused,
        also: Also::Nothing,
        looks_at: Aspect::Time,
        needs_whole_week: true,
    };
    const COUNT: Count = Count::SumOfDays {
        day: |value, day| day.excused.gaps(day.busy).saturating_sub(value),
        week: |_, sum, pending| sum.saturating_sub(pending),
    };
    const READS_STARTS: bool = false;
    const CAP: Cap = Cap::Nothing;
    const FILL: Option<FillStep> =
        Some(|fill, value| fill.gaps_per_day = fill.gaps_per_day.min(value));

    fn clauses(value: u32, week: &[DayLits], breaches: &mut Breaches) {
        for day in week {
            let gaps = day.gaps(breaches);
            breaches.beyond(&gaps, value);
        }
    }
}
