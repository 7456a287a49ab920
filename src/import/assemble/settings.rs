//! The settings: the calendar, and the few choices that are not about one lesson.

use rustc_hash::FxHashMap;

use super::entry::Field;
use super::{Builder, dates};
use crate::import::table::{Holds, Role};
use crate::import::text::{did_you_mean, fold, nearest, number, shown};
use crate::import::words::{self, CELL_WORDS, WEEKDAYS};
use crate::import::{Diagnostics, Place};
use crate::model::notation::{SETTINGS, items, parse_clock, unquote};
use crate::model::{Bell, Calendar, Column};
use crate::words::{Phrase, phrase};

const BELLS: &str = "input.want_bells";
const DATE: &str = "input.want_date";

impl<'a> Builder<'a> {
    /// Says whether the default preferences apply.
    pub(super) fn read_settings(&mut self) -> bool {
        let stated = self.stated_settings();
        let get = |key| stated.get(key).copied();
        self.read_calendar(get("days"), get("periods"), get("weeks"));
        self.model.name = get("name").map(|field| field.name().into_owned()).unwrap_or_default();
        self.model.language =
            get("language").and_then(|field| self.language(field)).unwrap_or_default();
        self.model.left_out = get("left out").map(listed_names).unwrap_or_default();
        self.hours_per_period =
            get("hours per period").and_then(|field| self.number(field, 0.25..=8.0));
        self.model.calendar.period_names =
            get("period names").and_then(|it| self.period_names(it)).unwrap_or_default();
        self.model.calendar.breaks =
            get("breaks").and_then(|field| self.times(field)).unwrap_or_default();
        self.model.calendar.start =
            get("start").and_then(|it| dates::date(it.text()).or_else(|| self.refuse(it, DATE)));
        self.model.calendar.time_zone = get("time zone").and_then(|field| self.time_zone(field));
        self.model.calendar.holidays =
            get("holidays").and_then(|field| self.holidays(field)).unwrap_or_default();
        get("default preferences").and_then(|field| self.switch(field)).unwrap_or(true)
    }

    /// Each setting's value. Those of a project file come last, and replace those of a sheet.
    fn stated_settings(&mut self) -> FxHashMap<&'static str, Field<'a>> {
        let mut stated: FxHashMap<_, Field> = FxHashMap::default();
        for entry in self.entries(Holds::Settings) {
            self.check_cells(entry);
            let key = self.required(entry, Role::Key).and_then(|field| self.setting_named(field));
            let (Some(key), Some(value)) = (key, entry.field(Column::Value)) else { continue };
            let earlier = stated.insert(key, Field { role: Role::Setting(key), ..value });
            if earlier.is_some_and(|it| {
                it.text() != value.text() && it.table.is_project == value.table.is_project
            }) {
                self.diagnostics.error(
                    value.place(),
                    phrase!("input.setting_twice", key = Phrase::term(key)),
                    "input.setting_twice_fix",
                );
            }
        }
        stated
    }

    fn setting_named(&mut self, field: Field) -> Option<&'static str> {
        let folded = fold(field.text());
        let key = SETTINGS
            .into_iter()
            .find(|key| fold(key) == folded)
            .or_else(|| words::SETTINGS.meaning(&folded));
        if key.is_none() {
            let near = nearest(&folded, SETTINGS);
            let what =
                phrase!("input.no_setting", name = shown(field.text()), near = did_you_mean(near));
            let report = if near.is_some() { Diagnostics::error } else { Diagnostics::warn };
            report(
                &mut self.diagnostics,
                field.place(),
                what,
                phrase!("input.no_setting_fix", known = SETTINGS.join(", ")),
            );
        }
        key
    }

    /// After a wrong setting the calendar is as large as can be, so that no time is blamed for it.
    fn read_calendar(
        &mut self,
        days: Option<Field<'a>>,
        periods: Option<Field<'a>>,
        weeks: Option<Field<'a>>,
    ) {
        let mut assumed = Vec::new();
        match days {
            Some(field) => {
                self.model.calendar.days = self.days(field).unwrap_or_else(|| first_weekdays(7))
            }
            None => assumed.push("input.assumed_days".into()),
        }
        match periods {
            Some(field) => {
                self.model.calendar.periods = self.periods(field).unwrap_or(Calendar::MAX_PERIODS)
            }
            None if self.read_bell_rows() => {}
            None => assumed.push(phrase!("input.assumed_periods", n = self.model.calendar.periods)),
        }
        let counts = self
            .entries(Holds::Lessons)
            .filter_map(|entry| number(entry.field(Role::WeekCount)?.text()));
        self.model.calendar.weeks = match weeks {
            Some(field) => self
                .whole(field, 1..=Calendar::MAX_WEEKS as u32)
                .map_or(Calendar::MAX_WEEKS, |it| it as usize),
            None => {
                let longest = counts
                    .map(|count| count as usize)
                    .filter(|it| (1..=Calendar::MAX_WEEKS).contains(it))
                    .max();
                let weeks = longest.unwrap_or(self.model.calendar.weeks);
                assumed.push(phrase!("input.assumed_weeks", weeks));
                weeks
            }
        };
        if !assumed.is_empty() {
            self.diagnostics.assume(
                Place::default(),
                phrase!("input.assumed", settings = Phrase::list(assumed)),
            );
        }
    }

    fn days(&mut self, field: Field) -> Option<Vec<String>> {
        let pieces = items(field.text())
            .flat_map(|item| crate::model::notation::split_outside_quotes(item, b','));
        let days: Vec<String> = pieces
            .flat_map(|it| weekday_range(it).unwrap_or_else(|| vec![unquote(it).into()]))
            .collect();
        let is_repeated = |(at, day): (usize, &String)| days[..at].contains(day);
        match number(field.text()) {
            Some(count) if count.fract() == 0.0 && (1.0..=7.0).contains(&count) => {
                Some(first_weekdays(count as usize))
            }
            None if (1..=Calendar::MAX_DAYS).contains(&days.len())
                && !days.iter().enumerate().any(is_repeated) =>
            {
                Some(days)
            }
            _ => self.refuse(field, phrase!("input.want_days", most = Calendar::MAX_DAYS)),
        }
    }

    fn periods(&mut self, field: Field) -> Option<usize> {
        if number(field.text()).is_some() {
            return self.whole(field, 1..=Calendar::MAX_PERIODS as u32).map(|count| count as usize);
        }
        self.set_bells(field, bells_in(field.text()))
    }

    /// Says whether a sheet lists the bells.
    fn read_bell_rows(&mut self) -> bool {
        let mut bells = Vec::new();
        for entry in self.entries(Holds::Bells) {
            let ends = [Column::From, Column::To]
                .map(|column| entry.field(column).map(|field| self.time_text(field)));
            bells.push(bell(&ends.map(Option::unwrap_or_default).join("-")));
        }
        let Some(field) = self.entries(Holds::Bells).find_map(|entry| entry.field(Column::From))
        else {
            return false;
        };
        self.model.calendar.periods =
            self.set_bells(field, bells.into_iter().collect()).unwrap_or(Calendar::MAX_PERIODS);
        true
    }

    fn set_bells(&mut self, field: Field, bells: Option<Vec<Bell>>) -> Option<usize> {
        let is_day = |bells: &Vec<Bell>| {
            (1..=Calendar::MAX_PERIODS).contains(&bells.len())
                && bells.windows(2).all(|pair| pair[0].end <= pair[1].start)
        };
        self.model.calendar.bells = bells.filter(is_day).or_else(|| self.refuse(field, BELLS))?;
        Some(self.model.calendar.bells.len())
    }

    fn period_names(&mut self, field: Field) -> Option<Vec<String>> {
        let periods = self.model.calendar.periods;
        let names = Some(listed_names(field)).filter(|names| names.len() == periods);
        names.or_else(|| self.refuse(field, phrase!("input.want_period_names", periods)))
    }

    fn language(&mut self, field: Field) -> Option<String> {
        let tag = field.text().to_lowercase();
        let language = tag.split(['-', '_']).next().unwrap_or_default();
        match language {
            "english" => Some("en".into()),
            "russian" | "русский" => Some("ru".into()),
            _ if language.len() <= 3 && language.bytes().all(|byte| byte.is_ascii_lowercase()) => {
                Some(tag)
            }
            _ => self.refuse(field, "input.want_language"),
        }
    }

    fn time_zone(&mut self, field: Field) -> Option<String> {
        let names = || chrono_tz::TZ_VARIANTS.iter().map(|zone| zone.name());
        let wanted = field.text().replace(' ', "_");
        let found = names().find(|name| name.eq_ignore_ascii_case(&wanted));
        if found.is_none() {
            let by_city = names().find(|name| {
                name.rsplit('/').next().is_some_and(|city| city.eq_ignore_ascii_case(&wanted))
            });
            let near =
                did_you_mean(by_city.map(|name| (name, 0)).or_else(|| nearest(&wanted, names())));
            let what = phrase!("input.no_time_zone", name = shown(field.text()), near);
            self.diagnostics.error(field.place(), what, "input.no_time_zone_fix");
        }
        found.map(str::to_owned)
    }

    fn holidays(&mut self, field: Field) -> Option<Vec<chrono::NaiveDate>> {
        /// Even a holiday on every day of the longest term takes fewer.
        const MOST_BYTES: usize = 10_000;
        let of_item = |item: &str| {
            let pieces = || {
                item.split([',', '\n'])
                    .map(|piece| dates::dates(piece.trim()))
                    .collect::<Option<Vec<_>>>()
            };
            dates::dates(item).or_else(|| Some(pieces()?.concat()))
        };
        let found = (field.text().len() <= MOST_BYTES)
            .then(|| items(field.text()).map(of_item).collect::<Option<Vec<_>>>());
        let wanted = "input.want_dates";
        let mut days = found.flatten().or_else(|| self.refuse(field, wanted))?.concat();
        days.sort_unstable();
        days.dedup();
        Some(days)
    }

    fn switch(&mut self, field: Field) -> Option<bool> {
        let found = [true, false]
            .into_iter()
            .find(|&on| CELL_WORDS.means(field.text(), if on { "on" } else { "off" }));
        found.or_else(|| self.refuse(field, "input.want_switch"))
    }
}

fn listed_names(field: Field) -> Vec<String> {
    items(field.text()).map(|name| unquote(name).into_owned()).collect()
}

fn first_weekdays(count: usize) -> Vec<String> {
    WEEKDAYS.into_iter().take(count).map(String::from).collect()
}

pub(in crate::import) fn bells_in(text: &str) -> Option<Vec<Bell>> {
    text.split([';', ',', '\n'])
        .map(str::trim)
        .filter(|piece| !piece.is_empty())
        .map(bell)
        .collect()
}

/// `09:00-10:30`.
fn bell(text: &str) -> Option<Bell> {
    let (start, rest) = parse_clock(text)?;
    let (end, rest) = parse_clock(rest.trim_start_matches([' ', '\u{a0}', '-', '–', '—']))?;
    (start < end && rest.trim_matches([' ', '-']).is_empty()).then_some(Bell { start, end })
}

/// The days of `Mon-Sat`.
fn weekday_range(text: &str) -> Option<Vec<String>> {
    let (first, last) = text.split_once(['-', '–'])?;
    let (first, last) = (words::weekday(first.trim())?, words::weekday(last.trim())?);
    let days = std::iter::successors(Some(first), |day| (*day != last).then(|| day.succ()));
    Some(days.map(|day| day.to_string()).collect())
}
