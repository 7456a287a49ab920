//! Non-return search: give each variable its cheapest value, evict whatever is in the way, and let
//! the variable inherit their cost, so that what was hard to place is not moved lightly again.
//!
//! The search is generic over a [`Board`], which answers "whom would this value evict?".

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::budget::Stop;
use super::rng::Rng;

/// A problem with a partial assignment that breaks no constraint.
pub(crate) trait Board {
    type Value: Copy;

    fn variables(&self) -> usize;

    /// How hard the variable looks before search: in the paper, the number of its constraints.
    fn difficulty(&self, variable: usize) -> f64;

    /// How much the variable takes up, against a usual 1. Evicting it costs more in proportion.
    fn bulk(&self, _variable: usize) -> f64 {
        1.0
    }

    fn is_assigned(&self, variable: usize) -> bool;

    /// The value of an unassigned variable whose evictions cost least by `prices`, with ties broken
    /// at random. The variables to evict go into `evicted`, which comes empty. `None` if no value
    /// can ever be taken. A board may also give `None` when every value costs `prices.limit()` or
    /// more.
    fn cheapest(
        &mut self,
        variable: usize,
        prices: &Prices,
        rng: &mut Rng,
        evicted: &mut Vec<usize>,
    ) -> Option<Self::Value>;

    fn assign(&mut self, variable: usize, value: Self::Value);

    fn unassign(&mut self, variable: usize);

    /// Called before a step that evicts, when more variables are assigned than ever before.
    fn remember_best(&mut self) {}
}

/// What evicting each variable costs at this step.
pub(crate) struct Prices {
    /// Each variable's plain price, and the step from which it may be evicted at that price again.
    plain: Vec<(f64, u64)>,
    protection: f64,
    step: u64,
    limit: f64,
    restlessness: f64,
}

impl Prices {
    #[inline]
    pub fn of(&self, variable: usize) -> f64 {
        let (price, protected_until) = self.plain[variable];
        if protected_until > self.step { price * self.protection } else { price }
    }

    /// The variable of this step would rather wait than pay this much.
    pub fn limit(&self) -> f64 {
        self.limit
    }

    /// The share of its own price that the variable of this step would pay not to go back where it
    /// has lately been. Above 1 it is trapped there, and should try somewhere quite different. A
    /// board may ignore this.
    pub fn restlessness(&self) -> f64 {
        self.restlessness
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Tuning {
    /// The share of the evicted variables' cost that the placed one inherits. The paper has 1, at
    /// which costs explode on tight problems; 0.01 to 0.1 does far better there.
    pub inherited: f64,
    /// A fixed price for each eviction, on top of the evicted variable's cost.
    pub eviction: f64,
    /// For up to this many steps, a variable that evicted others is protected from being evicted
    /// back.
    pub ban: u64,
    /// What that protection multiplies its price by.
    pub protection: f64,
    /// Prices follow costs to the power 3/4, so that one costly variable does not outweigh many
    /// cheap ones.
    pub flattened: bool,
    /// A variable waits, and its cost grows a little, unless a value costs less than about this
    /// many times its own price. That keeps a tight problem from being torn open faster than it
    /// heals.
    pub patience: Option<f64>,
    /// As published: costs start at the difficulty and the costliest variable goes next. Otherwise
    /// costs start at 1, and after an opening pass, hardest first, the next variable is a random
    /// one.
    pub costliest_first: bool,
    /// The search gives up when a value costs more.
    pub ceiling: f64,
}

impl Tuning {
    /// The paper states a ceiling of 10^300, but its table of steps fits 10^50.
    pub const PUBLISHED: Tuning = Tuning {
        inherited: 1.0,
        eviction: 1e4,
        ban: 0,
        protection: 1.0,
        flattened: false,
        patience: None,
        costliest_first: true,
        ceiling: 1e50,
    };
    /// Its protection is far above any cost that damping lets grow, yet finite: a protected
    /// variable goes when nothing else can.
    pub const DAMPED: Tuning = Tuning {
        inherited: 0.03,
        eviction: 0.0,
        ban: 3,
        protection: 1e6,
        costliest_first: false,
        ..Tuning::PUBLISHED
    };

    /// What a turn spent waiting adds to a variable's cost.
    const WAITING: f64 = 0.3;

    /// A variable's cost at the start, which each of its placements adds again.
    fn first_cost(&self, board: &impl Board, variable: usize) -> f64 {
        if self.costliest_first { board.difficulty(variable).max(1.0) } else { 1.0 }
    }

    /// Square roots, unlike powers, come out the same on every machine.
    fn price(&self, board: &impl Board, variable: usize, cost: f64) -> f64 {
        self.eviction
            + board.bulk(variable) * if self.flattened { (cost * cost.sqrt()).sqrt() } else { cost }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    /// Every variable has a value.
    Solved,
    /// The steps are used up or the stop is due. Another `run` goes on from here.
    Paused,
    /// Costs passed the ceiling, or only variables with no value at all are left. This proves
    /// nothing.
    GaveUp,
}

/// An unassigned variable in the queue: the highest priority first, ties by lot.
#[derive(PartialEq)]
struct Waiting {
    priority: f64,
    lot: u32,
    variable: u32,
}

impl Eq for Waiting {}

impl Ord for Waiting {
    fn cmp(&self, other: &Self) -> Ordering {
        self.priority
            .total_cmp(&other.priority)
            .then((self.lot, self.variable).cmp(&(other.lot, other.variable)))
    }
}

impl PartialOrd for Waiting {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

pub(crate) struct Nrs {
    tuning: Tuning,
    costs: Vec<f64>,
    prices: Prices,
    /// Variables that have not had their first turn, the hardest last.
    opening: Vec<u32>,
    /// Evicted variables, when the costliest goes first.
    by_cost: BinaryHeap<Waiting>,
    /// Evicted variables, when a random one goes next.
    by_lot: Vec<u32>,
    /// How many variables have no value that could ever be taken.
    hopeless: usize,
    /// How often in a row each variable found no value at any price.
    refusals: Vec<u8>,
    fewest_unassigned: usize,
    evicted: Vec<usize>,
    rng: Rng,
}

impl Nrs {
    /// Starts from whatever the board has assigned. All memory is taken here, and none in `run`.
    pub fn new(board: &impl Board, tuning: Tuning, seed: u64) -> Nrs {
        let count = board.variables();
        let mut rng = Rng::new(seed);
        let mut opening: Vec<u32> =
            (0..count as u32).filter(|&v| !board.is_assigned(v as usize)).collect();
        rng.shuffle(&mut opening);
        opening.sort_by(|&a, &b| {
            board.difficulty(a as usize).total_cmp(&board.difficulty(b as usize))
        });
        let costs: Vec<f64> =
            (0..count).map(|variable| tuning.first_cost(board, variable)).collect();
        let plain = costs
            .iter()
            .enumerate()
            .map(|(variable, &cost)| (tuning.price(board, variable, cost), 0))
            .collect();
        Nrs {
            tuning,
            costs,
            prices: Prices {
                plain,
                protection: tuning.protection,
                step: 0,
                limit: f64::INFINITY,
                restlessness: 0.0,
            },
            refusals: vec![0; count],
            opening,
            by_cost: BinaryHeap::with_capacity(if tuning.costliest_first { count } else { 0 }),
            by_lot: Vec::with_capacity(if tuning.costliest_first { 0 } else { count }),
            hopeless: 0,
            fewest_unassigned: usize::MAX,
            evicted: Vec::with_capacity(count),
            rng,
        }
    }

    /// Takes up to `steps` more steps. A step gives one variable its turn.
    pub fn run(&mut self, board: &mut impl Board, steps: u64, stop: &Stop) -> Ending {
        for taken in 0..steps {
            if taken % 256 == 255 && stop.is_due() {
                break;
            }
            let Some(variable) = self.next_variable() else { break };
            if !self.step(board, variable) {
                return Ending::GaveUp;
            }
        }
        match self.unassigned() {
            0 => Ending::Solved,
            left if left == self.hopeless => Ending::GaveUp,
            _ => Ending::Paused,
        }
    }

    /// Goes on from the same assignment with other settings of the same order of variables. Costs
    /// shrink in proportion until their mean is at most `mean`, so that new ones count again.
    pub fn retune(&mut self, board: &impl Board, tuning: Tuning, mean: f64) {
        let share = (mean * self.costs.len() as f64 / self.costs.iter().sum::<f64>()).min(1.0);
        (self.tuning, self.prices.protection) = (tuning, tuning.protection);
        for variable in 0..self.costs.len() {
            self.costs[variable] = (self.costs[variable] * share).max(1.0);
            self.add_cost(board, variable, 0.0);
        }
    }

    pub fn steps(&self) -> u64 {
        self.prices.step
    }

    /// Each variable's cost. The highest are those that the search fought over most.
    pub fn costs(&self) -> &[f64] {
        &self.costs
    }

    pub fn unassigned(&self) -> usize {
        self.opening.len() + self.by_cost.len() + self.by_lot.len() + self.hopeless
    }

    fn next_variable(&mut self) -> Option<usize> {
        let fresh = self.opening.last().map(|&variable| self.costs[variable as usize]);
        let next =
            if self.by_cost.peek().is_some_and(|top| fresh.is_none_or(|cost| top.priority >= cost))
            {
                self.by_cost.pop().map(|top| top.variable)
            } else if fresh.is_none() && !self.by_lot.is_empty() {
                Some(self.by_lot.swap_remove(self.rng.below(self.by_lot.len())))
            } else {
                self.opening.pop()
            };
        next.map(|variable| variable as usize)
    }

    /// Returns false, with the variable still waiting, if its cheapest value is above the ceiling.
    fn step(&mut self, board: &mut impl Board, variable: usize) -> bool {
        self.evicted.clear();
        (self.prices.limit, self.prices.restlessness) = self.mood(variable);
        let Some(value) = board.cheapest(variable, &self.prices, &mut self.rng, &mut self.evicted)
        else {
            self.wait(board, variable);
            return true;
        };
        let inherited: f64 = self.evicted.iter().map(|&other| self.costs[other]).sum();
        if inherited + self.tuning.eviction * self.evicted.len() as f64 > self.tuning.ceiling {
            self.enqueue(variable);
            return false;
        }
        self.prices.step += 1;
        if !self.evicted.is_empty() {
            self.evict(board, variable);
        }
        board.assign(variable, value);
        self.refusals[variable] = 0;
        self.add_cost(
            board,
            variable,
            self.tuning.first_cost(board, variable) + self.tuning.inherited * inherited,
        );
        true
    }

    /// The limit and the restlessness of a variable's turn.
    fn mood(&mut self, variable: usize) -> (f64, f64) {
        /// Enough to break the circles in which a few variables only ever evict each other.
        const USUAL: f64 = 0.025;
        /// So many times the mean cost marks a variable that is in such a circle all the same.
        const TRAPPED: f64 = 20.0;
        let Some(patience) = self.tuning.patience else { return (f64::INFINITY, 0.0) };
        if self.refusals[variable] == 0 && self.rng.below(256) != 0 {
            return (
                self.prices.plain[variable].0
                    * (patience + 0.4 / (1.0 - self.rng.fraction()).sqrt()),
                USUAL,
            );
        }
        // Now and then any price will do, which frees a trapped variable and shows a hopeless one.
        let mean = || self.costs.iter().sum::<f64>() / self.costs.len() as f64;
        let is_trapped = self.costs[variable] > TRAPPED && self.costs[variable] > TRAPPED * mean();
        (f64::INFINITY, if is_trapped { 100.0 } else { USUAL })
    }

    /// Boards choose some things by lot, so one refusal does not make a variable hopeless.
    fn wait(&mut self, board: &impl Board, variable: usize) {
        const MOST_REFUSALS: u8 = 8;
        self.prices.step += 1;
        self.refusals[variable] += u8::from(self.prices.limit == f64::INFINITY);
        if self.refusals[variable] == MOST_REFUSALS {
            self.hopeless += 1;
        } else {
            self.add_cost(board, variable, Tuning::WAITING);
            self.enqueue(variable);
        }
    }

    fn add_cost(&mut self, board: &impl Board, variable: usize, more: f64) {
        self.costs[variable] += more;
        self.prices.plain[variable].0 = self.tuning.price(board, variable, self.costs[variable]);
    }

    fn evict(&mut self, board: &mut impl Board, by: usize) {
        // During the opening pass nearly every step is a record, and copying each would take
        // quadratic time.
        if self.opening.is_empty() && self.unassigned() < self.fewest_unassigned {
            self.fewest_unassigned = self.unassigned();
            board.remember_best();
        }
        for at in 0..self.evicted.len() {
            board.unassign(self.evicted[at]);
            self.enqueue(self.evicted[at]);
        }
        if self.tuning.ban > 0 {
            self.prices.plain[by].1 =
                self.prices.step + 1 + self.rng.below(self.tuning.ban as usize) as u64;
        }
    }

    fn enqueue(&mut self, variable: usize) {
        if self.tuning.costliest_first {
            let lot = self.rng.bits() as u32;
            self.by_cost.push(Waiting {
                priority: self.costs[variable],
                lot,
                variable: variable as u32,
            });
        } else {
            self.by_lot.push(variable as u32);
        }
    }
}
