//! For each row with a choice of lecturers, each period beyond `value` by which its lecturer, even
//! without it, has more to teach than the least busy one who could take it. Loads are those of an
//! average week, and of a team the busiest member counts. So the rule holds when no row could be
//! handed over to make two loads more even.

use super::*;

pub(super) struct EvenLoads;

impl TeamRule for EvenLoads {
    const ABOUT: About = About {
        name: "even loads",
        scopes: &[Sort::Lecturer],
        value: Value::Most { of: Scale::Other, blank: Some(0) },
        when: When::Unused,
        also: Also::Nothing,
        looks_at: Aspect::Lecturers,
        needs_whole_week: true,
    };
    const TAKES: Takes = Takes::Alternatives;

    fn units(value: u32, teaching: &Teaching, chosen: impl Chosen) -> u32 {
        let loads = loads(teaching, chosen);
        let of_row = |(row, team): (&TaughtRow, &[u32])| {
            let lead = |other: &Vec<u32>| {
                let giver = only_in(team, other).map(|at| loads[at].least).max()?;
                let taker = only_in(other, team).map(|at| loads[at].most).max()?;
                giver.checked_sub(taker + row.load)
            };
            let periods =
                row.teams.iter().filter_map(lead).max().unwrap_or(0).div_ceil(teaching.weeks);
            (periods as u32).saturating_sub(value)
        };
        teaching.taught(chosen).map(of_row).fold(0, u32::saturating_add)
    }

    fn clauses(value: u32, teaching: &Teaching, chosen: &[Vec<Lit>], formula: &mut Formula) {
        let mut loads = vec![Vec::new(); teaching.lecturers.len()];
        for (row, team, lit) in teaching.choices(chosen) {
            team.iter().for_each(|&at| loads[at as usize].push((row.load as i64, lit)));
        }
        for (row, team, lit) in teaching.choices(chosen) {
            let most = (row.load + u64::from(value) * teaching.weeks) as i64;
            for other in row.teams.iter().filter(|other| only_in(other, team).next().is_some()) {
                for giver in only_in(team, other) {
                    let takers = only_in(other, team);
                    let near: Vec<Lit> = takers
                        .map(|it| is_near(&loads[giver], &loads[it], most, formula))
                        .collect();
                    formula.require(near.into_iter().chain([!lit]));
                }
            }
        }
    }
}

/// What a lecturer's load can still come to.
#[derive(Clone, Copy, Default)]
struct Load {
    least: u64,
    most: u64,
}

fn loads(teaching: &Teaching, chosen: impl Chosen) -> Vec<Load> {
    let mut loads = vec![Load::default(); teaching.lecturers.len()];
    for (at, row) in teaching.rows.iter().enumerate() {
        let teams = chosen(at).and_then(|team| row.teams.get(team..=team)).unwrap_or(&row.teams);
        for (nth, team) in teams.iter().enumerate() {
            let is_new =
                |lecturer: &&u32| teams[..nth].iter().all(|earlier| !earlier.contains(lecturer));
            for lecturer in team.iter().filter(is_new) {
                let is_sure = teams.iter().all(|team| team.contains(lecturer));
                let load = &mut loads[*lecturer as usize];
                load.least += if is_sure { row.load } else { 0 };
                load.most += row.load;
            }
        }
    }
    loads
}

fn only_in<'a>(team: &'a [u32], other: &'a [u32]) -> impl Iterator<Item = usize> + 'a {
    team.iter().filter(|lecturer| !other.contains(lecturer)).map(|&lecturer| lecturer as usize)
}

/// A literal that holds only if the first load exceeds the second by no more than `most`.
fn is_near(first: &[(i64, Lit)], second: &[(i64, Lit)], most: i64, formula: &mut Formula) -> Lit {
    let lead = first.iter().copied().chain(second.iter().map(|&(load, lit)| (-load, lit)));
    let is_near = formula.fresh();
    formula.under(is_near, |formula| formula.sum_at_most(lead, most));
    is_near
}
