//! Rules on who teaches which rows, whatever the times. They count in every week.

use super::route::near_pairs;
use super::{About, Also, Aspect, Kind, Scale, Sort, Value, When};
use crate::sat::{Formula, Lit};

kinds! {
    Team(TeamKind):
    same_lecturer::SameLecturer,
    even_loads::EvenLoads,
}

trait TeamRule {
    const ABOUT: About;
    const TAKES: Takes;

    /// The units that any completion must break.
    fn units(value: u32, teaching: &Teaching, chosen: impl Chosen) -> u32;

    /// Requires that there are none. `chosen` says for each team of each row whether it teaches.
    fn clauses(value: u32, teaching: &Teaching, chosen: &[Vec<Lit>], formula: &mut Formula);
}

/// Which rows a rule looks at together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Takes {
    /// Those that it is for. The improver changes their teams together.
    Lessons,
    /// All rows of those of its lecturers who can stand in for each other, directly or through
    /// others.
    Alternatives,
}

/// Some rows and whoever could teach them.
#[derive(Debug)]
pub(crate) struct Teaching {
    pub rows: Vec<TaughtRow>,
    /// The lecturers that the rule sees, by their numbers in the input.
    pub lecturers: Vec<u32>,
    /// Those of the term.
    pub weeks: u64,
}

#[derive(Debug)]
pub(crate) struct TaughtRow {
    /// Sorted places in `Teaching::lecturers`.
    pub teams: Vec<Vec<u32>>,
    /// Its periods in the term.
    pub load: u64,
}

/// The team of the nth row, once one of its meetings is placed.
pub(crate) trait Chosen: Fn(usize) -> Option<usize> + Copy {}

impl<F: Fn(usize) -> Option<usize> + Copy> Chosen for F {}

impl Teaching {
    /// The rows that have their team, with that team.
    fn taught(&self, chosen: impl Chosen) -> impl Iterator<Item = (&TaughtRow, &[u32])> + Clone {
        let rows = self.rows.iter().enumerate();
        rows.filter_map(move |(at, row)| Some((row, row.teams.get(chosen(at)?)?.as_slice())))
    }

    /// Each team of each row, and whether it teaches.
    fn choices<'a>(
        &'a self,
        chosen: &'a [Vec<Lit>],
    ) -> impl Iterator<Item = (&'a TaughtRow, &'a [u32], Lit)> + Clone {
        self.rows.iter().zip(chosen).flat_map(|(row, lits)| {
            row.teams.iter().zip(lits).map(move |(team, &lit)| (row, team.as_slice(), lit))
        })
    }
}

impl TaughtRow {
    fn offers(&self, team: &[u32]) -> bool {
        self.teams.iter().any(|own| own == team)
    }
}

impl TeamKind {
    pub fn units(self, value: u32, teaching: &Teaching, chosen: impl Chosen) -> u32 {
        with_rule!(self, R => R::units(value, teaching, chosen))
    }

    pub fn clauses(
        self,
        value: u32,
        teaching: &Teaching,
        chosen: &[Vec<Lit>],
        formula: &mut Formula,
    ) {
        with_rule!(self, R => R::clauses(value, teaching, chosen, formula))
    }

    pub fn takes(self) -> Takes {
        with_rule!(self, R => R::TAKES)
    }
}
