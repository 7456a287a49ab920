//! Rules on two meetings. Each rule's own units say which two places cannot both be taken.

use std::collections::BTreeMap;

use super::Learner;
use crate::rules::pair::Pair;
use crate::rules::{PairKind, Possible};
use crate::sat::{Formula, Lit, reaches};
use crate::solve::problem::{Limit, Link, Owner, Place};

/// Up to this many places of a day are each forbidden by a clause, and more through one gate.
const MOST_WITHOUT_GATE: usize = 3;

impl Learner<'_> {
    pub(super) fn write_link(&mut self, rows: [usize; 2], link: Link, guard: Lit) {
        let problem = self.problem;
        let [own, others] = rows.map(|row| self.places(row, link.kind.looks_at_rooms()));
        self.formula.under(guard, |formula| {
            forbid_pairs(&own, &others, formula, |own, other| link.is_broken(problem, own, other))
        });
    }

    pub(super) fn write_in_room(
        &mut self,
        diary: usize,
        limit: &Limit,
        kind: PairKind,
        guard: Lit,
    ) {
        let problem = self.problem;
        let Owner::Room(room) = problem.diaries[diary].owner else { return };
        let rule = &problem.model.rules[limit.rule];
        let rows = problem.diaries[diary].rows.iter().map(|&row| row as usize);
        let mut alike: BTreeMap<_, (Place, Vec<Lit>)> = BTreeMap::new();
        for row in rows.filter(|&row| rule.sees(problem.lesson_of(row))) {
            for (lit, place) in
                self.places(row, true).into_iter().filter(|it| it.1.room == room.0 as u16)
            {
                let key = (place.day, place.start, place.length, place.layers);
                alike.entry(key).or_insert((place, Vec::new())).1.push(lit);
            }
        }
        let is_broken = |first: Place, second: Place| {
            let pair = Pair { first, second, value: limit.value, breaks: &problem.breaks };
            first.layers & second.layers != 0 && kind.units(pair) > 0
        };
        self.formula.under(guard, |formula| {
            let mut places = Vec::new();
            for (place, lits) in alike.into_values() {
                if is_broken(place, place) {
                    formula.at_most(&lits, 1);
                }
                places.push((formula.any(lits), place));
            }
            forbid_pairs(&places, &places, formula, is_broken);
        });
    }

    /// At each time, the row with fewer meetings has no more than the other has partners for.
    pub(super) fn write_partners(&mut self, diary: usize, kind: PairKind, guard: Lit) {
        let problem = self.problem;
        let [first, second] = [0, 1].map(|at| problem.diaries[diary].rows[at] as usize);
        let mut times: BTreeMap<Option<(u8, u8)>, [Vec<Lit>; 2]> = BTreeMap::new();
        for start in self.starts.of_row(first) {
            times.entry(kind.partner_start(start.place, &problem.breaks)).or_default()[0]
                .push(start.lit);
        }
        for start in self.starts.of_row(second) {
            times.entry(Some((start.place.day, start.place.start))).or_default()[1].push(start.lit);
        }
        let meetings = [first, second].map(|row| problem.rows[row].events.len());
        self.formula.under(guard, |formula| {
            for lits in times.values() {
                let counts = [0, 1].map(|side| formula.count(&lits[side], meetings[side] + 1));
                for side in (0..2).filter(|&side| meetings[side] <= meetings[1 - side]) {
                    for n in 1..=counts[side].len().min(meetings[side]) {
                        formula
                            .require([!reaches(&counts[side], n), reaches(&counts[1 - side], n)]);
                    }
                }
            }
        });
    }
}

/// No place is set against itself, since two meetings never share one.
fn forbid_pairs(
    own: &[Possible],
    others: &[Possible],
    formula: &mut Formula,
    is_broken: impl Fn(Place, Place) -> bool,
) {
    for &(lit, place) in own {
        if !formula.take_work(others.len() as u64) {
            return;
        }
        let broken = others.iter().filter(|other| other.0 != lit && is_broken(place, other.1));
        let mut broken: Vec<Possible> = broken.copied().collect();
        broken.sort_by_key(|other| other.1.day);
        for day in broken.chunk_by(|a, b| a.1.day == b.1.day) {
            let is_own_day = day[0].1.day == place.day && others.contains(&(lit, place));
            if day.len() <= MOST_WITHOUT_GATE || is_own_day {
                day.iter().for_each(|other| formula.not_both(lit, other.0));
            } else {
                let is_taken = formula.any(day.iter().map(|other| other.0));
                formula.not_both(lit, is_taken);
            }
        }
    }
}
