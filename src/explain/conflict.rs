//! A conflict: its facts, what they come to, and a picture of the week that they fight over.

use std::collections::BTreeMap;

use super::cause::{Cause, diagnose};
use super::change::Repair;
use super::oracle::{Oracle, problem_of};
use super::shrink::{Core, shortage_in};
use crate::model::{Fact, Holder, LessonId, Model, Person, RoomId, RuleId, Timetable};
use crate::solve::counting::{Scarce, Shortage, cover, only_room};
use crate::solve::decide::Proof;
use crate::solve::problem::{Clique, CompiledProblem, Owner, Row, Variant};

#[derive(Clone, Debug)]
pub(crate) struct Conflict {
    /// Sorted. They have no timetable with all other facts taken away.
    pub facts: Vec<Fact>,
    pub is_minimal: bool,
    /// A shortage here counts all lessons that share in it, which can be more than the facts list.
    pub cause: Cause,
    /// For each day, the periods that any of its meetings could use alone.
    pub open: Vec<u64>,
    /// The lessons that meet once and can start at only one day and period, with those.
    pub held: Vec<(LessonId, usize, usize)>,
    /// As many of its meetings as were found to fit.
    pub squeeze: Option<Timetable>,
    /// Whoever ties some of its lessons together, with those.
    pub links: Vec<(Tie, Vec<LessonId>)>,
    /// The least disruptive first.
    pub repairs: Vec<Repair>,
    /// If one of its rules fails for others too. Its first repair is then for all of them.
    pub reach: Option<Reach>,
    /// The rules that have no conflict of their own, and that its first repair eases too.
    pub further: Vec<Reach>,
}

/// All for whom a rule, or rules that say the same, must give way.
#[derive(Clone, Debug)]
pub(crate) struct Reach {
    pub rule: RuleId,
    /// It is proved for each that no timetable keeps it as stated while the others are eased no
    /// further.
    pub proved: Vec<Holder>,
    /// For these the search only found no such timetable.
    pub unproved: Vec<Holder>,
}

/// What keeps lessons from overlapping.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Tie {
    Person(Person),
    /// They have no other room.
    Room(RoomId),
}

pub(super) fn lessons_in(facts: &[Fact]) -> impl Iterator<Item = LessonId> + Clone + '_ {
    facts.iter().filter_map(|fact| if let Fact::Lesson(id) = *fact { Some(id) } else { None })
}

impl Conflict {
    pub(super) fn unshrunk(model: &Model, proof: Proof) -> Conflict {
        let problem = problem_of(model, &proof.facts);
        let cause = match proof.shortage {
            Some(shortage) if shortage.scarce != Scarce::Place => Cause::Shortage(shortage),
            Some(shortage) => diagnose(&problem, &proof.facts, Some(shortage)),
            None => Cause::Search,
        };
        Conflict::new(&problem, Core { facts: proof.facts, is_minimal: false }, cause)
    }

    /// `near` are further lessons that may share in its shortage.
    pub(super) fn of_core(
        oracle: &Oracle,
        whole: &CompiledProblem,
        core: Core,
        near: &[LessonId],
    ) -> Conflict {
        let problem = problem_of(whole.model, &core.facts);
        let cause = match diagnose(&problem, &core.facts, shortage_in(whole.model, &core.facts)) {
            Cause::Shortage(shortage) => {
                Cause::Shortage(in_full(whole, &core.facts, &shortage, near).unwrap_or(shortage))
            }
            cause => cause,
        };
        let squeeze = oracle.fullest(&problem, 200 + 4 * problem.events.len() as u64);
        Conflict { squeeze: Some(squeeze), ..Conflict::new(&problem, core, cause) }
    }

    fn new(problem: &CompiledProblem, core: Core, cause: Cause) -> Conflict {
        let open = (0..problem.days)
            .map(|day| problem.variants.iter().fold(0, |all, variant| all | cover(variant, day)))
            .collect();
        let held = |row: &Row| {
            let mut times =
                problem.variants_of(row.events.clone().next()?).iter().flat_map(Variant::times);
            let (day, period) = times.next()?;
            (row.events.len() == 1 && times.all(|time| time == (day, period)))
                .then_some((row.lesson, day, period))
        };
        let held = problem.rows.iter().filter_map(held).collect();
        let links = if core.is_minimal { links(problem) } else { Vec::new() };
        Conflict {
            facts: core.facts,
            is_minimal: core.is_minimal,
            cause,
            open,
            held,
            squeeze: None,
            links,
            repairs: Vec::new(),
            reach: None,
            further: Vec::new(),
        }
    }

    pub fn lessons(&self) -> impl Iterator<Item = LessonId> + Clone + '_ {
        lessons_in(&self.facts)
    }

    pub fn shortage(&self) -> Option<&Shortage> {
        if let Cause::Shortage(shortage) = &self.cause { Some(shortage) } else { None }
    }
}

/// The people and rooms with two or more lessons, but for those whose lessons another has too.
fn links(problem: &CompiledProblem) -> Vec<(Tie, Vec<LessonId>)> {
    let person = |clique: &Clique| {
        if let Owner::Person(person) = clique.owner {
            Some((Tie::Person(person), clique.rows.clone()))
        } else {
            None
        }
    };
    let mut rows_in_room: BTreeMap<u16, Vec<u32>> = BTreeMap::new();
    for row in 0..problem.rows.len() {
        only_room(problem, row)
            .into_iter()
            .for_each(|room| rows_in_room.entry(room).or_default().push(row as u32));
    }
    let rooms = rows_in_room.into_iter().map(|(room, rows)| (Tie::Room(RoomId(room.into())), rows));
    let mut all: Vec<(Tie, Vec<u32>)> = problem
        .cliques
        .iter()
        .filter_map(person)
        .chain(rooms)
        .filter(|(_, rows)| rows.len() > 1)
        .collect();
    all.sort_by_key(|(_, rows)| std::cmp::Reverse(rows.len()));
    let mut links: Vec<(Tie, Vec<LessonId>)> = Vec::new();
    for (tie, rows) in all {
        let lessons: Vec<LessonId> =
            rows.iter().map(|&row| problem.rows[row as usize].lesson).collect();
        if !links.iter().any(|(_, known)| lessons.iter().all(|lesson| known.contains(lesson))) {
            links.push((tie, lessons));
        }
    }
    links
}

/// The same shortage with every lesson that shares in it: 64 lectures for 60 periods, where 61 make
/// the conflict.
fn in_full(
    whole: &CompiledProblem,
    facts: &[Fact],
    shortage: &Shortage,
    near: &[LessonId],
) -> Option<Shortage> {
    let rows = 0..whole.rows.len();
    let attends = |row: &usize, person: Person| match person {
        Person::Students(atom) => whole.rows[*row].atoms.binary_search(&atom).is_ok(),
        Person::Lecturer(id) => {
            whole.lesson_of(*row).teams.iter().flatten().any(|&other| other == id)
        }
    };
    let sharing: Vec<usize> = match &shortage.scarce {
        Scarce::Periods(Owner::Person(person)) | Scarce::Allowance(Owner::Person(person), _) => {
            rows.filter(|row| attends(row, *person)).collect()
        }
        Scarce::Rooms(rooms) => {
            let is_scarce = |room: &u16| rooms.iter().any(|id| id.0 == u32::from(*room));
            rows.filter(|&row| {
                whole.rows[row]
                    .events
                    .clone()
                    .any(|event| whole.rooms_of(event).iter().all(is_scarce))
            })
            .collect()
        }
        _ => near.iter().filter_map(|&lesson| whole.row_of(lesson)).collect(),
    };
    let has_place = |&row: &usize| {
        whole.rows[row].events.clone().all(|event| !whole.variants_of(event).is_empty())
    };
    let more =
        sharing.into_iter().filter(has_place).map(|row| Fact::Lesson(whole.rows[row].lesson));
    let full = shortage_in(whole.model, &facts.iter().copied().chain(more).collect::<Vec<_>>())?;
    let holds_it = shortage.lessons.iter().all(|lesson| full.lessons.binary_search(lesson).is_ok());
    (holds_it && std::mem::discriminant(&full.scarce) == std::mem::discriminant(&shortage.scarce))
        .then_some(full)
}
