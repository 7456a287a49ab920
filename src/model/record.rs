//! A timetable as a file holds it: meetings by name, which outlive the input that they were made
//! from.

use std::sync::Arc;

use super::{Calendar, LessonId, Meeting, Model, Timetable, Weeks};

/// One meeting by name. What the file does not say is empty.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Record {
    /// The lesson's id.
    pub lesson: String,
    pub n: Option<usize>,
    pub subject: String,
    pub kind: String,
    pub groups: Vec<String>,
    pub day: String,
    /// The first period, counted from 0.
    pub period: usize,
    /// When that begins, in minutes after midnight, where the file has bells of its own.
    pub start: Option<u16>,
    /// The period's `Calendar::period_label`, as the file gives it.
    pub label: Option<String>,
    /// Today's calendar has no such period, so `period` is the earlier calendar's number.
    pub has_lost_period: bool,
    /// The days, periods and weeks that the file was made for, if it says.
    pub calendar: Option<Arc<Calendar>>,
    pub duration: Option<usize>,
    /// One of `WEEK_PATTERNS` where the file has a word for them, since a file need not say how
    /// long the term is.
    pub weeks: Option<Weeks>,
    pub rooms: Vec<String>,
    pub lecturers: Vec<String>,
    /// Where the file states it, for messages.
    pub address: String,
    /// It comes from a list or a grid, so its id and its number are not the user's.
    pub is_found: bool,
}

impl Record {
    pub const WEEK_PATTERNS: [Weeks; 3] = [Weeks::EVERY, Weeks::ODD, Weeks::EVEN];

    pub fn of(meeting: &Meeting, model: &Model) -> Record {
        let lesson = &model.lessons[meeting.lesson];
        Record {
            lesson: lesson.id.clone(),
            n: Some(meeting.n),
            subject: lesson.subject.clone(),
            kind: lesson.kind.clone(),
            groups: lesson.groups.iter().map(|&id| model.groups[id].name.clone()).collect(),
            day: model.calendar.days.get(meeting.day).cloned().unwrap_or_default(),
            period: meeting.period,
            label: model.calendar.period_label(meeting.period),
            duration: Some(lesson.duration),
            weeks: Some(meeting.weeks),
            rooms: meeting.rooms.iter().map(|&id| model.rooms[id].name.clone()).collect(),
            lecturers: meeting
                .lecturers
                .iter()
                .map(|&id| model.lecturers[id].name.clone())
                .collect(),
            ..Record::default()
        }
    }

    /// The weeks, with a pattern cut down to those of `term`.
    pub fn weeks_within(&self, term: Weeks) -> Option<Weeks> {
        self.weeks
            .map(|weeks| if Self::WEEK_PATTERNS.contains(&weeks) { weeks & term } else { weeks })
    }

    /// The subject, or the lesson's id where the file gives none.
    pub fn title(&self) -> &str {
        if self.subject.is_empty() { &self.lesson } else { &self.subject }
    }
}

/// An earlier timetable, matched with today's input.
#[derive(Clone, Debug, Default)]
pub(crate) struct Earlier {
    /// Every earlier meeting, with the lesson and number that it has today, unless it is gone.
    pub records: Vec<(Record, Option<(LessonId, usize)>)>,
    /// Those that still exist and start on a day and period that still exist, each with one of its
    /// lesson's choices of weeks. Rooms and lecturers that are gone are left out, and any rule may
    /// be broken.
    pub timetable: Timetable,
    /// The same, with a likely successor for each room and lecturer that is gone. A search starts
    /// here.
    pub start: Timetable,
    /// What is taken to be the same thing as before, under another name or number.
    pub renamed: Vec<Renamed>,
    /// The days, rooms and lecturers that it names and today's input lacks, sorted: gone, or
    /// mistyped by hand.
    pub strangers: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Renamed {
    pub what: Thing,
    pub from: String,
    pub to: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Thing {
    Day,
    /// A period's number.
    Period,
    /// A period's first bell, or its name.
    Time,
    /// The number of weeks in the term.
    Weeks,
    Group,
    Subject,
    Type,
}

impl Thing {
    /// Its name in `result.json` and in the keys of messages.
    pub fn name(self) -> &'static str {
        match self {
            Thing::Day => "day",
            Thing::Period => "period",
            Thing::Time => "time",
            Thing::Weeks => "weeks",
            Thing::Group => "group",
            Thing::Subject => "subject",
            Thing::Type => "type",
        }
    }
}
