//! The `preferred` and `unwanted` cells of lessons, groups and lecturers, as weighted rules.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::Builder;
use super::entry::Entry;
use crate::import::table::{Holds, Role};
use crate::model::notation::Fit;
use crate::model::{Column, GroupId, Holder, LecturerId, LessonId, Origin, Rule, Times};

const COLUMNS: [(Column, Fit); 2] =
    [(Column::Preferred, Fit::Within), (Column::Unwanted, Fit::Touching)];

/// The lessons that each row of each sheet became, or became a part of.
type LessonsOfRows = FxHashMap<(String, u32), Vec<Holder>>;

impl<'a> Builder<'a> {
    /// Several rows about one person, or of one joint lesson, add their times up.
    pub(super) fn read_wishes(&mut self) {
        let mut wishes: BTreeMap<(Holder, Column), (Times, Origin)> = BTreeMap::new();
        let mut lessons = None;
        for (column, fit) in COLUMNS {
            let sheets =
                [Holds::Lessons, Holds::Groups, Holds::Lecturers].map(|holds| self.entries(holds));
            for entry in sheets.into_iter().flatten().filter(|entry| entry.table().has(column)) {
                let Some((field, text)) = self.joined_time(entry, column) else { continue };
                let Some(times) =
                    self.times_in(field, &text, fit).filter(|times| !times.is_empty())
                else {
                    continue;
                };
                for holder in self
                    .holders_of_row(entry, lessons.get_or_insert_with(|| self.lessons_of_rows()))
                {
                    let (all, _) = wishes
                        .entry((holder, column))
                        .or_insert((Times::default(), entry.origin()));
                    times.parts().for_each(|(day, weeks, periods)| all.add(day, periods, weeks));
                }
            }
        }
        for ((holder, column), (times, origin)) in wishes {
            let avoided = if column == Column::Preferred {
                times.complement(&self.model.calendar)
            } else {
                times
            };
            self.model.rules.push(Rule::of_wish(holder, column, avoided, origin));
        }
    }

    fn holders_of_row(&self, entry: Entry<'a>, lessons: &LessonsOfRows) -> Vec<Holder> {
        let names = [entry.meant(Role::Code), entry.field(Column::Name)]
            .into_iter()
            .flatten()
            .map(|field| field.name());
        let found = match entry.table().layout.holds {
            Holds::Groups => names
                .filter_map(|name| self.groups.find(&name))
                .map(|id| Holder::Group(GroupId(id)))
                .next(),
            Holds::Lecturers => names
                .filter_map(|name| self.lecturers.find(&name))
                .map(|id| Holder::Lecturer(LecturerId(id)))
                .next(),
            _ => {
                return lessons
                    .get(&(entry.source.shared.sheet.clone(), entry.row.number))
                    .cloned()
                    .unwrap_or_default();
            }
        };
        found.into_iter().collect()
    }

    fn lessons_of_rows(&self) -> LessonsOfRows {
        let mut lessons = LessonsOfRows::default();
        for id in LessonId::all(&self.model.lessons) {
            let Origin::Row { table, row, joined } = &self.model.lessons[id].origin else {
                continue;
            };
            for &row in [row].into_iter().chain(joined) {
                lessons.entry((table.sheet.clone(), row)).or_default().push(Holder::Lesson(id));
            }
        }
        lessons
    }
}
