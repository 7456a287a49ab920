//! Which of the input's rooms, lecturers and groups another timetable's meeting takes.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::import::assemble::subgroup_mark;
use crate::import::text::{first_few, look_key, shown};
use crate::import::timetable::lookup::Lookup;
use crate::import::{Diagnostics, Place};
use crate::model::{GroupId, Holder, Record, RoomId, Students};
use crate::words::phrase;

pub(super) struct Holders<'a> {
    lookup: &'a Lookup<'a>,
    /// The names that the input lacks, by their kind.
    rooms: BTreeSet<&'a str>,
    lecturers: BTreeSet<&'a str>,
    groups: BTreeSet<&'a str>,
    /// Subgroups that the input lacks, for which their whole group is booked.
    widened: BTreeSet<&'a str>,
    /// Combined rooms with a choice of parts that a meeting leaves open.
    undecided: BTreeSet<RoomId>,
}

impl<'a> Holders<'a> {
    pub fn of(lookup: &'a Lookup<'a>) -> Self {
        let [rooms, lecturers, groups, widened] = Default::default();
        Holders { lookup, rooms, lecturers, groups, widened, undecided: BTreeSet::new() }
    }

    pub fn named_by(&mut self, record: &'a Record) -> BTreeSet<Holder> {
        let lookup = self.lookup;
        let rooms = known(&record.rooms, &mut self.rooms, |name| lookup.room(name));
        let lecturers = known(&record.lecturers, &mut self.lecturers, |name| lookup.lecturer(name));
        let groups = known(&record.groups, &mut self.groups, |name| {
            let whole = || whole_group(name, lookup).inspect(|_| self.widened.extend([name]));
            lookup.group(name).or_else(whole)
        });
        let taken = rooms.iter().flat_map(|&room| self.taken_with(room, &rooms));
        (taken.map(Holder::Room))
            .chain(lecturers.into_iter().map(Holder::Lecturer))
            .chain(groups.into_iter().map(Holder::Group))
            .collect()
    }

    /// A meeting in a combined room takes its parts. Where it does not say which, the combined room
    /// is closed with the parts that it cannot do without.
    fn taken_with(&mut self, room: RoomId, named: &[RoomId]) -> Vec<RoomId> {
        let sets = &self.lookup.model.rooms[room].made_of;
        let (sure, open): (Vec<_>, Vec<_>) = (sets.iter())
            .filter(|set| !set.iter().any(|part| named.contains(part)))
            .partition(|set| set.len() == 1);
        self.undecided.extend((!open.is_empty()).then_some(room));
        let itself = (sets.is_empty() || !open.is_empty()).then_some(room);
        sure.into_iter().flatten().copied().chain(itself).collect()
    }

    pub fn report(self, file: &Place, said: &mut Diagnostics) {
        let model = self.lookup.model;
        let twins = [
            twins(&self.rooms, model.rooms.iter().map(|it| &it.name)),
            twins(&self.lecturers, model.lecturers.iter().map(|it| &it.name)),
            twins(&self.groups, model.groups.iter().map(|it| &it.name)),
        ];
        for (name, twin) in twins.concat() {
            let what = phrase!("input.around_twin", name = shown(name), twin = shown(twin));
            said.warn(file.clone(), what, "input.around_twin_fix");
        }
        for (name, whole) in self.groups.iter().filter_map(|&it| Some((it, stem(it, self.lookup)?)))
        {
            let (name, group) = (shown(name), shown(&model.groups[whole].name));
            let what = phrase!("input.around_maybe_part", name, group);
            said.warn(file.clone(), what, "input.around_maybe_part_fix");
        }
        if !self.widened.is_empty() {
            let groups = first_few(self.widened);
            said.assume(
                file.clone(),
                phrase!("input.around_whole_groups", file = file.file, groups),
            );
        }
        for room in self.undecided {
            let what = phrase!("input.around_open_parts", name = shown(&model.rooms[room].name));
            said.warn(file.clone(), what, "input.around_open_parts_fix");
        }
    }
}

/// What the names stand for. Those that stand for nothing go to `unknown`.
fn known<'a, T>(
    names: &'a [String],
    unknown: &mut BTreeSet<&'a str>,
    mut find: impl FnMut(&'a str) -> Option<T>,
) -> Vec<T> {
    let found = |name: &'a String| {
        let found = find(name);
        unknown.extend(found.is_none().then_some(name.as_str()));
        found
    };
    names.iter().filter_map(found).collect()
}

/// The input's group of which `CS-1/2` or `CS-1 subgroup 2` is a part.
fn whole_group(name: &str, lookup: &Lookup) -> Option<GroupId> {
    fn whole<'a>(name: &&'a str) -> Option<&'a str> {
        subgroup_mark(name).or_else(|| name.rsplit_once('/')).map(|(whole, _)| whole.trim())
    }
    let wholes = std::iter::successors(whole(&name), whole).take(Students::MAX_DEPTH);
    wholes.filter(|whole| !whole.is_empty()).find_map(|whole| lookup.group(whole))
}

/// The input's group with whose name this one starts, as `CS-1a` and `CS-1 German` do with `CS-1`.
/// A timetable does not hold its tree of groups, so that is only a hint.
fn stem(name: &str, lookup: &Lookup) -> Option<GroupId> {
    const LONGEST: usize = 60;
    let pairs = name.chars().zip(name.char_indices().skip(1)).take(LONGEST);
    let ends = pairs.filter(|&(last, (_, next))| {
        !next.is_alphanumeric() || last.is_numeric() && !next.is_numeric()
    });
    ends.filter_map(|(_, (at, _))| lookup.group(&name[..at])).last()
}

/// Each unknown name with one of the input's that differs only in punctuation, accents or alphabet.
fn twins<'a>(
    unknown: &BTreeSet<&'a str>,
    own: impl Iterator<Item = &'a String>,
) -> Vec<(&'a str, &'a str)> {
    let looks: FxHashMap<String, &str> = own.map(|name| (look_key(name), name.as_str())).collect();
    unknown.iter().filter_map(|&name| Some((name, *looks.get(&look_key(name))?))).collect()
}
