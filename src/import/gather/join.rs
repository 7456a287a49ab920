//! Makes one meeting of the entries that state it several times: for each of its groups, and for
//! each of its weeks.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::Week;
use crate::import::shape::Meeting;
use crate::import::text::{look_key, name_key};
use crate::import::values::Person;
use crate::import::{Diagnostics, Place};
use crate::model::Weeks;

/// A meeting in the periods and weeks of the calendar.
#[derive(Clone, Debug)]
pub(in crate::import) struct Placed<'m> {
    /// The first entry that states it.
    pub meeting: &'m Meeting,
    pub period: usize,
    pub duration: usize,
    pub weeks: Weeks,
    /// Each with its subgroup, if only that attends.
    pub groups: Vec<(&'m str, &'m str)>,
    pub rooms: Vec<&'m str>,
    pub places: Vec<&'m Place>,
    /// Equal for spellings of one subject and type, and of one team.
    pub subject: String,
    pub lecturers: Vec<String>,
}

impl Placed<'_> {
    pub fn audience(&self) -> Vec<(String, &str)> {
        let mut groups: Vec<_> =
            self.groups.iter().map(|(group, subgroup)| (look_key(group), *subgroup)).collect();
        groups.sort_unstable();
        groups
    }

    fn room_keys(&self) -> Vec<String> {
        self.rooms.iter().map(|room| look_key(room)).collect()
    }

    fn time(&self) -> (u8, usize, usize) {
        (self.meeting.day, self.period, self.duration)
    }
}

pub(in crate::import) fn place<'m>(
    meetings: impl Iterator<Item = &'m Meeting>,
    week: &Week,
    diagnostics: &mut Diagnostics,
) -> Vec<Placed<'m>> {
    let mut keys: FxHashMap<&str, String> = FxHashMap::default();
    let mut placed = Vec::new();
    for meeting in meetings {
        let (parts, (period, duration)) = (&meeting.parts, week.periods_of(meeting.slot));
        let weeks = week.weeks_of(meeting) & week.term();
        if weeks.is_empty() {
            diagnostics.warn(
                meeting.place.clone(),
                "reading.outside_term",
                "reading.outside_term_fix",
            );
            continue;
        } else if !week.fits(meeting.slot) {
            diagnostics.warn(
                meeting.place.clone(),
                "reading.between_bells",
                "reading.between_bells_fix",
            );
        }
        let key = |name: &'m String| keys.entry(name).or_insert_with(|| person_key(name)).clone();
        let mut lecturers: Vec<_> = parts.lecturers.iter().map(key).collect();
        lecturers.sort_unstable();
        let groups =
            parts.groups.iter().map(|group| (group.as_str(), parts.subgroup.as_str())).collect();
        let subject = format!("{}\n{}", subject_key(&parts.subject), look_key(&parts.kind));
        placed.push(Placed {
            meeting,
            period,
            duration,
            weeks,
            groups,
            rooms: parts.rooms.iter().map(String::as_str).collect(),
            places: vec![&meeting.place],
            subject,
            lecturers,
        });
    }
    // Weeks first, so that a lecture for two groups is found though only one of them has it written
    // twice.
    let by_weeks = |it: &Placed<'m>| {
        Some((
            it.time(),
            it.subject.clone(),
            it.lecturers.clone(),
            it.room_keys(),
            it.meeting.section.as_str(),
            owned(it.audience()),
        ))
    };
    let by_groups = |it: &Placed<'m>| {
        let rooms = it.room_keys();
        (!it.lecturers.is_empty() || !rooms.is_empty())
            .then(|| (it.time(), it.subject.clone(), it.lecturers.clone(), rooms, it.weeks))
    };
    let joined = merged(merged(placed, by_groups), by_weeks);
    let mut joined = merged(joined, by_groups);
    number_parallels(&mut joined);
    let rows = joined
        .iter()
        .filter(|it| it.meeting.date.is_none())
        .flat_map(|it| it.places.iter().skip(1))
        .filter(|it| it.column.is_none());
    rows.for_each(|&row| diagnostics.note(row.clone(), "reading.same_meeting"));
    joined
}

/// One group that has one subject with two lecturers at once is divided for it.
fn number_parallels(all: &mut [Placed]) {
    const NUMBERS: [&str; 4] = ["1", "2", "3", "4"];
    let mut parallels: FxHashMap<_, Vec<usize>> = FxHashMap::default();
    for (at, placed) in all
        .iter()
        .enumerate()
        .filter(|(_, it)| !it.groups.is_empty() && it.groups.iter().all(|group| group.1.is_empty()))
    {
        parallels
            .entry((placed.time(), placed.subject.clone(), placed.weeks, owned(placed.audience())))
            .or_default()
            .push(at);
    }
    for mut places in
        parallels.into_values().filter(|places| (2..=NUMBERS.len()).contains(&places.len()))
    {
        places.sort_by_key(|&at| all[at].lecturers.clone());
        if places.windows(2).all(|pair| all[pair[0]].lecturers != all[pair[1]].lecturers) {
            places.into_iter().zip(NUMBERS).for_each(|(at, number)| {
                all[at].groups.iter_mut().for_each(|group| group.1 = number)
            });
        }
    }
}

fn owned(audience: Vec<(String, &str)>) -> Vec<(String, String)> {
    audience.into_iter().map(|(group, subgroup)| (group, subgroup.to_owned())).collect()
}

fn person_key(name: &str) -> String {
    let person = Person::of(name);
    person.key() + &person.remark
}

/// `C` and `C++` are two subjects, though spacing and punctuation do not make two.
fn subject_key(subject: &str) -> String {
    if subject.contains(['+', '#']) { name_key(subject) } else { look_key(subject) }
}

fn merged<'m, K: Eq + Hash>(
    all: Vec<Placed<'m>>,
    key: impl Fn(&Placed<'m>) -> Option<K>,
) -> Vec<Placed<'m>> {
    let (mut kept, mut firsts) = (Vec::<Placed>::with_capacity(all.len()), FxHashMap::default());
    for placed in all {
        let at = key(&placed).map_or(kept.len(), |key| *firsts.entry(key).or_insert(kept.len()));
        let Some(first) = kept.get_mut(at) else {
            kept.push(placed);
            continue;
        };
        first.weeks = first.weeks | placed.weeks;
        first.places.extend(placed.places);
        for (group, subgroup) in placed.groups {
            match first.groups.iter_mut().find(|it| it.0 == group) {
                Some(own) if own.1 != subgroup => own.1 = "",
                Some(_) => {}
                None => first.groups.push((group, subgroup)),
            }
        }
    }
    kept
}
