//! A repair in words: one sentence for each thing to do.

use super::wording::{NAMED, ReportWording};
use crate::explain::{Change, Colleague, Repair, Target};
use crate::export::{joined, labels};
use crate::model::{Holder, LessonId, Scope, Times, Weeks};

impl ReportWording<'_> {
    /// Where edits tell the rest, a long list of things to do is cut short.
    pub fn repair(&self, repair: &Repair) -> String {
        let mut groups: Vec<Vec<&Change>> = Vec::new();
        // A menu has the most welcome changes last.
        for change in repair.changes.iter().rev() {
            match groups.iter_mut().find(|group| are_told_together(group[0], change)) {
                Some(group) => group.push(change),
                None => groups.push(vec![change]),
            }
        }
        let most = if repair.edits.is_empty() { usize::MAX - 1 } else { NAMED };
        let mut steps: Vec<String> = groups
            .iter()
            .map(|group| self.step(group, if repair.edits.is_empty() { most } else { 2 }))
            .collect();
        if steps.len() > most + 1 {
            let more = steps.split_off(most).len();
            steps.push(self.words.count("report.more_changes", more));
        }
        joined(steps, " ")
    }

    fn step(&self, changes: &[&Change], most: usize) -> String {
        let (model, words) = (self.model, self.words);
        let lesson_of = |change: &&Change| {
            if let Target::Holder(Holder::Lesson(id)) = change.target() { Some(id) } else { None }
        };
        let mut ids: Vec<LessonId> = changes.iter().filter_map(lesson_of).collect();
        ids.sort_unstable();
        ids.dedup();
        let name = match changes[0].target() {
            Target::Holder(Holder::Lesson(_)) => {
                self.some_of(ids.iter().map(|&id| self.lesson(id)), most)
            }
            Target::Holder(holder) => self.holder(holder),
            Target::Rule(id) => self.rule_for(id),
            Target::Travel(at) => format!("{} – {}", model.travel[at].from, model.travel[at].to),
        };
        let pin = |pin| labels::pin(model, pin, words);
        let (key, from, to) = match *changes[0] {
            Change::Open { holder: Holder::Lesson(_), .. } => {
                ("allow_time", String::new(), self.freed(changes))
            }
            Change::Open { holder: Holder::Room(_), .. } => {
                ("open_room", String::new(), self.freed(changes))
            }
            Change::Open { .. } => ("free", String::new(), self.freed(changes)),
            Change::AllowTime { .. } => ("exempt_time", String::new(), self.freed(changes)),
            Change::MovePin { from, to, .. } => ("move_pin", pin(from), pin(to)),
            Change::AllowRoom { room, .. } => {
                ("allow_room", String::new(), model.rooms[room].name.clone())
            }
            Change::Seats { room, capacity } => (
                "more_seats",
                model.rooms[room].capacity.unwrap_or(0).to_string(),
                capacity.to_string(),
            ),
            Change::AtOnce { room, meetings } => (
                "more_at_once",
                (model.rooms[room].further_meetings + 1).to_string(),
                meetings.to_string(),
            ),
            Change::Equip { ref feature, .. } => {
                ("equip", String::new(), words.about("report.quoted", feature))
            }
            Change::AddRoom { ref room, .. } => {
                // A room for lessons of no known size has one seat.
                let seats = room.capacity.filter(|&seats| seats > 1);
                let seats = seats.map(|seats| words.count("common.seats", seats));
                let has = seats.into_iter().chain(
                    room.features.iter().map(|feature| words.about("report.quoted", feature)),
                );
                let has = joined(has, ", ");
                ("add_room", String::new(), if has.is_empty() { has } else { format!(" ({has})") })
            }
            Change::AddLecturer { instead_of, ref colleague, .. } => {
                let key = if matches!(colleague, Colleague::Known(_)) {
                    "hand_over"
                } else {
                    "add_lecturer"
                };
                (key, model.lecturers[instead_of].name.clone(), colleague.name(model).to_owned())
            }
            Change::Value { rule, value } => {
                ("ease", model.rules[rule].value.to_string(), value.to_string())
            }
            Change::Reverse { rule } => {
                let listed = if let Scope::Listed(holders) = &model.rules[rule].scope {
                    holders.as_slice()
                } else {
                    &[]
                };
                (
                    "reverse",
                    String::new(),
                    joined(listed.iter().rev().map(|&holder| self.name(holder)), " → "),
                )
            }
            Change::Soften { .. } => ("soften", String::new(), String::new()),
            Change::Travel { at, minutes } => {
                ("shorter_way", model.travel[at].minutes.to_string(), minutes.to_string())
            }
            Change::Unpin { pin: from, .. } => ("unpin", pin(from), String::new()),
            Change::DropRule { .. } => ("drop_rule", String::new(), String::new()),
            Change::DropTravel { .. } => ("drop_way", String::new(), String::new()),
            Change::FewerStudents { lesson, students } => {
                ("fewer_students", model.seats_needed(lesson).to_string(), students.to_string())
            }
            Change::DropFeatures { .. } => ("drop_features", String::new(), String::new()),
            Change::Shorten { duration, .. } => ("shorten", String::new(), duration.to_string()),
            Change::FewerMeetings { quarters, .. } => {
                ("fewer_meetings", String::new(), words.number(f64::from(quarters) / 4.0))
            }
            Change::DropLesson { .. } => ("drop_lesson", String::new(), String::new()),
        };
        self.say(key, &[("name", &name), ("from", &from), ("to", &to)])
    }

    fn freed(&self, changes: &[&Change]) -> String {
        let mut times = Times::default();
        for change in changes {
            if let Change::Open { day, period, .. } | Change::AllowTime { day, period, .. } =
                **change
            {
                times.add(day, 1 << period, Weeks::EVERY);
            }
        }
        self.times(&times)
    }
}

/// Whether one sentence tells both: the same thing for several lessons, or several periods of one
/// thing.
fn are_told_together(one: &Change, other: &Change) -> bool {
    use Change::*;
    match (one, other) {
        (Open { .. }, Open { .. })
        | (AllowTime { .. }, AllowTime { .. })
        | (Seats { .. }, Seats { .. }) => one.target() == other.target(),
        (AllowRoom { room: a, .. }, AllowRoom { room: b, .. }) => a == b,
        (AddRoom { room: a, .. }, AddRoom { room: b, .. }) => a == b,
        (
            AddLecturer { instead_of: a, colleague: by_a, .. },
            AddLecturer { instead_of: b, colleague: by_b, .. },
        ) => (a, by_a) == (b, by_b),
        (Shorten { duration: a, .. }, Shorten { duration: b, .. }) => a == b,
        (FewerMeetings { quarters: a, .. }, FewerMeetings { quarters: b, .. }) => a == b,
        (DropFeatures { .. }, DropFeatures { .. }) | (DropLesson { .. }, DropLesson { .. }) => true,
        _ => false,
    }
}
