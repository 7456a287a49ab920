//! The answers of `explain::why` in words, for the terminal and the desk.

use std::fmt::Display;

use super::faults::FaultWording;
use super::{Words, joined};
use crate::explain::why::{Answer, Bar, Chain, Rivalry};
use crate::model::{Cost, Fact, Meeting, Model, Timetable};
use crate::verify::Who;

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
            Answer::Taken { by, .. } => {
                by.iter().map(|&(other, rivalry)| self.rivalry(other, rivalry)).collect()
            }
            Answer::Barred(bars) => bars.iter().map(|&bar| self.bar(bar)).collect(),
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

    fn rivalry(&self, other: usize, rivalry: Rivalry) -> String {
        let (wording, model) = (&self.0, self.0.model);
        let other = &wording.timetable.meetings[other];
        let (lesson, time) = (wording.lesson(other.lesson), self.time(other));
        let say = |key: &str, name: &str, who: &str| {
            let arguments: [(_, &dyn Display); 4] =
                [("lesson", &lesson), ("time", &time), ("name", &name), ("who", &who)];
            wording.words.say(&format!("why.{key}"), &arguments)
        };
        match rivalry {
            Rivalry::SameLesson => say("same_lesson", "", ""),
            Rivalry::Lecturer(id) => say("lecturer", &model.lecturers[id].name, ""),
            Rivalry::Group(id) => say("group", &model.groups[id].name, ""),
            Rivalry::Room(id) => say("room", &model.rooms[id].name, ""),
            Rivalry::Rule(id, None) => {
                self.cited(say("rule", &wording.rule(id), ""), Fact::Rule(id))
            }
            Rivalry::Rule(id, Some(person)) => self.cited(
                say("rule_for", &wording.rule(id), &wording.who(Who::Person(person))),
                Fact::Rule(id),
            ),
            Rivalry::Travel => say("travel", "", ""),
        }
    }

    fn bar(&self, bar: Bar) -> String {
        let (words, model) = (self.0.words, self.0.model);
        match bar {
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
            Bar::NoRoom => words.get("why.no_room"),
            Bar::Unsuitable(room) => words.about("why.unsuitable", &model.rooms[room].name),
            Bar::Row => words.get("why.row"),
        }
    }

    /// The phrase, and where the input says so.
    fn cited(&self, phrase: String, fact: Fact) -> String {
        let addresses = self.0.model.addresses_of(fact);
        if addresses.is_empty() { phrase } else { format!("{phrase} [{}]", addresses.join("; ")) }
    }
}
