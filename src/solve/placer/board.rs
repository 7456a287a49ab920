//! A timetable as a board for non-return search: which place for a meeting evicts the least?
//!
//! Clashes and links give a price for every start at once. Rooms and diaries are dearer to ask, so
//! only the most promising starts get a full trial.

use std::sync::Arc;

use super::blockers::{Blockers, JITTER, RecentStart, ReturnPenalty};
use super::bundles::Bundles;
use super::fullest::Fullest;
use super::trial::{EvictionPrice, Trial};
use crate::csp::nrs::{Board, Prices};
use crate::csp::rng::Rng;
use crate::model::Calendar;
use crate::solve::problem::{Booking, CompiledProblem, NO_ROOM, Place, Variant};
use crate::solve::state::State;

/// Its variables are bundles. With `new`, each is one meeting, numbered as its event is.
pub(crate) struct Timetabling<'p> {
    pub(super) trial: Trial<'p>,
    pub(super) fullest: Fullest,
    pub(super) bundles: Arc<Bundles>,
    blockers: Blockers,
    difficulty: Vec<f64>,
    /// For each bundle, the last starts that it evicted others from, the latest first.
    recent_starts: Vec<[RecentStart; 8]>,
    /// What going back to one of those costs the bundle on trial.
    return_penalty: ReturnPenalty,
}

impl<'p> Timetabling<'p> {
    pub fn new(problem: &'p CompiledProblem<'p>) -> Timetabling<'p> {
        Timetabling::of(problem, Bundles::apart(problem))
    }

    pub(super) fn of(problem: &'p CompiledProblem<'p>, bundles: Bundles) -> Timetabling<'p> {
        let neighbours: Vec<usize> =
            (0..problem.rows.len()).map(|row| neighbours(problem, row)).collect();
        let of_event = |&event: &usize| neighbours[problem.events[event].row];
        let all = (0..bundles.count()).map(|bundle| bundles.members(bundle));
        let most = all.clone().map(|members| members.iter().map(of_event).sum()).max().unwrap_or(0);
        let difficulty = all
            .map(|members| {
                members.iter().map(|event| difficulty(problem, *event, of_event(event))).sum()
            })
            .collect();
        let bundles = Arc::new(bundles);
        Timetabling {
            trial: Trial::new(problem, bundles.clone()),
            fullest: Fullest::new(problem.events.len()),
            recent_starts: vec![[None; 8]; bundles.count()],
            return_penalty: ReturnPenalty::default(),
            bundles,
            blockers: Blockers::new(problem, most),
            difficulty,
        }
    }

    pub fn state(&self) -> &State<'p> {
        &self.trial.state
    }

    /// The placed meetings that must go for an unplaced one to have this booking, chosen to be
    /// cheap by `price`. `None` if it breaks a rule even alone. The booking must come from one of
    /// the event's variants.
    pub fn in_the_way(
        &mut self,
        event: usize,
        booking: &Booking,
        price: &impl EvictionPrice,
    ) -> Option<Vec<usize>> {
        let place = booking.place;
        let mut starts = [0; Calendar::MAX_DAYS];
        starts[place.day as usize] = 1 << place.start;
        self.blockers.clear();
        self.blockers.add(
            &self.trial.state,
            &self.bundles,
            event,
            Place { start: 0, ..place },
            &starts,
        );
        self.trial.begin(self.bundles.of_event(event), f64::INFINITY);
        if self.blockers.at(place.day, place.start).any(|other| other == self.trial.bundle) {
            return None;
        }
        self.trial.plan.clear();
        self.trial.clear_start(self.blockers.at(place.day, place.start), price);
        self.trial.try_booking(event, booking, 0.0, price, &mut Rng::new(0));
        self.trial.undo_to(0);
        (!self.trial.best.is_empty()).then(|| self.trial.best_evicted.clone())
    }

    /// Places a meeting if that evicts nobody.
    pub fn place_if_free(&mut self, event: usize, booking: &Booking) -> bool {
        let free =
            self.in_the_way(event, booking, &|_| 1.0).is_some_and(|evicted| evicted.is_empty());
        if free {
            self.place(event, booking);
        }
        free
    }

    fn place(&mut self, event: usize, booking: &Booking) {
        self.trial.state.place(event, booking);
        self.fullest.note(event, true);
    }

    pub(super) fn unplace(&mut self, event: usize) {
        self.trial.state.unplace(event);
        self.fullest.note(event, false);
    }

    /// Where loads must be even, the event's variant whose lecturers have least to teach so far. Of
    /// places that evict nobody the first is taken, so few rows have to be handed over later.
    fn least_busy(&self, event: usize) -> Option<usize> {
        let (state, problem) = (self.state(), self.state().problem);
        let row = Some(problem.events[event].row).filter(|&row| problem.rows[row].has_choices)?;
        let (diary, teaching) = problem.pool_of(row)?;
        let mut loads = vec![0; teaching.lecturers.len()];
        for (&other, taught) in
            diary.rows.iter().zip(&teaching.rows).filter(|(other, _)| **other as usize != row)
        {
            let team = if let [only] = &taught.teams[..] {
                Some(only)
            } else {
                state.team_of(other as usize).map(|team| &taught.teams[team])
            };
            team.into_iter().flatten().for_each(|&at| loads[at as usize] += taught.load);
        }
        let teams = &teaching.rows[diary.rows.binary_search(&(row as u32)).ok()?].teams;
        let load = |variant: &Variant| {
            teams[variant.team as usize].iter().map(|&at| loads[at as usize]).max()
        };
        let variants = problem.variants_of(event);
        (0..variants.len()).min_by_key(|&at| load(&variants[at]))
    }

    /// Gives a trial to each of `starts` that could beat the best so far, for meetings that start
    /// so long after it.
    fn try_starts(
        &mut self,
        members: impl Iterator<Item = (usize, &'p Variant, u8)> + Clone,
        starts: &[u64],
        price: &impl EvictionPrice,
        rng: &mut Rng,
    ) {
        self.blockers.clear();
        for (event, variant, offset) in members.clone() {
            self.blockers.add(
                &self.trial.state,
                &self.bundles,
                event,
                variant.place(0, offset.into(), NO_ROOM),
                starts,
            );
        }
        self.trial.work += self.blockers.price(
            starts,
            price,
            (&self.recent_starts[self.trial.bundle], self.return_penalty),
            rng,
        );
        while let Some((least, day, start)) = self.blockers.next_below(self.trial.best_cost) {
            let planned = |(event, variant, offset): (usize, &'p Variant, u8)| {
                (event, variant, variant.place(day.into(), (start + offset).into(), NO_ROOM))
            };
            self.trial.plan.clear();
            self.trial.plan.extend(members.clone().map(planned));
            self.trial.clear_start(self.blockers.at(day, start), price);
            self.trial.try_plan(least, price, rng);
            self.trial.undo_to(0);
        }
    }
}

/// A list from a random place on, and round.
fn rotated<'a, T>(items: &'a [T], rng: &mut Rng) -> Rotated<'a, T> {
    starting_at(items, if items.len() > 1 { rng.below(items.len()) } else { 0 })
}

type Rotated<'a, T> = std::iter::Chain<std::slice::Iter<'a, T>, std::slice::Iter<'a, T>>;

fn starting_at<T>(items: &[T], first: usize) -> Rotated<'_, T> {
    let (earlier, later) = items.split_at(first);
    later.iter().chain(earlier)
}

impl Board for Timetabling<'_> {
    /// That of the bundle's first meeting. `assign` takes the others' from the `cheapest` before
    /// it.
    type Value = Booking;

    fn variables(&self) -> usize {
        self.difficulty.len()
    }

    fn difficulty(&self, bundle: usize) -> f64 {
        self.difficulty[bundle]
    }

    fn bulk(&self, bundle: usize) -> f64 {
        let problem = self.state().problem;
        self.bundles
            .members(bundle)
            .iter()
            .map(|&event| problem.rows[problem.events[event].row].duration as f64)
            .sum::<f64>()
            .sqrt()
    }

    fn is_assigned(&self, bundle: usize) -> bool {
        self.state().places()[self.bundles.members(bundle)[0]].is_placed()
    }

    fn cheapest(
        &mut self,
        bundle: usize,
        prices: &Prices,
        rng: &mut Rng,
        evicted: &mut Vec<usize>,
    ) -> Option<Booking> {
        let (problem, bundles) = (self.trial.state.problem, self.bundles.clone());
        let price = |other: usize| prices.of(other);
        let members = bundles.members(bundle);
        self.trial.begin(bundle, prices.limit());
        let restlessness = prices.restlessness();
        self.return_penalty = ReturnPenalty {
            price: restlessness * prices.of(bundle),
            whole_day: restlessness > 1.0,
        };
        if let Some(layouts) = bundles.layouts(bundle) {
            for layout in rotated(layouts, rng) {
                let laid_out = members
                    .iter()
                    .zip(&layout.offsets)
                    .map(|(&event, &offset)| (event, &problem.variants_of(event)[0], offset));
                self.try_starts(laid_out, &layout.starts, &price, rng);
            }
        } else {
            let variants = problem.variants_of(members[0]);
            let in_order = match self.least_busy(members[0]) {
                Some(first) => starting_at(variants, first),
                None => rotated(variants, rng),
            };
            for variant in in_order {
                if self.trial.best_cost > JITTER {
                    self.try_starts(
                        [(members[0], variant, 0)].into_iter(),
                        &variant.starts,
                        &price,
                        rng,
                    );
                }
            }
        }
        if !self.trial.best_evicted.is_empty() {
            self.recent_starts[bundle].rotate_right(1);
            self.recent_starts[bundle][0] = self
                .trial
                .best
                .iter()
                .map(|booking| (booking.place.day, booking.place.start))
                .min();
        }
        evicted.extend(&self.trial.best_evicted);
        self.trial.best.first().copied()
    }

    fn assign(&mut self, bundle: usize, first: Booking) {
        for at in 0..self.bundles.members(bundle).len() {
            let booking = if at == 0 { first } else { self.trial.best[at] };
            self.place(self.bundles.members(bundle)[at], &booking);
        }
    }

    fn unassign(&mut self, bundle: usize) {
        for at in 0..self.bundles.members(bundle).len() {
            self.unplace(self.bundles.members(bundle)[at]);
        }
    }

    fn remember_best(&mut self) {
        self.fullest.catch_up(&self.trial.state);
    }
}

/// How many meetings one of this row can be in the way of, rooms and diaries aside.
fn neighbours(problem: &CompiledProblem, row: usize) -> usize {
    let own = &problem.rows[row];
    let linked = own.linked.iter().flat_map(|linked| linked.hard.iter().map(|_| linked.row));
    let others = own.team_rivals.iter().map(|&rival| rival as usize).chain(linked);
    problem
        .rivals(row)
        .chain(others)
        .chain([row])
        .map(|other| problem.rows[other].events.len())
        .sum()
}

/// Many rivals, long meetings, few starts and few rooms make a meeting hard to place.
fn difficulty(problem: &CompiledProblem, event: usize, neighbours: usize) -> f64 {
    let Some(variant) = problem.variants_of(event).first() else { return 0.0 };
    let starts: u32 = variant.starts.iter().map(|starts| starts.count_ones()).sum();
    let rooms = if variant.rooms[0] == NO_ROOM {
        0.0
    } else {
        problem.events.len() as f64 / (20 * variant.rooms.len()) as f64
    };
    (neighbours as f64 + rooms)
        * f64::from(variant.length)
        * (problem.days * problem.periods) as f64
        / f64::from(starts)
}
