//! The cells that hold times and weeks.

use std::borrow::Cow;

use super::Builder;
use super::entry::{DATE_FIX, Entry, Field};
use crate::import::cells::Content;
use crate::import::text::{did_you_mean, nearest, shown};
use crate::import::words::time_word;
use crate::model::notation::{Fit, Misread, TimeReader, clock_text};
use crate::model::{Closure, Column, Times, Weeks};
use crate::words::{Phrase, phrase};

pub(super) const TIMES_FIX: &str = "input.times_fix";
const WEEKS_FIX: &str = "input.weeks_fix";
const BELLS_FIX: &str = "input.no_bells_fix_or_project";

impl<'a> Builder<'a> {
    /// The row's `unavailable` and `available` times.
    pub(super) fn closures(&mut self, entry: Entry<'a>) -> Vec<Closure> {
        let mut closures = Vec::new();
        for (column, fit) in
            [(Column::Unavailable, Fit::Touching), (Column::Available, Fit::Within)]
        {
            let Some((field, text)) = self.joined_time(entry, column) else { continue };
            let Some(times) = self.times_in(field, &text, fit) else { continue };
            let closed = if column == Column::Available {
                times.complement(&self.model.calendar)
            } else {
                times
            };
            closures.push(Closure { closed, column, origin: entry.origin() });
        }
        closures
    }

    /// The text of all cells with a meaning. A day and its hours in columns of their own make one
    /// time.
    pub(super) fn joined_time(
        &mut self,
        entry: Entry<'a>,
        column: Column,
    ) -> Option<(Field<'a>, Cow<'a, str>)> {
        let is_meant =
            |field: &Field| field.text() == "none" || !field.is_placeholder(field.text());
        let mut fields = entry.fields(column).filter(is_meant);
        let first = fields.next()?;
        let mut text = self.time_text(first);
        for field in fields {
            let more = self.time_text(field);
            let goes_on = more.starts_with(|c: char| c.is_ascii_digit())
                || !text.contains(char::is_alphabetic);
            text = Cow::Owned(format!("{text}{}{more}", if goes_on { " " } else { "; " }));
        }
        Some((first, text))
    }

    pub(super) fn time_text(&mut self, field: Field<'a>) -> Cow<'a, str> {
        let (text, range) = (field.text(), field.cell.as_typed());
        if field.cell.content == Content::Date && range != text {
            self.diagnostics.warn(
                field.place(),
                phrase!("input.date_as_range", text, range),
                DATE_FIX,
            );
        }
        range
    }

    pub(super) fn times(&mut self, field: Field<'a>) -> Option<Times> {
        let text = self.time_text(field);
        self.times_in(field, &text, Fit::Touching)
    }

    pub(super) fn times_in(&mut self, field: Field, text: &str, fit: Fit) -> Option<Times> {
        let mut reader = TimeReader::new(&self.model.calendar, time_word);
        let times = reader.times(text, fit);
        if reader.met_other_day && times.is_ok() {
            let what = phrase!("input.other_day", days = self.model.calendar.days.join(", "));
            self.diagnostics.warn(field.place(), what, "input.other_day_fix");
        }
        times.map_err(|misread| self.misread(field, &misread, TIMES_FIX)).ok()
    }

    pub(super) fn weeks(&mut self, field: Field<'a>) -> Option<Weeks> {
        let text = self.time_text(field);
        let weeks = TimeReader::new(&self.model.calendar, time_word).weeks(&text);
        weeks.map_err(|misread| self.misread(field, &misread, WEEKS_FIX)).ok()
    }

    pub(super) fn misread(&mut self, field: Field, misread: &Misread, fix: impl Into<Phrase>) {
        let near = match misread {
            Misread::NoBells => {
                return self.diagnostics.error(field.place(), reason(misread), BELLS_FIX);
            }
            Misread::UnknownWord(word) => {
                let days = self.model.calendar.days.iter().map(String::as_str);
                did_you_mean(nearest(word, days.chain(["odd", "even", "weeks"])))
            }
            _ => Phrase::default(),
        };
        let what =
            phrase!("input.misread", text = shown(field.text()), misread = reason(misread), near);
        self.diagnostics.error(field.place(), what, fix);
    }
}

fn reason(misread: &Misread) -> Phrase {
    match misread {
        Misread::UnknownWord(word) => phrase!("input.unknown_word", word),
        Misread::NoSuchPeriod(number, most) => phrase!("input.no_such_period", number, most),
        Misread::NoSuchWeek(number, most) => phrase!("input.no_such_week", number, most),
        Misread::NoWeek => "input.no_week".into(),
        Misread::NoBells => "input.no_bells".into(),
        Misread::NoPeriodAt(minutes) => phrase!("input.no_period_at", time = clock_text(*minutes)),
        Misread::Backwards => "input.backwards".into(),
        Misread::Ambiguous => "input.ambiguous".into(),
        Misread::NotOneStart => "input.not_one_start".into(),
        Misread::Malformed => "input.malformed".into(),
    }
}
