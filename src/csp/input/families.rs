//! Generates the families of problems that the papers measure.

use std::str::FromStr;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{Instance, MAX_TERMS};
use crate::csp::boards::{self, EdgeColouring, Queens};
use crate::csp::domains::Var;
use crate::csp::problem::{Problem, Rule, Tuples};
use crate::csp::report::{Answer, Report};
use crate::csp::rng::Rng;
use crate::csp::settings::{Method, Settings};

/// The largest boards for NRS with built-in constraints, about 1 GB each.
const MAX_QUEENS: usize = 10_000_000;
const MAX_MAP: usize = 5_000;
/// The largest boards whose constraints are written out, which MAC needs.
const MAX_EXPLICIT_QUEENS: usize = 200;
const MAX_EXPLICIT_MAP: usize = 60;
const MAX_QUASIGROUP: usize = 60;
const MAX_KNIGHTS_BOARD: usize = 45;

/// A family with its sizes, written `NAME:N,N,...`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Family {
    /// Random binary constraints on distinct pairs, each with the same number of forbidden pairs of
    /// values.
    ModelB {
        variables: usize,
        values: usize,
        constraints: usize,
        nogoods: usize,
    },
    Queens {
        rows: usize,
        columns: usize,
    },
    /// The edge colouring of the complete graph on one more vertex than there are colours.
    Map {
        colours: usize,
    },
    /// A Latin square with holes punched in it, which has a solution.
    QuasigroupWithHoles {
        order: usize,
        holes: usize,
    },
    /// A square with cells filled at random without a clash, which may have none.
    QuasigroupCompletion {
        order: usize,
        filled: usize,
    },
    /// Queens, and knights that form a cycle of moves on other squares; an odd cycle is impossible.
    QueensKnights {
        size: usize,
        knights: usize,
    },
}

impl FromStr for Family {
    type Err = String;

    fn from_str(text: &str) -> Result<Family, String> {
        let (name, sizes) = text.split_once(':').unwrap_or((text, ""));
        let sizes: Vec<usize> = sizes
            .split(',')
            .map(|size| size.trim().parse())
            .collect::<Result<_, _>>()
            .unwrap_or_default();
        let family = match (name, &sizes[..]) {
            ("model-b", &[variables, values, constraints, nogoods]) => {
                Family::ModelB { variables, values, constraints, nogoods }
            }
            ("queens", &[rows]) => Family::Queens { rows, columns: rows },
            ("queens", &[rows, columns]) => Family::Queens { rows, columns },
            ("map", &[colours]) => Family::Map { colours },
            ("qwh", &[order, holes]) => Family::QuasigroupWithHoles { order, holes },
            ("qcp", &[order, filled]) => Family::QuasigroupCompletion { order, filled },
            ("queens-knights", &[size, knights]) => Family::QueensKnights { size, knights },
            _ => {
                return Err("use model-b:VARIABLES,VALUES,CONSTRAINTS,NOGOODS, queens:N, \
                    queens:ROWS,COLUMNS, map:N, \
                            qwh:ORDER,HOLES, qcp:ORDER,FILLED or queens-knights:N,KNIGHTS"
                    .into());
            }
        };
        family.check_sizes().map(|()| family)
    }
}

fn within(what: &str, size: usize, least: usize, most: usize) -> Result<(), String> {
    if (least..=most).contains(&size) {
        Ok(())
    } else {
        Err(format!("{what} must be from {least} to {most}, not {size}"))
    }
}

impl Family {
    fn check_sizes(self) -> Result<(), String> {
        match self {
            Family::ModelB { variables, values, constraints, nogoods } => {
                within("the variables", variables, 1, 100_000)?;
                within("the values", values, 1, 1_000)?;
                within(
                    "the constraints",
                    constraints,
                    0,
                    (variables * (variables - 1) / 2).min(1_000_000),
                )?;
                within(
                    "the nogoods",
                    nogoods,
                    0,
                    (values * values).min(MAX_TERMS / constraints.max(1)),
                )
            }
            Family::Queens { rows, columns } => within("the rows", rows, 1, MAX_QUEENS)
                .and(within("the columns", columns, 1, MAX_QUEENS)),
            Family::Map { colours } => within("N", colours, 1, MAX_MAP),
            Family::QuasigroupWithHoles { order, holes: cells }
            | Family::QuasigroupCompletion { order, filled: cells } => {
                within("the order", order, 1, MAX_QUASIGROUP)?;
                within("the cells", cells, 0, order * order)
            }
            Family::QueensKnights { size, knights } => {
                within("N", size, 1, MAX_KNIGHTS_BOARD)?;
                within("the knights", knights, 2, 100)
            }
        }
    }

    /// Runs NRS with built-in constraints, if the family has them and either NRS alone is asked for
    /// or the board is too large for anything else.
    pub(crate) fn solve_built_in(self, settings: &Settings) -> Option<Report> {
        match (self, settings.method) {
            (_, Method::Mac | Method::Learning) => None,
            (_, Method::Both) if self.check_explicit().is_ok() => None,
            (Family::Queens { rows, columns }, _) => {
                Some(boards::solve(Queens::new(rows, columns, settings.seed), settings))
            }
            (Family::Map { colours }, _) => {
                Some(boards::solve(EdgeColouring::new(colours), settings))
            }
            _ => None,
        }
    }

    fn check_explicit(self) -> Result<(), String> {
        match self {
            Family::Queens { rows, columns } => {
                within("for the complete search, N", rows.max(columns), 1, MAX_EXPLICIT_QUEENS)
            }
            Family::Map { colours } => {
                within("for the complete search, N", colours, 1, MAX_EXPLICIT_MAP)
            }
            _ => Ok(()),
        }
    }

    /// The member of the family that this seed picks, with its constraints written out.
    pub(crate) fn generate(self, seed: u64) -> Result<Instance, String> {
        self.check_explicit()?;
        let (mut problem, mut rng) = (Problem::new(), Rng::new(seed));
        match self {
            Family::ModelB { variables, values, constraints, nogoods } => {
                let vars = array(&mut problem, variables, values);
                model_b(&mut problem, &mut rng, &vars, constraints, nogoods);
            }
            Family::Queens { rows, columns } => _ = queens(&mut problem, rows, columns),
            Family::Map { colours } => map(&mut problem, colours),
            Family::QuasigroupWithHoles { order, holes } => {
                let mut cells = latin_square(&mut rng, order);
                sample(&mut rng, order * order, holes)
                    .into_iter()
                    .for_each(|cell| cells[cell] = None);
                problem = quasigroup(order, &cells);
            }
            Family::QuasigroupCompletion { order, filled } => {
                problem = quasigroup(order, &partial_square(&mut rng, order, filled))
            }
            Family::QueensKnights { size, knights } => queens_knights(&mut problem, size, knights),
        }
        Ok(Instance::of_array(problem))
    }
}

fn array(problem: &mut Problem, variables: usize, values: usize) -> Vec<Var> {
    let domain = problem.domain(0..values as i64);
    (0..variables).map(|_| problem.variable_over(&domain)).collect()
}

/// `count` distinct numbers below `end`, by Floyd's method.
fn sample(rng: &mut Rng, end: usize, count: usize) -> Vec<usize> {
    let mut taken = FxHashSet::default();
    let draw = |top: usize| {
        let drawn = rng.below(top + 1);
        let drawn = if taken.contains(&drawn) { top } else { drawn };
        taken.insert(drawn);
        drawn
    };
    (end - count..end).map(draw).collect()
}

fn model_b(problem: &mut Problem, rng: &mut Rng, vars: &[Var], constraints: usize, nogoods: usize) {
    for pair in sample(rng, vars.len() * (vars.len() - 1) / 2, constraints) {
        let second = (8 * pair + 1).isqrt().div_ceil(2);
        let first = pair - second * (second - 1) / 2;
        let values = problem.numbers(vars[first]).len();
        // Listing the allowed pairs, where they are fewer, gives the same distribution sooner.
        let allowed = 2 * nogoods > values * values;
        let listed =
            sample(rng, values * values, if allowed { values * values - nogoods } else { nogoods })
                .into_iter();
        let numbers: Vec<i64> =
            listed.flat_map(|pair| [(pair / values) as i64, (pair % values) as i64]).collect();
        problem.add(
            vec![vars[first], vars[second]],
            Arc::new(Rule::Table(Tuples::new(2, &numbers, allowed))),
        );
    }
}

fn queens(problem: &mut Problem, rows: usize, columns: usize) -> Vec<Var> {
    let queens = array(problem, rows, columns);
    for apart in 1..rows {
        let safe =
            Arc::new(Rule::predicate(move |x| x[0] != x[1] && x[0].abs_diff(x[1]) != apart as u64));
        queens
            .iter()
            .zip(&queens[apart..])
            .for_each(|(&a, &b)| problem.add(vec![a, b], safe.clone()));
    }
    queens
}

fn map(problem: &mut Problem, colours: usize) {
    let mut at_vertex = vec![Vec::new(); colours + 1];
    for (ends, edge) in
        EdgeColouring::edges(colours).zip(array(problem, colours * (colours + 1) / 2, colours))
    {
        ends.into_iter().for_each(|end| at_vertex[end].push(edge));
    }
    at_vertex.iter().for_each(|edges| problem.all_different(edges));
}

/// Binary constraints, as in the instances that the maxRPC paper uses.
fn quasigroup(order: usize, cells: &[Option<i64>]) -> Problem {
    let mut problem = Problem::new();
    let vars: Vec<Var> = cells
        .iter()
        .map(|cell| problem.variable(cell.map_or(0..order as i64, |given| given..given + 1)))
        .collect();
    let differ = Arc::new(Rule::AllDifferent);
    for (a, b) in (0..vars.len()).flat_map(|b| (0..b).map(move |a| (a, b))) {
        if a / order == b / order || a % order == b % order {
            problem.add(vec![vars[a], vars[b]], differ.clone());
        }
    }
    problem
}

/// A random Latin square, which NRS finds in milliseconds.
fn latin_square(rng: &mut Rng, order: usize) -> Vec<Option<i64>> {
    let settings = Settings { method: Method::Nrs, seed: rng.bits(), ..Settings::default() };
    match quasigroup(order, &vec![None; order * order]).solve(&settings).answer {
        Answer::Satisfiable(solution) => solution.0.into_iter().map(Some).collect(),
        _ => (0..order * order).map(|cell| Some(((cell + cell / order) % order) as i64)).collect(),
    }
}

/// Fills random cells with values that their row and column lack, until `filled` have one or no
/// more can.
fn partial_square(rng: &mut Rng, order: usize, filled: usize) -> Vec<Option<i64>> {
    let mut cells = vec![None; order * order];
    let mut places: Vec<usize> = (0..cells.len()).collect();
    rng.shuffle(&mut places);
    let fill = |&place: &usize| {
        let line = (0..order)
            .flat_map(|at| [cells[place / order * order + at], cells[at * order + place % order]]);
        let used: FxHashSet<i64> = line.flatten().collect();
        let free: Vec<i64> = (0..order as i64).filter(|value| !used.contains(value)).collect();
        cells[place] = free.get(rng.below(free.len())).copied();
        cells[place]
    };
    places.iter().filter_map(fill).take(filled).for_each(drop);
    cells
}

fn queens_knights(problem: &mut Problem, size: usize, knights: usize) {
    let queens = queens(problem, size, size);
    let knights = array(problem, knights, size * size);
    let size = size as i64;
    let jump = Arc::new(Rule::predicate(move |x| {
        (x[0] / size - x[1] / size).abs() * (x[0] % size - x[1] % size).abs() == 2
    }));
    knights
        .iter()
        .zip(knights.iter().cycle().skip(1))
        .for_each(|(&a, &b)| problem.add(vec![a, b], jump.clone()));
    problem.all_different(&knights);
    for (row, &queen) in (0..).zip(&queens) {
        let apart = Arc::new(Rule::predicate(move |x| row * size + x[0] != x[1]));
        knights.iter().for_each(|&knight| problem.add(vec![queen, knight], apart.clone()));
    }
}
