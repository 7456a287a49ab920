//! Conflicts, minimality and repairs against brute force, and edits against the changes that were
//! checked.

use super::repair::Sandbox;
use super::*;
use crate::csp::Settings;
use crate::export::workbook::clean_workbook;
use crate::import::{self, Input};
use crate::model::testing::tiny_model;
use crate::model::{
    Fact, GroupId, Holder, Kind, LecturerId, Model, RoomId, Rule, RuleId, Scope, Weight,
};
use crate::solve::decide::{Attempt, Verdict, decide};
use crate::solve::problem::{Part, Preferences};
use crate::verify::brute;

fn names() -> NewNames {
    NewNames { room: "New room".into(), lecturer: "New lecturer".into() }
}

/// `None` for a model that has a timetable.
pub(crate) fn explained(model: &Model) -> Option<(Explanation, Timetable)> {
    let (settings, stop) = (Settings::for_timetables(), Stop::default());
    let problem = CompiledProblem::new(model, &Part::Whole, Preferences::Ignored);
    let decision = decide(&problem, &Part::Whole, Attempt::new(&settings, &stop));
    let Verdict::Impossible(proof) = decision.verdict else { return None };
    let mut partial = problem.timetable(&decision.bookings);
    let request = Request {
        problem: &problem,
        seed: 0,
        stop: &stop,
        listener: &|_| {},
        names: names(),
        improve: &|_, timetable| timetable,
    };
    Some((explain(&request, Some(proof), &mut partial), partial))
}

pub(super) fn changed(model: &Model, changes: &[Change]) -> Model {
    Sandbox::new(model, &names(), &Timetable::default()).with(changes, Model::clone)
}

pub(super) fn is_possible(model: &Model) -> bool {
    brute::any_timetable(model).is_some()
}

/// Random inputs, every other one with a rule on gaps or short days.
pub(super) fn models(count: u64) -> impl Iterator<Item = (u64, Model)> {
    (0..count).map(|seed| {
        let mut model = tiny_model(seed, 4, 0);
        let scope = if seed % 4 == 0 { Scope::Groups } else { Scope::Lecturers };
        let (kind, value) =
            [(Kind::MaxGapsPerDay, 0), (Kind::MinPerDay, 2), (Kind::MaxGapsPerWeek, 0)]
                [seed as usize % 3];
        model.rules.extend((seed % 2 == 0).then(|| Rule::new(kind, scope, value)));
        (seed, model)
    })
}

/// The facts with all others taken away, written straight from the definition. A lesson that is
/// gone has no meetings.
fn alone(model: &Model, facts: &[Fact]) -> Model {
    let mut part = model.clone();
    let is_gone = |id: LessonId| !facts.contains(&Fact::Lesson(id));
    let keep = |holder: Holder, closures: &mut Vec<_>| {
        closures.retain(|_| facts.contains(&Fact::Closure(holder, 0)))
    };
    for id in LessonId::all(&model.lessons) {
        let lesson = &mut part.lessons[id];
        keep(Holder::Lesson(id), &mut lesson.closures);
        lesson.pins.retain(|_| facts.contains(&Fact::Pins(id)) && !is_gone(id));
        lesson.quarters *= u32::from(!is_gone(id));
    }
    RoomId::all(&model.rooms).for_each(|id| keep(Holder::Room(id), &mut part.rooms[id].closures));
    GroupId::all(&model.groups)
        .for_each(|id| keep(Holder::Group(id), &mut part.groups[id].closures));
    LecturerId::all(&model.lecturers)
        .for_each(|id| keep(Holder::Lecturer(id), &mut part.lecturers[id].closures));
    part.travel.retain(|_| facts.contains(&Fact::Travel(0)));
    part.rules.clear();
    // A free period stays no gap when its rule is taken away.
    let demands = model.rules.iter().filter(|rule| rule.excuses_gaps());
    part.rules.extend(demands.map(|rule| Rule { weight: Weight::new(1.0), ..rule.clone() }));
    for id in RuleId::all(&model.rules)
        .filter(|&id| facts.contains(&Fact::Rule(id)) || !model.rules[id].is_hard())
    {
        let seen = LessonId::all(&model.lessons).map(Holder::Lesson).collect();
        let scope = if model.rules[id].scope == Scope::AllLessons {
            Scope::Listed(seen)
        } else {
            model.rules[id].scope.clone()
        };
        let rule = &Rule { scope, ..model.rules[id].clone() };
        let scopes = if rule.kind == Kind::EvenLoads {
            vec![whole_pools(model, &part, rule)]
        } else if rule.kind.needs_whole_week() {
            whole_weeks(model, &part, rule)
        } else {
            vec![rule.scope.clone()]
        };
        part.rules.extend(scopes.into_iter().map(|scope| Rule { scope, ..rule.clone() }));
    }
    part
}

/// Those in the rule's scope who have lost no lesson and no unavailable time. Here each atom's
/// first leaf is its own.
fn whole_weeks(model: &Model, part: &Model, rule: &Rule) -> Vec<Scope> {
    let listed = if let Scope::Listed(holders) = &rule.scope { holders.as_slice() } else { &[] };
    let gone: Vec<LessonId> =
        LessonId::all(&model.lessons).filter(|&id| part.lessons[id].quarters == 0).collect();
    let closed = |model: &Model, holders: &[Holder]| -> Vec<u64> {
        let closures = || holders.iter().flat_map(|&holder| model.closures(holder));
        let times = (0..model.calendar.days.len())
            .flat_map(|day| (1..=4).map(move |week| (day, crate::model::Weeks::only(week))));
        times
            .map(|(day, week)| {
                closures().fold(0, |all, closure| all | closure.closed.periods(day, week))
            })
            .collect()
    };
    let students = model.students.atoms.iter().map(|atom| {
        (
            Scope::Groups,
            Holder::Group(atom.leaves[0]),
            atom.groups.iter().map(|&id| Holder::Group(id)).collect(),
        )
    });
    let lecturers = LecturerId::all(&model.lecturers)
        .map(|id| (Scope::Lecturers, Holder::Lecturer(id), vec![Holder::Lecturer(id)]));
    let is_bound = |(all, name, holders): &(Scope, Holder, Vec<Holder>)| {
        (rule.scope == *all || holders.iter().any(|holder| listed.contains(holder)))
            && gone.iter().all(|&id| model.holders_around(id).all(|holder| holder != *name))
            && closed(model, holders) == closed(part, holders)
    };
    let mut scopes: Vec<Scope> = students
        .chain(lecturers)
        .filter(is_bound)
        .map(|(_, name, _)| Scope::Listed(vec![name]))
        .collect();
    let is_lost =
        |&id: &LessonId| listed.contains(&Holder::Lesson(id)) && rule.sees(&model.lessons[id]);
    if rule.scope == Scope::Lessons
        || matches!(listed, [Holder::Lesson(_), ..]) && !gone.iter().any(is_lost)
    {
        scopes.push(rule.scope.clone());
    }
    scopes
}

/// The rule's lecturers, but for those who lost a lesson or whom choices link to one who did.
fn whole_pools(model: &Model, part: &Model, rule: &Rule) -> Scope {
    let is_listed = |id: &LecturerId| {
        rule.scope == Scope::Lecturers
            || matches!(&rule.scope, Scope::Listed(all) if all.contains(&Holder::Lecturer(*id)))
    };
    let mut free: Vec<LecturerId> = Vec::new();
    for _ in 0..=model.lecturers.len() {
        for (lesson, now) in
            model.lessons.iter().zip(&part.lessons).filter(|(lesson, _)| rule.sees(lesson))
        {
            let named: Vec<LecturerId> =
                lesson.teams.concat().into_iter().filter(is_listed).collect();
            let is_linked = lesson.teams.len() > 1 && named.iter().any(|id| free.contains(id));
            free.extend(named.into_iter().filter(|_| is_linked || now.quarters == 0));
        }
    }
    let bound = LecturerId::all(&model.lecturers).filter(|id| is_listed(id) && !free.contains(id));
    Scope::Listed(bound.map(Holder::Lecturer).collect())
}

#[test]
fn conflicts_are_impossible_and_minimal_and_their_repairs_work_by_brute_force() {
    let (mut conflicts, mut on_whole_weeks) = (0, 0);
    for (seed, model) in models(330) {
        let Some((explanation, _)) = explained(&model) else { continue };
        for conflict in &explanation.conflicts {
            let kinds = || {
                conflict.facts.iter().filter_map(|fact| {
                    if let Fact::Rule(id) = *fact { Some(model.rules[id].kind) } else { None }
                })
            };
            assert!(
                conflict.is_minimal && !conflict.repairs.is_empty(),
                "seed {seed}: {conflict:?}"
            );
            assert!(!is_possible(&alone(&model, &conflict.facts)), "seed {seed}: {conflict:?}");
            // A block keeps the length of the lessons that were taken away, which a plain model
            // cannot say.
            if kinds().any(|kind| kind == Kind::InOneBlock) {
                continue;
            }
            for fact in &conflict.facts {
                let rest: Vec<Fact> =
                    conflict.facts.iter().copied().filter(|other| other != fact).collect();
                assert!(
                    is_possible(&alone(&model, &rest)),
                    "seed {seed}: {fact:?} is not needed in {conflict:?}"
                );
            }
            for repair in conflict.repairs.iter().filter(|repair| repair.is_checked) {
                assert!(
                    is_possible(&alone(&changed(&model, &repair.changes), &conflict.facts)),
                    "seed {seed}: {repair:?}"
                );
            }
            assert!(
                conflict.repairs.is_sorted_by_key(Repair::removes),
                "seed {seed}: removing comes last"
            );
            conflicts += 1;
            on_whole_weeks += usize::from(kinds().any(Kind::needs_whole_week));
        }
        let firsts: Vec<Change> = explanation
            .conflicts
            .iter()
            .flat_map(|conflict| conflict.repairs[0].changes.clone())
            .collect();
        assert!(
            explanation.is_complete && is_possible(&changed(&model, &firsts)),
            "seed {seed}: {explanation:?}"
        );
    }
    assert!(
        conflicts > 150 && on_whole_weeks > 30,
        "{conflicts} conflicts, {on_whole_weeks} on whole weeks"
    );
}

pub(super) fn read(input: &Input, edits: &[Edit]) -> Result<Model, import::Diagnostics> {
    let edit = |edit: &Edit| import::Edit {
        cell: edit.address.clone(),
        value: Some(edit.after.clone()).filter(|text| !text.is_empty()),
    };
    input
        .build(&import::Options::default(), &edits.iter().map(edit).collect::<Vec<_>>(), &[])
        .map(|loaded| loaded.model)
}

pub(super) fn as_workbook(model: &Model) -> Input {
    Input::from_bytes(&[("input.xlsx", &clean_workbook(model).unwrap())])
}

/// Everything in a model that bears on its hard rules, by name and in no order.
pub(super) fn statements(model: &Model) -> Vec<String> {
    let sorted = |mut texts: Vec<String>| {
        texts.sort();
        texts
    };
    let names = |holders: Vec<Holder>| {
        holders.into_iter().map(|holder| model.name_of(holder).to_owned()).collect::<Vec<_>>()
    };
    let closed = |holder| {
        let times = (0..model.calendar.days.len())
            .flat_map(|day| (1..=4).map(move |week| (day, crate::model::Weeks::only(week))));
        let closures = model.closures(holder);
        times
            .map(|(day, week)| {
                closures.iter().fold(0, |all, closure| all | closure.closed.periods(day, week))
            })
            .collect::<Vec<_>>()
    };
    let lesson = |id: LessonId| {
        let lesson = &model.lessons[id];
        let rooms = sorted(names(model.rooms_allowed(id).into_iter().map(Holder::Room).collect()));
        let teams: Vec<_> = lesson
            .teams
            .iter()
            .map(|team| names(team.iter().copied().map(Holder::Lecturer).collect()))
            .collect();
        let pins = crate::model::notation::pins_text(&lesson.pins, model);
        let sizes = (lesson.quarters, lesson.duration, model.seats_needed(id), &lesson.features);
        format!(
            "{} {rooms:?} {teams:?} {pins} {sizes:?} {:?}",
            lesson.id,
            closed(Holder::Lesson(id))
        )
    };
    let rule = |rule: &Rule| {
        let scope = if let Scope::Listed(holders) = &rule.scope {
            names(holders.clone())
        } else {
            vec![format!("{:?}", rule.scope)]
        };
        let when = rule
            .when
            .as_ref()
            .map(|when| crate::model::notation::times_text(when, &model.calendar));
        (rule.is_hard() && !scope.is_empty() && when.as_deref() != Some(""))
            .then(|| format!("{:?} {scope:?} {} {when:?}", rule.kind, rule.value))
    };
    let room = |id: RoomId| {
        let room = &model.rooms[id];
        format!(
            "{} {:?} {:?} {:?} {:?}",
            room.name,
            (room.capacity, room.further_meetings),
            room.building,
            room.features,
            closed(Holder::Room(id))
        )
    };
    let people = GroupId::all(&model.groups)
        .map(Holder::Group)
        .chain(LecturerId::all(&model.lecturers).map(Holder::Lecturer));
    let all =
        (LessonId::all(&model.lessons).filter(|&id| model.lessons[id].quarters > 0).map(lesson))
            .chain(model.rules.iter().filter_map(rule))
            .chain(RoomId::all(&model.rooms).map(room))
            .chain(people.map(|holder| format!("{} {:?}", model.name_of(holder), closed(holder))))
            .chain(
                model
                    .travel
                    .iter()
                    .filter(|way| way.minutes > 0)
                    .map(|way| format!("{} {}", way.from, way.minutes)),
            );
    sorted(all.collect())
}

#[test]
fn edits_read_back_as_the_changes_that_were_checked_and_each_conflict_s_workbook_is_impossible() {
    let mut kinds = std::collections::HashSet::new();
    for (seed, model) in models(260) {
        let input = as_workbook(&model);
        // The reader refuses a few of the random inputs, such as those with more pins than
        // meetings.
        let Ok(model) = read(&input, &[]) else { continue };
        let Some((explanation, _)) = explained(&model) else { continue };
        for repair in explanation.conflicts.iter().flat_map(|conflict| &conflict.repairs) {
            let edited = read(&input, &repair.edits)
                .unwrap_or_else(|diagnostics| panic!("seed {seed}: {repair:?}\n{diagnostics}"));
            assert_eq!(
                statements(&edited),
                statements(&changed(&model, &repair.changes)),
                "seed {seed}: {repair:?}"
            );
            kinds.extend(repair.changes.iter().map(std::mem::discriminant));
        }
        let firsts: Vec<Edit> = explanation
            .conflicts
            .iter()
            .rev()
            .flat_map(|conflict| conflict.repairs[0].edits.clone())
            .collect();
        assert!(is_possible(&read(&input, &firsts).unwrap()), "seed {seed}: {explanation:?}");
        for conflict in &explanation.conflicts {
            let saved = read(&as_workbook(&excerpt(&model, &conflict.facts)), &[])
                .unwrap_or_else(|diagnostics| panic!("seed {seed}: {diagnostics}"));
            assert!(!is_possible(&saved), "seed {seed}: {conflict:?}");
        }
    }
    assert!(kinds.len() >= 14, "{} kinds of change", kinds.len());
}
