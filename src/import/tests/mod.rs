//! Tests of reading as a whole, on inputs held in memory.

mod cells;
mod clean;
mod evidence;
mod files;
mod forms;
mod fuzz;
mod grids;
mod language;
mod layouts;
mod lists;
mod loads;
mod losses;
mod matrices;
mod messy;
mod people;
mod projects;
mod questions;
mod regions;
mod round_trip;
mod seats;

use rust_xlsxwriter::{Format, Workbook, Worksheet};

use super::{Input, Options, Reading, Severity};
use crate::export::workbook::{Value, clean_sheets};
use crate::model::notation::bells_text;
use crate::model::{Model, Record, Weeks};

fn read_bytes(files: &[(&str, &[u8])]) -> Reading {
    Input::from_bytes(files).read(&Options::default(), &[], &[])
}

fn input(files: &[(&str, &str)]) -> Input {
    Input::from_bytes(
        &files.iter().map(|&(name, text)| (name, text.as_bytes())).collect::<Vec<_>>(),
    )
}

fn read(files: &[(&str, &str)]) -> Reading {
    input(files).read(&Options::default(), &[], &[])
}

#[track_caller]
fn usable(reading: Reading) -> Model {
    assert!(!reading.diagnostics.has_errors(), "{}", reading.diagnostics);
    reading.model
}

#[track_caller]
fn model(files: &[(&str, &str)]) -> Model {
    usable(read(files))
}

/// Each problem of a severity as its first place and what it says.
fn said(reading: &Reading, severity: Severity) -> Vec<String> {
    let diagnostics =
        reading.diagnostics.iter().filter(|diagnostic| diagnostic.severity == severity);
    diagnostics
        .map(|it| {
            format!(
                "{}: {}",
                it.places[0].address().unwrap_or_else(|| it.places[0].to_string()),
                it.what.say(reading.diagnostics.words)
            )
        })
        .collect()
}

fn errors(files: &[(&str, &str)]) -> Vec<String> {
    said(&read(files), Severity::Error)
}

/// Some columns of a sheet of the model's clean workbook, with a row's cells joined by ` / `.
fn cells(model: &Model, sheet: &str, headers: &[&str]) -> Vec<String> {
    let sheet = clean_sheets(model).into_iter().find(|it| it.name == sheet).unwrap();
    let text = |row: &[Value], header: &str| match &row
        [sheet.headers.iter().position(|it| *it == header).unwrap()]
    {
        Value::Text(text) => text.clone(),
        Value::Number(number) => number.to_string(),
    };
    sheet
        .rows
        .iter()
        .map(|row| headers.iter().map(|header| text(row, header)).collect::<Vec<_>>().join(" / "))
        .collect()
}

/// A workbook of one sheet with these rows of `|`-separated text, finished by `more`.
fn xlsx(name: &str, rows: &[&str], more: impl FnOnce(&mut Worksheet)) -> Vec<u8> {
    let mut book = Workbook::new();
    let sheet = book.add_worksheet().set_name(name).unwrap();
    for (row, text) in (0..).zip(rows) {
        sheet.write_row(row, 0, text.split('|')).unwrap();
    }
    more(sheet);
    book.save_to_buffer().unwrap()
}

/// A workbook of these sheets, with a row on each line and `|` between cells. A cell `<` is merged
/// with the one to its left and a cell `^` with the one above. `~` breaks a line within a cell.
fn book<S: AsRef<str>>(sheets: &[(&str, S)]) -> Vec<u8> {
    let mut book = Workbook::new();
    for (name, text) in sheets {
        let sheet = book.add_worksheet().set_name(*name).unwrap();
        let rows: Vec<Vec<&str>> =
            text.as_ref().lines().map(|row| row.split('|').map(str::trim).collect()).collect();
        for (top, row) in rows.iter().enumerate() {
            for (left, text) in
                row.iter().enumerate().filter(|(_, text)| !["", "<", "^"].contains(text))
            {
                let across = row[left + 1..].iter().take_while(|&&it| it == "<").count() as u16;
                let down =
                    rows[top + 1..].iter().take_while(|row| row.get(left) == Some(&"^")).count()
                        as u32;
                let (top, left, text) = (top as u32, left as u16, text.replace('~', "\n"));
                if across > 0 || down > 0 {
                    sheet
                        .merge_range(top, left, top + down, left + across, &text, &Format::new())
                        .unwrap();
                } else {
                    sheet.write(top, left, text).unwrap();
                }
            }
        }
    }
    book.save_to_buffer().unwrap()
}

fn read_book<S: AsRef<str>>(sheets: &[(&str, S)]) -> Reading {
    read_bytes(&[("book.xlsx", &book(sheets))])
}

fn read_book_with(sheets: &[(&str, &str)], project: &str) -> Reading {
    read_bytes(&[("book.xlsx", &book(sheets)), ("p.toml", project.as_bytes())])
}

/// Some columns of the lessons of a usable reading, sorted.
#[track_caller]
fn lessons_of(reading: Reading, headers: &[&str]) -> Vec<String> {
    sorted(cells(&usable(reading), "Lessons", headers))
}

/// The earlier timetable of a usable reading, sorted, as in `Mon 1-2 odd: Art / G-1 / Ann / 101`.
#[track_caller]
fn meetings(reading: &Reading) -> Vec<String> {
    assert!(!reading.diagnostics.has_errors(), "{}", reading.diagnostics);
    let line = |it: &Record| {
        let last =
            it.duration.filter(|&it| it > 1).map(|duration| format!("-{}", it.period + duration));
        let halves = [(Weeks::ODD, " odd"), (Weeks::EVEN, " even")];
        let half =
            halves.into_iter().find(|half| it.weeks.is_some_and(|weeks| weeks.within(half.0)));
        let when = format!(
            "{} {}{}{}",
            it.day,
            it.period + 1,
            last.unwrap_or_default(),
            half.map_or("", |it| it.1)
        );
        let names =
            [&it.groups, &it.lecturers, &it.rooms].map(|names| sorted(names.clone()).join("; "));
        format!("{when}: {} / {}", it.subject, names.join(" / "))
    };
    sorted(reading.timetable.iter().map(line).collect())
}

fn sorted(mut texts: Vec<String>) -> Vec<String> {
    texts.sort();
    texts
}

fn bells(reading: &Reading) -> String {
    bells_text(&reading.model.calendar.bells)
}

fn questions(reading: &Reading) -> Vec<String> {
    reading
        .diagnostics
        .questions()
        .iter()
        .map(|it| it.question.say(reading.diagnostics.words))
        .collect()
}

#[track_caller]
fn assert_says(reading: &Reading, severity: Severity, part: &str) {
    assert!(
        said(reading, severity).iter().any(|text| text.contains(part)),
        "{part} is not in:\n{}",
        reading.diagnostics
    );
}

#[track_caller]
fn assert_assumes(reading: &Reading, part: &str) {
    let assumed: Vec<_> =
        reading.diagnostics.assumed().map(|it| it.say(reading.diagnostics.words)).collect();
    assert!(assumed.iter().any(|text| text.contains(part)), "{part} is not in {assumed:?}");
}
