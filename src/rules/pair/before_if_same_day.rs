//! As `before`, only for two meetings on one day, in each week they share.

use super::*;

pub(super) struct BeforeIfSameDay;

impl PairRule for BeforeIfSameDay {
    const ABOUT: About = About {
        name: "before if same day",
        scopes: &[Sort::Lesson],
        value: Value::Unused,
        when: When::Unused,
        also: Also::Nothing,
        looks_at: Aspect::Time,
        needs_whole_week: false,
    };
    const PAIRS: Pairs = Pairs::InOrder;
    const COMPARES: Compares = Compares::TimesOfOneDay;
    const IN_SHARED_WEEKS: bool = true;
    const EFFECT: Effect = Effect::Other;

    #[inline]
    fn units(pair: Pair) -> u32 {
        u32::from(pair.first.end() > pair.second.start)
    }
}
