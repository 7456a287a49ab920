//! People who must have more periods a week than their lessons can give them.

use std::collections::{BTreeMap, BTreeSet};

use super::{Count, Scarce, Shortage, spend};
use crate::model::Person;
use crate::rules::week::Cap;
use crate::solve::problem::{Check, Limit, Owner};

/// A diary, with the hard rule that asks most of it.
#[derive(Clone, Copy)]
struct Claim<'p> {
    diary: usize,
    limit: &'p Limit,
}

impl<'p> Count<'p> {
    /// Each by itself, and then lecturers who share the rows that they could teach.
    pub(super) fn least_loads(&self, budget: &mut u64) -> Option<Shortage> {
        (self.turns() == 1).then_some(())?;
        let claims = self.claims();
        let alone = claims.iter().find_map(|&claim| self.unmet(&[claim], budget));
        alone.or_else(|| self.sharing(&claims).iter().find_map(|pool| self.unmet(pool, budget)))
    }

    fn claims(&self) -> Vec<Claim<'p>> {
        let is_least = |limit: &&Limit| matches!(limit.cap(), Cap::LeastInWeek) && limit.always;
        let claim = |diary: usize| {
            let limits = self.problem.diaries[diary].hard.iter().filter_map(Check::strict_limit);
            Some(Claim { diary, limit: limits.filter(is_least).max_by_key(|limit| limit.value)? })
        };
        (0..self.problem.diaries.len()).filter_map(claim).collect()
    }

    /// The sets of two or more claims that rows with a choice of lecturers connect.
    fn sharing(&self, claims: &[Claim<'p>]) -> Vec<Vec<Claim<'p>>> {
        let problem = self.problem;
        let mut left: BTreeMap<usize, Claim> =
            claims.iter().map(|&claim| (claim.diary, claim)).collect();
        left.retain(|&diary, _| {
            matches!(problem.diaries[diary].owner, Owner::Person(Person::Lecturer(_)))
        });
        let mut pools = Vec::new();
        while let Some((_, first)) = left.pop_first() {
            let (mut pool, mut next) = (vec![first], 0);
            while let Some(&Claim { diary, .. }) = pool.get(next) {
                let rows = problem.diaries[diary].rows.iter().map(|&row| row as usize);
                let shared = rows
                    .filter(|&row| !problem.is_surely_in(row, diary))
                    .flat_map(|row| &problem.rows[row].diaries);
                pool.extend(
                    shared.filter_map(|membership| left.remove(&(membership.diary as usize))),
                );
                next += 1;
            }
            pools.extend((pool.len() > 1).then_some(pool));
        }
        pools
    }

    fn unmet(&self, claims: &[Claim], budget: &mut u64) -> Option<Shortage> {
        let problem = self.problem;
        let rows: BTreeSet<u32> =
            claims.iter().flat_map(|claim| &problem.diaries[claim.diary].rows).copied().collect();
        spend(budget, 8 * rows.len() * claims.len()).then_some(())?;
        let served = |row: usize| {
            let by = |team| {
                claims
                    .iter()
                    .filter(|claim| problem.membership(row, claim.diary).teams >> team & 1 == 1)
                    .count()
            };
            (0..problem.lesson_of(row).teams.len().max(1)).map(by).max().unwrap_or(0)
        };
        let available = rows.iter().map(|&row| self.most_periods(row) * served(row as usize)).sum();
        let stated: usize = claims.iter().map(|claim| claim.limit.value as usize).sum();
        let needed = if stated > available {
            stated
        } else {
            claims.iter().map(|&claim| self.in_whole_rows(claim)).sum()
        };
        (needed > available).then_some(())?;
        let owners: Vec<Owner> =
            claims.iter().map(|claim| problem.diaries[claim.diary].owner).collect();
        let rules = claims
            .iter()
            .map(|claim| claim.limit.rule)
            .collect::<BTreeSet<_>>()
            .into_iter()
            .collect();
        // The rules bind only those who keep all of their lessons, also those that a label leaves
        // out.
        let all = (0..problem.rows.len() as u32).filter(|&row| {
            rows.contains(&row) || owners.iter().any(|&owner| self.has(owner, row as usize))
        });
        let scarce =
            Scarce::Teaching { owners: owners.clone(), rules, is_rounded: needed > stated };
        Some(self.shortage(scarce, all, needed, available))
    }

    /// Whether a person attends a row or could teach it.
    pub(super) fn has(&self, owner: Owner, row: usize) -> bool {
        match owner {
            Owner::Person(Person::Students(atom)) => {
                self.problem.rows[row].atoms.binary_search(&atom).is_ok()
            }
            Owner::Person(Person::Lecturer(id)) => {
                self.problem.lesson_of(row).teams.iter().any(|team| team.contains(&id))
            }
            Owner::Rule(_) | Owner::Room(_) => false,
        }
    }

    /// The periods that a row has in the window if all of its meetings that can be there are.
    fn most_periods(&self, row: u32) -> usize {
        let row = &self.problem.rows[row as usize];
        let can_run = |&event: &usize| {
            self.problem.variants_of(event).iter().any(|variant| variant.layers & self.window != 0)
        };
        row.events.clone().filter(can_run).count() * row.duration
    }

    /// The least load that meets a claim, given that a lecturer takes all of a row or none.
    fn in_whole_rows(&self, claim: Claim) -> usize {
        let (rows, least) = (&self.problem.diaries[claim.diary].rows, claim.limit.value as usize);
        let mut sums = BTreeSet::from([0]);
        for load in rows.iter().map(|&row| self.most_periods(row)) {
            let more: Vec<usize> = sums.range(..least).map(|sum| sum + load).collect();
            sums.extend(more);
        }
        sums.range(least..).next().copied().unwrap_or(least)
    }
}
