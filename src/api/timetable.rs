//! Meetings by name, as a result gives them and as `verify` and `solve_from` take them.

use super::error::{Error, ErrorKind};
use crate::import;
use crate::model::{self, Model, Record, Weeks};
use crate::words::phrase;

/// When, where and by whom one of a lesson's meetings is held.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Meeting {
    /// The lesson's id.
    pub lesson: String,
    /// Which of the lesson's meetings this is, counted from 1.
    pub n: usize,
    /// The day's name, one of [`Input::days`](crate::Input::days).
    pub day: String,
    /// The first period, counted from 1.
    pub period: usize,
    /// The periods that it lasts.
    pub duration: usize,
    /// The weeks of the term in which it is held, counted from 1. In a meeting of your own, none
    /// stands for all of the lesson's.
    pub weeks: Vec<usize>,
    /// No room, one room, or a combined room followed by its parts.
    pub rooms: Vec<String>,
    /// All who teach it.
    pub lecturers: Vec<String>,
    /// The lesson's subject.
    pub subject: String,
    /// The lesson's type, such as `lecture`.
    pub kind: String,
    /// The lesson's groups.
    pub groups: Vec<String>,
}

impl Meeting {
    /// A meeting of one period in all of its lesson's weeks, with no room and no lecturer yet.
    pub fn new(lesson: impl Into<String>, n: usize, day: impl Into<String>, period: usize) -> Self {
        Meeting {
            lesson: lesson.into(),
            n,
            day: day.into(),
            period,
            duration: 1,
            weeks: Vec::new(),
            rooms: Vec::new(),
            lecturers: Vec::new(),
            subject: String::new(),
            kind: String::new(),
            groups: Vec::new(),
        }
    }

    pub(super) fn of(meeting: &model::Meeting, model: &Model) -> Meeting {
        let Record { lesson, day, rooms, lecturers, subject, kind, groups, .. } =
            Record::of(meeting, model);
        Meeting {
            duration: model.lessons[meeting.lesson].duration,
            weeks: meeting.weeks.numbers().collect(),
            rooms,
            lecturers,
            subject,
            kind,
            groups,
            ..Meeting::new(lesson, meeting.n, day, meeting.period + 1)
        }
    }

    /// `None` if it has a period 0 or a week that no term has. `number` counts from 1.
    fn into_record(self, number: usize) -> Option<Record> {
        let is_week = |week: &usize| (1..=model::Calendar::MAX_WEEKS).contains(week);
        self.weeks.iter().all(is_week).then_some(())?;
        Some(Record {
            lesson: self.lesson,
            n: Some(self.n),
            subject: self.subject,
            kind: self.kind,
            groups: self.groups,
            day: self.day,
            period: self.period.checked_sub(1)?,
            duration: Some(self.duration),
            weeks: self.weeks.into_iter().map(Weeks::only).reduce(|all, week| all | week),
            rooms: self.rooms,
            lecturers: self.lecturers,
            address: format!("meeting {number}"),
            ..Record::default()
        })
    }
}

/// A timetable to verify or to start from. It holds names, so it outlives the input that it was
/// made for.
#[derive(Clone, Debug)]
pub struct Timetable {
    pub(super) records: Vec<Record>,
}

impl Timetable {
    /// Takes meetings of a [`Solution`](crate::Solution), or your own. A period 0, or a week that
    /// no term has, is an error. Whatever else is wrong is for the verifier to find.
    pub fn from_meetings(meetings: impl IntoIterator<Item = Meeting>) -> Result<Timetable, Error> {
        let record = |(meeting, number): (Meeting, usize)| {
            meeting.into_record(number).ok_or_else(|| {
                let most = model::Calendar::MAX_WEEKS;
                let what = phrase!("library.no_such_time", number, most);
                Error::saying(ErrorKind::Timetable, what, "library.no_such_time_fix", "")
            })
        };
        let records = meetings.into_iter().zip(1..).map(record).collect::<Result<_, _>>()?;
        Ok(Timetable { records })
    }

    /// Reads a `result.json`, a `timetable.xlsx` or `timetable.csv`, or any timetable list or grid.
    pub fn from_bytes(name: &str, bytes: impl AsRef<[u8]>) -> Result<Timetable, Error> {
        let records = import::timetable::any_from_bytes(name, bytes.as_ref());
        Ok(Timetable { records: records.map_err(Error::of_timetable)? })
    }

    /// A list or a grid knows neither the input's lessons nor its periods.
    pub(super) fn fitted_to(&self, model: &Model) -> Vec<Record> {
        import::timetable::fitted(self.records.clone(), model)
    }
}
