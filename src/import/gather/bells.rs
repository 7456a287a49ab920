//! The bells that a timetable's times imply, and the periods that each time takes among them.

use std::collections::BTreeMap;

use crate::import::values::commonest;
use crate::model::{Bell, Calendar};

/// A meeting fits its periods if it starts and ends this near to their bells.
const NEAR: u16 = 15;
/// Finer periods are not worth it for fewer meetings than this share of all, in percent.
const FEW: usize = 4;
const LEAST_PERIOD: u16 = 30;

/// How many meetings have each start and end. A time that only an axis has counts none.
pub(super) type Uses = BTreeMap<(u16, u16), usize>;

/// The times on the axes of grids, the commonest first where they overlap, if most meetings fit
/// them.
pub(super) fn of_axes(axes: &Uses, uses: &Uses) -> Option<Vec<Bell>> {
    let mut times: Vec<_> = axes.iter().collect();
    times.sort_by_key(|&(time, count)| (std::cmp::Reverse(*count), time.1 - time.0));
    let mut bells: Vec<Bell> = Vec::new();
    for (&(start, end), _) in times {
        bells.extend(
            bells
                .iter()
                .all(|other| other.end <= start || end <= other.start)
                .then_some(Bell { start, end }),
        );
    }
    bells.sort_by_key(|bell| bell.start);
    (1..=Calendar::MAX_PERIODS).contains(&bells.len()).then_some(())?;
    let misfits: usize = uses.iter().filter(|(time, _)| !fits(&bells, **time)).map(|it| it.1).sum();
    (misfits * 2 <= uses.values().sum()).then_some(bells)
}

/// The longest periods that nearly all times fit.
pub(super) fn bells(uses: &Uses) -> Vec<Bell> {
    let all: Vec<_> = uses.keys().map(|&(start, end)| Bell { start, end }).collect();
    if all.windows(2).all(|pair| pair[0].end <= pair[1].start)
        && all.len() <= Calendar::MAX_PERIODS
        && are_alike(&all)
    {
        return all;
    }
    let first = all[0].start;
    let step = all.iter().flat_map(|bell| [bell.start - first, bell.end - first]).fold(0, divisor);
    let exact = (step > LEAST_PERIOD).then(|| even(&all, step, first));
    let finer = [60, 30, 15].map(|step| even(&all, step, first / step * step));
    let candidates = exact
        .into_iter()
        .chain([usual(uses)])
        .chain(finer)
        .filter(|it| (1..=Calendar::MAX_PERIODS).contains(&it.len()));
    let misfits = |bells: &Vec<Bell>| -> usize {
        uses.iter().filter(|(time, _)| !fits(bells, **time)).map(|it| it.1).sum()
    };
    let few = uses.values().sum::<usize>() * FEW / 100;
    candidates
        .min_by_key(|bells| misfits(bells).saturating_sub(few))
        .unwrap_or_else(|| even(&all, 60, first))
}

/// A time twice as long as another is two periods.
fn are_alike(bells: &[Bell]) -> bool {
    let lengths =
        || bells.iter().map(|bell| bell.end - bell.start).filter(|&length| length > LEAST_PERIOD);
    lengths().max().unwrap_or(0) < 2 * lengths().min().unwrap_or(1)
}

fn divisor(one: u16, other: u16) -> u16 {
    if other == 0 { one } else { divisor(other, one % other) }
}

fn even(all: &[Bell], step: u16, first: u16) -> Vec<Bell> {
    let last = all.iter().map(|bell| bell.end).max().unwrap_or(first);
    (first..last)
        .step_by(step.into())
        .map(|start| Bell { start, end: (start + step).min(24 * 60) })
        .collect()
}

/// The commonest of the short times that do not overlap, with the longer ones cut up where they lie
/// between those.
fn usual(uses: &Uses) -> Vec<Bell> {
    let mut lengths: BTreeMap<u16, usize> = BTreeMap::new();
    uses.iter().for_each(|(time, count)| *lengths.entry(time.1 - time.0).or_default() += count + 1);
    let total: usize = lengths.values().sum();
    let is_usual =
        |(length, count): &(&u16, &usize)| **length >= LEAST_PERIOD && **count * 100 > total * FEW;
    let length = lengths
        .iter()
        .find(is_usual)
        .map(|it| *it.0)
        .or(commonest(lengths.keys().copied()))
        .unwrap_or(60);
    let mut times: Vec<_> = uses.iter().collect();
    times.sort_by_key(|&(time, count)| {
        ((time.1 - time.0).abs_diff(length) > NEAR, std::cmp::Reverse(*count))
    });
    let mut bells: Vec<Bell> = Vec::new();
    for (&(start, end), _) in times {
        let parts = ((end - start + NEAR) / length).max(1);
        let pause =
            (end - start).saturating_sub(parts * length).checked_div(parts - 1).unwrap_or(0) / 5
                * 5;
        for part in 0..parts {
            let start = start + part * (length + pause);
            let bell = Bell { start, end: if part + 1 == parts { end } else { start + length } };
            if bell.start < bell.end
                && bells.iter().all(|other| other.end <= bell.start || bell.end <= other.start)
            {
                bells.push(bell);
            }
        }
    }
    bells.sort_by_key(|bell| bell.start);
    bells
}

/// The first period of a time, and how many it takes: those that it is in for half their length, or
/// else the nearest.
pub(super) fn periods(bells: &[Bell], (start, end): (u16, u16)) -> (usize, usize) {
    let shared = |bell: &Bell| i32::from(bell.end.min(end)) - i32::from(bell.start.max(start));
    let is_taken = |bell: &Bell| shared(bell) * 2 > i32::from(bell.end - bell.start);
    let nearest = || (0..bells.len()).rev().max_by_key(|&at| shared(&bells[at])).unwrap_or(0);
    let first = bells.iter().position(is_taken).unwrap_or_else(nearest);
    (first, bells.iter().rposition(is_taken).map_or(1, |last| last + 1 - first))
}

pub(super) fn fits(bells: &[Bell], time: (u16, u16)) -> bool {
    let (first, length) = periods(bells, time);
    bells[first].start.abs_diff(time.0) <= NEAR
        && bells[first + length - 1].end.abs_diff(time.1) <= NEAR
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::notation::bells_text;

    fn of(times: &[(u16, u16, usize)]) -> String {
        let minutes = |time: u16| time / 100 * 60 + time % 100;
        bells_text(&bells(
            &times
                .iter()
                .map(|&(start, end, count)| ((minutes(start), minutes(end)), count))
                .collect(),
        ))
    }

    #[test]
    fn periods_are_as_long_as_the_times_allow() {
        assert_eq!(of(&[(900, 1030, 3), (1040, 1210, 1)]), "09:00-10:30; 10:40-12:10");
        assert_eq!(of(&[(800, 1000, 2), (900, 1100, 1)]), "08:00-09:00; 09:00-10:00; 10:00-11:00");
        assert_eq!(of(&[(800, 850, 9), (900, 1050, 4)]), "08:00-08:50; 09:00-09:50; 10:00-10:50");
        assert_eq!(
            of(&[(900, 1020, 50), (1030, 1150, 50), (915, 1100, 1)]),
            "09:00-10:20; 10:30-11:50"
        );
    }
}
