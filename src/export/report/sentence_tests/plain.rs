//! What a conflict's facts allow, asked of the verifier one meeting at a time.

use std::collections::BTreeSet;

use crate::explain::Conflict;
use crate::model::{
    Fact, GroupId, Holder, Kind, LecturerId, LessonId, Meeting, Model, Person, RoomId, RuleId,
    Times, Timetable, Weeks,
};
use crate::verify::audit;

/// A week of the term, a day and a period.
pub(super) type Period = (usize, usize, usize);

pub(super) struct Plain<'a> {
    pub model: &'a Model,
    /// The model with only the conflict's unavailable times, pins and rules on one meeting.
    part: Model,
    /// Those that are counted together.
    pub weeks: Vec<usize>,
}

impl<'a> Plain<'a> {
    pub fn new(model: &'a Model, conflict: &Conflict, weeks: Vec<usize>) -> Plain<'a> {
        let mut part = model.clone();
        for fact in model.facts().into_iter().filter(|fact| !conflict.facts.contains(fact)) {
            match fact {
                Fact::Closure(holder, at) => {
                    part.closures_mut(holder)[at].closed = Times::default()
                }
                Fact::Pins(id) => part.lessons[id].pins.clear(),
                Fact::Lesson(_) | Fact::Rule(_) | Fact::Travel(_) => {}
            }
        }
        let rules =
            RuleId::all(&model.rules).filter(|&id| conflict.facts.contains(&Fact::Rule(id)));
        let rules = rules.map(|id| model.rules[id].clone());
        part.rules = rules.filter(|rule| matches!(rule.kind, Kind::Meeting(_))).collect();
        Plain { model, part, weeks }
    }

    /// How often a lesson meets in the weeks.
    pub fn meetings(&self, id: LessonId) -> usize {
        self.model.lessons[id].quarters as usize * self.weeks.len() / 4
    }

    pub fn load(&self, id: LessonId) -> usize {
        self.meetings(id) * self.model.lessons[id].duration
    }

    pub fn has(&self, person: Person, id: LessonId) -> bool {
        let teams = &self.model.lessons[id].teams;
        match person {
            Person::Lecturer(own) => !teams.is_empty() && teams.iter().all(|it| it.contains(&own)),
            Person::Students(atom) => self.model.atoms_at(id).contains(&atom),
        }
    }

    pub fn holders_of(&self, person: Person) -> Vec<Holder> {
        let group = |&id: &GroupId| Holder::Group(id);
        match person {
            Person::Lecturer(id) => vec![Holder::Lecturer(id)],
            Person::Students(atom) => {
                self.model.students.atoms[atom].groups.iter().map(group).collect()
            }
        }
    }

    /// All that the cells of these holders close.
    pub fn closed(&self, holders: &[Holder]) -> Vec<Times> {
        closed_in(self.model, holders)
    }

    /// Those of them that are among the facts.
    pub fn closed_by_facts(&self, holders: &[Holder]) -> Vec<Times> {
        closed_in(&self.part, holders)
    }

    pub fn free(&self, closed: &[Times]) -> BTreeSet<Period> {
        let calendar = &self.model.calendar;
        let days = self
            .weeks
            .iter()
            .flat_map(|&week| (0..calendar.days.len()).map(move |day| (week, day)));
        let all = days.flat_map(|(week, day)| (0..calendar.periods).map(move |at| (week, day, at)));
        let is_closed = |times: &Times, (week, day, period): Period| {
            times.periods(day, Weeks::only(week)) >> period & 1 == 1
        };
        all.filter(|&period| !closed.iter().any(|times| is_closed(times, period))).collect()
    }

    /// Every way to hold one of a lesson's meetings with nothing else in the timetable.
    pub fn places(&self, id: LessonId) -> Vec<Meeting> {
        let lesson = &self.model.lessons[id];
        let teams = if lesson.teams.is_empty() { vec![Vec::new()] } else { lesson.teams.clone() };
        let rooms = RoomId::all(&self.model.rooms).map(|room| vec![room]).chain([Vec::new()]);
        let times: BTreeSet<_> = self.free(&[]).into_iter().map(|it| (it.1, it.2)).collect();
        let mut places = Vec::new();
        for (rooms, lecturers) in
            rooms.flat_map(|it| teams.iter().map(move |team| (it.clone(), team)))
        {
            for weeks in lesson.week_choices(1) {
                places.extend(times.iter().map(|&(day, period)| {
                    let (rooms, lecturers) = (rooms.clone(), lecturers.clone());
                    Meeting { lesson: id, n: 1, day, period, weeks, rooms, lecturers }
                }));
            }
        }
        places.retain(|it| {
            audit(&self.part, &Timetable { meetings: vec![it.clone()] }).faults.is_empty()
        });
        places
    }

    /// The periods that any of the lessons can cover, as taught by this lecturer or by anyone.
    pub fn open(&self, lessons: &[LessonId], by: Option<LecturerId>) -> BTreeSet<Period> {
        let places = lessons.iter().flat_map(|&id| self.places(id));
        let mut open = BTreeSet::new();
        for place in places.filter(|place| by.is_none_or(|id| place.lecturers.contains(&id))) {
            let periods = place.period..place.period + self.model.lessons[place.lesson].duration;
            for &week in self.weeks.iter().filter(|&&week| place.weeks.meets(Weeks::only(week))) {
                open.extend(periods.clone().map(|period| (week, place.day, period)));
            }
        }
        open
    }
}

fn closed_in(model: &Model, holders: &[Holder]) -> Vec<Times> {
    holders.iter().flat_map(|&holder| model.closures(holder)).map(|it| it.closed.clone()).collect()
}

/// How many stretches of a length fit into some periods side by side.
pub(super) fn stretches(periods: &BTreeSet<Period>, length: usize) -> usize {
    let periods: Vec<Period> = periods.iter().copied().collect();
    periods.chunk_by(|a, b| (a.0, a.1, a.2 + 1) == *b).map(|run| run.len() / length).sum()
}
