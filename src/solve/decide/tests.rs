use std::collections::BTreeSet;

use super::*;
use crate::model::testing::{middling_model, tiny_model};
use crate::model::{Holder, Kind, Lesson, Model, Rule, Scope};
use crate::solve::event_map::EventMap;
use crate::solve::problem::Preferences;
use crate::verify::{audit, brute};

const CASES: u64 = 700;

#[test]
fn every_method_agrees_with_brute_force_on_every_rule() {
    let (stop, mut impossible) = (Stop::default(), 0);
    for seed in 0..CASES {
        let model = tiny_model(seed, 4, 0);
        let possible = brute::any_timetable(&model).is_some();
        impossible += u64::from(!possible);
        let problem = CompiledProblem::new(&model, &Part::Whole, Preferences::Ignored);
        let is_valid =
            |bookings: &[Booking]| audit(&model, &problem.timetable(bookings)).is_valid();
        for method in [Method::Both, Method::Mac, Method::Learning] {
            let settings = Settings { method, seed, ..Settings::for_timetables() };
            let decision = decide(&problem, &Part::Whole, Attempt::new(&settings, &stop));
            match decision.verdict {
                Verdict::Solved => assert!(is_valid(&decision.bookings), "seed {seed}, {method:?}"),
                Verdict::Impossible(proof) => {
                    assert!(!possible, "seed {seed}, {method:?}: {proof:?}")
                }
                Verdict::Unknown => panic!("seed {seed}, {method:?}: undecided"),
            }
        }
        match Exact::new(&problem, &Settings::for_timetables()).run(u64::MAX, &stop) {
            ExactVerdict::Possible(bookings) => {
                assert!(is_valid(&bookings), "seed {seed}, search alone")
            }
            answer => assert_eq!(
                (answer, possible),
                (ExactVerdict::Impossible, false),
                "seed {seed}, search alone"
            ),
        }
    }
    assert!((CASES / 5..4 * CASES / 5).contains(&impossible), "{impossible} impossible");
}

/// Too large for brute force, but a verified timetable refutes any proof, and the two proofs check
/// each other.
#[test]
fn counting_and_search_never_contradict_each_other_on_larger_inputs() {
    let (stop, mut counted) = (Stop::default(), 0);
    for seed in 0..CASES {
        let mut model = tiny_model(seed, 7, 0);
        model.lessons.iter_mut().for_each(|lesson| lesson.pins.clear());
        let problem = CompiledProblem::new(&model, &Part::Whole, Preferences::Ignored);
        let shortage = count(&problem, &mut { u64::MAX });
        match Exact::new(&problem, &Settings::for_timetables()).run(u64::MAX, &stop) {
            ExactVerdict::Possible(bookings) => {
                assert!(audit(&model, &problem.timetable(&bookings)).is_valid(), "seed {seed}");
                assert_eq!(shortage, None, "seed {seed}");
            }
            _ => assert_ne!(
                Placer::new(&problem, seed).run(300, &stop),
                Ending::Solved,
                "seed {seed}"
            ),
        }
        if let Some(shortage) = shortage {
            assert!(shortage.needed > shortage.available, "seed {seed}: {shortage:?}");
            let part = Part::Whole.about(&model, &shortage.lessons).into_iter().collect();
            let alone = CompiledProblem::new(&model, &part, Preferences::Ignored);
            let answer = Exact::new(&alone, &Settings::for_timetables()).run(u64::MAX, &stop);
            assert_eq!(answer, ExactVerdict::Impossible, "seed {seed}: {shortage:?}");
            counted += 1;
        }
    }
    assert!(counted > CASES / 5, "{counted} counted");
}

/// The model with so many easy rows more that no rule sees, which make room for proofs by parts.
fn padded(mut model: Model, rows: usize) -> Model {
    let own: Vec<Holder> = LessonId::all(&model.lessons).map(Holder::Lesson).collect();
    for rule in std::mem::take(&mut model.rules) {
        let lists = match rule.scope {
            Scope::Lessons => own.iter().map(|&lesson| vec![lesson]).collect(),
            Scope::AllLessons => vec![own.clone()],
            _ => {
                model.rules.push(rule);
                continue;
            }
        };
        model.rules.extend(
            lists.into_iter().map(|list| Rule { scope: Scope::Listed(list), ..rule.clone() }),
        );
    }
    let easy =
        Lesson { quarters: 4, duration: 1, weeks: model.calendar.term(), ..Lesson::default() };
    model.lessons.extend(vec![easy; rows]);
    model
}

#[test]
fn proofs_by_parts_agree_with_brute_force() {
    let (stop, settings, mut by_parts) = (Stop::default(), Settings::for_timetables(), 0);
    for seed in 0..CASES {
        let core = tiny_model(seed, 4, 0);
        let possible = brute::any_timetable(&core).is_some();
        let model = padded(core, 24);
        let problem = CompiledProblem::new(&model, &Part::Whole, Preferences::Ignored);
        let decision = decide(&problem, &Part::Whole, Attempt::new(&settings, &stop));
        assert_eq!(matches!(decision.verdict, Verdict::Solved), possible, "seed {seed}");
        if let Verdict::Impossible(Proof { facts, shortage: None, .. }) = decision.verdict {
            let rows = facts.iter().filter(|fact| matches!(fact, Fact::Lesson(_))).count();
            by_parts += usize::from(rows < model.lessons.len());
        }
    }
    assert!(by_parts > 20, "{by_parts} proofs by parts");
}

/// What a proof by parts rests on, and what a wrong `needs_whole_week` would break.
#[test]
fn every_part_of_an_input_with_a_timetable_has_one() {
    let (stop, settings, mut tried) =
        (Stop::default(), Settings::for_timetables(), BTreeSet::new());
    for seed in 0..6 * CASES {
        let model = tiny_model(seed, 5, 0);
        let whole = CompiledProblem::new(&model, &Part::Whole, Preferences::Ignored);
        let mut placer = Placer::new(&whole, seed);
        placer.run(200, &stop);
        let timetable = whole.timetable(&placer.best());
        for gone in model.facts().into_iter().filter(|_| audit(&model, &timetable).is_valid()) {
            let part: Part = model.facts().into_iter().filter(|&fact| fact != gone).collect();
            let problem = CompiledProblem::new(&model, &part, Preferences::Ignored);
            // The same places must do, since a search could find others and hide the fault.
            let start = EventMap::new(&problem, &timetable).bookings;
            let kept = Placer::starting_from(&problem, &start, seed).most_placed();
            assert_eq!(kept, problem.events.len(), "seed {seed}, without {gone:?}");
            let decision = decide(&problem, &part, Attempt::new(&settings, &stop));
            assert!(matches!(decision.verdict, Verdict::Solved), "seed {seed}, without {gone:?}");
            tried.extend(model.rules.iter().map(|rule| rule.kind));
        }
    }
    assert_eq!(tried.len(), Kind::all().count());
}

/// Rules are added one by one until there is no timetable, so the last two inputs of each seed are
/// near the edge. `HORARIUM_SEEDS` asks for more seeds than the few that are quick.
#[test]
fn no_two_methods_disagree_on_middling_inputs() {
    let seeds = std::env::var("HORARIUM_SEEDS").map_or(40, |seeds| seeds.parse().unwrap());
    let (stop, mut compared) = (Stop::default(), [0; 2]);
    for seed in 0..seeds {
        let (mut model, rules) = middling_model(seed);
        for rule in rules {
            model.rules.push(rule);
            let problem = CompiledProblem::new(&model, &Part::Whole, Preferences::Ignored);
            let verdict = |method| {
                let settings = Settings { method, seed, ..Settings::for_timetables() };
                let attempt = Attempt { most_work: 5_000_000, ..Attempt::new(&settings, &stop) };
                let decision = decide(&problem, &Part::Whole, attempt);
                let is_solved = matches!(decision.verdict, Verdict::Solved);
                let is_valid = audit(&model, &problem.timetable(&decision.bookings)).is_valid();
                assert_eq!(is_solved, is_valid, "seed {seed}, {method:?}");
                decision.by.map(|_| is_solved)
            };
            let verdicts = [Method::Learning, Method::Mac, Method::Nrs].map(verdict);
            let known: Vec<bool> = verdicts.into_iter().flatten().collect();
            assert!(known.iter().all(|&it| it == known[0]), "seed {seed}: {verdicts:?}");
            if known.len() > 1 {
                compared[usize::from(known[0])] += 1;
            }
            if known.first() != Some(&true) {
                break;
            }
        }
    }
    println!(
        "two methods or more decided {} impossible and {} possible inputs",
        compared[0], compared[1]
    );
    assert!(compared.iter().all(|&count| count > seeds / 2), "{compared:?}");
}
