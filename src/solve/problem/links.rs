//! Rules on two meetings, listed under both of their rows.

use super::NO_ROOM;
use super::Place;
use super::cliques::is_clique;
use super::{Attendance, CompiledProblem, listed_lessons};
use crate::model::{Person, Rule, RuleId, bits};
use crate::rules::PairKind;
use crate::rules::pair::{Compares, Effect, Pair, Pairs};

/// A rule between each meeting of one row and each other meeting of a second row, or of the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Link {
    pub rule: RuleId,
    pub kind: PairKind,
    /// The rule's value. For a rule that makes a block, its length.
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

/// In each method, `own` is the place of the row that lists the link.
impl Link {
    #[inline]
    pub fn is_broken(&self, problem: &CompiledProblem, own: Place, other: Place) -> bool {
        (own.layers & other.layers != 0 || !self.kind.is_in_shared_weeks())
            && self.units(problem, own, other) > 0
    }

    /// The units by which two places break it, in a week where it counts.
    #[inline]
    pub fn units(&self, problem: &CompiledProblem, own: Place, other: Place) -> u32 {
        let (first, second) = if self.leads { (own, other) } else { (other, own) };
        self.kind.units(Pair { first, second, value: self.value, breaks: &problem.breaks })
    }

    /// Those of `starts` on the day of `own` at which it would break the link, whatever its room.
    #[inline]
    pub fn breaking_starts(
        &self,
        problem: &CompiledProblem,
        own: Place,
        starts: u64,
        other: Place,
    ) -> u64 {
        let at = |start: usize| {
            self.is_broken(problem, Place { start: start as u8, room: NO_ROOM, ..own }, other)
        };
        let whole_day = match self.kind.compares() {
            Compares::Days | Compares::NearDays => true,
            Compares::Periods => false,
            Compares::Times | Compares::TimesOfOneDay => own.day != other.day,
        };
        if whole_day {
            if at(0) { starts } else { 0 }
        } else {
            bits(starts).filter(|&start| at(start)).fold(0, |mask, start| mask | 1 << start)
        }
    }
}

pub(super) fn add(problem: &mut CompiledProblem, rules: &[RuleId], attendance: &Attendance) {
    let mut found: Vec<(u32, u32, Link)> = Vec::new();
    for &id in rules {
        let rule = &problem.model.rules[id];
        let Some(kind) = rule.kind.as_pair().filter(|_| !is_clique(rule)) else { continue };
        for (first, second) in pairs(problem, rule, kind, attendance) {
            let value = if matches!(kind.effect(), Effect::OneBlock) {
                block_length(problem, rule, first)
            } else {
                rule.value
            };
            let link = Link {
                rule: id,
                kind,
                value,
                leads: true,
                weight: rule.weight.map_or(0, |weight| weight.0),
            };
            found.push((first, second, link));
            if first != second || kind.is_with_others() {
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
fn pairs(
    problem: &CompiledProblem,
    rule: &Rule,
    kind: PairKind,
    attendance: &Attendance,
) -> Vec<(u32, u32)> {
    let with_others = |people: &dyn Fn(usize) -> Vec<Person>| {
        let of_row = |row: u32| {
            attended(people(row as usize), attendance).into_iter().map(move |other| (row, other))
        };
        problem.lesson_sets(rule).concat().into_iter().flat_map(of_row).collect()
    };
    match kind.pairs() {
        Pairs::WithItsStudents => with_others(&|row| {
            problem.rows[row].atoms.iter().copied().map(Person::Students).collect()
        }),
        Pairs::WithItsLecturers => with_others(&|row| {
            problem.lesson_of(row).teams.iter().flatten().copied().map(Person::Lecturer).collect()
        }),
        Pairs::AnyTwo => later_pairs(&problem.lesson_sets(rule), 0),
        Pairs::TwoRows | Pairs::InOrder | Pairs::Neighbours => {
            let mut pairs = pairs_of_rows(problem, rule, kind);
            pairs.retain(|&pair| !kind.pairs_off() || meet_once(problem, pair));
            pairs
        }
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

/// The pairs of different rows that a rule binds. Neighbours are bound only if both remain.
pub(super) fn pairs_of_rows(
    problem: &CompiledProblem,
    rule: &Rule,
    kind: PairKind,
) -> Vec<(u32, u32)> {
    if kind.pairs() != Pairs::Neighbours {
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

/// The rows that any of these people have.
fn attended(people: Vec<Person>, attendance: &Attendance) -> Vec<u32> {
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
