//! Rooms in the network. Those that nothing tells apart are one class, which is counted and named
//! only at the end.

use std::cmp::Reverse;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::values::Choice;
use crate::csp::Var;
use crate::csp::domains::{Cell, Domains, Halt, Pruned};
use crate::csp::network::{Network, Propagator, Schedule};
use crate::csp::relation::Relation;
use crate::model::bits;
use crate::solve::problem::{Booking, CompiledProblem, NO_ROOM, Place};
use crate::solve::problem::{Sensitivity, sensitivities};

/// A meeting's first room, or the room that it takes from one set of a combined room.
#[derive(Clone)]
pub(super) struct RoomVariable<'p> {
    /// Each class stands here as its first room.
    pub choice: Choice<'p>,
    pub part: Option<usize>,
}

pub(super) struct Classes {
    /// The plain rooms of each class that some meeting can use.
    pub members: Vec<Vec<u16>>,
    of_room: Vec<Option<usize>>,
}

impl Classes {
    pub fn of_like_rooms(problem: &CompiledProblem) -> Classes {
        Classes::new(problem, &sensitivities(problem))
    }

    pub fn of_single_rooms(problem: &CompiledProblem) -> Classes {
        Classes::new(problem, &vec![Sensitivity::Room; problem.rows.len()])
    }

    /// Rooms are alike if they are in the same lists, close together, and no rule of their users
    /// sees a difference.
    fn new(problem: &CompiledProblem, of_row: &[Sensitivity]) -> Classes {
        let mut users = vec![(Vec::new(), Sensitivity::Nothing); problem.rooms.count()];
        let mut lists = FxHashSet::default();
        for (at, event) in problem.events.iter().enumerate() {
            for variant in problem.variants_of(at) {
                let sets = variant
                    .rooms
                    .iter()
                    .flat_map(|&room| problem.rooms.sets(room))
                    .map(Vec::as_slice);
                for list in sets.chain([&*variant.rooms]) {
                    if lists.insert((list, of_row[event.row] as u8)) {
                        for &room in list.iter().filter(|&&room| room != NO_ROOM) {
                            let (known, sensitivity) = &mut users[room as usize];
                            known.push(lists.len());
                            *sensitivity = of_row[event.row].max(*sensitivity);
                        }
                    }
                }
            }
        }
        let mut classes = Classes { members: Vec::new(), of_room: vec![None; users.len()] };
        let mut known = FxHashMap::default();
        for (room, (lists, sensitivity)) in (0..).zip(users) {
            if lists.is_empty() || !problem.rooms.sets(room).is_empty() {
                continue;
            }
            let days = |layer: usize| {
                (0..problem.days).map(move |day| problem.rooms.closed(room, 1 << layer, day))
            };
            let closed: Vec<u64> = (0..problem.layers.count()).flat_map(days).collect();
            let class = *known
                .entry((lists, closed, sensitivity.site(problem, room)))
                .or_insert(classes.members.len());
            classes.members.resize(known.len(), Vec::new());
            classes.members[class].push(room);
            classes.of_room[room as usize] = Some(class);
        }
        classes
    }

    /// `None` for no room and for a combined one, which nobody holds.
    pub fn of(&self, room: u16) -> Option<usize> {
        *self.of_room.get(room as usize)?
    }

    fn firsts(&self, rooms: &[u16]) -> impl Iterator<Item = u16> {
        rooms
            .iter()
            .copied()
            .filter(|&room| self.of(room).is_none_or(|class| self.members[class][0] == room))
    }

    /// Gives each seat of a solution a room of its class, the earliest first. Says whether all got
    /// one.
    pub fn name_rooms(
        &self,
        room_vars: &[RoomVariable],
        values: &[usize],
        bookings: &mut [Booking],
    ) -> bool {
        let mut chosen: Vec<(&RoomVariable, Place)> = room_vars
            .iter()
            .map(|room_var| (room_var, room_var.choice.place(values[room_var.choice.var.index()])))
            .collect();
        chosen.retain(|(_, place)| place.room != NO_ROOM);
        chosen
            .sort_by_key(|(_, place)| (place.day, place.start, Reverse(place.layers.count_ones())));
        let mut held: Vec<Vec<Place>> = vec![Vec::new(); self.of_room.len()];
        for (room_var, place) in chosen {
            let mut room = place.room;
            if let Some(class) = self.of(room) {
                let is_free =
                    |&&room: &&u16| held[room as usize].iter().all(|other| !other.overlaps(place));
                let Some(&free) = self.members[class].iter().find(is_free) else { return false };
                held[free as usize].push(place);
                room = free;
            }
            let booking = &mut bookings[room_var.choice.event];
            *room_var.part.map_or(&mut booking.place.room, |part| &mut booking.parts[part]) = room;
        }
        true
    }
}

pub(super) fn add<'p>(
    network: &mut Network<'p>,
    problem: &'p CompiledProblem,
    times: &[Choice<'p>],
    classes: &Classes,
) -> Vec<RoomVariable<'p>> {
    let mut room_vars = Vec::new();
    let mut channels = FxHashMap::default();
    for time in times {
        let rooms: Rc<[u16]> = classes.firsts(&problem.rooms_of(time.event)).collect();
        if rooms.iter().all(|&room| room == NO_ROOM) {
            continue;
        }
        let first = time.in_rooms(network, rooms);
        let is_uniform =
            time.variants.iter().all(|variant| variant.rooms == time.variants[0].rooms);
        first.forbid_unless(network, |variant, place| {
            !variant.can_start(place.day.into(), place.start.into())
                || (is_uniform || variant.rooms.contains(&place.room))
                    && problem.admits(time.event, &place.into())
        });
        let (count, size) = (time.times(), first.size());
        let same_time =
            || Relation::allowing(count, size, (0..size).map(|value| (value % count, value)));
        let channel =
            *channels.entry((count, size)).or_insert_with(|| network.add_relation(same_time()));
        network.add_binary(time.var, first.var, channel);
        room_vars.extend(parts(network, problem, &first, classes));
        room_vars.push(RoomVariable { choice: first, part: None });
    }
    if !room_vars.is_empty() {
        network.add_propagator(Occupancy::new(problem, &room_vars, classes));
    }
    room_vars
}

/// A seat for each set of each combined room that the meeting could take. It has no room while that
/// one is not taken.
fn parts<'p>(
    network: &mut Network,
    problem: &CompiledProblem,
    first: &Choice<'p>,
    classes: &Classes,
) -> Vec<RoomVariable<'p>> {
    let mut room_vars = Vec::new();
    for &combined in first.rooms.iter() {
        for (at, set) in problem.rooms.sets(combined).iter().enumerate() {
            let part =
                first.in_rooms(network, [NO_ROOM].into_iter().chain(classes.firsts(set)).collect());
            part.forbid_unless(network, |variant, place| {
                let mut booking = Booking::from(Place { room: combined, ..place });
                booking.parts[0] = place.room;
                place.room == NO_ROOM
                    || variant.can_start(place.day.into(), place.start.into())
                        && problem.admits(first.event, &booking)
            });
            let (count, rooms) = (first.times(), part.rooms.len());
            let pairs = (0..first.size()).flat_map(|value| {
                let rooms = if first.rooms[value / count] == combined { 1..rooms } else { 0..1 };
                rooms.map(move |room| (value, room * count + value % count))
            });
            let relation =
                network.add_relation(Relation::allowing(first.size(), part.size(), pairs));
            network.add_binary(first.var, part.var, relation);
            room_vars.push(RoomVariable { choice: part, part: Some(at) });
        }
    }
    room_vars
}

/// Counts the fixed seats in each class at each time, and closes it to the others when it is full.
struct Occupancy<'p> {
    problem: &'p CompiledProblem<'p>,
    choices: Vec<Choice<'p>>,
    scope: Vec<Var>,
    class_of: Vec<Option<usize>>,
    capacities: Vec<u64>,
    /// For each class, the seats that can take it, with its place in their lists.
    users: Vec<Vec<(usize, usize)>>,
    /// For each seat, whether it is counted.
    counted: Vec<Cell>,
    /// By class, layer, day and period.
    loads: Vec<Cell>,
}

impl<'p> Occupancy<'p> {
    fn new(
        problem: &'p CompiledProblem,
        room_vars: &[RoomVariable<'p>],
        classes: &Classes,
    ) -> Occupancy<'p> {
        let mut users = vec![Vec::new(); classes.members.len()];
        for (at, room_var) in room_vars.iter().enumerate() {
            for (position, &room) in room_var.choice.rooms.iter().enumerate() {
                classes.of(room).into_iter().for_each(|class| users[class].push((at, position)));
            }
        }
        Occupancy {
            problem,
            choices: room_vars.iter().map(|room_var| room_var.choice.clone()).collect(),
            scope: room_vars.iter().map(|room_var| room_var.choice.var).collect(),
            class_of: classes.of_room.clone(),
            capacities: classes.members.iter().map(|rooms| rooms.len() as u64).collect(),
            users,
            counted: Vec::new(),
            loads: Vec::new(),
        }
    }

    fn count(&self, domains: &mut Domains, class: usize, place: Place) -> Pruned {
        let problem = self.problem;
        for (layer, start) in bits(place.layers)
            .flat_map(|layer| (place.start..place.end()).map(move |start| (layer, start)))
        {
            let day = (class * problem.layers.count() + layer) * problem.days + place.day as usize;
            let cell = self.loads[day * problem.periods + start as usize];
            let load = domains.get(cell) + 1;
            domains.set(cell, load);
            if load > self.capacities[class] {
                return Err(Halt::Wipeout);
            }
            if load == self.capacities[class] {
                self.close(
                    domains,
                    class,
                    Place { layers: 1 << layer, start, length: 1, ..place },
                )?;
            }
        }
        Ok(())
    }

    fn close(&self, domains: &mut Domains, class: usize, full: Place) -> Pruned {
        domains.meter.charge(4 * self.users[class].len());
        for &(room_var, room) in &self.users[class] {
            if domains.get(self.counted[room_var]) == 0 {
                self.choices[room_var]
                    .overlapping(room, full)
                    .try_for_each(|value| domains.remove(self.scope[room_var], value))?;
            }
        }
        Ok(())
    }
}

impl Propagator for Occupancy<'_> {
    fn scope(&self) -> &[Var] {
        &self.scope
    }

    fn attach(&mut self, domains: &mut Domains) {
        let cells = self.users.len()
            * self.problem.layers.count()
            * self.problem.days
            * self.problem.periods;
        self.counted = self.scope.iter().map(|_| domains.new_cell(0)).collect();
        self.loads = (0..cells).map(|_| domains.new_cell(0)).collect();
    }

    fn schedule(&self) -> Schedule {
        Schedule { only_when_fixed: true, ..Schedule::default() }
    }

    fn propagate(&mut self, domains: &mut Domains) -> Pruned {
        domains.meter.charge(self.scope.len());
        for (choice, &counted) in self.choices.iter().zip(&self.counted) {
            if domains.size(choice.var) == 1 && domains.get(counted) == 0 {
                domains.set(counted, 1);
                let place = choice.place(domains.min(choice.var));
                if let Some(&Some(class)) = self.class_of.get(place.room as usize) {
                    self.count(domains, class, place)?;
                }
            }
        }
        Ok(())
    }
}
