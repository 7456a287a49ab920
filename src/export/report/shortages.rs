//! A count that does not add up, in one sentence.

use super::grounds::Sentence;
use super::wording::ReportWording;
use crate::explain::Conflict;
use crate::export::joined;
use crate::model::{Fact, Holder, LessonId, RoomId, RuleId};
use crate::solve::counting::{Scarce, Shortage};
use crate::solve::problem::Owner;
use crate::words::Arguments;

/// The sentences whose number is that of the periods open to some lessons.
const COUNTS_OF_OPEN_PERIODS: [&str; 9] = [
    "confined",
    "shared_hours",
    "alone",
    "in_pairs",
    "kept_apart",
    "at_once",
    "rooms",
    "rooms_at_times",
    "lecturers_at_times",
];

/// The sentence for a shortage, with the names that go into it.
#[derive(Default)]
pub(super) struct Choice {
    pub key: &'static str,
    pub who: String,
    pub names: String,
    /// Those that are counted.
    pub lessons: Vec<LessonId>,
    /// Whether it speaks of someone's load, though they have other lessons too.
    pub is_part_of_load: bool,
    /// See [`Sentence`].
    pub tells: Vec<Fact>,
}

impl Choice {
    pub fn of(key: &'static str, lessons: &[LessonId]) -> Choice {
        Choice { key, lessons: lessons.to_vec(), ..Choice::default() }
    }
}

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

    pub fn shortage(&self, conflict: &Conflict, shortage: &Shortage) -> Sentence {
        let shortage = &per_week(shortage);
        let Shortage { scarce, needed, available, stretch, .. } = shortage;
        let amount = |count: usize| match (scarce, *stretch) {
            (Scarce::Days(_), _) => self.words.count("common.days", count),
            (_, 1) => self.periods(count),
            (_, length) => self.say("stretches", &[("n", &count), ("length", &length)]),
        };
        let Choice { key, who, names, lessons, is_part_of_load, tells } =
            self.choice(conflict, shortage);
        let (named, mut span) = (self.lessons(lessons.iter().copied()), self.span(shortage));
        if is_part_of_load {
            span = format!("{span} ({named})");
        }
        let arguments: &Arguments = &[
            ("who", &who),
            ("names", &names),
            ("lessons", &named),
            ("needed", &amount(*needed)),
            ("span", &span),
            ("available", &amount(*available)),
            ("n", available),
        ];
        let mut text = self.say(key, arguments);
        if COUNTS_OF_OPEN_PERIODS.contains(&key) {
            text = self.with_uncounted(text, conflict, &lessons, shortage.weeks);
        }
        Sentence { text: joined([text].into_iter().chain(self.shared_seats(scarce)), " "), tells }
    }

    fn choice(&self, conflict: &Conflict, shortage: &Shortage) -> Choice {
        let lessons = &shortage.lessons;
        let by_rule = |key, rule: &RuleId| Choice {
            names: self.rule(*rule),
            tells: vec![Fact::Rule(*rule)],
            ..Choice::of(key, lessons)
        };
        let rooms_named = |rooms: &[RoomId]| self.names(rooms.iter().copied().map(Holder::Room));
        match &shortage.scarce {
            Scarce::Periods(Owner::Person(person)) => self.overload(conflict, shortage, *person),
            Scarce::Periods(Owner::Rule(rule)) => by_rule("kept_apart", rule),
            Scarce::Place | Scarce::SharedPeriods if lessons.len() == 1 => {
                Choice::of("alone", lessons)
            }
            Scarce::Place | Scarce::SharedPeriods | Scarce::Periods(Owner::Room(_)) => {
                Choice::of("in_pairs", lessons)
            }
            Scarce::Allowance(Owner::Rule(rule), _) => by_rule("lessons_allowance", rule),
            Scarce::Allowance(owner, rules) => self.allowance(conflict, shortage, *owner, rules),
            Scarce::Days(rule) if self.model.rules[*rule].value > 1 => by_rule("days_far", rule),
            Scarce::Days(rule) => by_rule("days", rule),
            Scarce::AtOnce(rule) => by_rule("at_once", rule),
            Scarce::Rooms(rooms) => {
                let is_plain = |fact: &Fact| {
                    matches!(fact, Fact::Lesson(_) | Fact::Closure(Holder::Room(_), _))
                };
                let key =
                    if conflict.facts.iter().all(is_plain) { "rooms" } else { "rooms_at_times" };
                let (who, names) = (self.room_needs(lessons, rooms), rooms_named(rooms));
                Choice { who, names, ..Choice::of(key, lessons) }
            }
            Scarce::Turnaround(rule, rooms) => {
                Choice { who: rooms_named(rooms), ..by_rule("turnaround", rule) }
            }
            Scarce::Teaching { owners, rules, is_rounded } => {
                self.least_loads(conflict, lessons, owners, rules, *is_rounded)
            }
            Scarce::Lecturers(pool) => self.too_few_lecturers(conflict, shortage, pool),
            Scarce::WholeLessons(pool) => Choice {
                names: self.lecturers(pool),
                tells: self.closures_of_lecturers(conflict, pool),
                ..Choice::of("whole_lessons", lessons)
            },
            Scarce::Pool { lecturers, rules, is_rounded, uncounted } => {
                let mut counted = lessons.clone();
                counted.retain(|id| !uncounted.contains(id));
                self.pool(conflict, &counted, lecturers, rules, *is_rounded)
            }
        }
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
