//! A list for one year of study, whose column of groups holds `lecture` or the number of a
//! subject's own subgroup.

use rustc_hash::FxHashMap;

use crate::import::Diagnostics;
use crate::import::shape::{Meeting, Timetable};
use crate::import::values::share;
use crate::import::words::LESSON_TYPES;
use crate::model::{Students, Weeks};

pub(super) fn settle(timetable: &mut Timetable, diagnostics: &mut Diagnostics) {
    let is_type = |name: &String| LESSON_TYPES.means(name, "class");
    let is_number =
        |name: &String| name.chars().count() <= 2 && name.starts_with(|c: char| c.is_ascii_digit());
    let names = || timetable.meetings.iter().flat_map(|meeting| &meeting.parts.groups);
    if !names().any(is_type) || !share(names(), 80, |name| is_type(name) || is_number(name)) {
        return;
    }
    for meeting in &mut timetable.meetings {
        let parts = &mut meeting.parts;
        match &std::mem::replace(&mut parts.groups, vec![timetable.layout.sheet.clone()])[..] {
            [name] if is_type(name) => parts.kind.clone_from(name),
            [name] => parts.subgroup.clone_from(name),
            // Several subgroups at once keep the whole year busy.
            _ => parts.subgroup.clear(),
        }
    }
    let are_electives = !can_all_be_taken(&timetable.meetings);
    for meeting in &mut timetable.meetings {
        let subject = meeting.parts.subject.clone();
        *if are_electives { &mut meeting.elective } else { &mut meeting.split } = subject;
    }
    match timetable.meetings.first().map(|meeting| meeting.place.clone()) {
        Some(place) if are_electives => {
            diagnostics.alarm(place, "reading.subjects_apart", "reading.subjects_apart_fix")
        }
        place => diagnostics.assume(place.unwrap_or_default(), "reading.one_year"),
    }
}

/// Whether no two subjects meet at once, and their subgroups are few enough to be combined in every
/// way.
fn can_all_be_taken(meetings: &[Meeting]) -> bool {
    let mut at_once: FxHashMap<_, Vec<&Meeting>> = FxHashMap::default();
    let mut subgroups: FxHashMap<&str, Vec<&str>> = FxHashMap::default();
    for meeting in meetings {
        at_once.entry((meeting.day, meeting.slot)).or_default().push(meeting);
        let known = subgroups.entry(&meeting.parts.subject).or_default();
        known.extend(
            Some(meeting.parts.subgroup.as_str())
                .filter(|it| !it.is_empty() && !known.contains(it)),
        );
    }
    let weeks = |meeting: &Meeting| meeting.parts.weeks.unwrap_or(Weeks::EVERY);
    let meet = |one: &Meeting, other: &Meeting| {
        one.parts.subject != other.parts.subject && weeks(one).meets(weeks(other))
    };
    let combinations = subgroups
        .values()
        .fold(1usize, |product, parts| product.saturating_mul(parts.len().max(1)));
    combinations <= Students::MAX_COMBINATIONS
        && at_once.values().all(|all| all.iter().all(|it| !meet(all[0], it)))
}
