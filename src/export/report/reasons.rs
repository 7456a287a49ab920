//! A conflict's reason in one sentence, with names and numbers.

use super::wording::{NAMED, ReportWording, closed_holders};
use crate::explain::{Cause, Conflict, PinFault};
use crate::export::{joined, labels};
use crate::model::{Fact, Holder, LessonId, RoomChoice, RoomId, RuleId, Scope};
use crate::solve::counting::Scarce;
use crate::solve::problem::Owner;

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

fn lists_lessons(scope: &Scope) -> bool {
    matches!(scope, Scope::Listed(holders) if matches!(holders[..], [Holder::Lesson(_), ..]))
}

impl ReportWording<'_> {
    pub fn reason(&self, conflict: &Conflict) -> String {
        joined([self.cause(conflict)].into_iter().chain(self.bookings(conflict)), " ")
    }

    fn cause(&self, conflict: &Conflict) -> String {
        let (model, words) = (self.model, self.words);
        let lessons: Vec<LessonId> = conflict.lessons().collect();
        let named = self.lessons(lessons.iter().copied());
        match &conflict.cause {
            &Cause::TooLong(id) => {
                let length = self.periods(model.lessons[id].duration);
                self.say(
                    "too_long",
                    &[
                        ("lesson", &self.lesson(id)),
                        ("length", &length),
                        ("day", &model.calendar.periods),
                    ],
                )
            }
            &Cause::NoSeats(id, room) => self.no_seats(id, room),
            &Cause::NoRoom(id) if model.lessons[id].features.is_empty() => {
                self.say("no_room", &[("lesson", &self.lesson(id))])
            }
            &Cause::NoRoom(id) => {
                let key = if model.lessons[id].rooms == RoomChoice::Any {
                    "no_feature"
                } else {
                    "no_feature_listed"
                };
                self.say(
                    key,
                    &[
                        ("lesson", &self.lesson(id)),
                        ("features", &self.features(&model.lessons[id].features)),
                    ],
                )
            }
            &Cause::NoTime(id) => {
                let key = if model.lessons[id].duration > 1 { "no_stretch" } else { "no_time" };
                self.say(
                    key,
                    &[
                        ("lesson", &self.lesson(id)),
                        ("n", &model.lessons[id].duration),
                        ("given", &self.obstacles(conflict)),
                    ],
                )
            }
            &Cause::BadPin(id, fault) => self.bad_pin(conflict, id, fault),
            &Cause::PinsClash(_, (day, period), shared) => {
                let time = words.time(day, period, &model.calendar);
                self.say(
                    "pins_clash",
                    &[("lessons", &named), ("time", &time), ("name", &self.holder(shared))],
                )
            }
            &Cause::Together(_, shared) => {
                self.say("together", &[("lessons", &named), ("name", &self.holder(shared))])
            }
            Cause::Contradiction(rules) => self.say(
                "contradiction",
                &[("rules", &words.list(rules.map(|id| self.rule(id)))), ("lessons", &named)],
            ),
            Cause::Shortage(shortage) => self.shortage(conflict, shortage),
            Cause::Ring(ring, periods) => {
                let (most, named) = (ring.len() / 2, self.lessons(ring.iter().copied()));
                self.say(
                    "ring",
                    &[
                        ("n", &ring.len()),
                        ("lessons", &named),
                        ("most", &most),
                        ("periods", &self.periods(*periods)),
                    ],
                )
            }
            Cause::Circle(circle) => {
                let names: Vec<String> =
                    circle.iter().chain(&circle[..1]).map(|&id| self.lesson(id)).collect();
                words.about("report.circle", names.join(" → "))
            }
            &Cause::Gaps(owner, rule) => self.gaps(conflict, &self.owner(owner, &lessons), rule),
            &Cause::ShortDays(owner, rule, lonely) => {
                let (who, least) = (self.owner(owner, &lessons), model.rules[rule].value);
                let Some(id) = lonely else {
                    return self
                        .say("short_days", &[("who", &who), ("n", &least), ("lessons", &named)]);
                };
                let length = self.periods(model.lessons[id].duration);
                self.say(
                    "lonely",
                    &[
                        ("who", &who),
                        ("n", &least),
                        ("lesson", &self.lesson(id)),
                        ("length", &length),
                    ],
                )
            }
            Cause::Rules => self.say(
                if lessons.len() < NAMED { "rules" } else { "rules_by_search" },
                &[("lessons", &named), ("given", &self.obstacles(conflict))],
            ),
            Cause::Search if conflict.is_minimal => {
                let periods =
                    conflict.open.iter().map(|periods| periods.count_ones() as usize).sum();
                self.say(
                    "search",
                    &[
                        ("n", &lessons.len()),
                        ("lessons", &named),
                        ("periods", &self.periods(periods)),
                    ],
                )
            }
            Cause::Search => self.say("unshrunk", &[("n", &lessons.len()), ("lessons", &named)]),
        }
    }

    pub fn features(&self, features: &[String]) -> String {
        self.words.list(features.iter().map(|feature| self.words.about("report.quoted", feature)))
    }

    /// The conflict's facts other than its lessons: "the rule … and the unavailable times of Ann".
    fn obstacles(&self, conflict: &Conflict) -> String {
        let (words, closed) = (self.words, closed_holders(conflict));
        let has_namesake = |id: RuleId| {
            let is_namesake = |other| other != id && self.rule(other) == self.rule(id);
            conflict.facts.iter().any(|fact| matches!(*fact, Fact::Rule(it) if is_namesake(it)))
        };
        let stated = conflict.facts.iter().filter_map(|fact| match *fact {
            // The sentence names the lessons already.
            Fact::Rule(id) if lists_lessons(&self.model.rules[id].scope) && !has_namesake(id) => {
                Some(words.about("report.the_rule", self.rule(id)))
            }
            Fact::Rule(id) => Some(words.about("report.the_rule", self.rule_for(id))),
            Fact::Travel(at) => {
                let way = &self.model.travel[at];
                Some(self.say(
                    "the_way",
                    &[("minutes", &way.minutes), ("from", &way.from), ("to", &way.to)],
                ))
            }
            _ => None,
        });
        let has_pins = matches!(conflict.cause, Cause::Rules)
            && conflict.facts.iter().any(|fact| matches!(fact, Fact::Pins(_)));
        let closures = match closed[..] {
            [] => None,
            [Holder::Lesson(_)] if conflict.lessons().count() == 1 => {
                Some(words.get("report.own_closures"))
            }
            _ => Some(words.about("report.the_closures", self.names(closed.iter().copied()))),
        };
        let all: Vec<String> =
            stated.chain(has_pins.then(|| words.get("report.the_pins"))).chain(closures).collect();
        if all.is_empty() { words.get("report.the_breaks") } else { self.some_of(all, NAMED) }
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

    fn bad_pin(&self, conflict: &Conflict, id: LessonId, fault: PinFault) -> String {
        let (lesson, name) = (&self.model.lessons[id], self.lesson(id));
        let pin = |pin| labels::pin(self.model, pin, self.words);
        match fault {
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
                &[("lesson", &name), ("pin", &pin(at)), ("given", &self.obstacles(conflict))],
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
        }
    }

    fn gaps(&self, conflict: &Conflict, who: &str, rule: RuleId) -> String {
        let rule = &self.model.rules[rule];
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
        if conflict.held.len() == conflict.lessons().count() {
            return self.say(
                "gaps_held",
                &[
                    ("who", &who),
                    ("allowed", &allowed),
                    ("held", &self.some_of(conflict.held.iter().map(held), NAMED)),
                ],
            );
        }
        self.say(
            "gaps",
            &[("who", &who), ("allowed", &allowed), ("lessons", &self.lessons(conflict.lessons()))],
        )
    }
}
