//! For two meetings, whatever their weeks, each day of their distance beyond `value`.

use super::*;

pub(super) struct MaxDaysApart;

impl PairRule for MaxDaysApart {
    const ABOUT: About = About {
        name: "max days apart",
        scopes: &[Sort::Lesson],
        value: Value::Most { of: Scale::Days, blank: None },
        when: When::Unused,
        also: Also::Nothing,
        looks_at: Aspect::Time,
        needs_whole_week: false,
    };
    const PAIRS: Pairs = Pairs::AnyTwo;
    const COMPARES: Compares = Compares::Days;
    const IN_SHARED_WEEKS: bool = false;
    const EFFECT: Effect = Effect::Other;

    #[inline]
    fn units(pair: Pair) -> u32 {
        pair.days_between().saturating_sub(pair.value)
    }
}
