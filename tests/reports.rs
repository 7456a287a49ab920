//! The report on an impossible input, and what results say was assumed, through the real binary.

#![cfg(feature = "cli")]

mod support;

use std::fs::read_to_string;

use support::Folder;

fn example() -> Folder {
    Folder::with("in.xlsx", include_bytes!("../data/faculty-impossible.xlsx"))
}

#[test]
fn the_example_has_three_causes_and_each_is_saved_as_an_impossible_workbook() {
    let folder = example();
    let run = folder.run("solve in.xlsx --time 600");
    assert_eq!(run.status, 1, "{}", run.stderr);
    assert!(
        run.stdout.trim_end().ends_with("report.html") && folder.path("out/report.html").exists()
    );
    let result = folder.json("out/result.json");
    let conflicts = result["conflicts"].as_array().unwrap();
    assert!(conflicts.len() == 3 && result["complete"] == true, "{}", run.stdout);
    for (number, conflict) in (1..).zip(conflicts) {
        assert!(
            conflict["minimal"] == true && conflict["repairs"][0]["removes"] == false,
            "{conflict}"
        );
        assert_eq!(
            folder.run(&format!("solve out/conflict-{number}.xlsx -o alone --formats json")).status,
            1
        );
        assert_eq!(
            folder.json("alone/result.json")["conflicts"][0]["lessons"],
            conflict["lessons"]
        );
    }
    folder.run("solve in.xlsx -o again --time 600 --formats json");
    assert_eq!(folder.json("again/result.json"), result, "one seed gives one report");
}

#[test]
fn the_first_proof_comes_unshrunk_and_without_repairs() {
    let folder = example();
    assert_eq!(folder.run("solve in.xlsx --first").status, 1);
    let result = folder.json("out/result.json");
    let [conflict] = result["conflicts"].as_array().unwrap().as_slice() else { panic!("{result}") };
    assert!(
        conflict["minimal"] == false && conflict["repairs"].as_array().unwrap().is_empty(),
        "{conflict}"
    );
}

/// More meetings than the week has that is assumed.
const FULL_WEEK: &str = "subject,groups,lecturers,per week\nAlgebra,G,Ann,18\nBiology,G,Bo,18\n";

#[test]
fn a_proof_says_what_it_assumes_and_stating_that_gives_a_timetable() {
    let folder = Folder::with("Lessons.csv", FULL_WEEK);
    let run = folder.run("solve Lessons.csv --first");
    assert_eq!(run.status, 1, "{}", run.stderr);
    let (result, page) =
        (folder.json("out/result.json"), read_to_string(folder.path("out/report.html")).unwrap());
    let (assumed, conflict) = (result["assumed"][0].as_str().unwrap(), &result["conflicts"][0]);
    assert!(
        assumed.contains("6 periods a day")
            && !conflict["reason"].as_str().unwrap().contains("assumed")
    );
    for text in [&run.stdout, &page, conflict["summary"].as_str().unwrap()] {
        assert!(
            ["holds for what was assumed", "6 periods a day", "Settings"]
                .iter()
                .all(|part| text.contains(part)),
            "{text}"
        );
    }
    folder.put("Settings.csv", "key,value\ndays,Mon-Sat\nperiods,6\nweeks,16\n");
    assert_eq!(folder.run("solve Lessons.csv Settings.csv --first").status, 0);
    assert_eq!(folder.json("out/result.json")["assumed"], serde_json::json!([]));
    assert!(!read_to_string(folder.path("out/index.html")).unwrap().contains("assumed"));
}

#[test]
fn a_timetable_lists_what_was_assumed_in_its_own_language() {
    let folder = Folder::with("Lessons.csv", FULL_WEEK);
    folder.put("Settings.csv", "key,value\ndays,Пн-Сб\nlanguage,ru\n");
    assert_eq!(folder.run("solve Lessons.csv Settings.csv --first").status, 0);
    let (result, page) =
        (folder.json("out/result.json"), read_to_string(folder.path("out/index.html")).unwrap());
    let assumed = result["assumed"][0].as_str().unwrap();
    assert!(
        assumed.contains("пар в день") && page.contains(&assumed.replace('`', "")),
        "{assumed}"
    );
}
