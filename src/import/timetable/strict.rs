//! Records as the timetable that `verify` audits: exactly as stated, with each unknown name a
//! fault.

use rustc_hash::FxHashSet;

use super::lookup::{Content, Lookup};
use crate::model::{Calendar, LessonId, Meeting, Model, Record, Timetable};
use crate::words::{Phrase, Words, phrase};

/// The meetings that can be made out, and a sentence for each name that the model does not have.
pub(crate) fn strictly(records: &[Record], model: &Model) -> (Timetable, Vec<String>) {
    let lookup = Lookup::of(model);
    let (mut timetable, mut faults) = (Timetable::default(), Vec::new());
    let lessons: Vec<Option<LessonId>> =
        records.iter().map(|record| lesson_of(record, &lookup)).collect();
    let mut numbered: FxHashSet<_> =
        records.iter().zip(&lessons).filter_map(|(r, lesson)| lesson.zip(r.n)).collect();
    for (record, lesson) in records.iter().zip(lessons) {
        let mut unknown = |what: &'static str, name: &str| {
            faults.push(phrase!(
                "input.stranger",
                what = Phrase::from(what),
                name,
                address = record.address
            ));
        };
        let mut rooms = Vec::new();
        for name in &record.rooms {
            lookup
                .room(name)
                .map_or_else(|| unknown("input.of_room", name), |room| rooms.push(room));
        }
        let mut lecturers = Vec::new();
        for name in &record.lecturers {
            lookup.lecturer(name).map_or_else(
                || unknown("input.of_lecturer", name),
                |lecturer| lecturers.push(lecturer),
            );
        }
        match (lesson, lookup.day(&record.day)) {
            (None, _) => unknown(
                "input.of_lesson",
                if record.lesson.is_empty() { &record.subject } else { &record.lesson },
            ),
            (_, None) => unknown("input.of_day", &record.day),
            _ if record.period >= Calendar::MAX_PERIODS => unknown(
                "input.of_period",
                &record.start.map_or_else(
                    || (record.period + 1).to_string(),
                    crate::model::notation::clock_text,
                ),
            ),
            (Some(lesson), Some(day)) => {
                let n =
                    record.n.or_else(|| (1..).find(|&n| numbered.insert((lesson, n)))).unwrap_or(1);
                let stated = &model.lessons[lesson];
                if is_another_lesson(record, lesson, model) {
                    let (id, title, address) = (&stated.id, record.title(), &record.address);
                    faults.push(phrase!(
                        "input.other_lesson",
                        id,
                        title,
                        today = stated.subject,
                        address
                    ));
                }
                if record.duration.is_some_and(|duration| duration != stated.duration) {
                    let (title, duration, address) =
                        (record.title(), stated.duration, &record.address);
                    faults.push(phrase!("input.other_duration", title, duration, address));
                }
                let weeks = record.weeks_within(model.calendar.term()).unwrap_or(stated.weeks);
                timetable.meetings.push(Meeting {
                    lesson,
                    n,
                    day,
                    period: record.period,
                    weeks,
                    rooms,
                    lecturers,
                });
            }
        }
    }
    (timetable, faults.iter().map(|fault| fault.say(Words::of(&model.language))).collect())
}

/// Whether the id now stands for another subject of other groups, as after rows were renumbered.
fn is_another_lesson(record: &Record, lesson: LessonId, model: &Model) -> bool {
    let lesson = &model.lessons[lesson];
    if record.subject.is_empty() || record.subject == lesson.subject || record.groups.is_empty() {
        return false;
    }
    let (old, new) = (Content::of_record(record), Content::of_lesson(lesson, model));
    old.subject.0 != new.subject.0 && old.groups != new.groups
}

/// By id, or by content for a row that someone added without one.
fn lesson_of(record: &Record, lookup: &Lookup) -> Option<LessonId> {
    if !record.lesson.is_empty() {
        return lookup.lesson(&record.lesson);
    }
    let (model, content) = (lookup.model, Content::of_record(record));
    LessonId::all(&model.lessons)
        .find(|&id| Content::of_lesson(&model.lessons[id], model) == content)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::testing::scattered;

    #[test]
    fn an_id_that_now_stands_for_another_lesson_is_a_fault() {
        let (model, timetable) = scattered(5);
        let record = Record::of(&timetable.meetings[0], &model);
        let renamed = Record { subject: "Latin".into(), ..record };
        let other = Record { groups: vec!["Z".into()], ..renamed.clone() };
        assert_eq!([renamed, other].map(|it| strictly(&[it], &model).1.len()), [0, 1]);
    }

    #[test]
    fn records_come_back_as_the_same_meetings_and_unknown_names_as_faults() {
        let (model, timetable) = scattered(5);
        let mut records: Vec<Record> =
            timetable.meetings.iter().map(|meeting| Record::of(meeting, &model)).collect();
        records[0].rooms[0].make_ascii_uppercase();
        (records[1].lesson, records[1].n) = (String::new(), None);
        assert_eq!(strictly(&records, &model), (timetable.clone(), Vec::new()));

        (records[0].day, records[0].address) = ("Someday".into(), "Meetings!2:2".into());
        records[2].rooms = vec!["Attic".into()];
        let (read, faults) = strictly(&records, &model);
        assert_eq!(read.meetings.len(), timetable.meetings.len() - 1);
        assert_eq!(
            faults,
            [
                "The input has no day \"Someday\" [Meetings!2:2].",
                "The input has no room \"Attic\" []."
            ]
        );
    }
}
