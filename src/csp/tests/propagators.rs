//! Each propagator's domains against a naive fixpoint, along random walks that also backtrack.

use std::cell::RefCell;
use std::collections::HashSet;

use super::*;
use crate::csp::budget::Stop;
use crate::csp::domains::Domains;
use crate::csp::search::{Search, Verdict, Walker};
use crate::csp::settings::NonBinary;

/// Removes values until `stays` accepts all that are left. `None` if a domain empties.
fn fixpoint(mut sets: Sets, stays: impl Fn(&Sets, usize, usize) -> bool) -> Option<Sets> {
    loop {
        let kept = |var: usize| {
            sets[var].iter().copied().filter(|&value| stays(&sets, var, value)).collect()
        };
        let next: Sets = (0..sets.len()).map(kept).collect();
        if next.iter().any(Vec::is_empty) {
            return None;
        }
        if next == sets {
            return Some(sets);
        }
        sets = next;
    }
}

impl Plain {
    fn pair_allowed(&self, (x, a): (usize, usize), (y, b): (usize, usize)) -> bool {
        let allows = |(scope, test): &(Vec<usize>, Test)| {
            (scope[..] != [x, y] || test(&[a, b])) && (scope[..] != [y, x] || test(&[b, a]))
        };
        self.constraints.iter().all(allows)
    }

    fn linked(&self, x: usize, y: usize) -> bool {
        self.constraints.iter().any(|(scope, _)| scope[..] == [x, y] || scope[..] == [y, x])
    }

    /// Arc consistency, or with `paths` maxRPC, straight from the definition.
    fn binary_fixpoint(&self, sets: Sets, paths: bool) -> Option<Sets> {
        let vars = 0..self.sizes.len();
        fixpoint(sets, |sets, x, a| {
            vars.clone().filter(|&y| self.linked(x, y)).all(|y| {
                sets[y].iter().filter(|&&b| self.pair_allowed((x, a), (y, b))).any(|&b| {
                    vars.clone().filter(|&z| paths && self.linked(x, z) && self.linked(y, z)).all(
                        |z| {
                            sets[z].iter().any(|&c| {
                                self.pair_allowed((x, a), (z, c))
                                    && self.pair_allowed((y, b), (z, c))
                            })
                        },
                    )
                })
            })
        })
    }

    pub(super) fn gac_fixpoint(&self, sets: Sets) -> Option<Sets> {
        fixpoint(sets, |sets, x, a| {
            self.constraints.iter().filter(|(scope, _)| scope.contains(&x)).all(|(scope, test)| {
                let sets: Sets = scope
                    .iter()
                    .map(|&var| if var == x { vec![a] } else { sets[var].clone() })
                    .collect();
                tuples(&sets).iter().any(|tuple| test(tuple))
            })
        })
    }
}

fn sets_of(domains: &Domains) -> Sets {
    domains.vars().map(|var| domains.values(var).collect()).collect()
}

/// Shrinks domains and backtracks at random. `judge` gets the domains before and after each
/// propagation.
pub(super) fn walk(
    network: Network<'_>,
    settings: &Settings,
    seed: u64,
    mut judge: impl FnMut(Sets, Option<Sets>),
) {
    let mut rng = Rng::new(seed);
    let Some(mut walker) = Walker::new(network, settings) else { return };
    let mut stack: Vec<Sets> = Vec::new();
    for _ in 0..12 {
        let before = sets_of(walker.domains());
        let after = walker.propagate().is_ok().then(|| sets_of(walker.domains()));
        judge(before, after.clone());
        let is_open = |sets: &Sets| sets.iter().any(|set| set.len() > 1);
        let mut current = after.filter(is_open);
        while current.is_none() || (!stack.is_empty() && rng.below(3) == 0) {
            let Some(earlier) = stack.pop() else { return };
            walker.domains().pop_level();
            assert_eq!(sets_of(walker.domains()), earlier);
            current = Some(earlier);
        }
        let sets = current.unwrap();
        let open: Vec<usize> = (0..sets.len()).filter(|&var| sets[var].len() > 1).collect();
        let var = open[rng.below(open.len())];
        let lost = 1 + rng.below(sets[var].len() - 1);
        walker.domains().push_level();
        for at in distinct(&mut rng, sets[var].len(), lost) {
            walker.domains().remove(Var::new(var), sets[var][at]).unwrap();
        }
        stack.push(sets);
    }
}

/// Small networks, and now and then one whose domains take two words.
fn binary_case(seed: u64) -> Plain {
    let (vars, values) = if seed.is_multiple_of(20) { (3, 80) } else { (6, 6) };
    Plain::binary(&mut Rng::new(seed), vars, values)
}

/// Whether `inner` is at least as pruned as `outer`.
pub(super) fn within(inner: &Option<Sets>, outer: &Option<Sets>) -> bool {
    let subset = |(inner, outer): (&Vec<usize>, &Vec<usize>)| {
        inner.iter().all(|value| outer.contains(value))
    };
    inner
        .as_ref()
        .is_none_or(|inner| outer.as_ref().is_some_and(|outer| inner.iter().zip(outer).all(subset)))
}

#[test]
fn every_arc_consistency_algorithm_reaches_the_naive_fixpoint() {
    for seed in 0..60 {
        let plain = binary_case(seed);
        for settings in arc_consistency_settings() {
            walk(plain.network(), &settings, seed, |before, after| {
                assert_eq!(
                    after,
                    plain.binary_fixpoint(before, false),
                    "seed {seed}, {settings:?}"
                );
            });
        }
    }
}

#[test]
fn full_maxrpc_reaches_the_naive_fixpoint() {
    let settings = Settings { consistency: Consistency::MaxrpcRm, ..Settings::default() };
    for seed in 0..300 {
        let plain = binary_case(seed);
        walk(plain.network(), &settings, seed, |before, after| {
            assert_eq!(after, plain.binary_fixpoint(before, true), "seed {seed}");
        });
    }
}

#[test]
fn light_maxrpc_prunes_at_least_as_much_as_arc_consistency_and_no_more_than_maxrpc() {
    for consistency in [
        Consistency::MaxrpcSim,
        Consistency::MaxrpcSimr,
        Consistency::MaxrpcBit,
        Consistency::LmaxrpcRm,
    ] {
        let mut stronger = 0;
        for seed in 0..80 {
            let plain = binary_case(seed);
            walk(
                plain.network(),
                &Settings { consistency, ..Settings::default() },
                seed,
                |before, after| {
                    let (weak, strong) = (
                        plain.binary_fixpoint(before.clone(), false),
                        plain.binary_fixpoint(before, true),
                    );
                    assert!(
                        within(&after, &weak) && within(&strong, &after),
                        "seed {seed}, {consistency:?}"
                    );
                    stronger += usize::from(after != weak);
                },
            );
        }
        assert!(stronger > 20, "{consistency:?} beat arc consistency only {stronger} times");
    }
}

fn non_binary_case(seed: u64) -> Plain {
    let mut rng = Rng::new(seed);
    let mut plain = Plain { sizes: (0..6).map(|_| 2 + rng.below(3)).collect(), ..Plain::default() };
    plain.add_non_binary(&mut rng, 3, 0.65);
    plain
}

#[test]
fn gtr_and_gac3rm_reach_the_naive_fixpoint() {
    for seed in 0..80 {
        let plain = non_binary_case(seed);
        for &non_binary in NonBinary::value_variants() {
            walk(
                plain.network(),
                &Settings { non_binary, ..Settings::default() },
                seed,
                |before, after| {
                    assert_eq!(after, plain.gac_fixpoint(before), "seed {seed}, {non_binary:?}");
                },
            );
        }
    }
}

#[test]
fn gtr_never_checks_an_allowed_tuple_twice_and_gac3rm_does() {
    let repeats = |non_binary, seed| {
        let (seen, repeats) = (RefCell::new(HashSet::new()), RefCell::new(0));
        let plain = non_binary_case(seed);
        let mut network = Network::default();
        let vars: Vec<Var> = plain.sizes.iter().map(|&size| network.add_variable(size)).collect();
        for (index, (scope, test)) in plain.constraints.iter().enumerate() {
            let (seen, repeats) = (&seen, &repeats);
            network.add_predicate(scope.iter().map(|&var| vars[var]).collect(), move |tuple| {
                *repeats.borrow_mut() +=
                    usize::from(test(tuple) && !seen.borrow_mut().insert((index, tuple.to_vec())));
                test(tuple)
            });
        }
        let mut search = Search::new(network, &Settings { non_binary, ..Settings::default() });
        while search.run(u64::MAX, &Stop::default()) != Verdict::Unsatisfiable {}
        repeats.take()
    };
    let total = |non_binary| (0..40).map(|seed| repeats(non_binary, seed)).sum::<usize>();
    assert_eq!((total(NonBinary::Gtr), total(NonBinary::Gtr2)), (0, 0));
    assert!(total(NonBinary::Gac3rm) > 100);
}

#[test]
fn matching_keeps_exactly_the_values_of_some_solution() {
    for seed in 0..200 {
        let mut rng = Rng::new(seed);
        let mut plain =
            Plain { sizes: (0..5).map(|_| 1 + rng.below(4)).collect(), ..Plain::default() };
        let mut network = plain.network();
        let (matching, test) = random_matching(&mut rng, &plain, 5);
        network.add_propagator(matching);
        plain.constraints.push(((0..5).collect(), test));
        walk(network, &Settings::default(), seed, |before, after| {
            assert_eq!(after, plain.gac_fixpoint(before), "seed {seed}")
        });
    }
}
