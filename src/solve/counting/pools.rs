//! Lessons that choose among lecturers, against the most that each of those can teach.
//!
//! Times matter here only as far as they limit one lecturer's week. A lecturer takes all of a row
//! or none, so of that limit only the part counts that whole rows can fill.

use std::collections::{BTreeMap, BTreeSet};

use super::allowances::{Workload, least_telling_first, limits_on_load, without};
use super::fullest_week::KnownDays;
use super::{Count, Demand, Pigeonholes, Scarce, Shortage, spend};
use crate::model::{LecturerId, Person, RuleId, stretch};
use crate::solve::problem::{Diary, Owner};

/// A row's periods, which go to one of some lecturers.
struct Task {
    row: u32,
    periods: usize,
    /// Sorted.
    lecturers: Vec<LecturerId>,
}

/// What bounds a lecturer's share of some tasks.
struct Share<'p> {
    /// The periods at which they could teach any of the tasks.
    free: usize,
    /// One for each of their diaries that has all of their tasks, with the most that it holds.
    weeks: Vec<(Workload<'p>, usize)>,
}

struct Pools<'c, 'p> {
    count: &'c Count<'p>,
    /// The lecturers' diaries with rules on their load.
    diaries: BTreeMap<LecturerId, Vec<&'p Diary>>,
    known: KnownDays,
}

impl<'p> Count<'p> {
    /// All tasks, and then those with each label that a lecturer's rule is only for.
    pub(super) fn pools(&self, budget: &mut u64) -> Option<Shortage> {
        let tasks = self.tasks_by_row();
        (!tasks.is_empty()).then_some(())?;
        let mut pools = Pools::new(self);
        let labels: BTreeSet<Option<&str>> = (pools.diaries.values().flatten())
            .flat_map(|diary| limits_on_load(diary))
            .map(|limit| self.problem.model.rules[limit.rule].only.as_deref())
            .chain([None])
            .collect();
        labels.into_iter().find_map(|label| {
            let has_label = |task: &&Task| {
                label.is_none_or(|it| self.problem.lesson_of(task.row as usize).has_label(it))
            };
            pools.shortage_among(&tasks.iter().filter(has_label).collect::<Vec<_>>(), budget)
        })
    }

    fn tasks_by_row(&self) -> Vec<Task> {
        let mut periods: BTreeMap<(u32, Vec<LecturerId>), usize> = BTreeMap::new();
        for (need, lecturers) in self.tasks() {
            *periods.entry((need.row, lecturers)).or_default() += need.periods();
        }
        let task = |((row, lecturers), periods)| Task { row, periods, lecturers };
        periods.into_iter().map(task).collect()
    }
}

impl<'c, 'p> Pools<'c, 'p> {
    fn new(count: &'c Count<'p>) -> Pools<'c, 'p> {
        let mut diaries: BTreeMap<LecturerId, Vec<&Diary>> = BTreeMap::new();
        for diary in count.problem.diaries.iter().filter(|it| limits_on_load(it).next().is_some()) {
            if let Owner::Person(Person::Lecturer(id)) = diary.owner {
                diaries.entry(id).or_default().push(diary);
            }
        }
        Pools { count, diaries, known: KnownDays::default() }
    }

    /// Rounding to whole rows is sharper with fewer rows. So after everyone come the lecturers of
    /// each single choice, and each time the smaller rows are left out in turn.
    fn shortage_among(&mut self, tasks: &[&Task], budget: &mut u64) -> Option<Shortage> {
        let most: BTreeMap<LecturerId, usize> = (by_lecturer(tasks).into_iter())
            .map(|(id, own)| (id, self.share(id, &own, budget).most()))
            .collect();
        let everyone: Vec<LecturerId> = most.keys().copied().collect();
        let choices: BTreeSet<&Vec<LecturerId>> =
            tasks.iter().filter(|task| task.is_choice()).map(|task| &task.lecturers).collect();
        let mut pools =
            [&everyone].into_iter().chain(choices.into_iter().filter(|&it| *it != everyone));
        let short = pools.find_map(|pool| {
            spend(budget, 2 * tasks.len()).then_some(())?;
            let tasks = confined_to(tasks, pool);
            let sizes: BTreeSet<usize> =
                tasks.iter().filter(|task| task.is_choice()).map(|task| task.periods).collect();
            sizes.into_iter().find_map(|least| {
                let is_kept = |task: &&Task| !task.is_choice() || task.periods >= least;
                too_many(&tasks.iter().copied().filter(is_kept).collect::<Vec<_>>(), &most, budget)
            })
        })?;
        self.told(&short)
    }

    fn share(&mut self, id: LecturerId, tasks: &[&Task], budget: &mut u64) -> Share<'p> {
        let count = self.count;
        spend(budget, 24 * tasks.len() * count.lines());
        let rows: Vec<u32> = tasks.iter().map(|task| task.row).collect();
        let reach = count.reach(count.needs.of_rows(&rows).map(|need| need.event), Some(id));
        let has_all =
            |diary: &&&Diary| rows.iter().all(|row| diary.rows.binary_search(row).is_ok());
        let week = |&diary: &&'p Diary| {
            let load = count.workload(diary, &rows);
            let most = count.most(&load, &load.limits, &mut self.known, budget);
            (load, most)
        };
        let weeks = self.diaries.get(&id).into_iter().flatten().filter(has_all).map(week).collect();
        Share { free: crate::csp::bits::count(&reach.open), weeks }
    }

    /// The shortage of tasks that are too many for their lecturers, by only the rules that it
    /// rests on. The count ends here, so finding those is worth any budget.
    fn told(&mut self, tasks: &[&Task]) -> Option<Shortage> {
        let (own, needed) = (by_lecturer(tasks), tasks.iter().map(|task| task.periods).sum());
        let mut shares: Vec<Share> =
            own.iter().map(|(&id, tasks)| self.share(id, tasks, &mut { u64::MAX })).collect();
        let is_rounded = needed <= shares.iter().map(Share::most).sum();
        let total = |shares: &[Share]| -> usize {
            let of = |(share, own): (&Share, &Vec<&Task>)| match is_rounded {
                true => in_whole_rows(own, share.most()),
                false => share.most(),
            };
            shares.iter().zip(own.values()).map(of).sum()
        };
        (needed > total(&shares)).then_some(())?;
        for rule in rules_of(&shares) {
            self.drop_if(rule, &mut shares, |shares| needed > total(shares));
        }
        let rows: BTreeSet<u32> = tasks.iter().map(|task| task.row).collect();
        let loads = shares.iter().flat_map(|share| &share.weeks);
        let others: BTreeSet<u32> =
            loads.flat_map(|(load, _)| self.count.must_stay(load)).collect();
        let lesson = |&row: &u32| self.count.problem.rows[row as usize].lesson;
        let (lecturers, mut rules) = (own.keys().copied().collect(), rules_of(&shares));
        rules.sort_unstable();
        let scarce = match (rules.is_empty(), is_rounded) {
            (true, true) => Scarce::WholeLessons(lecturers),
            (true, false) => Scarce::Lecturers(lecturers),
            (false, _) => {
                let uncounted = others.difference(&rows).map(lesson).collect();
                Scarce::Pool { lecturers, rules, is_rounded, uncounted }
            }
        };
        Some(self.count.shortage(scarce, rows.union(&others).copied(), needed, total(&shares)))
    }

    /// Takes a rule out of every share, and puts it back unless they are still short.
    fn drop_if(
        &mut self,
        rule: RuleId,
        shares: &mut [Share<'p>],
        is_short: impl Fn(&[Share]) -> bool,
    ) {
        let mut before = Vec::new();
        for (at, (load, most)) in shares.iter_mut().flat_map(|it| &mut it.weeks).enumerate() {
            let rest = without(&load.limits, rule);
            if rest.len() < load.limits.len() {
                before.push((at, std::mem::replace(&mut load.limits, rest), *most));
                *most = self.count.most(load, &load.limits, &mut self.known, &mut { u64::MAX });
            }
        }
        if !is_short(shares) {
            let mut weeks: Vec<_> = shares.iter_mut().flat_map(|share| &mut share.weeks).collect();
            for (at, limits, most) in before {
                (weeks[at].0.limits, weeks[at].1) = (limits, most);
            }
        }
    }
}

impl Task {
    fn is_choice(&self) -> bool {
        self.lecturers.len() > 1
    }
}

impl Share<'_> {
    fn most(&self) -> usize {
        let ruled = self.weeks.iter().filter(|(load, _)| !load.limits.is_empty());
        ruled.fold(self.free, |least, &(_, most)| least.min(most))
    }
}

fn rules_of(shares: &[Share]) -> Vec<RuleId> {
    let weeks = shares.iter().flat_map(|share| &share.weeks);
    least_telling_first(weeks.flat_map(|(load, _)| load.limits.iter().copied()))
}

fn by_lecturer<'t>(tasks: &[&'t Task]) -> BTreeMap<LecturerId, Vec<&'t Task>> {
    let mut own: BTreeMap<LecturerId, Vec<&Task>> = BTreeMap::new();
    for &task in tasks {
        task.lecturers.iter().for_each(|&id| own.entry(id).or_default().push(task));
    }
    own
}

/// The tasks that nobody outside a sorted pool can take.
fn confined_to<'t>(tasks: &[&'t Task], pool: &[LecturerId]) -> Vec<&'t Task> {
    let stays = |task: &&Task| task.lecturers.iter().all(|id| pool.binary_search(id).is_ok());
    tasks.iter().copied().filter(stays).collect()
}

/// The tasks of some lecturers who cannot take them all, by Hall's theorem: each lecturer is a
/// resource with a cell for each period that they can teach.
fn too_many<'t>(
    tasks: &[&'t Task],
    most: &BTreeMap<LecturerId, usize>,
    budget: &mut u64,
) -> Option<Vec<&'t Task>> {
    let own = by_lecturer(tasks);
    let steps = own.iter().map(|(id, tasks)| tasks.len() * (16 + most[id])).sum();
    (spend(budget, steps) && own.len() < usize::from(u16::MAX)).then_some(())?;
    let pool: Vec<LecturerId> = own.keys().copied().collect();
    let shares: Vec<usize> = own.iter().map(|(id, own)| in_whole_rows(own, most[id])).collect();
    let lines = shares.iter().max()?.div_ceil(64).max(1);
    let cells =
        |&share: &usize| (0..lines).map(move |at| stretch(0, share.saturating_sub(64 * at)));
    let number = |id: &LecturerId| pool.partition_point(|other| other < id) as u16;
    let lists: Vec<Vec<u16>> =
        tasks.iter().map(|task| task.lecturers.iter().map(number).collect()).collect();
    let cover = vec![u64::MAX; lines];
    let demands = (tasks.iter().zip(&lists))
        .map(|(&&Task { row, periods, .. }, resources)| Demand {
            row,
            meetings: periods,
            length: 1,
            cover: &cover,
            resources,
        })
        .collect();
    let holes = Pigeonholes { lines, open: shares.iter().flat_map(cells).collect(), demands };
    let short = holes.hall_set(budget)?.resources.into_iter().map(|at| pool[usize::from(at)]);
    Some(confined_to(tasks, &short.collect::<Vec<_>>()))
}

/// The highest load up to `most` that a lecturer's sure tasks and some of their others come to.
fn in_whole_rows(tasks: &[&Task], most: usize) -> usize {
    let sure: usize = tasks.iter().filter(|task| !task.is_choice()).map(|task| task.periods).sum();
    let Some(left) = most.checked_sub(sure) else { return most };
    let mut reachable = vec![false; left + 1];
    reachable[0] = true;
    for load in tasks.iter().filter(|task| task.is_choice()).map(|task| task.periods) {
        (load..=left).rev().for_each(|sum| reachable[sum] |= reachable[sum - load]);
    }
    sure + reachable.iter().rposition(|&reached| reached).unwrap_or(0)
}
