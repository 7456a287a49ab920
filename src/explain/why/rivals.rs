//! Names all that other meetings have against a place: people, rooms, rules and pins.

use super::Rivalry;
use crate::model::{AtomId, GroupId, Meeting, Model, Pin, RoomId, stretch};
use crate::solve::problem::{Booking, Check, Diary, Limit, Owner, Place};
use crate::solve::state::State;

/// A meeting at a place where it is wanted.
pub(super) struct Claim<'a> {
    model: &'a Model,
    meeting: &'a Meeting,
    atoms: Vec<AtomId>,
}

impl<'a> Claim<'a> {
    pub fn new(model: &'a Model, meeting: &'a Meeting) -> Claim<'a> {
        Claim { model, meeting, atoms: model.atoms_at(meeting.lesson) }
    }

    pub fn overlaps(&self, other: &Meeting) -> bool {
        let (own, lessons) = (self.meeting, &self.model.lessons);
        let periods = |it: &Meeting| stretch(it.period, lessons[it.lesson].duration);
        own.day == other.day && own.weeks.meets(other.weeks) && periods(own) & periods(other) != 0
    }

    /// All that it and another meeting would both need at one time.
    pub fn clashes(&self, other: &Meeting) -> Vec<Rivalry> {
        let (model, own) = (self.model, self.meeting);
        if !self.overlaps(other) {
            return Vec::new();
        }
        if own.lesson == other.lesson {
            return vec![Rivalry::SameLesson];
        }
        let shares_students = |&group: &GroupId| {
            model.students.in_group(group).iter().any(|atom| self.atoms.binary_search(atom).is_ok())
        };
        let shares_room =
            |room: &RoomId| model.rooms[*room].is_exclusive() && other.rooms.contains(room);
        let groups = model.lessons[other.lesson].groups.iter().copied().filter(shares_students);
        let lecturers = own.lecturers.iter().copied().filter(|id| other.lecturers.contains(id));
        (groups.map(Rivalry::Group))
            .chain(lecturers.map(Rivalry::Lecturer))
            .chain(own.rooms.iter().copied().filter(shares_room).map(Rivalry::Room))
            .collect()
    }
}

/// Whether a meeting is where a pin wants one. Without a room it keeps a pin to any.
pub(super) fn keeps(meeting: &Meeting, pin: &Pin) -> bool {
    (meeting.day, meeting.period) == (pin.day, pin.period)
        && meeting.weeks.within(pin.weeks)
        && pin.room.zip(meeting.rooms.first()).is_none_or(|(pinned, &own)| pinned == own)
}

/// What a meeting that is in the way has against a place, and last that it is pinned, if it is.
pub(super) fn with_pin(model: &Model, other: &Meeting, rivalries: Vec<Rivalry>) -> Vec<Rivalry> {
    let is_pinned = model.lessons[other.lesson].pins.iter().any(|pin| keeps(other, pin));
    let pin = (is_pinned && !rivalries.is_empty()).then_some(Rivalry::Pinned);
    distinct(rivalries.into_iter().chain(pin))
}

pub(super) fn distinct<T: Copy + Eq + std::hash::Hash>(all: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut seen = rustc_hash::FxHashSet::default();
    all.into_iter().filter(|&item| seen.insert(item)).collect()
}

/// The hard rules on two meetings that an event at a place would break with a placed one.
pub(super) fn rules_between(state: &State, event: usize, own: Place, other: usize) -> Vec<Rivalry> {
    let (problem, theirs) = (state.problem, state.places()[other]);
    let (row, other_row) = (&problem.rows[problem.events[event].row], problem.events[other].row);
    let links = row.linked.iter().filter(|it| it.row == other_row).flat_map(|it| &it.hard);
    let keeps_apart = |clique: &u32| match problem.cliques[*clique as usize].owner {
        Owner::Rule(rule) if problem.rows[other_row].cliques.contains(clique) => Some(rule),
        _ => None,
    };
    (links.filter(|link| link.is_broken(problem, own, theirs)).map(|link| link.rule))
        .chain(row.cliques.iter().filter(|_| own.overlaps(theirs)).filter_map(keeps_apart))
        .map(|rule| Rivalry::Rule(rule, None))
        .collect()
}

/// What an event at a booking would break in its weeks, and by how much, with some others gone.
pub(super) fn broken_without(
    state: &mut State,
    event: usize,
    booking: &Booking,
    gone: &[usize],
) -> Vec<(Rivalry, u32)> {
    let lifted: Vec<_> = gone.iter().map(|&other| (other, state.unplace(other))).collect();
    state.place(event, booking);
    let broken = broken_in_weeks(state, event);
    state.unplace(event);
    lifted.iter().for_each(|(other, booking)| state.place(*other, booking));
    broken
}

/// For each of the `evicted` meetings that does not clash, the rules on weeks that it helps to
/// break: those that it breaks without the others, and those that are broken less without it.
pub(super) fn blame_in_weeks(
    state: &mut State,
    event: usize,
    booking: &Booking,
    evicted: &[usize],
    clashing: &[usize],
) -> Vec<(usize, Rivalry)> {
    let staying: Vec<usize> = evicted.iter().copied().filter(|it| !clashing.contains(it)).collect();
    if staying.is_empty() {
        return Vec::new();
    }
    let with_all = broken_without(state, event, booking, clashing);
    let mut blamed = Vec::new();
    for other in staying {
        let others: Vec<usize> = evicted.iter().copied().filter(|&it| it != other).collect();
        let alone = broken_without(state, event, booking, &others);
        let without = broken_without(state, event, booking, &[clashing, &[other]].concat());
        let is_eased = |&&(rule, units): &&(Rivalry, u32)| {
            !without.iter().any(|&(still, left)| still == rule && left >= units)
        };
        let rules = alone.iter().chain(with_all.iter().filter(is_eased));
        blamed.extend(rules.map(|&(rule, _)| (other, rule)));
    }
    blamed
}

/// Each hard rule on a placed meeting's weeks that can no longer hold, with its units.
fn broken_in_weeks(state: &State, event: usize) -> Vec<(Rivalry, u32)> {
    let problem = state.problem;
    let (row, room) = (problem.events[event].row, state.places()[event].room);
    let mut broken = Vec::new();
    for at in problem.diaries_at(row, room) {
        let diary = &problem.diaries[at];
        let person = if let Owner::Person(person) = diary.owner { Some(person) } else { None };
        for check in &diary.hard {
            let layers = 0..problem.layers.count();
            let units = layers.map(|it| state.excess(at, check, it)).fold(0, u32::saturating_add);
            let rule = |limit: &Limit| (Rivalry::Rule(limit.rule, person), units);
            match check {
                _ if units == 0 => {}
                Check::Travel => broken.push((Rivalry::Travel, units)),
                Check::Sharing => broken.push((Rivalry::Room(RoomId(room.into())), units)),
                Check::Limit(limit) => broken.push(rule(limit)),
                Check::Fill(_) => broken.extend(unfillable(state, at, diary).into_iter().map(rule)),
            }
        }
    }
    broken
}

/// Of the rules that are bounded together, those that fail, or all if they fail only together.
fn unfillable<'d>(state: &State, at: usize, diary: &'d Diary) -> Vec<&'d Limit> {
    let has_own_check =
        |limit: &Limit| diary.hard.iter().filter_map(Check::limit).any(|it| it.rule == limit.rule);
    let joined = diary.limits.iter().filter(|limit| limit.weight == 0 && !has_own_check(limit));
    let fails = |limit: &&Limit| {
        (0..state.problem.layers.count()).any(|layer| state.limit_excess(at, limit, layer) > 0)
    };
    let failing: Vec<&Limit> = joined.clone().filter(fails).collect();
    if failing.is_empty() { joined.collect() } else { failing }
}
