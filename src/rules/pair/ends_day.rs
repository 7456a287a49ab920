//! Each covered meeting and other meeting that shares a student with it and starts later that day,
//! in each week they share.

use super::*;

pub(super) struct EndsDay;

impl PairRule for EndsDay {
    const ABOUT: About = About {
        name: "ends day",
        scopes: &[Sort::Lesson],
        value: Value::Unused,
        when: When::Unused,
        also: Also::Nothing,
        looks_at: Aspect::Time,
        needs_whole_week: false,
    };
    const PAIRS: Pairs = Pairs::WithItsStudents;
    const COMPARES: Compares = Compares::TimesOfOneDay;
    const IN_SHARED_WEEKS: bool = true;
    const EFFECT: Effect = Effect::Other;

    #[inline]
    fn units(pair: Pair) -> u32 {
        u32::from(pair.second.start > pair.first.start)
    }
}
