//! `--around` from end to end, through the real binary and the library.

#![cfg(feature = "cli")]

mod support;

use std::fs;

use horarium::{Input, Options, Status};
use support::Folder;

/// Art has the hall and Ann on Monday at 9 and at 11, and half of G on Monday at 10. The other
/// faculty's day starts an hour earlier.
fn two_faculties(lessons: &str) -> Folder {
    let art = "subject,groups,lecturers,rooms,per week,pinned\n\
               Drawing,A,Ann,Hall,2,Mon 1; Mon 3\nClay,G1,Bo,Den,1,Mon 2\n";
    let folder = Folder::with("art/Lessons.csv", art);
    let bells = "09:00-09:50; 10:00-10:50; 11:00-11:50";
    folder.put("art/Settings.csv", format!("key,value\ndays,Mon\nperiods,{bells}\n"));
    assert_eq!(folder.run("solve art --first -o published").status, 0);
    folder.put("in/Lessons.csv", format!("id,subject,groups,lecturers,rooms,per week\n{lessons}"));
    folder.put("in/Settings.csv", format!("key,value\ndays,Mon\nperiods,08:00-08:50; {bells}\n"));
    folder.put("in/Groups.csv", "name,part of\nG,\nG1,G\nG2,G\nH,\n");
    folder
}

fn periods(folder: &Folder) -> Vec<u64> {
    let result = folder.json("out/result.json");
    let meetings = result["meetings"].as_array().unwrap().iter();
    let mut periods: Vec<_> = meetings.map(|it| it["period"].as_u64().unwrap()).collect();
    periods.sort_unstable();
    periods
}

#[test]
fn every_published_format_books_the_same_hours() {
    let folder = two_faculties("T,Tax,H,Cy,Hall,2\n");
    for file in ["", "/result.json", "/timetable.xlsx", "/timetable.csv"] {
        let run = folder.run(&format!("solve in --first --around published{file}"));
        assert_eq!((run.status, periods(&folder)), (0, vec![1, 3]), "{file}: {}", run.stderr);
    }
}

#[test]
fn a_subgroups_booking_binds_its_group_and_not_the_other_half() {
    let status = |lessons| two_faculties(lessons).run("solve in --first --around published").status;
    assert_eq!(["T,Tax,G,Cy,,4\n", "T,Tax,G2,Cy,,4\n"].map(status), [1, 0]);
}

#[test]
fn several_timetables_all_hold_and_none_is_overwritten() {
    let folder = two_faculties("T,Tax,H,Ann,,1\n");
    folder.put("more.csv", "lesson,day,period,groups\nGym,Mon,1,H\n");
    let run = folder.run("solve in --first --around published --around more.csv");
    assert_eq!((run.status, periods(&folder)), (0, vec![3]));
    let before = fs::read(folder.path("published/result.json")).unwrap();
    let run = folder.run("solve in --first --around published -o published");
    assert!(run.status == 2 && run.stderr.contains("is an input"), "{}", run.stderr);
    assert_eq!(fs::read(folder.path("published/result.json")).unwrap(), before);
}

#[test]
fn a_conflict_cites_the_bookings_and_no_repair_opens_them() {
    let folder = two_faculties("T,Tax,H,Ann,,3\n");
    let run = folder.run("solve in --around published/timetable.csv");
    assert_eq!(run.status, 1);
    assert!(run.stdout.contains("timetable.csv) has booked Ann."), "{}", run.stdout);
    let conflict = &folder.json("out/result.json")["conflicts"][0];
    let cited = |row| format!("published/timetable.csv (timetable!{row}:{row})");
    assert_eq!(conflict["facts"], serde_json::json!(["Lessons!2:2", cited(2), cited(3)]));
    let repairs = conflict["repairs"].as_array().unwrap();
    assert!(!repairs.is_empty());
    for repair in repairs {
        assert!(!repair["summary"].as_str().unwrap().contains("Free"), "{repair}");
        let edits = repair["edits"].as_array().unwrap();
        assert!(edits.iter().all(|edit| edit["cell"].as_str().unwrap().starts_with("Lessons!")));
    }
    assert_eq!(folder.run("solve out/conflict-1.xlsx --first -o alone").status, 1);
}

#[test]
fn verify_and_why_name_the_other_timetables_meeting() {
    let folder = two_faculties("T,Tax,H,Cy,Hall,1\n");
    let at = |period| format!("lesson,day,period,rooms,lecturers\nT,Mon,{period},Hall,Cy\n");
    let booking =
        "another timetable has booked Hall for Drawing [published/result.json (meeting 1)]";
    folder.put("own.csv", at(2));
    assert_eq!(folder.run("verify in --timetable own.csv").status, 0);
    let run = folder.run("verify in --timetable own.csv --around published/result.json");
    assert!(run.status == 1 && run.stdout.contains(booking), "{}", run.stdout);
    folder.put("own.csv", at(1));
    let run = folder.run("why in --timetable own.csv --around published/result.json T Mon 2");
    assert!(run.stdout.contains(booking), "{}", run.stdout);
}

#[test]
fn the_library_takes_the_same_files() {
    let folder = two_faculties("T,Tax,H,Ann,,3\n");
    let input = Input::load([folder.path("in")]).unwrap();
    let mut options = Options::default();
    options.first = true;
    assert_eq!(input.solve(&options, |_| {}).unwrap().status(), Status::Solved);
    options.around = vec![folder.path("published")];
    assert_eq!(input.solve(&options, |_| {}).unwrap().status(), Status::Impossible);
}
