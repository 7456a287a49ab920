//! A day is late by the periods before its first lesson that are neither breaks nor closed. One
//! unit for each late day beyond `value`, and one for each period by which a day is more than one
//! late.

use super::*;

pub(super) struct StartEarly;

impl WeekRule for StartEarly {
    const ABOUT: About = About {
        name: "start early",
        scopes: Sort::PEOPLE_AND_LESSONS,
        value: Value::Most { of: Scale::Other, blank: Some(0) },
        when: When::Unused,
        also: Also::Nothing,
        looks_at: Aspect::Time,
        needs_whole_week: true,
    };
    const COUNT: Count = Count::WholeWeek(late_starts);
    const READS_STARTS: bool = false;
    const CAP: Cap = Cap::Nothing;
    const FILL: Option<FillStep> = Some(|fill, value| {
        fill.late_days = Some(fill.late_days.map_or(value, |days| days.min(value)))
    });

    fn clauses(value: u32, week: &[DayLits], breaches: &mut Breaches) {
        let mut late_days = Vec::new();
        for day in week {
            let (is_used, (begun, _)) = (day.is_used(breaches), breaches.around(day.busy));
            let mut open = bits(!day.excused.closed).map_while(|period| begun.get(period));
            late_days.extend(open.next().map(|&begun| breaches.all([is_used, !begun])));
            open.for_each(|&begun| breaches.add([is_used, !begun]));
        }
        breaches.beyond(&late_days, value);
    }
}

fn late_starts(allowed: u32, week: Week, _: &[u64]) -> u32 {
    if week.pending > 0 {
        // One meeting can mend a whole day. `Fill` has the bound for the hard rule.
        return 0;
    }
    let late = week.days.iter().zip(week.excused).map(|(day, excused)| excused.lateness(day.busy));
    let (days, further) = late
        .filter(|&late| late > 0)
        .fold((0u32, 0), |(days, further), late| (days + 1, further + late - 1));
    days.saturating_sub(allowed) + further
}
