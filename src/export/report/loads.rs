//! Which sentence is true of a shortage of some people's time.

use super::shortages::Choice;
use super::wording::{NAMED, ReportWording, closed_holders};
use crate::explain::Conflict;
use crate::model::{Fact, Holder, LecturerId, LessonId, Person, RuleId, Times, Weeks};
use crate::solve::counting::Shortage;
use crate::solve::problem::{Owner, Part};

/// The conflict's unavailable times of some holders.
fn closures_of(conflict: &Conflict, is_wanted: impl Fn(Holder) -> bool) -> Vec<Fact> {
    let facts = conflict.facts.iter().copied();
    facts.filter(|fact| matches!(*fact, Fact::Closure(holder, _) if is_wanted(holder))).collect()
}

fn as_facts(rules: &[RuleId]) -> Vec<Fact> {
    rules.iter().copied().map(Fact::Rule).collect()
}

impl ReportWording<'_> {
    /// One person's lessons against the periods that they can use.
    pub fn overload(&self, conflict: &Conflict, shortage: &Shortage, person: Person) -> Choice {
        let lessons = &shortage.lessons;
        let choice = |key, tells| Choice {
            who: self.owner(Owner::Person(person), lessons),
            tells,
            ..Choice::of(key, lessons)
        };
        let own = closures_of(conflict, |holder| self.stands_for(holder, person));
        if shortage.stretch > 1 {
            return choice("long_lessons", own);
        }
        if let Some(key) = self.plain_overload(shortage, person) {
            // The cells bear these numbers out, whatever else a conflict that is not shrunk has.
            let tells = if conflict.is_minimal { own } else { conflict.facts.clone() };
            let is_part_of_load = self.has_others(person, lessons, shortage.weeks);
            return Choice { is_part_of_load, ..choice(key, tells) };
        }
        let others = closures_of(conflict, |holder| !self.stands_for(holder, person));
        let sharing = closed_holders(&others);
        if !self.is_shared_by(shortage, &own, &sharing) {
            return choice("confined", Vec::new());
        }
        Choice { names: self.names(sharing), ..choice("shared_hours", others) }
    }

    /// The key of a sentence that gives all the periods that the person has, if the count does.
    fn plain_overload(&self, shortage: &Shortage, person: Person) -> Option<&'static str> {
        let closed: Vec<&Times> = Part::Whole.closed_for(self.model, person).collect();
        let or_break = [&closed[..], &[&self.model.calendar.breaks]].concat();
        let keys = [
            ("overload", Vec::new()),
            ("overload_available", closed),
            ("overload_breaks", or_break),
        ];
        let is_true = |closed: &[&Times]| {
            self.comes_to_available(shortage, |day, week| {
                self.free_periods(closed.iter().copied(), day, week).count_ones()
            })
        };
        keys.into_iter().find(|(_, closed)| is_true(closed)).map(|(key, _)| key)
    }

    /// Whether the count is of the person's periods in which any of several others is free.
    fn is_shared_by(&self, shortage: &Shortage, own: &[Fact], others: &[Holder]) -> bool {
        let is_person = |holder: &Holder| matches!(holder, Holder::Lecturer(_) | Holder::Group(_));
        let shared = |day, week| {
            let own = self.closed_by(own).chain([&self.model.calendar.breaks]);
            let free = others.iter().map(|&other| self.free_periods_of(other, day, week));
            (self.free_periods(own, day, week) & free.fold(0, |any, free| any | free)).count_ones()
        };
        others.len() > 1
            && others.iter().all(is_person)
            && self.comes_to_available(shortage, shared)
    }

    /// Whether someone has lessons in these weeks besides those that are counted.
    fn has_others(&self, person: Person, counted: &[LessonId], weeks: Weeks) -> bool {
        let is_other = |&id: &LessonId| {
            self.model.lessons[id].weeks.meets(weeks) && counted.binary_search(&id).is_err()
        };
        LessonId::all(&self.model.lessons).filter(is_other).any(|id| self.surely_has(person, id))
    }

    fn surely_has(&self, person: Person, id: LessonId) -> bool {
        let teams = &self.model.lessons[id].teams;
        self.could_have(person, id)
            && match person {
                Person::Lecturer(id) => teams.iter().all(|team| team.contains(&id)),
                Person::Students(_) => true,
            }
    }

    pub fn allowance(
        &self,
        conflict: &Conflict,
        shortage: &Shortage,
        owner: Owner,
        rules: &[RuleId],
    ) -> Choice {
        let (model, mut lessons) = (self.model, shortage.lessons.clone());
        let is_plain = conflict.facts.len() <= conflict.lessons().count() + rules.len();
        // A rule that needs a whole week brings along lessons that it does not count.
        lessons.retain(|&id| rules.iter().all(|&rule| model.rules[rule].sees(&model.lessons[id])));
        let mut is_part_of_load = false;
        if let Owner::Person(person) = owner {
            lessons.retain(|&id| self.surely_has(person, id));
            is_part_of_load = self.has_others(person, &lessons, shortage.weeks);
        }
        Choice {
            who: self.owner(owner, &lessons),
            names: self.rules(rules),
            is_part_of_load,
            tells: as_facts(rules),
            ..Choice::of(if is_plain { "allowance" } else { "allowance_at_times" }, &lessons)
        }
    }

    pub fn least_loads(
        &self,
        conflict: &Conflict,
        lessons: &[LessonId],
        owners: &[Owner],
        rules: &[RuleId],
        is_rounded: bool,
    ) -> Choice {
        let key = match (owners.len(), is_rounded) {
            (1, _) => "least_load",
            (_, false) => "least_loads",
            (_, true) => "least_loads_whole",
        };
        // Students who are short of lessons may be in no group that a lesson names.
        let name = |&owner: &Owner| match owner {
            Owner::Person(_) => self.owner(owner, &[]),
            Owner::Room(_) | Owner::Rule(_) => self.owner(owner, lessons),
        };
        let person = |owner: &Owner| if let Owner::Person(it) = *owner { Some(it) } else { None };
        Choice {
            who: self.some_of(owners.iter().map(name), NAMED),
            names: self.rules_of(
                conflict,
                rules,
                &owners.iter().filter_map(person).collect::<Vec<_>>(),
            ),
            tells: as_facts(rules),
            ..Choice::of(key, lessons)
        }
    }

    /// Lessons against the periods of the lecturers that they choose from.
    pub fn too_few_lecturers(
        &self,
        conflict: &Conflict,
        shortage: &Shortage,
        pool: &[LecturerId],
    ) -> Choice {
        let free = |day, week| {
            let of = |&id| self.free_periods_of(Holder::Lecturer(id), day, week).count_ones();
            pool.iter().map(of).sum()
        };
        let (key, tells) = if shortage.stretch == 1 && self.comes_to_available(shortage, free) {
            ("lecturers", self.closures_of_lecturers(conflict, pool))
        } else {
            ("lecturers_at_times", Vec::new())
        };
        Choice { names: self.lecturers(pool), tells, ..Choice::of(key, &shortage.lessons) }
    }

    /// Likewise, under the rules on those lecturers' weeks.
    pub fn pool(
        &self,
        conflict: &Conflict,
        lessons: &[LessonId],
        pool: &[LecturerId],
        rules: &[RuleId],
        is_rounded: bool,
    ) -> Choice {
        let people: Vec<Person> = pool.iter().copied().map(Person::Lecturer).collect();
        Choice {
            who: self.lecturers(pool),
            names: self.rules_of(conflict, rules, &people),
            tells: as_facts(rules),
            ..Choice::of(if is_rounded { "pool_whole" } else { "pool" }, lessons)
        }
    }

    pub fn lecturers(&self, pool: &[LecturerId]) -> String {
        self.names(pool.iter().copied().map(Holder::Lecturer))
    }

    pub fn closures_of_lecturers(&self, conflict: &Conflict, pool: &[LecturerId]) -> Vec<Fact> {
        closures_of(conflict, |holder| matches!(holder, Holder::Lecturer(id) if pool.contains(&id)))
    }
}
