//! What cannot be read is reported, and is neither dropped nor taken from a neighbour.

use super::*;

const LOAD: (&str, &str) = ("Load", "Course|Class|Teacher\nBotany|BIO-1|Dr. Ida Marsh");
const LIST: &str = "Course,Group,Teacher,Date,Time\n";
const ROWS: &str = "Botany,BIO-1,Ida Marsh,2026-09-07,09:00-10:00
Latin,BIO-1,Una Reed,2026-09-08,09:00-10:00
Logic,BIO-1,Tom Finch,2026-09-09,09:00-10:00\n";

#[test]
fn the_date_before_a_time_is_not_the_start_of_a_range() {
    let list = "Course,Group,Start,End
Botany,BIO-1,2026-09-14 08:00:00+00:00,2026-09-14 10:00:00+00:00
Latin,BIO-1,2026-09-14 10:00:00+00:00,2026-09-14 12:00:00+00:00
Logic,BIO-1,2026-09-15 08:00:00+00:00,2026-09-15 10:00:00+00:00";
    let reading = read(&[("term.csv", list)]);
    assert_eq!(bells(&reading), "08:00-10:00; 10:00-12:00");
    assert_eq!(meetings(&reading)[1], "Mon 2: Latin / BIO-1 /  / ");
    assert_says(&reading, Severity::Warning, "term!C2: The times are in universal time");
}

#[test]
fn a_date_that_is_not_understood_is_not_the_one_above() {
    let reading = read(&[("term.csv", &format!("{LIST}{ROWS}Art,BIO-2,Bo Wu,soon,09:00-10:00"))]);
    assert_eq!(meetings(&reading).len(), 3);
    assert_says(&reading, Severity::Warning, "term!5:5: A row has no day and time");
}

#[test]
fn a_row_without_a_subject_is_reported_and_one_to_be_announced_is_its_own_lesson() {
    let rest = "BIO-2,Bo Wu,2026-09-10,09:00-10:00\n";
    let reading = read(&[("term.csv", &format!("{LIST},{rest}{ROWS}TBA,{rest}"))]);
    assert_says(&reading, Severity::Warning, "term!2:2: A row has no subject");
    assert_eq!(lessons_of(reading, &["subject"]), ["Botany", "Latin", "Logic", "TBA"]);
}

#[test]
fn a_column_that_a_list_cannot_use_is_not_shown_as_read() {
    let list = "Course,Group,Day,Time,features\nBotany,BIO-1,Monday,09:00-10:00,sink\n\
                Latin,BIO-1,Tuesday,09:00-10:00,";
    let reading = read(&[("term.csv", list)]);
    assert_says(&reading, Severity::Warning, "The column \"features\" is not read");
    assert_eq!(reading.layouts[0].headings[4].role, None);
}

#[test]
fn the_lessons_of_a_misspelt_day_are_reported() {
    let across = "Group B-21|||
        Time|Monday|Tusday|Wednesday|Thursday
        9:00-10:00|Botany~Dr. Marsh|Latin~Dr. Reed|Logic~Dr. Finch|Latin~Dr. Reed
        10:00-11:00|Latin~Dr. Reed||Botany~Dr. Marsh|";
    let down = "Day|Time|B-21|B-22
        Monday|9:00-10:00|Botany~Dr. Marsh|Latin~Dr. Reed
        ^|10:00-11:00|Latin~Dr. Reed|Botany~Dr. Marsh
        Tusday|9:00-10:00|Logic~Dr. Finch|
        ^|10:00-11:00||
        Wednesday|9:00-10:00|Latin~Dr. Reed|Logic~Dr. Finch
        ^|10:00-11:00|Botany~Dr. Marsh|";
    for (grid, cell) in [(across, "C3"), (down, "C4")] {
        let reading = read_book(&[("Sheet1", grid)]);
        assert_says(&reading, Severity::Warning, &format!("{cell}: The day of a cell"));
        assert_eq!(questions(&reading).len(), 1);
    }
}

#[test]
fn an_error_cell_in_a_grid_or_a_matrix_is_an_error() {
    let grid = "Day,Time,B-21,B-22\nMonday,9:00-10:00,Botany,Latin\n,10:00-11:00,#REF!,Botany\n\
                Tuesday,9:00-10:00,Latin,Logic\n,10:00-11:00,Logic,Latin";
    let matrix = "Subject,BIO-1,BIO-2,GEO-1\nBotany,2,3,\nGeology,,#REF!,\nLatin,1,,4";
    for text in [grid, matrix] {
        assert_says(&read(&[("term.csv", text)]), Severity::Error, "term!C3: ");
    }
}

#[test]
fn an_answer_that_is_not_understood_is_reported() {
    let wide = "Teacher|Monday|Tuesday|Friday\nIda Marsh|yes|after lunch|no\nUna Reed|no|yes|yes";
    let long = "Teacher|Day|Time|Available\nIda Marsh|Monday|9:00-10:00|yes
        Ida Marsh|Tusday|9:00-10:00|yes\nIda Marsh|Friday|9:00-10:00|no";
    for (form, place) in [(wide, "Form!C2"), (long, "Form!3:3")] {
        let reading = read_book(&[LOAD, ("Form", form)]);
        assert_says(&reading, Severity::Warning, &format!("{place}: An answer in the form"));
    }
}

#[test]
fn ticks_in_a_grid_of_unavailable_times_close_those_times() {
    let grid = |mark: &str| {
        format!(
            "Dr. Ida Marsh\nTime|Monday|Tuesday|Friday\n9:00-10:00|{mark}||\n10:00-11:00||{mark}|"
        )
    };
    let is_closed_at_first = |sheet: &str, mark: &str, project: &str| {
        let model = usable(read_book_with(&[LOAD, (sheet, &grid(mark))], project));
        model.lecturers[0].closures.iter().any(|it| it.closed.periods(0, Weeks::EVERY) & 1 != 0)
    };
    assert!(is_closed_at_first("Unavailable", "yes", ""));
    assert!(!is_closed_at_first("Available", "yes", ""));
    assert!(is_closed_at_first("Available", "X", "[[answer]]\nmarks = 'unavailable'"));
    assert_eq!(questions(&read_book(&[LOAD, ("Available", &grid("X"))])).len(), 1);
}
