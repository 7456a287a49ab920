//! A repair in words: one sentence for each thing to do.

use super::wording::{NAMED, ReportWording};
use crate::explain::{Change, Colleague, Repair, Target};
use crate::export::{joined, labels};
use crate::model::{Holder, LessonId, RuleId, Scope, Times, Weeks};

/// A limit on names that no list reaches.
pub(super) const ALL: usize = usize::MAX - 1;

/// A change, and those whom it is for if it is of a rule and not for all of them.
pub(super) type ToldChange<'c> = (&'c Change, &'c [Holder]);

impl ReportWording<'_> {
    /// Where edits tell the rest, a long list of things to do is cut short.
    pub fn repair(&self, repair: &Repair) -> String {
        // A menu has the most welcome changes last.
        let changes = repair.changes.iter().rev().map(|change| (change, &[][..]));
        if repair.edits.is_empty() {
            joined(self.steps(changes, ALL), " ")
        } else {
            self.first_steps(changes)
        }
    }

    pub fn first_steps<'c>(&self, changes: impl Iterator<Item = ToldChange<'c>>) -> String {
        let mut steps = self.steps(changes, NAMED);
        if steps.len() > NAMED + 1 {
            let more = steps.split_off(NAMED).len();
            steps.push(self.words.count("report.more_changes", more));
        }
        joined(steps, " ")
    }

    /// A sentence for each thing to do, with up to `most` names in each.
    pub fn steps<'c>(
        &self,
        changes: impl Iterator<Item = ToldChange<'c>>,
        most: usize,
    ) -> Vec<String> {
        let mut groups: Vec<Vec<ToldChange>> = Vec::new();
        for change in changes {
            match groups.iter_mut().find(|group| self.are_told_together(group[0], change)) {
                Some(group) => group.push(change),
                None => groups.push(vec![change]),
            }
        }
        groups.iter().map(|group| self.step(group, most)).collect()
    }

    /// The rule of the first change, for all whom the changes are for.
    fn changed_rule(&self, id: RuleId, told: &[ToldChange], most: usize) -> String {
        let mut holders: Vec<Holder> = Vec::new();
        for &(change, who) in told {
            let Target::Rule(id) = change.target() else { continue };
            match &self.model.rules[id].scope {
                Scope::Listed(listed) if who.is_empty() => holders.extend(listed),
                _ => holders.extend(who),
            }
        }
        holders.sort_unstable();
        holders.dedup();
        if told.iter().all(|it| it.1.is_empty() && it.0.target() == Target::Rule(id)) {
            return self.rule_for(id);
        }
        let names = self.some_of(holders.into_iter().map(|holder| self.name(holder)), most);
        self.say("rule_for", &[("rule", &self.rule(id)), ("name", &names)])
    }

    /// Also the same change of rules that say the same for different people.
    fn are_told_together(&self, (one, who): ToldChange, (other, others): ToldChange) -> bool {
        let are_alike = |one: RuleId, other: RuleId| {
            let is_listed = |id: RuleId| matches!(self.model.rules[id].scope, Scope::Listed(_));
            let rule = &self.model.rules[one];
            (one == other || is_listed(one) && is_listed(other) && rule.kind.is_on_days())
                && self.rule(one) == self.rule(other)
        };
        match (one.target(), other.target()) {
            (Target::Rule(own), Target::Rule(others))
                if !matches!(one, Change::AllowTime { .. }) =>
            {
                are_alike(own, others) && one.for_rule(others) == *other
            }
            _ => who == others && are_of_one_thing(one, other),
        }
    }

    fn step(&self, told: &[ToldChange], most: usize) -> String {
        let changes: &[&Change] = &told.iter().map(|&(change, _)| change).collect::<Vec<_>>();
        let (model, words) = (self.model, self.words);
        let lesson_of = |change: &&Change| {
            if let Target::Holder(Holder::Lesson(id)) = change.target() { Some(id) } else { None }
        };
        let mut ids: Vec<LessonId> = changes.iter().filter_map(lesson_of).collect();
        ids.sort_unstable();
        ids.dedup();
        let name = match changes[0].target() {
            Target::Holder(Holder::Lesson(_)) => self.some_of(
                ids.iter().map(|&id| self.lesson(id)),
                if most == NAMED { 2 } else { most },
            ),
            Target::Holder(holder) => self.holder(holder),
            Target::Rule(id) => self.changed_rule(id, told, most),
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
fn are_of_one_thing(one: &Change, other: &Change) -> bool {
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
