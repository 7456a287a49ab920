//! The problems that NRS runs on here: any network, and two families whose constraints are built
//! in.

mod edge_colouring;
mod network;
mod queens;

pub(super) use edge_colouring::EdgeColouring;
pub(super) use network::NetworkBoard;
pub(super) use queens::Queens;

use super::bits;
use super::meter::Counters;
use super::nrs::{Board, Ending, Nrs, Prices, Tuning};
use super::report::{Answer, Report, Solution};
use super::rng::Rng;
use super::settings::{Method, Settings};

/// An empty place in a board's tables.
const NOBODY: u32 = u32::MAX;

/// Damped, but with the paper's price for each eviction. Without it two cheap edges are evicted in
/// place of one dear one, and on a large Map-N the gaps multiply faster than they close.
const DAMPED: Tuning = Tuning { eviction: Tuning::PUBLISHED.eviction, ..Tuning::DAMPED };

/// A board that knows its own constraints.
pub(super) trait BuiltIn: Board {
    /// The steps of work done so far.
    fn work(&self) -> u64;

    /// The value of each variable, if a check that uses none of the board's tables accepts them.
    fn checked_values(&self) -> Option<Vec<i64>>;
}

/// Runs NRS once, as published if the settings say so and otherwise damped.
pub(super) fn solve(mut board: impl BuiltIn, settings: &Settings) -> Report {
    let stop = settings.stop();
    let tuning = if settings.method == Method::NrsPublished { Tuning::PUBLISHED } else { DAMPED };
    let mut nrs = Nrs::new(&board, tuning, settings.seed);
    let mut ending = Ending::Paused;
    while ending == Ending::Paused && board.work() < settings.step_limit() && !stop.is_due() {
        ending = nrs.run(&mut board, 64, &stop);
    }
    let values = (ending == Ending::Solved).then(|| board.checked_values()).flatten();
    let answer = values.map_or(Answer::Unknown, |values| Answer::Satisfiable(Solution(values)));
    Report::new(
        answer,
        Counters { steps: board.work(), nrs_steps: nrs.steps(), ..Counters::default() },
    )
}

/// The cheapest of the values offered so far, with ties broken at random.
struct Cheapest {
    value: Option<usize>,
    price: f64,
    ties: usize,
}

impl Cheapest {
    fn new() -> Cheapest {
        Cheapest { value: None, price: f64::INFINITY, ties: 0 }
    }

    #[inline]
    fn offer(&mut self, value: usize, price: f64, rng: &mut Rng) {
        if price <= self.price {
            self.ties = if price < self.price { 1 } else { self.ties + 1 };
            if self.ties == 1 || rng.below(self.ties) == 0 {
                (self.value, self.price) = (Some(value), price);
            }
        }
    }
}

/// The variables that have evicted another or been evicted.
///
/// Where all variables are equally difficult, the others share the least price there is. So a value
/// that evicts just one of those is a cheapest value, and the search for one can end there without
/// reading millions of prices.
struct Disturbed(Vec<u64>);

impl Disturbed {
    fn new(variables: usize) -> Disturbed {
        Disturbed(vec![0; bits::words_for(variables)])
    }

    fn contains(&self, variable: u32) -> bool {
        bits::has(&self.0, variable as usize)
    }

    /// Notes that `variable` evicts those of `holders` that exist, and lists them.
    fn evict(&mut self, variable: usize, holders: &[u32], evicted: &mut Vec<usize>) {
        evicted.extend(
            holders.iter().filter(|&&holder| holder != NOBODY).map(|&holder| holder as usize),
        );
        evicted.iter().chain([&variable]).for_each(|&variable| bits::insert(&mut self.0, variable));
    }
}

#[inline]
fn price_of(holders: &[u32], prices: &Prices) -> f64 {
    holders
        .iter()
        .filter(|&&holder| holder != NOBODY)
        .map(|&holder| prices.of(holder as usize))
        .sum()
}
