//! A meeting's value, and its translation to and from the model's timetable.

use super::{CompiledProblem, Variant};
use crate::model::{Meeting, Room, RoomId, Timetable, stretch};
use crate::solve::rules::single;

pub(crate) const NO_ROOM: u16 = u16::MAX;

/// When, in which first room and by which team a meeting is held.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Place {
    /// The layers that it runs in. None at all stands for a meeting that has no place.
    pub layers: u64,
    pub day: u8,
    pub start: u8,
    pub length: u8,
    pub team: u8,
    pub pinning: u16,
    /// The number of its `RoomId`, or `NO_ROOM`.
    pub room: u16,
}

impl Place {
    #[inline]
    pub fn is_placed(self) -> bool {
        self.layers != 0
    }

    /// The period after its last.
    #[inline]
    pub fn end(self) -> u8 {
        self.start + self.length
    }

    /// The mask of its periods.
    #[inline]
    pub fn periods(self) -> u64 {
        ((1 << self.length) - 1) << self.start
    }

    /// Whether the two share a period in some week.
    #[inline]
    pub fn overlaps(self, other: Place) -> bool {
        self.day == other.day
            && self.layers & other.layers != 0
            && self.periods() & other.periods() != 0
    }

    /// Whether two meetings of one row can have these places, as far as team and pins go.
    pub fn agrees_with(self, other: Place) -> bool {
        (self.team, self.pinning) == (other.team, other.pinning)
    }

    /// The starts on its day at which a meeting of this length would overlap it.
    #[inline]
    pub fn shadow(self, length: usize) -> u64 {
        let first = (self.start as usize + 1).saturating_sub(length);
        stretch(first, self.end() as usize - first)
    }
}

/// The rooms taken from a combined room's sets, then `NO_ROOM`.
pub(crate) type Parts = [u16; Room::MAX_PARTS];

/// A place with all of its rooms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Booking {
    pub place: Place,
    pub parts: Parts,
}

impl From<Place> for Booking {
    fn from(place: Place) -> Booking {
        Booking { place, parts: [NO_ROOM; Room::MAX_PARTS] }
    }
}

impl Booking {
    /// The first room and its parts.
    pub fn rooms(&self) -> impl Iterator<Item = u16> + '_ {
        [self.place.room]
            .into_iter()
            .chain(self.parts.iter().copied())
            .take_while(|&room| room != NO_ROOM)
    }

    /// The rooms that nobody else can have meanwhile.
    #[inline]
    pub fn occupied(&self) -> &[u16] {
        match (self.place.room, self.parts[0]) {
            (NO_ROOM, _) => &[],
            (_, NO_ROOM) => std::slice::from_ref(&self.place.room),
            _ => &self.parts[..self.parts.iter().take_while(|&&room| room != NO_ROOM).count()],
        }
    }
}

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
