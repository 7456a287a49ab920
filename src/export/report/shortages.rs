//! A count that does not add up, in one sentence.

use super::wording::{NAMED, ReportWording, closed_holders};
use crate::explain::Conflict;
use crate::export::joined;
use crate::model::{Fact, Holder, LessonId, Person, RoomId};
use crate::solve::counting::{Scarce, Shortage};
use crate::solve::problem::Owner;
use crate::words::Arguments;

/// A count over several weeks as that of an average one, where it divides.
fn per_week(shortage: &Shortage) -> Shortage {
    let Shortage { needed, available, turns, .. } = *shortage;
    let by =
        if needed.is_multiple_of(turns) && available.is_multiple_of(turns) { turns } else { 1 };
    Shortage {
        needed: needed / by,
        available: available / by,
        turns: turns / by,
        ..shortage.clone()
    }
}

impl ReportWording<'_> {
    /// "a week", "in odd weeks" or "in 2 weeks".
    fn span(&self, shortage: &Shortage) -> String {
        let runs_in = |id: &LessonId| {
            let lesson = &self.model.lessons[*id];
            lesson.quarters.is_multiple_of(4) && lesson.weeks == self.model.calendar.term()
        };
        match self.words.weeks(shortage.weeks, &self.model.calendar) {
            _ if shortage.turns > 1 => self.words.count("report.in_weeks", shortage.turns),
            weeks if weeks.is_empty() || shortage.lessons.iter().all(runs_in) => {
                self.words.get("report.a_week")
            }
            weeks => self.words.about("report.a_week_in", weeks),
        }
    }

    pub fn shortage(&self, conflict: &Conflict, shortage: &Shortage) -> String {
        let shortage = &per_week(shortage);
        let Shortage { scarce, lessons, needed, available, stretch, .. } = shortage;
        let amount = |count: usize| match (scarce, *stretch) {
            (Scarce::Days(_), _) => self.words.count("common.days", count),
            (_, 1) => self.periods(count),
            (_, length) => self.say("stretches", &[("n", &count), ("length", &length)]),
        };
        let lecturers = |ids: &[_]| self.names(ids.iter().copied().map(Holder::Lecturer));
        let (key, who, names) = match scarce {
            Scarce::Periods(Owner::Person(person)) => {
                let (key, names) = self.overload(conflict, shortage, *person);
                (key, self.owner(Owner::Person(*person), lessons), names)
            }
            Scarce::Periods(Owner::Rule(rule)) => ("kept_apart", String::new(), self.rule(*rule)),
            Scarce::Place | Scarce::SharedPeriods if lessons.len() == 1 => {
                ("alone", String::new(), String::new())
            }
            Scarce::Place | Scarce::SharedPeriods | Scarce::Periods(Owner::Room(_)) => {
                ("in_pairs", String::new(), String::new())
            }
            Scarce::Allowance(Owner::Rule(rule), _) => {
                ("lessons_allowance", String::new(), self.rule(*rule))
            }
            Scarce::Allowance(owner, rules) => (
                if conflict.facts.len() > conflict.lessons().count() + rules.len() {
                    "allowance_at_times"
                } else {
                    "allowance"
                },
                self.owner(*owner, lessons),
                self.words.list(rules.iter().map(|&id| self.rule(id))),
            ),
            Scarce::Days(rule) if self.model.rules[*rule].value > 1 => {
                ("days_far", String::new(), self.rule(*rule))
            }
            Scarce::Days(rule) => ("days", String::new(), self.rule(*rule)),
            Scarce::AtOnce(rule) => ("at_once", String::new(), self.rule(*rule)),
            Scarce::Rooms(rooms) => {
                let only_rooms_close =
                    closed_holders(conflict).iter().all(|holder| matches!(holder, Holder::Room(_)));
                let key = if only_rooms_close { "rooms" } else { "rooms_at_times" };
                (
                    key,
                    self.room_needs(lessons, rooms),
                    self.names(rooms.iter().copied().map(Holder::Room)),
                )
            }
            Scarce::Turnaround(rule, rooms) => (
                "turnaround",
                self.names(rooms.iter().copied().map(Holder::Room)),
                self.rule(*rule),
            ),
            Scarce::Teaching { owners, rules, is_rounded } => {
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
                let who = self.some_of(owners.iter().map(name), NAMED);
                (key, who, self.words.list(rules.iter().map(|&id| self.rule(id))))
            }
            Scarce::Lecturers(pool) => ("lecturers", String::new(), lecturers(pool)),
            Scarce::WholeLessons(pool) => ("whole_lessons", String::new(), lecturers(pool)),
        };
        let named = self.lessons(lessons.iter().copied());
        let (span, needed_amount, available_amount) =
            (self.span(shortage), amount(*needed), amount(*available));
        let arguments: &Arguments = &[
            ("who", &who),
            ("names", &names),
            ("lessons", &named),
            ("needed", &needed_amount),
            ("span", &span),
            ("available", &available_amount),
            ("n", available),
        ];
        joined([self.say(key, arguments)].into_iter().chain(self.shared_seats(scarce)), " ")
    }

    /// Why a shared room may count for fewer meetings than its `at once`.
    fn shared_seats(&self, scarce: &Scarce) -> Option<String> {
        let Scarce::Rooms(rooms) = scarce else { return None };
        let mut rooms = rooms.iter().map(|&id| &self.model.rooms[id]);
        let room = rooms.find(|room| room.further_meetings > 0 && room.capacity.is_some())?;
        let seats = self.words.count("common.seats", room.capacity?);
        let at_once = room.further_meetings + 1;
        Some(self.say("shared_seats", &[("room", &room.name), ("n", &at_once), ("seats", &seats)]))
    }

    /// The key of the sentence on one person's load, and the others whose times confine it.
    fn overload(
        &self,
        conflict: &Conflict,
        shortage: &Shortage,
        person: Person,
    ) -> (&'static str, String) {
        let is_own = |holder: &Holder| match (*holder, person) {
            (Holder::Lecturer(id), Person::Lecturer(own)) => id == own,
            (Holder::Group(id), Person::Students(atom)) => {
                self.model.students.atoms[atom].groups.contains(&id)
            }
            _ => false,
        };
        let calendar = &self.model.calendar;
        let others: Vec<Holder> =
            closed_holders(conflict).into_iter().filter(|holder| !is_own(holder)).collect();
        let has_only_closures =
            conflict.facts.iter().all(|fact| matches!(fact, Fact::Lesson(_) | Fact::Closure(..)));
        let key = match others.as_slice() {
            _ if shortage.stretch > 1 => "long_lessons",
            _ if shortage.available == shortage.turns * calendar.days.len() * calendar.periods => {
                "overload"
            }
            [] if has_only_closures => "overload_available",
            [
                Holder::Lecturer(_) | Holder::Group(_),
                ..,
                Holder::Lecturer(_) | Holder::Group(_),
            ] if has_only_closures => "shared_hours",
            _ => "confined",
        };
        (key, self.names(others))
    }

    /// "7 lessons that need “fume hood”", or "12 lessons of 31 students or more".
    fn room_needs(&self, lessons: &[LessonId], rooms: &[RoomId]) -> String {
        let model = self.model;
        let mut features =
            lessons.first().map(|&id| model.lessons[id].features.clone()).unwrap_or_default();
        features.retain(|feature| {
            lessons.iter().all(|&id| model.lessons[id].features.contains(feature))
        });
        let seats = lessons.iter().map(|&id| model.seats_needed(id)).min().unwrap_or(0);
        let mut others = RoomId::all(&model.rooms).filter(|room| !rooms.contains(room)).peekable();
        let size_decides = others.peek().is_some()
            && others.all(|room| model.rooms[room].capacity.is_some_and(|has| has < seats));
        match lessons {
            _ if !features.is_empty() => self.say(
                "with_features",
                &[("n", &lessons.len()), ("features", &self.features(&features))],
            ),
            _ if size_decides => {
                self.say("with_students", &[("n", &lessons.len()), ("students", &seats)])
            }
            _ => self.say(
                "these_lessons",
                &[("n", &lessons.len()), ("lessons", &self.lessons(lessons.iter().copied()))],
            ),
        }
    }
}
