//! How a page shows meetings: a card for each, in the cells of a table.

use askama::Template;

use super::{Link, Site};
use crate::export::grid::{Cell, Grid};
use crate::export::labels::MOST_NAMES;
use crate::export::times::hours;
use crate::model::{GroupId, Holder, LessonId};

/// A card on a group's page names this many of the groups that it meets with, and counts the rest.
const NAMED_COMPANIONS: usize = 4;

/// Whose meetings a table shows. A card does not repeat what the reader knows from that.
#[derive(Clone, Copy)]
pub(super) enum Viewpoint<'a> {
    Own(Holder),
    SideBySide(&'a [GroupId]),
}

#[derive(Template)]
#[template(path = "site/card.html")]
pub(super) struct Card<'a> {
    subject: &'a str,
    kind: &'a str,
    tint: usize,
    weeks: &'a str,
    changed: Option<String>,
    /// The groups that hold only some of the reader's students.
    subgroups: Vec<Link<'a>>,
    groups: Vec<Link<'a>>,
    more_groups: Option<String>,
    lecturers: Vec<Link<'a>>,
    more_lecturers: Option<String>,
    rooms: Vec<Link<'a>>,
}

/// The cards of one cell, rendered. Those that run in the same weeks stand in one row.
pub(super) struct Stack {
    pub length: usize,
    pub width: usize,
    pub html: String,
}

#[derive(Template)]
#[template(path = "site/stack.html")]
struct Rows<'a> {
    rows: Vec<Vec<Card<'a>>>,
}

pub(super) struct Heading<'a> {
    pub link: Link<'a>,
    pub lanes: usize,
}

pub(super) struct Row {
    pub number: usize,
    pub hours: String,
    pub cells: Vec<Stack>,
}

#[derive(Template)]
#[template(path = "site/table.html")]
pub(super) struct Table<'a> {
    pub caption: &'a str,
    pub corner: String,
    pub headings: Vec<Heading<'a>>,
    pub rows: Vec<Row>,
}

impl Table<'_> {
    fn lanes(&self) -> usize {
        self.headings.iter().map(|heading| heading.lanes).sum()
    }
}

impl<'a> Site<'a> {
    pub(super) fn table(
        &'a self,
        caption: &'a str,
        headings: impl Iterator<Item = Link<'a>>,
        grid: &Grid,
        viewpoint: Viewpoint,
    ) -> askama::Result<Table<'a>> {
        let calendar = &self.model.calendar;
        let row = |period| Row {
            number: period + 1,
            hours: hours(calendar, period, 1),
            cells: Vec::new(),
        };
        let mut rows: Vec<Row> = (0..calendar.periods).map(row).collect();
        for cell in &grid.cells {
            rows[cell.period].cells.push(self.stack(cell, viewpoint)?);
        }
        let headings =
            headings.zip(&grid.lanes).map(|(link, &lanes)| Heading { link, lanes }).collect();
        Ok(Table { caption, corner: self.words.get("pages.period"), headings, rows })
    }

    fn stack(&self, cell: &Cell, viewpoint: Viewpoint) -> askama::Result<Stack> {
        let same_weeks =
            cell.meetings.chunk_by(|&a, &b| self.meetings[a].weeks == self.meetings[b].weeks);
        let rows = same_weeks
            .map(|row| row.iter().map(|&at| self.card(at, viewpoint)).collect())
            .collect();
        let html = if cell.meetings.is_empty() { String::new() } else { Rows { rows }.render()? };
        Ok(Stack { length: cell.length, width: cell.width, html })
    }

    fn card(&self, at: usize, viewpoint: Viewpoint) -> Card<'_> {
        let meeting = &self.meetings[at];
        let lesson = &self.model.lessons[meeting.lesson];
        let subgroups = self.subgroups(meeting.lesson, viewpoint);
        let (groups, unnamed) = self.companions(meeting.lesson, &subgroups, viewpoint);
        let more_lecturers = meeting.lecturers.len().saturating_sub(MOST_NAMES);
        let lecturers = meeting.lecturers.iter().take(MOST_NAMES);
        let others = |holders: &mut dyn Iterator<Item = Holder>| {
            let others = holders
                .filter(|&holder| !matches!(viewpoint, Viewpoint::Own(own) if own == holder));
            others.map(|holder| self.link(holder)).collect()
        };
        Card {
            subject: &lesson.subject,
            kind: &lesson.kind,
            tint: self.tints.of(meeting.lesson),
            weeks: &self.week_labels[&meeting.weeks],
            changed: self.changed.get(&at).map(|&change| self.changes[change].label(self.words)),
            subgroups: others(&mut subgroups.into_iter().map(Holder::Group)),
            groups: others(&mut groups.into_iter().map(Holder::Group)),
            more_groups: (unnamed > 0).then(|| self.words.count("pages.with_groups", unnamed)),
            lecturers: others(&mut lecturers.copied().map(Holder::Lecturer)),
            more_lecturers: (more_lecturers > 0)
                .then(|| self.words.count("faults.more", more_lecturers)),
            rooms: others(&mut meeting.rooms.iter().copied().map(Holder::Room)),
        }
    }

    /// A lesson's groups that take only a part of the viewpoint's students.
    fn subgroups(&self, lesson: LessonId, viewpoint: Viewpoint) -> Vec<GroupId> {
        let wholes = match &viewpoint {
            Viewpoint::Own(Holder::Group(own)) => std::slice::from_ref(own),
            Viewpoint::Own(_) => &[],
            Viewpoint::SideBySide(columns) => columns,
        };
        let parts = |&whole: &GroupId| {
            let near = self.schedules.named_near(lesson, whole, self.model).into_iter();
            near.filter(move |&group| self.schedules.is_part(group, whole, self.model))
        };
        let mut groups: Vec<GroupId> =
            wholes.iter().flat_map(parts).filter(|group| !wholes.contains(group)).collect();
        groups.sort_by_key(|&group| self.schedules.place_in(lesson, group));
        groups.dedup();
        groups
    }

    /// A lesson's other groups that are worth naming, and the number of those that are too many.
    fn companions(
        &self,
        lesson: LessonId,
        subgroups: &[GroupId],
        viewpoint: Viewpoint,
    ) -> (Vec<GroupId>, usize) {
        let groups = &self.model.lessons[lesson].groups;
        match viewpoint {
            Viewpoint::Own(Holder::Group(own)) => {
                let is_named = self.schedules.place_in(lesson, own).is_some();
                let count = groups.len() - subgroups.len() - usize::from(is_named);
                if count > NAMED_COMPANIONS {
                    return (Vec::new(), count);
                }
                let is_other =
                    |&it: &GroupId| it != own && !self.schedules.is_part(it, own, self.model);
                (groups.iter().copied().filter(is_other).collect(), 0)
            }
            Viewpoint::Own(_) => {
                let (named, others) = groups.split_at(groups.len().min(MOST_NAMES));
                (named.to_vec(), others.len())
            }
            Viewpoint::SideBySide(_) => (Vec::new(), 0),
        }
    }
}
