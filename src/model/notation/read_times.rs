//! Reads times and weeks: `Mon-Wed 5-6`, `09:00-12:00 Friday`, `Mon 1-2 weeks 9-16`.

use super::lists::{items, quoted, quoted_length, split_outside_quotes};
use crate::model::{Calendar, Times, Weeks, bits, stretch};

/// What a word in a time can mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Word {
    /// 0 is Monday.
    Weekday(usize),
    Odd,
    Even,
    All,
    Nothing,
    /// The numbers after it are weeks.
    Weeks,
    /// A dash, spelt out.
    To,
    /// It adds nothing, like `period` or `from`.
    Filler,
}

/// The words of the clean workbook.
pub(crate) fn english(word: &str) -> Option<Word> {
    const DAYS: [&str; 7] =
        ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
    Some(match word.to_lowercase().as_str() {
        "odd" => Word::Odd,
        "even" => Word::Even,
        "all" => Word::All,
        "none" => Word::Nothing,
        "weeks" | "week" => Word::Weeks,
        word => {
            Word::Weekday(DAYS.iter().position(|day| word.len() >= 3 && day.starts_with(word))?)
        }
    })
}

/// A word that keeps its meaning even where a day has it for a name. That day is written in quotes.
pub(super) fn keyword(word: &str) -> Option<Word> {
    english(word).filter(|meaning| !matches!(meaning, Word::Weekday(_)))
}

/// Which periods a span of clock time stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fit {
    /// Those that it overlaps: someone who is away for part of a period cannot use it.
    Touching,
    /// Those that it holds whole: someone who is there for part of a period cannot use it either.
    Within,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Misread {
    UnknownWord(String),
    NoSuchPeriod(u32, usize),
    NoSuchWeek(u32, usize),
    NoWeek,
    NoBells,
    NoPeriodAt(u16),
    Backwards,
    Ambiguous,
    NotOneStart,
    Malformed,
}

/// Reads a list of times in the words of the clean workbook.
pub(crate) fn parse_times(text: &str, calendar: &Calendar) -> Result<Times, Misread> {
    TimeReader::new(calendar, |_| None).times(text, Fit::Touching)
}

/// The minutes after midnight of `8:30`, `08.30`, `8h30` or `08:30:00` at the start of a text, and
/// the rest of it.
pub(crate) fn parse_clock(text: &str) -> Option<(u16, &str)> {
    let (hours, rest) = leading_digits(text);
    let (minutes, rest) = leading_digits(rest.strip_prefix([':', '.', 'h'])?);
    if hours.len() > 2 || minutes.len() != 2 {
        return None;
    }
    let (hours, minutes): (u16, u16) = (hours.parse().ok()?, minutes.parse().ok()?);
    let rest = rest.strip_prefix(":00").unwrap_or(rest);
    let (hours, rest) = match rest.trim_start().split_at_checked(2) {
        Some((half, rest)) if half.eq_ignore_ascii_case("am") => (hours % 12, rest),
        Some((half, rest)) if half.eq_ignore_ascii_case("pm") => (hours % 12 + 12, rest),
        _ => (hours, rest),
    };
    (minutes < 60 && hours * 60 + minutes <= 24 * 60).then_some((hours * 60 + minutes, rest))
}

fn leading_digits(text: &str) -> (&str, &str) {
    text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Token {
    /// One of the calendar's days.
    Day(usize),
    Number(u32),
    Clock(u16),
    Word(Word),
}

/// What stands between two commas.
#[derive(Clone, Copy, Debug, Default)]
struct Phrase {
    days: Option<u64>,
    periods: Option<u64>,
    weeks: Option<Weeks>,
    parity: Option<Weeks>,
    /// Numbers from here on are weeks.
    counts_weeks: bool,
}

impl Phrase {
    fn all_weeks(&self) -> Weeks {
        self.weeks.unwrap_or(Weeks::EVERY) & self.parity.unwrap_or(Weeks::EVERY)
    }
}

pub(crate) struct TimeReader<'a> {
    calendar: &'a Calendar,
    /// The meaning of words that the clean workbook does not have.
    translate: fn(&str) -> Option<Word>,
    /// Whether a day of the week that the calendar lacks has been passed over.
    pub met_other_day: bool,
}

impl<'a> TimeReader<'a> {
    pub fn new(calendar: &'a Calendar, translate: fn(&str) -> Option<Word>) -> Self {
        TimeReader { calendar, translate, met_other_day: false }
    }

    pub fn times(&mut self, text: &str, fit: Fit) -> Result<Times, Misread> {
        let mut times = Times::default();
        for item in items(text).flat_map(|item| split_outside_quotes(item, b'\n')) {
            for phrase in self.phrases(item, fit, false)? {
                let periods = phrase.periods.unwrap_or(self.calendar.whole_day());
                let days = phrase.days.unwrap_or(stretch(0, self.calendar.days.len()));
                bits(days).for_each(|day| times.add(day, periods, phrase.all_weeks()));
            }
        }
        Ok(times)
    }

    /// The day, first period and weeks of a pin.
    pub fn start(&mut self, item: &str) -> Result<(usize, usize, Weeks), Misread> {
        let phrases = self.phrases(item, Fit::Touching, false)?;
        let [phrase @ Phrase { days: Some(days), periods: Some(periods), .. }] = phrases[..] else {
            return Err(Misread::NotOneStart);
        };
        match (days.count_ones(), bits(periods).next()) {
            _ if !phrase.all_weeks().meets(self.calendar.term()) => Err(Misread::NoWeek),
            (1, Some(period)) => Ok((days.trailing_zeros() as usize, period, phrase.all_weeks())),
            _ => Err(Misread::NotOneStart),
        }
    }

    /// A `weeks` cell. The set is within the term and not empty.
    pub fn weeks(&mut self, text: &str) -> Result<Weeks, Misread> {
        let mut weeks = Weeks(0);
        for item in items(text) {
            // `1,3` typed where the comma is the decimal mark arrives as 1.3, which nobody meant as
            // a clock time.
            let not_a_clock = |misread| {
                if matches!(misread, Misread::NoBells | Misread::NoPeriodAt(_)) {
                    Misread::Malformed
                } else {
                    misread
                }
            };
            for phrase in self.phrases(item, Fit::Touching, true).map_err(not_a_clock)? {
                if phrase.days.is_some() || phrase.periods.is_some() {
                    return Err(Misread::Malformed);
                }
                weeks = weeks | (phrase.all_weeks() & self.calendar.term());
            }
        }
        if weeks.is_empty() { Err(Misread::NoWeek) } else { Ok(weeks) }
    }

    fn phrases(
        &mut self,
        item: &str,
        fit: Fit,
        counts_weeks: bool,
    ) -> Result<Vec<Phrase>, Misread> {
        let mut phrases: Vec<Phrase> = Vec::new();
        for piece in split_outside_quotes(item, b',') {
            let tokens = self.tokens(piece)?;
            let names_day = tokens.iter().any(is_day);
            let mut phrase = match phrases.last().copied() {
                // `Mon weeks 1-4, 9`, `Mon 1, odd` and `Mon, 3` go on with the phrase before.
                Some(last)
                    if !names_day
                        && (last.counts_weeks
                            || last.periods.is_none()
                            || !has_number(&tokens)) =>
                {
                    phrases.pop();
                    last
                }
                Some(last) if !names_day => Phrase { days: last.days, ..Phrase::default() },
                _ => Phrase { counts_weeks, ..Phrase::default() },
            };
            self.read_phrase(&tokens, fit, &mut phrase)?;
            // `Mon, Tue 3` may or may not mean all of Monday, and so may `3, 5 Tue`.
            let lacks = |last: &Phrase| {
                (last.periods.is_none() && phrase.periods.is_some())
                    || (last.days.is_none() && phrase.days.is_some())
            };
            if phrases.last().is_some_and(lacks) {
                return Err(Misread::Ambiguous);
            }
            phrases.push(phrase);
        }
        Ok(phrases)
    }

    fn read_phrase(
        &mut self,
        mut tokens: &[Token],
        fit: Fit,
        phrase: &mut Phrase,
    ) -> Result<(), Misread> {
        if tokens.is_empty() {
            return Err(Misread::Malformed);
        }
        // In `Mon 1 Tue 2` each day may have its own period, or both may have both.
        let days = tokens.iter().position(is_day).zip(tokens.iter().rposition(is_day));
        if days.is_some_and(|(first, last)| has_number(&tokens[first..last])) {
            return Err(Misread::Ambiguous);
        }
        while let [first, after_first @ ..] = tokens {
            let (last, rest) = match (first, after_first) {
                (_, [Token::Word(Word::To), last, rest @ ..]) => (*last, rest),
                (Token::Clock(_), [last @ Token::Clock(_), rest @ ..]) => (*last, rest),
                _ => (*first, after_first),
            };
            self.read_range(*first, last, fit, phrase)?;
            tokens = rest;
        }
        Ok(())
    }

    fn read_range(
        &mut self,
        first: Token,
        last: Token,
        fit: Fit,
        phrase: &mut Phrase,
    ) -> Result<(), Misread> {
        let Calendar { periods, weeks, .. } = *self.calendar;
        match (first, last) {
            (Token::Number(first), Token::Number(last)) if phrase.counts_weeks => {
                phrase.weeks.get_or_insert_default().0 |=
                    numbered(first, last, weeks, Misread::NoSuchWeek)?;
            }
            (Token::Number(first), Token::Number(last)) => {
                *phrase.periods.get_or_insert(0) |=
                    numbered(first, last, periods, Misread::NoSuchPeriod)?;
            }
            (Token::Clock(from), Token::Clock(to)) => {
                *phrase.periods.get_or_insert(0) |= self.clocked(from, to, fit)?
            }
            (Token::Day(_) | Token::Word(Word::Weekday(_)), _) => {
                *phrase.days.get_or_insert(0) |= self.days(first, last)?;
            }
            _ if first != last => return Err(Misread::Malformed),
            (Token::Word(Word::Odd), _) => phrase.parity = Some(Weeks::ODD),
            (Token::Word(Word::Even), _) => phrase.parity = Some(Weeks::EVEN),
            (Token::Word(Word::Nothing), _) => phrase.periods = Some(0),
            (Token::Word(Word::Weeks), _) => phrase.counts_weeks = true,
            (Token::Word(Word::All), _) => {}
            _ => return Err(Misread::Malformed),
        }
        Ok(())
    }

    fn days(&mut self, first: Token, last: Token) -> Result<u64, Misread> {
        if let (Token::Day(first), Token::Day(last)) = (first, last) {
            return if first <= last {
                Ok(stretch(first, last - first + 1))
            } else {
                Err(Misread::Backwards)
            };
        }
        self.met_other_day = true;
        let weekday = |token| match token {
            Token::Day(day) => self.weekday_of(day).ok_or(Misread::Malformed),
            Token::Word(Word::Weekday(weekday)) => Ok(weekday),
            _ => Err(Misread::Malformed),
        };
        let (first, last) = (weekday(first)?, weekday(last)?);
        let inside = |day: &usize| {
            self.weekday_of(*day).is_some_and(|at| (at + 7 - first) % 7 <= (last + 7 - first) % 7)
        };
        Ok((0..self.calendar.days.len()).filter(inside).fold(0, |mask, day| mask | 1 << day))
    }

    fn clocked(&self, from: u16, to: u16, fit: Fit) -> Result<u64, Misread> {
        let fits = |start, end| match fit {
            _ if from == to => start <= from && from < end,
            Fit::Touching => start < to && from < end,
            Fit::Within => from <= start && end <= to,
        };
        let bells = self.calendar.bells.iter().enumerate();
        match bells
            .filter(|(_, bell)| fits(bell.start, bell.end))
            .fold(0, |mask, (period, _)| mask | 1 << period)
        {
            _ if self.calendar.bells.is_empty() => Err(Misread::NoBells),
            _ if to < from => Err(Misread::Backwards),
            0 if from == to => Err(Misread::NoPeriodAt(from)),
            periods => Ok(periods),
        }
    }

    fn tokens(&self, mut text: &str) -> Result<Vec<Token>, Misread> {
        let mut tokens = Vec::new();
        loop {
            text = text.trim_start_matches(|c: char| c.is_whitespace() || "().:/".contains(c));
            if text.is_empty() {
                return Ok(tokens);
            }
            let (token, rest) = self.token(text)?;
            match (token, &tokens[..]) {
                // The dash of `Terça-feira` makes no range.
                (Token::Word(Word::Filler), [.., day, Token::Word(Word::To)]) if is_day(day) => {
                    tokens.pop();
                }
                (Token::Word(Word::Filler), _) => {}
                _ => tokens.push(token),
            }
            text = rest;
        }
    }

    fn token<'t>(&self, text: &'t str) -> Result<(Token, &'t str), Misread> {
        if let Some(rest) = text.strip_prefix(['-', '–', '—', '−', '‑']) {
            return Ok((Token::Word(Word::To), rest));
        }
        if let Some((minutes, rest)) = parse_clock(text) {
            return Ok((Token::Clock(minutes), rest));
        }
        if let (digits, rest) = leading_digits(text)
            && !digits.is_empty()
        {
            let is_decimal =
                rest.strip_prefix('.').is_some_and(|rest| !leading_digits(rest).0.is_empty());
            let number = digits.parse().ok().filter(|_| !is_decimal).ok_or(Misread::Malformed)?;
            return Ok((Token::Number(number), rest));
        }
        if let Some((token, rest)) = self.day_at_start(text) {
            return Ok((
                keyword(&text[..text.len() - rest.len()]).map_or(token, Token::Word),
                rest,
            ));
        }
        let (word, rest) = text.split_at(quoted_length(text).unwrap_or_else(|| word_length(text)));
        let token = match quoted(word) {
            Some(name) => self.calendar.days.iter().position(|day| *day == name).map(Token::Day),
            None => self.word(word),
        };
        token.map(|token| (token, rest)).ok_or_else(|| Misread::UnknownWord(word.to_owned()))
    }

    /// The calendar's own names come first, and the longest of them, since one may be `Day 1` and
    /// another `Day 12`.
    fn day_at_start<'t>(&self, text: &'t str) -> Option<(Token, &'t str)> {
        let ends_there = |name: &str, rest: &str| {
            let ends_in_digit = name.ends_with(|c: char| c.is_ascii_digit());
            !name.is_empty()
                && !rest.starts_with(|c: char| {
                    c.is_alphabetic() || (ends_in_digit && c.is_ascii_digit())
                })
        };
        let days = self.calendar.days.iter().enumerate().filter(|(_, name)| !name.starts_with('"'));
        days.filter_map(|(day, name)| {
            Some((Token::Day(day), text.strip_prefix(name).filter(|r| ends_there(name, r))?))
        })
        .min_by_key(|(_, rest)| rest.len())
    }

    fn word(&self, word: &str) -> Option<Token> {
        let days = &self.calendar.days;
        let lowercase = word.to_lowercase();
        if let Some(day) =
            days.iter().position(|day| day.to_lowercase() == lowercase && keyword(word).is_none())
        {
            return Some(Token::Day(day));
        }
        Some(match self.meaning(word)? {
            Word::Weekday(weekday) => (0..days.len())
                .find(|&day| self.weekday_of(day) == Some(weekday))
                .map(Token::Day)
                // Where the days have names of their own, nobody knows which of them is a Monday.
                .or_else(|| self.weekday_of(0).map(|_| Token::Word(Word::Weekday(weekday))))?,
            other => Token::Word(other),
        })
    }

    fn meaning(&self, word: &str) -> Option<Word> {
        english(word).or_else(|| (self.translate)(word))
    }

    fn weekday_of(&self, day: usize) -> Option<usize> {
        match self.meaning(&self.calendar.days[day])? {
            Word::Weekday(weekday) => Some(weekday),
            _ => None,
        }
    }
}

fn is_day(token: &Token) -> bool {
    matches!(token, Token::Day(_) | Token::Word(Word::Weekday(_)))
}

fn has_number(tokens: &[Token]) -> bool {
    tokens.iter().any(|token| matches!(token, Token::Number(_) | Token::Clock(_)))
}

/// The bytes of the first word, or else of the first character. Apostrophes and loose accents
/// belong to a word.
fn word_length(text: &str) -> usize {
    let ends_word =
        |c: char| !c.is_alphabetic() && !matches!(c, '\'' | '’' | '\u{300}'..='\u{36f}');
    text.char_indices().skip(1).find(|(_, c)| ends_word(*c)).map_or(text.len(), |(at, _)| at)
}

/// The mask of a range that counts from 1.
fn numbered(
    first: u32,
    last: u32,
    count: usize,
    no_such: fn(u32, usize) -> Misread,
) -> Result<u64, Misread> {
    match [first, last].into_iter().find(|&number| number == 0 || number as usize > count) {
        Some(number) => Err(no_such(number, count)),
        None if last < first => Err(Misread::Backwards),
        None => Ok(stretch(first as usize - 1, (last - first + 1) as usize)),
    }
}
