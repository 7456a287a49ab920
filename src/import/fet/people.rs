//! Constraints on the week of one teacher, all teachers, one students set or all students.
//!
//! FET names each as who it is for, perhaps `ActivityTag`, and its family. Every family is read for
//! all four.

use super::constraint::Constraint;
use super::names::visible;
use super::{Reading, Unread};
use crate::model::{Holder, Kind, Rule, Scope};

/// Each family with its kind of rule and the field that holds its value.
const FAMILIES: &[(&str, Kind, &str)] = &[
    ("MaxDaysPerWeek", Kind::MaxDays, "Max_Days_Per_Week"),
    ("IntervalMaxDaysPerWeek", Kind::MaxDays, "Max_Days_Per_Week"),
    ("MinDaysPerWeek", Kind::MinDays, "Minimum_Days_Per_Week"),
    ("MaxGapsPerDay", Kind::MaxGapsPerDay, "Max_Gaps"),
    ("MaxGapsPerWeek", Kind::MaxGapsPerWeek, "Max_Gaps"),
    ("MaxHoursDaily", Kind::MaxPerDay, "Maximum_Hours_Daily"),
    ("MaxHoursDailyInInterval", Kind::MaxPerDay, "Maximum_Hours_Daily"),
    ("MinHoursDaily", Kind::MinPerDay, "Minimum_Hours_Daily"),
    ("MaxHoursContinuously", Kind::MaxInARow, "Maximum_Hours_Continuously"),
    ("MaxSpanPerDay", Kind::MaxDayLength, "Max_Span"),
    ("EarlyMaxBeginningsAtSecondHour", Kind::StartEarly, "Max_Beginnings_At_Second_Hour"),
    ("MinRestingHours", Kind::MinRest, "Minimum_Resting_Hours"),
    ("MinGapsBetweenActivityTag", Kind::PauseBetween, "MinGaps"),
    ("MinGapsBetweenOrderedPairOfActivityTags", Kind::PauseBetween, "MinGaps"),
    ("MaxBuildingChangesPerDay", Kind::MaxBuildingChanges, "Max_Building_Changes_Per_Day"),
    ("MaxBuildingChangesPerWeek", Kind::MaxBuildingChangesPerWeek, "Max_Building_Changes_Per_Week"),
    (
        "MinGapsBetweenBuildingChanges",
        Kind::TimeToChangeBuilding,
        "Min_Gaps_Between_Building_Changes",
    ),
    ("MaxRoomChangesPerDay", Kind::MaxRoomChanges, "Max_Room_Changes_Per_Day"),
    ("MaxRoomChangesPerWeek", Kind::MaxRoomChangesPerWeek, "Max_Room_Changes_Per_Week"),
    ("MinGapsBetweenRoomChanges", Kind::TimeToChangeRoom, "Min_Gaps_Between_Room_Changes"),
];

/// Whether the constraint is one of these.
pub(super) fn read(constraint: &mut Constraint) -> Reading<bool> {
    let Some((scope, family)) = whose(constraint)? else { return Ok(false) };
    let (family, tagged) =
        family.strip_prefix("ActivityTag").map_or((family, false), |family| (family, true));
    match (FAMILIES.iter().find(|known| known.0 == family), family, scope) {
        (Some(&(_, kind, field)), _, scope) => {
            let mut rule = constraint.rule(kind, scope, constraint.fields.number(field)?);
            rule.only = tagged
                .then(|| constraint.fields.required("Activity_Tag"))
                .transpose()?
                .map(visible);
            add_with_options(constraint, family, rule)?;
        }
        (_, "NotAvailableTimes", Scope::Listed(holders)) => constraint.close(holders[0])?,
        // An early FET 5 had these two without a number.
        (_, "Early", scope) => constraint.add(constraint.rule(Kind::StartEarly, scope, 0)),
        (_, "NoGaps", scope) => constraint.add(constraint.rule(Kind::MaxGapsPerWeek, scope, 0)),
        (_, "NoTwoConsecutiveDays", scope) => {
            for day in 1..constraint.model().calendar.days.len() {
                let when = Some(Constraint::on_days(
                    day - 1..day + 1,
                    constraint.model().calendar.whole_day(),
                ));
                constraint.add(Rule { when, ..constraint.rule(Kind::MaxDays, scope.clone(), 1) });
            }
        }
        _ => return Ok(false),
    }
    Ok(true)
}

/// Who the constraint is for, and the rest of its name.
fn whose<'a>(constraint: &Constraint<'a, '_>) -> Reading<Option<(Scope, &'a str)>> {
    let (fields, institution) = (constraint.fields, &*constraint.institution);
    let one = |holder| Scope::Listed(vec![holder]);
    let after = |who: &str| constraint.kind.strip_prefix(who);
    Ok(if let Some(family) = after("Teachers") {
        Some((Scope::Lecturers, family))
    } else if let Some(family) = after("Teacher") {
        Some((
            one(Holder::Lecturer(institution.teachers.find(fields.required("Teacher")?)?)),
            family,
        ))
    } else if let Some(family) = after("StudentsSet") {
        Some((one(Holder::Group(institution.students.find(fields.required("Students")?)?)), family))
    } else {
        after("Students").map(|family| (Scope::Groups, family))
    })
}

fn add_with_options(constraint: &mut Constraint, family: &str, mut rule: Rule) -> Reading {
    let fields = constraint.fields;
    let tag = |field: &str| Ok::<_, Unread>(Some(visible(fields.required(field)?)));
    match family {
        "IntervalMaxDaysPerWeek" | "MaxHoursDailyInInterval" => {
            rule.when = Some(constraint.interval()?)
        }
        "MaxSpanPerDay" => {
            rule.tolerance =
                (fields.flag("Allow_One_Day_Exception_of_Plus_One") == Some(true)).into()
        }
        "MinRestingHours" if fields.flag("Circular") != Some(false) => {
            rule.kind = Kind::MinRestRoundTheWeek
        }
        "MinGapsBetweenActivityTag" => {
            (rule.only, rule.then) = (tag("Activity_Tag")?, tag("Activity_Tag")?)
        }
        "MinGapsBetweenOrderedPairOfActivityTags" => {
            (rule.only, rule.then) = (tag("First_Activity_Tag")?, tag("Second_Activity_Tag")?);
        }
        "MinHoursDaily" => {
            if let Some(value) = least_days(constraint, rule.only.is_some())? {
                constraint.add(Rule { kind: Kind::MinDays, value, ..rule.clone() });
            }
        }
        _ => {}
    }
    constraint.add(rule);
    Ok(())
}

/// The days that must have lessons under a constraint on the least hours of a day.
fn least_days(constraint: &Constraint, is_for_tag: bool) -> Reading<Option<u32>> {
    // FET 7 counts the days with a tag. Before that, it was all days or none.
    if let Some(days) = constraint.fields.optional_number("Minimum_Days_With_Tag")? {
        return Ok((days > 0).then_some(days));
    }
    // A file that is silent on empty days forbids them only for students, and not for a tag.
    let usual = is_for_tag || constraint.kind.starts_with("Teacher");
    let may_be_empty = constraint.fields.flag("Allow_Empty_Days").unwrap_or(usual);
    Ok((!may_be_empty).then_some(constraint.model().calendar.days.len() as u32))
}
