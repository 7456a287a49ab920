//! What a lesson's row asks of its meetings together: their number, weeks, team and pins.

use super::index::{Held, MeetingIndex};
use super::matching::unmatched;
use super::{Audit, Breach, Who};
use crate::model::{LecturerId, Lesson, LessonId, Pin};

pub(super) fn check(index: &MeetingIndex, audit: &mut Audit) {
    let mut meetings: Vec<&Held> = Vec::new();
    for (id, lesson) in LessonId::all(&index.model.lessons).zip(&index.model.lessons) {
        meetings.clear();
        meetings.extend(index.of(Who::Lesson(id)));
        meetings.sort_by_key(|held| held.meeting.n);
        drop_surplus(lesson, &mut meetings, audit);
        check_weeks(lesson, &meetings, audit);
        check_team(lesson, &meetings, audit);
        check_pins(index, id, &meetings, audit);
    }
}

fn drop_surplus(lesson: &Lesson, meetings: &mut Vec<&Held>, audit: &mut Audit) {
    let mut previous = 0;
    meetings.retain(|held| {
        let wanted = previous < held.meeting.n && held.meeting.n <= lesson.meeting_count();
        previous = held.meeting.n;
        if !wanted {
            audit.fault(Breach::Surplus, [held.at], held.weeks);
        }
        wanted
    });
}

/// A timetable edited by hand may number its weekly and fortnightly meetings in any order.
fn check_weeks(lesson: &Lesson, meetings: &[&Held], audit: &mut Audit) {
    let can_be = |held: &Held, n: usize| lesson.week_choices(n).contains(&held.meeting.weeks);
    if meetings.iter().all(|held| can_be(held, held.meeting.n)) {
        return;
    }
    for at in unmatched(meetings.len(), lesson.meeting_count(), &|at, slot| {
        can_be(meetings[at], slot + 1)
    }) {
        audit.fault(Breach::WrongWeeks, [meetings[at].at], meetings[at].weeks);
    }
}

fn check_team(lesson: &Lesson, meetings: &[&Held], audit: &mut Audit) {
    let same = |a: &[LecturerId], b: &[LecturerId]| {
        a.iter().all(|x| b.contains(x)) && b.iter().all(|x| a.contains(x))
    };
    let mut first = None;
    for held in meetings {
        let team = &held.meeting.lecturers;
        if !(lesson.teams.iter().any(|allowed| same(allowed, team))
            || lesson.teams.is_empty() && team.is_empty())
        {
            audit.fault(Breach::WrongLecturers, [held.at], held.weeks);
            continue;
        }
        let first = *first.get_or_insert(held);
        if !same(&first.meeting.lecturers, team) {
            audit.fault(Breach::MixedTeams, [first.at, held.at], lesson.weeks);
        }
    }
}

fn check_pins(index: &MeetingIndex, id: LessonId, meetings: &[&Held], audit: &mut Audit) {
    let lesson = &index.model.lessons[id];
    let keeps = |pin: &Pin, held: &Held| {
        (held.day, held.start) == (pin.day, pin.period)
            && held.weeks.within(pin.weeks)
            && pin.room.is_none_or(|room| held.room == Some(room))
    };
    let unkept = unmatched(lesson.pins.len(), meetings.len(), &|pin, at| {
        keeps(&lesson.pins[pin], meetings[at])
    });
    let still_to_come =
        if index.is_waiting(Who::Lesson(id)) { lesson.meeting_count() - meetings.len() } else { 0 };
    for &pin in unkept.iter().skip(still_to_come) {
        audit.fault(Breach::Pin(id, pin), meetings.iter().map(|held| held.at), lesson.weeks);
    }
}
