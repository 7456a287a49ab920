//! Hours or ticks where a subject meets a lecturer or a group.

use super::*;

const COLUMNS: [&str; 4] = ["subject", "groups", "lecturers", "per week"];

#[test]
fn lecturers_may_stand_across_with_groups_in_headings() {
    let matrix = ",Horas,Dra. Inés Roble,Mtro. Raúl Pino,Ing. Olga Sauce
Matutino (AGR 3-1),,,,
Botánica,5,,5,
Suelos,2,,,2
Vespertino (AGR 5-1),,,,
Riego,3,3,,
Genética,4,,4,";
    let reading = read(&[("carga.csv", matrix)]);
    assert_eq!(reading.counts.hours, 14.0);
    let expected = [
        "Botánica / AGR 3-1 / Mtro. Raúl Pino / 5",
        "Genética / AGR 5-1 / Mtro. Raúl Pino / 4",
        "Riego / AGR 5-1 / Dra. Inés Roble / 3",
        "Suelos / AGR 3-1 / Ing. Olga Sauce / 2",
    ];
    assert_eq!(lessons_of(reading, &COLUMNS), expected);
}

#[test]
fn groups_may_stand_across_and_totals_are_left_out() {
    let matrix = "Subject,BIO-1,BIO-2,GEO-1,Total\nBotany,2,3,,5\nGeology,,,4,4\nLatin,1,,,1\n\
        Total,3,3,4,10";
    let reading = read(&[("plan.csv", matrix)]);
    assert_assumes(&reading, "hours a week");
    assert_eq!(reading.model.lessons[1].origin.addresses(), ["plan!C2"]);
    let expected = [
        "Botany / BIO-1 /  / 2",
        "Botany / BIO-2 /  / 3",
        "Geology / GEO-1 /  / 4",
        "Latin / BIO-1 /  / 1",
    ];
    assert_eq!(lessons_of(reading, &COLUMNS), expected);
}

#[test]
fn ticks_under_lecturers_give_a_load_its_choice_of_lecturers() {
    let reading = read_book(&[
        ("Load", "Course|Group|Hours per week\nBotany|BIO-1|2\nLatin|BIO-1|3"),
        ("Skills", "Course|Dr. Ida Marsh|Dr. Tom Finch|Prof. Una Reed\nBotany|x|x|\nLatin|||x"),
    ]);
    let expected = [
        "Botany / BIO-1 / Dr. Ida Marsh | Dr. Tom Finch / 2",
        "Latin / BIO-1 / Prof. Una Reed / 3",
    ];
    assert_eq!(lessons_of(reading, &COLUMNS), expected);
}

#[test]
fn a_project_says_that_a_sheet_is_a_matrix_and_what_its_labels_name() {
    let sheets = [("Plan", "Course|Amber|Coral\nBotany|2|\nLatin||3")];
    let found = |labels| {
        lessons_of(
            read_book_with(&sheets, &format!("[[sheet]]\nshape = 'matrix'\nlabels = '{labels}'")),
            &COLUMNS,
        )
    };
    assert_eq!(found("groups"), ["Botany / Amber /  / 2", "Latin / Coral /  / 3"]);
    assert_eq!(found("lecturers"), ["Botany /  / Amber / 2", "Latin /  / Coral / 3"]);
}
