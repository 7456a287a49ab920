//! Rooms, groups and lecturers, the times they cannot be used, and the way between buildings.

use super::{Column, GroupId, Origin, OtherMeeting, RoomId, Times};

/// Times that something cannot use, as one cell or one constraint states them.
#[derive(Clone, Debug)]
pub(crate) struct Closure {
    /// Always the closed times, also where the cell lists the open ones.
    pub closed: Times,
    /// `Column::Unavailable` or `Column::Available`.
    pub column: Column,
    pub origin: Origin,
}

impl Closure {
    /// The other timetable's meeting that takes these times, if it is one.
    pub fn booked_by(&self) -> Option<&OtherMeeting> {
        if let Origin::OtherTimetable(meeting) = &self.origin { Some(meeting) } else { None }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Room {
    pub name: String,
    /// `None` is no limit.
    pub capacity: Option<u32>,
    pub building: Option<String>,
    pub campus: Option<String>,
    /// How many meetings it holds beside the first, within its seats. Such a room is neither a
    /// combined one nor part of one.
    pub further_meetings: u32,
    pub features: Vec<String>,
    pub closures: Vec<Closure>,
    /// Not empty for a combined room: a meeting in it also takes a different plain room from each
    /// of these sets. Only lessons that name a combined room use it. Its own seats and features
    /// count, and its parts' closures. Only the parts are taken, so two meetings can be in one
    /// combined room at once.
    pub made_of: Vec<Vec<RoomId>>,
    pub origin: Origin,
}

impl Room {
    /// Whether a meeting in it keeps all others out.
    pub fn is_exclusive(&self) -> bool {
        self.made_of.is_empty() && self.further_meetings == 0
    }

    /// The solver numbers rooms in 16 bits and keeps a combined room's parts inline. Readers refuse
    /// more.
    pub const MAX_ROOMS: usize = 60_000;
    pub const MAX_PARTS: usize = 32;
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Group {
    pub name: String,
    pub size: Option<u32>,
    pub part_of: Vec<GroupId>,
    /// Subgroups of one parent share no student if this is equal, and share some if it is not.
    pub split: String,
    pub closures: Vec<Closure>,
    pub origin: Origin,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Lecturer {
    pub name: String,
    pub closures: Vec<Closure>,
    pub origin: Origin,
}

/// The minutes between two sites, either way. It binds any two meetings of one person on one day,
/// by where each meeting's first room is. A name stands for a building, or if there is no such
/// building, for a campus. The calendar has bells if there is one of these.
#[derive(Clone, Debug)]
pub(crate) struct Travel {
    pub from: String,
    pub to: String,
    pub minutes: u32,
    pub origin: Origin,
}
