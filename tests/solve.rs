//! `solve` and `verify` from end to end, through the real binary.

#![cfg(feature = "cli")]

mod support;

use serde_json::json;
use support::Folder;

/// Three lessons that clash in pairs, so that they need three periods.
const TRIANGLE: &str = "id,subject,lecturers\nA,Art,Ann; Bo\nB,Botany,Bo; Cy\nC,Chess,Cy; Ann\n";

fn one_day(periods: usize, lessons: &str) -> Folder {
    let folder = Folder::with("in/Lessons.csv", lessons);
    folder.put("in/Settings.csv", format!("key,value\ndays,Mon\nweeks,2\nperiods,{periods}\n"));
    folder
}

#[test]
fn either_search_alone_solves_and_is_named() {
    for search in ["nrs", "mac"] {
        let folder = one_day(3, TRIANGLE);
        let run = folder.run(&format!("solve in --first --search {search}"));
        let result = folder.json("out/result.json");
        assert_eq!(
            (run.status, &result["status"], &result["decided_by"]),
            (0, &json!("solved"), &json!(search))
        );
        assert!(
            run.stdout.contains(&search.to_uppercase())
                && run.stdout.trim_end().ends_with("index.html")
        );
        assert_eq!(folder.run("verify in --timetable out/result.json").status, 0);
    }
}

#[test]
fn an_impossible_input_gives_its_facts_and_the_fullest_timetable() {
    let folder = one_day(2, TRIANGLE);
    assert_eq!(folder.run("solve in --formats json").status, 1);
    let result = folder.json("out/result.json");
    assert_eq!(
        result["conflicts"][0]["facts"],
        json!(["Lessons!2:2", "Lessons!3:3", "Lessons!4:4"])
    );
    assert_eq!(["meetings", "unplaced"].map(|list| result[list].as_array().unwrap().len()), [2, 1]);
}

#[test]
fn running_out_of_time_is_never_called_impossible() {
    let folder = one_day(2, TRIANGLE);
    let run = folder.run("solve in --search nrs --time 0.1 --formats json");
    let result = folder.json("out/result.json");
    assert_eq!(
        (run.status, &result["status"], &result["conflicts"]),
        (3, &json!("unknown"), &json!([]))
    );
    assert!(!run.stdout.to_lowercase().contains("impossible"));
}

#[test]
fn verify_names_a_clash_that_was_edited_in() {
    let folder = one_day(3, TRIANGLE);
    assert_eq!(folder.run("solve in --first --formats json").status, 0);
    let mut result = folder.json("out/result.json");
    result["meetings"][0]["period"] = result["meetings"][1]["period"].clone();
    folder.put("edited.json", result.to_string());
    let run = folder.run("verify in --timetable edited.json");
    assert_eq!(run.status, 1);
    assert!(run.stdout.contains("Bo is booked twice"), "{}", run.stdout);
}

#[test]
fn bad_input_writes_nothing_and_keeps_the_earlier_result() {
    let folder = one_day(3, TRIANGLE);
    assert_eq!(folder.run("solve in --first").status, 0);
    let earlier = folder.json("out/result.json");
    folder.put("in/Lessons.csv", "subject,per week\nArt,often\n");
    for output in ["out", "fresh"] {
        let run = folder.run(&format!("solve in -o {output}"));
        assert!(run.status == 2 && run.stderr.contains("B2"), "{}", run.stderr);
    }
    assert_eq!(folder.json("out/result.json"), earlier);
    assert!(!folder.path("fresh").exists());
}

#[test]
fn a_time_that_is_no_number_is_a_usage_error() {
    let folder = one_day(3, TRIANGLE);
    for time in ["soon", "NaN", "1e400"] {
        assert_eq!(folder.run(&format!("solve in --time {time}")).status, 2);
    }
    assert_eq!(folder.run("solve in --first --time 1e19 --formats json").status, 0);
}

#[cfg(unix)]
#[test]
fn ctrl_c_writes_the_best_timetable_so_far() {
    use std::io::{BufRead, BufReader};
    use std::process::{Command, Stdio};

    let folder = Folder::with("faculty.xlsx", std::fs::read("data/faculty.xlsx").unwrap());
    let mut command = Command::new(env!("CARGO_BIN_EXE_horarium"));
    command.current_dir(folder.path("")).args([
        "solve",
        "faculty.xlsx",
        "--time",
        "600",
        "--threads",
        "1",
    ]);
    let mut child = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
    let mut progress = BufReader::new(child.stderr.take().unwrap()).lines();
    assert!(progress.any(|line| line.unwrap().contains("improving")));
    assert!(
        Command::new("sh")
            .args(["-c", &format!("kill -INT {}", child.id())])
            .status()
            .unwrap()
            .success()
    );
    assert_eq!(child.wait().unwrap().code(), Some(0));
    assert_eq!(folder.run("verify faculty.xlsx --timetable out/result.json").status, 0);
}

#[test]
fn runs_without_a_timetable_keep_the_last_one() {
    let folder = one_day(3, TRIANGLE);
    assert_eq!(folder.run("solve in --first --formats json").status, 0);
    let published = folder.json("out/result.json");
    folder.put("in/Lessons.csv", format!("{TRIANGLE}D,Drama,Ann; Bo; Cy\n"));
    for _ in 0..2 {
        let run = folder.run("solve in --from out/result.json --formats json");
        assert!(run.status == 1 && run.stdout.contains("last-solved.json"), "{}", run.stdout);
        assert_eq!(folder.json("out/last-solved.json"), published);
    }
}

#[test]
fn from_names_what_it_passes_over() {
    let folder = one_day(3, TRIANGLE);
    assert_eq!(folder.run("solve in --first --formats json").status, 0);
    let mut result = folder.json("out/result.json");
    result["meetings"][0]["rooms"] = json!(["Atic"]);
    folder.put("edited.json", result.to_string());
    let run = folder.run("solve in --from edited.json --formats json");
    assert!(run.status == 0 && run.stdout.contains("passed over: Atic."), "{}", run.stdout);
}
