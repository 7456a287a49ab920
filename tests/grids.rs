//! A timetable made by hand, audited and mended through the real binary.

#![cfg(feature = "cli")]

mod support;

use support::Folder;

fn example() -> Folder {
    Folder::with("grid.xlsx", include_bytes!("../data/by-hand.xlsx"))
}

#[test]
fn verify_names_the_one_double_booking_under_both_spellings() {
    let run = example().run("verify grid.xlsx");
    assert_eq!(run.status, 1, "{}", run.stderr);
    for part in [
        "Dr. Ida Marsh is booked twice",
        "Botany",
        "Field Methods",
        "Tue, period 2",
        "Not valid: 1 fault.",
    ] {
        assert!(run.stdout.contains(part), "{}", run.stdout);
    }
}

#[test]
fn solving_from_the_grid_moves_one_of_the_two_meetings_and_no_other() {
    let folder = example();
    let run =
        folder.run("solve grid.xlsx --from grid.xlsx --formats json --threads 1 --steps 5000");
    assert_eq!(run.status, 0, "{}", run.stderr);
    let result = folder.json("out/result.json");
    let [change] = result["changes"].as_array().unwrap().as_slice() else {
        panic!("{}", result["changes"])
    };
    let from = &change["from"];
    assert!(
        from["day"] == "Tue" && from["period"] == 2 && from["lecturers"][0] == "Dr. Ida Marsh",
        "{change}"
    );
    assert_eq!(result["meetings"].as_array().unwrap().len(), 37);
    assert_eq!(folder.run("verify grid.xlsx --timetable out/result.json").status, 0);
}

/// Marsh has five meetings in a week of four periods.
const OVERFULL: [[&str; 4]; 5] = [
    ["Day", "Time", "BIO-21", "BIO-22"],
    ["Monday", "9:00-10:00", "Genetics\nDr. Marsh\n310", "Ecology\nDr. Finch\n115"],
    ["", "10:00-11:00", "Botany\nDr. Marsh\n117", "Zoology\nDr. Marsh\n118"],
    ["Tuesday", "9:00-10:00", "Latin\nDr. Reed\n310", "Anatomy\nDr. Marsh\n115"],
    ["", "10:00-11:00", "Statistics\nDr. Marsh\n117", "Greek\nDr. Reed\n118"],
];

fn csv(grid: [[&str; 4]; 5]) -> String {
    grid.map(|row| format!("\"{}\"\n", row.join("\",\""))).concat()
}

#[test]
fn a_conflict_cites_the_grids_own_cells_and_its_repair_can_be_typed_into_them() {
    let folder = Folder::with("grid.csv", csv(OVERFULL));
    assert_eq!(folder.run("solve grid.csv --formats json").status, 1);
    let result = folder.json("out/result.json");
    let conflict = &result["conflicts"][0];
    let mut facts: Vec<_> =
        conflict["facts"].as_array().unwrap().iter().map(|it| it.as_str().unwrap()).collect();
    facts.sort_unstable();
    assert_eq!(facts, ["grid!C2", "grid!C3", "grid!C5", "grid!D3", "grid!D4"]);
    let mut repaired = OVERFULL;
    for edit in conflict["repairs"][0]["edits"].as_array().unwrap() {
        let &[.., b'!', column, row] = edit["cell"].as_str().unwrap().as_bytes() else {
            panic!("{edit}")
        };
        repaired[usize::from(row - b'1')][usize::from(column - b'A')] =
            edit["value"].as_str().unwrap_or("");
    }
    folder.put("grid.csv", csv(repaired));
    assert_eq!(folder.run("solve grid.csv --first --formats json").status, 0);
    assert_eq!(folder.json("out/result.json")["meetings"].as_array().unwrap().len(), 7);
}
