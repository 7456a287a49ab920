//! Improving, `--from` and `why` from end to end, through the real binary.

#![cfg(feature = "cli")]

mod support;

use std::fs;

use serde_json::Value;
use support::Folder;

const LESSONS: &str = "id,subject,groups,lecturers\nA,Art,G,Ann\nB,Botany,G,Bo\nC,Chess,H,Cy\n";

/// One day of three periods, with a timetable: Art, then Botany, and Chess in the first period.
fn published() -> Folder {
    let pinned = "id,subject,groups,lecturers,pinned\nA,Art,G,Ann,Mon 1\nB,Botany,G,Bo,Mon 2\n\
        C,Chess,H,Cy,Mon 1\n";
    let folder = Folder::with("in/Lessons.csv", pinned);
    folder.put("in/Settings.csv", "key,value\ndays,Mon\nweeks,2\nperiods,3\n");
    assert_eq!(folder.run("solve in --first --formats json -o old").status, 0);
    folder.put("in/Lessons.csv", LESSONS);
    folder
}

/// The periods of Art, Botany and Chess.
fn periods(result: &Value) -> [u64; 3] {
    let meetings = result["meetings"].as_array().unwrap();
    ["A", "B", "C"].map(|id| {
        meetings.iter().find(|meeting| meeting["lesson"] == id).unwrap()["period"].as_u64().unwrap()
    })
}

fn mended(folder: &Folder, lecturers: &str) -> [u64; 3] {
    folder.put("in/Lecturers.csv", format!("name,unavailable\n{lecturers}"));
    let run = folder.run("solve in --from old/result.json --formats json");
    assert_eq!(run.status, 0, "{}", run.stderr);
    periods(&folder.json("out/result.json"))
}

#[test]
fn one_seed_thread_count_and_step_budget_give_the_same_bytes() {
    let folder = Folder::with("faculty.xlsx", fs::read("data/faculty.xlsx").unwrap());
    let result = |flags: &str| {
        assert_eq!(
            folder
                .run(&format!(
                    "solve faculty.xlsx --formats json --threads 2 --steps 30000 {flags}"
                ))
                .status,
            0
        );
        (
            fs::read(folder.path("out/result.json")).unwrap(),
            folder.json("out/result.json")["cost"].as_f64().unwrap(),
        )
    };
    let improved = result("--seed 5");
    assert!(improved == result("--seed 5") && improved != result("--seed 6"));
    assert!(improved.1 < result("--seed 5 --first").1);
}

#[test]
fn with_nothing_changed_nothing_moves_even_if_the_rows_are_sorted_anew() {
    let folder = published();
    folder.put(
        "in/Lessons.csv",
        "id,subject,groups,lecturers\nC,Chess,H,Cy\nB,Botany,G,Bo\nA,Art,G,Ann\n",
    );
    assert_eq!(mended(&folder, "Ann,\nBo,\nCy,\n"), [1, 2, 1]);
}

#[test]
fn a_gap_is_accepted_sooner_than_a_second_move() {
    assert_eq!(mended(&published(), "Ann,\nBo,Mon 2\nCy,\n"), [1, 3, 1]);
}

#[test]
fn a_second_meeting_moves_where_one_is_not_enough() {
    assert_eq!(mended(&published(), "Ann,Mon 3\nBo,Mon 2-3\nCy,\n"), [2, 1, 1]);
}

#[test]
fn a_change_that_leaves_no_timetable_is_proved_impossible() {
    let folder = published();
    folder.put("in/Lecturers.csv", "name,unavailable\nAnn,Mon 2-3\nBo,Mon 2-3\nCy,\n");
    assert_eq!(folder.run("solve in --from old/result.json --formats json").status, 1);
}

#[test]
fn why_gives_each_period_its_reason_and_a_chain_for_a_taken_one() {
    let folder = published();
    folder.put("in/Lecturers.csv", "name,unavailable\nAnn,Mon 3\nBo,\nCy,\n");
    let week = folder.run("why in --timetable old/result.json art").stdout;
    for line in [
        "Mon 1  it is here now",
        "Mon 2  G has Botany #B",
        "Mon 3  Ann is unavailable [Lecturers!B2]",
    ] {
        assert!(week.contains(line), "{week}");
    }
    let chain = folder.run("why in --timetable old/result.json A Mon 2").stdout;
    assert!(chain.contains("2 moves put it there (no change in cost; checked)"), "{chain}");
}

#[test]
fn why_refuses_an_unknown_lesson_time_or_room() {
    let folder = published();
    for (question, named) in [
        ("Dance", "Dance"),
        ("A Sun 9", "Sun 9"),
        ("A --room Attic", "Attic"),
        ("A --meeting 4", "4"),
    ] {
        let run = folder.run(&format!("why in --timetable old/result.json {question}"));
        assert!(run.status == 2 && run.stderr.contains(named), "{question}: {}", run.stderr);
    }
}
