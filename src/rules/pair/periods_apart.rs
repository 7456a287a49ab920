//! For two meetings on one day, in each week they share, each period by which the time between them
//! falls short of `value`. An overlap counts as less than no time.

use super::*;

pub(super) struct PeriodsApart;

impl PairRule for PeriodsApart {
    const ABOUT: About = About {
        name: "periods apart",
        scopes: &[Sort::Lesson],
        value: Value::Least { blank: Some(1) },
        when: When::Unused,
        also: Also::Nothing,
        looks_at: Aspect::Time,
        needs_whole_week: false,
    };
    const PAIRS: Pairs = Pairs::AnyTwo;
    const COMPARES: Compares = Compares::TimesOfOneDay;
    const IN_SHARED_WEEKS: bool = true;
    const EFFECT: Effect = Effect::Apart;

    #[inline]
    fn units(pair: Pair) -> u32 {
        (i64::from(pair.value) - pair.periods_between()).clamp(0, u32::MAX.into()) as u32
    }
}
