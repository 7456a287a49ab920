//! Names what the search only found to be in the way: a person, a room, a rule or a cell.

use super::{Bar, Rivalry, Wish};
use crate::model::{Holder, Kind, Meeting, Model, RoomId, RuleId, stretch};
use crate::rules::Aspect;
use crate::solve::mend::Opening;
use crate::solve::problem::single;
use crate::solve::problem::{Booking, Check, CompiledProblem, Owner, Place};
use crate::solve::state::State;

/// What two meetings would both need at one time.
pub(super) fn clash(model: &Model, own: &Meeting, other: &Meeting) -> Option<Rivalry> {
    let periods =
        |meeting: &Meeting| stretch(meeting.period, model.lessons[meeting.lesson].duration);
    (own.day == other.day && own.weeks.meets(other.weeks) && periods(own) & periods(other) != 0)
        .then_some(())?;
    let atoms = model.atoms_at(own.lesson);
    let shares_students = |&&group: &&_| {
        model.students.in_group(group).iter().any(|atom| atoms.binary_search(atom).is_ok())
    };
    let shares_room =
        |&&room: &&RoomId| model.rooms[room].is_exclusive() && other.rooms.contains(&room);
    ((own.lesson == other.lesson).then_some(Rivalry::SameLesson))
        .or_else(|| {
            model.lessons[other.lesson]
                .groups
                .iter()
                .find(shares_students)
                .copied()
                .map(Rivalry::Group)
        })
        .or_else(|| {
            own.lecturers
                .iter()
                .find(|id| other.lecturers.contains(id))
                .copied()
                .map(Rivalry::Lecturer)
        })
        .or_else(|| own.rooms.iter().find(shares_room).copied().map(Rivalry::Room))
}

/// The rule for which an opening evicts a meeting that it does not clash with.
pub(super) fn rule_between(
    state: &mut State,
    event: usize,
    opening: &Opening,
    other: usize,
) -> Rivalry {
    let (problem, own, theirs) = (state.problem, opening.booking.place, state.places()[other]);
    let (row, other_row) = (&problem.rows[problem.events[event].row], problem.events[other].row);
    let mut links =
        row.linked.iter().filter(|linked| linked.row == other_row).flat_map(|linked| &linked.hard);
    if let Some(link) = links.find(|link| link.is_broken(problem, own, theirs)) {
        return Rivalry::Rule(link.rule, None);
    }
    let mut cliques = row
        .cliques
        .iter()
        .filter(|clique| own.overlaps(theirs) && problem.rows[other_row].cliques.contains(clique));
    if let Some(Owner::Rule(rule)) =
        cliques.next().map(|&clique| problem.cliques[clique as usize].owner)
    {
        return Rivalry::Rule(rule, None);
    }
    let others = opening.evicted.iter().filter(|&&evicted| evicted != other);
    let lifted: Vec<_> = others.map(|&evicted| (evicted, state.unplace(evicted))).collect();
    state.place(event, &opening.booking);
    let broken = broken_in_week(state, event);
    state.unplace(event);
    lifted.iter().for_each(|(evicted, booking)| state.place(*evicted, booking));
    broken.unwrap_or(Rivalry::SameLesson)
}

/// A hard rule on one of a placed meeting's weeks that can no longer hold.
fn broken_in_week(state: &State, event: usize) -> Option<Rivalry> {
    let problem = state.problem;
    let (row, room) = (problem.events[event].row, state.places()[event].room);
    let layers = 0..problem.layers.count();
    let mut weeks = problem
        .diaries_at(row, room)
        .flat_map(|diary| layers.clone().map(move |layer| (diary, layer)));
    weeks.find_map(|(at, layer)| {
        let diary = &problem.diaries[at];
        let rule = match diary.hard.iter().find(|check| state.excess(at, check, layer) > 0)? {
            Check::Travel => return Some(Rivalry::Travel),
            Check::Sharing => return Some(Rivalry::Room(RoomId(room.into()))),
            Check::Limit(limit) => limit.rule,
            // The rules that are bounded together can fail before any one of them does.
            Check::Fill(_) => {
                let limits = diary
                    .limits
                    .iter()
                    .rev()
                    .filter(|limit| limit.weight == 0 && limit.kind.needs_whole_week());
                limits.max_by_key(|limit| state.limit_excess(at, limit, layer) > 0)?.rule
            }
        };
        Some(Rivalry::Rule(
            rule,
            if let Owner::Person(person) = diary.owner { Some(person) } else { None },
        ))
    })
}

/// Why a wish cannot be met whatever else moves. Where the meeting has a choice of weeks, the
/// reasons of each.
pub(super) fn bars(
    problem: &CompiledProblem,
    event: usize,
    meeting: &Meeting,
    wish: &Wish,
) -> Vec<Bar> {
    let lesson = &problem.model.lessons[meeting.lesson];
    if wish.day >= problem.days || wish.period.saturating_add(lesson.duration) > problem.periods {
        return vec![Bar::PastEndOfDay];
    }
    let mut bars = Vec::new();
    for weeks in lesson
        .week_choices(meeting.n)
        .into_iter()
        .filter(|&weeks| wish.weeks.is_none_or(|own| own == weeks))
    {
        let rooms = wish.room.into_iter().collect();
        let wanted =
            Meeting { day: wish.day, period: wish.period, weeks, rooms, ..meeting.clone() };
        for bar in bars_in_weeks(problem, event, &wanted) {
            bars.extend((!bars.contains(&bar)).then_some(bar));
        }
    }
    if bars.is_empty() { vec![Bar::Row] } else { bars }
}

/// `wanted` has a room only if the wish names one.
fn bars_in_weeks(problem: &CompiledProblem, event: usize, wanted: &Meeting) -> Vec<Bar> {
    let (model, booking) = (problem.model, problem.booking_like(wanted));
    let mut bars: Vec<Bar> = closures(model, wanted);
    if model.calendar.breaks.periods(wanted.day, wanted.weeks) & booking.place.periods() != 0 {
        bars.push(Bar::Break);
    }
    bars.extend(broken_singles(problem, event, &booking, !wanted.rooms.is_empty()).map(Bar::Rule));
    let variants = problem.variants_of(event);
    let is_at_a_pin = |day, period| {
        model.lessons[wanted.lesson].pins.iter().any(|pin| (pin.day, pin.period) == (day, period))
    };
    let is_pinned = variants
        .iter()
        .all(|variant| variant.times().all(|(day, period)| is_at_a_pin(day, period)));
    if is_pinned && !model.lessons[wanted.lesson].pins.is_empty() {
        bars.push(Bar::Pinned(wanted.lesson));
    } else if let Some(&room) = wanted.rooms.first()
        && !variants.iter().any(|variant| variant.rooms.contains(&booking.place.room))
    {
        bars.push(Bar::Unsuitable(room));
    }
    if bars.is_empty() {
        bars.push(match broken_alone(problem, event, booking.place) {
            Some(Rivalry::Rule(id, _)) => Bar::Rule(id),
            _ => Bar::NoRoom,
        });
    }
    if bars == [Bar::NoRoom] {
        let rooms = variants.iter().flat_map(|variant| variant.rooms.iter());
        bars.extend(booked_rooms(model, wanted, rooms.map(|&room| RoomId(room.into()))));
    }
    bars
}

/// The first few bookings that other timetables have of these rooms or their parts at the time.
fn booked_rooms(model: &Model, wanted: &Meeting, rooms: impl Iterator<Item = RoomId>) -> Vec<Bar> {
    const NAMED: usize = 3;
    let with_parts = |id: RoomId| {
        let room = model.rooms.as_slice().get(id.index());
        room.into_iter().flat_map(move |room| room.made_of.concat().into_iter().chain([id]))
    };
    let in_all = Meeting { rooms: rooms.flat_map(with_parts).collect(), ..wanted.clone() };
    let is_booking = |bar: &Bar| match *bar {
        Bar::Closed(holder, at) => model.closures(holder)[at].booked_by().is_some(),
        _ => false,
    };
    closures(model, &in_all).into_iter().filter(is_booking).take(NAMED).collect()
}

fn closures(model: &Model, meeting: &Meeting) -> Vec<Bar> {
    let periods = stretch(meeting.period, model.lessons[meeting.lesson].duration);
    let atoms = model.atoms_at(meeting.lesson);
    let mut holders: Vec<Holder> =
        (atoms.iter().flat_map(|&atom| &model.students.atoms[atom].groups))
            .map(|&id| Holder::Group(id))
            .chain(meeting.lecturers.iter().map(|&id| Holder::Lecturer(id)))
            .chain(meeting.rooms.iter().map(|&id| Holder::Room(id)))
            .chain([Holder::Lesson(meeting.lesson)])
            .collect();
    holders.sort_unstable();
    holders.dedup();
    let closing = |holder: Holder| {
        let closures = model.closures(holder).iter().enumerate();
        let closed = closures.filter(|(_, closure)| {
            closure.closed.periods(meeting.day, meeting.weeks) & periods != 0
        });
        closed.map(move |(at, _)| Bar::Closed(holder, at))
    };
    holders.into_iter().flat_map(closing).collect()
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

fn broken_alone(problem: &CompiledProblem, event: usize, place: Place) -> Option<Rivalry> {
    let mut state = State::new(problem);
    state.place(event, &place.into());
    broken_in_week(&state, event)
}
