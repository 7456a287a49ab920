//! What a list or a grid says of a meeting, and its record has only in part.

use super::join::Placed;
use super::lessons::Gathered;
use crate::import::values::Slot;
use crate::model::Bell;

#[derive(Clone, Debug)]
pub(crate) struct AsStated {
    /// Before it is fitted to the bells.
    pub clock: Option<Bell>,
    pub rooms: Vec<String>,
}

/// One for each of `records`, given the same rows.
pub(in crate::import) fn as_stated(
    gathered: &Gathered,
    rows: impl Iterator<Item = u32>,
) -> Vec<AsStated> {
    let stated = |placed: &Placed| {
        let clock = match placed.meeting.slot {
            Slot::Clock { start, end: Some(end) } if start < end => Some(Bell { start, end }),
            _ => None,
        };
        AsStated { clock, rooms: placed.rooms.iter().map(|&room| room.to_owned()).collect() }
    };
    rows.flat_map(|row| &gathered[row as usize - 1]).map(stated).collect()
}
