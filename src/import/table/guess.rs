//! What the values of a column suggest. A guess is never safe, so it is put to the user as a
//! question.

use rustc_hash::FxHashSet;

use super::{Heading, How, MOST_WEEKLY_HOURS, Role, Table};
use crate::import::question::{Question, Topic};
use crate::import::text::{fold, number, shown};
use crate::import::values::{Slot, could_be_name, is_person, share, tidy};
use crate::import::words::{self, CELL_WORDS, HEADER_PARTS, LESSON_HEADERS, LESSON_TYPES};
use crate::model::{Column, SourceTable};
use crate::words::{Phrase, phrase};

/// What is most often abbreviated, in the order in which a letter is offered to each.
const ABBREVIATED: [Role; 7] = [
    Role::Plain(Column::Groups),
    Role::Plain(Column::Type),
    Role::Hours,
    Role::WeekCount,
    Role::Plain(Column::Students),
    Role::Stream,
    Role::Plain(Column::Lecturers),
];

/// Reads one-letter headers as initials, in a table that would otherwise have neither groups nor a
/// load.
pub(super) fn abbreviated_headers(table: &mut Table) {
    let is_initial =
        |it: &Heading| it.role.is_none() && it.how != How::Stated && it.header.chars().count() == 1;
    let headings = &table.layout.headings;
    // Someone who has corrected one guess still wants the others.
    let is_telling = |it: &Heading| {
        it.role == Some(Column::Groups.into()) || (it.is_load() && it.header.chars().count() > 1)
    };
    let is_understood = headings.iter().any(|it| it.how != How::Stated && is_telling(it));
    if is_understood
        || !table.plan.keeps_guessing
        || headings.iter().filter(|it| it.header.chars().count() == 1).count() < 3
    {
        return;
    }
    let has_load = table.loads().next().is_some();
    for role in ABBREVIATED.into_iter().filter(|role| !has_load || role.load_rank().is_none()) {
        let fits = |it: &Heading| {
            is_initial(it) && starts_a_synonym(&it.header, role) && suits(table, it.index, role)
        };
        if let Some(at) = table.layout.headings.iter().position(fits).filter(|_| !table.has(role)) {
            table.layout.headings[at].read_as(Some(role), How::Guess);
        }
    }
}

fn starts_a_synonym(initial: &str, role: Role) -> bool {
    let (section, meaning) = match role {
        Role::Hours => (&HEADER_PARTS, "hour"),
        Role::WeekCount => (&LESSON_HEADERS, "weeks"),
        _ => (&LESSON_HEADERS, role.name()),
    };
    let initial = fold(initial);
    !initial.is_empty()
        && section.entries().any(|entry| entry.0 == meaning && fold(entry.1).starts_with(&initial))
}

/// Whether a column's values look like those of a role.
pub(super) fn suits(table: &Table, column: u32, role: Role) -> bool {
    let mostly = |test: &dyn Fn(&str) -> bool| table.mostly(column, test);
    let between = |least, most| {
        mostly(&|text| number(text).is_some_and(|number| (least..=most).contains(&number)))
    };
    let has_letter = |text: &str| text.chars().any(char::is_alphabetic);
    let is_code = |text: &str| {
        has_letter(text) && text.contains(|c: char| c.is_ascii_digit()) && text.len() <= 24
    };
    let is_full = table.sample(column).count() * 10 >= table.rows.len().min(150) * 7;
    match role {
        Role::Plain(Column::Type) => mostly(&|text| LESSON_TYPES.meaning(text).is_some()),
        Role::Details => mostly(&|text| text.contains('\n')),
        Role::Mode => {
            mostly(&|text| CELL_WORDS.means(text, "online") || CELL_WORDS.means(text, "offline"))
        }
        Role::Plain(Column::Lecturers) => {
            mostly(&|text| words::looks_like_person(text) || is_person(text))
        }
        Role::Plain(Column::Groups) => {
            is_full
                && mostly(&|text| is_code(text) && Slot::of(text).is_none_or(|it| !it.is_clock()))
        }
        Role::Plain(Column::Rooms) => {
            mostly(&|text| is_code(text) || number(text).is_some_and(|room| room > 99.0))
        }
        Role::Programme => {
            is_full && mostly(&has_letter) && distinct(table, column) * 5 <= table.rows.len()
        }
        Role::Hours => {
            let is_weekly = table.median(column).is_some_and(|median| median <= MOST_WEEKLY_HOURS);
            is_full
                && between(0.5, 400.0)
                && !counts_rows(table, column)
                && (is_weekly || is_for_weeks(table, column, 60))
        }
        Role::WeekCount => between(4.0, 30.0),
        Role::Plain(Column::Students) => between(1.0, 1000.0) && !counts_rows(table, column),
        _ => role == Role::Stream,
    }
}

/// 1, 2, 3 down a column.
fn counts_rows(table: &Table, column: u32) -> bool {
    let numbers: Vec<_> =
        table.rows.iter().take(100).filter_map(|row| number(row.text(column))).collect();
    numbers.len() > 2 && share(numbers.windows(2), 70, |pair| pair[1] == pair[0] + 1.0)
}

pub(super) fn distinct(table: &Table, column: u32) -> usize {
    table.sample(column).collect::<FxHashSet<_>>().len()
}

/// Neighbouring columns of whole multiples of a term's weeks are the hours of several types of
/// lesson.
pub(super) fn term_hours(table: &Table) -> Option<Vec<usize>> {
    let headings = &table.layout.headings;
    let is_hours = |at: &usize| {
        headings[*at].role.is_none()
            && !headings[*at].header.is_empty()
            && table.median(headings[*at].index).is_some_and(|it| it > MOST_WEEKLY_HOURS)
            && is_for_weeks(table, headings[*at].index, 85)
    };
    let first = (0..headings.len()).find(is_hours)?;
    Some((first..headings.len()).take_while(is_hours).take(3).collect())
        .filter(|columns: &Vec<_>| columns.len() > 1)
}

/// Whether `percent` of a column's numbers are multiples of some number of weeks that a term can
/// have.
fn is_for_weeks(table: &Table, column: u32, percent: usize) -> bool {
    let divide = |weeks: u8| {
        share(table.sample(column).filter_map(number), percent, |it| it % f64::from(weeks) == 0.0)
    };
    (7..=18).filter(|&weeks| weeks != 10).any(divide)
}

pub(super) fn read_as_type(heading: &mut Heading) {
    heading.read_as(Some(Role::HoursATerm), How::Guess);
    heading.lesson_type = Some(tidy(&heading.header));
}

pub(super) fn is_full_name(text: &str) -> bool {
    text.contains(' ') && could_be_name(text)
}

/// How many different values a column has beside each of another's, on average.
fn spread(table: &Table, column: u32, beside: u32) -> f64 {
    let rows = || {
        table
            .rows
            .iter()
            .take(2000)
            .filter(|row| row.cell(column).is_some() && row.cell(beside).is_some())
    };
    let pairs: FxHashSet<_> = rows().map(|row| (row.text(beside), row.text(column))).collect();
    pairs.len() as f64
        / rows().map(|row| row.text(beside)).collect::<FxHashSet<_>>().len().max(1) as f64
}

impl Table<'_> {
    /// A code, or a name in another language, goes with one subject only.
    pub(in crate::import) fn is_subjects_own(&self, column: u32) -> bool {
        let subject = self.headings(Column::Subject).next().map(|heading| heading.index);
        subject.is_some_and(|subject| self.rows.len() > 8 && spread(self, subject, column) < 1.15)
    }
}

pub(super) fn could_be_people(table: &Table, column: u32) -> bool {
    share(table.said(column), 80, is_full_name)
        && distinct(table, column) * 12 >= table.rows.len().clamp(36, 150)
        && !table.is_subjects_own(column)
}

/// Gives a role to the first unread column with the highest score.
pub(super) fn guess_best(
    table: &mut Table,
    role: Role,
    score: impl Fn(&Table, u32) -> Option<usize>,
) {
    let unread = table
        .layout
        .headings
        .iter()
        .enumerate()
        .rev()
        .filter(|(_, heading)| heading.role.is_none());
    let best = unread
        .filter_map(|(at, heading)| Some((at, score(table, heading.index)?)))
        .max_by_key(|found| found.1);
    if let Some((at, _)) = best {
        table.layout.headings[at].read_as(Some(role), How::Guess);
    }
}

/// Asks whether the guesses are right.
pub(super) fn question(table: &Table) -> Question {
    let layout = &table.layout;
    let guesses = || layout.headings.iter().filter(|heading| heading.how == How::Guess);
    let guess = |it: &Heading| {
        let (column, example) = (
            SourceTable::column_letters(it.index),
            table.sample(it.index).next().unwrap_or_default(),
        );
        phrase!("reading.column_holds", column, example = shown(example), meaning = it.told())
    };
    let cause = Phrase::from(if layout.header_row.is_some() {
        "input.vague_headers"
    } else {
        "input.no_headers"
    });
    let mut yes =
        table.answer().set("holds", layout.holds.name()).set("shape", layout.shape.name());
    if layout.header_row.is_none() {
        yes = yes.line(format_args!("header = 0"));
    }
    let with = |meaning: &dyn Fn(&Heading) -> String| {
        guesses().fold(yes.clone(), |answer, it| answer.column(&layout.key_of(it), &meaning(it)))
    };
    let mut options = vec![with(&Heading::meaning).labelled("reading.yes_read_so")];
    if let Some(load) = guesses().find(|it| it.is_load() && it.lesson_type.is_none()) {
        for role in [Column::PerWeek.into(), Role::HoursAWeek, Role::HoursATerm]
            .into_iter()
            .filter(|&role| load.role != Some(role))
        {
            let label = phrase!(
                "reading.yes_but",
                column = SourceTable::column_letters(load.index),
                meaning = Phrase::term(role.name())
            );
            options.push(
                with(&|it| if it.index == load.index { role.name().into() } else { it.meaning() })
                    .labelled(label),
            );
        }
    }
    options.push(match guesses().any(|it| it.role == Some(Column::Subject.into())) {
        true => table.answer().set("holds", "nothing").labelled("reading.no_skip_sheet"),
        false => with(&|_| crate::import::IGNORE.into()).labelled("reading.no_skip_columns"),
    });
    Question {
        topic: Topic::Columns,
        question: phrase!(
            "reading.are_columns_right",
            cause,
            guesses = Phrase::joined("; ", guesses().map(guess))
        ),
        places: guesses().map(|heading| table.header_place(heading)).collect(),
        options,
    }
}
