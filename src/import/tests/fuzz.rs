//! Random text must never make a parser panic, and what one accepts must be within the calendar.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::import::Shape;
use crate::model::notation::{parse_times, times_text};
use crate::model::{Calendar, Weeks};

const CELL_PIECES: &[&str] = &[
    "Mon",
    "Tue",
    "Sat",
    "пн",
    "odd",
    "even",
    "weeks",
    "all",
    "none",
    "0",
    "1",
    "3",
    "16",
    "64",
    "4294967296",
    "09:00",
    "10.30",
    "24:00",
    "pm",
    "-",
    "–",
    ";",
    ",",
    "|",
    "@",
    "/",
    "\"",
    "(",
    ")",
    " ",
    " ",
    " ",
    "\n",
    ".",
    ":",
    "dan",
    "п/г",
    "A-1",
    "İ",
    "é",
    "1e9",
    "0.25",
    "group:",
    "2026-09-01",
    "to",
    "S.T.",
];
const PROJECT_LINES: &[&str] = &[
    "[settings]",
    "[[sheet]]",
    "[[sheet]]",
    "[[rule]]",
    "[[sheet.rows]]",
    "[sheet.columns]",
    "header = 0",
    "header = 2",
    "holds = 'rooms'",
    "holds = 'lessons'",
    "holds = 'bells'",
    "holds = 'subjects'",
    "name = 'list'",
    "A = 'subject'",
    "B = 'hours by type'",
    "C = 'hours a term: lab'",
    "B = 'minutes'",
    "C = 'number of weeks'",
    "B = 'parallel'",
    "patterns = { A = '(?<subject>.?)(?<per_week>.*)' }",
    "patterns = { B = '(' }",
    "where = { B = 'G' }",
    "skip = true",
    "set = { duration = 0 }",
    "set = { subject = '' }",
    "durations = { lab = 0 }",
    "types = []",
    "weeks = 1",
    "periods = nan",
    "days = [[]]",
    "rule = 'avoid'",
    "when = 1",
    "encoding = 'x'",
    "= [",
    "[[answer]]",
    "shape = 'grid'",
    "shape = 'list'",
    "shape = 'matrix'",
    "shape = 'availability'",
    "labels = 'rooms'",
    "labels = 'subject'",
    "halves = 'weeks'",
    "cell = '(?<subject>.?)(?<time>.*)'",
    "range = 'B2:C3'",
    "range = '2:2'",
    "lacks = ['groups']",
    "same = ['Dr. Ida Marsh', 'G']",
    "different = ['I. Marsh']",
];
/// A sound sheet of each shape, in the notation of `book`, to be damaged.
const SHAPES: &[(Shape, &str)] = &[
    (
        Shape::Grid,
        "Day|Time|B-21|B-22\nMonday|9:00-10:00|Art~Dr. Ida Marsh~310|<\n\
         ^|10:00-11:00||Law~Dr. Reed~115\nTuesday|9:00-10:00|Law~Dr. Reed~115|Art~I. Marsh~310\n\
         ^|10:00-11:00|Tax~Dr. Finch~117|",
    ),
    (
        Shape::Grid,
        "Group B-21|||\nTime|Monday|Tuesday|Friday\n\
         9:00-10:00|Art~Dr. Ida Marsh~310||Law~Dr. Reed~115\n10:00-11:00|^|Tax~Dr. Finch~117|",
    ),
    (
        Shape::List,
        "Course|Group|Teacher|Day|Time|Weeks\nArt|B-21|Ida Marsh|Monday|9:00-10:00|1-8\n\
         Law|B-21|Una Reed|Tuesday|10:00-12:00|odd\nTax|B-22|I. Marsh|Friday|9:00-10:00|",
    ),
    (Shape::Matrix, "Course|Dr. Ida Marsh|Dr. Una Reed|Dr. Tom Finch\nArt|2||\nLaw||3|\nTax|||4"),
    (
        Shape::Availability,
        "Teacher|Day|Time|Available\nIda Marsh|Monday|9:00-10:00|yes\n\
         Ida Marsh|Friday|10:00-11:00|no",
    ),
    (
        Shape::Table,
        "Course|Group|Teacher|Lectures|Labs\nArt|B-21|Ida Marsh|32|16\nLaw|B-22|Marsh I.|16|\n\
         Total|||48|16",
    ),
];
const SHAPE_PIECES: &[&str] = &[
    "Monday",
    "Sunday",
    "Среда",
    "M/W/F",
    "Mon-Sat",
    "2026-09-07",
    "31.02.2026",
    "9:00-10:00",
    "10:00-9:00",
    "23:30-24:00",
    "0:00",
    "9.15",
    "pm",
    "0",
    "1",
    "61",
    "7-8",
    "99999999999",
    "II",
    "odd",
    "weeks 1-70",
    "н/н",
    "Dr.",
    "доц.",
    "Ida Marsh",
    "I.",
    "Marsh",
    "Липов Д.Д.",
    "İ",
    "or",
    "Vacancy",
    "B-21",
    "Group",
    "ауд.",
    "310",
    "п/г",
    "lecture",
    "Total",
    "Art",
    "x",
    "no",
    "(",
    ")",
    ",",
    "/",
    ":",
    "-",
    "~",
    "~",
    " ",
    " ",
    " ",
];

/// A sheet with some cells replaced. An empty text merges its cell with the one above or to its
/// left, where it can.
fn damaged(sheet: &str, changes: &[(usize, usize, String)]) -> String {
    let mut rows: Vec<Vec<&str>> = sheet.lines().map(|row| row.split('|').collect()).collect();
    for (row, column, text) in changes {
        let (row, column) = (row % rows.len(), column % rows[0].len());
        let is_mark = |row: usize, column: usize| {
            rows.get(row).and_then(|it| it.get(column)).is_some_and(|it| ["<", "^"].contains(it))
        };
        let is_single = |row: usize, column: usize| {
            !is_mark(row, column) && !is_mark(row + 1, column) && !is_mark(row, column + 1)
        };
        rows[row][column] = match text.as_str() {
            "" if is_single(row, column) && row > 0 && is_single(row - 1, column) => "^",
            "" if is_single(row, column) && column > 0 && is_single(row, column - 1) => "<",
            text => text,
        };
    }
    rows.iter().map(|row| row.join("|") + "\n").collect()
}

#[test]
fn the_sheets_to_be_damaged_have_their_shapes() {
    for &(shape, sheet) in SHAPES {
        assert_eq!(read_book(&[("list", sheet)]).layouts[0].shape, shape, "{sheet}");
    }
}

fn joined(
    pieces: &'static [&'static str],
    separator: &'static str,
) -> impl Strategy<Value = String> {
    prop::collection::vec(prop::sample::select(pieces), 0..7)
        .prop_map(move |pieces| pieces.join(separator))
}

fn table(headers: &str, texts: &[String], column: usize) -> String {
    let row = |text: &String| {
        let cell = |(at, _)| {
            if at == column % headers.split(',').count() {
                text.replace('"', "\"\"")
            } else {
                "1".into()
            }
        };
        format!(
            "\n\"{}\"",
            headers.split(',').enumerate().map(cell).collect::<Vec<_>>().join("\",\"")
        )
    };
    headers.to_owned() + &texts.iter().map(row).collect::<String>()
}

fn check_is_sound(reading: &Reading) {
    let model = &reading.model;
    for lesson in &model.lessons {
        assert!(
            lesson.quarters > 0
                && lesson.duration > 0
                && !lesson.weeks.is_empty()
                && lesson.weeks.within(model.calendar.term())
        );
        assert!(
            lesson
                .pins
                .iter()
                .all(|pin| pin.day < model.calendar.days.len()
                    && pin.period < model.calendar.periods)
        );
    }
    for option in reading.diagnostics.questions().iter().flat_map(|question| &question.options) {
        assert!(option.lines.parse::<toml::Table>().is_ok(), "{}", option.lines);
    }
    assert!(reading.layouts.is_empty() || reading.draft(&[]).parse::<toml::Table>().is_ok());
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 600,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn times_that_are_read_are_written_and_read_again_alike(text in joined(CELL_PIECES, " ")) {
        let calendar = Calendar::default();
        if let Ok(times) = parse_times(&text, &calendar) {
            let again = parse_times(&times_text(&times, &calendar), &calendar).unwrap();
            let weeks = || calendar.term().numbers().map(Weeks::only);
            for (day, week) in (0..5).flat_map(|day| weeks().map(move |week| (day, week))) {
                prop_assert_eq!(again.periods(day, week), times.periods(day, week));
            }
        }
    }

    #[test]
    fn any_cell_is_read_or_refused(
        texts in prop::collection::vec(joined(CELL_PIECES, ""), 4),
        column in 0..630usize,
    ) {
        let settings = crate::model::notation::SETTINGS;
        let key = settings[column % settings.len()];
        let lessons = "subject,groups,lecturers,per week,weeks,rooms,unavailable,available,pinned";
        let load = "Course,Group,Teacher,Room,Hours,Duration,Stream";
        let rules = table("rule,for,when,weight,rooms", &texts, column);
        let setting = format!("key,value\n{key},\"{}\"", texts[0].replace('"', "\"\""));
        check_is_sound(&read(&[
            ("Settings.csv", &setting),
            ("Lessons.csv", &table(lessons, &texts, column)),
            ("other.csv", &table(load, &texts, column)),
            ("Rooms.csv", &table("name,made of", &texts, column)),
            ("Rules.csv", &rules.replace("\n\"1\"", "\navoid")),
        ]));
    }

    #[test]
    fn any_project_file_is_read_or_refused(project in joined(PROJECT_LINES, "\n")) {
        let project = format!("[[sheet]]\n{project}");
        let list = "Subject,Group,Hours\na,G,2\nb,1-0-2,0";
        check_is_sound(&read(&[("list.csv", list), ("p.toml", &project)]));
    }

    #[test]
    fn any_damaged_shape_is_read_or_refused(
        (_, sheet) in prop::sample::select(SHAPES),
        changes in prop::collection::vec((0..60usize, 0..60usize, joined(SHAPE_PIECES, "")), 1..5),
        project in prop::option::weighted(0.3, joined(PROJECT_LINES, "\n")),
    ) {
        let list = damaged(sheet, &changes);
        let sheets = [("list", &*list), ("Load", "Course|Teacher\nArt|Ida Marsh")];
        let sheets = &sheets[..if sheet.contains("Available") { 2 } else { 1 }];
        let project = project.map(|lines| format!("[[sheet]]\n{lines}")).unwrap_or_default();
        check_is_sound(&read_book_with(sheets, &project));
    }

    #[test]
    fn any_bytes_are_read_or_refused(
        start in prop::sample::select(vec!["", "subject,", "PK\u{3}\u{4}", "sep="]),
        rest: Vec<u8>,
    ) {
        check_is_sound(&read_bytes(&[("a.csv", &[start.as_bytes(), &rest].concat())]));
    }
}
