//! Outputs and sets of students that grow in step with the input.

#![cfg(feature = "cli")]

mod support;

use std::fs;

use support::Folder;

fn names(prefix: &str, count: usize) -> String {
    (0..count).map(|n| format!("{prefix}{n}")).collect::<Vec<_>>().join("; ")
}

/// The bytes of all pages and calendars of one meeting with so many groups and as many lecturers.
fn bytes_for_stream(count: usize) -> u64 {
    let (groups, lecturers) = (names("G", count), names("T", count));
    let lessons = format!("subject,groups,lecturers\nArt,{groups},{lecturers}\n");
    let folder = Folder::with("in/Lessons.csv", lessons);
    folder.put("in/Settings.csv", "key,value\ndays,Mon\nperiods,09:00-10:00\nstart,2026-09-07\n");
    assert_eq!(folder.run("solve in --first --formats html,ics").status, 0);
    let listed = folder.json("out/result.json")["meetings"][0]["groups"].as_array().unwrap().len();
    assert_eq!(listed, count);
    let files = ["out/groups", "out/lecturers"].map(|it| fs::read_dir(folder.path(it)).unwrap());
    files.into_iter().flatten().map(|file| file.unwrap().metadata().unwrap().len()).sum()
}

#[test]
fn a_stream_four_times_as_large_has_four_times_the_pages_and_calendars() {
    let (small, large) = (bytes_for_stream(50), bytes_for_stream(200));
    assert!(large < small * 42 / 10, "{small} and {large}");
}

/// A year with so many splits in two, and a lesson for each half.
fn with_splits(splits: usize, periods: usize) -> Folder {
    let halves = || (0..2 * splits).map(|n| (n / 2, n));
    let groups: String = halves().map(|(split, n)| format!("H{n},Y,s{split}\n")).collect();
    let lessons: String = halves().map(|(_, n)| format!("S{n},H{n}\n")).collect();
    let folder = Folder::with("in/Groups.csv", format!("name,part of,split\nY,,\n{groups}"));
    folder.put("in/Lessons.csv", format!("subject,groups\n{lessons}"));
    folder.put("in/Settings.csv", format!("key,value\ndays,Mon\nperiods,{periods}\n"));
    folder
}

#[test]
fn twenty_splits_need_a_period_each_and_share_it_within_a_split() {
    let folder = with_splits(20, 20);
    assert_eq!(folder.run("solve in --first --formats json").status, 0);
    let result = folder.json("out/result.json");
    let meetings = result["meetings"].as_array().unwrap();
    assert!(meetings.chunks(2).all(|split| split[0]["period"] == split[1]["period"]));
    let run = with_splits(20, 19).run("solve in --first --formats json");
    assert_eq!(run.status, 1, "{}", run.stdout);
}

#[test]
fn a_hard_rule_on_days_with_too_many_combinations_is_refused() {
    let folder = with_splits(20, 20);
    folder.put("in/Rules.csv", "rule,for,value\nmax per day,groups,20\n");
    let run = folder.run("check in");
    assert!(run.status == 2 && run.stderr.contains("200000 sets of students"), "{}", run.stderr);
}
