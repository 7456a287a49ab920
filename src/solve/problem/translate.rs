//! Bookings as the model's meetings, and back.

use super::{Booking, CompiledProblem, NO_ROOM, Place, Variant, single};
use crate::model::{Meeting, RoomId, Timetable};

impl CompiledProblem<'_> {
    /// The timetable of one booking for each event.
    pub fn timetable(&self, bookings: &[Booking]) -> Timetable {
        let placed = bookings.iter().enumerate().filter(|(_, booking)| booking.place.is_placed());
        Timetable {
            meetings: placed.map(|(event, booking)| self.meeting(event, booking)).collect(),
        }
    }

    pub fn meeting(&self, event: usize, booking: &Booking) -> Meeting {
        let (event, place) = (&self.events[event], booking.place);
        Meeting {
            lesson: self.rows[event.row].lesson,
            n: event.number,
            day: place.day.into(),
            period: place.start.into(),
            weeks: self.layers.weeks_in(place.layers),
            rooms: booking.rooms().map(|room| RoomId(room.into())).collect(),
            lecturers: self
                .lesson_of(event.row)
                .teams
                .get(place.team as usize)
                .cloned()
                .unwrap_or_default(),
        }
    }

    /// Where a meeting is, whether or not it may be there. Lecturers that are none of its teams
    /// count as the first.
    pub fn booking_like(&self, meeting: &Meeting) -> Booking {
        let lesson = &self.model.lessons[meeting.lesson];
        let mut rooms = meeting.rooms.iter().map(|room| room.0 as u16);
        let mut booking = Booking::from(Place {
            layers: self.layers.of(meeting.weeks),
            day: meeting.day as u8,
            start: meeting.period as u8,
            length: lesson.duration.min(self.periods) as u8,
            team: lesson.teams.iter().position(|team| meeting.is_taught_by(team)).unwrap_or(0)
                as u8,
            pinning: 0,
            room: rooms.next().unwrap_or(NO_ROOM),
        });
        booking.parts.iter_mut().zip(rooms).for_each(|(part, room)| *part = room);
        booking
    }

    /// The bookings that put an event where this meeting is, if it may be there: one for each
    /// `pinning` that allows it.
    pub fn bookings_for<'a>(
        &'a self,
        event: usize,
        meeting: &'a Meeting,
    ) -> impl Iterator<Item = Booking> + 'a {
        let teams = &self.lesson_of(self.events[event].row).teams;
        let fits = move |variant: &&Variant| {
            let team = teams.get(variant.team as usize).map_or(&[][..], Vec::as_slice);
            meeting.is_taught_by(team)
                && self.layers.weeks_in(variant.layers) == meeting.weeks
                && variant.can_start(meeting.day, meeting.period)
        };
        self.variants_of(event).iter().filter(fits).filter_map(move |variant| {
            let mut rooms = meeting.rooms.iter().map(|room| room.0 as u16);
            let mut booking = Booking::from(variant.place(
                meeting.day,
                meeting.period,
                rooms.next().unwrap_or(NO_ROOM),
            ));
            booking.parts.iter_mut().zip(&mut rooms).for_each(|(part, room)| *part = room);
            let allowed = variant.rooms.contains(&booking.place.room)
                && self.rooms.are_parts_of_first(&booking);
            (allowed && rooms.next().is_none() && self.admits(event, &booking)).then_some(booking)
        })
    }

    /// Whether the rooms are open then and no hard rule keeps this meeting out of them. The
    /// variant's own `starts` and `rooms` do not say, since it depends on the two together.
    pub fn admits(&self, event: usize, booking: &Booking) -> bool {
        let row = self.events[event].row;
        let mut hard = self.rows[row]
            .singles
            .iter()
            .map(|&id| &self.model.rules[id])
            .filter(|rule| rule.is_hard());
        booking.rooms().all(|room| self.rooms.is_open(room, booking.place))
            && hard.all(|rule| single::units_in_term(self, rule, row, booking) == 0)
    }
}
