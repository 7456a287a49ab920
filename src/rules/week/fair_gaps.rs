//! For `n` gaps in the week beyond `value`, 1 + 2 + … + n: many gaps for one cost more than a few
//! for several.

use super::*;

pub(super) struct FairGaps;

impl WeekRule for FairGaps {
    const ABOUT: About = About {
        name: "fair gaps",
        scopes: Sort::PEOPLE_AND_LESSONS,
        value: Value::Most { of: Scale::PeriodsOfWeek, blank: Some(1) },
        when: When::Unused,
        also: Also::Nothing,
        looks_at: Aspect::Time,
        needs_whole_week: true,
    };
    const COUNT: Count = Count::SumOfDays {
        day: |_, day| day.excused.gaps(day.busy),
        week: |value, sum, pending| (1..=sum.saturating_sub(pending).saturating_sub(value)).sum(),
    };
    const READS_STARTS: bool = false;
    const CAP: Cap = Cap::Nothing;
    const FILL: Option<FillStep> = None;

    fn clauses(value: u32, week: &[DayLits], breaches: &mut Breaches) {
        let gaps = gaps_of_week(week, breaches);
        let count = breaches.count(&gaps, gaps.len());
        for (units, &more) in (1..).zip(count.iter().skip(value as usize)) {
            breaches.add_times([more], units);
        }
    }
}
