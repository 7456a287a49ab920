//! Rules on who teaches which lessons.

use super::index::{Held, MeetingIndex, pairs};
use super::{Audit, Who};
use crate::model::{Holder, Kind, LecturerId, LessonId, Person, Rule, RuleId, Scope};
use crate::rules::TeamKind;

pub(super) fn check(index: &MeetingIndex, audit: &mut Audit) {
    for (id, rule) in index.rules() {
        let Kind::Team(kind) = rule.kind else { continue };
        match kind {
            TeamKind::SameLecturer => index.for_lesson_sets(rule, |who, lessons| {
                same_lecturer(index, (id, who), lessons, audit)
            }),
            TeamKind::EvenLoads => even_loads(index, id, rule, audit),
        }
    }
}

/// A lesson's first meeting, which stands for all since they have one team.
fn first<'a>(index: &'a MeetingIndex, lesson: LessonId) -> Option<&'a Held<'a>> {
    index.of(Who::Lesson(lesson)).next().filter(|held| !held.meeting.lecturers.is_empty())
}

fn same_lecturer(
    index: &MeetingIndex,
    broken: (RuleId, Who),
    lessons: &[LessonId],
    audit: &mut Audit,
) {
    let meetings: Vec<&Held> = lessons.iter().filter_map(|&lesson| first(index, lesson)).collect();
    let could_follow = |own: &Held, other: &Held| {
        own.lesson.teams.iter().any(|team| other.meeting.is_taught_by(team))
    };
    for (a, b) in pairs(&meetings).filter(|(a, b)| !a.meeting.is_taught_by(&b.meeting.lecturers)) {
        let share =
            a.meeting.lecturers.iter().any(|lecturer| b.meeting.lecturers.contains(lecturer));
        if !share || could_follow(a, b) || could_follow(b, a) {
            audit.broken(index.model, broken, (1, index.model.calendar.term()), [a.at, b.at]);
        }
    }
}

fn even_loads(index: &MeetingIndex, id: RuleId, rule: &Rule, audit: &mut Audit) {
    let (model, calendar) = (index.model, &index.model.calendar);
    let taught = LessonId::all(&model.lessons)
        .filter_map(|lesson| first(index, lesson))
        .filter(|held| rule.sees(held.lesson));
    let mut loads = vec![0; model.lecturers.len()];
    for held in taught.clone() {
        held.meeting
            .lecturers
            .iter()
            .for_each(|id| loads[id.index()] += held.lesson.periods_in_term());
    }
    let is_bound = |&id: &LecturerId| match &rule.scope {
        Scope::Listed(holders) => holders.contains(&Holder::Lecturer(id)),
        scope => *scope == Scope::Lecturers,
    };
    // Of those in one team and not in the other.
    let busiest = |team: &[LecturerId], other: &[LecturerId]| {
        team.iter()
            .filter(|id| is_bound(id) && !other.contains(id))
            .map(|id| loads[id.index()])
            .max()
    };
    for held in taught {
        let (team, teams) = (&held.meeting.lecturers, &held.lesson.teams);
        if index
            .is_too_early(rule, teams.iter().flatten().map(|&id| Who::Person(Person::Lecturer(id))))
        {
            continue;
        }
        let lead = |other: &Vec<LecturerId>| {
            busiest(team, other)?.checked_sub(held.lesson.periods_in_term() + busiest(other, team)?)
        };
        let periods =
            teams.iter().filter_map(lead).max().unwrap_or(0).div_ceil(calendar.weeks as u64);
        let units = periods.saturating_sub(rule.value.into());
        audit.broken(
            model,
            (id, Who::Lesson(held.meeting.lesson)),
            (units, calendar.term()),
            [held.at],
        );
    }
}
