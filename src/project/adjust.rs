//! Moves and pins made by hand, and how the pins become part of the model.

use super::version::{Adjustment, Destination};
use super::{Plan, Version, Work};
use crate::model::{Meeting, Model, Pin, Record, Timetable};
use crate::verify;

impl Plan {
    /// Whether the meeting was pinned on the desk.
    pub fn is_pinned(&self, meeting: &Meeting) -> bool {
        self.adjustments
            .get(&(meeting.lesson, meeting.n))
            .is_some_and(|adjustment| adjustment.pinned)
    }

    pub fn pinned(&self) -> impl Iterator<Item = &Meeting> {
        self.timetable().meetings.iter().filter(|meeting| self.is_pinned(meeting))
    }

    /// The place in its lesson's list of a pin from the input that the meeting keeps.
    pub fn input_pin(&self, meeting: &Meeting) -> Option<usize> {
        self.model.lessons[meeting.lesson].pins.iter().position(|pin| keeps(meeting, pin))
    }

    /// Puts meetings in new places. The one that the user chose comes first, and is pinned there.
    pub fn move_meetings(&self, moved: &[Meeting], version: &mut Version) {
        for (at, meeting) in moved.iter().enumerate() {
            self.adjust(meeting, version, |adjustment| {
                adjustment.moved_to = Some(Destination::of(Record::of(meeting, &self.model)));
                adjustment.pinned |= at == 0;
            });
        }
    }

    pub fn pin(&self, meeting: &Meeting, pinned: bool, version: &mut Version) {
        self.adjust(meeting, version, |adjustment| adjustment.pinned = pinned);
    }

    fn adjust(
        &self,
        meeting: &Meeting,
        version: &mut Version,
        change: impl FnOnce(&mut Adjustment),
    ) {
        let Some(mut adjustment) = self.adjustments.get(&(meeting.lesson, meeting.n)).cloned()
        else {
            return;
        };
        version
            .adjustments
            .retain(|other| (&other.lesson, other.n) != (&adjustment.lesson, adjustment.n));
        change(&mut adjustment);
        version.adjustments.push(adjustment);
    }

    /// The desk's pins that can hold whatever else moves: those that break no rule among
    /// themselves.
    fn tenable_pins(&self) -> Vec<Meeting> {
        let mut pinned = Timetable { meetings: self.pinned().cloned().collect() };
        while !pinned.meetings.is_empty() {
            let audit = verify::audit(&self.model, &pinned);
            // Of two pins that clash, one can stay.
            let Some(&at) = audit.faults.iter().find_map(|fault| fault.meetings.last()) else {
                break;
            };
            pinned.meetings.remove(at);
        }
        pinned.meetings
    }

    /// The pins for a timetable that follows this one, and the pinned meetings that it does not
    /// keep.
    pub(super) fn carry_pins(&self, next: &Timetable) -> (Vec<Adjustment>, Vec<&Meeting>) {
        let (mut kept, mut released) = (Vec::new(), Vec::new());
        for meeting in self.pinned() {
            let pin = pin_of(meeting);
            match next
                .meetings
                .iter()
                .find(|other| other.lesson == meeting.lesson && keeps(other, &pin))
            {
                Some(same) => {
                    let lesson = self.model.lessons[same.lesson].id.clone();
                    kept.push(Adjustment { lesson, n: same.n, pinned: true, moved_to: None });
                }
                None => released.push(meeting),
            }
        }
        (kept, released)
    }
}

impl Work {
    /// The input with the desk's pins added to its own, but for that of a meeting which is about to
    /// move.
    pub fn model_with_pins(&self, moving: Option<&Meeting>) -> Option<Model> {
        let mut model = self.model()?.clone();
        for meeting in
            self.plan.iter().flat_map(Plan::tenable_pins).filter(|meeting| Some(meeting) != moving)
        {
            let lesson = &mut model.lessons[meeting.lesson];
            // No two pins fix one meeting, so the desk's takes the place of the input's, which says
            // no more.
            if let Some(same) = lesson.pins.iter().position(|pin| keeps(&meeting, pin)) {
                lesson.pins.remove(same);
            }
            if lesson.pins.len() < lesson.meeting_count().min(crate::model::Lesson::MAX_PINS) {
                lesson.pins.push(pin_of(&meeting));
            }
        }
        Some(model)
    }
}

fn pin_of(meeting: &Meeting) -> Pin {
    Pin {
        day: meeting.day,
        period: meeting.period,
        weeks: meeting.weeks,
        room: meeting.rooms.first().copied(),
    }
}

fn keeps(meeting: &Meeting, pin: &Pin) -> bool {
    (meeting.day, meeting.period) == (pin.day, pin.period)
        && meeting.weeks.within(pin.weeks)
        && pin.room.is_none_or(|room| meeting.rooms.first() == Some(&room))
}
