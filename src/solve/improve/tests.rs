use std::collections::BTreeSet;
use std::sync::atomic::Ordering;

use super::annealer::Annealer;
use super::cooling::Cooling;
use super::*;
use crate::model::testing::tiny_model;
use crate::model::{Kind, Weight};
use crate::solve::placer::Placer;
use crate::verify::{audit, brute};

fn first_timetable(model: &Model) -> Option<Timetable> {
    let problem = CompiledProblem::new(model, &Part::Whole, Preferences::Ignored);
    let mut placer = Placer::new(&problem, 1);
    placer.run(300, &Stop::default());
    Some(problem.timetable(&placer.best())).filter(|timetable| audit(model, timetable).is_valid())
}

fn effort(seed: u64, threads: usize, steps: u64) -> Effort {
    Effort { seed, threads, steps: Some(steps), stop: Stop::default() }
}

/// Small models that have a timetable, each with one.
fn solvable(
    seeds: std::ops::Range<u64>,
    meetings: usize,
) -> impl Iterator<Item = (u64, Model, Timetable)> {
    seeds.filter_map(move |seed| {
        let model = tiny_model(seed, meetings, 5);
        first_timetable(&model).map(|timetable| (seed, model, timetable))
    })
}

#[test]
fn after_any_moves_the_hard_rules_hold_and_the_running_cost_is_the_verifiers() {
    let mut repriced = BTreeSet::new();
    for (seed, model, timetable) in solvable(0..2500, 6) {
        let problem = CompiledProblem::new(&model, &Part::Whole, Preferences::Priced);
        let (tables, event_map) = (CostTables::new(&problem), EventMap::new(&problem, &timetable));
        let state = CostState::new(&tables, None, &event_map.bookings).unwrap();
        let heat = if seed % 4 == 0 { 4e4 } else { 1e7 };
        let mut annealer = Annealer::new(
            state,
            Cooling::new(Range { hot: heat, cold: heat }, problem.events.len()),
            seed,
        );
        let first = audit(&model, &timetable).by_rule(&model);
        for batch in 0..4 {
            let found = audit(&model, &event_map.timetable(&problem, &annealer.state.bookings()));
            assert!(found.is_valid(), "seed {seed}, batch {batch}: {:?}", found.faults);
            assert_eq!(annealer.state.cost, found.cost.0.into(), "seed {seed}, batch {batch}");
            let costs = found.by_rule(&model).into_iter().zip(&first).zip(&model.rules);
            repriced
                .extend(costs.filter(|((now, then), _)| now != *then).map(|(_, rule)| rule.kind));
            // A batch that is cut short ends with each kind of proposal in turn.
            annealer.run_batch(if batch == 0 { 1 + seed % 1000 } else { u64::MAX });
        }
        let best = audit(&model, &event_map.timetable(&problem, &annealer.best.bookings));
        assert_eq!(
            (best.is_valid(), annealer.best.cost),
            (true, best.cost.0.into()),
            "seed {seed}"
        );
    }
    let untried: Vec<_> = Kind::all().filter(|kind| !repriced.contains(kind)).collect();
    assert!(untried.is_empty(), "no move changed the cost of {untried:?}");
}

#[test]
fn tiny_inputs_nearly_always_end_at_the_lowest_cost_there_is() {
    let (mut tried, mut missed) = (0, Vec::new());
    for (seed, model, timetable) in solvable(0..150, 3) {
        let improved = improve(&model, timetable, &effort(seed, 1, 20_000), &|_| {});
        let (_, cheapest) = brute::cheapest(&model).unwrap();
        tried += 1;
        missed.extend((audit(&model, &improved.0).cost != cheapest).then_some(seed));
    }
    assert!(tried > 50 && missed.len() * 30 < tried, "missed {missed:?} of {tried}");
}

#[test]
fn one_seed_thread_count_and_step_budget_give_one_result() {
    for (seed, model, timetable) in solvable(0..30, 8) {
        let [one, other] =
            [(); 2].map(|()| improve(&model, timetable.clone(), &effort(seed, 3, 10_000), &|_| {}));
        assert_eq!(one, other, "seed {seed}");
    }
}

#[test]
fn a_raised_flag_ends_an_endless_run_with_the_best_so_far() {
    for (seed, model, timetable) in solvable(0..10, 6) {
        let effort = effort(seed, 2, u64::MAX);
        effort.stop.flag.store(true, Ordering::Relaxed);
        assert_eq!(improve(&model, timetable.clone(), &effort, &|_| {}).0, timetable);
    }
}

#[test]
fn the_highest_weights_never_outweigh_a_hard_rule() {
    for (seed, mut model, timetable) in solvable(0..60, 6) {
        model
            .rules
            .iter_mut()
            .for_each(|rule| rule.weight = rule.weight.and(Weight::new(Weight::MAX)));
        let before = audit(&model, &timetable).cost;
        let after = audit(&model, &improve(&model, timetable, &effort(seed, 1, 3_000), &|_| {}).0);
        assert!(after.is_valid() && after.cost <= before, "seed {seed}");
    }
}
