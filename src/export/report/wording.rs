//! Names and lists, as every part of a report says them.

use std::fmt::Display;

use crate::explain::Conflict;
use crate::export::{Words, joined, labels};
use crate::model::notation::times_text;
use crate::model::{Fact, GroupId, Holder, LessonId, Model, Person, RuleId, Scope, Times};
use crate::solve::problem::Owner;
use crate::words::Arguments;

/// A sentence names this many, and counts the rest.
pub(super) const NAMED: usize = 4;

#[derive(Clone, Copy)]
pub(super) struct ReportWording<'a> {
    pub model: &'a Model,
    pub words: Words,
}

impl<'a> ReportWording<'a> {
    pub fn new(model: &'a Model) -> ReportWording<'a> {
        ReportWording { model, words: Words::of(&model.language) }
    }

    pub fn say(&self, key: &str, arguments: &Arguments) -> String {
        self.words.say(&format!("report.{key}"), arguments)
    }

    pub fn periods(&self, count: usize) -> String {
        self.words.count("common.periods", count)
    }

    /// "A, B and 7 more". One more than `most` is named too, since that is no longer than counting
    /// it.
    pub fn some_of(&self, items: impl IntoIterator<Item = impl Display>, most: usize) -> String {
        let mut items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
        if items.len() > most + 1 {
            let more = items.split_off(most).len();
            items.push(self.words.count("faults.more", more));
        }
        self.words.list(items)
    }

    pub fn lesson(&self, id: LessonId) -> String {
        labels::lesson(self.model, id)
    }

    pub fn lessons(&self, lessons: impl IntoIterator<Item = LessonId>) -> String {
        self.some_of(lessons.into_iter().map(|id| self.lesson(id)), NAMED - 1)
    }

    pub fn names(&self, holders: impl IntoIterator<Item = Holder>) -> String {
        self.some_of(holders.into_iter().map(|holder| self.name(holder)), NAMED)
    }

    pub fn name(&self, holder: Holder) -> String {
        match holder {
            Holder::Lesson(id) => self.lesson(id),
            _ => self.model.name_of(holder).to_owned(),
        }
    }

    /// The name, with "group" or "room" before it where it is one.
    pub fn holder(&self, holder: Holder) -> String {
        match holder {
            Holder::Group(_) => self.words.about("report.group", self.name(holder)),
            Holder::Room(_) => self.words.about("report.room", self.name(holder)),
            _ => self.name(holder),
        }
    }

    /// A lecturer, or students by the smallest of their groups that these lessons name.
    pub fn person(&self, person: Person, lessons: &[LessonId]) -> String {
        let atom = match person {
            Person::Lecturer(id) => return self.name(Holder::Lecturer(id)),
            Person::Students(atom) => &self.model.students.atoms[atom],
        };
        let is_named = |group: &&GroupId| {
            lessons.iter().any(|&id| self.model.lessons[id].groups.contains(group))
        };
        let mut named: Vec<GroupId> = atom.groups.iter().filter(is_named).copied().collect();
        let atoms = |group: GroupId| self.model.students.in_group(group);
        named.sort_by_key(|&group| atoms(group).len());
        let mut smallest: Vec<GroupId> = Vec::new();
        for group in named {
            let holds = |part: &GroupId| {
                atoms(*part).iter().all(|atom| atoms(group).binary_search(atom).is_ok())
            };
            smallest.extend((!smallest.iter().any(holds)).then_some(group));
        }
        let groups = if smallest.is_empty() { &atom.leaves } else { &smallest };
        self.words.about(
            "report.group",
            joined(groups.iter().map(|&id| &self.model.groups[id].name), " + "),
        )
    }

    /// The subject of a sentence.
    pub fn owner(&self, owner: Owner, lessons: &[LessonId]) -> String {
        match owner {
            Owner::Person(person @ Person::Students(_)) => {
                capitalised(&self.person(person, lessons))
            }
            Owner::Person(person) => self.person(person, lessons),
            Owner::Room(room) => capitalised(&self.holder(Holder::Room(room))),
            Owner::Rule(_) => {
                self.say("course", &[("name", &self.lessons(lessons.iter().copied()))])
            }
        }
    }

    pub fn rule(&self, id: RuleId) -> String {
        self.words.about("report.quoted", labels::rule(self.model, id))
    }

    /// A rule with whom it is for.
    pub fn rule_for(&self, id: RuleId) -> String {
        let whom = match &self.model.rules[id].scope {
            Scope::Groups => self.words.get("report.every_group"),
            Scope::Lecturers => self.words.get("report.every_lecturer"),
            Scope::Lessons => self.words.get("report.every_lesson"),
            Scope::AllLessons => self.words.get("report.all_lessons"),
            Scope::Listed(holders) => self.names(holders.iter().copied()),
        };
        self.say("rule_for", &[("rule", &self.rule(id)), ("name", &whom)])
    }

    /// "Tue, period 2" for one period, and as in a cell for more.
    pub fn times(&self, times: &Times) -> String {
        let mut parts = times.parts();
        match (parts.next(), parts.next()) {
            (Some((day, _, periods)), None) if periods.is_power_of_two() => {
                self.words.time(day, periods.trailing_zeros() as usize, &self.model.calendar)
            }
            _ => times_text(times, &self.model.calendar).replace(';', ","),
        }
    }

    /// Each once: several lessons can come from one row.
    pub fn addresses(&self, conflict: &Conflict) -> Vec<String> {
        let mut seen = rustc_hash::FxHashSet::default();
        let all = conflict.facts.iter().flat_map(|&fact| self.model.addresses_of(fact));
        all.filter(|address| seen.insert(address.clone())).collect()
    }
}

pub(super) fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// Those whose unavailable times are among the facts.
pub(super) fn closed_holders(facts: &[Fact]) -> Vec<Holder> {
    let holder =
        |fact: &Fact| if let Fact::Closure(holder, _) = *fact { Some(holder) } else { None };
    let mut holders: Vec<Holder> = facts.iter().filter_map(holder).collect();
    holders.dedup();
    holders
}
