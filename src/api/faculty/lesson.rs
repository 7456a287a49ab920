//! A lesson.

use super::row::{Row, list, unless_empty};
use super::time::{Time, Weeks, closed_times, wished_times};
use crate::model::notation::{NO_ROOM, in_quotes};

/// What is taught, to whom and how often. By itself it meets once a week for one period, in any
/// room.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Lesson(pub(super) Row);

impl Lesson {
    /// Rules, meetings and conflicts name it by `id`, which no other lesson may have.
    pub fn new(id: impl AsRef<str>, subject: impl AsRef<str>) -> Lesson {
        Lesson(Row::default().name("id", id).name("subject", subject))
    }

    /// Its type, such as `lecture` or `lab`.
    pub fn kind(self, kind: impl AsRef<str>) -> Self {
        Self(self.0.name("type", kind))
    }

    /// Who attends. Several groups make one joint lesson.
    pub fn groups(self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        Self(self.0.set("groups", list(names)))
    }

    /// All who teach it together.
    pub fn lecturers(self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        Self(self.0.set("lecturers", list(names)))
    }

    /// Adds others who could teach it instead. The solver chooses one side for all its meetings.
    pub fn or_lecturers(self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        Self(self.0.append("lecturers", " | ", unless_empty(list(names))))
    }

    /// Meetings a week, in quarters: 0.5 is every other week, and 1.5 is one weekly and one
    /// fortnightly meeting.
    pub fn per_week(self, meetings: f64) -> Self {
        Self(self.0.set("per week", meetings))
    }

    /// Periods in one meeting.
    pub fn duration(self, periods: usize) -> Self {
        Self(self.0.set("duration", periods))
    }

    /// The weeks in which it runs.
    pub fn weeks(self, weeks: Weeks) -> Self {
        Self(self.0.require("weeks", weeks.text()))
    }

    /// The seats that it needs, in place of the sum of its groups' sizes.
    pub fn students(self, count: u32) -> Self {
        Self(self.0.set("students", count))
    }

    /// The rooms or buildings that it may use. A name that both have is the room's. An empty list
    /// is an error.
    pub fn rooms(self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        Self(self.0.require("rooms", unless_empty(list(names))))
    }

    /// It takes no room. After [`rooms`](Lesson::rooms), it may take one of those or none.
    pub fn no_room(self) -> Self {
        Self(self.0.append("rooms", "; ", Some(NO_ROOM.into())))
    }

    /// What its room must have.
    pub fn features(self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        Self(self.0.set("features", list(names)))
    }

    /// Labels by which [`Rule::only`](crate::Rule::only) can pick it.
    pub fn tags(self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        Self(self.0.set("tags", list(names)))
    }

    /// Fixes one more of its meetings to start at a [`Time::at`].
    pub fn pin(self, start: Time) -> Self {
        Self(self.0.append("pinned", "; ", start.start_text()))
    }

    /// As [`pin`](Lesson::pin), and in this room.
    pub fn pin_in(self, start: Time, room: impl AsRef<str>) -> Self {
        let pin = start.start_text().map(|time| format!("{time} @ {}", in_quotes(room.as_ref())));
        Self(self.0.append("pinned", "; ", pin))
    }

    closed_times!();
    wished_times!();
}
