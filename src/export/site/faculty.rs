//! The faculty grid: groups side by side, as on a notice board, in sheets that fit the width of a
//! page.

use askama::Template;

use super::card::{Table, Viewpoint};
use super::{Site, rendered};
use crate::export::grid::Grid;
use crate::export::schedules::{Section, classes};
use crate::export::{File, Frame};
use crate::model::{GroupId, Holder};

const GROUPS_ON_A_SHEET: usize = 6;
/// A sheet links to this many before it and after it, and to the first and the last.
const NEIGHBOURS: usize = 20;

#[derive(Template)]
#[template(path = "site/faculty.html")]
struct FacultyPage<'a> {
    frame: Frame<'a>,
    warning: Option<&'a str>,
    number: usize,
    sheets: Vec<(usize, &'a str)>,
    days: Vec<Table<'a>>,
}

/// The groups of each sheet.
fn sheets(site: &Site) -> Vec<Vec<GroupId>> {
    let classes = classes(site.model);
    let in_order = site.schedules.section(Section::Groups).filter_map(|entry| match entry.holder {
        Holder::Group(group) if classes.contains(&group) => Some(group),
        _ => None,
    });
    let columns: Vec<GroupId> = in_order.collect();
    let sheets = columns.len().div_ceil(GROUPS_ON_A_SHEET);
    (0..sheets)
        .map(|at| columns[at * columns.len() / sheets..(at + 1) * columns.len() / sheets].to_vec())
        .collect()
}

pub(super) fn pages(site: &Site) -> askama::Result<Vec<File>> {
    let sheets = sheets(site);
    let name = |group: &GroupId| site.model.groups[*group].name.as_str();
    let label = |sheet: &Vec<GroupId>| match &sheet[..] {
        [first, .., last] => format!("{} – {}", name(first), name(last)),
        one => one.iter().map(name).collect(),
    };
    let labels: Vec<String> = sheets.iter().map(label).collect();
    let page = |(at, groups): (usize, &Vec<GroupId>)| {
        let near = |other: &usize| {
            other.abs_diff(at) <= NEIGHBOURS || *other == 0 || other + 1 == sheets.len()
        };
        let days = 0..site.model.calendar.days.len();
        let page = FacultyPage {
            frame: site.frame(site.words.get("pages.faculty"), "../"),
            warning: site.warning.as_deref(),
            number: at + 1,
            sheets: (0..sheets.len())
                .filter(near)
                .map(|other| (other + 1, labels[other].as_str()))
                .collect(),
            days: days.map(|day| day_table(site, groups, day)).collect::<askama::Result<_>>()?,
        };
        rendered(format!("faculty/{}.html", at + 1), &page)
    };
    sheets.iter().enumerate().map(page).collect()
}

fn day_table<'a>(site: &'a Site, groups: &[GroupId], day: usize) -> askama::Result<Table<'a>> {
    let holders = groups.iter().copied().map(Holder::Group);
    let columns = holders.clone().filter_map(|holder| site.schedules.entry(holder)).map(|entry| {
        entry.meetings.iter().copied().filter(|&at| site.meetings[at].day == day).collect()
    });
    let grid = Grid::of(columns, site.meetings, site.model);
    let headings = holders.map(|holder| site.link(holder));
    let mut table =
        site.table(&site.model.calendar.days[day], headings, &grid, Viewpoint::SideBySide(groups))?;
    let busy = grid.cells.iter().filter(|cell| !cell.meetings.is_empty());
    table.rows.truncate(busy.map(|cell| cell.period + cell.length).max().unwrap_or(0));
    Ok(table)
}
