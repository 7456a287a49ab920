//! The bells of a flat table, from its column of times.
//!
//! Someone who moves a meeting by hand changes its period and may leave its time. So a period's
//! bells are those that most of its rows give.

use std::collections::BTreeMap;

use crate::import::values::commonest;
use crate::model::{Bell, Record};

/// Each record's time by its periods, or none at all if no row gives one. `Err` has the place of a
/// record whose period no row gives a time for, or one that is out of order with the others'.
pub(super) fn by_period(rows: &[(Record, Option<Bell>)]) -> Result<Vec<Option<Bell>>, usize> {
    if rows.iter().all(|(_, clock)| clock.is_none()) {
        return Ok(vec![None; rows.len()]);
    }
    let last = |record: &Record| record.period.saturating_add(record.duration.unwrap_or(1) - 1);
    let timed = || rows.iter().filter_map(|(record, clock)| Some((record, (*clock)?)));
    let starts = agreed(timed().map(|(record, clock)| (record.period, clock.start)));
    let ends = agreed(timed().map(|(record, clock)| (last(record), clock.end)));
    let clock = |(at, (record, _)): (usize, &(Record, _))| {
        let times = starts.get(&record.period).zip(ends.get(&last(record)));
        let clock = times.map(|(&start, &end)| Bell { start, end });
        clock.filter(|clock| clock.start < clock.end).map(Some).ok_or(at)
    };
    rows.iter().enumerate().map(clock).collect()
}

/// The commonest time of each period, without those that are not after the period before.
fn agreed(times: impl Iterator<Item = (usize, u16)>) -> BTreeMap<usize, u16> {
    let mut all: BTreeMap<usize, Vec<u16>> = BTreeMap::new();
    times.for_each(|(period, time)| all.entry(period).or_default().push(time));
    let mut before = None;
    let common = all.into_iter().filter_map(|(at, times)| Some((at, commonest(times)?)));
    common.filter(|&(_, time)| before.replace(time) < Some(time)).collect()
}
