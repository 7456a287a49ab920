//! What a search that ran out of time fought over most. It is a lead, and no proof.

use std::collections::{BTreeMap, BTreeSet};

use crate::model::{Fact, Holder, Kind, LessonId, RuleId};
use crate::solve::problem::{CompiledProblem, Owner, Part, single};

const MOST_LESSONS: usize = 10;
const MOST_PEOPLE: usize = 5;
const MOST_RULES: usize = 8;

#[derive(Clone, Debug, Default)]
pub(crate) struct Suspects {
    /// The most contested first.
    pub lessons: Vec<LessonId>,
    /// The groups and lecturers with most of the contested lessons.
    pub people: Vec<Holder>,
    /// The hard rules on the most contested lessons.
    pub rules: Vec<RuleId>,
}

impl Suspects {
    /// A rule that the nearest timetable had to bend is the likeliest of all.
    pub fn put_first(&mut self, rules: impl Iterator<Item = RuleId>) {
        let others = std::mem::take(&mut self.rules);
        rules.chain(others).for_each(|rule| super::change::push_new(&mut self.rules, rule));
        self.rules.truncate(MOST_RULES);
    }

    pub(super) fn among(problem: &CompiledProblem, contested: &[(LessonId, f64)]) -> Suspects {
        let model = problem.model;
        // The lessons that were placed once and left alone all have the lowest cost.
        let calm = contested.last().map_or(0.0, |&(_, cost)| cost);
        let fought = contested.iter().filter(|&&(_, cost)| cost > calm);
        let mut costs: BTreeMap<Holder, f64> = BTreeMap::new();
        for &(id, cost) in fought.clone() {
            let lesson = &model.lessons[id];
            let lecturers = lesson.teams.iter().flatten().map(|&id| Holder::Lecturer(id));
            for holder in lesson.groups.iter().map(|&id| Holder::Group(id)).chain(lecturers) {
                *costs.entry(holder).or_default() += (cost - calm) * lesson.meeting_count() as f64;
            }
        }
        let mut rule_costs: BTreeMap<RuleId, f64> = BTreeMap::new();
        for &(id, cost) in fought.clone().take(MOST_LESSONS) {
            rules_on(problem, id)
                .into_iter()
                .for_each(|it| *rule_costs.entry(it).or_default() += cost - calm);
        }
        Suspects {
            lessons: fought.take(MOST_LESSONS).map(|&(id, _)| id).collect(),
            people: costliest(costs, MOST_PEOPLE),
            rules: costliest(rule_costs, MOST_RULES),
        }
    }
}

fn costliest<T>(costs: BTreeMap<T, f64>, most: usize) -> Vec<T> {
    let mut costs: Vec<(T, f64)> = costs.into_iter().collect();
    costs.sort_by(|a, b| b.1.total_cmp(&a.1));
    costs.into_iter().take(most).map(|(it, _)| it).collect()
}

/// The hard rules that bind a lesson.
fn rules_on(problem: &CompiledProblem, lesson: LessonId) -> BTreeSet<RuleId> {
    let Some(at) = problem.row_of(lesson) else { return BTreeSet::new() };
    let (model, row) = (problem.model, &problem.rows[at]);
    let diaries = row.diaries.iter().map(|membership| &problem.diaries[membership.diary as usize]);
    let cliques =
        row.cliques.iter().filter_map(|&clique| match problem.cliques[clique as usize].owner {
            Owner::Rule(id) => Some(id),
            Owner::Person(_) | Owner::Room(_) => None,
        });
    let lecturers = model.lessons[lesson].teams.concat();
    let on_meetings = Part::Whole.about(model, &[lesson]).into_iter().filter_map(|fact| {
        let Fact::Rule(id) = fact else { return None };
        let rule = &model.rules[id];
        let covers =
            rule.sees(&model.lessons[lesson]) && single::covers(problem, rule, at, &lecturers);
        (matches!(rule.kind, Kind::Meeting(_)) && covers).then_some(id)
    });
    (diaries.flat_map(|diary| &diary.limits).map(|limit| limit.rule))
        .chain(row.linked.iter().flat_map(|linked| &linked.hard).map(|link| link.rule))
        .chain(cliques)
        .chain(on_meetings)
        .collect()
}
