//! The solutions of each search against brute force.

use super::*;
use crate::csp::budget::Stop;
use crate::csp::search::{Search, Verdict};
use crate::csp::settings::{NonBinary, VariableOrder};

/// All solutions, sorted, found in runs of `steps` steps.
fn enumerate(search: &mut Search<'_>, steps: u64) -> Sets {
    let mut found = Vec::new();
    loop {
        match search.run(steps, &Stop::default()) {
            Verdict::Solution(values) => found.push(values),
            Verdict::OutOfBudget => {}
            Verdict::Unsatisfiable => break,
        }
    }
    found.sort();
    found
}

fn pigeons(pigeons: usize, holes: usize) -> Plain {
    let pairs = (0..pigeons).flat_map(|x| (0..x).map(move |y| vec![x, y]));
    let differ: Test = Rc::new(|tuple| tuple[0] != tuple[1]);
    Plain {
        sizes: vec![holes; pigeons],
        constraints: pairs.map(|scope| (scope, differ.clone())).collect(),
    }
}

#[test]
fn every_combination_of_parts_finds_the_solutions_of_brute_force() {
    let orders: Vec<VariableOrder> = VariableOrder::all().take(20).collect();
    for seed in 0..60 {
        let mut rng = Rng::new(seed);
        let mut plain = Plain::binary(&mut rng, 6, 4);
        plain.add_non_binary(&mut rng, 2, 0.2);
        let expected = plain.solutions();
        for &variable_order in &orders {
            let settings = Settings {
                variable_order,
                consistency: Consistency::value_variants()[rng.below(10)],
                revision_order: RevisionOrder::value_variants()[rng.below(4)],
                non_binary: NonBinary::value_variants()[rng.below(4)],
                memory: rng.below(2) == 0,
                ..Settings::default()
            };
            let found = enumerate(&mut Search::new(plain.network(), &settings), 1 << rng.below(20));
            assert_eq!(found, expected, "seed {seed}, {settings:?}");
        }
    }
}

#[test]
fn restarts_with_nogoods_lose_and_repeat_no_solution() {
    let mut restarts = 0;
    for seed in 0..12 {
        let mut rng = Rng::new(seed);
        let mut plain = Plain { sizes: vec![4; 14], ..Plain::default() };
        plain.add_non_binary(&mut rng, 50, 0.3);
        let mut restarting = Search::new(plain.network(), &Settings::default());
        let mut steady =
            Search::new(plain.network(), &Settings { restarts: false, ..Settings::default() });
        assert_eq!(
            enumerate(&mut restarting, 10_000),
            enumerate(&mut steady, u64::MAX),
            "seed {seed}"
        );
        restarts += restarting.counters().restarts;
    }
    assert!(restarts > 20, "only {restarts} restarts");
}

#[test]
fn a_matching_with_several_items_for_one_variable_finds_the_solutions_of_brute_force() {
    for seed in 0..200 {
        let mut rng = Rng::new(seed);
        let mut plain = Plain { sizes: vec![4; 4], ..Plain::default() };
        let mut network = plain.network();
        let (matching, test) = random_matching(&mut rng, &plain, 6);
        network.add_propagator(matching);
        plain.constraints.push(((0..4).collect(), test));
        assert_eq!(
            enumerate(&mut Search::new(network, &Settings::default()), u64::MAX),
            plain.solutions(),
            "seed {seed}"
        );
    }
}

#[test]
fn every_arc_consistency_algorithm_visits_the_same_nodes_under_dom_deg() {
    for seed in 0..10 {
        let plain = Plain::binary(&mut Rng::new(seed), 7, 5);
        let nodes = |settings: Settings| {
            let settings = Settings {
                variable_order: VariableOrder::DomDeg,
                restarts: false,
                memory: false,
                ..settings
            };
            let mut search = Search::new(plain.network(), &settings);
            enumerate(&mut search, u64::MAX);
            search.counters().nodes
        };
        let all: Vec<u64> = arc_consistency_settings().map(nodes).collect();
        assert!(all.iter().all(|&nodes| nodes == all[0]), "seed {seed}: {all:?}");
    }
}

#[test]
fn sim_simr_and_bitwise_maxrpc_visit_the_same_nodes() {
    for seed in 0..40 {
        let plain = if seed < 3 {
            Plain::binary(&mut Rng::new(seed), 3, 70)
        } else {
            Plain::binary(&mut Rng::new(seed), 7, 5)
        };
        let [sim, simr, bitwise] =
            [Consistency::MaxrpcSim, Consistency::MaxrpcSimr, Consistency::MaxrpcBit].map(
                |consistency| {
                    let mut search = Search::new(
                        plain.network(),
                        &Settings { consistency, ..Settings::default() },
                    );
                    enumerate(&mut search, u64::MAX);
                    search.counters().nodes
                },
            );
        assert_eq!((simr, bitwise), (sim, sim), "seed {seed}");
    }
}

#[test]
fn pausing_changes_nothing_about_the_search() {
    let counters = |steps| {
        let mut search = Search::new(pigeons(8, 7).network(), &Settings::for_timetables());
        assert!(enumerate(&mut search, steps).is_empty());
        search.counters()
    };
    assert_eq!(counters(500), counters(u64::MAX));
}

#[test]
fn a_raised_stop_flag_proves_nothing_and_the_search_resumes() {
    let mut search = Search::new(pigeons(7, 7).network(), &Settings::default());
    let stop = Stop::default();
    stop.flag.store(true, std::sync::atomic::Ordering::Relaxed);
    assert_eq!(search.run(u64::MAX, &stop), Verdict::OutOfBudget);
    assert_eq!(enumerate(&mut search, u64::MAX).len(), 5040);
}

#[test]
fn hints_that_form_a_solution_are_the_first_solution() {
    let mut search = Search::new(pigeons(4, 6).network(), &Settings::default());
    [5, 2, 0, 3].into_iter().enumerate().for_each(|(var, value)| search.hint(Var::new(var), value));
    assert_eq!(search.run(u64::MAX, &Stop::default()), Verdict::Solution(vec![5, 2, 0, 3]));
}

#[test]
fn the_variables_of_a_conflict_end_up_heaviest() {
    let mut plain = pigeons(5, 4);
    plain.sizes.push(9);
    plain.constraints.push((vec![0, 5], plain.constraints[0].1.clone()));
    let mut search = Search::new(plain.network(), &Settings::default());
    assert_eq!(search.run(u64::MAX, &Stop::default()), Verdict::Unsatisfiable);
    assert_eq!(search.weight(Var::new(5)), 0);
    assert!((0..5).map(|var| search.weight(Var::new(var))).sum::<u64>() > 10);
}
