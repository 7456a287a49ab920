//! What each cell of a sheet was read as, in the few kinds that a legend can tell apart.

use serde::Serialize;

use super::window::Area;
use crate::import::{Heading, Holds, Layout, Region, Role, Use};
use crate::model::Column;
use crate::project::Reading;
use crate::serve::tables::label;
use crate::words::Words;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Tint {
    Times,
    Groups,
    Lecturers,
    Rooms,
    Lessons,
    Marks,
    /// Rules, settings and the like.
    Other,
    Header,
    LeftOut,
    Unread,
}

/// How one sheet was read, as far as a window of it shows.
pub(super) struct Palette<'a> {
    layouts: Vec<&'a Layout>,
    /// The uppermost first.
    regions: Vec<(Area, Tint, &'a Layout)>,
}

impl<'a> Palette<'a> {
    pub fn of(reading: &'a Reading, sheet: &str, window: Area) -> Palette<'a> {
        let layouts: Vec<_> =
            reading.layouts.iter().filter(|layout| layout.sheet == sheet).collect();
        let read = layouts.iter().filter(|layout| layout.holds != Holds::Nothing);
        let regions = read.flat_map(|&layout| {
            layout.regions.iter().map(move |it| (area(it), of_region(it), layout))
        });
        Palette {
            regions: regions.rev().filter(|(area, ..)| area.meets(window)).collect(),
            layouts,
        }
    }

    /// A cell's tint, and what more can be said of it. A title, which belongs to no table, has
    /// neither.
    pub fn paint(&self, cell: Area, has_text: bool, words: Words) -> (Option<Tint>, String) {
        let region =
            self.regions.iter().find(|(area, ..)| area.meets(Area::cell((cell.top, cell.left))));
        let is_unread = || self.layouts.iter().all(|layout| layout.holds == Holds::Nothing);
        let painted = (region.map(|(_, tint, layout)| {
            left_out(layout, cell, words).unwrap_or((*tint, String::new()))
        }))
        .or_else(|| has_text.then(|| self.in_table(cell, words)).flatten())
        .or_else(|| is_unread().then(|| (Tint::Unread, String::new())));
        // Nothing is lost with a blank cell.
        let painted =
            painted.filter(|(tint, _)| has_text || !matches!(tint, Tint::Unread | Tint::LeftOut));
        painted.map_or_else(Default::default, |(tint, detail)| (Some(tint), detail))
    }

    /// Of the tables that have its column, a cell is in the one whose header is the nearest above.
    fn in_table(&self, cell: Area, words: Words) -> Option<(Tint, String)> {
        let above = self
            .layouts
            .iter()
            .filter(|it| it.holds != Holds::Nothing && it.header_row <= Some(cell.bottom));
        let headed = above.filter_map(|it| {
            Some((it, it.headings.iter().find(|heading| heading.index == cell.left)?))
        });
        let (layout, heading) = headed.max_by_key(|(layout, _)| layout.header_row)?;
        let meaning = || heading.role.map(|_| label(&heading.meaning(), words)).unwrap_or_default();
        let tint = if layout.header_row >= Some(cell.top) {
            Tint::Header
        } else {
            of_column(layout.holds, heading)
        };
        left_out(layout, cell, words).or_else(|| Some((tint, meaning())))
    }
}

/// A cell that is merged over several rows still serves those that are read.
fn left_out(layout: &Layout, cell: Area, words: Words) -> Option<(Tint, String)> {
    let found = layout.left_out.iter().find(|(row, _)| (*row, *row) == (cell.top, cell.bottom));
    found.map(|(_, why)| (Tint::LeftOut, why.say(words)))
}

fn area(Region { range, .. }: &Region) -> Area {
    Area { top: range.top, left: range.left, bottom: range.bottom, right: range.right }
}

fn of_region(region: &Region) -> Tint {
    match region.used_as {
        Use::Times => Tint::Times,
        Use::Groups => Tint::Groups,
        Use::Lecturers => Tint::Lecturers,
        Use::Rooms => Tint::Rooms,
        Use::Lessons => Tint::Lessons,
        Use::Marks => Tint::Marks,
        Use::Unread => Tint::Unread,
    }
}

fn of_column(holds: Holds, heading: &Heading) -> Tint {
    let Some(role) = heading.role else { return Tint::Unread };
    of_role(role).unwrap_or(match holds {
        Holds::Lessons | Holds::Subjects => Tint::Lessons,
        Holds::Groups => Tint::Groups,
        Holds::Lecturers => Tint::Lecturers,
        Holds::Rooms => Tint::Rooms,
        Holds::Bells => Tint::Times,
        Holds::Rules | Holds::Travel | Holds::Settings | Holds::Nothing => Tint::Other,
    })
}

/// `None` for a column that is about whatever its table holds.
fn of_role(role: Role) -> Option<Tint> {
    use Column::*;
    use Role::{Plain, Setting};
    Some(match role {
        Plain(Unavailable | Available | Preferred | Unwanted | Pinned) => Tint::Times,
        Plain(Weeks) | Role::WeekCount => Tint::Times,
        Role::Day | Role::Date | Role::Time | Role::Start | Role::End | Role::OnDay => Tint::Times,
        Plain(Groups | Students) | Role::Programme | Role::Year | Role::Attends => Tint::Groups,
        Role::Subgroup | Role::Split | Role::Elective => Tint::Groups,
        Plain(Lecturers) | Role::FirstName | Role::LastName => Tint::Lecturers,
        Plain(Rooms | Features) | Role::Mode => Tint::Rooms,
        Plain(_) | Setting(_) | Role::Key | Role::Code | Role::Details => return None,
        Role::Stream | Role::Parallel | Role::Section | Role::Sections => return None,
        Role::Hours | Role::HoursAWeek | Role::HoursATerm | Role::HoursByType => return None,
        Role::Credits | Role::CreditsInOneBlock => return None,
    })
}
