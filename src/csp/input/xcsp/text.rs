//! Reads the text inside XCSP3 elements: numbers, ranges, tuples, lists of variables, and
//! expressions.

use std::cell::Cell;
use std::ops::RangeInclusive;

use super::expression::{Expression, MAX_MAGNITUDE, Op};
use super::variables::Names;
use crate::csp::input::{MAX_DOMAIN, MAX_TERMS, excerpt};
use crate::csp::problem::Tuples;

/// Deeper expressions are refused, so that evaluating one cannot overflow the stack.
const MAX_NESTING: usize = 100;

pub(super) fn number(word: &str) -> Result<i64, String> {
    let number = word
        .trim()
        .parse::<i64>()
        .ok()
        .filter(|number| number.unsigned_abs() as f64 <= MAX_MAGNITUDE);
    number.ok_or_else(|| format!("`{}` is not a whole number, or is too large", excerpt(word)))
}

/// A number, or two with `..` between them.
pub(super) fn range(word: &str) -> Result<RangeInclusive<i64>, String> {
    let (low, high) = word.split_once("..").unwrap_or((word, word));
    let (low, high) = (number(low)?, number(high)?);
    if low <= high {
        Ok(low..=high)
    } else {
        Err(format!("the range {low}..{high} runs backwards"))
    }
}

/// Numbers and ranges, written out.
pub(super) fn values(text: &str) -> Result<Vec<i64>, String> {
    let mut values = Vec::new();
    for word in text.split_whitespace() {
        let range = range(word)?;
        if range.end().abs_diff(*range.start()) >= (MAX_DOMAIN - values.len()) as u64 {
            return Err(format!("too many values: the limit for one domain is {MAX_DOMAIN}"));
        }
        values.extend(range);
    }
    Ok(values)
}

/// What stands inside each pair of brackets of `(…)(…)`.
pub(super) fn rows(text: &str) -> impl Iterator<Item = Result<&str, String>> {
    text.trim().split_inclusive(')').map(|row| {
        let inside = row.trim_start().strip_prefix('(').and_then(|row| row.strip_suffix(')'));
        inside.ok_or_else(|| format!("`{}` is not a tuple in brackets", excerpt(row)))
    })
}

/// The tuples of a table, end to end.
pub(super) fn tuples(text: &str, arity: usize) -> Result<Vec<i64>, String> {
    if arity == 1 && !text.contains('(') {
        return values(text);
    }
    let mut numbers = Vec::new();
    for row in rows(text) {
        let (row, before) = (row?, numbers.len());
        for entry in row.split(',') {
            numbers.push(if entry.trim() == "*" { Tuples::ANY } else { number(entry)? });
        }
        if numbers.len() - before != arity {
            return Err(format!("the tuple ({}) does not have {arity} values", excerpt(row)));
        }
    }
    Ok(numbers)
}

/// What the parameters of a template stand for.
#[derive(Clone, Copy, Default)]
pub(super) struct Arguments<'a> {
    pub(super) all: &'a [Expression],
    /// `%...` stands for the arguments from this one on.
    pub(super) rest: usize,
}

/// Reads lists of terms.
pub(super) struct Scanner<'a> {
    pub(super) names: &'a Names,
    pub(super) arguments: Arguments<'a>,
    /// How many terms the file has had so far. A short reference can stand for a million variables.
    pub(super) spent: &'a Cell<usize>,
}

pub(super) fn spend(spent: &Cell<usize>, terms: usize) -> Result<(), String> {
    spent.set(spent.get().saturating_add(terms));
    match spent.get() <= MAX_TERMS {
        true => Ok(()),
        false => {
            Err(format!("the constraints are too large: the limit is {MAX_TERMS} terms in all"))
        }
    }
}

impl Scanner<'_> {
    /// Terms separated by spaces or commas.
    pub(super) fn terms(&self, mut text: &str) -> Result<Vec<Expression>, String> {
        let terms = self.until_bracket(&mut text, 0)?;
        if text.is_empty() { Ok(terms) } else { Err("a `)` closes nothing".into()) }
    }

    fn until_bracket(&self, text: &mut &str, depth: usize) -> Result<Vec<Expression>, String> {
        let mut terms = Vec::new();
        loop {
            *text = text.trim_start_matches(|c: char| c.is_ascii_whitespace() || c == ',');
            if text.is_empty() || text.starts_with(')') {
                return Ok(terms);
            }
            let end = text
                .bytes()
                .position(|c| c.is_ascii_whitespace() || b",()".contains(&c))
                .unwrap_or(text.len());
            let (word, rest) = text.split_at(end);
            *text = rest;
            match rest.strip_prefix('(') {
                Some(inside) => {
                    *text = inside;
                    self.call(word, text, depth + 1, &mut terms)?;
                }
                None => self.word(word, &mut terms)?,
            }
        }
    }

    fn call(
        &self,
        name: &str,
        text: &mut &str,
        depth: usize,
        terms: &mut Vec<Expression>,
    ) -> Result<(), String> {
        if depth > MAX_NESTING {
            return Err(format!("an expression is nested more than {MAX_NESTING} deep"));
        }
        let operands = self.until_bracket(text, depth)?;
        *text = text
            .strip_prefix(')')
            .ok_or_else(|| format!("`{}(` is never closed", excerpt(name)))?;
        if name == "set" && depth > 1 {
            terms.extend(operands);
            return Ok(());
        }
        let (op, least, most) = Op::named(name)
            .ok_or_else(|| format!("the operator `{}` is not supported", excerpt(name)))?;
        if !(least..=most).contains(&operands.len()) {
            return Err(format!("`{name}` cannot take {} operands", operands.len()));
        }
        terms.push(Expression::Call(op, operands));
        Ok(())
    }

    fn word(&self, word: &str, terms: &mut Vec<Expression>) -> Result<(), String> {
        if let Some(parameter) = word.strip_prefix('%') {
            let Arguments { all, rest } = self.arguments;
            let given = if parameter == "..." {
                all.get(rest..)
            } else {
                parameter.parse().ok().and_then(|at: usize| all.get(at..=at))
            };
            let given =
                given.ok_or_else(|| format!("there is no argument for `{}`", excerpt(word)))?;
            spend(self.spent, given.iter().map(Expression::nodes).sum())?;
            terms.extend_from_slice(given);
        } else if word.starts_with(|c: char| c.is_ascii_digit() || c == '-' || c == '+') {
            let (value, times) = word.split_once('x').unwrap_or((word, "1"));
            let times = usize::try_from(number(times)?)
                .map_err(|_| format!("`{}` is not a number", excerpt(word)))?;
            spend(self.spent, times)?;
            terms.extend(std::iter::repeat_n(Expression::Number(number(value)?), times));
        } else {
            let (cells, _) = self.names.select(word, self.spent)?;
            if matches!(cells[..], [None]) {
                return Err(format!("`{}` has no domain", excerpt(word)));
            }
            terms.extend(cells.into_iter().flatten().map(|var| Expression::Variable(var.index())));
        }
        Ok(())
    }
}
