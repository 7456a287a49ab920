//! Records as the starting point of `--from`: put in today's calendar and names, and matched with
//! today's lessons as well as they can be.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::lookup::Lookup;
use super::matching::{self, Matches};
use super::profile::Part;
use super::renames::Renames;
use super::{calendar, start};
use crate::model::{Earlier, LessonId, Meeting, Model, Record, Renamed, Thing, Weeks};

pub(crate) fn leniently(mut records: Vec<Record>, model: &Model) -> Earlier {
    let lookup = Lookup::of(model);
    let mut renamed = calendar::restate(&mut records, &lookup);
    let Matches { lessons, has_same_content, renames } = matching::by_any_sign(&records, &lookup);
    let (mut earlier, mut new_names) = (Earlier::default(), BTreeSet::new());
    for ((mut record, today), is_same) in records.into_iter().zip(lessons).zip(has_same_content) {
        rename(&mut record, &renames, &lookup, &mut new_names);
        respell(&mut record, &lookup);
        if let Some((lesson, n)) = today {
            complete(&mut record, lesson, is_same, model);
            calendar::fit_weeks(&mut record, &model.lessons[lesson].week_choices(n), model);
            earlier.strangers.extend(strangers(&record, &lookup).cloned());
            earlier.timetable.meetings.extend(meeting(&record, (lesson, n), &lookup));
        }
        earlier.records.push((record, today));
    }
    renamed.extend(new_names);
    earlier.renamed = renamed;
    earlier.strangers.sort_unstable();
    earlier.strangers.dedup();
    earlier.start = start::with_successors(&earlier, &renames, &lookup);
    earlier
}

fn strangers<'r>(record: &'r Record, lookup: &Lookup) -> impl Iterator<Item = &'r String> {
    let day = [&record.day].into_iter().filter(|day| lookup.day(day).is_none());
    let rooms = record.rooms.iter().filter(|name| lookup.room(name).is_none());
    day.chain(rooms).chain(record.lecturers.iter().filter(|name| lookup.lecturer(name).is_none()))
}

/// Lecturers keep their earlier names: a new name may as well be a new person, which the students
/// must be told.
fn rename(record: &mut Record, renames: &Renames, lookup: &Lookup, told: &mut BTreeSet<Renamed>) {
    let groups = record.groups.iter_mut().map(|name| (Part::Groups, Thing::Group, name));
    let others = [
        (Part::Subject, Thing::Subject, &mut record.subject),
        (Part::Type, Thing::Type, &mut record.kind),
    ];
    for (part, what, name) in groups.chain(others).filter(|it| !it.2.is_empty()) {
        if let Some(to) = renames.new_key(part, name).and_then(|key| lookup.spelling(part, key)) {
            let from = std::mem::replace(name, to.clone());
            told.insert(Renamed { what, from, to: to.clone() });
        }
    }
}

/// Spells the names that still exist as today's input does, so that a new spelling is not listed as
/// a change.
fn respell(record: &mut Record, lookup: &Lookup) {
    let model = lookup.model;
    let set = |name: &mut String, today: Option<&String>| {
        today.into_iter().for_each(|today| name.clone_from(today))
    };
    for name in &mut record.rooms {
        set(name, lookup.room(name).map(|id| &model.rooms[id].name));
    }
    for name in &mut record.lecturers {
        set(name, lookup.lecturer(name).map(|id| &model.lecturers[id].name));
    }
    for name in &mut record.groups {
        set(name, lookup.group(name).map(|id| &model.groups[id].name));
    }
}

/// Takes the subject, type and groups from today's lesson where they are the same, or where the
/// file does not give them reliably, so that only a real difference is listed.
fn complete(record: &mut Record, lesson: LessonId, is_same: bool, model: &Model) {
    let (lesson, takes_all) = (&model.lessons[lesson], is_same || record.is_found);
    if takes_all || record.subject.is_empty() {
        record.subject.clone_from(&lesson.subject);
    }
    if takes_all || record.kind.is_empty() {
        record.kind.clone_from(&lesson.kind);
    }
    if takes_all || record.groups.is_empty() {
        record.groups = lesson.groups.iter().map(|&id| model.groups[id].name.clone()).collect();
    }
}

fn meeting(record: &Record, (lesson, n): (LessonId, usize), lookup: &Lookup) -> Option<Meeting> {
    let stated = &lookup.model.lessons[lesson];
    let last_start = lookup.model.calendar.periods.checked_sub(stated.duration)?;
    let had = record.weeks.unwrap_or(Weeks::EVERY);
    Some(Meeting {
        lesson,
        n,
        day: lookup.day(&record.day)?,
        period: (record.period <= last_start && !record.has_lost_period)
            .then_some(record.period)?,
        weeks: stated
            .week_choices(n)
            .into_iter()
            .min_by_key(|&choice| Reverse((choice & had).count()))?,
        // A combined room's parts mean nothing without it, nor it without one of them.
        rooms: record
            .rooms
            .iter()
            .map(|name| lookup.room(name))
            .collect::<Option<_>>()
            .unwrap_or_default(),
        lecturers: record.lecturers.iter().filter_map(|name| lookup.lecturer(name)).collect(),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::testing::scattered;
    use crate::model::{GroupId, LecturerId, Lesson, Timetable};

    fn records(timetable: &Timetable, model: &Model) -> Vec<Record> {
        timetable.meetings.iter().map(|meeting| Record::of(meeting, model)).collect()
    }

    #[test]
    fn an_unchanged_input_gets_its_timetable_back() {
        for (model, timetable) in (0..50).map(scattered) {
            assert_eq!(leniently(records(&timetable, &model), &model).timetable, timetable);
        }
    }

    #[test]
    fn repeats_that_swap_their_derived_ids_follow_their_lecturers() {
        let (mut model, _) = scattered(0);
        let twin = |id: &str, lecturer| Lesson {
            id: id.into(),
            subject: "Algebra".into(),
            groups: vec![GroupId(0)],
            teams: vec![vec![LecturerId(lecturer)]],
            quarters: 4,
            duration: 1,
            weeks: model.calendar.term(),
            ..Lesson::default()
        };
        let record = |id: &str, lecturer: &str| Record {
            lesson: id.into(),
            subject: "algebra".into(),
            groups: vec!["A".into()],
            lecturers: vec![lecturer.into()],
            ..Record::default()
        };
        model.lessons = vec![twin("Algebra", 1), twin("Algebra #2", 0)];
        let earlier = leniently(vec![record("Algebra", "Ann"), record("Algebra #2", "Bo")], &model);
        let today: Vec<_> = earlier.records.iter().map(|(_, today)| *today).collect();
        assert_eq!(today, [Some((LessonId(1), 1)), Some((LessonId(0), 1))]);
    }

    #[test]
    fn what_is_gone_is_left_out_and_the_rest_is_kept() {
        let (model, timetable) = scattered(5);
        let mut old = records(&timetable, &model);
        old[0].rooms = vec!["Attic".into()];
        old[1].day = "Someday".into();
        old.push(Record { lesson: "gone".into(), subject: "Latin".into(), ..old[0].clone() });
        let earlier = leniently(old, &model);
        assert_eq!(
            earlier.timetable.meetings[0],
            Meeting { rooms: Vec::new(), ..timetable.meetings[0].clone() }
        );
        assert_eq!(earlier.timetable.meetings[1..], timetable.meetings[2..]);
        assert!(earlier.records[1].1.is_some() && earlier.records.last().unwrap().1.is_none());
    }
}
