//! As `ends day`, for a meeting of a lesson that names one of the same lecturers, in any of its
//! teams.

use super::*;

pub(super) struct EndsLecturersDay;

impl PairRule for EndsLecturersDay {
    const ABOUT: About = About {
        name: "ends teaching day",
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
        u32::from(pair.second.start > pair.first.start)
    }
}
