use super::*;
use crate::import::Edit;
use crate::model::{
    Column, Fact, Holder, Kind, LecturerId, LessonId, RoomChoice, RoomId, Scope, Weeks,
};

const ROOMS: (&str, &str) = (
    "Rooms.csv",
    "name,capacity,building,features\nA-101,30,Main,Projector\nA-102,,Main,\nB-1,0,Annex,",
);

#[test]
fn a_subject_alone_is_a_weekly_lesson_in_the_default_calendar() {
    let reading = read(&[("Lessons.csv", "subject\nMaths\nMaths")]);
    assert!(said(&reading, Severity::Note)[0].contains("Monday to Friday"));
    assert_eq!(
        cells(&usable(reading), "Lessons", &["id", "per week", "rooms"]),
        ["Maths / 1 / none", "Maths #2 / 1 / none"]
    );
}

#[test]
fn a_derived_id_survives_a_new_lecturer_and_another_order_in_groups() {
    let id = |row: &str| {
        model(&[("Lessons.csv", &format!("subject,type,groups,lecturers\n{row}"))]).lessons[0]
            .id
            .clone()
    };
    assert_eq!(id("Maths,lab,G2; G1,Ann"), "Maths / lab / G1, G2");
    assert_eq!(id("Maths,lab,G1; G2,Bo"), "Maths / lab / G1, G2");
}

#[test]
fn rooms_may_be_buildings_any_none_or_optional() {
    let model = model(&[ROOMS, ("Lessons.csv", "subject,rooms\na,\nb,main\nc,none\nd,b-1; None")]);
    let choices: Vec<_> = model.lessons.into_iter().map(|lesson| lesson.rooms).collect();
    let (main, annex) = (vec![RoomId(0), RoomId(1)], vec![RoomId(2)]);
    assert_eq!(
        choices,
        [
            RoomChoice::Any,
            RoomChoice::OneOf(main),
            RoomChoice::NoRoom,
            RoomChoice::OneOfOrNone(annex)
        ]
    );
    assert_eq!(
        model.rooms.iter().map(|room| room.capacity).collect::<Vec<_>>(),
        [Some(30), None, Some(0)]
    );
}

#[test]
fn clock_times_close_what_they_touch_and_open_what_they_hold() {
    let model = model(&[
        ("Settings.csv", "key,value\ndays,Mon; Tue\nperiods,09:00-10:00; 10:00-11:00; 11:00-12:00"),
        ("Lessons.csv", "subject,unavailable,available\na,Mon 09:30-11:00,\nb,,Mon 09:30-11:00"),
    ]);
    assert_eq!(model.lessons[0].closures[0].closed.periods(0, Weeks::EVERY), 0b011);
    assert_eq!(model.lessons[1].closures[0].closed.periods(0, Weeks::EVERY), 0b101);
    assert_eq!(model.lessons[1].closures[0].closed.periods(1, Weeks::EVERY), 0b111);
}

#[test]
fn times_are_read_in_each_form_and_language() {
    for (typed, meant) in [
        ("Mon-Wed 5-6", "Mon 5-6; Tue 5-6; Wed 5-6"),
        ("6", "Mon 6; Tue 6; Wed 6; Thu 6; Fri 6"),
        ("friday odd; Mon 1-2 weeks 9-12, 15", "Mon 1-2 weeks 9-12, 15; Fri odd"),
        ("Mon 1, 3, Tue 2", "Mon 1; Mon 3; Tue 2"),
        ("Пн 1–2 пара; ЧТ нечётная", "Mon 1-2; Thu odd"),
        ("Terça-feira, Cuma, Rabu", "Tue; Wed; Fri"),
    ] {
        let model = model(&[("Lessons.csv", &format!("subject,unavailable\na,\"{typed}\""))]);
        assert_eq!(cells(&model, "Lessons", &["unavailable"]), [meant]);
    }
}

#[test]
fn a_time_that_can_be_read_in_two_ways_is_refused() {
    assert!(
        errors(&[("Lessons.csv", "subject,unavailable\na,\"Mon, Tue 3\"")])[0]
            .contains("not clear which days")
    );
}

#[test]
fn every_problem_is_listed_in_one_run_with_its_cell_and_a_suggestion() {
    let found = errors(&[
        ROOMS,
        ("Lecturers.csv", "name,unavailable\nAnna Ivanova,Mnd"),
        (
            "Lessons.csv",
            "id,subject,lecturers,per week,rooms,durration\nL1,a,Anna Ivanov,0.3,A-1O1,\nL1,b,,,,",
        ),
        ("Rules.csv", "rule,for,value\nmax per dya,groups,3\nbefore,groups,\nmax days,lecturers,"),
    ]);
    let expected = [
        "Lessons!F1: No column is called \"durration\". Did you mean \"duration\"?",
        "Lecturers!B2: \"Mnd\" cannot be read: \"Mnd\" is not a day or a period.",
        "Lessons!D2: \"0.3\" will not do for \"per week\".",
        "Lessons!E2: No room or building is called \"A-1O1\". Did you mean \"A-101\"?",
        "Lessons!A3: The id \"L1\" is used twice.",
        "Lessons!C2: \"Anna Ivanov\" is not on the sheet of lecturers. \
         Did you mean \"Anna Ivanova\"?",
        "Rules!A2: There is no rule \"max per dya\". Did you mean \"max per day\"?",
        "Rules!B3: The rule \"before\" cannot be for groups.",
        "Rules!C4: The rule \"max days\" needs a \"value\".",
    ];
    assert_eq!(found, expected);
}

#[test]
fn an_input_without_lessons_is_refused_unless_an_edit_deleted_the_last() {
    assert_eq!(errors(&[("Lessons.csv", "subject")]), ["Lessons: The input has no lessons."]);
    let deletion = Edit { cell: "Lessons!2:2".into(), value: None };
    assert!(
        input(&[("Lessons.csv", "subject\na")])
            .build(&Options::default(), &[deletion], &[])
            .is_ok()
    );
}

#[test]
fn an_unknown_column_is_named() {
    let reading = read(&[("Lessons.csv", "subject,remarks,groups\na,b,G")]);
    assert_eq!(
        said(&reading, Severity::Warning),
        ["Lessons!B1: The column \"remarks\" is not read."]
    );
}

#[test]
fn an_impossible_row_is_read_so_that_it_gets_a_proof() {
    let lessons =
        "subject,duration,students,features,pinned\na,9,500,projektor,Mon 1; Tue 1; Mon 1";
    let reading = read(&[ROOMS, ("Lessons.csv", lessons)]);
    assert_eq!(said(&reading, Severity::Warning).len(), 4);
    assert_eq!(usable(reading).lessons[0].pins.len(), 2);
}

#[test]
fn listed_twins_stay_two_and_other_spellings_are_one() {
    let reading = read(&[
        ("Lecturers.csv", "name\nAnn Lee\nann lee\nBo Wu"),
        ("Lessons.csv", "subject,lecturers,features\na,ann lee; BO  WU,PROJECTOR"),
        ROOMS,
    ]);
    assert!(said(&reading, Severity::Warning)[0].contains("look alike"));
    let model = usable(reading);
    assert_eq!(model.lessons[0].teams, [[LecturerId(1), LecturerId(2)]]);
    assert_eq!(model.lessons[0].features, ["Projector"]);
}

#[test]
fn same_time_needs_equally_many_meetings() {
    let found = errors(&[
        ("Lessons.csv", "id,subject,per week\nA,a,2\nB,b,1"),
        ("Rules.csv", "rule,for\nsame time,A; B"),
    ]);
    assert_eq!(
        found,
        ["Rules!B2: \"same time\" pairs off meetings, but \"A\" has 2 and \"B\" has 1."]
    );
}

#[test]
fn a_row_replaces_its_default_preference_and_a_setting_turns_all_off() {
    let (lessons, rules) =
        (("Lessons.csv", "subject\na"), ("Rules.csv", "rule,for,weight\ndays apart,lessons,0"));
    let with_defaults = model(&[lessons, rules]);
    assert!(with_defaults.rules.len() > 1);
    assert_eq!(with_defaults.rules.iter().filter(|rule| rule.kind == Kind::DaysApart).count(), 1);
    assert_eq!(
        model(&[lessons, rules, ("Settings.csv", "key,value\ndefault preferences,off")])
            .rules
            .len(),
        1
    );
}

#[test]
fn for_can_say_which_kind_of_name_it_means() {
    let model = model(&[
        ("Lessons.csv", "id,subject,groups\n1,a,1"),
        ("Rules.csv", "rule,for,when\navoid,lesson: 1,Mon"),
    ]);
    assert_eq!(model.rules[0].scope, Scope::Listed(vec![Holder::Lesson(LessonId(0))]));
}

#[test]
fn groups_in_a_circle_or_nested_too_deep_are_refused() {
    let lessons = ("Lessons.csv", "subject\na");
    assert!(
        errors(&[lessons, ("Groups.csv", "name,part of\nA,B\nB,A")])[0]
            .contains("is part of itself")
    );
    let chain: String = (1..40).map(|n| format!("\nG{n},G{}", n - 1)).collect();
    assert!(
        errors(&[lessons, ("Groups.csv", &format!("name,part of\nG0,{chain}"))])[0]
            .contains("limit of 32")
    );
}

#[test]
fn edits_and_facts_use_the_addresses_of_the_unedited_input() {
    let input = input(&[("Lessons.csv", "Autumn\n\nsubject,unavailable\na,Mon\n\nb,Tue\nc,Wed")]);
    let edit = |cell: &str, value: Option<&str>| Edit {
        cell: cell.into(),
        value: value.map(String::from),
    };
    let edits = [
        edit("Lessons!4:4", None),
        edit("Lessons!B6", Some("Fri 1")),
        edit("Lessons!B7", None),
        edit("Lessons!A8", Some("d")),
    ];
    let model = input.build(&Options::default(), &edits, &[]).unwrap().model;
    assert_eq!(
        cells(&model, "Lessons", &["subject", "unavailable"]),
        ["b / Fri 1", "c / ", "d / "]
    );
    assert_eq!(model.addresses_of(Fact::Closure(Holder::Lesson(LessonId(0)), 0)), ["Lessons!B6"]);
    assert_eq!(model.lessons[0].origin.text(Column::Unavailable), Some("Fri 1"));
    assert!(input.build(&Options::default(), &[edit("Rooms!A1", None)], &[]).is_err());
}
