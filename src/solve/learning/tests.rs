use std::collections::BTreeSet;

use super::*;
use crate::model::testing::{middling_model, tiny_model};
use crate::model::{Kind, Model, RoomChoice, RoomId, Scope};
use crate::solve::exact::{Exact, ExactVerdict};
use crate::solve::problem::{Part, Preferences};
use crate::verify::{audit, brute};

fn whole(model: &Model) -> CompiledProblem<'_> {
    CompiledProblem::new(model, &Part::Whole, Preferences::Ignored)
}

/// With rooms by name, so that nothing but the clauses has a say.
fn learner<'p>(problem: &'p CompiledProblem, switched: &[Fact]) -> Learner<'p> {
    let mut learner = Learner::new(problem, switched, 0, &Stop::default()).unwrap();
    assert!(learner.name_rooms());
    learner
}

fn is_possible(problem: &CompiledProblem) -> bool {
    let settings = crate::csp::Settings::for_timetables();
    Exact::new(problem, &settings).run(u64::MAX, &Stop::default()) != ExactVerdict::Impossible
}

#[test]
fn the_clauses_alone_agree_with_brute_force_on_every_rule() {
    let (mut kept, mut refuted) = (BTreeSet::new(), 0);
    for seed in 0..700 {
        let model = tiny_model(seed, 4, 0);
        let problem = whole(&model);
        if let Learnt::Places(bookings) =
            learner(&problem, &[]).run(&[], u64::MAX, &Stop::default())
        {
            let found = audit(&model, &problem.timetable(&bookings));
            assert!(found.is_valid(), "seed {seed}: {found:?}");
            kept.extend(model.rules.iter().map(|rule| rule.kind));
        } else {
            assert!(brute::any_timetable(&model).is_none(), "seed {seed}");
            refuted += 1;
        }
    }
    assert!(kept.len() == Kind::all().count() && refuted > 100, "{refuted} refuted");
}

/// A few meetings seldom make a route, so these have more, under one rule on routes.
fn with_route(seed: u64) -> (u64, Model) {
    let (mut model, rules) = middling_model(seed);
    model.lessons.truncate(9);
    let mut rules = rules.into_iter().filter(|rule| matches!(rule.kind, Kind::Route(_)));
    model.rules.extend(rules.find(|rule| !matches!(rule.scope, Scope::Listed(_))));
    (seed, model)
}

/// A random solution seldom comes near a rule's edge. So this pins the places of a timetable that
/// was made without the rules, and the clauses must accept it just when the verifier does.
#[test]
fn each_rule_s_clauses_allow_just_what_the_verifier_does() {
    let (stop, mut broken) = (Stop::default(), BTreeSet::new());
    let tiny = (0..4000).map(|seed| (seed, tiny_model(seed, 7, 0)));
    for (seed, mut model) in tiny.chain((0..800).map(with_route)) {
        let rules = std::mem::take(&mut model.rules);
        // The search would put all in the smallest room, and nobody would change buildings.
        for (at, lesson) in (0..).zip(model.lessons.iter_mut()).filter(|_| seed % 4 < 2) {
            lesson.rooms = RoomChoice::OneOf(vec![RoomId(at % 3)]);
        }
        let free = whole(&model);
        let mut placer = crate::solve::placer::Placer::new(&free, seed);
        placer.run(100, &stop);
        let timetable = free.timetable(&placer.best());
        if !audit(&model, &timetable).is_valid() {
            continue;
        }
        model.rules = rules;
        model
            .rules
            .iter_mut()
            .filter(|it| it.kind.is_on_days())
            .for_each(|it| it.tolerance = seed as u32 / 60 % 3);
        let (problem, found) = (whole(&model), audit(&model, &timetable));
        let mut learner = learner(&problem, &[]);
        let bookings = crate::solve::event_map::EventMap::new(&problem, &timetable).bookings;
        let lit = |(event, booking): (usize, &Booking)| {
            let starts = learner.starts.range_of(problem.events[event].row);
            let own = starts
                .filter(|&at| problem.are_twins(learner.starts.all[at].event as usize, event));
            let mut places = own
                .flat_map(|at| learner.named_rooms.as_ref().unwrap().places(&learner.starts, at));
            places.find(|it| it.1 == booking.place).map_or(Lit::FALSE, |it| it.0)
        };
        let pinned: Vec<Lit> = bookings.iter().enumerate().map(lit).collect();
        let is_allowed = matches!(learner.run(&pinned, u64::MAX, &stop), Learnt::Places(_));
        // Other parts of a combined room may keep a rule that these break.
        let has_parts = timetable.meetings.iter().any(|meeting| meeting.rooms.len() > 1);
        assert!(
            is_allowed == found.is_valid() || is_allowed && has_parts,
            "seed {seed}: {found:?}"
        );
        for fault in &found.faults {
            broken.extend(fault.fact().and_then(|fact| match fact {
                Fact::Rule(id) => Some(model.rules[id].kind),
                _ => None,
            }));
        }
    }
    let unmet: Vec<Kind> = Kind::all().filter(|kind| !broken.contains(kind)).collect();
    assert_eq!(unmet, [Kind::RoomFits], "it is hard without a row");
}

#[test]
fn a_refutation_under_switches_names_facts_that_are_impossible_by_themselves() {
    let (stop, mut refuted) = (Stop::default(), 0);
    for seed in 0..1500 {
        let model = tiny_model(seed, 6, 0);
        let facts = model.facts();
        let (switched, fixed): (Vec<Fact>, Vec<Fact>) =
            facts.iter().partition(|&&it| can_switch(&model, it));
        let problem = problem_to_switch(&model, &facts);
        let mut learner = learner(&problem, &switched);
        for off in 0..=switched.len().min(4) {
            let on = switched.iter().enumerate().filter(|it| (it.0 + seed as usize) % 4 + 1 != off);
            let on: Vec<Lit> = on.map(|(_, &fact)| learner.switch(fact)).collect();
            let answer = learner.run(&on, u64::MAX, &stop);
            let needed = if let Learnt::Refuted(needed) = &answer { needed } else { &on };
            let kept = switched.iter().filter(|&&fact| needed.contains(&learner.switch(fact)));
            let part = CompiledProblem::new(
                &model,
                &kept.chain(&fixed).copied().collect(),
                Preferences::Ignored,
            );
            if matches!(answer, Learnt::Refuted(_)) || off == 0 {
                assert_eq!(
                    is_possible(&part),
                    matches!(answer, Learnt::Places(_)),
                    "seed {seed}, {off}"
                );
            }
            refuted += usize::from(matches!(answer, Learnt::Refuted(_)));
        }
    }
    assert!(refuted > 1000, "{refuted} refuted");
}
