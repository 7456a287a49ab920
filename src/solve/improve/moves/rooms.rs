//! Changes of room alone.

use super::ChangeDraft;
use crate::solve::improve::cost_state::CostState;
use crate::solve::improve::cost_tables::Spot;
use crate::solve::improve::price::FORBIDDEN;

/// Two rooms trade at most this many meetings at once.
const MOST_TRADED: usize = 40;

impl ChangeDraft {
    /// A meeting takes a room, and whoever has it then takes the one that is left. For the first
    /// `rows` rows that this draws in, the other meetings in the same room go along, so that the
    /// row stays in one.
    #[inline]
    pub(super) fn trade_rooms(
        &mut self,
        state: &CostState,
        event: u32,
        room: u16,
        mut rows: usize,
    ) -> Option<()> {
        let tables = state.tables;
        self.begin(MOST_TRADED);
        self.reseat(state, event, room)?;
        let mut at = 0;
        while let Some(&step) = self.moves.get(at) {
            if rows > 0 {
                let before = self.moves.len();
                let siblings = tables.problem.rows[tables.of(step.from).row].events.clone();
                for sibling in
                    siblings.filter(|&sibling| state.spots[sibling].room == step.from.room)
                {
                    self.reseat(state, sibling as u32, step.to.room)?;
                }
                rows -= usize::from(self.moves.len() > before);
            }
            if state.is_plain(step.to.room) {
                state
                    .holders(step.to, step.to.room)
                    .try_for_each(|holder| self.reseat(state, holder, step.from.room))?;
            }
            at += 1;
        }
        Some(())
    }

    /// All meetings of a row ask for one room.
    pub(super) fn gather(&mut self, state: &CostState, event: u32, room: u16) -> Option<()> {
        let row = state.tables.of(state.spots[event as usize]).row;
        self.begin(MOST_TRADED);
        let events = state.tables.problem.rows[row].events.clone();
        events
            .filter(|&event| state.spots[event].room != room)
            .try_for_each(|event| self.reseat(state, event as u32, room))?;
        (!self.moves.is_empty()).then_some(())
    }

    #[inline]
    fn reseat(&mut self, state: &CostState, event: u32, room: u16) -> Option<()> {
        if self.has(event) {
            return Some(());
        }
        let to = Spot { room, ..state.spots[event as usize] };
        (state.tables.of(to).room_price(room) != FORBIDDEN).then_some(())?;
        self.push(state, event, to)
    }
}
