//! The most busy periods that one week can have under several rules together.
//!
//! Each day tries every set of its open periods on the rules' own counts. Of a day, the rest of
//! the week needs to know only what it adds to each rule's sum and where it starts and ends, so
//! the days are combined by dynamic programming over those.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::spend;
use crate::model::{bits, stretch};
use crate::rules::WeekKind;
use crate::rules::week::{Excused, Taken, Week};
use crate::solve::problem::{CompiledProblem, Diary, Limit, Measure};

/// A day with more open periods has too many sets to try.
const MOST_OPEN: u32 = 12;
/// Further rules with a sum are left out, which can only raise the result.
const MOST_SUMS: usize = 12;
/// No day is combined with the earlier ones in more ways than this.
const MOST_PAIRS: usize = 200_000;

/// One layer of a diary.
#[derive(Clone, Copy)]
pub(super) struct OpenDays<'a> {
    pub problem: &'a CompiledProblem<'a>,
    pub diary: &'a Diary,
    pub layer: usize,
    /// The periods that its meetings can cover, as a mask for each day.
    pub open: &'a [u64],
    /// The set of those meetings' lengths.
    pub lengths: u64,
}

/// The outlines of the days that were tried, since most people's days are alike.
#[derive(Default)]
pub(super) struct KnownDays(FxHashMap<Likeness, Rc<[(Outline, usize)]>>);

/// All that a day's outlines depend on.
#[derive(PartialEq, Eq, Hash)]
struct Likeness {
    open: u64,
    lengths: u64,
    excused: Excused,
    has_nights: bool,
    /// The kind, value, tolerance and `when` of each rule with a sum.
    sums: Vec<(WeekKind, u32, u32, u64)>,
}

/// What the rules need to know of a day, or of the week's first days.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Outline {
    sums: [u16; MOST_SUMS],
    /// The first busy period of the first day and the last of the last, if a rule looks at nights.
    first: Option<u8>,
    last: Option<u8>,
}

/// A rule to which each day adds a number by itself.
struct Sum<'a> {
    limit: &'a Limit,
    kind: WeekKind,
    /// Whether the rule holds with each sum, up to the highest with which it does.
    holds: Vec<bool>,
}

struct Search<'a> {
    days: OpenDays<'a>,
    sums: Vec<Sum<'a>>,
    /// The rules that look at several days at once, and that fewer lessons never break.
    nights: Vec<(&'a Limit, WeekKind)>,
}

/// The rule's kind, if it can be judged from the busy periods alone and holds in an empty week.
pub(super) fn judged_kind(limit: &Limit) -> Option<WeekKind> {
    let Measure::Week(kind) = limit.measure else { return None };
    (!kind.reads_starts() && !limit.binds_empty_week).then_some(kind)
}

impl OpenDays<'_> {
    /// `None` if the days are too long or the budget is too small to tell.
    pub fn most_busy(
        self,
        limits: &[&Limit],
        known: &mut KnownDays,
        budget: &mut u64,
    ) -> Option<usize> {
        self.open.iter().all(|open| open.count_ones() <= MOST_OPEN).then_some(())?;
        spend(budget, 2 * limits.len() * self.open.len() * self.problem.periods).then_some(())?;
        Search::new(self, limits).most_busy(known, budget)
    }

    /// These days as the rules see them.
    fn week<'a>(&'a self, days: &'a [Taken]) -> Week<'a> {
        let excused = &self.diary.excused[self.layer * days.len()..][..days.len()];
        Week { days, excused, periods: self.problem.periods, pending: 0 }
    }

    fn when<'l>(&self, limit: &'l Limit) -> &'l [u64] {
        limit.when_in(self.layer, self.open.len())
    }

    fn empty(&self) -> Vec<Taken> {
        vec![Taken::default(); self.open.len()]
    }

    /// The set of the lengths of runs that whole meetings can fill.
    fn run_lengths(&self) -> u64 {
        let longer = |runs: u64| bits(self.lengths).fold(runs, |all, length| all | runs << length);
        (0..MOST_OPEN).fold(1, |runs, _| longer(runs))
    }
}

impl<'a> Sum<'a> {
    /// `None` for a rule that is no sum.
    fn new(days: &OpenDays, limit: &'a Limit, kind: WeekKind) -> Option<Sum<'a>> {
        let counts_late_days = limit.kind.fill(limit.value).late_days.is_some();
        (kind.is_sum_of_days() || counts_late_days).then_some(())?;
        let units = |sum: u32| match counts_late_days {
            true => sum.saturating_sub(limit.value),
            false => kind.of_sum(limit.value, sum),
        };
        let sums = 0..=(days.open.len() * days.problem.periods) as u32;
        let mut holds: Vec<bool> = sums.map(|sum| units(sum) <= limit.tolerance).collect();
        holds.truncate(holds.iter().rposition(|&holds| holds).map_or(0, |last| last + 1));
        Some(Sum { limit, kind, holds })
    }

    /// What a week's only busy day adds. `None` if the rule can then no longer hold.
    fn of_day(&self, week: Week, day: usize, when: &[u64]) -> Option<u32> {
        let Sum { limit, kind, .. } = *self;
        if kind.is_sum_of_days() {
            return Some(kind.of_day(limit.value, week.day(day, when[day])));
        }
        // With no late day allowed, the units are the periods by which this one is late.
        (kind.units(limit.value, week, when) <= limit.tolerance).then(|| kind.units(0, week, when))
    }

    /// No rule that more days could mend gets more from a day than it has periods, so the sum may
    /// stop at those of the week.
    fn add(&self, sum: u16, more: u32, periods: usize) -> Option<u16> {
        let sum = usize::from(sum).saturating_add(more as usize).min(periods);
        u16::try_from(sum).ok().filter(|_| sum < self.holds.len())
    }
}

impl<'a> Search<'a> {
    fn new(days: OpenDays<'a>, limits: &[&'a Limit]) -> Search<'a> {
        let mut search = Search { days, sums: Vec::new(), nights: Vec::new() };
        for (limit, kind) in limits.iter().filter_map(|&limit| Some((limit, judged_kind(limit)?))) {
            match Sum::new(&days, limit, kind) {
                Some(sum) => search.sums.push(sum),
                None if limit.kind.needs_whole_week() => {}
                None => search.nights.push((limit, kind)),
            }
        }
        search.sums.truncate(MOST_SUMS);
        search
    }

    fn periods_in_week(&self) -> usize {
        self.days.open.len() * self.days.problem.periods
    }

    fn most_busy(&self, known: &mut KnownDays, budget: &mut u64) -> Option<usize> {
        let mut weeks = self.outlines(0, known, budget)?.to_vec();
        for day in 1..self.days.open.len() {
            let next = self.outlines(day, known, budget)?;
            weeks = self.combined(&weeks, &next, &self.mornings_after(day - 1, budget), budget)?;
        }
        let mornings = self.mornings_after(self.days.open.len() - 1, budget);
        let holds = |week: &Outline| {
            let mut sums = self.sums.iter().zip(week.sums);
            sums.all(|(rule, sum)| rule.holds.get(usize::from(sum)) == Some(&true))
                && can_follow(&mornings, week.last, week.first)
        };
        weeks.iter().filter(|(week, _)| holds(week)).map(|&(_, busy)| busy).max()
    }

    /// Each outline that a day can have, with the most busy periods that give it.
    fn outlines(
        &self,
        day: usize,
        known: &mut KnownDays,
        budget: &mut u64,
    ) -> Option<Rc<[(Outline, usize)]>> {
        let likeness = self.likeness(day);
        if let Some(outlines) = known.0.get(&likeness) {
            return Some(outlines.clone());
        }
        let open = self.days.open[day];
        spend(budget, (6 + 2 * self.sums.len()) << open.count_ones()).then_some(())?;
        let (mut days, lengths) = (self.days.empty(), self.days.run_lengths());
        let mut fullest = Fullest::default();
        for busy in subsets(open).filter(|&busy| run_lengths(busy) & !lengths == 0) {
            days[day].busy = busy;
            if let Some(outline) = self.outline(self.days.week(&days), day) {
                fullest.note(outline, busy.count_ones() as usize);
            }
        }
        Some(known.0.entry(likeness).or_insert(fullest.0.into_iter().collect()).clone())
    }

    fn likeness(&self, day: usize) -> Likeness {
        let rule = |&Sum { limit, kind, .. }: &Sum| {
            (kind, limit.value, limit.tolerance, self.days.when(limit)[day])
        };
        Likeness {
            open: self.days.open[day],
            lengths: self.days.lengths,
            excused: self.days.week(&self.days.empty()).excused[day].clone(),
            has_nights: !self.nights.is_empty(),
            sums: self.sums.iter().map(rule).collect(),
        }
    }

    fn outline(&self, week: Week, day: usize) -> Option<Outline> {
        let mut outline = Outline::default();
        for (sum, rule) in outline.sums.iter_mut().zip(&self.sums) {
            let units = rule.of_day(week, day, self.days.when(rule.limit))?;
            *sum = rule.add(0, units, self.periods_in_week())?;
        }
        if !self.nights.is_empty() {
            let busy = || bits(week.days[day].busy).map(|period| period as u8);
            (outline.first, outline.last) = (busy().next(), busy().last());
        }
        Some(outline)
    }

    /// For each period at which a day may end, those at which the next may then start. The first
    /// day follows the last.
    fn mornings_after(&self, day: usize, budget: &mut u64) -> Vec<u64> {
        if self.nights.is_empty() {
            return Vec::new();
        }
        let (open, next) = (self.days.open, (day + 1) % self.days.open.len());
        let pairs = (open[day].count_ones() * open[next].count_ones()) as usize;
        spend(budget, pairs * (8 + open.len() * self.nights.len()));
        let holds = |last: usize, first: usize| {
            let mut days = self.days.empty();
            days[day].busy |= 1 << last;
            days[next].busy |= 1 << first;
            self.nights.iter().all(|&(limit, kind)| {
                kind.units(limit.value, self.days.week(&days), self.days.when(limit))
                    <= limit.tolerance
            })
        };
        let mut mornings = vec![0; self.days.problem.periods];
        for last in bits(open[day]) {
            let firsts = bits(open[next]).filter(|&first| holds(last, first));
            mornings[last] = firsts.fold(0, |all, first| all | 1 << first);
        }
        mornings
    }

    fn combined(
        &self,
        weeks: &[(Outline, usize)],
        days: &[(Outline, usize)],
        mornings: &[u64],
        budget: &mut u64,
    ) -> Option<Vec<(Outline, usize)>> {
        let pairs = weeks.len() * days.len();
        (pairs <= MOST_PAIRS && spend(budget, 8 * pairs)).then_some(())?;
        let mut fullest = Fullest::default();
        for (week, busy) in weeks {
            let days = days.iter().filter(|(day, _)| can_follow(mornings, week.last, day.first));
            for (longer, more) in days.filter_map(|(day, more)| Some((self.join(week, day)?, more)))
            {
                fullest.note(longer, busy + more);
            }
        }
        Some(fullest.0.into_iter().collect())
    }

    fn join(&self, week: &Outline, day: &Outline) -> Option<Outline> {
        let mut longer = Outline { last: day.last, ..*week };
        for ((sum, more), rule) in longer.sums.iter_mut().zip(day.sums).zip(&self.sums) {
            *sum = rule.add(*sum, more.into(), self.periods_in_week())?;
        }
        Some(longer)
    }
}

/// The most busy periods that were met with each outline.
#[derive(Default)]
struct Fullest(FxHashMap<Outline, usize>);

impl Fullest {
    fn note(&mut self, outline: Outline, busy: usize) {
        let most = self.0.entry(outline).or_default();
        *most = busy.max(*most);
    }
}

fn can_follow(mornings: &[u64], last: Option<u8>, first: Option<u8>) -> bool {
    last.zip(first).is_none_or(|(last, first)| mornings[usize::from(last)] >> first & 1 == 1)
}

fn subsets(set: u64) -> impl Iterator<Item = u64> {
    std::iter::successors(Some(set), move |&subset| Some(subset.checked_sub(1)? & set))
}

/// The set of the lengths of a day's unbroken runs.
fn run_lengths(busy: u64) -> u64 {
    let length = |first: usize| (busy >> first).trailing_ones() as usize;
    bits(busy & !(busy << 1)).fold(0, |lengths, first| lengths | stretch(length(first), 1))
}
