//! Each meeting of a listed row and meeting of any later listed row, whatever their weeks, where
//! the first does not end before the second starts.

use super::*;

pub(super) struct Before;

impl PairRule for Before {
    const ABOUT: About = About {
        name: "before",
        scopes: &[Sort::Lesson],
        value: Value::Unused,
        when: When::Unused,
        also: Also::Nothing,
        looks_at: Aspect::Time,
        needs_whole_week: false,
    };
    const PAIRS: Pairs = Pairs::InOrder;
    const COMPARES: Compares = Compares::Times;
    const IN_SHARED_WEEKS: bool = false;
    const EFFECT: Effect = Effect::Apart;

    #[inline]
    fn units(pair: Pair) -> u32 {
        let Pair { first, second, .. } = pair;
        u32::from((first.day, first.end()) > (second.day, second.start))
    }
}
