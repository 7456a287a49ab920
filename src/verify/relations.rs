//! Rules on pairs and sets: how the meetings of a set of lessons lie to each other.

use super::index::{Held, MeetingIndex, pairs};
use super::{Audit, Who};
use crate::model::{Kind, LessonId, Rule, RuleId, Weeks, bits, stretch};
use crate::rules::{PairKind, SetKind};

pub(super) fn check(index: &MeetingIndex, audit: &mut Audit) {
    for (id, rule) in
        index.rules().filter(|(_, rule)| matches!(rule.kind, Kind::Pair(_) | Kind::Set(_)))
    {
        index.for_lesson_sets(rule, |who, lessons| {
            let meetings = index.of_any(lessons.iter().copied().map(Who::Lesson));
            let term = index.model.calendar.term();
            Set { index, id, rule, who, lessons, meetings: &meetings, term, audit }.check();
        });
    }
}

/// One rule on one set of lessons.
struct Set<'a> {
    index: &'a MeetingIndex<'a>,
    id: RuleId,
    rule: &'a Rule,
    who: Who,
    lessons: &'a [LessonId],
    /// In the order of the week.
    meetings: &'a [&'a Held<'a>],
    term: Weeks,
    audit: &'a mut Audit,
}

impl Set<'_> {
    fn check(&mut self) {
        match self.rule.kind {
            Kind::Pair(kind) => self.check_pairs(kind),
            Kind::Set(SetKind::SameRoom) => self.same_room(),
            Kind::Set(SetKind::MaxAtOnce) => self.max_at_once(),
            Kind::Week(_) | Kind::Route(_) | Kind::Meeting(_) => {}
        }
    }

    fn check_pairs(&mut self, kind: PairKind) {
        let value = i64::from(self.rule.value);
        let days = |a: &Held, b: &Held| a.day.abs_diff(b.day) as i64;
        let adjacent = |a: &Held, b: &Held| a.day == b.day && a.time_to(b) == 0;
        let rooms_differ = |a: &Held, b: &Held| a.room.zip(b.room).is_some_and(|(a, b)| a != b);
        match kind {
            PairKind::DaysApart => self.in_shared_weeks(|a, b| value - days(a, b)),
            PairKind::MaxDaysApart => self.in_every_week(|a, b| days(a, b) - value),
            PairKind::PeriodsApart => {
                self.in_shared_weeks(|a, b| if a.day == b.day { value - a.time_to(b) } else { 0 })
            }
            PairKind::NotSameTime => self.in_shared_weeks(|a, b| {
                if a.day == b.day { (a.periods() & b.periods()).count_ones() } else { 0 }
            }),
            PairKind::SameDay => self.in_every_week(|a, b| a.day != b.day),
            PairKind::SamePeriod => self.in_every_week(|a, b| a.start != b.start),
            PairKind::SameRoomIfAdjacent => {
                self.in_shared_weeks(|a, b| adjacent(a, b) && rooms_differ(a, b))
            }
            PairKind::AdjacentIfSameDay => {
                self.in_shared_weeks(|a, b| a.day == b.day && !adjacent(a, b))
            }
            PairKind::SameTime => {
                pairs(self.lessons).for_each(|(&a, &b)| self.pair_off(a, b, |held| held.start))
            }
            PairKind::RightBefore => self.right_before(),
            PairKind::Before | PairKind::BeforeIfSameDay => self.before(),
            PairKind::InOneBlock => self.in_one_block(),
            PairKind::EndsDay | PairKind::EndsLecturersDay => {
                self.no_other(|held, other| other.start > held.start)
            }
            PairKind::BeginsDay | PairKind::BeginsLecturersDay => {
                self.no_other(|held, other| other.start < held.start)
            }
        }
    }

    /// Fewer units than none are none.
    fn broken(&mut self, units: impl Into<i64>, weeks: Weeks, meetings: &[&Held]) {
        let units = u64::try_from(units.into()).unwrap_or(0);
        self.audit.broken(
            self.index.model,
            (self.id, self.who),
            (units, weeks),
            meetings.iter().map(|held| held.at),
        );
    }

    fn in_shared_weeks<U: Into<i64>>(&mut self, units: impl Fn(&Held, &Held) -> U) {
        pairs(self.meetings)
            .for_each(|(a, b)| self.broken(units(a, b), a.weeks & b.weeks, &[a, b]));
    }

    fn in_every_week<U: Into<i64>>(&mut self, units: impl Fn(&Held, &Held) -> U) {
        pairs(self.meetings).for_each(|(a, b)| self.broken(units(a, b), self.term, &[a, b]));
    }

    /// Pairs each meeting of one row with a meeting of the other that starts on its day at
    /// `wanted`.
    fn pair_off(&mut self, first: LessonId, second: LessonId, wanted: impl Fn(&Held) -> usize) {
        let (index, both) = (self.index, [first, second].map(Who::Lesson));
        if index.is_too_early(self.rule, both.into_iter()) {
            return;
        }
        let mut seconds: Vec<_> = index.of(both[1]).collect();
        let mut firsts: Vec<_> = index.of(both[0]).collect();
        firsts.retain(|a| {
            let partner = seconds.iter().position(|b| (b.day, b.start) == (a.day, wanted(a)));
            partner.map(|at| seconds.remove(at)).is_none()
        });
        self.broken(firsts.len().min(seconds.len()) as i64, self.term, &[firsts, seconds].concat());
    }

    fn right_before(&mut self) {
        let breaks = &self.index.model.calendar.breaks;
        let term = self.term;
        let next = |held: &Held| {
            held.end + (breaks.periods(held.day, term) >> held.end).trailing_ones() as usize
        };
        self.lessons.windows(2).for_each(|rows| self.pair_off(rows[0], rows[1], next));
    }

    fn before(&mut self) {
        let index = self.index;
        for (&first, &second) in pairs(self.lessons) {
            for a in index.of(Who::Lesson(first)) {
                for b in index.of(Who::Lesson(second)).filter(|b| (a.day, a.end) > (b.day, b.start))
                {
                    if self.rule.kind == Kind::Before {
                        self.broken(1, self.term, &[a, b])
                    } else {
                        self.broken(a.day == b.day, a.weeks & b.weeks, &[a, b])
                    }
                }
            }
        }
    }

    fn same_room(&mut self) {
        let mut rooms: Vec<_> = self.meetings.iter().filter_map(|held| held.room).collect();
        rooms.sort_unstable();
        rooms.dedup();
        self.broken(rooms.len() as i64 - i64::from(self.rule.value), self.term, self.meetings);
    }

    fn in_one_block(&mut self) {
        let (model, term) = (self.index.model, self.term);
        let lessons = self.lessons.iter().map(|&id| &model.lessons[id]);
        let block: usize = lessons.map(|lesson| lesson.meeting_count() * lesson.duration).sum();
        self.in_every_week(|a, b| {
            let (start, end) = (a.start.min(b.start), a.end.max(b.end));
            let reach = stretch(start, end - start) & !model.calendar.breaks.periods(a.day, term);
            a.day != b.day || a.time_to(b) < 0 || reach.count_ones() as usize > block
        });
    }

    fn max_at_once(&mut self) {
        for weeks in self.index.alike_weeks(self.meetings) {
            for day in self.meetings.chunk_by(|a, b| a.day == b.day) {
                let when = self
                    .rule
                    .when
                    .as_ref()
                    .map_or(u64::MAX, |when| when.periods(day[0].day, weeks));
                for period in bits(when & day.iter().fold(0, |busy, held| busy | held.periods())) {
                    let mut under_way = day.to_vec();
                    under_way.retain(|held| {
                        held.weeks.meets(weeks) && (held.start..held.end).contains(&period)
                    });
                    self.broken(
                        under_way.len() as i64 - i64::from(self.rule.value),
                        weeks,
                        &under_way,
                    );
                }
            }
        }
    }

    /// No meeting that shares a student, or a lecturer, with a covered one lies on its day in a way
    /// that is `wrong`.
    fn no_other(&mut self, wrong: impl Fn(&Held, &Held) -> bool) {
        let index = self.index;
        for &held in self.meetings {
            let others = if matches!(self.rule.kind, Kind::EndsDay | Kind::BeginsDay) {
                index.of_any(index.students_at(held.meeting.lesson))
            } else {
                index
                    .held
                    .iter()
                    .filter(|other| other.day == held.day && share_lecturer(held, other))
                    .collect()
            };
            for other in others {
                self.broken(
                    other.day == held.day && wrong(held, other),
                    held.weeks & other.weeks,
                    &[held, other],
                );
            }
        }
    }
}

fn share_lecturer(a: &Held, b: &Held) -> bool {
    a.lesson
        .teams
        .iter()
        .flatten()
        .any(|lecturer| b.lesson.teams.iter().any(|team| team.contains(lecturer)))
}
