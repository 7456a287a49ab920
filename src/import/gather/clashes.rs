//! An earlier timetable has few clashes, so many of them show that it was misread.

use rustc_hash::FxHashMap;

use super::Placed;
use crate::import::text::look_key;
use crate::model::{Column, Weeks};

/// The subgroups that have a period, each with its weeks.
type Holders<'m> = Vec<(&'m str, Weeks)>;

/// The places among `all` of the meetings that share a group, a lecturer or a room with an earlier
/// one at their time.
pub(in crate::import) fn clashing<'p, 'm: 'p>(
    all: impl IntoIterator<Item = &'p Placed<'m>>,
    column: Column,
) -> Vec<usize> {
    let mut taken: FxHashMap<(String, u8, usize), Holders> = FxHashMap::default();
    let mut found = Vec::new();
    for (at, placed) in all.into_iter().enumerate() {
        let holders: Vec<(String, &str)> = match column {
            Column::Groups => placed.audience(),
            Column::Lecturers => placed.lecturers.iter().map(|name| (name.clone(), "")).collect(),
            _ => placed.rooms.iter().take(1).map(|room| (look_key(room), "")).collect(),
        };
        let mut clashes = false;
        for ((name, part), period) in holders
            .iter()
            .flat_map(|it| (0..placed.duration).map(move |more| (it, placed.period + more)))
        {
            let others = taken.entry((name.clone(), placed.meeting.day, period)).or_default();
            let meets = |other: &(&str, Weeks)| {
                other.1.meets(placed.weeks)
                    && (other.0 == *part || other.0.is_empty() || part.is_empty())
            };
            match others.iter().any(meets) {
                true => clashes = true,
                false => others.push((part, placed.weeks)),
            }
        }
        found.extend(clashes.then_some(at));
    }
    found
}
