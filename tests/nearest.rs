//! Inputs under tight rules, through the real binary: clause learning, causes that many share, and
//! the nearest timetable.

#![cfg(feature = "cli")]

mod support;

use std::fs::read_to_string;

use serde_json::{Value, json};
use support::Folder;

fn input(settings: &str, sheets: &[(&str, &str)]) -> Folder {
    let folder = Folder::with("in/Settings.csv", format!("key,value\n{settings}\n"));
    sheets.iter().for_each(|(name, text)| folder.put(&format!("in/{name}.csv"), text));
    folder
}

/// The cell and the new value of each edit of the nearest timetable.
fn edits(result: &Value) -> Vec<(&str, &str)> {
    let edits = result["nearest"]["edits"].as_array().unwrap().iter();
    edits.map(|it| (it["cell"].as_str().unwrap(), it["value"].as_str().unwrap_or(""))).collect()
}

fn impossible(folder: &Folder) -> Value {
    let run = folder.run("solve in --time 600 --threads 1");
    assert_eq!(run.status, 1, "{}{}", run.stdout, run.stderr);
    folder.json("out/result.json")
}

/// Two days of four periods. North, South and West have 5 periods each, and East has 4.
fn crowded_groups() -> Folder {
    let lessons = "id,subject,groups,per week\nN,N,North,5\nS,S,South,5\nE,E,East,4\nW,W,West,5\n";
    let rules = "rule,for,value\nmax per day,groups,2\n";
    input("days,Mon; Tue\nperiods,4", &[("Lessons", lessons), ("Rules", rules)])
}

#[test]
fn a_rule_that_fails_for_many_is_one_cause_with_one_repair() {
    let result = impossible(&crowded_groups());
    let [conflict] = result["conflicts"].as_array().unwrap().as_slice() else { panic!("{result}") };
    assert_eq!(conflict["people"], json!(["North", "South", "West"]));
    assert!(
        conflict["summary"].as_str().unwrap().contains("is in the way for North, South and West.")
    );
    assert_eq!(
        conflict["repairs"][0]["edits"],
        json!([{"cell": "Rules!C2", "value": "3", "was": "2"}])
    );
    assert!(result["complete"] == true && conflict["minimal"] == true);
}

#[test]
fn rows_that_say_the_same_for_many_are_one_cause_too() {
    let names = ["Ada", "Ben", "Cleo", "Dov", "Eli"];
    let lessons: String = names.iter().map(|name| format!("{name}'s,{name},5\n")).collect();
    let rules: String = names.iter().map(|name| format!("max days,{name},1\n")).collect();
    let sheets =
        [format!("subject,lecturers,per week\n{lessons}"), format!("rule,for,value\n{rules}")];
    let result = impossible(&input("periods,4", &[("Lessons", &sheets[0]), ("Rules", &sheets[1])]));
    let [conflict] = result["conflicts"].as_array().unwrap().as_slice() else { panic!("{result}") };
    assert_eq!(conflict["people"], json!(names));
    assert_eq!(conflict["repairs"][0]["edits"].as_array().unwrap().len(), 5);
}

#[test]
fn a_rule_is_eased_only_for_those_who_need_it_and_every_page_says_so() {
    let folder = crowded_groups();
    let result = impossible(&folder);
    let new_row =
        [("Rules!A3", "max per day"), ("Rules!B3", "North; South; West"), ("Rules!C3", "3")];
    assert_eq!(edits(&result), [&[("Rules!B2", "East")], &new_row[..]].concat());
    let sentence = "Change the rule “max per day 2” for North, South and West from 2 to 3.";
    assert_eq!(result["nearest"]["bent"], json!([sentence]));
    assert_eq!(result["nearest"]["meetings"], folder.json("out/nearest/result.json")["meetings"]);
    let group = std::fs::read_dir(folder.path("out/nearest/groups")).unwrap().next().unwrap();
    for page in [
        folder.path("out/report.html"),
        folder.path("out/nearest/index.html"),
        group.unwrap().path(),
    ] {
        assert!(read_to_string(&page).unwrap().contains(sentence), "{}", page.display());
    }
    assert_eq!(folder.run("verify in --timetable out/nearest/result.json").status, 1);
    assert_eq!(
        folder.run("verify out/nearest/input.xlsx --timetable out/nearest/result.json").status,
        0
    );
    folder.put("in/Rules.csv", "rule,for,value\nmax per day,groups,3\n");
    assert_eq!(folder.run("solve in --first").status, 0);
    assert!(!folder.path("out/nearest").exists());
}

#[test]
fn a_comfort_bends_before_a_lecturer_s_availability_and_teaching_goes_last() {
    let lessons = "id,subject,groups,lecturers,per week\nA,A,X,Ada,3\n";
    let lecturers = ("Lecturers", "name,unavailable\nAda,Tue\n");
    let week = "days,Mon; Tue\nperiods,3";
    let rules = ("Rules", "rule,for,value\nmax per day,X,1\n");
    // One freed period and one step of the rule would do, but so do two steps.
    assert_eq!(
        edits(&impossible(&input(week, &[("Lessons", lessons), lecturers, rules]))),
        [("Rules!C2", "3")]
    );
    let more = lessons.replace(",3", ",4");
    // A new lecturer would keep the rule, but one freed period and a bent comfort are gentler.
    let one_day = ("Rules", "rule,for,value\nmax days,Ada,1\n");
    let result = impossible(&input(week, &[("Lessons", &more), lecturers, one_day]));
    assert!(matches!(edits(&result)[..], [("Lecturers!B2", _), ("Rules!C2", "2")]), "{result}");
    let result = impossible(&input(week, &[("Lessons", &more), lecturers]));
    assert!(
        matches!(edits(&result)[..], [("Lecturers!B2", _)])
            && result["nearest"]["removes"] == false
    );
    let result = impossible(&input(week, &[("Lessons", &lessons.replace(",3", ",7"))]));
    assert!(edits(&result) == [("Lessons!E2", "6")] && result["nearest"]["removes"] == true);
}

#[test]
fn a_lesson_after_a_removed_namesake_has_the_id_that_it_then_gets() {
    let lessons = "subject,groups\nArt,X\nArt,X\nArt,X\n";
    let result = impossible(&input("days,Mon\nperiods,2", &[("Lessons", lessons)]));
    let meetings = result["nearest"]["meetings"].as_array().unwrap();
    let first = result["conflicts"][0]["lessons"][0].as_str().unwrap();
    let ids: Vec<&str> = meetings.iter().map(|it| it["lesson"].as_str().unwrap()).collect();
    assert_eq!(ids, [first, &format!("{first} #2")]);
}

#[test]
fn the_first_answer_has_no_nearest_timetable_and_an_undecided_run_names_rules() {
    let folder = crowded_groups();
    assert_eq!(folder.run("solve in --first --search learning").status, 1);
    let result = folder.json("out/result.json");
    assert!(result["decided_by"] == "learning" && result.get("nearest").is_none(), "{result}");
    let run = folder.run("solve in --search nrs --time 1");
    let result = folder.json("out/result.json");
    assert!(run.status == 3 && result.get("nearest") == Some(&Value::Null), "{result}");
    assert_eq!(result["suspects"]["rules"][0]["facts"], json!(["Rules!2:2"]));
    assert!(run.stdout.contains("“max per day 2” for every group"), "{}", run.stdout);
}

#[test]
fn a_free_period_that_a_rule_demands_is_no_gap() {
    let lessons = ("Lessons", "subject,groups,per week\nChoir,K,4\nDance,K,4\n");
    let lunch = "rule,for,value,when\nfree period,K,1,2-3\n";
    let week = "days,Mon; Tue\nperiods,5";
    let rules = format!("{lunch}max gaps per day,groups,0,\n");
    for search in ["both", "mac", "learning"] {
        let folder = input(week, &[lessons, ("Rules", &rules)]);
        assert_eq!(folder.run(&format!("solve in --first --search {search}")).status, 0);
    }
    let folder = input(week, &[lessons, ("Rules", lunch)]);
    folder.run("solve in --steps 2000 --formats json");
    let costs = folder.json("out/result.json")["costs"].clone();
    let of_gaps =
        costs.as_array().unwrap().iter().filter(|it| it["rule"].as_str().unwrap().contains("gaps"));
    assert_eq!(of_gaps.map(|it| it["cost"].as_f64().unwrap()).collect::<Vec<_>>(), [0.0; 3]);
    // The second free period of the two is not demanded, and is a gap.
    let held = "subject,groups,pinned\nChoir,K,Mon 1\nDance,K,Mon 4\n";
    assert_eq!(
        input(week, &[("Lessons", held), ("Rules", &rules)]).run("solve in --first").status,
        1
    );
}

#[test]
fn a_timetable_of_another_input_is_kept_but_not_offered() {
    let folder = crowded_groups();
    folder.put("other/Lessons.csv", read_to_string(folder.path("in/Lessons.csv")).unwrap());
    assert_eq!(folder.run("solve other --first --formats json").status, 0);
    let others = folder.json("out/result.json");
    for _ in 0..2 {
        let run = folder.run("solve in --first --formats json");
        assert!(run.status == 1 && !run.stdout.contains("--from"), "{}", run.stdout);
        assert!(!folder.path("out/last-solved.json").exists());
        assert_eq!(folder.json("out/other-input.json"), others);
    }
    // The same file with other lessons in it is another input too.
    assert_eq!(folder.run("solve other --first --formats json").status, 0);
    folder.put("other/Lessons.csv", "subject,groups,per week\nLatin,Z,40\n");
    assert_eq!(folder.run("solve other --first --formats json").status, 1);
    assert!(!folder.path("out/last-solved.json").exists());
}

#[test]
fn each_group_is_allowed_only_the_barred_times_that_it_uses() {
    let lessons = "id,subject,groups,per week,unavailable\nA,A,X,3,Tue 3\nB,B,Y,3,Mon 3\n";
    let rules = "rule,for,when\navoid,groups,Mon 2-3; Tue 2-3\n";
    let closed = "name,unavailable\nX,2\nY,2\n";
    let folder = input(
        "days,Mon; Tue\nperiods,3",
        &[("Lessons", lessons), ("Rules", rules), ("Groups", closed)],
    );
    let mut bent: Vec<String> =
        serde_json::from_value(impossible(&folder)["nearest"]["bent"].clone()).unwrap();
    bent.sort();
    let wanted = ["X allow Mon, period 3.", "Y allow Tue, period 3."];
    assert_eq!(bent, wanted.map(|end| format!("Let the rule “avoid” for {end}")));
}

#[test]
fn no_more_teaching_is_removed_than_must_be() {
    // Art has one meeting too many for the week, and Music then needs a room of its own.
    let lessons = "id,subject,groups,per week\nA,Art,X,4\nB,Music,Y,2\n";
    let folder = input("days,Mon\nperiods,3", &[("Lessons", lessons), ("Rooms", "name\nHall\n")]);
    assert_eq!(impossible(&folder)["nearest"]["meetings"].as_array().unwrap().len(), 5);
}

#[test]
fn the_nearest_timetable_stays_near_an_earlier_one_and_lists_the_changes() {
    let folder = crowded_groups();
    folder.put("in/Rules.csv", "rule,for,value\nmax per day,groups,3\n");
    assert_eq!(folder.run("solve in --first -o earlier").status, 0);
    folder.put("in/Rules.csv", "rule,for,value\nmax per day,North; South; West,2\n");
    assert_eq!(folder.run("solve in --from earlier/result.json").status, 1);
    let nearest = folder.json("out/nearest/result.json");
    assert_eq!(nearest["meetings"], folder.json("earlier/result.json")["meetings"]);
    assert!(nearest["changes"] == json!([]) && folder.path("out/nearest/changes.html").exists());
}

#[test]
fn a_repair_keeps_a_comfort_that_the_nearest_timetable_bends() {
    let lessons = ("Lessons", "id,subject,lecturers,per week\nA,A,Ada,4\n");
    let lecturers = ("Lecturers", "name,unavailable\nAda,4-6\n");
    let rules = ("Rules", "rule,for,value\nmax in a row,Ada,2\n");
    let result = impossible(&input("days,Mon\nperiods,6", &[lessons, lecturers, rules]));
    let [conflict] = result["conflicts"].as_array().unwrap().as_slice() else { panic!("{result}") };
    // Of the three closed periods, one is left.
    let edit = &conflict["repairs"][0]["edits"][0];
    assert!(
        edit["cell"] == "Lecturers!B2"
            && ["Mon 4", "Mon 5", "Mon 6", "4", "5", "6"]
                .contains(&edit["value"].as_str().unwrap()),
        "{edit}"
    );
    let bent = result["nearest"]["bent"].as_array().unwrap();
    assert!(
        bent.len() == 2 && bent[1].as_str().unwrap().starts_with("Free Ada on Mon, period"),
        "{bent:?}"
    );
}

#[test]
fn a_lecturer_whom_a_repair_adds_is_listed_when_a_rule_for_all_is_eased_for_some() {
    let lessons = "id,subject,lecturers,per week\nA,A,Ada,3\nB,B,Ada,2\nC,C,Ben,1\n";
    for most in [1, 2] {
        let rules = format!("rule,for,value\nmax in a row,lecturers,{most}\n");
        let folder = input("days,Mon\nperiods,3", &[("Lessons", lessons), ("Rules", &rules)]);
        let result = impossible(&folder);
        let mut lists = edits(&result).into_iter().filter(|it| it.0.starts_with("Rules!B"));
        assert!(lists.any(|it| it.1.contains("New lecturer 1")), "{result}");
        let verified =
            folder.run("verify out/nearest/input.xlsx --timetable out/nearest/result.json");
        assert_eq!(verified.status, 0);
    }
}
