//! Which of the model's facts a problem holds.

use rustc_hash::FxHashSet;

use super::Preferences;
use crate::model::{
    Fact, Holder, LessonId, Model, Person, RoomChoice, RoomId, RuleId, Scope, Times, Weeks, Weight,
};

#[derive(Clone, Debug)]
pub(crate) enum Part {
    Whole,
    /// These facts, with all others taken away.
    Only(FxHashSet<Fact>),
}

impl FromIterator<Fact> for Part {
    fn from_iter<I: IntoIterator<Item = Fact>>(facts: I) -> Part {
        Part::Only(facts.into_iter().collect())
    }
}

impl Part {
    pub fn holds(&self, fact: Fact) -> bool {
        match self {
            Part::Whole => true,
            Part::Only(facts) => facts.contains(&fact),
        }
    }

    /// The times that the kept closures of a holder close.
    pub fn closed<'a>(
        &'a self,
        model: &'a Model,
        holder: Holder,
    ) -> impl Iterator<Item = &'a Times> {
        let closures = model.closures(holder).iter().enumerate();
        closures
            .filter(move |&(at, _)| self.holds(Fact::Closure(holder, at)))
            .map(|(_, closure)| &closure.closed)
    }

    /// Likewise for a lecturer, or for students through every group that they are in.
    pub fn closed_for<'a>(
        &'a self,
        model: &'a Model,
        person: Person,
    ) -> impl Iterator<Item = &'a Times> {
        let (groups, lecturer) = match person {
            Person::Students(atom) => (model.students.atoms[atom].groups.as_slice(), None),
            Person::Lecturer(id) => (&[][..], Some(Holder::Lecturer(id))),
        };
        groups
            .iter()
            .map(|&id| Holder::Group(id))
            .chain(lecturer)
            .flat_map(move |holder| self.closed(model, holder))
    }

    /// Those of its facts that bear on these lessons, in order.
    pub fn about(&self, model: &Model, lessons: &[LessonId]) -> Vec<Fact> {
        let holders: FxHashSet<Holder> =
            lessons.iter().flat_map(|&id| model.holders_around(id)).collect();
        let takes_any_room = lessons.iter().any(|&id| model.lessons[id].rooms == RoomChoice::Any);
        let rooms = RoomId::all(&model.rooms)
            .map(Holder::Room)
            .filter(|room| takes_any_room && !holders.contains(room));
        let closures = |holder: Holder| {
            (0..model.closures(holder).len()).map(move |at| Fact::Closure(holder, at))
        };
        let binds = |id: &RuleId| match &model.rules[*id].scope {
            _ if !model.rules[*id].is_hard() => false,
            Scope::Listed(listed) => listed
                .iter()
                .any(|holder| matches!(holder, Holder::Room(_)) || holders.contains(holder)),
            _ => true,
        };
        let mut facts: Vec<Fact> = (lessons.iter().map(|&id| Fact::Lesson(id)))
            .chain(
                lessons
                    .iter()
                    .filter(|&&id| !model.lessons[id].pins.is_empty())
                    .map(|&id| Fact::Pins(id)),
            )
            .chain(holders.iter().copied().chain(rooms).flat_map(closures))
            .chain(RuleId::all(&model.rules).filter(binds).map(Fact::Rule))
            .chain((0..model.travel.len()).map(Fact::Travel))
            .filter(|&fact| self.holds(fact))
            .collect();
        facts.sort_unstable();
        facts
    }

    pub(super) fn lessons(&self, model: &Model) -> Vec<LessonId> {
        LessonId::all(&model.lessons).filter(|&id| self.holds(Fact::Lesson(id))).collect()
    }

    pub(super) fn rules(&self, model: &Model, preferences: Preferences) -> Vec<RuleId> {
        let applies = |&id: &RuleId| match model.rules[id].weight {
            None => self.holds(Fact::Rule(id)),
            Some(weight) => preferences == Preferences::Priced && weight != Weight(0),
        };
        RuleId::all(&model.rules).filter(applies).collect()
    }
}

/// Adds to one mask for each day the periods that `times` holds in any of these weeks.
pub(super) fn mark(days: &mut [u64], times: &Times, weeks: Weeks) {
    times
        .parts()
        .filter(|part| part.1.meets(weeks))
        .for_each(|(day, _, periods)| days[day] |= periods);
}
