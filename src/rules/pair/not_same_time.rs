//! For two meetings, in each week they share, each period they share.

use super::*;

pub(super) struct NotSameTime;

impl PairRule for NotSameTime {
    const ABOUT: About = About {
        name: "not same time",
        scopes: &[Sort::Lesson],
        value: Value::Unused,
        when: When::Unused,
        also: Also::Nothing,
        looks_at: Aspect::Time,
        needs_whole_week: false,
    };
    const PAIRS: Pairs = Pairs::AnyTwo;
    const COMPARES: Compares = Compares::TimesOfOneDay;
    const IN_SHARED_WEEKS: bool = true;
    const EFFECT: Effect = Effect::NoOverlap;

    #[inline]
    fn units(pair: Pair) -> u32 {
        (pair.first.periods() & pair.second.periods()).count_ones()
    }
}
