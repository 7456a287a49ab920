//! Days of the week as timetables write them: words, letters, numbers and patterns such as `M/W/F`.
//! Monday is 0.

use super::{DateOrder, Slot, date_in, letters, pattern, share};
use crate::import::text::fold;
use crate::import::words::{DAY_NAMES, weekday};

/// Short codes for Monday to Sunday. A column is read with the first of them that explains it.
const ALPHABETS: [[&[&str]; 7]; 8] = [
    [
        &["m", "mo"],
        &["t", "tu"],
        &["w", "we"],
        &["r", "th", "h"],
        &["f", "fr"],
        &["s", "sa"],
        &["u", "su"],
    ],
    [&["l"], &["a"], &["m"], &["j"], &["v"], &["s"], &["d"]],
    [
        &["l", "lu"],
        &["m", "ma"],
        &["x", "mi", "me", "i", "w"],
        &["j", "ju"],
        &["v", "vi"],
        &["s", "sa"],
        &["d"],
    ],
    [&["t2"], &["t3"], &["t4"], &["t5"], &["t6"], &["t7"], &["cn"]],
    [&["m"], &["t"], &["w"], &["r"], &["f"], &["a"], &["s"]],
    [&["월"], &["화"], &["수"], &["목"], &["금"], &["토"], &["일"]],
    [&["一"], &["二"], &["三"], &["四"], &["五"], &["六"], &["日"]],
    [&["月"], &["火"], &["水"], &["木"], &["金"], &["土"], &["日"]],
];
const NUMBERED: usize = 3;
const FROM_SUNDAY: usize = 4;
/// The first letters of Monday to Sunday, where only the order tells the days apart.
const INITIALS: [&str; 6] = ["mtwtfss", "lmmjvsd", "stqqssd", "mdmdfss", "lmmgvsd", "пвсчпсв"];
const LONGEST_LABEL: usize = 80;

fn day_word(word: &str) -> Option<u8> {
    // `2ª` is Monday, and `2A` a class.
    if word.len() <= 3 && word.is_ascii() && super::has_digit(word) {
        return None;
    }
    let by_number =
        DAY_NAMES.meaning(word).and_then(|number| number.parse::<u8>().ok()?.checked_sub(1));
    by_number.or_else(|| weekday(word).map(|day| day.num_days_from_monday() as u8))
}

/// The day that a cell names and nothing else but its date: `Mon`, `M O N D A Y`, `Вторник 02.09`.
pub(in crate::import) fn day_label(text: &str) -> Option<u8> {
    if text.len() > LONGEST_LABEL || letters(text) == 0 {
        return None;
    }
    day_word(text).or_else(|| {
        let words: Vec<_> =
            text.split(|c: char| !c.is_alphabetic() && !"'’`ʼ".contains(c)).collect();
        let days: Vec<_> =
            words.iter().filter_map(|word| Some((day_word(word)?, letters(word)))).collect();
        let day = days.iter().max_by_key(|day| day.1)?;
        let named: usize = days.iter().filter(|other| other.0 == day.0).map(|other| other.1).sum();
        // A short word with a number beside it is as likely a room or a course, such as `MA 101`.
        let is_dated =
            || date_in(text, DateOrder::DayFirst).is_some() || pattern!(r"\d[./]\d").is_match(text);
        let is_plain = day.1 > 3 || !super::has_digit(text) || is_dated();
        let is_alone = days.iter().all(|other| other.0 == day.0 || other.1 <= 3);
        let others = if day.1 > 3 && super::has_digit(text) { 12 } else { 0 };
        (is_plain && is_alone && letters(text) - named <= others).then_some(day.0)
    })
}

/// The one day that a title or a sheet's name has among its words.
pub(in crate::import) fn day_of_title(text: &str) -> Option<u8> {
    day_label(text).or_else(|| {
        let mut days = text
            .split(|c: char| !c.is_alphabetic())
            .filter(|word| letters(word) > 3)
            .filter_map(day_word);
        days.next().filter(|&day| days.all(|other| other == day))
    })
}

/// The days of labels that stand in the order of the week, perhaps several times over: `L M M J V`.
pub(in crate::import) fn days_in_order(labels: &[&str]) -> Vec<Option<u8>> {
    let mut days: Vec<_> = labels.iter().map(|label| day_label(label)).collect();
    let initial = |label: &&str| fold(label).chars().next().filter(|_| label.chars().count() <= 3);
    let initials: Vec<_> = labels.iter().map(initial).collect();
    for start in 0..labels.len() {
        let length = |week: &str| {
            week.chars().zip(&initials[start..]).take_while(|(a, b)| Some(*a) == **b).count()
        };
        let length =
            INITIALS.into_iter().map(length).max().filter(|&length| length >= 4).unwrap_or(0);
        let is_open = days[start..start + length].iter().any(Option::is_none);
        (0..length).filter(|_| is_open).for_each(|day| days[start + day] = Some(day as u8));
    }
    days
}

/// How a column spells its days.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::import) enum DayCode {
    Words,
    Letters(usize),
    /// With the number of Monday.
    Numbers(u8),
}

impl DayCode {
    /// The code that explains a column of days, with or without times after them. Numbers count
    /// only where `is_named`.
    pub fn learn(texts: &[&str], is_named: bool) -> Option<DayCode> {
        let numbers = || texts.iter().filter_map(|text| text.parse::<u8>().ok());
        if is_named && share(texts, 80, |text| text.parse::<u8>().is_ok_and(|day| day <= 8)) {
            // In Vietnamese and Portuguese, Monday is the second day.
            let (least, most) = (numbers().min()?, numbers().max()?);
            return Some(DayCode::Numbers(if least >= 2 && most >= 6 { 2 } else { least.min(1) }));
        }
        let codes = [DayCode::Words].into_iter().chain((0..ALPHABETS.len()).map(DayCode::Letters));
        let explained =
            |code: &DayCode| texts.iter().filter(|text| code.times(text).is_some()).count();
        // `L M J V` without an `A` has no Wednesday, and not no Tuesday.
        let is_likely = |code: &DayCode| {
            *code != DayCode::Letters(1) || texts.iter().any(|it| it.contains('A'))
        };
        let best = codes.filter(is_likely).rev().max_by_key(explained)?;
        let days: u8 = texts
            .iter()
            .filter_map(|text| best.times(text))
            .flatten()
            .fold(0, |all, it| all | 1 << it.0);
        let is_telling =
            is_named || days.count_ones() >= if best == DayCode::Words { 2 } else { 4 };
        (explained(&best) * 100 >= texts.len() * if is_named { 50 } else { 70 }
            && days != 0
            && is_telling)
            .then_some(best)
    }

    /// Each day that a text names, with the time that follows it: `M W 9-10; F 2`.
    pub fn times(self, text: &str) -> Option<Vec<(u8, Option<Slot>)>> {
        if let DayCode::Numbers(monday) = self {
            let day =
                |part: &str| part.parse::<u8>().ok()?.checked_sub(monday).filter(|&day| day < 7);
            let parts = text.split([',', ';', ' ']).filter(|part| !part.is_empty());
            return parts.map(|part| Some((day(part).or_else(|| day_word(part))?, None))).collect();
        }
        if let Some(day) = day_label(text)
            .filter(|_| !pattern!(r"\d[:h]\d|\d\s*[-–]\s*\d|^\D+\s\d\d?$").is_match(text))
        {
            return Some(vec![(day, None)]);
        }
        let marks = self.marks(text);
        let starts_well = marks.first().is_some_and(|first| letters(&text[..first.0.start]) == 0);
        let (mut found, mut waiting) = (Vec::new(), Vec::<u8>::new());
        for (at, (span, days)) in marks.iter().enumerate().filter(|_| starts_well) {
            let after =
                text[span.end..marks.get(at + 1).map_or(text.len(), |next| next.0.start)].trim();
            waiting.extend(days);
            if let Some((_, next)) =
                marks.get(at + 1).filter(|_| matches!(after, "-" | "–") && marks.len() == 2)
            {
                // `Mon-Sat` is a range, and `M-W` or `Tue-Thu` a pair.
                waiting.extend((days[0] + 1..next[0]).filter(|_| next[0] > days[0] + 2));
            } else if super::has_digit(after) {
                let slot = Slot::after_day(after)?;
                found.extend(waiting.drain(..).map(|day| (day, Some(slot))));
            } else if letters(after) > 5 {
                return None;
            }
        }
        found.extend(waiting.into_iter().map(|day| (day, None)));
        (!found.is_empty()).then_some(found)
    }

    /// Where a text names days.
    fn marks(self, text: &str) -> Vec<(std::ops::Range<usize>, Vec<u8>)> {
        let words = match self {
            DayCode::Letters(NUMBERED) => pattern!(r"[\p{L}\p{M}]+\d?").find_iter(text),
            _ => pattern!(
                r"(?i)th[ứu] ?[2-7]\b|(?:星期|周|週)[一二三四五六日天]|[2-6][ªa]\b|[\p{L}\p{M}'’]+"
            )
            .find_iter(text),
        };
        let is_clock_word = |word: &regex::Match| {
            let follows_number =
                text[..word.start()].trim_end().ends_with(|c: char| c.is_ascii_digit() || c == '.');
            follows_number
                && matches!(
                    &*word.as_str().to_lowercase(),
                    "am" | "pm" | "a" | "p" | "h" | "to" | "до"
                )
                || ["a.", "A.", "p.", "P."].iter().any(|half| text[..word.start()].ends_with(half))
        };
        words
            .filter(|word| !is_clock_word(word))
            .filter_map(|it| Some((it.range(), self.word(it.as_str())?)))
            .collect()
    }

    fn word(self, word: &str) -> Option<Vec<u8>> {
        let DayCode::Letters(alphabet) = self else { return day_word(word).map(|day| vec![day]) };
        let (folded, mut days) = (fold(word), Vec::<u8>::new());
        let mut rest = folded.as_str();
        while !rest.is_empty() {
            let codes = (0..)
                .zip(ALPHABETS[alphabet])
                .flat_map(|(day, codes)| codes.iter().map(move |it| (day, fold(it))));
            let fitting = codes.filter(|(day, code)| {
                rest.starts_with(code)
                    && (days.last() < Some(day) || alphabet == FROM_SUNDAY && !days.contains(day))
            });
            let Some((day, code)) = fitting.max_by_key(|found| found.1.len()) else {
                return day_word(word).map(|day| vec![day]);
            };
            days.push(day);
            rest = &rest[code.len()..];
        }
        (!days.is_empty()).then_some(days)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn days(texts: &[&str]) -> Vec<Vec<u8>> {
        let code = DayCode::learn(texts, true).unwrap();
        texts
            .iter()
            .map(|text| code.times(text).unwrap().into_iter().map(|it| it.0).collect())
            .collect()
    }

    #[test]
    fn a_column_of_days_is_read_by_the_code_that_explains_it() {
        assert_eq!(
            days(&["M/W/F", "TU/TH", "TR", "MTh"]),
            [vec![0, 2, 4], vec![1, 3], vec![1, 3], vec![0, 3]]
        );
        assert_eq!(days(&["L", "A", "M", "J", "V"]), [[0], [1], [2], [3], [4]]);
        assert_eq!(days(&["L", "M", "X", "J"]), [[0], [1], [2], [3]]);
        assert_eq!(days(&["2", "4", "7"]), [[0], [2], [5]]);
        assert_eq!(
            days(&["Mon-Thu", "Środa", "Vi 13:01:00 - 14:20:00"]),
            [vec![0, 1, 2, 3], vec![2], vec![4]]
        );
    }

    #[test]
    fn a_label_is_a_day_only_if_it_says_little_else() {
        let labels =
            ["В Т О Р Н И К", "Friday 12.09", "Segunda-feira", "MA 101", "Sunday school", "Do"];
        assert_eq!(labels.map(day_label), [Some(1), Some(4), Some(0), None, None, Some(3)]);
        assert_eq!(
            days_in_order(&["7:00", "L", "M", "M", "J", "V"])[1..],
            [0, 1, 2, 3, 4].map(Some)
        );
    }
}
