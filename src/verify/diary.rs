//! Lays out each person's and each set of lessons' weeks, and applies the rules on their shape and
//! route.

use rustc_hash::FxHashMap;

use super::index::{Held, MeetingIndex};
use super::week::Day;
use super::{Audit, Who, route, week};
use crate::model::{Kind, Person, Rule, RuleId, Scope, Weeks};

/// Someone's meetings in a set of weeks that are all alike.
struct Diary<'a> {
    weeks: Weeks,
    meetings: Vec<&'a Held<'a>>,
    days: Vec<Day>,
}

pub(super) fn check(index: &MeetingIndex, audit: &mut Audit) {
    check_people(index, audit);
    for (id, rule) in on_weeks(index) {
        index.for_lesson_sets(rule, |who, lessons| {
            let has_meetings =
                lessons.iter().any(|&id| index.model.lessons[id].meeting_count() > 0);
            let lessons = lessons.iter().copied().map(Who::Lesson);
            if has_meetings && !index.is_too_early(rule, lessons.clone()) {
                judge(index, id, who, &diaries(index, None, &[], &index.of_any(lessons)), audit);
            }
        });
    }
}

fn on_weeks<'a>(index: &MeetingIndex<'a>) -> impl Iterator<Item = (RuleId, &'a Rule)> {
    index.rules().filter(|(_, rule)| matches!(rule.kind, Kind::Week(_)))
}

fn check_people(index: &MeetingIndex, audit: &mut Audit) {
    let (mut for_students, mut for_lecturers) = (Vec::new(), Vec::new());
    let mut by_name: FxHashMap<Who, Vec<RuleId>> = FxHashMap::default();
    let on_routes = index.rules().filter(|(_, rule)| matches!(rule.kind, Kind::Route(_)));
    for (id, rule) in on_weeks(index).chain(on_routes) {
        match &rule.scope {
            Scope::Groups => for_students.push(id),
            Scope::Lecturers => for_lecturers.push(id),
            Scope::Lessons | Scope::AllLessons => {}
            Scope::Listed(holders) => {
                for who in holders.iter().flat_map(|&holder| index.named_by(holder)) {
                    let rules = by_name.entry(who).or_default();
                    if rules.last() != Some(&id) {
                        rules.push(id);
                    }
                }
            }
        }
    }
    for person in index.people() {
        let common =
            if matches!(person, Person::Students(_)) { &for_students } else { &for_lecturers };
        let own = by_name.get(&Who::Person(person)).into_iter().flatten();
        check_person(index, person, common.iter().chain(own).copied(), audit);
    }
}

fn check_person(
    index: &MeetingIndex,
    person: Person,
    rules: impl Iterator<Item = RuleId> + Clone,
    audit: &mut Audit,
) {
    let who = Who::Person(person);
    let demands: Vec<&Rule> =
        rules.clone().map(|id| &index.model.rules[id]).filter(|rule| rule.excuses_gaps()).collect();
    let seen_by = |rule: &Rule| {
        let meetings: Vec<_> = index.of(who).filter(|held| rule.sees(held.lesson)).collect();
        diaries(index, Some(person), &demands, &meetings)
    };
    let mut whole = None;
    for id in rules {
        let rule = &index.model.rules[id];
        match rule.only {
            _ if index.is_too_early(rule, [who].into_iter()) => {}
            Some(_) => judge(index, id, who, &seen_by(rule), audit),
            None => judge(index, id, who, whole.get_or_insert_with(|| seen_by(rule)), audit),
        }
    }
}

fn diaries<'a>(
    index: &MeetingIndex,
    person: Option<Person>,
    demands: &[&Rule],
    meetings: &[&'a Held<'a>],
) -> Vec<Diary<'a>> {
    let model = index.model;
    let diary = |weeks: Weeks| {
        let mut meetings = meetings.to_vec();
        meetings.retain(|held| held.weeks.meets(weeks));
        let mut days = vec![Day::default(); model.calendar.days.len()];
        for held in &meetings {
            days[held.day].busy |= held.periods();
            days[held.day].starts |= 1 << held.start;
        }
        let closures = person
            .into_iter()
            .flat_map(|person| index.holders_of(person))
            .flat_map(|h| model.closures(h));
        let excuses = closures.map(|closure| &closure.closed).chain([&model.calendar.breaks]);
        for (day, _, periods) in
            excuses.flat_map(|times| times.parts()).filter(|part| part.1.meets(weeks))
        {
            days[day].excused |= periods;
        }
        for (at, day) in days.iter_mut().enumerate().filter(|_| !demands.is_empty()) {
            let demand = |rule: &&Rule| Some((rule.value, rule.when.as_ref()?.periods(at, weeks)));
            day.meet(demands.iter().filter_map(demand).collect());
        }
        Diary { weeks, meetings, days }
    };
    index.alike_weeks(meetings).into_iter().map(diary).collect()
}

fn judge(index: &MeetingIndex, id: RuleId, who: Who, diaries: &[Diary], audit: &mut Audit) {
    let (model, rule) = (index.model, &index.model.rules[id]);
    for diary in diaries {
        let units = match rule.kind {
            Kind::Route(kind) => route::units(kind, rule, &diary.meetings),
            Kind::Week(kind) => week::units(kind, rule, &model.calendar, diary.weeks, &diary.days),
            Kind::Meeting(_) | Kind::Pair(_) | Kind::Set(_) | Kind::Team(_) => return,
        };
        let units = units.saturating_sub(rule.tolerance.into());
        // A rule asks nothing of someone who has no lesson to take.
        if units > 0
            && diary.meetings.is_empty()
            && matches!(who, Who::Person(person) if !index.could_have_lessons(person, rule))
        {
            return;
        }
        audit.broken(
            model,
            (id, who),
            (units, diary.weeks),
            diary.meetings.iter().map(|held| held.at),
        );
    }
}
