//! The counts that know the rules, against trying everything with the verifier as judge.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::*;
use crate::model::testing::tiny_model;
use crate::model::{
    Calendar, Closure, Column, Holder, Kind, Lecturer, Lesson, Meeting, Model, Origin, Rule, Scope,
    Times, Timetable,
};
use crate::rules::{WeekKind, When};
use crate::solve::problem::Preferences;
use crate::verify::{audit, brute};

fn counted(model: &Model, part: &Part) -> Option<Shortage> {
    count(&CompiledProblem::new(model, part, Preferences::Ignored), &mut { u64::MAX })
}

fn lesson(calendar: &Calendar, lecturers: &[u32], meetings: usize) -> Lesson {
    Lesson {
        teams: lecturers.iter().map(|&id| vec![LecturerId(id)]).collect(),
        quarters: 4 * meetings as u32,
        duration: 1,
        weeks: calendar.term(),
        ..Lesson::default()
    }
}

/// One lecturer with so many short meetings, who is unavailable at these times.
fn lone_lecturer(calendar: &Calendar, closed: &[Times], meetings: usize) -> Model {
    let mut model = Model { calendar: calendar.clone(), ..Model::default() };
    let closure = |closed: &Times| Closure {
        closed: closed.clone(),
        column: Column::Unavailable,
        origin: Origin::Implied,
    };
    let closures = closed.iter().map(closure).collect();
    model.lecturers.push(Lecturer { closures, ..Lecturer::default() });
    model.lessons.push(lesson(calendar, &[0], meetings));
    model
}

/// The most of the `open` days and periods that someone who is unavailable at the `closed` times
/// can fill in one week of the term, with meetings of these lengths and under these rules.
pub(crate) fn plainly_most(
    (calendar, week): (&Calendar, usize),
    (open, closed): (&[(usize, usize)], &[Times]),
    lengths: &[usize],
    rules: &[&Rule],
) -> usize {
    let holds = |busy: &Vec<(usize, usize)>| {
        let mut model = lone_lecturer(calendar, closed, busy.len());
        let (weeks, lecturers) = (Weeks::only(week), vec![LecturerId(0)]);
        model.lessons[LessonId(0)].weeks = weeks;
        let for_all = |&rule: &&Rule| Rule { scope: Scope::Lecturers, only: None, ..rule.clone() };
        model.rules = rules.iter().map(for_all).collect();
        let meeting = |(at, &(day, period))| {
            let (lesson, lecturers) = (LessonId(0), lecturers.clone());
            Meeting { lesson, n: at + 1, day, period, weeks, rooms: Vec::new(), lecturers }
        };
        let meetings = busy.iter().enumerate().map(meeting).collect();
        audit(&model, &Timetable { meetings }).is_valid()
    };
    let is_made_of_meetings = |busy: &Vec<(usize, usize)>| {
        busy.chunk_by(|a, b| (a.0, a.1 + 1) == *b).all(|run| is_sum_of(run.len(), lengths))
    };
    let subset = |set: u64| bits(set).map(|at| open[at]).collect::<Vec<_>>();
    let mut sets: Vec<_> = (1..1 << open.len()).map(subset).filter(is_made_of_meetings).collect();
    sets.sort_by_key(Vec::len);
    sets.into_iter().rfind(holds).map_or(0, |busy| busy.len())
}

fn is_sum_of(number: usize, parts: &[usize]) -> bool {
    number == 0 || parts.iter().any(|&part| part <= number && is_sum_of(number - part, parts))
}

fn some_times(dice: &mut Xoshiro256PlusPlus, calendar: &Calendar, one_in: u32) -> Times {
    let mut times = Times::default();
    for day in 0..calendar.days.len() {
        for period in (0..calendar.periods).filter(|_| dice.random_ratio(1, one_in)) {
            times.add(day, 1 << period, Weeks::EVERY);
        }
    }
    times
}

fn week_rule(dice: &mut Xoshiro256PlusPlus, calendar: &Calendar, kinds: &[Kind]) -> Rule {
    let kind = *kinds.choose(dice).unwrap();
    let mut rule = Rule::new(kind, Scope::Lecturers, dice.random_range(0..4));
    let when = kind.about().when;
    if when == When::Needed || when == When::Optional && dice.random_ratio(1, 3) {
        rule.when = Some(some_times(dice, calendar, 2));
    }
    let is_sum = matches!(kind, Kind::Week(kind) if kind.is_sum_of_days());
    rule.tolerance = (is_sum && dice.random_ratio(1, 6)).into();
    rule
}

fn calendar(days: usize, periods: usize) -> Calendar {
    let mut calendar = Calendar { periods, weeks: 1, ..Calendar::default() };
    calendar.days.truncate(days);
    calendar
}

#[test]
fn a_week_holds_just_as_much_as_the_fullest_one_that_the_verifier_accepts() {
    let mut kinds = WeekKind::ALL.to_vec();
    kinds.retain(|&kind| matches!(kind, Kind::Week(it) if !it.reads_starts()));
    kinds.retain(|&kind| kind != Kind::MinPerWeek);
    let (mut met, mut together) = (Vec::new(), 0);
    for seed in 0..600 {
        let dice = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
        let (days, periods) = *[(1, 7), (2, 5), (3, 3)].choose(dice).unwrap();
        let calendar = &calendar(days, periods);
        let closed = [some_times(dice, calendar, 6)];
        let rules: Vec<Rule> = (0..3).map(|_| week_rule(dice, calendar, &kinds)).collect();
        let mut open: Vec<_> = (0..days * periods).map(|at| (at / periods, at % periods)).collect();
        open.retain(|&(day, period)| closed[0].periods(day, Weeks::EVERY) >> period & 1 == 0);
        let most = |rules: &[&Rule]| plainly_most((calendar, 1), (&open, &closed), &[1], rules);
        let with = |meetings| {
            let rules = rules.clone().into_iter().collect();
            counted(&Model { rules, ..lone_lecturer(calendar, &closed, meetings) }, &Part::Whole)
        };
        let fullest = most(&rules.iter().collect::<Vec<_>>());
        assert_eq!(with(fullest), None, "seed {seed}");
        let shortage = with(fullest + 1).unwrap_or_else(|| panic!("seed {seed}"));
        let Scarce::Allowance(_, named) = &shortage.scarce else { continue };
        let named: Vec<&Rule> = named.iter().map(|id| &rules[id.index()]).collect();
        assert_eq!((shortage.available, most(&named)), (fullest, fullest), "seed {seed}");
        for at in 0..named.len() {
            assert!(most(&[&named[..at], &named[at + 1..]].concat()) > fullest, "seed {seed}");
        }
        met.extend(named.iter().map(|rule| rule.kind));
        together += usize::from(named.len() > 1);
    }
    assert!(together > 30 && kinds.iter().all(|kind| met.contains(kind)), "{together}, {met:?}");
}

/// Whether each lesson from the first on can have one of its lecturers, within what they have left.
fn can_share_out(lessons: &[Lesson], left: &mut [usize]) -> bool {
    let Some((first, rest)) = lessons.split_first() else { return true };
    first.teams.iter().any(|team| {
        let (at, load) = (team[0].index(), first.meeting_count());
        let Some(less) = left[at].checked_sub(load) else { return false };
        left[at] = less;
        let works = can_share_out(rest, left);
        left[at] += load;
        works
    })
}

#[test]
fn a_pool_is_short_only_if_its_rows_cannot_be_shared_out_and_with_like_rows_just_then() {
    let (calendar, mut met) = (calendar(5, 6), [0; 3]);
    for seed in 0..1000 {
        let dice = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut model = Model { calendar: calendar.clone(), ..Model::default() };
        let mut limits: Vec<usize> = (0..5).map(|_| dice.random_range(1..7)).collect();
        for (id, &limit) in (0..).zip(&limits) {
            model.lecturers.push(Lecturer::default());
            let scope = Scope::Listed(vec![Holder::Lecturer(LecturerId(id))]);
            model.rules.push(Rule::new(Kind::MaxPerWeek, scope, limit as u32));
        }
        let (are_alike, size) = (seed % 2 == 0, dice.random_range(1..4));
        for _ in 0..dice.random_range(3..8) {
            let choices = *[1, 2, 2, 2, 3].choose(dice).unwrap();
            let lecturers: Vec<u32> = [0, 1, 2, 3, 4].sample(dice, choices).copied().collect();
            let meetings = if are_alike { size } else { dice.random_range(1..4) };
            model.lessons.push(lesson(&calendar, &lecturers, meetings));
        }
        let is_possible = can_share_out(model.lessons.as_slice(), &mut limits);
        let Some(shortage) = counted(&model, &Part::Whole) else {
            assert!(is_possible || !are_alike, "seed {seed}");
            continue;
        };
        let listed: Vec<Lesson> =
            shortage.lessons.iter().map(|&id| model.lessons[id].clone()).collect();
        assert!(!can_share_out(&listed, &mut limits), "seed {seed}");
        if let Scarce::Pool { lecturers, rules, is_rounded, .. } = shortage.scarce {
            assert!(rules.iter().all(|id| lecturers.contains(&LecturerId(id.0))), "seed {seed}");
            met[usize::from(is_rounded)] += 1;
            met[2] += usize::from(listed.len() < model.lessons.len());
        }
    }
    assert!(met.iter().all(|&count| count > 20), "{met:?}");
}

/// Inputs with every column, more choices of lecturer, and two more rules on lecturers' weeks.
pub(crate) fn with_pools(seed: u64, most_meetings: usize) -> Model {
    let mut model = tiny_model(seed, most_meetings, 0);
    let dice = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
    for lesson in &mut model.lessons {
        let teams: [&[&[u32]]; 4] = [&[&[0], &[1]], &[&[0], &[1]], &[&[0]], &[&[2, 0], &[2, 1]]];
        let team = |team: &&[u32]| team.iter().copied().map(LecturerId).collect();
        lesson.teams = teams.choose(dice).unwrap().iter().map(team).collect();
    }
    for _ in 0..2 {
        let mut rule = week_rule(dice, &model.calendar, WeekKind::ALL);
        rule.only = dice.random_ratio(1, 6).then(|| "lab".into());
        model.rules.push(rule);
    }
    model
}

#[test]
fn a_shortage_under_rules_has_no_timetable_and_needs_no_lesson_that_it_does_not_list() {
    let mut met = [0; 3];
    for seed in 0..3000 {
        let model = with_pools(seed, 4);
        let Some(shortage) = counted(&model, &Part::Whole) else { continue };
        let (kind, rules) = match &shortage.scarce {
            Scarce::Allowance(_, rules) => (0, rules),
            Scarce::Pool { rules, .. } => (1, rules),
            _ => continue,
        };
        assert!(brute::any_timetable(&model).is_none(), "seed {seed}: {shortage:?}");
        let mut facts = Part::Whole.about(&model, &shortage.lessons);
        facts.retain(|fact| match *fact {
            crate::model::Fact::Rule(id) => {
                rules.contains(&id) || !matches!(model.rules[id].kind, Kind::Week(_))
            }
            _ => true,
        });
        assert!(counted(&model, &facts.into_iter().collect()).is_some(), "seed {seed}");
        met[kind] += 1;
        met[2] += usize::from(rules.iter().any(|&id| model.rules[id].kind.needs_whole_week()));
    }
    assert!(met.iter().all(|&count| count > 30), "{met:?}");
}

#[test]
fn a_row_that_another_lecturer_could_take_can_fill_a_gap() {
    let calendar = calendar(1, 3);
    let mut model = lone_lecturer(&calendar, &[], 2);
    let mut middle = Times::default();
    middle.add(0, 0b10, Weeks::EVERY);
    let closure = Closure { closed: middle, column: Column::Unavailable, origin: Origin::Implied };
    model.lessons[LessonId(0)].closures.push(closure);
    model.rules.push(Rule::new(Kind::MaxGapsPerDay, Scope::Lecturers, 0));
    assert_eq!(counted(&model, &Part::Whole).map(|it| (it.needed, it.available)), Some((2, 1)));
    model.lecturers.push(Lecturer::default());
    model.lessons.push(lesson(&calendar, &[0, 1], 1));
    assert_eq!(counted(&model, &Part::Whole), None);
}
