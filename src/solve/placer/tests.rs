//! The solver's reading of the rules against the verifier's, on tiny random inputs.

use super::*;
use crate::csp::rng::Rng;
use crate::model::testing::tiny_model;
use crate::solve::problem::{Part, Preferences};
use crate::verify::{audit, brute};

/// Any booking that the event's variants offer.
fn random_booking(problem: &CompiledProblem, event: usize, rng: &mut Rng) -> Option<Booking> {
    let variants = problem.variants_of(event);
    let variant = variants.get(rng.below(variants.len()))?;
    let times: Vec<_> = variant.times().collect();
    let (day, start) = times[rng.below(times.len())];
    let mut booking =
        Booking::from(variant.place(day, start, variant.rooms[rng.below(variant.rooms.len())]));
    for (part, set) in booking.parts.iter_mut().zip(problem.rooms.sets(booking.place.room)) {
        *part = set[rng.below(set.len())];
    }
    Some(booking)
}

#[test]
fn bookings_fit_together_exactly_when_the_verifier_accepts_them() {
    let (mut valid, mut invalid) = (0, 0);
    for seed in 0..3000 {
        let model = tiny_model(seed, 4, 0);
        let problem = CompiledProblem::new(&model, &Part::Whole, Preferences::Ignored);
        let mut rng = Rng::new(seed);
        for _ in 0..20 {
            let bookings: Option<Vec<_>> = (0..problem.events.len())
                .map(|event| random_booking(&problem, event, &mut rng))
                .collect();
            let Some(bookings) = bookings else { break };
            let agreed = |row: &crate::solve::problem::Row| {
                bookings[row.events.clone()]
                    .windows(2)
                    .all(|two| two[0].place.pinning == two[1].place.pinning)
            };
            if !problem.rows.iter().all(agreed) {
                continue;
            }
            let mut board = Timetabling::new(&problem);
            let fit = bookings
                .iter()
                .enumerate()
                .all(|(event, booking)| board.place_if_free(event, booking));
            let audit = audit(&model, &problem.timetable(&bookings));
            assert_eq!(
                fit,
                audit.is_valid(),
                "seed {seed}: {:?}\n{:?}\n{bookings:?}",
                audit.faults,
                model.rules
            );
            *if fit { &mut valid } else { &mut invalid } += 1;
        }
    }
    assert!(valid > 2000 && invalid > 2000, "{valid} valid and {invalid} invalid");
}

#[test]
fn the_search_finds_the_timetables_that_brute_force_finds_and_breaks_no_rule_on_the_variant() {
    let (mut possible, mut found) = (0, 0);
    for seed in 0..400 {
        let model = tiny_model(seed, 4, 0);
        let problem = CompiledProblem::new(&model, &Part::Whole, Preferences::Ignored);
        let mut placer = Placer::new(&problem, seed);
        let solved = placer.run(2000, &Stop::default()) == Ending::Solved;
        let audit = audit(&model, &problem.timetable(&placer.best()));
        assert_eq!(audit.is_valid(), solved, "seed {seed}");
        assert!(
            audit.faults.iter().all(|fault| fault.meetings.is_empty()),
            "seed {seed}: {:?}",
            audit.faults
        );
        found += usize::from(solved);
        possible += usize::from(solved || brute::any_timetable(&model).is_some());
    }
    assert!(found > 100 && found * 100 >= possible * 98, "{found} of {possible}");
}

#[test]
fn a_timetable_translates_back_to_the_bookings_that_made_it() {
    let mut meetings = 0;
    for seed in 0..200 {
        let model = tiny_model(seed, 5, 0);
        let problem = CompiledProblem::new(&model, &Part::Whole, Preferences::Ignored);
        let mut placer = Placer::new(&problem, seed);
        placer.run(100, &Stop::default());
        for (event, booking) in
            placer.best().iter().enumerate().filter(|(_, booking)| booking.place.is_placed())
        {
            assert!(
                problem
                    .bookings_for(event, &problem.meeting(event, booking))
                    .any(|back| back == *booking),
                "seed {seed}"
            );
            meetings += 1;
        }
    }
    assert!(meetings > 400);
}

#[test]
fn a_start_that_breaks_rules_is_kept_only_as_far_as_it_keeps_them() {
    for seed in 0..3000 {
        let model = tiny_model(seed, 4, 0);
        let problem = CompiledProblem::new(&model, &Part::Whole, Preferences::Ignored);
        let mut rng = Rng::new(seed);
        let start: Vec<_> = (0..problem.events.len())
            .map_while(|event| random_booking(&problem, event, &mut rng))
            .collect();
        let faults = audit(
            &model,
            &problem.timetable(&Placer::starting_from(&problem, &start, seed).best()),
        )
        .faults;
        assert!(faults.iter().all(|fault| fault.meetings.is_empty()), "seed {seed}: {faults:?}");
    }
}
