//! Seats that are worked out, and names that two files both list.

use super::*;
use crate::model::LessonId;

fn seats(model: &Model) -> Vec<u32> {
    LessonId::all(&model.lessons).map(|id| model.seats_needed(id)).collect()
}

fn assumed_seats(reading: &Reading) -> Vec<String> {
    let all = reading.diagnostics.assumed().map(|it| it.say(reading.diagnostics.words));
    all.filter(|text| text.contains("estimated")).collect()
}

const GROUPS: &str = "name,size,part of,split\nA,25,,\nA1,,A,lab\nA2,,A,lab\nAde,10,A,language\n\
                      B,,,\nB1,9,B,\nB2,8,B,\nB3,,B,sport\nB4,6,B,choir\n";

fn with_groups(lessons: &str, rooms: &str) -> Reading {
    read(&[("Lessons.csv", lessons), ("Groups.csv", GROUPS), ("Rooms.csv", rooms)])
}

#[test]
fn sure_seats_are_not_called_assumed() {
    let lessons = "subject,groups,students\nArt,A; A1,\nLaw,B,\nTax,A1,11\n";
    let reading = with_groups(lessons, "name,capacity\nR,30\n");
    assert_eq!(assumed_seats(&reading), [""; 0]);
    assert_eq!(seats(&usable(reading)), [25, 17, 11]);
}

#[test]
fn estimated_seats_are_assumed_where_a_room_has_a_limit() {
    let lessons = "id,subject,groups\nL1,Art,A1\nL2,Law,B1; B4\n";
    let reading = with_groups(lessons, "name,capacity\nR,30\n");
    assert_assumes(&reading, "below them: A1 (13).");
    assert_assumes(&reading, "are estimated: L2 (12).");
    assert_eq!(seats(&usable(reading)), [13, 12]);
    assert_eq!(assumed_seats(&with_groups(lessons, "name\nR\n")), [""; 0]);
}

#[test]
fn a_fet_file_keeps_the_plain_sum_also_when_converted() {
    let set = |tag: &str, name: &str, size: u32, inner: &str| {
        let size = format!("<Number_of_Students>{size}</Number_of_Students>");
        format!("<{tag}><Name>{name}</Name>{size}{inner}</{tag}>")
    };
    let year = set("Year", "Y", 30, &(set("Group", "G", 12, "") + &set("Group", "H", 0, "")));
    let activity = |id: u32, students: &str| {
        format!(
            "<Activity><Id>{id}</Id><Subject>S</Subject><Duration>1</Duration>{students}</Activity>"
        )
    };
    let file = format!(
        "<?xml version=\"1.0\"?><fet version=\"6.0.0\">\
         <Days_List><Day><Name>Mon</Name></Day></Days_List>\
         <Hours_List><Hour><Name>1</Name></Hour></Hours_List>\
         <Students_List>{year}</Students_List><Activities_List>{}{}{}</Activities_List></fet>",
        activity(1, "<Students>Y</Students><Students>G</Students>"),
        activity(2, "<Students>H</Students>"),
        activity(3, "<Students>G</Students>"),
    );
    let model = model(&[("school.fet", &file)]);
    assert_eq!(seats(&model), [42, 0, 12]);
    assert_eq!(cells(&model, "Lessons", &["students"]), ["42", "0", ""]);
}

fn combined(students: u32, capacity: &str, parts: &str) -> Reading {
    let rooms =
        format!("name,capacity,made of\nA,50,\nB,30,\nC,20,\nOpen,,\nAll,{capacity},{parts}");
    let lessons = format!("subject,students,rooms\nTest,{students},All\n");
    read(&[("Lessons.csv", &lessons), ("Rooms.csv", &rooms)])
}

#[test]
fn a_combined_room_without_a_capacity_has_its_largest_choice_of_different_parts() {
    let capacity = |stated, parts| usable(combined(1, stated, parts)).rooms[4].capacity;
    assert_eq!(capacity("", "B; C"), Some(50));
    assert_eq!(capacity("", "A | B; A | B"), Some(80));
    assert_eq!(capacity("", "A | C; A"), Some(70));
    assert_eq!(capacity("", "A | B | C"), Some(50));
    assert_eq!(capacity("", "A; Open"), None);
    assert_eq!(capacity("200", "B; C"), Some(200));
}

#[test]
fn a_lesson_that_only_some_choices_of_parts_hold_gets_a_warning() {
    for parts in ["A | B; C", "Open | B; C"] {
        assert_says(&combined(51, "", parts), Severity::Warning, "only 50 seats");
        assert_eq!(said(&combined(50, "", parts), Severity::Warning), [""; 0]);
    }
}

#[test]
fn a_name_that_two_files_list_alike_is_one() {
    let both = |second: &'static str| {
        [
            ("law/Lessons.csv", "subject,lecturers\nLaw,Ann\n"),
            ("law/Lecturers.csv", "name,unavailable\nAnn,Mon\n"),
            ("law/Rooms.csv", "name,capacity,features\nHall,90,board; screen\n"),
            ("tax/Lecturers.csv", "name,unavailable\nAnn,Mon\n"),
            ("tax/Rooms.csv", second),
        ]
    };
    let model = model(&both("features,name,capacity,building\nScreen;board,Hall,90,\n,Den,9,\n"));
    assert_eq!((model.rooms.len(), model.lecturers[0].closures.len()), (2, 1));
    for other in [
        "name,capacity,features\nHall,80,board; screen\n",
        "name,capacity\nHall,90\n",
        "name\nDen\nDen\n",
    ] {
        assert!(errors(&both(other))[0].ends_with("is listed twice."), "{other}");
    }
}
