use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::*;
use crate::csp::budget::Stop;

const VARIABLES: usize = 11;

/// A bound on a weighted sum of variables or their negations, which holds only under a guard.
struct Bound {
    terms: Vec<(i64, usize, bool)>,
    most: i64,
    guard: usize,
}

impl Bound {
    fn random(dice: &mut Xoshiro256PlusPlus) -> Bound {
        let weights: &[i64] = [&[1][..], &[1], &[-1], &[-3, 1, 2, 5]][dice.random_range(0..4)];
        let terms: Vec<_> = (0..dice.random_range(1..14))
            .map(|_| {
                let weight = weights[dice.random_range(0..weights.len())];
                (weight, dice.random_range(0..VARIABLES), dice.random_bool(0.7))
            })
            .collect();
        let half = terms.iter().map(|term| term.0).sum::<i64>() / 2;
        Bound { terms, most: half + dice.random_range(-1..2), guard: dice.random_range(0..6) }
    }

    fn holds(&self, values: u32) -> bool {
        let held = self.terms.iter().filter(|term| (values >> term.1 & 1 == 1) == term.2);
        held.map(|term| term.0).sum::<i64>() <= self.most
    }

    fn write(&self, formula: &mut Formula, variables: &[Lit], as_sum: bool) {
        let lit =
            |term: &(i64, usize, bool)| if term.2 { variables[term.1] } else { !variables[term.1] };
        let lits: Vec<Lit> = self.terms.iter().map(lit).collect();
        let all_weigh = |weight| !as_sum && self.terms.iter().all(|term| term.0 == weight);
        if all_weigh(1) && self.most >= 0 {
            formula.at_most(&lits, self.most as usize);
        } else if all_weigh(-1) && self.most <= 0 {
            let count = formula.count(&lits, -self.most as usize);
            formula.require([reaches(&count, -self.most as usize)]);
        } else {
            formula.sum_at_most(self.terms.iter().map(|term| (term.0, lit(term))), self.most);
        }
    }
}

#[test]
fn counters_sums_and_cores_agree_with_trying_every_assignment() {
    let (stop, mut refuted, mut satisfied) = (Stop::default(), 0, 0);
    for seed in 0..400 {
        let mut dice = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut formula = Formula::new(seed, u64::MAX, &stop);
        let variables: Vec<Lit> = (0..VARIABLES).map(|_| formula.fresh()).collect();
        let guards: Vec<Lit> =
            [Lit::TRUE].into_iter().chain((1..6).map(|_| formula.fresh())).collect();
        let mut bounds: Vec<Bound> = Vec::new();
        for _ in 0..10 {
            let bound = Bound::random(&mut dice);
            formula.under(guards[bound.guard], |it| bound.write(it, &variables, seed % 2 == 0));
            bounds.push(bound);
            let assumed: Vec<Lit> =
                guards[1..].iter().copied().filter(|_| dice.random_bool(0.8)).collect();
            let keeps = |on: &[Lit], values| {
                let is_on = |bound: &&Bound| bound.guard == 0 || on.contains(&guards[bound.guard]);
                bounds.iter().filter(is_on).all(|bound| bound.holds(values))
            };
            if let Answer::Refuted(core) = formula.search(&assumed, u64::MAX, &stop) {
                assert!((0..1 << VARIABLES).all(|values| !keeps(&core, values)), "seed {seed}");
                refuted += 1;
            } else {
                let value = |at: usize| u32::from(formula.holds(variables[at])) << at;
                assert!(keeps(&assumed, (0..VARIABLES).map(value).sum()), "seed {seed}");
                satisfied += 1;
            }
        }
    }
    assert!(refuted > 500 && satisfied > 500, "{refuted} refuted, {satisfied} satisfied");
}

/// So many pigeons, each in one of a hole fewer.
fn pigeons(count: usize, most_bytes: u64) -> Formula {
    let mut formula = Formula::new(0, most_bytes, &Stop::default());
    let holes: Vec<Vec<Lit>> =
        (1..count).map(|_| (0..count).map(|_| formula.fresh()).collect()).collect();
    (0..count).for_each(|pigeon| formula.require(holes.iter().map(|hole| hole[pigeon])));
    holes.iter().for_each(|hole| formula.sum_at_most(hole.iter().map(|&lit| (1, lit)), 1));
    formula
}

#[test]
fn a_search_pauses_at_its_budget_and_goes_on() {
    let (mut formula, stop) = (pigeons(8, u64::MAX), Stop::default());
    assert_eq!(formula.search(&[], 100_000, &stop), Answer::Paused);
    assert_eq!(formula.search(&[], u64::MAX, &stop), Answer::Refuted(Vec::new()));
}

#[test]
fn a_formula_that_outgrows_its_memory_proves_nothing() {
    let mut formula = pigeons(8, 2000);
    assert!(formula.is_cut_short());
    assert_eq!(formula.search(&[], u64::MAX, &Stop::default()), Answer::Paused);
}
