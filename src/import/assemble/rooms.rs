//! The sheets of rooms and travel, and the cells that name rooms or buildings.

use std::borrow::Cow;

use super::Builder;
use super::entry::{Entry, Field};
use super::names::distinct;
use super::resources::{Listing, add_closures};
use super::sites::building_cell;
use crate::import::Diagnostics;
use crate::import::table::{Holds, Role};
use crate::import::text::{did_you_mean, shown};
use crate::import::values::is_own_room;
use crate::import::words::CELL_WORDS;
use crate::model::notation::{NO_ROOM, items, quoted, split_outside_quotes, unquote};
use crate::model::{Column, Room, RoomChoice, RoomId, Travel};
use crate::words::{Phrase, phrase};

const UNKNOWN_FIX: &str = "input.no_room_fix";

impl<'a> Builder<'a> {
    pub(super) fn read_rooms(&mut self) {
        self.spell(Holds::Rooms, Column::Building);
        self.spell(Holds::Rooms, Column::Features);
        let mut combined = Vec::new();
        for entry in self.entries(Holds::Rooms) {
            let Some(listing) = self.list(entry) else { continue };
            let closures = self.closures(entry);
            let name = match listing {
                Listing::New(name) => name,
                Listing::Again(id) => {
                    add_closures(
                        &mut self.model.rooms[RoomId(id)].closures,
                        closures,
                        &self.model.calendar,
                    );
                    continue;
                }
            };
            let id = RoomId(self.model.rooms.len() as u32);
            let building =
                building_cell(entry).map(|field| self.buildings.find_or_add(&field.name()));
            match (entry.field(Column::MadeOf), building) {
                (Some(parts), _) => combined.push((id, parts)),
                (None, Some(building)) => self.rooms_in.entry(building).or_default().push(id),
                (None, None) => {}
            }
            let building = building.map(|building| self.buildings.name(building).to_owned());
            let (capacity, features) = (self.capacity(entry), self.labels(entry, Column::Features));
            let campus = entry.meant(Column::Campus).map(|field| field.name().into_owned());
            let further_meetings = self.further_meetings(entry);
            let origin = entry.origin();
            self.model.rooms.push(Room {
                name,
                capacity,
                building,
                features,
                closures,
                campus,
                further_meetings,
                made_of: Vec::new(),
                origin,
            });
        }
        self.labels.list_all();
        for &(id, field) in &combined {
            self.model.rooms[id].made_of =
                items(field.text()).map(|set| self.part_set(field, set)).collect();
        }
        combined.into_iter().for_each(|(id, field)| self.check_parts(id, field));
        self.gather_campuses();
        RoomId::all(&self.model.rooms).for_each(|id| self.check_sharing(id, None));
    }

    fn capacity(&mut self, entry: Entry<'a>) -> Option<u32> {
        let field = entry.field(Column::Capacity)?;
        if field.is_placeholder(field.text()) {
            let what = phrase!("input.no_seats", text = shown(field.text()));
            self.diagnostics.warn(field.place(), what, "input.no_seats_fix");
            return Some(0);
        }
        self.headcount(Some(field))
    }

    fn part_set(&mut self, field: Field, set: &str) -> Vec<RoomId> {
        distinct(
            split_outside_quotes(set, b'|')
                .filter_map(|name| self.room_named(&unquote(name), field))
                .collect(),
        )
    }

    fn check_parts(&mut self, id: RoomId, field: Field) {
        let (rooms, sets) = (&self.model.rooms, &self.model.rooms[id].made_of);
        let has_empty_set = sets.iter().any(Vec::is_empty) && !self.diagnostics.has_errors();
        if has_empty_set
            || sets.len() > Room::MAX_PARTS
            || sets.iter().flatten().any(|&it| !rooms[it].made_of.is_empty())
        {
            self.refuse::<()>(field, phrase!("input.want_parts", most = Room::MAX_PARTS));
        }
    }

    pub(super) fn room_named(&mut self, name: &str, field: Field) -> Option<RoomId> {
        let found = self.known_room(name, field);
        if found.is_none() {
            let what = self.unknown_room(name);
            self.diagnostics.error(field.place(), what, UNKNOWN_FIX);
        }
        found
    }

    /// Without a sheet of rooms, naming one makes it. So does an earlier timetable, where it was in
    /// use.
    fn known_room(&mut self, name: &str, field: Field) -> Option<RoomId> {
        let is_building = self.buildings.find(name).is_some();
        // In a load, a name that the sheet of rooms lacks is reported with the nearest one.
        let is_strict = is_building
            || self.rooms.listed > 0 && !field.table.is_unfolded() && !self.answered.joins_any();
        let found =
            if is_strict { self.rooms.find(name) } else { self.known(Holds::Rooms, name, field) };
        let found = found.or_else(|| {
            (self.rooms.listed == 0 || field.table.is_unfolded() && !is_building).then(|| {
                self.model.rooms.push(Room { name: name.to_owned(), ..Room::default() });
                self.mention(Holds::Rooms, name, field)
            })
        });
        found.map(RoomId)
    }

    fn unknown_room(&mut self, name: &str) -> Phrase {
        let near = [self.rooms.nearest(name), self.buildings.nearest(name)]
            .into_iter()
            .flatten()
            .min_by_key(|near| near.1);
        phrase!("input.no_room", name = shown(name), near = did_you_mean(near))
    }

    pub(super) fn room_choice(&mut self, entry: Entry<'a>) -> RoomChoice {
        if entry.field(Role::Mode).is_some_and(|field| CELL_WORDS.means(field.text(), "online")) {
            return RoomChoice::NoRoom;
        }
        match self.rooms_named(entry) {
            (rooms, true) if rooms.is_empty() => RoomChoice::NoRoom,
            (rooms, true) => RoomChoice::OneOfOrNone(rooms),
            (rooms, false) if !rooms.is_empty() => RoomChoice::OneOf(rooms),
            _ if self.rooms.listed > 0 => RoomChoice::Any,
            _ => RoomChoice::NoRoom,
        }
    }

    /// The rooms in a row's `rooms`, and whether it also allows none.
    pub(super) fn rooms_named(&mut self, entry: Entry<'a>) -> (Vec<RoomId>, bool) {
        let (mut rooms, mut allows_none, mut unknown) = (Vec::new(), false, Vec::new());
        for field in entry.fields(Column::Rooms) {
            self.doubt_date(field);
            for item in items(field.text()) {
                let mut names = Vec::new();
                match quoted(item) {
                    // Quotes single out a room from a building of the same name.
                    Some(name) => match self.rooms.exactly(&name) {
                        Some(room) => rooms.push(RoomId(room)),
                        None => names.push(Cow::Owned(name)),
                    },
                    None if item.eq_ignore_ascii_case(NO_ROOM) || self.is_online(item, field) => {
                        allows_none = true
                    }
                    None if self.add_exact_rooms(item, &mut rooms) => {}
                    None if self.is_own_room(item, field) => allows_none = true,
                    None => self.split_item(field, item, Column::Rooms, &mut names),
                }
                names.retain(|name| !self.add_rooms(name, field, &mut rooms));
                unknown.extend(names.into_iter().map(|name| (field, name)));
            }
        }
        for (field, name) in unknown {
            let what = self.unknown_room(&name);
            if field.table.is_clean || rooms.is_empty() {
                self.diagnostics.error(field.place(), what, UNKNOWN_FIX);
            } else {
                self.diagnostics.warn(field.place(), what, "input.other_rooms_fix");
            }
        }
        (distinct(rooms), allows_none)
    }

    fn is_online(&self, item: &str, field: Field) -> bool {
        !field.table.is_clean && !self.rooms.is_listed(item) && CELL_WORDS.means(item, "online")
    }

    /// Warns if it is.
    fn is_own_room(&mut self, item: &str, field: Field) -> bool {
        let is_own = !field.table.is_clean && !self.rooms.is_listed(item) && is_own_room(item);
        if is_own {
            let what = phrase!("reading.own_room", name = shown(item));
            self.diagnostics.warn(field.place(), what, "reading.no_room_fix");
        }
        is_own
    }

    fn add_exact_rooms(&self, name: &str, rooms: &mut Vec<RoomId>) -> bool {
        let room = self.rooms.exactly(name);
        let inside = self.buildings.exactly(name).and_then(|building| self.rooms_in.get(&building));
        rooms.extend(room.map(RoomId));
        rooms.extend(inside.into_iter().flatten());
        room.is_some() || inside.is_some()
    }

    /// Adds the room or the building's rooms that a name stands for, and says whether it stands for
    /// any.
    fn add_rooms(&mut self, name: &str, field: Field, rooms: &mut Vec<RoomId>) -> bool {
        self.add_exact_rooms(name, rooms)
            || self.known_room(name, field).map(|room| rooms.push(room)).is_some()
            || self
                .buildings
                .known_spelling(name)
                .is_some_and(|building| self.add_exact_rooms(&building, rooms))
    }

    pub(super) fn read_travel(&mut self) {
        for entry in self.entries(Holds::Travel) {
            self.check_cells(entry);
            let [from, to] = [Column::From, Column::To]
                .map(|end| self.required(entry, end).map(|it| self.building(it)));
            let minutes = self
                .required(entry, Column::Minutes)
                .and_then(|field| self.whole(field, 0..=24 * 60));
            let (Some(from), Some(to), Some(minutes)) = (from, to, minutes) else { continue };
            if self.model.calendar.bells.is_empty() {
                let fix = "input.travel_without_bells_fix";
                self.diagnostics.error(
                    entry.table().place(None, None),
                    "input.travel_without_bells",
                    fix,
                );
            }
            self.model.travel.push(Travel { from, to, minutes, origin: entry.origin() });
        }
    }

    fn building(&mut self, field: Field) -> String {
        let name = field.name();
        self.buildings.known_spelling(&name).unwrap_or_else(|| {
            let near = self.buildings.nearest(&name);
            let what = phrase!("input.no_building", name = shown(&name), near = did_you_mean(near));
            let is_slip = near.is_some_and(|near| super::resources::is_slip(&name, near));
            let report = if is_slip { Diagnostics::error } else { Diagnostics::warn };
            report(&mut self.diagnostics, field.place(), what, "input.no_building_fix");
            name.into_owned()
        })
    }
}
