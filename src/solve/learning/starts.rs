//! A Boolean for each start that a row's meetings may take. Meetings that are interchangeable share
//! theirs, so the search never tries them in another order.

use std::collections::BTreeMap;
use std::ops::Range;

use super::switches::Switches;
use crate::model::bits;
use crate::sat::{Formula, Lit, reaches};
use crate::solve::problem::{Booking, CompiledProblem, NO_ROOM, Place};

#[derive(Clone, Copy)]
pub(super) struct Start {
    pub lit: Lit,
    /// Without a room.
    pub place: Place,
    /// The first of the events that share it.
    pub event: u32,
    /// Its place in the problem's list.
    pub variant: u32,
}

pub(super) struct Starts {
    pub all: Vec<Start>,
    of_row: Vec<Range<usize>>,
}

/// A row with the mask of the teams for which it counts.
pub(super) type Taught = (usize, u64);

impl Starts {
    pub fn new(problem: &CompiledProblem, switches: &Switches, formula: &mut Formula) -> Starts {
        let mut starts = Starts { all: Vec::new(), of_row: Vec::new() };
        for (at, row) in problem.rows.iter().enumerate() {
            let (first, mut event) = (starts.all.len(), row.events.start);
            for twins in
                problem.events[row.events.clone()].chunk_by(|a, b| a.variants == b.variants)
            {
                starts.add(
                    problem,
                    event..event + twins.len(),
                    switches.of_row(problem, at),
                    formula,
                );
                event += twins.len();
            }
            starts.of_row.push(first..starts.all.len());
            if row.has_choices {
                let choices = any_by(starts.of_row(at), formula, |it| (it.team, it.pinning));
                formula.at_most(&choices.into_values().collect::<Vec<_>>(), 1);
            }
        }
        starts
    }

    /// The twins take as many starts as they are if their row is there, and otherwise none.
    fn add(
        &mut self,
        problem: &CompiledProblem,
        twins: Range<usize>,
        is_there: Lit,
        formula: &mut Formula,
    ) {
        let mut days = vec![Vec::new(); problem.days];
        for at in problem.events[twins.start].variants.clone() {
            let variant = &problem.variants[at];
            for (day, period) in variant.times() {
                let (lit, place) = (formula.fresh(), variant.place(day, period, NO_ROOM));
                self.all.push(Start { lit, place, event: twins.start as u32, variant: at as u32 });
                days[day].push(lit);
            }
        }
        let (least, most) = if twins.len() == 1 {
            formula.at_most(&days.concat(), 1);
            let is_placed = formula.any(days.concat());
            (is_placed, is_placed)
        } else {
            let count = formula.count_parts(&days, twins.len() + 1);
            formula.require([!reaches(&count, twins.len() + 1)]);
            (reaches(&count, twins.len()), reaches(&count, 1))
        };
        formula.require([!is_there, least]);
        formula.require([is_there, !most]);
    }

    /// Their places in `all`.
    pub fn range_of(&self, row: usize) -> Range<usize> {
        self.of_row[row].clone()
    }

    pub fn of_row(&self, row: usize) -> &[Start] {
        &self.all[self.range_of(row)]
    }

    /// The starts of some rows that run in a layer.
    pub fn in_layer<'a>(
        &'a self,
        rows: &'a [Taught],
        layer: usize,
    ) -> impl Iterator<Item = &'a Start> {
        rows.iter().flat_map(move |&(row, teams)| {
            self.of_row(row).iter().filter(move |start| start.runs_in(layer, teams))
        })
    }

    /// By day and period, the starts of some rows that take it in a layer. `periods` says which a
    /// place takes.
    pub fn cells(
        &self,
        problem: &CompiledProblem,
        (rows, layer): (&[Taught], usize),
        periods: impl Fn(Place) -> u64,
    ) -> Vec<Vec<Lit>> {
        let mut cells = vec![Vec::new(); problem.days * problem.periods];
        for &Start { lit, place, .. } in self.in_layer(rows, layer) {
            let day = &mut cells[place.day as usize * problem.periods..];
            bits(periods(place)).for_each(|period| day[period].push(lit));
        }
        cells
    }

    /// The starts of these bookings, one for each event.
    pub fn lits_of(&self, problem: &CompiledProblem, bookings: &[Booking]) -> Vec<Lit> {
        let lit = |(event, booking): (usize, &Booking)| {
            let place = Place { room: NO_ROOM, ..booking.place };
            let is_its =
                |it: &&Start| it.place == place && problem.are_twins(it.event as usize, event);
            Some(self.of_row(problem.events[event].row).iter().find(is_its)?.lit)
        };
        bookings.iter().enumerate().filter_map(lit).collect()
    }

    /// For each event, the start that the formula's solution gives it, by its place in `all`.
    pub fn taken(&self, problem: &CompiledProblem, formula: &Formula) -> Vec<Option<usize>> {
        let (mut taken, mut next) = (vec![None; problem.events.len()], 0);
        for (at, start) in self.all.iter().enumerate().filter(|(_, it)| formula.holds(it.lit)) {
            next = next.max(start.event as usize);
            taken[next] = Some(at);
            next += 1;
        }
        taken
    }
}

impl Start {
    pub fn runs_in(&self, layer: usize, teams: u64) -> bool {
        self.place.layers >> layer & teams >> self.place.team & 1 == 1
    }
}

/// For each key, whether a start with that key is taken.
pub(super) fn any_by<K: Ord>(
    starts: &[Start],
    formula: &mut Formula,
    key: impl Fn(Place) -> K,
) -> BTreeMap<K, Lit> {
    let mut lists: BTreeMap<K, Vec<Lit>> = BTreeMap::new();
    starts.iter().for_each(|start| lists.entry(key(start.place)).or_default().push(start.lit));
    lists.into_iter().map(|(key, list)| (key, formula.any(list))).collect()
}
