//! For two days in a row that both have lessons, each period by which the free ones at the end of
//! the first and at the start of the second fall short of `value`.

use super::*;

pub(super) struct MinRest;

impl WeekRule for MinRest {
    const ABOUT: About = About {
        name: "min rest",
        scopes: Sort::PEOPLE_AND_LESSONS,
        value: Value::Least { blank: None },
        when: When::Unused,
        also: Also::Nothing,
        looks_at: Aspect::Time,
        needs_whole_week: false,
    };
    const COUNT: Count =
        Count::WholeWeek(|value, week, _| short_nights(value, week, week.days.len() - 1));
    const READS_STARTS: bool = false;
    const CAP: Cap = Cap::Nothing;
    const FILL: Option<FillStep> = None;

    fn clauses(value: u32, week: &[DayLits], breaches: &mut Breaches) {
        short_night_clauses(value, week, week.len() - 1, breaches);
    }
}
