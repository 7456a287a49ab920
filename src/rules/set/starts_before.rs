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

    fn clauses(set: SetLits, breaches: &mut Breaches) {
        for (at, row) in set.rows.iter().enumerate().filter(|(_, row)| !row.is_empty()) {
            let mut own = row.clone();
            own.sort_by_key(|&(_, place)| start_in_term(place));
            let has_begun = breaches.any_so_far(own.iter().map(|&(lit, _)| lit));
            let is_there = has_begun[own.len() - 1];
            for &(later, place) in set.rows[at + 1..].iter().flatten() {
                let earlier = own.partition_point(|it| start_in_term(it.1) < start_in_term(place));
                breaches.add([
                    is_there,
                    later,
                    has_begun[..earlier].last().map_or(Lit::TRUE, |&it| !it),
                ]);
            }
        }
    }
}

fn first_start(row: &[Place]) -> Option<(u32, u8, u8)> {
    row.iter().copied().filter(|place| place.is_placed()).map(start_in_term).min()
}

/// Layers are numbered in the order of their first weeks.
fn start_in_term(place: Place) -> (u32, u8, u8) {
    (place.layers.trailing_zeros(), place.day, place.start)
}
