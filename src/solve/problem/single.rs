//! Applies the rules on one meeting to a row: whom they cover, and at what time or in which room.

use super::{Booking, CompiledProblem, Place};
use crate::model::{Holder, Kind, LecturerId, RoomChoice, RoomId, Rule, Scope, Weeks, bits};
use crate::rules::meeting::RoomUse;

/// The units by which a booking breaks a rule, summed over the weeks. The rule must be one that can
/// cover the row.
pub(crate) fn units_in_term(
    problem: &CompiledProblem,
    rule: &Rule,
    row: usize,
    booking: &Booking,
) -> u64 {
    let place = booking.place;
    let team = problem.lesson_of(row).teams.get(place.team as usize).map_or(&[][..], Vec::as_slice);
    let in_listed_room =
        || listed_rooms(rule).any(|id| booking.rooms().any(|room| u32::from(room) == id.0));
    if !covers(problem, rule, row, team) && !in_listed_room() {
        return 0;
    }
    let in_room = room_units(problem, rule, row, place.room);
    let layers = bits(place.layers).map(|layer| problem.layers.weeks[layer]);
    layers
        .map(|weeks| u64::from(weeks.count()) * u64::from(in_room + time_units(rule, place, weeks)))
        .sum()
}

/// Whether the rule's scope takes in a row that this team teaches, in whatever room.
pub(crate) fn covers(
    problem: &CompiledProblem,
    rule: &Rule,
    row: usize,
    team: &[LecturerId],
) -> bool {
    let row = &problem.rows[row];
    match &rule.scope {
        Scope::Lessons | Scope::AllLessons => true,
        Scope::Groups => !row.atoms.is_empty(),
        Scope::Lecturers => !team.is_empty(),
        Scope::Listed(holders) => holders.iter().any(|holder| match *holder {
            Holder::Lesson(id) => id == row.lesson,
            Holder::Lecturer(id) => team.contains(&id),
            Holder::Group(id) => problem
                .model
                .students
                .in_group(id)
                .iter()
                .any(|atom| row.atoms.binary_search(atom).is_ok()),
            Holder::Room(_) => false,
        }),
    }
}

/// The rooms in the rule's scope.
pub(crate) fn listed_rooms(rule: &Rule) -> impl Iterator<Item = RoomId> + '_ {
    let holders = if let Scope::Listed(holders) = &rule.scope { holders.as_slice() } else { &[] };
    holders.iter().filter_map(|holder| if let Holder::Room(id) = *holder { Some(id) } else { None })
}

/// The periods of a day that the rule's `when` holds in any of these weeks.
fn when(rule: &Rule, day: usize, weeks: Weeks) -> u64 {
    rule.when.as_ref().map_or(u64::MAX, |times| times.periods(day, weeks))
}

/// The units in each week of one layer that depend on the time alone.
pub(crate) fn time_units(rule: &Rule, place: Place, layer: Weeks) -> u32 {
    let Kind::Meeting(kind) = rule.kind else { return 0 };
    kind.time_units(|| when(rule, place.day.into(), layer), place)
}

/// The starts of a day at which a meeting of this length has none of those.
pub(super) fn starts(rule: &Rule, day: usize, layer: Weeks, length: usize) -> u64 {
    let Kind::Meeting(kind) = rule.kind else { return u64::MAX };
    kind.starts(when(rule, day, layer), length)
}

/// The units in each week that depend on the first room alone.
pub(crate) fn room_units(problem: &CompiledProblem, rule: &Rule, row: usize, room: u16) -> u32 {
    let Kind::Meeting(kind) = rule.kind else { return 0 };
    kind.room_units(rule.value, || {
        let (lesson, stated) =
            (problem.lesson_of(row), problem.model.rooms.as_slice().get(room as usize));
        RoomUse {
            students: problem.rows[row].seats,
            seats: stated.and_then(|room| room.capacity),
            is_listed: rule.rooms.contains(&RoomId(room.into())),
            is_only_choice: matches!(
                &lesson.rooms,
                RoomChoice::OneOf(rooms) | RoomChoice::OneOfOrNone(rooms) if rooms.len() == 1
            ),
            has: stated.map_or(&[], |room| &room.features),
            needs: &lesson.features,
        }
    })
}
