//! Each meeting of a day beyond `value`, whatever its duration. Meetings that start together count
//! as one.

use super::*;

pub(super) struct MaxMeetingsPerDay;

impl WeekRule for MaxMeetingsPerDay {
    const ABOUT: About = About {
        name: "max meetings per day",
        scopes: Sort::PEOPLE_AND_LESSONS,
        value: Value::Most { of: Scale::PeriodsOfDay, blank: None },
        when: When::Unused,
        also: Also::Nothing,
        looks_at: Aspect::Time,
        needs_whole_week: false,
    };
    const COUNT: Count = Count::EachDay(|value, day| day.starts.count_ones().saturating_sub(value));
    const READS_STARTS: bool = true;
    const CAP: Cap = Cap::MeetingsADay;
    const FILL: Option<FillStep> = None;

    fn clauses(value: u32, week: &[DayLits], breaches: &mut Breaches) {
        week.iter().for_each(|day| breaches.beyond(day.starts, value));
    }
}
