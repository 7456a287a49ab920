//! How the clean workbook spells things: its headers, lists, times, weeks and pins.
//!
//! Whatever is written here is read back as meant, so repairs and `convert` both write through it.

mod lists;
mod namesakes;
mod read_times;
mod write_times;

pub(crate) use super::calendar::clock_text;
pub(crate) use lists::{
    cell_text, in_quotes, item_text, items, labels_text, list_text, quoted, split_outside_quotes,
    unquote,
};
pub(crate) use namesakes::Namesakes;
pub(crate) use read_times::{Fit, Misread, TimeReader, Word, english, parse_clock, parse_times};
pub(crate) use write_times::{bells_text, pins_text, times_text, weeks_text};

use super::{Column, Kind, LecturerId, Model, RoomChoice, RoomId};
use crate::rules::{Also, Value, When};

/// In `rooms`, the item that stands for no room.
pub(crate) const NO_ROOM: &str = "none";

/// The sheet on which a written workbook explains the rules. It is not read.
pub(crate) const HELP_SHEET: &str = "Help";

/// The keys of the Settings sheet.
pub(crate) const SETTINGS: [&str; 13] = [
    "name",
    "language",
    "days",
    "periods",
    "period names",
    "weeks",
    "start",
    "time zone",
    "holidays",
    "breaks",
    "default preferences",
    "hours per period",
    "left out",
];

impl Column {
    pub const OF_LESSONS: &[Column] = &[
        Column::Id,
        Column::Subject,
        Column::Type,
        Column::Groups,
        Column::Lecturers,
        Column::PerWeek,
        Column::Duration,
        Column::Weeks,
        Column::Students,
        Column::Rooms,
        Column::Features,
        Column::Tags,
        Column::Unavailable,
        Column::Available,
        Column::Pinned,
        Column::Preferred,
        Column::Unwanted,
    ];
    pub const OF_ROOMS: &[Column] = &[
        Column::Name,
        Column::Capacity,
        Column::Building,
        Column::Features,
        Column::Unavailable,
        Column::Available,
        Column::MadeOf,
        Column::Campus,
        Column::AtOnce,
    ];
    pub const OF_GROUPS: &[Column] = &[
        Column::Name,
        Column::Size,
        Column::PartOf,
        Column::Split,
        Column::Unavailable,
        Column::Available,
        Column::Preferred,
        Column::Unwanted,
    ];
    pub const OF_LECTURERS: &[Column] = &[
        Column::Name,
        Column::Unavailable,
        Column::Available,
        Column::Preferred,
        Column::Unwanted,
    ];
    pub const OF_RULES: &[Column] = &[
        Column::Rule,
        Column::For,
        Column::Value,
        Column::When,
        Column::Weight,
        Column::Only,
        Column::Then,
        Column::Rooms,
        Column::Tolerance,
    ];
    pub const OF_TRAVEL: &[Column] = &[Column::From, Column::To, Column::Minutes];

    /// The column's header in the clean workbook.
    pub fn header(self) -> &'static str {
        match self {
            Column::Id => "id",
            Column::Subject => "subject",
            Column::Type => "type",
            Column::Tags => "tags",
            Column::Groups => "groups",
            Column::Lecturers => "lecturers",
            Column::PerWeek => "per week",
            Column::Duration => "duration",
            Column::Weeks => "weeks",
            Column::Students => "students",
            Column::Rooms => "rooms",
            Column::Features => "features",
            Column::Unavailable => "unavailable",
            Column::Available => "available",
            Column::Preferred => "preferred",
            Column::Unwanted => "unwanted",
            Column::Pinned => "pinned",
            Column::Name => "name",
            Column::Capacity => "capacity",
            Column::Building => "building",
            Column::Campus => "campus",
            Column::AtOnce => "at once",
            Column::MadeOf => "made of",
            Column::Size => "size",
            Column::PartOf => "part of",
            Column::Split => "split",
            Column::From => "from",
            Column::To => "to",
            Column::Minutes => "minutes",
            Column::Rule => "rule",
            Column::For => "for",
            Column::Value => "value",
            Column::When => "when",
            Column::Weight => "weight",
            Column::Only => "only",
            Column::Then => "then",
            Column::Tolerance => "tolerance",
        }
    }
}

impl Kind {
    /// Whether a rule of this kind says nothing without a cell in this column.
    pub fn needs(self, column: Column) -> bool {
        let about = self.about();
        match column {
            Column::Value => about.value.if_blank().is_none(),
            Column::When => !matches!(about.when, When::Unused | When::Optional),
            Column::Only | Column::Then => about.also == Also::SecondLabel,
            Column::Rooms => about.also == Also::Rooms,
            _ => false,
        }
    }

    /// Whether a cell in this column changes a rule of this kind.
    pub fn takes(self, column: Column) -> bool {
        match column {
            Column::Value => self.about().value != Value::Unused,
            Column::When => self.about().when != When::Unused,
            Column::Tolerance => self.is_on_days(),
            Column::Then | Column::Rooms => self.needs(column),
            _ => true,
        }
    }
}

/// A `lecturers` cell: `Ann; Bo | Cy`.
pub(crate) fn teams_text(teams: &[Vec<LecturerId>], model: &Model) -> String {
    let team_text =
        |team: &Vec<LecturerId>| list_text(team.iter().map(|&id| &model.lecturers[id].name));
    teams.iter().map(team_text).collect::<Vec<_>>().join(" | ")
}

/// A lesson's `rooms` cell.
pub(crate) fn rooms_text(choice: &RoomChoice, model: &Model) -> String {
    match choice {
        RoomChoice::Any => String::new(),
        RoomChoice::OneOf(rooms) => room_list_text(rooms, model),
        RoomChoice::OneOfOrNone(rooms) if !rooms.is_empty() => {
            format!("{}; {NO_ROOM}", room_list_text(rooms, model))
        }
        RoomChoice::OneOfOrNone(_) | RoomChoice::NoRoom => NO_ROOM.to_owned(),
    }
}

/// A list of rooms, or their building's name if they are just the rooms of one.
pub(crate) fn room_list_text(rooms: &[RoomId], model: &Model) -> String {
    if let Some(building) = whole_building(rooms, model) {
        return building.to_owned();
    }
    let text = |&id: &RoomId| {
        let room = &model.rooms[id];
        // A bare name that is also a building's or a campus's would bring in all of its rooms.
        let also_a_building = model.rooms.iter().any(|other| {
            [&other.building, &other.campus].into_iter().flatten().any(|site| *site == room.name)
        });
        if also_a_building {
            lists::in_quotes(&room.name)
        } else {
            item_text(&room.name).into_owned()
        }
    };
    rooms.iter().map(text).collect::<Vec<_>>().join("; ")
}

fn whole_building<'a>(rooms: &[RoomId], model: &'a Model) -> Option<&'a str> {
    let building = model.rooms[*rooms.get(1)?].building.as_deref()?;
    let is_inside = |&id: &RoomId| model.rooms[id].building.as_deref() == Some(building);
    let inside = RoomId::all(&model.rooms)
        .filter(is_inside)
        .filter(|&id| model.rooms[id].made_of.is_empty());
    let plain_name =
        || item_text(building) == building && model.rooms.iter().all(|room| room.name != building);
    (inside.eq(rooms.iter().copied()) && plain_name()).then_some(building)
}
