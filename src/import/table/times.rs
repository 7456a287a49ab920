//! Finds the columns that say when a row is held. With them a table is a timetable list, and not a
//! load.

use super::{Heading, How, Role, Table};
use crate::import::Shape;
use crate::import::text::words_of;
use crate::import::values::{
    DateOrder, DayCode, Slot, date_in, day_label, days_in_order, is_nobody, share,
};
use crate::import::words::OTHER_HEADERS;
use crate::model::Column;

impl Table<'_> {
    /// The texts of a column, but for those that say `none yet`.
    pub(in crate::import) fn said(&self, column: u32) -> Vec<&str> {
        self.sample(column).filter(|text| !is_nobody(text)).collect()
    }

    /// The weekday of each column that is headed by one.
    pub(in crate::import) fn weekday_columns(&self) -> Vec<(u32, u8)> {
        let headings = &self.layout.headings;
        let days = days_in_order(
            &headings.iter().map(|heading| heading.header.as_str()).collect::<Vec<_>>(),
        );
        headings.iter().zip(days).filter_map(|(heading, day)| Some((heading.index, day?))).collect()
    }
}

pub(super) fn find(table: &mut Table) {
    let is_stated = table.plan.shape == Some(Shape::List);
    if (table.plan.shape.is_some() || table.plan.is_as_before) && !is_stated {
        return;
    }
    let before = table.layout.headings.clone();
    // Looking for days loads their names in all languages, which a clean table is spared.
    let is_settled = |heading: &Heading| matches!(heading.how, How::Stated | How::Clean);
    let weekdays = if before.iter().all(is_settled) { Vec::new() } else { table.weekday_columns() };
    for (at, heading) in before.iter().enumerate() {
        // `Class` or `Periods` may have been taken for something else, but `Available` means what
        // it says.
        let is_kept = matches!(
            heading.role,
            Some(Role::Plain(
                Column::Available
                    | Column::Unavailable
                    | Column::Pinned
                    | Column::Weeks
                    | Column::Preferred
                    | Column::Unwanted
            ))
        );
        if is_settled(heading) || is_kept {
            continue;
        }
        let is_weekday = weekdays.len() >= 3 && weekdays.iter().any(|day| day.0 == heading.index);
        if let Some(role) = if is_weekday { Some(Role::OnDay) } else { role_of(table, heading) } {
            table.layout.headings[at].read_as(Some(role), How::Content);
        }
    }
    pair_clocks(table);
    let has_load =
        table.headings(Column::PerWeek).any(|heading| table.sample(heading.index).next().is_some());
    let is_named =
        |heading: &Heading| heading.how == How::Stated && heading.role.is_some_and(Role::is_time);
    if is_stated
        || table.layout.headings.iter().any(is_named) && table.has_times()
        || !has_load && is_mostly_timed(table)
    {
        table.layout.shape = Shape::List;
        return;
    }
    // Days without times say how often a lesson meets.
    let counts_days = |table: &Table, it: &Heading| {
        let code = DayCode::learn(&table.said(it.index), true);
        code.is_some_and(|code| {
            table
                .said(it.index)
                .iter()
                .any(|text| code.times(text).is_some_and(|days| days.len() > 1))
        })
    };
    let has_no_load = before.iter().all(|heading| !heading.is_load());
    let days = table
        .headings(Role::Day)
        .find(|it| has_no_load && counts_days(table, it))
        .map(|heading| heading.index);
    for (heading, before) in
        table.layout.headings.iter_mut().zip(before).filter(|(it, _)| Some(it.index) != days)
    {
        *heading = before;
    }
}

fn says(header: &str, meaning: &str) -> bool {
    let words = words_of(header);
    OTHER_HEADERS.meanings(&words.concat()).contains(&meaning)
        || words.len() <= 4
            && words.iter().any(|word| {
                word.chars().count() > 2 && OTHER_HEADERS.meanings(word).contains(&meaning)
            })
}

fn role_of(table: &Table, heading: &Heading) -> Option<Role> {
    let (texts, header) = (table.said(heading.index), heading.header.as_str());
    let is_open = heading.role.is_none();
    let order = DateOrder::learn(&texts);
    let is_clock = |text: &&str| Slot::of(text).is_some_and(Slot::is_clock);
    let is_dated = share(&texts, 70, |text| {
        text.len() <= 48
            && date_in(text, order).is_some()
            && crate::import::values::letters(text) <= 12
    });
    let has_day_before = table
        .layout
        .headings
        .iter()
        .any(|it| it.index < heading.index && matches!(it.role, Some(Role::Day | Role::Date)));
    let ends = [("from", Role::Start), ("to", Role::End)]
        .into_iter()
        .find(|end| says(header, end.0))
        .map(|end| end.1);
    let is_named_time = ends.is_some() || says(header, "period");
    match () {
        _ if is_dated && share(&texts, 70, is_clock) => Some(Role::Start),
        _ if is_dated => Some(Role::Date),
        _ if DayCode::learn(&texts, is_open && says(header, "day")).is_some() => Some(Role::Day),
        _ if is_open
            && says(header, "day")
            && share(&texts, 60, |text| day_label(text).is_some()) =>
        {
            Some(Role::Day)
        }
        _ if share(&texts, 60, is_clock) && (is_open || is_named_time) => {
            Some(ends.unwrap_or(Role::Time))
        }
        _ if (is_open || has_day_before && heading.is_load())
            && is_named_time
            && share(&texts, 60, |it| Slot::of_known(it).is_some()) =>
        {
            Some(ends.unwrap_or(Role::Time))
        }
        _ => None,
    }
}

/// Of two neighbouring columns of single times the second is the end. Numbers of periods add
/// nothing to the clock.
fn pair_clocks(table: &mut Table) {
    let is_time = |it: &Heading| {
        matches!(it.role, Some(Role::Time | Role::Start | Role::End)) && it.how != How::Stated
    };
    let slots = |table: &Table, it: &Heading| {
        table.said(it.index).into_iter().filter_map(Slot::of_known).collect::<Vec<_>>()
    };
    let by_clock = |table: &Table, it: &Heading| share(slots(table, it), 50, Slot::is_clock);
    let has_clock = table.layout.headings.iter().any(|it| is_time(it) && by_clock(table, it));
    let (mut open, mut is_ended) = (None::<Vec<Slot>>, false);
    for at in 0..table.layout.headings.len() {
        let heading = &table.layout.headings[at];
        if heading.role == Some(Role::Day) {
            (open, is_ended) = (None, false);
        }
        if !is_time(heading) {
            continue;
        }
        let own = slots(table, heading);
        let are_single = share(&own, 80, |slot| {
            matches!(slot, Slot::Clock { end: None, .. })
                || matches!(slot, Slot::Periods(a, b) if a == b)
        });
        let follows = |before: &Vec<Slot>| {
            share(before.iter().zip(&own), 60, |(start, end)| {
                end.start() >= start.start() || !end.is_clock()
            })
        };
        let role = match heading.role {
            _ if has_clock && !by_clock(table, heading) => None,
            Some(Role::End) => Some(Role::End),
            // After the end comes a length, unless another day does.
            _ if is_ended && !says(&heading.header, "period") && !says(&heading.header, "from") => {
                None
            }
            _ if are_single
                && open.as_ref().is_some_and(follows)
                && own.iter().any(|it| it.is_clock()) =>
            {
                Some(Role::End)
            }
            role => role,
        };
        is_ended |= role == Some(Role::End);
        open = (are_single && role.is_some_and(|role| role != Role::End)).then_some(own);
        table.layout.headings[at].read_as(role, How::Content);
    }
}

impl Table<'_> {
    fn has_times(&self) -> bool {
        self.layout.headings.iter().any(|heading| {
            heading.role.is_some_and(Role::is_time) && heading.role != Some(Role::Date)
        })
    }
}

fn is_mostly_timed(table: &Table) -> bool {
    if !table.has_times() {
        return false;
    }
    let reader = super::TimeColumns::of(table);
    let rows =
        table.rows.iter().step_by(table.rows.len() / 300 + 1).filter(|row| row.cells.len() > 2);
    share(rows, if table.has_load() { 50 } else { 25 }, |row| reader.has_time(row))
}
