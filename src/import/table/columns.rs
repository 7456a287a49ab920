//! Holds each column's meaning against what is in it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::meaning::meanings;
use super::{Heading, Holds, How, MOST_WEEKLY_HOURS, Role, Table, content, guess, times};

use crate::import::text::{number, words_of};
use crate::import::values::{commonest, is_code, letters, share, week_list};
use crate::import::words::{
    CELL_WORDS, LESSON_HEADERS, OTHER_HEADERS, says_nothing, time_word, weekday,
};
use crate::import::{Diagnostics, Shape};
use crate::model::notation::{TimeReader, parse_clock};
use crate::model::{Calendar, Column};
use crate::words::{Phrase, phrase};

/// A duration from this on is in minutes.
const LEAST_MINUTES: f64 = 20.0;

impl Table<'_> {
    /// The texts that say something in a column, from an even spread of rows.
    pub(in crate::import) fn sample(&self, column: u32) -> impl Iterator<Item = &str> + Clone {
        let rows = self.rows.iter().step_by(self.rows.len() / 300 + 1);
        let cells =
            rows.filter_map(move |row| row.cell(column).filter(|cell| cell.anchor.1 == column));
        let sound = cells.filter(|cell| !cell.is_broken());
        sound.map(|cell| cell.text.as_str()).filter(|text| !says_nothing(text))
    }

    /// Whether a column has values, and most of them pass a test.
    pub(super) fn mostly(&self, column: u32, test: impl Fn(&str) -> bool) -> bool {
        let (passed, all) = self
            .sample(column)
            .fold((0, 0), |(passed, all), text| (passed + usize::from(test(text)), all + 1));
        passed * 3 >= all * 2 && all > 0
    }

    pub(super) fn median(&self, column: u32) -> Option<f64> {
        let mut numbers: Vec<f64> =
            self.sample(column).filter_map(number).filter(|&number| number > 0.0).collect();
        numbers.sort_by(f64::total_cmp);
        numbers.get(numbers.len() / 2).copied()
    }

    /// Takes its meaning from each column that passes a test, unless the user stated it.
    fn unread_where(&mut self, test: impl Fn(&Table, &Heading, Role) -> bool) {
        let fails = |it: &Heading| {
            it.how != How::Stated && it.role.is_some_and(|role| test(self, it, role))
        };
        let failed: Vec<bool> = self.layout.headings.iter().map(fails).collect();
        for (heading, _) in
            self.layout.headings.iter_mut().zip(failed).filter(|(_, failed)| *failed)
        {
            heading.read_as(None, How::Header);
        }
    }

    fn reread(&mut self, from: impl Into<Role>, to: Role, test: impl Fn(&Table, u32) -> bool) {
        let from = Some(from.into());
        let fits = |it: &Heading| it.role == from && it.how != How::Stated && test(self, it.index);
        if let Some(at) = self.layout.headings.iter().position(fits).filter(|_| !self.has(to)) {
            self.layout.headings[at].read_as(Some(to), How::Content);
        }
    }

    fn only_clean_headers(&self) -> bool {
        self.layout
            .headings
            .iter()
            .all(|heading| heading.role.is_none() || heading.how == How::Clean)
    }
}

pub(super) fn settle(table: &mut Table, diagnostics: &mut Diagnostics) {
    if !table.only_clean_headers() {
        drop_misfits(table);
    }
    if table.layout.holds == Holds::Lessons {
        times::find(table);
    }
    match table.layout.holds {
        Holds::Lessons | Holds::Subjects if !table.only_clean_headers() => {
            guess::abbreviated_headers(table);
            reread_by_content(table);
            content::name_columns(table);
            keep_one_load(table);
            if table.layout.shape == Shape::Table {
                decide_unit(table, diagnostics);
            }
            keep_useful_name_parts(table);
        }
        Holds::Lessons => guess::abbreviated_headers(table),
        Holds::Settings if !table.has(Role::Key) => {
            let first_two = table.layout.headings.iter_mut().zip(Holds::Settings.clean_roles());
            first_two.for_each(|(heading, role)| heading.read_as(Some(role), How::Content));
        }
        Holds::Rooms | Holds::Groups | Holds::Lecturers => {
            gather_times(table);
            find_days(table);
        }
        _ => {}
    }
    // In a list the times say how much is taught, but for credits that say how long a meeting is.
    let is_list = table.layout.shape == Shape::List;
    table.unread_where(|_, heading, role| {
        is_list && heading.is_load() && role != Role::CreditsInOneBlock
    });
    table.is_clean = table.only_clean_headers();
}

/// A familiar header over unfamiliar values is about something else: `Hours` over `09:00-10:30`,
/// `Lab` over `yes`.
pub(super) fn drop_misfits(table: &mut Table) {
    let is_timed = table.layout.headings.iter().any(|it| OTHER_HEADERS.means(&it.header, "day"));
    let longest_term = Calendar { weeks: Calendar::MAX_WEEKS, ..Calendar::default() };
    let starts_with_number = |text: &str| {
        let first = text.split([' ', '+']).next().unwrap_or(text);
        number(first.trim_end_matches(|c: char| c.is_alphabetic() || c == '.')).is_some()
    };
    table.unread_where(|table, heading, role| {
        let lacks = |test: &dyn Fn(&str) -> bool| {
            table.sample(heading.index).next().is_some() && !table.mostly(heading.index, test)
        };
        match role {
            Role::Plain(Column::Duration) => {
                lacks(&|text| text.starts_with(|c: char| c.is_ascii_digit()))
            }
            _ if heading.how == How::Clean => false,
            Role::Hours if is_time_of_day(table, heading) => true,
            Role::Plain(Column::Weeks) => lacks(&|text| {
                TimeReader::new(&longest_term, time_word).weeks(text).is_ok()
                    || is_timed && week_list(text).is_some()
            }),
            // `ROOM_ID` over bare numbers is a key of some other table.
            Role::Plain(Column::Rooms)
                if words_of(&heading.header).last().is_some_and(|word| word == "id") =>
            {
                table.mostly(heading.index, |text| text.len() <= 2 && number(text).is_some())
            }
            Role::HoursByType => lacks(&|text| text.contains(['-', '+'])),
            Role::Mode => !table.sample(heading.index).any(|text| CELL_WORDS.means(text, "online")),
            Role::Plain(
                Column::Available
                | Column::Unavailable
                | Column::Pinned
                | Column::Preferred
                | Column::Unwanted,
            ) => {
                let names_time = |text: &str| {
                    text.contains(char::is_numeric)
                        || words_of(text).iter().any(|it| weekday(it).is_some())
                };
                table.sample(heading.index).next().is_some()
                    && !table.sample(heading.index).any(names_time)
                    && table.layout.holds == Holds::Lessons
                    || table.mostly(heading.index, |text| {
                        text.len() > 1 && CELL_WORDS.means(text, "on")
                    })
            }
            _ => role.is_number() && lacks(&starts_with_number),
        }
    });
    // One column named after a type of lesson is the load only if there is no other.
    let loads = |typed: bool| {
        table.loads().filter(|heading| heading.lesson_type.is_some() == typed).count()
    };
    if loads(true) == 1 {
        let has_other = loads(false) > 0;
        table.unread_where(|_, it, _| {
            it.lesson_type.as_ref().is_some_and(|kind| has_other || kind.chars().count() == 1)
        });
    }
}

/// `Hora` or `Jam` beside a day, or over `08.00`, says when a lesson is and not how long.
fn is_time_of_day(table: &Table, heading: &Heading) -> bool {
    let has_day =
        table.layout.headings.iter().any(|other| OTHER_HEADERS.means(&other.header, "day"));
    let is_clock =
        |text: &str| parse_clock(text).is_some() && (text.len() > 4 || text.contains(':'));
    OTHER_HEADERS.means(&heading.header, "period")
        && (has_day || table.mostly(heading.index, is_clock))
}

/// Of two columns that could be the subject, the one of codes is not.
fn prefer_words_to_codes(table: &mut Table) {
    let is_coded = |table: &Table, it: &Heading| {
        table.mostly(it.index, |text| {
            is_code(text) || text.len() <= 5 && !text.contains(char::is_lowercase)
        })
    };
    let is_subject = |it: &Heading| {
        meanings(Holds::Lessons, &it.header).iter().any(|found| found.1 == Column::Subject.into())
            || words_of(&it.header).last().is_some_and(|word| word == "title")
    };
    let headings = &table.layout.headings;
    let coded = headings.iter().position(|it| {
        it.role == Some(Column::Subject.into()) && it.how == How::Header && is_coded(table, it)
    });
    let worded = headings.iter().position(|it| {
        it.role.is_none()
            && it.how != How::Stated
            && is_subject(it)
            && table.mostly(it.index, |text| !is_code(text) && letters(text) > 3)
    });
    if let Some((coded, worded)) = coded.zip(worded) {
        let code = (!table.has(Role::Code)).then_some(Role::Code);
        table.layout.headings[coded].read_as(code, How::Content);
        table.layout.headings[worded].read_as(Some(Column::Subject.into()), How::Content);
    }
}

fn reread_by_content(table: &mut Table) {
    prefer_words_to_codes(table);
    let at_least = |least| {
        move |table: &Table, column| table.median(column).is_some_and(|median| median >= least)
    };
    let counts_weeks = |table: &Table, column| {
        table.mostly(column, |text| number(text).is_some())
            && at_least(MOST_WEEKLY_HOURS / 2.0)(table, column)
    };
    table.reread(Column::Weeks, Role::WeekCount, counts_weeks);
    let in_minutes = |table: &Table, column| {
        at_least(LEAST_MINUTES)(table, column)
            || table.mostly(column, |text| number(text).is_none())
    };
    table.reread(Column::Duration, Column::Minutes.into(), in_minutes);
    // A `class` or `course` of one digit is a year of study, and an id that repeats is a subject's
    // code.
    let repeats = |table: &Table, column| {
        let mut seen = FxHashSet::default();
        !table.rows.iter().filter_map(|row| row.cell(column)).all(|cell| seen.insert(&cell.text))
    };
    table.reread(Column::Id, Role::Code, repeats);
}

/// Hours that are always some 15 to 20 times the credits are those credits times the weeks of a
/// term.
fn drop_multiples_of_credits(table: &mut Table) {
    let Some(credits) = table.headings(Role::Credits).next().map(|heading| heading.index) else {
        return;
    };
    table.unread_where(|table, heading, role| {
        let ratios = || {
            table.rows.iter().take(300).filter_map(|row| {
                Some((number(row.text(heading.index))? / number(row.text(credits))?) as u32)
            })
        };
        let is_multiple = commonest(ratios()).is_some_and(|usual| {
            (14..=20).contains(&usual) && share(ratios(), 80, |it| it == usual)
        });
        matches!(role, Role::Hours | Role::HoursATerm)
            && heading.lesson_type.is_none()
            && is_multiple
    });
}

fn keep_one_load(table: &mut Table) {
    drop_multiples_of_credits(table);
    let rank = |heading: &Heading| {
        let rank = heading
            .role?
            .load_rank()
            .map(|rank| if heading.lesson_type.is_some() { 1 } else { rank })?;
        Some((
            heading.how != How::Stated,
            table.sample(heading.index).next().is_none() && rank != 1,
            rank,
        ))
    };
    let ranks: FxHashMap<u32, _> =
        table.layout.headings.iter().filter_map(|it| Some((it.index, rank(it)?))).collect();
    let best = ranks.values().min().copied();
    table.unread_where(|_, heading, _| {
        ranks.get(&heading.index).is_some_and(|&rank| Some(rank) != best || rank.1)
    });
}

fn decide_unit(table: &mut Table, diagnostics: &mut Diagnostics) {
    let Some(first) = table.headings(Role::Hours).next() else { return };
    let is_large = |heading: &Heading| {
        table.median(heading.index).is_some_and(|hours| hours > MOST_WEEKLY_HOURS)
    };
    let role =
        if table.headings(Role::Hours).any(is_large) { Role::HoursATerm } else { Role::HoursAWeek };
    diagnostics.assume(
        table.header_place(first),
        phrase!("input.hours_by_size", unit = Phrase::term(role.name())),
    );
    for heading in
        table.layout.headings.iter_mut().filter(|heading| heading.role == Some(Role::Hours))
    {
        heading.role = Some(role);
    }
}

/// A programme and a year are read only where they are needed to tell groups apart.
fn keep_useful_name_parts(table: &mut Table) {
    let varies = |table: &Table, column| {
        let mut texts = table.sample(column);
        texts.next().is_some_and(|first| texts.any(|text| text != first))
    };
    // Sections numbered within each course are not groups: two courses' `01` are different
    // students.
    table.unread_where(|table, heading, role| {
        let is_section =
            role == Column::Groups.into() && LESSON_HEADERS.means(&heading.header, "subgroup?");
        is_section
            && !table.has(Role::Year)
            && table.mostly(heading.index, |text| number(text).is_some())
    });
    let groups = table.headings(Column::Groups).next().map(|heading| heading.index);
    let needed = match groups {
        // Each student of a year takes only some of its sections.
        _ if table.has(Role::Section) => false,
        // `A` and `1B` are found in every programme and year.
        Some(groups) => table.mostly(groups, |text| text.chars().count() <= 2),
        None => table.headings(Role::Year).any(|heading| varies(table, heading.index)),
    };
    table.unread_where(|table, heading, role| {
        matches!(role, Role::Programme | Role::Year) && !(needed && varies(table, heading.index))
    });
}

/// A column of weekdays beside people says when they can teach, or when they cannot.
fn find_days(table: &mut Table) {
    let has_day = |text: &str| {
        words_of(text).iter().any(|word| word.chars().count() > 2 && weekday(word).is_some())
    };
    let is_open = |it: &Heading| {
        it.role.is_none() && it.how != How::Stated && table.mostly(it.index, has_day)
    };
    let Some(at) = table
        .layout
        .headings
        .iter()
        .position(is_open)
        .filter(|_| !table.has(Column::Available) && !table.has(Column::Unavailable))
    else {
        return;
    };
    let heading = &mut table.layout.headings[at];
    let words = words_of(&heading.header);
    let says =
        |column: &Column| words.iter().any(|word| OTHER_HEADERS.means(word, column.header()));
    let is_denied = words
        .iter()
        .any(|word| CELL_WORDS.means(word, "off") || matches!(word.as_str(), "not" | "не"));
    match [Column::Unwanted, Column::Preferred, Column::Unavailable, Column::Available]
        .into_iter()
        .find(says)
    {
        Some(column) if !is_denied => heading.read_as(Some(column.into()), How::Content),
        _ if !table.plan.keeps_guessing => {}
        _ => heading.read_as(
            Some(if is_denied { Column::Unavailable } else { Column::Available }.into()),
            How::Guess,
        ),
    }
}

/// On a sheet named for availability, a day and its times in columns of their own make one time.
fn gather_times(table: &mut Table) {
    let is_part = |header: &str| {
        OTHER_HEADERS
            .meaning(header)
            .is_some_and(|it| ["day", "from", "to", "period"].contains(&it))
    };
    if table
        .layout
        .headings
        .iter()
        .all(|heading| heading.role.is_some() || !is_part(&heading.header))
    {
        return;
    }
    let words = words_of(&table.layout.sheet);
    let meanings =
        [words.concat()].into_iter().chain(words).flat_map(|word| OTHER_HEADERS.meanings(&word));
    let role = meanings
        .filter(|it| it.ends_with("available"))
        .find_map(|it| table.layout.holds.role_named(it));
    for heading in
        table.layout.headings.iter_mut().filter(|it| it.role.is_none() && it.how != How::Stated)
    {
        if is_part(&heading.header) && role.is_some() {
            heading.read_as(role, How::Content);
        }
    }
}
