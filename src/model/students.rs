//! Reduces the tree of groups to atoms: the smallest sets of students, which no lesson divides.
//!
//! A group that is split in halves for labs and in three for languages has six atoms. Two lessons
//! clash exactly when they share one.

use rustc_hash::FxHashMap;

use super::{AtomId, Group, GroupId};

#[derive(Clone, Debug)]
pub(crate) struct Atom {
    /// The undivided groups that these students are in, one for each split. They name the atom.
    pub leaves: Vec<GroupId>,
    /// Those and every group above them, sorted.
    pub groups: Vec<GroupId>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Students {
    pub atoms: Vec<Atom>,
    of_group: Vec<Vec<AtomId>>,
}

/// Why the groups cannot be reduced, with a group at which it shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TangledGroups {
    PartOfItself(GroupId),
    TooDeep(GroupId),
    TooManyCombinations(GroupId),
}

impl Students {
    pub const MAX_DEPTH: usize = 32;
    /// The splits of one group multiply, so a few rows could ask for billions of atoms.
    pub const MAX_COMBINATIONS: usize = 200_000;

    pub fn of(groups: &[Group]) -> Result<Students, TangledGroups> {
        let mut students = Students { atoms: Vec::new(), of_group: vec![Vec::new(); groups.len()] };
        let mut seen = FxHashMap::default();
        let mut below = combinations(groups)?;
        for root in GroupId::all(groups).filter(|id| groups[id.index()].part_of.is_empty()) {
            for leaves in std::mem::take(&mut below[root.index()]) {
                seen.entry(leaves).or_insert_with_key(|leaves| students.add_atom(leaves, groups));
            }
        }
        Ok(students)
    }

    /// A group's atoms, sorted.
    pub fn in_group(&self, group: GroupId) -> &[AtomId] {
        &self.of_group[group.index()]
    }

    /// The atoms of several groups, sorted, each once.
    pub fn in_groups(&self, groups: &[GroupId]) -> Vec<AtomId> {
        let mut atoms: Vec<AtomId> =
            groups.iter().flat_map(|&group| self.in_group(group)).copied().collect();
        atoms.sort_unstable();
        atoms.dedup();
        atoms
    }

    fn add_atom(&mut self, leaves: &[GroupId], groups: &[Group]) {
        let id = AtomId(self.atoms.len() as u32);
        let (mut above, mut waiting) = (Vec::new(), leaves.to_vec());
        while let Some(group) = waiting.pop() {
            let atoms = &mut self.of_group[group.index()];
            if atoms.last() != Some(&id) {
                atoms.push(id);
                above.push(group);
                waiting.extend(&groups[group.index()].part_of);
            }
        }
        above.sort_unstable();
        self.atoms.push(Atom { leaves: leaves.to_vec(), groups: above });
    }
}

/// The sets of undivided groups that one student of a group can be in.
type Combinations = Vec<Vec<GroupId>>;

fn combinations(groups: &[Group]) -> Result<Vec<Combinations>, TangledGroups> {
    let mut children = vec![Vec::new(); groups.len()];
    for id in GroupId::all(groups) {
        groups[id.index()].part_of.iter().for_each(|parent| children[parent.index()].push(id));
    }
    let mut below = vec![Combinations::new(); groups.len()];
    let mut room = Students::MAX_COMBINATIONS + Students::MAX_DEPTH * groups.len();
    for id in children_first(groups, &children)? {
        let own = cross_splits(id, &children[id.index()], groups, &below)?;
        room = room.checked_sub(own.len()).ok_or(TangledGroups::TooManyCombinations(id))?;
        below[id.index()] = own;
    }
    Ok(below)
}

/// Every way to pick one subgroup from each of a group's splits.
fn cross_splits(
    group: GroupId,
    children: &[GroupId],
    groups: &[Group],
    below: &[Combinations],
) -> Result<Combinations, TangledGroups> {
    if children.is_empty() {
        return Ok(vec![vec![group]]);
    }
    let split = |id: &GroupId| groups[id.index()].split.as_str();
    let mut children = children.to_vec();
    children.sort_by_key(split);
    let mut crossed = vec![Vec::new()];
    for same_split in children.chunk_by(|a, b| split(a) == split(b)) {
        let choices: Vec<_> = same_split.iter().flat_map(|child| &below[child.index()]).collect();
        let size = crossed.len().saturating_mul(choices.len());
        if size > Students::MAX_COMBINATIONS || crossed[0].len() > Students::MAX_DEPTH {
            return Err(TangledGroups::TooManyCombinations(group));
        }
        crossed = crossed
            .iter()
            .flat_map(|picked| choices.iter().map(|more| joined(picked, more)))
            .collect();
    }
    Ok(crossed)
}

fn joined(some: &[GroupId], more: &[GroupId]) -> Vec<GroupId> {
    let mut all = [some, more].concat();
    all.sort_unstable();
    all.dedup();
    all
}

fn children_first(
    groups: &[Group],
    children: &[Vec<GroupId>],
) -> Result<Vec<GroupId>, TangledGroups> {
    let mut waiting: Vec<usize> = children.iter().map(Vec::len).collect();
    let mut depth = vec![1; groups.len()];
    let mut order: Vec<GroupId> =
        GroupId::all(groups).filter(|id| waiting[id.index()] == 0).collect();
    let mut next = 0;
    while let Some(&child) = order.get(next) {
        next += 1;
        if depth[child.index()] > Students::MAX_DEPTH {
            return Err(TangledGroups::TooDeep(child));
        }
        for &parent in &groups[child.index()].part_of {
            depth[parent.index()] = depth[parent.index()].max(depth[child.index()] + 1);
            waiting[parent.index()] -= 1;
            if waiting[parent.index()] == 0 {
                order.push(parent);
            }
        }
    }
    // A group that still waits is in a circle or above one. Going down through such groups ends
    // inside it.
    let stuck = |id: &GroupId| waiting[id.index()] > 0;
    let down = |id: &GroupId| children[id.index()].iter().copied().find(stuck);
    match std::iter::successors(GroupId::all(groups).find(stuck), down).nth(groups.len()) {
        Some(group) => Err(TangledGroups::PartOfItself(group)),
        None => Ok(order),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn group(parents: &[u32], split: &str) -> Group {
        Group {
            part_of: parents.iter().copied().map(GroupId).collect(),
            split: split.into(),
            ..Group::default()
        }
    }

    #[test]
    fn subgroups_share_students_only_across_splits() {
        let groups = [
            group(&[], ""),
            group(&[0], "lab"),
            group(&[0], "lab"),
            group(&[0], "en"),
            group(&[0], "en"),
        ];
        let students = Students::of(&groups).unwrap();
        let together = |a, b| students.in_groups(&[GroupId(a), GroupId(b)]).len();
        assert_eq!(students.in_group(GroupId(0)).len(), 4);
        assert_eq!((together(1, 2), together(1, 3)), (4, 3));
    }

    #[test]
    fn a_subgroup_of_two_parents_is_one_atom() {
        let students = Students::of(&[group(&[], ""), group(&[], ""), group(&[0, 1], "")]).unwrap();
        assert_eq!(students.atoms.len(), 1);
        assert_eq!(students.atoms[0].groups, [0, 1, 2].map(GroupId));
    }

    #[test]
    fn a_circle_is_reported_at_a_group_inside_it() {
        let tangle =
            Students::of(&[group(&[], ""), group(&[0, 2], ""), group(&[1], "")]).unwrap_err();
        assert!(matches!(tangle, TangledGroups::PartOfItself(GroupId(1 | 2))));
    }

    #[test]
    fn splits_that_multiply_without_end_are_refused() {
        let halves = (0..60).map(|n| group(&[0], &(n / 2).to_string()));
        let groups: Vec<_> = [group(&[], "")].into_iter().chain(halves).collect();
        assert_eq!(
            Students::of(&groups).unwrap_err(),
            TangledGroups::TooManyCombinations(GroupId(0))
        );
    }
}
