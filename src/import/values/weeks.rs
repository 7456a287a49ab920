//! The weeks that a cell of a timetable names, alone or among other words.

use std::ops::Range;

use super::pattern;
use crate::import::words::{MARKS, time_word};
use crate::model::notation::{Word, english};
use crate::model::{Calendar, Weeks, stretch};

/// A cell that says only which half of a fortnight its row is for: `I`, `even`, `числитель`.
pub(in crate::import) fn parity_label(text: &str) -> Option<Weeks> {
    match text {
        "I" | "І" => Some(Weeks::ODD),
        "II" | "ІІ" => Some(Weeks::EVEN),
        _ if text.len() > 40 => None,
        _ => weeks_in(text)
            .filter(|(span, _)| span.len() * 10 >= text.len() * 8)
            .map(|it| it.1)
            .filter(is_parity),
    }
}

fn is_parity(weeks: &Weeks) -> bool {
    [Weeks::ODD, Weeks::EVEN].contains(weeks)
}

fn parity(word: &str) -> Option<Weeks> {
    match english(word).or_else(|| time_word(word)) {
        Some(Word::Odd) => Some(Weeks::ODD),
        Some(Word::Even) => Some(Weeks::EVEN),
        _ if MARKS.means(word, "odd") => Some(Weeks::ODD),
        _ => MARKS.means(word, "even").then_some(Weeks::EVEN),
    }
}

/// A cell of a column of weeks: `1-8, 10`, `odd`, `2-16 even`.
pub(in crate::import) fn week_list(text: &str) -> Option<Weeks> {
    let mut weeks = if super::has_digit(text) { numbered(text)? } else { Weeks::EVERY };
    for word in text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()) {
        match parity(word).or_else(|| parity_label(word)) {
            Some(half) => weeks = weeks & half,
            None if MARKS.means(word, "except") => weeks = Weeks(!weeks.0),
            None if MARKS.means(word, "week")
                || english(word).or_else(|| time_word(word)).is_some() => {}
            None => return None,
        }
    }
    (!weeks.is_empty()).then_some(weeks)
}

fn numbered(text: &str) -> Option<Weeks> {
    let mut weeks = Weeks(0);
    for found in pattern!(r"(\d+)(?:\s*(?:[-–—]|по)\s*(\d+))?").captures_iter(text) {
        let first: usize = found[1].parse().ok()?;
        let last = found.get(2).map_or(Some(first), |last| last.as_str().parse().ok())?;
        ((1..=last).contains(&first) && last <= Calendar::MAX_WEEKS).then_some(())?;
        weeks = weeks | Weeks(stretch(first - 1, last - first + 1));
    }
    Some(weeks)
}

/// Where a longer text names weeks: `3,7,11 н.`, `кр. 1 н.`, `weeks 2-9`, `(odd weeks)`. A set with
/// no end runs to bit 63.
pub(in crate::import) fn weeks_in(text: &str) -> Option<(Range<usize>, Weeks)> {
    const LIST: &str = r"\d\d?(?:\s*(?:[-–—,;]|по)\s*\d\d?)*";
    let (week, except, from) =
        (|| MARKS.choice("week"), || MARKS.choice("except"), || MARKS.choice("from"));
    let before = || format!(r"(?:\b(?:(?P<except>{})|(?P<from>{}))\.?\s*)?", except(), from());
    let listed = pattern!(format!(
        r"(?i){}(?:\b{LIST}\s*(?:{})\b\.?|\b(?:{})\.?:?\s*{LIST}\b)",
        before(),
        week(),
        week()
    ));
    if let Some(found) = listed.captures(text) {
        let (span, weeks) = (found.get(0)?.range(), numbered(&found[0])?);
        return Some(match (found.name("except"), found.name("from")) {
            (Some(_), _) => (span, Weeks(!weeks.0)),
            (_, Some(_)) if weeks.count() == 1 => (span, Weeks(!(weeks.0 - 1))),
            _ => (span, weeks),
        });
    }
    if let Some(found) = pattern!(r"(?i)\b(?:week|semaine|woche) [AB]\b").find(text) {
        return Some((
            found.range(),
            if found.as_str().ends_with(['A', 'a']) { Weeks::ODD } else { Weeks::EVEN },
        ));
    }
    pattern!(format!(r"(?i)\b(\p{{L}}+)\b\.?(\s*(?:{})\b\.?)?", week()))
        .captures_iter(text)
        .find_map(|found| {
            let span = found.get(0)?.range();
            // `Even` and `par` are ordinary words too, unless they stand apart or beside a word for
            // weeks.
            let is_edge = |c: Option<char>| c.is_none_or(|c| !c.is_alphanumeric());
            let stands_apart = is_edge(text[..span.start].trim_end().chars().next_back())
                && is_edge(text[span.end..].trim_start().chars().next());
            let roman = || found.get(2).and_then(|_| parity_label(&found[1]));
            let is_plain = found.get(2).is_some() || stands_apart || !found[1].is_ascii();
            Some((span, parity(&found[1]).filter(|_| is_plain).or_else(roman)?))
        })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn weeks_are_found_among_other_words() {
        let found =
            |text: &'static str| weeks_in(text).map(|(span, weeks)| (&text[span], weeks.0 & 0xff));
        assert_eq!(found("3,7 н. Оптика"), Some(("3,7 н.", 0b100_0100)));
        assert_eq!(found("кр. 1 н. Оптика"), Some(("кр. 1 н.", 0b1111_1110)));
        assert_eq!(found("Optics (weeks 2-4)"), Some(("weeks 2-4", 0b1110)));
        assert_eq!(found("Оптика (чётн. неделя) 301"), Some(("чётн. неделя", 0b1010_1010)));
        assert_eq!(found("Odd numbers in nature"), None);
        assert_eq!(week_list("2-6 even"), Some(Weeks(0b10_1010)));
    }
}
