//! What the rest of an input shows about a name or a row: that it is no room, no group or no
//! lesson.

use super::*;

const DAYS: [&str; 4] = ["Monday", "Tuesday", "Wednesday", "Thursday"];

/// A list in which six lessons meet at once on each day, each in the room that `room` gives.
fn list(room: impl Fn(usize) -> String) -> String {
    let people = ["Ida Marsh", "Tom Finch", "Una Reed", "Eli Stone", "Ada Brook", "Max Field"];
    let subjects = ["Botany", "Latin", "Logic", "Optics", "Geology", "Drawing"];
    let mut text = String::from("Course,Group,Teacher,Day,Time,Room\n");
    for day in DAYS {
        for (at, (subject, person)) in subjects.iter().zip(people).enumerate() {
            text += &format!("{subject},BIO-{at},{person},{day},09:00-10:00,{}\n", room(at));
        }
    }
    text
}

fn room_names(reading: Reading) -> Vec<String> {
    sorted(usable(reading).rooms.iter().map(|room| room.name.clone()).collect())
}

#[test]
fn one_room_that_many_lessons_share_at_once_is_none_unless_it_is_listed() {
    let text = list(|at| if at < 3 { "V-900".into() } else { format!("B-10{at}") });
    let reading = read(&[("term.csv", &text)]);
    assert_says(&reading, Severity::Warning, "\"V-900\" often has several lessons at once");
    assert_eq!(meetings(&reading)[0], "Mon 1: Botany / BIO-0 / Ida Marsh / ");
    assert_eq!(room_names(reading), ["B-103", "B-104", "B-105"]);

    let listed = read(&[("term.csv", &text), ("Rooms.csv", "name,capacity\nV-900,30")]);
    assert!(listed.model.lessons[0].rooms != crate::model::RoomChoice::NoRoom);
}

#[test]
fn where_all_rooms_are_booked_twice_the_reading_is_doubted_even_after_an_answer() {
    let text = list(|at| format!("B-10{}", at / 2));
    assert!(questions(&read(&[("term.csv", &text)]))[0].contains("books many rooms twice"));
    let answered = read(&[("term.csv", &text), ("p.toml", "[[answer]]\nshape = 'list'")]);
    assert_says(&answered, Severity::Warning, "a report that no timetable exists may be wrong");
    assert_eq!(room_names(answered).len(), 3);
}

#[test]
fn each_departments_own_room_is_not_one_room() {
    let list = list(|at| if at == 0 { "каф.".into() } else { format!("B-10{at}") });
    let load = "Предмет,Группа,Аудитория\nХимия,А-1,каф.\nФизика,А-2,каф.\nЛогика,А-2,101";
    for (text, rooms) in [(list.as_str(), 5), (load, 1)] {
        let reading = read(&[("term.csv", text)]);
        assert_says(&reading, Severity::Warning, "each department's own room");
        assert_eq!(room_names(reading).len(), rooms);
    }
}

#[test]
fn labels_that_have_one_of_their_years_subjects_each_are_sections_and_no_groups() {
    let groups = |label: fn(usize) -> usize| {
        let mut text = String::from("Year,Course,Section,Teacher\n");
        for year in [1, 2] {
            for (at, subject) in ["Botany", "Latin", "Logic", "Optics"].iter().enumerate() {
                text += &format!("{year},{subject} {year},C{},Ida Marsh\n", label(at));
            }
        }
        model(&[("load.csv", &text)]).groups.len()
    };
    assert_eq!((groups(|at| at), groups(|at| at / 2)), (0, 4));
}

#[test]
fn bare_rows_among_full_ones_are_headings_in_any_language() {
    let load = "No|Course|Qzx|Credits
        |Wibble wobble
        1|Botany|8101|4
        2|Latin|8102|2
        |Wobble wibble
        3|Logic|8103|3
        4|Optics|8104|3
        Wubble in all|<|<|twelve or so";
    let reading = read_book(&[("Plan", load)]);
    assert_eq!(reading.layouts[0].left_out.iter().map(|it| it.0).collect::<Vec<_>>(), [2, 5, 8]);
    assert_eq!(lessons_of(reading, &["subject"]), ["Botany", "Latin", "Logic", "Optics"]);
}

#[test]
fn electives_that_no_week_could_hold_are_a_choice() {
    let load = |hours: u32| {
        let text = format!(
            "Course,Group,Teacher,Hours a week,Qzx\nBotany,BIO-4,Ida Marsh,4,Core\n\
             Latin,BIO-4,Una Reed,{hours},Elective\nLogic,BIO-4,Tom Finch,{hours},Elective"
        );
        read(&[("load.csv", &text), ("p.toml", "[settings]\ndays = 2\nperiods = 6")])
    };
    assert_assumes(&load(4), "attend all of its electives");
    assert_eq!(lessons_of(load(4), &["groups"]), ["BIO-4"; 3]);
    assert_says(&load(5), Severity::Warning, "too short for all the lessons of \"BIO-4\"");
    assert_eq!(lessons_of(load(5), &["groups"]), ["BIO-4", "BIO-4/Latin", "BIO-4/Logic"]);
}

#[test]
fn an_address_is_no_subject_and_a_word_after_initials_no_lecturer() {
    let grid = "День|Пара|Т-11|Т-12
        Понедельник|9:00-10:30|Химия Орлов А.Б.|Физика Зотов Р.Л.
        ^|10:40-12:10|Садовая 15|Химия Орлов А.Б. ЗАЧЕТ С ОЦЕНКОЙ
        Вторник|9:00-10:30|Физика Зотов Р.Л. Перенос|Логика Ильин В.Г.
        ^|10:40-12:10|Логика Ильин В.Г.|Химия Орлов А.Б.";
    let reading = read_book(&[("Неделя", grid)]);
    assert_says(&reading, Severity::Warning, "C3: A cell of the grid belongs to no lesson");
    assert_says(&reading, Severity::Warning, "C4: Part of a cell is not understood");

    let mut found = lessons_of(reading, &["subject", "lecturers"]);
    found.dedup();
    let exam = "Химия (ЗАЧЕТ С ОЦЕНКОЙ) / Орлов А.Б.";
    assert_eq!(found, ["Логика / Ильин В.Г.", "Физика / Зотов Р.Л.", exam, "Химия / Орлов А.Б."]);
}
