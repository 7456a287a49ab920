//! The solution file of the competition ITC-2007.

use super::File;
use crate::model::{Meeting, Model, Timetable};

pub(super) const PATH: &str = "timetable.sol";

/// A line for each lecture: course, room, day and period, the last two counted from 0.
pub(super) fn solution(model: &Model, timetable: &Timetable) -> File {
    let line = |meeting: &Meeting| {
        let (course, room) =
            (&model.lessons[meeting.lesson].id, &model.rooms[*meeting.rooms.first()?].name);
        Some(format!("{course} {room} {} {}\n", meeting.day, meeting.period))
    };
    File::new(PATH, timetable.meetings.iter().filter_map(line).collect::<String>())
}
