//! Each two meetings on different days, whatever their weeks.

use super::*;

pub(super) struct SameDay;

impl PairRule for SameDay {
    const ABOUT: About = About {
        name: "same day",
        scopes: &[Sort::Lesson],
        value: Value::Unused,
        when: When::Unused,
        also: Also::Nothing,
        looks_at: Aspect::Time,
        needs_whole_week: false,
    };
    const PAIRS: Pairs = Pairs::AnyTwo;
    const COMPARES: Compares = Compares::Days;
    const IN_SHARED_WEEKS: bool = false;
    const EFFECT: Effect = Effect::OneDay;

    #[inline]
    fn units(pair: Pair) -> u32 {
        u32::from(pair.days_between() > 0)
    }
}
