//! A constraint problem as its author states it, over integers. Solving compiles it into a network.

mod cliques;
mod compile;
mod rule;

use std::fmt;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

pub(super) use self::compile::{Compiled, compile};
pub(super) use self::rule::{Rule, Tuples};
use super::domains::Var;

/// The numbers that a variable may take, rising. Equal lists are shared, so their address
/// identifies them.
pub(super) type Numbers = Arc<[i64]>;

/// Variables over finite sets of integers, and constraints on them. See the [module's
/// example](super).
#[derive(Clone, Default)]
pub struct Problem {
    pub(super) domains: Vec<Numbers>,
    known_domains: FxHashSet<Numbers>,
    pub(super) constraints: Vec<Constraint>,
}

#[derive(Clone)]
pub(crate) struct Constraint {
    /// Distinct variables, if the rule is a predicate, a table or a sum.
    pub(super) scope: Vec<Var>,
    /// Constraints that share a rule and their domains also share the compiled form.
    pub(super) rule: Arc<Rule>,
}

impl fmt::Debug for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Problem");
        fields
            .field("variables", &self.domains.len())
            .field("constraints", &self.constraints.len())
            .finish()
    }
}

impl Problem {
    /// A problem with no variables.
    pub fn new() -> Problem {
        Problem::default()
    }

    /// Adds a variable that takes one of these values.
    pub fn variable(&mut self, values: impl IntoIterator<Item = i64>) -> Var {
        let numbers = self.domain(values);
        self.variable_over(&numbers)
    }

    /// Requires that `allows` accepts the values of these variables, given in the same order.
    ///
    /// # Panics
    ///
    /// If a variable is not one of this problem's.
    pub fn constrain(
        &mut self,
        scope: &[Var],
        allows: impl Fn(&[i64]) -> bool + Send + Sync + 'static,
    ) {
        self.add(scope.to_vec(), Arc::new(Rule::predicate(allows)));
    }

    /// Requires that no two of these variables have the same value.
    ///
    /// # Panics
    ///
    /// If a variable is not one of this problem's.
    pub fn all_different(&mut self, scope: &[Var]) {
        self.add(scope.to_vec(), Arc::new(Rule::AllDifferent));
    }

    pub(super) fn domain(&mut self, values: impl IntoIterator<Item = i64>) -> Numbers {
        let mut numbers: Vec<i64> = values.into_iter().collect();
        numbers.sort_unstable();
        numbers.dedup();
        self.known_domains.get(numbers.as_slice()).cloned().unwrap_or_else(|| {
            let numbers = Numbers::from(numbers);
            self.known_domains.insert(numbers.clone());
            numbers
        })
    }

    pub(super) fn variable_over(&mut self, numbers: &Numbers) -> Var {
        self.domains.push(numbers.clone());
        Var::new(self.domains.len() - 1)
    }

    pub(super) fn numbers(&self, var: Var) -> &Numbers {
        &self.domains[var.index()]
    }

    pub(super) fn add(&mut self, scope: Vec<Var>, rule: Arc<Rule>) {
        assert!(
            scope.iter().all(|var| var.index() < self.domains.len()),
            "a variable of another problem"
        );
        let may_repeat = matches!(*rule, Rule::AllDifferent | Rule::Lex { .. });
        let constraint = Constraint { scope, rule };
        self.constraints.push(if may_repeat { constraint } else { constraint.without_repeats() });
    }

    /// Whether these numbers, one for each variable, keep every constraint.
    pub(super) fn is_solution(&self, numbers: &[i64]) -> bool {
        let mut tuple = Vec::new();
        self.constraints.iter().all(|Constraint { scope, rule }| {
            tuple.clear();
            tuple.extend(scope.iter().map(|var| numbers[var.index()]));
            rule.holds(&tuple)
        })
    }
}

impl Constraint {
    /// The same constraint with each variable named once.
    fn without_repeats(self) -> Constraint {
        if matches!(self.scope[..], [a, b] if a != b) {
            return self;
        }
        let mut scope = Vec::new();
        let mut place_of = FxHashMap::default();
        let mut place = |&var: &Var| {
            *place_of.entry(var).or_insert_with(|| {
                scope.push(var);
                scope.len() - 1
            })
        };
        let places: Vec<usize> = self.scope.iter().map(&mut place).collect();
        if scope.len() == places.len() {
            return self;
        }
        let rule = if let Rule::Sum { coefficients, low, high } = &*self.rule {
            let mut merged = vec![0; scope.len()];
            places
                .iter()
                .zip(coefficients)
                .for_each(|(&place, coefficient)| merged[place] += coefficient);
            Rule::Sum { coefficients: merged, low: *low, high: *high }
        } else {
            Rule::predicate(move |numbers| {
                self.rule.holds(&places.iter().map(|&place| numbers[place]).collect::<Vec<_>>())
            })
        };
        Constraint { scope, rule: Arc::new(rule) }
    }
}
