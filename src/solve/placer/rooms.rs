//! Which rooms are worth a trial: the cheapest of each set that the meeting's rules cannot tell
//! apart.

use super::trial::{EvictionPrice, Trial};
use crate::csp::rng::Rng;
use crate::solve::problem::{Booking, NO_ROOM, Place, Sensitivity, Variant};

impl Trial<'_> {
    /// Tries a cleared start, at `cost` so far, in the way's rooms.
    pub(super) fn try_rooms(
        &mut self,
        event: usize,
        variant: &Variant,
        place: Place,
        cost: f64,
        price: &impl EvictionPrice,
        rng: &mut Rng,
    ) {
        let problem = self.state.problem;
        let sensitivity = self.sensitivity[problem.events[event].row];
        let base = self.sites.len();
        for &room in variant.rooms.iter() {
            self.work += 5;
            let place = Place { room, ..place };
            if !problem.rooms.sets(room).is_empty() {
                if let Some(booking) = self.with_cheapest_parts(event, place, price, rng) {
                    self.try_booking(event, &booking, cost, price, rng);
                }
                continue;
            }
            let eviction_cost = self.eviction_cost(room, place, price);
            if cost + eviction_cost >= self.best_cost {
                continue;
            }
            let site = sensitivity.site(problem, room);
            match self.sites[base..].iter_mut().find(|known| known.0 == site) {
                Some(known) if known.1 <= eviction_cost => continue,
                Some(known) => *known = (site, eviction_cost, room),
                None => self.sites.push((site, eviction_cost, room)),
            }
            if eviction_cost == 0.0 {
                self.try_booking(event, &place.into(), cost, price, rng);
                let is_like_any =
                    sensitivity == Sensitivity::Nothing && problem.diary_of_room(room).is_none();
                if self.best_cost <= cost || is_like_any {
                    break;
                }
            }
        }
        for at in base..self.sites.len() {
            let (_, eviction_cost, room) = self.sites[at];
            if eviction_cost > 0.0 && cost + eviction_cost < self.best_cost {
                self.try_booking(event, &Place { room, ..place }.into(), cost, price, rng);
            }
        }
        self.sites.truncate(base);
    }

    /// What evicting a plain room's holders costs, nearly: one who comes again after another counts
    /// twice.
    #[inline]
    fn eviction_cost(&self, room: u16, place: Place, price: &impl EvictionPrice) -> f64 {
        if room == NO_ROOM {
            return 0.0;
        }
        if !self.state.problem.rooms.is_open(room, place) {
            return f64::INFINITY;
        }
        let (mut eviction_cost, mut last) = (0.0, usize::MAX);
        self.state.for_each_holder(room, place, |holder| {
            if std::mem::replace(&mut last, holder) != holder {
                eviction_cost += self.price_of(holder, price);
            }
        });
        eviction_cost
    }

    /// Takes rooms from the cheapest up, each if the sets of the combined room can still be shared
    /// out with it.
    fn with_cheapest_parts(
        &mut self,
        event: usize,
        place: Place,
        price: &impl EvictionPrice,
        rng: &mut Rng,
    ) -> Option<Booking> {
        let problem = self.state.problem;
        let sets = problem.rooms.sets(place.room);
        let mut booking = Booking::from(place);
        let admits = |part: u16| {
            let mut alone = Booking::from(place);
            alone.parts[0] = part;
            problem.admits(event, &alone)
        };
        let mut offers = std::mem::take(&mut self.offers);
        offers.clear();
        offers.extend(
            sets.iter()
                .flatten()
                .map(|&room| (self.eviction_cost(room, place, price), rng.bits() as u16, room)),
        );
        offers.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then((a.1, a.2).cmp(&(b.1, b.2))));
        let parts = &mut booking.parts;
        let mut seated = offers.iter().filter(|&&(.., room)| {
            !parts.contains(&room) && admits(room) && seat(room, sets, parts, &mut 0)
        });
        let is_whole = seated.nth(sets.len() - 1).is_some();
        self.offers = offers;
        is_whole.then_some(booking)
    }
}

const _: () = assert!(crate::model::Room::MAX_PARTS <= u32::BITS as usize, "`tried` is too short");

/// Gives a room a set that has none, or one whose room can move on to another. `tried` is a mask of
/// sets.
fn seat(room: u16, sets: &[Vec<u16>], parts: &mut [u16], tried: &mut u32) -> bool {
    for (at, set) in sets.iter().enumerate() {
        if *tried >> at & 1 == 0 && set.contains(&room) {
            *tried |= 1 << at;
            if parts[at] == NO_ROOM || seat(parts[at], sets, parts, tried) {
                parts[at] = room;
                return true;
            }
        }
    }
    false
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_room_that_two_sets_share_gives_variant_to_one_that_only_one_has() {
        let (sets, mut parts) = ([vec![0, 1], vec![1, 2]], [NO_ROOM; 2]);
        assert_eq!(
            [1, 0, 2].map(|room| seat(room, &sets, &mut parts, &mut 0)),
            [true, true, false]
        );
        assert_eq!(parts, [0, 1]);
    }
}
