//! The meetings fill one block of a day in any order, whatever their weeks. Each two that are on
//! different days, overlap, or reach over more periods, breaks aside, than all the meetings last
//! together.

use super::*;

pub(super) struct InOneBlock;

impl PairRule for InOneBlock {
    const ABOUT: About = About {
        name: "in one block",
        scopes: &[Sort::Lesson],
        value: Value::Unused,
        when: When::Unused,
        also: Also::Nothing,
        looks_at: Aspect::Time,
        needs_whole_week: false,
    };
    const PAIRS: Pairs = Pairs::AnyTwo;
    const COMPARES: Compares = Compares::Times;
    const IN_SHARED_WEEKS: bool = false;
    const EFFECT: Effect = Effect::OneBlock;

    #[inline]
    fn units(pair: Pair) -> u32 {
        u32::from(pair.days_between() > 0 || pair.periods_between() < 0 || reach(pair) > pair.value)
    }
}

/// The periods from the start of one meeting to the end of the other, breaks aside.
fn reach(Pair { first, second, breaks, .. }: Pair) -> u32 {
    let (start, end) = (first.start.min(second.start), first.end().max(second.end()));
    (stretch(start.into(), (end - start).into()) & !breaks[first.day as usize]).count_ones()
}
