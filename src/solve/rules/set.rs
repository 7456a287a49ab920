//! Rules on a set of lessons that no pair of meetings decides. `places` has one place for each
//! event.

use super::pair::partner_start;
use crate::model::{Kind, bits};
use crate::solve::problem::{CompiledProblem, Limit, NO_ROOM, Place};

/// The units that any completion must break in this layer.
pub(crate) fn excess(
    problem: &CompiledProblem,
    limit: &Limit,
    rows: &[u32],
    layer: usize,
    places: &[Place],
) -> u32 {
    let placed =
        problem.events_of(rows).map(|event| places[event]).filter(|place| place.is_placed());
    match limit.kind {
        Kind::SameRoom => different(placed.map(|place| place.room).filter(|&room| room != NO_ROOM))
            .saturating_sub(limit.value),
        Kind::MaxAtOnce => {
            crowding(problem, limit, layer, placed.filter(|place| place.layers >> layer & 1 == 1))
        }
        _ => {
            let of = |at: usize| &places[problem.rows[rows[at] as usize].events.clone()];
            unpaired(problem, limit.kind, of(0), of(1))
        }
    }
}

fn different(rooms: impl Iterator<Item = u16> + Clone) -> u32 {
    rooms
        .clone()
        .enumerate()
        .filter(|&(at, room)| !rooms.clone().take(at).any(|earlier| earlier == room))
        .count() as u32
}

fn crowding(
    problem: &CompiledProblem,
    limit: &Limit,
    layer: usize,
    placed: impl Iterator<Item = Place> + Clone,
) -> u32 {
    let days = placed.clone().fold(0, |days, place| days | 1 << place.day);
    let beyond = |day: usize| {
        let mut under_way = [0u32; 64];
        for place in placed.clone().filter(|place| place.day as usize == day) {
            bits(place.periods() & limit.when[layer * problem.days + day])
                .for_each(|period| under_way[period] += 1);
        }
        under_way[..problem.periods]
            .iter()
            .map(|count| count.saturating_sub(limit.value))
            .sum::<u32>()
    };
    bits(days).map(beyond).sum()
}

/// How many meetings of the row with fewer can no longer get a partner.
fn unpaired(problem: &CompiledProblem, kind: Kind, first: &[Place], second: &[Place]) -> u32 {
    let wanted = first
        .iter()
        .filter(|place| place.is_placed())
        .map(|&place| partner_start(problem, kind, place));
    let offered =
        second.iter().filter(|place| place.is_placed()).map(|place| (place.day, place.start));
    // Meetings in different weeks can start together, so the nth at a time needs an nth partner
    // there.
    let has_partner = |&(at, time): &(usize, (u8, u8))| {
        wanted.clone().take(at).filter(|&earlier| earlier == time).count()
            < offered.clone().filter(|&start| start == time).count()
    };
    let paired = wanted.clone().enumerate().filter(has_partner).count();
    let (placed_first, placed_second) = (wanted.count(), offered.count());
    let waiting = first.len() - placed_first + second.len() - placed_second;
    first.len().min(second.len()).saturating_sub(paired + waiting) as u32
}
