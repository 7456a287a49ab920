//! The first stage of a change: what its new times cost, whatever the rooms.
//!
//! The meetings move one after the other. What lies between may be nonsense, such as two in one
//! period, but each step's price is the difference of two states, so the nonsense cancels out.

use super::{CostState, Move};
use crate::solve::improve::cost_tables::{Spot, UntabledRules, VariantCosts};
use crate::solve::improve::price::{self, Sum};

/// A day, and the periods to flip on it.
type Flip = (usize, u32);

impl CostState<'_> {
    /// `None` if the times break a link.
    #[inline]
    pub(super) fn move_times(&mut self, moves: &[Move]) -> Option<Sum> {
        let tables = self.tables;
        let mut change = 0;
        for step in moves.iter().filter(|step| tables.of(step.to).has_links && step.changes_time())
        {
            let event = step.event as usize;
            change += self.links(event, step.to, |other| other != event)
                - self.links(event, step.from, |other| other != event);
            self.spots[event] = step.to;
        }
        if price::is_forbidden(change) {
            return None;
        }
        for step in moves.iter().filter(|step| step.changes_time()) {
            let (old, new) = (tables.of(step.from), tables.of(step.to));
            let flips = [self.flip_at(step.from), self.flip_at(step.to)];
            change += Sum::from(new.time_price(step.to.slot) - old.time_price(step.from.slot));
            change += if step.from.variant == step.to.variant {
                self.flip(new, flips)
            } else {
                self.flip(old, [flips[0]]) + self.flip(new, [flips[1]])
            };
        }
        Some(change)
    }

    /// What a meeting adds when all are entered in order.
    pub(super) fn enter_time(&mut self, event: usize, spot: Spot) -> Sum {
        let costs = self.tables.of(spot);
        let own =
            Sum::from(costs.time_price(spot.slot)) + self.links(event, spot, |other| other < event);
        own + self.flip(costs, [self.flip_at(spot)])
    }

    #[inline]
    fn flip_at(&self, spot: Spot) -> Flip {
        let (day, start) = self.tables.times[spot.slot as usize];
        (day.into(), self.tables.of(spot).periods(start) as u32)
    }

    #[inline]
    fn flip<const N: usize>(&mut self, costs: &VariantCosts, flips: [Flip; N]) -> Sum {
        let (entries, days) = (self.tables.entries.as_slice(), self.tables.problem.days);
        let flip_days = |cells: &mut super::Cells, first: u32| {
            let mut change = 0;
            for (day, periods) in flips {
                let (old, new) = cells.alter(first as usize + day, |entry| entry ^ periods);
                change += entries[new] - entries[old];
            }
            change
        };
        let mut change = 0;
        for &first in &costs.daily {
            change += Sum::from(flip_days(&mut self.cells, first));
        }
        for &first in &costs.weekly {
            let added = flip_days(&mut self.cells, first) as i32;
            let (old, new) =
                self.cells.alter(first as usize + days, |entry| entry.wrapping_add_signed(added));
            change += Sum::from(entries[new] - entries[old]);
        }
        change
    }

    /// The price of a meeting's links to the events that `counts`.
    fn links(&self, event: usize, spot: Spot, counts: impl Fn(usize) -> bool) -> Sum {
        let (problem, own) = (self.tables.problem, self.tables.place(spot));
        let mut sum = 0;
        for linked in &problem.rows[problem.events[event].row].linked {
            for other in problem.rows[linked.row].events.clone().filter(|&other| counts(other)) {
                let other = self.tables.place(self.spots[other]);
                for link in linked
                    .hard
                    .iter()
                    .chain(&linked.weighted)
                    .filter(|link| !UntabledRules::has_link(link))
                {
                    sum += Sum::from(price::of_link(problem, link, own, other));
                }
            }
        }
        sum
    }
}
