//! Each two rows whose teams have no lecturer in common, or differ although one row offers the team
//! that the other has. Rows without lecturers are passed over.

use super::*;

pub(super) struct SameLecturer;

impl TeamRule for SameLecturer {
    const ABOUT: About = About {
        name: "same lecturer",
        scopes: &[Sort::Lesson],
        value: Value::Unused,
        when: When::Unused,
        also: Also::Nothing,
        looks_at: Aspect::Lecturers,
        needs_whole_week: false,
    };
    const TAKES: Takes = Takes::Lessons;

    fn units(_: u32, teaching: &Teaching, chosen: impl Chosen) -> u32 {
        let taught = teaching.taught(chosen).filter(|(_, team)| !team.is_empty());
        near_pairs(taught, |_, _| true, are_different)
    }

    fn clauses(_: u32, teaching: &Teaching, chosen: &[Vec<Lit>], formula: &mut Formula) {
        let mut choices = teaching.choices(chosen).filter(|(_, team, _)| !team.is_empty());
        while let Some((row, team, lit)) = choices.next().filter(|_| !formula.is_cut_short()) {
            for (_, _, other) in
                choices.clone().filter(|it| are_different((row, team), (it.0, it.1)))
            {
                formula.not_both(lit, other);
            }
        }
    }
}

fn are_different(
    (row, team): (&TaughtRow, &[u32]),
    (other_row, other): (&TaughtRow, &[u32]),
) -> bool {
    let passes_over = row.offers(other) || other_row.offers(team);
    team != other && (passes_over || !team.iter().any(|lecturer| other.contains(lecturer)))
}
