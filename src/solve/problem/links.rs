//! Rules on two meetings, listed under both of their rows.

use super::{Attendance, CompiledProblem, listed_lessons};
use crate::model::{Family, Kind, Person, Rule, RuleId};

/// A rule between each meeting of one row and each other meeting of a second row, or of the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Link {
    pub rule: RuleId,
    pub kind: Kind,
    /// The rule's value. For `InOneBlock`, the length of the block.
    pub value: u32,
    /// Whether the row that lists the link is the earlier one, or the one that must end or begin
    /// the day.
    pub leads: bool,
    /// Zero for a hard rule.
    pub weight: i64,
}

#[derive(Clone, Debug)]
pub(crate) struct Linked {
    pub row: usize,
    pub hard: Vec<Link>,
    pub weighted: Vec<Link>,
}

pub(super) fn add(problem: &mut CompiledProblem, rules: &[RuleId], attendance: &Attendance) {
    let mut found: Vec<(u32, u32, Link)> = Vec::new();
    for &id in rules {
        let rule = &problem.model.rules[id];
        if rule.kind.family() != Family::Relation {
            continue;
        }
        for (first, second) in pairs(problem, rule, attendance) {
            let value = if rule.kind == Kind::InOneBlock {
                block_length(problem, rule, first)
            } else {
                rule.value
            };
            let link = Link {
                rule: id,
                kind: rule.kind,
                value,
                leads: true,
                weight: rule.weight.map_or(0, |weight| weight.0),
            };
            found.push((first, second, link));
            if first != second || rule.kind.is_on_edge_of_day() {
                found.push((second, first, Link { leads: false, ..link }));
            }
        }
    }
    found.retain(|&(row, other, _)| row != other || problem.rows[row as usize].events.len() > 1);
    found.sort_by_key(|&(row, other, _)| (row, other));
    for same in found.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
        let (hard, weighted) = same.iter().map(|found| found.2).partition(|link| link.weight == 0);
        problem.rows[same[0].0 as usize].linked.push(Linked {
            row: same[0].1 as usize,
            hard,
            weighted,
        });
    }
}

/// The pairs of rows, the leading one first, whose meetings the rule binds two at a time.
fn pairs(problem: &CompiledProblem, rule: &Rule, attendance: &Attendance) -> Vec<(u32, u32)> {
    match rule.kind {
        Kind::SameRoom | Kind::MaxAtOnce => Vec::new(),
        Kind::NotSameTime if rule.is_hard() => Vec::new(),
        Kind::SameTime | Kind::RightBefore => paired_rows(problem, rule)
            .into_iter()
            .filter(|&pair| meet_once(problem, pair))
            .collect(),
        Kind::Before | Kind::BeforeIfSameDay => later_pairs(&problem.lesson_sets(rule), 1),
        kind if kind.is_on_edge_of_day() => {
            let with_others = |row: u32| {
                sharing(problem, kind, row, attendance).into_iter().map(move |other| (row, other))
            };
            problem.lesson_sets(rule).concat().into_iter().flat_map(with_others).collect()
        }
        _ => later_pairs(&problem.lesson_sets(rule), 0),
    }
}

/// Each row with each that is listed at least `offset` places later.
fn later_pairs(sets: &[Vec<u32>], offset: usize) -> Vec<(u32, u32)> {
    let mut pairs = Vec::new();
    for rows in sets {
        for (at, &first) in rows.iter().enumerate() {
            pairs.extend(rows[at + offset..].iter().map(|&second| (first, second)));
        }
    }
    pairs
}

/// The rows whose meetings `SameTime` or `RightBefore` pairs off. The latter binds only neighbours
/// that both remain.
pub(super) fn paired_rows(problem: &CompiledProblem, rule: &Rule) -> Vec<(u32, u32)> {
    if rule.kind == Kind::SameTime {
        return later_pairs(&problem.lesson_sets(rule), 1);
    }
    let rows: Vec<_> = listed_lessons(problem.model, rule)
        .into_iter()
        .map(|lesson| problem.row_of(lesson))
        .collect();
    rows.windows(2).filter_map(|pair| Some((pair[0]? as u32, pair[1]? as u32))).collect()
}

/// Two rows of one meeting each pair off in one way only, so a link can bind them.
pub(super) fn meet_once(problem: &CompiledProblem, (first, second): (u32, u32)) -> bool {
    [first, second].iter().all(|&row| problem.rows[row as usize].events.len() == 1)
}

/// The rows that share a student or a lecturer with this one, whichever the kind is about, itself
/// included.
fn sharing(problem: &CompiledProblem, kind: Kind, row: u32, attendance: &Attendance) -> Vec<u32> {
    let people: Vec<Person> = match kind {
        Kind::EndsDay | Kind::BeginsDay => {
            problem.rows[row as usize].atoms.iter().copied().map(Person::Students).collect()
        }
        _ => problem
            .lesson_of(row as usize)
            .teams
            .iter()
            .flatten()
            .copied()
            .map(Person::Lecturer)
            .collect(),
    };
    let mut rows: Vec<u32> =
        people.into_iter().flat_map(|person| attendance.of(person)).copied().collect();
    rows.sort_unstable();
    rows.dedup();
    rows
}

/// Lessons that were taken away count too, or taking one away would make the rule harder.
fn block_length(problem: &CompiledProblem, rule: &Rule, row: u32) -> u32 {
    let mut lessons = listed_lessons(problem.model, rule);
    if lessons.is_empty() {
        lessons.push(problem.rows[row as usize].lesson);
    }
    let periods = lessons
        .iter()
        .map(|&id| &problem.model.lessons[id])
        .map(|lesson| lesson.meeting_count().saturating_mul(lesson.duration));
    u32::try_from(periods.fold(0, usize::saturating_add)).unwrap_or(u32::MAX)
}
