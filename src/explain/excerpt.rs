//! A conflict as an input of its own, to try things on or to send to whoever can decide.

use super::oracle::problem_of;
use crate::model::{
    Fact, Group, GroupId, Holder, Lecturer, LecturerId, Lesson, LessonId, Model, Person, Room,
    RoomId, Rule, RuleId, Scope, Students,
};
use crate::rules::pair::Pairs;
use crate::solve::problem::{CompiledProblem, Diary, Owner};

/// The model with only these facts, the rooms, and the groups and lecturers that its lessons need.
///
/// It is as impossible as the facts are. Everyone in it has a whole week, so a rule on gaps or
/// short days is narrowed to those whom it binds among the facts.
pub(crate) fn excerpt(model: &Model, facts: &[Fact]) -> Model {
    let members = Members::of(model, facts);
    let has = |fact: Fact| facts.binary_search(&fact).is_ok();
    let closures = |holder: Holder| {
        let kept = model
            .closures(holder)
            .iter()
            .enumerate()
            .filter(|&(at, _)| has(Fact::Closure(holder, at)));
        kept.map(|(_, closure)| closure.clone()).collect()
    };
    let lesson = |&id: &LessonId| {
        let lesson = &model.lessons[id];
        Lesson {
            groups: members.groups(&lesson.groups),
            teams: lesson
                .teams
                .iter()
                .map(|team| team.iter().filter_map(|&id| members.lecturer(id)).collect())
                .collect(),
            closures: closures(Holder::Lesson(id)),
            pins: if has(Fact::Pins(id)) { lesson.pins.clone() } else { Vec::new() },
            ..lesson.clone()
        }
    };
    let group = |&id: &GroupId| {
        let group = &model.groups[id];
        Group {
            part_of: members.groups(&group.part_of),
            closures: closures(Holder::Group(id)),
            ..group.clone()
        }
    };
    let groups: Vec<Group> = members.groups.iter().map(group).collect();
    let problem = problem_of(model, facts);
    // A priced `room fits` lifts the limit on seats, so it is the one preference that matters here.
    let is_kept = |&id: &RuleId| {
        has(Fact::Rule(id)) || !model.rules[id].is_hard() && model.rules[id].kind.prices_seats()
    };
    let rules: Vec<Rule> = RuleId::all(&model.rules)
        .filter(is_kept)
        .flat_map(|id| members.rules(model, &model.rules[id], &bound_people(&problem, id)))
        .collect();
    Model {
        name: model.name.clone(),
        language: model.language.clone(),
        calendar: model.calendar.clone(),
        lessons: members.lessons.iter().map(lesson).collect(),
        rooms: (RoomId::all(&model.rooms))
            .map(|id| Room { closures: closures(Holder::Room(id)), ..model.rooms[id].clone() })
            .collect(),
        students: Students::under(&rules, &groups).unwrap_or_default(),
        groups,
        lecturers: (members.lecturers.iter())
            .map(|&id| Lecturer {
                closures: closures(Holder::Lecturer(id)),
                ..model.lecturers[id].clone()
            })
            .collect(),
        travel: (0..model.travel.len())
            .filter(|&at| has(Fact::Travel(at)))
            .map(|at| model.travel[at].clone())
            .collect(),
        rules,
        ..Model::default()
    }
}

/// Those whom a rule that needs their whole week binds among the problem's facts.
fn bound_people(problem: &CompiledProblem, id: RuleId) -> Vec<Person> {
    let bound = |diary: &Diary| {
        let limit = diary.limits.iter().find(|limit| limit.rule == id)?;
        let lecturers = limit.teaching.iter().flat_map(|teaching| &teaching.lecturers);
        let owner = if let Owner::Person(person) = diary.owner { Some(person) } else { None };
        Some(lecturers.map(|&id| Person::Lecturer(LecturerId(id))).chain(owner).collect::<Vec<_>>())
    };
    problem.diaries.iter().filter_map(bound).flatten().collect()
}

/// Who is in the excerpt, sorted. Their places in these lists are their new ids.
struct Members {
    lessons: Vec<LessonId>,
    groups: Vec<GroupId>,
    lecturers: Vec<LecturerId>,
}

fn place<T: Ord>(sorted: &[T], id: T) -> Option<u32> {
    sorted.binary_search(&id).ok().map(|at| at as u32)
}

impl Members {
    fn of(model: &Model, facts: &[Fact]) -> Members {
        let lessons: Vec<LessonId> = super::conflict::lessons_in(facts).collect();
        let mut lecturers: Vec<LecturerId> =
            lessons.iter().flat_map(|&id| model.lessons[id].teams.concat()).collect();
        lecturers.sort_unstable();
        lecturers.dedup();
        // Leaving out a subgroup would change who shares students, so each tree of groups comes
        // whole.
        let mut is_in = vec![false; model.groups.len()];
        let mut waiting: Vec<GroupId> =
            lessons.iter().flat_map(|&id| model.lessons[id].groups.clone()).collect();
        while let Some(group) = waiting.pop() {
            if !std::mem::replace(&mut is_in[group.index()], true) {
                let related = model
                    .students
                    .in_group(group)
                    .iter()
                    .flat_map(|&atom| &model.students.atoms[atom].groups);
                waiting.extend(related.filter(|other| !is_in[other.index()]));
            }
        }
        Members {
            lessons,
            lecturers,
            groups: GroupId::all(&model.groups).filter(|id| is_in[id.index()]).collect(),
        }
    }

    fn groups(&self, ids: &[GroupId]) -> Vec<GroupId> {
        ids.iter().filter_map(|&id| place(&self.groups, id).map(GroupId)).collect()
    }

    fn lecturer(&self, id: LecturerId) -> Option<LecturerId> {
        place(&self.lecturers, id).map(LecturerId)
    }

    fn holder(&self, holder: Holder) -> Option<Holder> {
        Some(match holder {
            Holder::Lesson(id) => Holder::Lesson(LessonId(place(&self.lessons, id)?)),
            Holder::Group(id) => Holder::Group(GroupId(place(&self.groups, id)?)),
            Holder::Lecturer(id) => Holder::Lecturer(self.lecturer(id)?),
            Holder::Room(_) => holder,
        })
    }

    /// The rule for those who remain. `right before` falls into a rule for each run of neighbours
    /// that do.
    fn rules(&self, model: &Model, rule: &Rule, bound: &[Person]) -> Vec<Rule> {
        if rule.scope == Scope::AllLessons {
            let lessons = LessonId::all(&model.lessons).filter(|&id| rule.sees(&model.lessons[id]));
            let scope = Scope::Listed(lessons.map(Holder::Lesson).collect());
            return self.rules(model, &Rule { scope, ..rule.clone() }, bound);
        }
        let holders: Vec<Holder> = match &rule.scope {
            Scope::Groups | Scope::Lecturers | Scope::Listed(_) if rule.kind.needs_whole_week() => {
                let listed =
                    if let Scope::Listed(holders) = &rule.scope { holders.as_slice() } else { &[] };
                let lessons =
                    listed.iter().copied().filter(|holder| matches!(holder, Holder::Lesson(_)));
                let mut people: Vec<Holder> =
                    bound.iter().filter_map(|&person| naming(model, &rule.scope, person)).collect();
                people.sort_unstable();
                people.dedup();
                people.into_iter().chain(lessons).collect()
            }
            Scope::Listed(holders) => {
                let is_seen = |holder: &&Holder| {
                    !matches!(**holder, Holder::Lesson(id)
                        if !rule.sees(&model.lessons[id]))
                };
                holders.iter().filter(is_seen).copied().collect()
            }
            _ => return vec![rule.clone()],
        };
        let binds_neighbours =
            rule.kind.as_pair().is_some_and(|kind| kind.pairs() == Pairs::Neighbours);
        let runs = holders.split(|&holder| binds_neighbours && self.holder(holder).is_none());
        let lists = runs
            .map(|run| run.iter().filter_map(|&holder| self.holder(holder)).collect::<Vec<_>>());
        let lists = lists.filter(|list| list.len() >= rule.kind.fewest_listed());
        lists.map(|list| Rule { scope: Scope::Listed(list), ..rule.clone() }).collect()
    }
}

/// A name for just this person, or for as few others as can be, if the scope covers them.
fn naming(model: &Model, scope: &Scope, person: Person) -> Option<Holder> {
    let lists =
        |holder: Holder| matches!(scope, Scope::Listed(holders) if holders.contains(&holder));
    match person {
        Person::Lecturer(id) => (*scope == Scope::Lecturers || lists(Holder::Lecturer(id)))
            .then_some(Holder::Lecturer(id)),
        Person::Students(atom) => {
            let atom = &model.students.atoms[atom];
            (*scope == Scope::Groups || atom.groups.iter().any(|&id| lists(Holder::Group(id))))
                .then_some(())?;
            atom.leaves
                .iter()
                .copied()
                .min_by_key(|&leaf| model.students.in_group(leaf).len())
                .map(Holder::Group)
        }
    }
}
