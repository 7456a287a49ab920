//! Finds the plain reasons for which a rule can never be broken. Finding none proves nothing.

use rustc_hash::FxHashSet;

use super::{Holder, Kind, Lesson, LessonId, Model, Room, RoomChoice, Rule, Scope, stretch};
use crate::rules::set::Limits;
use crate::rules::team::Takes;
use crate::rules::week::{Excused, Taken, Week};
use crate::rules::{Aspect, Scale, Value, WeekKind, When};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Idle {
    /// It sees no lesson of those whom it is for.
    NoLessons,
    /// It sees none of this one of several whom it lists. It may bind the others.
    Someone(Holder),
    /// It is for each row by itself, and no row can break it alone.
    EachRowAlone,
    TooFewMeetings,
    Value,
    NoTimes,
    /// It is about changes of room, building or campus, and the input has no two.
    OneSite,
    /// It is about choices of lecturers, and no lesson has one.
    NoChoice,
}

/// What is worked out once to look at many rules.
pub(crate) struct ReachOfRules<'m> {
    model: &'m Model,
    /// The lessons of each atom, and of each lecturer.
    of_atom: Vec<Vec<LessonId>>,
    of_lecturer: Vec<Vec<LessonId>>,
}

impl Model {
    pub fn reach_of_rules(&self) -> ReachOfRules<'_> {
        let mut of_atom = vec![Vec::new(); self.students.atoms.len()];
        let mut of_lecturer = vec![Vec::new(); self.lecturers.len()];
        let lists_groups =
            |rule: &Rule| listed(rule).iter().any(|holder| matches!(holder, Holder::Group(_)));
        let needs_atoms = self.rules.iter().any(|rule| rule.wish.is_none() && lists_groups(rule));
        for id in LessonId::all(&self.lessons) {
            let atoms = if needs_atoms { self.atoms_at(id) } else { Vec::new() };
            atoms.into_iter().for_each(|atom| of_atom[atom.index()].push(id));
            self.lessons[id]
                .teams
                .iter()
                .flatten()
                .for_each(|lecturer| of_lecturer[lecturer.index()].push(id));
        }
        ReachOfRules { model: self, of_atom, of_lecturer }
    }
}

fn listed(rule: &Rule) -> &[Holder] {
    if let Scope::Listed(holders) = &rule.scope { holders } else { &[] }
}

impl ReachOfRules<'_> {
    pub fn why_idle(&self, rule: &Rule) -> Option<Idle> {
        let unseen: Vec<Holder> = listed(rule)
            .iter()
            .copied()
            .filter(|&holder| !self.sees_any_of(rule, holder))
            .collect();
        let has_lessons = |wanted: fn(&Lesson) -> bool| {
            self.model.lessons.iter().any(|lesson| rule.sees(lesson) && wanted(lesson))
        };
        let covers_any = match &rule.scope {
            Scope::Groups => has_lessons(|lesson| !lesson.groups.is_empty()),
            Scope::Lecturers => has_lessons(|lesson| !lesson.teams.is_empty()),
            Scope::Lessons | Scope::AllLessons => has_lessons(|_| true),
            Scope::Listed(holders) => unseen.len() < holders.len(),
        };
        let has_no_times = rule.when.as_ref().is_some_and(|when| when.is_empty())
            && rule.kind.about().when != When::Allowed;
        let is_person = |holder: &&Holder| matches!(holder, Holder::Group(_) | Holder::Lecturer(_));
        (!covers_any)
            .then_some(Idle::NoLessons)
            .or(has_no_times.then_some(Idle::NoTimes))
            .or_else(|| self.has_idle_value(rule).then_some(Idle::Value))
            .or_else(|| self.lacks_sites(rule).then_some(Idle::OneSite))
            .or_else(|| self.lacks_choices(rule).then_some(Idle::NoChoice))
            .or_else(|| self.lacks_meetings(rule))
            .or_else(|| unseen.iter().find(is_person).copied().map(Idle::Someone))
    }

    fn sees_any_of(&self, rule: &Rule, holder: Holder) -> bool {
        let model = self.model;
        let sees = |&id: &LessonId| rule.sees(&model.lessons[id]);
        match holder {
            Holder::Lesson(id) => sees(&id),
            Holder::Lecturer(id) => self.of_lecturer[id.index()].iter().any(sees),
            Holder::Group(id) => model
                .students
                .in_group(id)
                .iter()
                .flat_map(|atom| &self.of_atom[atom.index()])
                .any(sees),
            Holder::Room(_) => model
                .lessons
                .iter()
                .any(|lesson| rule.sees(lesson) && lesson.rooms != RoomChoice::NoRoom),
        }
    }

    fn has_idle_value(&self, rule: &Rule) -> bool {
        let (days, periods) = (self.model.calendar.days.len(), self.model.calendar.periods);
        match rule.kind.about().value {
            Value::Most { of: Scale::PeriodsOfDay, .. } => rule.value as usize >= periods,
            Value::Most { of: Scale::PeriodsOfWeek, .. } => rule.value as usize >= days * periods,
            Value::Most { of: Scale::Days, .. } => rule.value as usize >= days,
            Value::Most { of: Scale::Percent, .. } => rule.value >= 100,
            Value::Least { .. } => {
                rule.value == 0 && !rule.kind.as_pair().is_some_and(|kind| kind.keeps_apart(0))
            }
            Value::Most { of: Scale::Meetings | Scale::Other, .. } | Value::Unused => false,
        }
    }

    fn lacks_sites(&self, rule: &Rule) -> bool {
        let site: fn(&Room) -> Option<&String> = match rule.kind.about().looks_at {
            // A rule on one meeting can be broken by having no room.
            _ if matches!(rule.kind, Kind::Meeting(_)) => return false,
            Aspect::Time | Aspect::Lecturers => return false,
            Aspect::Campus => |room| room.campus.as_ref(),
            Aspect::Building => |room| room.building.as_ref(),
            Aspect::Room => |room| Some(&room.name),
        };
        let mut sites = self.model.rooms.iter().filter_map(site);
        let first = sites.next();
        let limits_rooms = matches!(rule.kind, Kind::Set(_)) && rule.value == 0;
        first.is_none() || !limits_rooms && sites.all(|site| Some(site) == first)
    }

    fn lacks_choices(&self, rule: &Rule) -> bool {
        matches!(rule.kind, Kind::Team(kind) if kind.takes() == Takes::Alternatives)
            && self.model.lessons.iter().all(|lesson| lesson.teams.len() < 2 || !rule.sees(lesson))
    }

    /// For a rule on lessons alone, if none of its sets has the meetings to break it.
    fn lacks_meetings(&self, rule: &Rule) -> Option<Idle> {
        let all = self.model.lessons.iter().filter(|lesson| rule.sees(lesson));
        let lesson = |holder: &Holder| {
            if let Holder::Lesson(id) = *holder { Some(&self.model.lessons[id]) } else { None }
        };
        let together: Vec<&Lesson> = match &rule.scope {
            Scope::Groups | Scope::Lecturers => return None,
            Scope::Lessons => {
                let mut tried = FxHashSet::default();
                let mut unlike = all.filter(|lesson| {
                    tried.insert((lesson.quarters, lesson.duration, lesson.weeks))
                });
                return unlike
                    .all(|lesson| self.cannot_break(rule, &[lesson]))
                    .then_some(Idle::EachRowAlone);
            }
            Scope::AllLessons => all.collect(),
            Scope::Listed(holders) => {
                let lessons: Vec<&Lesson> = holders.iter().map(lesson).collect::<Option<_>>()?;
                lessons.into_iter().filter(|lesson| rule.sees(lesson)).collect()
            }
        };
        self.cannot_break(rule, &together).then_some(Idle::TooFewMeetings)
    }

    fn cannot_break(&self, rule: &Rule, lessons: &[&Lesson]) -> bool {
        let meetings: usize = lessons.iter().map(|lesson| lesson.meeting_count()).sum();
        lessons.len() < rule.kind.fewest_listed()
            || match rule.kind {
                Kind::Pair(kind) => meetings < 2 && !kind.is_with_others(),
                Kind::Set(kind) => match kind.limits() {
                    Limits::DifferentRooms => meetings <= rule.value as usize,
                    Limits::MeetingsAtOnce => lessons.len() <= rule.value as usize,
                    Limits::OrderOfRows | Limits::Other => false,
                },
                Kind::Week(kind) => {
                    meetings == 1
                        && rule.when.is_none()
                        && self.holds_anywhere(kind, rule, lessons[0])
                }
                Kind::Route(_) | Kind::Meeting(_) | Kind::Team(_) => false,
            }
    }

    /// Whether a week with just one meeting of the lesson keeps the rule wherever that is, as does
    /// a week without it.
    fn holds_anywhere(&self, kind: WeekKind, rule: &Rule, lesson: &Lesson) -> bool {
        let calendar = &self.model.calendar;
        let (when, excused) = (
            vec![calendar.whole_day(); calendar.days.len()],
            vec![Excused::default(); calendar.days.len()],
        );
        let holds = |day: usize, taken: Taken| {
            let mut days = vec![Taken::default(); calendar.days.len()];
            days[day] = taken;
            let week =
                Week { days: &days, excused: &excused, periods: calendar.periods, pending: 0 };
            kind.units(rule.value, week, &when) <= rule.tolerance
        };
        let starts = 0..(calendar.periods + 1).saturating_sub(lesson.duration);
        let mut meetings =
            starts.map(|start| Taken { busy: stretch(start, lesson.duration), starts: 1 << start });
        holds(0, Taken::default())
            && meetings.all(|taken| (0..calendar.days.len()).all(|day| holds(day, taken)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::testing::scattered;
    use crate::verify::{Breach, audit};

    #[test]
    fn a_rule_that_is_called_idle_is_never_broken() {
        let mut reasons = FxHashSet::default();
        for seed in 0..4000 {
            let (mut model, timetable) = scattered(seed);
            model.rules.iter_mut().for_each(|rule| rule.value *= 1 + u32::from(seed % 3 == 0));
            let (reach, found) = (model.reach_of_rules(), audit(&model, &timetable));
            // Scattered meetings also take rooms that they may not, and overlap their own row's.
            let is_wild = |fault: &crate::verify::Fault| {
                matches!(fault.breach, Breach::Clash(crate::verify::Who::Lesson(_)))
            };
            let has_rooms = model.lessons.iter().all(|lesson| lesson.rooms != RoomChoice::NoRoom);
            for (at, rule) in
                model.rules.iter().enumerate().filter(|_| !found.faults.iter().any(is_wild))
            {
                let lists_rooms =
                    listed(rule).iter().any(|holder| matches!(holder, Holder::Room(_)));
                let is_route = matches!(rule.kind, Kind::Route(_));
                let idle = reach.why_idle(rule).filter(|idle| !matches!(idle, Idle::Someone(_)));
                let Some(idle) = idle.filter(|&idle| {
                    (has_rooms || !lists_rooms) && !(is_route && idle == Idle::Value)
                }) else {
                    continue;
                };
                let breaks = |fault: &crate::verify::Fault| {
                    matches!(fault.breach, Breach::Rule { rule, .. }
                        if rule.index() == at)
                };
                assert!(
                    !found.faults.iter().any(breaks) && found.by_rule(&model)[at].0 == 0,
                    "seed {seed}: {idle:?} {rule:?}"
                );
                reasons.insert(format!("{idle:?}"));
            }
        }
        assert!(reasons.len() >= 5, "{reasons:?}");
    }
}
