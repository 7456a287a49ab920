//! Reads a graph in the DIMACS format as a colouring problem: `x[i]` is the colour of vertex `i +
//! 1`, from 0.

use std::sync::Arc;

use super::{Instance, MAX_DOMAIN, MAX_TERMS, MAX_VALUES, MAX_VARIABLES, ReadError, excerpt};
use crate::csp::domains::Var;
use crate::csp::problem::{Problem, Rule};

#[derive(Default)]
pub(crate) struct Graph {
    /// The line of the header and the vertices and edges that it announces.
    header: Option<(usize, usize, usize)>,
    edges: Vec<(Var, Var)>,
    loops: usize,
}

pub(crate) fn read(text: &str) -> Result<Graph, ReadError> {
    let mut graph = Graph::default();
    for (line, content) in (1..).zip(text.lines()) {
        graph.read_line(line, content).map_err(|message| ReadError { line, message })?;
    }
    let missing =
        || ReadError { line: 1, message: "there is no line `p edge VERTICES EDGES`".into() };
    let (line, _, announced) = graph.header.ok_or_else(missing)?;
    let listed = graph.edges.len() + graph.loops;
    // Some published graphs count each edge in both directions and list it once.
    if listed < announced && 2 * listed != announced {
        let message = format!(
            "{announced} edges are announced but {listed} are listed; the file may be cut short"
        );
        return Err(ReadError { line, message });
    }
    Ok(graph)
}

impl Graph {
    fn read_line(&mut self, line: usize, content: &str) -> Result<(), String> {
        let number = |word: &str| {
            word.parse::<usize>().map_err(|_| format!("`{}` is not a count", excerpt(word)))
        };
        match (&content.split_whitespace().take(5).collect::<Vec<_>>()[..], self.header) {
            ([], _) => {}
            ([first, ..], _) if first.starts_with('c') => {}
            (["p", "edge" | "edges" | "col", vertices, edges], None) => {
                let (vertices, edges) = (number(vertices)?, number(edges)?);
                if vertices > MAX_VARIABLES || edges > MAX_TERMS / 2 {
                    return Err(format!(
                        "the graph is too large: the limits are {MAX_VARIABLES} vertices and {} \
                            edges",
                        MAX_TERMS / 2
                    ));
                }
                self.header = Some((line, vertices, edges));
            }
            (["p", ..], None) => return Err("the header must be `p edge VERTICES EDGES`".into()),
            (["p", ..], Some(_)) => return Err("a second header; a file holds one graph".into()),
            (["e", a, b], Some((_, vertices, _))) => {
                let vertex = |word: &str| match number(word)? {
                    vertex if (1..=vertices).contains(&vertex) => Ok(Var::new(vertex - 1)),
                    vertex => {
                        Err(format!("there is no vertex {vertex}; they run from 1 to {vertices}"))
                    }
                };
                let (a, b) = (vertex(a)?, vertex(b)?);
                if a == b { self.loops += 1 } else { self.edges.push((a.min(b), a.max(b))) }
            }
            (["e", ..], Some(_)) => return Err("an edge must be `e VERTEX VERTEX`".into()),
            (["e", ..], None) => {
                return Err("an edge comes before the line `p edge VERTICES EDGES`".into());
            }
            ([first, ..], _) => {
                return Err(format!("a line must start with c, p or e, not `{}`", excerpt(first)));
            }
        }
        Ok(())
    }

    /// One more than the highest degree: so many colours always suffice.
    pub(crate) fn enough_colours(&self) -> usize {
        let mut degrees = vec![0; self.header.map_or(0, |(_, vertices, _)| vertices)];
        self.edges.iter().flat_map(|&(a, b)| [a, b]).for_each(|end| degrees[end.index()] += 1);
        degrees.into_iter().max().unwrap_or(0) + 1
    }

    pub(crate) fn colouring(mut self, colours: usize) -> Result<Instance, ReadError> {
        let (line, vertices, _) = self.header.unwrap_or_default();
        if colours > MAX_DOMAIN || colours * vertices > MAX_VALUES {
            return Err(ReadError {
                line,
                message: format!("{vertices} vertices with {colours} colours are too many values"),
            });
        }
        let mut problem = Problem::new();
        let domain = problem.domain(0..colours as i64);
        (0..vertices).for_each(|_| _ = problem.variable_over(&domain));
        self.edges.sort_unstable();
        self.edges.dedup();
        let differ = Arc::new(Rule::AllDifferent);
        self.edges.iter().for_each(|&(a, b)| problem.add(vec![a, b], differ.clone()));
        let warnings = (self.loops > 0)
            .then(|| format!("self-loops are ignored; the file has {}", self.loops));
        Ok(Instance { warnings: warnings.into_iter().collect(), ..Instance::of_array(problem) })
    }
}
