//! `--from` knows a lesson by what it is, whatever happened to ids, names, rows and the calendar.

#![cfg(feature = "cli")]

mod support;

use serde_json::{Value, json};
use support::Folder;

const LESSONS: &str = "id,subject,type,groups,lecturers,per week,duration\n\
    1,Optics,lecture,PH-1,Ann,2,1\n2,Optics,lecture,PH-2,Ann,2,1\n3,Waves,lab,PH-1,Bo,1.5,1\n\
    4,Waves,lab,PH-2,Bo,1.5,1\n5,Logic,lecture,PH-1; PH-2,Cy,1,1\n6,Logic,lab,MA-1,Cy,1.25,1\n\
    7,Sets,lecture,MA-1,Dee | Eve,2,1\n";
const SETTINGS: &str = "key,value\ndays,Red; Green; Blue\nweeks,8\n\
    periods,09:00-10:30; 10:40-12:10; 13:00-14:30\n";
const ROOMS: &str = "name,capacity\nNorth,30\nSouth,30\n";

fn put(folder: &Folder, edit: impl Fn(&str) -> String) {
    for (name, text) in [("Lessons", LESSONS), ("Settings", SETTINGS), ("Rooms", ROOMS)] {
        folder.put(&format!("in/{name}.csv"), edit(text));
    }
}

fn published() -> Folder {
    let folder = Folder::with("in/Lessons.csv", "");
    put(&folder, str::to_owned);
    let run = folder.run("solve in --first --formats csv -o old");
    assert_eq!(run.status, 0, "{}", run.stderr);
    folder
}

fn replaced(text: &str, pairs: &[(&str, &str)]) -> String {
    pairs.iter().fold(text.to_owned(), |text, (from, to)| text.replace(from, to))
}

fn solved_from(folder: &Folder, earlier: &str) -> Value {
    let run = folder.run(&format!("solve in --from old/{earlier} --formats html --steps 2000"));
    assert!(run.status == 0 && run.stdout.contains("least change"), "{}", run.stderr);
    folder.json("out/result.json")
}

fn after(folder: &Folder, pairs: &[(&str, &str)]) -> Value {
    put(folder, |text| replaced(text, pairs));
    solved_from(folder, "result.json")
}

fn items<'v>(result: &'v Value, field: &str) -> &'v [Value] {
    result[field].as_array().map_or(&[], Vec::as_slice)
}

/// Each meeting's subject, groups, day and period, sorted.
fn times(result: &Value, (days, periods): (u64, u64)) -> Vec<String> {
    let time = |it: &Value| {
        let [day, period] = ["day", "period"].map(|field| it[field].as_u64().unwrap());
        format!("{} {} {} {}", it["subject"], it["groups"], day + days, period + periods)
    };
    let mut times: Vec<_> = items(result, "meetings").iter().map(time).collect();
    times.sort();
    times
}

fn assert_same_times(folder: &Folder, result: &Value, pairs: &[(&str, &str)], shift: (u64, u64)) {
    let old = replaced(&folder.json("old/result.json").to_string(), pairs);
    assert_eq!(
        times(result, (0, 0)),
        times(&serde_json::from_str(&old).unwrap(), shift),
        "{pairs:?}"
    );
}

fn page(folder: &Folder) -> String {
    std::fs::read_to_string(folder.path("out/changes.html")).unwrap()
}

#[test]
fn new_names_of_groups_subjects_types_and_days_change_no_meeting_and_are_listed() {
    let folder = published();
    let all = [("PH-", "FIZ-"), ("Waves", "Acoustics"), ("lab", "practical"), ("Green", "Lime")];
    for (pairs, count) in all.chunks(1).zip([2, 1, 1, 1]).chain([(&all[..], 5)]) {
        let result = after(&folder, pairs);
        assert_same_times(&folder, &result, pairs, (0, 0));
        assert_eq!((items(&result, "changes"), items(&result, "renamed").len()), (&[][..], count));
    }
    assert!(page(&folder).contains("group PH-2 → FIZ-2"));
}

#[test]
fn new_names_of_lecturers_and_rooms_keep_the_times_and_are_shown_as_changes() {
    let folder = published();
    let pairs = [
        ("Ann", "Zoe"),
        ("Dee | Eve", "Dee K | Eve L"),
        ("North", "101"),
        ("South", "102"),
        ("PH-1", "X"),
    ];
    let result = after(&folder, &pairs);
    assert_same_times(&folder, &result, &pairs, (0, 0));
    assert_eq!(items(&result, "changes").len(), items(&result, "meetings").len());
    assert!(items(&result, "changes").iter().all(|it| it["change"] == "moved"));
}

#[test]
fn ids_that_are_row_numbers_do_not_mislead() {
    let folder = published();
    let (head, rows) = LESSONS.split_once('\n').unwrap();
    let rows = ["0,Zoology,lecture,MA-1,Flo,1,1"].into_iter().chain(rows.lines().rev());
    let rows: String = (1..).zip(rows).map(|(id, row)| format!("{id}{}\n", &row[1..])).collect();
    folder.put("in/Lessons.csv", format!("{head}\n{rows}"));
    for earlier in ["result.json", "timetable.csv"] {
        let result = solved_from(&folder, earlier);
        let [change] = items(&result, "changes") else { panic!("{}", result["changes"]) };
        assert_eq!([&change["change"], &change["subject"]], ["added", "Zoology"]);
    }
}

#[test]
fn an_id_with_another_subject_and_other_groups_is_another_lesson() {
    let result = after(&published(), &[("5,Logic,lecture,PH-1; PH-2", "5,Music,lecture,MU-1")]);
    let kinds: Vec<_> = items(&result, "changes").iter().map(|it| &it["change"]).collect();
    assert_eq!(kinds, ["added", "removed"]);
}

#[test]
fn a_day_or_a_period_at_the_front_and_more_weeks_change_no_meeting() {
    let folder = published();
    let pairs =
        [("Red;", "Black; Red;"), ("09:00-", "07:20-08:50; 09:00-"), ("weeks,8", "weeks,13")];
    let result = after(&folder, &pairs);
    assert_same_times(&folder, &result, &[], (1, 1));
    assert_eq!(result["changes"], json!([]));
    assert!(items(&result, "renamed").contains(&json!({"what": "period", "from": "1", "to": "2"})));
    assert_same_times(&folder, &solved_from(&folder, "timetable.csv"), &[], (1, 1));
}

#[test]
fn with_new_bells_or_fewer_weeks_each_meeting_keeps_its_period() {
    let folder = published();
    let pairs = [
        ("09:00-10:30; 10:40-12:10; 13:00-14:30", "10:40-11:25; 11:35-12:20; 12:30-13:15"),
        ("weeks,8", "weeks,6"),
    ];
    let result = after(&folder, &pairs);
    assert_same_times(&folder, &result, &[], (0, 0));
    assert_eq!(result["changes"], json!([]));
    assert!(page(&folder).contains("time 09:00 → 10:40"));
}

#[test]
fn a_meeting_in_a_period_that_is_gone_is_a_change_whatever_number_it_gets() {
    let folder = published();
    let result = after(&folder, &[("09:00-10:30; ", ""), ("14:30", "14:30; 14:40-16:10")]);
    let old = folder.json("old/result.json");
    let first = items(&old, "meetings").iter().filter(|it| it["period"] == 1).count();
    let lost = items(&result, "changes").iter().filter(|it| it["from"]["time"] == "09:00");
    assert!(first > 0 && lost.count() == first, "{}", result["changes"]);
    assert!(page(&folder).contains("period 1 (09:00)"));
}

#[test]
fn a_period_typed_into_the_flat_table_counts_and_its_old_time_does_not() {
    let folder = Folder::with("in/Lessons.csv", "id,subject,groups\nA,Art,G\nB,Botany,G\n");
    folder.put("in/Settings.csv", SETTINGS);
    let table = "lesson,day,period,time\nA,Red,1,09:00–10:30\nB,Red,3,10:40–12:10\n";
    folder.put("old/timetable.csv", table);
    assert_eq!(solved_from(&folder, "timetable.csv")["meetings"][1]["period"], 3);
}

#[test]
fn a_change_shows_the_new_duration_and_the_new_groups() {
    let head = "subject,groups,duration,pinned\nArt,";
    let folder = Folder::with("in/Lessons.csv", format!("{head}G,1,Tue 2\n"));
    assert_eq!(folder.run("solve in --first --formats json -o old").status, 0);
    folder.put("in/Lessons.csv", format!("{head}G; H,2,\n"));
    let result = solved_from(&folder, "result.json");
    let shown = ["from", "to"].map(|side| &result["changes"][0][side]);
    assert_eq!(
        shown.map(|it| json!([it["period"], it["duration"], it["groups"]])),
        [json!([2, 1, ["G"]]), json!([2, 2, ["G", "H"]])]
    );
    let page = page(&folder);
    assert!(page.contains("Tue, period 2 · G<") && page.contains("Tue, periods 2–3 · G, H<"));
}

#[test]
fn like_lessons_with_new_subjects_are_told_apart_by_their_ids() {
    let folder = Folder::with(
        "in/Lessons.csv",
        "id,subject,groups,lecturers,pinned\nA,Art,G,Ann,Mon 1\nB,Botany,G,Ann,Tue 2\n",
    );
    assert_eq!(folder.run("solve in --first --formats json -o old").status, 0);
    folder.put("in/Lessons.csv", "id,subject,groups,lecturers\nB,Arums,G,Ann\nA,Bodies,G,Ann\n");
    let pairs = [("Art", "Bodies"), ("Botany", "Arums")];
    assert_same_times(&folder, &solved_from(&folder, "result.json"), &pairs, (0, 0));
}

#[test]
fn renamed_rooms_are_shared_out_so_that_each_has_a_successor() {
    let lessons = "subject,students,pinned\nArt,10,Mon 1\nBotany,90,Mon 1\n";
    let folder = Folder::with("in/Lessons.csv", lessons);
    folder.put("in/Rooms.csv", "name,capacity\nHall,20\nAula,100\n");
    assert_eq!(folder.run("solve in --first --formats json -o old").status, 0);
    folder.put("in/Rooms.csv", "name,capacity\nStudio,20\nHall 2,100\n");
    let result = solved_from(&folder, "result.json");
    let rooms: Vec<_> = items(&result, "changes").iter().map(|it| &it["to"]["rooms"][0]).collect();
    assert_eq!(rooms, ["Studio", "Hall 2"]);
}
