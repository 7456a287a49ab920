//! Gives rooms to meetings whose times are settled, by chains of moves. Where all last one period
//! and run in every week, it finds rooms whenever there are any.

use super::starts::Starts;
use crate::solve::problem::{Booking, CompiledProblem, NO_ROOM, Place};

/// A booking for each event, without a place where it found no room, and the sets of rooms that
/// were too few for those.
pub(super) fn give_rooms(
    problem: &CompiledProblem,
    starts: &Starts,
    taken: &[Option<usize>],
) -> (Vec<Booking>, Vec<Vec<u16>>) {
    let start = |at: &Option<usize>| at.map(|at| starts.all[at]);
    let mut matching = Matching {
        problem,
        places: taken.iter().map(|at| start(at).map(|it| it.place).unwrap_or_default()).collect(),
        choices: (taken.iter().map(start))
            .map(|start| start.map_or(&[][..], |it| &problem.variants[it.variant as usize].rooms))
            .collect(),
        holders: vec![Vec::new(); problem.rooms.count()],
        reached: Vec::new(),
    };
    let mut events: Vec<usize> = (0..taken.len()).collect();
    events.retain(|&event| matching.choices[event].first().is_some_and(|&room| room != NO_ROOM));
    events.sort_by_key(|&event| {
        let place = matching.places[event];
        (place.day, place.start, std::cmp::Reverse(place.layers.count_ones()))
    });
    let crowded = events.into_iter().filter_map(|event| matching.seat(event)).collect();
    (matching.places.into_iter().map(Booking::from).collect(), crowded)
}

struct Matching<'a> {
    problem: &'a CompiledProblem<'a>,
    places: Vec<Place>,
    choices: Vec<&'a [u16]>,
    /// For each room, the events that have it.
    holders: Vec<Vec<usize>>,
    /// The events that the present chain has tried to move.
    reached: Vec<usize>,
}

impl Matching<'_> {
    /// If the event gets no room, the plain rooms of all that were in its way.
    fn seat(&mut self, event: usize) -> Option<Vec<u16>> {
        self.reached.clear();
        if self.find_room(event) {
            return None;
        }
        self.places[event] = Place::default();
        let mut rooms: Vec<u16> =
            self.reached.iter().flat_map(|&it| self.choices[it]).copied().collect();
        rooms.retain(|&room| self.problem.rooms.sets(room).is_empty());
        rooms.sort_unstable();
        rooms.dedup();
        Some(rooms).filter(|rooms| !rooms.is_empty())
    }

    /// Takes a free room, or else one whose only holder at that time can find another.
    fn find_room(&mut self, event: usize) -> bool {
        const LONGEST_SEARCH: usize = 500;
        self.reached.push(event);
        for may_move in [false, true] {
            for &room in self.choices[event] {
                match self.in_the_way(event, room).as_deref() {
                    Some([]) => {}
                    Some(&[other])
                        if may_move
                            && self.reached.len() < LONGEST_SEARCH
                            && !self.reached.contains(&other)
                            && self.hand_over(room, other, event) => {}
                    _ => continue,
                }
                self.places[event].room = room;
                self.holders[room as usize].push(event);
                return true;
            }
        }
        false
    }

    /// Moves a room's holder to another room. Meanwhile the room is kept for the event.
    fn hand_over(&mut self, room: u16, holder: usize, event: usize) -> bool {
        self.holders[room as usize].retain(|&it| it != holder);
        self.holders[room as usize].push(event);
        let has_moved = self.find_room(holder);
        self.holders[room as usize].retain(|&it| it != event);
        self.holders[room as usize].extend((!has_moved).then_some(holder));
        has_moved
    }

    /// `None` for a room that it cannot have, and for a combined one, which is left to NRS. A
    /// shared room has nobody in the way until it is full.
    fn in_the_way(&self, event: usize, room: u16) -> Option<Vec<usize>> {
        let (problem, place) = (self.problem, Place { room, ..self.places[event] });
        (problem.rooms.sets(room).is_empty() && problem.admits(event, &place.into()))
            .then_some(())?;
        let holders = self.holders[room as usize].iter().copied();
        let rivals = holders.filter(|&other| self.places[other].overlaps(place));
        Some(
            rivals
                .skip(problem.model.rooms.as_slice()[room as usize].further_meetings as usize)
                .collect(),
        )
    }
}
