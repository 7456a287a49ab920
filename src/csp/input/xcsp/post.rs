//! Adds expressions to the problem as constraints: as sums where they are linear, and otherwise as
//! predicates.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Reader;
use super::expression::{Expression, Linear, MAX_MAGNITUDE, Op};
use super::text::spend;
use crate::csp::domains::Var;
use crate::csp::input::MAX_DOMAIN;
use crate::csp::problem::Rule;

const OVERFLOW: &str = "the numbers in this constraint could grow too large";

impl Reader {
    /// Requires that an expression is true.
    pub(super) fn require(&mut self, expression: Expression) -> Result<(), String> {
        self.magnitude(&expression)?;
        if let Expression::Call(op, operands) = &expression
            && let (Some(range), [left, right]) = (op.range(), &operands[..])
            && let Some(difference) = difference(left, right)
            && difference.terms.iter().all(|(_, term)| matches!(term, Expression::Variable(_)))
        {
            return self.require_sum(difference, range);
        }
        let (scope, local) = localise(expression);
        let rule = self.predicates.entry(local).or_insert_with_key(|local| {
            let local = local.clone();
            Arc::new(Rule::predicate(move |numbers| {
                local.evaluate(numbers).is_some_and(|value| value != 0)
            }))
        });
        self.problem.add(scope, rule.clone());
        Ok(())
    }

    /// Requires that `left op right` holds, with a variable of its own for each term that is not
    /// linear.
    pub(super) fn compare_sums(
        &mut self,
        left: &Expression,
        op: Op,
        right: &Expression,
    ) -> Result<(), String> {
        match op.range() {
            Some(range) => self.require_sum(difference(left, right).ok_or(OVERFLOW)?, range),
            None => self.require(Expression::binary(op, left.clone(), right.clone())),
        }
    }

    fn require_sum(&mut self, sum: Linear, (low, high): (i64, i64)) -> Result<(), String> {
        let (mut scope, mut coefficients) = (Vec::new(), Vec::new());
        let mut magnitude = sum.constant.unsigned_abs() as f64;
        for (coefficient, term) in sum.terms {
            magnitude += coefficient.unsigned_abs() as f64 * self.magnitude(&term)?.max(1.0);
            scope.push(self.variable_for(term)?);
            coefficients.push(coefficient);
        }
        if magnitude > MAX_MAGNITUDE {
            return Err(OVERFLOW.into());
        }
        let key =
            (coefficients, low.saturating_sub(sum.constant), high.saturating_sub(sum.constant));
        let rule = self.sums.entry(key).or_insert_with_key(|(coefficients, low, high)| {
            Arc::new(Rule::Sum { coefficients: coefficients.clone(), low: *low, high: *high })
        });
        self.problem.add(scope, rule.clone());
        Ok(())
    }

    /// A variable that equals the term. A new one follows from the others, so the count of
    /// solutions stays the same.
    pub(super) fn variable_for(&mut self, term: Expression) -> Result<Var, String> {
        if let Expression::Variable(var) = term {
            return Ok(Var::new(var));
        }
        let values = self.values_of(&term)?;
        self.reserve(1, values.len())?;
        let var = self.problem.variable(values);
        self.require(Expression::binary(Op::Eq, Expression::Variable(var.index()), term))?;
        Ok(var)
    }

    /// The values that a term can take, or where there are too many tuples to try, a range that
    /// holds them.
    fn values_of(&self, term: &Expression) -> Result<Vec<i64>, String> {
        let magnitude = self.magnitude(term)? as i64;
        let (scope, local) = localise(term.clone());
        let domains: Vec<&[i64]> =
            scope.iter().map(|&var| &self.problem.numbers(var)[..]).collect();
        let tuples = domains.iter().map(|numbers| numbers.len()).fold(1, usize::saturating_mul);
        let range = 2 * magnitude as usize + 1;
        if tuples.min(range) > MAX_DOMAIN {
            return Err(format!("a term has too many values: the limit is {MAX_DOMAIN}"));
        }
        if tuples > range.max(4096) {
            return spend(&self.spent, range).map(|()| (-magnitude..=magnitude).collect());
        }
        spend(&self.spent, tuples)?;
        let value = |index: usize| {
            let pick = |rest: &mut usize, numbers: &&[i64]| {
                Some(numbers[std::mem::replace(rest, *rest / numbers.len()) % numbers.len()])
            };
            local.evaluate(&domains.iter().scan(index, pick).collect::<Vec<_>>())
        };
        Ok((0..tuples).filter_map(value).collect())
    }

    fn magnitude(&self, expression: &Expression) -> Result<f64, String> {
        let of_variable = |var: usize| {
            let numbers = &self.problem.domains[var];
            numbers
                .first()
                .into_iter()
                .chain(numbers.last())
                .map(|end| end.unsigned_abs())
                .max()
                .unwrap_or(0) as f64
        };
        expression.magnitude(&of_variable).ok_or_else(|| OVERFLOW.into())
    }
}

fn difference(left: &Expression, right: &Expression) -> Option<Linear> {
    let mut sum = Linear::default();
    left.add_to(1, &mut sum)?;
    right.add_to(-1, &mut sum)?;
    Some(sum)
}

/// The variables of an expression, and the expression over their places in that list.
fn localise(mut expression: Expression) -> (Vec<Var>, Expression) {
    let (mut scope, mut places) = (Vec::new(), FxHashMap::default());
    expression.localise(&mut |var| {
        *places.entry(var).or_insert_with(|| {
            scope.push(Var::new(var));
            scope.len() - 1
        })
    });
    (scope, expression)
}
