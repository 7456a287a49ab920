//! The binary constraints of a network, laid out for propagation: each variable's arcs side by
//! side, and all bit matrices in one block.

use std::cmp::Reverse;
use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::csp::bits;
use crate::csp::domains::Var;
use crate::csp::network::Edge;
use crate::csp::relation::Matrix;

/// A binary constraint as one of its variables, the owner, sees it.
#[derive(Clone, Copy)]
pub(crate) struct Arc {
    pub(crate) other: Var,
    /// The index of the same constraint as `other` sees it.
    pub(crate) twin: u32,
    /// The most values of the owner that one value of `other` forbids. While the owner has more
    /// than that, every value of `other` has a support.
    pub(crate) reach: u32,
    pub(crate) rows: Rows,
    columns: Rows,
}

/// Where the rows of a bit matrix lie.
#[derive(Clone, Copy)]
pub(crate) struct Rows {
    start: u32,
    words: u32,
}

impl Rows {
    #[inline]
    pub(crate) fn words(self) -> usize {
        self.words as usize
    }
}

/// The constraint graph. A variable's arcs are sorted by falling `reach`.
pub(crate) struct Graph {
    starts: Vec<u32>,
    pub(crate) arcs: Vec<Arc>,
    bits: Vec<u64>,
    /// The size of each variable's first domain.
    pub(crate) sizes: Vec<usize>,
}

impl Graph {
    pub(crate) fn new(sizes: Vec<usize>, mut matrices: Vec<Matrix>, edges: Vec<Edge>) -> Graph {
        let edges = merge_parallel(sizes.len(), &mut matrices, edges);
        let mut bits = Vec::new();
        let mut placed = Vec::with_capacity(matrices.len());
        for matrix in &matrices {
            let rows =
                Rows { start: bits.len() as u32, words: bits::words_for(matrix.columns) as u32 };
            placed.push((rows, matrix.most_forbidden() as u32));
            bits.extend(&matrix.bits);
        }

        // Half `2e` is edge `e` as its first variable sees it, and half `2e + 1` as its second
        // does.
        let half = |half: u32| {
            let Edge { first, second, matrix } = edges[half as usize / 2];
            if half.is_multiple_of(2) {
                (first, second, matrix as usize)
            } else {
                (second, first, matrix as usize ^ 1)
            }
        };
        let (starts, mut halves) = group(sizes.len(), edges.len() * 2, |index| half(index).0);
        for owner in starts.windows(2) {
            halves[owner[0] as usize..owner[1] as usize]
                .sort_by_key(|&index| Reverse(placed[half(index).2 ^ 1].1));
        }
        let mut position = vec![0; halves.len()];
        for (at, &index) in halves.iter().enumerate() {
            position[index as usize] = at as u32;
        }
        let arc = |&index: &u32| {
            let (_, other, matrix) = half(index);
            let (columns, reach) = placed[matrix ^ 1];
            Arc {
                other,
                twin: position[index as usize ^ 1],
                reach,
                rows: placed[matrix].0,
                columns,
            }
        };
        Graph { starts, arcs: halves.iter().map(arc).collect(), bits, sizes }
    }

    /// The indices of a variable's arcs.
    #[inline]
    pub(crate) fn range(&self, owner: Var) -> Range<usize> {
        self.starts[owner.index()] as usize..self.starts[owner.index() + 1] as usize
    }

    #[inline]
    pub(crate) fn arcs_of(&self, owner: Var) -> &[Arc] {
        &self.arcs[self.range(owner)]
    }

    #[inline]
    pub(crate) fn twin(&self, arc: &Arc) -> &Arc {
        &self.arcs[arc.twin as usize]
    }

    /// The values of the owner that go with this value of `arc.other`.
    #[inline]
    pub(crate) fn column(&self, arc: &Arc, value: usize) -> &[u64] {
        self.slice(arc.columns, value)
    }

    /// The `index`th word of the set of values of `arc.other` that go with this value of the owner.
    #[inline]
    pub(crate) fn row_word(&self, arc: &Arc, value: usize, index: usize) -> u64 {
        self.word(arc.rows, value, index)
    }

    /// How many words a row has.
    #[inline]
    pub(crate) fn row_words(&self, arc: &Arc) -> usize {
        arc.rows.words as usize
    }

    /// The `index`th word of one of these rows.
    #[inline]
    pub(crate) fn word(&self, rows: Rows, value: usize, index: usize) -> u64 {
        self.bits[rows.start as usize + value * rows.words as usize + index]
    }

    /// One constraint check.
    #[inline]
    pub(crate) fn allows(&self, arc: &Arc, own: usize, other: usize) -> bool {
        self.row_word(arc, own, other / 64) >> (other % 64) & 1 != 0
    }

    #[inline]
    fn slice(&self, rows: Rows, value: usize) -> &[u64] {
        &self.bits[rows.start as usize + value * rows.words as usize..][..rows.words as usize]
    }
}

/// Sorts `0..items` by variable, and says where each variable's items start.
fn group(vars: usize, items: usize, var_of: impl Fn(u32) -> Var) -> (Vec<u32>, Vec<u32>) {
    let mut starts = vec![0; vars + 1];
    (0..items as u32).for_each(|item| starts[var_of(item).index() + 1] += 1);
    (0..vars).for_each(|var| starts[var + 1] += starts[var]);
    let mut next = starts.clone();
    let mut sorted = vec![0; items];
    for item in 0..items as u32 {
        let next = &mut next[var_of(item).index()];
        sorted[*next as usize] = item;
        *next += 1;
    }
    (starts, sorted)
}

/// Leaves one edge for each pair of variables, with the intersection of the pair's relations.
fn merge_parallel(vars: usize, matrices: &mut Vec<Matrix>, mut edges: Vec<Edge>) -> Vec<Edge> {
    for edge in edges.iter_mut().filter(|edge| edge.first > edge.second) {
        *edge = Edge { first: edge.second, second: edge.first, matrix: edge.matrix ^ 1 };
    }
    let mut merged: Vec<Edge> = Vec::with_capacity(edges.len());
    let mut latest_to = vec![usize::MAX; vars];
    let mut intersections = FxHashMap::default();
    for index in group(vars, edges.len(), |index| edges[index as usize].first).1 {
        let edge = edges[index as usize];
        match merged.get_mut(latest_to[edge.second.index()]).filter(|kept| kept.first == edge.first)
        {
            Some(kept) if kept.matrix == edge.matrix => {}
            Some(kept) => {
                let pair = (kept.matrix, edge.matrix);
                kept.matrix =
                    *intersections.entry(pair).or_insert_with(|| intersect(matrices, pair));
            }
            None => {
                latest_to[edge.second.index()] = merged.len();
                merged.push(edge);
            }
        }
    }
    merged
}

fn intersect(matrices: &mut Vec<Matrix>, (a, b): (u32, u32)) -> u32 {
    for direction in 0..2 {
        let mut both = matrices[(a ^ direction) as usize].clone();
        both.bits
            .iter_mut()
            .zip(&matrices[(b ^ direction) as usize].bits)
            .for_each(|(a, b)| *a &= b);
        matrices.push(both);
    }
    matrices.len() as u32 - 2
}
