//! Each two meetings that start at different periods, whatever their days and weeks.

use super::*;

pub(super) struct SamePeriod;

impl PairRule for SamePeriod {
    const ABOUT: About = About {
        name: "same period",
        scopes: &[Sort::Lesson],
        value: Value::Unused,
        when: When::Unused,
        also: Also::Nothing,
        looks_at: Aspect::Time,
        needs_whole_week: false,
    };
    const PAIRS: Pairs = Pairs::AnyTwo;
    const COMPARES: Compares = Compares::Periods;
    const IN_SHARED_WEEKS: bool = false;
    const EFFECT: Effect = Effect::OnePeriod;

    #[inline]
    fn units(pair: Pair) -> u32 {
        u32::from(pair.first.start != pair.second.start)
    }
}
