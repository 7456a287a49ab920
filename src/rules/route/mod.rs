//! Rules on the order of a person's day: where they go next, and what follows what.
//!
//! More meetings must never mend one of these, since the units so far are taken as the bound.

mod visit_lits;

pub(crate) use visit_lits::{VisitLits, site_lits};
use visit_lits::{daily_change_clauses, hurried_change_clauses, weekly_change_clauses};

use super::{About, Also, Aspect, Breaches, Kind, Scale, Sort, Value, When};

kinds! {
    Route(RouteKind):
    max_building_changes::MaxBuildingChanges,
    max_building_changes_per_week::MaxBuildingChangesPerWeek,
    time_to_change_building::TimeToChangeBuilding,
    max_campus_changes::MaxCampusChanges,
    time_to_change_campus::TimeToChangeCampus,
    max_room_changes::MaxRoomChanges,
    max_room_changes_per_week::MaxRoomChangesPerWeek,
    time_to_change_room::TimeToChangeRoom,
    pause_between::PauseBetween,
}

trait RouteRule {
    const ABOUT: About;
    /// Whether the units are the days' sum beyond `value`, and not that sum itself.
    const VALUE_IS_FOR_WEEK: bool;

    fn of_day(value: u32, visits: impl Visits) -> u32;

    /// The same units for the whole week.
    fn clauses(value: u32, week: &[VisitLits], breaches: &mut Breaches);
}

/// One meeting of a person's day.
#[derive(Clone, Copy)]
pub(crate) struct Visit {
    pub start: u8,
    /// The period after its last.
    pub end: u8,
    /// Its first room, and where that is, by their numbers.
    pub room: Option<u16>,
    pub building: Option<u16>,
    pub campus: Option<u16>,
    /// Whether its lesson has the rule's first label, and its second. Only for a rule with two.
    pub is_only: bool,
    pub is_then: bool,
}

/// A day's meetings in order.
pub(crate) trait Visits: Iterator<Item = Visit> + Clone {}

impl<I: Iterator<Item = Visit> + Clone> Visits for I {}

impl RouteKind {
    /// What one day adds to the week's sum.
    #[inline]
    pub fn of_day(self, value: u32, visits: impl Visits) -> u32 {
        with_rule!(self, R => R::of_day(value, visits))
    }

    pub fn clauses(self, value: u32, week: &[VisitLits], breaches: &mut Breaches) {
        with_rule!(self, R => R::clauses(value, week, breaches))
    }

    /// The units that the days' sum comes to, before any tolerance.
    #[inline]
    pub fn of_sum(self, value: u32, sum: u32) -> u32 {
        if self.is_daily() { sum } else { sum.saturating_sub(value) }
    }

    #[inline]
    pub fn is_daily(self) -> bool {
        with_rule!(self, R => !R::VALUE_IS_FOR_WEEK)
    }
}

impl Visit {
    /// The free periods before a later one.
    fn time_to(self, later: Visit) -> u32 {
        later.start.saturating_sub(self.end).into()
    }
}

#[inline]
fn changes(visits: impl Visits, site: impl Fn(Visit) -> Option<u16>) -> u32 {
    let (mut count, mut last) = (0, None);
    for site in visits.filter_map(site) {
        count += u32::from(last.is_some_and(|last| last != site));
        last = Some(site);
    }
    count
}

#[inline]
fn hurried_changes(least: u32, visits: impl Visits, site: impl Fn(Visit) -> Option<u16>) -> u32 {
    let differ = |first, second| site(first).zip(site(second)).is_some_and(|(a, b)| a != b);
    near_pairs(visits, |first, second| first.time_to(second) < least, differ)
}

/// How many pairs, the earlier one first, are near and wrong. Whatever follows a meeting that is
/// not near is not near either.
#[inline]
pub(crate) fn near_pairs<T: Copy>(
    mut day: impl Iterator<Item = T> + Clone,
    is_near: impl Fn(T, T) -> bool,
    is_wrong: impl Fn(T, T) -> bool,
) -> u32 {
    let mut count = 0;
    while let Some(first) = day.next() {
        for second in day.clone().take_while(|&second| is_near(first, second)) {
            count += u32::from(is_wrong(first, second));
        }
    }
    count
}
