//! Facts: the statements that a conflict is made of, each of which can be taken away by itself.

use super::{Column, GroupId, Holder, LecturerId, LessonId, Model, Origin, RoomId, RuleId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Fact {
    /// A lesson's row, without its closures and pins.
    Lesson(LessonId),
    /// A lesson's `pinned` cell.
    Pins(LessonId),
    /// One of the holder's closures, by its place in their list.
    Closure(Holder, usize),
    /// A hard rule. Weighted rules are background.
    Rule(RuleId),
    Travel(usize),
}

impl Model {
    /// Every fact, in order.
    pub fn facts(&self) -> Vec<Fact> {
        let lessons = LessonId::all(&self.lessons);
        let holders = (lessons.clone().map(Holder::Lesson))
            .chain(RoomId::all(&self.rooms).map(Holder::Room))
            .chain(GroupId::all(&self.groups).map(Holder::Group))
            .chain(LecturerId::all(&self.lecturers).map(Holder::Lecturer));
        (lessons.clone().map(Fact::Lesson))
            .chain(lessons.filter(|&id| !self.lessons[id].pins.is_empty()).map(Fact::Pins))
            .chain(holders.flat_map(|holder| {
                (0..self.closures(holder).len()).map(move |at| Fact::Closure(holder, at))
            }))
            .chain(RuleId::all(&self.rules).filter(|&id| self.rules[id].is_hard()).map(Fact::Rule))
            .chain((0..self.travel.len()).map(Fact::Travel))
            .collect()
    }

    /// The row or line that states a fact, with the column where the fact is one cell of it.
    pub fn origin_of(&self, fact: Fact) -> (&Origin, Option<Column>) {
        match fact {
            Fact::Lesson(id) => (&self.lessons[id].origin, None),
            Fact::Pins(id) => (&self.lessons[id].origin, Some(Column::Pinned)),
            Fact::Closure(holder, at) => {
                let closure = &self.closures(holder)[at];
                (&closure.origin, Some(closure.column))
            }
            Fact::Rule(id) => (&self.rules[id].origin, None),
            Fact::Travel(at) => (&self.travel[at].origin, None),
        }
    }

    /// How `result.json` cites a fact: one address, or several for a lesson joined from several
    /// rows.
    pub fn addresses_of(&self, fact: Fact) -> Vec<String> {
        let (origin, column) = self.origin_of(fact);
        column
            .and_then(|column| origin.cell(column))
            .map_or_else(|| origin.addresses(), |cell| vec![cell])
    }
}
