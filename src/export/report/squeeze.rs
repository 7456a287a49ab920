//! A conflict's week: the periods that it cannot use, those that its meetings fill, and the
//! meetings left over.

use super::wording::ReportWording;
use crate::explain::{Cause, Conflict};
use crate::export::joined;
use crate::model::{Fact, LessonId, Meeting, Timetable};

/// A period shows this many meetings or reasons, and counts the rest.
const SHOWN: usize = 3;

pub(super) struct Squeeze {
    pub days: Vec<String>,
    /// For each period, a slot for each day.
    pub periods: Vec<Vec<Slot>>,
    pub left_over: Vec<String>,
}

pub(super) struct Slot {
    /// `closed`, `taken` or `open`: its class, and the end of the key of its legend.
    pub state: &'static str,
    pub lines: Vec<String>,
}

impl ReportWording<'_> {
    /// `None` where the week has nothing to do with it, as for a lesson too large for any room.
    pub fn squeeze(&self, conflict: &Conflict) -> Option<Squeeze> {
        let (calendar, timetable) = (&self.model.calendar, conflict.squeeze.as_ref()?);
        (!timetable.meetings.is_empty()
            || conflict.facts.iter().any(|fact| matches!(fact, Fact::Closure(..))))
        .then_some(())?;
        (!matches!(
            conflict.cause,
            Cause::Circle(_) | Cause::Together(..) | Cause::Contradiction(_)
        ))
        .then_some(())?;
        let slots = |period| {
            (0..calendar.days.len())
                .map(|day| self.slot(conflict, timetable, day, period))
                .collect()
        };
        let left = |id: LessonId| {
            let placed = timetable.meetings.iter().filter(|meeting| meeting.lesson == id).count();
            match self.model.lessons[id].meeting_count() - placed {
                0 => None,
                1 => Some(self.lesson(id)),
                count => Some(format!("{} × {count}", self.lesson(id))),
            }
        };
        Some(Squeeze {
            days: calendar.days.clone(),
            periods: (0..calendar.periods).map(slots).collect(),
            left_over: conflict.lessons().filter_map(left).collect(),
        })
    }

    fn slot(&self, conflict: &Conflict, timetable: &Timetable, day: usize, period: usize) -> Slot {
        let (model, calendar) = (self.model, &self.model.calendar);
        let is_here = |meeting: &&Meeting| {
            meeting.day == day
                && (meeting.period..meeting.period + model.lessons[meeting.lesson].duration)
                    .contains(&period)
        };
        let label = |meeting: &Meeting| {
            joined([self.lesson(meeting.lesson), self.words.weeks(meeting.weeks, calendar)], " · ")
        };
        let closer = |fact: &Fact| match *fact {
            Fact::Closure(holder, at)
                if model.closures(holder)[at].closed.periods(day, calendar.term()) >> period
                    & 1
                    == 1 =>
            {
                Some(self.name(holder))
            }
            _ => None,
        };
        let (state, mut lines): (_, Vec<String>) =
            match timetable.meetings.iter().filter(is_here).map(label).collect::<Vec<_>>() {
                meetings if !meetings.is_empty() => ("taken", meetings),
                _ if conflict.open[day] >> period & 1 == 1 => ("open", Vec::new()),
                // With no period open at all, who closes which is the whole story.
                _ if timetable.meetings.is_empty() => {
                    ("closed", conflict.facts.iter().filter_map(closer).collect())
                }
                _ => ("closed", Vec::new()),
            };
        if lines.len() > SHOWN {
            let more = lines.split_off(SHOWN - 1).len();
            lines.push(format!("+{more}"));
        }
        Slot { state, lines }
    }
}
