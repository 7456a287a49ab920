//! A constraint network as the search wants it: variables with the values `0..size`, binary
//! constraints that share their relations, and any other constraint as a predicate or a propagator.

use super::domains::{Domains, Pruned, Var};
use super::relation::{Matrix, Relation};

/// A constraint that prunes domains by itself.
///
/// It runs once at the start and again whenever a domain in its scope has shrunk, by its own doing
/// too. It must never remove a value of a solution, and must fail if all of its variables are fixed
/// to values that break it. The search backtracks without telling it, so any state belongs in cells
/// ([`Domains::new_cell`]) or in a cache keyed by [`Domains::version`]. It charges its work to
/// `domains.meter`, about one step for each turn of an inner loop. Each failure raises the weight
/// of its variables.
pub(crate) trait Propagator {
    fn scope(&self) -> &[Var];

    fn propagate(&mut self, domains: &mut Domains) -> Pruned;

    /// Called once before the search: the place to make cells.
    fn attach(&mut self, _domains: &mut Domains) {}

    /// When to run.
    fn schedule(&self) -> Schedule {
        Schedule::default()
    }
}

/// When a [`Propagator`] runs.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Schedule {
    /// Only a variable that becomes fixed wakes it.
    pub(crate) only_when_fixed: bool,
    /// A second run straight after the first would prune nothing, so its own pruning does not wake
    /// it.
    pub(crate) idempotent: bool,
    /// It waits until all cheap propagators have nothing more to do.
    pub(crate) dear: bool,
    /// Other constraints imply it, so it may be run less often while it prunes nothing. It always
    /// runs at the root.
    pub(crate) implied: bool,
}

/// Says whether a constraint allows these values of its scope.
pub(crate) type Predicate<'a> = Box<dyn FnMut(&[usize]) -> bool + 'a>;

/// The handle of a relation in one network.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct RelationId(u32);

/// A binary constraint. `matrix` leads from `first` to `second`, and `matrix ^ 1` leads back.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub(super) first: Var,
    pub(super) second: Var,
    pub(super) matrix: u32,
}

/// A network under construction. [`Search::new`](super::search::Search::new) takes it over.
#[derive(Default)]
pub(crate) struct Network<'a> {
    pub(super) sizes: Vec<usize>,
    pub(super) matrices: Vec<Matrix>,
    pub(super) edges: Vec<Edge>,
    pub(super) forbidden: Vec<(Var, usize)>,
    pub(super) predicates: Vec<(Vec<Var>, Predicate<'a>)>,
    pub(super) propagators: Vec<Box<dyn Propagator + 'a>>,
    /// From this value on, swapping two values in all variables at once turns a solution into a
    /// solution.
    pub(super) interchangeable_from: Option<usize>,
}

impl<'a> Network<'a> {
    /// A variable with the values `0..size`. With none, the network has no solution.
    pub(crate) fn add_variable(&mut self, size: usize) -> Var {
        self.sizes.push(size);
        Var::new(self.sizes.len() - 1)
    }

    /// Takes one value from a variable.
    pub(crate) fn forbid(&mut self, var: Var, value: usize) {
        self.forbidden.push((var, value));
    }

    pub(crate) fn add_relation(&mut self, relation: Relation) -> RelationId {
        self.matrices.extend([relation.forward, relation.backward]);
        RelationId(self.matrices.len() as u32 - 2)
    }

    /// Binds two variables by a relation whose rows are the values of `first` and whose columns are
    /// those of `second`. Several constraints on one pair are merged into one.
    pub(crate) fn add_binary(&mut self, first: Var, second: Var, relation: RelationId) {
        let matrix = &self.matrices[relation.0 as usize];
        debug_assert_eq!(
            (matrix.rows, matrix.columns),
            (self.sizes[first.index()], self.sizes[second.index()])
        );
        if first == second {
            let refused =
                (0..matrix.rows).filter(|&value| !super::bits::has(matrix.row(value), value));
            self.forbidden.extend(refused.map(|value| (first, value)));
        } else {
            self.edges.push(Edge { first, second, matrix: relation.0 });
        }
    }

    /// A constraint on any number of distinct variables, propagated by GTR or what the settings
    /// choose instead.
    pub(crate) fn add_predicate(
        &mut self,
        scope: Vec<Var>,
        allows: impl FnMut(&[usize]) -> bool + 'a,
    ) {
        self.predicates.push((scope, Box::new(allows)));
    }

    pub(crate) fn add_propagator(&mut self, propagator: impl Propagator + 'a) {
        self.propagators.push(Box::new(propagator));
    }
}
