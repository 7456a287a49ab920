//! `--around`: another timetable's meetings as closures of the rooms, lecturers and groups that
//! have the same names.

mod holders;
#[cfg(test)]
mod tests;
mod times;

use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::Published;
use super::lookup::{Content, Lookup};
use crate::import::text::first_few;
use crate::import::{Diagnostics, Loaded, Place};
use crate::model::{
    Closure, Column, Holder, Kind, Model, Origin, OtherMeeting, Record, Rule, Scope, Times,
};
use crate::words::phrase;
use holders::Holders;
use times::Calendars;

/// Adds the bookings to an input, with what is to be said of them. An error is listed by itself.
pub(crate) fn book(published: &Published, input: &mut Loaded) -> Result<(), Diagnostics> {
    let mut said = Diagnostics::default();
    let closures = closures(published, &input.model, &mut said);
    if said.has_errors() {
        return Err(said.in_language(&input.model.language));
    }
    for (holder, closure) in closures {
        input.model.closures_mut(holder).push(closure);
    }
    input.model.assumed.extend(said.assumed().cloned());
    input.diagnostics.append(said);
    input.files.extend(published.files.iter().cloned());
    input.around_files += published.files.len();
    Ok(())
}

/// One for each meeting and holder, so that a conflict cites just the meetings that it needs.
fn closures(
    published: &Published,
    model: &Model,
    said: &mut Diagnostics,
) -> Vec<(Holder, Closure)> {
    let (lookup, file) = (Lookup::of(model), Place::file(&published.name));
    let (mut holders, mut calendars) = (Holders::of(&lookup), Calendars::of(published, &lookup));
    let (mut closures, mut booked, mut outside) = (Vec::new(), 0_usize, 0_usize);
    for (record, clock) in &published.meetings {
        let named = holders.named_by(record);
        if named.is_empty() {
            continue;
        }
        let closed = calendars.times(record, *clock);
        if closed.is_empty() {
            outside += 1;
            continue;
        }
        let closure = closure(published, record, closed);
        closures.extend(named.into_iter().map(|holder| (holder, closure.clone())));
        booked += 1;
    }
    let all = published.meetings.len();
    let names: BTreeSet<Holder> = closures.iter().map(|(holder, _)| *holder).collect();
    match (booked, outside) {
        (0, 0) => said.alarm(file.clone(), "input.around_no_names", "input.around_no_names_fix"),
        (0, _) => said.alarm(file.clone(), "input.around_no_times", "input.around_no_times_fix"),
        _ => {
            let names = first_few(names.iter().map(|&holder| model.name_of(holder)));
            said.note(file.clone(), phrase!("input.around_booked", booked, all, names));
        }
    }
    if booked > 0 && outside > 0 {
        said.note(file.clone(), phrase!("input.around_outside", outside));
    }
    calendars.report(&file, said);
    holders.report(&file, said);
    report_doubts(published, model, &names, said);
    report_rooms(&file, model, &names, said);
    closures
}

fn closure(published: &Published, record: &Record, closed: Times) -> Closure {
    let meeting = OtherMeeting {
        file: published.name.clone(),
        address: record.address.clone(),
        title: record.title().to_owned(),
    };
    let origin = Origin::OtherTimetable(Arc::new(meeting));
    Closure { closed, column: Column::Unavailable, origin }
}

fn report_doubts(
    published: &Published,
    model: &Model,
    booked: &BTreeSet<Holder>,
    said: &mut Diagnostics,
) {
    let file = || Place::file(&published.name);
    if published.is_partial {
        said.alarm(file(), "input.around_partial", "input.around_partial_fix");
    }
    let lessons = model.lessons.iter().filter(|lesson| !lesson.groups.is_empty());
    let own: FxHashSet<Content> = lessons.map(|lesson| Content::of_lesson(lesson, model)).collect();
    let records = published.meetings.iter().map(|(record, _)| record);
    let repeated: BTreeSet<&str> =
        records.filter(|it| own.contains(&Content::of_record(it))).map(Record::title).collect();
    if !repeated.is_empty() {
        let what = phrase!("input.around_own_lessons", lessons = first_few(repeated));
        said.alarm(file(), what, "input.around_own_lessons_fix");
    }
    let has_people = booked.iter().any(|it| matches!(it, Holder::Group(_) | Holder::Lecturer(_)));
    let is_hard_on_days = |rule: &Rule| rule.is_hard() && rule.kind.is_on_days();
    if has_people && (!model.travel.is_empty() || model.rules.iter().any(is_hard_on_days)) {
        said.warn(file(), "input.around_not_counted", "input.around_not_counted_fix");
    }
}

/// What an unavailable time cannot say of a room.
fn report_rooms(file: &Place, model: &Model, booked: &BTreeSet<Holder>, said: &mut Diagnostics) {
    let is_shared = |holder: &&Holder| {
        matches!(holder, Holder::Room(id)
            if model.rooms[*id].further_meetings > 0)
    };
    let shared: Vec<_> = booked.iter().filter(is_shared).map(|&it| model.name_of(it)).collect();
    if !shared.is_empty() {
        said.assume(file.clone(), phrase!("input.around_shared_rooms", rooms = first_few(shared)));
    }
    let is_booked_room =
        |holder: &Holder| matches!(holder, Holder::Room(_)) && booked.contains(holder);
    let pairs_meetings = |rule: &&Rule| rule.is_hard() && matches!(rule.kind, Kind::Pair(_));
    let is_for_booked_room =
        |rule: &Rule| matches!(&rule.scope, Scope::Listed(all) if all.iter().any(is_booked_room));
    if let Some(rule) = model.rules.iter().filter(pairs_meetings).find(|it| is_for_booked_room(it))
    {
        let what = phrase!("input.around_no_pause", rule = rule.kind.name());
        said.warn(Place::of(&rule.origin), what, "input.around_no_pause_fix");
    }
}
