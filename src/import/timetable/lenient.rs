//! Records as the starting point of `--from`: matched with today's lessons as well as they can be.
//!
//! Lessons are matched by the ids that the user gave, then by subject, type and groups, and last by
//! subject, type and a group in common. An id that was derived only breaks ties, since sorting the
//! rows renumbers repeats.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::lookup::{Content, Lookup};
use crate::model::{
    Column, Earlier, Lesson, LessonId, Meeting, Model, Origin, Record, RoomChoice, Weeks,
};

pub(crate) fn leniently(records: Vec<Record>, model: &Model) -> Earlier {
    let lookup = Lookup::of(model);
    let mut today = vec![None; records.len()];
    for (places, lesson) in match_lessons(&records, &lookup) {
        number_meetings(&places, &records, &model.lessons[lesson], |at, n| {
            today[at] = Some((lesson, n))
        });
    }
    let mut earlier = Earlier::default();
    for (mut record, today) in records.into_iter().zip(today) {
        respell(&mut record, &lookup);
        earlier.strangers.extend(strangers(&record, &lookup).filter(|_| today.is_some()).cloned());
        earlier.timetable.meetings.extend(today.and_then(|today| meeting(&record, today, &lookup)));
        earlier.records.push((record, today));
    }
    earlier.strangers.sort_unstable();
    earlier.strangers.dedup();
    earlier
}

fn strangers<'r>(record: &'r Record, lookup: &Lookup) -> impl Iterator<Item = &'r String> {
    let day = [&record.day].into_iter().filter(|day| lookup.day(day).is_none());
    let rooms = record.rooms.iter().filter(|name| lookup.room(name).is_none());
    day.chain(rooms).chain(record.lecturers.iter().filter(|name| lookup.lecturer(name).is_none()))
}

/// The places of each earlier lesson's records, with today's lesson.
fn match_lessons(records: &[Record], lookup: &Lookup) -> Vec<(Vec<usize>, LessonId)> {
    let model = lookup.model;
    let earlier = by_lesson(records);
    let mut matched: Vec<Option<LessonId>> = vec![None; earlier.len()];
    let mut taken = vec![false; model.lessons.len()];
    for (places, matched) in earlier.iter().zip(&mut matched) {
        let record = &records[places[0]];
        let trusted =
            |id: &LessonId| record.subject.is_empty() || !has_derived_id(&model.lessons[*id]);
        *matched = lookup.lesson(&record.lesson).filter(trusted).filter(|id| !taken[id.index()]);
        matched.iter().for_each(|id| taken[id.index()] = true);
    }
    // The free lessons by subject and type, and within that by each group, so that a search stays
    // short.
    let mut free: FxHashMap<_, Vec<(LessonId, Vec<String>)>> = FxHashMap::default();
    for id in LessonId::all(&model.lessons).filter(|id| !taken[id.index()]) {
        let content = Content::of_lesson(&model.lessons[id], model);
        keys(&content)
            .for_each(|key| free.entry(key).or_default().push((id, content.groups.clone())));
    }
    let mut pairs = Vec::new();
    for (at, places) in earlier.iter().enumerate().filter(|(at, _)| matched[*at].is_none()) {
        let content = Content::of_record(&records[places[0]]);
        for (id, groups) in keys(&content).filter_map(|key| free.get(&key)).flatten() {
            pairs.push((
                Reverse((*groups == content.groups, likeness(places, records, *id, lookup))),
                at,
                *id,
            ));
        }
    }
    pairs.sort_unstable();
    for (_, at, id) in pairs {
        if matched[at].is_none() && !std::mem::replace(&mut taken[id.index()], true) {
            matched[at] = Some(id);
        }
    }
    earlier
        .into_iter()
        .zip(matched)
        .filter_map(|(places, lesson)| Some((places, lesson?)))
        .collect()
}

fn keys(content: &Content) -> impl Iterator<Item = ((String, String), Option<String>)> {
    let groups =
        content.groups.iter().cloned().map(Some).chain(content.groups.is_empty().then_some(None));
    groups.map(|group| (content.subject.clone(), group))
}

/// Records with one id, or with none and the same content, are one lesson.
fn by_lesson(records: &[Record]) -> Vec<Vec<usize>> {
    let (mut lessons, mut known) = (Vec::<Vec<usize>>::new(), FxHashMap::default());
    for (at, record) in records.iter().enumerate() {
        let key = (&record.lesson, record.lesson.is_empty().then(|| Content::of_record(record)));
        let place = *known.entry(key).or_insert(lessons.len());
        lessons.resize_with(lessons.len().max(place + 1), Vec::new);
        lessons[place].push(at);
    }
    lessons
}

fn has_derived_id(lesson: &Lesson) -> bool {
    !matches!(lesson.origin, Origin::Line { .. })
        && lesson.origin.text(Column::Id).is_none_or(str::is_empty)
}

/// How well earlier meetings suit a lesson: the number of things that agree, and then whether the
/// id does.
fn likeness(places: &[usize], records: &[Record], id: LessonId, lookup: &Lookup) -> (usize, bool) {
    let (record, lesson) = (&records[places[0]], &lookup.model.lessons[id]);
    let staff: Vec<_> = record.lecturers.iter().filter_map(|name| lookup.lecturer(name)).collect();
    let room = record.rooms.first().and_then(|name| lookup.room(name));
    let starts = || places.iter().map(|&at| (lookup.day(&records[at].day), records[at].period));
    let closed = |day, period: usize| {
        let mut closures = lesson.closures.iter();
        closures.any(|closure| {
            closure.closed.periods(day, lesson.weeks) & crate::model::stretch(period, 1) != 0
        })
    };
    let agreements = [
        staff.is_empty() && lesson.teams.is_empty()
            || lesson
                .teams
                .iter()
                .any(|team| team.len() == staff.len() && team.iter().all(|id| staff.contains(id))),
        record.duration.is_none_or(|duration| duration == lesson.duration),
        places.len() == lesson.meeting_count(),
        places
            .iter()
            .all(|&at| (1..=lesson.meeting_count()).any(|n| suits(&records[at], lesson, n))),
        match &lesson.rooms {
            RoomChoice::NoRoom => room.is_none(),
            RoomChoice::Any => room.is_some(),
            RoomChoice::OneOf(rooms) => room.is_some_and(|room| rooms.contains(&room)),
            RoomChoice::OneOfOrNone(rooms) => room.is_none_or(|room| rooms.contains(&room)),
        },
        room.map(|room| &lookup.model.rooms[room]).is_none_or(|room| {
            room.capacity.is_none_or(|seats| seats >= lookup.model.seats_needed(id))
                && lesson.features.iter().all(|feature| room.features.contains(feature))
        }),
        lesson.pins.iter().all(|pin| starts().any(|start| start == (Some(pin.day), pin.period))),
        starts().all(|(day, period)| day.is_none_or(|day| !closed(day, period))),
    ];
    (agreements.into_iter().filter(|&agrees| agrees).count(), record.lesson == lesson.id)
}

fn suits(record: &Record, lesson: &Lesson, n: usize) -> bool {
    record.weeks_within(lesson.weeks).is_none_or(|weeks| lesson.week_choices(n).contains(&weeks))
}

/// A meeting keeps its number where its weeks still suit that. Those left over when the numbers run
/// out are gone.
fn number_meetings(
    places: &[usize],
    records: &[Record],
    lesson: &Lesson,
    mut give: impl FnMut(usize, usize),
) {
    let mut free: Vec<usize> = (1..=lesson.meeting_count()).collect();
    let mut waiting = places.to_vec();
    for (same_weeks, same_number) in [(true, true), (true, false), (false, true), (false, false)] {
        waiting.retain(|&at| {
            let record = &records[at];
            let fits = |&n: &usize| {
                (!same_number || record.n == Some(n)) && (!same_weeks || suits(record, lesson, n))
            };
            free.iter().position(fits).map(|place| give(at, free.remove(place))).is_none()
        });
    }
}

/// Spells the names that still exist as today's input does, so that a new spelling is not listed as
/// a change.
fn respell(record: &mut Record, lookup: &Lookup) {
    let model = lookup.model;
    let set = |name: &mut String, today: Option<&String>| {
        today.into_iter().for_each(|today| name.clone_from(today))
    };
    record.weeks = record.weeks_within(model.calendar.term());
    let day = lookup.day(&record.day);
    set(&mut record.day, day.map(|day| &model.calendar.days[day]));
    for name in &mut record.rooms {
        set(name, lookup.room(name).map(|id| &model.rooms[id].name));
    }
    for name in &mut record.lecturers {
        set(name, lookup.lecturer(name).map(|id| &model.lecturers[id].name));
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
        period: (record.period <= last_start).then_some(record.period)?,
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
    use crate::model::{GroupId, LecturerId, Timetable};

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
