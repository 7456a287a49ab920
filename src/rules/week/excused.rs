//! The free periods of a day that are no gaps.

use super::days::span;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Excused {
    /// Breaks and closed periods.
    pub closed: u64,
    /// No two share a period, and none has a closed one.
    pub rests: Vec<Rest>,
}

/// So many of some periods, which a rule wants free.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Rest {
    pub periods: u64,
    pub count: u32,
}

impl Excused {
    /// Demands whose times overlap count as one, with the higher count, since one free period can
    /// meet both. A closed period is free already, and so meets a demand.
    pub fn new(closed: u64, demands: impl Iterator<Item = Rest>) -> Excused {
        let mut rests: Vec<Rest> = Vec::new();
        for mut rest in demands {
            for other in rests.extract_if(.., {
                let own = rest.periods;
                move |it| it.periods & own != 0
            }) {
                rest = Rest {
                    periods: rest.periods | other.periods,
                    count: rest.count.max(other.count),
                };
            }
            rests.push(rest);
        }
        for rest in &mut rests {
            rest.count = rest.count.saturating_sub((rest.periods & closed).count_ones());
            rest.periods &= !closed;
        }
        rests.retain(|rest| rest.count > 0 && rest.periods != 0);
        Excused { closed, rests }
    }

    /// The free periods between two busy ones that are not excused.
    #[inline]
    pub fn gaps(&self, busy: u64) -> u32 {
        self.gaps_among(span(busy) & !busy)
    }

    /// How many of the periods before the first busy one a rule could still want free.
    #[inline]
    pub fn demanded_before(&self, busy: u64) -> u32 {
        let with_early = self.gaps_among((span(busy) | (busy - 1)) & !busy);
        self.lateness(busy) + self.gaps(busy) - with_early
    }

    /// How many of these free periods would be gaps, were they between two lessons.
    #[inline]
    fn gaps_among(&self, free: u64) -> u32 {
        let demanded = |rest: &Rest| (free & rest.periods).count_ones().min(rest.count);
        (free & !self.closed).count_ones() - self.rests.iter().map(demanded).sum::<u32>()
    }

    /// The periods before the first busy one that are not closed. A free day is not late.
    #[inline]
    pub fn lateness(&self, busy: u64) -> u32 {
        if busy == 0 { 0 } else { (!busy & (busy - 1) & !self.closed).count_ones() }
    }
}

#[test]
fn a_demand_excuses_no_more_than_it_asks_for() {
    let lunch = Rest { periods: 0b0_1100, count: 1 };
    let gaps = |closed, rests: &[Rest]| Excused::new(closed, rests.iter().copied()).gaps(0b1_0001);
    assert_eq!(gaps(0, &[]), 3);
    assert_eq!(gaps(0, &[lunch]), 2);
    assert_eq!(gaps(0, &[lunch, Rest { periods: 0b110, count: 1 }]), 2);
    assert_eq!(gaps(0, &[lunch, Rest { periods: 0b10, count: 1 }]), 1);
    assert_eq!(gaps(0b100, &[lunch]), 2);
}
