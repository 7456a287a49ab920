//! The answer: when, where and by whom each meeting is held.

use rustc_hash::FxHashSet;

use super::{LecturerId, LessonId, Model, RoomId, Weeks};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Meeting {
    pub lesson: LessonId,
    /// Which of the lesson's meetings this is, counted from 1.
    pub n: usize,
    pub day: usize,
    /// The first period.
    pub period: usize,
    pub weeks: Weeks,
    /// No room, one room, or a combined room followed by one room from each of its sets.
    pub rooms: Vec<RoomId>,
    pub lecturers: Vec<LecturerId>,
}

impl Meeting {
    /// Whether its lecturers are just these, in any order.
    pub fn is_taught_by(&self, team: &[LecturerId]) -> bool {
        team.len() == self.lecturers.len() && team.iter().all(|id| self.lecturers.contains(id))
    }
}

/// The meetings that have a place. A partial timetable lacks the others.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Timetable {
    pub meetings: Vec<Meeting>,
}

impl Timetable {
    /// The lesson and number of each meeting that has no place.
    pub fn unplaced(&self, model: &Model) -> Vec<(LessonId, usize)> {
        let placed: FxHashSet<_> =
            self.meetings.iter().map(|meeting| (meeting.lesson, meeting.n)).collect();
        LessonId::all(&model.lessons)
            .flat_map(|lesson| {
                (1..=model.lessons[lesson].meeting_count()).map(move |n| (lesson, n))
            })
            .filter(|meeting| !placed.contains(meeting))
            .collect()
    }
}
