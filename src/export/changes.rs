//! What differs between an earlier timetable and the new one.

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::{Words, times};
use crate::model::{Calendar, Earlier, Model, Record, Renamed, Timetable};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Difference {
    /// It has another time, duration, weeks, room, lecturer, subject, type or groups.
    Moved,
    Added,
    /// The input no longer has it.
    Removed,
    /// The input has it, and the new timetable has no place for it.
    Unplaced,
}

#[derive(Clone, Debug)]
pub(crate) struct Change {
    pub difference: Difference,
    /// The meeting as it is now, or as it was if it has no place now.
    pub record: Record,
    /// A moved meeting as it was.
    pub moved_from: Option<Record>,
    /// Its place in the new timetable's list.
    pub meeting: Option<usize>,
}

/// A change in words.
#[derive(Serialize)]
pub(crate) struct ChangeLine {
    pub label: String,
    pub subject: String,
    /// The lesson's type and groups.
    pub details: String,
    /// The old place and the new one: the time and the room, and whatever else differs.
    pub places: [String; 2],
}

impl Change {
    pub fn moved(from: Record, record: Record, meeting: usize) -> Change {
        Change {
            difference: Difference::Moved,
            record,
            moved_from: Some(from),
            meeting: Some(meeting),
        }
    }

    pub fn before(&self) -> Option<&Record> {
        self.moved_from.as_ref().or(self.meeting.is_none().then_some(&self.record))
    }

    pub fn after(&self) -> Option<&Record> {
        self.meeting.map(|_| &self.record)
    }

    pub fn label(&self, words: Words) -> String {
        words.get(match self.difference {
            Difference::Moved => "pages.change_moved",
            Difference::Added => "pages.change_added",
            Difference::Removed => "pages.change_removed",
            Difference::Unplaced => "pages.change_unplaced",
        })
    }

    pub fn line(&self, words: Words, calendar: &Calendar) -> ChangeLine {
        let (old, new) = (self.moved_from.as_ref().unwrap_or(&self.record), &self.record);
        let shown_if = |is_shown: bool, text: String| if is_shown { text } else { String::new() };
        let has_other_weeks = old.weeks.is_some() && old.weeks != new.weeks;
        let shows_staff = self.moved_from.is_none() || !same_names(&old.lecturers, &new.lecturers);
        let place = |record: &Record| {
            // An earlier meeting's weeks may lie past the end of today's term.
            let term = (record.calendar.as_deref()).filter(|old| old.weeks > calendar.weeks);
            let weeks = record.weeks.map(|weeks| {
                let is_past = !weeks.within(calendar.term());
                words.weeks(weeks, term.filter(|_| is_past).unwrap_or(calendar))
            });
            let is_all = has_other_weeks && record.weeks == Some(calendar.term());
            let parts = [
                time(record, words),
                if is_all { words.get("common.every_week") } else { weeks.unwrap_or_default() },
                record.rooms.join(", "),
                shown_if(shows_staff, record.lecturers.join(", ")),
                shown_if(old.subject != new.subject, record.subject.clone()),
                shown_if(old.kind != new.kind, record.kind.clone()),
                shown_if(!same_names(&old.groups, &new.groups), record.groups.join(", ")),
            ];
            super::joined(parts, " · ")
        };
        ChangeLine {
            label: self.label(words),
            subject: self.record.title().to_owned(),
            details: super::joined([&self.record.kind, &self.record.groups.join(", ")], " · "),
            places: [self.before(), self.after()]
                .map(|record| record.map(place).unwrap_or_default()),
        }
    }
}

/// "Thu, periods 2–3". A period that is gone has its bell or name too, since its number may now be
/// another's.
fn time(record: &Record, words: Words) -> String {
    let (day, length) = (&record.day, record.duration.unwrap_or(1).min(Calendar::MAX_PERIODS));
    let label = record.label.as_ref().filter(|_| record.has_lost_period);
    if record.period >= Calendar::MAX_PERIODS {
        return super::joined([day].into_iter().chain(label), ", ");
    }
    let key = if length > 1 { "common.at_periods" } else { "common.at_period" };
    let time = words.say(key, &[("day", day), ("period", &times::periods(record.period, length))]);
    label.map_or(time.clone(), |label| format!("{time} ({label})"))
}

/// "group EC-1 → ECO-1".
pub(crate) fn renamed_text(renamed: &Renamed, words: Words) -> String {
    let what = words.get(&format!("pages.renamed_{}", renamed.what.name()));
    format!("{what} {} → {}", renamed.from, renamed.to)
}

/// Moved meetings first, then added, removed and unplaced ones, each by subject.
pub(crate) fn changes(earlier: &Earlier, timetable: &Timetable, model: &Model) -> Vec<Change> {
    let mut new: FxHashMap<_, _> = timetable
        .meetings
        .iter()
        .enumerate()
        .map(|(at, meeting)| ((meeting.lesson, meeting.n), at))
        .collect();
    let record_at = |at: usize| Record::of(&timetable.meetings[at], model);
    let mut changes = Vec::new();
    for (old, today) in &earlier.records {
        let meeting = today.and_then(|today| new.remove(&today));
        let (difference, record, moved_from) = match meeting.map(record_at) {
            Some(record) if same_place(old, &record) => continue,
            Some(record) => (Difference::Moved, record, Some(old.clone())),
            None if today.is_some() => (Difference::Unplaced, old.clone(), None),
            None => (Difference::Removed, old.clone(), None),
        };
        changes.push(Change { difference, record, moved_from, meeting });
    }
    let added = |at| Change {
        difference: Difference::Added,
        record: record_at(at),
        moved_from: None,
        meeting: Some(at),
    };
    changes.extend(new.into_values().map(added));
    changes.sort_by_cached_key(|Change { difference, record, .. }| {
        (*difference, record.subject.clone(), record.lesson.clone(), record.n)
    });
    changes
}

fn same_place(old: &Record, new: &Record) -> bool {
    (&old.day, old.period, old.has_lost_period) == (&new.day, new.period, false)
        && (&old.subject, &old.kind) == (&new.subject, &new.kind)
        && same_names(&old.groups, &new.groups)
        && (old.weeks.is_none() || old.weeks == new.weeks)
        && (old.duration.is_none() || old.duration == new.duration)
        && same_names(&old.rooms, &new.rooms)
        && same_names(&old.lecturers, &new.lecturers)
}

fn same_names(some: &[String], others: &[String]) -> bool {
    some.len() == others.len() && some.iter().all(|name| others.contains(name))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::testing::scattered;

    #[test]
    fn each_kind_of_difference_is_found_and_nothing_else() {
        let (model, mut timetable) = scattered(3);
        let known = |meeting: &crate::model::Meeting| {
            (Record::of(meeting, &model), Some((meeting.lesson, meeting.n)))
        };
        let mut earlier = Earlier {
            records: timetable.meetings.iter().map(known).collect(),
            ..Earlier::default()
        };
        assert!(changes(&earlier, &timetable, &model).is_empty());

        earlier.records[0].0.rooms = vec!["Old hall".into()];
        earlier.records[1].1 = None;
        timetable.meetings.pop();
        let found = changes(&earlier, &timetable, &model);
        let kinds: Vec<_> =
            found.iter().map(|change| (change.difference, change.meeting)).collect();
        use Difference::*;
        assert_eq!(kinds, [(Moved, Some(0)), (Added, Some(1)), (Removed, None), (Unplaced, None)]);
        assert!(found[0].line(Words::English, &model.calendar).places[0].ends_with("Old hall"));
    }
}
