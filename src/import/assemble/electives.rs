//! Electives that are in no basket. A load does not say how many of them each student takes.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Builder;
use super::entry::Entry;
use crate::import::text::shown;
use crate::model::{GroupId, Lesson};
use crate::words::phrase;

/// The split of a group by the elective that each student takes.
const SPLIT: &str = "electives";

impl Builder<'_> {
    /// A whole group attends its electives, unless the week is too short for that. Then the
    /// timetable would be proved impossible for a reason that the input does not state.
    pub(super) fn divide_overloaded(&mut self, mut lessons: Vec<(&mut Lesson, Entry)>) {
        let mut loads: FxHashMap<GroupId, (f64, FxHashSet<String>)> = FxHashMap::default();
        for (lesson, entry) in &lessons {
            for &group in &lesson.groups {
                let (periods, electives) = loads.entry(group).or_default();
                *periods += self.periods_a_week(lesson);
                electives.extend(is_elective(*entry).then(|| lesson.subject.clone()));
            }
        }
        let week = (self.model.calendar.days.len() * self.model.calendar.periods) as f64;
        for (lesson, entry) in lessons.iter_mut().filter(|it| is_elective(it.1)) {
            let place = entry.table().place(Some(entry.row.number), None);
            for group in lesson.groups.iter_mut().filter(|group| loads[group].1.len() > 1) {
                if loads[group].0 <= week {
                    self.diagnostics.assume(place.clone(), "reading.electives_for_all");
                    continue;
                }
                let what = phrase!(
                    "reading.too_many_electives",
                    group = shown(&self.model.groups[*group].name)
                );
                self.diagnostics.alarm(place.clone(), what, "reading.subjects_apart_fix");
                *group = self.subgroup(*group, &lesson.subject, SPLIT);
            }
        }
    }

    /// On average over the term.
    fn periods_a_week(&self, lesson: &Lesson) -> f64 {
        let weeks = f64::from(lesson.weeks.count()) / self.model.calendar.weeks as f64;
        (f64::from(lesson.quarters) / 4.0).min(weeks * lesson.meeting_count() as f64)
            * lesson.duration as f64
    }
}

fn is_elective(entry: Entry) -> bool {
    entry.table().elective_rows.binary_search(&entry.row.number).is_ok()
}
