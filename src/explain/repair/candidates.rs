//! What could be changed for a conflict. A source of changes lists those of one kind, the least
//! welcome first.

use std::collections::BTreeSet;

use super::{Case, NewNames};
use crate::explain::change::{Change, Colleague, NewRoom};
use crate::explain::conflict::{Tie, lessons_in};
use crate::model::{
    Fact, Holder, LecturerId, Lesson, LessonId, Model, Origin, RoomChoice, RoomId, RuleId, Scope,
    bits,
};
use crate::rules::{PairKind, Scale, Value, When};
use crate::solve::counting::Scarce;

/// A room may take this many percent more than it has seats for, before another room is the smaller
/// change.
const OVERFULL_PERCENT: u32 = 15;
/// For each lesson, only so many further rooms are tried, those that fit best.
const MOST_ROOMS: usize = 24;
const MOST_NEW: usize = 12;
const MOST_MORE_AT_ONCE: u32 = 3;
const MOST_COLLEAGUES: usize = 3;

pub(super) struct Candidates<'a> {
    pub model: &'a Model,
    pub case: &'a Case,
    /// The facts whose closures can be opened. The conflict's own are preferred.
    pub facts: &'a [Fact],
    /// The first repairs of the other conflicts.
    pub others: &'a [Change],
    pub names: &'a NewNames,
}

pub(super) type ChangeSource = fn(&Candidates) -> Vec<Change>;

/// The sources that find a way to keep everything, in the order in which they tend to disrupt.
pub(super) const KEEPING: [ChangeSource; 12] = [
    |candidates| candidates.pins(),
    |candidates| candidates.rule_values(),
    |candidates| candidates.closures(),
    |candidates| candidates.known_rooms(),
    |candidates| candidates.rule_orders(),
    |candidates| [candidates.seats(), candidates.known_rooms()].concat(),
    |candidates| candidates.sharing(),
    |candidates| candidates.colleagues(),
    |candidates| candidates.features(),
    |candidates| candidates.new_rooms(),
    |candidates| candidates.new_lecturers(),
    |candidates| candidates.rules().map(|rule| Change::Soften { rule }).collect(),
];

pub(super) const REMOVING: [ChangeSource; 3] = [
    |candidates| candidates.demands(),
    |candidates| candidates.statements(),
    |candidates| candidates.meetings(),
];

/// Every change that keeps everything and only eases, so that all can be made at once.
pub(super) fn all_keeping(candidates: &Candidates) -> Vec<Change> {
    let all = KEEPING.iter().rev().flat_map(|source| source(candidates));
    all.filter(|change| !matches!(change, Change::Reverse { .. })).collect()
}

pub(super) fn everything(candidates: &Candidates) -> Vec<Change> {
    [candidates.meetings(), all_keeping(candidates)].concat()
}

/// The values that ease a rule, the nearest first.
pub(in crate::explain) fn eased_values(model: &Model, id: RuleId) -> Vec<u32> {
    let (rule, calendar) = (&model.rules[id], &model.calendar);
    let (days, periods) = (calendar.days.len() as u32, calendar.periods as u32);
    let up_to = |most: u32| (rule.value.saturating_add(1)..=most).collect();
    match rule.kind.about().value {
        Value::Most { of: Scale::Percent, .. } => up_to(100),
        Value::Most { of: Scale::Days, .. } => up_to(days),
        Value::Most { of: Scale::PeriodsOfDay, .. } => up_to(periods),
        Value::Most { of: Scale::PeriodsOfWeek, .. } => up_to(days * periods),
        Value::Most { of: Scale::Meetings | Scale::Other, .. } => {
            up_to(rule.value.saturating_add(days * periods))
        }
        Value::Least { .. } => (0..rule.value.min(days * periods)).rev().collect(),
        Value::Unused => Vec::new(),
    }
}

impl Candidates<'_> {
    fn lessons(&self) -> impl Iterator<Item = (LessonId, &Lesson)> + Clone {
        lessons_in(&self.case.facts).map(|id| (id, &self.model.lessons[id]))
    }

    fn rules(&self) -> impl Iterator<Item = RuleId> {
        self.case
            .facts
            .iter()
            .filter_map(|fact| if let Fact::Rule(id) = *fact { Some(id) } else { None })
    }

    fn travel(&self) -> impl Iterator<Item = usize> {
        self.case
            .facts
            .iter()
            .filter_map(|fact| if let Fact::Travel(at) = *fact { Some(at) } else { None })
    }

    /// A trial turns each of these into a move where it can.
    fn pins(&self) -> Vec<Change> {
        let pinned = self.lessons().filter(|&(id, _)| self.case.has(Fact::Pins(id)));
        pinned
            .flat_map(|(id, lesson)| {
                lesson.pins.iter().map(move |&pin| Change::Unpin { lesson: id, pin })
            })
            .collect()
    }

    fn closures(&self) -> Vec<Change> {
        // Another timetable's bookings are not the user's to open.
        let closure = |fact: &Fact| {
            let Fact::Closure(holder, at) = *fact else { return None };
            self.model.closures(holder)[at].booked_by().is_none().then_some((holder, at))
        };
        if self.case.facts.iter().all(|fact| closure(fact).is_none()) {
            return Vec::new();
        }
        let (calendar, mut changes) = (&self.model.calendar, Vec::new());
        let mut closures: Vec<(Holder, usize)> = self.facts.iter().filter_map(closure).collect();
        closures.sort_by_key(|&(holder, at)| self.case.has(Fact::Closure(holder, at)));
        for (holder, closure) in closures {
            let closed = &self.model.closures(holder)[closure].closed;
            for day in (0..calendar.days.len()).rev() {
                let periods = closed.periods(day, calendar.term()) & calendar.whole_day();
                changes.extend(bits(periods).map(|period| Change::Open {
                    holder,
                    closure,
                    day,
                    period,
                }));
            }
        }
        changes
    }

    /// The lessons that must have a room, if rooms can be part of the trouble.
    fn roomed(&self) -> impl Iterator<Item = (LessonId, &Lesson)> + Clone {
        let is_about_time = self.case.rounds == 0
            && self.case.conflict.shortage().is_some_and(|shortage| {
                !matches!(shortage.scarce, Scarce::Rooms(_) | Scarce::Turnaround(..))
            });
        let lessons = self.lessons().filter(move |_| !is_about_time || self.has_scarce_room());
        lessons.filter(|(_, lesson)| matches!(lesson.rooms, RoomChoice::Any | RoomChoice::OneOf(_)))
    }

    /// Whether a room takes part in a shortage of time: by being closed, or by being some lessons'
    /// only one.
    fn has_scarce_room(&self) -> bool {
        self.case.facts.iter().any(|fact| matches!(fact, Fact::Closure(Holder::Room(_), _)))
            || self.case.conflict.links.iter().any(|(tie, _)| matches!(tie, Tie::Room(_)))
    }

    fn plain_rooms(&self) -> impl Iterator<Item = RoomId> + Clone {
        RoomId::all(&self.model.rooms).filter(|&room| self.model.rooms[room].made_of.is_empty())
    }

    fn has_features(&self, room: RoomId, lesson: &Lesson) -> bool {
        lesson.features.iter().all(|feature| self.model.rooms[room].features.contains(feature))
    }

    /// The seats that a room lacks for a lesson, in percent of those it has.
    fn overflow(&self, room: RoomId, lesson: LessonId) -> u32 {
        let seats = self.model.seats_needed(lesson);
        self.model.rooms[room]
            .capacity
            .map_or(0, |has| seats.saturating_sub(has).saturating_mul(100).div_ceil(has.max(1)))
    }

    fn known_rooms(&self) -> Vec<Change> {
        let mut changes = Vec::new();
        for (id, lesson) in self.roomed() {
            let RoomChoice::OneOf(listed) = &lesson.rooms else { continue };
            let suits = |&room: &RoomId| {
                self.has_features(room, lesson) && self.overflow(room, id) <= OVERFULL_PERCENT
            };
            let mut rooms: Vec<RoomId> =
                self.plain_rooms().filter(|room| !listed.contains(room)).filter(suits).collect();
            rooms.sort_by_key(|&room| {
                (self.overflow(room, id), self.model.rooms[room].capacity.unwrap_or(u32::MAX))
            });
            changes.extend(
                rooms
                    .into_iter()
                    .take(MOST_ROOMS)
                    .rev()
                    .map(|room| Change::AllowRoom { lesson: id, room }),
            );
        }
        changes
    }

    fn seats(&self) -> Vec<Change> {
        let mut wanted = BTreeSet::new();
        for (id, lesson) in self.roomed() {
            let rooms = self.plain_rooms().filter(|&room| self.has_features(room, lesson));
            let overflows =
                rooms.map(|room| (self.overflow(room, id), room, self.model.seats_needed(id)));
            wanted.extend(
                overflows.filter(|(overflow, ..)| (1..=OVERFULL_PERCENT).contains(overflow)),
            );
        }
        wanted
            .into_iter()
            .rev()
            .map(|(_, room, capacity)| Change::Seats { room, capacity })
            .collect()
    }

    /// Lets a room that is shared already hold more meetings at once.
    fn sharing(&self) -> Vec<Change> {
        let allowed: BTreeSet<RoomId> =
            self.roomed().flat_map(|(id, _)| self.model.rooms_allowed(id)).collect();
        let shared =
            allowed.iter().copied().filter(|&room| self.model.rooms[room].further_meetings > 0);
        let more = |by: u32| {
            shared.clone().map(move |room| Change::AtOnce {
                room,
                meetings: self.model.rooms[room].further_meetings + 1 + by,
            })
        };
        (1..=MOST_MORE_AT_ONCE).rev().flat_map(more).collect()
    }

    fn features(&self) -> Vec<Change> {
        let mut wanted = BTreeSet::new();
        for (id, lesson) in self.roomed().filter(|(_, lesson)| !lesson.features.is_empty()) {
            for room in self
                .model
                .rooms_allowed(id)
                .into_iter()
                .filter(|&room| self.overflow(room, id) == 0)
            {
                let missing = lesson
                    .features
                    .iter()
                    .filter(|feature| !self.model.rooms[room].features.contains(feature));
                wanted.extend(missing.map(|feature| (room, feature)));
            }
        }
        wanted
            .into_iter()
            .map(|(room, feature)| Change::Equip { room, feature: feature.clone() })
            .collect()
    }

    /// Numbers and names for new rooms or lecturers, the last first: as many as the shortfall could
    /// take, and none that the input or another repair has.
    fn newcomers(&self, stem: &str, is_taken: impl Fn(&str) -> bool) -> Vec<(u32, String)> {
        let week = self.model.calendar.days.len() * self.model.calendar.periods;
        let shortfall = self
            .case
            .conflict
            .shortage()
            .map_or(0, |s| (s.needed - s.available) * s.stretch / s.turns);
        let names = (1..)
            .map(|number| (number, format!("{stem} {number}")))
            .filter(|(_, name)| !is_taken(name));
        let mut names: Vec<_> =
            names.take((2 + self.case.rounds / 2 + shortfall / week).min(MOST_NEW)).collect();
        names.reverse();
        names
    }

    fn new_rooms(&self) -> Vec<Change> {
        let is_taken = |name: &str| {
            self.model.rooms.iter().any(|room| room.name == name)
                || self.others.iter().any(
                    |change| matches!(change, Change::AddRoom { room, .. } if room.name == name),
                )
        };
        let has_seats = self.model.rooms.iter().any(|room| room.capacity.is_some());
        let mut lessons: Vec<(LessonId, &Lesson)> = self.roomed().collect();
        lessons.sort_by_key(|&(id, _)| std::cmp::Reverse(self.model.seats_needed(id)));
        let mut changes = Vec::new();
        for (number, name) in self.newcomers(&self.names.room, is_taken) {
            for &(id, lesson) in &lessons {
                // A room in no building would be no way from anywhere.
                let like = self
                    .model
                    .rooms_allowed(id)
                    .into_iter()
                    .next()
                    .filter(|_| !self.model.travel.is_empty());
                let room = NewRoom {
                    number,
                    name: name.clone(),
                    capacity: has_seats.then(|| self.model.seats_needed(id).max(1)),
                    building: like.and_then(|room| self.model.rooms[room].building.clone()),
                    features: lesson.features.clone(),
                };
                changes.push(Change::AddRoom { lesson: id, room });
            }
        }
        changes
    }

    /// Each lesson with each of its lecturers who has more to do with the conflict than that
    /// lesson.
    fn busy_lecturers(&self) -> Vec<(LessonId, LecturerId)> {
        let of = |(id, lesson): (LessonId, &Lesson)| {
            let has_room = lesson.teams.len() + MOST_NEW + MOST_COLLEAGUES <= Lesson::MAX_TEAMS;
            lesson
                .teams
                .first()
                .filter(|_| has_room)
                .into_iter()
                .flatten()
                .map(move |&lecturer| (id, lecturer))
                .collect::<Vec<_>>()
        };
        let mut pairs: Vec<(LessonId, LecturerId)> = self.lessons().flat_map(of).collect();
        let is_about_rooms = self.case.conflict.shortage().is_some_and(|shortage| {
            matches!(shortage.scarce, Scarce::Rooms(_) | Scarce::Turnaround(..))
        });
        let all = pairs.clone();
        pairs.retain(|&(lesson, lecturer)| {
            self.case.facts.iter().any(
                |fact| matches!(*fact, Fact::Closure(Holder::Lecturer(id), _) if id == lecturer),
            ) || !is_about_rooms && all.iter().any(|&(other, id)| id == lecturer && other != lesson)
        });
        pairs
    }

    /// Those who teach the same subject elsewhere.
    fn colleagues(&self) -> Vec<Change> {
        let mut changes = Vec::new();
        for (id, instead_of) in self.busy_lecturers() {
            let lesson = &self.model.lessons[id];
            let alike = self.model.lessons.iter().filter(|other| other.subject == lesson.subject);
            let is_free = |other: &LecturerId| {
                self.lessons()
                    .flat_map(|(_, lesson)| &lesson.teams)
                    .all(|team| !team.contains(other))
            };
            let known: BTreeSet<LecturerId> =
                alike.flat_map(|other| other.teams.concat()).collect();
            let colleagues =
                known.into_iter().filter(is_free).take(MOST_COLLEAGUES).map(Colleague::Known);
            changes.extend(colleagues.map(|colleague| Change::AddLecturer {
                lesson: id,
                instead_of,
                colleague,
            }));
        }
        changes
    }

    fn new_lecturers(&self) -> Vec<Change> {
        let is_taken = |name: &str| {
            self.model.lecturers.iter().any(|lecturer| lecturer.name == name)
                || self.others.iter().any(|change| {
                    matches!(change, Change::AddLecturer { colleague, .. }
                        if colleague.name(self.model) == name)
                })
        };
        let mut pairs = self.busy_lecturers();
        pairs.sort_by_key(|&(id, _)| {
            self.model.lessons[id].quarters as usize * self.model.lessons[id].duration
        });
        let offer = |(number, name): (u32, String)| {
            let colleague = Colleague::New(number, name);
            pairs.iter().map(move |&(lesson, instead_of)| Change::AddLecturer {
                lesson,
                instead_of,
                colleague: colleague.clone(),
            })
        };
        self.newcomers(&self.names.lecturer, is_taken).into_iter().flat_map(offer).collect()
    }

    fn rule_values(&self) -> Vec<Change> {
        let of_rules = self.rules().flat_map(|id| [self.eased_values(id), self.allowed_times(id)]);
        let mut steps: Vec<(u32, Change)> =
            of_rules.flatten().chain(self.travel().flat_map(|at| self.shorter_ways(at))).collect();
        steps.sort_by_key(|(by, _)| std::cmp::Reverse(*by));
        steps.into_iter().map(|(_, change)| change).collect()
    }

    /// Each with the number of steps by which it eases the rule.
    fn eased_values(&self, id: RuleId) -> Vec<(u32, Change)> {
        let step = |value: u32| {
            (value.abs_diff(self.model.rules[id].value), Change::Value { rule: id, value })
        };
        eased_values(self.model, id).into_iter().map(step).collect()
    }

    fn allowed_times(&self, id: RuleId) -> Vec<(u32, Change)> {
        let (rule, calendar) = (&self.model.rules[id], &self.model.calendar);
        let of_day = |day: usize| {
            let listed = rule.when.as_ref().map_or(0, |when| when.periods(day, calendar.term()));
            let barred = match rule.kind.about().when {
                When::Barred => listed,
                When::Allowed => !listed,
                When::Unused | When::Optional | When::Needed => 0,
            };
            bits(barred & calendar.whole_day())
                .map(move |period| (1, Change::AllowTime { rule: id, day, period }))
        };
        (0..calendar.days.len()).flat_map(of_day).collect()
    }

    fn shorter_ways(&self, at: usize) -> impl Iterator<Item = (u32, Change)> {
        let (bells, stated) = (&self.model.calendar.bells, self.model.travel[at].minutes);
        let pauses: BTreeSet<u32> =
            bells.windows(2).map(|pair| pair[1].start.saturating_sub(pair[0].end).into()).collect();
        let shorter = pauses.into_iter().filter(move |&pause| pause > 0 && pause < stated);
        shorter.map(move |minutes| (stated - minutes, Change::Travel { at, minutes }))
    }

    /// Turning all rules of a circle round makes another circle, so a trial takes these one at a
    /// time.
    fn rule_orders(&self) -> Vec<Change> {
        let orders = |&id: &RuleId| {
            let rule = &self.model.rules[id];
            rule.kind.is_ordered() && matches!(rule.scope, Scope::Listed(_))
        };
        self.rules().filter(orders).map(|rule| Change::Reverse { rule }).collect()
    }

    /// Asks less of the rooms.
    fn demands(&self) -> Vec<Change> {
        let mut changes = Vec::new();
        for (id, lesson) in self.roomed() {
            changes.extend(
                (!lesson.features.is_empty()).then_some(Change::DropFeatures { lesson: id }),
            );
            let capacities = self
                .model
                .rooms_allowed(id)
                .into_iter()
                .filter_map(|room| self.model.rooms[room].capacity);
            let fewer: BTreeSet<u32> = capacities
                .filter(|&seats| (1..self.model.seats_needed(id)).contains(&seats))
                .collect();
            changes.extend(
                fewer.into_iter().map(|students| Change::FewerStudents { lesson: id, students }),
            );
        }
        changes
    }

    fn statements(&self) -> Vec<Change> {
        let rules = self.rules().map(|rule| Change::DropRule { rule });
        rules.chain(self.travel().map(|at| Change::DropTravel { at })).chain(self.pins()).collect()
    }

    /// With every lesson dropped there is a timetable, so this source always has a repair.
    fn meetings(&self) -> Vec<Change> {
        let is_paired = |id: LessonId| {
            let mut rules = self
                .model
                .rules
                .iter()
                .filter(|rule| rule.kind.as_pair().is_some_and(PairKind::pairs_off));
            rules.any(|rule| {
                rule.scope == Scope::AllLessons
                    || matches!(&rule.scope, Scope::Listed(holders)
                        if holders.contains(&Holder::Lesson(id)))
            })
        };
        let mut cuts: Vec<(usize, Change)> = Vec::new();
        for (id, lesson) in self.lessons() {
            let joined =
                if let Origin::Row { joined, .. } = &lesson.origin { joined.len() } else { 0 };
            cuts.push((
                usize::MAX / 2 + lesson.meeting_count() + joined,
                Change::DropLesson { lesson: id },
            ));
            let spare = if is_paired(id) {
                0
            } else {
                lesson.meeting_count().saturating_sub(lesson.pins.len().max(1))
            };
            let fewer = (1..=spare as u32).filter_map(|by| {
                Some((by as usize, lesson.quarters.checked_sub(4 * by).filter(|&left| left > 0)?))
            });
            cuts.extend(
                fewer
                    .map(|(by, quarters)| (2 * by, Change::FewerMeetings { lesson: id, quarters })),
            );
            let shorter = 1..lesson.duration.min(self.model.calendar.periods + 1);
            cuts.extend(shorter.map(|duration| {
                (
                    2 * (lesson.duration - duration) * lesson.meeting_count() - 1,
                    Change::Shorten { lesson: id, duration },
                )
            }));
        }
        cuts.sort_by_key(|(depth, _)| std::cmp::Reverse(*depth));
        cuts.into_iter().map(|(_, change)| change).collect()
    }
}
