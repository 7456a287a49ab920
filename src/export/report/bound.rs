//! Whom a rule binds among the lessons of a conflict.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::wording::{NAMED, ReportWording};
use crate::explain::Conflict;
use crate::model::{
    AtomId, Fact, GroupId, Holder, LessonId, Person, Rule, RuleId, Scope, Times, Weeks,
};

impl ReportWording<'_> {
    /// Those whom some rules bind among a conflict's lessons. A long list is cut, so those with
    /// the most of its lessons come first.
    pub fn whom(&self, conflict: &Conflict, rules: &[RuleId]) -> Vec<String> {
        let lessons: Vec<LessonId> = conflict.lessons().collect();
        let (mut people, mut others) = (Vec::new(), Vec::new());
        let have_others = self.with_other_lessons(&lessons);
        for rule in rules.iter().map(|&id| &self.model.rules[id]) {
            people.extend(self.people_bound(conflict, rule, &have_others));
            others.extend(self.others_bound(rule, &lessons, rules.len() > 1));
        }
        people.sort_by_key(|&(holder, lessons)| (Reverse(lessons), holder));
        let names = people.into_iter().map(|(holder, _)| self.name(holder)).chain(others);
        let mut seen = FxHashSet::default();
        names.filter(|name| seen.insert(name.clone())).collect()
    }

    /// Its lessons and rooms. Lessons that it takes together are bracketed among other rules' own.
    fn others_bound(&self, rule: &Rule, lessons: &[LessonId], is_one_of_many: bool) -> Vec<String> {
        let holders = match &rule.scope {
            Scope::Groups | Scope::Lecturers => return Vec::new(),
            Scope::Lessons => return vec![self.words.get("report.every_lesson")],
            Scope::AllLessons => return vec![self.words.get("report.all_lessons")],
            Scope::Listed(holders) => holders.iter().copied(),
        };
        let rooms = holders.clone().filter(|holder| matches!(holder, Holder::Room(_)));
        let is_there = |holder: &Holder| match holder {
            Holder::Lesson(id) => lessons.binary_search(id).is_ok(),
            Holder::Group(_) | Holder::Lecturer(_) | Holder::Room(_) => false,
        };
        let mut names: Vec<String> = holders.filter(is_there).map(|it| self.name(it)).collect();
        if is_one_of_many && names.len() > 1 && !rule.kind.takes_each_lesson_alone() {
            names = vec![format!("({})", self.some_of(names, NAMED))];
        }
        names.into_iter().chain(rooms.map(|room| self.name(room))).collect()
    }

    /// Its groups and lecturers, each with how many of the conflict's lessons they have.
    fn people_bound(
        &self,
        conflict: &Conflict,
        rule: &Rule,
        have_others: &FxHashSet<Holder>,
    ) -> Vec<(Holder, usize)> {
        let model = self.model;
        let seen = || conflict.lessons().map(|id| &model.lessons[id]).filter(|it| rule.sees(it));
        let holders: BTreeSet<Holder> = match &rule.scope {
            Scope::Groups => {
                seen().flat_map(|it| &it.groups).map(|&id| Holder::Group(id)).collect()
            }
            Scope::Lecturers => {
                seen().flat_map(|it| it.teams.concat()).map(Holder::Lecturer).collect()
            }
            Scope::Lessons | Scope::AllLessons => BTreeSet::new(),
            Scope::Listed(holders) => holders.iter().copied().collect(),
        };
        let is_bound = |person| {
            !rule.kind.needs_whole_week() || self.keeps_whole_week(conflict, person, have_others)
        };
        let holders = holders.into_iter().flat_map(|holder| match holder {
            Holder::Group(id) => self.bound_parts(id, |atom| is_bound(Person::Students(atom))),
            Holder::Lecturer(id) if is_bound(Person::Lecturer(id)) => vec![holder],
            Holder::Lecturer(_) | Holder::Lesson(_) | Holder::Room(_) => Vec::new(),
        });
        let lessons = |holder: Holder| {
            let own = conflict.lessons().filter(|&id| self.takes_part(holder, id));
            (holder, own.filter(|&id| rule.sees(&model.lessons[id])).count())
        };
        holders.map(lessons).filter(|&(_, lessons)| lessons > 0).collect()
    }

    /// The group if all of its students are bound, and otherwise its smallest parts with some who
    /// are.
    fn bound_parts(&self, group: GroupId, is_bound: impl Fn(AtomId) -> bool) -> Vec<Holder> {
        let students = &self.model.students;
        let bound: Vec<AtomId> =
            students.in_group(group).iter().copied().filter(|&atom| is_bound(atom)).collect();
        if bound.len() == students.in_group(group).len() {
            return vec![Holder::Group(group)];
        }
        let leaves = bound.into_iter().flat_map(|atom| &students.atoms[atom].leaves);
        leaves.map(|&id| Holder::Group(id)).collect()
    }

    /// The groups and lecturers that any lesson besides these sorted ones names.
    pub fn with_other_lessons(&self, lessons: &[LessonId]) -> FxHashSet<Holder> {
        let others =
            LessonId::all(&self.model.lessons).filter(|id| lessons.binary_search(id).is_err());
        let named = |id: LessonId| {
            let lesson = &self.model.lessons[id];
            let lecturers = lesson.teams.iter().flatten().copied().map(Holder::Lecturer);
            lesson.groups.iter().copied().map(Holder::Group).chain(lecturers)
        };
        others.flat_map(named).collect()
    }

    /// Whether the conflict has all of someone's lessons and unavailable times, without which a
    /// rule on gaps or short days does not bind them.
    pub fn keeps_whole_week(
        &self,
        conflict: &Conflict,
        person: Person,
        have_others: &FxHashSet<Holder>,
    ) -> bool {
        let (model, calendar) = (self.model, &self.model.calendar);
        let holders: Vec<Holder> = match person {
            Person::Lecturer(id) => vec![Holder::Lecturer(id)],
            Person::Students(atom) => {
                model.students.atoms[atom].groups.iter().copied().map(Holder::Group).collect()
            }
        };
        let (kept, gone): (Vec<Fact>, Vec<Fact>) = (holders.iter())
            .flat_map(|&holder| self.closure_facts(holder))
            .partition(|fact| conflict.facts.binary_search(fact).is_ok());
        let is_closed_anyway = |(day, weeks, periods): (usize, Weeks, u64)| {
            let free = |week| self.free_periods(self.closed_by(&kept), day, Weeks::only(week));
            (weeks & calendar.term()).numbers().all(|week| periods & free(week) == 0)
        };
        !holders.iter().any(|holder| have_others.contains(holder))
            && self.closed_by(&gone).flat_map(Times::parts).all(is_closed_anyway)
    }

    pub fn could_have(&self, person: Person, id: LessonId) -> bool {
        let lesson = &self.model.lessons[id];
        match person {
            Person::Lecturer(id) => lesson.teams.iter().any(|team| team.contains(&id)),
            Person::Students(atom) => {
                let own = &self.model.students.atoms[atom].groups;
                lesson.groups.iter().any(|group| own.contains(group))
            }
        }
    }

    fn takes_part(&self, holder: Holder, lesson: LessonId) -> bool {
        match holder {
            Holder::Lecturer(id) => self.could_have(Person::Lecturer(id), lesson),
            Holder::Group(id) => (self.model.students.in_group(id).iter())
                .any(|&atom| self.could_have(Person::Students(atom), lesson)),
            Holder::Lesson(_) | Holder::Room(_) => false,
        }
    }

    pub fn is_in_scope(&self, scope: &Scope, person: Person) -> bool {
        match scope {
            Scope::Groups => matches!(person, Person::Students(_)),
            Scope::Lecturers => matches!(person, Person::Lecturer(_)),
            Scope::Lessons | Scope::AllLessons => false,
            Scope::Listed(holders) => holders.iter().any(|&holder| self.stands_for(holder, person)),
        }
    }

    /// Whether a holder is this lecturer, or a group that these students are in.
    pub fn stands_for(&self, holder: Holder, person: Person) -> bool {
        match (holder, person) {
            (Holder::Lecturer(id), Person::Lecturer(own)) => id == own,
            (Holder::Group(id), Person::Students(atom)) => {
                self.model.students.atoms[atom].groups.contains(&id)
            }
            _ => false,
        }
    }
}
