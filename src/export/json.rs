//! `result.json`: the result for scripts, and for a later `verify` or `--from`. It holds no run
//! times.

use serde::Serialize;

use super::changes::{Change, Difference};
use super::report::Findings;
use super::{Publication, Status};
use crate::model::notation::bells_text;
use crate::model::{Meeting, Model, Record, Scope, Timetable};
use crate::verify::Audit;

#[derive(Serialize)]
struct ResultFile<'a> {
    format: u32,
    status: Status,
    decided_by: Option<&'a str>,
    cost: Option<f64>,
    name: &'a str,
    days: &'a [String],
    periods: usize,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    bells: Vec<String>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    period_names: &'a [String],
    weeks: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    start: Option<String>,
    left_out: &'a [String],
    assumed: Vec<String>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    bent: &'a [String],
    costs: Vec<RuleCost<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    changes: Option<Vec<Changed<'a>>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    renamed: Vec<NewName<'a>>,
    meetings: Vec<Placed<'a>>,
    unplaced: Vec<Unplaced<'a>>,
    #[serde(flatten)]
    findings: Findings<'a>,
}

#[derive(Serialize)]
pub(super) struct Placed<'a> {
    lesson: &'a str,
    n: usize,
    day: usize,
    period: usize,
    duration: usize,
    weeks: Vec<usize>,
    rooms: Vec<&'a str>,
    lecturers: Vec<&'a str>,
    subject: &'a str,
    #[serde(rename = "type")]
    kind: &'a str,
    groups: Vec<&'a str>,
}

#[derive(Serialize)]
struct Unplaced<'a> {
    lesson: &'a str,
    n: usize,
}

#[derive(Serialize)]
struct RuleCost<'a> {
    rule: &'static str,
    #[serde(rename = "for")]
    scope: Vec<&'a str>,
    value: u32,
    weight: f64,
    units: f64,
    cost: f64,
    /// `None` for a default preference.
    source: Option<String>,
}

#[derive(Serialize)]
struct Changed<'a> {
    change: Difference,
    lesson: &'a str,
    n: Option<usize>,
    subject: &'a str,
    groups: &'a [String],
    from: Option<Place<'a>>,
    to: Option<Place<'a>>,
}

#[derive(Serialize)]
struct NewName<'a> {
    what: &'static str,
    from: &'a str,
    to: &'a str,
}

/// It names its day, since an earlier timetable may have had other days.
#[derive(Serialize)]
struct Place<'a> {
    day: &'a str,
    period: usize,
    duration: Option<usize>,
    /// The bell or the name of a period that today's calendar lacks.
    #[serde(skip_serializing_if = "Option::is_none")]
    time: Option<&'a str>,
    weeks: Option<Vec<usize>>,
    rooms: &'a [String],
    lecturers: &'a [String],
    subject: &'a str,
    #[serde(rename = "type")]
    kind: &'a str,
    groups: &'a [String],
}

impl<'a> Changed<'a> {
    fn of(change: &'a Change) -> Self {
        let place = |record: &'a Record| Place {
            day: &record.day,
            period: record.period + 1,
            duration: record.duration,
            time: record.label.as_deref().filter(|_| record.has_lost_period),
            weeks: record.weeks.map(|weeks| weeks.numbers().collect()),
            rooms: &record.rooms,
            lecturers: &record.lecturers,
            subject: &record.subject,
            kind: &record.kind,
            groups: &record.groups,
        };
        let Record { lesson, n, subject, groups, .. } = &change.record;
        let (from, to) = (change.before().map(place), change.after().map(place));
        Changed { change: change.difference, lesson, n: *n, subject, groups, from, to }
    }
}

fn costs<'a>(model: &'a Model, audit: &Audit) -> Vec<RuleCost<'a>> {
    let weeks = model.calendar.weeks;
    let lines = model.rules.iter().zip(audit.by_rule(model)).filter_map(|(rule, (units, cost))| {
        Some(RuleCost {
            rule: rule.kind.name(),
            weight: rule.weight?.price(),
            scope: match &rule.scope {
                Scope::Groups => vec!["groups"],
                Scope::Lecturers => vec!["lecturers"],
                Scope::Lessons => vec!["lessons"],
                Scope::AllLessons => vec!["all lessons"],
                Scope::Listed(holders) => {
                    holders.iter().map(|&holder| model.name_of(holder)).collect()
                }
            },
            value: rule.value,
            units: (units as f64 / weeks as f64 * 1e4).round() / 1e4,
            cost: cost.per_week(weeks),
            source: rule
                .wish
                .and_then(|column| rule.origin.cell(column))
                .or_else(|| rule.origin.addresses().into_iter().next()),
        })
    });
    lines.collect()
}

impl<'a> Placed<'a> {
    pub fn all(timetable: &Timetable, model: &'a Model) -> Vec<Self> {
        let mut meetings: Vec<&Meeting> = timetable.meetings.iter().collect();
        meetings.sort_by_key(|meeting| (meeting.lesson, meeting.n));
        meetings.into_iter().map(|meeting| Placed::of(meeting, model)).collect()
    }

    fn of(meeting: &Meeting, model: &'a Model) -> Self {
        let lesson = &model.lessons[meeting.lesson];
        Placed {
            lesson: &lesson.id,
            n: meeting.n,
            day: meeting.day + 1,
            period: meeting.period + 1,
            duration: lesson.duration,
            weeks: meeting.weeks.numbers().collect(),
            rooms: meeting.rooms.iter().map(|&id| model.rooms[id].name.as_str()).collect(),
            lecturers: meeting
                .lecturers
                .iter()
                .map(|&id| model.lecturers[id].name.as_str())
                .collect(),
            subject: &lesson.subject,
            kind: &lesson.kind,
            groups: lesson.groups.iter().map(|&id| model.groups[id].name.as_str()).collect(),
        }
    }
}

pub(crate) fn result(publication: &Publication, changes: &[Change]) -> serde_json::Result<Vec<u8>> {
    let Publication { model, timetable, .. } = *publication;
    let unplaced = timetable.unplaced(model).into_iter();
    let file = ResultFile {
        format: 1,
        status: publication.status,
        decided_by: publication.decided_by,
        cost: publication.audit.map(|audit| audit.cost.per_week(model.calendar.weeks)),
        name: &model.name,
        days: &model.calendar.days,
        periods: model.calendar.periods,
        bells: model.calendar.bells.chunks(1).map(bells_text).collect(),
        period_names: &model.calendar.period_names,
        weeks: model.calendar.weeks,
        start: model.calendar.start.map(|date| date.to_string()),
        left_out: &model.left_out,
        assumed: publication.assumed(),
        bent: publication.bent,
        costs: publication.audit.map(|audit| costs(model, audit)).unwrap_or_default(),
        changes: publication.earlier.map(|_| changes.iter().map(Changed::of).collect()),
        renamed: (publication.earlier.iter().flat_map(|earlier| &earlier.renamed))
            .map(|it| NewName { what: it.what.name(), from: &it.from, to: &it.to })
            .collect(),
        meetings: Placed::all(timetable, model),
        unplaced: unplaced
            .map(|(lesson, n)| Unplaced { lesson: &model.lessons[lesson].id, n })
            .collect(),
        findings: Findings::of(publication),
    };
    let mut bytes = Vec::new();
    file.serialize(&mut serde_json::Serializer::with_formatter(
        &mut bytes,
        LinePerItem::default(),
    ))?;
    bytes.push(b'\n');
    Ok(bytes)
}

/// Starts a line for each field of the file and each object in a field's list, so that two results
/// can be diffed.
#[derive(Default)]
struct LinePerItem {
    objects: usize,
    lists: usize,
}

impl serde_json::ser::Formatter for LinePerItem {
    fn begin_object<W: ?Sized + std::io::Write>(&mut self, out: &mut W) -> std::io::Result<()> {
        self.objects += 1;
        out.write_all(if (self.objects, self.lists) == (2, 1) { b"\n    {" } else { b"{" })
    }

    fn end_object<W: ?Sized + std::io::Write>(&mut self, out: &mut W) -> std::io::Result<()> {
        self.objects -= 1;
        out.write_all(if self.objects == 0 { b"\n}" } else { b"}" })
    }

    fn begin_object_key<W: ?Sized + std::io::Write>(
        &mut self,
        out: &mut W,
        first: bool,
    ) -> std::io::Result<()> {
        out.write_all(if first { b"" } else { b"," })?;
        out.write_all(if self.objects == 1 { b"\n  " } else { b"" })
    }

    fn begin_object_value<W: ?Sized + std::io::Write>(
        &mut self,
        out: &mut W,
    ) -> std::io::Result<()> {
        out.write_all(b": ")
    }

    fn begin_array<W: ?Sized + std::io::Write>(&mut self, out: &mut W) -> std::io::Result<()> {
        self.lists += 1;
        out.write_all(b"[")
    }

    fn end_array<W: ?Sized + std::io::Write>(&mut self, out: &mut W) -> std::io::Result<()> {
        self.lists -= 1;
        out.write_all(b"]")
    }
}
