//! Problems over integers: the special propagators, the compiled forms and NRS, against brute
//! force.

use std::sync::Arc;

use super::propagators::{walk, within};
use super::*;
use crate::csp::constraints::{Addition, Distinct, Lex, Sum, Supports, Table};
use crate::csp::input::families::Family;
use crate::csp::network::Propagator;
use crate::csp::problem::{Problem, Rule, Tuples};
use crate::csp::report::Answer;
use crate::csp::settings::{Method, NonBinary};

fn signed(rng: &mut Rng, bound: usize) -> i64 {
    rng.below(2 * bound + 1) as i64 - bound as i64
}

/// Rising lists of numbers with holes in them.
fn random_domains(rng: &mut Rng, vars: usize) -> Vec<Arc<[i64]>> {
    let domain = |_| {
        let size = 1 + rng.below(5);
        let mut numbers: Vec<i64> =
            distinct(rng, 7, size).into_iter().map(|number| number as i64 - 2).collect();
        numbers.sort_unstable();
        numbers.into()
    };
    (0..vars).map(domain).collect()
}

fn vars(count: usize) -> Vec<Var> {
    (0..count).map(Var::new).collect()
}

/// Walks with one propagator. `judge` gets the domains after it, and what generalised arc
/// consistency leaves.
fn compare(
    seed: u64,
    domains: &[Arc<[i64]>],
    propagator: impl Propagator,
    rule: Rule,
    judge: fn(Option<Sets>, Option<Sets>) -> bool,
) {
    let mut plain =
        Plain { sizes: domains.iter().map(|numbers| numbers.len()).collect(), ..Plain::default() };
    let mut network: Network<'_> = plain.network();
    network.add_propagator(propagator);
    let numbers = domains.to_vec();
    let test = move |tuple: &[usize]| {
        rule.holds(
            &tuple.iter().zip(&numbers).map(|(&value, numbers)| numbers[value]).collect::<Vec<_>>(),
        )
    };
    plain.constraints.push(((0..domains.len()).collect(), Rc::new(test)));
    walk(network, &Settings::default(), seed, |before, after| {
        assert!(judge(after, plain.gac_fixpoint(before)), "seed {seed}")
    });
}

fn exact(after: Option<Sets>, naive: Option<Sets>) -> bool {
    after == naive
}

/// It loses no solution, and lets no full assignment through that is not one.
fn sound(after: Option<Sets>, naive: Option<Sets>) -> bool {
    let is_fixed = after.as_ref().is_some_and(|sets| sets.iter().all(|set| set.len() == 1));
    within(&naive, &after) && (!is_fixed || after == naive)
}

#[test]
fn a_sum_is_exact_with_one_bound_and_sound_with_two() {
    for seed in 0..300 {
        let mut rng = Rng::new(seed);
        let domains = random_domains(&mut rng, 4);
        let coefficients: Vec<i64> = (0..4).map(|_| signed(&mut rng, 3)).collect();
        let limit = signed(&mut rng, 6);
        let (low, high) =
            [(limit, i64::MAX), (i64::MIN, limit), (limit, limit + 1)][seed as usize % 3];
        let sum = Sum {
            scope: vars(4),
            terms: coefficients.iter().copied().zip(domains.clone()).collect(),
            low,
            high,
        };
        compare(
            seed,
            &domains,
            sum,
            Rule::Sum { coefficients, low, high },
            if seed % 3 < 2 { exact } else { sound },
        );
    }
}

#[test]
fn an_addition_reaches_the_naive_fixpoint() {
    for seed in 0..300 {
        let mut rng = Rng::new(seed);
        let domains = random_domains(&mut rng, 3);
        let coefficients = [[1, 1, -1], [1, -1, -1], [-1, 1, -1], [-1, 1, 1]][rng.below(4)];
        let total = signed(&mut rng, 3);
        let terms =
            [0, 1, 2].map(|place| (coefficients[place], Var::new(place), &domains[place][..]));
        let rule = Rule::Sum { coefficients: coefficients.to_vec(), low: total, high: total };
        compare(seed, &domains, Addition::new(terms, total).unwrap(), rule, exact);
    }
}

#[test]
fn lex_reaches_the_naive_fixpoint() {
    for seed in 0..150 {
        let (domains, strict) = (
            random_domains(&mut Rng::new(seed), 4 + 2 * usize::from(seed % 5 == 0)),
            seed % 2 == 0,
        );
        compare(
            seed,
            &domains,
            Lex { scope: vars(domains.len()), numbers: domains.clone(), strict },
            Rule::Lex { strict },
            exact,
        );
    }
}

#[test]
fn a_compact_table_reaches_the_naive_fixpoint() {
    for seed in 0..60 {
        let mut rng = Rng::new(seed);
        let domains: Vec<Arc<[i64]>> = vec![(0..5).collect(); 4];
        let count = rng.below(150);
        let mut tuple = || (0..4).map(|_| (rng.below(30) > 0).then(|| rng.below(5))).collect();
        let listed: Vec<Vec<Option<usize>>> = (0..count).map(|_| tuple()).collect();
        let numbers: Vec<i64> = listed
            .iter()
            .flatten()
            .map(|entry| entry.map_or(Tuples::ANY, |value| value as i64))
            .collect();
        let table = Table::new(vars(4), Rc::new(Supports::new(&[5; 4], &listed)));
        compare(seed, &domains, table, Rule::Table(Tuples::new(4, &numbers, true)), exact);
    }
}

#[test]
fn distinct_loses_no_solution_and_admits_no_repeat() {
    for seed in 0..200 {
        let domains = random_domains(&mut Rng::new(seed), 4);
        compare(seed, &domains, Distinct::new(vars(4), domains.clone()), Rule::AllDifferent, sound);
    }
}

/// Every kind of rule, on scopes that may repeat a variable.
fn random_problem(rng: &mut Rng) -> Problem {
    let mut problem = Problem::new();
    random_domains(rng, 5).iter().for_each(|numbers| _ = problem.variable(numbers.iter().copied()));
    for _ in 0..1 + rng.below(3) {
        let arity = 1 + rng.below(4);
        let mut scope: Vec<Var> = distinct(rng, 5, arity).into_iter().map(Var::new).collect();
        scope[0] = if rng.below(6) == 0 { scope[arity - 1] } else { scope[0] };
        let low = signed(rng, 3);
        let rule = match rng.below(5) {
            0 => Rule::AllDifferent,
            1 => Rule::Sum {
                coefficients: (0..arity).map(|_| signed(rng, 1)).collect(),
                low,
                high: low + 2 * rng.below(2) as i64,
            },
            2 if arity.is_multiple_of(2) => Rule::Lex { strict: rng.below(2) == 0 },
            3 => {
                let numbers: Vec<i64> = (0..arity * arity * arity)
                    .map(|_| if rng.below(5) == 0 { Tuples::ANY } else { signed(rng, 3) })
                    .collect();
                Rule::Table(Tuples::new(arity, &numbers, rng.below(2) == 0))
            }
            _ => Rule::predicate(move |numbers| (numbers.iter().product::<i64>() + low) % 3 != 0),
        };
        problem.add(scope, Arc::new(rule));
    }
    problem
}

fn brute_count(problem: &Problem) -> u64 {
    let domains: Vec<Vec<i64>> = problem.domains.iter().map(|numbers| numbers.to_vec()).collect();
    tuples(&domains).iter().filter(|numbers| problem.is_solution(numbers)).count() as u64
}

#[test]
fn counts_of_mixed_problems_match_brute_force() {
    for seed in 0..400 {
        let problem = random_problem(&mut Rng::new(seed));
        let expected = brute_count(&problem);
        for &non_binary in NonBinary::value_variants() {
            let settings = Settings { non_binary, ..Settings::default() };
            assert_eq!(
                problem.count(&settings).solutions,
                Some(expected),
                "seed {seed}, {non_binary:?}"
            );
        }
    }
}

#[test]
fn nrs_solves_most_mixed_problems_and_refutes_none() {
    let (mut possible, mut solved) = (0, 0);
    for seed in 0..200 {
        let problem = random_problem(&mut Rng::new(seed));
        let has_solution = brute_count(&problem) > 0;
        let answer = problem
            .solve(&Settings { method: Method::Nrs, steps: Some(200_000), ..Settings::default() })
            .answer;
        assert!(answer != Answer::Unsatisfiable || !has_solution, "seed {seed}");
        possible += usize::from(has_solution);
        solved += usize::from(matches!(answer, Answer::Satisfiable(_)));
    }
    assert!(solved <= possible && solved * 100 >= possible * 95, "{solved} of {possible}");
}

#[test]
fn cliques_and_renamed_colours_change_no_verdict() {
    let mut verdicts = [0, 0];
    for seed in 0..300 {
        let mut rng = Rng::new(seed);
        let mut problem = Problem::new();
        let colours = 3 + rng.below(3) as i64;
        let vertices: Vec<Var> = (0..18).map(|_| problem.variable(0..colours)).collect();
        for _ in 0..colours * colours * 4 + 4 {
            let ends = distinct(&mut rng, 18, 2);
            problem.all_different(&[vertices[ends[0]], vertices[ends[1]]]);
        }
        let [plain, clever] = [false, true].map(|structure| {
            let answer = problem
                .solve(&Settings { method: Method::Mac, structure, ..Settings::default() })
                .answer;
            assert_ne!(answer, Answer::Unknown);
            answer == Answer::Unsatisfiable
        });
        assert_eq!(clever, plain, "seed {seed}");
        verdicts[usize::from(plain)] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 30), "{verdicts:?}");
}

#[test]
fn a_pigeonhole_of_binary_constraints_is_refuted_without_search() {
    let mut problem = Problem::new();
    let pigeons: Vec<Var> =
        (0..31).map(|pigeon| problem.variable((0..30).filter(|&hole| hole != pigeon))).collect();
    for (at, &a) in pigeons.iter().enumerate() {
        pigeons[..at]
            .iter()
            .for_each(|&b| problem.constrain(&[a, b], |holes| holes[0] != holes[1]));
    }
    let report = problem.solve(&Settings { steps: Some(1_000_000), ..Settings::default() });
    assert_eq!((report.answer, report.counters.nodes), (Answer::Unsatisfiable, 0));
}

#[test]
fn domains_too_large_for_bit_matrices_still_work() {
    let mut problem = Problem::new();
    let xs: Vec<Var> = (0..3).map(|_| problem.variable(0..20_000)).collect();
    problem.all_different(&xs);
    problem.add(xs.clone(), Arc::new(Rule::Sum { coefficients: vec![1, 1, 1], low: 0, high: 4 }));
    problem.constrain(&xs[..2], |pair| pair[0] < pair[1]);
    assert_eq!(problem.count(&Settings::default()).solutions, Some(6));
}

fn family(text: &str) -> Family {
    text.parse().unwrap()
}

#[test]
fn generated_families_have_their_known_counts() {
    let known = [
        ("queens:6", 4),
        ("queens:5,4", 0),
        ("map:3", 6),
        ("map:4", 0),
        ("qwh:4,16", 576),
        ("qwh:5,0", 1),
        ("qcp:3,1", 4),
        ("queens-knights:6,5", 0),
        ("model-b:4,3,6,0", 81),
        ("model-b:2,4,1,5", 11),
    ];
    for (text, count) in known {
        assert_eq!(
            family(text).generate(1).unwrap().problem.count(&Settings::default()).solutions,
            Some(count),
            "{text}"
        );
    }
}

#[test]
fn built_in_boards_give_solutions_of_the_written_out_problem() {
    for text in
        ["queens:1", "queens:8", "queens:60", "queens:9,12", "map:1", "map:7", "map:19", "map:41"]
    {
        let report = family(text)
            .solve_built_in(&Settings { method: Method::Nrs, ..Settings::default() })
            .unwrap();
        let Answer::Satisfiable(solution) = report.answer else { panic!("{text} was not solved") };
        assert!(family(text).generate(0).unwrap().problem.is_solution(&solution.0), "{text}");
    }
}

#[test]
fn published_nrs_gives_up_within_a_tenth_of_the_published_steps() {
    for (rows, published) in [(4, 392), (8, 1_062), (16, 2_439), (32, 5_098), (64, 10_399)] {
        let settings = Settings { method: Method::NrsPublished, ..Settings::default() };
        let report = Family::Queens { rows, columns: rows - 1 }.solve_built_in(&settings).unwrap();
        assert_eq!(report.answer, Answer::Unknown);
        assert!(
            report.counters.nrs_steps.abs_diff(published) * 10 <= published,
            "{rows}: {:?}",
            report.counters
        );
    }
}
