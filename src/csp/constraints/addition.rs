//! `a + b = c` over narrow ranges, propagated by shifting whole domains: far quicker than a table
//! of its tuples.

use crate::csp::bits;
use crate::csp::domains::{Domains, Pruned, Var};
use crate::csp::network::{Propagator, Schedule};

/// Consecutive values that stand for consecutive numbers: they are `values`, and `gap` further up
/// as numbers.
struct Run {
    values: u64,
    gap: u32,
}

/// Converts between a domain and the set of its numbers, counted from some origin.
struct Spread(Vec<Run>);

impl Spread {
    /// `None` unless all numbers lie within 64 of the origin.
    fn new(numbers: &[i64], origin: i64) -> Option<Spread> {
        let mut runs: Vec<Run> = Vec::new();
        for (value, number) in (0..).zip(numbers) {
            let gap =
                u32::try_from(number.checked_sub(origin)?).ok().filter(|&offset| offset < 64)?
                    - value;
            match runs.last_mut().filter(|run| run.gap == gap) {
                Some(run) => run.values |= 1 << value,
                None => runs.push(Run { values: 1 << value, gap }),
            }
        }
        Some(Spread(runs))
    }

    #[inline]
    fn numbers(&self, values: u64) -> u64 {
        self.0.iter().fold(0, |numbers, run| numbers | (values & run.values) << run.gap)
    }

    #[inline]
    fn values(&self, numbers: u64) -> u64 {
        self.0.iter().fold(0, |values, run| values | numbers >> run.gap & run.values)
    }
}

pub(crate) struct Addition {
    /// `a`, `b` and `c`, which are distinct.
    scope: [Var; 3],
    spreads: [Spread; 3],
    /// Bit `i` of `a` and bit `j` of `b` add up to bit `i + j + shift` of `c`.
    shift: i32,
}

impl Addition {
    /// The constraint that the weighted sum of three variables is `total`, if it is a plain
    /// addition over narrow ranges. Each term is a coefficient, a variable and the rising numbers
    /// that its values stand for.
    pub(crate) fn new(mut terms: [(i64, Var, &[i64]); 3], total: i64) -> Option<Addition> {
        let sign = terms.iter().map(|term| term.0).sum::<i64>().signum();
        terms.sort_by_key(|term| -sign * term.0);
        if terms.map(|term| sign * term.0) != [1, 1, -1] {
            return None;
        }
        let [a, b, c] = terms
            .map(|(_, _, numbers)| Some((Spread::new(numbers, *numbers.first()?)?, numbers[0])));
        let ((a, least_a), (b, least_b), (c, least_c)) = (a?, b?, c?);
        let shift = (least_a + least_b - least_c).checked_sub(total.checked_mul(sign)?)?;
        let shift = i32::try_from(shift).ok().filter(|shift| (-64..64).contains(shift))?;
        Some(Addition { scope: terms.map(|term| term.1), spreads: [a, b, c], shift })
    }
}

#[inline]
fn shifted(set: u64, by: i32) -> u64 {
    if by < 0 { set.unbounded_shr(by.unsigned_abs()) } else { set.unbounded_shl(by.unsigned_abs()) }
}

impl Propagator for Addition {
    fn scope(&self) -> &[Var] {
        &self.scope
    }

    fn schedule(&self) -> Schedule {
        Schedule { idempotent: true, ..Schedule::default() }
    }

    fn propagate(&mut self, domains: &mut Domains) -> Pruned {
        let sets =
            [0, 1, 2].map(|place| self.spreads[place].numbers(domains.word(self.scope[place], 0)));
        let (few, many) =
            if domains.size(self.scope[0]) < domains.size(self.scope[1]) { (0, 1) } else { (1, 0) };
        domains.meter.revision(4 + domains.size(self.scope[few]));
        let (mut of_few, mut of_many, mut of_sum) = (0, 0, 0);
        for bit in bits::ones_of_word(sets[few], 0) {
            let by = bit as i32 + self.shift;
            let sums = shifted(sets[many], by) & sets[2];
            of_few |= u64::from(sums != 0) << bit;
            of_many |= shifted(sums, -by);
            of_sum |= sums;
        }
        [(few, of_few), (many, of_many), (2, of_sum)].into_iter().try_for_each(|(place, kept)| {
            domains.remove_word(self.scope[place], 0, !self.spreads[place].values(kept))
        })
    }
}
