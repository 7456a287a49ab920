//! The page of one group, lecturer or room: a table of its week, and the same as a list for narrow
//! screens.

use askama::Template;

use super::card::{Table, Viewpoint};
use super::changes::{ChangeList, Concerned};
use super::{Link, Site, rendered};
use crate::export::grid::Grid;
use crate::export::schedules::Entry;
use crate::export::times::{hours, periods};
use crate::export::{File, Frame, joined};
use crate::model::{GroupId, Holder};

#[derive(Template)]
#[template(path = "site/week.html")]
struct WeekPage<'a> {
    frame: Frame<'a>,
    warning: Option<&'a str>,
    kind: String,
    facts: String,
    /// Each label with its groups: those that this one is part of, and its subgroups.
    relatives: Vec<(String, Vec<Link<'a>>)>,
    calendar: Option<&'a str>,
    table: &'a Table<'a>,
    agenda: Vec<(&'a str, Vec<Appointment<'a>>)>,
    changes: Option<ChangeList>,
}

struct Appointment<'a> {
    periods: String,
    hours: String,
    html: &'a str,
}

pub(super) fn pages(site: &Site, concerned: &Concerned) -> askama::Result<Vec<File>> {
    let page = |entry: &Entry| {
        let grid = Grid::of_week(&entry.meetings, site.meetings, site.model);
        let days = site.model.calendar.days.iter().map(|day| Link { name: day, path: "" });
        let table = site.table(entry.name, days, &grid, Viewpoint::Own(entry.holder))?;
        let page = WeekPage {
            frame: site.frame(entry.name.to_owned(), "../"),
            warning: site.warning.as_deref(),
            kind: site.words.get(&format!("pages.one_of_{}", entry.section.name())),
            facts: facts(site, entry),
            relatives: if let Holder::Group(group) = entry.holder {
                relatives(site, group)
            } else {
                Vec::new()
            },
            calendar: site.downloads.calendars.then_some(&entry.path),
            agenda: agenda(site, &grid, &table),
            table: &table,
            changes: concerned
                .get(&entry.holder)
                .map(|changes| ChangeList::of(site, changes.iter().copied())),
        };
        rendered(format!("{}.html", entry.path), &page)
    };
    site.schedules.entries.iter().map(page).collect()
}

fn facts(site: &Site, entry: &Entry) -> String {
    let count = |key, n: Option<u32>| n.map(|n| site.words.count(key, n)).unwrap_or_default();
    let mut facts = match entry.holder {
        Holder::Group(id) => vec![count("common.students", site.model.groups[id].size)],
        Holder::Room(id) => {
            let room = &site.model.rooms[id];
            vec![
                room.building.clone().unwrap_or_default(),
                count("common.seats", room.capacity),
                room.features.join(", "),
            ]
        }
        _ => Vec::new(),
    };
    facts.push(match entry.meetings.len() {
        0 => site.words.get("pages.no_meetings"),
        meetings => site.words.count("common.meetings", meetings),
    });
    joined(facts, " · ")
}

fn relatives<'a>(site: &Site<'a>, group: GroupId) -> Vec<(String, Vec<Link<'a>>)> {
    let groups = &site.model.groups;
    let subgroups = site
        .schedules
        .sharing(group)
        .iter()
        .copied()
        .filter(|&other| groups[other].part_of.contains(&group));
    let both = [
        ("pages.part_of", groups[group].part_of.clone()),
        ("pages.subgroups", subgroups.collect()),
    ];
    let links =
        |ids: Vec<GroupId>| ids.into_iter().map(|id| site.link(Holder::Group(id))).collect();
    both.into_iter()
        .filter(|(_, ids)| !ids.is_empty())
        .map(|(key, ids)| (site.words.get(key), links(ids)))
        .collect()
}

/// The table's busy cells, day by day.
fn agenda<'a>(
    site: &Site<'a>,
    grid: &Grid,
    table: &'a Table,
) -> Vec<(&'a str, Vec<Appointment<'a>>)> {
    let calendar = &site.model.calendar;
    let mut days: Vec<_> = calendar.days.iter().map(|day| (day.as_str(), Vec::new())).collect();
    for (cell, stack) in grid.cells.iter().zip(table.rows.iter().flat_map(|row| &row.cells)) {
        let Some(&first) = cell.meetings.first() else { continue };
        days[site.meetings[first].day].1.push(Appointment {
            periods: periods(cell.period, cell.length),
            hours: hours(calendar, cell.period, cell.length),
            html: &stack.html,
        });
    }
    days.retain(|(_, appointments)| !appointments.is_empty());
    days
}
