//! Rules on a week, pruned by the bounds that the other searches use too.

use std::cell::RefCell;
use std::rc::Rc;

use super::values::Choice;
use crate::csp::Var;
use crate::csp::domains::{Domains, Halt, Pruned};
use crate::csp::network::{Network, Propagator, Schedule};
use crate::model::bits;
use crate::solve::problem::Sensitivity;
use crate::solve::problem::{Check, CompiledProblem, Membership, Place, Variant};
use crate::solve::state::State;

/// A diary whose meetings have at most this many arrangements is also a table, which looks at all
/// of them together.
const SMALL_TABLE: usize = 2000;

pub(super) fn add<'p>(
    network: &mut Network<'p>,
    problem: &'p CompiledProblem,
    times: &[Choice<'p>],
    booked: &[Choice<'p>],
) {
    if problem.diaries.is_empty() {
        return;
    }
    let state = Rc::new(RefCell::new(State::new(problem)));
    for (at, diary) in problem.diaries.iter().enumerate() {
        let (of_times, of_rooms): (Vec<&Check>, Vec<&Check>) =
            diary.hard.iter().partition(|check| Sensitivity::of(check) == Sensitivity::Nothing);
        for (checks, choices) in [(of_times, times), (of_rooms, booked)]
            .into_iter()
            .filter(|(checks, _)| !checks.is_empty())
        {
            let member = |event: usize| {
                (choices[event].clone(), problem.membership(problem.events[event].row, at))
            };
            let members: Vec<(Choice, Membership)> =
                problem.events_of(&diary.rows).map(member).collect();
            let propagator = DiaryPropagator {
                state: state.clone(),
                diary: at,
                checks,
                layers: diary
                    .rows
                    .iter()
                    .fold(0, |all, &row| all | problem.rows[row as usize].layers),
                scope: members.iter().map(|(choice, _)| choice.var).collect(),
                members,
            };
            if propagator.scope.len() > 1
                && propagator.looks_ahead()
                && propagator.arrangements() <= SMALL_TABLE
            {
                let table = propagator.clone();
                network.add_predicate(propagator.scope.clone(), move |values| table.allows(values));
            }
            network.add_propagator(propagator);
        }
    }
}

/// Removes each value that, with the meetings fixed so far, is bound to break one of a diary's
/// checks.
#[derive(Clone)]
struct DiaryPropagator<'p> {
    /// Empty between calls, so that all diaries can share it.
    state: Rc<RefCell<State<'p>>>,
    diary: usize,
    checks: Vec<&'p Check>,
    layers: u64,
    members: Vec<(Choice<'p>, Membership)>,
    scope: Vec<Var>,
}

impl DiaryPropagator<'_> {
    /// Whether a check counts on meetings still to come, and is therefore weak until the last of
    /// them.
    fn looks_ahead(&self) -> bool {
        self.checks.iter().any(|check| check.needs_whole_week())
    }

    fn arrangements(&self) -> usize {
        let starts = |(choice, _): &(Choice, Membership)| {
            choice.variants.iter().flat_map(Variant::times).count()
        };
        self.members.iter().map(starts).fold(1, usize::saturating_mul)
    }

    fn holds(&self, state: &State) -> bool {
        self.checks.iter().all(|check| {
            bits(check.layers(state.problem, self.layers))
                .all(|layer| state.excess(self.diary, check, layer) == 0)
        })
    }

    fn allows(&self, values: &[usize]) -> bool {
        let state = &mut *self.state.borrow_mut();
        let place = |at: usize| self.members[at].0.place(values[at]);
        let inside =
            |at: usize| Place { layers: self.members[at].1.layers_of(place(at)), ..place(at) };
        let overlap = |at: usize| (0..at).any(|earlier| inside(earlier).overlaps(inside(at)));
        if !state.problem.diaries[self.diary].overlapping && (0..values.len()).any(overlap) {
            return false;
        }
        (self.members.iter().enumerate()).for_each(|(at, (choice, membership))| {
            state.put_back(*membership, choice.event, place(at))
        });
        let holds = self.holds(state);
        self.clear(state);
        holds
    }

    fn clear(&self, state: &mut State) {
        for (choice, membership) in &self.members {
            if state.places()[choice.event].is_placed() {
                state.lift(*membership, choice.event);
            }
        }
    }

    fn prune(&self, state: &mut State, domains: &mut Domains) -> Pruned {
        let of_week = 2 + state.problem.days * (1 + state.problem.diaries[self.diary].breadth());
        let trial = 6 + self.checks.len() * self.layers.count_ones() as usize * of_week;
        domains.meter.charge(trial + 8 * self.members.len());
        if !self.holds(state) {
            return Err(Halt::Wipeout);
        }
        for (choice, membership) in &self.members {
            if state.places()[choice.event].is_placed() {
                continue;
            }
            domains.meter.charge(trial * domains.size(choice.var));
            domains.meter.poll()?;
            domains.retain(choice.var, |value| {
                state.put_back(*membership, choice.event, choice.place(value));
                let holds = self.holds(state);
                state.lift(*membership, choice.event);
                holds
            })?;
        }
        Ok(())
    }
}

impl Propagator for DiaryPropagator<'_> {
    fn scope(&self) -> &[Var] {
        &self.scope
    }

    fn schedule(&self) -> Schedule {
        Schedule { only_when_fixed: true, ..Schedule::default() }
    }

    /// The binary constraints go first, so no value here overlaps a fixed meeting of the same
    /// person.
    fn propagate(&mut self, domains: &mut Domains) -> Pruned {
        let state = &mut *self.state.borrow_mut();
        for (choice, membership) in &self.members {
            if let Some(value) = domains.fixed(choice.var) {
                state.put_back(*membership, choice.event, choice.place(value));
            }
        }
        let pruned = self.prune(state, domains);
        self.clear(state);
        pruned
    }
}
