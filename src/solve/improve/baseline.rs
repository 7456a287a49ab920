//! Where each meeting was in an earlier timetable, and the price of being anywhere else.

use super::cost_tables::{CostTables, Spot};
use super::price::{DEAREST, Price};
use crate::model::{Meeting, Timetable};
use crate::solve::event_map::EventMap;
use crate::solve::problem::{NO_ROOM, Parts, Place};

/// The price of another room or another lecturer. No gain in preferences pays for it.
const DETAIL: Price = DEAREST << 2;
/// Another time upsets people more.
const TIME: Price = 2 * DETAIL;
/// The price of any difference at all. The number of meetings that differ counts before how they
/// do.
pub(super) const MOVED: Price = 16 * DETAIL;

#[derive(Clone, Copy)]
struct EarlierPlace {
    layers: u64,
    slot: u16,
    room: u16,
    parts: Parts,
    /// `None` if its lecturers are none of the lesson's teams now.
    team: Option<u8>,
}

/// One for each event, unless its meeting is new.
pub(super) struct Baseline(Vec<Option<EarlierPlace>>);

impl Baseline {
    pub fn new(tables: &CostTables, earlier: &Timetable, event_map: &EventMap) -> Baseline {
        let original = |meeting: &Meeting| {
            let teams = &tables.problem.model.lessons[meeting.lesson].teams;
            let team = teams.iter().position(|team| meeting.is_taught_by(team));
            EarlierPlace {
                layers: tables.problem.layers.of(meeting.weeks),
                slot: tables.slot(meeting.day, meeting.period),
                room: meeting.rooms.first().map_or(NO_ROOM, |room| room.0 as u16),
                parts: tables.problem.booking_like(meeting).parts,
                team: team
                    .map(|team| team as u8)
                    .or((teams.is_empty() && meeting.lecturers.is_empty()).then_some(0)),
            }
        };
        Baseline(
            event_map
                .meetings
                .iter()
                .map(|at| at.map(|at| original(&earlier.meetings[at])))
                .collect(),
        )
    }

    /// `variant` is the place of the spot's variant.
    pub fn price(&self, event: u32, spot: Spot, variant: Place) -> Price {
        let Some(original) = &self.0[event as usize] else { return 0 };
        let details = Price::from(original.room != spot.room)
            + Price::from(original.team != Some(variant.team));
        match DETAIL * details
            + TIME * Price::from((original.layers, original.slot) != (variant.layers, spot.slot))
        {
            0 => 0,
            price => MOVED + price,
        }
    }

    /// What it adds to `price` that a combined room is made of these parts.
    pub fn price_of_parts(&self, event: u32, spot: Spot, variant: Place, parts: &[u16]) -> Price {
        match &self.0[event as usize] {
            Some(original)
                if original.room == spot.room
                    && parts.iter().any(|part| !original.parts.contains(part)) =>
            {
                DETAIL + if self.is_unmoved(event, spot, variant) { MOVED } else { 0 }
            }
            _ => 0,
        }
    }

    pub fn is_unmoved(&self, event: u32, spot: Spot, variant: Place) -> bool {
        self.0[event as usize].is_some() && self.price(event, spot, variant) == 0
    }

    /// The spot that takes a meeting back to its earlier time and room, with its present team and
    /// pins.
    pub fn spot_back(&self, tables: &CostTables, event: u32, spot: Spot) -> Option<Spot> {
        let original = self.0[event as usize]?;
        let variant = tables.variant_like(
            event as usize,
            Place { layers: original.layers, ..tables.of(spot).place },
        )?;
        Some(Spot { variant, slot: original.slot, room: original.room })
    }
}
