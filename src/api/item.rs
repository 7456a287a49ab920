//! The way back from a row of a built input to what the caller added.

use crate::import::Place;

/// The name that messages give an input that was built in code, in place of a file's.
pub(super) const BUILT_FILE: &str = "faculty";

/// Something that was added to a [`Faculty`](crate::Faculty), by its place among those of its
/// kind, counted from 0.
///
/// Repairs change no place: one that removes a lesson leaves a gap, and one that adds a room or a
/// lecturer gives it the next place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Item {
    /// The calendar and the faculty's own settings.
    Settings,
    /// A lesson.
    Lesson(usize),
    /// A room.
    Room(usize),
    /// A group.
    Group(usize),
    /// A lecturer.
    Lecturer(usize),
    /// A travel time.
    Travel(usize),
    /// A rule.
    Rule(usize),
}

/// Where an input's rows came from. Only those that were built stand for items.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Rows {
    Built,
    Read,
}

impl Rows {
    /// A place in another file is no item, even in a sheet of the same name.
    pub fn item_of(self, place: &Place) -> Option<Item> {
        self.item(place.sheet.as_ref().filter(|_| place.file == BUILT_FILE)?, place.row?)
    }

    /// Rows count from 1, and the first holds the headers.
    fn item(self, sheet: &str, row: u32) -> Option<Item> {
        let at = (row as usize).checked_sub(2).filter(|_| self == Rows::Built)?;
        Some(match sheet {
            "Settings" => Item::Settings,
            "Lessons" => Item::Lesson(at),
            "Rooms" => Item::Room(at),
            "Groups" => Item::Group(at),
            "Lecturers" => Item::Lecturer(at),
            "Travel" => Item::Travel(at),
            "Rules" => Item::Rule(at),
            _ => return None,
        })
    }

    /// The item of an address such as `Lecturers!B4` or `Rules!5:5`.
    pub fn item_at(self, address: &str) -> Option<Item> {
        let (sheet, cell) = address.rsplit_once('!')?;
        let row = cell.rsplit(|c: char| !c.is_ascii_digit()).next()?;
        self.item(sheet, row.parse().ok()?)
    }
}
