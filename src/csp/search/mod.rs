//! The complete search: two-way branching that maintains a consistency (MAC), with restarts and
//! nogoods.

mod degrees;
mod nogoods;
mod orders;
mod propagation;
mod scopes;

use std::rc::Rc;

use self::nogoods::Assignment;
use self::orders::Chooser;
use self::propagation::Propagation;
use super::binary::Graph;
use super::budget::Stop;
use super::domains::{Domains, Halt, Pruned, Var};
use super::meter::Counters;
use super::network::Network;
use super::rng::Rng;
use super::settings::{Settings, VariableOrder};

/// The failures allowed before the first restart, and the factor by which each restart raises that
/// number.
const FIRST_CUTOFF: f64 = 30.0;
const CUTOFF_GROWTH: f64 = 1.1;
const NO_VALUE: u32 = u32::MAX;

/// How a run of the search ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    /// A value for each variable, in the order in which they were made.
    Solution(Vec<usize>),
    /// There is no solution, or none besides those already returned.
    Unsatisfiable,
    OutOfBudget,
}

/// A step on the path from the root.
#[derive(Clone, Copy)]
enum Decision {
    /// The variable was given this value. `mark` restores the degrees.
    Take { assignment: Assignment, mark: usize },
    /// That led to no further solution, so the value was removed.
    Refute(Assignment),
}

/// A search that can be paused and resumed, and that yields each solution once.
pub(crate) struct Search<'a> {
    /// `None` if some variable had no value to begin with.
    tree: Option<Tree<'a>>,
}

impl<'a> Search<'a> {
    /// Of the settings it reads neither the method nor the limits: [`Search::run`] takes a budget.
    pub(crate) fn new(network: Network<'a>, settings: &Settings) -> Search<'a> {
        let interchangeable_from = network.interchangeable_from;
        Search {
            tree: Propagation::new(network, settings)
                .map(|state| Tree::new(state, settings, interchangeable_from)),
        }
    }

    /// Tries this value first for this variable, until the search has found a better one.
    pub(crate) fn hint(&mut self, var: Var, value: usize) {
        if let Some(tree) =
            self.tree.as_mut().filter(|tree| value < tree.state.graph.sizes[var.index()])
        {
            tree.preferred[var.index()] = value as u32;
        }
    }

    /// Searches on for about `steps` more steps, or until `stop` is due. After a solution it seeks
    /// the next.
    pub(crate) fn run(&mut self, steps: u64, stop: &Stop) -> Verdict {
        let Some(tree) = &mut self.tree else { return Verdict::Unsatisfiable };
        tree.state.domains.meter.allow(steps, stop);
        tree.run()
    }

    /// Propagates without branching, and returns the domains unless that fails.
    pub(crate) fn propagate(&mut self, steps: u64, stop: &Stop) -> Result<&Domains, Halt> {
        let tree = self.tree.as_mut().filter(|tree| !tree.failed).ok_or(Halt::Wipeout)?;
        tree.state.domains.meter.allow(steps, stop);
        tree.propagate().map(|()| &tree.state.domains)
    }

    /// The binary constraints and the domains, which are the root's until the first run. `None` if
    /// one is empty.
    pub(super) fn root(&self) -> Option<(Rc<Graph>, &Domains)> {
        self.tree.as_ref().map(|tree| (tree.state.graph.clone(), &tree.state.domains))
    }

    /// The work of all runs so far.
    pub(crate) fn counters(&self) -> Counters {
        self.tree.as_ref().map(|tree| tree.state.domains.meter.counters).unwrap_or_default()
    }

    /// How often a constraint on this variable has failed: high for the variables at the heart of a
    /// conflict.
    pub(crate) fn weight(&self, var: Var) -> u64 {
        self.tree.as_ref().map_or(0, |tree| tree.state.degrees.failures[var.index()])
    }
}

struct Tree<'a> {
    state: Propagation<'a>,
    chooser: Chooser,
    path: Vec<Decision>,
    /// Whether the current node has failed or has been returned as a solution.
    failed: bool,
    /// The failures since the last restart, and how many are allowed.
    failures: u64,
    cutoff: f64,
    memory: bool,
    /// The variable whose value failed last. It is chosen again until it gets one that holds.
    last_conflict: Option<Var>,
    /// The value to try first for each variable.
    preferred: Vec<u32>,
    /// The most variables that were fixed at once since the last restart.
    deepest: usize,
    interchangeable_from: Option<usize>,
    rng: Rng,
}

impl<'a> Tree<'a> {
    fn new(
        state: Propagation<'a>,
        settings: &Settings,
        interchangeable_from: Option<usize>,
    ) -> Tree<'a> {
        let vars = state.domains.vars().len();
        let (mut chooser, mut rng) =
            (Chooser::new(settings.variable_order, vars), Rng::new(settings.seed));
        // Ties go by lot after each restart. Before the first, the default seed keeps the order of
        // the variables.
        if settings.restarts && settings.seed != 0 {
            rng.shuffle(&mut chooser.ranks);
        }
        Tree {
            state,
            chooser,
            path: Vec::new(),
            failed: false,
            failures: 0,
            cutoff: if settings.restarts { FIRST_CUTOFF } else { f64::INFINITY },
            memory: settings.memory,
            last_conflict: None,
            preferred: vec![NO_VALUE; vars],
            deepest: 0,
            interchangeable_from,
            rng,
        }
    }

    fn run(&mut self) -> Verdict {
        loop {
            if self.failed && self.state.domains.is_at_root() {
                return Verdict::Unsatisfiable;
            }
            if self.state.domains.meter.is_spent() {
                return Verdict::OutOfBudget;
            }
            if self.failed {
                self.failed = self.refute().is_err();
                continue;
            }
            match self.propagate() {
                Err(Halt::Wipeout) => {}
                Err(Halt::Interrupted) => return Verdict::OutOfBudget,
                Ok(()) if self.failures as f64 >= self.cutoff => {
                    self.cutoff *= CUTOFF_GROWTH;
                    self.restart();
                }
                Ok(()) if self.branch() => {}
                Ok(()) => return self.solution(),
            }
        }
    }

    fn propagate(&mut self) -> Pruned {
        let outcome = self
            .state
            .propagate(matches!(self.chooser.order, VariableOrder::Abs | VariableOrder::Adw));
        match outcome {
            Ok(()) => {}
            Err(Halt::Wipeout) => {
                self.failed = true;
                self.failures += 1;
                self.state.domains.meter.counters.failures += 1;
                if let Some(Decision::Take { assignment, .. }) =
                    self.path.last().filter(|_| self.memory)
                {
                    self.last_conflict = Some(assignment.var);
                }
            }
            // Half-done propagation cannot be taken up again, so the next run starts afresh from
            // the root.
            Err(Halt::Interrupted) => {
                self.restart();
                self.state.schedule_everything();
            }
        }
        outcome
    }

    fn solution(&mut self) -> Verdict {
        // Whoever asks for a second solution is counting, and restarts would only pile up nogoods.
        self.cutoff = f64::INFINITY;
        self.failed = true;
        let domains = &mut self.state.domains;
        domains.meter.charge(domains.vars().len());
        Verdict::Solution(domains.vars().map(|var| domains.min(var)).collect())
    }

    /// Gives some variable a value, unless all are fixed.
    fn branch(&mut self) -> bool {
        let Propagation { domains, graph, scopes, degrees, .. } = &mut self.state;
        let mark = degrees.retire_fixed(graph, scopes, domains);
        if self.memory && mark > self.deepest {
            for &var in &degrees.retired()[self.deepest..] {
                self.preferred[var.index()] = domains.min(var) as u32;
            }
            self.deepest = mark;
        }
        self.last_conflict = self.last_conflict.filter(|&var| domains.size(var) > 1);
        let Some(var) = self.last_conflict.or_else(|| self.chooser.choose(graph, domains, degrees))
        else {
            return false;
        };
        let preferred = Some(self.preferred[var.index()])
            .filter(|&value| value != NO_VALUE)
            .map(|value| value as usize);
        let value = preferred
            .filter(|&value| domains.contains(var, value))
            .unwrap_or_else(|| domains.min(var));
        self.path
            .push(Decision::Take { assignment: Assignment { var, value: value as u32 }, mark });
        domains.meter.counters.nodes += 1;
        domains.push_level();
        self.failed = domains.fix(var, value).is_err();
        true
    }

    /// Undoes the last value given, and removes it from its domain.
    fn refute(&mut self) -> Pruned {
        while let Some(decision) = self.path.pop() {
            if let Decision::Take { assignment, mark } = decision {
                self.undo(mark);
                self.state.domains.meter.counters.nodes += 1;
                return self.equivalents(assignment).chain([assignment]).try_for_each(
                    |assignment| {
                        self.path.push(Decision::Refute(assignment));
                        self.state.domains.remove(assignment.var, assignment.value as usize)
                    },
                );
            }
        }
        Err(Halt::Wipeout)
    }

    fn undo(&mut self, mark: usize) {
        let Propagation { domains, graph, scopes, degrees, .. } = &mut self.state;
        domains.pop_level();
        degrees.restore(graph, scopes, mark);
    }

    /// The other assignments that fail if this one does: interchangeable values that no decision
    /// has used are all alike.
    fn equivalents(
        &self,
        Assignment { var, value }: Assignment,
    ) -> impl Iterator<Item = Assignment> + use<> {
        let mut alike = Vec::new();
        if let Some(first) = self.interchangeable_from.filter(|&first| value as usize >= first) {
            alike.extend(
                self.state
                    .domains
                    .values(var)
                    .filter(|&value| value >= first)
                    .map(|value| value as u32),
            );
            for decision in &self.path {
                if let Decision::Take { assignment, .. } = decision {
                    alike.retain(|&value| value != assignment.value);
                }
            }
            if !alike.contains(&value) {
                alike.clear();
            }
        }
        alike
            .into_iter()
            .filter(move |&other| other != value)
            .map(move |value| Assignment { var, value })
    }

    /// Goes back to the root, and keeps each refuted value as a nogood with the values that were
    /// given before it.
    fn restart(&mut self) {
        let path = std::mem::take(&mut self.path);
        for decision in path.iter().rev() {
            if let Decision::Take { mark, .. } = *decision {
                self.undo(mark);
            }
        }
        let Propagation { domains, nogoods, .. } = &mut self.state;
        let mut nogood = Vec::new();
        for decision in path {
            match decision {
                Decision::Take { assignment, .. } => nogood.push(assignment),
                Decision::Refute(assignment) => {
                    nogood.push(assignment);
                    self.failed |= nogoods.add(domains, &nogood).is_err();
                    nogood.pop();
                }
            }
        }
        domains.meter.counters.restarts += 1;
        domains.meter.charge(4 * self.preferred.len());
        self.rng.shuffle(&mut self.chooser.ranks);
        (self.failures, self.deepest, self.last_conflict) = (0, 0, None);
    }
}

/// Propagation without the search, for tests that choose their own path.
#[cfg(test)]
pub(super) struct Walker<'a>(Propagation<'a>);

#[cfg(test)]
impl<'a> Walker<'a> {
    pub(super) fn new(network: Network<'a>, settings: &Settings) -> Option<Walker<'a>> {
        Propagation::new(network, settings).map(Walker)
    }

    pub(super) fn domains(&mut self) -> &mut Domains {
        &mut self.0.domains
    }

    pub(super) fn propagate(&mut self) -> Pruned {
        self.0.propagate(false)
    }
}
