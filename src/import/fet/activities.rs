//! Constraints on when activities are held, by themselves and in relation to each other.

use super::constraint::{Constraint, listed};
use super::institution::Institution;
use super::{Reading, Unread};
use crate::model::{Kind, LessonId, Pin, Rule, Scope, Weeks};

/// Constraints on a list of activities, each with its kind of rule and the field that holds its
/// value.
const ON_A_LIST: &[(&str, Kind, Option<&str>)] = &[
    ("MaxDaysBetweenActivities", Kind::MaxDaysApart, Some("MaxDays")),
    ("MinGapsBetweenActivities", Kind::PeriodsApart, Some("MinGaps")),
    ("ActivitiesSameStartingTime", Kind::SameTime, None),
    ("ActivitiesSameStartingDay", Kind::SameDay, None),
    ("ActivitiesSameStartingHour", Kind::SamePeriod, None),
    ("ActivitiesNotOverlapping", Kind::NotSameTime, None),
    ("ActivitiesMaxHourlySpan", Kind::MaxPeriodSpan, Some("MaxHourlySpan")),
    (
        "ActivitiesOccupyMaxTimeSlotsFromSelection",
        Kind::MaxPerWeek,
        Some("Max_Number_of_Occupied_Time_Slots"),
    ),
    (
        "ActivitiesMaxSimultaneousInSelectedTimeSlots",
        Kind::MaxAtOnce,
        Some("Max_Number_of_Simultaneous_Activities"),
    ),
    ("ActivitiesSameRoomIfConsecutive", Kind::SameRoomIfAdjacent, None),
    ("ActivitiesOccupyMaxDifferentRooms", Kind::SameRoom, Some("Max_Number_of_Different_Rooms")),
];

/// Constraints on a first, a second and perhaps a third activity, each with its kind of rule and
/// their number.
const IN_ORDER: &[(&str, Kind, usize)] = &[
    ("TwoActivitiesOrdered", Kind::Before, 2),
    ("TwoActivitiesOrderedIfSameDay", Kind::BeforeIfSameDay, 2),
    ("TwoActivitiesConsecutive", Kind::RightBefore, 2),
    ("TwoActivitiesGrouped", Kind::InOneBlock, 2),
    ("ThreeActivitiesGrouped", Kind::InOneBlock, 3),
];

/// A constraint between sets of activities becomes a rule for each pair, up to this many.
const MAX_PAIRS: usize = 100_000;

/// Whether the constraint is one of these.
pub(super) fn read(constraint: &mut Constraint) -> Reading<bool> {
    if let Some(&(_, kind, field)) = ON_A_LIST.iter().find(|known| known.0 == constraint.kind) {
        return on_a_list(constraint, kind, field).map(|()| true);
    }
    if let Some(&(_, kind, count)) = IN_ORDER.iter().find(|known| known.0 == constraint.kind) {
        let fields = ["First_Activity_Id", "Second_Activity_Id", "Third_Activity_Id"];
        let lessons: Vec<_> = fields[..count]
            .iter()
            .map(|field| constraint.activity(field))
            .collect::<Reading<_>>()?;
        constraint.add(constraint.rule(kind, listed(lessons), 0));
        return Ok(true);
    }
    match constraint.kind {
        "BreakTimes" => breaks(constraint)?,
        "MinDaysBetweenActivities" => min_days(constraint)?,
        "ActivityPreferredStartingTime" | "ActivityPreferredDay" => starting_time(constraint)?,
        "ActivitiesOccupyMinTimeSlotsFromSelection" => occupy_at_least(constraint)?,
        "TwoSetsOfActivitiesOrdered" => ordered_sets(constraint)?,
        "ActivityTagsNotOverlapping" => tags_apart(constraint)?,
        _ => return each_by_itself(constraint),
    }
    Ok(true)
}

fn on_a_list(constraint: &mut Constraint, kind: Kind, field: Option<&str>) -> Reading {
    let value = field.map_or(Ok(0), |field| constraint.fields.number(field))?;
    let rule = constraint.rule(kind, listed(constraint.activities_in(constraint.fields)), value);
    let has_times = matches!(kind, Kind::MaxPerWeek | Kind::MaxAtOnce);
    let when = has_times.then(|| constraint.times("Selected_Time_Slot")).transpose()?;
    if when.as_ref().is_none_or(|when| !when.is_empty()) {
        constraint.add(Rule { when, ..rule });
    }
    Ok(())
}

/// Constraints that come for one activity, for all that match a description, and for one part of
/// those.
fn each_by_itself(constraint: &mut Constraint) -> Reading<bool> {
    let prefixes = ["Activity", "Activities", "Subactivities"];
    let (kind, when) = match prefixes.iter().find_map(|prefix| constraint.kind.strip_prefix(prefix))
    {
        Some("PreferredStartingTimes") => {
            (Kind::StartIn, Some(constraint.times("Preferred_Starting_Time")?))
        }
        Some("PreferredTimeSlots") => (
            Kind::Avoid,
            Some(constraint.times("Preferred_Time_Slot")?.complement(&constraint.model().calendar)),
        ),
        Some("EndsStudentsDay" | "EndStudentsDay") => (Kind::EndsDay, None),
        Some("BeginsStudentsDay" | "BeginStudentsDay") => (Kind::BeginsDay, None),
        Some("EndsTeachersDay" | "EndTeachersDay") => (Kind::EndsLecturersDay, None),
        Some("BeginsTeachersDay" | "BeginTeachersDay") => (Kind::BeginsLecturersDay, None),
        _ => return Ok(false),
    };
    let is_for_one = constraint.kind.starts_with("Activity");
    let lessons = if is_for_one {
        vec![constraint.activity("Activity_Id")?]
    } else {
        constraint.matching()?
    };
    let calendar = &constraint.model().calendar;
    let rule = Rule { when, ..constraint.rule(kind, listed(lessons), 0) };
    // A blank `when` cell means the whole week, so no rule is left with an empty set of times.
    match (kind, &rule.when) {
        (Kind::Avoid, Some(when)) if when.is_empty() => {}
        (Kind::StartIn, Some(when)) if when.is_empty() => {
            constraint.add(Rule {
                kind: Kind::Avoid,
                when: Some(when.complement(calendar)),
                ..rule
            });
        }
        _ => constraint.add(rule),
    }
    Ok(true)
}

fn breaks(constraint: &mut Constraint) -> Reading {
    let times = constraint.times("Break_Time")?;
    if constraint.weight.is_none() {
        let breaks = &mut constraint.institution.model.calendar.breaks;
        times.parts().for_each(|(day, weeks, periods)| breaks.add(day, periods, weeks));
    } else if !times.is_empty() {
        constraint
            .add(Rule { when: Some(times), ..constraint.rule(Kind::Avoid, Scope::Lessons, 0) });
    }
    Ok(())
}

/// Whatever the weight, FET puts at most two of the activities on one day, and next to each other
/// if asked to.
fn min_days(constraint: &mut Constraint) -> Reading {
    let lessons = constraint.activities_in(constraint.fields);
    let (days, count) = (constraint.fields.number("MinDays")?, lessons.len());
    let adjacent = constraint.fields.flag("Consecutive_If_Same_Day") == Some(true);
    let apart = constraint.rule(Kind::DaysApart, listed(lessons), days);
    let hard = |kind, value| Rule { kind, value, weight: None, ..apart.clone() };
    let if_on_one_day = match count {
        0 | 1 => return Ok(()),
        _ if apart.is_hard() && days > 0 => None,
        // Three meetings cannot each be next to both others.
        _ if adjacent => Some(hard(Kind::AdjacentIfSameDay, 0)),
        2 => None,
        _ => Some(hard(Kind::MaxMeetingsPerDay, 2)),
    };
    [apart].into_iter().chain(if_on_one_day).for_each(|rule| constraint.add(rule));
    Ok(())
}

/// Either the day or the hour may be left open. With both, at 100%, this is how FET locks an
/// activity.
fn starting_time(constraint: &mut Constraint) -> Reading {
    let (fields, id) = (constraint.fields, constraint.activity("Activity_Id")?);
    let Institution { days, hours, .. } = &*constraint.institution;
    let day = days.places.find_all(fields.names("Day"))?.first().copied();
    let hour = hours.places.find_all(fields.names("Hour"))?.first().copied();
    if let (Some(day), Some(period), None) = (day, hour, constraint.weight) {
        let pin = Pin { day, period, weeks: Weeks::EVERY, room: None };
        let pins = &mut constraint.institution.model.lessons[id].pins;
        if pins.iter().all(|&other| other == pin) {
            *pins = vec![pin];
            return Ok(());
        }
    }
    let calendar = &constraint.model().calendar;
    let days = day.map_or(0..calendar.days.len(), |day| day..day + 1);
    let when = Some(Constraint::on_days(days, hour.map_or(calendar.whole_day(), |hour| 1 << hour)));
    constraint.add(Rule { when, ..constraint.rule(Kind::StartIn, listed([id]), 0) });
    Ok(())
}

/// Activities that cannot overlap fill enough of the selection exactly when few enough of their
/// periods lie outside it.
fn occupy_at_least(constraint: &mut Constraint) -> Reading {
    let (ids, model) = (constraint.activities_in(constraint.fields), constraint.model());
    let lessons = || ids.iter().map(|&id| &model.lessons[id]);
    let Some(first) = lessons().next() else { return Ok(()) };
    let has_teacher =
        |teacher| lessons().all(|lesson| lesson.teams.iter().any(|team| team.contains(teacher)));
    let has_students = |set| lessons().all(|lesson| lesson.groups.contains(set));
    if !(ids.len() == 1
        || first.teams.iter().flatten().any(has_teacher)
        || first.groups.iter().any(has_students))
    {
        return Err(Unread::Unsupported);
    }
    let total: usize = lessons().map(|lesson| lesson.duration).sum();
    let spare =
        (total as u32).checked_sub(constraint.fields.number("Min_Number_of_Occupied_Time_Slots")?);
    let spare = spare.ok_or_else(|| Unread::Mistake("input.fet_too_short".into()))?;
    let outside = constraint.times("Selected_Time_Slot")?.complement(&model.calendar);
    if !outside.is_empty() {
        constraint.add(Rule {
            when: Some(outside),
            ..constraint.rule(Kind::MaxPerWeek, listed(ids), spare)
        });
    }
    Ok(())
}

fn ordered_sets(constraint: &mut Constraint) -> Reading {
    let sets = ["First_Activities_Ids_Set", "Second_Activities_Ids_Set"].into_iter();
    let sets =
        sets.flat_map(|name| constraint.fields.all(name)).map(|set| constraint.activities_in(set));
    let sets: Vec<_> = sets.collect();
    between_sets(constraint, Kind::Before, &sets)
}

fn tags_apart(constraint: &mut Constraint) -> Reading {
    let tagged = |tag| constraint.lessons_where(|_, lesson| lesson.has_label(tag));
    let sets: Vec<_> = constraint.fields.texts("Activity_Tag").map(tagged).collect();
    between_sets(constraint, Kind::NotSameTime, &sets)
}

/// Adds a rule for each activity of one set and each other activity of a later set.
fn between_sets(constraint: &mut Constraint, kind: Kind, sets: &[Vec<LessonId>]) -> Reading {
    let later = |at: usize| sets[at + 1..].iter().flatten();
    let pairs = (0..sets.len())
        .flat_map(|at| sets[at].iter().flat_map(move |&a| later(at).map(move |&b| [a, b])));
    let pairs: Vec<_> = pairs.filter(|[a, b]| a != b).take(MAX_PAIRS + 1).collect();
    if pairs.len() > MAX_PAIRS {
        return Err(Unread::Unsupported);
    }
    pairs.into_iter().for_each(|pair| constraint.add(constraint.rule(kind, listed(pair), 0)));
    Ok(())
}
