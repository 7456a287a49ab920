//! Each period by which the week falls short of `value`, also in a week without lessons. With
//! `when`, only those periods count, and only in weeks that have any.

use super::*;

pub(super) struct MinPerWeek;

impl WeekRule for MinPerWeek {
    const ABOUT: About = About {
        name: "min per week",
        scopes: Sort::PEOPLE_AND_LESSONS,
        value: Value::Least { blank: None },
        when: When::Optional,
        also: Also::Nothing,
        looks_at: Aspect::Time,
        needs_whole_week: true,
    };
    const COUNT: Count = Count::WholeWeek(shortfall);
    const READS_STARTS: bool = false;
    const CAP: Cap = Cap::LeastInWeek;
    const FILL: Option<FillStep> = None;

    fn clauses(value: u32, week: &[DayLits], breaches: &mut Breaches) {
        if week.iter().any(|day| day.when != 0) {
            let busy: Vec<Lit> = week.iter().flat_map(DayLits::busy_in_when).collect();
            breaches.short_of(Lit::TRUE, &busy, value);
        }
    }
}

fn shortfall(least: u32, week: Week, when: &[u64]) -> u32 {
    let load: u32 =
        week.days.iter().zip(when).map(|(day, when)| (day.busy & when).count_ones()).sum();
    if when.iter().all(|&periods| periods == 0) {
        0
    } else {
        least.saturating_sub(load + week.pending)
    }
}
