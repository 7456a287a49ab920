//! The sets of rows that rules on teams look at together.

use std::collections::{BTreeMap, BTreeSet};

use super::CompiledProblem;
use crate::model::{Holder, LecturerId, LessonId, Model, Rule, Scope};
use crate::rules::team::{TaughtRow, Teaching};

pub(super) fn of_lessons(problem: &CompiledProblem, rule: &Rule) -> Vec<(Vec<u32>, Teaching)> {
    let with_teaching = |rows: Vec<u32>| {
        let teams = rows.iter().flat_map(|&row| &problem.lesson_of(row as usize).teams);
        let teaching = teaching(problem, &rows, teams.flatten().copied().collect());
        (rows, teaching)
    };
    problem.lesson_sets(rule).into_iter().filter(|rows| rows.len() > 1).map(with_teaching).collect()
}

/// One set for each pool of lecturers. A pool that lost a lesson is not bound.
pub(super) fn of_alternatives(problem: &CompiledProblem, rule: &Rule) -> Vec<(Vec<u32>, Teaching)> {
    let model = problem.model;
    let seen: Vec<LessonId> =
        LessonId::all(&model.lessons).filter(|&id| rule.sees(&model.lessons[id])).collect();
    let pool_of = pools(model, &rule.scope, &seen);
    let mut pools: BTreeMap<usize, (BTreeSet<LessonId>, BTreeSet<LecturerId>)> = BTreeMap::new();
    for &lesson in &seen {
        for &lecturer in model.lessons[lesson].teams.iter().flatten() {
            if let Some(pool) = pool_of[lecturer.index()] {
                let (lessons, lecturers) = pools.entry(pool).or_default();
                lessons.insert(lesson);
                lecturers.insert(lecturer);
            }
        }
    }
    let with_teaching = |(lessons, lecturers): (BTreeSet<LessonId>, BTreeSet<LecturerId>)| {
        let rows: Vec<u32> = lessons
            .into_iter()
            .map(|id| Some(problem.row_of(id)? as u32))
            .collect::<Option<_>>()?;
        let teaching = teaching(problem, &rows, lecturers);
        Some((rows, teaching))
    };
    pools
        .into_values()
        .filter(|(_, lecturers)| lecturers.len() > 1)
        .filter_map(with_teaching)
        .collect()
}

/// For each lecturer of the scope, a number shared with all whom a chain of choices links them to.
fn pools(model: &Model, scope: &Scope, lessons: &[LessonId]) -> Vec<Option<usize>> {
    let mut parents: Vec<Option<usize>> = vec![None; model.lecturers.len()];
    for id in LecturerId::all(&model.lecturers) {
        let is_listed =
            matches!(scope, Scope::Listed(holders) if holders.contains(&Holder::Lecturer(id)));
        parents[id.index()] = (is_listed || *scope == Scope::Lecturers).then_some(id.index());
    }
    for teams in lessons.iter().map(|&id| &model.lessons[id].teams).filter(|teams| teams.len() > 1)
    {
        let roots: Vec<usize> =
            teams.iter().flatten().filter_map(|id| root(&mut parents, id.index())).collect();
        roots.iter().for_each(|&root| parents[root] = Some(roots[0]));
    }
    (0..parents.len()).map(|at| root(&mut parents, at)).collect()
}

fn root(parents: &mut [Option<usize>], mut at: usize) -> Option<usize> {
    while let Some(parent) = parents[at].filter(|&parent| parent != at) {
        parents[at] = parents[parent];
        at = parent;
    }
    parents[at]
}

fn teaching(problem: &CompiledProblem, rows: &[u32], lecturers: BTreeSet<LecturerId>) -> Teaching {
    let lecturers: Vec<u32> = lecturers.into_iter().map(|id| id.0).collect();
    let team = |team: &Vec<LecturerId>| {
        let places = team.iter().filter_map(|id| lecturers.binary_search(&id.0).ok());
        places.map(|at| at as u32).collect::<BTreeSet<_>>().into_iter().collect()
    };
    let row = |&row: &u32| {
        let lesson = problem.lesson_of(row as usize);
        TaughtRow { teams: lesson.teams.iter().map(team).collect(), load: lesson.periods_in_term() }
    };
    Teaching {
        rows: rows.iter().map(row).collect(),
        lecturers,
        weeks: problem.model.calendar.weeks as u64,
    }
}
