//! The annealers of all threads, in rounds. Between rounds those that lag go on from where the
//! leaders are.

use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use super::Effort;
use super::annealer::{Annealer, Best};
use super::cooling::{Cooling, Range};
use super::cost_state::CostState;
use super::price::Sum;

/// The budget is cut into at least this many rounds, and into more where they would be long.
const ROUNDS: u64 = 100;
const LONGEST_ROUND: Duration = Duration::from_millis(300);
const MOST_STEPS_IN_A_ROUND: u64 = 2_000_000;
const STEPS_TO_COOL: u64 = 400_000;

/// What an anneal may spend.
#[derive(Clone, Copy)]
enum Budget {
    Steps(u64),
    Time { from: Instant, length: Duration },
}

impl Budget {
    fn rounds(self) -> u64 {
        ROUNDS.max(match self {
            Budget::Steps(steps) => steps / MOST_STEPS_IN_A_ROUND,
            Budget::Time { length, .. } => length.div_duration_f64(LONGEST_ROUND) as u64,
        })
    }

    /// The share that is spent after so many steps.
    fn spent(self, steps: u64) -> f64 {
        match self {
            Budget::Steps(all) if steps >= all => 1.0,
            Budget::Steps(all) => steps as f64 / all as f64,
            Budget::Time { from, length } => from.elapsed().div_duration_f64(length).min(1.0),
        }
    }

    fn steps_left(self, steps: u64) -> u64 {
        if let Budget::Steps(all) = self { all - steps } else { u64::MAX }
    }
}

/// Anneals from the cost state's timetable. After each round `report` hears the steps of one thread
/// and the lowest cost.
pub(super) fn anneal(
    state: CostState,
    range: Range,
    effort: &Effort,
    mut report: impl FnMut(u64, Sum),
) -> Best {
    let from = Instant::now();
    let budget = match (effort.steps, effort.stop.deadline) {
        (None, Some(deadline)) => {
            Budget::Time { from, length: deadline.saturating_duration_since(from) }
        }
        (steps, _) => Budget::Steps(steps.unwrap_or(u64::MAX)),
    };
    let seed = |thread: usize| effort.seed.wrapping_add((thread as u64) << 32);
    let start =
        |thread| Annealer::new(state.clone(), Cooling::new(range, state.spots.len()), seed(thread));
    let mut annealers: Vec<Annealer> = (0..effort.threads.max(1)).map(start).collect();
    let rounds = budget.rounds();
    for round in 1..=rounds {
        let until = round as f64 / rounds as f64;
        let work = |annealer: &mut Annealer| work(annealer, budget, until, effort);
        let costs: Vec<f64> = std::thread::scope(|scope| {
            let mut waiting = annealers.iter_mut();
            let own = waiting.next();
            let threads: Vec<_> = waiting.map(|annealer| scope.spawn(|| work(annealer))).collect();
            let finish = |thread: std::thread::ScopedJoinHandle<f64>| {
                thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            };
            own.map(work).into_iter().chain(threads.into_iter().map(finish)).collect()
        });
        report(annealers[0].steps, lowest(&annealers));
        if lowest(&annealers) == 0 || effort.stop.is_due() {
            break;
        }
        regroup(&mut annealers, &costs);
    }
    if effort.stop.flag.load(Ordering::Relaxed) && annealers[0].steps > 0 {
        cool_at_once(&mut annealers[0]);
        report(annealers[0].steps, lowest(&annealers));
    }
    annealers
        .into_iter()
        .map(|annealer| annealer.best)
        .min_by_key(|best| best.cost)
        .expect("the crew is not empty")
}

/// Anneals until this share of the budget is spent. Returns the mean cost on the way, which is less
/// a matter of luck than the last.
fn work(annealer: &mut Annealer, budget: Budget, until: f64, effort: &Effort) -> f64 {
    let (mut sum, mut batches) = (annealer.state.cost as f64, 1.0);
    let mut spent = budget.spent(annealer.steps);
    while spent < until && annealer.best.cost > 0 && !effort.stop.is_due() {
        let steps = annealer.run_batch(budget.steps_left(annealer.steps));
        spent = budget.spent(annealer.steps);
        annealer.cooling.advance(spent, steps);
        sum += annealer.state.cost as f64;
        batches += 1.0;
    }
    sum / batches
}

fn lowest(annealers: &[Annealer]) -> Sum {
    annealers.iter().map(|annealer| annealer.best.cost).min().unwrap_or(0)
}

/// A timetable that is stopped while hot is full of needless costs that a moment in the cold
/// removes.
fn cool_at_once(annealer: &mut Annealer) {
    annealer.cooling.advance(1.0, 0);
    let end = annealer.steps + STEPS_TO_COOL.min(1000 * annealer.state.spots.len() as u64);
    while annealer.steps < end {
        annealer.run_batch(end - annealer.steps);
    }
}

/// The dearer half follows the cheaper half.
fn regroup(annealers: &mut [Annealer], costs: &[f64]) {
    let mut ranks: Vec<usize> = (0..annealers.len()).collect();
    ranks.sort_by(|&a, &b| costs[a].total_cmp(&costs[b]));
    for (&leader, &laggard) in ranks.iter().zip(ranks.iter().rev()).take(annealers.len() / 2) {
        if let Ok([leader, laggard]) = annealers.get_disjoint_mut([leader, laggard]) {
            laggard.follow(leader);
        }
    }
}
