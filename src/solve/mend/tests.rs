use super::*;
use crate::model::testing::tiny_model;
use crate::model::{Closure, Column, Meeting, Origin, Pin, Times, Weeks};
use crate::verify::{audit, brute};

fn mended(model: &Model, earlier: &Timetable) -> Option<Timetable> {
    let mender = Mender::new(model, earlier);
    let effort = |_| Effort { seed: 0, threads: 1, steps: Some(5_000), stop: Stop::default() };
    let mended =
        Some(mender.mend(&Stop::default())).filter(|mended| mended.unplaced(model).is_empty());
    Some(mender.settle(&mended.or_else(|| brute::any_timetable(model))?, effort))
}

fn moved(earlier: &Timetable, now: &Timetable) -> usize {
    now.meetings.iter().filter(|meeting| !earlier.meetings.contains(meeting)).count()
}

/// Closes the lesson of a meeting at its start.
fn block(model: &mut Model, meeting: &Meeting) {
    let mut closed = Times::default();
    closed.add(meeting.day, 1 << meeting.period, Weeks::EVERY);
    model.lessons[meeting.lesson].closures.push(Closure {
        closed,
        column: Column::Unavailable,
        origin: Origin::Implied,
    });
}

/// Whether moving just this meeting, to any time and plain room, makes the timetable valid.
fn one_move_mends(model: &Model, timetable: &Timetable, at: usize) -> bool {
    let rooms = [vec![], vec![0], vec![1], vec![2]]
        .map(|ids| ids.into_iter().map(crate::model::RoomId).collect::<Vec<_>>());
    let mut times = (0..model.calendar.days.len())
        .flat_map(|day| (0..model.calendar.periods).map(move |at| (day, at)));
    times.any(|(day, period)| {
        rooms.iter().any(|rooms| {
            let mut changed = timetable.clone();
            changed.meetings[at] =
                Meeting { day, period, rooms: rooms.clone(), ..timetable.meetings[at].clone() };
            audit(model, &changed).is_valid()
        })
    })
}

#[test]
fn a_blocked_meeting_moves_alone_where_it_can() {
    let (mut alone, mut with_others) = (0, 0);
    for seed in 0..250 {
        let mut model = tiny_model(seed, 4, 3);
        let Some(earlier) = brute::any_timetable(&model).filter(|found| !found.meetings.is_empty())
        else {
            continue;
        };
        assert_eq!(moved(&earlier, &mended(&model, &earlier).unwrap()), 0, "seed {seed}");
        block(&mut model, &earlier.meetings[0]);
        let Some(now) = mended(&model, &earlier) else { continue };
        assert!(audit(&model, &now).is_valid(), "seed {seed}");
        if one_move_mends(&model, &earlier, 0) {
            assert_eq!(moved(&earlier, &now), 1, "seed {seed}");
            alone += 1;
        } else {
            with_others += 1;
        }
    }
    assert!(alone > 30 && with_others > 3, "{alone} and {with_others}");
}

#[test]
fn pinning_the_second_meeting_of_a_row_where_it_is_moves_and_renumbers_nothing() {
    let mut tried = 0;
    for seed in 0..100 {
        let mut model = tiny_model(seed, 4, 0);
        let Some(earlier) = brute::any_timetable(&model) else { continue };
        let Some(second) = earlier.meetings.iter().find(|meeting| meeting.n == 2) else { continue };
        model.lessons[second.lesson].pins =
            vec![Pin { day: second.day, period: second.period, weeks: Weeks::EVERY, room: None }];
        assert_eq!(moved(&earlier, &mended(&model, &earlier).unwrap()), 0, "seed {seed}");
        tried += 1;
    }
    assert!(tried > 10);
}
