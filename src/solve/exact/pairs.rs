//! Constraints on two meetings: "not at the same time", rules that link them, and what siblings owe
//! each other.

use rustc_hash::FxHashMap;

use super::values::{Choice, shapes};
use crate::csp::network::{Network, RelationId};
use crate::csp::relation::Relation;
use crate::rules::PairKind;
use crate::solve::problem::{CompiledProblem, Link, Place};

/// All that holds between the times of two meetings. With their shapes, it decides the relation.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct PairTerms {
    clash: bool,
    /// Otherwise, the pairs of teams with which they clash.
    clashing_teams: Vec<(u8, u8)>,
    /// They belong to one row, and agree on its team and pins.
    siblings: bool,
    /// They are interchangeable, so the first is taken to be the earlier.
    ordered: bool,
    links: Vec<(PairKind, u32, bool)>,
}

struct Pairs<'a, 'p> {
    problem: &'p CompiledProblem<'p>,
    times: &'a [Choice<'p>],
    shapes: Vec<usize>,
    relations: FxHashMap<(usize, usize, PairTerms), RelationId>,
}

pub(super) fn add<'p>(
    network: &mut Network<'p>,
    problem: &'p CompiledProblem,
    times: &[Choice<'p>],
    booked: &[Choice<'p>],
) {
    let mut pairs =
        Pairs { problem, times, shapes: shapes(times), relations: FxHashMap::default() };
    let mut is_rival = vec![usize::MAX; problem.rows.len()];
    for (at, row) in problem.rows.iter().enumerate() {
        problem.rivals(at).for_each(|rival| is_rival[rival] = at);
        let mut others: Vec<usize> =
            (problem.rivals(at).chain(row.team_rivals.iter().map(|&rival| rival as usize)))
                .chain(row.linked.iter().map(|linked| linked.row))
                .filter(|&other| other >= at)
                .collect();
        others.sort_unstable();
        others.dedup();
        for other in others {
            let linked = row.linked.binary_search_by_key(&other, |linked| linked.row);
            let links = linked.map_or(&[][..], |found| &row.linked[found].hard);
            let (of_rooms, of_times): (Vec<Link>, Vec<Link>) =
                links.iter().partition(|link| link.kind.looks_at_rooms());
            let clash = is_rival[other] == at;
            let terms = PairTerms {
                clash,
                clashing_teams: if clash { Vec::new() } else { clashing_teams(problem, at, other) },
                siblings: other == at && row.has_choices,
                ordered: false,
                links: of_times.iter().map(|link| (link.kind, link.value, link.leads)).collect(),
            };
            for first in row.events.clone() {
                for second in problem.rows[other].events.clone().filter(|&second| second > first) {
                    let terms =
                        PairTerms { ordered: problem.are_twins(first, second), ..terms.clone() };
                    pairs.bind(network, first, second, terms, &of_times);
                    of_rooms.iter().for_each(|&link| {
                        bind_rooms(network, problem, link, &booked[first], &booked[second])
                    });
                }
            }
        }
    }
}

fn clashing_teams(problem: &CompiledProblem, row: usize, other: usize) -> Vec<(u8, u8)> {
    let teams = |row: usize| 0..problem.lesson_of(row).teams.len() as u8;
    let with = |team: u8| Place { team, ..Place::default() };
    let pairs = teams(row).flat_map(|own| teams(other).map(move |others| (own, others)));
    pairs
        .filter(|&(own, others)| problem.share_lecturer(row, with(own), other, with(others)))
        .collect()
}

fn bind_rooms<'p>(
    network: &mut Network<'p>,
    problem: &'p CompiledProblem,
    link: Link,
    first: &Choice<'p>,
    second: &Choice<'p>,
) {
    let (first, second) = (first.clone(), second.clone());
    network.add_predicate(vec![first.var, second.var], move |values| {
        !link.is_broken(problem, first.place(values[0]), second.place(values[1]))
    });
}

impl Pairs<'_, '_> {
    fn bind(
        &mut self,
        network: &mut Network,
        first: usize,
        second: usize,
        terms: PairTerms,
        links: &[Link],
    ) {
        if terms == PairTerms::default() {
            return;
        }
        let (own, other) = (&self.times[first], &self.times[second]);
        let relation = self.relations.entry((self.shapes[first], self.shapes[second], terms));
        let relation = relation.or_insert_with_key(|(.., terms)| {
            network.add_relation(terms.relation(self.problem, links, own, other))
        });
        network.add_binary(own.var, other.var, *relation);
    }
}

impl PairTerms {
    fn relation(
        &self,
        problem: &CompiledProblem,
        links: &[Link],
        first: &Choice,
        second: &Choice,
    ) -> Relation {
        let places = |choice: &Choice| choice.places().map(|(_, place)| place).collect::<Vec<_>>();
        let (own, others) = (places(first), places(second));
        if *self == (PairTerms { clash: true, ..PairTerms::default() }) {
            let clashes =
                (0..own.len()).flat_map(|a| second.overlapping(0, own[a]).map(move |b| (a, b)));
            return Relation::forbidding(own.len(), others.len(), clashes);
        }
        let fits = |place: Place| usize::from(place.end()) <= problem.periods;
        Relation::from_fn(own.len(), others.len(), |a, b| {
            let (own, other) = (own[a], others[b]);
            // A start that runs past the day is in no domain. Allowing it keeps the relation's
            // reach small.
            !fits(own)
                || !fits(other)
                || !(own.overlaps(other)
                    && (self.clash || self.clashing_teams.contains(&(own.team, other.team)))
                    || self.siblings && !own.agrees_with(other)
                    || self.ordered && a >= b
                    || links.iter().any(|link| link.is_broken(problem, own, other)))
        })
    }
}
