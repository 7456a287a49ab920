//! Several tables on one sheet.

use super::*;

#[track_caller]
fn assert_has_both_tables(reading: Reading) {
    assert_eq!(
        cells(&reading.model, "Rooms", &["name", "capacity"]),
        ["G4 / 30", "G5 / 120", "G6 / 18"]
    );
    let found = lessons_of(reading, &["subject", "groups", "lecturers", "per week"]);
    assert_eq!(found, ["Botany / BIO-1 / Ida Marsh / 2", "Latin / BIO-2 / Una Reed / 3"]);
}

#[test]
fn tables_may_stand_side_by_side() {
    let sheet = "Subject|Group|Teacher|Hours per week||Room|Seats
        Botany|BIO-1|Ida Marsh|2||G4|30
        Latin|BIO-2|Una Reed|3||G5|120
        |||||G6|18";
    assert_has_both_tables(read_book(&[("Data", sheet)]));
}

#[test]
fn tables_may_stand_one_below_the_other() {
    let sheet = "Subject|Group|Teacher|Hours per week
        Botany|BIO-1|Ida Marsh|2
        Latin|BIO-2|Una Reed|3

        Our rooms
        Room|Seats
        G4|30
        G5|120
        G6|18";
    assert_has_both_tables(read_book(&[("Data", sheet)]));
}

#[test]
fn a_project_gives_each_table_its_range_and_the_rest_is_not_read() {
    let sheet = "Subject|Group|Teacher|Hours per week|Room|Seats
        Botany|BIO-1|Ida Marsh|2|G4|30
        Latin|BIO-2|Una Reed|3|G5|120
        Dropped|BIO-2|Una Reed|3|G6|18";
    let project = "[[sheet]]\nname = 'Data'\nrange = 'A1:D3'\n[[sheet]]\nname = 'Data'\n\
        range = 'E:F'\nholds = 'rooms'";
    assert_has_both_tables(read_book_with(&[("Data", sheet)], project));
}

#[test]
fn grids_may_stand_side_by_side_each_with_its_own_days_and_times() {
    let sheet = "Day|Time|BIO-21||Day|Time|BIO-22
        Monday|9:00-10:00|Genetics~Dr. Marsh~310||Monday|9:00-10:00|
        ^|10:00-11:00|Botany~Dr. Reed~117||^|10:00-11:00|Ecology~Dr. Finch~115
        Tuesday|9:00-10:00|||Tuesday|9:00-10:00|Genetics~Dr. Marsh~310
        ^|10:00-11:00|Ecology~Dr. Finch~115||^|10:00-11:00|Botany~Dr. Reed~117";
    let expected = [
        "Mon 1: Genetics / BIO-21 / Dr. Marsh / 310",
        "Mon 2: Botany / BIO-21 / Dr. Reed / 117",
        "Mon 2: Ecology / BIO-22 / Dr. Finch / 115",
        "Tue 1: Genetics / BIO-22 / Dr. Marsh / 310",
        "Tue 2: Botany / BIO-22 / Dr. Reed / 117",
        "Tue 2: Ecology / BIO-21 / Dr. Finch / 115",
    ];
    assert_eq!(meetings(&read_book(&[("Week", sheet)])), expected);
}
