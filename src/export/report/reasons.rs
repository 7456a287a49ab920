//! A conflict's reason, with names and numbers.

use super::grounds::{Sentence, rules_in};
use super::wording::{NAMED, ReportWording};
use crate::explain::{Cause, Conflict, PinFault};
use crate::export::{joined, labels};
use crate::model::{Fact, LessonId, RoomChoice, RoomId, RuleId, Weeks};
use crate::solve::counting::Scarce;
use crate::solve::problem::Owner;
use crate::words::Arguments;

/// What causes that can be told together have in common. It ends the key of their heading.
pub(super) fn kind(conflict: &Conflict) -> Option<&'static str> {
    match &conflict.cause {
        Cause::NoSeats(..) => Some("seats"),
        Cause::NoRoom(_) => Some("rooms"),
        Cause::NoTime(_) | Cause::TooLong(_) => Some("times"),
        Cause::BadPin(..) | Cause::PinsClash(..) => Some("pins"),
        Cause::Shortage(shortage) => match shortage.scarce {
            Scarce::Periods(Owner::Person(_)) | Scarce::Allowance(Owner::Person(_), _) => {
                Some("loads")
            }
            Scarce::Days(_) => Some("days"),
            _ => None,
        },
        _ => None,
    }
}

impl ReportWording<'_> {
    pub fn reason(&self, conflict: &Conflict) -> String {
        let first = self.cause(conflict);
        let grounds = self.further_grounds(conflict, &first);
        joined([first.text].into_iter().chain(grounds).chain(self.bookings(conflict)), " ")
    }

    fn cause(&self, conflict: &Conflict) -> Sentence {
        let lessons: Vec<LessonId> = conflict.lessons().collect();
        let named = self.lessons(lessons.iter().copied());
        let whole = |text| Sentence::whole(text, conflict);
        let rules = || self.rules(&rules_in(&conflict.facts));
        match &conflict.cause {
            &Cause::TooLong(id) => whole(self.too_long(id)),
            &Cause::NoSeats(id, room) => whole(self.no_seats(id, room)),
            &Cause::NoRoom(id) => whole(self.no_room(id)),
            &Cause::NoTime(id) => whole(self.no_time(conflict, id)),
            &Cause::BadPin(id, fault) => self.bad_pin(conflict, id, fault),
            &Cause::PinsClash(_, (day, period), shared) => {
                let time = self.words.time(day, period, &self.model.calendar);
                whole(self.say(
                    "pins_clash",
                    &[("lessons", &named), ("time", &time), ("name", &self.holder(shared))],
                ))
            }
            &Cause::Together(_, shared) => whole(self.say(
                "together",
                &[("lessons", &named), ("rule", &rules()), ("name", &self.holder(shared))],
            )),
            Cause::Contradiction(rules) => {
                let rules = self.words.list(rules.map(|id| self.rule(id)));
                whole(self.say("contradiction", &[("rules", &rules), ("lessons", &named)]))
            }
            Cause::NoCommonLecturer => {
                whole(self.say("no_common_lecturer", &[("rule", &rules()), ("lessons", &named)]))
            }
            Cause::Shortage(shortage) => self.shortage(conflict, shortage),
            Cause::Ring(ring, periods) => self.ring(conflict, ring, *periods),
            Cause::Circle(circle) => self.circle(conflict, circle),
            &Cause::Gaps(owner, rule) => {
                let text = self.gaps(conflict, &self.owner(owner, &lessons), rule);
                Sentence::telling(text, [Fact::Rule(rule)])
            }
            &Cause::ShortDays(owner, rule, lonely) => {
                let text = self.short_days(&named, &self.owner(owner, &lessons), rule, lonely);
                Sentence::telling(text, [Fact::Rule(rule)])
            }
            Cause::Rules => whole(self.say(
                if lessons.len() < NAMED { "rules" } else { "rules_by_search" },
                &[("lessons", &named), ("given", &self.obstacles(conflict, true))],
            )),
            Cause::Search => Sentence::telling(self.search(conflict, &lessons), []),
        }
    }

    fn too_long(&self, id: LessonId) -> String {
        let (length, day) = (self.model.lessons[id].duration, self.model.calendar.periods);
        let (lesson, length) = (self.lesson(id), self.periods(length));
        self.say("too_long", &[("lesson", &lesson), ("length", &length), ("day", &day)])
    }

    fn no_room(&self, id: LessonId) -> String {
        let lesson = &self.model.lessons[id];
        let key = match lesson.rooms {
            _ if lesson.features.is_empty() => "no_room",
            RoomChoice::Any => "no_feature",
            _ => "no_feature_listed",
        };
        let features = self.features(&lesson.features);
        self.say(key, &[("lesson", &self.lesson(id)), ("features", &features)])
    }

    fn no_time(&self, conflict: &Conflict, id: LessonId) -> String {
        let (length, given) = (self.model.lessons[id].duration, self.obstacles(conflict, false));
        let key = if length > 1 { "no_stretch" } else { "no_time" };
        self.say(key, &[("lesson", &self.lesson(id)), ("n", &length), ("given", &given)])
    }

    fn ring(&self, conflict: &Conflict, ring: &[LessonId], periods: usize) -> Sentence {
        let (named, periods) = (self.lessons(ring.iter().copied()), self.periods(periods));
        let most = ring.len() / 2;
        let text = self.say(
            "ring",
            &[("n", &ring.len()), ("lessons", &named), ("most", &most), ("periods", &periods)],
        );
        Sentence::telling(self.with_uncounted(text, conflict, ring, Weeks::EVERY), [])
    }

    fn circle(&self, conflict: &Conflict, circle: &[LessonId]) -> Sentence {
        let names = circle.iter().chain(circle.first()).map(|&id| self.lesson(id));
        let kind = |id: &RuleId| self.model.rules[*id].kind;
        let mut rules = rules_in(&conflict.facts);
        rules.retain(|id| kind(id).is_ordered());
        let is_of_starts = rules.iter().all(|id| kind(id).as_pair().is_none());
        let text = self.say(
            if is_of_starts { "circle_of_starts" } else { "circle" },
            &[("rules", &self.rules(&rules)), ("name", &joined(names, " → "))],
        );
        Sentence::telling(text, rules.into_iter().map(Fact::Rule))
    }

    fn short_days(&self, lessons: &str, who: &str, id: RuleId, lonely: Option<LessonId>) -> String {
        let (rule, least) = (self.rule(id), self.model.rules[id].value);
        let common: &Arguments = &[("who", &who), ("n", &least), ("rule", &rule)];
        let Some(id) = lonely else {
            return self.say("short_days", &[common, &[("lessons", &lessons)]].concat());
        };
        let (lesson, length) = (self.lesson(id), self.periods(self.model.lessons[id].duration));
        self.say("lonely", &[common, &[("lesson", &lesson), ("length", &length)]].concat())
    }

    fn search(&self, conflict: &Conflict, lessons: &[LessonId]) -> String {
        let (count, named) = (lessons.len(), self.lessons(lessons.iter().copied()));
        if !conflict.is_minimal {
            return self.say("unshrunk", &[("n", &count), ("lessons", &named)]);
        }
        let periods = self.periods(conflict.open.iter().map(|it| it.count_ones() as usize).sum());
        let text = self.say("search", &[("n", &count), ("lessons", &named), ("periods", &periods)]);
        self.with_uncounted(text, conflict, lessons, Weeks::EVERY)
    }

    pub fn features(&self, features: &[String]) -> String {
        self.words.list(features.iter().map(|feature| self.words.about("report.quoted", feature)))
    }

    fn no_seats(&self, id: LessonId, room: RoomId) -> String {
        let (lesson, room) = (&self.model.lessons[id], &self.model.rooms[room]);
        let key = if lesson.rooms == RoomChoice::Any && lesson.features.is_empty() {
            "no_seats"
        } else {
            "no_seats_listed"
        };
        let students = self.words.count("common.students", self.model.seats_needed(id));
        let seats = self.words.count("common.seats", room.capacity.unwrap_or(0));
        let reason = self.say(
            key,
            &[
                ("lesson", &self.lesson(id)),
                ("students", &students),
                ("room", &room.name),
                ("seats", &seats),
            ],
        );
        let is_sure = Some(self.model.headcount(id).sure) > room.capacity;
        if is_sure { reason } else { format!("{reason} {}", self.say("estimated_seats", &[])) }
    }

    fn bad_pin(&self, conflict: &Conflict, id: LessonId, fault: PinFault) -> Sentence {
        let (lesson, name) = (&self.model.lessons[id], self.lesson(id));
        let pin = |pin| labels::pin(self.model, pin, self.words);
        let text = match fault {
            PinFault::TooMany => {
                let meetings = self.words.count("common.meetings", lesson.meeting_count());
                self.say(
                    "pins_too_many",
                    &[("lesson", &name), ("pins", &lesson.pins.len()), ("meetings", &meetings)],
                )
            }
            PinFault::Overlap(a, b) => self
                .say("pins_overlap", &[("lesson", &name), ("first", &pin(a)), ("second", &pin(b))]),
            PinFault::Closed(at) => self.say(
                "pin_closed",
                &[
                    ("lesson", &name),
                    ("pin", &pin(at)),
                    ("given", &self.obstacles(conflict, false)),
                ],
            ),
            PinFault::Room(room) => {
                self.say("pin_room", &[("lesson", &name), ("room", &self.model.rooms[room].name)])
            }
            PinFault::Misfit => self.say(
                "pin_misfit",
                &[
                    ("lesson", &name),
                    ("pin", &self.some_of(lesson.pins.iter().copied().map(pin), NAMED)),
                ],
            ),
        };
        match fault {
            PinFault::Misfit => Sentence::telling(text, [Fact::Pins(id)]),
            PinFault::TooMany | PinFault::Overlap(..) | PinFault::Closed(_) | PinFault::Room(_) => {
                Sentence::whole(text, conflict)
            }
        }
    }

    fn gaps(&self, conflict: &Conflict, who: &str, id: RuleId) -> String {
        let rule = &self.model.rules[id];
        let allowed = match rule.kind.fill(rule.value).limits_gaps() {
            _ if rule.value == 0 => self.words.get("report.no_gaps"),
            (true, _) => self.words.count("report.gaps_a_day", rule.value),
            (false, _) => self.words.count("report.gaps_a_week", rule.value),
        };
        let held = |&(id, day, period): &(LessonId, usize, usize)| {
            self.say(
                "held",
                &[
                    ("lesson", &self.lesson(id)),
                    ("time", &self.words.time(day, period, &self.model.calendar)),
                ],
            )
        };
        let common: &Arguments = &[("who", &who), ("allowed", &allowed), ("rule", &self.rule(id))];
        if conflict.held.len() == conflict.lessons().count() {
            let held = self.some_of(conflict.held.iter().map(held), NAMED);
            return self.say("gaps_held", &[common, &[("held", &held)]].concat());
        }
        self.say("gaps", &[common, &[("lessons", &self.lessons(conflict.lessons()))]].concat())
    }
}
