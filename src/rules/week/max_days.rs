//! Each day with lessons beyond `value`. With `when`, only days with a lesson in those periods
//! count.

use super::*;

pub(super) struct MaxDays;

impl WeekRule for MaxDays {
    const ABOUT: About = About {
        name: "max days",
        scopes: Sort::PEOPLE_AND_LESSONS,
        value: Value::Most { of: Scale::Days, blank: None },
        when: When::Optional,
        also: Also::Nothing,
        looks_at: Aspect::Time,
        needs_whole_week: false,
    };
    const COUNT: Count = Count::SumOfDays {
        day: |_, day| u32::from(day.busy & day.when != 0),
        week: |value, sum, _| sum.saturating_sub(value),
    };
    const READS_STARTS: bool = false;
    const CAP: Cap = Cap::Week(most_in_week);
    const FILL: Option<FillStep> = None;

    fn clauses(value: u32, week: &[DayLits], breaches: &mut Breaches) {
        let used: Vec<Lit> = week.iter().map(|day| breaches.any(day.busy_in_when())).collect();
        breaches.beyond(&used, value);
    }
}

/// What the days hold outside `when`, and the rest of the `value` days that gain most by it.
fn most_in_week(value: usize, week: &OpenWeek) -> usize {
    let days = 0..week.open.len();
    let uncounted = |day: usize| (week.most_on)(day, week.outside_when(day));
    let gain = |day: usize| (week.most_on)(day, week.open[day]).saturating_sub(uncounted(day));
    let mut gains: Vec<usize> = days.clone().map(gain).collect();
    gains.sort_unstable();
    days.map(uncounted).chain(gains.into_iter().rev().take(value)).sum()
}
