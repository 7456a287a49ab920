//! Who is in the way at each start, by clashes and links alone, and what that costs. All starts at
//! once, from bit masks.

use super::bundles::Bundles;
use super::trial::EvictionPrice;
use crate::csp::rng::Rng;
use crate::model::bits;
use crate::solve::problem::{CompiledProblem, Place};
use crate::solve::state::State;

/// Below any real price. Added at random to break ties.
pub(super) const JITTER: f64 = 1e-6;

/// A day and a start at which a bundle has lately been.
pub(super) type RecentStart = Option<(u8, u8)>;

/// What each recent start adds to the cost of its start, or of every start of its day.
#[derive(Clone, Copy, Default)]
pub(super) struct ReturnPenalty {
    pub price: f64,
    pub whole_day: bool,
}

pub(super) struct Blockers {
    /// For each day, the placed bundles that are in the way, with the starts at which they are.
    days: Vec<Vec<(u32, u64)>>,
    /// For each bundle, the starts of the day at hand that already have its price.
    counted: Vec<u64>,
    /// The starts not yet tried: the least that each can cost, its day and its period.
    candidates: Vec<(f64, u8, u8)>,
}

impl Blockers {
    /// `most` bounds the meetings that one bundle can have in its way.
    pub fn new(problem: &CompiledProblem, most: usize) -> Blockers {
        Blockers {
            days: (0..problem.days).map(|_| Vec::with_capacity(most)).collect(),
            counted: vec![0; problem.events.len()],
            candidates: Vec::with_capacity(problem.days * problem.periods),
        }
    }

    pub fn clear(&mut self) {
        self.days.iter_mut().for_each(Vec::clear);
    }

    /// Adds those in the way of a meeting with the weeks, length and team of `own`, which starts
    /// `own.start` periods after its bundle does, at one of `starts`.
    pub fn add(
        &mut self,
        state: &State,
        bundles: &Bundles,
        event: usize,
        own: Place,
        starts: &[u64],
    ) {
        let (problem, places) = (state.problem, state.places());
        let at = problem.events[event].row;
        let row = &problem.rows[at];
        let mut block = |other: usize, day: usize, mask: u64| {
            let mask = mask >> own.start & starts[day];
            if mask != 0 {
                self.days[day].push((bundles.of_event(other) as u32, mask));
            }
        };
        for rival in problem.rivals(at) {
            for other in problem.rows[rival]
                .events
                .clone()
                .filter(|&other| places[other].layers & own.layers != 0)
            {
                block(other, places[other].day.into(), places[other].shadow(row.duration));
            }
        }
        for other in problem
            .events_of(&row.team_rivals)
            .filter(|&other| places[other].layers & own.layers != 0)
        {
            if problem.share_lecturer(at, own, problem.events[other].row, places[other]) {
                block(other, places[other].day.into(), places[other].shadow(row.duration));
            }
        }
        for linked in &row.linked {
            for other in
                problem.rows[linked.row].events.clone().filter(|&other| places[other].is_placed())
            {
                for link in &linked.hard {
                    let its_day = places[other].day.into();
                    for day in link.kind.days_in_reach(link.value, its_day, problem.days) {
                        let (on_day, starts) =
                            (Place { day: day as u8, ..own }, starts[day] << own.start);
                        block(
                            other,
                            day,
                            link.breaking_starts(problem, on_day, starts, places[other]),
                        );
                    }
                }
            }
        }
        if row.has_choices {
            for sibling in row
                .events
                .clone()
                .filter(|&other| places[other].is_placed() && !places[other].agrees_with(own))
            {
                (0..problem.days).for_each(|day| block(sibling, day, u64::MAX));
            }
        }
    }

    /// The bundles in the way at one start. One can come twice.
    pub fn at(&self, day: u8, start: u8) -> impl Iterator<Item = usize> + '_ {
        self.days[day as usize]
            .iter()
            .filter(move |(_, starts)| starts >> start & 1 == 1)
            .map(|&(other, _)| other as usize)
    }

    /// Makes each of these starts a candidate, at what its blockers cost and a penalty for each
    /// time that it is among the recent starts. Returns the work that finding and pricing the
    /// blockers took.
    pub fn price(
        &mut self,
        starts: &[u64],
        price: &impl EvictionPrice,
        (recent_starts, penalty): (&[RecentStart], ReturnPenalty),
        rng: &mut Rng,
    ) -> u64 {
        self.candidates.clear();
        let mut costs = [0.0; 64];
        for (day, blockers) in self.days.iter().enumerate() {
            for &(other, mask) in blockers {
                // A bundle can be in the way for two reasons, and goes only once.
                let counted = &mut self.counted[other as usize];
                let cost = price(other as usize);
                bits(mask & !*counted).for_each(|start| costs[start] += cost);
                *counted |= mask;
            }
            blockers.iter().for_each(|&(other, _)| self.counted[other as usize] = 0);
            for &(_, start) in
                recent_starts.iter().flatten().filter(|recent| recent.0 as usize == day)
            {
                let repeated = if penalty.whole_day { u64::MAX } else { 1 << start };
                bits(repeated & starts[day]).for_each(|start| costs[start] += penalty.price);
            }
            for start in bits(starts[day]) {
                let cost = std::mem::take(&mut costs[start]) + JITTER * rng.fraction();
                self.candidates.push((cost, day as u8, start as u8));
            }
        }
        200 + 10 * self.candidates.len() as u64
            + 25 * self.days.iter().map(Vec::len).sum::<usize>() as u64
    }

    /// Takes out the cheapest candidate, if it costs less than `bound`.
    pub fn next_below(&mut self, bound: f64) -> Option<(f64, u8, u8)> {
        let mut cheapest = (bound, None);
        for (at, candidate) in self.candidates.iter().enumerate() {
            if candidate.0 < cheapest.0 {
                cheapest = (candidate.0, Some(at));
            }
        }
        cheapest.1.map(|at| self.candidates.swap_remove(at))
    }
}
