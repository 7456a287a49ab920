//! Someone's load against what the rules on their week leave of it.

use super::fullest_week::{KnownDays, OpenDays, judged_kind};
use super::needs::{Need, cover_in};
use super::{Count, Scarce, Shortage, spend};
use crate::model::{LecturerId, Person, RuleId, bits};
use crate::rules::week::{Cap, OpenWeek};
use crate::solve::problem::{Check, Diary, Limit, Owner, Variant};

/// The periods that some meetings can cover, and the set of their lengths.
#[derive(PartialEq)]
pub(super) struct Reach {
    pub open: Vec<u64>,
    pub lengths: u64,
}

/// Some of a diary's meetings, under the hard rules on its week.
pub(super) struct Workload<'p> {
    diary: &'p Diary,
    pub limits: Vec<&'p Limit>,
    counted: Reach,
    /// With the other meetings that could be in the diary, where a rule lets those fill gaps.
    all: Option<Reach>,
}

/// Whether it has a bound of its own that takes no search.
fn has_cap(limit: &Limit) -> bool {
    limit.tolerance == 0 && !matches!(limit.cap(), Cap::Nothing | Cap::LeastInWeek)
}

/// The rules that can limit a diary's load.
pub(super) fn limits_on_load(diary: &Diary) -> impl Iterator<Item = &Limit> {
    let hard = diary.limits.iter().filter(|limit| limit.weight == 0);
    hard.filter(|limit| has_cap(limit) || judged_kind(limit).is_some())
}

impl<'p> Count<'p> {
    /// By each rule's own bound, which is quick.
    pub(super) fn allowances(&self, budget: &mut u64) -> Option<Shortage> {
        self.single_diaries().find_map(|(at, diary)| {
            let limits: Vec<&Limit> =
                diary.hard.iter().filter_map(Check::limit).filter(|it| has_cap(it)).collect();
            (!limits.is_empty() && spend(budget, 8 * diary.rows.len() * self.lines()))
                .then_some(())?;
            let rows = self.problem.sure_rows(at);
            let needs = self.needs.of_rows(&rows);
            let lengths = needs.clone().fold(0, |lengths, need| lengths | 1 << need.length);
            let open = (0..self.lines())
                .map(|line| needs.clone().fold(0, |all, need| all | need.cover[line]))
                .collect();
            let needed: usize = needs.map(Need::periods).sum();
            (needed > self.capped(&limits, &Reach { open, lengths })).then_some(())?;
            self.overload(at, &mut KnownDays::default(), &mut { u64::MAX })
        })
    }

    /// By all the rules on a week together.
    pub(super) fn fullest_weeks(&self, budget: &mut u64) -> Option<Shortage> {
        let mut known = KnownDays::default();
        self.single_diaries().find_map(|(at, diary)| {
            limits_on_load(diary).next()?;
            spend(budget, 16 * diary.rows.len() * self.lines()).then_some(())?;
            self.overload(at, &mut known, budget)
        })
    }

    /// The diaries in which no two meetings overlap.
    fn single_diaries(&self) -> impl Iterator<Item = (usize, &'p Diary)> + use<'p> {
        let problem = self.problem;
        problem.diaries.iter().enumerate().filter(|(_, diary)| problem.is_one_at_a_time(diary))
    }

    fn overload(&self, at: usize, known: &mut KnownDays, budget: &mut u64) -> Option<Shortage> {
        let (diary, rows) = (&self.problem.diaries[at], self.problem.sure_rows(at));
        let needed = self.needs.of_rows(&rows).map(Need::periods).sum();
        let mut load = self.workload(diary, &rows);
        let mut available = self.most(&load, &load.limits, known, budget);
        (needed > available).then_some(())?;
        // The count ends here, so finding the rules that it rests on is worth any budget.
        for rule in least_telling_first(load.limits.iter().copied()) {
            let rest = without(&load.limits, rule);
            let most = self.most(&load, &rest, known, &mut { u64::MAX });
            if needed > most {
                (load.limits, available) = (rest, most);
            }
        }
        let rules: Vec<RuleId> = load.limits.iter().map(|limit| limit.rule).collect();
        (!rules.is_empty()).then_some(())?;
        let rows = self.needs.of_rows(&rows).map(|need| need.row).chain(self.must_stay(&load));
        Some(self.shortage(Scarce::Allowance(diary.owner, rules), rows, needed, available))
    }

    /// `rows` are those of the diary that are counted.
    pub(super) fn workload(&self, diary: &'p Diary, rows: &[u32]) -> Workload<'p> {
        let lecturer = match diary.owner {
            Owner::Person(Person::Lecturer(id)) => Some(id),
            Owner::Person(Person::Students(_)) | Owner::Rule(_) | Owner::Room(_) => None,
        };
        let limits: Vec<&Limit> = limits_on_load(diary).collect();
        let counted = self.reach(self.needs.of_rows(rows).map(|need| need.event), lecturer);
        let all = needs_whole_week(&limits)
            .then(|| self.reach(self.problem.events_of(&diary.rows), lecturer))
            .filter(|all| *all != counted);
        Workload { diary, limits, counted, all }
    }

    /// That of some meetings, as far as this lecturer teaches them.
    pub(super) fn reach(
        &self,
        events: impl Iterator<Item = usize> + Clone,
        lecturer: Option<LecturerId>,
    ) -> Reach {
        let problem = self.problem;
        let variants = events.flat_map(|event| {
            let teams = &problem.lesson_of(problem.events[event].row).teams;
            problem.variants_of(event).iter().filter(move |variant: &&Variant| {
                lecturer.is_none_or(|id| teams[variant.team as usize].contains(&id))
            })
        });
        let lengths = variants.clone().fold(0, |lengths, variant| lengths | 1 << variant.length);
        Reach { open: cover_in(problem, variants, self.window).into(), lengths }
    }

    /// No more of its counted periods fit under these of its rules.
    pub(super) fn most(
        &self,
        load: &Workload,
        limits: &[&Limit],
        known: &mut KnownDays,
        budget: &mut u64,
    ) -> usize {
        let mut fullest = |limits: &[&Limit], reach: &Reach| -> usize {
            let capping: Vec<&Limit> = limits.iter().copied().filter(|it| has_cap(it)).collect();
            let of_layer = |(open, layer): (&[u64], usize)| {
                let (problem, diary, lengths) = (self.problem, load.diary, reach.lengths);
                let capped = week_allowance(&capping, open, layer, lengths);
                let days = OpenDays { problem, diary, layer, open, lengths };
                days.most_busy(limits, known, budget).map_or(capped, |most| most.min(capped))
            };
            reach.open.chunks(self.problem.days).zip(bits(self.window)).map(of_layer).sum()
        };
        let Some(all) = load.all.as_ref().filter(|_| needs_whole_week(limits)) else {
            return fullest(limits, &load.counted);
        };
        let others: Vec<&Limit> =
            limits.iter().copied().filter(|limit| !limit.kind.needs_whole_week()).collect();
        fullest(limits, all).min(fullest(&others, &load.counted))
    }

    fn capped(&self, limits: &[&Limit], reach: &Reach) -> usize {
        let weeks = reach.open.chunks(self.problem.days).zip(bits(self.window));
        weeks.map(|(open, layer)| week_allowance(limits, open, layer, reach.lengths)).sum()
    }

    /// The rows without any one of which its rules would no longer bind.
    pub(super) fn must_stay(&self, load: &Workload) -> Vec<u32> {
        if !needs_whole_week(&load.limits) {
            return Vec::new();
        }
        let rows = 0..self.problem.rows.len() as u32;
        let own = rows.filter(|&row| self.has(load.diary.owner, row as usize));
        own.chain(load.diary.rows.iter().copied()).collect()
    }
}

fn needs_whole_week(limits: &[&Limit]) -> bool {
    limits.iter().any(|limit| limit.kind.needs_whole_week())
}

pub(super) fn without<'l>(limits: &[&'l Limit], rule: RuleId) -> Vec<&'l Limit> {
    limits.iter().copied().filter(|limit| limit.rule != rule).collect()
}

/// The rules in the order in which to try doing without them. A count is easiest to follow by
/// those with a bound of their own, and shortest without those that need a whole week.
pub(super) fn least_telling_first<'l>(limits: impl Iterator<Item = &'l Limit>) -> Vec<RuleId> {
    let rank = |limit: &Limit| (!limit.kind.needs_whole_week(), has_cap(limit), limit.rule);
    let ranked: std::collections::BTreeSet<_> = limits.map(rank).collect();
    ranked.into_iter().map(|(_, _, rule)| rule).collect()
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
