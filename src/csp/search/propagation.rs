//! Runs the binary filter, the nogoods and the propagators until none has more to prune, the
//! cheapest first.

use std::collections::VecDeque;
use std::rc::Rc;

use super::degrees::Degrees;
use super::nogoods::Nogoods;
use super::scopes::Scopes;
use crate::csp::binary::{self, Filter, Graph};
use crate::csp::constraints;
use crate::csp::domains::{Domains, Halt, Pruned, Var};
use crate::csp::network::{Network, Propagator, Schedule};
use crate::csp::settings::Settings;

/// The most turns in a row that an implied propagator sits out.
const LONGEST_REST: u32 = 64;

struct Status {
    schedule: Schedule,
    queued: bool,
    /// For an implied propagator: how many of its latest runs pruned nothing, and how many turns it
    /// still sits out.
    idle_runs: u32,
    rest: u32,
}

/// Who made the changes that are being announced.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Author {
    Search,
    Filter,
    Propagator(usize),
}

pub(super) struct Propagation<'a> {
    pub(super) domains: Domains,
    pub(super) graph: Rc<Graph>,
    pub(super) scopes: Scopes,
    pub(super) degrees: Degrees,
    pub(super) nogoods: Nogoods,
    filter: Box<dyn Filter>,
    propagators: Vec<Box<dyn Propagator + 'a>>,
    statuses: Vec<Status>,
    /// The cheap propagators that wait, and the dear ones.
    queues: [VecDeque<usize>; 2],
    for_filter: Vec<Var>,
    for_nogoods: Vec<Var>,
    /// The variables that have shrunk in this call, for their activity.
    pruned: Vec<Var>,
    is_pruned: Vec<bool>,
}

impl<'a> Propagation<'a> {
    /// `None` if a variable has no value to begin with.
    pub(super) fn new(network: Network<'a>, settings: &Settings) -> Option<Propagation<'a>> {
        let Network { sizes, matrices, edges, forbidden, predicates, mut propagators, .. } =
            network;
        if sizes.contains(&0) {
            return None;
        }
        let vars = sizes.len();
        let mut domains = Domains::new(&sizes);
        forbidden.into_iter().try_for_each(|(var, value)| domains.remove(var, value)).ok()?;
        let generic = predicates.into_iter();
        propagators.extend(
            generic.map(|(scope, allows)| {
                constraints::for_predicate(scope, allows, settings.non_binary)
            }),
        );
        propagators.iter_mut().for_each(|propagator| propagator.attach(&mut domains));
        let graph = Rc::new(Graph::new(sizes, matrices, edges));
        let scopes = Scopes::new(vars, propagators.iter().map(|propagator| propagator.scope()));
        let status = |schedule| Status { schedule, queued: false, idle_runs: 0, rest: 0 };
        let mut propagation = Propagation {
            degrees: Degrees::new(&graph, &scopes, &domains),
            nogoods: Nogoods::new(vars),
            filter: binary::filter(&graph, settings),
            statuses: propagators.iter().map(|propagator| status(propagator.schedule())).collect(),
            queues: Default::default(),
            for_filter: Vec::new(),
            for_nogoods: Vec::new(),
            pruned: Vec::new(),
            is_pruned: vec![false; vars],
            domains,
            graph,
            scopes,
            propagators,
        };
        propagation.schedule_everything();
        Some(propagation)
    }

    /// Makes the next call look at every constraint.
    pub(super) fn schedule_everything(&mut self) {
        self.for_filter = self.domains.vars().collect();
        self.for_nogoods = self.domains.vars().filter(|&var| self.domains.size(var) == 1).collect();
        for (index, status) in self.statuses.iter_mut().enumerate() {
            status.rest = 0;
            if !std::mem::replace(&mut status.queued, true) {
                self.queues[usize::from(status.schedule.dear)].push_back(index);
            }
        }
    }

    /// Propagates what has changed since the last call.
    pub(super) fn propagate(&mut self, note_activity: bool) -> Pruned {
        let outcome = self.reach_fixpoint();
        if outcome.is_err() {
            self.announce(Author::Search);
            self.for_filter.clear();
            self.for_nogoods.clear();
            for queue in &mut self.queues {
                queue.drain(..).for_each(|index| self.statuses[index].queued = false);
            }
        }
        if note_activity {
            self.domains.meter.charge(self.degrees.free.len());
            self.degrees.note_activity(self.pruned.iter().copied());
        }
        self.pruned.drain(..).for_each(|var| self.is_pruned[var.index()] = false);
        outcome
    }

    fn reach_fixpoint(&mut self) -> Pruned {
        self.announce(Author::Search);
        loop {
            if !self.for_filter.is_empty() {
                self.run_filter()?;
            } else if let Some(var) = self.for_nogoods.pop() {
                self.nogoods.propagate(&mut self.domains, var)?;
                self.announce(Author::Search);
            } else if let Some(index) = self.queues.iter_mut().find_map(VecDeque::pop_front) {
                self.run_propagator(index)?;
            } else {
                return Ok(());
            }
        }
    }

    fn run_filter(&mut self) -> Pruned {
        let outcome = self.filter.filter(
            &self.graph,
            &mut self.domains,
            &self.for_filter,
            &self.degrees.dynamic,
        );
        self.for_filter.clear();
        self.announce(Author::Filter);
        outcome.map_err(|(halt, arc)| {
            if halt == Halt::Wipeout {
                self.degrees.blame_arc(&self.graph, arc);
            }
            halt
        })
    }

    fn run_propagator(&mut self, index: usize) -> Pruned {
        let status = &mut self.statuses[index];
        status.queued = false;
        if status.rest > 0 && !self.domains.is_at_root() {
            status.rest -= 1;
            return Ok(());
        }
        self.domains.meter.charge(8);
        self.domains.meter.poll()?;
        let outcome = self.propagators[index].propagate(&mut self.domains);
        if outcome == Err(Halt::Wipeout) {
            self.degrees.blame_propagator(&self.scopes, index);
        }
        let useful = self.announce(Author::Propagator(index)) || outcome.is_err();
        let status = &mut self.statuses[index];
        if status.schedule.implied {
            status.idle_runs = if useful {
                status.idle_runs / 2
            } else {
                (status.idle_runs + 1).min(8 * LONGEST_REST)
            };
            status.rest = if useful { 0 } else { status.idle_runs / 8 };
        }
        outcome
    }

    /// Tells everyone who cares about the domains that have shrunk, and says whether any has.
    #[inline]
    fn announce(&mut self, author: Author) -> bool {
        let mut any = false;
        while let Some(var) = self.domains.pop_changed() {
            any = true;
            let fixed = self.domains.size(var) == 1;
            if author != Author::Filter && !self.graph.range(var).is_empty() {
                self.for_filter.push(var);
            }
            if fixed {
                self.for_nogoods.push(var);
            }
            if !std::mem::replace(&mut self.is_pruned[var.index()], true) {
                self.pruned.push(var);
            }
            let watchers = self.scopes.of_var(var);
            self.domains.meter.charge(4 + watchers.len());
            for &index in watchers {
                let Status { schedule, queued, .. } = &mut self.statuses[index];
                let own_doing = schedule.idempotent && author == Author::Propagator(index);
                if !*queued && !own_doing && (fixed || !schedule.only_when_fixed) {
                    *queued = true;
                    self.queues[usize::from(schedule.dear)].push_back(index);
                }
            }
        }
        any
    }
}
