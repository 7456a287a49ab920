//! The lecturers that meetings choose from, where a lesson names several.

use std::collections::{BTreeMap, BTreeSet};

use super::needs::{Need, cover_in};
use super::{Count, Pigeonholes, Scarce, Shortage, spend};
use crate::model::LecturerId;

impl Count<'_> {
    /// The lessons with a choice of lecturer, with whatever those lecturers teach for sure.
    pub(super) fn lecturers(&self, budget: &mut u64) -> Option<Shortage> {
        let tasks = self.tasks();
        let pool: Vec<LecturerId> = tasks
            .iter()
            .flat_map(|task| &task.1)
            .copied()
            .collect::<BTreeSet<_>>()
            .into_iter()
            .collect();
        (1..usize::from(u16::MAX)).contains(&pool.len()).then_some(())?;
        let number = |id: &LecturerId| pool.partition_point(|other| other < id) as u16;
        let tasks: Vec<(&Need, Vec<u16>)> =
            tasks.iter().map(|(need, ids)| (*need, ids.iter().map(number).collect())).collect();
        let mut open = vec![0; pool.len() * self.lines()];
        for (need, lecturer) in
            tasks.iter().flat_map(|(need, list)| list.iter().map(move |&at| (need, at as usize)))
        {
            let teams = &self.problem.lesson_of(need.row as usize).teams;
            let variants = self
                .problem
                .variants_of(need.event)
                .iter()
                .filter(|variant| teams[variant.team as usize].contains(&pool[lecturer]));
            let cover = cover_in(self.problem, variants, self.window);
            open[lecturer * self.lines()..]
                .iter_mut()
                .zip(&cover)
                .for_each(|(open, cover)| *open |= cover);
        }
        let free: Vec<usize> = open.chunks(self.lines()).map(crate::csp::bits::count).collect();
        let demands = tasks.iter().map(|(need, list)| need.demand(list)).collect();
        let named = |numbers: Vec<u16>| {
            Scarce::Lecturers(numbers.into_iter().map(|at| pool[at as usize]).collect())
        };
        (self.fit(Pigeonholes { lines: self.lines(), open, demands }, named, budget))
            .or_else(|| self.whole_lessons(&tasks, &pool, &free, budget))
    }

    /// Each need with the lecturers of whom it must have one. A team stands here for its first
    /// member.
    fn tasks(&self) -> Vec<(&Need, Vec<LecturerId>)> {
        let teams = |need: &Need| &self.problem.lesson_of(need.row as usize).teams;
        let choice = |need| {
            let firsts: BTreeSet<_> =
                teams(need).iter().map(|team| team.first().copied()).collect::<Option<_>>()?;
            (firsts.len() > 1).then(|| (need, Vec::from_iter(firsts)))
        };
        let mut tasks: Vec<_> =
            self.needs.all.iter().filter(|need| teams(need).len() > 1).filter_map(choice).collect();
        let pool: BTreeSet<LecturerId> = tasks.iter().flat_map(|task| &task.1).copied().collect();
        for need in &self.needs.all {
            if let [team] = teams(need).as_slice() {
                tasks.extend(
                    pool.intersection(&team.iter().copied().collect()).map(|&id| (need, vec![id])),
                );
            }
        }
        tasks
    }

    /// A lecturer's periods count only as far as the loads of whole lessons can fill them.
    fn whole_lessons(
        &self,
        tasks: &[(&Need, Vec<u16>)],
        pool: &[LecturerId],
        free: &[usize],
        budget: &mut u64,
    ) -> Option<Shortage> {
        let mut loads = vec![BTreeMap::<u32, usize>::new(); pool.len()];
        for (need, list) in tasks {
            list.iter()
                .for_each(|&at| *loads[at as usize].entry(need.row).or_default() += need.periods());
        }
        let mut available = 0;
        for (loads, &free) in loads.iter().zip(free) {
            spend(budget, loads.len() * free).then_some(())?;
            let mut reachable = vec![false; free + 1];
            reachable[0] = true;
            for &load in loads.values() {
                (load..=free).rev().for_each(|sum| reachable[sum] |= reachable[sum - load]);
            }
            available += reachable.iter().rposition(|&reached| reached).unwrap_or(0);
        }
        let needed = tasks.iter().map(|(need, _)| need.periods()).sum();
        let rows = tasks.iter().map(|(need, _)| need.row);
        (needed > available)
            .then(|| self.shortage(Scarce::WholeLessons(pool.to_vec()), rows, needed, available))
    }
}
