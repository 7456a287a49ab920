//! As `same time` for each row and the next listed, where the second starts at the first period
//! after the first's end that is not a break.

use super::*;

pub(super) struct RightBefore;

impl PairRule for RightBefore {
    const ABOUT: About = About {
        name: "right before",
        scopes: &[Sort::Lesson],
        value: Value::Unused,
        when: When::Unused,
        also: Also::Nothing,
        looks_at: Aspect::Time,
        needs_whole_week: false,
    };
    const PAIRS: Pairs = Pairs::Neighbours;
    const COMPARES: Compares = Compares::Times;
    const IN_SHARED_WEEKS: bool = false;
    const EFFECT: Effect = Effect::Partners(next_start);

    #[inline]
    fn units(pair: Pair) -> u32 {
        u32::from(
            pair.days_between() > 0 || next_start(pair.first, pair.breaks) != pair.second.start,
        )
    }
}

#[inline]
fn next_start(first: Place, breaks: &[u64]) -> u8 {
    first.end() + (breaks[first.day as usize] >> first.end()).trailing_ones() as u8
}
