//! Names all that keeps a meeting from a place whatever else moves: a cell, a rule or a pin.

use super::rivals::{broken_without, keeps};
use super::{Bar, Rivalry};
use crate::model::{Holder, Kind, Meeting, Model, RoomChoice, RoomId, RuleId, stretch};
use crate::rules::Aspect;
use crate::solve::problem::{Booking, CompiledProblem, NO_ROOM, Place, single};
use crate::solve::state::State;

/// Of the rooms that are all closed, the cells of this many are named.
const NAMED_ROOMS: usize = 3;

/// `wanted` has a room only if the wish names one. `empty` is a state with nothing placed.
pub(super) fn of(empty: &mut State, event: usize, wanted: &Meeting) -> Vec<Bar> {
    let problem = empty.problem;
    let (model, booking) = (problem.model, problem.booking_like(wanted));
    let breaks = model.calendar.breaks.periods(wanted.day, wanted.weeks);
    let mut bars: Vec<Bar> = closures(model, wanted);
    bars.extend((breaks & booking.place.periods() != 0).then_some(Bar::Break));
    bars.extend(broken_singles(problem, event, &booking, !wanted.rooms.is_empty()).map(Bar::Rule));
    bars.extend(is_pinned_elsewhere(problem, event, wanted).then_some(Bar::Pinned(wanted.lesson)));
    bars.extend(of_rooms(problem, event, wanted));
    let roomless = Place { room: NO_ROOM, ..booking.place }.into();
    bars.extend(broken_without(empty, event, &roomless, &[]).into_iter().filter_map(of_week));
    bars
}

/// A rule on a week as a bar. Without a room, a meeting breaks nothing else in a week.
pub(super) fn of_week((broken, _): (Rivalry, u32)) -> Option<Bar> {
    let Rivalry::Rule(rule, person) = broken else { return None };
    Some(person.map_or(Bar::Rule(rule), |person| Bar::RuleFor(rule, person)))
}

fn is_pinned_elsewhere(problem: &CompiledProblem, event: usize, wanted: &Meeting) -> bool {
    let (pins, variants) = (&problem.model.lessons[wanted.lesson].pins, problem.variants_of(event));
    let is_at_a_pin = |time| pins.iter().any(|pin| (pin.day, pin.period) == time);
    let is_pinned = !pins.is_empty() && variants.iter().all(|it| it.times().all(is_at_a_pin));
    // The pin that it would keep may be that of another of the lesson's meetings.
    let is_own =
        variants.is_empty() || variants.iter().any(|it| it.can_start(wanted.day, wanted.period));
    is_pinned && !(is_own && pins.iter().any(|pin| keeps(wanted, pin)))
}

fn of_rooms(problem: &CompiledProblem, event: usize, wanted: &Meeting) -> Vec<Bar> {
    let (model, suitable) = (problem.model, suitable_rooms(problem, event, wanted));
    if let Some(&room) = wanted.rooms.first() {
        let unsuitable = (!suitable.contains(&room)).then_some(Bar::Unsuitable(room));
        let is_closed = !is_open(model, wanted, room);
        let closed = closures_in(model, wanted, &[room]).into_iter().filter(|_| is_closed);
        return unsuitable.into_iter().chain(closed).collect();
    }
    if !needs_room(model, wanted) || suitable.iter().any(|&room| is_open(model, wanted, room)) {
        return Vec::new();
    }
    let closed = closures_in(model, wanted, &suitable).into_iter().take(NAMED_ROOMS);
    [Bar::NoRoom].into_iter().chain(closed).collect()
}

pub(super) fn needs_room(model: &Model, meeting: &Meeting) -> bool {
    matches!(model.lessons[meeting.lesson].rooms, RoomChoice::Any | RoomChoice::OneOf(_))
}

/// Those of the lesson's rooms that have its features, and its seats unless a rule prices those.
pub(super) fn suitable_rooms(
    problem: &CompiledProblem,
    event: usize,
    wanted: &Meeting,
) -> Vec<RoomId> {
    let (model, row) = (problem.model, problem.events[event].row);
    let lesson = &model.lessons[wanted.lesson];
    let are_seats_priced = model.rules.iter().any(|rule| {
        rule.kind.prices_seats()
            && !rule.is_hard()
            && rule.sees(lesson)
            && single::covers(problem, rule, row, &wanted.lecturers)
    });
    let mut rooms = model.rooms_allowed(wanted.lesson);
    rooms.retain(|&id| {
        let room = &model.rooms[id];
        (are_seats_priced || room.capacity.is_none_or(|seats| seats >= problem.rows[row].seats))
            && lesson.features.iter().all(|feature| room.features.contains(feature))
    });
    rooms
}

/// Whether a room is open at a meeting's time, and so is one of each set of its parts.
pub(super) fn is_open(model: &Model, wanted: &Meeting, room: RoomId) -> bool {
    let is_open = |&room: &RoomId| closing(model, wanted, Holder::Room(room)).next().is_none();
    is_open(&room) && model.rooms[room].made_of.iter().all(|set| set.iter().any(is_open))
}

/// What closes these rooms or their parts at the time, other timetables' bookings first.
fn closures_in(model: &Model, wanted: &Meeting, rooms: &[RoomId]) -> Vec<Bar> {
    let with_parts = |&id: &RoomId| [id].into_iter().chain(model.rooms[id].made_of.concat());
    let rooms = rooms.iter().flat_map(with_parts).map(Holder::Room);
    let mut bars: Vec<Bar> = rooms.flat_map(|room| closing(model, wanted, room)).collect();
    bars.sort_by_key(|bar| {
        !matches!(*bar, Bar::Closed(room, at) if model.closures(room)[at].booked_by().is_some())
    });
    bars
}

/// What closes the time for the meeting's people and its lesson.
fn closures(model: &Model, meeting: &Meeting) -> Vec<Bar> {
    let atoms = model.atoms_at(meeting.lesson);
    let mut holders: Vec<Holder> =
        (atoms.iter().flat_map(|&atom| &model.students.atoms[atom].groups))
            .map(|&id| Holder::Group(id))
            .chain(meeting.lecturers.iter().map(|&id| Holder::Lecturer(id)))
            .chain([Holder::Lesson(meeting.lesson)])
            .collect();
    holders.sort_unstable();
    holders.dedup();
    holders.into_iter().flat_map(|holder| closing(model, meeting, holder)).collect()
}

fn closing(model: &Model, meeting: &Meeting, holder: Holder) -> impl Iterator<Item = Bar> {
    let periods = stretch(meeting.period, model.lessons[meeting.lesson].duration);
    (model.closures(holder).iter().enumerate())
        .filter(move |(_, it)| it.closed.periods(meeting.day, meeting.weeks) & periods != 0)
        .map(move |(at, _)| Bar::Closed(holder, at))
}

/// The hard rules on one meeting that a booking breaks. Those on its room count only if it
/// `has_room`.
fn broken_singles(
    problem: &CompiledProblem,
    event: usize,
    booking: &Booking,
    has_room: bool,
) -> impl Iterator<Item = RuleId> {
    let (rules, row) = (&problem.model.rules, problem.events[event].row);
    RuleId::all(rules).filter(move |&id| {
        let rule = &rules[id];
        let applies = rule.is_hard()
            && matches!(rule.kind, Kind::Meeting(_))
            && rule.sees(problem.lesson_of(row));
        applies
            && (has_room || rule.kind.about().looks_at == Aspect::Time)
            && single::units_in_term(problem, rule, row, booking) > 0
    })
}
