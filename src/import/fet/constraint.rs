//! One active constraint: reading the fields that many kinds share, and adding rules in its name.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::institution::{Institution, origin};
use super::names::{activity_key, visible};
use super::xml::Element;
use super::{Reading, Unread};
use crate::model::{
    Closure, Column, GroupId, Holder, Kind, Lesson, LessonId, Model, Origin, Rule, Scope, Times,
    Weeks, Weight, stretch,
};

pub(super) struct Constraint<'a, 'i> {
    /// The element's name without `Constraint`.
    pub kind: &'a str,
    pub fields: Element<'a>,
    /// `None` at 100%.
    pub weight: Option<Weight>,
    pub origin: Origin,
    pub institution: &'i mut Institution<'a>,
}

impl<'a, 'i> Constraint<'a, 'i> {
    pub fn new(
        fields: Element<'a>,
        file: &Arc<str>,
        institution: &'i mut Institution<'a>,
    ) -> Reading<Self> {
        let kind = renamed(fields.name().strip_prefix("Constraint").ok_or(Unread::Unsupported)?);
        let percent: f64 = fields.number("Weight_Percentage")?;
        if !(0.0..=100.0).contains(&percent) {
            return Err(Unread::Mistake("input.fet_weight".into()));
        }
        let weight = Weight::new(percent / 100.0).filter(|_| percent < 100.0);
        Ok(Constraint {
            kind,
            fields,
            weight,
            origin: origin(file, fields, kind.into()),
            institution,
        })
    }

    pub fn model(&self) -> &Model {
        &self.institution.model
    }

    /// A rule with this constraint's weight and line.
    pub fn rule(&self, kind: Kind, scope: Scope, value: u32) -> Rule {
        Rule { weight: self.weight, origin: self.origin.clone(), ..Rule::new(kind, scope, value) }
    }

    /// A rule whose list has lost all its activities says nothing.
    pub fn add(&mut self, rule: Rule) {
        if !matches!(&rule.scope, Scope::Listed(list) if list.is_empty()) {
            self.institution.model.rules.push(rule);
        }
    }

    /// Makes the holder unavailable at the listed times, or at less than 100% makes those times
    /// costly.
    pub fn close(&mut self, holder: Holder) -> Reading {
        let closed = self.times("Not_Available_Time")?;
        if self.weight.is_some() {
            self.add(Rule {
                when: Some(closed),
                ..self.rule(Kind::Avoid, Scope::Listed(vec![holder]), 0)
            });
        } else if !closed.is_empty() {
            let model = &mut self.institution.model;
            let closures = match holder {
                Holder::Lesson(id) => &mut model.lessons[id].closures,
                Holder::Room(id) => &mut model.rooms[id].closures,
                Holder::Group(id) => &mut model.groups[id].closures,
                Holder::Lecturer(id) => &mut model.lecturers[id].closures,
            };
            closures.push(Closure {
                closed,
                column: Column::Unavailable,
                origin: self.origin.clone(),
            });
        }
        Ok(())
    }

    /// The times of the fields of this name, each of which has a day and an hour.
    pub fn times(&self, field: &str) -> Reading<Times> {
        let mut times = Times::default();
        for time in self.fields.all(field) {
            let day = self.institution.days.find(time.required("Day")?)?;
            let hour = self.institution.hours.find(time.required("Hour")?)?;
            times.add(day, 1 << hour, Weeks::EVERY);
        }
        Ok(times)
    }

    /// These periods on each of these days.
    pub fn on_days(days: std::ops::Range<usize>, periods: u64) -> Times {
        let mut times = Times::default();
        days.for_each(|day| times.add(day, periods, Weeks::EVERY));
        times
    }

    pub fn daily(&self, periods: u64) -> Times {
        Self::on_days(0..self.model().calendar.days.len(), periods)
    }

    /// The end hour is the first one outside the interval, and is blank for the end of the day.
    pub fn interval(&self) -> Reading<Times> {
        let hours = &self.institution.hours;
        let start = hours.find(self.fields.required("Interval_Start_Hour")?)?;
        let end =
            self.fields.text_of("Interval_End_Hour").map(|end| hours.find(end)).transpose()?;
        Ok(self.daily(stretch(
            start,
            end.unwrap_or(self.model().calendar.periods).saturating_sub(start),
        )))
    }

    pub fn activity(&self, field: &str) -> Reading<LessonId> {
        self.institution
            .activities
            .find(activity_key(self.fields.required(field)?))?
            .ok_or(Unread::Inactive)
    }

    /// The active ones among the activities that an element lists.
    pub fn activities_in(&self, list: Element) -> Vec<LessonId> {
        let (activities, mut seen) = (&self.institution.activities, FxHashSet::default());
        let active = list.texts("Activity_Id").filter_map(|id| activities.get(activity_key(id))?);
        active.filter(|&id| seen.insert(id)).collect()
    }

    /// The activities that have the teacher, subject and tag that a constraint on rooms names.
    /// There an empty field is an empty name, and does not stand for any.
    pub fn named(&self) -> Reading<Vec<LessonId>> {
        self.selected_by(|field| self.fields.names(field).next())
    }

    pub fn lessons_where(&self, holds: impl Fn(LessonId, &Lesson) -> bool) -> Vec<LessonId> {
        let lessons = &self.model().lessons;
        LessonId::all(lessons).filter(|&id| holds(id, &lessons[id])).collect()
    }

    /// The activities that have each of the teacher, students, subject, tag, duration and component
    /// that is given.
    pub fn matching(&self) -> Reading<Vec<LessonId>> {
        self.selected_by(|field| self.fields.text_of(field))
    }

    fn selected_by(&self, given: impl Fn(&str) -> Option<&'a str>) -> Reading<Vec<LessonId>> {
        let (fields, institution) = (self.fields, &*self.institution);
        let teacher = given("Teacher").map(|name| institution.teachers.find(name)).transpose()?;
        let students = given("Students").map(|name| institution.students.find(name)).transpose()?;
        let sharing = students.map(|set| self.sharing_students_with(set));
        let (subject, tag) = (given("Subject").map(visible), given("Activity_Tag").map(visible));
        let (duration, component) =
            (fields.optional_number("Duration")?, fields.optional_number("Component_Number")?);
        Ok(self.lessons_where(|id, lesson| {
            subject.as_ref().is_none_or(|subject| lesson.subject == *subject)
                && tag.as_ref().is_none_or(|tag| lesson.has_label(tag))
                && teacher
                    .is_none_or(|teacher| lesson.teams.iter().any(|team| team.contains(&teacher)))
                && sharing
                    .as_ref()
                    .is_none_or(|sharing| lesson.groups.iter().any(|group| sharing[group.index()]))
                && duration.is_none_or(|duration| lesson.duration == duration as usize)
                && component.is_none_or(|component| institution.components[id.index()] == component)
        }))
    }

    /// For each group, whether it has a student of this set.
    fn sharing_students_with(&self, set: GroupId) -> Vec<bool> {
        let students = &self.model().students;
        let mut sharing = vec![false; self.model().groups.len()];
        for group in students.in_group(set).iter().flat_map(|&atom| &students.atoms[atom].groups) {
            sharing[group.index()] = true;
        }
        sharing
    }
}

/// The name that FET 7 gives a constraint that an early FET 5 called otherwise.
fn renamed(kind: &str) -> &str {
    match kind {
        "MinNDaysBetweenActivities" => "MinDaysBetweenActivities",
        "2ActivitiesConsecutive" => "TwoActivitiesConsecutive",
        "2ActivitiesGrouped" => "TwoActivitiesGrouped",
        "2ActivitiesOrdered" => "TwoActivitiesOrdered",
        "3ActivitiesGrouped" => "ThreeActivitiesGrouped",
        "ActivityPreferredTime" => "ActivityPreferredStartingTime",
        "ActivityPreferredTimes" => "ActivityPreferredStartingTimes",
        "ActivitiesPreferredTimes" => "ActivitiesPreferredStartingTimes",
        "SubjectSubjectTagPreferredRoom" => "SubjectActivityTagPreferredRoom",
        "SubjectSubjectTagPreferredRooms" => "SubjectActivityTagPreferredRooms",
        other => other,
    }
}

pub(super) fn listed(lessons: impl IntoIterator<Item = LessonId>) -> Scope {
    Scope::Listed(lessons.into_iter().map(Holder::Lesson).collect())
}
