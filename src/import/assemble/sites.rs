//! Campuses: the sites that buildings stand on. A cell can name one wherever it can name a
//! building.

use rustc_hash::FxHashMap;

use super::Builder;
use super::entry::{Entry, Field};
use super::names::Names;
use crate::import::Place;
use crate::import::text::shown;
use crate::model::{Column, Holder, RoomId};
use crate::words::phrase;

/// On a sheet with campuses and no buildings, each campus is one building.
pub(super) fn building_cell(entry: Entry) -> Option<Field> {
    let has_buildings = entry.table().has(Column::Building);
    entry.meant(if has_buildings { Column::Building } else { Column::Campus })
}

impl Builder<'_> {
    /// Gives each campus one spelling and its rooms. A room that names none is on that of its
    /// building.
    pub(super) fn gather_campuses(&mut self) {
        let (mut spellings, mut of_building) = (Names::default(), FxHashMap::default());
        for room in &mut self.model.rooms {
            let spelt = |name: String| {
                self.buildings.known_spelling(&name).unwrap_or_else(|| spellings.spelling(&name))
            };
            room.campus = room.campus.take().map(spelt);
            if let Some((building, campus)) = room.building.clone().zip(room.campus.clone()) {
                of_building.entry(building).or_insert(campus);
            }
        }
        let mut is_building = FxHashMap::default();
        for id in RoomId::all(&self.model.rooms) {
            let room = &mut self.model.rooms[id];
            room.campus =
                room.campus.take().or_else(|| of_building.get(room.building.as_ref()?).cloned());
            let Some(campus) = &room.campus else { continue };
            let known = is_building
                .entry(campus.clone())
                .or_insert_with(|| (self.buildings.find(campus).is_some(), false));
            if !known.0 && room.made_of.is_empty() {
                self.rooms_in.entry(self.buildings.find_or_add(campus)).or_default().push(id);
            } else if known.0
                && room.building != room.campus
                && !std::mem::replace(&mut known.1, true)
            {
                let what = phrase!("input.campus_like_building", name = shown(campus));
                self.diagnostics.warn(
                    Place::of(&room.origin),
                    what,
                    "input.campus_like_building_fix",
                );
            }
        }
    }

    /// The rooms of the building or the campus with this name.
    pub(super) fn rooms_at(&self, name: &str) -> Option<Vec<Holder>> {
        let rooms = self.rooms_in.get(&self.buildings.find(name)?)?;
        Some(rooms.iter().copied().map(Holder::Room).collect())
    }
}
