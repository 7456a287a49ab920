//! The groups with their subgroups, checked to have no circle.

use super::{Group, GroupId};

/// Why the groups cannot be reduced, with a group at which it shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TangledGroups {
    PartOfItself(GroupId),
    TooDeep(GroupId),
    TooManyCombinations(GroupId),
}

#[derive(Clone, Debug, Default)]
pub(super) struct GroupTree {
    /// For each group, the subgroups of each of its splits. The splits are sorted by name.
    splits: Vec<Vec<Vec<GroupId>>>,
    /// Every group after all its subgroups.
    pub parts_first: Vec<GroupId>,
    /// For each group, the first of all those that `part of` links it with, however far away.
    first_linked: Vec<GroupId>,
}

impl GroupTree {
    pub const MAX_DEPTH: usize = 32;

    pub fn of(groups: &[Group]) -> Result<GroupTree, TangledGroups> {
        let mut parts = vec![Vec::new(); groups.len()];
        for id in GroupId::all(groups) {
            groups[id.index()].part_of.iter().for_each(|parent| parts[parent.index()].push(id));
        }
        let parts_first = parts_first(groups, &parts)?;
        let first_linked = first_linked(groups, &parts);
        let split = |id: &GroupId| groups[id.index()].split.as_str();
        let by_split = |mut parts: Vec<GroupId>| {
            parts.sort_by_key(split);
            parts.chunk_by(|a, b| split(a) == split(b)).map(<[_]>::to_vec).collect()
        };
        Ok(GroupTree {
            splits: parts.into_iter().map(by_split).collect(),
            parts_first,
            first_linked,
        })
    }

    pub fn splits(&self, group: GroupId) -> &[Vec<GroupId>] {
        &self.splits[group.index()]
    }

    /// A number below the count of groups, equal for just those that `part of` links.
    pub fn component(&self, group: GroupId) -> usize {
        self.first_linked[group.index()].index()
    }
}

fn first_linked(groups: &[Group], parts: &[Vec<GroupId>]) -> Vec<GroupId> {
    let mut firsts = vec![None; groups.len()];
    for first in GroupId::all(groups) {
        let mut waiting = vec![first];
        while let Some(group) = waiting.pop() {
            if firsts[group.index()].is_none() {
                firsts[group.index()] = Some(first);
                waiting.extend(parts[group.index()].iter().chain(&groups[group.index()].part_of));
            }
        }
    }
    firsts.into_iter().flatten().collect()
}

fn parts_first(groups: &[Group], parts: &[Vec<GroupId>]) -> Result<Vec<GroupId>, TangledGroups> {
    let mut waiting: Vec<usize> = parts.iter().map(Vec::len).collect();
    let mut depth = vec![1; groups.len()];
    let mut order: Vec<GroupId> =
        GroupId::all(groups).filter(|id| waiting[id.index()] == 0).collect();
    let mut next = 0;
    while let Some(&part) = order.get(next) {
        next += 1;
        if depth[part.index()] > GroupTree::MAX_DEPTH {
            return Err(TangledGroups::TooDeep(part));
        }
        for &parent in &groups[part.index()].part_of {
            depth[parent.index()] = depth[parent.index()].max(depth[part.index()] + 1);
            waiting[parent.index()] -= 1;
            if waiting[parent.index()] == 0 {
                order.push(parent);
            }
        }
    }
    // A group that still waits is in a circle or above one. Going down through such groups ends
    // inside it.
    let stuck = |id: &GroupId| waiting[id.index()] > 0;
    let down = |id: &GroupId| parts[id.index()].iter().copied().find(stuck);
    match std::iter::successors(GroupId::all(groups).find(stuck), down).nth(groups.len()) {
        Some(group) => Err(TangledGroups::PartOfItself(group)),
        None => Ok(order),
    }
}
