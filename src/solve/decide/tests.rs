use super::*;
use crate::model::testing::tiny_model;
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
        for method in [Method::Both, Method::Mac] {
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
