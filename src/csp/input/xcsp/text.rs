//! Reads the text inside XCSP3 elements: numbers, ranges and tuples.

use std::cell::Cell;
use std::ops::RangeInclusive;

use super::expression::MAX_MAGNITUDE;
use crate::csp::input::{MAX_DOMAIN, MAX_TERMS, excerpt};
use crate::csp::problem::Tuples;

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

pub(super) fn spend(spent: &Cell<usize>, terms: usize) -> Result<(), String> {
    spent.set(spent.get().saturating_add(terms));
    match spent.get() <= MAX_TERMS {
        true => Ok(()),
        false => {
            Err(format!("the constraints are too large: the limit is {MAX_TERMS} terms in all"))
        }
    }
}
