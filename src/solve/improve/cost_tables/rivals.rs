//! Who can clash with whom, in the forms that the cost state's count of clashes needs.

use crate::solve::problem::{CompiledProblem, Place};

/// A variant of a rival row.
#[derive(Clone, Copy)]
pub(in crate::solve::improve) struct RivalVariant {
    pub layers: u64,
    pub variant: u32,
    pub length: u16,
}

/// Each list has an entry for each row.
pub(in crate::solve::improve) struct Rivals {
    /// The variants of the rows that clash with it whoever teaches.
    pub variants: Vec<Box<[RivalVariant]>>,
    /// The events of those rows and of its team rivals, as the words of a bit set that are not
    /// zero, each with its position.
    pub events: Vec<Box<[(usize, u64)]>>,
}

impl Rivals {
    pub fn new(problem: &CompiledProblem) -> Rivals {
        let mut rivals = Rivals { variants: Vec::new(), events: Vec::new() };
        for (at, row) in problem.rows.iter().enumerate() {
            let mut rows: Vec<usize> = problem.rivals(at).collect();
            rows.sort_unstable();
            rows.dedup();
            let rival_variant = |variant: usize| {
                let (layers, length) =
                    (problem.variants[variant].layers, problem.variants[variant].length.into());
                RivalVariant { layers, variant: variant as u32, length }
            };
            rivals.variants.push(
                rows.iter()
                    .flat_map(|&rival| problem.variants_of_row(rival))
                    .map(rival_variant)
                    .collect(),
            );
            rows.extend(row.team_rivals.iter().map(|&rival| rival as usize));
            rows.sort_unstable();
            let events: Vec<usize> =
                rows.iter().flat_map(|&rival| problem.rows[rival].events.clone()).collect();
            let word = |events: &[usize]| {
                (events[0] / 64, events.iter().fold(0, |word, event| word | 1 << (event % 64)))
            };
            rivals.events.push(events.chunk_by(|a, b| a / 64 == b / 64).map(word).collect());
        }
        rivals
    }

    /// Whether an event is among the row's `events`.
    pub fn lists(&self, row: usize, event: usize) -> bool {
        self.events[row].iter().any(|&(at, word)| at == event / 64 && word >> (event % 64) & 1 == 1)
    }

    /// Whether a meeting of a row and an event that is listed for it would clash if they overlapped
    /// in time.
    #[inline]
    pub fn meet(
        problem: &CompiledProblem,
        row: usize,
        place: Place,
        other_row: usize,
        other: Place,
    ) -> bool {
        let by_team_only = || problem.rows[row].team_rivals.contains(&(other_row as u32));
        place.layers & other.layers != 0
            && (!by_team_only() || problem.share_lecturer(row, place, other_row, other))
    }
}
