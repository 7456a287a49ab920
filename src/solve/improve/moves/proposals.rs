//! The kinds of change, how often each is proposed, and the random numbers that choose one of a
//! kind.

use super::ChangeDraft;
use super::times::{Neighbours, Reach};
use crate::csp::rng::Rng;
use crate::solve::improve::cost_state::{CostState, Seating};
use crate::solve::improve::cost_tables::Spot;

#[derive(Clone, Copy, Debug)]
pub(in crate::solve::improve) enum Proposal {
    Exchange(Reach, Seating),
    ExchangeBlock,
    /// With the most meetings that may move.
    Evict(usize),
    ChangeTeam,
    /// With the number of rows that keep together.
    TradeRooms(usize),
    Gather,
    GoBack,
}

const SWAP: Reach = Reach { most: 2, rooms: false };
/// Longer chains are dear to price and nearly always turned down.
const CHAIN: Reach = Reach { most: 8, rooms: false };
/// For timetables so tight that little else keeps the hard rules, and for undoing a long chain of
/// moves.
const LONG_CHAIN: Reach = Reach { most: 24, rooms: false };

/// How many of each a batch has. They come in runs, which the processor predicts better than a
/// mixture.
pub(in crate::solve::improve) const MIX: [(Proposal, u64); 14] = [
    (Proposal::Exchange(SWAP, Seating::Cheapest), 250),
    (Proposal::Exchange(SWAP, Seating::Insistent), 50),
    (Proposal::Exchange(Reach { rooms: true, ..SWAP }, Seating::AsAsked), 100),
    (Proposal::Exchange(CHAIN, Seating::Cheapest), 80),
    (Proposal::Exchange(Reach { rooms: true, ..CHAIN }, Seating::AsAsked), 20),
    (Proposal::Exchange(LONG_CHAIN, Seating::Cheapest), 15),
    (Proposal::ExchangeBlock, 380),
    (Proposal::Evict(5), 15),
    (Proposal::ChangeTeam, 25),
    (Proposal::TradeRooms(0), 35),
    (Proposal::TradeRooms(1), 10),
    (Proposal::TradeRooms(usize::MAX), 10),
    (Proposal::Gather, 10),
    (Proposal::GoBack, 200),
];

impl Proposal {
    pub fn applies_to(self, state: &CostState) -> bool {
        !matches!(self, Proposal::GoBack) || state.baseline.is_some()
    }
}

impl ChangeDraft {
    /// Drafts a change that starts from one of these events, and says how to seat it.
    #[inline]
    pub fn propose(
        &mut self,
        state: &CostState,
        proposal: Proposal,
        events: &[u32],
        rng: &mut Rng,
    ) -> Option<Seating> {
        let mut random = RandomBits(rng.bits());
        let event = *events.get(random.below(events.len()))?;
        let from = state.spots[event as usize];
        let mut seating = Seating::Cheapest;
        match proposal {
            Proposal::Exchange(reach, wanted) => {
                seating = wanted;
                self.exchange(state, event, another_time(state, event, &mut random)?, reach)?;
            }
            Proposal::ExchangeBlock => {
                let one = random.toss().then_some(random.below(1 << 8));
                let block = Neighbours { before: random.toss(), turned: random.toss(), one };
                self.exchange_block(
                    state,
                    event,
                    another_time(state, event, &mut random)?,
                    block,
                    CHAIN,
                )?;
            }
            Proposal::Evict(most) => {
                self.evict(state, event, another_time(state, event, &mut random)?, most, rng)?
            }
            Proposal::ChangeTeam => {
                let variant = Some(any_variant(state, event, &mut random))
                    .filter(|&variant| !agrees(state, variant, from))?;
                self.change_team(state, variant, CHAIN.most, rng)?;
            }
            Proposal::TradeRooms(rows) => {
                seating = Seating::AsAsked;
                let room = any_room(state, from, &mut random);
                (room != from.room || state.is_combined(room)).then_some(())?;
                self.trade_rooms(state, event, room, rows)?;
            }
            Proposal::Gather => {
                seating = Seating::Insistent;
                self.gather(state, event, any_room(state, from, &mut random))?;
            }
            Proposal::GoBack => {
                seating = Seating::Insistent;
                let original = state.baseline?.spot_back(state.tables, event, from)?;
                match random.toss() {
                    true => self.exchange(state, event, original, LONG_CHAIN)?,
                    false => self.evict(state, event, original, CHAIN.most, rng)?,
                }
            }
        }
        Some(seating)
    }
}

/// Several small random numbers from one draw: each takes the high bits, and leaves the rest.
struct RandomBits(u64);

impl RandomBits {
    #[inline]
    fn below(&mut self, end: usize) -> usize {
        let product = u128::from(self.0) * end as u128;
        self.0 = product as u64;
        (product >> 64) as usize
    }

    #[inline]
    fn toss(&mut self) -> bool {
        self.below(2) == 0
    }
}

#[inline]
fn any_variant(state: &CostState, event: u32, random: &mut RandomBits) -> u32 {
    let variants = &state.tables.problem.events[event as usize].variants;
    (variants.start + random.below(variants.len())) as u32
}

/// Whether a variant has the team and pins of a spot.
#[inline]
fn agrees(state: &CostState, variant: u32, spot: Spot) -> bool {
    variant == spot.variant
        || state.tables.costs[variant as usize].place.agrees_with(state.tables.of(spot).place)
}

/// Another start or other weeks, with the same team and room.
#[inline]
fn another_time(state: &CostState, event: u32, random: &mut RandomBits) -> Option<Spot> {
    let from = state.spots[event as usize];
    let variant = Some(any_variant(state, event, random))
        .filter(|&variant| agrees(state, variant, from))
        .unwrap_or(from.variant);
    let starts = &state.tables.costs[variant as usize].starts;
    let to = Spot { variant, slot: starts[random.below(starts.len())], room: from.room };
    // Trading times with an interchangeable meeting changes nothing, unless each has an earlier
    // place.
    let (count, other) = state.clashes.at(to.variant, to.slot);
    let other = state.spots[if count == 1 { other } else { event } as usize];
    let is_idle = (variant == from.variant)
        & (other.variant == variant)
        & (other.slot == to.slot)
        & state.baseline.is_none();
    (!is_idle & (to != from)).then_some(to)
}

/// As often as not, the room of a meeting of the same row.
#[inline]
fn any_room(state: &CostState, spot: Spot, random: &mut RandomBits) -> u16 {
    let problem = state.tables.problem;
    let (events, rooms) = (
        &problem.rows[state.tables.of(spot).row].events,
        &problem.variants[spot.variant as usize].rooms,
    );
    let siblings_room = state.spots[events.start + random.below(events.len())].room;
    if siblings_room != spot.room && random.toss() {
        siblings_room
    } else {
        rooms[random.below(rooms.len())]
    }
}
