//! The verifier's faults as sentences.

use super::{Words, labels};
use crate::model::{Holder, LessonId, Meeting, Model, Person, RuleId, Timetable};
use crate::verify::{Audit, Breach, Fault, Who};

/// A broken rule can involve a whole week of meetings, of which only the first few are named.
const NAMED_MEETINGS: usize = 4;

/// A sentence for each missing meeting and then for each fault, in the model's language.
pub(crate) fn describe(model: &Model, timetable: &Timetable, audit: &Audit) -> Vec<String> {
    describe_cells(model, timetable, audit, &[])
}

/// As `describe`, for a timetable in the user's own sheets. `cells` has the address of each of its
/// meetings.
pub(crate) fn describe_cells(
    model: &Model,
    timetable: &Timetable,
    audit: &Audit,
    cells: &[String],
) -> Vec<String> {
    let wording = FaultWording { model, timetable, words: Words::of(&model.language) };
    let missing = |&(lesson, n): &(LessonId, usize)| {
        wording.words.say("faults.missing", &[("lesson", &wording.lesson(lesson)), ("number", &n)])
    };
    audit
        .missing
        .iter()
        .map(missing)
        .chain(audit.faults.iter().map(|fault| wording.sentence(fault, cells)))
        .collect()
}

pub(super) struct FaultWording<'a> {
    pub model: &'a Model,
    pub timetable: &'a Timetable,
    pub words: Words,
}

impl FaultWording<'_> {
    /// What is wrong, then in which weeks, then where the input says otherwise.
    fn sentence(&self, fault: &Fault, cells: &[String]) -> String {
        let weeks = self.words.weeks(fault.weeks, &self.model.calendar);
        let addresses = fault.fact().map(|fact| self.model.addresses_of(fact)).unwrap_or_default();
        let own = fault.meetings.iter().filter_map(|&at| cells.get(at).cloned());
        let details: Vec<String> = [weeks]
            .into_iter()
            .chain(own)
            .chain(addresses)
            .filter(|text| !text.is_empty())
            .collect();
        let what = self.what(fault);
        if details.is_empty() {
            format!("{what}.")
        } else {
            format!("{what} [{}].", details.join("; "))
        }
    }

    fn what(&self, fault: &Fault) -> String {
        let (model, meetings) = (self.model, self.meetings(&fault.meetings));
        let first = fault.meetings.first().map(|&at| &self.timetable.meetings[at]);
        let room = first
            .and_then(|meeting| meeting.rooms.first())
            .map_or("", |&room| &model.rooms[room].name);
        let say = |key: &str, name: &str, other: &str| {
            let arguments: [(_, &dyn std::fmt::Display); 4] =
                [("meetings", &meetings), ("room", &room), ("name", &name), ("other", &other)];
            self.words.say(&format!("faults.{key}"), &arguments)
        };
        match fault.breach {
            Breach::Surplus => say("surplus", "", ""),
            Breach::OutsideWeek => say("outside_week", "", ""),
            Breach::WrongWeeks => say("wrong_weeks", "", ""),
            Breach::WrongLecturers => say("wrong_lecturers", "", ""),
            Breach::MixedTeams => say("mixed_teams", "", ""),
            Breach::Pin(lesson, at) => say("pin", &self.lesson(lesson), &self.pin(lesson, at)),
            Breach::Clash(who) => say("clash", &self.who(who), ""),
            Breach::Closed(holder, at) => match model.closures(holder)[at].booked_by() {
                Some(other) => say("booked", model.name_of(holder), &other.title),
                None => say("closed", model.name_of(holder), ""),
            },
            Breach::InBreak => say("in_break", "", ""),
            Breach::NoRoom => say("no_room", "", ""),
            Breach::RoomNotAllowed => say("room_not_allowed", "", ""),
            Breach::WrongParts => say("wrong_parts", "", ""),
            Breach::LacksFeature(at) => say(
                "lacks_feature",
                first.map_or("", |meeting| &model.lessons[meeting.lesson].features[at]),
                "",
            ),
            Breach::TooFewSeats { needed, seats } => {
                say("too_few_seats", &needed.to_string(), &seats.to_string())
            }
            Breach::Crowded(room) => say("crowded", &model.rooms[room].name, ""),
            Breach::Travel(at, person) => {
                say("travel", &self.who(Who::Person(person)), &model.travel[at].minutes.to_string())
            }
            Breach::Rule { rule, who, .. } if meetings.is_empty() => {
                say("rule_for_none", &self.rule(rule), &self.who(who))
            }
            Breach::Rule { rule, who: who @ (Who::Person(_) | Who::Room(_)), .. } => {
                say("rule_for", &self.rule(rule), &self.who(who))
            }
            Breach::Rule { rule, .. } => say("rule", &self.rule(rule), ""),
        }
    }

    fn meetings(&self, places: &[usize]) -> String {
        let named = places
            .iter()
            .take(NAMED_MEETINGS)
            .map(|&at| self.meeting(&self.timetable.meetings[at]));
        let more = places.len().saturating_sub(NAMED_MEETINGS);
        self.words.list(named.chain((more > 0).then(|| self.words.count("faults.more", more))))
    }

    fn meeting(&self, meeting: &Meeting) -> String {
        let time = self.words.time(meeting.day, meeting.period, &self.model.calendar);
        format!("{} ({time})", self.lesson(meeting.lesson))
    }

    pub fn lesson(&self, id: LessonId) -> String {
        labels::lesson(self.model, id)
    }

    fn pin(&self, lesson: LessonId, at: usize) -> String {
        labels::pin(self.model, self.model.lessons[lesson].pins[at], self.words)
    }

    pub fn rule(&self, id: RuleId) -> String {
        labels::rule(self.model, id)
    }

    pub fn who(&self, who: Who) -> String {
        let model = self.model;
        match who {
            Who::Person(Person::Lecturer(id)) => model.lecturers[id].name.clone(),
            Who::Person(Person::Students(atom)) => {
                let groups = model.students.atoms[atom]
                    .leaves
                    .iter()
                    .map(|&id| model.name_of(Holder::Group(id)));
                groups.collect::<Vec<_>>().join(" + ")
            }
            Who::Room(id) => model.rooms[id].name.clone(),
            Who::Lesson(id) => self.lesson(id),
            Who::ListedLessons => String::new(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::testing::tiny_model;
    use crate::model::{RoomId, Weeks};
    use crate::verify::audit;

    /// Every meeting at the start of the week in the hall, but for the last, which has no place.
    fn heap(model: &Model) -> Timetable {
        let meeting = |(lesson, n): (LessonId, usize)| {
            let lecturers = model.lessons[lesson].teams.first().cloned().unwrap_or_default();
            Meeting {
                lesson,
                n,
                day: 0,
                period: 0,
                weeks: Weeks(0b1111),
                rooms: vec![RoomId(0)],
                lecturers,
            }
        };
        let mut meetings: Vec<_> =
            Timetable::default().unplaced(model).into_iter().map(meeting).collect();
        meetings.pop();
        Timetable { meetings }
    }

    #[test]
    fn faults_are_told_in_full_in_both_languages() {
        let mut all = String::new();
        for (seed, language) in (0..100).zip(["en", "ru"].into_iter().cycle()) {
            let model = Model { language: language.into(), ..tiny_model(seed, 5, 0) };
            let timetable = heap(&model);
            all += &describe(&model, &timetable, &audit(&model, &timetable)).join("\n");
        }
        assert!(!all.contains(['{', '}']));
        assert!(all.contains(
            "Hall is booked twice: Subject 1 #L1 (Mon, period 1) and Subject 2 #L2 (Mon, period 1)."
        ));
        assert!(all.contains(
            "Hall: накладка между занятиями Subject 1 #L1 (Mon, пара 1) и Subject 2 #L2"
        ));
    }
}
