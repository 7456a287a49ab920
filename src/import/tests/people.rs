//! One person is one lecturer, and two people are two.

use super::*;

/// A load in which each of these teaches a subject of their own.
fn load(names: &[&str]) -> String {
    let subjects = ["Botany", "Zoology", "Latin", "Ecology", "Genetics"];
    let rows =
        names.iter().zip(subjects).map(|(name, subject)| format!("\n{subject},BIO-1,\"{name}\""));
    format!("Course,Group,Teacher{}", rows.collect::<String>())
}

fn taught_by(names: &[&str]) -> Reading {
    read(&[("load.csv", &load(names))])
}

#[track_caller]
fn lecturers(reading: Reading) -> Vec<String> {
    sorted(usable(reading).lecturers.into_iter().map(|it| it.name).collect())
}

#[test]
fn titles_initials_and_the_order_of_names_make_no_further_person() {
    assert_eq!(
        lecturers(taught_by(&["Ida Marsh", "Prof. Ida Marsh", "Marsh Ida", "I. Marsh"])),
        ["Ida Marsh"]
    );
    let reading =
        taught_by(&["Липов Д.Е.", "ст. преп. Липов Д. Е.", "Липов Денис Егорович", "Д.Е. Липов"]);
    assert_assumes(&reading, "is taken to be \"Липов Денис Егорович\"");
    assert_eq!(lecturers(reading), ["Липов Денис Егорович"]);
}

#[test]
fn other_initials_are_another_person() {
    assert_eq!(lecturers(taught_by(&["Липов Д.Е.", "Липов Д.А.", "Липова Д.Е."])).len(), 3);
}

#[test]
fn initials_that_fit_two_people_are_asked_about() {
    assert_eq!(
        questions(&taught_by(&["Ida Marsh", "Ian Marsh", "I. Marsh"])),
        ["Who is \"I. Marsh\"?"]
    );
}

#[test]
fn in_the_clean_workbook_only_a_title_is_passed_over_unasked() {
    let clean = |other: &str| {
        read(&[("Lessons.csv", &format!("subject,lecturers\na,Ida Marsh\nb,{other}"))])
    };
    assert_eq!(lecturers(clean("Dr Ida Marsh")), ["Ida Marsh"]);
    assert_eq!(questions(&clean("I. Marsh")), ["Who is \"I. Marsh\"?"]);
}

#[test]
fn two_spellings_that_a_sheet_of_lecturers_lists_stay_two() {
    let listed = ("Lecturers.csv", "name\nIda Marsh\nI. Marsh");
    assert_eq!(
        lecturers(read(&[("load.csv", &load(&["Ida Marsh", "I. Marsh"])), listed])),
        ["I. Marsh", "Ida Marsh"]
    );
}

#[test]
fn a_surname_alone_with_no_subject_in_common_is_another_person_with_a_warning() {
    let reading = taught_by(&["Ida Marsh", "Marsh"]);
    assert_says(&reading, Severity::Warning, "may be one person");
    assert_eq!(lecturers(reading).len(), 2);
}

#[test]
fn a_project_says_who_is_the_same_and_who_is_different() {
    let with = |names: &[&str], answer: &str| {
        lecturers(read(&[("load.csv", &load(names)), ("p.toml", &format!("[[answer]]\n{answer}"))]))
    };
    assert_eq!(
        with(&["Ida Marsh", "Ida Finch"], "same = ['Ida Finch', 'Ida Marsh']"),
        ["Ida Finch"]
    );
    assert_eq!(
        with(&["Ida Marsh", "I. Marsh"], "different = ['Ida Marsh', 'I. Marsh']"),
        ["I. Marsh", "Ida Marsh"]
    );
}

#[test]
fn or_between_lecturers_is_a_choice() {
    for (one, or, other) in [("Ida Marsh", "or", "Una Reed"), ("Липов Д.Д.", "или", "Вязова Е.Е.")]
    {
        let model = usable(taught_by(&[one, other, &format!("{one} {or} {other}")]));
        assert_eq!(
            (model.lecturers.len(), &cells(&model, "Lessons", &["lecturers"])[2]),
            (2, &format!("{one} | {other}"))
        );
    }
}

#[test]
fn a_vacancy_is_nobody() {
    let names = ["Vacant", "Vacancy 2", "вакансия (каф. ботаники)", "Una Reed"];
    assert_eq!(lecturers(taught_by(&names)), ["Una Reed"]);
}
