//! Rules on the order of someone's day: where they go next, and what follows what.
//!
//! More meetings never mend one of these, so the units so far are the bound.

use crate::model::Kind;
use crate::solve::problem::{CompiledProblem, Limit, NO_BUILDING, NO_ROOM, Place};

/// A day's meetings in order, each with its row.
pub(crate) trait Visits: Iterator<Item = (usize, Place)> + Clone {}

impl<I: Iterator<Item = (usize, Place)> + Clone> Visits for I {}

/// What one day adds to the week's sum.
pub(crate) fn of_day(problem: &CompiledProblem, limit: &Limit, visits: impl Visits) -> u32 {
    use Kind::*;
    let by_building =
        matches!(limit.kind, MaxBuildingChanges | MaxBuildingChangesPerWeek | TimeToChangeBuilding);
    let site = |place: Place| match by_building {
        true => {
            Some(problem.rooms.building(place.room)).filter(|&building| building != NO_BUILDING)
        }
        false => Some(place.room).filter(|&room| room != NO_ROOM),
    };
    let too_soon = |first: Place, second: Place| {
        u32::from(second.start.saturating_sub(first.end())) < limit.value
    };
    match limit.kind {
        MaxBuildingChanges | MaxRoomChanges => {
            changes(visits.filter_map(|visit| site(visit.1))).saturating_sub(limit.value)
        }
        MaxBuildingChangesPerWeek | MaxRoomChangesPerWeek => {
            changes(visits.filter_map(|visit| site(visit.1)))
        }
        TimeToChangeBuilding | TimeToChangeRoom => pairs(visits, |(_, first), (_, second)| {
            too_soon(first, second) && site(first).zip(site(second)).is_some_and(|(a, b)| a != b)
        }),
        PauseBetween => pairs(visits, |first, second| {
            too_soon(first.1, second.1) && limit.labels[first.0].0 && limit.labels[second.0].1
        }),
        _ => 0,
    }
}

/// The units that the days' sum comes to, before the tolerance.
pub(crate) fn of_week(limit: &Limit, sum: u32) -> u32 {
    let weekly =
        matches!(limit.kind, Kind::MaxBuildingChangesPerWeek | Kind::MaxRoomChangesPerWeek);
    if weekly { sum.saturating_sub(limit.value) } else { sum }
}

/// How many of a day's pairs of meetings leave too little time for the way between them.
pub(crate) fn rushed_ways(problem: &CompiledProblem, visits: impl Visits) -> u32 {
    pairs(visits, |(_, first), (_, second)| is_rushed(problem, first, second))
}

/// Whether the bells leave too little time to get from one meeting to a later one of that day.
pub(crate) fn is_rushed(problem: &CompiledProblem, first: Place, second: Place) -> bool {
    let bells = &problem.model.calendar.bells;
    let minutes = problem.rooms.minutes_between(first.room, second.room);
    let ends = bells.get(first.end() as usize - 1).zip(bells.get(second.start as usize));
    ends.is_some_and(|(last, next)| u32::from(next.start.saturating_sub(last.end)) < minutes)
}

fn changes(sites: impl Iterator<Item = u16>) -> u32 {
    sites
        .fold((0, None), |(changes, last), site| {
            (changes + u32::from(last.is_some_and(|last| last != site)), Some(site))
        })
        .0
}

fn pairs(mut visits: impl Visits, broken: impl Fn((usize, Place), (usize, Place)) -> bool) -> u32 {
    let mut count = 0;
    while let Some(first) = visits.next() {
        count += visits.clone().filter(|&second| broken(first, second)).count() as u32;
    }
    count
}
