//! Nobody and nothing is in two places at once, or needs to cross town faster than it can be
//! crossed.

use rustc_hash::{FxHashMap, FxHashSet};

use super::index::{Held, MeetingIndex, pairs};
use super::{Audit, Breach, Who};
use crate::model::{LessonId, Person, RoomId, Travel};

pub(super) fn check(index: &MeetingIndex, audit: &mut Audit) {
    check_clashes(index, audit);
    if !index.model.travel.is_empty() {
        check_travel(index, audit);
    }
}

fn check_clashes(index: &MeetingIndex, audit: &mut Audit) {
    let plain_rooms =
        RoomId::all(&index.model.rooms).filter(|&room| index.model.rooms[room].is_exclusive());
    let everyone = (index.people().map(Who::Person))
        .chain(plain_rooms.map(Who::Room))
        .chain(LessonId::all(&index.model.lessons).map(Who::Lesson));
    // A stream has hundreds of sets of students, and its clash is still one fault.
    let mut told_students = FxHashSet::default();
    for who in everyone {
        let mut later = index.of(who);
        while let Some(a) = later.next() {
            let overlapping = later.clone().take_while(|b| b.day == a.day && b.start < a.end);
            for b in overlapping.filter(|b| b.weeks.meets(a.weeks)) {
                if !matches!(who, Who::Person(Person::Students(_)))
                    || told_students.insert((a.at, b.at))
                {
                    audit.fault(Breach::Clash(who), [a.at, b.at], a.weeks & b.weeks);
                }
            }
        }
    }
}

fn check_travel(index: &MeetingIndex, audit: &mut Audit) {
    let model = index.model;
    let mut ways: FxHashMap<(&str, &str), Vec<usize>> = FxHashMap::default();
    for (at, Travel { from, to, .. }) in model.travel.iter().enumerate() {
        ways.entry((from.min(to), from.max(to))).or_default().push(at);
    }
    let buildings: FxHashSet<&str> =
        model.rooms.iter().filter_map(|room| room.building.as_deref()).collect();
    let sites = |held: &Held| {
        let room = held.room.map(|room| &model.rooms[room]);
        let campus =
            room.and_then(|room| room.campus.as_deref()).filter(|name| !buildings.contains(name));
        room.and_then(|room| room.building.as_deref()).into_iter().chain(campus)
    };
    let ways_between = |a: &Held, b: &Held| {
        let others = sites(b);
        let ends = sites(a)
            .flat_map(move |from| others.clone().map(move |to| (from.min(to), from.max(to))));
        let stays = (a.building, a.campus) == (b.building, b.campus);
        let buildings = &buildings;
        let ends = ends.filter(move |(from, to)| !stays || from == to && buildings.contains(from));
        ends.filter_map(|ends| ways.get(&ends)).flatten()
    };
    let minutes_between = |a: &Held, b: &Held| {
        let bells = &model.calendar.bells;
        Some(u32::from(bells.get(b.start)?.start.saturating_sub(bells.get(a.end - 1)?.end)))
    };
    let mut told = FxHashSet::default();
    for person in index.people() {
        let meetings: Vec<_> = index.of(Who::Person(person)).collect();
        let same_day = meetings.chunk_by(|a, b| a.day == b.day).flat_map(pairs);
        for (a, b) in same_day.filter(|(a, b)| a.weeks.meets(b.weeks) && a.end <= b.start) {
            for &way in ways_between(a, b) {
                let too_far = minutes_between(a, b)
                    .is_some_and(|minutes| minutes < model.travel[way].minutes);
                if too_far && told.insert((way, a.at, b.at)) {
                    audit.fault(Breach::Travel(way, person), [a.at, b.at], a.weeks & b.weeks);
                }
            }
        }
    }
}
