//! What a constraint says, in the problem's own numbers. This plain form also checks every
//! solution.

use std::cmp::Ordering;

use rustc_hash::FxHashSet;

pub(crate) type Test = Box<dyn Fn(&[i64]) -> bool + Send + Sync>;

pub(crate) enum Rule {
    Predicate(Test),
    Table(Tuples),
    AllDifferent,
    /// The weighted sum lies from `low` to `high`. Whoever makes one sees to it that no sum can
    /// overflow.
    Sum {
        coefficients: Vec<i64>,
        low: i64,
        high: i64,
    },
    /// The first half of the scope comes before the second in dictionary order, or equals it unless
    /// `strict`.
    Lex {
        strict: bool,
    },
}

impl Rule {
    pub(crate) fn predicate(test: impl Fn(&[i64]) -> bool + Send + Sync + 'static) -> Rule {
        Rule::Predicate(Box::new(test))
    }

    pub(crate) fn holds(&self, numbers: &[i64]) -> bool {
        match self {
            Rule::Predicate(test) => test(numbers),
            Rule::Table(tuples) => tuples.lists(numbers) == tuples.allowed,
            Rule::AllDifferent => match numbers {
                [a, b] => a != b,
                _ => numbers.iter().collect::<FxHashSet<_>>().len() == numbers.len(),
            },
            Rule::Sum { coefficients, low, high } => {
                (*low..=*high).contains(&coefficients.iter().zip(numbers).map(|(a, b)| a * b).sum())
            }
            Rule::Lex { strict } => {
                let (earlier, later) = numbers.split_at(numbers.len() / 2);
                earlier < later || (!strict && earlier == later)
            }
        }
    }
}

/// The tuples of a table, which are either all that it allows or all that it forbids.
pub(crate) struct Tuples {
    pub(crate) arity: usize,
    pub(crate) allowed: bool,
    /// The tuples without [`Tuples::ANY`], sorted and end to end.
    plain: Vec<i64>,
    starred: Vec<i64>,
}

impl Tuples {
    /// In a tuple, matches every number.
    pub(crate) const ANY: i64 = i64::MIN;

    /// `numbers` holds the tuples end to end.
    pub(crate) fn new(arity: usize, numbers: &[i64], allowed: bool) -> Tuples {
        let arity = arity.max(1);
        let (starred, mut plain): (Vec<_>, Vec<_>) =
            numbers.chunks(arity).partition(|tuple| tuple.contains(&Tuples::ANY));
        plain.sort_unstable();
        Tuples { arity, allowed, plain: plain.concat(), starred: starred.concat() }
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &[i64]> {
        self.plain.chunks(self.arity).chain(self.starred.chunks(self.arity))
    }

    pub(super) fn starred(&self) -> usize {
        self.starred.len() / self.arity
    }

    fn lists(&self, numbers: &[i64]) -> bool {
        let (mut low, mut high) = (0, self.plain.len() / self.arity);
        while low < high {
            let middle = low.midpoint(high);
            match self.plain[middle * self.arity..][..self.arity].cmp(numbers) {
                Ordering::Less => low = middle + 1,
                Ordering::Equal => return true,
                Ordering::Greater => high = middle,
            }
        }
        let matches = |(&entry, &number): (&i64, &i64)| entry == number || entry == Tuples::ANY;
        self.starred.chunks(self.arity).any(|tuple| tuple.iter().zip(numbers).all(matches))
    }
}
