//! An answer names all that the verifier would blame on the move.

use super::*;
use crate::export::why::Wording;
use crate::import::{Input, Options};
use crate::model::testing::tiny_model;
use crate::verify::{Breach, Fault, Who, brute};

/// Whether the answer names a fault that the first meeting has at its new place. `None` where it
/// need not: rooms and teams are the answer's to choose.
fn is_named(answer: &Answer, model: &Model, fault: &Fault) -> Option<bool> {
    let bars = if let Answer::Barred(bars) = answer { bars.as_slice() } else { &[] };
    let rivals = answer.rivals();
    let of_other = || rivals.iter().filter(|it| fault.meetings.contains(&it.0)).map(|it| it.1);
    let has = |wanted| of_other().any(|it| it == wanted || it == Rivalry::SameLesson);
    Some(match fault.breach {
        Breach::Clash(Who::Person(Person::Lecturer(id))) => has(Rivalry::Lecturer(id)),
        Breach::Clash(Who::Person(Person::Students(_))) => {
            of_other().any(|it| matches!(it, Rivalry::Group(_) | Rivalry::SameLesson))
        }
        Breach::Closed(Holder::Room(_), _) => return None,
        Breach::Closed(holder, at) => bars.contains(&Bar::Closed(holder, at)),
        Breach::InBreak => bars.contains(&Bar::Break),
        Breach::Rule { rule, .. } => {
            let kind = model.rules[rule].kind;
            let is_of_time = kind.about().looks_at == crate::rules::Aspect::Time;
            let is_clash = rivals.iter().any(|it| !matches!(it.1, Rivalry::Rule(..)));
            // A meeting that clashes must move anyway, and may then mend a week or find a partner.
            let is_plain = kind.as_pair().is_some_and(|it| !it.pairs_off())
                || matches!(kind, crate::model::Kind::Meeting(_));
            (is_of_time && (is_plain || !is_clash && !kind.needs_whole_week())).then_some(())?;
            let is_it =
                |bar: &Bar| matches!(*bar, Bar::Rule(id) | Bar::RuleFor(id, _) if id == rule);
            bars.iter().any(is_it)
                || rivals.iter().any(|it| matches!(it.1, Rivalry::Rule(id, _) if id == rule))
        }
        _ => return None,
    })
}

#[test]
fn every_person_cell_and_rule_that_the_verifier_blames_is_named_and_so_is_every_pin() {
    let (mut with_several, mut pins) = (0, 0);
    for seed in 0..500 {
        let model = tiny_model(seed, 4, 0);
        let Some(timetable) = brute::any_timetable(&model) else { continue };
        let weeks = Some(timetable.meetings[0].weeks);
        let wishes: Vec<Wish> =
            Wish::every_time(&model).into_iter().map(|wish| Wish { weeks, ..wish }).collect();
        for (wish, answer) in wishes.iter().zip(answers(&model, &timetable, 0, &wishes)) {
            let mut moved = timetable.clone();
            (moved.meetings[0].day, moved.meetings[0].period) = (wish.day, wish.period);
            let mut faults = audit(&model, &moved).faults;
            faults.retain(|it| {
                it.meetings.contains(&0) && answer != Answer::Barred(vec![Bar::PastEndOfDay])
            });
            let named: Vec<bool> =
                faults.iter().filter_map(|it| is_named(&answer, &model, it)).collect();
            assert!(!named.contains(&false), "seed {seed}, {wish:?}: {answer:?}\n{faults:?}");
            with_several += usize::from(named.len() > 1);
            for (at, _) in answer.rivals() {
                let other = &timetable.meetings[at];
                let lesson = &model.lessons[other.lesson];
                let is_told = answer.rivals().contains(&(at, Rivalry::Pinned));
                assert!(is_told || lesson.pins.len() < lesson.meeting_count(), "seed {seed}");
                assert!(!is_told || !lesson.pins.is_empty(), "seed {seed}");
                pins += usize::from(is_told);
            }
        }
    }
    assert!(with_several > 50 && pins > 10, "{with_several}, {pins}");
}

#[test]
fn a_bar_hides_neither_a_rule_nor_a_pinned_meeting_with_its_people_and_its_room() {
    let files = [
        ("Settings.csv", "key,value\ndays,Mon; Tue\nperiods,2\n"),
        ("Rooms.csv", "name\nR\n"),
        ("Rules.csv", "rule,for,value\nmax per day,G; Di,1\ndays apart,A; B,1\n"),
        (
            "Lessons.csv",
            "id,subject,groups,lecturers,unavailable,pinned\n\
             A,A,G; H,Di,Tue 1,\nB,B,G; H,Di,,Tue 1\n",
        ),
    ];
    let files = files.map(|(name, text)| (name, text.as_bytes()));
    let model = Input::from_bytes(&files).build(&Options::default(), &[], &[]).unwrap().model;
    let timetable = brute::any_timetable(&model).unwrap();
    let told = |period| {
        let answer = &answers(&model, &timetable, 0, &[Wish::at(1, period)])[0];
        Wording::new(&model, &timetable).answer(answer)
    };
    let apart = "B (Tue, period 1) would have to move for the rule \"days apart\" [Rules!3:3]";
    let pinned = "B is pinned to Tue, period 1 [Lessons!F3]";
    let closed = "A is unavailable [Lessons!E2]";
    assert_eq!(
        told(0),
        [closed, "G and H have B", "Di teaches B", "R is taken by B", apart, pinned]
    );
    let full = "B (Tue, period 1) would have to move for the rule \"max per day 1\" of G and Di \
                [Rules!2:2]";
    assert_eq!(told(1), [apart, full, pinned]);
}
