//! Days that do not add up: limits on a day or a week, and meetings that must be days apart.

use std::collections::BTreeMap;

use super::{Count, Demand, Pigeonholes, Scarce, Shortage, spend};
use crate::model::{RuleId, Scope, bits, stretch};
use crate::rules::set::Limits;
use crate::rules::week::{Cap, OpenWeek};
use crate::solve::problem::{Check, CompiledProblem, Limit};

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
    /// Someone's load against what their rules leave of the periods that their lessons can use.
    pub(super) fn allowances(&self, budget: &mut u64) -> Option<Shortage> {
        let problem = self.problem;
        problem
            .diaries
            .iter()
            .enumerate()
            .filter(|(_, diary)| problem.is_one_at_a_time(diary))
            .find_map(|(at, diary)| {
                let limits: Vec<&Limit> = diary
                    .hard
                    .iter()
                    .filter_map(Check::strict_limit)
                    .filter(|limit| !matches!(limit.cap(), Cap::Nothing | Cap::LeastInWeek))
                    .collect();
                (!limits.is_empty() && spend(budget, 8 * diary.rows.len() * self.lines()))
                    .then_some(())?;
                let rows = problem.sure_rows(at);
                let needs = self.needs.of_rows(&rows);
                let lengths = needs.clone().fold(0, |lengths, need| lengths | 1 << need.length);
                let open: Vec<u64> = (0..self.lines())
                    .map(|line| needs.clone().fold(0, |all, need| all | need.cover[line]))
                    .collect();
                let weeks = open.chunks(problem.days).zip(bits(self.window));
                let available =
                    weeks.map(|(open, layer)| week_allowance(&limits, open, layer, lengths)).sum();
                let needed = needs.clone().map(|need| need.periods()).sum();
                let scarce =
                    Scarce::Allowance(diary.owner, limits.iter().map(|limit| limit.rule).collect());
                (needed > available)
                    .then(|| self.shortage(scarce, needs.map(|need| need.row), needed, available))
            })
    }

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

/// The most periods of `open` that can be busy in one layer. `lengths` is the set of the meetings'
/// lengths.
fn week_allowance(limits: &[&Limit], open: &[u64], layer: usize, lengths: u64) -> usize {
    let when = |limit: &Limit, day: usize| limit.when[layer * open.len() + day];
    let step =
        (1..64).rev().find(|step| bits(lengths).all(|length| length % step == 0)).unwrap_or(1);
    let of_day = |day: usize, open: u64| {
        let allowances =
            limits.iter().map(|limit| day_allowance(limit, open, when(limit, day), lengths));
        allowances.fold(open.count_ones() as usize, usize::min) / step * step
    };
    let weekly = limits.iter().filter_map(|limit| {
        let Cap::Week(most) = limit.cap() else { return None };
        let when = limit.when_in(layer, open.len());
        Some(most(limit.value as usize, &OpenWeek { open, when, most_on: &of_day }))
    });
    weekly.fold((0..open.len()).map(|day| of_day(day, open[day])).sum(), usize::min)
}

fn day_allowance(limit: &Limit, open: u64, when: u64, lengths: u64) -> usize {
    let value = limit.value as usize;
    match limit.cap() {
        Cap::PeriodsADay => (open & !when).count_ones() as usize + value,
        Cap::MeetingsADay => value.saturating_mul(bits(lengths).last().unwrap_or(0)),
        Cap::Day(most) => most(value, open, when),
        Cap::Week(_) | Cap::LeastInWeek | Cap::Nothing => usize::MAX,
    }
}
