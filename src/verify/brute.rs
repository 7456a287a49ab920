//! Tries every timetable of a tiny model and lets the verifier judge it: the answer that searches
//! are tested against.
//!
//! Times are chosen first, in a copy of the model that has no rooms, and rooms only for times that
//! work.

use super::audit;
use crate::model::{Cost, Kind, LessonId, Meeting, Model, RoomChoice, RoomId, Timetable};

/// A timetable that keeps every hard rule, if there is one.
pub(crate) fn any_timetable(model: &Model) -> Option<Timetable> {
    let mut hard = model.clone();
    let rules = std::mem::take(&mut hard.rules).into_iter();
    // A weighted `room fits` lifts the limit on seats, so it stays.
    hard.rules = rules.filter(|rule| rule.is_hard() || rule.kind == Kind::RoomFits).collect();
    search(&hard, Cost(i64::MAX)).map(|(timetable, _)| timetable)
}

/// A timetable of the lowest cost, with that cost.
pub(crate) fn cheapest(model: &Model) -> Option<(Timetable, Cost)> {
    search(model, Cost(0))
}

/// The cheapest timetable, or the first that costs no more than `enough`.
fn search(model: &Model, enough: Cost) -> Option<(Timetable, Cost)> {
    let meetings = Timetable::default().unplaced(model);
    let places: Vec<Vec<Meeting>> =
        meetings.iter().map(|&(lesson, n)| places(model, lesson, n)).collect();
    if places.iter().any(Vec::is_empty) {
        return None;
    }
    let times: Vec<Vec<Meeting>> = places.iter().map(|places| times(places)).collect();
    let mut best: Option<(Timetable, Cost)> = None;
    extend(&without_rooms(model), &times, &mut Timetable::default(), &mut |timed, least| {
        if best.as_ref().is_some_and(|best| best.1 <= least) {
            return false;
        }
        let with_rooms = |(places, time): (&Vec<Meeting>, &Meeting)| {
            places.iter().filter(|place| time_of(place) == *time).cloned().collect()
        };
        let rooms: Vec<Vec<Meeting>> = places.iter().zip(&timed.meetings).map(with_rooms).collect();
        extend(model, &rooms, &mut Timetable::default(), &mut |timetable, cost| {
            if best.as_ref().is_none_or(|best| cost < best.1) {
                best = Some((timetable.clone(), cost));
            }
            cost <= enough
        })
    });
    best
}

/// Shows `done` each faultless way to give the remaining meetings one of their choices, until it
/// says yes.
fn extend(
    model: &Model,
    choices: &[Vec<Meeting>],
    timetable: &mut Timetable,
    done: &mut dyn FnMut(&Timetable, Cost) -> bool,
) -> bool {
    let found = audit(model, timetable);
    if !found.faults.is_empty() {
        return false;
    }
    let Some(next) = choices.get(timetable.meetings.len()) else {
        return done(timetable, found.cost);
    };
    next.iter().any(|meeting| {
        if timetable.meetings.last().is_some_and(|last| is_renumbering(model, last, meeting)) {
            return false;
        }
        timetable.meetings.push(meeting.clone());
        let stop = extend(model, choices, timetable, done);
        timetable.meetings.pop();
        stop
    })
}

/// A lesson's weekly meetings are alike, so only their order by time is tried.
fn is_renumbering(model: &Model, last: &Meeting, next: &Meeting) -> bool {
    last.lesson == next.lesson
        && model.lessons[next.lesson].cycle(next.n) == 1
        && (last.day, last.period) > (next.day, next.period)
}

/// Every place in which a meeting alone is faultless.
fn places(model: &Model, id: LessonId, n: usize) -> Vec<Meeting> {
    let (lesson, calendar) = (&model.lessons[id], &model.calendar);
    let teams = if lesson.teams.is_empty() { vec![Vec::new()] } else { lesson.teams.clone() };
    let rooms = room_lists(model, &lesson.rooms);
    let mut places = Vec::new();
    for (day, period) in
        (0..calendar.days.len()).flat_map(|day| (0..calendar.periods).map(move |at| (day, at)))
    {
        for weeks in lesson.week_choices(n) {
            for (lecturers, rooms) in
                teams.iter().flat_map(|team| rooms.iter().map(|it| (team.clone(), it.clone())))
            {
                let alone = Timetable {
                    meetings: vec![Meeting { lesson: id, n, day, period, weeks, rooms, lecturers }],
                };
                if audit(model, &alone).faults.is_empty() {
                    places.extend(alone.meetings);
                }
            }
        }
    }
    places
}

fn room_lists(model: &Model, choice: &RoomChoice) -> Vec<Vec<RoomId>> {
    let (firsts, mut lists) = match choice {
        RoomChoice::NoRoom => (Vec::new(), vec![Vec::new()]),
        RoomChoice::Any => (RoomId::all(&model.rooms).collect(), Vec::new()),
        RoomChoice::OneOf(rooms) => (rooms.clone(), Vec::new()),
        RoomChoice::OneOfOrNone(rooms) => (rooms.clone(), vec![Vec::new()]),
    };
    for first in firsts {
        lists.extend(model.rooms[first].made_of.iter().fold(vec![vec![first]], |lists, set| {
            lists
                .iter()
                .flat_map(|list| set.iter().map(move |&part| [&list[..], &[part]].concat()))
                .collect()
        }));
    }
    lists
}

fn time_of(place: &Meeting) -> Meeting {
    Meeting { rooms: Vec::new(), ..place.clone() }
}

fn times(places: &[Meeting]) -> Vec<Meeting> {
    let mut times: Vec<Meeting> = places.iter().map(time_of).collect();
    times.dedup();
    times
}

/// Every timetable of the model is one of this copy once its rooms are dropped, and costs no less.
fn without_rooms(model: &Model) -> Model {
    let mut model = model.clone();
    model.rules.retain(|rule| rule.kind != Kind::UseRooms);
    for lesson in &mut model.lessons {
        lesson.rooms = RoomChoice::NoRoom;
        lesson.pins.iter_mut().for_each(|pin| pin.room = None);
    }
    model
}
