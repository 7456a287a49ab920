//! Finds groups that have handed their names along, as when Y1 becomes Y2 and Y2 becomes Y3.
//!
//! Such a name is on both sides but means other students, so only the lessons can show it.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::profile::{Part, Profile};
use crate::import::text::name_key;
use crate::model::{LessonId, Model};

/// The new key of each group in a chain that leads from a name that is gone to one that is new.
pub(super) fn find(
    earlier: &[Profile],
    today: &[(LessonId, Profile)],
    model: &Model,
    with_id_of: &dyn Fn(usize) -> Option<LessonId>,
) -> BTreeMap<String, String> {
    let was: BTreeSet<&String> = earlier.iter().flat_map(|it| &it[Part::Groups]).collect();
    let is: BTreeSet<String> = model.groups.iter().map(|group| name_key(&group.name)).collect();
    let gone: Vec<&String> = was.iter().copied().filter(|&name| !is.contains(name)).collect();
    if gone.is_empty() {
        return BTreeMap::new();
    }
    let (mut next, mut shifts) = (successors(earlier, today, with_id_of), BTreeMap::new());
    for first in gone {
        let mut chain = vec![first];
        while let Some(Some(name)) = chain.last().and_then(|name| next.remove(name)) {
            chain.push(name);
        }
        if chain.len() > 2 && chain.last().is_some_and(|last| !was.contains(last)) {
            shifts.extend(chain.windows(2).map(|step| (step[0].clone(), step[1].clone())));
        }
    }
    shifts
}

/// For each earlier group, the one that has its lessons today. `None` if the lessons disagree.
fn successors<'p>(
    earlier: &'p [Profile],
    today: &'p [(LessonId, Profile)],
    with_id_of: &dyn Fn(usize) -> Option<LessonId>,
) -> FxHashMap<&'p String, Option<&'p String>> {
    let teaching = |it: &'p Profile| [Part::Subject, Part::Type, Part::Lecturers].map(|at| &it[at]);
    let mut alike: FxHashMap<_, Vec<&(LessonId, Profile)>> = FxHashMap::default();
    today.iter().for_each(|lesson| alike.entry(teaching(&lesson.1)).or_default().push(lesson));
    let mut next = FxHashMap::default();
    for (at, old) in earlier.iter().enumerate().filter(|it| !it.1[Part::Lecturers].is_empty()) {
        let same = match alike.get(&teaching(old)).map_or(&[][..], Vec::as_slice) {
            [only] => Some(only),
            several => with_id_of(at)
                .and_then(|id| several.binary_search_by_key(&id, |it| it.0).ok())
                .map(|place| &several[place]),
        };
        if let ([from], Some([to])) = (&old[Part::Groups], same.map(|it| &it.1[Part::Groups])) {
            let known = next.entry(from).or_insert(Some(to));
            *known = known.filter(|&other| other == to);
        }
    }
    next
}
