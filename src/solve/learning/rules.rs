//! Hands each hard rule what its clauses need, under the switches that it depends on.

use std::collections::BTreeMap;

use super::Learner;
use super::starts::any_by;
use super::switches::Switches;
use crate::model::{Fact, RuleId};
use crate::rules::set::{Limits, SetLits};
use crate::rules::{Breaches, Possible, SetKind, TeamKind};
use crate::sat::Lit;
use crate::solve::problem::{CompiledProblem, Limit, Link, Measure, Sensitivity};

/// When a rule is written: at once, or when rooms have their names.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stage {
    Times,
    Rooms,
}

/// Where in the problem a rule applies.
#[derive(Clone, Copy)]
enum Use {
    /// A diary, and one of its limits.
    Limit(usize, usize),
    /// Two rows.
    Link(usize, usize, Link),
}

/// A rule as it is stated, or with another value, and its switch.
#[derive(Clone, Copy)]
struct Version {
    value: Option<u32>,
    switch: Lit,
}

pub(super) struct Versions(BTreeMap<RuleId, (Vec<Use>, Vec<Version>)>);

impl Versions {
    pub fn new(problem: &CompiledProblem, switches: &Switches) -> Versions {
        let mut uses: BTreeMap<RuleId, Vec<Use>> = BTreeMap::new();
        for (at, diary) in problem.diaries.iter().enumerate() {
            for (nth, limit) in diary.limits.iter().enumerate().filter(|(_, it)| it.weight == 0) {
                uses.entry(limit.rule).or_default().push(Use::Limit(at, nth));
            }
        }
        for (at, row) in problem.rows.iter().enumerate() {
            for linked in &row.linked {
                for &link in linked.hard.iter().filter(|link| link.leads) {
                    uses.entry(link.rule).or_default().push(Use::Link(at, linked.row, link));
                }
            }
        }
        let stated = |rule| vec![Version { value: None, switch: switches.of(Fact::Rule(rule)) }];
        Versions(uses.into_iter().map(|(rule, uses)| (rule, (uses, stated(rule)))).collect())
    }
}

impl Learner<'_> {
    pub(super) fn write_rules(&mut self, stage: Stage) {
        let rules = std::mem::take(&mut self.versions.0);
        for (uses, versions) in rules.values() {
            versions.iter().for_each(|&version| self.write_version(uses, version, stage));
        }
        self.versions.0 = rules;
    }

    /// A switch for a switched rule with any value. `None` if it binds nothing but cliques.
    pub fn switch_with_value(&mut self, rule: RuleId, value: u32) -> Option<Lit> {
        let (uses, versions) = self.versions.0.get_mut(&rule)?;
        let value = Some(value).filter(|&value| value != self.problem.model.rules[rule].value);
        if let Some(known) = versions.iter().find(|version| version.value == value) {
            return Some(known.switch);
        }
        let (uses, version) = (uses.clone(), Version { value, switch: self.formula.fresh() });
        versions.push(version);
        self.write_version(&uses, version, Stage::Times);
        if self.named_rooms.is_some() {
            self.write_version(&uses, version, Stage::Rooms);
        }
        Some(version.switch)
    }

    fn write_version(&mut self, uses: &[Use], Version { value, switch }: Version, stage: Stage) {
        let stage_of = |looks_at_rooms| if looks_at_rooms { Stage::Rooms } else { Stage::Times };
        for &applied in uses {
            match applied {
                _ if self.formula.is_cut_short() => return,
                Use::Link(row, other, link) if stage_of(link.kind.looks_at_rooms()) == stage => {
                    let link = Link { value: value.unwrap_or(link.value), ..link };
                    self.write_link([row, other], link, switch);
                }
                Use::Limit(diary, nth) => {
                    let limit = &self.problem.diaries[diary].limits[nth];
                    if stage_of(looks_at_rooms(limit)) == stage {
                        let limit = Limit { value: value.unwrap_or(limit.value), ..limit.clone() };
                        self.write_limit(diary, &limit, switch);
                    }
                }
                Use::Link(..) => {}
            }
        }
    }

    fn write_limit(&mut self, diary: usize, limit: &Limit, switch: Lit) {
        let mut needed = vec![switch];
        if limit.kind.needs_whole_week() || matches!(limit.measure, Measure::Partners(_)) {
            needed.extend(self.switches.of_whole_week(self.problem, &self.problem.diaries[diary]));
        }
        let guard = self.formula.all(needed);
        match limit.measure {
            Measure::Week(kind) => self.write_week(diary, limit, kind, guard),
            Measure::Route(kind) => self.write_route(diary, limit, kind, guard),
            Measure::Set(kind) => self.write_set(diary, limit, kind, guard),
            Measure::Partners(kind) => self.write_partners(diary, kind, guard),
            Measure::InRoom(kind) => self.write_in_room(diary, limit, kind, guard),
            Measure::Team(kind) => self.write_team(diary, limit, kind, guard),
        }
    }

    fn write_set(&mut self, diary: usize, limit: &Limit, kind: SetKind, guard: Lit) {
        let (problem, with_rooms) = (self.problem, looks_at_rooms(limit));
        let rows = problem.diaries[diary].rows.iter();
        let rows: Vec<_> = rows.map(|&row| self.places(row as usize, with_rooms)).collect();
        let layers =
            if kind.limits() == Limits::MeetingsAtOnce { problem.layers.count() } else { 1 };
        for layer in 0..layers {
            let when = limit.when_in(layer, problem.days);
            let set = SetLits { value: limit.value, layer, when, rows: &rows };
            self.forbid(limit, guard, |breaches| kind.clauses(set, breaches));
        }
    }

    fn write_team(&mut self, diary: usize, limit: &Limit, kind: TeamKind, guard: Lit) {
        let Some(teaching) = &limit.teaching else { return };
        let problem = self.problem;
        let mut of_row = |row: usize| -> Vec<Lit> {
            let taken = any_by(self.starts.of_row(row), &mut self.formula, |place| place.team);
            let teams = 0..problem.lesson_of(row).teams.len() as u8;
            teams.map(|team| taken.get(&team).copied().unwrap_or(Lit::FALSE)).collect()
        };
        let chosen: Vec<_> =
            problem.diaries[diary].rows.iter().map(|&it| of_row(it as usize)).collect();
        self.formula.under(guard, |formula| kind.clauses(limit.value, teaching, &chosen, formula));
    }

    pub(super) fn forbid(&mut self, limit: &Limit, guard: Lit, write: impl FnOnce(&mut Breaches)) {
        self.formula.under(guard, |formula| Breaches::forbid(formula, limit.tolerance, write));
    }

    /// The places that a row's meetings may take. They have rooms only if asked, and once those are
    /// named.
    pub(super) fn places(&self, row: usize, with_rooms: bool) -> Vec<Possible> {
        match self.named_rooms.as_ref().filter(|_| with_rooms) {
            Some(rooms) => {
                self.starts.range_of(row).flat_map(|at| rooms.places(&self.starts, at)).collect()
            }
            None => self.starts.of_row(row).iter().map(|start| (start.lit, start.place)).collect(),
        }
    }
}

pub(super) fn looks_at_rooms(limit: &Limit) -> bool {
    Sensitivity::of_limit(limit) != Sensitivity::Nothing
}
