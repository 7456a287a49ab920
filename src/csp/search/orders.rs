//! The variable orders: each gives every unfixed variable a score, and the least wins.

use super::degrees::Degrees;
use crate::csp::binary::Graph;
use crate::csp::domains::{Domains, Var};
use crate::csp::settings::VariableOrder;

pub(super) struct Chooser {
    pub(super) order: VariableOrder,
    /// Ties go to the least rank.
    pub(super) ranks: Vec<u32>,
    /// H(k − 1) and H(k) of each variable.
    levels: [Vec<f64>; 2],
    marks: Vec<bool>,
}

/// The state that the orders read.
#[derive(Clone, Copy)]
struct View<'a> {
    graph: &'a Graph,
    domains: &'a Domains,
    degrees: &'a Degrees,
}

impl<'a> View<'a> {
    /// The unfixed variables that share a binary constraint with `var`.
    fn neighbours(self, var: Var) -> impl Iterator<Item = Var> + 'a {
        self.graph
            .arcs_of(var)
            .iter()
            .map(|arc| arc.other)
            .filter(move |other| self.degrees.is_free[other.index()])
    }

    #[inline]
    fn size(self, var: Var) -> f64 {
        self.domains.size(var) as u32 as f64
    }

    /// The domain size over a degree. A variable of degree 0 comes last.
    #[inline]
    fn over(self, var: Var, degrees: &[u64]) -> f64 {
        self.size(var) / degrees[var.index()] as i64 as f64
    }

    /// Orders by domain size, then by falling dynamic degree.
    fn size_then_degree(self, var: Var) -> f64 {
        self.size(var) + 0.5 / (1 + self.degrees.dynamic[var.index()]) as f64
    }
}

impl Chooser {
    pub(super) fn new(order: VariableOrder, vars: usize) -> Chooser {
        Chooser {
            order,
            ranks: (0..vars as u32).collect(),
            levels: [vec![0.0; vars], vec![0.0; vars]],
            marks: vec![false; vars],
        }
    }

    pub(super) fn choose(
        &mut self,
        graph: &Graph,
        domains: &mut Domains,
        degrees: &Degrees,
    ) -> Option<Var> {
        let view = View { graph, domains, degrees };
        let free = || degrees.free.iter().copied();
        let mut work = degrees.free.len();
        let chosen = match self.order {
            VariableOrder::Dom => self.least(free(), |var| view.size(var)),
            VariableOrder::DomFutdeg => self.least(free(), |var| view.size_then_degree(var)),
            VariableOrder::Bz3 => self.bz3(view, &mut work),
            VariableOrder::DomDeg => self.least(free(), |var| view.over(var, &degrees.initial)),
            VariableOrder::DomDdeg => self.least(free(), |var| view.over(var, &degrees.dynamic)),
            VariableOrder::DomWdeg => self.least(free(), |var| view.over(var, &degrees.weighted)),
            VariableOrder::Abs => {
                self.least(free(), |var| view.size(var) / degrees.activity[var.index()])
            }
            VariableOrder::Adw => self.least(free(), |var| {
                view.over(var, &degrees.weighted) / degrees.activity[var.index()]
            }),
            VariableOrder::Neighbourhood { depth, over_degree, product } => {
                work +=
                    usize::from(depth) * free().map(|var| graph.range(var).len()).sum::<usize>();
                self.score_neighbourhoods(view, depth, over_degree, product);
                self.least(free(), |var| self.levels[0][var.index()])
            }
        };
        domains.meter.charge(work);
        chosen
    }

    #[inline]
    fn least(
        &self,
        mut vars: impl Iterator<Item = Var>,
        score: impl Fn(Var) -> f64,
    ) -> Option<Var> {
        let mut best = vars.next()?;
        let mut least = score(best);
        for var in vars {
            let score = score(var);
            if score < least
                || (score == least && self.ranks[var.index()] < self.ranks[best.index()])
            {
                (best, least) = (var, score);
            }
        }
        Some(best)
    }

    /// Smith's BZ3: of the variables that dom+futdeg cannot tell apart, the one with the smallest
    /// neighbour, and then the one in most triangles.
    fn bz3(&mut self, view: View<'_>, work: &mut usize) -> Option<Var> {
        let mut tied = view.degrees.free.clone();
        keep_least(&mut tied, |var| view.size_then_degree(var));
        keep_least(&mut tied, |var| {
            *work += view.graph.range(var).len();
            view.neighbours(var).map(|other| view.size(other)).fold(f64::INFINITY, f64::min)
        });
        keep_least(&mut tied, |var| {
            view.neighbours(var).for_each(|other| self.marks[other.index()] = true);
            let onward = view
                .neighbours(var)
                .flat_map(|other| view.neighbours(other))
                .inspect(|_| *work += 1);
            let triangles = onward.filter(|third| self.marks[third.index()]).count();
            view.neighbours(var).for_each(|other| self.marks[other.index()] = false);
            -(triangles as f64)
        });
        self.least(tied.into_iter(), |_| 0.0)
    }

    /// Leaves H(depth) of each free variable in `levels[0]`.
    fn score_neighbourhoods(
        &mut self,
        view: View<'_>,
        depth: u8,
        over_degree: bool,
        product: bool,
    ) {
        let alpha = |var: Var| {
            if over_degree { view.over(var, &view.degrees.dynamic) } else { view.size(var) }
        };
        view.degrees.free.iter().for_each(|&var| self.levels[0][var.index()] = alpha(var));
        for _ in 0..depth {
            let [below, level] = &mut self.levels;
            for &var in &view.degrees.free {
                let (count, sum) = view.neighbours(var).fold((0.0, 0.0), |(count, sum), other| {
                    (count + 1.0, sum + below[other.index()])
                });
                let total = if product { alpha(var) * sum } else { alpha(var) * count + sum };
                level[var.index()] =
                    if count > 0.0 { total / (count * count) } else { f64::INFINITY };
            }
            self.levels.swap(0, 1);
        }
    }
}

fn keep_least(vars: &mut Vec<Var>, mut score: impl FnMut(Var) -> f64) {
    if vars.len() > 1 {
        let scores: Vec<f64> = vars.iter().map(|&var| score(var)).collect();
        let least = scores.iter().copied().fold(f64::INFINITY, f64::min);
        let mut scores = scores.into_iter();
        vars.retain(|_| scores.next() == Some(least));
    }
}
