//! Each listed row and later listed row where the first's first meeting in the term does not start
//! before the second's.

use super::*;

pub(super) struct StartsBefore;

impl SetRule for StartsBefore {
    const ABOUT: About = About {
        name: "starts before",
        scopes: &[Sort::Lesson],
        value: Value::Unused,
        when: When::Unused,
        also: Also::Nothing,
        looks_at: Aspect::Time,
        needs_whole_week: false,
    };
    const LIMITS: Limits = Limits::OrderOfRows;

    fn units<'a>(set: Set<'a, impl Rows<'a>>) -> u32 {
        let mut rows = set.rows;
        let mut units = 0;
        while let Some(row) = rows.next() {
            // A meeting that is still to be placed could make the row start earlier.
            if let Some(own) =
                first_start(row).filter(|_| row.iter().all(|place| place.is_placed()))
            {
                units += rows.clone().filter_map(first_start).filter(|&later| later <= own).count()
                    as u32;
            }
        }
        units
    }
}

/// Layers are numbered in the order of their first weeks.
fn first_start(row: &[Place]) -> Option<(u32, u8, u8)> {
    let placed = row.iter().filter(|place| place.is_placed());
    placed.map(|place| (place.layers.trailing_zeros(), place.day, place.start)).min()
}
