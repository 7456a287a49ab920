//! As `min rest`, and from the last day to the first too.

use super::*;

pub(super) struct MinRestRoundTheWeek;

impl WeekRule for MinRestRoundTheWeek {
    const ABOUT: About = About {
        name: "min rest round the week",
        scopes: Sort::PEOPLE_AND_LESSONS,
        value: Value::Least { blank: None },
        when: When::Unused,
        also: Also::Nothing,
        looks_at: Aspect::Time,
        needs_whole_week: false,
    };
    const COUNT: Count =
        Count::WholeWeek(|value, week, _| short_nights(value, week, week.days.len()));
    const READS_STARTS: bool = false;
    const CAP: Cap = Cap::Nothing;
    const FILL: Option<FillStep> = None;

    fn clauses(value: u32, week: &[DayLits], breaches: &mut Breaches) {
        short_night_clauses(value, week, week.len(), breaches);
    }
}
