//! Residues: for each arc and value of its owner, the value of the other variable that last
//! supported it.
//!
//! They are hints that survive backtracking, so whoever reads one checks that it is still in its
//! domain.

use super::graph::Graph;

/// The most residues kept, 128 MB of them. Arcs beyond that do without.
const CAPACITY: usize = 1 << 25;
const NONE: u32 = u32::MAX;

/// Room for an arc is made when its first residue is stored: most arcs of a timetable never get
/// one.
pub(super) struct Residues {
    starts: Vec<u32>,
    values: Vec<u32>,
}

impl Residues {
    pub(super) fn new(graph: &Graph) -> Residues {
        Residues { starts: vec![NONE; graph.arcs.len()], values: Vec::new() }
    }

    #[inline]
    pub(super) fn get(&self, arc: usize, value: usize) -> Option<usize> {
        let residue = *self.values.get((self.starts[arc] as usize).saturating_add(value))?;
        (residue != NONE).then_some(residue as usize)
    }

    #[inline]
    pub(super) fn set(&mut self, graph: &Graph, arc: usize, value: usize, support: usize) {
        if self.starts[arc] == NONE {
            if self.values.len() >= CAPACITY {
                return;
            }
            let owner = graph.twin(&graph.arcs[arc]).other;
            self.starts[arc] = self.values.len() as u32;
            self.values.resize(self.values.len() + graph.sizes[owner.index()], NONE);
        }
        self.values[self.starts[arc] as usize + value] = support as u32;
    }
}
