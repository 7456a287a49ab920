//! What each meeting must keep by itself: closures, breaks and a suitable room.

use super::index::{Held, MeetingIndex};
use super::matching::unmatched;
use super::{Audit, Breach, Who};
use crate::model::{
    GroupId, Holder, LecturerId, LessonId, Model, RoomChoice, RoomId, Times, Weeks,
};

pub(super) fn check(index: &MeetingIndex, audit: &mut Audit) {
    let model = index.model;
    let holders = (LessonId::all(&model.lessons).map(Holder::Lesson))
        .chain(RoomId::all(&model.rooms).map(Holder::Room))
        .chain(GroupId::all(&model.groups).map(Holder::Group))
        .chain(LecturerId::all(&model.lecturers).map(Holder::Lecturer));
    for holder in holders.filter(|&holder| !model.closures(holder).is_empty()) {
        let named: Vec<Who> = index.named_by(holder);
        for held in index.of_any(named) {
            for (at, closure) in model.closures(holder).iter().enumerate() {
                check_outside(&closure.closed, Breach::Closed(holder, at), held, audit);
            }
        }
    }
    for held in &index.held {
        check_outside(&model.calendar.breaks, Breach::InBreak, held, audit);
        check_room(model, held, audit);
    }
}

fn check_outside(times: &Times, breach: Breach, held: &Held, audit: &mut Audit) {
    let inside =
        times.parts().filter(|&(day, _, periods)| day == held.day && periods & held.periods() != 0);
    let weeks = inside.fold(Weeks(0), |all, (_, weeks, _)| all | weeks) & held.weeks;
    if !weeks.is_empty() {
        audit.fault(breach, [held.at], weeks);
    }
}

/// Seats are checked with the rules that can put a price on them.
fn check_room(model: &Model, held: &Held, audit: &mut Audit) {
    let mut fault = |breach| audit.fault(breach, [held.at], held.weeks);
    let Some((&id, parts)) = held.meeting.rooms.split_first() else {
        if matches!(held.lesson.rooms, RoomChoice::Any | RoomChoice::OneOf(_)) {
            fault(Breach::NoRoom);
        }
        return;
    };
    let room = &model.rooms[id];
    let allowed = match &held.lesson.rooms {
        RoomChoice::NoRoom => false,
        RoomChoice::Any => room.made_of.is_empty(),
        RoomChoice::OneOf(rooms) | RoomChoice::OneOfOrNone(rooms) => rooms.contains(&id),
    };
    if !allowed {
        fault(Breach::RoomNotAllowed);
    }
    let fits = |at: usize, set: usize| {
        room.made_of[set].contains(&parts[at]) && !parts[..at].contains(&parts[at])
    };
    if parts.len() != room.made_of.len() || !unmatched(parts.len(), parts.len(), &fits).is_empty() {
        fault(Breach::WrongParts);
    }
    for (at, feature) in held.lesson.features.iter().enumerate() {
        if !room.features.contains(feature) {
            fault(Breach::LacksFeature(at));
        }
    }
}
