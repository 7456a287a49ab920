//! The answers of `explain::why` in words, for the terminal and the desk.

use std::fmt::Display;
use std::mem::discriminant;

use super::faults::FaultWording;
use super::{Words, joined};
use crate::explain::why::{Answer, Bar, Chain, Rivalry};
use crate::model::{Cost, Fact, Meeting, Model, Timetable};
use crate::verify::Who;

/// A phrase names this many, and counts the rest.
const NAMED: usize = 4;

pub(crate) struct Wording<'a>(FaultWording<'a>);

impl<'a> Wording<'a> {
    pub fn new(model: &'a Model, timetable: &'a Timetable) -> Wording<'a> {
        Wording(FaultWording { model, timetable, words: Words::of(&model.language) })
    }

    /// Which meeting this is, and where it is now.
    pub fn heading(&self, meeting: &Meeting) -> String {
        let (lesson, place) = (self.0.lesson(meeting.lesson), self.place(meeting));
        self.0
            .words
            .say("why.heading", &[("lesson", &lesson), ("number", &meeting.n), ("place", &place)])
    }

    /// A phrase for each reason, or a single one for a place that is free.
    pub fn answer(&self, answer: &Answer) -> Vec<String> {
        let words = self.0.words;
        match answer {
            Answer::Here => vec![words.get("why.here")],
            Answer::Free { meeting, cost } => {
                let place = self.weeks_and_rooms(meeting);
                let key = if place.is_empty() { "why.free_anywhere" } else { "why.free" };
                vec![format!("{} ({})", words.say(key, &[("place", &place)]), self.cost(*cost))]
            }
            Answer::Taken { by, .. } => self.rivalries(by.iter().copied()),
            Answer::Barred(bars) => self.bars(bars),
        }
    }

    /// A line that introduces the moves, and then one for each.
    pub fn chain(&self, chain: &Chain) -> Vec<String> {
        let words = self.0.words;
        let step = |(at, to): &(usize, Meeting)| {
            let (from, lesson) =
                (self.place(&self.0.timetable.meetings[*at]), self.0.lesson(to.lesson));
            words.say("why.move", &[("lesson", &lesson), ("from", &from), ("to", &self.place(to))])
        };
        let first =
            words.say("why.chain", &[("n", &chain.moves.len()), ("cost", &self.cost(chain.cost))]);
        [first].into_iter().chain(chain.moves.iter().map(step)).collect()
    }

    fn cost(&self, cost: Cost) -> String {
        let words = self.0.words;
        let key = ["why.cost_down", "why.cost_same", "why.cost_up"][(cost.0.signum() + 1) as usize];
        words.about(key, words.number(cost.per_week(self.0.model.calendar.weeks).abs()))
    }

    /// The time, weeks and rooms, and the lecturers where the lesson has a choice.
    fn place(&self, meeting: &Meeting) -> String {
        let model = self.0.model;
        let has_choice = model.lessons[meeting.lesson].teams.len() > 1;
        let lecturers = meeting
            .lecturers
            .iter()
            .filter(|_| has_choice)
            .map(|&id| model.lecturers[id].name.as_str());
        joined([self.time(meeting), self.weeks_and_rooms(meeting), joined(lecturers, ", ")], " · ")
    }

    fn time(&self, meeting: &Meeting) -> String {
        self.0.words.time(meeting.day, meeting.period, &self.0.model.calendar)
    }

    fn weeks_and_rooms(&self, meeting: &Meeting) -> String {
        let model = self.0.model;
        let rooms = joined(meeting.rooms.iter().map(|&id| model.rooms[id].name.as_str()), ", ");
        joined([self.0.words.weeks(meeting.weeks, &model.calendar), rooms], " · ")
    }

    /// A phrase for each, but one for all of a meeting's groups, its lecturers, or those for whom
    /// it breaks one rule.
    fn rivalries(&self, all: impl Iterator<Item = (usize, Rivalry)>) -> Vec<String> {
        let sort = |&(other, rivalry): &(usize, Rivalry)| match rivalry {
            Rivalry::Rule(id, _) => (other, discriminant(&rivalry), Some(id)),
            _ => (other, discriminant(&rivalry), None),
        };
        let phrase = |alike: Vec<(usize, Rivalry)>| {
            let names = alike.iter().filter_map(|&(_, rivalry)| self.name(rivalry));
            self.rivalry(alike[0].0, alike[0].1, names.collect())
        };
        grouped(all, sort).into_iter().map(phrase).collect()
    }

    fn name(&self, rivalry: Rivalry) -> Option<String> {
        let model = self.0.model;
        match rivalry {
            Rivalry::Lecturer(id) => Some(model.lecturers[id].name.clone()),
            Rivalry::Group(id) => Some(model.groups[id].name.clone()),
            Rivalry::Room(id) => Some(model.rooms[id].name.clone()),
            Rivalry::Rule(_, person) => Some(self.0.who(Who::Person(person?))),
            Rivalry::SameLesson | Rivalry::Travel | Rivalry::Pinned => None,
        }
    }

    fn list(&self, mut names: Vec<String>) -> String {
        if names.len() > NAMED + 1 {
            let more = names.split_off(NAMED).len();
            names.push(self.0.words.count("faults.more", more));
        }
        self.0.words.list(names)
    }

    fn rivalry(&self, other: usize, rivalry: Rivalry, names: Vec<String>) -> String {
        let other = &self.0.timetable.meetings[other];
        let (lesson, time) = (self.0.lesson(other.lesson), self.time(other));
        let (are_several, names) = (names.len() > 1, self.list(names));
        let say = |key: &str, name: &str| {
            let arguments: [(_, &dyn Display); 4] =
                [("lesson", &lesson), ("time", &time), ("name", &name), ("who", &names)];
            self.0.words.say(&format!("why.{key}"), &arguments)
        };
        let of_names = |one, several| say(if are_several { several } else { one }, &names);
        match rivalry {
            Rivalry::SameLesson => say("same_lesson", ""),
            Rivalry::Lecturer(_) => of_names("lecturer", "lecturers"),
            Rivalry::Group(_) => of_names("group", "groups"),
            Rivalry::Room(_) => of_names("room", "rooms"),
            Rivalry::Rule(id, _) => {
                let key = if names.is_empty() { "rule" } else { "rule_for" };
                self.cited(say(key, &self.0.rule(id)), Fact::Rule(id))
            }
            Rivalry::Travel => say("travel", ""),
            Rivalry::Pinned => self.cited(say("other_pinned", ""), Fact::Pins(other.lesson)),
        }
    }

    /// That a meeting in the way is pinned on the desk, which no cell says.
    pub fn pinned_on_desk(&self, other: &Meeting) -> String {
        let (lesson, time) = (self.0.lesson(other.lesson), self.time(other));
        self.0.words.say("why.other_pinned", &[("lesson", &lesson), ("time", &time)])
    }

    fn bars(&self, bars: &[Bar]) -> Vec<String> {
        let sort = |&bar: &Bar| if let Bar::RuleFor(id, _) = bar { Bar::Rule(id) } else { bar };
        let phrase = |alike: Vec<Bar>| {
            let who = |bar: &Bar| match *bar {
                Bar::RuleFor(_, person) => Some(self.0.who(Who::Person(person))),
                _ => None,
            };
            self.bar(alike[0], alike.iter().filter_map(who).collect())
        };
        let own = grouped(bars.iter().copied(), sort).into_iter().filter_map(phrase);
        own.chain(self.rivalries(bars.iter().filter_map(Bar::rival))).collect()
    }

    /// `None` for another meeting. `people` are those for whom a rule would be broken.
    fn bar(&self, bar: Bar, people: Vec<String>) -> Option<String> {
        let (words, model) = (self.0.words, self.0.model);
        Some(match bar {
            Bar::PastEndOfDay => words.get("why.past_end_of_day"),
            Bar::Break => words.get("why.break"),
            Bar::Closed(holder, at) => {
                let name = model.name_of(holder);
                let phrase = match model.closures(holder)[at].booked_by() {
                    Some(it) => words.say("why.booked", &[("name", &name), ("lesson", &it.title)]),
                    None => words.about("why.closed", name),
                };
                self.cited(phrase, Fact::Closure(holder, at))
            }
            Bar::Pinned(lesson) => self.cited(words.get("why.pinned"), Fact::Pins(lesson)),
            Bar::Rule(id) => {
                self.cited(words.about("why.against_rule", self.0.rule(id)), Fact::Rule(id))
            }
            Bar::RuleFor(id, _) => {
                let (name, who) = (self.0.rule(id), self.list(people));
                let phrase = words.say("why.against_rule_for", &[("name", &name), ("who", &who)]);
                self.cited(phrase, Fact::Rule(id))
            }
            Bar::NoRoom => words.get("why.no_room"),
            Bar::Unsuitable(room) => words.about("why.unsuitable", &model.rooms[room].name),
            Bar::Row => words.get("why.row"),
            Bar::Taken(..) => return None,
        })
    }

    /// The phrase, and where the input says so.
    fn cited(&self, phrase: String, fact: Fact) -> String {
        let addresses = self.0.model.addresses_of(fact);
        if addresses.is_empty() { phrase } else { format!("{phrase} [{}]", addresses.join("; ")) }
    }
}

/// The items of each sort, in the order of the first of each.
fn grouped<T, S: PartialEq>(items: impl Iterator<Item = T>, sort: impl Fn(&T) -> S) -> Vec<Vec<T>> {
    let mut groups: Vec<Vec<T>> = Vec::new();
    for item in items {
        match groups.iter_mut().find(|group| sort(&group[0]) == sort(&item)) {
            Some(group) => group.push(item),
            None => groups.push(vec![item]),
        }
    }
    groups
}
