//! Finds large cliques, greedily, in the graph of variables that must differ. A clique with too few
//! values for its variables is a pigeonhole, which no local consistency proves in useful time.

use std::cmp::Reverse;

use crate::csp::domains::Var;

/// The most neighbour visits in all. The vertices of highest degree get their turn first.
const EFFORT: usize = 40_000_000;

/// Distinct maximal cliques, each sorted, the largest first.
pub(super) fn find(vars: usize, edges: &[(Var, Var)]) -> Vec<Vec<Var>> {
    let mut neighbours = vec![Vec::new(); vars];
    for &(a, b) in edges.iter().filter(|(a, b)| a != b) {
        neighbours[a.index()].push(b);
        neighbours[b.index()].push(a);
    }
    for list in &mut neighbours {
        list.sort_unstable();
        list.dedup();
    }
    let mut starts: Vec<Var> =
        (0..vars).map(Var::new).filter(|var| !neighbours[var.index()].is_empty()).collect();
    starts.sort_by_key(|var| Reverse(neighbours[var.index()].len()));
    let mut grower = Grower { neighbours: &neighbours, links: vec![0; vars], effort: 0 };
    let mut cliques: Vec<Vec<Var>> = starts
        .iter()
        .map_while(|&start| (grower.effort < EFFORT).then(|| grower.grow(start)))
        .collect();
    // Of two cliques of one size, the one with more edges to the rest settles more when its values
    // are fixed.
    let degree =
        |clique: &[Var]| clique.iter().map(|var| neighbours[var.index()].len()).sum::<usize>();
    cliques.sort_by_cached_key(|clique| {
        (Reverse(clique.len()), Reverse(degree(clique)), clique.clone())
    });
    cliques.dedup();
    cliques
}

struct Grower<'a> {
    neighbours: &'a [Vec<Var>],
    /// For each vertex, how many candidates it is joined to.
    links: Vec<i32>,
    effort: usize,
}

impl Grower<'_> {
    /// Adds the candidate that is joined to most other candidates, until there is none.
    fn grow(&mut self, start: Var) -> Vec<Var> {
        let mut clique = vec![start];
        let mut candidates = self.neighbours[start.index()].clone();
        candidates.iter().for_each(|&var| self.count(var, 1));
        while let Some(&best) = candidates.iter().max_by_key(|var| self.links[var.index()]) {
            clique.push(best);
            self.effort += 8 * candidates.len();
            candidates.retain(|var| {
                let stays = self.neighbours[best.index()].binary_search(var).is_ok();
                if !stays {
                    self.count(*var, -1);
                }
                stays
            });
        }
        clique.sort_unstable();
        clique
    }

    fn count(&mut self, candidate: Var, change: i32) {
        let neighbours = &self.neighbours[candidate.index()];
        self.effort += neighbours.len();
        neighbours.iter().for_each(|var| self.links[var.index()] += change);
    }
}
