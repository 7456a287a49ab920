//! "Not at the same time", and each person's load stated again over the periods in which they are
//! busy. The search could find that sum by itself, but only by trying every order of the lessons.

use rustc_hash::FxHashSet;

use super::Learner;
use super::starts::Taught;
use crate::model::{Fact, Person, bits};
use crate::sat::{Lit, reaches};
use crate::solve::problem::{CompiledProblem, Measure, Owner, Place};

impl Learner<'_> {
    pub(super) fn write_clashes(&mut self) {
        let (problem, mut stated) = (self.problem, FxHashSet::default());
        for (at, diary) in problem.diaries.iter().enumerate().filter(|(_, it)| !it.overlapping) {
            if diary.limits.iter().any(|limit| matches!(limit.measure, Measure::Week(_))) {
                self.write_loads(&taught_in(problem, at), &mut stated);
            }
        }
        for rows in self.people() {
            self.write_one_at_a_time(&rows, Lit::TRUE);
            if is_tight(problem, &rows) {
                self.write_loads(&rows, &mut stated);
            }
        }
        for clique in &problem.cliques {
            if let Owner::Rule(id) = clique.owner {
                self.write_one_at_a_time(&with_any_team(&clique.rows), self.switch(Fact::Rule(id)));
            }
        }
        for row in (0..problem.rows.len()).filter(|&row| problem.rows[row].events.len() > 1) {
            self.write_one_at_a_time(&[(row, u64::MAX)], Lit::TRUE);
        }
    }

    /// The rows of each lecturer, and of the students whose lessons no other students have too.
    fn people(&self) -> Vec<Vec<Taught>> {
        let problem = self.problem;
        let lecturers =
            self.switches.rows_of.iter().filter(|it| matches!(it.0, Person::Lecturer(_)));
        let taught = |(&person, rows): (&Person, &Vec<u32>)| {
            rows.iter()
                .map(|&row| (row as usize, problem.teams_with(row as usize, person)))
                .collect()
        };
        let is_of_students = |owner| matches!(owner, Owner::Person(Person::Students(_)));
        let is_part_of_more = |rows: &[u32]| {
            let others = problem.rows[rows[0] as usize].cliques.iter();
            others.map(|&other| &problem.cliques[other as usize]).any(|other| {
                is_of_students(other.owner)
                    && other.rows.len() > rows.len()
                    && rows.iter().all(|row| other.rows.binary_search(row).is_ok())
            })
        };
        let students = problem.cliques.iter().filter(|clique| is_of_students(clique.owner));
        let students = students.filter(|clique| !is_part_of_more(&clique.rows));
        students.map(|clique| with_any_team(&clique.rows)).chain(lecturers.map(taught)).collect()
    }

    fn write_one_at_a_time(&mut self, rows: &[Taught], guard: Lit) {
        let mut last = Vec::new();
        for layer in bits(layers_of(self.problem, rows)) {
            if self.formula.is_cut_short() {
                return;
            }
            let cells = self.starts.cells(self.problem, (rows, layer), Place::periods);
            if cells != last {
                self.formula.under(guard, |it| cells.iter().for_each(|cell| it.at_most(cell, 1)));
            }
            last = cells;
        }
    }

    /// For rows that never overlap: as many periods are busy as their meetings have.
    fn write_loads(&mut self, rows: &[Taught], stated: &mut FxHashSet<Vec<Lit>>) {
        for layer in bits(layers_of(self.problem, rows)) {
            if self.formula.is_cut_short() {
                return;
            }
            let busy = self.any_in_cells((rows, layer), Place::periods);
            if !self.formula.take_bytes(4 * busy.len() as u64) || !stated.insert(busy.clone()) {
                continue;
            }
            let loads: Vec<Vec<Lit>> =
                rows.iter().flat_map(|&row| self.loads(row, layer)).collect();
            let (sure, unsure): (Vec<_>, Vec<_>) =
                loads.into_iter().partition(|it| it[0] == Lit::TRUE);
            let (sure, most) = (sure.concat().len(), unsure.concat().len().min(busy.len() + 1));
            let days: Vec<Vec<Lit>> =
                busy.chunks(self.problem.periods).map(<[_]>::to_vec).collect();
            let count = self.formula.count_parts(&days, sure + most + 1);
            let further = self.formula.count_parts(&unsure, most);
            for more in 0..=most + 1 {
                let (is_busy, has) = (reaches(&count, sure + more), reaches(&further, more));
                self.formula.require([!is_busy, has]);
                self.formula.require([is_busy, !has]);
            }
        }
    }

    /// For each set of a row's twins, a literal for each of their periods: whether it is in a
    /// layer.
    fn loads(&mut self, (row, teams): Taught, layer: usize) -> Vec<Vec<Lit>> {
        let problem = self.problem;
        let mut loads = Vec::new();
        for starts in self.starts.of_row(row).chunk_by(|a, b| a.event == b.event) {
            let event = starts[0].event as usize;
            let twins =
                (event..problem.events.len()).take_while(|&it| problem.are_twins(event, it));
            let there = starts.iter().filter(|start| start.runs_in(layer, teams));
            let is_there = if there.clone().count() == starts.len() {
                self.switches.of_row(problem, row)
            } else {
                self.formula.any(there.map(|start| start.lit))
            };
            loads.push(vec![is_there; twins.count() * problem.rows[row].duration]);
        }
        loads.retain(|load| load[0] != Lit::FALSE);
        loads
    }
}

/// A diary's rows, each with the teams that put it there.
pub(super) fn taught_in(problem: &CompiledProblem, diary: usize) -> Vec<Taught> {
    let rows = problem.diaries[diary].rows.iter().map(|&row| row as usize);
    rows.map(|row| (row, problem.membership(row, diary).teams)).collect()
}

fn with_any_team(rows: &[u32]) -> Vec<Taught> {
    rows.iter().map(|&row| (row as usize, u64::MAX)).collect()
}

fn layers_of(problem: &CompiledProblem, rows: &[Taught]) -> u64 {
    rows.iter().fold(0, |all, &(row, _)| all | problem.rows[row].layers)
}

/// Whether the rows could fill more than half of the periods that any of them can start at.
fn is_tight(problem: &CompiledProblem, rows: &[Taught]) -> bool {
    let variants =
        rows.iter().flat_map(|&(row, _)| &problem.variants[problem.variants_of_row(row)]);
    let open = |day: usize| variants.clone().fold(0, |all, it| all | it.starts[day]).count_ones();
    let load = |&(row, _): &Taught| problem.rows[row].events.len() * problem.rows[row].duration;
    rows.len() > 1
        && 2 * rows.iter().map(load).sum::<usize>()
            > (0..problem.days).map(open).sum::<u32>() as usize
}
