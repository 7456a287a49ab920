//! Rooms by their number: in each period, the meetings that must take one of a set of rooms are no
//! more than those can hold. That is so for any set, and the formula says it for those that matter.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Learner;
use crate::model::{RoomId, bits};
use crate::sat::Lit;
use crate::solve::problem::{CompiledProblem, NO_ROOM, Variant};

/// A set is counted from the start if its meetings take this many percent of its periods, or if it
/// is this small. Any other waits until a solution crowds it.
const SCARCE_PERCENT: usize = 40;
const FEW_ROOMS: usize = 2;

pub(super) struct CountedRooms {
    /// Each a sorted list of plain rooms.
    lists: Vec<Vec<u16>>,
    /// For each variant, the lists from each of which it takes a different room.
    of_variant: Vec<Vec<usize>>,
    counted: FxHashSet<Vec<u16>>,
}

impl CountedRooms {
    pub fn new(problem: &CompiledProblem) -> CountedRooms {
        let (mut lists, mut numbers) = (Vec::new(), FxHashMap::default());
        let mut number = |list: Vec<u16>| {
            *numbers.entry(list.clone()).or_insert_with(|| {
                lists.push(list);
                lists.len() - 1
            })
        };
        let of_variant = |variant| needs(problem, variant).into_iter().map(&mut number).collect();
        let of_variant = problem.variants.iter().map(of_variant).collect();
        CountedRooms { lists, of_variant, counted: FxHashSet::default() }
    }

    /// For each list, whether it has no room outside the set.
    fn within(&self, set: &[u16]) -> Vec<bool> {
        let is_within = |list: &Vec<u16>| list.iter().all(|room| set.binary_search(room).is_ok());
        self.lists.iter().map(is_within).collect()
    }
}

fn needs(problem: &CompiledProblem, variant: &Variant) -> Vec<Vec<u16>> {
    let sets = |room: u16| problem.rooms.sets(room);
    let mut lists = match *variant.rooms {
        [] | [NO_ROOM, ..] => Vec::new(),
        [room] if !sets(room).is_empty() => sets(room).to_vec(),
        _ => {
            let plain = |&room: &u16| sets(room).first().cloned().unwrap_or_else(|| vec![room]);
            vec![variant.rooms.iter().flat_map(plain).collect()]
        }
    };
    for list in &mut lists {
        list.sort_unstable();
        list.dedup();
    }
    lists
}

impl Learner<'_> {
    pub(super) fn count_scarce_rooms(&mut self) {
        let (problem, rooms) = (self.problem, &self.counted_rooms);
        let mut loads = vec![0; rooms.lists.len()];
        for event in problem.events.iter().filter(|event| !event.variants.is_empty()) {
            let duration = problem.rows[event.row].duration;
            rooms.of_variant[event.variants.start].iter().for_each(|&list| loads[list] += duration);
        }
        let is_scarce = |set: &&Vec<u16>| {
            let load = rooms.within(set).into_iter().zip(&loads).filter(|it| it.0).map(|it| it.1);
            let periods = set.len() * problem.days * problem.periods;
            set.len() <= FEW_ROOMS || 100 * load.sum::<usize>() >= SCARCE_PERCENT * periods
        };
        self.count_rooms(rooms.lists.iter().filter(is_scarce).cloned().collect());
    }

    /// Says whether any of the sorted sets is new.
    pub(super) fn count_rooms(&mut self, mut sets: Vec<Vec<u16>>) -> bool {
        sets.retain(|set| self.counted_rooms.counted.insert(set.clone()));
        for set in &sets {
            let mut last = Vec::new();
            for layer in 0..self.problem.layers.count() {
                if !self.formula.take_work(4 * self.starts.all.len() as u64) {
                    return false;
                }
                let cells = self.cells_in_rooms(set, layer);
                for (_, (lits, most)) in
                    cells.iter().enumerate().filter(|it| last.get(it.0) != Some(it.1))
                {
                    // A counter for so many would slow every step of the search more than it helps.
                    self.formula.sum_at_most(lits.iter().map(|&lit| (1, lit)), *most as i64);
                }
                last = cells;
            }
        }
        !sets.is_empty()
    }

    /// By day and period, the starts that need one of the rooms then, and how many those hold.
    fn cells_in_rooms(&self, set: &[u16], layer: usize) -> Vec<(Vec<Lit>, usize)> {
        let (problem, within) = (self.problem, self.counted_rooms.within(set));
        let holds = |cell: usize, room: u16| {
            let closed = problem.rooms.closed(room, 1 << layer, cell / problem.periods);
            let at_once = 1 + problem.model.rooms[RoomId(room.into())].further_meetings as usize;
            if closed >> (cell % problem.periods) & 1 == 1 { 0 } else { at_once }
        };
        let empty = |cell| (Vec::new(), set.iter().map(|&room| holds(cell, room)).sum());
        let mut cells: Vec<_> = (0..problem.days * problem.periods).map(empty).collect();
        for start in self.starts.all.iter().filter(|start| start.runs_in(layer, u64::MAX)) {
            let lists = &self.counted_rooms.of_variant[start.variant as usize];
            let day = &mut cells[start.place.day as usize * problem.periods..];
            for _ in lists.iter().filter(|&&list| within[list]) {
                bits(start.place.periods()).for_each(|period| day[period].0.push(start.lit));
            }
        }
        cells
    }
}
