//! A diary for each room that holds several meetings at once, or that a rule on two meetings is
//! for.

use std::collections::BTreeMap;

use super::{Check, CompiledProblem, Diary, Limit, Measure, Owner, single};
use crate::model::{RoomId, RuleId};
use crate::rules::pair::Effect;

pub(super) fn add(problem: &mut CompiledProblem, rules: &[RuleId]) {
    let model = problem.model;
    let shared = RoomId::all(&model.rooms).filter(|room| problem.rooms.is_shared(room.0 as u16));
    let mut limits: BTreeMap<RoomId, Vec<Limit>> = shared.map(|room| (room, Vec::new())).collect();
    for &id in rules {
        let Some(kind) = model.rules[id].kind.as_pair() else { continue };
        for room in single::listed_rooms(&model.rules[id]) {
            limits.entry(room).or_default().push(Limit::of(problem, id, Measure::InRoom(kind)));
        }
    }
    if limits.is_empty() {
        return;
    }
    let mut users = users(problem, |room| limits.contains_key(&RoomId(room.into())));
    problem.diary_of_room = vec![None; model.rooms.len()];
    for (room, limits) in limits {
        let Some(rows) = users.remove(&(room.0 as u16)) else { continue };
        let mut hard =
            Check::of(limits.iter().filter(|limit| limit.weight == 0).cloned().collect());
        hard.extend(problem.rooms.is_shared(room.0 as u16).then_some(Check::Sharing));
        problem.diary_of_room[room.index()] = Some(problem.diaries.len() as u32);
        let (owner, excused) = (Owner::Room(room), Box::default());
        problem.diaries.push(Diary {
            owner,
            copies: 1,
            rows,
            overlapping: true,
            excused,
            hard,
            limits,
        });
    }
}

/// For each wanted room, the rows that could have it as their first.
fn users(problem: &CompiledProblem, is_wanted: impl Fn(u16) -> bool) -> BTreeMap<u16, Vec<u32>> {
    let mut users: BTreeMap<u16, Vec<u32>> = BTreeMap::new();
    for (at, event) in problem.events.iter().enumerate() {
        for &room in problem.rooms_of(at).iter().filter(|&&room| is_wanted(room)) {
            let rows = users.entry(room).or_default();
            rows.extend((rows.last() != Some(&(event.row as u32))).then_some(event.row as u32));
        }
    }
    users
}

impl Diary {
    /// For a room's diary, each hard rule that asks for a pause between its meetings.
    pub fn pauses(&self) -> impl Iterator<Item = &Limit> {
        let is_pause = |limit: &&Limit| {
            matches!(limit.measure, Measure::InRoom(kind)
                if matches!(kind.effect(), Effect::Apart))
        };
        self.hard.iter().filter_map(Check::limit).filter(is_pause)
    }
}

impl CompiledProblem<'_> {
    #[inline]
    pub fn diary_of_room(&self, room: u16) -> Option<usize> {
        self.diary_of_room.get(room as usize).copied().flatten().map(|diary| diary as usize)
    }

    pub fn has_room_diaries(&self) -> bool {
        !self.diary_of_room.is_empty()
    }
}
