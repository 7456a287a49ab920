//! How much a row teaches: meetings a week, or hours or credits that are turned into them.

use super::Builder;
use super::entry::{Entry, Field};
use crate::import::cells::Content;
use crate::import::table::Role;
use crate::import::text::{fold, is_cyrillic, number, shown};
use crate::import::values::{has_digit, minutes_in};
use crate::import::words::says_nothing;

use crate::model::{Calendar, Column, Weeks};
use crate::words::{Phrase, phrase};

/// More than this is a slip, or a load in the wrong unit.
const MOST_PER_WEEK: f64 = 1000.0;
const MOST_HOURS: f64 = 10_000.0;
const DEFAULT_TYPES: [&str; 3] = ["lecture", "tutorial", "lab"];
/// A period of this many minutes or more is two academic hours.
const DOUBLE_PERIOD: u16 = 75;

/// One lesson of a row. A row with hours of several types has several.
pub(super) struct Share<'a> {
    /// The type, where the column gives it.
    pub kind: Option<&'a str>,
    pub quarters: u32,
    pub duration: usize,
    /// Where the load is written. Rows that share a merged cell share the lesson.
    pub anchor: Option<(u32, u32)>,
}

impl Share<'_> {
    pub const WEEKLY: Share<'static> = Share { kind: None, quarters: 4, duration: 1, anchor: None };
}

/// A number that says how much is taught, with its cell and the type that it is of.
type Amount<'a> = (Field<'a>, Option<&'a str>, f64);

impl<'a> Builder<'a> {
    /// No share at all is a row without hours. `None` is one with an error.
    pub(super) fn shares(&mut self, entry: Entry<'a>, weeks: Weeks) -> Option<Vec<Share<'a>>> {
        let duration = self.duration(entry);
        let amounts = self.amounts(entry)?;
        let duration =
            |kind| duration.or_else(|| planned_duration(entry, kind)).unwrap_or(1).max(1);
        // Among columns for each type of lesson, a blank is no lesson. Anywhere else it is one a
        // week.
        if amounts.is_empty() && entry.table().loads().all(|heading| heading.lesson_type.is_none())
        {
            let is_blank = entry.table().loads().all(|heading| {
                entry.row.cell(heading.index).is_none_or(|it| says_nothing(&it.text))
            });
            if is_blank
                && entry.table().loads().any(|heading| heading.role != Some(Column::PerWeek.into()))
            {
                let place = entry
                    .table()
                    .place(Some(entry.row.number), entry.table().loads().next().map(|it| it.index));
                self.diagnostics.warn(place, "input.no_load", "input.no_load_fix");
            }
            return Some(vec![Share { duration: duration(None), ..Share::WEEKLY }]);
        }
        amounts
            .into_iter()
            .filter(|amount| amount.2 > 0.0)
            .map(|it| self.share(it, duration(it.1), weeks))
            .collect()
    }

    fn share(
        &mut self,
        (field, kind, amount): Amount<'a>,
        duration: usize,
        weeks: Weeks,
    ) -> Option<Share<'a>> {
        let (per_week, duration) = if field.role == Column::PerWeek.into() {
            (amount, duration)
        } else {
            self.counts.hours += amount;
            let periods = amount / self.hours_per_period(field);
            match field.role {
                Role::CreditsInOneBlock => {
                    (1.0, (periods.ceil() as usize).clamp(1, Calendar::MAX_PERIODS))
                }
                Role::HoursATerm => {
                    (periods / f64::from(weeks.count()) / duration as f64, duration)
                }
                _ => (periods / duration as f64, duration),
            }
        };
        Some(Share {
            kind,
            quarters: self.quarters(field, per_week)?,
            duration,
            anchor: Some(field.cell.anchor),
        })
    }

    fn amounts(&mut self, entry: Entry<'a>) -> Option<Vec<Amount<'a>>> {
        use Role::*;
        let roles = [
            Column::PerWeek.into(),
            HoursByType,
            HoursAWeek,
            HoursATerm,
            Hours,
            Credits,
            CreditsInOneBlock,
        ];
        let roles = &roles[..if entry.table().is_clean { 1 } else { roles.len() }];
        let mut amounts = Vec::new();
        for field in roles.iter().flat_map(|&role| entry.fields(role)) {
            let heading = field
                .table
                .layout
                .headings
                .iter()
                .find(|heading| heading.index == field.cell.column);
            let kind = heading.and_then(|heading| heading.lesson_type.as_deref());
            let found = match field.role {
                _ if field.is_placeholder(field.text()) => Vec::new(),
                // `NC` or `by arrangement` among credits.
                _ if !field.table.is_clean
                    && field.cell.content == Content::Text
                    && (!has_digit(field.text())
                        || matches!(field.role, Credits)
                            && field.number().is_none()
                            && sum(field.text()).is_none()) =>
                {
                    self.diagnostics.warn(
                        field.place(),
                        phrase!("reading.load_in_words", text = shown(field.text())),
                        "reading.load_in_words_fix",
                    );
                    Vec::new()
                }
                HoursByType => self.hours_by_type(field)?,
                Plain(_) if field.table.is_clean => {
                    vec![(field, kind, self.number(field, 0.25..=MOST_PER_WEEK)?)]
                }
                _ => vec![(
                    field,
                    kind,
                    sum(field.text()).or_else(|| self.number(field, 0.0..=MOST_HOURS))?,
                )],
            };
            // A load that a project file gives the row replaces the sheet's.
            if heading.is_none() {
                return Some(found);
            }
            amounts.extend(found);
        }
        Some(amounts)
    }

    /// `3-1-0-0-4`. What follows the types that have names, such as self-study and credits, is not
    /// taught.
    fn hours_by_type(&mut self, field: Field<'a>) -> Option<Vec<Amount<'a>>> {
        let stated = &field.table.plan.types;
        let types = if stated.is_empty() {
            DEFAULT_TYPES.to_vec()
        } else {
            stated.iter().map(String::as_str).collect()
        };
        let hours = |part: &str| {
            number(part.trim())
                .filter(|it| (0.0..=MOST_HOURS).contains(it))
                .or_else(|| says_nothing(part).then_some(0.0))
        };
        let parts = field.text().trim_matches(['(', ')']).split(['-', '+', ':', '/', '–']);
        let numbers = parts
            .map(hours)
            .collect::<Option<Vec<_>>>()
            .filter(|_| field.cell.content != Content::Date);
        let numbers = numbers.or_else(|| self.refuse(field, "input.want_hours_by_type"))?;
        let what = phrase!("input.hours_by_type", types = types.join(", "));
        self.diagnostics.assume(field.table.place(None, None), what);
        Some(
            types
                .into_iter()
                .zip(numbers)
                .map(|(kind, hours)| (field, Some(kind), hours))
                .collect(),
        )
    }

    fn quarters(&mut self, field: Field, per_week: f64) -> Option<u32> {
        let quarters = (per_week * 4.0).round().max(1.0);
        let is_exact = (quarters - per_week * 4.0).abs() < 1e-6;
        if per_week > MOST_PER_WEEK {
            return self.refuse(field, phrase!("input.want_smaller_load", most = MOST_PER_WEEK));
        } else if !is_exact && field.table.is_clean {
            return self.refuse(field, "input.want_quarters");
        } else if !is_exact {
            self.diagnostics.note(field.place(), "input.load_rounded");
        }
        Some(quarters as u32)
    }

    fn hours_per_period(&mut self, field: Field) -> f64 {
        if let Some(hours) = self.hours_per_period {
            return hours;
        }
        // Where the headers are Cyrillic, a period is a pair of academic hours.
        let has_cyrillic =
            || field.table.layout.headings.iter().any(|it| it.header.contains(is_cyrillic));
        let is_double =
            self.period_minutes().map_or_else(has_cyrillic, |minutes| minutes >= DOUBLE_PERIOD);
        let hours = if is_double { "input.two_hours" } else { "input.one_hour" };
        self.diagnostics.assume(
            field.table.place(None, None),
            phrase!("input.hours_per_period", hours = Phrase::from(hours)),
        );
        *self.hours_per_period.insert(if is_double { 2.0 } else { 1.0 })
    }

    fn period_minutes(&self) -> Option<u16> {
        self.model.calendar.bells.first().map(|bell| bell.end - bell.start)
    }

    fn duration(&mut self, entry: Entry<'a>) -> Option<usize> {
        if let Some(field) = entry.meant(Column::Duration) {
            let is_fraction = |periods: &f64| {
                !field.table.is_clean && (0.1..60.0).contains(periods) && periods.fract() != 0.0
            };
            let Some(periods) = number(field.text()).filter(is_fraction) else {
                return self.whole(field, 1..=1000).map(|periods| periods as usize);
            };
            self.diagnostics.note(field.place(), "input.duration_rounded");
            return Some(periods.ceil() as usize);
        }
        let field = entry.meant(Column::Minutes)?;
        let minutes =
            minutes_in(field.text()).or_else(|| self.refuse(field, "input.want_minutes"))?;
        let period = self.period_minutes().map_or_else(|| self.shortest_meeting(entry), f64::from);
        Some((minutes / period).round() as usize)
    }

    /// Without bells, a period is as long as the shortest meeting.
    fn shortest_meeting(&mut self, entry: Entry<'a>) -> f64 {
        *self.shortest_meeting.get_or_insert_with(|| {
            let table = entry.table();
            let lengths =
                table.rows.iter().flat_map(|row| table.cells(row, Column::Minutes.into()));
            let shortest = lengths
                .filter_map(|cell| minutes_in(&cell.text))
                .fold(f64::MAX, f64::min)
                .max(30.0);
            self.diagnostics
                .assume(table.place(None, None), phrase!("input.period_length", shortest));
            shortest
        })
    }
}

/// `2+1`.
fn sum(text: &str) -> Option<f64> {
    let hours = |part: &str| number(part.trim()).filter(|hours| (0.0..=MOST_HOURS).contains(hours));
    text.contains('+').then(|| text.split('+').map(hours).sum())?
}

fn planned_duration(entry: Entry, kind: Option<&str>) -> Option<usize> {
    let kind = kind.or_else(|| entry.field(Column::Type).map(Field::text))?;
    entry
        .table()
        .plan
        .durations
        .iter()
        .find(|(name, _)| fold(name) == fold(kind))
        .map(|(_, &periods)| periods.into())
}
