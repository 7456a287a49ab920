use super::*;
use crate::model::testing::tiny_model;
use crate::model::*;

const ANN: Who = Who::Person(Person::Lecturer(LecturerId(0)));

/// Three days of six periods in one week. Rooms N1 and N2 are in one building, S in another, and W
/// joins two.
fn school() -> Model {
    let mut model = Model::default();
    model.calendar.days.truncate(3);
    model.calendar.weeks = 1;
    for name in ["N1", "N2", "S", "W"] {
        let made_of = if name == "W" { vec![vec![RoomId(0), RoomId(1)]; 2] } else { Vec::new() };
        let building = Some(name[..1].into());
        model.rooms.push(Room {
            name: name.into(),
            capacity: Some(30),
            building,
            made_of,
            ..Room::default()
        });
    }
    model.groups = vec![Group { size: Some(20), ..Group::default() }];
    model.groups.extend(["lab", "lab"].map(|split| Group {
        part_of: vec![GroupId(0)],
        split: split.into(),
        ..Group::default()
    }));
    model.students = Students::of(&model.groups).unwrap();
    model.lecturers = vec![Lecturer::default(); 2];
    model
}

/// A lesson for each word of the plan, each with one meeting: `b2` is the second day's period 2,
/// counted from 0. Then `+` adds a period, `N`, `M` or `S` gives a room, `*` makes it a lab, and
/// `~` leaves out Ann and the students.
fn planned(plan: &str) -> (Model, Timetable) {
    let (mut model, mut timetable) = (school(), Timetable::default());
    for (at, word) in (0..).zip(plan.split(' ')) {
        let rooms: Vec<_> = (0..)
            .zip(['N', 'M', 'S'])
            .filter(|it| word.contains(it.1))
            .map(|it| RoomId(it.0))
            .collect();
        let people = usize::from(!word.contains('~'));
        model.lessons.push(Lesson {
            kind: if word.contains('*') { "lab" } else { "lecture" }.into(),
            groups: vec![GroupId(0); people],
            teams: vec![vec![LecturerId(0); people]],
            quarters: 4,
            duration: 1 + word.matches('+').count(),
            weeks: Weeks(1),
            rooms: RoomChoice::OneOfOrNone(RoomId::all(&model.rooms).collect()),
            ..Lesson::default()
        });
        let (day, period) =
            (usize::from(word.as_bytes()[0] - b'a'), usize::from(word.as_bytes()[1] - b'0'));
        let lecturers = vec![LecturerId(0); people];
        timetable.meetings.push(Meeting {
            lesson: LessonId(at),
            n: 1,
            day,
            period,
            weeks: Weeks(1),
            rooms,
            lecturers,
        });
    }
    (model, timetable)
}

fn times(day: usize, periods: u64, weeks: Weeks) -> Times {
    let mut times = Times::default();
    times.add(day, periods, weeks);
    times
}

fn closure(day: usize, periods: u64, weeks: Weeks) -> Vec<Closure> {
    vec![Closure {
        closed: times(day, periods, weeks),
        column: Column::Unavailable,
        origin: Origin::Implied,
    }]
}

fn breaches(plan: &str, change: impl Fn(&mut Model, &mut [Meeting])) -> Vec<Breach> {
    let (mut model, mut timetable) = planned(plan);
    change(&mut model, &mut timetable.meetings);
    audit(&model, &timetable).faults.iter().map(|fault| fault.breach).collect()
}

/// The units by which a plan breaks a rule for Ann, or for all the lessons. As a hard rule it must
/// agree.
fn units(kind: Kind, value: u32, plan: &str, change: impl Fn(&mut Model, &mut Rule)) -> u64 {
    let (mut model, timetable) = planned(plan);
    let lessons = Scope::Listed(LessonId::all(&model.lessons).map(Holder::Lesson).collect());
    let mut rule = Rule::new(
        kind,
        if !kind.about().scopes.contains(&crate::rules::Sort::Lecturer) {
            lessons
        } else {
            Scope::Lecturers
        },
        value,
    );
    change(&mut model, &mut rule);
    model.rules = vec![rule];
    let hard = audit(&model, &timetable);
    model.rules[0].weight = Weight::new(2.0);
    let weighted = audit(&model, &timetable);
    let (units, cost) = weighted.by_rule(&model)[0];
    let of_fault = |fault: &Fault| match fault.breach {
        Breach::Rule { units, .. } => units,
        other => panic!("{other:?} in {plan}"),
    };
    assert_eq!(hard.faults.iter().map(of_fault).sum::<u64>(), units);
    assert!(weighted.is_valid());
    assert_eq!((weighted.cost, cost.per_week(1)), (cost, 2.0 * units as f64));
    units
}

/// Each kind with a value, a plan that keeps it, a plan that breaks it, and the units by which it
/// does.
const CASES: &[(Kind, u32, &str, &str, u64)] = &[
    (Kind::MaxPerDay, 2, "a0+ b0 b3", "a0++ a4 b0++", 3),
    (Kind::MaxPerWeek, 3, "a0+ b0", "a0+ b0++", 2),
    (Kind::MaxMeetingsPerDay, 2, "a0++ a3 b0", "a0 a1+ a4", 1),
    (Kind::MaxInARow, 2, "a0+ a3+", "a0+ a2 a3 a5", 2),
    (Kind::MinPerDay, 3, "a0+ a4", "a0 b0+", 3),
    (Kind::MaxDays, 1, "b0 b4", "a0 b0 c0", 2),
    (Kind::MinDays, 3, "a0 b0 c0", "a0 a1", 2),
    (Kind::MaxGapsPerDay, 1, "a0 a2 b1 b3", "a0 a4 b1 b3", 2),
    (Kind::MaxGapsPerWeek, 1, "a0 a2 b1", "a0 a4 b1 b3", 3),
    (Kind::FairGaps, 1, "a0 a2", "a0 a4 b1 b3", 6),
    (Kind::FreePeriod, 2, "a0 a2 a4", "a0+++ b1", 2),
    (Kind::NoLoneLessons, 0, "a0 a1", "a0+ a3 a4 b5", 2),
    (Kind::MaxDayLength, 3, "a1 a3", "a1 a4+", 2),
    (Kind::StartEarly, 1, "a0 b1", "a1 b3", 3),
    (Kind::MinRest, 3, "a4 b2 c5", "a5 b1", 2),
    (Kind::MinRestRoundTheWeek, 3, "a1 c3", "a0 c5", 3),
    (Kind::MaxBuildingChanges, 1, "a0N a1M a2S b0N", "a0N a1S a2 a3M a4S", 2),
    (Kind::MaxBuildingChangesPerWeek, 1, "a0N a1S b0N", "a0N a1S b0N b1S", 1),
    (Kind::TimeToChangeBuilding, 1, "a0N a1M a3S", "a0N a1S a2M", 2),
    (Kind::MaxRoomChanges, 1, "a0N a1 a2N a3M", "a0N a1M a2N", 1),
    (Kind::MaxRoomChangesPerWeek, 0, "a0N b0M", "a0N a1M b0N b1M", 2),
    (Kind::TimeToChangeRoom, 2, "a0N a1N a4M", "a0N a1N a2M", 2),
    (Kind::PauseBetween, 1, "a0 a1* a3", "a0* a1 a2*", 1),
    (Kind::Avoid, 0, "a0 b1", "a0++", 2),
    (Kind::StartIn, 0, "a1 a3+", "a0+ b1", 2),
    (Kind::RoomFits, 0, "a0N", "a0S a1S", 10),
    (Kind::RoomNotTooLarge, 30, "a0S", "a0N", 1),
    (Kind::UseRooms, 0, "a0M", "a0N a1 a2M", 2),
    (Kind::DaysApart, 2, "a0 c0", "a0 a1 b0", 4),
    (Kind::MaxDaysApart, 0, "a0 a4", "a0 c0", 2),
    (Kind::PeriodsApart, 2, "a0 a3 b3", "a0+~ a1~", 3),
    (Kind::SameTime, 0, "a1+~ a1~", "a1~ a1~ b1~", 2),
    (Kind::NotSameTime, 0, "a0+~ a2~", "a0++~ a1++~", 2),
    (Kind::SameDay, 0, "a0 a3", "a0 a3 b0", 2),
    (Kind::SamePeriod, 0, "a1 b1+", "a1 b2", 1),
    (Kind::SameRoom, 1, "a0N a1 b0N", "a0N a1M b0S", 2),
    (Kind::SameRoomIfAdjacent, 0, "a0N a1N a2 a3M", "a0+N a2M", 1),
    (Kind::Before, 0, "a0+ a2 b0", "b0 a5 a1", 3),
    (Kind::BeforeIfSameDay, 0, "b0 a1 a2", "b0 a5 a1", 1),
    (Kind::RightBefore, 0, "a0+ a2 a3", "a0 a2 a1", 2),
    (Kind::InOneBlock, 0, "a3 a0+ a2", "a0 a1 a3", 1),
    (Kind::AdjacentIfSameDay, 0, "a0+ a2 b4", "a0 a1 a2", 1),
    (Kind::MaxAtOnce, 1, "a0~ a1~", "a0+~ a0+~ a1~", 3),
    (Kind::EndsDay, 0, "a0 a3* b5", "a0* a1 a4", 2),
    (Kind::BeginsDay, 0, "a2* a3 b0", "a0 a1* a4", 1),
    (Kind::EndsLecturersDay, 0, "a0 a3* a5~", "a0* a1 a4", 2),
    (Kind::BeginsLecturersDay, 0, "a2* a3 a0~", "a0 a1* a4", 1),
];

#[test]
fn every_kind_of_rule_passes_one_plan_and_fails_another_by_its_units() {
    let untried: Vec<_> =
        Kind::all().filter(|&kind| CASES.iter().all(|case| case.0 != kind)).collect();
    assert_eq!(untried, []);
    let complete = |model: &mut Model, rule: &mut Rule| match rule.kind {
        Kind::FreePeriod | Kind::Avoid | Kind::StartIn => {
            rule.when = Some(times(0, 0b1110, Weeks::EVERY))
        }
        Kind::PauseBetween => (rule.only, rule.then) = (Some("lab".into()), Some("lecture".into())),
        Kind::RoomFits => model.rooms[RoomId(2)].capacity = Some(15),
        Kind::RoomNotTooLarge => model.rooms[RoomId(2)].capacity = Some(28),
        Kind::UseRooms => rule.rooms = vec![RoomId(1)],
        Kind::EndsDay | Kind::BeginsDay | Kind::EndsLecturersDay | Kind::BeginsLecturersDay => {
            rule.only = Some("lab".into())
        }
        _ => {}
    };
    for &(kind, value, keeps, breaks, by) in CASES {
        assert_eq!(
            [keeps, breaks].map(|plan| units(kind, value, plan, complete)),
            [0, by],
            "{kind:?}"
        );
    }
}

#[test]
fn breaks_and_closed_periods_are_neither_gaps_nor_lateness() {
    let excuse = |model: &mut Model, _: &mut Rule| {
        model.calendar.breaks = times(0, 0b10, Weeks::EVERY);
        model.lecturers[LecturerId(0)].closures = closure(0, 0b100, Weeks::EVERY);
    };
    assert_eq!(units(Kind::MaxGapsPerDay, 0, "a0 a4", excuse), 1);
    assert_eq!(units(Kind::StartEarly, 1, "a3", excuse), 0);
    assert_eq!(units(Kind::RightBefore, 0, "a0~ a2~", excuse), 0);
    assert_eq!(units(Kind::InOneBlock, 0, "a2~ a0~", excuse), 0);
}

#[test]
fn a_rule_sees_only_its_label_and_its_times_and_forgives_its_tolerance() {
    assert_eq!(
        units(Kind::MaxPerDay, 1, "a0* a1 a2*", |_, rule| rule.only = Some("lab".into())),
        1
    );
    assert_eq!(
        units(Kind::MaxDays, 0, "a0 b0", |_, rule| rule.when = Some(times(1, 1, Weeks::EVERY))),
        1
    );
    assert_eq!(units(Kind::MaxDayLength, 2, "a0 a2 b0 b2", |_, rule| rule.tolerance = 1), 1);
}

#[test]
fn a_rule_for_a_group_holds_for_each_set_of_its_students_once() {
    let listed = Scope::Listed(vec![Holder::Group(GroupId(0)), Holder::Group(GroupId(1))]);
    assert_eq!(units(Kind::MaxPerDay, 1, "a0 a1", |_, rule| rule.scope = listed.clone()), 2);
    assert_eq!(units(Kind::Avoid, 0, "a0", |_, rule| rule.scope = listed.clone()), 1);
}

#[test]
fn costs_are_summed_over_the_weeks_in_which_a_rule_is_broken() {
    let (mut model, mut timetable) = planned("a0 a2");
    model.calendar.weeks = 5;
    for (at, weeks) in [Weeks(0b11111), Weeks(0b10101)].into_iter().enumerate() {
        (model.lessons[LessonId(at as u32)].weeks, timetable.meetings[at].weeks) = (weeks, weeks);
    }
    model.lecturers[LecturerId(0)].closures = closure(0, 0b10, Weeks::only(5));
    let both = Scope::Listed(LessonId::all(&model.lessons).map(Holder::Lesson).collect());
    let rules =
        [Rule::new(Kind::MaxGapsPerDay, Scope::Lecturers, 0), Rule::new(Kind::SamePeriod, both, 0)];
    model.rules = rules.map(|rule| Rule { weight: Some(Weight(10)), ..rule }).to_vec();
    let found = audit(&model, &timetable);
    assert_eq!(found.by_rule(&model), [(2, Cost(20)), (5, Cost(50))]);
    assert_eq!(
        found.charges.iter().map(|charge| charge.who).collect::<Vec<_>>(),
        [ANN, Who::ListedLessons]
    );
}

#[test]
fn overlapping_meetings_clash_once_for_students_and_for_each_lecturer_and_room() {
    let students = Who::Person(Person::Students(AtomId(0)));
    assert_eq!(
        breaches("a0+N a1N", |_, _| {}),
        [students, ANN, Who::Room(RoomId(0))].map(Breach::Clash)
    );
    assert_eq!(breaches("a0+N a2N", |_, _| {}), []);
}

#[test]
fn a_subgroups_closure_binds_the_whole_groups_lesson_in_its_weeks_only() {
    let closed = |weeks| {
        move |model: &mut Model, _: &mut [Meeting]| {
            model.groups[GroupId(2)].closures = closure(0, 2, weeks)
        }
    };
    assert_eq!(breaches("a0+", closed(Weeks::ODD)), [Breach::Closed(Holder::Group(GroupId(2)), 0)]);
    assert_eq!(breaches("a0+", closed(Weeks::EVEN)), []);
}

#[test]
fn a_meeting_must_lie_in_the_day_and_outside_breaks() {
    assert_eq!(breaches("a5+ d0", |_, _| {}), [Breach::OutsideWeek; 2]);
    assert_eq!(
        breaches("a0+", |model, _| model.calendar.breaks = times(0, 2, Weeks::EVERY)),
        [Breach::InBreak]
    );
}

#[test]
fn a_room_must_be_allowed_equipped_and_large_enough() {
    let lesson = LessonId(0);
    assert_eq!(
        breaches("a0", |model, _| model.lessons[lesson].rooms = RoomChoice::Any),
        [Breach::NoRoom]
    );
    assert_eq!(
        breaches("a0N", |model, _| model.lessons[lesson].rooms = RoomChoice::NoRoom),
        [Breach::RoomNotAllowed]
    );
    assert_eq!(
        breaches("a0N", |model, _| model.lessons[lesson].features = vec!["x".into()]),
        [Breach::LacksFeature(0)]
    );
    let crowded = breaches("a0N", |model, _| model.lessons[lesson].students = Some(31));
    assert_eq!(crowded, [Breach::TooFewSeats { needed: 31, seats: 30 }]);
}

#[test]
fn a_combined_room_takes_a_different_room_from_each_set() {
    let taking = |rooms: &[u32]| {
        breaches("a0", |_, all| all[0].rooms = rooms.iter().copied().map(RoomId).collect())
    };
    assert_eq!(taking(&[3, 1, 0]), []);
    for wrong in [&[3, 0][..], &[3, 0, 0], &[3, 0, 2], &[0, 1]] {
        assert_eq!(taking(wrong), [Breach::WrongParts]);
    }
}

#[test]
fn two_meetings_can_be_in_one_combined_room_if_their_parts_differ() {
    let taking = |parts: [u32; 2]| {
        breaches("a0~ a0~", |model, all| {
            model.rooms[RoomId(3)].made_of.truncate(1);
            all.iter_mut()
                .zip(parts)
                .for_each(|(meeting, part)| meeting.rooms = vec![RoomId(3), RoomId(part)]);
        })
    };
    assert_eq!(
        [taking([0, 1]), taking([1, 1])],
        [vec![], vec![Breach::Clash(Who::Room(RoomId(1)))]]
    );
}

#[test]
fn travel_needs_its_minutes_between_the_bells() {
    let far = |model: &mut Model, _: &mut [Meeting]| {
        model.calendar.bells =
            (0..6).map(|at| Bell { start: 70 * at, end: 70 * at + 60 }).collect();
        model.travel =
            vec![Travel { from: "S".into(), to: "N".into(), minutes: 80, origin: Origin::Implied }];
    };
    assert_eq!(breaches("a0N a2S", far), []);
    assert_eq!(breaches("a0+N a2S", far), [Breach::Travel(0, Person::Students(AtomId(0)))]);
}

/// Makes the plan's two meetings those of one lesson, held one and a half times a week in a term of
/// two weeks.
fn as_one_lesson(model: &mut Model, meetings: &mut [Meeting]) {
    model.calendar.weeks = 2;
    model.lessons.truncate(1);
    let lesson = &mut model.lessons[LessonId(0)];
    (lesson.quarters, lesson.weeks) = (6, Weeks(0b11));
    lesson.teams.push(vec![LecturerId(1)]);
    (meetings[0].weeks, meetings[1].lesson, meetings[1].n) = (Weeks(0b11), LessonId(0), 2);
}

fn one_lesson_breaches(change: impl Fn(&mut Lesson, &mut [Meeting])) -> Vec<Breach> {
    breaches("a0 b0", |model, meetings| {
        as_one_lesson(model, meetings);
        change(&mut model.lessons[LessonId(0)], meetings);
    })
}

#[test]
fn a_lessons_meetings_have_its_weeks_in_any_numbering_and_one_team() {
    assert_eq!(one_lesson_breaches(|_, all| (all[0].n, all[1].n) = (2, 1)), []);
    assert_eq!(one_lesson_breaches(|_, all| all[1].weeks = Weeks(0b11)), [Breach::WrongWeeks]);
    assert_eq!(one_lesson_breaches(|_, all| all[1].n = 1), [Breach::Surplus]);
    assert_eq!(
        one_lesson_breaches(|_, all| all[1].lecturers = vec![LecturerId(1)]),
        [Breach::MixedTeams]
    );
    assert_eq!(one_lesson_breaches(|_, all| all[1].lecturers.clear()), [Breach::WrongLecturers]);
}

#[test]
fn each_pin_needs_a_meeting_of_its_own() {
    let pin = |day| Pin { day, period: 0, weeks: Weeks::EVERY, room: None };
    assert_eq!(one_lesson_breaches(|lesson, _| lesson.pins = vec![pin(1), pin(0)]), []);
    assert_eq!(
        one_lesson_breaches(|lesson, _| lesson.pins = vec![pin(1), pin(1)]),
        [Breach::Pin(LessonId(0), 1)]
    );
    let even = Pin { weeks: Weeks::EVEN, ..pin(1) };
    assert_eq!(
        one_lesson_breaches(|lesson, _| lesson.pins = vec![even]),
        [Breach::Pin(LessonId(0), 0)]
    );
}

#[test]
fn a_partial_timetable_is_not_blamed_for_a_gap_that_its_missing_meeting_could_fill() {
    for (plan, faults) in [("a0 a2 a1", 0), ("a0 a2 a1~", 1)] {
        let (mut model, mut timetable) = planned(plan);
        model.rules = vec![Rule::new(Kind::MaxGapsPerDay, Scope::Lecturers, 0)];
        timetable.meetings.pop();
        let found = audit(&model, &timetable);
        assert_eq!((found.faults.len(), found.missing), (faults, vec![(LessonId(2), 1)]));
    }
}

#[test]
fn no_part_of_a_valid_timetable_has_a_fault() {
    let mut solved = 0;
    for seed in 0..150 {
        let model = tiny_model(seed, 4, 1);
        let Some(mut timetable) = brute::any_timetable(&model) else { continue };
        assert!(audit(&model, &timetable).is_valid());
        solved += 1;
        while !timetable.meetings.is_empty() {
            timetable.meetings.remove(0);
            assert_eq!(audit(&model, &timetable).faults, [], "seed {seed}");
        }
    }
    assert!((30..140).contains(&solved), "{solved} of the models have a timetable");
}

#[test]
fn brute_force_finds_the_lowest_cost() {
    let (mut model, _) = planned("a0+++ a0+++");
    model.rules =
        vec![Rule { weight: Some(Weight(1)), ..Rule::new(Kind::MinPerDay, Scope::Lecturers, 5) }];
    assert_eq!(brute::cheapest(&model).unwrap().1, Cost(2));
}
