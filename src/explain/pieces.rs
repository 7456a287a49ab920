//! A rule for many as a rule for each of them, so that it can be eased for some alone.

use std::collections::BTreeSet;

use crate::model::{GroupId, Holder, LecturerId, LessonId, Model, Rule, RuleId, Scope};

/// A model in which some rules are taken apart. The first piece of each keeps its number.
pub(super) struct Pieces {
    pub model: Model,
    /// Each piece with the rule that it is of, in the order of those.
    pub all: Vec<(RuleId, RuleId)>,
}

impl Pieces {
    pub fn of(model: &Model, rules: impl IntoIterator<Item = RuleId>) -> Pieces {
        let mut pieces = Pieces { model: model.clone(), all: Vec::new() };
        for id in rules {
            let rule = &model.rules[id];
            let piece = |holder| Rule { scope: Scope::Listed(vec![holder]), ..rule.clone() };
            let mut own = each_bound(model, rule).into_iter().map(piece);
            pieces.model.rules[id] = own.next().unwrap_or_else(|| rule.clone());
            pieces.all.push((id, id));
            for piece in own {
                pieces.all.push((RuleId(pieces.model.rules.len() as u32), id));
                pieces.model.rules.push(piece);
            }
        }
        pieces
    }

    /// Whom a piece is for. Nobody for a rule on all lessons together.
    pub fn holders(&self, piece: RuleId) -> &[Holder] {
        if let Scope::Listed(holders) = &self.model.rules[piece].scope { holders } else { &[] }
    }
}

/// Those whom the rule binds each by itself. Nobody if it takes any together.
fn each_bound(model: &Model, rule: &Rule) -> Vec<Holder> {
    let is_alone = |holder: &Holder| match holder {
        Holder::Lesson(_) => rule.kind.takes_each_lesson_alone(),
        Holder::Group(_) | Holder::Lecturer(_) | Holder::Room(_) => true,
    };
    match &rule.scope {
        _ if rule.kind.takes_people_together() => Vec::new(),
        Scope::Groups => {
            let smallest = model.students.atoms.iter().filter_map(|atom| atom.leaves.first());
            smallest.copied().collect::<BTreeSet<_>>().into_iter().map(Holder::Group).collect()
        }
        Scope::Lecturers => LecturerId::all(&model.lecturers).map(Holder::Lecturer).collect(),
        Scope::Lessons => {
            let is_bound = |id: &LessonId| model.lessons[*id].meeting_count() > 0;
            LessonId::all(&model.lessons).filter(is_bound).map(Holder::Lesson).collect()
        }
        Scope::Listed(holders) if holders.iter().all(is_alone) => holders.clone(),
        Scope::Listed(_) | Scope::AllLessons => Vec::new(),
    }
}

/// The same people in fewer names: a group stands for its subgroups if all of them are there.
pub(super) fn fewest_names(model: &Model, holders: &[Holder]) -> Vec<Holder> {
    let group = |holder: &Holder| if let Holder::Group(id) = *holder { Some(id) } else { None };
    let atoms = |id: GroupId| model.students.in_group(id);
    let mut left: BTreeSet<_> = holders.iter().filter_map(group).flat_map(atoms).copied().collect();
    let mut whole: Vec<GroupId> = GroupId::all(&model.groups).collect();
    whole.retain(|&id| atoms(id).iter().all(|atom| left.contains(atom)));
    whole.sort_by_key(|&id| std::cmp::Reverse(atoms(id).len()));
    whole.retain(|&id| atoms(id).iter().filter(|atom| left.remove(atom)).count() > 0);
    whole.sort_unstable();
    let others = holders.iter().copied().filter(|holder| group(holder).is_none());
    whole.into_iter().map(Holder::Group).chain(others).collect()
}

/// Those of them whom the input states. A lecturer whom a repair adds has no name there.
pub(super) fn stated_in(model: &Model, holders: &[Holder]) -> Vec<Holder> {
    let is_new = |holder: &Holder| matches!(holder, Holder::Lecturer(id) if id.index() >= model.lecturers.len());
    holders.iter().copied().filter(|holder| !is_new(holder)).collect()
}
