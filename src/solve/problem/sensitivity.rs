//! How finely the hard rules tell rooms apart. The searches try only one of the rooms that look
//! alike.

use super::{Check, CompiledProblem, Limit, Measure, Row};
use crate::model::Kind;
use crate::rules::Aspect;

/// What the hard rules on a row see of its room.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Sensitivity {
    Nothing,
    Building,
    Room,
}

impl Sensitivity {
    fn of_kind(kind: Kind) -> Sensitivity {
        match kind.about().looks_at {
            Aspect::Time | Aspect::Lecturers => Sensitivity::Nothing,
            Aspect::Campus | Aspect::Building => Sensitivity::Building,
            Aspect::Room => Sensitivity::Room,
        }
    }

    pub fn of_limit(limit: &Limit) -> Sensitivity {
        let is_in_room = matches!(limit.measure, Measure::InRoom(_));
        if is_in_room { Sensitivity::Room } else { Sensitivity::of_kind(limit.kind) }
    }

    pub fn of(check: &Check) -> Sensitivity {
        match check {
            Check::Limit(limit) => Sensitivity::of_limit(limit),
            Check::Sharing => Sensitivity::Room,
            Check::Fill(_) => Sensitivity::Nothing,
            Check::Travel => Sensitivity::Building,
        }
    }

    /// A number that two rooms share if such rules cannot tell them apart. A room with a diary is
    /// like no other.
    #[inline]
    pub fn site(self, problem: &CompiledProblem, room: u16) -> u32 {
        match self {
            _ if problem.diary_of_room(room).is_some() => 1 << 16 | u32::from(room),
            Sensitivity::Nothing => 0,
            Sensitivity::Building => problem.rooms.site(room).into(),
            Sensitivity::Room => room.into(),
        }
    }
}

pub(crate) fn sensitivities(problem: &CompiledProblem) -> Vec<Sensitivity> {
    let of_row = |row: &Row| {
        let checks = row
            .diaries
            .iter()
            .flat_map(|membership| &problem.diaries[membership.diary as usize].hard)
            .map(Sensitivity::of);
        let links = row
            .linked
            .iter()
            .flat_map(|linked| &linked.hard)
            .map(|link| Sensitivity::of_kind(Kind::Pair(link.kind)));
        let singles = row
            .singles
            .iter()
            .filter(|&&id| problem.model.rules[id].is_hard())
            .map(|_| Sensitivity::Room);
        checks.chain(links).chain(singles).max().unwrap_or(Sensitivity::Nothing)
    };
    problem.rows.iter().map(of_row).collect()
}
