//! The rooms that meetings choose from.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::needs::Need;
use super::{Count, Demand, Pigeonholes, Scarce, Shortage};
use crate::model::{RoomId, RuleId, bits};
use crate::solve::problem::{CompiledProblem, Diary, NO_ROOM, Owner};

impl Count<'_> {
    /// A shared room counts as so many rooms as it can hold meetings.
    pub(super) fn rooms(&self, budget: &mut u64) -> Option<Shortage> {
        let problem = self.problem;
        let (rooms, copies) = with_copies(problem)?;
        let lists: Vec<(&Need, Arc<[u16]>)> = self
            .needs_of_rooms()
            .map(|(need, list)| {
                let more = list.iter().filter_map(|room| copies.get(room)).flatten();
                (
                    need,
                    if copies.is_empty() {
                        list.clone()
                    } else {
                        list.iter().chain(more).copied().collect()
                    },
                )
            })
            .collect();
        (!lists.is_empty()).then_some(())?;
        let holes = Pigeonholes {
            lines: self.lines(),
            open: rooms.iter().flat_map(|&room| self.open_in(room)).collect(),
            demands: lists.iter().map(|(need, list)| need.demand(list)).collect(),
        };
        let real = |reached: Vec<u16>| {
            reached
                .into_iter()
                .filter(|&at| rooms[at as usize] == at)
                .map(|room| RoomId(room.into()))
                .collect()
        };
        self.fit(holes, |reached| Scarce::Rooms(real(reached)), budget)
    }

    /// Where a room must stay empty after each meeting, that is as if meetings and days were so
    /// much longer.
    pub(super) fn turnarounds(&self, budget: &mut u64) -> Option<Shortage> {
        let mut rooms_of: BTreeMap<RuleId, Vec<u16>> = BTreeMap::new();
        for diary in &self.problem.diaries {
            let Owner::Room(room) = diary.owner else { continue };
            for limit in diary.pauses() {
                rooms_of.entry(limit.rule).or_default().push(room.0 as u16);
            }
        }
        rooms_of.into_iter().find_map(|(rule, rooms)| self.with_pauses(rule, &rooms, budget))
    }

    fn with_pauses(&self, id: RuleId, rooms: &[u16], budget: &mut u64) -> Option<Shortage> {
        let (problem, rule) = (self.problem, &self.problem.model.rules[id]);
        let pause = (rule.value as usize).min(problem.periods - 1).min(63 - problem.periods);
        let whole_day = problem.model.calendar.whole_day();
        let longer =
            |periods: u64| (0..=pause).fold(0, |all, by| all | (periods & whole_day) << by);
        let is_bound = |need: &&Need| rule.sees(problem.lesson_of(need.row as usize));
        let confined: Vec<(_, _, Vec<u64>)> = (self.needs.all.iter().filter(is_bound))
            .map(|need| (need, problem.rooms_of(need.event)))
            .filter(|(_, list)| {
                list.iter().all(|room| {
                    rooms.binary_search(room).is_ok() && problem.rooms.sets(*room).is_empty()
                })
            })
            .map(|(need, list)| (need, list, need.cover.iter().copied().map(longer).collect()))
            .collect();
        let holes = Pigeonholes {
            lines: self.lines(),
            open: (0..problem.rooms.count() as u16)
                .flat_map(|room| self.open_in(room))
                .map(longer)
                .collect(),
            demands: (confined.iter())
                .map(|(need, list, cover)| Demand {
                    length: need.length + pause,
                    cover,
                    ..need.demand(list)
                })
                .collect(),
        };
        let named = |rooms: Vec<u16>| rooms.into_iter().map(|room| RoomId(room.into())).collect();
        self.fit(holes, |rooms| Scarce::Turnaround(id, named(rooms)), budget)
    }

    fn needs_of_rooms(&self) -> impl Iterator<Item = (&Need, Arc<[u16]>)> {
        let problem = self.problem;
        let has_combined =
            (0..problem.rooms.count() as u16).any(|room| !problem.rooms.sets(room).is_empty());
        let lists = move |need: &Need| room_lists(problem, need.event, has_combined).into_iter();
        self.needs.all.iter().flat_map(move |need| lists(need).map(move |list| (need, list)))
    }

    /// A mask for each of the window's lines.
    fn open_in(&self, room: u16) -> impl Iterator<Item = u64> {
        let problem = self.problem;
        bits(self.window).flat_map(move |layer| {
            (0..problem.days).map(move |day| !problem.rooms.closed(room, 1 << layer, day))
        })
    }
}

/// For each shared room, the numbers of its copies.
type Copies = BTreeMap<u16, Vec<u16>>;

/// Every room, and then a copy for each further meeting that a shared one can hold. `None` if those
/// are too many to number.
fn with_copies(problem: &CompiledProblem) -> Option<(Vec<u16>, Copies)> {
    let (mut rooms, mut copies): (Vec<u16>, _) =
        ((0..problem.rooms.count() as u16).collect(), Copies::new());
    for diary in &problem.diaries {
        let Owner::Room(room) = diary.owner else { continue };
        for _ in 1..most_at_once(problem, room, diary) {
            copies.entry(room.0 as u16).or_default().push(u16::try_from(rooms.len()).ok()?);
            rooms.push(room.0 as u16);
        }
    }
    Some((rooms, copies))
}

/// As many of the smallest lessons as the room and its seats allow.
fn most_at_once(problem: &CompiledProblem, room: RoomId, diary: &Diary) -> usize {
    let room = &problem.model.rooms[room];
    let mut sizes: Vec<u32> =
        diary.rows.iter().map(|&row| problem.rows[row as usize].seats).collect();
    sizes.sort_unstable();
    let mut students = 0u32;
    let fits = |size: &u32| {
        students = students.saturating_add(*size);
        room.capacity.is_none_or(|seats| students <= seats)
    };
    sizes.into_iter().take(1 + room.further_meetings as usize).take_while(fits).count()
}

/// The lists of plain rooms from each of which a meeting must take a different one.
fn room_lists(problem: &CompiledProblem, event: usize, has_combined: bool) -> Vec<Arc<[u16]>> {
    let rooms = problem.rooms_of(event);
    let sets = |room: u16| problem.rooms.sets(room);
    match *rooms {
        [] | [NO_ROOM, ..] => Vec::new(),
        [room] if !sets(room).is_empty() => {
            sets(room).iter().map(|set| set.as_slice().into()).collect()
        }
        _ if has_combined => {
            let plain = rooms.iter().flat_map(|room| {
                sets(*room).first().map_or(std::slice::from_ref(room), Vec::as_slice)
            });
            vec![plain.copied().collect()]
        }
        _ => vec![rooms],
    }
}
