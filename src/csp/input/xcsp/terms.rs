//! Reads lists of terms: variables, numbers, a template's parameters, and expressions of them.

use std::cell::Cell;

use super::expression::{Expression, Op};
use super::text::{number, spend};
use super::variables::Names;
use crate::csp::input::excerpt;

/// Deeper expressions are refused, so that evaluating one cannot overflow the stack.
const MAX_NESTING: usize = 100;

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
