//! A room that holds several meetings at once holds no more than it may, and seats them all.

use super::index::{Held, MeetingIndex};
use super::{Audit, Breach, Who};
use crate::model::RoomId;

pub(super) fn check(index: &MeetingIndex, audit: &mut Audit) {
    let model = index.model;
    for (id, room) in
        RoomId::all(&model.rooms).zip(&model.rooms).filter(|(_, room)| room.further_meetings > 0)
    {
        let meetings: Vec<&Held> = index.of(Who::Room(id)).collect();
        let mut starts: Vec<_> = meetings.iter().map(|held| (held.day, held.start)).collect();
        starts.dedup();
        for weeks in index.alike_weeks(&meetings) {
            // A room is at its fullest when some meeting starts.
            for &(day, period) in &starts {
                let mut present = meetings.clone();
                present.retain(|held| {
                    held.day == day
                        && held.weeks.meets(weeks)
                        && (held.start..held.end).contains(&period)
                });
                let students: u64 = present
                    .iter()
                    .map(|held| u64::from(model.seats_needed(held.meeting.lesson)))
                    .sum();
                let lacks_seats =
                    present.len() > 1 && room.capacity.is_some_and(|seats| students > seats.into());
                if lacks_seats || present.len() > 1 + room.further_meetings as usize {
                    audit.fault(Breach::Crowded(id), present.iter().map(|held| held.at), weeks);
                }
            }
        }
    }
}
