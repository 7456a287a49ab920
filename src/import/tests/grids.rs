//! Timetables drawn as grids.

use super::*;

const GROUPS_ACROSS: &str = "Day|Time|BIO-21|BIO-22|BIO-23
    Wednesday|8:30-9:50|Genetics~Dr. Marsh~310|Ecology~Dr. Finch~115|
    ^|10:05-11:25|Statistics~Prof. Quill~400|<|<
    Thursday|8:30-9:50||Botany~Dr. Reed~117|Ecology~Dr. Finch~115
    ^|10:05-11:25|Genetics~Dr. Marsh~310||";

#[test]
fn a_cell_merged_across_groups_is_one_joint_lesson_and_like_cells_are_one_lesson() {
    let reading = read_book(&[("Year 2", GROUPS_ACROSS)]);
    assert_eq!(reading.model.calendar.days, ["Wed", "Thu"]);
    assert_eq!(bells(&reading), "08:30-09:50; 10:05-11:25");
    assert_assumes(&reading, "only the rooms that it has");
    let expected = [
        "Botany / BIO-22 / Dr. Reed / 1 / 117 / ",
        "Ecology / BIO-22 / Dr. Finch / 1 / 115 / ",
        "Ecology / BIO-23 / Dr. Finch / 1 / 115 / ",
        "Genetics / BIO-21 / Dr. Marsh / 2 / 310 / ",
        "Statistics / BIO-21; BIO-22; BIO-23 / Prof. Quill / 1 / 400 / ",
    ];
    assert_eq!(
        lessons_of(reading, &["subject", "groups", "lecturers", "per week", "rooms", "pinned"]),
        expected
    );
}

#[test]
fn a_lesson_keeps_the_cells_of_all_its_meetings() {
    let model = usable(read_book(&[("Week", GROUPS_ACROSS)]));
    let genetics = &model.lessons.iter().find(|it| it.subject == "Genetics").unwrap().origin;
    assert_eq!(genetics.addresses(), ["Week!C2", "Week!C5"]);
}

#[test]
fn a_sheet_for_each_day_may_have_rooms_down_and_times_across() {
    let thursday = "VENUE|14.00-15.00|15.00-16.00|16.00-17.00
        NB 4 (200)|Surveying (GE-1): Stone|<|Geology (GE-2): Flint
        NB 5 (45)|Mapping (GE-2): Brook||
        NB 6 (30)|||";
    let friday = "VENUE|14.00-15.00|15.00-16.00|16.00-17.00
        NB 4 (200)|||Geology (GE-2): Flint
        NB 5 (45)||Hydrology (GE-1): Brook|
        NB 6 (30)|||";
    let reading = read_book(&[("THURSDAY", thursday), ("FRIDAY", friday)]);
    let expected = [
        "Fri 2: Hydrology / GE-1 / Brook / NB 5",
        "Fri 3: Geology / GE-2 / Flint / NB 4",
        "Thu 1-2: Surveying / GE-1 / Stone / NB 4",
        "Thu 1: Mapping / GE-2 / Brook / NB 5",
        "Thu 3: Geology / GE-2 / Flint / NB 4",
    ];
    assert_eq!(
        (meetings(&reading), reading.model.lessons.len()),
        (expected.map(String::from).into(), 4)
    );
    assert_eq!(
        cells(&reading.model, "Rooms", &["name", "capacity"]),
        ["NB 4 / 200", "NB 5 / 45", "NB 6 / 30"]
    );
}

#[test]
fn each_group_may_have_a_column_for_each_field_and_a_row_for_each_week() {
    let grid = "День недели,Группа,,ГЕ-31,,,,ГЕ-32,,,
,№ пары,Неделя,Предмет,Вид занятий,Преподаватель,№ ауд.,Предмет,Вид занятий,Преподаватель,№ ауд.
СРЕДА,1,I,Геодезия,Л,Липов Д.Д.,310,,,,
,,II,,,,,Экология,П,Вязова Е.Е.,115
,2,I,Картография,П,Клёнов Ж.Ж.,311,Почвоведение,Л,Дубов З.З.,116
,,II,Картография,П,Клёнов Ж.Ж.,311,Почвоведение,Л,Дубов З.З.,116";
    let expected = [
        "Wed 1 even: Экология / ГЕ-32 / Вязова Е.Е. / 115",
        "Wed 1 odd: Геодезия / ГЕ-31 / Липов Д.Д. / 310",
        "Wed 2: Картография / ГЕ-31 / Клёнов Ж.Ж. / 311",
        "Wed 2: Почвоведение / ГЕ-32 / Дубов З.З. / 116",
    ];
    assert_eq!(meetings(&read(&[("grid.csv", grid)])), expected);
}

#[test]
fn with_days_across_each_block_takes_its_group_from_its_title() {
    let grid = "Group BIO-21
        Time|Monday|Tuesday|Wednesday
        9:00-10:00|Genetics~Dr. Marsh~310||Botany~Dr. Reed~117
        10:00-11:00||Statistics~Prof. Quill~400|

        Group BIO-22
        Time|Monday|Tuesday|Wednesday
        9:00-10:00|Ecology~Dr. Finch~115||
        10:00-11:00||Statistics~Prof. Quill~400|Genetics~Dr. Marsh~310";
    let expected = [
        "Mon 1: Ecology / BIO-22 / Dr. Finch / 115",
        "Mon 1: Genetics / BIO-21 / Dr. Marsh / 310",
        "Tue 2: Statistics / BIO-21; BIO-22 / Prof. Quill / 400",
        "Wed 1: Botany / BIO-21 / Dr. Reed / 117",
        "Wed 2: Genetics / BIO-22 / Dr. Marsh / 310",
    ];
    assert_eq!(meetings(&read_book(&[("Sheet1", grid)])), expected);
}

const HALVES: &str = "День|Время|ГЕ-31|ГЕ-32
    Среда|9:00-10:30|Геодезия~доц. Липов Д.Д.~ауд. 310|Экология~Вязова Е.Е.~ауд. 115
    ^|^|Картография~Клёнов Ж.Ж.~ауд. 311|^
    ^|10:40-12:10|Экология~Вязова Е.Е.~ауд. 115|
    ^|^|^|Почвоведение~Дубов З.З.~ауд. 116
    Четверг|9:00-10:30|Почвоведение~Дубов З.З.~ауд. 116|Картография~Клёнов Ж.Ж.~ауд. 311
    ^|^|^|^
    ^|10:40-12:10||Геодезия~доц. Липов Д.Д.~ауд. 310
    ^|^||^";

fn times(reading: &Reading) -> Vec<String> {
    meetings(reading).iter().map(|line| line.split(" / ").next().unwrap().to_owned()).collect()
}

#[test]
fn the_halves_of_a_period_are_odd_and_even_weeks() {
    let reading = read_book(&[("Курс 3", HALVES)]);
    let expected = [
        "Thu 1: Картография",
        "Thu 1: Почвоведение",
        "Thu 2: Геодезия",
        "Wed 1 even: Картография",
        "Wed 1 odd: Геодезия",
        "Wed 1: Экология",
        "Wed 2 even: Почвоведение",
        "Wed 2: Экология",
    ];
    assert_eq!(times(&reading), expected);
    assert_assumes(&reading, "upper half");
}

#[test]
fn a_project_says_what_the_halves_are() {
    let fortnightly = |halves: &str| {
        let reading = read_book_with(
            &[("Курс 3", HALVES)],
            &format!("[[sheet]]\nshape = 'grid'\nhalves = '{halves}'"),
        );
        assert!(
            reading.diagnostics.assumed().all(|it| it.key() != Some("reading.halves_are_weeks"))
        );
        times(&reading).iter().filter(|it| it.contains("odd") || it.contains("even")).count()
    };
    assert_eq!((fortnightly("weeks"), fortnightly("together")), (3, 0));
}

#[test]
fn a_project_says_what_the_labels_name() {
    let grid = "Day|Time|Amber|Coral
        Monday|9:00-10:00|Genetics|Ecology
        ^|10:00-11:00|Botany|
        Tuesday|9:00-10:00||Zoology
        ^|10:00-11:00|Anatomy|";
    for (labels, first) in [
        ("groups", "Mon 1: Ecology / Coral /  / "),
        ("lecturers", "Mon 1: Ecology /  / Coral / "),
        ("rooms", "Mon 1: Ecology /  /  / Coral"),
        ("nothing", "Mon 1: Ecology /  /  / "),
    ] {
        let found = meetings(&read_book_with(
            &[("Week", grid)],
            &format!("[[sheet]]\nshape = 'grid'\nlabels = '{labels}'"),
        ));
        assert_eq!((found[0].as_str(), found.len()), (first, 5));
    }
}

#[test]
fn each_match_of_a_projects_pattern_in_a_cell_is_a_lesson() {
    let grid = "Day|Time|BIO-21|BIO-22
        Monday|9:00-10:00|marsh>genetics>west|finch>ecology>east
        ^|10:00-11:00|reed>botany>west>odd~finch>ecology>east>even|
        Tuesday|9:00-10:00||marsh>genetics>west
        ^|10:00-11:00||";
    let project = r"[[sheet]]
        shape = 'grid'
        cell = '(?<lecturers>\w+)>(?<subject>\w+)>(?<rooms>\w+)(?:>(?<weeks>\w+))?'";
    let expected = [
        "Mon 1: ecology / BIO-22 / finch / east",
        "Mon 1: genetics / BIO-21 / marsh / west",
        "Mon 2 even: ecology / BIO-21 / finch / east",
        "Mon 2 odd: botany / BIO-21 / reed / west",
        "Tue 1: genetics / BIO-22 / marsh / west",
    ];
    assert_eq!(meetings(&read_book_with(&[("Week", grid)], project)), expected);
}

#[test]
fn a_stated_grid_that_is_not_there_is_an_error() {
    let reading = read_book_with(
        &[("Load", "Course|Group\nArt|G-1")],
        "[[sheet]]\nname = 'Load'\nshape = 'grid'",
    );
    assert_says(&reading, Severity::Error, "calls this sheet a timetable grid, but none is found");
}

#[test]
fn beside_a_load_a_grid_gives_only_the_days_and_the_bells() {
    let load = "Course|Group|Teacher|Hours per week\nOptics|BIO-21|Ida Marsh|4\n\
                Latin|BIO-22|Tom Finch|2\nLogic|BIO-23|Una Reed|2";
    let reading = read_book(&[("Load", load), ("Last year", GROUPS_ACROSS)]);
    assert_eq!(bells(&reading), "08:30-09:50; 10:05-11:25");
    assert_eq!(
        lessons_of(reading, &["subject", "per week"]),
        ["Latin / 1", "Logic / 1", "Optics / 2"]
    );
}
