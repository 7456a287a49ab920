//! Puts the days, periods and weeks of an earlier timetable in today's calendar.

use std::collections::{BTreeMap, BTreeSet};

use super::lookup::Lookup;
use crate::import::words::weekday;
use crate::model::{Calendar, Model, Record, Renamed, Thing, Weeks, stretch};

/// A bell that has moved by at most this many minutes is the same bell.
pub(super) const NEAR: u16 = 20;

/// For each earlier day or period, today's.
type Places = Vec<Option<usize>>;

/// Gives each record today's name of its day and number of its period, and returns what differs.
pub(super) fn restate(records: &mut [Record], lookup: &Lookup) -> Vec<Renamed> {
    let today = &lookup.model.calendar;
    // The records of one file share their calendar.
    let renamed = match records.first().and_then(|record| record.calendar.clone()) {
        Some(old) => {
            let (days, periods) = (days(&old, lookup), periods(&old, today));
            for record in records.iter_mut() {
                restate_day(record, &old, &days, today);
                restate_period(record, &old, &periods, today);
            }
            differences(&old, today, &days, &periods)
        }
        None => shift_table(records, today),
    };
    for record in records {
        if let Some(day) = lookup.day(&record.day) {
            record.day.clone_from(&today.days[day]);
        }
        record.weeks = record.weeks_within(today.term());
    }
    renamed
}

fn restate_day(record: &mut Record, old: &Calendar, days: &Places, today: &Calendar) {
    if let Some(day) = old.days.iter().position(|name| *name == record.day).and_then(|at| days[at])
    {
        record.day.clone_from(&today.days[day]);
    }
}

fn restate_period(record: &mut Record, old: &Calendar, periods: &Places, today: &Calendar) {
    let label = old.period_label(record.period);
    if record.label.is_some() && record.label != label {
        // It was moved on the desk after the calendar had changed.
        record.period = labelled(today, &record.label).unwrap_or(record.period);
    } else if let Some(&period) = periods.get(record.period) {
        record.has_lost_period = period.is_none();
        (record.period, record.label) = (period.unwrap_or(record.period), label);
    }
}

/// The one period with this label.
fn labelled(calendar: &Calendar, label: &Option<String>) -> Option<usize> {
    only((0..calendar.periods).filter(|&at| label.is_some() && calendar.period_label(at) == *label))
}

fn only(mut places: impl Iterator<Item = usize>) -> Option<usize> {
    places.next().filter(|_| places.next().is_none())
}

/// By name, weekday or the number in the name. Other days are known by their place among those.
fn days(old: &Calendar, lookup: &Lookup) -> Places {
    let today = &lookup.model.calendar.days;
    let digits = |name: &str| name.replace(|c: char| !c.is_ascii_digit(), "");
    let known = |name: &String| {
        let such = |is_same: &dyn Fn(&str) -> bool| {
            only((0..today.len()).filter(|&at| is_same(&today[at])))
        };
        (lookup.day(name))
            .or_else(|| such(&|other| weekday(name).is_some() && weekday(other) == weekday(name)))
            .or_else(|| such(&|other| !digits(name).is_empty() && digits(other) == digits(name)))
    };
    let mut days: Places = old.days.iter().map(known).collect();
    // Two earlier days never become one, and a day's own name has the first claim.
    for at in 0..days.len() {
        let is_shared = days.iter().filter(|day| **day == days[at]).count() > 1;
        days[at] = days[at].filter(|&day| !is_shared || today[day] == old.days[at]);
    }
    // A Saturday in place of a Friday is another day, and no new name.
    let is_other_day =
        |at: usize, day: usize| weekday(&old.days[at]).and(weekday(&today[day])).is_some();
    let guesses = by_neighbours(&days, today.len()).into_iter().enumerate();
    guesses.map(|(at, day)| days[at].or(day.filter(|&day| !is_other_day(at, day)))).collect()
}

/// By bell or name where most periods still have theirs. Otherwise the bells were changed, and
/// each period keeps its number.
fn periods(old: &Calendar, today: &Calendar) -> Places {
    let near = |at: usize| {
        let start = old.bells.get(at)?.start;
        only((0..today.bells.len()).filter(|&it| today.bells[it].start.abs_diff(start) <= NEAR))
    };
    let exact: Places = (0..old.periods).map(|at| labelled(today, &old.period_label(at))).collect();
    // As many periods as before, each a little off, are more likely new bells than new periods.
    let close = (0..old.periods).map(|at| near(at).filter(|_| old.periods != today.periods));
    let holds = |places: &Places| {
        let known: Vec<_> = places.iter().flatten().collect();
        2 * known.len() > old.periods.min(today.periods) && known.is_sorted_by(|a, b| a < b)
    };
    let known = [exact, close.collect()].into_iter().find(holds);
    by_neighbours(&known.unwrap_or_else(|| vec![None; old.periods]), today.periods)
}

/// Gives each unknown one the place that keeps its distance from the known one before it, or from
/// the first known one, if that place exists and is free.
fn by_neighbours(known: &Places, count: usize) -> Places {
    let mut places = known.clone();
    let mut neighbour = known.iter().enumerate().find_map(|(at, it)| Some((at, (*it)?)));
    for at in 0..places.len() {
        neighbour = known[at].map(|place| (at, place)).or(neighbour);
        let (from, to) = neighbour.unwrap_or_default();
        let is_before_next = |place: &usize| {
            let next = known[at..].iter().flatten().next();
            *place < count && next.is_none_or(|next| place < next || *next < to)
        };
        let guess = (at + to).checked_sub(from).filter(is_before_next);
        places[at] = known[at].or(guess.filter(|place| !places.contains(&Some(*place))));
    }
    places
}

fn differences(old: &Calendar, today: &Calendar, days: &Places, periods: &Places) -> Vec<Renamed> {
    let pairs = |places: &Places| -> Vec<(usize, usize)> {
        places.iter().enumerate().filter_map(|(at, place)| Some((at, (*place)?))).collect()
    };
    let mut all = Vec::new();
    let mut add = |what, from: String, to: String| all.push(Renamed { what, from, to });
    for (at, day) in pairs(days) {
        add(Thing::Day, old.days[at].clone(), today.days[day].clone());
    }
    for (at, period) in pairs(periods) {
        add(Thing::Period, (at + 1).to_string(), (period + 1).to_string());
        if let Some((from, to)) = old.period_label(at).zip(today.period_label(period)) {
            add(Thing::Time, from, to);
        }
    }
    if old.weeks > 0 {
        add(Thing::Weeks, old.weeks.to_string(), today.weeks.to_string());
    }
    all.retain(|it| it.from != it.to);
    all
}

/// A flat table has no calendar, and a row that was moved by hand keeps its old time. So its times
/// count only where they show that nearly all rows, of several periods, have shifted alike.
fn shift_table(records: &mut [Record], today: &Calendar) -> Vec<Renamed> {
    let mut shifts: BTreeMap<isize, Vec<usize>> = BTreeMap::new();
    for record in records.iter() {
        if let Some(period) = labelled(today, &record.label) {
            let shift = (period as isize).wrapping_sub(record.period as isize);
            shifts.entry(shift).or_default().push(record.period);
        }
    }
    let all: usize = shifts.values().map(Vec::len).sum();
    let is_usual = |periods: &Vec<usize>| {
        periods.len() > 2
            && 4 * periods.len() > 3 * all
            && periods.iter().any(|it| *it != periods[0])
    };
    let Some((shift, _)) = shifts.into_iter().find(|it| it.0 != 0 && is_usual(&it.1)) else {
        return Vec::new();
    };
    let mut moved = BTreeSet::new();
    for record in records {
        match record.period.checked_add_signed(shift).filter(|&period| period < today.periods) {
            Some(period) => {
                _ = moved.insert((std::mem::replace(&mut record.period, period), period))
            }
            None => record.has_lost_period = true,
        }
    }
    let number = |period: usize| period.saturating_add(1).to_string();
    let renamed = |(from, to)| Renamed { what: Thing::Period, from: number(from), to: number(to) };
    moved.into_iter().map(renamed).collect()
}

/// A meeting that ran through the whole of a term of another length runs through today's.
pub(super) fn fit_weeks(record: &mut Record, choices: &[Weeks], model: &Model) {
    let old_term = record.calendar.as_ref().map(|old| Weeks(stretch(0, old.weeks)));
    let (Some(had), Some(old_term)) = (record.weeks, old_term.filter(|it| !it.is_empty())) else {
        return;
    };
    let term = model.calendar.term();
    let every_fourth = (0..4).map(|turn| Weeks((u64::MAX / 15) << turn));
    let patterns = Record::WEEK_PATTERNS.into_iter().chain(every_fourth);
    let longer = patterns.filter(|&pattern| pattern & old_term == had).map(|it| it & term);
    let mut fitted = [had & term].into_iter().chain(longer);
    record.weeks = fitted.find(|weeks| choices.contains(weeks)).or(record.weeks);
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;

    fn calendar(days: &str, periods: &str) -> Calendar {
        let names = |text: &str| text.split(' ').map(String::from).collect::<Vec<_>>();
        let period_names = names(periods);
        Calendar {
            days: names(days),
            periods: period_names.len(),
            period_names,
            ..Calendar::default()
        }
    }

    #[test]
    fn a_day_is_known_by_name_weekday_number_or_place() {
        for (old, today, expected) in [
            ("Mon Tue Fri", "Sunday Monday Tuesday Sat", [Some(1), Some(2), None]),
            ("D1 D2 D3", "Day0 Day1 Day2 Day3", [Some(1), Some(2), Some(3)]),
            ("A B C", "Z A X C", [Some(1), Some(2), Some(3)]),
            ("A B C", "A C", [Some(0), None, Some(1)]),
            ("A B C", "X Y Z", [Some(0), Some(1), Some(2)]),
        ] {
            let model = Model { calendar: calendar(today, "a"), ..Model::default() };
            assert_eq!(days(&calendar(old, "a"), &Lookup::of(&model)), expected, "{old} {today}");
        }
    }

    #[test]
    fn a_move_on_the_desk_is_shifted_only_if_it_was_made_before_a_period_was_added() {
        let model = Model { calendar: calendar("A", "new a b c"), ..Model::default() };
        let old = Some(Arc::new(calendar("A", "a b c")));
        let mut records = [None, Some("b"), Some("a")].map(|label| Record {
            period: 1,
            label: label.map(String::from),
            calendar: old.clone(),
            ..Record::default()
        });
        restate(&mut records, &Lookup::of(&model));
        assert_eq!(records.map(|record| record.period), [2, 2, 1]);
    }
}
