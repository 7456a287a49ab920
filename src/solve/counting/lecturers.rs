//! The lecturers that meetings choose from, where a lesson names several.

use std::collections::BTreeSet;

use super::needs::{Need, cover_in};
use super::{Count, Pigeonholes, Scarce, Shortage};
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
        let demands = tasks.iter().map(|(need, list)| need.demand(list)).collect();
        let named = |numbers: Vec<u16>| {
            Scarce::Lecturers(numbers.into_iter().map(|at| pool[at as usize]).collect())
        };
        self.fit(Pigeonholes { lines: self.lines(), open, demands }, named, budget)
    }

    /// Each need with the lecturers of whom it must have one: once for its choice, and once for
    /// each of its sure lecturers whom some lesson can choose.
    pub(super) fn tasks(&self) -> Vec<(&Need, Vec<LecturerId>)> {
        let teams = |need: &Need| self.problem.lesson_of(need.row as usize).teams.as_slice();
        let mut tasks: Vec<_> =
            self.needs.all.iter().filter_map(|need| Some((need, choice(teams(need))?))).collect();
        let pool: BTreeSet<LecturerId> = tasks.iter().flat_map(|task| &task.1).copied().collect();
        for need in self.needs.all.iter().filter(|_| !pool.is_empty()) {
            let first = teams(need).first().into_iter().flatten().copied();
            let sure: BTreeSet<_> =
                first.filter(|id| pool.contains(id) && is_in_all(teams(need), id)).collect();
            tasks.extend(sure.into_iter().map(|id| (need, vec![id])));
        }
        tasks
    }
}

fn is_in_all(teams: &[Vec<LecturerId>], id: &LecturerId) -> bool {
    teams.iter().all(|team| team.contains(id))
}

/// Two or more lecturers of whom a lesson must have one. A team stands here for its first member
/// who is not in all the others too.
fn choice(teams: &[Vec<LecturerId>]) -> Option<Vec<LecturerId>> {
    (teams.len() > 1).then_some(())?;
    let member = |team: &Vec<LecturerId>| team.iter().find(|id| !is_in_all(teams, id)).copied();
    let members: BTreeSet<LecturerId> = teams.iter().map(member).collect::<Option<_>>()?;
    Some(Vec::from_iter(members))
}
