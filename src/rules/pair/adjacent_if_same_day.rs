//! Each two meetings on one day, in each week they share, unless one starts as the other ends.

use super::*;

pub(super) struct AdjacentIfSameDay;

impl PairRule for AdjacentIfSameDay {
    const ABOUT: About = About {
        name: "adjacent if same day",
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
    const EFFECT: Effect = Effect::Other;

    #[inline]
    fn units(pair: Pair) -> u32 {
        u32::from(!pair.is_adjacent())
    }
}
