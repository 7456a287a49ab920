//! The rules on the shape of a day, as tables with an entry for each mask of busy periods.
//!
//! Each day of a diary has a cell that points at its entry. A table starts at a multiple of its
//! size, so a meeting enters or leaves the day by flipping its periods in that cell, and the price
//! is one look-up away. A rule on the sum of the days has a table of what each day adds, and one
//! more cell that points at the sum's price.

use rustc_hash::FxHashMap;

use super::CostTables;
use crate::model::{Kind, bits};
use crate::rules::week::{Day, Excused};
use crate::solve::improve::price::{self, Price};
use crate::solve::problem::{Check, Limit, Measure};

/// All tables together have at most this many entries, 32 MB. Diaries that find no room are left to
/// `UntabledRules`.
const MOST_ENTRIES: usize = 1 << 22;
const MOST_IN_A_WEEK: u32 = 1 << 12;

/// A limit's kind, value, tolerance and weight, and its `when` on the day.
type LimitKey = (Kind, u32, u32, i64, u64);

/// All that a table depends on.
#[derive(PartialEq, Eq, Hash)]
enum Key {
    DayPrices { limits: Vec<LimitKey>, excused: Excused, payments: u64 },
    DayFigures { limit: LimitKey, excused: Excused },
    WeekPrices { limit: LimitKey, payments: u64 },
}

#[derive(Default)]
pub(super) struct DayTables {
    known: FxHashMap<Key, u32>,
}

impl DayTables {
    /// Takes over those of a diary's checks that tables can price.
    pub fn add(&mut self, tables: &mut CostTables, diary: usize, checks: &mut Vec<Check>) {
        let limits: Vec<&Limit> =
            checks.iter().filter_map(|check| tabled(tables, diary, check)).collect();
        let (daily, weekly): (Vec<&Limit>, Vec<&Limit>) =
            limits.iter().partition(|limit| is_daily(tables, limit));
        let problem = tables.problem;
        let layers = problem.diaries[diary]
            .rows
            .iter()
            .fold(0, |all, &row| all | problem.rows[row as usize].layers);
        let mut weeks = Vec::new();
        for layer in bits(layers) {
            if !daily.is_empty() {
                weeks.push((layer, true, self.daily_cells(tables, diary, layer, &daily)));
            }
            weeks.extend(
                weekly
                    .iter()
                    .map(|limit| (layer, false, self.weekly_cells(tables, diary, layer, limit))),
            );
        }
        if weeks.iter().any(|week| week.2.is_none()) {
            return;
        }
        for (layer, is_daily, cells) in weeks {
            let first = tables.cells.len() as u32;
            tables.cells.extend(cells.into_iter().flatten());
            tables.for_each_variant_in(diary, |costs| {
                if costs.place.layers >> layer & 1 == 1 {
                    if is_daily { &mut costs.daily } else { &mut costs.weekly }.push(first);
                }
            });
        }
        checks.retain(|check| tabled(tables, diary, check).is_none());
    }

    fn daily_cells(
        &mut self,
        tables: &mut CostTables,
        diary: usize,
        layer: usize,
        limits: &[&Limit],
    ) -> Option<Vec<u32>> {
        let (problem, payments) = (tables.problem, price::payments(tables.problem, diary, layer));
        let table = |at: usize| {
            let excused = &problem.diaries[diary].excused[at];
            let key = Key::DayPrices {
                limits: limits.iter().map(|limit| key_of(limit, at)).collect(),
                excused: excused.clone(),
                payments,
            };
            self.table(tables, key, 1 << problem.periods, |busy| {
                let units = |limit| of_day(limit, busy, excused, at);
                price::total(
                    limits.iter().map(|limit| price::of_excess(limit, units(limit), payments)),
                )
            })
        };
        (layer * problem.days..).take(problem.days).map(table).collect()
    }

    fn weekly_cells(
        &mut self,
        tables: &mut CostTables,
        diary: usize,
        layer: usize,
        limit: &Limit,
    ) -> Option<Vec<u32>> {
        let (problem, payments) = (tables.problem, price::payments(tables.problem, diary, layer));
        let table = |at: usize| {
            let excused = &problem.diaries[diary].excused[at];
            let figure = |busy| of_day(limit, busy, excused, at).into();
            self.table(
                tables,
                Key::DayFigures { limit: key_of(limit, at), excused: excused.clone() },
                1 << problem.periods,
                figure,
            )
        };
        let mut cells: Vec<u32> =
            (layer * problem.days..).take(problem.days).map(table).collect::<Option<_>>()?;
        let size = (most_in_week(tables, limit) as usize + 1).next_power_of_two();
        let price = |sum: u64| price::of_excess(limit, excess(limit, sum as u32), payments);
        cells.push(self.table(
            tables,
            Key::WeekPrices { limit: key_of(limit, 0), payments },
            size,
            price,
        )?);
        Some(cells)
    }

    /// Where the table starts. Its size is a power of two.
    fn table(
        &mut self,
        tables: &mut CostTables,
        key: Key,
        size: usize,
        entry: impl Fn(u64) -> Price,
    ) -> Option<u32> {
        if let Some(&start) = self.known.get(&key) {
            return Some(start);
        }
        let start = tables.entries.len().next_multiple_of(size);
        if start + size > MOST_ENTRIES {
            return None;
        }
        tables.entries.resize(start, 0);
        tables.entries.extend((0..size as u64).map(entry));
        self.known.insert(key, start as u32);
        Some(start as u32)
    }
}

fn key_of(limit: &Limit, day: usize) -> LimitKey {
    (limit.kind, limit.value, limit.tolerance, limit.weight, limit.when[day])
}

/// The check's limit, if the busy periods of each day by itself tell all that it needs.
fn tabled<'c>(tables: &CostTables, diary: usize, check: &'c Check) -> Option<&'c Limit> {
    let (problem, Check::Limit(limit)) = (tables.problem, check) else { return None };
    let diary = &problem.diaries[diary];
    let Measure::Week(kind) = limit.measure else { return None };
    let is_short = |&row: &u32| problem.rows[row as usize].duration == 1;
    let fits = kind.is_sum_of_days() && (!kind.reads_starts() || diary.rows.iter().all(is_short));
    let is_small = problem.periods < MOST_ENTRIES.ilog2() as usize
        && most_in_week(tables, limit) < MOST_IN_A_WEEK;
    (fits && is_small && !diary.overlapping).then_some(limit)
}

/// No day adds more than its periods, or than the limit's value.
fn most_in_week(tables: &CostTables, limit: &Limit) -> u32 {
    limit.value.max(tables.problem.periods as u32).saturating_mul(tables.problem.days as u32)
}

/// What a day of single periods adds to a tabled limit's sum. `at` is its place in `when`.
fn of_day(limit: &Limit, busy: u64, excused: &Excused, at: usize) -> u32 {
    let Measure::Week(kind) = limit.measure else { return 0 };
    kind.of_day(limit.value, Day { busy, starts: busy, excused, when: limit.when[at] })
}

fn excess(limit: &Limit, sum: u32) -> u32 {
    let Measure::Week(kind) = limit.measure else { return 0 };
    kind.of_sum(limit.value, sum).saturating_sub(limit.tolerance)
}

/// Whether the week's price is that of its days together.
fn is_daily(tables: &CostTables, limit: &Limit) -> bool {
    (0..=most_in_week(tables, limit)).all(|sum| excess(limit, sum) == sum)
}
