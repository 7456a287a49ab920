//! An input built in code. The builders fill the tables of the clean workbook, and those go through
//! the reader of files. So both have the same checks, and every fact has a cell to cite and edit.

mod calendar;
mod lesson;
mod resources;
mod row;
mod rule;
mod time;

pub use calendar::Calendar;
pub use lesson::Lesson;
pub use resources::{Group, Lecturer, Room};
pub use rule::{For, Rule};
pub use time::{Time, Weeks};

use super::error::Error;
use super::input::Input;
use super::item::{BUILT_FILE, Item, Rows};
use super::source::Source;
use crate::import::{self, BuiltRow, BuiltTable};
use crate::model::Column;
use row::Row;

/// An input in the making. Nothing is checked until [`build`](Faculty::build), which lists every
/// problem at once.
///
/// Each `add_` method gives the [`Item`] by which diagnostics, facts and edits will refer to what
/// was added. A name may hold any character. A method of a builder that is called again replaces
/// what it set before, unless it says that it adds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Faculty {
    settings: Row,
    lessons: Vec<BuiltRow>,
    rooms: Vec<BuiltRow>,
    groups: Vec<BuiltRow>,
    lecturers: Vec<BuiltRow>,
    travel: Vec<BuiltRow>,
    rules: Vec<BuiltRow>,
}

impl Faculty {
    /// `name` is the timetable's title.
    pub fn new(name: impl AsRef<str>, calendar: Calendar) -> Faculty {
        Faculty {
            settings: calendar.0.name("name", name),
            lessons: Vec::new(),
            rooms: Vec::new(),
            groups: Vec::new(),
            lecturers: Vec::new(),
            travel: Vec::new(),
            rules: Vec::new(),
        }
    }

    /// The language of pages, conflicts and diagnostics: `en`, which is the default, or `ru`.
    pub fn set_language(&mut self, tag: &str) {
        self.set("language", tag);
    }

    /// Whether the default preferences, such as few gaps, apply. They do unless turned off.
    pub fn set_default_preferences(&mut self, on: bool) {
        self.set("default preferences", if on { "on" } else { "off" });
    }

    /// Adds a lesson.
    pub fn add_lesson(&mut self, lesson: Lesson) -> Item {
        Item::Lesson(push(&mut self.lessons, lesson.0))
    }

    /// Adds a room. If none is added, a lesson takes only rooms that it names.
    pub fn add_room(&mut self, room: Room) -> Item {
        Item::Room(push(&mut self.rooms, room.0))
    }

    /// Adds a group. If none is added, the groups are those that the lessons name.
    pub fn add_group(&mut self, group: Group) -> Item {
        Item::Group(push(&mut self.groups, group.0))
    }

    /// Adds a lecturer. If none is added, the lecturers are those that the lessons name.
    pub fn add_lecturer(&mut self, lecturer: Lecturer) -> Item {
        Item::Lecturer(push(&mut self.lecturers, lecturer.0))
    }

    /// Adds the time that the way between two buildings takes, in either direction.
    pub fn add_travel(&mut self, from: impl AsRef<str>, to: impl AsRef<str>, minutes: u32) -> Item {
        let row = Row::default().name("from", from).name("to", to).set("minutes", minutes);
        Item::Travel(push(&mut self.travel, row))
    }

    /// Adds a rule.
    pub fn add_rule(&mut self, rule: Rule) -> Item {
        Item::Rule(push(&mut self.rules, rule.0))
    }

    /// Checks it as a workbook is checked.
    pub fn build(&self) -> Result<Input, Error> {
        let setting = |(key, value): &(&str, Option<String>)| {
            vec![("key", Some(key.to_string())), ("value", value.clone())]
        };
        let settings: Vec<BuiltRow> = self.settings.0.iter().map(setting).collect();
        let tables = [
            table("Lessons", "subject", Column::OF_LESSONS, &self.lessons),
            table("Rooms", "name", Column::OF_ROOMS, &self.rooms),
            table("Groups", "name", Column::OF_GROUPS, &self.groups),
            table("Lecturers", "name", Column::OF_LECTURERS, &self.lecturers),
            table("Rules", "rule", Column::OF_RULES, &self.rules),
            table("Travel", "from", Column::OF_TRAVEL, &self.travel),
            table("Settings", "key", &[], &settings),
        ];
        let cells = import::Input::from_tables(BUILT_FILE, &tables);
        Input::from_source(&Source::new(cells, Rows::Built))
    }

    fn set(&mut self, key: &'static str, value: &str) {
        self.settings = std::mem::take(&mut self.settings).set(key, value);
    }
}

fn push(rows: &mut Vec<BuiltRow>, row: Row) -> usize {
    rows.push(row.0);
    rows.len() - 1
}

/// It has also the columns that no row fills, since a repair writes only to columns that exist.
fn table<'a>(
    name: &'static str,
    key: &'static str,
    columns: &[Column],
    rows: &'a [BuiltRow],
) -> BuiltTable<'a> {
    let mut headers: Vec<_> = columns.iter().map(|column| column.header()).collect();
    for (header, _) in rows.iter().flatten() {
        if !headers.contains(header) {
            headers.push(header);
        }
    }
    BuiltTable { name, key, headers, rows }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cell<'r>(row: &'r Row, header: &str) -> Option<&'r str> {
        row.0.iter().find(|cell| cell.0 == header)?.1.as_deref()
    }

    #[test]
    fn wishes_campuses_and_shared_rooms_fill_their_own_columns() {
        let room = Room::new("Gym").campus("North").at_once(3).0;
        assert_eq!((cell(&room, "campus"), cell(&room, "at once")), (Some("North"), Some("3")));
        let ann = Lecturer::new("Ann").preferred([Time::at("Mon", 2)]).unwanted([]).0;
        assert_eq!((cell(&ann, "preferred"), cell(&ann, "unwanted")), (Some("Mon 2"), Some("")));
        let whom = [For::AllLessons, For::Rooms].map(|whom| Rule::new("avoid", whom).0);
        assert_eq!(whom.each_ref().map(|it| cell(it, "for")), [Some("all lessons"), Some("rooms")]);
    }
}
