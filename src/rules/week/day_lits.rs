//! Someone's days as literals, and the clauses that several rules share.

use super::Excused;
use crate::mask::bits;
use crate::rules::Breaches;
use crate::sat::Lit;

/// One day as a rule's clauses see it, with a literal for each period.
#[derive(Clone, Copy)]
pub(crate) struct DayLits<'a> {
    pub busy: &'a [Lit],
    /// Only for a rule that reads starts.
    pub starts: &'a [Lit],
    pub excused: &'a Excused,
    /// The periods of the rule's `when`, or else the whole day.
    pub when: u64,
}

impl DayLits<'_> {
    pub(super) fn busy_in_when(&self) -> Vec<Lit> {
        bits(self.when).filter_map(|period| self.busy.get(period).copied()).collect()
    }

    pub(super) fn is_used(&self, breaches: &mut Breaches) -> Lit {
        breaches.any(self.busy.iter().copied())
    }

    /// As many of these hold as the day has gaps.
    pub(super) fn gaps(&self, breaches: &mut Breaches) -> Vec<Lit> {
        let (begun, unfinished) = breaches.around(self.busy);
        let between = |periods: u64, breaches: &mut Breaches| -> Vec<Lit> {
            let inner = bits(periods).filter(|&at| at > 0 && at + 1 < self.busy.len());
            inner
                .map(|at| breaches.all([begun[at - 1], !self.busy[at], unfinished[at + 1]]))
                .collect()
        };
        let rests = &self.excused.rests;
        let apart = rests.iter().fold(self.excused.closed, |all, rest| all | rest.periods);
        let mut gaps = between(!apart, breaches);
        for rest in rests {
            let free = between(rest.periods, breaches);
            gaps.extend(breaches.count(&free, free.len()).iter().skip(rest.count as usize));
        }
        gaps
    }
}

pub(super) fn gaps_of_week(week: &[DayLits], breaches: &mut Breaches) -> Vec<Lit> {
    week.iter().flat_map(|day| day.gaps(breaches)).collect()
}

/// The periods of rest that the week's first `nights` lack.
pub(super) fn short_night_clauses(
    least: u32,
    week: &[DayLits],
    nights: usize,
    breaches: &mut Breaches,
) {
    for night in 0..nights {
        let (_, evening) = breaches.around(week[night].busy);
        let (morning, _) = breaches.around(week[(night + 1) % week.len()].busy);
        // No night between two days with lessons is longer, so the last stands for all beyond.
        let longest = 2 * evening.len().saturating_sub(1) as u32;
        for free in 0..least.min(longest + 1) {
            let ends = evening.iter().rev().zip((0..=free as usize).rev());
            let ways: Vec<Lit> = ends
                .map(|(&end, start)| breaches.all([end, morning[start.min(morning.len() - 1)]]))
                .collect();
            let is_no_longer = breaches.any(ways);
            breaches.add_times([is_no_longer], if free == longest { least - free } else { 1 });
        }
    }
}
