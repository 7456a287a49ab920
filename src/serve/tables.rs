//! The input as it was read: its settings, questions and problems, and one sheet's columns and
//! telling rows.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::desk::Shown;
use super::places::{CITED, Places};
use super::questions::{self, Questions};
use crate::export::{Words, joined};
use crate::import::{Correction, Diagnostic, Heading, Holds, How, Layout, Severity};
use crate::model::SourceTable;
use crate::model::notation::{bells_text, labels_text};
use crate::project::Reading;

const FIRST_ROWS: usize = 12;
const ROWS_WITH_PROBLEMS: usize = 100;
const PROBLEMS: usize = 200;
const COLUMNS: usize = 80;

#[derive(Deserialize)]
pub(super) struct Choice {
    /// Without a sheet of this name, the first that has an error, or else the lessons.
    sheet: String,
    /// A row to show whatever else is.
    row: u32,
}

#[derive(Serialize)]
pub(super) struct Tables {
    #[serde(flatten)]
    questions: Questions,
    problems: Vec<Listed>,
    problem_count: usize,
    /// Whether going on without what is not supported would help.
    can_skip: bool,
    /// Each setting's key and value, and the value that the input suggests, if another.
    settings: Vec<(&'static str, String, Option<String>)>,
    /// What would confirm the columns that were only guessed at.
    guesses: Vec<Correction>,
    sheets: Vec<String>,
    table: Option<Table>,
}

#[derive(Serialize)]
struct Listed {
    severity: &'static str,
    what: String,
    fix: String,
    #[serde(flatten)]
    places: Places,
}

/// Each value that a drop-down list offers, with its label.
type Options = Vec<(String, String)>;

#[derive(Serialize)]
struct Table {
    sheet: String,
    holds: &'static str,
    kinds: Options,
    meanings: Options,
    columns: Vec<Column>,
    rows: Vec<Row>,
    row_count: usize,
}

#[derive(Serialize)]
struct Column {
    index: u32,
    letters: String,
    header: String,
    meaning: String,
    guessed: bool,
}

#[derive(Serialize)]
struct Row {
    number: u32,
    /// Why the row is not read, or a problem of the whole row.
    remark: Option<Remark>,
    cells: Vec<(String, Option<Remark>)>,
}

#[derive(Clone, Serialize)]
struct Remark {
    severity: &'static str,
    what: String,
}

pub(super) fn of(shown: &Shown, choice: Choice) -> Tables {
    let reading = &*shown.work.reading;
    let errors =
        || reading.diagnostics.iter().filter(|diagnostic| diagnostic.severity == Severity::Error);
    let layout = layout_at(reading, &choice.sheet, choice.row)
        .or_else(|| {
            errors()
                .flat_map(|it| &it.places)
                .find_map(|it| layout_at(reading, it.sheet.as_ref()?, 0))
        })
        .or_else(|| reading.layouts.iter().min_by_key(|layout| layout.holds != Holds::Lessons));
    // Questions are shown apart, with buttons in place of the advice for a terminal.
    let diagnostics = reading
        .diagnostics
        .iter()
        .filter(|diagnostic| diagnostic.fix.key() != Some("reading.answer_fix"));
    let diagnostics: Vec<_> = diagnostics.collect();
    let mut named = BTreeSet::new();
    Tables {
        questions: questions::of(shown),
        problems: diagnostics
            .iter()
            .take(PROBLEMS)
            .map(|diagnostic| listed(diagnostic, shown.words()))
            .collect(),
        problem_count: diagnostics.len(),
        can_skip: errors().any(Diagnostic::can_be_skipped),
        settings: if layout.is_some() { settings(shown) } else { Vec::new() },
        guesses: reading.layouts.iter().flat_map(guesses).collect(),
        sheets: reading
            .layouts
            .iter()
            .map(|it| &it.sheet)
            .filter(|name| named.insert(*name))
            .cloned()
            .collect(),
        table: layout.map(|layout| table(reading, layout, choice.row, shown.words())),
    }
}

/// Of a sheet's tables, the one whose header is the nearest above a row, or else the first.
fn layout_at<'a>(reading: &'a Reading, sheet: &str, row: u32) -> Option<&'a Layout> {
    let mut layouts = reading.layouts.iter().filter(|layout| layout.sheet == sheet);
    let above =
        layouts.clone().filter(|layout| layout.header_row.is_some_and(|header| header <= row));
    above.max_by_key(|layout| layout.header_row).or_else(|| layouts.next())
}

fn listed(diagnostic: &Diagnostic, words: Words) -> Listed {
    // What the commands do with a project file, the desk does with its lists.
    // Advice on a reading begins with what to change in the file, which no list can do.
    let is_about_columns = diagnostic.fix.key().is_some_and(|key| key.starts_with("input."));
    let needs_terminal = is_about_columns
        && diagnostic.asks_for_project_file()
        && diagnostic.places[0].sheet.is_some();
    Listed {
        severity: diagnostic.severity.word(),
        what: diagnostic.what.say(words),
        fix: if needs_terminal {
            words.get("desk.choose_below")
        } else {
            diagnostic.fix.say(words)
        },
        places: Places::of(&diagnostic.places),
    }
}

fn settings(shown: &Shown) -> Vec<(&'static str, String, Option<String>)> {
    let (Reading { name, calendar, proposed, .. }, stated) =
        (&*shown.work.reading, &shown.work.version.settings);
    let read = [
        ("name", name.clone()),
        ("days", labels_text(&calendar.days)),
        ("weeks", calendar.weeks.to_string()),
        ("start", calendar.start.map(|date| date.to_string()).unwrap_or_default()),
        ("time zone", calendar.time_zone.clone().unwrap_or_default()),
        (
            "periods",
            if calendar.bells.is_empty() {
                calendar.periods.to_string()
            } else {
                bells_text(&calendar.bells)
            },
        ),
        ("holidays", joined(calendar.holidays.iter().map(|date| date.to_string()), "; ")),
    ];
    let proposal =
        |key| proposed.iter().find(|(known, _)| *known == key).map(|(_, value)| value.clone());
    let setting = |(key, value)| {
        stated.get(key).map_or_else(|| (key, value, proposal(key)), |own| (key, own.clone(), None))
    };
    read.into_iter().map(setting).collect()
}

fn guesses(layout: &Layout) -> impl Iterator<Item = Correction> {
    let guessed = layout.headings.iter().filter(|heading| heading.how == How::Guess);
    guessed.map(|heading| Correction {
        sheet: layout.sheet.clone(),
        column: Some(heading.index),
        meaning: heading.meaning(),
    })
}

fn table(reading: &Reading, layout: &Layout, wanted_row: u32, words: Words) -> Table {
    let headings = &layout.headings[..layout.headings.len().min(COLUMNS)];
    let mut meanings: Vec<String> =
        layout.holds.roles().map(|role| role.name().to_owned()).collect();
    for meaning in headings.iter().map(Heading::meaning).chain([crate::import::IGNORE.to_owned()]) {
        if !meanings.contains(&meaning) {
            meanings.push(meaning);
        }
    }
    let column = |heading: &Heading| Column {
        index: heading.index,
        letters: SourceTable::column_letters(heading.index),
        header: heading.header.clone(),
        meaning: heading.meaning(),
        guessed: heading.how == How::Guess,
    };
    let (rows, row_count) = rows(reading, layout, headings, wanted_row, words);
    Table {
        sheet: layout.sheet.clone(),
        holds: layout.holds.name(),
        kinds: Holds::ALL
            .iter()
            .map(|holds| (holds.name().to_owned(), label(holds.name(), words)))
            .collect(),
        meanings: meanings.iter().map(|meaning| (meaning.clone(), label(meaning, words))).collect(),
        columns: headings.iter().map(column).collect(),
        rows,
        row_count,
    }
}

/// A meaning in the desk's language. One for a type of lesson, such as `hours: lab`, keeps the type
/// as it is.
pub(super) fn label(meaning: &str, words: Words) -> String {
    let (role, kind) = meaning.split_once(": ").unwrap_or((meaning, ""));
    let known = words.message("columns", role).is_some();
    joined(
        [
            if known { words.get(&format!("columns.{role}")) } else { role.to_owned() },
            kind.to_owned(),
        ],
        ": ",
    )
}

/// The first rows, those with a problem and the wanted one, and how many the sheet has.
fn rows(
    reading: &Reading,
    layout: &Layout,
    headings: &[Heading],
    wanted: u32,
    words: Words,
) -> (Vec<Row>, usize) {
    let sheet = reading.input.sheets.iter().filter(|sheet| sheet.name == layout.sheet);
    let body: Vec<_> = sheet
        .flat_map(|sheet| &sheet.rows)
        .filter(|row| Some(row.number) > layout.header_row)
        .collect();
    let mut remarks: BTreeMap<(u32, Option<u32>), Remark> = BTreeMap::new();
    let mut telling = BTreeSet::from([wanted]);
    for diagnostic in
        reading.diagnostics.iter().filter(|diagnostic| diagnostic.severity != Severity::Note)
    {
        let here =
            diagnostic.places.iter().filter(|place| place.sheet.as_ref() == Some(&layout.sheet));
        for (count, (row, column)) in
            here.filter_map(|place| Some((place.row?, place.column))).enumerate()
        {
            let remark = || Remark {
                severity: diagnostic.severity.word(),
                what: diagnostic.what.say(words),
            };
            remarks.entry((row, column)).or_insert_with(remark);
            telling.extend((count < CITED && telling.len() <= ROWS_WITH_PROBLEMS).then_some(row));
        }
    }
    for &(row, ref why) in layout.left_out.iter().take(ROWS_WITH_PROBLEMS) {
        remarks
            .entry((row, None))
            .or_insert(Remark { severity: Severity::Note.word(), what: why.say(words) });
        telling.insert(row);
    }
    let shown = body
        .iter()
        .enumerate()
        .filter(|(at, row)| *at < FIRST_ROWS || telling.contains(&row.number));
    let rows = shown.map(|(_, row)| {
        let remark = |column| remarks.get(&(row.number, column)).cloned();
        let cells = headings
            .iter()
            .map(|heading| (row.text(heading.index).to_owned(), remark(Some(heading.index))));
        Row { number: row.number, remark: remark(None), cells: cells.collect() }
    });
    (rows.collect(), body.len())
}
