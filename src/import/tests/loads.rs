//! Teaching loads: their totals, headings, odd columns, and sheets that belong together.

use super::*;

fn load(text: &str) -> Reading {
    read(&[("load.csv", text)])
}

/// With the likeliest answer to each question, if there is any.
fn guessed(text: &str) -> Reading {
    read(&[("load.csv", text), ("draft.toml", &load(text).draft(&[]))])
}

#[test]
fn a_subtotal_is_the_sum_of_its_own_block_and_no_lesson() {
    let reading = load(
        "Предмет,Студентов,Лекции,Практика
Геодезия,18,16,48
Итого по бюджету,,16,48
Экология,22,32,16
Почвоведение,22,0,32
Итого по договорам,,32,48
Всего,,48,96",
    );
    assert_eq!((reading.counts.rows, reading.counts.hours), (3, 144.0));
    assert_eq!(
        lessons_of(reading, &["subject"]),
        ["Геодезия", "Геодезия", "Почвоведение", "Экология", "Экология"]
    );
}

#[test]
fn a_total_that_differs_from_its_rows_is_warned_of() {
    let reading =
        load("Course,Group,Teacher,Hours\nBotany,B-1,Ida Marsh,2\nLatin,B-1,Una Reed,3\nTotal,,,9");
    assert_says(
        &reading,
        Severity::Warning,
        "The total is \"9\", but the rows read above it add up to 5",
    );
}

#[test]
fn a_heading_that_carries_its_blocks_sum_is_no_lesson() {
    let reading = load(
        "Code,Course Name,Section,Teacher,Credits
,BSc(Bio)-2031,,,7
B1,Botany,BB-2A,Ida Marsh,4
B2,Zoology,BB-2A,Tom Finch,3
,BSc(Bio)-2030,,,5
B3,Genetics,BB-4A,Una Reed,2
B4,Ecology,BB-4A,Tom Finch,3",
    );
    assert_eq!(
        lessons_of(reading, &["subject", "per week"]),
        ["Botany / 4", "Ecology / 3", "Genetics / 2", "Zoology / 3"]
    );
}

#[test]
fn lecturers_come_from_headings_and_groups_from_the_subjects_cell() {
    let reading = load(
        "Кафедра географии Преподаватель Липов Д.Д. Профессор,,
\"Название дисциплины, группа\",Лек,Лаб
Геодезия ГЕ-31-1(1),32,32
Итого,32,32
Кафедра географии Преподаватель Вязова Е.Е. Ассистент,,
\"Название дисциплины, группа\",Лек,Лаб
\"Экология ГЕ-31-1,ГЕ-31-2(2)\",32,0
Почвоведение ГЕ-31-2(1),0,32
Итого,32,32",
    );
    let expected = [
        "Геодезия / ГЕ-31-1 / Липов Д.Д.",
        "Геодезия / ГЕ-31-1 / Липов Д.Д.",
        "Почвоведение / ГЕ-31-2 / Вязова Е.Е.",
        "Экология / ГЕ-31-1; ГЕ-31-2 / Вязова Е.Е.",
    ];
    assert_eq!(lessons_of(reading, &["subject", "groups", "lecturers"]), expected);
}

#[test]
fn a_header_in_an_unknown_language_is_still_a_header() {
    let text = "OPETUSSUUNNITELMA,,,,,,
Nro,Opintojakso,Ryhmätunnus,Osallistujat,Luennot,Harjoitukset,Vastuuhenkilö
1,Kasvitieteen perusteet,BIO-21,24,16,32,Dr. Koivu A.
2,Yleinen eläintiede,BIO-22,19,32,16,Dr. Kuusi B.
3,Solubiologian menetelmät,GEO-21,28,16,32,Prof. Paju C.
,yhteensä,,,64,80,";
    assert_eq!(load(text).layouts[0].header_row, Some(2));
    assert!(load(text).draft(&[]).contains("Luennot"));
    let reading = guessed(text);
    assert_eq!((reading.counts.rows, reading.counts.hours), (3, 144.0));
    let found = lessons_of(reading, &["subject", "groups", "students", "lecturers"]);
    assert_eq!(
        (found[0].as_str(), found.len()),
        ("Kasvitieteen perusteet / BIO-21 / 24 / Dr. Koivu A.", 6)
    );
}

#[test]
fn hours_with_their_unit_are_still_hours() {
    let reading = load(
        "Course,Class,Teacher,Weekly hours\nBotany,B-1,Ida Marsh,5 hrs\nLatin,B-2,Una Reed,2h",
    );
    assert_eq!(lessons_of(reading, &["subject", "per week"]), ["Botany / 5", "Latin / 2"]);
}

#[test]
fn small_numbers_under_an_unknown_header_are_not_passed_over_where_no_load_is_read() {
    let text = "course_id,course_title,elective,slots_wanted\nB1,Botany,no,4\nB2,Zoology,yes,1\n\
                L1,Latin,no,2";
    assert_eq!(
        lessons_of(guessed(text), &["subject", "per week"]),
        ["Botany / 4", "Latin / 2", "Zoology / 1"]
    );
}

#[test]
fn lessons_of_nobody_get_the_first_warning_unless_the_table_is_clean() {
    let warnings = |text| said(&load(text), Severity::Warning);
    assert!(
        warnings("Course,Remarks,Credits\nBotany,x,2\nLatin,y,3")[0]
            .contains("No lecturer and no group was read")
    );
    assert_eq!(warnings("subject,per week\nBotany,2"), [""; 0]);
}

#[test]
fn sections_of_one_subject_are_no_groups() {
    let reading = load(
        "Carrera,Nivel,Código,Asignatura,Sección,Profesor
AGRONOMÍA,5,BOT20,BOTÁNICA,BOT20-001V,INÉS ROBLE
AGRONOMÍA,5,SUE20,SUELOS,SUE20-001V,RAÚL PINO
AGRONOMÍA,5,SUE20,SUELOS,SUE20-002V,OLGA SAUCE
AGRONOMÍA,5,RIE20,RIEGO,RIE20-001V,HUGO OLMO",
    );
    let is_warned = said(&reading, Severity::Warning)
        .iter()
        .any(|it| it.contains("sections are not read as groups"));
    let model = usable(reading);
    let students = |row: usize| model.students.in_groups(&model.lessons[row].groups);
    assert!(
        is_warned || students(0).iter().any(|it| students(3).contains(it)),
        "{:?}",
        cells(&model, "Lessons", &["groups"])
    );
}

#[test]
fn a_type_of_room_is_a_feature_on_both_sheets() {
    let model = model(&[
        (
            "Lessons.csv",
            "Module,Class,Tutor,Room type\nLatin,B-1,Una,Seminar\nDissection,B-1,Tom,Wet lab",
        ),
        ("Rooms.csv", "Room,Room type\nG4,Wet lab\nG5,Seminar"),
    ]);
    assert_eq!(
        cells(&model, "Lessons", &["subject", "features"]),
        ["Latin / Seminar", "Dissection / Wet lab"]
    );
    assert_eq!(cells(&model, "Rooms", &["name", "features"]), ["G4 / Wet lab", "G5 / Seminar"]);
}

#[test]
fn of_a_catalogue_only_the_offered_courses_are_lessons() {
    let reading = read_book(&[
        (
            "Catalogue",
            "Course Code|Course Title|Credits\nB10|Botany|4\nB20|Zoology|2\nB30|Genetics|3\n\
             L10|Latin|2",
        ),
        ("Offered", "Course Code|Course Title|Sections\nB20|Zoology|1\nB30|Genetics|3"),
    ]);
    assert_eq!(
        lessons_of(reading, &["subject", "per week"]),
        ["Genetics / 3", "Genetics / 3", "Genetics / 3", "Zoology / 2"]
    );
}

const TWO_HALVES: [(&str, &str); 2] = [
    ("Staffing", "Module|Teacher\nBotany|Ida Marsh\nLatin|Una Reed\nZoology|Tom Finch"),
    ("Amounts", "Module|Weekly hours\nZoology|1\nBotany|4\nLatin|2"),
];
const JOINED: [&str; 3] =
    ["Botany / Ida Marsh / 4", "Latin / Una Reed / 2", "Zoology / Tom Finch / 1"];

#[test]
fn two_sheets_about_the_same_lessons_are_joined_on_the_subject() {
    assert_eq!(lessons_of(read_book(&TWO_HALVES), &["subject", "lecturers", "per week"]), JOINED);
}

#[test]
fn a_project_takes_hours_from_a_sheet_of_subjects() {
    let project =
        "[[sheet]]\nname = 'Amounts'\nholds = 'subjects'\ncolumns = { B = 'hours a week' }";
    assert_eq!(
        lessons_of(read_book_with(&TWO_HALVES, project), &["subject", "lecturers", "per week"]),
        JOINED
    );
}

#[test]
fn a_databases_table_of_sections_does_not_name_the_subjects() {
    let sheets = [
        ("Course", "ID|NAME|TEACHERS\n11|Botany|Ida Marsh\n12|Latin|Una Reed"),
        ("Class", "ID|COURSE_ID|ROOM_ID|NAME\n1|11|40|S1\n2|12|41|S1\n3|12|41|S2"),
        ("NewClass", "ID|COURSE_ID|TYPE\n1|11|lab\n2|12|lec"),
    ];
    let model = usable(read_book_with(&sheets, &read_book(&sheets).draft(&[])));
    assert_eq!(
        cells(&model, "Lessons", &["subject", "lecturers"]),
        ["Botany / Ida Marsh", "Latin / Una Reed"]
    );
    assert!(model.rooms.is_empty());
}

#[test]
fn a_load_headed_course_is_a_load_also_beside_other_sheets() {
    let reading = read_book(&[
        (
            "Plan",
            "Course|Group|Teacher|Hours per week\nBotany|BIO-1|Ida Marsh|2\n\
             Zoology|BIO-2|Tom Finch|1",
        ),
        ("Halls", "Room|Seats\nG4|30"),
    ]);
    assert_eq!(lessons_of(reading, &["subject", "per week"]), ["Botany / 2", "Zoology / 1"]);
}

#[test]
fn a_ditto_mark_stands_for_the_cell_above() {
    let load =
        "Course|Class|Teacher\nBotany|BIO-1|Ida Marsh\nLatin|BIO-2|-//-\nLogic|ditto|Una Reed";
    assert_eq!(
        lessons_of(read_book(&[("Load", load)]), &["subject", "groups", "lecturers"]),
        ["Botany / BIO-1 / Ida Marsh", "Latin / BIO-2 / Ida Marsh", "Logic / BIO-2 / Una Reed"]
    );
}

#[test]
fn blanks_below_a_name_written_once_are_asked_about() {
    let load = "Teacher|Course|Class\nIda Marsh|Botany|BIO-1\n|Latin|BIO-2\nUna Reed|Logic|BIO-1\n\
                |Optics|BIO-2";
    assert_eq!(questions(&read_book(&[("Load", load)])).len(), 1);
    let lecturers = |columns: &str| {
        let answer = format!("[[answer]]\nsheet = 'Load'\nfill_down = {columns}");
        lessons_of(read_book_with(&[("Load", load)], &answer), &["subject", "lecturers"])
    };
    assert_eq!(
        lecturers("['Teacher']"),
        ["Botany / Ida Marsh", "Latin / Ida Marsh", "Logic / Una Reed", "Optics / Una Reed"]
    );
    assert_eq!(
        lecturers("[]"),
        ["Botany / Ida Marsh", "Latin / ", "Logic / Una Reed", "Optics / "]
    );
}

#[test]
fn a_groups_code_among_headings_of_years_starts_its_own_block() {
    let load = "Course|Teacher|Hours per week
        1st year
        Botany|Ida Marsh|2
        2nd year
        Latin|Una Reed|2
        MSC2
        Logic|Una Reed|2";
    assert_eq!(
        lessons_of(read_book(&[("Load", load)]), &["subject", "groups"]),
        ["Botany / 1st year", "Latin / 2nd year", "Logic / MSC2"]
    );
}
