use super::*;
use crate::import::Correction;

const INITIALS: (&str, &str) =
    ("load.csv", "Дисциплина,Г,К,Н,Т,Ч\nФизика,А-1,25,18,Лек,36\nХимия,А-1,25,9,Лаб,36");

#[track_caller]
fn through_its_draft(file: (&str, &str)) -> Model {
    let reading = read(&[file]);
    assert!(reading.needs_draft() && reading.diagnostics.has_errors(), "{}", reading.diagnostics);
    model(&[file, ("draft.toml", &reading.draft(&[]))])
}

#[test]
fn headers_of_one_letter_are_read_only_through_the_draft() {
    let found = cells(
        &through_its_draft(INITIALS),
        "Lessons",
        &["groups", "students", "weeks", "type", "per week"],
    );
    assert_eq!(found, ["А-1 / 25 /  / Лек / 1", "А-1 / 25 / 1-9 / Лаб / 2"]);
}

#[test]
fn a_sheet_with_no_header_is_read_only_through_the_draft() {
    let model = through_its_draft((
        "load.csv",
        "CS-1,Linear Algebra,2,Dr Ann Lee\nCS-2,Modern History,3,Prof. Bo Wu",
    ));
    assert_eq!(
        cells(&model, "Lessons", &["subject", "groups", "lecturers", "per week"])[1],
        "Modern History / CS-2 / Prof. Bo Wu / 3"
    );
}

#[test]
fn the_draft_proposes_bells_and_days_for_the_times_that_are_named() {
    let model =
        through_its_draft(("load.csv", "Subject,Group,Availability\nArt,G,08.00 - 10.00 Saturday"));
    assert_eq!(cells(&model, "Lessons", &["available"]), ["Sat 1-2"]);
}

#[test]
fn a_correction_changes_one_guess_and_keeps_the_others() {
    let correction = Correction { sheet: "load".into(), column: Some(2), meaning: "ignore".into() };
    let reading = input(&[INITIALS]).read(&Options::default(), &[], &[correction]);
    let meanings: Vec<_> =
        reading.layouts[0].headings.iter().map(|heading| heading.meaning()).collect();
    assert_eq!(
        meanings,
        ["subject", "groups", "ignore", "number of weeks", "type", "hours a term"]
    );
}

#[test]
fn a_project_maps_columns_units_patterns_and_rows() {
    let project = r#"
        [settings]
        days = ["Mon", "Tue"]
        start = 2026-09-01
        "hours per period" = 2

        [[rule]]
        rule = "max per day"
        for = "groups"
        value = 3

        [[sheet]]
        columns = { Who = "groups", C = "hours a week: lab" }
        patterns = { What = '^\w+ - (?<subject>.*)' }
        durations = { lab = 2 }
        rows = [
            { where = { Half = "1st" }, set = { weeks = "1-8" } },
            { where = { Half = "off" }, skip = true },
        ]
    "#;
    let list = "What,Who,Amount,Half\nX1 - Art,G,4,1st\nX2 - Law,G,8,\nX3 - Old,G,4,off";
    let model =
        model(&[("list.csv", list), ("p.toml", project), ("Settings.csv", "key,value\ndays,Fri")]);
    let found = cells(&model, "Lessons", &["subject", "type", "per week", "duration", "weeks"]);
    assert_eq!(found, ["Art / lab / 1 / 2 / 1-8", "Law / lab / 2 / 2 / "]);
    assert_eq!(model.calendar.days, ["Mon", "Tue"]);
    assert_eq!(model.rules[0].origin.addresses(), ["p.toml:7 (rule)"]);
}

#[test]
fn a_mistake_in_a_project_names_its_line() {
    let error =
        |project| errors(&[("list.csv", "Subject,Group\na,G"), ("p.toml", project)]).remove(0);
    assert!(
        error("\nfiels = []")
            .starts_with("p.toml:2: The project file cannot be read: unknown field `fiels`")
    );
    assert_eq!(
        error("[settings]\n\nweks = 3"),
        "p.toml:3: There is no setting \"weks\". Did you mean \"weeks\"?"
    );
    assert_eq!(
        error("[[sheet]]\nname = 'lsit'"),
        "p.toml:1: The input has no sheet \"lsit\". Did you mean \"list\"?"
    );
    assert!(
        error("[[sheet]]\ncolumns = { Group = 'grups' }").ends_with("Did you mean \"groups\"?")
    );
}
