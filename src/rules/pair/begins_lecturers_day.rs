//! As `ends teaching day`, for a meeting that starts earlier.

use super::*;

pub(super) struct BeginsLecturersDay;

impl PairRule for BeginsLecturersDay {
    const ABOUT: About = About {
        name: "begins teaching day",
        scopes: &[Sort::Lesson],
        value: Value::Unused,
        when: When::Unused,
        also: Also::Nothing,
        looks_at: Aspect::Time,
        needs_whole_week: false,
    };
    const PAIRS: Pairs = Pairs::WithItsLecturers;
    const COMPARES: Compares = Compares::TimesOfOneDay;
    const IN_SHARED_WEEKS: bool = true;
    const EFFECT: Effect = Effect::Other;

    #[inline]
    fn units(pair: Pair) -> u32 {
        u32::from(pair.second.start < pair.first.start)
    }
}
