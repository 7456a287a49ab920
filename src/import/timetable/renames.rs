//! Finds the groups, subjects, types and lecturers that today's input has under another name.
//!
//! A name that is gone and a name that is new are one thing if they have mostly the same lessons.
//! Deciding this for a name, and not for each lesson, keeps two like groups from trading lessons.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::pairing::{REACH, best_first, candidates, resemblance};
use super::profile::{Part, Profile};
use crate::import::text::name_key;
use crate::model::{LessonId, Model};

/// For each part, the new key of each earlier one that has changed.
#[derive(Default)]
pub(super) struct Renames([BTreeMap<String, String>; 4]);

/// For each part, the keys that one side has.
type Known = [FxHashSet<String>; 4];

/// A lesson but for one part, with `None` for each name that the other side does not have.
type Rest<'p> = [Vec<Option<&'p str>>; 4];

/// How well an earlier lesson suits one of today's, names aside. It tells like names apart.
type Likeness<'f> = &'f dyn Fn(usize, LessonId) -> usize;

/// Each name found helps with the next, so the parts are gone through twice.
const ORDER: [Part; 4] = [Part::Groups, Part::Subject, Part::Type, Part::Lecturers];

impl Renames {
    /// Also gives the earlier lessons their new names.
    pub fn find(
        earlier: &mut [Profile],
        today: &[(LessonId, Profile)],
        model: &Model,
        shifted_groups: BTreeMap<String, String>,
        likeness: Likeness,
    ) -> Renames {
        let mut renames = Renames::default();
        earlier.iter_mut().for_each(|it| it.rename(Part::Groups, |key| shifted_groups.get(key)));
        renames.0[Part::Groups as usize] = shifted_groups;
        let (mut was, mut is) = (known(earlier.iter()), known(today.iter().map(|it| &it.1)));
        // A group that is still listed has lost its lessons, and not its name.
        is[Part::Groups as usize].extend(model.groups.iter().map(|group| name_key(&group.name)));
        for part in ORDER.into_iter().chain(ORDER) {
            if was[part as usize].is_subset(&is[part as usize]) {
                continue;
            }
            let gone = Uses::of(part, earlier.iter().enumerate(), &is);
            let new = Uses::of(part, today.iter().map(|(id, it)| (id.index(), it)), &was);
            let found = pairs(part, &gone, &new, likeness);
            earlier.iter_mut().for_each(|profile| profile.rename(part, |key| found.get(key)));
            for (old, new) in &found {
                was[part as usize].remove(old);
                was[part as usize].insert(new.clone());
            }
            renames.0[part as usize].extend(found);
        }
        renames
    }

    /// The key that a name has today, if that is another.
    pub fn new_key(&self, part: Part, name: &str) -> Option<&str> {
        let renamed = Some(&self.0[part as usize]).filter(|renamed| !renamed.is_empty())?;
        renamed.get(&name_key(name)).map(String::as_str)
    }
}

fn known<'p>(profiles: impl Iterator<Item = &'p Profile> + Clone) -> Known {
    Part::ALL.map(|part| {
        let keys: FxHashSet<&String> = profiles.clone().flat_map(|it| &it[part]).collect();
        keys.into_iter().cloned().collect()
    })
}

/// The lessons of the names that only one side has.
#[derive(Default)]
struct Uses<'p> {
    by_rest: FxHashMap<Rest<'p>, BTreeMap<&'p str, BTreeSet<usize>>>,
    lessons: FxHashMap<&'p str, BTreeSet<usize>>,
}

impl<'p> Uses<'p> {
    fn of(part: Part, lessons: impl Iterator<Item = (usize, &'p Profile)>, other: &Known) -> Self {
        let mut uses = Uses::default();
        for (at, profile) in lessons {
            let mut names = profile[part].iter().filter(|it| !other[part as usize].contains(*it));
            let Some(first) = names.next() else { continue };
            let by_name = uses.by_rest.entry(rest(part, profile, other)).or_default();
            for name in [first].into_iter().chain(names) {
                by_name.entry(name).or_default().insert(at);
                uses.lessons.entry(name).or_default().insert(at);
            }
        }
        uses
    }
}

fn rest<'p>(without: Part, profile: &'p Profile, other: &Known) -> Rest<'p> {
    Part::ALL.map(|part| {
        let shared = |key: &'p String| other[part as usize].contains(key).then_some(key.as_str());
        let keys = profile[part].iter().filter(|_| part != without);
        let mut keys: Vec<_> = keys.map(shared).collect();
        keys.sort_unstable();
        keys
    })
}

/// What two names have in common.
#[derive(Default)]
struct Shared {
    lessons: usize,
    likeness: usize,
    /// One of those lessons differs in nothing else.
    is_firm: bool,
}

fn pairs(part: Part, gone: &Uses, new: &Uses, likeness: Likeness) -> BTreeMap<String, String> {
    let mut shared: FxHashMap<(&str, &str), Shared> = FxHashMap::default();
    for (rest, old_names) in gone.by_rest.iter().filter(|(rest, _)| tells(part, rest)) {
        let Some(new_names) = new.by_rest.get(rest) else { continue };
        let [old_names, new_names] = [old_names, new_names].map(Vec::from_iter);
        // Without a lecturer, nothing shows that a group's new subject is its old one.
        let is_firm = rest.iter().flatten().all(Option::is_some)
            && (part != Part::Subject || !rest[Part::Lecturers as usize].is_empty());
        for ((old, had), (new, has)) in candidates(&old_names, &new_names) {
            let shared = shared.entry((old, new)).or_default();
            shared.lessons += had.len().min(has.len());
            let best = |&at: &usize| {
                has.iter().take(REACH).map(|&id| likeness(at, LessonId(id as u32))).max()
            };
            shared.likeness += had.iter().filter_map(best).sum::<usize>();
            shared.is_firm |= is_firm;
        }
    }
    let scored = shared.into_iter().filter_map(|((old, name), shared)| {
        let (had, has) = (gone.lessons[old].len(), new.lessons[name].len());
        let is_likely =
            || resemblance(old, name) > 50 || part == Part::Groups && shared.lessons > 1;
        // A lecturer may be one of the choices of many lessons that someone else had.
        let is_most =
            2 * shared.lessons >= if part == Part::Lecturers { had } else { had.max(has) };
        let share = 1000 * shared.lessons / had.max(has);
        (is_most && (shared.is_firm || is_likely()))
            .then(|| ((share, shared.likeness, resemblance(old, name)), old, name))
    });
    best_first(scored.collect()).into_iter().map(|(old, new)| (old.into(), new.into())).collect()
}

/// A lesson whose subject and groups have both changed is another lesson, and shows nothing.
fn tells(part: Part, rest: &Rest) -> bool {
    let (subject, groups) = (&rest[Part::Subject as usize], &rest[Part::Groups as usize]);
    subject.iter().chain(groups).any(Option::is_some) || part == Part::Subject && groups.is_empty()
}
