//! Rooms that hold several lessons at once, and rules between the meetings of a room.

use super::Builder;
use super::entry::Entry;
use crate::import::Place;
use crate::import::text::shown;
use crate::model::{Column, Holder, Kind, RoomId, Rule, Scope};
use crate::words::phrase;

const MOST_AT_ONCE: u32 = 1000;

impl Builder<'_> {
    pub(super) fn further_meetings(&mut self, entry: Entry) -> u32 {
        let field = entry.meant(Column::AtOnce);
        field
            .and_then(|field| self.whole(field, 1..=MOST_AT_ONCE))
            .map_or(0, |meetings| meetings - 1)
    }

    /// `place` is the cell that makes the room a shared one, unless that is in its own row.
    pub(super) fn check_sharing(&mut self, id: RoomId, place: Option<Place>) {
        let room = &self.model.rooms[id];
        if room.further_meetings > 0 && (!room.made_of.is_empty() || self.is_part(id)) {
            let what = phrase!("input.shared_and_combined", name = shown(&room.name));
            let place = place.unwrap_or_else(|| Place::of(&room.origin));
            self.diagnostics.error(place, what, "input.shared_and_combined_fix");
        }
    }

    fn is_part(&self, id: RoomId) -> bool {
        self.model.rooms.iter().flat_map(|room| &room.made_of).any(|set| set.contains(&id))
    }

    /// Takes the rooms out of a `max at once` rule, which for a room says what its `at once` cell
    /// would. It cannot stay a rule, since taking a rule away must never make the input harder.
    /// Says whether anything is left of the rule.
    pub(super) fn share_rooms_of(&mut self, entry: Entry, rule: &mut Rule) -> bool {
        let (Kind::MaxAtOnce, Scope::Listed(holders)) = (rule.kind, &mut rule.scope) else {
            return true;
        };
        let rooms = rooms_among(holders);
        holders.retain(|holder| !matches!(holder, Holder::Room(_)));
        let is_plain = rule.weight.is_none() && rule.when.is_none() && rule.only.is_none();
        for &id in &rooms {
            let room = &mut self.model.rooms[id];
            let further = rule.value.clamp(1, MOST_AT_ONCE) - 1;
            if !is_plain || rule.value == 0 {
                let what = phrase!("input.at_once_for_room", name = shown(&room.name));
                self.diagnostics.error(
                    entry.place(Column::For),
                    what,
                    "input.at_once_for_room_fix",
                );
                return false;
            }
            if ![0, further].contains(&room.further_meetings) {
                let (name, stated) = (shown(&room.name), room.further_meetings + 1);
                let what = phrase!("input.at_once_differs", name, value = rule.value, stated);
                self.diagnostics.error(
                    entry.place(Column::Value),
                    what,
                    "input.at_once_differs_fix",
                );
                return false;
            }
            room.further_meetings = further;
            self.check_sharing(id, Some(entry.place(Column::For)));
        }
        rooms.is_empty() || !holders.is_empty()
    }

    /// A rule between a room's meetings does not see those that take it as a part.
    pub(super) fn warn_of_parts(&mut self, entry: Entry, rule: &Rule) {
        let (Kind::Pair(_), Scope::Listed(holders)) = (rule.kind, &rule.scope) else { return };
        if let Some(part) = rooms_among(holders).into_iter().find(|&id| self.is_part(id)) {
            let what = phrase!("input.rule_for_part", name = shown(&self.model.rooms[part].name));
            self.diagnostics.warn(entry.place(Column::For), what, "input.rule_for_part_fix");
        }
    }
}

fn rooms_among(holders: &[Holder]) -> Vec<RoomId> {
    holders
        .iter()
        .filter_map(|holder| if let Holder::Room(id) = *holder { Some(id) } else { None })
        .collect()
}
