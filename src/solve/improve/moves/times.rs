//! Changes of time, of week and of lecturer.

use super::{ChangeDraft, clash};
use crate::csp::rng::Rng;
use crate::rules::pair::Effect;
use crate::solve::improve::cost_state::{Clashes, CostState, Move};
use crate::solve::improve::cost_tables::Spot;
use crate::solve::improve::price::FORBIDDEN;
use crate::solve::problem::Place;

/// Each tied meeting makes room in a change for itself and for one in its way, up to this many
/// moves.
const MOST_WITH_TIES: usize = 64;

/// How far an exchange of times may spread.
#[derive(Clone, Copy, Debug)]
pub(in crate::solve::improve) struct Reach {
    /// The most meetings, if no rule ties others to them.
    pub most: usize,
    /// Whether a meeting that is in the way only for its room is drawn in too, so that all keep
    /// their rooms.
    pub rooms: bool,
}

/// Which neighbours go along with a meeting, and how.
#[derive(Clone, Copy, Debug)]
pub(super) struct Neighbours {
    /// Those just before it, and not those just after.
    pub before: bool,
    /// They end up on its other side.
    pub turned: bool,
    /// A random number that picks one of them. `None` takes all.
    pub one: Option<usize>,
}

impl ChangeDraft {
    /// A Kempe chain: a meeting moves, those in its way move as far in the other direction, and so
    /// on. With nobody in the way it is a plain move, and with one a swap.
    #[inline]
    pub(super) fn exchange(
        &mut self,
        state: &CostState,
        event: u32,
        to: Spot,
        reach: Reach,
    ) -> Option<()> {
        self.begin(reach.most);
        self.join(state, event, to)?;
        self.spread(state, reach)
    }

    /// As `exchange`, for a meeting together with what its people have next to it. Either alone
    /// would leave a gap or a lone lesson behind, and be turned down for that.
    #[inline]
    pub(super) fn exchange_block(
        &mut self,
        state: &CostState,
        event: u32,
        to: Spot,
        block: Neighbours,
        reach: Reach,
    ) -> Option<()> {
        let (tables, from) = (state.tables, state.spots[event as usize]);
        let end = |spot: Spot| spot.slot + u16::from(tables.of(spot).place.length);
        let beside = Spot {
            slot: if block.before { from.slot.checked_sub(1)? } else { from.slot + 1 },
            ..from
        };
        (end(beside) as usize <= tables.times.len()).then_some(())?;
        self.begin(reach.most);
        self.join(state, event, to)?;
        self.list_blocking(state, beside);
        self.blocking.retain(|&other| other != event);
        let count = Some(self.blocking.len()).filter(|&count| count > 0)?;
        for at in block.one.map_or(0..count, |draw| draw % count..draw % count + 1) {
            let (other, spot) = (self.blocking[at], state.spots[self.blocking[at] as usize]);
            let (plus, minus) =
                if block.turned { (end(from), end(spot)) } else { (spot.slot, from.slot) };
            if !self.has(other) {
                self.join(
                    state,
                    other,
                    Spot { slot: (to.slot + plus).wrapping_sub(minus), ..spot },
                )?;
            }
        }
        self.spread(state, reach)
    }

    /// Makes those in the way of each move give variant, and those in their way in turn.
    #[inline]
    fn spread(&mut self, state: &CostState, reach: Reach) -> Option<()> {
        let mut at = 0;
        while let Some(&step) = self.moves.get(at) {
            self.bring_tied(state, step)?;
            match state.clashes.at(step.to.variant, step.to.slot) {
                (0, _) => {}
                (1, other) => self.yield_to(state, other, step)?,
                (count, _) if count as usize > self.most && count <= Clashes::EXACT => return None,
                _ => {
                    self.list_blocking(state, step.to);
                    (0..self.blocking.len())
                        .try_for_each(|at| self.yield_to(state, self.blocking[at], step))?;
                }
            }
            if reach.rooms && state.is_plain(step.to.room) {
                state
                    .holders(step.to, step.to.room)
                    .try_for_each(|holder| self.yield_to(state, holder, step))?;
            }
            at += 1;
        }
        self.is_consistent(state).then_some(())
    }

    /// A meeting moves, and each that is in its way goes to where the fewest are in its own, and so
    /// on.
    pub(super) fn evict(
        &mut self,
        state: &CostState,
        event: u32,
        to: Spot,
        most: usize,
        rng: &mut Rng,
    ) -> Option<()> {
        self.begin(most);
        self.join(state, event, to)?;
        self.move_displaced(state, rng)
    }

    /// All meetings of a row go to the team and pins of one of its variants, at their own times
    /// where they can.
    pub(super) fn change_team(
        &mut self,
        state: &CostState,
        event: u32,
        variant: u32,
        most: usize,
        rng: &mut Rng,
    ) -> Option<()> {
        let (tables, spot) = (state.tables, state.spots[event as usize]);
        let (wanted, events) = (
            tables.costs[variant as usize].place,
            tables.problem.rows[tables.of(spot).row].events.clone(),
        );
        self.begin(most + events.len());
        for event in events {
            let from = state.spots[event];
            let variant = tables
                .variant_like(event, Place { layers: tables.of(from).place.layers, ..wanted })?;
            let kept = Spot { variant, ..from };
            let to = if tables.of(kept).time_price(kept.slot) == FORBIDDEN {
                self.other_start(state, kept, rng)?
            } else {
                kept
            };
            self.join(state, event as u32, to)?;
        }
        self.move_displaced(state, rng)
    }

    /// Adds a move for each meeting that is in the way of the change, until none is.
    fn move_displaced(&mut self, state: &CostState, rng: &mut Rng) -> Option<()> {
        let mut at = 0;
        while let Some(&step) = self.moves.get(at) {
            self.bring_tied(state, step)?;
            self.list_blocking(state, step.to);
            while let Some(other) = self.blocking.pop() {
                if !self.has(other) {
                    let to = self.other_start(state, state.spots[other as usize], rng)?;
                    self.push(state, other, to)?;
                }
            }
            at += 1;
        }
        self.is_consistent(state).then_some(())
    }

    /// Another start of the same variant, clear of the change so far: one that is free if there is
    /// one, and otherwise one with a single meeting in the way.
    fn other_start(&self, state: &CostState, from: Spot, rng: &mut Rng) -> Option<Spot> {
        let starts = &state.tables.of(from).starts;
        let (earlier, later) = starts.split_at(rng.below(starts.len()));
        let is_clear = |to: Spot| {
            to.slot != from.slot && !self.moves.iter().any(|step| clash(state, to, step))
        };
        let mut taken = None;
        for to in later.iter().chain(earlier).map(|&slot| Spot { slot, ..from }) {
            match state.clashes.at(to.variant, to.slot) {
                (count @ (0 | 1), other) if (count == 0 || self.has(other)) && is_clear(to) => {
                    return Some(to);
                }
                (1, _) if taken.is_none() && is_clear(to) => taken = Some(to),
                _ => {}
            }
        }
        taken
    }

    #[inline]
    fn list_blocking(&mut self, state: &CostState, spot: Spot) {
        self.blocking.clear();
        match state.clashes.at(spot.variant, spot.slot) {
            (0, _) => {}
            (1, event) => self.blocking.push(event),
            _ => state.clashes.list(state.tables, &state.spots, spot, &mut self.blocking),
        }
    }

    /// `None` if the meeting cannot start there.
    #[inline]
    fn join(&mut self, state: &CostState, event: u32, to: Spot) -> Option<()> {
        (state.tables.of(to).time_price(to.slot) != FORBIDDEN).then_some(())?;
        self.push(state, event, to)
    }

    /// Moves a meeting as far as `step` does, the other way. If it has the weeks that `step` takes,
    /// it gets those left.
    #[inline]
    fn yield_to(&mut self, state: &CostState, event: u32, step: Move) -> Option<()> {
        if self.has(event) {
            return Some(());
        }
        let (tables, from) = (state.tables, state.spots[event as usize]);
        let mut to = Spot { slot: (from.slot + step.from.slot).wrapping_sub(step.to.slot), ..from };
        if step.from.variant != step.to.variant
            && tables.of(from).place.layers == tables.of(step.to).place.layers
        {
            let place =
                Place { layers: tables.of(step.from).place.layers, ..tables.of(from).place };
            to.variant = tables.variant_like(event as usize, place).unwrap_or(from.variant);
        }
        self.join(state, event, to)
    }

    /// Takes along the meetings that must start with this one, follow it, or share its day or its
    /// period.
    #[inline]
    fn bring_tied(&mut self, state: &CostState, step: Move) -> Option<()> {
        let (tables, problem) = (state.tables, state.tables.problem);
        for &(row, kind) in &tables.of(step.from).ties {
            let (old, new) = (tables.place(step.from), tables.place(step.to));
            let leads = |first, second: Place| {
                kind.partner_start(first, &problem.breaks) == Some((second.day, second.start))
            };
            for event in problem.rows[row].events.clone() {
                let (from, other) = (state.spots[event], tables.place(state.spots[event]));
                let slot = match kind.effect() {
                    Effect::Partners(_) if !leads(old, other) && !leads(other, old) => from.slot,
                    Effect::OneDay => tables.slot(new.day.into(), other.start.into()),
                    Effect::OnePeriod => tables.slot(other.day.into(), new.start.into()),
                    Effect::Partners(_)
                    | Effect::OneBlock
                    | Effect::NoOverlap
                    | Effect::Apart
                    | Effect::DifferentDays
                    | Effect::Other => (from.slot + step.to.slot).wrapping_sub(step.from.slot),
                };
                if slot != from.slot && !self.has(event as u32) {
                    self.most = MOST_WITH_TIES.min(self.most + 2).max(self.most);
                    self.join(state, event as u32, Spot { slot, ..from })?;
                }
            }
        }
        Some(())
    }
}
