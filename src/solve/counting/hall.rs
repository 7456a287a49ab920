//! Hall's theorem on a grid of cells that each hold one period of one meeting.
//!
//! A cell is a bit of a line of a resource: say, a period of a day in a room. Demands are matched
//! to cells one by one. When one finds no chain of moves that ends in a free cell, the cells that
//! it reached are too few.

use super::spend;
use crate::model::bits;

/// Meetings that can take any cell of `cover` in any of `resources`.
#[derive(Clone, Copy)]
pub(super) struct Demand<'a> {
    pub row: u32,
    pub meetings: usize,
    pub length: usize,
    pub cover: &'a [u64],
    pub resources: &'a [u16],
}

pub(super) struct Pigeonholes<'a> {
    pub lines: usize,
    /// The cells that exist, by resource and line.
    pub open: Vec<u64>,
    pub demands: Vec<Demand<'a>>,
}

/// Demands that need more cells than they can reach.
pub(super) struct HallSet {
    /// Their places among the demands as the matcher had them.
    demands: Vec<usize>,
    pub rows: Vec<u32>,
    pub resources: Vec<u16>,
    pub needed: usize,
    pub available: usize,
    pub stretch: usize,
}

impl Pigeonholes<'_> {
    /// Counts single periods, and then stretches as long as each of the longer meetings.
    pub fn hall_set(self, budget: &mut u64) -> Option<HallSet> {
        self.hall_set_from(1, budget)
    }

    /// Counts only such stretches.
    pub fn hall_set_in_stretches(self, budget: &mut u64) -> Option<HallSet> {
        self.hall_set_from(2, budget)
    }

    fn hall_set_from(mut self, shortest: usize, budget: &mut u64) -> Option<HallSet> {
        // The most confined go first, which finds the smallest crowd and spares most chains of
        // moves.
        self.demands.sort_by_cached_key(|demand| {
            demand.resources.len()
                * demand.cover.iter().map(|line| line.count_ones() as usize).sum::<usize>()
        });
        let lengths =
            self.demands.iter().fold(0b10, |lengths, demand| lengths | 1 << demand.length.min(63));
        bits(lengths >> shortest << shortest).find_map(|stretch| {
            self.demands.retain(|demand| demand.length >= stretch);
            spend(budget, 2 * self.open.len() + 8 * self.demands.len()).then_some(())?;
            let found = Matcher::new(&self, stretch).hall_set(budget)?;
            Some(self.by_itself(found, budget))
        })
    }

    /// Where a run's stretches fall depends on every demand, so a Hall set is counted again
    /// without the others. Its number is then that of the stretches in its own cells.
    fn by_itself(&mut self, mut found: HallSet, budget: &mut u64) -> HallSet {
        while found.stretch > 1 && found.demands.len() < self.demands.len() {
            self.demands = found.demands.iter().map(|&at| self.demands[at]).collect();
            let Some(again) = Matcher::new(self, found.stretch).hall_set(budget) else { break };
            found = again;
        }
        found
    }

    /// Every `stretch`th cell of each run that some demand can use. A meeting that long must cover
    /// one.
    fn marks(&self, stretch: usize) -> Vec<u64> {
        if stretch == 1 {
            return self.open.clone();
        }
        let used: Vec<u64> = (0..self.lines)
            .map(|line| self.demands.iter().fold(0, |all, demand| all | demand.cover[line]))
            .collect();
        let comb = |(open, used): (&u64, &u64)| {
            let (mut marks, mut run) = (0, 0);
            for period in bits(open & used) {
                run =
                    if period > 0 && (open & used) >> (period - 1) & 1 == 1 { run + 1 } else { 1 };
                marks |= u64::from(run % stretch == 0) << period;
            }
            marks
        };
        self.open.iter().zip(used.iter().cycle()).map(comb).collect()
    }
}

struct Matcher<'a> {
    holes: &'a Pigeonholes<'a>,
    stretch: usize,
    cells: Vec<u64>,
    free: Vec<u64>,
    /// The bits in use in a line, and by line and bit, the demand in each taken cell.
    width: usize,
    holders: Vec<u32>,
    /// The cells that the current search has reached, and the lines that have any.
    seen: Vec<u64>,
    seen_lines: Vec<usize>,
    /// The demands that it has reached. For each but the first, who wants which of its cells.
    queue: Vec<usize>,
    wanted_by: Vec<Option<(usize, usize)>>,
}

impl<'a> Matcher<'a> {
    fn new(holes: &'a Pigeonholes<'a>, stretch: usize) -> Matcher<'a> {
        let cells = holes.marks(stretch);
        let covered =
            holes.demands.iter().flat_map(|demand| demand.cover).fold(0, |all, line| all | line);
        let width = 64 - covered.leading_zeros() as usize;
        Matcher {
            holes,
            stretch,
            free: cells.clone(),
            width,
            holders: vec![0; cells.len() * width],
            seen: vec![0; cells.len()],
            cells,
            seen_lines: Vec::new(),
            queue: Vec::new(),
            wanted_by: vec![None; holes.demands.len()],
        }
    }

    fn amount(&self, demand: &Demand) -> usize {
        demand.meetings * (demand.length / self.stretch)
    }

    /// Each line that a demand can use, with its cells there.
    fn reach(&self, demand: Demand<'a>) -> impl Iterator<Item = (usize, u64)> + use<'a> {
        let lines = self.holes.lines;
        let of_resource =
            move |&resource: &u16| (resource as usize * lines..).zip(demand.cover.iter().copied());
        demand.resources.iter().flat_map(of_resource)
    }

    fn hall_set(mut self, budget: &mut u64) -> Option<HallSet> {
        for (at, demand) in self.holes.demands.iter().enumerate() {
            for _ in 0..self.amount(demand) {
                if !self.augment(at, budget)? {
                    return Some(self.confined());
                }
            }
        }
        None
    }

    /// Finds one more cell for a demand. `None` when the budget is spent.
    fn augment(&mut self, first: usize, budget: &mut u64) -> Option<bool> {
        self.seen_lines.drain(..).for_each(|line| self.seen[line] = 0);
        self.queue.drain(..).for_each(|demand| self.wanted_by[demand] = None);
        self.queue.push(first);
        let mut next = 0;
        while let Some(&at) = self.queue.get(next) {
            next += 1;
            let (demand, mut looked) = (self.holes.demands[at], 8);
            let free = self
                .reach(demand)
                .inspect(|_| looked += 1)
                .find(|&(line, cover)| cover & self.free[line] != 0);
            spend(budget, looked).then_some(())?;
            if let Some((line, cover)) = free {
                let bit = (cover & self.free[line]).trailing_zeros() as usize;
                self.free[line] ^= 1 << bit;
                let mut mover = Some((at, line * self.width + bit));
                while let Some((demand, cell)) = mover {
                    self.holders[cell] = demand as u32;
                    mover = self.wanted_by[demand];
                }
                return Some(true);
            }
            self.enqueue_holders(at, first);
        }
        Some(false)
    }

    fn enqueue_holders(&mut self, at: usize, first: usize) {
        for (line, cover) in self.reach(self.holes.demands[at]) {
            let fresh = cover & self.cells[line] & !self.seen[line];
            if fresh != 0 && self.seen[line] == 0 {
                self.seen_lines.push(line);
            }
            self.seen[line] |= fresh;
            for cell in bits(fresh).map(|bit| line * self.width + bit) {
                let holder = self.holders[cell] as usize;
                if holder != first && self.wanted_by[holder].is_none() {
                    self.wanted_by[holder] = Some((at, cell));
                    self.queue.push(holder);
                }
            }
        }
    }

    /// After a search that failed: every demand that has no cell but those it reached.
    fn confined(&self) -> HallSet {
        let stays = |&at: &usize| {
            self.reach(self.holes.demands[at])
                .all(|(line, cover)| cover & self.cells[line] & !self.seen[line] == 0)
        };
        let places: Vec<usize> = (0..self.holes.demands.len()).filter(stays).collect();
        let demands: Vec<&Demand> = places.iter().map(|&at| &self.holes.demands[at]).collect();
        let mut resources: Vec<u16> =
            demands.iter().flat_map(|demand| demand.resources).copied().collect();
        resources.sort_unstable();
        resources.dedup();
        HallSet {
            demands: places,
            rows: demands.iter().map(|demand| demand.row).collect(),
            resources,
            needed: demands.iter().map(|demand| self.amount(demand)).sum(),
            available: self
                .seen_lines
                .iter()
                .map(|&line| self.seen[line].count_ones() as usize)
                .sum(),
            stretch: self.stretch,
        }
    }
}
