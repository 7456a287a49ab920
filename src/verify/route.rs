//! The units by which one week of someone's meetings breaks a rule on routes.

use super::index::{Held, pairs};
use crate::model::{RoomId, Rule};
use crate::rules::RouteKind;

type Place = fn(&Held) -> Option<usize>;

const BUILDING: Place = |held| held.building;
const ROOM: Place = |held| held.room.map(RoomId::index);

/// `meetings` are in the order of the week.
pub(super) fn units(kind: RouteKind, rule: &Rule, meetings: &[&Held]) -> u64 {
    let days = || meetings.chunk_by(|a, b| a.day == b.day);
    let beyond = |amount: u64| amount.saturating_sub(rule.value.into());
    let too_close = || days().flat_map(pairs).filter(|(a, b)| a.time_to(b) < rule.value.into());
    let hurried = |place: Place| {
        too_close().filter(|(a, b)| place(a).zip(place(b)).is_some_and(|(a, b)| a != b)).count()
            as u64
    };
    let labelled = |held: &Held, label: &Option<String>| {
        label.as_ref().is_none_or(|it| held.lesson.has_label(it))
    };
    match kind {
        RouteKind::MaxBuildingChanges => days().map(|day| beyond(changes(day, BUILDING))).sum(),
        RouteKind::MaxBuildingChangesPerWeek => {
            beyond(days().map(|day| changes(day, BUILDING)).sum())
        }
        RouteKind::TimeToChangeBuilding => hurried(BUILDING),
        RouteKind::MaxRoomChanges => days().map(|day| beyond(changes(day, ROOM))).sum(),
        RouteKind::MaxRoomChangesPerWeek => beyond(days().map(|day| changes(day, ROOM)).sum()),
        RouteKind::TimeToChangeRoom => hurried(ROOM),
        RouteKind::PauseBetween => too_close()
            .filter(|(a, b)| labelled(a, &rule.only) && labelled(b, &rule.then))
            .count() as u64,
    }
}

fn changes(day: &[&Held], place: Place) -> u64 {
    let places = day.iter().filter_map(|held| place(held));
    places.clone().zip(places.skip(1)).filter(|(from, to)| from != to).count() as u64
}
