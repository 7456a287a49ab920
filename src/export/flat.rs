//! The flat table of `timetable.xlsx` and `timetable.csv`: a row for each meeting, to be edited and
//! read back.

use super::times::{hours, week_ranges};
use super::{Publication, Words};
use crate::model::notation::list_text;
use crate::model::{Calendar, LessonId, Meeting, Record, Weeks};

/// Lesson, n, subject, type, groups, day, period, time, duration, weeks, rooms, lecturers and note.
pub(super) const COLUMNS: usize = 13;

pub(super) enum Value {
    Text(String),
    Number(usize),
}

pub(super) type Row = [Value; COLUMNS];

pub(super) fn headers(words: Words) -> Vec<String> {
    words.get("pages.flat_headers").split("; ").map(String::from).collect()
}

/// The meetings in the input's order, then those without a place, then a row for each thing that
/// was left out.
pub(super) fn rows(publication: &Publication) -> Vec<Row> {
    let Publication { model, timetable, .. } = *publication;
    let mut meetings: Vec<&Meeting> = timetable.meetings.iter().collect();
    meetings.sort_by_key(|meeting| (meeting.lesson, meeting.n));
    let placed = meetings.into_iter().map(|meeting| row(publication, meeting, true));
    let unplaced = timetable.unplaced(model).into_iter().map(|(lesson, n): (LessonId, usize)| {
        let weeks = model.lessons[lesson].week_choices(n).first().copied().unwrap_or_default();
        let lecturers = model.lessons[lesson].teams.first().cloned().unwrap_or_default();
        row(
            publication,
            &Meeting { lesson, n, day: 0, period: 0, weeks, rooms: Vec::new(), lecturers },
            false,
        )
    });
    let notes = publication.left_out().map(|note| {
        std::array::from_fn(|column| {
            Value::Text(if column + 1 == COLUMNS { note.clone() } else { String::new() })
        })
    });
    placed.chain(unplaced).chain(notes).collect()
}

fn row(publication: &Publication, meeting: &Meeting, placed: bool) -> Row {
    let (model, words) = (publication.model, publication.words());
    let (record, duration) = (Record::of(meeting, model), model.lessons[meeting.lesson].duration);
    let if_placed = |value| if placed { value } else { Value::Text(String::new()) };
    [
        Value::Text(record.lesson),
        Value::Number(meeting.n),
        Value::Text(record.subject),
        Value::Text(record.kind),
        Value::Text(list_text(&record.groups)),
        if_placed(Value::Text(record.day)),
        if_placed(Value::Number(meeting.period + 1)),
        if_placed(Value::Text(hours(&model.calendar, meeting.period, duration))),
        Value::Number(duration),
        Value::Text(weeks(meeting.weeks, &model.calendar, words)),
        Value::Text(list_text(&record.rooms)),
        Value::Text(list_text(&record.lecturers)),
        Value::Text(if placed { String::new() } else { words.get("pages.change_unplaced") }),
    ]
}

/// Ranges have a long dash, since Excel takes `1-8` in a CSV file for a date.
fn weeks(weeks: Weeks, calendar: &Calendar, words: Words) -> String {
    let named = [
        (Weeks::EVERY, "pages.flat_all"),
        (Weeks::ODD, "pages.flat_odd"),
        (Weeks::EVEN, "pages.flat_even"),
    ];
    let name = named.into_iter().find(|(set, _)| *set & calendar.term() == weeks);
    name.map_or_else(|| week_ranges(weeks, "–").join("; "), |(_, key)| words.get(key))
}
