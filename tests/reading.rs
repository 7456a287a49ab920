//! `check`, `new` and `convert`, through the real binary.

#![cfg(feature = "cli")]

mod support;

use std::fs;

use serde_json::{Value, json};
use support::Folder;

#[test]
fn the_starter_workbook_is_read_without_a_remark_and_solved() {
    let folder = Folder::with("notes.txt", "");
    assert_eq!(folder.run("new a.xlsx").status, 0);
    let run = folder.run("check a.xlsx");
    assert_eq!((run.status, run.stderr.as_str()), (0, ""));
    assert_eq!(folder.run("solve a.xlsx --first --formats json").status, 0);
}

#[test]
fn new_overwrites_nothing_and_convert_no_input() {
    let folder = Folder::with("a.xlsx", "subject\nArt");
    assert_eq!(
        (folder.run("new a.xlsx").status, folder.run("convert . -o ./a.xlsx").status),
        (2, 2)
    );
    assert_eq!(fs::read_to_string(folder.path("a.xlsx")).unwrap(), "subject\nArt");
}

#[test]
fn check_prints_json_also_for_bad_input() {
    let folder = Folder::with("Lessons.csv", "subject,groups,per week\nArt,A; B,2\nLaw,A,often");
    let run = folder.run("check Lessons.csv --json");
    folder.put("report.json", run.stdout);
    let report = folder.json("report.json");
    assert_eq!((run.status, &report["rows"], &report["groups"]), (2, &2.into(), &2.into()));
    assert_eq!(report["problems"][0]["places"][0]["cell"], "Lessons!C3");
}

#[test]
fn bad_input_writes_nothing() {
    let folder = Folder::with("Lessons.csv", "subject,per week\nArt,often");
    assert_eq!(
        (
            folder.run("solve Lessons.csv").status,
            folder.run("convert Lessons.csv -o a.xlsx").status
        ),
        (2, 2)
    );
    assert_eq!(fs::read_dir(folder.path(".")).unwrap().count(), 1);
    assert!(folder.run("check Lesons.csv").stderr.contains("Did you mean \"Lessons.csv\"?"));
}

#[test]
fn check_shows_each_column_and_each_row_left_out() {
    let folder = Folder::with("load.csv", "Asignatura,Grupo,Horas,Notas\nArte,A-1,2,x\nTotal,,2,");
    let account = folder.run("check load.csv").stdout;
    for line in
        ["A Asignatura -> subject", "D Notas -> not read", "row 3 is left out: it is a total"]
    {
        assert!(account.contains(line), "{account}");
    }
}

#[test]
fn a_saved_draft_is_an_input_from_any_folder() {
    let folder = Folder::with(
        "load.csv",
        "CS-1,Linear Algebra,2,Dr Ann Lee\nCS-2,Modern History,3,Prof. Bo Wu",
    );
    assert_eq!(folder.run("check load.csv --draft plans/p.toml").status, 2);
    assert!(folder.run("check plans/p.toml").stdout.contains("5 meetings, 2 groups, 2 lecturers"));
}

#[test]
fn convert_keeps_a_copy_of_the_workbook_that_it_replaces() {
    let folder = Folder::with("list.csv", "subject\nArt");
    folder.put("clean.xlsx", "typed since");
    assert_eq!(folder.run("convert list.csv -o clean.xlsx").status, 0);
    assert_eq!(fs::read_to_string(folder.path("clean-earlier-1.xlsx")).unwrap(), "typed since");
}

const NAMESAKES: &str =
    "Course,Group,Teacher\nBotany,B-1,Ida Marsh\nLatin,B-1,Ian Marsh\nGreek,B-1,I. Marsh";

fn checked(folder: &Folder, inputs: &str) -> (i32, Value) {
    let run = folder.run(&format!("check {inputs} --json"));
    (run.status, serde_json::from_str(&run.stdout).unwrap())
}

#[test]
fn an_open_question_stops_every_command_until_the_lines_of_an_option_are_given() {
    let folder = Folder::with("load.csv", NAMESAKES);
    let (status, report) = checked(&folder, "load.csv");
    let [question] = report["questions"].as_array().unwrap().as_slice() else { panic!("{report}") };
    assert!(status == 2 && question["question"] == "Who is \"I. Marsh\"?", "{report}");
    assert_eq!(question["places"][0]["cell"], "load!C4");
    assert_eq!(
        (folder.run("solve load.csv").status, folder.run("convert load.csv -o a.xlsx").status),
        (2, 2)
    );
    let lecturers = |option: &Value| {
        folder.put("p.toml", option["lines"].as_str().unwrap());
        let (status, report) = checked(&folder, "load.csv p.toml");
        assert!(
            status == 0 && report["questions"] == json!([]) && option["label"].is_string(),
            "{report}"
        );
        report["lecturers"].as_u64().unwrap()
    };
    assert_eq!(
        question["options"].as_array().unwrap().iter().map(lecturers).collect::<Vec<_>>(),
        [2, 2, 3]
    );
}

#[test]
fn check_reads_a_project_folder_with_the_desks_answers_as_solve_does() {
    let folder = Folder::with("desk/files/load-1.csv", NAMESAKES);
    let save = |version: Value| {
        let history = json!({"format": 1, "revision": 1, "position": 0, "versions": [version]});
        folder.put("desk/horarium-project.json", history.to_string());
    };
    let inputs = json!([{"name": "load.csv", "file": "load-1.csv"}]);
    save(json!({}));
    assert!(folder.run("check desk").stderr.contains("The project has no input yet."));
    save(json!({"has_shapes": true, "inputs": inputs}));
    let (status, report) = checked(&folder, "desk");
    assert!(status == 2 && report["draft"].is_null(), "{report}");
    save(json!({
        "has_shapes": true,
        "inputs": inputs,
        "answers": [{"lines": report["questions"][0]["options"][0]["lines"]}],
    }));
    let (status, report) = checked(&folder, "desk");
    assert!(
        status == 0 && report["lecturers"] == 2 && report["sheets"][0]["sheet"] == "load",
        "{report}"
    );
    assert_eq!(folder.run("solve desk --first --formats json").status, 0);
    assert!(folder.run("check desk --draft p.toml").status == 2 && !folder.path("p.toml").exists());
}
