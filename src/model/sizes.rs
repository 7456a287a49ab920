//! How many students a group has, and how many several groups have together.
//!
//! A stated size holds. A group without one has as many as its largest split, and where its parts
//! do not tell, an even share of what its parent's size leaves.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::group_tree::GroupTree;
use super::{Group, GroupId};

/// A number of students. It is 0 where the input gives no clue.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Headcount {
    /// What to find seats for.
    pub likely: u32,
    /// So many follow from the stated sizes alone. It is at most `likely`.
    pub sure: u32,
}

impl Headcount {
    pub fn exactly(count: u32) -> Headcount {
        Headcount { likely: count, sure: count }
    }

    pub fn is_estimate(self) -> bool {
        self.likely > self.sure
    }

    fn plus(self, other: Headcount) -> Headcount {
        Headcount {
            likely: self.likely.saturating_add(other.likely),
            sure: self.sure.saturating_add(other.sure),
        }
    }

    fn or_more(self, other: Headcount) -> Headcount {
        Headcount { likely: self.likely.max(other.likely), sure: self.sure.max(other.sure) }
    }

    /// No more than a group of this size has, if that is known.
    fn within(self, whole: Headcount) -> Headcount {
        let most = if whole.likely == 0 { u32::MAX } else { whole.likely };
        Headcount { likely: self.likely.min(most), sure: self.sure.min(most) }
    }
}

fn sum(counts: impl Iterator<Item = Headcount>) -> Headcount {
    counts.fold(Headcount::default(), Headcount::plus)
}

#[derive(Clone, Debug, Default)]
pub(super) struct Sizes {
    tree: GroupTree,
    sizes: Vec<Headcount>,
    /// For each of the tree's components, whether a group in it has several parents.
    has_shared_parts: Vec<bool>,
}

/// The way down to a group through first parents, with the split of each step.
type Path<'a> = Vec<(&'a str, GroupId)>;

impl Sizes {
    pub fn of(groups: &[Group], tree: GroupTree) -> Sizes {
        let mut has_shared_parts = vec![false; groups.len()];
        for id in GroupId::all(groups) {
            has_shared_parts[tree.component(id)] |= groups[id.index()].part_of.len() > 1;
        }
        let stated = groups.iter().map(|group| Headcount::exactly(group.size.unwrap_or(0)));
        let mut sizes = Sizes { tree, sizes: stated.collect(), has_shared_parts };
        let is_settled = sizes.add_up_parts(groups);
        sizes.share_out_parents(groups, &is_settled);
        sizes
    }

    pub fn of_group(&self, group: GroupId) -> Headcount {
        self.sizes[group.index()]
    }

    /// The students of several groups, each student once.
    pub fn of_groups(&self, named: &[GroupId], groups: &[Group]) -> Headcount {
        let is_tangled = |id: &GroupId| self.has_shared_parts[self.tree.component(*id)];
        let is_apart = |id: &GroupId| groups[id.index()].part_of.is_empty() && !is_tangled(id);
        if named.len() == 1 || named.iter().all(is_apart) {
            return sum(named.iter().map(|&id| self.of_group(id)));
        }
        let (tangled, plain): (Vec<_>, Vec<_>) = named.iter().copied().partition(is_tangled);
        self.in_tree(&plain, groups).plus(self.with_shared_parts(tangled, groups))
    }

    /// Says for each group whether its size is stated, or is that of all its parts.
    fn add_up_parts(&mut self, groups: &[Group]) -> Vec<bool> {
        let mut is_settled: Vec<bool> = groups.iter().map(|group| group.size.is_some()).collect();
        for &id in self.tree.parts_first.iter().filter(|id| groups[id.index()].size.is_none()) {
            let splits = self.tree.splits(id);
            let counts = splits.iter().map(|parts| self.of_groups(parts, groups));
            self.sizes[id.index()] = counts.fold(Headcount::default(), Headcount::or_more);
            // A split with one part, such as those who take German, leaves the others out.
            is_settled[id.index()] = (splits.iter())
                .any(|parts| parts.len() > 1 && parts.iter().all(|part| is_settled[part.index()]));
        }
        is_settled
    }

    /// A subgroup of several parents takes the smallest of its shares, as it is within each.
    fn share_out_parents(&mut self, groups: &[Group], is_settled: &[bool]) {
        let mut shares: Vec<Option<u32>> = vec![None; groups.len()];
        for &id in self.tree.parts_first.iter().rev() {
            let size = &mut self.sizes[id.index()];
            size.likely = size.likely.max(shares[id.index()].unwrap_or(0));
            let whole = size.likely;
            for parts in self.tree.splits(id).iter().filter(|_| whole > 0) {
                let (settled, open): (Vec<GroupId>, Vec<GroupId>) =
                    parts.iter().partition(|part| is_settled[part.index()]);
                if open.is_empty() {
                    continue;
                }
                let left = whole.saturating_sub(self.of_groups(&settled, groups).likely);
                let share = even_share(left, open.iter().map(|&id| self.of_group(id).likely));
                for part in open {
                    let least = &mut shares[part.index()];
                    *least = Some(least.map_or(share, |other| other.min(share)));
                }
            }
        }
    }

    /// For groups that share students only by being in one another, or in different splits.
    fn in_tree(&self, named: &[GroupId], groups: &[Group]) -> Headcount {
        let path = |&id: &GroupId| {
            let up =
                std::iter::successors(Some(id), |id| groups[id.index()].part_of.first().copied());
            let mut path: Path = up.map(|id| (groups[id.index()].split.as_str(), id)).collect();
            path.reverse();
            path
        };
        let mut paths: Vec<Path> = named.iter().map(path).collect();
        paths.sort_unstable();
        self.side_by_side(&paths, 0)
    }

    /// The sum over the groups at one level of sorted paths, which share no student.
    fn side_by_side(&self, paths: &[Path], level: usize) -> Headcount {
        sum(paths.chunk_by(|a, b| a[level] == b[level]).map(|paths| self.inside(paths, level)))
    }

    /// The named students of the one group that these sorted paths have at a level.
    fn inside(&self, paths: &[Path], level: usize) -> Headcount {
        let (whole, next) = (self.of_group(paths[0][level].1), level + 1);
        if paths[0].len() == next {
            return whole;
        }
        let splits = paths.chunk_by(|a, b| a[next].0 == b[next].0);
        // Stated sizes of one split add up as they stand, even past their parent's.
        let counts = splits
            .map(|paths| self.side_by_side(paths, next))
            .map(|count| Headcount { likely: count.within(whole).likely.max(count.sure), ..count });
        counts.reduce(|one, other| across_splits(one, other, whole)).unwrap_or_default()
    }

    /// For groups that may have a subgroup in common, whose students count with the first only.
    fn with_shared_parts(&self, mut named: Vec<GroupId>, groups: &[Group]) -> Headcount {
        let mut below = FxHashSet::default();
        for &id in &named {
            self.tree.splits(id).iter().flatten().for_each(|&part| {
                self.mark(part, &mut below);
            });
        }
        named.retain(|id| !below.contains(id));
        named.sort_by_key(|&id| (Reverse(self.of_group(id).likely), id));
        let (mut counted, mut apart, mut more) = (FxHashSet::default(), Vec::new(), 0_u32);
        for &id in &named {
            match &self.mark(id, &mut counted)[..] {
                [] => apart.push(id),
                shared => {
                    let twice = self.in_tree(shared, groups).likely;
                    more = more.saturating_add(self.of_group(id).likely.saturating_sub(twice));
                }
            }
        }
        let count = self.in_tree(&apart, groups);
        if apart.len() == named.len() && !self.cross_at_later_parent(&named, groups) {
            return count;
        }
        let sure = named.iter().map(|&id| self.of_group(id).sure).max().unwrap_or(0);
        let count = Headcount { likely: count.likely.saturating_add(more), sure };
        self.common_parents(&named, groups).fold(count, Headcount::within)
    }

    /// Marks a group and all below it. Returns the highest of those that were marked before.
    fn mark(&self, group: GroupId, marked: &mut FxHashSet<GroupId>) -> Vec<GroupId> {
        let (mut own, mut earlier, mut waiting) = (FxHashSet::default(), Vec::new(), vec![group]);
        while let Some(id) = waiting.pop() {
            match (own.insert(id), marked.insert(id)) {
                (true, true) => waiting.extend(self.tree.splits(id).iter().flatten()),
                (true, false) => earlier.push(id),
                (false, _) => {}
            }
        }
        earlier
    }

    /// Whether some of the groups may be in different splits of a group that `in_tree` does not
    /// come to, since it follows only first parents.
    fn cross_at_later_parent(&self, named: &[GroupId], groups: &[Group]) -> bool {
        let above = lineage(named.iter().copied(), groups);
        let has_named = |parts: &&Vec<GroupId>| parts.iter().any(|part| above.contains(part));
        let is_crossed = |id: GroupId| {
            let splits = self.tree.splits(id);
            splits.len() > 1 && splits.iter().filter(has_named).count() > 1
        };
        let later_parents = above.iter().flat_map(|id| groups[id.index()].part_of.iter().skip(1));
        lineage(later_parents.copied(), groups).into_iter().any(is_crossed)
    }

    /// The sizes of the groups that hold all of these.
    fn common_parents(
        &self,
        named: &[GroupId],
        groups: &[Group],
    ) -> impl Iterator<Item = Headcount> {
        let lineages = named.iter().map(|&id| lineage([id], groups));
        let common = lineages.reduce(|some, others| &some & &others).unwrap_or_default();
        common.into_iter().map(|id| self.of_group(id))
    }
}

/// Some groups and every group above them.
fn lineage(lowest: impl IntoIterator<Item = GroupId>, groups: &[Group]) -> FxHashSet<GroupId> {
    let (mut found, mut waiting) = (FxHashSet::default(), Vec::from_iter(lowest));
    while let Some(id) = waiting.pop() {
        if found.insert(id) {
            waiting.extend(&groups[id.index()].part_of);
        }
    }
    found
}

/// Students of two splits of one group. Only the larger number is sure. The estimate is that one
/// split says nothing of the other: half of a language group is in each lab half.
fn across_splits(one: Headcount, other: Headcount, whole: Headcount) -> Headcount {
    let larger = one.or_more(other);
    let in_both = u64::from(one.likely) * u64::from(other.likely);
    let in_both = in_both / u64::from(whole.likely.max(larger.likely).max(1));
    let likely = one.likely.saturating_add(other.likely).saturating_sub(in_both as u32);
    Headcount { likely, ..larger }.within(whole)
}

/// What each of some parts gets of `total`, rounded up, where those that are known to have more
/// keep that.
fn even_share(mut total: u32, known: impl Iterator<Item = u32>) -> u32 {
    let mut known: Vec<u32> = known.collect();
    known.sort_unstable();
    while let Some(&largest) = known.last() {
        let share = total.div_ceil(known.len() as u32);
        if largest <= share {
            return share;
        }
        total = total.saturating_sub(largest);
        known.pop();
    }
    0
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A group's name, its size or 0, its parents' names, and its split.
    type Row = (char, u32, &'static str, &'static str);

    /// The likely and the sure number of students in the groups whose names are these letters.
    fn count(rows: &[Row], named: &str) -> (u32, u32) {
        let id = |name| GroupId(rows.iter().position(|row| row.0 == name).unwrap() as u32);
        let group = |&(_, size, parents, split): &Row| Group {
            size: (size > 0).then_some(size),
            part_of: parents.chars().map(id).collect(),
            split: split.into(),
            ..Group::default()
        };
        let groups: Vec<Group> = rows.iter().map(group).collect();
        let sizes = Sizes::of(&groups, GroupTree::of(&groups).unwrap());
        let count = sizes.of_groups(&named.chars().map(id).collect::<Vec<_>>(), &groups);
        (count.likely, count.sure)
    }

    #[test]
    fn a_parent_without_a_size_has_its_largest_split_at_every_level() {
        let rows = [
            ('Y', 0, "", ""),
            ('A', 0, "Y", ""),
            ('B', 20, "Y", ""),
            ('1', 12, "A", "lab"),
            ('2', 13, "A", "lab"),
            ('d', 9, "A", "language"),
            ('e', 0, "A", "language"),
        ];
        assert_eq!(["A", "Y", "e"].map(|it| count(&rows, it)), [(25, 25), (45, 45), (16, 0)]);
    }

    #[test]
    fn parts_without_a_size_share_what_the_parent_leaves() {
        let rows = [
            ('Y', 71, "", ""),
            ('A', 20, "Y", ""),
            ('B', 0, "Y", ""),
            ('C', 0, "Y", ""),
            ('1', 0, "B", ""),
            ('2', 0, "B", ""),
        ];
        assert_eq!(["B", "1", "12"].map(|it| count(&rows, it)), [(26, 0), (13, 0), (26, 0)]);
        assert_eq!(count(&rows, "ABC"), (71, 20));
    }

    #[test]
    fn a_part_keeps_what_its_own_parts_show() {
        let rows = |size| {
            [('Y', 30, "", ""), ('A', 0, "Y", ""), ('B', 0, "Y", ""), ('d', size, "A", "German")]
        };
        assert_eq!(["A", "B"].map(|it| count(&rows(5), it)), [(15, 5), (15, 0)]);
        assert_eq!(["A", "B"].map(|it| count(&rows(22), it)), [(22, 22), (8, 0)]);
    }

    #[test]
    fn no_student_counts_twice() {
        let rows = [
            ('A', 24, "", ""),
            ('B', 20, "", ""),
            ('1', 12, "A", "lab"),
            ('2', 12, "A", "lab"),
            ('d', 10, "A", "language"),
            ('x', 6, "1", ""),
        ];
        assert_eq!(["A1", "xA", "1xB"].map(|it| count(&rows, it)), [(24, 24), (24, 24), (32, 32)]);
        assert_eq!(["1d", "12d"].map(|it| count(&rows, it)), [(17, 12), (24, 24)]);
    }

    #[test]
    fn stated_sizes_of_groups_that_share_nobody_add_up_as_they_stand() {
        let rows = [('A', 25, "", ""), ('1', 13, "A", ""), ('2', 13, "A", ""), ('B', 7, "", "")];
        assert_eq!(["12", "B1", "AB"].map(|it| count(&rows, it)), [(26, 26), (20, 20), (32, 32)]);
    }

    #[test]
    fn a_subgroup_of_two_parents_counts_once() {
        let rows = [
            ('Y', 0, "", ""),
            ('A', 20, "Y", ""),
            ('B', 18, "Y", ""),
            ('s', 8, "AB", ""),
            ('a', 12, "A", ""),
            ('b', 0, "B", ""),
            ('d', 9, "B", "language"),
        ];
        assert_eq!(["AB", "Y", "b"].map(|it| count(&rows, it).0), [30, 30, 10]);
        assert_eq!(["Bs", "as"].map(|it| count(&rows, it)), [(18, 18), (20, 20)]);
        assert_eq!(count(&rows, "sd"), (17, 9));
    }
}
