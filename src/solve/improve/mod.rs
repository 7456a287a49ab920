//! Lowers the cost of a timetable by simulated annealing, never leaving the hard rules.
//!
//! A `CostTables` holds what can be priced beforehand, a `CostState` prices changes to one
//! timetable, `moves` drafts those changes, an `Annealer` decides on them, and the `annealers` runs
//! one on each thread.

mod annealer;
mod around;
mod baseline;
mod cooling;
mod cost_state;
mod cost_tables;
mod moves;
mod parallel;
mod price;
#[cfg(test)]
mod tests;

pub(crate) use around::cost_around;
use baseline::Baseline;
use cooling::Range;
use cost_state::CostState;
use cost_tables::CostTables;
use price::Sum;

use super::event_map::EventMap;
use super::problem::{Booking, CompiledProblem, Part, Preferences};
use super::progress::{Listener, Progress};
use crate::csp::budget::Stop;
use crate::model::{Model, Timetable};

/// How long to anneal, and with what.
#[derive(Clone, Debug)]
pub(crate) struct Effort {
    pub seed: u64,
    pub threads: usize,
    /// The steps of each thread. Without them, the cooling fits the deadline of `stop`.
    pub steps: Option<u64>,
    pub stop: Stop,
}

/// The lowest cost of an average week after so many steps of each thread.
type Trace = Vec<(u64, f64)>;

/// The cheapest timetable found from a valid one.
pub(crate) fn improve(
    model: &Model,
    timetable: Timetable,
    effort: &Effort,
    listener: Listener,
) -> (Timetable, Trace) {
    let Some(range) = Range::of(model) else { return (timetable, Vec::new()) };
    let problem = CompiledProblem::new(model, &Part::Whole, Preferences::Priced);
    let (tables, event_map) = (CostTables::new(&problem), EventMap::new(&problem, &timetable));
    let Some(state) = CostState::new(&tables, None, &event_map.bookings) else {
        return (timetable, Vec::new());
    };
    let per_week = |cost: Sum| price::cost(cost).per_week(model.calendar.weeks);
    let mut trace = vec![(0, per_week(state.cost))];
    let best = parallel::anneal(state, range, effort, |steps, cost| {
        let cost = per_week(cost);
        listener(Progress::Improving { steps, cost });
        extend(&mut trace, (steps, cost));
    });
    (event_map.timetable(&problem, &best.bookings), trace)
}

/// Of the points at one cost, only the first and the last are kept.
fn extend(trace: &mut Trace, point: (u64, f64)) {
    match trace.as_mut_slice() {
        [.., last] if *last == point => {}
        [.., before, last] if before.1 == point.1 => *last = point,
        _ => trace.push(point),
    }
}

/// Takes valid bookings nearer to an earlier timetable, and then finds the best places for the
/// meetings that still differ. `event_map` is that of `earlier`. Each of the two gets the effort's
/// steps.
pub(crate) fn settle(
    problem: &CompiledProblem,
    (earlier, event_map): (&Timetable, &EventMap),
    mut bookings: Vec<Booking>,
    effort: &Effort,
) -> Vec<Booking> {
    let tables = CostTables::new(problem);
    let baseline = Baseline::new(&tables, earlier, event_map);
    let moves = Range { hot: 0.35 * baseline::MOVED as f64, cold: 0.08 * baseline::MOVED as f64 };
    for range in [moves, Range::of(problem.model).unwrap_or(Range { hot: 1.0, cold: 1.0 })] {
        if let Some(state) = CostState::new(&tables, Some(&baseline), &bookings) {
            bookings = parallel::anneal(state, range, effort, |_, _| {}).bookings;
        }
    }
    bookings
}
