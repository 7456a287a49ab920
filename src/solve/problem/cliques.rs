//! "Not at the same time": the sets of rows that share a person, and each row's rivals.

use rustc_hash::FxHashSet;

use super::{Attendance, CompiledProblem, Owner, Place};
use crate::model::{Person, Rule, RuleId};
use crate::rules::pair::Effect;

/// Rows whose meetings never overlap in a week that they share. A row is also a clique by itself.
#[derive(Clone, Debug)]
pub(crate) struct Clique {
    pub owner: Owner,
    /// Sorted. For a lecturer, only the rows that every team gives them.
    pub rows: Vec<u32>,
}

/// A clique above this size is not spelt out in its rows' lists of rivals, which would take
/// quadratic memory.
const CROWDED: usize = 1500;

pub(super) fn add(problem: &mut CompiledProblem, rules: &[RuleId], attendance: &Attendance) {
    let mut cliques = Vec::new();
    let mut known = FxHashSet::default();
    for person in attendance.people() {
        let rows = attendance.of(person);
        match person {
            Person::Students(_) if !known.insert(rows) => {}
            Person::Students(_) => {
                cliques.push(Clique { owner: Owner::Person(person), rows: rows.to_vec() })
            }
            Person::Lecturer(id) => {
                let certain = |&row: &u32| {
                    problem.lesson_of(row as usize).teams.iter().all(|team| team.contains(&id))
                };
                let (sure, unsure): (Vec<u32>, Vec<u32>) = rows.iter().copied().partition(certain);
                add_team_rivals(problem, &sure, &unsure);
                cliques.push(Clique { owner: Owner::Person(person), rows: sure });
            }
        }
    }
    for &id in rules {
        let rule = &problem.model.rules[id];
        if is_clique(rule) {
            for mut rows in problem.lesson_sets(rule) {
                rows.sort_unstable();
                cliques.push(Clique { owner: Owner::Rule(id), rows });
            }
        }
    }
    cliques.retain(|clique| !clique.rows.is_empty());
    for (at, clique) in cliques.iter().enumerate() {
        clique.rows.iter().for_each(|&row| problem.rows[row as usize].cliques.push(at as u32));
    }
    problem.cliques = cliques;
    list_rivals(problem);
}

fn add_team_rivals(problem: &mut CompiledProblem, sure: &[u32], unsure: &[u32]) {
    for &row in unsure {
        problem.rows[row as usize].team_rivals.extend(sure.iter().chain(unsure));
        sure.iter().for_each(|&other| problem.rows[other as usize].team_rivals.push(row));
    }
}

fn list_rivals(problem: &mut CompiledProblem) {
    let mut listed_for = vec![u32::MAX; problem.rows.len()];
    let mut rivals = Vec::new();
    for (at, row) in problem.rows.iter_mut().enumerate() {
        let at = at as u32;
        let mut is_new =
            |other: &u32| std::mem::replace(&mut listed_for[*other as usize], at) != at;
        rivals.clear();
        rivals.extend([at].into_iter().filter(&mut is_new));
        for &clique in &row.cliques {
            let rows = &problem.cliques[clique as usize].rows;
            if rows.len() <= CROWDED {
                rivals.extend(rows.iter().copied().filter(&mut is_new));
            } else {
                row.crowds.push(clique);
            }
        }
        row.rivals.clone_from(&rivals);
        row.team_rivals.retain(is_new);
    }
}

impl CompiledProblem<'_> {
    /// The rows that clash with this one whoever teaches, itself first. Only a crowded clique
    /// repeats any.
    #[inline]
    pub fn rivals(&self, row: usize) -> impl Iterator<Item = usize> + '_ {
        let row = &self.rows[row];
        let crowds = row.crowds.iter().flat_map(|&clique| &self.cliques[clique as usize].rows);
        row.rivals.iter().chain(crowds).map(|&rival| rival as usize)
    }

    /// Whether the teams of two placed meetings have a lecturer in common.
    pub fn share_lecturer(&self, row: usize, place: Place, other_row: usize, other: Place) -> bool {
        let teams = (
            self.lesson_of(row).teams.get(place.team as usize),
            self.lesson_of(other_row).teams.get(other.team as usize),
        );
        matches!(teams, (Some(own), Some(others))
            if own.iter().any(|lecturer| others.contains(lecturer)))
    }
}

/// Whether a rule is "not at the same time" and no more.
pub(super) fn is_clique(rule: &Rule) -> bool {
    rule.is_hard()
        && rule.kind.as_pair().is_some_and(|kind| matches!(kind.effect(), Effect::NoOverlap))
}
