//! Who would be in the way of a meeting at any start, for the people that they share.
//!
//! Nearly every proposal fails on a clash, and few are carried out. So the answer for every variant
//! and slot is kept ready, at a cost to each change that is made.

use crate::model::bits;
use crate::solve::improve::cost_tables::{CostTables, Rivals, Spot};

#[derive(Clone)]
pub(in crate::solve::improve) struct Clashes {
    /// By variant and slot, a sum over the meetings in the way: for each, its event plus `1 <<
    /// shift`. That counts them, and names a lone one.
    tallies: Vec<u32>,
    shift: u32,
    slots: usize,
    /// By slot, the bit set of the events that are under way.
    running: Vec<u64>,
    words: usize,
}

impl Clashes {
    /// Counts up to this are exact. Higher ones can come out too high.
    pub const EXACT: u32 = 8;

    pub(super) fn new(tables: &CostTables) -> Clashes {
        let (events, variants, slots) =
            (tables.problem.events.len(), tables.costs.len(), tables.times.len());
        let words = events.div_ceil(64);
        let shift = (events as u32 * Self::EXACT).next_power_of_two().ilog2();
        Clashes {
            tallies: vec![0; slots * variants],
            shift,
            slots,
            running: vec![0; slots * words],
            words,
        }
    }

    /// How many meetings are in the way, and which if there is one. A meeting is in its own variant
    /// where it is now.
    #[inline]
    pub fn at(&self, variant: u32, slot: u16) -> (u32, u32) {
        let tally = self.tallies[variant as usize * self.slots + slot as usize];
        (tally >> self.shift, tally & ((1 << self.shift) - 1))
    }

    /// Adds the meetings that are in the way to `found`. A long one can come more than once.
    #[inline]
    pub fn list(&self, tables: &CostTables, spots: &[Spot], spot: Spot, found: &mut Vec<u32>) {
        let costs = tables.of(spot);
        for slot in (spot.slot as usize..).take(costs.place.length.into()) {
            let running = &self.running[slot * self.words..][..self.words];
            for &(at, rivals) in &tables.rivals.events[costs.row] {
                for event in bits(running[at] & rivals).map(|bit| at * 64 + bit) {
                    let other = tables.of(spots[event]);
                    if Rivals::meet(tables.problem, costs.row, costs.place, other.row, other.place)
                    {
                        found.push(event as u32);
                    }
                }
            }
        }
    }

    pub(super) fn enter(&mut self, tables: &CostTables, event: u32, spot: Spot) {
        self.add(tables, event, spot, (1 << self.shift) + event);
    }

    pub(super) fn leave(&mut self, tables: &CostTables, event: u32, spot: Spot) {
        self.add(tables, event, spot, ((1 << self.shift) + event).wrapping_neg());
    }

    fn add(&mut self, tables: &CostTables, event: u32, spot: Spot, amount: u32) {
        let (problem, costs) = (tables.problem, tables.of(spot));
        let (first, end) = (spot.slot as usize, spot.slot as usize + costs.place.length as usize);
        (first..end).for_each(|slot| {
            self.running[slot * self.words + event as usize / 64] ^= 1 << (event % 64)
        });
        // A start on the day before is counted too, but no variant has it: the meeting would run
        // past midnight.
        let mut block = |variant: usize, layers: u64, length: usize| {
            let amount = if layers & costs.place.layers == 0 { 0 } else { amount };
            for slot in (first + 1).saturating_sub(length)..end {
                let tally = &mut self.tallies[variant * self.slots + slot];
                *tally = tally.wrapping_add(amount);
            }
        };
        for rival in &tables.rivals.variants[costs.row] {
            block(rival.variant as usize, rival.layers, rival.length.into());
        }
        for row in problem.rows[costs.row].team_rivals.iter().map(|&row| row as usize) {
            for (variant, other) in
                problem.variants_of_row(row).map(|variant| (variant, tables.costs[variant].place))
            {
                if problem.share_lecturer(costs.row, costs.place, row, other) {
                    block(variant, other.layers, other.length.into());
                }
            }
        }
    }
}
