//! Reduces the tree of groups to atoms: the smallest sets of students, which no lesson divides.
//!
//! A group that is split in halves for labs and in three for languages has six atoms. Two lessons
//! clash exactly when they share one. A group with very many combinations of subgroups may have
//! atoms for only some of them: see `Students::under`.

use rustc_hash::FxHashMap;

use super::covering::{covering_rows, pair_count};
use super::group_tree::{GroupTree, TangledGroups};
use super::sizes::{Headcount, Sizes};
use super::{AtomId, Group, GroupId, Holder, Rule, Scope};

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
    sizes: Sizes,
}

impl Students {
    pub const MAX_DEPTH: usize = GroupTree::MAX_DEPTH;
    /// The splits of one group multiply, so a few rows could ask for billions of atoms.
    pub const MAX_COMBINATIONS: usize = 200_000;
    /// A group with no more combinations than this has an atom for each, whatever the rules.
    pub const FEW_COMBINATIONS: usize = 500;
    /// The work of finding a covering set grows faster than the pairs of subgroups in it.
    const MAX_PAIRS: usize = 1_000_000;

    /// With an atom for every combination of subgroups, which is right under any rules.
    pub fn of(groups: &[Group]) -> Result<Students, TangledGroups> {
        Students::reduced(groups, GroupTree::of(groups)?, &vec![true; groups.len()])
    }

    /// With only as many atoms as the hard rules need.
    ///
    /// Clashes, closures and travel ask only whether two groups share a student, so a set of
    /// combinations that has every two subgroups together gives the same answers as all of them.
    /// A rule on a student's days looks at all their groups at once, and needs every combination.
    pub fn under(rules: &[Rule], groups: &[Group]) -> Result<Students, TangledGroups> {
        let tree = GroupTree::of(groups)?;
        let mut needs_all = vec![false; groups.len()];
        for rule in rules.iter().filter(|rule| rule.is_hard() && rule.kind.is_on_days()) {
            match &rule.scope {
                Scope::Groups => needs_all.fill(true),
                Scope::Listed(holders) => holders.iter().for_each(|holder| {
                    if let Holder::Group(id) = *holder {
                        needs_all[tree.component(id)] = true;
                    }
                }),
                Scope::Lecturers | Scope::Lessons | Scope::AllLessons => {}
            }
        }
        Students::reduced(groups, tree, &needs_all)
    }

    /// `needs_all` is indexed by the tree's components.
    fn reduced(
        groups: &[Group],
        tree: GroupTree,
        needs_all: &[bool],
    ) -> Result<Students, TangledGroups> {
        let mut below = combinations(&tree, needs_all)?;
        let (of_group, sizes) = (vec![Vec::new(); groups.len()], Sizes::of(groups, tree));
        let mut students = Students { atoms: Vec::new(), of_group, sizes };
        let mut seen = FxHashMap::default();
        for root in GroupId::all(groups).filter(|id| groups[id.index()].part_of.is_empty()) {
            for leaves in std::mem::take(&mut below[root.index()]) {
                seen.entry(leaves).or_insert_with_key(|leaves| students.add_atom(leaves, groups));
            }
        }
        Ok(students)
    }

    /// How many students some of `groups` have together, each student once.
    pub fn headcount(&self, named: &[GroupId], groups: &[Group]) -> Headcount {
        self.sizes.of_groups(named, groups)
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

fn combinations(tree: &GroupTree, needs_all: &[bool]) -> Result<Vec<Combinations>, TangledGroups> {
    let groups = tree.parts_first.len();
    let mut below = vec![Combinations::new(); groups];
    let mut room = Students::MAX_COMBINATIONS + Students::MAX_DEPTH * groups;
    for &id in &tree.parts_first {
        let choices = |parts: &Vec<GroupId>| {
            parts.iter().flat_map(|part| &below[part.index()]).map(Vec::as_slice).collect()
        };
        let splits: Vec<Choices> = tree.splits(id).iter().map(choices).collect();
        let own = match splits[..] {
            [] => Some(vec![vec![id]]),
            _ => cross_splits(&splits, needs_all[tree.component(id)]),
        };
        let own = own.filter(|own| own.len() <= room);
        below[id.index()] = own.ok_or(TangledGroups::TooManyCombinations(id))?;
        room -= below[id.index()].len();
    }
    Ok(below)
}

/// The combinations of all the parts of one split.
type Choices<'a> = Vec<&'a [GroupId]>;

/// Ways to pick one choice from each split. `None` if they are past the limits.
fn cross_splits(splits: &[Choices], needs_all: bool) -> Option<Combinations> {
    let counts: Vec<usize> = splits.iter().map(Vec::len).collect();
    let all = counts.iter().fold(1_usize, |product, &count| product.saturating_mul(count));
    let longest = |choices: &Choices| choices.iter().map(|choice| choice.len()).max().unwrap_or(0);
    let width: usize = splits.iter().map(longest).sum();
    let fits = |rows: usize| {
        rows <= Students::MAX_COMBINATIONS
            && rows.saturating_mul(width) <= Students::MAX_COMBINATIONS * Students::MAX_DEPTH
    };
    // Of two splits, every combination is a pair.
    let has_two_splits = counts.iter().filter(|&&count| count > 1).count() <= 2;
    if needs_all || has_two_splits || all <= Students::FEW_COMBINATIONS {
        let row = |number| joined(splits, &numbered_row(number, &counts));
        return fits(all).then(|| (0..all).map(row).collect());
    }
    let rows = (pair_count(&counts) <= Students::MAX_PAIRS).then(|| covering_rows(&counts))?;
    fits(rows.len()).then(|| rows.iter().map(|row| joined(splits, row)).collect())
}

/// One of all the ways to pick, in the order in which the last split changes fastest.
fn numbered_row(mut number: usize, counts: &[usize]) -> Vec<usize> {
    let mut row = vec![0; counts.len()];
    for (pick, count) in row.iter_mut().zip(counts).rev() {
        (*pick, number) = (number % count, number / count);
    }
    row
}

fn joined(splits: &[Choices], picks: &[usize]) -> Vec<GroupId> {
    let mut all: Vec<GroupId> =
        splits.iter().zip(picks).flat_map(|(choices, &pick)| choices[pick]).copied().collect();
    all.sort_unstable();
    all.dedup();
    all
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::csp::rng::Rng;
    use crate::model::{Kind, Weight};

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

    /// A group in `splits` splits of three parts each.
    fn split_in_threes(splits: usize) -> Vec<Group> {
        let parts = (0..3 * splits).map(|n| group(&[0], &(n / 3).to_string()));
        [group(&[], "")].into_iter().chain(parts).collect()
    }

    fn leaves(students: &Students) -> Vec<&[GroupId]> {
        students.atoms.iter().map(|atom| atom.leaves.as_slice()).collect()
    }

    #[test]
    fn few_combinations_are_all_kept_with_the_last_split_changing_fastest() {
        let students = Students::under(&[], &split_in_threes(5)).unwrap();
        assert_eq!(students.atoms.len(), 243);
        let expected = [[1, 4, 7, 10, 15], [1, 4, 7, 11, 13]].map(|ids| ids.map(GroupId));
        assert_eq!(leaves(&students)[2..4], expected);
    }

    #[test]
    fn only_a_hard_rule_on_these_students_days_needs_every_combination() {
        let mut groups = split_in_threes(7);
        groups.push(group(&[], ""));
        let atoms = |rule: Rule| Students::under(&[rule], &groups).unwrap().atoms.len() - 1;
        let listed = |id| Scope::Listed(vec![Holder::Group(GroupId(id))]);
        assert_eq!(atoms(Rule::new(Kind::MaxPerDay, Scope::Groups, 3)), 2187);
        assert_eq!(atoms(Rule::new(Kind::MaxRoomChanges, listed(5), 1)), 2187);
        for rule in [
            Rule::new(Kind::MaxPerDay, listed(22), 3),
            Rule::new(Kind::MaxPerDay, Scope::Lecturers, 3),
            Rule::new(Kind::Avoid, Scope::Groups, 0),
            Rule { weight: Weight::new(1.0), ..Rule::new(Kind::MaxPerDay, Scope::Groups, 3) },
        ] {
            assert!(atoms(rule) < 30);
        }
        assert!(Students::under(&[], &split_in_threes(40)).unwrap().atoms.len() < 50);
    }

    /// Several levels and splits, and now and then a subgroup of two parents.
    fn drawn_groups(rng: &mut Rng) -> Vec<Group> {
        let mut groups = vec![group(&[], ""), group(&[], "")];
        for split in 0..6 + rng.below(3) {
            let parent = if rng.below(4) == 0 { rng.below(groups.len()) } else { 0 };
            for _ in 0..2 + rng.below(3) {
                let second = Some(rng.below(groups.len())).filter(|_| rng.below(15) == 0);
                let parents: BTreeSet<_> = second.into_iter().chain([parent]).collect();
                let parents: Vec<_> = parents.into_iter().map(|id| id as u32).collect();
                groups.push(group(&parents, &split.to_string()));
            }
        }
        groups
    }

    fn sharing_pairs(students: &Students, groups: usize) -> Vec<bool> {
        let mut shares = vec![false; groups * groups];
        for atom in &students.atoms {
            for one in &atom.groups {
                atom.groups.iter().for_each(|it| shares[one.index() * groups + it.index()] = true);
            }
        }
        shares
    }

    #[test]
    fn a_covering_set_has_the_same_groups_share_students_as_all_combinations() {
        let mut shortened = 0;
        for seed in 0..60 {
            let groups = drawn_groups(&mut Rng::new(seed));
            let Ok(all) = Students::of(&groups) else { continue };
            let some = Students::under(&[], &groups).unwrap();
            let pairs = |students| sharing_pairs(students, groups.len());
            assert_eq!(pairs(&some), pairs(&all), "seed {seed}");
            let real: BTreeSet<_> = leaves(&all).into_iter().collect();
            assert!(leaves(&some).iter().all(|it| real.contains(it)), "seed {seed}");
            shortened += usize::from(some.atoms.len() < all.atoms.len());
        }
        assert!(shortened >= 15, "{shortened}");
    }
}
