use std::path::Path;

use super::*;
use crate::export::workbook::clean_workbook;
use crate::import::Edit;
use crate::model::testing::scattered;
use crate::verify::audit;

fn example(name: &str) -> Input {
    Input::open(&[Path::new(env!("CARGO_MANIFEST_DIR")).join("data").join(name)])
}

fn without_remarks(input: &Input, edits: &[Edit]) -> Model {
    let loaded = input.build(&Options::default(), edits, &[]).unwrap();
    assert_eq!(loaded.diagnostics.to_string(), "");
    loaded.model
}

fn converted(model: &Model) -> Reading {
    read_bytes(&[("a.xlsx", &clean_workbook(model).unwrap())])
}

#[test]
fn the_example_workbook_is_its_csv_form() {
    let [workbook, csv] =
        ["faculty.xlsx", "faculty"].map(|name| clean_sheets(&without_remarks(&example(name), &[])));
    assert_eq!(workbook, csv, "run: horarium convert data/faculty -o data/faculty.xlsx");
}

#[test]
fn the_impossible_example_differs_in_three_cells() {
    let edits =
        [("Lecturers!C16", "Tue 1-3; Thu 1-4"), ("Rooms!B2", "160"), ("Lessons!O73", "Tue 1")];
    let edits = edits.map(|(cell, value)| Edit { cell: cell.into(), value: Some(value.into()) });
    let expected = clean_sheets(&without_remarks(&example("faculty"), &edits));
    assert_eq!(clean_sheets(&without_remarks(&example("faculty-impossible.xlsx"), &[])), expected);
}

#[test]
fn a_converted_model_has_the_same_cells_and_judges_a_timetable_alike() {
    for seed in 0..100 {
        let (model, timetable) = scattered(seed);
        let reading = converted(&model);
        // Random models state things that the reader rightly refuses or drops.
        let is_unstatable = |key| matches!(key, "input.unequal_meetings" | "input.pin_repeated");
        if reading
            .diagnostics
            .iter()
            .any(|diagnostic| diagnostic.what.key().is_some_and(is_unstatable))
        {
            continue;
        }
        let again = usable(reading);
        assert_eq!(clean_sheets(&again), clean_sheets(&model), "seed {seed}");
        let verdict =
            |model| (audit(model, &timetable).faults.len(), audit(model, &timetable).cost);
        assert_eq!(verdict(&again), verdict(&model), "seed {seed}");
    }
}

#[test]
fn awkward_names_come_back_as_they_were() {
    let names = [
        "=1+1",
        "a; b",
        "x | y @ z",
        " padded ",
        "\"quoted\"",
        "none",
        "groups",
        "Lee, Ann",
        "two\nlines",
        "007",
        "7",
        "-",
    ];
    let mut model = usable(example("faculty").read(&Options::default(), &[], &[]));
    for (at, name) in names.into_iter().map(String::from).enumerate() {
        (model.groups[at].name, model.lecturers[at].name) = (name.clone(), name.clone());
        (model.rooms[at].name, model.lessons[at].id, model.lessons[at].subject) =
            (name.clone(), name.clone(), name);
    }
    model.calendar.days = ["1", "Day 2", "odd", "a;b", "Пт"].map(String::from).to_vec();
    let again = usable(converted(&model));
    assert_eq!(clean_sheets(&again), clean_sheets(&model));
    assert!(again.rooms.iter().map(|room| &room.name).take(names.len()).eq(names));
}
