use super::*;
use crate::model::testing::tiny_model;
use crate::verify::brute;

/// Small models with a timetable, and every wish for its first meeting.
fn cases() -> impl Iterator<Item = (u64, Model, Timetable, Vec<Wish>)> {
    (0..200).filter_map(|seed| {
        let model = tiny_model(seed, 4, 4);
        let timetable = brute::any_timetable(&model)?;
        let wishes =
            [Wish::every_time(&model), Wish::every_room(&model, timetable.meetings.first()?)]
                .concat();
        Some((seed, model, timetable, wishes))
    })
}

fn with_first(timetable: &Timetable, meeting: &Meeting) -> Timetable {
    Timetable { meetings: [std::slice::from_ref(meeting), &timetable.meetings[1..]].concat() }
}

#[test]
fn the_verifier_agrees_with_every_answer_and_its_cost() {
    let mut seen = [0; 3];
    for (seed, model, timetable, wishes) in cases() {
        let (now, first) = (audit(&model, &timetable).cost, &timetable.meetings[0]);
        for (wish, answer) in wishes.iter().zip(answers(&model, &timetable, 0, &wishes)) {
            let rooms = wish.room.map_or_else(|| first.rooms.clone(), |room| vec![room]);
            let plainly_moved =
                Meeting { day: wish.day, period: wish.period, rooms, ..first.clone() };
            let is_plainly_free = audit(&model, &with_first(&timetable, &plainly_moved)).is_valid();
            match answer {
                Answer::Here => assert!(wish.is_met_by(first)),
                Answer::Free { meeting, cost } => {
                    let after = audit(&model, &with_first(&timetable, &meeting));
                    assert!(wish.is_met_by(&meeting) && after.is_valid(), "seed {seed}, {wish:?}");
                    assert_eq!(after.cost.0 - now.0, cost.0, "seed {seed}, {wish:?}");
                    seen[0] += 1;
                }
                Answer::Taken { meeting, by } => {
                    assert!(!is_plainly_free, "seed {seed}, {wish:?}");
                    let mut cleared = with_first(&timetable, &meeting);
                    cleared
                        .meetings
                        .retain(|kept| by.iter().all(|&(at, _)| timetable.meetings[at] != *kept));
                    let faults = audit(&model, &cleared).faults;
                    assert!(
                        faults.iter().all(|fault| fault.meetings.is_empty()),
                        "seed {seed}, {wish:?}: {faults:?}"
                    );
                    seen[1] += 1;
                }
                Answer::Barred(bars) => {
                    assert!(!is_plainly_free && !bars.is_empty(), "seed {seed}, {wish:?}");
                    seen[2] += 1;
                }
            }
        }
    }
    assert!(seen.iter().all(|&count| count > 50), "{seen:?}");
}

#[test]
fn a_chain_meets_the_wish_and_moves_one_meeting_just_where_the_place_is_free() {
    let mut longer = 0;
    for (seed, model, timetable, wishes) in cases() {
        for (wish, answer) in wishes.iter().zip(answers(&model, &timetable, 0, &wishes)) {
            let moves = chain(&model, &timetable, 0, wish, 2_000).map(|chain| chain.moves);
            match (answer, moves) {
                (Answer::Free { meeting, .. }, moves) => {
                    assert_eq!(moves, Some(vec![(0, meeting)]), "seed {seed}")
                }
                (Answer::Taken { .. }, Some(moves)) => {
                    assert!(
                        moves.len() > 1 && wish.is_met_by(&moves[0].1),
                        "seed {seed}, {wish:?}"
                    );
                    longer += 1;
                }
                (Answer::Barred(_), moves) => assert_eq!(moves, None, "seed {seed}"),
                _ => {}
            }
        }
    }
    assert!(longer > 50, "{longer}");
}
