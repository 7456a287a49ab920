//! Prices: costs in the units of `model::Cost`, in which a broken hard rule is dearer than any
//! gain.

use crate::model::{Cost, Rule};
use crate::solve::problem::{Check, CompiledProblem, Limit, Link, Place};

/// What one thing costs: a day of a diary, a room for a meeting.
pub(super) type Price = i64;
/// A sum of prices. It cannot overflow, however many of them are `FORBIDDEN`.
pub(super) type Sum = i128;

pub(super) const FORBIDDEN: Price = 1 << 60;
/// No one price of a preference counts for more. At the highest weight it takes a hundred units a
/// week to get there.
pub(super) const DEAREST: Price = 1 << 45;

/// The price of so many units, summed over the weeks. A weight of zero stands for a hard rule.
#[inline]
pub(super) fn of_units(weight: i64, units: u64) -> Price {
    match (units, weight) {
        (0, _) => 0,
        (_, 0) => FORBIDDEN,
        _ => (Sum::from(weight) * Sum::from(units)).min(DEAREST.into()) as Price,
    }
}

/// The price of so many units of a limit, each of which is paid `times` over.
#[inline]
pub(super) fn of_excess(limit: &Limit, excess: u32, times: u64) -> Price {
    of_units(limit.weight, u64::from(excess).saturating_mul(times))
}

pub(super) fn of_rule(rule: &Rule, units: u64) -> Price {
    of_units(rule.weight.map_or(0, |weight| weight.0), units)
}

/// The price of a link between two places. `own` is that of the row that lists it.
#[inline]
pub(super) fn of_link(problem: &CompiledProblem, link: &Link, own: Place, other: Place) -> Price {
    match link.units(problem, own, other) {
        0 => 0,
        units if link.kind.is_in_shared_weeks() => {
            let weeks = problem.layers.weeks_in(own.layers & other.layers).count();
            of_units(link.weight, u64::from(units) * u64::from(weeks))
        }
        units => of_units(link.weight, u64::from(units) * problem.model.calendar.weeks as u64),
    }
}

/// The price of so many units of a check in one layer of a diary.
#[inline]
pub(super) fn of_check(
    problem: &CompiledProblem,
    (diary, layer): (usize, usize),
    check: &Check,
    units: u32,
) -> Price {
    let weight = check.limit().map_or(0, |limit| limit.weight);
    of_units(weight, u64::from(units).saturating_mul(payments(problem, diary, layer)))
}

/// How many times over a diary pays in a layer: once for each week and each set of students.
pub(super) fn payments(problem: &CompiledProblem, diary: usize, layer: usize) -> u64 {
    u64::from(problem.diaries[diary].copies) * u64::from(problem.layers.weeks[layer].count())
}

#[inline]
pub(super) fn total(prices: impl Iterator<Item = Price>) -> Price {
    prices.fold(0, |sum, price| (sum + price).min(FORBIDDEN))
}

pub(super) fn cost(sum: Sum) -> Cost {
    Cost(sum.try_into().unwrap_or(i64::MAX))
}

/// Whether a change by this much breaks a hard rule.
#[inline]
pub(super) fn is_forbidden(sum: Sum) -> bool {
    sum >= Sum::from(FORBIDDEN / 2)
}
