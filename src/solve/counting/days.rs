//! Rules on a set of lessons: meetings that must be days apart, or only so many at once.

use std::collections::BTreeMap;

use super::{Count, Demand, Pigeonholes, Scarce, Shortage};
use crate::model::{RuleId, Scope, bits, stretch};
use crate::rules::set::Limits;
use crate::solve::problem::{Check, CompiledProblem};

/// Each hard `days apart` rule with a set of rows whose meetings it keeps on different days.
pub(crate) fn sets_days_apart(
    problem: &CompiledProblem,
) -> impl Iterator<Item = (RuleId, Vec<u32>)> + use<> {
    let mut sets: BTreeMap<(RuleId, Option<u32>), Vec<u32>> = BTreeMap::new();
    for (at, row) in (0..).zip(&problem.rows) {
        let links = row.linked.iter().flat_map(|linked| &linked.hard);
        for link in links.filter(|link| link.kind.keeps_days_apart(link.value)) {
            let alone = (problem.model.rules[link.rule].scope == Scope::Lessons).then_some(at);
            let rows = sets.entry((link.rule, alone)).or_default();
            rows.extend((rows.last() != Some(&at)).then_some(at));
        }
    }
    sets.into_iter().map(|((rule, _), rows)| (rule, rows))
}

impl Count<'_> {
    /// Any `value` days in a row hold one meeting of a `days apart` rule.
    pub(super) fn days_apart(&self, budget: &mut u64) -> Option<Shortage> {
        sets_days_apart(self.problem)
            .find_map(|(rule, rows)| self.on_different_days(rule, &rows, budget))
    }

    fn on_different_days(&self, rule: RuleId, rows: &[u32], budget: &mut u64) -> Option<Shortage> {
        let distance = self.problem.model.rules[rule].value as usize;
        let needs = self.needs.of_rows(rows);
        let days_of = |week: &[u64]| {
            (0..week.len()).fold(0u64, |days, day| days | u64::from(week[day] != 0) << day)
        };
        let mut covers: Vec<Vec<u64>> = needs
            .clone()
            .map(|need| need.cover.chunks(self.problem.days).map(days_of).collect())
            .collect();
        let mut days = covers.iter().flatten().fold(0, |all, days| all | days);
        // Each run of days is one cell, named by its first day.
        while let Some(first) = bits(days).next() {
            let run = stretch(first, distance);
            for cover in covers.iter_mut().flatten().filter(|cover| **cover & run != 0) {
                *cover = *cover & !run | 1 << first;
            }
            days &= !run;
        }
        let demands = needs
            .zip(&covers)
            .map(|(need, cover)| Demand { length: 1, cover, ..need.demand(&[0]) })
            .collect();
        let holes =
            Pigeonholes { lines: self.turns(), open: vec![u64::MAX; self.turns()], demands };
        self.fit(holes, |_| Scarce::Days(rule), budget)
    }

    /// `max at once` is as good as that many rooms.
    pub(super) fn at_once(&self, budget: &mut u64) -> Option<Shortage> {
        self.problem.diaries.iter().find_map(|diary| {
            let limit = diary
                .hard
                .iter()
                .filter_map(Check::strict_limit)
                .find(|limit| limit.always && limit.measure.limits(Limits::MeetingsAtOnce))?;
            let value = u16::try_from(limit.value)
                .ok()
                .filter(|&value| usize::from(value) < diary.rows.len())?;
            let places: Vec<u16> = (0..value).collect();
            let demands =
                self.needs.of_rows(&diary.rows).map(|need| need.demand(&places)).collect();
            let holes = Pigeonholes {
                lines: self.lines(),
                open: vec![u64::MAX; self.lines() * places.len()],
                demands,
            };
            self.fit(holes, |_| Scarce::AtOnce(limit.rule), budget)
        })
    }
}
