//! Each two meetings, in each week they share, of which one starts as the other ends, in different
//! first rooms. A meeting with no room is passed over.

use super::*;

pub(super) struct SameRoomIfAdjacent;

impl PairRule for SameRoomIfAdjacent {
    const ABOUT: About = About {
        name: "same room if adjacent",
        scopes: &[Sort::Lesson],
        value: Value::Unused,
        when: When::Unused,
        also: Also::Nothing,
        looks_at: Aspect::Room,
        needs_whole_week: false,
    };
    const PAIRS: Pairs = Pairs::AnyTwo;
    const COMPARES: Compares = Compares::TimesOfOneDay;
    const IN_SHARED_WEEKS: bool = true;
    const EFFECT: Effect = Effect::Other;

    #[inline]
    fn units(pair: Pair) -> u32 {
        let (one, other) = (pair.first.room, pair.second.room);
        u32::from(pair.is_adjacent() && one != other && one.max(other) != NO_ROOM)
    }
}
