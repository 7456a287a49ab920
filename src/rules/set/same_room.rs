//! Each different first room beyond `value`, whatever the weeks.

use super::*;

pub(super) struct SameRoom;

impl SetRule for SameRoom {
    const ABOUT: About = About {
        name: "same room",
        scopes: &[Sort::Lesson],
        value: Value::Most { of: Scale::Meetings, blank: Some(1) },
        when: When::Unused,
        also: Also::Nothing,
        looks_at: Aspect::Room,
        needs_whole_week: false,
    };
    const LIMITS: Limits = Limits::DifferentRooms;

    fn units<'a>(set: Set<'a, impl Rows<'a>>) -> u32 {
        let rooms = set.placed().map(|place| place.room).filter(|&room| room != NO_ROOM);
        let is_new =
            |&(at, room): &(usize, u16)| !rooms.clone().take(at).any(|earlier| earlier == room);
        (rooms.clone().enumerate().filter(is_new).count() as u32).saturating_sub(set.value)
    }

    fn clauses(set: SetLits, breaches: &mut Breaches) {
        let lists = set.by(|place| Some(place.room).filter(|&room| room != NO_ROOM));
        let used: Vec<Lit> = lists.into_values().map(|list| breaches.any(list)).collect();
        breaches.beyond(&used, set.value);
    }
}
