//! Each period of an unbroken run beyond `value`.

use super::*;

pub(super) struct MaxInARow;

impl WeekRule for MaxInARow {
    const ABOUT: About = About {
        name: "max in a row",
        scopes: Sort::PEOPLE_AND_LESSONS,
        value: Value::Most { of: Scale::PeriodsOfDay, blank: None },
        when: When::Unused,
        also: Also::Nothing,
        looks_at: Aspect::Time,
        needs_whole_week: false,
    };
    const COUNT: Count = Count::EachDay(|value, Day { busy, .. }| {
        (1..=value.min(63)).fold(busy, |run, offset| run & busy >> offset).count_ones()
    });
    const READS_STARTS: bool = false;
    const CAP: Cap = Cap::Day(|value, open, _| {
        let runs = bits(open & !(open << 1)).map(|first| (open >> first).trailing_ones() as usize);
        runs.map(|run| run - run / (value + 1)).sum()
    });
    const FILL: Option<FillStep> = None;

    fn clauses(value: u32, week: &[DayLits], breaches: &mut Breaches) {
        let runs = week.iter().flat_map(|day| day.busy.windows(value.min(64) as usize + 1));
        runs.for_each(|run| breaches.add(run.iter().copied()));
    }
}
