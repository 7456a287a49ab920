//! Seeded comparisons of the engine with plain, slow algorithms on small random networks.

mod problems;
mod propagators;
mod search;
mod xcsp;

use std::rc::Rc;

use clap::ValueEnum;

use super::constraints::Matching;
use super::domains::Var;
use super::network::Network;
use super::relation::Relation;
use super::rng::Rng;
use super::settings::{Consistency, RevisionOrder, Settings};

type Sets = Vec<Vec<usize>>;
type Test = Rc<dyn Fn(&[usize]) -> bool>;

/// A network as plain data: every constraint is a scope and a test.
#[derive(Clone, Default)]
struct Plain {
    sizes: Vec<usize>,
    constraints: Vec<(Vec<usize>, Test)>,
}

/// A fixed, random-looking test that refuses about this share of all tuples.
fn random_test(rng: &mut Rng, tightness: f64) -> Test {
    let salt = rng.bits();
    Rc::new(move |tuple| {
        let key = tuple
            .iter()
            .fold(salt, |key, &value| key.wrapping_mul(1009).wrapping_add(value as u64));
        Rng::new(key).fraction() >= tightness
    })
}

fn distinct(rng: &mut Rng, among: usize, count: usize) -> Vec<usize> {
    let mut all: Vec<usize> = (0..among).collect();
    rng.shuffle(&mut all);
    all[..count].to_vec()
}

impl Plain {
    /// Binary constraints, random or "not equal", some of them on the same pair.
    fn binary(rng: &mut Rng, vars: usize, most_values: usize) -> Plain {
        let sizes = (0..vars).map(|_| 2 + rng.below(most_values - 1)).collect();
        let mut plain = Plain { sizes, ..Plain::default() };
        let tightness = if most_values > 10 { 0.6 } else { 0.05 } + 0.3 * rng.fraction();
        let unequal = rng.below(4);
        for _ in 0..vars + rng.below(vars * vars / 2) {
            let test = if rng.below(3) < unequal {
                Rc::new(|t: &[usize]| t[0] != t[1])
            } else {
                random_test(rng, tightness)
            };
            plain.constraints.push((distinct(rng, vars, 2), test));
        }
        plain
    }

    fn add_non_binary(&mut self, rng: &mut Rng, count: usize, tightness: f64) {
        for _ in 0..count {
            let arity = 3 + rng.below(2);
            self.constraints
                .push((distinct(rng, self.sizes.len(), arity), random_test(rng, tightness)));
        }
    }

    fn network(&self) -> Network<'static> {
        let mut network = Network::default();
        let vars: Vec<Var> = self.sizes.iter().map(|&size| network.add_variable(size)).collect();
        for (scope, test) in self.constraints.iter().cloned() {
            if let [x, y] = scope[..] {
                let relation = network.add_relation(Relation::from_fn(
                    self.sizes[x],
                    self.sizes[y],
                    |a, b| test(&[a, b]),
                ));
                network.add_binary(vars[x], vars[y], relation);
            } else {
                network.add_predicate(scope.iter().map(|&var| vars[var]).collect(), move |tuple| {
                    test(tuple)
                });
            }
        }
        network
    }

    fn full(&self) -> Sets {
        self.sizes.iter().map(|&size| (0..size).collect()).collect()
    }

    fn solutions(&self) -> Sets {
        let holds = |all: &Vec<usize>| {
            self.constraints
                .iter()
                .all(|(scope, test)| test(&scope.iter().map(|&var| all[var]).collect::<Vec<_>>()))
        };
        tuples(&self.full()).into_iter().filter(holds).collect()
    }
}

/// The Cartesian product, in lexicographic order.
fn tuples<T: Copy>(sets: &[Vec<T>]) -> Vec<Vec<T>> {
    sets.iter().fold(vec![Vec::new()], |heads, set| {
        heads
            .iter()
            .flat_map(|head| set.iter().map(move |&value| [&head[..], &[value]].concat()))
            .collect()
    })
}

/// A random matching over all variables of `plain`, and the same constraint as a test.
fn random_matching(rng: &mut Rng, plain: &Plain, items: usize) -> (Matching, Test) {
    // Unused slots in front push the used ones across a word boundary.
    let (unused, used) = (61 * rng.below(2), 2 + rng.below(4));
    let capacities: Vec<usize> =
        (0..unused + used).map(|_| [0, 1, 1, 1, 1, 2, 2, 3][rng.below(8)]).collect();
    let mut matching = Matching::new(capacities.clone());
    let mut maps = Vec::new();
    for var in (0..plain.sizes.len()).cycle().take(items) {
        let slot = |_| {
            if rng.below(9) == 0 { Matching::NO_SLOT } else { (unused + rng.below(used)) as u32 }
        };
        let map: Vec<u32> = (0..plain.sizes[var]).map(slot).collect();
        matching.add(Var::new(var), map.as_slice().into());
        maps.push((var, map));
    }
    let load = move |tuple: &[usize], slot| {
        maps.iter().filter(|(var, map)| map[tuple[*var]] as usize == slot).count()
    };
    (
        matching,
        Rc::new(move |tuple| {
            (unused..unused + used).all(|slot| load(tuple, slot) <= capacities[slot])
        }),
    )
}

const AC3_FAMILY: [Consistency; 4] =
    [Consistency::Ac3, Consistency::Ac3d, Consistency::Ac3dl, Consistency::Ac3ds];

/// Every algorithm for arc consistency, with every revision order that it has.
fn arc_consistency_settings() -> impl Iterator<Item = Settings> {
    let orders = |consistency| {
        RevisionOrder::value_variants().iter().map(move |&order| (consistency, order))
    };
    let all =
        AC3_FAMILY.into_iter().flat_map(orders).chain([(Consistency::AcBit, RevisionOrder::Rev)]);
    all.map(|(consistency, revision_order)| Settings {
        consistency,
        revision_order,
        ..Settings::default()
    })
}
