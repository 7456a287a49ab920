//! Questions, their answers, and the draft that holds those.

use super::*;

type Sheets<'a> = &'a [(&'a str, &'a str)];

const TWO_TERMS: &str = "Предмет|Семестр (осень-1, весна-2)|Группа|Вид занятий|Часов|Преподаватель
    1|2|4|5|9|13
    Геодезия|2|ГЕ-31|Лек|32|Липов Д.Д.
    Экология|1|ГЕ-31|Лек|32|Вязова Е.Е.
    Картография|2|ГЕ-31|Лаб|64|Клёнов Ж.Ж.
    Почвоведение|1|ГЕ-31|Пр|32|Дубов З.З.";
const BOTANY: &str =
    "Subject|Group|Teacher|Hours per week\nBotany|BIO-1|Ida Marsh|2\nZoology|BIO-2|Tom Finch|1";
const LATIN: &str =
    "Subject|Group|Teacher|Hours per week\nLatin|BIO-1|Una Reed|3\nGreek|BIO-2|Una Reed|1";
const WEEK: &str = "Day|Time|GEO-1|GEO-2
    Monday|9:00-10:00|Geology~Dr. Flint~310|Mapping~Dr. Brook~115
    ^|10:00-11:00|Mapping~Dr. Brook~115|
    Tuesday|9:00-10:00||Geology~Dr. Flint~310
    ^|10:00-11:00|Surveying~Dr. Stone~117|";
const OTHER_WEEK: &str = "Day|Time|GEO-1|GEO-2
    Monday|9:00-10:00|Drawing~Dr. Quill~210|Physics~Dr. Wren~215
    ^|10:00-11:00|Physics~Dr. Wren~215|
    Tuesday|9:00-10:00||Drawing~Dr. Quill~210
    ^|10:00-11:00|Algebra~Dr. Lark~217|";
const UNNAMED_LANES: &str = "Day|Time|101|102
    Monday|9:00-10:00|Genetics~Dr. Marsh|Ecology~Dr. Finch
    ^|10:00-11:00|Botany~Dr. Reed|
    Tuesday|9:00-10:00||Botany~Dr. Reed
    ^|10:00-11:00|Zoology~Dr. Finch|";
const HALF_TIMED: &str = "Course|Group|Teacher|Day|Time
    Botany|BIO-1|Ida Marsh|Monday|9:00-10:00
    Zoology|BIO-1|Tom Finch|Tuesday|9:00-10:00
    Ecology|BIO-1|Tom Finch|Tuesday|10:00-11:00
    Anatomy|BIO-1|Ida Marsh|Friday|10:00-11:00
    Latin|BIO-2|Una Reed||
    Greek|BIO-2|Una Reed||
    Logic|BIO-2|Una Reed||";
const CLASHING: &str = "Course|Group|Teacher|Day|Time
    Botany|BIO-1|Ida Marsh|Monday|9:00-10:00
    Zoology|BIO-1|Tom Finch|Monday|9:00-10:00
    Latin|BIO-1|Una Reed|Monday|9:00-10:00
    Ecology|BIO-1|Tom Finch|Tuesday|10:00-11:00
    Anatomy|BIO-1|Ida Marsh|Tuesday|10:00-11:00
    Greek|BIO-1|Una Reed|Tuesday|10:00-11:00";
const WIDE: &str =
    "Course|Ida Marsh|Tom Finch|Una Reed|Max Quill\nBotany|2\nZoology||3\nLatin|||4\nEcology||||2";
const NO_TEACHERS: Sheets =
    &[("Load", "Course|Group\nBotany|BIO-1"), ("Teachers", "Name|Unavailable\nIda Marsh|Mon")];

/// Inputs, each with the key of a question that it raises.
const DOUBTFUL: &[(&str, Sheets)] = &[
    ("which_term_of_rows", &[("Нагрузка", TWO_TERMS)]),
    ("which_term_of_sheets", &[("Autumn", BOTANY), ("Spring", LATIN)]),
    (
        "which_term_of_columns",
        &[(
            "План",
            "Предмет|Группа|Лекции|Практика|Лекции|Практика\nГеодезия|ГЕ-31|32|32||\n\
             Экология|ГЕ-31|||32|64",
        )],
    ),
    ("sheets_repeat", &[("Plan", BOTANY), ("Copy", BOTANY)]),
    ("load_or_timetable", &[("Plan", BOTANY), ("Week", WEEK)]),
    ("sheets_clash", &[("Draft", WEEK), ("Final", OTHER_WEEK)]),
    ("is_grid_right", &[("Week", UNNAMED_LANES)]),
    ("is_list_right", &[("Term", CLASHING)]),
    ("rows_untimed", &[("Term", HALF_TIMED)]),
    ("what_are_labels", &[("Plan", WIDE)]),
    (
        "are_columns_right",
        &[("Plan", "BIO-1|Plant Anatomy|2|Dr Ida Marsh\nBIO-2|Medical Latin|3|Prof. Una Reed")],
    ),
    ("who_teaches", NO_TEACHERS),
    (
        "who_is",
        &[(
            "Plan",
            "Course|Group|Teacher\nBotany|B-1|Ida Marsh\nLatin|B-1|Ian Marsh\nGreek|B-1|I. Marsh",
        )],
    ),
    (
        "are_the_same",
        &[(
            "Lessons",
            "subject|lecturers\na|Ida Marsh\nb|I. Marsh\nc|Una Reed\nd|U. Reed\ne|Tom Finch\n\
             f|T. Finch",
        )],
    ),
];

#[test]
fn every_option_closes_its_question_and_the_draft_works_as_it_stands() {
    let mut faults = Vec::new();
    for &(key, sheets) in DOUBTFUL {
        let reading = read_book(sheets);
        let full_key = format!("reading.{key}");
        let Some(question) =
            reading.diagnostics.questions().iter().find(|it| it.question.key() == Some(&full_key))
        else {
            faults.push(format!("{key} is not asked:\n{}", reading.diagnostics));
            continue;
        };
        assert!(reading.diagnostics.has_errors() && !question.places.is_empty(), "{key}");
        for option in &question.options {
            let answered = read_book_with(sheets, &option.lines);
            let is_open = answered
                .diagnostics
                .questions()
                .iter()
                .any(|it| it.question.key() == Some(&full_key));
            let is_refused = answered
                .diagnostics
                .iter()
                .any(|it| it.severity == Severity::Error && it.places[0].file == "p.toml");
            if is_open || is_refused {
                faults.push(format!("{key} after\n{}{}", option.lines, answered.diagnostics));
            }
        }
        let drafted = read_book_with(sheets, &reading.draft(&[])).diagnostics;
        faults.extend(drafted.has_errors().then(|| format!("{key} with its draft:\n{drafted}")));
    }
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
}

/// The subjects that each option of the first question leaves.
fn subjects_by_option(sheets: Sheets) -> Vec<String> {
    let subjects = |lines: &str| lessons_of(read_book_with(sheets, lines), &["subject"]).join(" ");
    read_book(sheets).diagnostics.questions()[0]
        .options
        .iter()
        .map(|option| subjects(&option.lines))
        .collect()
}

#[test]
fn autumn_and_spring_are_two_timetables_and_a_row_of_column_numbers_is_no_lesson() {
    let expected = [
        "Почвоведение Экология",
        "Геодезия Картография",
        "Геодезия Картография Почвоведение Экология",
    ];
    assert_eq!(subjects_by_option(&[("Нагрузка", TWO_TERMS)]), expected);
    let expected = ["Botany Zoology", "Greek Latin", "Botany Greek Latin Zoology"];
    assert_eq!(subjects_by_option(&[("Spring", LATIN), ("Autumn", BOTANY)]), expected);
}

#[test]
fn a_draft_still_serves_after_rows_and_a_column_are_added() {
    let draft = read_book(&[("Нагрузка", TWO_TERMS)]).draft(&[]);
    let rows = format!(
        "{TWO_TERMS}\nГеология|1|ГЕ-32|Лек|64|Липов Д.Д.\nГидрология|2|ГЕ-32|Лек|32|Дубов З.З."
    );
    let column = std::iter::once("Примечание").chain(std::iter::repeat(""));
    let later: String =
        column.zip(rows.lines()).map(|(first, row)| format!("\n{first}|{row}")).collect();
    let reading = read_book_with(&[("Нагрузка", &format!("Нагрузка кафедры{later}"))], &draft);
    assert_eq!(
        lessons_of(reading, &["subject", "per week"]),
        ["Геология / 2", "Почвоведение / 1", "Экология / 1"]
    );
}

#[test]
fn an_answer_is_laid_over_its_sheets_own_entry() {
    let project = "[[sheet]]\nname = 'Plan'\ncolumns = { Teacher = 'ignore' }
        [[answer]]\nsheet = 'Plan'\nrows = [{ where = { Subject = 'Zoology' }, skip = true }]";
    assert_eq!(
        lessons_of(read_book_with(&[("Plan", BOTANY)], project), &["subject", "lecturers"]),
        ["Botany / "]
    );
}

#[test]
fn one_entry_may_be_for_several_sheets() {
    let sheets = [("Old", BOTANY), ("Older", BOTANY), ("New", LATIN)];
    let reading =
        read_book_with(&sheets, "[[sheet]]\nsheets = ['Old', 'Older']\nholds = 'nothing'");
    assert_eq!(lessons_of(reading, &["subject"]), ["Greek", "Latin"]);
}

#[test]
fn a_project_may_say_that_the_lessons_lack_lecturers() {
    let reading = read_book_with(NO_TEACHERS, "[[answer]]\nlacks = ['lecturers']");
    assert_eq!(lessons_of(reading, &["subject", "lecturers"]), ["Botany / "]);
}

#[test]
fn a_wrong_value_of_a_key_names_its_line() {
    for (line, message) in [
        ("shape = 'gird'", "`shape` cannot be \"gird\"."),
        ("labels = 'room'", "`labels` cannot be \"room\". Did you mean \"rooms\"?"),
        ("halves = 'days'", "`halves` cannot be \"days\"."),
        ("lacks = ['rooms']", "`lacks` cannot be \"rooms\"."),
        ("cell = '(?<teacher>.*)'", "`cell` cannot be \"teacher\"."),
        ("range = 'top'", "\"top\" is not a range of cells."),
        ("sheets = ['Plan', 'Plam']", "The input has no sheet \"Plam\"."),
    ] {
        let reading = read_book_with(&[("Plan", BOTANY)], &format!("\n[[sheet]]\n{line}"));
        assert_says(&reading, Severity::Error, &format!("p.toml:2: {message}"));
    }
}
