//! Timetables written as lists.

use super::*;

const MEETINGS: &str = "Course,Class,Teacher,Weekday,From,To,Venue
Botany,BIO-1,Ida Marsh,Tuesday,09:00,11:00,G-4
Botany,BIO-1,Ida Marsh,Thursday,09:00,11:00,G-4
Zoology,BIO-1,Tom Finch,Saturday,10:00,13:00,G-5
Latin,BIO-2,Una Reed,Monday,18:00,19:00,G-4";

#[test]
fn a_row_is_a_meeting_whose_times_give_its_length_and_the_week() {
    let reading = read(&[("term.csv", MEETINGS)]);
    let calendar = &reading.model.calendar;
    assert_eq!(calendar.days.last().unwrap(), "Sat");
    assert_eq!((calendar.bells[0].start, calendar.bells.last().unwrap().end), (9 * 60, 19 * 60));
    let hours = |it: &Record| {
        let (first, last) =
            (calendar.bells[it.period], calendar.bells[it.period + it.duration.unwrap() - 1]);
        format!("{} {} {}-{}", it.subject, it.day, first.start / 60, last.end / 60)
    };
    let expected = ["Botany Thu 9-11", "Botany Tue 9-11", "Latin Mon 18-19", "Zoology Sat 10-13"];
    assert_eq!(sorted(reading.timetable.iter().map(hours).collect()), expected);
    let found = lessons_of(reading, &["subject", "per week", "duration", "pinned"]);
    assert_eq!(found, ["Botany / 2 / 2 / ", "Latin / 1 / 1 / ", "Zoology / 1 / 3 / "]);
}

#[test]
fn the_week_is_as_large_as_the_timetable_needs() {
    let rows = [
        ("Botany", 1),
        ("Zoology", 2),
        ("Latin", 4),
        ("Ecology", 5),
        ("Genetics", 7),
        ("Anatomy", 9),
    ];
    let rows = rows.map(|(subject, period)| format!("\n{subject},BIO-1,Mon-Sat,{period}")).concat();
    let reading = read(&[("term.csv", &format!("Course,Group,Days,Period{rows}"))]);
    let model = &reading.model;
    assert_eq!(
        (model.calendar.days.len(), model.calendar.periods, model.meeting_count()),
        (6, 9, 36)
    );
    assert_eq!(meetings(&reading).len(), 36);
}

#[test]
fn a_row_with_only_a_time_goes_on_with_the_lesson_above() {
    let list = "Asignatura,Carrera,Docente,Día,Bloque,Sala
BOTÁNICA,AGRONOMÍA,ROBLE INÉS,MA,3,B-12(35)
,,,JU,1,B-12(35)
SUELOS,AGRONOMÍA,PINO RAÚL,LU,1,B-14(20)
,,,MI,2,B-14(20)
,,,VI,4,B-12(35)";
    let found =
        lessons_of(read(&[("lista.csv", list)]), &["subject", "lecturers", "per week", "duration"]);
    assert_eq!(found, ["BOTÁNICA / ROBLE INÉS / 2 / 1", "SUELOS / PINO RAÚL / 3 / 1"]);
}

#[test]
fn a_pattern_of_days_is_a_meeting_on_each() {
    let list = "COURSE NO,COURSE TITLE,INSTRUCTOR,DAYS/HOURS,ROOM
BI 210,BOTANY,Ida Marsh,T TH 1,G4
BI 220,ZOOLOGY,Tom Finch,M W F 3,G5
BI 221,DISSECTION,Una Reed,W 6 7 8,G6";
    let expected = [
        "Fri 3: ZOOLOGY /  / Tom Finch / G5",
        "Mon 3: ZOOLOGY /  / Tom Finch / G5",
        "Thu 1: BOTANY /  / Ida Marsh / G4",
        "Tue 1: BOTANY /  / Ida Marsh / G4",
        "Wed 3: ZOOLOGY /  / Tom Finch / G5",
        "Wed 6-8: DISSECTION /  / Una Reed / G6",
    ];
    assert_eq!(meetings(&read(&[("term.csv", list)])), expected);
}

#[test]
fn a_lecture_in_the_column_in_groups_is_for_all_subgroups_of_its_subject() {
    let list = "День,Час,\"Дисципліна, викладач\",Група,Тижні,Аудиторія
Середа,9:00-10:20,\"Ботаніка, доц. Д.Д. Липа\",1,2-12,310
,10:30-11:50,\"Ботаніка, доц. Д.Д. Липа\",лекція,1-12,400
,12:00-13:20,\"Ботаніка, доц. Д.Д. Липа\",2,2-12,310
Четвер,9:00-10:20,\"Екологія, проф. З.З. Дуб\",лекція,1-12,400
,10:30-11:50,\"Екологія, проф. З.З. Дуб\",1,2-12,115";
    let model = model(&[("rozklad.csv", list)]);
    let mut subjects = sorted(cells(&model, "Lessons", &["subject"]));
    subjects.dedup();
    assert_eq!((subjects, model.lecturers.len()), (vec!["Ботаніка".into(), "Екологія".into()], 2));
    let students = |row: usize| model.students.in_groups(&model.lessons[row].groups);
    let share =
        |one: usize, other: usize| students(one).iter().any(|it| students(other).contains(it));
    assert_eq!(model.lessons[1].kind, "лекція");
    assert!(share(1, 0) && share(1, 2) && !share(0, 2));
}

#[test]
fn rows_of_several_groups_at_one_time_and_place_are_one_joint_meeting() {
    let list = format!("{MEETINGS}\nZoology,BIO-2,Tom Finch,Saturday,10:00,13:00,G-5");
    assert_eq!(
        lessons_of(read(&[("term.csv", &list)]), &["subject", "groups"])[2],
        "Zoology / BIO-1; BIO-2"
    );
}

#[test]
fn a_row_without_a_time_is_warned_of() {
    let reading = read(&[("term.csv", &format!("{MEETINGS}\nThesis,BIO-2,Una Reed,,,,"))]);
    assert_says(&reading, Severity::Warning, "term!6:6: A row has no day and time");
}

#[test]
fn a_project_may_call_a_list_a_table_and_name_the_columns_of_a_list() {
    let as_load = read(&[("term.csv", MEETINGS), ("p.toml", "[[sheet]]\nshape = 'table'")]);
    assert!(as_load.timetable.is_empty());
    assert_eq!(usable(as_load).lessons.len(), 4);
    let project = "[[sheet]]\nshape = 'list'\nheader = 0\n\
        columns = { A = 'date', B = 'time', C = 'subject', D = 'details' }";
    let list = "2026-09-07,09:00-10:00,Botany,\"BIO-1\nIda Marsh\"\n\
                2026-09-08,10:00-11:00,Latin,\"BIO-2\nUna Reed\"";
    let found = meetings(&read(&[("term.csv", list), ("p.toml", project)]));
    assert_eq!(
        found,
        ["Mon 1: Botany / BIO-1 / Ida Marsh / ", "Tue 2: Latin / BIO-2 / Una Reed / "]
    );
}
