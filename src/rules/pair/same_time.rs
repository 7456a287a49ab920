//! For each two rows, whatever their weeks, each meeting of the one with fewer that is not paired
//! with a meeting of the other that starts with it.

use super::*;

pub(super) struct SameTime;

impl PairRule for SameTime {
    const ABOUT: About = About {
        name: "same time",
        scopes: &[Sort::Lesson],
        value: Value::Unused,
        when: When::Unused,
        also: Also::Nothing,
        looks_at: Aspect::Time,
        needs_whole_week: false,
    };
    const PAIRS: Pairs = Pairs::TwoRows;
    const COMPARES: Compares = Compares::Times;
    const IN_SHARED_WEEKS: bool = false;
    const EFFECT: Effect = Effect::Partners(|first, _| first.start);

    #[inline]
    fn units(pair: Pair) -> u32 {
        u32::from(pair.days_between() > 0 || pair.first.start != pair.second.start)
    }
}
