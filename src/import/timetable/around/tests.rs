use super::*;
use crate::import::{Input, Options};
use crate::model::Fact;
use crate::model::notation::times_text;

const LESSONS: &str = "subject,groups,lecturers,rooms\nTax,B1,Ann,Hall\n";
const FLAT: &str = "lesson,day,period,time,duration,weeks,rooms,lecturers,groups\n";
const BELLS: &str = "periods,09:00-10:00; 10:00-11:00; 11:00-12:00; 13:00-14:00\n";

/// The input with these settings and further sheets, around one file.
fn around(settings: &str, more: &[(&str, &str)], name: &str, text: &str) -> Result<Loaded, String> {
    let settings = format!("key,value\n{settings}");
    let files = [("Lessons.csv", LESSONS), ("Settings.csv", &settings)];
    let files: Vec<_> = files.iter().chain(more).map(|it| (it.0, it.1.as_bytes())).collect();
    let mut input = Input::from_bytes(&files).build(&Options::default(), &[], &[]).unwrap();
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(name), text).unwrap();
    let published = Published::read(&folder.path().join(name));
    published.and_then(|it| book(&it, &mut input)).map(|()| input).map_err(|it| it.to_string())
}

fn around_flat(settings: &str, more: &[(&str, &str)], rows: &str) -> Result<Loaded, String> {
    around(settings, more, "t.csv", &format!("{FLAT}{rows}"))
}

fn bookings(input: &Loaded) -> Vec<String> {
    let model = &input.model;
    let line = |fact| {
        let Fact::Closure(holder, at) = fact else { return None };
        let times = times_text(&model.closures(holder)[at].closed, &model.calendar);
        Some(format!("{}: {times}", model.name_of(holder)))
    };
    model.facts().into_iter().filter_map(line).collect()
}

#[track_caller]
fn assert_says(input: &Loaded, part: &str) {
    assert!(input.diagnostics.to_string().contains(part), "{}", input.diagnostics);
}

#[test]
fn days_go_by_weekday_and_weeks_and_durations_hold() {
    let rows =
        "L,Вторник,2,,2,odd,hall,,\nM,Mon,6,,3,,,ANN,\nN,Sat,1,,,,Hall,,\nO,Mon,1,,,,Den,,\n";
    let input = around_flat("days,Mon-Fri\n", &[], rows).unwrap();
    assert_eq!(bookings(&input), ["Hall: Tue 2-3 odd", "Ann: Mon 6"]);
    assert_says(&input, "2 of its 4 meetings are fixed bookings here, of: Hall, Ann.");
    assert_says(&input, "book nothing: 1.");
    assert_says(&input, "periods with the same numbers");
    assert_says(&input, "is taken to be this input's week 1");
}

#[test]
fn periods_go_by_the_clock_where_both_have_bells() {
    let rows = "L,Mon,1,09:30–11:00,1,,Hall,,\nM,Tue,2,12:00–13:00,1,,Hall,,\n";
    let input = around_flat(BELLS, &[], rows).unwrap();
    assert_eq!(bookings(&input), ["Hall: Mon 1-2"]);
    assert!(!input.diagnostics.to_string().contains("same numbers"));
    let by_number = around_flat("", &[], rows).unwrap();
    assert_eq!(bookings(&by_number), ["Hall: Mon 1", "Hall: Tue 2"]);
    assert_says(&by_number, "Only one of it and this input has bell times");
}

#[test]
fn a_meeting_moved_by_hand_has_its_periods_time_or_is_refused() {
    let rows = "K,Mon,1,09:00–10:00,,,,,\nL,Mon,2,13:00–14:00,,,,,\nM,Tue,2,13:00–14:00,,,,,\n";
    let moved =
        |period| around_flat(BELLS, &[], &format!("{rows}N,Wed,{period},09:00–10:00,,,Hall,,\n"));
    assert_eq!(bookings(&moved(2).unwrap()), ["Hall: Wed 4"]);
    assert!(moved(3).unwrap_err().contains("t!D5: The time of this row's period cannot be told"));
}

#[test]
fn weeks_go_by_date_where_both_have_a_start() {
    let result = |start| {
        format!(
            r#"{{"days": ["Mon"], "start": "{start}", "meetings": [
                {{"lesson": "L", "day": 1, "period": 1, "weeks": [1, 2, 5], "rooms": ["Hall"]}}]}}"#
        )
    };
    let booked = |start| around("start,2026-09-09\n", &[], "r.json", &result(start)).unwrap();
    assert_eq!(bookings(&booked("2026-09-14")), ["Hall: Mon 1 weeks 2-3, 6"]);
    assert_eq!(bookings(&booked("2026-09-04")), ["Hall: Mon 1 weeks 1, 4"]);
    assert_says(&booked("2020-02-03"), "Nothing is booked: all its meetings");
}

#[test]
fn a_list_books_all_of_a_rows_rooms_at_its_own_times() {
    let list = "Day,Time,Subject,Group,Lecturer,Room\n\
                Monday,09:00-10:30,Law,A1,Bo Lind,Den; Hall\n\
                Monday,10:40-12:10,Art,A1,Cy Moor,Den\n\
                Tuesday,10:40-12:10,Art,B1,Cy Moor,Den\n\
                Tuesday,09:00-10:30,Law,A2,Bo Lind,Den\n";
    let input = around(BELLS, &[], "list.csv", list).unwrap();
    assert_eq!(bookings(&input), ["Hall: Mon 1-2", "B1: Tue 2-3"]);
}

#[test]
fn an_unknown_subgroup_books_its_group_and_a_combined_room_its_parts() {
    let rooms = [("Rooms.csv", "name,made of\nHall,\nA,\nB,\nPair,Hall; A | B\n")];
    let rows = "L,Mon,1,,,,Pair; Hall; B,,B1/2\nM,Tue,1,,,,Pair,,B10\n";
    let input = around_flat("", &rooms, rows).unwrap();
    let expected = ["Hall: Mon 1", "Hall: Tue 1", "B: Mon 1", "Pair: Tue 1", "B1: Mon 1"];
    assert_eq!(bookings(&input), expected);
    assert_says(&input, "their whole groups are booked: B1/2.");
    assert_says(&input, "without saying which of its parts");
}

#[test]
fn what_cannot_be_matched_is_said() {
    let strangers = around_flat("", &[], "L,Mon,1,,,,Den,,B-1\n").unwrap();
    assert_says(&strangers, "Nothing is booked: its meetings name none");
    assert_says(&strangers, "\"B-1\", which looks like this input's \"B1\"");
    let parts = around_flat("", &[], "L,Mon,1,,,,,,B1a; B12\n").unwrap();
    assert_says(&parts, "\"B1a\", which this input lacks. It may be a part of \"B1\"");
    assert!(!parts.diagnostics.to_string().contains("B12"));
    let error = around_flat("", &[], "L,Red day,1,,,,Hall,,\n").unwrap_err();
    assert!(error.contains("Its days (Red day) cannot be matched"), "{error}");
    let draft = around_flat("", &[], "L,Mon,1,,,,Hall,,\nM,,,,,,,Ann,\n").unwrap();
    assert_says(&draft, "not a finished timetable");
    let own = around("", &[], "t.csv", "subject,groups,day,period\nTax,B1,Mon,1\n").unwrap();
    assert_says(&own, "would be held twice: Tax.");
    let rules = [("Rules.csv", "rule,for,value\nmax per day,lecturers,2\n")];
    assert_says(&around_flat("", &rules, "L,Mon,1,,,,,Ann,\n").unwrap(), "do not count them");
}

#[test]
fn what_a_booking_cannot_say_of_a_room_is_told() {
    let rooms = ("Rooms.csv", "name,at once\nHall,2\nDen,\n");
    let rules = ("Rules.csv", "rule,for\nperiods apart,Den\n");
    let booked =
        |room| around_flat("", &[rooms, rules], &format!("L,Mon,1,,,,{room},,\n")).unwrap();
    let is_whole = |input: &Loaded| input.diagnostics.to_string().contains("the whole room");
    let lacks_pause = |input: &Loaded| input.diagnostics.to_string().contains("periods apart");
    let told = ["Hall", "Den"].map(booked).map(|it| (is_whole(&it), lacks_pause(&it)));
    assert_eq!(told, [(true, false), (false, true)]);
}
