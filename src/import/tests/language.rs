//! The language in which problems are told.

use super::*;

const RUSSIAN: (&str, &str) =
    ("Settings.csv", "key,value\nlanguage,ru\ndays,5\nperiods,4\nweeks,16\n");

fn listing(files: &[(&str, &str)]) -> String {
    read(files).diagnostics.to_string()
}

#[test]
fn an_error_is_told_in_the_language_of_the_settings_sheet() {
    assert_eq!(
        listing(&[("Lessons.csv", "subject,per week\nАлгебра,много\n"), RUSSIAN]),
        "ошибка: Lessons.csv, Lessons!B2: Значение \"много\" не подходит для \"занятий в неделю \
         (per week)\".\n  \
         Укажите число от 0,25 до 1000.\n"
    );
}

#[test]
fn a_file_that_cannot_be_opened_is_told_of_in_that_language_too() {
    assert_eq!(errors(&[("Lessons.csv", ""), RUSSIAN]), ["Lessons.csv: Файл пуст."]);
    let project = ("p.toml", "[settings]\nlanguage = \"ru\"\n");
    assert_eq!(errors(&[("Lessons.csv", ""), project]), ["Lessons.csv: Файл пуст."]);
}

#[test]
fn a_broken_project_file_is_told_of_in_its_own_language() {
    let said = listing(&[("p.toml", "[settings]\nlanguage = \"ru\"\nweeks = = 3\n")]);
    assert!(said.starts_with("ошибка: p.toml:3: Не удаётся прочитать файл проекта"), "{said}");
}

#[test]
fn the_times_that_russian_advice_gives_as_examples_are_read() {
    let lessons = "subject,per week,weeks,unavailable,pinned\n\
                   А,2,все,Пн; Вт 3; Ср-Пт 3-4; Пт нечёт,Пн 1 @ А-101; Ср 3 нечёт\n\
                   Б,\"0,5\",чёт,,\n";
    assert_eq!(listing(&[("Lessons.csv", lessons), RUSSIAN]), "");
}

#[test]
fn advice_about_a_project_file_is_known_in_any_language() {
    let reading = read(&[("Lessons.csv", "subject,цвет\nАлгебра,синий\n"), RUSSIAN]);
    assert!(
        reading.diagnostics.iter().any(|diagnostic| diagnostic.asks_for_project_file()),
        "{}",
        reading.diagnostics
    );
}
