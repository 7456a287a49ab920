//! Facts that hold only under a literal of their own.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::Learner;
use crate::model::{Fact, Holder, Kind, Model, Person, bits};
use crate::sat::{Formula, Lit};
use crate::solve::problem::{CompiledProblem, Diary, Owner, Part, Preferences};

/// The others are part of the variants or of the rooms, and always hold.
pub(crate) fn can_switch(model: &Model, fact: Fact) -> bool {
    match fact {
        Fact::Lesson(_) => true,
        Fact::Closure(holder, _) => !matches!(holder, Holder::Room(_)),
        Fact::Rule(id) => !matches!(model.rules[id].kind, Kind::Meeting(_)),
        Fact::Pins(_) | Fact::Travel(_) => false,
    }
}

/// The facts as a problem whose variants leave out the closures that can be switched.
pub(crate) fn problem_to_switch<'m>(model: &'m Model, facts: &[Fact]) -> CompiledProblem<'m> {
    let fixed = facts.iter().copied().filter(|&fact| !can_switch(model, fact)).collect();
    let part: Part = facts.iter().copied().collect();
    CompiledProblem::with_variants_of(model, &part, Preferences::Ignored, &fixed)
}

pub(super) struct Switches {
    lits: FxHashMap<Fact, Lit>,
    /// The rows that each person attends or could teach.
    pub rows_of: BTreeMap<Person, Vec<u32>>,
}

impl Switches {
    pub fn new(problem: &CompiledProblem, facts: &[Fact], formula: &mut Formula) -> Switches {
        let mut rows_of: BTreeMap<Person, Vec<u32>> = BTreeMap::new();
        for (at, row) in (0..).zip(&problem.rows) {
            let lecturers = problem.lesson_of(at as usize).teams.iter().flatten();
            let students = row.atoms.iter().copied().map(Person::Students);
            for person in students.chain(lecturers.copied().map(Person::Lecturer)) {
                let rows = rows_of.entry(person).or_default();
                rows.extend((rows.last() != Some(&at)).then_some(at));
            }
        }
        Switches { lits: facts.iter().map(|&fact| (fact, formula.fresh())).collect(), rows_of }
    }

    pub fn of(&self, fact: Fact) -> Lit {
        self.lits.get(&fact).copied().unwrap_or(Lit::TRUE)
    }

    pub fn of_row(&self, problem: &CompiledProblem, row: usize) -> Lit {
        self.of(Fact::Lesson(problem.rows[row].lesson))
    }

    /// Those that must be on for a diary to have its whole week.
    pub fn of_whole_week(&self, problem: &CompiledProblem, diary: &Diary) -> Vec<Lit> {
        let (rows, holders) = match diary.owner {
            Owner::Person(person) => (&self.rows_of[&person], problem.model.holders_of(person)),
            Owner::Rule(_) | Owner::Room(_) => (&diary.rows, Vec::new()),
        };
        let closures = holders.into_iter().flat_map(|holder| {
            (0..problem.model.closures(holder).len())
                .map(move |at| self.of(Fact::Closure(holder, at)))
        });
        rows.iter().map(|&row| self.of_row(problem, row as usize)).chain(closures).collect()
    }
}

impl Learner<'_> {
    /// The closures that have a switch. The variants keep the others.
    pub(super) fn write_closures(&mut self) {
        let (problem, model) = (self.problem, self.problem.model);
        if !self.switches.lits.keys().any(|fact| matches!(fact, Fact::Closure(..))) {
            return;
        }
        for (row, own) in problem.rows.iter().enumerate() {
            let mut holders: Vec<Holder> = model.holders_around(own.lesson).collect();
            holders.sort_unstable();
            holders.dedup();
            for holder in holders {
                (0..model.closures(holder).len())
                    .for_each(|at| self.write_closure(row, holder, at));
            }
        }
    }

    fn write_closure(&mut self, row: usize, holder: Holder, at: usize) {
        let problem = self.problem;
        let Some(&switch) = self.switches.lits.get(&Fact::Closure(holder, at)) else { return };
        let closed = problem.layers.masks([&problem.model.closures(holder)[at].closed]);
        let teams = match holder {
            Holder::Lecturer(id) => problem.teams_with(row, Person::Lecturer(id)),
            Holder::Lesson(_) | Holder::Group(_) | Holder::Room(_) => u64::MAX,
        };
        for start in self.starts.of_row(row).iter().filter(|it| teams >> it.place.team & 1 == 1) {
            let day = |layer: usize| closed[layer * problem.days + start.place.day as usize];
            if bits(start.place.layers).any(|layer| day(layer) & start.place.periods() != 0) {
                self.formula.require([!switch, !start.lit]);
            }
        }
    }
}
