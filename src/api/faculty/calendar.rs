//! The week and the term.

use super::row::{Row, joined, list, unless_empty};
use super::time::{Time, times};

/// The days, periods and weeks. What is not stated is assumed, with a note: Monday to Friday, 6
/// periods and 16 weeks.
///
/// Dates are written `2026-09-01`, and clock times `09:00`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Calendar(pub(super) Row);

impl Calendar {
    /// A calendar that states nothing yet.
    pub fn new() -> Calendar {
        Calendar::default()
    }

    /// The names of the days, in order.
    pub fn days(self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        Self(self.0.require("days", unless_empty(list(names))))
    }

    /// So many periods a day, without bell times.
    pub fn periods(self, count: usize) -> Self {
        Self(self.0.set("periods", count))
    }

    /// The start and the end of each period, in place of a count. Travel times need them.
    pub fn bells(
        self,
        bells: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<str>)>,
    ) -> Self {
        let bells =
            bells.into_iter().map(|bell| format!("{}-{}", bell.0.as_ref(), bell.1.as_ref()));
        Self(self.0.require("periods", unless_empty(joined(bells, "; "))))
    }

    /// A name for each period, where its number or its times will not do.
    pub fn period_names(self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        Self(self.0.set("period names", list(names)))
    }

    /// The weeks in the term.
    pub fn weeks(self, count: usize) -> Self {
        Self(self.0.set("weeks", count))
    }

    /// Times when nobody has lessons, which never count as gaps.
    pub fn breaks(self, breaks: impl IntoIterator<Item = Time>) -> Self {
        Self(self.0.set("breaks", times(breaks)))
    }

    /// A date in week 1. Calendar files need it.
    pub fn start(self, date: impl AsRef<str>) -> Self {
        Self(self.0.set("start", date.as_ref()))
    }

    /// For calendar files, such as `Europe/Berlin`.
    pub fn time_zone(self, name: impl AsRef<str>) -> Self {
        Self(self.0.set("time zone", name.as_ref()))
    }

    /// Dates that calendar files leave out.
    pub fn holidays(self, dates: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let dates = dates.into_iter().map(|date| date.as_ref().to_owned());
        Self(self.0.set("holidays", joined(dates, "; ")))
    }
}
