//! Map-N with its constraints built in: the edges of the complete graph on N + 1 vertices get N
//! colours, and edges that meet differ. That is possible exactly when N is odd.

use super::{BuiltIn, Cheapest, Disturbed, NOBODY, price_of};
use crate::csp::bits;
use crate::csp::nrs::{Board, Prices};
use crate::csp::rng::Rng;

pub(crate) struct EdgeColouring {
    colours: usize,
    words: usize,
    ends: Vec<[u32; 2]>,
    colour_of: Vec<u32>,
    /// For each vertex and colour, the edge that has it there.
    holders: Vec<u32>,
    /// For each vertex, the set of colours that none of its edges has.
    free: Vec<u64>,
    disturbed: Disturbed,
    /// The price of an undisturbed edge once one was seen, and so a floor under all prices.
    floor: f64,
    work: u64,
}

impl EdgeColouring {
    pub(crate) fn new(colours: usize) -> EdgeColouring {
        let ends: Vec<[u32; 2]> =
            EdgeColouring::edges(colours).map(|ends| ends.map(|end| end as u32)).collect();
        EdgeColouring {
            colours,
            words: bits::words_for(colours),
            colour_of: vec![NOBODY; ends.len()],
            holders: vec![NOBODY; (colours + 1) * colours],
            free: bits::full(colours).collect::<Vec<_>>().repeat(colours + 1),
            disturbed: Disturbed::new(ends.len()),
            floor: 0.0,
            work: 0,
            ends,
        }
    }

    /// The two ends of each edge, in the order of the variables.
    pub(crate) fn edges(colours: usize) -> impl Iterator<Item = [usize; 2]> {
        (0..=colours).flat_map(move |a| (a + 1..=colours).map(move |b| [a, b]))
    }

    #[inline]
    fn rivals(&self, edge: usize, colour: usize) -> [u32; 2] {
        self.ends[edge].map(|end| self.holders[end as usize * self.colours + colour])
    }

    /// The colours that `combine` makes of the sets that are free at the edge's two ends.
    #[inline]
    fn colours(
        &self,
        edge: usize,
        combine: impl Fn(u64, u64) -> u64,
    ) -> impl Iterator<Item = usize> {
        let [a, b] =
            self.ends[edge].map(|end| &self.free[end as usize * self.words..][..self.words]);
        a.iter()
            .zip(b)
            .enumerate()
            .flat_map(move |(index, (&a, &b))| bits::ones_of_word(combine(a, b), index))
    }

    fn mark(&mut self, edge: usize, colour: usize, holder: u32) {
        for end in self.ends[edge] {
            self.holders[end as usize * self.colours + colour] = holder;
            self.free[end as usize * self.words + colour / 64] ^= 1 << (colour % 64);
        }
    }
}

impl Board for EdgeColouring {
    type Value = usize;

    fn variables(&self) -> usize {
        self.ends.len()
    }

    fn difficulty(&self, _: usize) -> f64 {
        (2 * (self.colours - 1)) as f64
    }

    fn is_assigned(&self, edge: usize) -> bool {
        self.colour_of[edge] != NOBODY
    }

    fn cheapest(
        &mut self,
        edge: usize,
        prices: &Prices,
        rng: &mut Rng,
        evicted: &mut Vec<usize>,
    ) -> Option<usize> {
        self.work += 2 * self.words as u64;
        if let Some(colour) = self.colours(edge, |a, b| a & b).next() {
            return Some(colour);
        }
        let (mut cheapest, mut floor) = (Cheapest::new(), self.floor);
        for colour in self.colours(edge, |a, b| a ^ b) {
            let [a, b] = self.rivals(edge, colour);
            let price = prices.of(a.min(b) as usize);
            floor = if self.disturbed.contains(a.min(b)) { floor } else { price };
            cheapest.offer(colour, price, rng);
        }
        self.floor = floor;
        let start = rng.below(self.colours);
        for colour in (start..self.colours).chain(0..start) {
            if cheapest.price <= 2.0 * floor {
                break;
            }
            self.work += 4;
            cheapest.offer(colour, price_of(&self.rivals(edge, colour), prices), rng);
        }
        let rivals = self.rivals(edge, cheapest.value?);
        self.disturbed.evict(edge, &rivals, evicted);
        cheapest.value
    }

    fn assign(&mut self, edge: usize, colour: usize) {
        self.colour_of[edge] = colour as u32;
        self.mark(edge, colour, edge as u32);
    }

    fn unassign(&mut self, edge: usize) {
        let colour = std::mem::replace(&mut self.colour_of[edge], NOBODY);
        self.mark(edge, colour as usize, NOBODY);
    }
}

impl BuiltIn for EdgeColouring {
    fn work(&self) -> u64 {
        self.work
    }

    fn checked_values(&self) -> Option<Vec<i64>> {
        let mut seen = vec![vec![false; self.colours]; self.colours + 1];
        let proper =
            EdgeColouring::edges(self.colours).zip(&self.colour_of).all(|(ends, &colour)| {
                ends.iter().all(|&end| {
                    seen[end]
                        .get_mut(colour as usize)
                        .is_some_and(|seen| !std::mem::replace(seen, true))
                })
            });
        proper.then(|| self.colour_of.iter().map(|&colour| i64::from(colour)).collect())
    }
}
