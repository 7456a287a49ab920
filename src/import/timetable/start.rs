//! The timetable that a search starts from: the earlier one, with a successor for each lecturer and
//! room that is gone. A renamed one then costs no meeting its time.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::lookup::Lookup;
use super::pairing::{best_first, resemblance};
use super::profile::Part;
use super::renames::Renames;
use crate::model::{
    Earlier, LessonId, Meeting, Model, Record, RoomChoice, RoomId, Timetable, stretch,
};

/// Past so many trials of a meeting in a room, or pairs of rooms, the search finds the rooms.
const MOST_TRIALS: usize = 20_000_000;
const MOST_PAIRS: usize = 1_000_000;

pub(super) fn with_successors(earlier: &Earlier, renames: &Renames, lookup: &Lookup) -> Timetable {
    let mut start = earlier.timetable.clone();
    let stated: FxHashMap<_, _> =
        earlier.records.iter().filter_map(|(record, today)| Some(((*today)?, record))).collect();
    let record = |meeting: &Meeting| stated[&(meeting.lesson, meeting.n)];
    let rooms = room_successors(start.meetings.iter().map(|it| (it, record(it))), lookup);
    for meeting in &mut start.meetings {
        let record = record(meeting);
        let room = |name: &String| lookup.room(name).or_else(|| rooms.get(name.as_str()).copied());
        meeting.rooms = record.rooms.iter().map(room).collect::<Option<_>>().unwrap_or_default();
        let lecturer =
            |name: &String| lookup.lecturer(renames.new_key(Part::Lecturers, name).unwrap_or(name));
        meeting.lecturers = record.lecturers.iter().filter_map(lecturer).collect();
    }
    start
}

/// For each room that is gone, a room that was not in use and suits all its meetings: the one with
/// the most similar name, or else the smallest.
fn room_successors<'r>(
    meetings: impl Iterator<Item = (&'r Meeting, &'r Record)>,
    lookup: &Lookup,
) -> FxHashMap<String, RoomId> {
    let (model, mut used) = (lookup.model, FxHashSet::default());
    let mut gone: BTreeMap<&str, Vec<(&Meeting, usize)>> = BTreeMap::new();
    for (meeting, record) in meetings {
        for (at, name) in record.rooms.iter().enumerate() {
            match lookup.room(name) {
                Some(room) => _ = used.insert(room),
                None => gone.entry(name).or_default().push((meeting, at)),
            }
        }
    }
    let free: Vec<RoomId> = RoomId::all(&model.rooms).filter(|it| !used.contains(it)).collect();
    let meetings: usize = gone.values().map(Vec::len).sum();
    if meetings * free.len() > MOST_TRIALS || gone.len() * free.len() > MOST_PAIRS {
        return FxHashMap::default();
    }
    let suitable = |uses: &Vec<(&Meeting, usize)>| -> Vec<RoomId> {
        let suits = |room: &RoomId| uses.iter().all(|&(it, at)| may_take(model, it, at, *room));
        free.iter().copied().filter(suits).collect()
    };
    let choices: Choices = gone.iter().map(|(&name, uses)| (name, suitable(uses))).collect();
    share_out(&choices, model).into_iter().map(|(room, name)| (name.to_owned(), room)).collect()
}

/// For each room that is gone, its possible successors.
type Choices<'r> = BTreeMap<&'r str, Vec<RoomId>>;

fn share_out<'r>(choices: &Choices<'r>, model: &Model) -> FxHashMap<RoomId, &'r str> {
    let mut pairs = Vec::new();
    for (&name, rooms) in choices {
        for &room in rooms {
            let alike = Some(resemblance(name, &model.rooms[room].name)).filter(|&it| it > 50);
            let seats = model.rooms[room].capacity.unwrap_or(u32::MAX);
            // A room with few possible successors chooses before one with many.
            pairs.push(((alike, Reverse((rooms.len(), seats))), name, room));
        }
    }
    let mut taken: FxHashMap<_, _> = best_first(pairs).into_iter().map(|it| (it.1, it.0)).collect();
    let served: FxHashSet<&str> = taken.values().copied().collect();
    let mut tried = FxHashSet::default();
    for name in choices.keys().filter(|name| !served.contains(*name)) {
        if make_way(name, choices, &mut taken, &mut tried) {
            tried.clear();
        }
    }
    taken
}

/// Gives a room a successor that is free, or whose holder can take another.
fn make_way<'r>(
    name: &'r str,
    choices: &Choices<'r>,
    taken: &mut FxHashMap<RoomId, &'r str>,
    tried: &mut FxHashSet<RoomId>,
) -> bool {
    let free = choices[name].iter().find(|room| !taken.contains_key(room));
    let found = free.or_else(|| {
        let mut rooms = choices[name].iter();
        rooms.find(|room| tried.insert(**room) && make_way(taken[room], choices, taken, tried))
    });
    found.map(|&room| taken.insert(room, name)).is_some()
}

/// Whether a room can be the meeting's first one, or a part of a combined one after that.
fn may_take(model: &Model, meeting: &Meeting, at: usize, room: RoomId) -> bool {
    let lesson = &model.lessons[meeting.lesson];
    let periods = stretch(meeting.period, lesson.duration);
    let mut closures = model.rooms[room].closures.iter();
    let is_open = closures.all(|it| it.closed.periods(meeting.day, meeting.weeks) & periods == 0);
    let has_part = |whole: &RoomId| {
        model.rooms[*whole].made_of.get(at - 1).is_some_and(|set| set.contains(&room))
    };
    let is_allowed = match &lesson.rooms {
        RoomChoice::NoRoom => false,
        RoomChoice::Any => at == 0 && model.rooms[room].made_of.is_empty(),
        RoomChoice::OneOf(rooms) | RoomChoice::OneOfOrNone(rooms) if at == 0 => {
            rooms.contains(&room)
        }
        RoomChoice::OneOf(rooms) | RoomChoice::OneOfOrNone(rooms) => rooms.iter().any(has_part),
    };
    is_open && is_allowed && (at > 0 || has_what_it_needs(model, meeting.lesson, room))
}

/// Whether a room has a lesson's seats and features.
pub(super) fn has_what_it_needs(model: &Model, lesson: LessonId, room: RoomId) -> bool {
    let room = &model.rooms[room];
    room.capacity.is_none_or(|seats| seats >= model.seats_needed(lesson))
        && model.lessons[lesson].features.iter().all(|feature| room.features.contains(feature))
}
