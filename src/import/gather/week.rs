//! The days, periods and weeks of an earlier timetable.

use std::collections::BTreeSet;

use chrono::{Datelike, Days, NaiveDate};

use super::bells::{self, Uses};
use crate::import::Shape;
use crate::import::shape::{Meeting, Timetable};
use crate::import::values::{Slot, commonest};
use crate::import::words::WEEKDAYS;
use crate::model::notation::bells_text;
use crate::model::{Bell, Calendar, Weeks, stretch};

/// What the settings say themselves, which holds against what is found.
#[derive(Clone, Debug, Default)]
pub(in crate::import) struct Stated {
    pub bells: Vec<Bell>,
    pub weeks: Option<usize>,
    pub is_russian: bool,
}

pub(in crate::import) struct Week {
    days: BTreeSet<u8>,
    pub bells: Vec<Bell>,
    periods: usize,
    /// 1 where periods are numbered from 0.
    shift: u8,
    /// Where a time has no end, it takes this many minutes.
    length: u16,
    /// The Monday of week 1, where the meetings have dates in several weeks.
    monday: Option<NaiveDate>,
    weeks: Option<usize>,
}

const FRIDAY: u8 = 4;
const SUNDAY: u8 = 6;
const RUSSIAN_DAYS: [&str; 7] = ["Пн", "Вт", "Ср", "Чт", "Пт", "Сб", "Вс"];

impl Week {
    pub fn of(timetables: &[&Timetable], stated: &Stated) -> Week {
        let meetings = || timetables.iter().flat_map(|it| &it.meetings);
        let slots = || {
            meetings()
                .map(|it| (it.slot, 1))
                .chain(timetables.iter().flat_map(|it| &it.bells).map(|&it| (it, 0)))
        };
        let (length, mut uses) = (usual_length(slots().map(|it| it.0)), Uses::new());
        for (slot, count) in slots() {
            time(slot, length).into_iter().for_each(|time| *uses.entry(time).or_default() += count);
        }
        // A short time that nothing is held at is a break.
        let longest = uses.keys().map(|time| time.1 - time.0).max().unwrap_or(0);
        uses.retain(|time, count| *count > 0 || time.1 - time.0 > 30 || longest <= 30);
        let numbered = || {
            slots().filter_map(|(slot, _)| {
                if let Slot::Periods(first, last) = slot { Some((first, last)) } else { None }
            })
        };
        let shift = u8::from(numbered().any(|periods| periods.0 == 0));
        let highest = numbered().map(|periods| usize::from(periods.1 + shift)).max().unwrap_or(0);
        let mut axes = Uses::new();
        let on_axes =
            timetables.iter().filter(|it| it.layout.shape == Shape::Grid).flat_map(|it| &it.bells);
        on_axes
            .filter_map(|&slot| time(slot, length))
            .filter(|time| uses.contains_key(time))
            .for_each(|time| *axes.entry(time).or_default() += 1);
        let found = || bells::of_axes(&axes, &uses).unwrap_or_else(|| bells::bells(&uses));
        let bells = if stated.bells.is_empty() && !uses.is_empty() {
            found()
        } else {
            stated.bells.clone()
        };
        let mut week = Week {
            days: meetings()
                .map(|it| it.day)
                .chain(timetables.iter().flat_map(|it| it.days.iter().copied()))
                .collect(),
            periods: bells.len().max(highest),
            monday: first_monday(meetings()),
            weeks: stated.weeks,
            bells,
            shift,
            length,
        };
        let named = meetings()
            .map(|it| week.weeks_of(it))
            .filter(|weeks| weeks.0 >> Calendar::MAX_WEEKS == 0);
        let last = named.filter_map(|weeks| weeks.numbers().last()).max();
        let least = if meetings().all(|it| week.weeks_of(it).0 >> Calendar::MAX_WEEKS == 0) {
            1
        } else {
            Calendar::default().weeks
        };
        week.weeks = week.weeks.or(last.map(|last| last.max(least)));
        week
    }

    /// The settings that the timetable gives.
    pub fn settings(&self, stated: &Stated) -> Vec<(&'static str, String)> {
        let names = if stated.is_russian { RUSSIAN_DAYS } else { WEEKDAYS };
        let days: Vec<_> =
            self.ordered_days().into_iter().map(|day| names[usize::from(day)]).collect();
        let periods = if self.bells.len() == self.periods {
            bells_text(&self.bells)
        } else {
            self.periods.to_string()
        };
        let mut settings = vec![("days", days.join("; ")), ("periods", periods)];
        settings.extend(self.weeks.map(|weeks| ("weeks", weeks.to_string())));
        settings.extend(self.monday.map(|monday| ("start", monday.to_string())));
        settings
    }

    /// A weekday between two others is a day of the week too, unless the week runs over Sunday.
    fn ordered_days(&self) -> Vec<u8> {
        let Some((&first, &last)) = self.days.first().zip(self.days.last()) else {
            return Vec::new();
        };
        match (last == SUNDAY, self.days.contains(&FRIDAY)) {
            (false, _) => (first..=last).collect(),
            (true, true) => self.days.iter().copied().collect(),
            (true, false) => {
                self.days.range(FRIDAY..).chain(self.days.range(..FRIDAY)).copied().collect()
            }
        }
    }

    pub fn term(&self) -> Weeks {
        Weeks(stretch(0, self.weeks.unwrap_or(Calendar::default().weeks)))
    }

    /// The first period, counted from 0, and how many.
    pub fn periods_of(&self, slot: Slot) -> (usize, usize) {
        match (slot, time(slot, self.length)) {
            (Slot::Periods(first, last), _) => {
                (usize::from(first + self.shift) - 1, usize::from(last.saturating_sub(first)) + 1)
            }
            (_, Some(time)) => bells::periods(&self.bells, time),
            (_, None) => (0, 1),
        }
    }

    /// Whether a time is that of the periods that it is given.
    pub fn fits(&self, slot: Slot) -> bool {
        time(slot, self.length).map_or(!slot.is_clock(), |time| bells::fits(&self.bells, time))
    }

    /// Empty for a date that is too far from the others.
    pub fn weeks_of(&self, meeting: &Meeting) -> Weeks {
        let number = |(date, monday): (NaiveDate, NaiveDate)| {
            usize::try_from((date - monday).num_days().div_euclid(7) + 1).unwrap_or(0)
        };
        let dated = meeting
            .date
            .zip(self.monday)
            .map(number)
            .map(|it| Weeks::only(if it > Calendar::MAX_WEEKS { 0 } else { it }));
        dated.or(meeting.parts.weeks).unwrap_or(Weeks::EVERY)
    }
}

fn time(slot: Slot, length: u16) -> Option<(u16, u16)> {
    let Slot::Clock { start, end } = slot else { return None };
    Some((start, end.unwrap_or(start + length).min(24 * 60))).filter(|time| time.0 < time.1)
}

/// The commonest step from one start to the next.
fn usual_length(slots: impl Iterator<Item = Slot>) -> u16 {
    let starts: BTreeSet<_> = slots.filter(|slot| slot.is_clock()).map(Slot::start).collect();
    let steps = starts.iter().zip(starts.iter().skip(1)).map(|(one, next)| next - one);
    commonest(steps.filter(|step| (30..=180).contains(step))).unwrap_or(60)
}

/// Dates in one week only tell the days. Stray ones, a year from the others, do not move the term.
fn first_monday<'m>(meetings: impl Iterator<Item = &'m Meeting>) -> Option<NaiveDate> {
    let monday = |date: NaiveDate| {
        date.checked_sub_days(Days::new(date.weekday().num_days_from_monday().into()))
    };
    let mut mondays: Vec<_> = meetings.filter_map(|meeting| monday(meeting.date?)).collect();
    mondays.sort_unstable();
    let middle = *mondays.get(mondays.len() / 2)?;
    let first = *mondays
        .iter()
        .find(|&&monday| (middle - monday).num_weeks() < Calendar::MAX_WEEKS as i64 / 2)?;
    (Some(&first) != mondays.last()).then_some(first)
}
