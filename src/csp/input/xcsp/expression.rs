//! The integer expressions of XCSP3, in which true is 1 and false is 0.

/// No expression may be able to pass this size, which leaves room to add and subtract two of them.
pub(super) const MAX_MAGNITUDE: f64 = (1u64 << 61) as f64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Op {
    Neg,
    Abs,
    Sqr,
    Not,
    Add,
    Sub,
    Mul,
    Div,
    Mod,
    Pow,
    Min,
    Max,
    Dist,
    Lt,
    Le,
    Ge,
    Gt,
    Ne,
    Eq,
    And,
    Or,
    Xor,
    Iff,
    Imp,
    If,
    /// The first operand equals one of the others; `NotIn` says that it equals none.
    In,
    NotIn,
}

impl Op {
    /// The operator of this name, with the least and the most operands that it takes.
    pub(super) fn named(name: &str) -> Option<(Op, usize, usize)> {
        const MANY: usize = usize::MAX;
        Some(match name {
            "neg" => (Op::Neg, 1, 1),
            "abs" => (Op::Abs, 1, 1),
            "sqr" => (Op::Sqr, 1, 1),
            "not" => (Op::Not, 1, 1),
            "add" => (Op::Add, 1, MANY),
            "sub" => (Op::Sub, 2, 2),
            "mul" => (Op::Mul, 1, MANY),
            "div" => (Op::Div, 2, 2),
            "mod" => (Op::Mod, 2, 2),
            "pow" => (Op::Pow, 2, 2),
            "min" => (Op::Min, 1, MANY),
            "max" => (Op::Max, 1, MANY),
            "dist" => (Op::Dist, 2, 2),
            "lt" => (Op::Lt, 2, 2),
            "le" => (Op::Le, 2, 2),
            "ge" => (Op::Ge, 2, 2),
            "gt" => (Op::Gt, 2, 2),
            "ne" => (Op::Ne, 2, 64),
            "eq" => (Op::Eq, 2, MANY),
            "and" => (Op::And, 1, MANY),
            "or" => (Op::Or, 1, MANY),
            "xor" => (Op::Xor, 1, MANY),
            "iff" => (Op::Iff, 2, MANY),
            "imp" => (Op::Imp, 2, 2),
            "if" => (Op::If, 3, 3),
            "in" => (Op::In, 1, MANY),
            "notin" => (Op::NotIn, 1, MANY),
            _ => return None,
        })
    }

    /// For a comparison with 0 that a range expresses, that range.
    pub(super) fn range(self) -> Option<(i64, i64)> {
        match self {
            Op::Lt => Some((i64::MIN, -1)),
            Op::Le => Some((i64::MIN, 0)),
            Op::Eq => Some((0, 0)),
            Op::Ge => Some((0, i64::MAX)),
            Op::Gt => Some((1, i64::MAX)),
            _ => None,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Expression {
    Number(i64),
    /// A variable of the problem, or after [`Expression::localise`] a place in a scope.
    Variable(usize),
    /// Has as many operands as [`Op::named`] asks.
    Call(Op, Vec<Expression>),
}

impl Expression {
    pub(super) fn binary(op: Op, left: Expression, right: Expression) -> Expression {
        Expression::Call(op, vec![left, right])
    }

    /// The value, or `None` where it is undefined, as after a division by zero.
    #[inline]
    pub(super) fn evaluate(&self, numbers: &[i64]) -> Option<i64> {
        match self {
            Expression::Number(number) => Some(*number),
            Expression::Variable(place) => Some(numbers[*place]),
            Expression::Call(op, operands) => call(*op, operands, numbers),
        }
    }

    pub(super) fn nodes(&self) -> usize {
        match self {
            Expression::Call(_, operands) => {
                1 + operands.iter().map(Expression::nodes).sum::<usize>()
            }
            _ => 1,
        }
    }

    /// Renumbers the variables by their first mention; `place_of` gives each its place.
    pub(super) fn localise(&mut self, place_of: &mut impl FnMut(usize) -> usize) {
        match self {
            Expression::Number(_) => {}
            Expression::Variable(var) => *var = place_of(*var),
            Expression::Call(_, operands) => {
                operands.iter_mut().for_each(|operand| operand.localise(place_of))
            }
        }
    }

    /// A bound on the absolute value, given one for each variable. `None` if some part could
    /// overflow.
    pub(super) fn magnitude(&self, of_variable: &impl Fn(usize) -> f64) -> Option<f64> {
        let magnitude = match self {
            Expression::Number(number) => number.unsigned_abs() as f64,
            Expression::Variable(var) => of_variable(*var),
            Expression::Call(op, operands) => {
                let parts: Vec<f64> = operands
                    .iter()
                    .map(|operand| operand.magnitude(of_variable))
                    .collect::<Option<_>>()?;
                match op {
                    Op::Add | Op::Sub | Op::Dist => parts.iter().sum(),
                    Op::Mul => parts.iter().map(|part| part.max(1.0)).product(),
                    Op::Sqr => parts[0] * parts[0],
                    Op::Pow => parts[0].max(1.0).powf(parts[1]),
                    Op::Neg | Op::Abs | Op::Div | Op::Mod | Op::Min | Op::Max | Op::If => {
                        parts.into_iter().fold(0.0, f64::max)
                    }
                    _ => 1.0,
                }
            }
        };
        (magnitude <= MAX_MAGNITUDE).then_some(magnitude)
    }

    /// Adds `factor` times this expression to `sum`, with each part that is not linear as one term.
    pub(super) fn add_to(&self, factor: i64, sum: &mut Linear) -> Option<()> {
        match self {
            Expression::Number(number) => {
                sum.constant = sum.constant.checked_add(factor.checked_mul(*number)?)?
            }
            Expression::Call(Op::Add, operands) => {
                operands.iter().try_for_each(|operand| operand.add_to(factor, sum))?
            }
            Expression::Call(Op::Neg, operands) => {
                operands[0].add_to(factor.checked_neg()?, sum)?
            }
            Expression::Call(Op::Sub, operands) => {
                operands[0].add_to(factor, sum)?;
                operands[1].add_to(factor.checked_neg()?, sum)?;
            }
            Expression::Call(Op::Mul, operands) => match &operands[..] {
                [Expression::Number(number), other] | [other, Expression::Number(number)] => {
                    other.add_to(factor.checked_mul(*number)?, sum)?;
                }
                _ => sum.terms.push((factor, self.clone())),
            },
            _ => sum.terms.push((factor, self.clone())),
        }
        Some(())
    }
}

/// A constant plus weighted terms.
#[derive(Default)]
pub(super) struct Linear {
    pub(super) constant: i64,
    pub(super) terms: Vec<(i64, Expression)>,
}

fn call(op: Op, operands: &[Expression], numbers: &[i64]) -> Option<i64> {
    let first = operands[0].evaluate(numbers)?;
    let second = || operands[1].evaluate(numbers);
    let mut rest = operands[1..].iter().map(|operand| operand.evaluate(numbers));
    let mut fold = |combine: fn(i64, i64) -> i64| {
        rest.try_fold(first, |so_far, next| Some(combine(so_far, next?)))
    };
    // Stops at the first operand that settles the answer, so that one can guard a division in the
    // next.
    let any = |test: &dyn Fn(i64) -> bool| {
        let mut results = operands[1..].iter().map(|operand| operand.evaluate(numbers).map(test));
        results.find(|&result| result != Some(false)).unwrap_or(Some(false))
    };
    Some(match op {
        Op::Neg => -first,
        Op::Abs => first.abs(),
        Op::Sqr => first * first,
        Op::Not => i64::from(first == 0),
        Op::Add => fold(|a, b| a + b)?,
        Op::Sub => first - second()?,
        Op::Mul => fold(|a, b| a * b)?,
        Op::Div => first.checked_div(second()?)?,
        Op::Mod => first.checked_rem(second()?)?,
        Op::Pow => first.checked_pow(u32::try_from(second()?).ok()?)?,
        Op::Min => fold(i64::min)?,
        Op::Max => fold(i64::max)?,
        Op::Dist => (first - second()?).abs(),
        Op::Lt => i64::from(first < second()?),
        Op::Le => i64::from(first <= second()?),
        Op::Ge => i64::from(first >= second()?),
        Op::Gt => i64::from(first > second()?),
        Op::Ne => i64::from(
            !any(&|next| next == first)?
                && (operands.len() < 3 || call(op, &operands[1..], numbers)? != 0),
        ),
        Op::Eq => i64::from(!any(&|next| next != first)?),
        Op::And => i64::from(first != 0 && !any(&|next| next == 0)?),
        Op::Or => i64::from(first != 0 || any(&|next| next != 0)?),
        Op::Xor => fold(|a, b| i64::from((a != 0) != (b != 0)))?,
        Op::Iff => i64::from(!any(&|next| (next != 0) != (first != 0))?),
        Op::Imp => i64::from(first == 0 || second()? != 0),
        Op::If => operands[if first != 0 { 1 } else { 2 }].evaluate(numbers)?,
        Op::In => i64::from(any(&|next| next == first)?),
        Op::NotIn => i64::from(!any(&|next| next == first)?),
    })
}
