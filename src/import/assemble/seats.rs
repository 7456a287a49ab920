//! Seats that the input leaves to be worked out: those of a combined room without a capacity, and
//! those that lessons need by an estimate.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::Builder;
use crate::import::Place;
use crate::import::text::{first_few, shown};
use crate::model::{GroupId, LessonId, Model, Room, RoomChoice, RoomId};
use crate::words::phrase;

impl Builder<'_> {
    pub(super) fn settle_seats(&mut self) {
        // Groups that could not be reduced have no sizes, and that error has been reported.
        if self.model.students.atoms.is_empty() && !self.model.groups.is_empty() {
            return;
        }
        for id in RoomId::all(&self.model.rooms) {
            let room = &self.model.rooms[id];
            if room.capacity.is_none() && (1..=Room::MAX_PARTS).contains(&room.made_of.len()) {
                self.take_seats_of_parts(id);
            }
        }
        if self.model.rooms.iter().any(|room| room.capacity.is_some()) {
            self.tell_estimates();
            self.warn_of_partial_sizes();
        }
    }

    /// A group whose size is that of only some of its subgroups gets too few seats.
    fn warn_of_partial_sizes(&mut self) {
        let model = &self.model;
        let size = |group: GroupId| model.students.headcount(&[group], &model.groups).likely;
        let unknown = GroupId::all(&model.groups).filter(|&id| size(id) == 0);
        let parents = unknown.flat_map(|id| model.groups[id].part_of.iter().copied());
        let partial: BTreeSet<GroupId> =
            parents.filter(|&id| model.groups[id].size.is_none() && size(id) > 0).collect();
        if let Some(&first) = partial.first() {
            let names = first_few(partial.iter().map(|&id| model.groups[id].name.as_str()));
            let what = phrase!("input.sizes_partial", groups = names);
            let place = Place::of(&model.groups[first].origin);
            self.diagnostics.warn(place, what, "input.sizes_partial_fix");
        }
    }

    /// The room gets the seats of its largest choice of parts, since fewer could prove a possible
    /// input impossible. A lesson that another choice would not hold gets a warning.
    fn take_seats_of_parts(&mut self, id: RoomId) {
        let model = &self.model;
        let (room, limit) =
            (&model.rooms[id], |id: RoomId| model.rooms[id].capacity.unwrap_or(u32::MAX));
        let seats = |parts: Vec<RoomId>| parts.into_iter().map(limit).fold(0, u32::saturating_add);
        let most = seats(best_parts(&room.made_of, |part| Reverse(limit(part))));
        let least = seats(best_parts(&room.made_of, limit));
        let (place, name) = (Place::of(&room.origin), shown(&room.name));
        let at_risk = LessonId::all(&model.lessons).filter(|_| least < most).find(|&lesson| {
            names_room(model, lesson, id)
                && (least + 1..=most).contains(&model.seats_needed(lesson))
        });
        if let Some(lesson) = at_risk {
            let (needed, lesson) = (model.seats_needed(lesson), shown(&model.lessons[lesson].id));
            let what = phrase!("input.seats_by_choice", name, least, lesson, needed);
            self.diagnostics.alarm(place.clone(), what, "input.seats_by_choice_fix");
        }
        if most < u32::MAX {
            self.diagnostics.note(place, phrase!("input.seats_of_parts", name, most));
            self.model.rooms[id].capacity = Some(most);
        }
    }

    /// Only where an estimate can matter: for lessons that take a room.
    fn tell_estimates(&mut self) {
        let model = &self.model;
        let size = |group: GroupId| model.students.headcount(&[group], &model.groups);
        let (mut groups, mut lessons) = (BTreeSet::new(), Vec::new());
        for id in LessonId::all(&model.lessons) {
            let lesson = &model.lessons[id];
            if lesson.rooms == RoomChoice::NoRoom || !model.headcount(id).is_estimate() {
                continue;
            }
            let mut estimated =
                lesson.groups.iter().copied().filter(|&it| size(it).is_estimate()).peekable();
            if estimated.peek().is_none() {
                lessons.push(id);
            }
            groups.extend(estimated);
        }
        let with_count = |name: &str, count: u32| phrase!("input.with_count", name, count);
        if let Some(&first) = groups.first() {
            let named =
                groups.iter().map(|&id| with_count(&model.groups[id].name, size(id).likely));
            let what = phrase!("input.sizes_estimated", groups = first_few(named));
            self.diagnostics.assume(Place::of(&model.groups[first].origin), what);
        }
        if let Some(&first) = lessons.first() {
            let named =
                lessons.iter().map(|&id| with_count(&model.lessons[id].id, model.seats_needed(id)));
            let what = phrase!("input.overlaps_estimated", lessons = first_few(named));
            self.diagnostics.assume(Place::of(&model.lessons[first].origin), what);
        }
    }
}

fn names_room(model: &Model, lesson: LessonId, room: RoomId) -> bool {
    match &model.lessons[lesson].rooms {
        RoomChoice::OneOf(rooms) | RoomChoice::OneOfOrNone(rooms) => rooms.contains(&room),
        RoomChoice::NoRoom | RoomChoice::Any => false,
    }
}

/// A different room from each set, those with the lowest keys if they can be. Taking each room in
/// turn that still leaves a set for all earlier ones gives the best sum.
fn best_parts<K: Ord>(sets: &[Vec<RoomId>], key: impl Fn(RoomId) -> K) -> Vec<RoomId> {
    // No set needs more of its best rooms than there are sets.
    let best = |set: &Vec<RoomId>| {
        let mut set = set.clone();
        set.sort_by_key(|&room| (key(room), room));
        set.truncate(sets.len());
        set
    };
    let sets: Vec<Vec<RoomId>> = sets.iter().map(best).collect();
    let mut rooms = sets.concat();
    rooms.sort_by_key(|&room| (key(room), room));
    rooms.dedup();
    let mut chosen = vec![None; sets.len()];
    rooms.retain(|&room| find_set(room, &sets, &mut chosen, &mut vec![false; sets.len()]));
    rooms
}

/// Makes a room the choice of one of its sets, moving earlier choices to other sets if need be.
fn find_set(
    room: RoomId,
    sets: &[Vec<RoomId>],
    chosen: &mut [Option<RoomId>],
    is_tried: &mut [bool],
) -> bool {
    for at in (0..sets.len()).filter(|&at| sets[at].contains(&room)) {
        if !std::mem::replace(&mut is_tried[at], true)
            && chosen[at].is_none_or(|other| find_set(other, sets, chosen, is_tried))
        {
            chosen[at] = Some(room);
            return true;
        }
    }
    false
}
