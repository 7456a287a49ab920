//! For two meetings, in each week they share, each day by which their distance falls short of
//! `value`.

use super::*;

pub(super) struct DaysApart;

impl PairRule for DaysApart {
    const ABOUT: About = About {
        name: "days apart",
        scopes: &[Sort::Lesson],
        value: Value::Least { blank: Some(1) },
        when: When::Unused,
        also: Also::Nothing,
        looks_at: Aspect::Time,
        needs_whole_week: false,
    };
    const PAIRS: Pairs = Pairs::AnyTwo;
    const COMPARES: Compares = Compares::NearDays;
    const IN_SHARED_WEEKS: bool = true;
    const EFFECT: Effect = Effect::DifferentDays;

    #[inline]
    fn units(pair: Pair) -> u32 {
        pair.value.saturating_sub(pair.days_between())
    }
}
