//! The days and times that one row of a list states.

use chrono::{Datelike, NaiveDate};

use rustc_hash::FxHashSet;

use super::{Role, Table};
use crate::import::cells::Row;
use crate::import::values::{self, DateOrder, DayCode, Slot, date_in, minutes_in, pattern};
use crate::model::Column;

/// How long a period or a credit lasts where only a start is given.
const PERIOD_MINUTES: u16 = 50;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::import) struct When {
    pub day: u8,
    pub date: Option<NaiveDate>,
    pub slot: Slot,
    /// The column that states it.
    pub column: u32,
}

/// The columns that state one time. A row may have several, as for a lecture and its lab.
#[derive(Default)]
struct Set {
    days: Option<(u32, DayCode)>,
    /// A column under the name of a day, with a time or a tick in it.
    weekdays: Vec<(u32, u8)>,
    date: Option<(u32, DateOrder)>,
    time: Option<u32>,
    end: Option<u32>,
}

/// What a row leaves blank because the row above has it.
#[derive(Default)]
pub(in crate::import) struct Above {
    days: Vec<(u8, Option<NaiveDate>)>,
    slots: Vec<Slot>,
}

pub(in crate::import) struct TimeColumns {
    sets: Vec<Set>,
    minutes: Option<u32>,
    /// The column that counts the periods of a meeting.
    periods: Option<u32>,
    /// Days are written only where they change, and then so may times be.
    is_grouped: bool,
    /// The days stand before the subjects, and so order the list.
    is_by_days: bool,
}

impl TimeColumns {
    pub fn of(table: &Table) -> TimeColumns {
        let (mut sets, weekdays) = (vec![Set::default()], table.weekday_columns());
        for heading in &table.layout.headings {
            let Some(role) = heading.role.filter(|role| role.is_time()) else { continue };
            let (column, texts) = (heading.index, table.said(heading.index));
            let last = sets.len() - 1;
            let is_taken = if role == Role::Day {
                sets[last].days.is_some()
            } else {
                matches!(role, Role::Time | Role::Start) && sets[last].time.is_some()
            };
            if is_taken {
                let days = sets[last].days.filter(|_| role != Role::Day);
                sets.push(Set { days, date: sets[last].date, ..Set::default() });
            }
            let Some(set) = sets.last_mut() else { continue };
            let order = DateOrder::learn(&texts);
            match role {
                Role::Day => {
                    set.days =
                        Some((column, DayCode::learn(&texts, true).unwrap_or(DayCode::Words)))
                }
                Role::OnDay => set.weekdays.extend(weekdays.iter().filter(|day| day.0 == column)),
                Role::End => set.end = set.end.or(Some(column)),
                Role::Date => set.date = set.date.or(Some((column, order))),
                _ => set.time = Some(column),
            }
            if matches!(role, Role::Start | Role::Day)
                && set.date.is_none()
                && values::share(&texts, 70, |it| date_in(it, order).is_some())
            {
                set.date = Some((column, order));
            }
        }
        // The first and the last day of a course are not the dates of its meetings.
        let has_span = table.headings(Role::Date).count() > 1;
        sets.iter_mut()
            .filter(|set| has_span && (set.days.is_some() || !set.weekdays.is_empty()))
            .for_each(|set| set.date = None);
        let day_column = sets[0].days.map(|days| days.0).or(sets[0].date.map(|date| date.0));
        let is_grouped = day_column.is_some_and(|column| {
            !values::share(&table.rows, 50, |row| {
                row.cell(column).is_some_and(|cell| cell.anchor.0 == row.number)
            })
        });
        let is_by_days = day_column
            .zip(table.headings(Column::Subject).next())
            .is_some_and(|(day, subject)| day < subject.index);
        TimeColumns {
            sets,
            minutes: table.headings(Column::Minutes).next().map(|heading| heading.index),
            periods: table
                .headings(Column::Duration)
                .chain(table.headings(Role::CreditsInOneBlock))
                .next()
                .map(|it| it.index),
            is_grouped,
            is_by_days,
        }
    }

    pub fn is_by_days(&self) -> bool {
        self.is_by_days
    }

    /// Whether a row has a time of day, and a day unless it goes on from the row above.
    pub fn has_time(&self, row: &Row) -> bool {
        let mut above = Above {
            days: if self.is_grouped { vec![(0, None)] } else { Vec::new() },
            slots: Vec::new(),
        };
        !self.read(row, &mut above).is_empty()
    }

    pub fn read(&self, row: &Row, above: &mut Above) -> Vec<When> {
        let mut found = Vec::new();
        for (at, set) in self.sets.iter().enumerate() {
            let mut fresh = Above::default();
            set.read(row, if at == 0 { above } else { &mut fresh }, self.is_grouped, &mut found);
        }
        let periods = self
            .periods
            .and_then(|column| row.text(column).parse::<u8>().ok())
            .filter(|it| (1..=12).contains(it));
        let minutes = self
            .minutes
            .and_then(|column| minutes_in(row.text(column)))
            .map(|minutes| minutes as u16);
        let minutes = minutes.or(periods.map(|periods| u16::from(periods) * PERIOD_MINUTES));
        for when in &mut found {
            when.slot = match when.slot {
                Slot::Clock { start, end: None } => {
                    Slot::Clock { start, end: minutes.map(|it| (start + it).min(24 * 60)) }
                }
                Slot::Periods(first, last) if first == last && self.sets[0].end.is_none() => {
                    Slot::Periods(first, first + periods.unwrap_or(1) - 1)
                }
                slot => slot,
            };
        }
        // Exports state one time in several ways.
        let mut seen = FxHashSet::default();
        found.retain(|when| seen.insert((when.day, when.slot.start())));
        found
    }
}

impl Set {
    fn read(&self, row: &Row, above: &mut Above, is_grouped: bool, found: &mut Vec<When>) {
        let date = self.date.and_then(|(column, order)| date_in(row.text(column), order));
        let (mut days, mut ticked) = (Vec::new(), Vec::new());
        let lines = self.days.iter().flat_map(|&(column, code)| {
            row.text(column).lines().map(move |line| (column, code.times(line.trim())))
        });
        for (column, (day, slot)) in lines
            .flat_map(|(column, times)| times.into_iter().flatten().map(move |it| (column, it)))
        {
            slot.map_or_else(
                || days.push((day, date)),
                |slot| found.push(When { day, date, slot, column }),
            );
        }
        for &(column, day) in self.weekdays.iter().filter(|day| row.cell(day.0).is_some()) {
            let own = slots_in(row.text(column));
            let is_tick = self.time.is_some()
                && own.iter().all(|slot| !slot.is_clock())
                && values::mark(row.text(column)) != Some(false);
            days.extend(is_tick.then_some((day, date)));
            ticked.extend(is_tick.then_some((day, column)));
            found.extend(own.into_iter().filter(|_| !is_tick).map(|slot| When {
                day,
                date,
                slot,
                column,
            }));
        }
        if let Some(date) = date.filter(|date| {
            days.len() <= 1
                && days.iter().all(|it| u32::from(it.0) != date.weekday().num_days_from_monday())
        }) {
            days = vec![(date.weekday().num_days_from_monday() as u8, Some(date))];
        }
        let Some(column) = self.time else { return };
        let mut slots = self.slots(row, column);
        let is_blank = |column: Option<u32>| column.is_none_or(|column| row.cell(column).is_none());
        // A date that is not understood is not that of the row above.
        let date_column = self.date.map(|it| it.0).filter(|&it| it != column);
        if days.is_empty()
            && is_blank(self.days.map(|it| it.0))
            && is_blank(date_column)
            && self.weekdays.is_empty()
            && (is_grouped || !slots.is_empty())
        {
            days.clone_from(&above.days);
        }
        if is_grouped && is_blank(Some(column)) && row.own_cells().count() > 1 {
            slots.clone_from(&above.slots);
        }
        let is_paired = slots.len() > 1 && slots.len() == days.len();
        for (at, &(day, date)) in days.iter().enumerate() {
            let own = if is_paired { &slots[at..=at] } else { &slots[..] };
            let column = ticked.iter().find(|it| it.0 == day).map_or(column, |it| it.1);
            found.extend(own.iter().map(|&slot| When { day, date, slot, column }));
        }
        *above = Above {
            days: if days.is_empty() { std::mem::take(&mut above.days) } else { days },
            slots,
        };
    }

    fn slots(&self, row: &Row, column: u32) -> Vec<Slot> {
        let (starts, ends) = (
            slots_in(row.text(column)),
            self.end.map(|end| slots_in(row.text(end))).unwrap_or_default(),
        );
        starts
            .iter()
            .enumerate()
            .map(|(at, start)| ends.get(at).map_or(*start, |&end| start.until(end)))
            .collect()
    }
}

/// One time, or a list of them.
pub(in crate::import) fn slots_in(text: &str) -> Vec<Slot> {
    let (mut ranges, mut rest) = (Vec::new(), text);
    while let Some((span, slot)) = values::clock_range_in(rest) {
        ranges.push(slot);
        rest = &rest[span.end..];
    }
    if !ranges.is_empty() {
        return ranges;
    }
    let listed =
        || pattern!(r"[;,\n]").split(text).filter_map(|part| Slot::of_known(part.trim())).collect();
    Slot::of_known(text).map_or_else(listed, |slot| vec![slot])
}
