//! When people can teach.

use super::*;

const LOAD: (&str, &str) =
    ("Load", "Course|Class|Teacher\nBotany|BIO-1|Ida Marsh\nLatin|BIO-1|Una Reed");

/// Each lecturer with the days and the starts of the periods that are open to them.
#[track_caller]
fn open_times(sheets: &[(&str, &str)]) -> Vec<String> {
    let model = usable(read_book(sheets));
    let calendar = &model.calendar;
    let slots = || {
        (0..calendar.days.len())
            .flat_map(|day| (0..calendar.periods).map(move |period| (day, period)))
    };
    let told = |(day, period): (usize, usize)| {
        format!("{} {}", calendar.days[day], calendar.bells[period].start / 60)
    };
    let line = |lecturer: &crate::model::Lecturer| {
        let is_open = |&(day, period): &(usize, usize)| {
            lecturer
                .closures
                .iter()
                .all(|it| it.closed.periods(day, Weeks::EVERY) & (1 << period) == 0)
        };
        format!(
            "{}: {}",
            lecturer.name,
            slots().filter(is_open).map(told).collect::<Vec<_>>().join(", ")
        )
    };
    sorted(model.lecturers.iter().map(line).collect())
}

#[test]
fn a_no_beside_a_time_does_not_open_it() {
    let form = "Teacher|Day|Time|Available
        Ida Marsh|Wednesday|08:00-10:00|Yes
        Ida Marsh|Wednesday|14:00-16:00|No
        Ida Marsh|Thursday|14:00-16:00|Yes";
    let settings = ("Settings", "key|value\nperiods|08:00-10:00; 14:00-16:00");
    assert_eq!(open_times(&[LOAD, settings, ("Free times", form)])[0], "Ida Marsh: Wed 8, Thu 14");
}

#[test]
fn a_column_of_ones_and_zeros_is_a_flag_and_no_period() {
    let form = "Teacher|Day|Slot|Available (0/1)
        Ida Marsh|Thursday|10:00-11:00|1
        Ida Marsh|Thursday|11:00-12:00|0
        Ida Marsh|Friday|10:00-11:00|1
        Ida Marsh|Friday|11:00-12:00|1
        Una Reed|Thursday|10:00-11:00|0
        Una Reed|Thursday|11:00-12:00|1
        Una Reed|Friday|10:00-11:00|0
        Una Reed|Friday|11:00-12:00|1";
    assert_eq!(
        open_times(&[LOAD, ("Staff_times", form)]),
        ["Ida Marsh: Thu 10, Fri 10, Fri 11", "Una Reed: Thu 11, Fri 11"]
    );
}

#[test]
fn a_web_forms_answers_have_a_column_for_each_time_and_a_name_in_two_columns() {
    let form = "Timestamp|First name|Last name|M/W slots [10:00 - 10:50 a.m.]|M/W slots [1:00 - \
                1:50 p.m.]|T/TH slots [10:00 - 10:50 a.m.]
        2031-02-03 09:12|Ida|Marsh||V|
        2031-02-04 17:30|Una|Reed|V||V";
    let expected = ["Ida Marsh: Mon 13, Wed 13", "Una Reed: Mon 10, Tue 10, Wed 10, Thu 10"];
    assert_eq!(open_times(&[LOAD, ("Responses", form)]), expected);
}

#[test]
fn a_preferred_time_is_a_wish_and_bars_nothing() {
    let model = read(&[
        ("Lessons.csv", "subject,lecturers,per week\nBotany,Ida,3"),
        ("Lecturers.csv", "name,preferred times\nIda,Thu 2-3"),
    ])
    .model;
    assert!(model.lecturers.iter().all(|lecturer| lecturer.closures.is_empty()));
    let wish = model.rules.iter().find(|rule| rule.wish.is_some()).unwrap();
    assert_eq!(wish.when.as_ref().unwrap().periods(3, crate::model::Weeks::EVERY), 0b11_1001);
    assert!(!wish.is_hard());
}

#[test]
fn a_cross_that_is_the_only_mark_is_asked_about() {
    let form =
        "First name|Last name|Monday [10:00 - 10:50]|Monday [13:00 - 13:50]|Tuesday [10:00 - 10:50]
        Ida|Marsh||X|
        Una|Reed|X||X";
    let sheets = [LOAD, ("Responses", form)];
    assert_eq!(questions(&read_book(&sheets)).len(), 1);
    let is_closed_at_first = |marks: &str| {
        let model = usable(read_book_with(
            &sheets,
            &format!("[[answer]]\nsheet = 'Responses'\nmarks = '{marks}'"),
        ));
        let una = model.lecturers.iter().find(|it| it.name == "Una Reed").unwrap();
        una.closures.iter().any(|it| it.closed.periods(0, Weeks::EVERY) & 1 != 0)
    };
    assert_eq!(["available", "unavailable"].map(is_closed_at_first), [false, true]);
}
