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
        near_pairs(
            taught,
            |_, _| true,
            |(row, team), (other_row, other)| {
                let passes_over = row.offers(other) || other_row.offers(team);
                team != other
                    && (passes_over || !team.iter().any(|lecturer| other.contains(lecturer)))
            },
        )
    }
}
