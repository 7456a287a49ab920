//! The numbers of a shortage's sentence, counted again from the input.

use std::collections::BTreeSet;

use super::numbers::{Check, Recount, is_called};
use super::plain::{Period, stretches};
use crate::model::{Fact, Holder, Kind, LecturerId, LessonId, Person, RoomId, Rule, RuleId, Scope};
use crate::solve::counting::Scarce;
use crate::solve::counting::tests::plainly_most;
use crate::solve::problem::Owner;

impl Recount<'_> {
    /// The length of the stretches that are counted.
    fn stretch(&self) -> usize {
        self.said.numbers("needed").get(1).copied().unwrap_or(1)
    }

    /// That of these lessons, with a pause after each meeting.
    fn needed(&self, lessons: &[LessonId], pause: usize) -> Check {
        let each = |id: LessonId| (self.plain.model.lessons[id].duration + pause) / self.stretch();
        self.is("needed", lessons.iter().map(|&id| self.plain.meetings(id) * each(id)).sum())
    }

    pub fn of_shortage(&self, scarce: &Scarce) -> Vec<Check> {
        let (lessons, open) = (&self.lessons, self.plain.open(&self.lessons, None));
        let room = stretches(&open, self.stretch());
        match (self.said.key, scarce) {
            ("shared_hours", Scarce::Periods(Owner::Person(person))) => {
                vec![self.needed(lessons, 0), self.is("available", self.shared_hours(*person))]
            }
            ("confined", _) => vec![self.needed(lessons, 0), self.is("available", room)],
            ("long_lessons" | "kept_apart" | "alone" | "in_pairs", _) => {
                vec![self.needed(lessons, 0), self.is("n", room)]
            }
            (_, Scarce::Periods(Owner::Person(person))) => self.overload(*person),
            (_, Scarce::Allowance(owner, rules)) => self.allowance(*owner, rules),
            ("days" | "days_far", _) => self.days(&open),
            ("at_once", _) => {
                vec![
                    self.needed(lessons, 0),
                    self.is("n", room * self.rule("names").value as usize),
                ]
            }
            (_, Scarce::Rooms(rooms)) => self.rooms(rooms, &open),
            (_, Scarce::Turnaround(_, rooms)) => {
                let pause = self.rule("names").value as usize;
                let pause = pause.min(self.plain.model.calendar.periods - 1);
                let longer =
                    |&(week, day, at): &Period| (0..=pause).map(move |by| (week, day, at + by));
                let room = self.in_rooms(rooms, &open.iter().flat_map(longer).collect(), pause);
                vec![self.needed(lessons, pause), self.is("n", room)]
            }
            (_, Scarce::Teaching { owners, rules, .. }) => self.least_loads(owners, rules),
            (_, Scarce::Lecturers(pool) | Scarce::WholeLessons(pool)) => {
                self.pool(pool, &[], lessons)
            }
            (_, Scarce::Pool { lecturers, rules, uncounted, .. }) => {
                let counted: Vec<_> =
                    lessons.iter().copied().filter(|id| !uncounted.contains(id)).collect();
                self.pool(lecturers, rules, &counted)
            }
            _ => Vec::new(),
        }
    }

    /// All of the person's lessons, unless the sentence lists which it counts.
    fn load_of(&self, person: Person, listed: &[LessonId]) -> Check {
        let model = self.plain.model;
        let lists = self.said.text("span").contains(&model.lessons[listed[0]].id);
        let own = LessonId::all(&model.lessons).filter(|&id| self.plain.has(person, id));
        self.needed(&own.filter(|id| !lists || listed.contains(id)).collect::<Vec<_>>(), 0)
    }

    fn overload(&self, person: Person) -> Vec<Check> {
        let mut closed = self.plain.closed(&self.plain.holders_of(person));
        match self.said.key {
            "overload" => closed.clear(),
            "overload_breaks" => closed.push(self.plain.model.calendar.breaks.clone()),
            key => assert_eq!(key, "overload_available"),
        }
        vec![self.load_of(person, &self.lessons), self.is("n", self.plain.free(&closed).len())]
    }

    fn shared_hours(&self, person: Person) -> usize {
        let (plain, own) = (&self.plain, self.plain.holders_of(person));
        let others = self.conflict.facts.iter().filter_map(|fact| match *fact {
            Fact::Closure(holder, _) if !own.contains(&holder) => Some(holder),
            _ => None,
        });
        let any: BTreeSet<Period> =
            others.flat_map(|it| plain.free(&plain.closed(&[it]))).collect();
        let closed = [plain.closed_by_facts(&own), vec![plain.model.calendar.breaks.clone()]];
        plain.free(&closed.concat()).intersection(&any).count()
    }

    /// The most of some lessons that fit, under rules that all see them.
    fn most(&self, person: Option<Person>, lessons: &[LessonId], rules: &[&Rule]) -> usize {
        let (plain, model) = (&self.plain, self.plain.model);
        let by = person.and_then(|it| if let Person::Lecturer(id) = it { Some(id) } else { None });
        let closed = plain.closed_by_facts(&person.map_or(Vec::new(), |it| plain.holders_of(it)));
        let lengths: Vec<usize> = lessons.iter().map(|&id| model.lessons[id].duration).collect();
        let open = plain.open(lessons, by);
        let of_week = |&week: &usize| {
            let open: Vec<_> =
                open.iter().filter(|it| it.0 == week).map(|it| (it.1, it.2)).collect();
            let longest = lengths.iter().max().copied().unwrap_or(1);
            let in_periods = |&rule: &&Rule| match rule.kind == Kind::MaxMeetingsPerDay {
                true => Rule {
                    kind: Kind::MaxPerDay,
                    value: rule.value * longest as u32,
                    ..rule.clone()
                },
                false => rule.clone(),
            };
            let rules: Vec<Rule> = rules.iter().map(in_periods).collect();
            let rules: Vec<&Rule> = rules.iter().collect();
            plainly_most((&model.calendar, week), (&open, &closed), &lengths, &rules)
        };
        plain.weeks.iter().map(of_week).sum()
    }

    fn allowance(&self, owner: Owner, rules: &[RuleId]) -> Vec<Check> {
        let model = self.plain.model;
        let rules: Vec<&Rule> = rules.iter().map(|&id| &model.rules[id]).collect();
        let mut seen = self.lessons.clone();
        seen.retain(|&id| rules.iter().all(|rule| rule.sees(&model.lessons[id])));
        let Owner::Person(person) = owner else {
            return vec![self.needed(&seen, 0), self.is("n", self.most(None, &seen, &rules))];
        };
        let sure: Vec<_> = seen.iter().copied().filter(|&id| self.plain.has(person, id)).collect();
        vec![
            self.load_of(person, &sure),
            self.is("n", self.most_with_others(person, &sure, &seen, &rules)),
        ]
    }

    /// Where `all` the lessons that the person could have may fill the gaps of the `counted` ones.
    fn most_with_others(
        &self,
        person: Person,
        counted: &[LessonId],
        all: &[LessonId],
        rules: &[&Rule],
    ) -> usize {
        let plain: Vec<&Rule> =
            rules.iter().copied().filter(|it| !it.kind.needs_whole_week()).collect();
        let most = self.most(Some(person), counted, &plain);
        if plain.len() == rules.len() {
            most
        } else {
            most.min(self.most(Some(person), all, rules))
        }
    }

    fn days(&self, open: &BTreeSet<Period>) -> Vec<Check> {
        let (distance, mut days) = (self.rule("names").value as usize, Vec::<Period>::new());
        for &(week, day, _) in open {
            if days.last().is_none_or(|last| last.0 < week || last.1 + distance <= day) {
                days.push((week, day, 0));
            }
        }
        let meetings = self.lessons.iter().map(|&id| self.plain.meetings(id)).sum();
        vec![self.is("needed", meetings), self.is("n", days.len())]
    }

    /// The stretches of `open` that the rooms hold, each so many times as it holds lessons.
    fn in_rooms(&self, rooms: &[RoomId], open: &BTreeSet<Period>, pause: usize) -> usize {
        let (plain, model) = (&self.plain, self.plain.model);
        let of_room = |&id: &RoomId| {
            let free = plain.free(&plain.closed_by_facts(&[Holder::Room(id)]));
            let is_free = |&(week, day, at): &Period| {
                (at.saturating_sub(pause)..=at).any(|at| free.contains(&(week, day, at)))
            };
            let mut sizes: Vec<u32> =
                self.lessons.iter().map(|&it| model.seats_needed(it)).collect();
            sizes.sort_unstable();
            let room = &model.rooms[id];
            let fit = |count: &usize| {
                room.capacity.is_none_or(|it| sizes[..*count].iter().sum::<u32>() <= it)
            };
            let at_once = (2..=sizes.len().min(1 + room.further_meetings as usize)).rfind(fit);
            at_once.unwrap_or(1)
                * stretches(&open.iter().copied().filter(is_free).collect(), self.stretch())
        };
        rooms.iter().map(of_room).sum()
    }

    fn rooms(&self, rooms: &[RoomId], open: &BTreeSet<Period>) -> Vec<Check> {
        let mut checks =
            vec![self.needed(&self.lessons, 0), self.is("n", self.in_rooms(rooms, open, 0))];
        checks.push(self.is("who", self.lessons.len()));
        if self.said.text("who").contains(" students or more") {
            let least = self.lessons.iter().map(|&id| self.plain.model.seats_needed(id)).min();
            checks.push(("students", self.said.numbers("who")[1], least.unwrap() as usize));
        }
        checks
    }

    fn could_have(&self, owner: Owner, id: LessonId) -> bool {
        match owner {
            Owner::Person(Person::Lecturer(own)) => {
                self.plain.model.lessons[id].teams.concat().contains(&own)
            }
            Owner::Person(person) => self.plain.has(person, id),
            Owner::Rule(_) | Owner::Room(_) => true,
        }
    }

    fn rules_for(&self, owner: Owner, rules: &[RuleId]) -> Vec<&Rule> {
        let is_for = |rule: &&Rule| match (&rule.scope, owner) {
            (Scope::Listed(listed), Owner::Person(person)) => {
                self.plain.holders_of(person).iter().any(|holder| listed.contains(holder))
            }
            _ => true,
        };
        rules.iter().map(|&id| &self.plain.model.rules[id]).filter(is_for).collect()
    }

    /// Each load that some of these lessons come to.
    fn sums(&self, lessons: impl Iterator<Item = LessonId>) -> BTreeSet<usize> {
        lessons.fold(BTreeSet::from([0]), |sums, id| {
            sums.iter().flat_map(|&sum| [sum, sum + self.plain.load(id)]).collect()
        })
    }

    fn least_loads(&self, owners: &[Owner], rules: &[RuleId]) -> Vec<Check> {
        let model = self.plain.model;
        let rule = |owner| *self.rules_for(owner, rules).iter().max_by_key(|it| it.value).unwrap();
        let counts = |owner, id| self.could_have(owner, id) && rule(owner).sees(&model.lessons[id]);
        let least = |&owner: &Owner| {
            let (least, own) = (rule(owner).value as usize, self.lessons.iter().copied());
            let sums = self.sums(own.filter(|&id| counts(owner, id)));
            let is_rounded = self.said.key == "least_loads_whole";
            sums.range(least..).next().copied().filter(|_| is_rounded).unwrap_or(least)
        };
        let given = |&id: &LessonId| {
            let served = |team: &[LecturerId]| {
                let is_there = |owner: &&Owner| match **owner {
                    Owner::Person(Person::Lecturer(own)) => team.contains(&own),
                    _ => true,
                };
                owners.iter().filter(is_there).filter(|&&owner| counts(owner, id)).count()
            };
            let teams = model.lessons[id].teams.iter().map(|team| served(team));
            self.plain.load(id) * teams.max().unwrap_or_else(|| served(&[]))
        };
        let needed = self.is("needed", owners.iter().map(least).sum());
        vec![needed, self.is("n", self.lessons.iter().map(given).sum())]
    }

    fn pool(&self, pool: &[LecturerId], rules: &[RuleId], lessons: &[LessonId]) -> Vec<Check> {
        let model = self.plain.model;
        let needed = |&id: &LessonId| {
            let lesson = &model.lessons[id];
            let members =
                |team: &Vec<LecturerId>| team.iter().filter(|it| pool.contains(it)).count();
            let lecturers = lesson.teams.iter().map(members).min().unwrap();
            lecturers * self.plain.meetings(id) * (lesson.duration / self.stretch())
        };
        let available = pool.iter().map(|&id| self.share(id, rules, lessons)).sum();
        vec![self.is("needed", lessons.iter().map(needed).sum()), self.is("n", available)]
    }

    /// Whether the sentence gives the rule for all of its people, or else names this one with it.
    fn is_told_for(&self, rule: &Rule, name: &str) -> bool {
        let quoted = self.said.text("names").split('“').filter_map(|it| it.split_once('”'));
        let mut own = quoted.filter(|(quoted, _)| is_called(rule, quoted));
        own.any(|(_, whom)| !whom.starts_with(" for ") || whom.contains(name))
    }

    /// What one lecturer can take of a pool's lessons.
    fn share(&self, id: LecturerId, rules: &[RuleId], lessons: &[LessonId]) -> usize {
        let (plain, person) = (&self.plain, Person::Lecturer(id));
        let own = |lessons: &[LessonId]| -> Vec<LessonId> {
            lessons
                .iter()
                .copied()
                .filter(|&it| self.could_have(Owner::Person(person), it))
                .collect()
        };
        let (mut rules, counted) = (self.rules_for(Owner::Person(person), rules), own(lessons));
        rules.retain(|rule| self.is_told_for(rule, &plain.model.lecturers[id].name));
        let mut all = own(&self.lessons);
        all.retain(|&id| rules.iter().all(|rule| rule.sees(&plain.model.lessons[id])));
        let most = match self.said.key {
            "lecturers" => plain.free(&plain.closed(&[Holder::Lecturer(id)])).len(),
            _ if rules.is_empty() => stretches(&plain.open(&counted, Some(id)), self.stretch()),
            _ => self.most_with_others(person, &counted, &all, &rules),
        };
        if !["whole_lessons", "pool_whole"].contains(&self.said.key) {
            return most;
        }
        let (sure, others): (Vec<_>, Vec<_>) =
            counted.iter().partition(|&&it| plain.has(person, it));
        let sure: usize = sure.into_iter().map(|id| plain.load(id)).sum();
        let mut loads = self.sums(others.into_iter()).into_iter().map(|sum| sure + sum);
        loads.rfind(|&load| load <= most).unwrap_or(most)
    }
}
