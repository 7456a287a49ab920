//! Finds the triangles of the constraint graph in which maxRPC can prune now.
//!
//! A timetable has hundreds of millions of triangles, so none is stored. Two values always have a
//! witness in a third variable that has more values than they can forbid between them, and arc
//! consistency alone settles a third variable that is fixed. That leaves few third variables, and
//! their triangles are listed afresh for each revised variable.

use super::graph::{Graph, Rows};
use crate::csp::domains::{Domains, Var};

/// A third variable `z` of the constraint between `x` and `y`.
#[derive(Clone, Copy)]
pub(super) struct Third {
    pub(super) var: Var,
    /// The index of the arc from `x` to `z`.
    pub(super) from_x: u32,
    /// The index of the arc from `y` to `z`.
    pub(super) from_y: u32,
    /// The rows of the arcs from `y` to `z` and from `z` to `x`.
    pub(super) from_y_rows: Rows,
    pub(super) to_x_rows: Rows,
}

/// The triangles around one variable `y`.
pub(super) struct Triangles {
    /// For each variable, the most of its values that two neighbours' values can forbid.
    tight_at: Vec<usize>,
    /// For each neighbour of `y`, its place among the arcs of `y`, plus one.
    place: Vec<u32>,
    /// For each arc of `y`, its third variables.
    thirds: Vec<Vec<Third>>,
    /// The arcs from `y` to the variables that may fail as witnesses.
    tight: Vec<usize>,
}

impl Triangles {
    pub(super) fn new(graph: &Graph) -> Triangles {
        let vars = || (0..graph.sizes.len()).map(Var::new);
        let tight_at = |var| match graph.arcs_of(var) {
            [first, second, ..] => (first.reach + second.reach) as usize,
            _ => 0,
        };
        Triangles {
            tight_at: vars().map(tight_at).collect(),
            place: vec![0; graph.sizes.len()],
            thirds: vec![Vec::new(); vars().map(|var| graph.range(var).len()).max().unwrap_or(0)],
            tight: Vec::new(),
        }
    }

    /// Whether some pair of values may lack a witness in `var`.
    #[inline]
    pub(super) fn is_tight(&self, domains: &Domains, var: Var) -> bool {
        (2..=self.tight_at[var.index()]).contains(&domains.size(var))
    }

    /// Lists the triangles of `y`, unless revising its neighbours could prune no more than arc
    /// consistency does.
    ///
    /// A value of `x` that is arc consistent keeps some value of each third variable, and that one
    /// rules out at most `reach` values of `y`. If `y` has more values than all of these together,
    /// one of them is a path-consistent support.
    pub(super) fn list_for_supports(
        &mut self,
        graph: &Graph,
        domains: &mut Domains,
        y: Var,
    ) -> bool {
        let Some(widest) = graph.arcs_of(y).first().filter(|_| domains.size(y) > 1) else {
            return false;
        };
        self.find_tight(graph, domains, y);
        let ruled_out: usize = self.tight.iter().map(|&arc| graph.arcs[arc].reach as usize).sum();
        !self.tight.is_empty()
            && domains.size(y) <= widest.reach as usize + ruled_out
            && self.list(graph, domains, y)
    }

    /// The third variables of the `place`th arc of the variable last listed.
    #[inline]
    pub(super) fn of(&self, place: usize) -> &[Third] {
        &self.thirds[place]
    }

    fn find_tight(&mut self, graph: &Graph, domains: &mut Domains, y: Var) {
        let mut tight = std::mem::take(&mut self.tight);
        tight.clear();
        tight.extend(graph.range(y).filter(|&arc| self.is_tight(domains, graph.arcs[arc].other)));
        domains.meter.charge(graph.range(y).len());
        self.tight = tight;
    }

    fn list(&mut self, graph: &Graph, domains: &mut Domains, y: Var) -> bool {
        let around = graph.arcs_of(y);
        for (place, arc) in around.iter().enumerate() {
            self.place[arc.other.index()] = place as u32 + 1;
            self.thirds[place].clear();
        }
        let mut any = false;
        for &from_y in &self.tight {
            let z = graph.arcs[from_y].other;
            // How many values of `z` a value of `x` must forbid for a pair to lack a witness.
            let needed =
                domains.size(z).saturating_sub(graph.twin(&graph.arcs[from_y]).reach as usize);
            let mut seen = 0;
            for to_x in graph.arcs_of(z).iter().take_while(|arc| arc.reach as usize >= needed) {
                seen += 1;
                if let Some(place) = self.place[to_x.other.index()].checked_sub(1) {
                    self.thirds[place as usize].push(Third {
                        var: z,
                        from_x: to_x.twin,
                        from_y: from_y as u32,
                        from_y_rows: graph.arcs[from_y].rows,
                        to_x_rows: to_x.rows,
                    });
                    any = true;
                }
            }
            domains.meter.charge(seen);
        }
        around.iter().for_each(|arc| self.place[arc.other.index()] = 0);
        domains.meter.charge(2 * around.len());
        any
    }
}
