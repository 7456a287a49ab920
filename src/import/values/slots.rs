//! When in a day something is held: by the clock, or by the numbers of periods.

use std::borrow::Cow;
use std::ops::Range;

use regex::Captures;

use super::{letters, pattern};
use crate::import::words::MARKS;

const DAY: u16 = 24 * 60;
const HALF_DAY: u16 = 12 * 60;
/// Nobody teaches before this, so an earlier time is one of the afternoon.
const EARLIEST: u16 = 6 * 60;
const LONGEST: u16 = 13 * 60;
/// A label may have this many letters beside its time: `1 пара`, `Period 3`.
const MOST_LETTERS: usize = 12;
const MOST_PERIODS: u8 = 24;

const HALF: &str = r"(?:\s*([aApP])\.?\s?[mM]\b\.?)?";
const DASH: &str = r"(?:\s*(?:[-–—−~/]+|(?i:to|a|à|às|as|al|до|по|bis|s/d|sd|hasta))\s*|\s+)";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(in crate::import) enum Slot {
    /// Minutes after midnight.
    Clock { start: u16, end: Option<u16> },
    /// The first and the last, counted from 1.
    Periods(u8, u8),
}

impl Slot {
    /// A cell that holds a time and little else.
    pub fn of(text: &str) -> Option<Slot> {
        if text.len() > 80 || letters(text) > MOST_LETTERS + 4 {
            return None;
        }
        let text = without_dates(text);
        let found =
            clock_range_in(&text).or_else(|| compact_range(&text)).or_else(|| clock_in(&text));
        match found {
            Some((span, slot)) => {
                (letters(&text) - letters(&text[span]) <= MOST_LETTERS).then_some(slot)
            }
            None => periods(&text),
        }
    }

    /// As `of`, in a column that is known to hold times, where `800` is eight o'clock and 0.5 is
    /// noon.
    pub fn of_known(text: &str) -> Option<Slot> {
        // `67890` is periods 6 to 10.
        let digits: Vec<_> = text
            .bytes()
            .map(|byte| if byte == b'0' { 10 } else { byte.wrapping_sub(b'0') })
            .collect();
        if text.parse::<u32>().is_ok_and(|it| it > 24)
            && digits.windows(2).all(|pair| pair[0] + 1 == pair[1])
        {
            return Some(Slot::Periods(digits[0], digits[digits.len() - 1]));
        }
        let start = match text.parse::<f64>() {
            Ok(number) if (600.0..2400.0).contains(&number) => compact(text),
            Ok(fraction) if (0.2..1.0).contains(&fraction) => {
                Some((fraction * f64::from(DAY)).round() as u16)
            }
            Ok(number) if number.fract() != 0.0 => return Slot::of(&format!("{number:.2}")),
            _ => return Slot::of(text),
        };
        Some(Slot::Clock { start: start?, end: None })
    }

    /// What follows the name of a day. A room may come after the time.
    pub(super) fn after_day(text: &str) -> Option<Slot> {
        let text = text.trim_matches(|c: char| !c.is_alphanumeric());
        Slot::of(text).or_else(|| clock_range_in(text).map(|found| found.1))
    }

    pub fn is_clock(self) -> bool {
        matches!(self, Slot::Clock { .. })
    }

    /// What slots of one kind are ordered by.
    pub fn start(self) -> u16 {
        match self {
            Slot::Clock { start, .. } => start,
            Slot::Periods(first, _) => first.into(),
        }
    }

    /// From the start of this one to the end of a later one.
    pub fn through(self, last: Slot) -> Slot {
        match (self, last) {
            (Slot::Clock { start, .. }, Slot::Clock { end, .. }) => {
                Slot::Clock { start, end: end.filter(|&it| it > start) }
            }
            (Slot::Periods(first, _), Slot::Periods(_, last)) => {
                Slot::Periods(first, last.max(first))
            }
            _ => self,
        }
    }

    /// With the end that another cell gives.
    pub fn until(self, end: Slot) -> Slot {
        match (self, end) {
            (Slot::Clock { start, .. }, Slot::Clock { start: end, .. }) => {
                span(start, end).unwrap_or(self)
            }
            _ => self.through(end),
        }
    }

    /// Reads bare numbers as their neighbours suggest: `9-10` among `8-9` is an hour, and among
    /// `10-45` a time of day.
    pub fn settle(slots: &mut [&mut Slot]) {
        let clocks = slots.iter().filter(|slot| slot.is_clock()).count();
        let starts_only =
            slots.iter().filter(|slot| matches!(slot, Slot::Clock { end: None, .. })).count();
        let ranges = || {
            slots
                .iter()
                .filter_map(|it| if let Slot::Periods(a, b) = **it { Some((a, b)) } else { None })
        };
        let are_hours = ranges().all(|(first, last)| first != last) && {
            let ends: u64 = ranges().fold(0, |all, range| all | 1 << range.1);
            ranges().any(|range| range.0 >= 7)
                && ranges().filter(|it| ends >> it.0 & 1 == 1).count() * 2 >= ranges().count()
        };
        let are_late = ranges().all(|range| range.0 >= 7) && ranges().any(|range| range.0 >= 12);
        let mostly_clocks = clocks * 2 > slots.len();
        for slot in slots {
            let Slot::Periods(first, last) = **slot else { continue };
            let (hours, other) = (u16::from(first) * 60, u16::from(last));
            if first != last && mostly_clocks && starts_only * 2 > clocks {
                **slot = Slot::Clock { start: afternoon(hours + other), end: None };
            } else if first != last && (mostly_clocks || are_hours || are_late) {
                **slot = span(afternoon(hours), other * 60).unwrap_or(**slot);
            } else if are_late {
                **slot = Slot::Clock { start: hours, end: None };
            }
        }
    }

    /// The slot after `before` on an axis: `6.30-7.30` that follows `5.30-6.30` is in the evening
    /// too.
    pub fn following(self, before: Slot) -> Slot {
        let (Slot::Clock { start, end }, Slot::Clock { start: earlier, end: ended }) =
            (self, before)
        else {
            return self;
        };
        // `11.25 pm` after `11.00 am` is a slip.
        if let Some(start) = start
            .checked_sub(HALF_DAY)
            .filter(|start| start.abs_diff(ended.unwrap_or(earlier + 60)) <= 15)
        {
            return Slot::Clock { start, end: end.map(|end| end - HALF_DAY) };
        }
        let goes_on =
            start < earlier && (start + HALF_DAY).abs_diff(ended.unwrap_or(earlier + 60)) <= 15;
        let later =
            Slot::Clock { start: start + HALF_DAY, end: end.map(|end| (end + HALF_DAY).min(DAY)) };
        if goes_on && start < HALF_DAY { later } else { self }
    }
}

/// With spaces in place of dates, and no time zone. Both can look like one end of a range, as
/// `12-13 07:15` does in `2021-12-13 07:15`.
fn without_dates(text: &str) -> Cow<'_, str> {
    let west = pattern!(r"^(\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d)-\d\d:\d\d$").captures(text);
    let text = west.and_then(|found| found.get(1)).map_or(text, |local| local.as_str());
    pattern!(r"\d{4}-\d\d-\d\d[T ]?|[+]\d\d:\d\d$|Z$|\d\d?[./]\d\d?[./]\d{4}")
        .replace_all(text, |found: &Captures| " ".repeat(found[0].len()))
}

/// Where a text has a start and an end by the clock.
pub(in crate::import) fn clock_range_in(text: &str) -> Option<(Range<usize>, Slot)> {
    const FULL: &str = r"(\d\d?)(?:[:.hHч,;]\s?|[- ])(\d\d)(?::\d\d)?(?:\s?[hч]\b\.?)?";
    const LOOSE: &str = r"(\d\d?)(?:[:.](\d\d)|[hH](\d\d)?)?";
    let text = &*without_dates(text);
    let full =
        pattern!(format!(r"(?:^|[^\d.:])({FULL}{HALF}{DASH}{FULL}{HALF})(?:$|[^\d.]|\.\D|\.$)"))
            .captures(text);
    let of_full = |it: Captures| {
        Some((it.get(1)?.range(), range(clock(&it, [2, 3, 3, 4])?, clock(&it, [5, 6, 6, 7])?)?))
    };
    full.and_then(of_full).or_else(|| {
        let loose =
            pattern!(format!(r"(?:^|[^\w.:])({LOOSE}{HALF}{DASH}{LOOSE}{HALF})(?:$|[^\w.])"))
                .captures(text)?;
        let is_marked =
            loose[1].contains([':', 'h', 'H', 'm', 'M']) || loose.get(3).or(loose.get(7)).is_some();
        let has_dash = loose[1].contains(|c: char| "-–—−~taà".contains(c));
        let slot = range(clock(&loose, [2, 3, 4, 5])?, clock(&loose, [6, 7, 8, 9])?)?;
        (is_marked && has_dash).then_some((loose.get(1)?.range(), slot))
    })
}

/// `0700-0859`.
fn compact_range(text: &str) -> Option<(Range<usize>, Slot)> {
    let found = pattern!(r"(?:^|\D)((\d{3,4})\s*[hH]?\s*(?:[-–—~]|to|\n)\s*(\d{3,4}))(?:$|\D)")
        .captures(text)?;
    let slot = span(afternoon(compact(&found[2])?), compact(&found[3])?)?;
    let Slot::Clock { start, end: Some(end) } = slot else { return None };
    (end - start >= 25 && end - start <= 6 * 60).then_some((found.get(1)?.range(), slot))
}

fn compact(text: &str) -> Option<u16> {
    let number: u16 = text.parse().ok()?;
    (number % 100 < 60 && number < 2400).then_some(number / 100 * 60 + number % 100)
}

fn clock_in(text: &str) -> Option<(Range<usize>, Slot)> {
    let found = pattern!(format!(
        r"(?:^|[^\w.:-])((\d\d?)(?:([:.hH-])(\d\d)?(?::\d\d)?)?{HALF})(?:$|[^\w.:-])"
    ));
    let is_time = |it: &Captures| match (
        it.get(3).map(|mark| mark.as_str()),
        it.get(4).map(|it| it.as_str()),
    ) {
        _ if it.get(5).is_some() => true,
        (Some("h" | "H"), _) | (Some(":"), Some(_)) => true,
        (Some("."), Some(minutes)) => minutes.ends_with(['0', '5']),
        // `9-10` and `10-15` may be ranges, which `9-00` and `14-20` are not.
        (Some(_), Some(minutes)) => {
            let (hours, minutes) =
                (it[2].parse::<u8>().unwrap_or(0), minutes.parse::<u8>().unwrap_or(0));
            hours >= 7 && minutes % 5 == 0 && (minutes <= hours || minutes > hours + 5)
        }
        _ => false,
    };
    let found = found.captures_iter(text).find(is_time)?;
    let (start, half) = clock(&found, [2, 4, 4, 5])?;
    Some((found.get(1)?.range(), Slot::Clock { start: in_half(start, half), end: None }))
}

/// The minutes, and whether they are said to be after noon, from the groups for hours, minutes
/// twice over and the half.
fn clock(
    found: &Captures,
    [hours, minutes, other_minutes, half]: [usize; 4],
) -> Option<(u16, Option<bool>)> {
    let hours: u16 = found.get(hours)?.as_str().parse().ok()?;
    let minutes: u16 = found
        .get(minutes)
        .or(found.get(other_minutes))
        .map_or(Ok(0), |it| it.as_str().parse())
        .ok()?;
    let half = found.get(half).map(|it| it.as_str().eq_ignore_ascii_case("p"));
    (minutes < 60 && hours * 60 + minutes <= DAY).then_some((hours * 60 + minutes, half))
}

fn in_half(time: u16, is_after_noon: Option<bool>) -> u16 {
    // People write `12:30 am` for half past noon.
    if is_after_noon == Some(true) && time < HALF_DAY { time + HALF_DAY } else { afternoon(time) }
}

fn afternoon(time: u16) -> u16 {
    if time < EARLIEST && time > 0 { time + HALF_DAY } else { time }
}

fn range(start: (u16, Option<bool>), end: (u16, Option<bool>)) -> Option<Slot> {
    let ends = in_half(end.0, end.1);
    // In `6:00 - 7:15 pm` the mark is for both.
    let late = in_half(start.0, start.1.or(end.1));
    span(
        if late < ends { late } else { in_half(start.0, start.1.filter(|_| late < ends + 600)) },
        ends,
    )
}

/// Systems that must not overlap write `07:00-08:59` or `08:31-09:50`, which mean whole five
/// minutes.
fn span(start: u16, end: u16) -> Option<Slot> {
    let round = |time: u16| if matches!(time % 5, 1 | 4) { (time + 2) / 5 * 5 } else { time };
    let end = if end <= start { end + HALF_DAY } else { end };
    let (start, end) = (round(start), round(end));
    (start < end && end - start <= LONGEST && end <= DAY && start > 0)
        .then_some(Slot::Clock { start, end: Some(end) })
}

/// `3`, `III`, `3 пара`, `3-4`, `7 8`.
fn periods(text: &str) -> Option<Slot> {
    const ROMAN: [&str; 12] =
        ["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII"];
    let mut numbers = Vec::new();
    for word in pattern!(r"\d+|[\p{L}\p{M}]+").find_iter(text).map(|word| word.as_str()) {
        let roman =
            || ROMAN.iter().position(|it| *it == word.replace('І', "I")).map(|at| at as u8 + 1);
        match word.parse::<u8>().ok().or_else(roman) {
            Some(number) => numbers.push(number),
            None if MARKS.means(word, "period") => {}
            None => return None,
        }
    }
    let (&first, &last) = (numbers.first()?, numbers.last()?);
    let is_run = numbers.windows(2).all(|pair| pair[0].checked_add(1) == Some(pair[1]));
    let is_range =
        numbers.len() == 2 && text.contains(['-', '–', '>']) && (first < last || first >= 11);
    let is_plain = !text.contains('.') || numbers.len() == 1 && first < 20;
    (is_plain && numbers.iter().all(|&number| number <= MOST_PERIODS) && (is_run || is_range))
        .then_some(Slot::Periods(first, last))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn clock(start: u16, end: u16) -> Option<Slot> {
        let minutes = |time| time / 100 * 60 + time % 100;
        Some(Slot::Clock { start: minutes(start), end: (end > 0).then(|| minutes(end)) })
    }

    #[test]
    fn times_are_read_as_timetables_spell_them() {
        for (text, slot) in [
            ("9:00-10:25", clock(900, 1025)),
            ("900 - 1025", clock(900, 1025)),
            ("0700-0859", clock(700, 900)),
            ("13:01:00 - 14:20:00", clock(1300, 1420)),
            ("12.30-1.30", clock(1230, 1330)),
            ("8:50 A 9 45", clock(850, 945)),
            ("8-30 - 10-05", clock(830, 1005)),
            ("11:15 - 12:05 p.m.", clock(1115, 1205)),
            ("6:00 - 7:15 pm", clock(1800, 1915)),
            ("8h-10h", clock(800, 1000)),
            ("9am-11am", clock(900, 1100)),
            ("2 пара\n10.10-11.40", clock(1010, 1140)),
            ("14-20", clock(1420, 0)),
            ("2022-01-25 13:00:00+00:00", clock(1300, 0)),
            ("2022-01-25T13:00:00-05:00", clock(1300, 0)),
            ("255 1", None),
            ("III", Some(Slot::Periods(3, 3))),
            ("7 8", Some(Slot::Periods(7, 8))),
            ("A-101", None),
            ("101-103", None),
        ] {
            assert_eq!(Slot::of(text), slot, "{text}");
        }
    }

    #[test]
    fn bare_ranges_are_hours_where_each_starts_as_the_last_ends() {
        let settled = |texts: [&str; 3]| {
            let mut slots = texts.map(|text| Slot::of(text).unwrap());
            Slot::settle(&mut slots.iter_mut().collect::<Vec<_>>());
            Some(slots[2])
        };
        assert_eq!(settled(["11-12", "12-1", "1-2"]), clock(1300, 1400));
        assert_eq!(settled(["1-2", "3-4", "5-6"]), Some(Slot::Periods(5, 6)));
        assert_eq!(settled(["7-00", "8-35", "10-15"]), clock(1015, 0));
    }
}
