//! The days and the hours of a FET file.

use rustc_hash::FxHashSet;

use super::names::{Names, visible};
use super::report::Report;
use super::xml::Element;
use super::{Reading, Unread};
use crate::model::Calendar;
use crate::words::phrase;

/// The days, or the hours of a day.
pub(super) struct Axis<'a> {
    /// The place of the first one of each name.
    pub places: Names<'a, usize>,
    /// As the file spells them.
    pub spellings: Vec<&'a str>,
}

impl<'a> Axis<'a> {
    pub fn days(root: Element<'a>, report: &mut Report) -> Option<Self> {
        let read =
            Axis::read(root, ("Days_List", "Day", "input.a_day"), Calendar::MAX_DAYS, report);
        report.take(root.all("Days_List").next().unwrap_or(root), read)
    }

    pub fn hours(root: Element<'a>, report: &mut Report) -> Option<Self> {
        let names = ("Hours_List", "Hour", "input.an_hour");
        let read = Axis::read(root, names, Calendar::MAX_PERIODS, report);
        report.take(root.all("Hours_List").next().unwrap_or(root), read)
    }

    fn read(
        root: Element<'a>,
        (list, item, noun): (&str, &str, &'static str),
        most: usize,
        report: &mut Report,
    ) -> Reading<Self> {
        // Early versions of FET 5 list bare names.
        let items = root
            .all(list)
            .flat_map(|list| list.all("Name").chain(list.all(item).flat_map(|it| it.all("Name"))));
        let names: Vec<Element> = items.collect();
        if !(1..=most).contains(&names.len()) {
            let what = phrase!("input.fet_list_length", list, most, n = names.len());
            return Err(Unread::Mistake(what));
        }
        let mut places = Names::of(noun);
        for (at, name) in names.iter().enumerate() {
            if let Err(twice) = places.add(name.text(), at) {
                report.warn(name.line(), twice, "input.fet_time_twice_fix");
            }
        }
        Ok(Axis { places, spellings: names.into_iter().map(Element::text).collect() })
    }

    pub fn find(&self, name: &str) -> Reading<usize> {
        self.places.find(name)
    }

    /// Names that all differ, since a timetable is read back by them.
    fn distinct_names(&self) -> Vec<String> {
        let mut taken = FxHashSet::default();
        let distinct = |spelling: &&str| {
            let name = visible(spelling.trim());
            let numbered = (2..).map(|count| format!("{name} ({count})"));
            let mut names = [name.clone()].into_iter().chain(numbered);
            names.find(|name| taken.insert(name.clone())).unwrap_or_default()
        };
        self.spellings.iter().map(distinct).collect()
    }

    /// What a constraint must say to mean each one. Nothing can mean the second of one name.
    pub fn references(&self) -> Vec<Option<String>> {
        let reference =
            |(at, &name): (usize, &&str)| (self.places.get(name) == Some(at)).then(|| name.into());
        self.spellings.iter().enumerate().map(reference).collect()
    }
}

pub(super) fn calendar(days: &Axis, hours: &Axis) -> Calendar {
    let names = hours.distinct_names();
    let are_numbers = (1..).zip(&names).all(|(number, name)| name.parse() == Ok(number));
    Calendar {
        days: days.distinct_names(),
        periods: names.len(),
        period_names: if are_numbers { Vec::new() } else { names },
        weeks: 1,
        ..Calendar::default()
    }
}
