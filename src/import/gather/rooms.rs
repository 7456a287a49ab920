//! Names in an earlier timetable that stand for no one room: `at the department`, or a code for
//! lessons that are held online.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Placed;
use crate::import::Diagnostics;
use crate::import::text::{look_key, shown};
use crate::import::values::is_own_room;
use crate::words::phrase;

/// A room is shared if it is booked twice at this many times, for this share of its meetings.
const FEWEST_TIMES: usize = 4;
const SHARED_PERCENT: usize = 20;
/// That shows something only beside this many rooms for each, which have at most this share.
const FEWEST_OTHERS: usize = 3;
const USUAL_PERCENT: usize = 3;
/// A meeting is compared with no more of those that have its room and time.
const MOST_COMPARED: usize = 64;

#[derive(Default)]
struct Bookings {
    meetings: usize,
    clashes: usize,
    times: FxHashSet<(u8, usize)>,
}

/// Takes such names from the meetings. `listed` has the `look_key` of each room that the input
/// describes, which is a room whatever happens in it.
pub(in crate::import) fn drop_placeholders(
    all: &mut [Placed],
    listed: &FxHashSet<String>,
    diagnostics: &mut Diagnostics,
) {
    let shared = shared_rooms(all);
    for Placed { meeting, rooms, .. } in all {
        rooms.retain(|&name| {
            let key = look_key(name);
            let what = match (listed.contains(&key), is_own_room(name), shared.contains(&key)) {
                (false, true, _) => phrase!("reading.own_room", name = shown(name)),
                (false, _, true) => phrase!("reading.shared_room", name = shown(name)),
                _ => return true,
            };
            diagnostics.warn(meeting.place.clone(), what, "reading.no_room_fix");
            false
        });
    }
}

/// Where many rooms are booked twice, it is the times or the sheets that were misread.
fn shared_rooms(all: &[Placed]) -> FxHashSet<String> {
    let is_shared = |it: &Bookings| {
        it.times.len() >= FEWEST_TIMES && it.clashes * 100 >= it.meetings * SHARED_PERCENT
    };
    let (shared, others): (Vec<_>, Vec<_>) =
        bookings(all).into_iter().partition(|room| is_shared(&room.1));
    let sum = |count: fn(&Bookings) -> usize| others.iter().map(|it| count(&it.1)).sum::<usize>();
    let stand_out = others.len() >= shared.len() * FEWEST_OTHERS
        && sum(|it| it.clashes) * 100 <= sum(|it| it.meetings) * USUAL_PERCENT;
    shared.into_iter().filter(|_| stand_out).map(|room| room.0).collect()
}

fn bookings(all: &[Placed]) -> FxHashMap<String, Bookings> {
    let mut rooms: FxHashMap<String, Bookings> = FxHashMap::default();
    let mut taken: FxHashMap<_, Vec<&Placed>> = FxHashMap::default();
    for placed in all {
        let Some(key) = placed.rooms.first().map(|name| look_key(name)) else { continue };
        let (day, mut clashes) = (placed.meeting.day, false);
        for period in placed.period..placed.period + placed.duration {
            let others = taken.entry((key.clone(), day, period)).or_default();
            clashes |= others.iter().take(MOST_COMPARED).any(|other| clash(placed, other));
            others.push(placed);
        }
        let room = rooms.entry(key).or_default();
        room.meetings += 1;
        room.clashes += usize::from(clashes);
        room.times.extend(clashes.then_some((day, placed.period)));
    }
    rooms
}

/// With one subject or one lecturer, two entries may be one meeting that is spelt in two ways.
/// With one group, it is not the room that they speak against.
fn clash(one: &Placed, other: &Placed) -> bool {
    one.weeks.meets(other.weeks)
        && one.subject != other.subject
        && !one.lecturers.iter().any(|name| other.lecturers.contains(name))
        && !one.groups.iter().any(|group| other.groups.contains(group))
}
