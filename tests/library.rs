//! The library as a program uses it: input from memory, typed results and errors.

use std::sync::Mutex;
use std::sync::atomic::Ordering;

use horarium::{
    Calendar, Conflict, Error, ErrorKind, FactKind, Faculty, For, Formats, Group, Holder, Input,
    Item, Lecturer, Lesson, Meeting, Options, Progress, Room, Rule, Severity, Solution, Source,
    Status, Time, Timetable, Weeks,
};
use proptest::prelude::*;

const NO_NAMES: [&str; 0] = [];

fn options() -> Options {
    let mut options = Options::default();
    (options.steps, options.threads) = (Some(200), Some(1));
    options
}

fn solve(input: &Input) -> Solution<'_> {
    input.solve(&options(), |_| {}).unwrap()
}

fn meetings(input: &Input) -> Vec<Meeting> {
    let solution = solve(input);
    assert_eq!((solution.status(), solution.unplaced()), (Status::Solved, Vec::new()));
    solution.meetings()
}

fn conflicts(input: &Input) -> Vec<Conflict> {
    let solution = solve(input);
    assert_eq!(solution.status(), Status::Impossible);
    solution.conflicts()
}

fn faults(input: &Input, meetings: impl IntoIterator<Item = Meeting>) -> Vec<String> {
    input.verify_timetable(&Timetable::from_meetings(meetings).unwrap()).faults
}

fn two_days() -> Faculty {
    Faculty::new("Test", Calendar::new().days(["Mon", "Tue"]).periods(2).weeks(4))
}

/// Ann has three meetings and two periods.
fn overloaded() -> Faculty {
    let mut faculty = two_days();
    faculty.add_lecturer(Lecturer::new("Bo"));
    faculty.add_lecturer(Lecturer::new("Ann").unavailable([Time::day("Tue")]));
    faculty.add_lesson(Lesson::new("L0", "Optics").lecturers(["Bo"]));
    faculty.add_lesson(Lesson::new("L1", "Algebra").lecturers(["Ann"]).per_week(3.0));
    faculty
}

fn items_at_fault(error: &Error) -> Vec<Item> {
    let errors = error.diagnostics().iter().filter(|it| it.severity == Severity::Error);
    errors.flat_map(|it| &it.places).filter_map(|place| place.item).collect()
}

/// Every method of the builders that the workbook below has a cell for.
fn full_faculty() -> Faculty {
    let calendar = Calendar::new()
        .days(["Mon", "Tue", "Day 3"])
        .bells([("09:00", "10:00"), ("10:10", "11:10"), ("11:20", "12:20"), ("13:00", "14:00")])
        .period_names(["I", "II", "III", "IV"])
        .weeks(6)
        .breaks([Time::at("Tue", 4)])
        .start("2026-09-07")
        .time_zone("Europe/Berlin")
        .holidays(["2026-09-14", "2026-09-22"]);
    let mut faculty = Faculty::new("Full", calendar);
    faculty.set_default_preferences(false);
    faculty.add_room(Room::new("A").capacity(30).building("East").features(["sink", "gas"]));
    faculty.add_room(Room::new("B").building("West").unavailable([Time::at("Mon", 1)]));
    faculty.add_room(Room::new("C").building("West").available([Time::day("Tue")]));
    faculty.add_room(Room::new("Gym").building("Barn").campus("Farm").at_once(2));
    faculty.add_room(Room::new("ABC").made_of(["A"]).made_of(["B", "C"]));
    faculty.add_group(Group::new("G").size(20).available([Time::every_day().periods(1..=3)]));
    faculty.add_group(
        Group::new("H").size(10).part_of(["G"]).split("lab").unwanted([Time::day("Tue")]),
    );
    let some_weeks = Time::day("Day 3").weeks(Weeks::Only(vec![1, 4]));
    faculty
        .add_lecturer(Lecturer::new("Ann").unavailable([some_weeks]).preferred([Time::day("Mon")]));
    faculty.add_lecturer(Lecturer::new("Bo").unavailable([Time::every_day().weeks(Weeks::Even)]));
    faculty.add_travel("East", "West", 15);
    let lab = Lesson::new("L1", "Optics").kind("lab").groups(["H"]).per_week(1.5).duration(2);
    let lab = lab.lecturers(["Ann"]).or_lecturers(["Ann", "Bo"]).features(["gas"]).tags(["wet"]);
    faculty.add_lesson(lab.students(9).pin_in(Time::at("Mon", 1), "A"));
    let talk = Lesson::new("L2", "Logic").kind("talk").groups(["G"]).weeks(Weeks::Odd);
    let talk = talk.rooms(["West"]).no_room().unavailable([Time::day("Mon")]);
    faculty.add_lesson(talk.pin(Time::at("Day 3", 3).weeks(Weeks::Odd)));
    faculty.add_rule(Rule::new("max per day", For::groups(["G"])).value(2).tolerance(1));
    faculty.add_rule(Rule::new("avoid", For::rooms(["A"])).when([Time::day("Tue")]).weight(2.5));
    faculty.add_rule(Rule::new("pause between", For::Lecturers).only("wet").then("talk"));
    faculty.add_rule(Rule::new("use rooms", For::lessons(["L1"])).rooms(["East"]));
    faculty.add_rule(Rule::new("no spare features", For::Rooms).weight(1.0));
    faculty.add_rule(Rule::new("starts before", For::AllLessons).weight(1.0));
    faculty
}

const FULL_WORKBOOK: [(&str, &str); 7] = [
    (
        "Settings.csv",
        "key,value\nname,Full\ndays,Mon; Tue; Day 3\nperiod names,I; II; III; IV\nweeks,6\n\
         periods,09:00-10:00; 10:10-11:10; 11:20-12:20; 13:00-14:00\nbreaks,Tue 4\n\
         start,2026-09-07\ntime zone,Europe/Berlin\nholidays,2026-09-14; 2026-09-22\n\
         default preferences,off\n",
    ),
    (
        "Rooms.csv",
        "name,capacity,building,features,unavailable,available,made of,campus,at once\nA,30,East,\
         sink; gas,,,\n\
         B,,West,,Mon 1,,\nC,,West,,,Tue,\n\
         Gym,,Barn,,,,,Farm,2\nABC,,,,,,A; B | C\n",
    ),
    ("Groups.csv", "name,size,part of,split,available,unwanted\nG,20,,,1-3\nH,10,G,lab,,Tue\n"),
    ("Lecturers.csv", "name,unavailable,preferred\nAnn,\"Day 3 weeks 1, 4\",Mon\nBo,even\n"),
    ("Travel.csv", "from,to,minutes\nEast,West,15\n"),
    (
        "Lessons.csv",
        "id,subject,type,groups,lecturers,per week,duration,weeks,students,rooms,features,tags,\
         unavailable,pinned\nL1,Optics,lab,H,Ann | Ann; Bo,1.5,2,,9,,gas,wet,,Mon 1 @ A\n\
         L2,Logic,talk,G,,,,odd,,West; none,,,Mon,Day 3 3 odd\n",
    ),
    (
        "Rules.csv",
        "rule,for,value,when,weight,only,then,rooms,tolerance\nmax per day,G,2,,,,,,1\n\
         avoid,A,,Tue,2.5,,,,\npause between,lecturers,,,,wet,talk,,\nuse rooms,L1,,,,,,East,\n\
         no spare features,rooms,,,1\nstarts before,all lessons,,,1\n",
    ),
];

/// Every cell of an input's clean workbook.
fn cells(input: &Input) -> Vec<(String, Vec<String>)> {
    use calamine::Reader;
    let bytes = std::io::Cursor::new(input.to_workbook().unwrap());
    let sheets = calamine::Xlsx::new(bytes).unwrap().worksheets().into_iter();
    sheets.map(|(name, it)| (name, it.rows().map(|row| format!("{row:?}")).collect())).collect()
}

#[test]
fn a_built_faculty_is_the_workbook_that_says_the_same() {
    let (built, read) =
        (full_faculty().build().unwrap(), Input::from_bytes(FULL_WORKBOOK).unwrap());
    assert_eq!(built.warnings(), "");
    assert_eq!(cells(&built), cells(&read));
    assert_eq!(meetings(&built), meetings(&read));
    assert_eq!((built.days().join(","), built.periods()), ("Mon,Tue,Day 3".into(), 4));
}

#[test]
fn typed_meetings_are_those_of_the_json() {
    let input = full_faculty().build().unwrap();
    let solution = solve(&input);
    let json: serde_json::Value = serde_json::from_str(&solution.to_json().unwrap()).unwrap();
    let as_json = |it: Meeting| {
        let day = input.days().iter().position(|day| *day == it.day).unwrap() + 1;
        serde_json::json!({
            "lesson": it.lesson, "n": it.n, "day": day, "period": it.period, "weeks": it.weeks,
            "duration": it.duration, "rooms": it.rooms, "lecturers": it.lecturers,
            "subject": it.subject, "type": it.kind, "groups": it.groups,
        })
    };
    let typed: Vec<_> = solution.meetings().into_iter().map(as_json).collect();
    assert_eq!((typed.len(), &typed), (3, json["meetings"].as_array().unwrap()));
    assert!(solution.conflicts().is_empty() && solution.suspects().is_empty());
}

/// One name for a day, a lesson, a room, a group, a lecturer and a feature at once.
fn assert_name_stays(name: &str, is_listed: bool) {
    let mut faculty = Faculty::new(name, Calendar::new().days(["Mon", name]).periods(1).weeks(2));
    faculty.add_room(Room::new(name).features([name]));
    if is_listed {
        faculty.add_group(Group::new(name));
        faculty.add_lecturer(Lecturer::new(name).available([Time::day(name)]));
    }
    let lesson = Lesson::new(name, name).groups([name]).lecturers([name]).rooms([name]);
    faculty.add_lesson(lesson.features([name]).pin_in(Time::at(name, 1), name));
    faculty.add_rule(Rule::new("max per day", For::lecturers([name])).value(1));
    let input = faculty.build().unwrap_or_else(|error| panic!("{name:?}: {error}"));
    let [found] = &meetings(&input)[..] else { panic!("{name:?} is not one meeting") };
    assert_eq!([&found.lesson, &found.subject, &found.day], [name; 3]);
    assert_eq!([&found.rooms, &found.groups, &found.lecturers], [&[name]; 3]);
    assert_eq!(faults(&input, [found.clone()]), NO_NAMES, "{name:?}");
}

#[test]
fn names_that_look_like_lists_or_keywords_stay_names() {
    let names = [
        "A; B",
        "A | B",
        "Ann Lee, Bo Wu",
        "Ann Lee or Bo Wu",
        "CS-1/CS-2",
        "\"A\"",
        "a @ b",
        "none",
        "odd",
        "lecturers",
        "group: 1",
        "Total",
        "______",
        "#REF!",
        " 007 ",
        "1-3",
        "two\nlines",
        "Tue-Fri",
    ];
    for name in names {
        assert_name_stays(name, true);
        assert_name_stays(name, false);
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 64,
        rng_seed: prop::test_runner::RngSeed::Fixed(1),
        ..Default::default()
    })]

    #[test]
    fn any_name_stays_a_name(name in "[ aя1;|@\",:/+&'!\n-]{1,6}", is_listed: bool) {
        assert_name_stays(&name, is_listed);
    }
}

#[test]
fn a_name_stays_a_name_in_a_cell_that_a_repair_writes() {
    for name in ["Ann Lee, Bo Wu", "Ann Lee or Bo Wu"] {
        let mut faculty = two_days();
        for id in ["L0", "L1"] {
            faculty.add_lesson(Lesson::new(id, id).lecturers([name]).per_week(3.0));
        }
        let input = faculty.build().unwrap();
        let repair = conflicts(&input).remove(0).repairs.remove(0);
        assert_eq!(repair.edits[0].column.as_deref(), Some("lecturers"));
        let repaired = input.repaired([&repair]).unwrap();
        let lessons = &cells(&repaired)[0].1;
        assert!(lessons[1..].iter().all(|row| row.contains(name)), "{lessons:?}");
        assert!(meetings(&repaired).iter().all(|meeting| meeting.lecturers.len() == 1));
    }
}

#[test]
fn no_row_is_taken_for_a_header_or_a_signature() {
    let mut faculty = two_days();
    faculty.add_lesson(Lesson::new("id", "subject"));
    faculty.add_lesson(Lesson::new("L2", "To be named: ______"));
    assert_eq!(meetings(&faculty.build().unwrap()).len(), 2);
}

#[test]
fn a_conflict_names_what_was_built_and_each_repair_gives_a_timetable() {
    let input = overloaded().build().unwrap();
    let solution = solve(&input);
    assert!(solution.first_repairs_suffice());
    assert_eq!((solution.meetings().len(), solution.unplaced()[0].0.as_str()), (3, "L1"));
    let [conflict] = &solution.conflicts()[..] else { panic!("not one conflict") };
    assert!(conflict.minimal && conflict.summary.starts_with("Ann has 3 periods"));
    let facts: Vec<_> = conflict.facts.iter().map(|it| (it.kind.clone(), it.item)).collect();
    let times = FactKind::Unavailable(Holder::Lecturer("Ann".into()));
    let lesson = FactKind::Lesson("L1".into());
    assert_eq!(facts, [(lesson, Some(Item::Lesson(1))), (times, Some(Item::Lecturer(1)))]);

    let [edit] = &conflict.repairs[0].edits[..] else { panic!("not one edit") };
    assert_eq!((edit.item, edit.before.as_str()), (Some(Item::Lecturer(1)), "Tue"));
    assert_eq!(edit.column.as_deref(), Some("unavailable"));
    assert_eq!(conflict.facts[1].addresses, [edit.address.as_str()]);
    assert!(conflict.repairs.len() > 1);
    for repair in &conflict.repairs {
        let kept = meetings(&input.clone().repaired([repair]).unwrap()).len();
        assert_eq!((repair.checked, repair.removes), (true, kept < 4), "{}", repair.summary);
    }
    assert_eq!(conflicts(&input).len(), 1, "the input itself is not changed");
}

#[test]
fn the_nearest_timetable_is_valid_for_the_input_with_its_repair() {
    let input = overloaded().build().unwrap();
    let nearest = solve(&input).nearest().unwrap();
    assert_eq!(nearest.bent, [nearest.repair.summary.as_str()]);
    assert!(!faults(&input, nearest.meetings.clone()).is_empty());
    let repaired = input.repaired([&nearest.repair]).unwrap();
    assert_eq!(faults(&repaired, nearest.meetings), [""; 0]);
    assert!(solve(&repaired).nearest().is_none());
}

#[test]
fn pins_rules_and_travel_are_facts_too() {
    let bells = [("09:00", "10:00"), ("10:05", "11:05")];
    let mut faculty = Faculty::new("", Calendar::new().days(["Mon"]).bells(bells).weeks(2));
    faculty.add_room(Room::new("A").building("East"));
    faculty.add_room(Room::new("B").building("West"));
    let travel = faculty.add_travel("East", "West", 30);
    let lesson = |id| Lesson::new(id, id).groups(["G"]);
    let pinned = faculty.add_lesson(lesson("L0").pin_in(Time::at("Mon", 1), "A"));
    faculty.add_lesson(lesson("L1"));
    let rule = faculty.add_rule(Rule::new("use rooms", For::lessons(["L1"])).rooms(["B"]));
    let facts = conflicts(&faculty.build().unwrap()).remove(0).facts;
    let item_of = |kind| facts.iter().find(|fact| fact.kind == kind).and_then(|fact| fact.item);
    assert_eq!(item_of(FactKind::Pins("L0".into())), Some(pinned));
    assert_eq!(item_of(FactKind::Rule("use rooms".into())), Some(rule));
    assert_eq!(item_of(FactKind::Travel("East".into(), "West".into())), Some(travel));
}

#[test]
fn items_keep_their_places_when_a_repair_removes_a_row() {
    let mut faculty = two_days();
    faculty.add_lesson(Lesson::new("L0", "Optics").available([]));
    let second = faculty.add_lesson(Lesson::new("L1", "Logic").available([]));
    let input = faculty.build().unwrap();
    let found = conflicts(&input);
    let mut repairs = found.iter().flat_map(|conflict| &conflict.repairs);
    let deletes_first =
        |it: &horarium::Edit| (it.item, &it.column) == (Some(Item::Lesson(0)), &None);
    let removal = repairs.find(|repair| repair.edits.iter().any(deletes_first)).unwrap();

    let input = input.repaired([removal]).unwrap();
    let [left] = &conflicts(&input)[..] else { panic!("not one conflict") };
    assert!(left.facts.iter().all(|fact| fact.item == Some(second)));
    assert_eq!(left.facts[1].kind, FactKind::Available(Holder::Lesson("L1".into())));
    let kept = meetings(&input.repaired(left.repairs.first()).unwrap());
    assert_eq!(kept.iter().map(|it| &it.lesson).collect::<Vec<_>>(), ["L1"]);
}

#[test]
fn a_loaded_file_is_repaired_in_memory() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("term.xlsx");
    let bytes = overloaded().build().unwrap().to_workbook().unwrap();
    std::fs::write(&path, &bytes).unwrap();
    let input = Input::load([&path]).unwrap();
    let conflict = conflicts(&input).remove(0);
    assert_eq!(conflict.facts[0].addresses, ["Lessons!3:3"]);
    assert!(conflict.facts.iter().all(|fact| fact.item.is_none()));
    assert_eq!(meetings(&input.repaired(conflict.repairs.first()).unwrap()).len(), 4);
    assert_eq!(std::fs::read(&path).unwrap(), bytes);
}

#[test]
fn repairs_that_do_not_fit_are_refused() {
    let refusal = |result: Result<Input, Error>| {
        let error = result.unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Repair);
        error.diagnostics()[0].text.clone()
    };
    let input = overloaded().build().unwrap();
    let mut repair = conflicts(&input).remove(0).repairs.remove(0);
    let repaired = input.repaired([&repair, &repair]).unwrap();
    assert!(refusal(repaired.repaired([&repair])).contains("another input"));

    let original = repair.clone();
    repair.edits[0].after = "Someday".into();
    assert!(refusal(input.repaired([&original, &repair])).contains("two different values"));
    assert!(refusal(input.repaired([&repair])).contains("Someday"));

    let instance = "Name: T\nCourses: 1\nRooms: 1\nDays: 1\nPeriods_per_day: 2\nCurricula: 0\n\
        Constraints: 1\n\nCOURSES:\nc t 2 1 5\n\nROOMS:\nr 9\n\nCURRICULA:\n\n\
        UNAVAILABILITY_CONSTRAINTS:\nc 0 0\n\nEND.\n";
    let input = Input::from_bytes([("t.ctt", instance)]).unwrap();
    let repair = conflicts(&input).remove(0).repairs.remove(0);
    assert!(refusal(input.repaired([&repair])).contains("no cells"));
}

#[test]
fn a_project_folder_is_solved_but_left_to_the_desk_to_repair() {
    let folder = tempfile::tempdir().unwrap();
    let put = |name, bytes: &[u8]| std::fs::write(folder.path().join(name), bytes).unwrap();
    std::fs::create_dir(folder.path().join("files")).unwrap();
    put("files/a.xlsx", &overloaded().build().unwrap().to_workbook().unwrap());
    let version = serde_json::json!({"inputs": [{"name": "a.xlsx", "file": "a.xlsx"}]});
    let history = serde_json::json!({
        "format": 1, "revision": 1, "position": 0, "versions": [version],
    });
    put("horarium-project.json", history.to_string().as_bytes());
    let input = Input::load([folder.path()]).unwrap();
    let error = input.repaired(conflicts(&input)[0].repairs.first()).unwrap_err();
    assert!(error.kind() == ErrorKind::Repair && error.to_string().contains("at the desk"));
}

#[test]
fn what_a_fet_file_states_is_skipped_only_on_request() {
    let file = "<fet version=\"6.8.5\"><Days_List><Day><Name>Mon</Name></Day></Days_List>\
        <Hours_List><Hour><Name>8:00</Name></Hour></Hours_List><Activities_List><Activity>\
        <Id>7</Id><Subject>Art</Subject><Duration>1</Duration></Activity></Activities_List>\
        <Time_Constraints_List><ConstraintNovel><Weight_Percentage>100</Weight_Percentage>\
        </ConstraintNovel></Time_Constraints_List></fet>";
    let mut source = Source::from_bytes([("a.fet", file)]);
    assert!(Input::from_source(&source).unwrap_err().to_string().contains("ConstraintNovel"));
    let input = Input::from_source(source.skip_unsupported(true)).unwrap();
    assert_eq!(meetings(&input)[0].lesson, "7");
}

#[test]
fn a_search_that_gives_up_names_suspects_and_no_conflict() {
    let (input, mut options) = (overloaded().build().unwrap(), options());
    options.engine.method = horarium::csp::Method::NrsPublished;
    let solution = input.solve(&options, |_| {}).unwrap();
    assert_eq!((solution.status(), solution.conflicts()), (Status::Unknown, Vec::new()));
    assert_eq!(solution.suspects().first(), Some(&Holder::Lesson("L1".into())));
}

#[test]
fn every_mistake_is_listed_with_its_item_and_its_fix() {
    let mut faculty = two_days();
    faculty.add_room(Room::new("Hall"));
    let wrong = [
        faculty.add_room(Room::new("Hall")),
        faculty.add_lesson(Lesson::new("L0", "Optics").per_week(f64::NAN)),
        faculty.add_lesson(Lesson::new("L1", "Logic").unavailable([Time::at("Mon", usize::MAX)])),
        faculty.add_lesson(Lesson::new("L2", "Latin").rooms(["Attic"])),
        faculty.add_lesson(Lesson::new("L3", "Greek").duration(0)),
        faculty.add_rule(Rule::new("max per dya", For::Groups).value(3)),
        faculty.add_rule(Rule::new("same day", For::lessons(["L0", "L9"]))),
    ];
    let error = faculty.build().unwrap_err();
    assert_eq!((error.kind(), items_at_fault(&error)), (ErrorKind::Input, wrong.to_vec()));
    let misspelt = &error.diagnostics()[5];
    assert!(misspelt.text.contains("max per day") && misspelt.fix.is_some());
    assert_eq!(misspelt.places[0].address.as_deref(), Some("Rules!A2"));
    assert!(error.to_string().contains(&misspelt.text));
}

#[test]
fn what_a_blank_cell_would_turn_into_something_else_is_an_error() {
    let mut faculty = Faculty::new("", Calendar::new().days(NO_NAMES));
    faculty.set_language("ru");
    let lesson = |id| Lesson::new(id, "Optics");
    let mut wrong = vec![
        Item::Settings,
        faculty.add_lesson(lesson("L0").rooms(NO_NAMES)),
        faculty.add_lesson(lesson("L1").weeks(Weeks::Only(Vec::new()))),
        faculty.add_lesson(lesson("L2").lecturers(["Ann"]).or_lecturers(NO_NAMES)),
        faculty.add_lesson(lesson("L3").pin(Time::day("Mon").periods(1..=2))),
        faculty.add_lesson(Lesson::new("", "")),
        faculty.add_room(Room::new("")),
        faculty.add_rule(Rule::new("avoid", For::groups(NO_NAMES)).when([Time::day("Mon")])),
    ];
    let error = faculty.build().unwrap_err();
    let mut found = items_at_fault(&error);
    [&mut found, &mut wrong].into_iter().for_each(|it| it.sort_by_key(|it| format!("{it:?}")));
    assert_eq!(found, wrong);
    assert!(error.diagnostics()[0].text.contains("пуст"), "{error}");
    assert_eq!(two_days().build().unwrap_err().diagnostics()[0].text, "The input has no lessons.");
}

#[test]
fn warnings_and_notes_are_data() {
    let mut faculty = Faculty::new("", Calendar::new());
    faculty.add_group(Group::new("Biologists"));
    let lesson = faculty.add_lesson(Lesson::new("L0", "Optics").groups(["Poets"]));
    let [warning, note] = &faculty.build().unwrap().diagnostics()[..] else { panic!("not two") };
    assert_eq!((warning.severity, warning.places[0].item), (Severity::Warning, Some(lesson)));
    assert_eq!((note.severity, note.places.len(), &note.fix), (Severity::Note, 0, &None));
}

#[test]
fn a_question_is_answered_by_one_of_its_choices() {
    let load = "CS-1,Algebra,2,Dr. Ann Lee\nCS-2,Optics,3,Dr. Bo Wu\nCS-1,Logic,1,Dr. Bo Wu\n";
    let mut source = Source::from_bytes([("load.csv", load)]);
    let error = Input::from_source(&source).unwrap_err();
    let question = &error.diagnostics()[0];
    assert_eq!((error.kind(), question.severity), (ErrorKind::Question, Severity::Question));
    assert_eq!((question.places[0].file.as_str(), question.places[0].item), ("load.csv", None));
    for choice in error.diagnostics().iter().filter_map(|it| it.choices.first()) {
        source.answer(&choice.lines);
    }
    assert_eq!(meetings(&Input::from_source(&source).unwrap())[0].subject, "Algebra");
    let spoilt = Input::from_source(source.answer("not = toml = at all"));
    assert_eq!(spoilt.unwrap_err().kind(), ErrorKind::Input);
}

#[test]
fn each_failure_has_its_kind() {
    assert_eq!(
        Input::from_bytes([("a.xlsx", b"PK\x03\x04")]).unwrap_err().kind(),
        ErrorKind::Input
    );
    assert_eq!(Timetable::from_bytes("a.json", "{").unwrap_err().kind(), ErrorKind::Timetable);
    let (input, folder) = (overloaded().build().unwrap(), tempfile::tempdir().unwrap());
    let file = folder.path().join("file");
    assert_eq!(input.verify(&file).unwrap_err().kind(), ErrorKind::Timetable);
    std::fs::write(&file, "").unwrap();
    assert_eq!(solve(&input).write(&file, Formats::JSON).unwrap_err().kind(), ErrorKind::Output);
}

#[test]
fn meetings_of_ones_own_are_verified() {
    let mut faculty = two_days();
    faculty.add_lesson(Lesson::new("L0", "Optics").groups(["G"]).per_week(2.0));
    let input = faculty.build().unwrap();
    let with = |second| faults(&input, [Meeting::new("L0", 1, "Mon", 1), second]);
    assert_eq!(with(Meeting::new("L0", 2, "Tue", 2)), NO_NAMES);
    assert!(with(Meeting::new("L0", 2, "Mon", 1))[0].contains("booked twice"));
    for (lesson, n, day, period) in [
        ("L9", 2, "Tue", 1),
        ("L0", 0, "Tue", 1),
        ("L0", 1, "Tue", 1),
        ("L0", usize::MAX, "Tue", 1),
        ("L0", 2, "Sun", 1),
        ("L0", 2, "Tue", 3),
        ("L0", 2, "Tue", usize::MAX),
    ] {
        let meeting = Meeting::new(lesson, n, day, period);
        assert_ne!(with(meeting.clone()), NO_NAMES, "{meeting:?}");
        let earlier = Timetable::from_meetings([meeting]).unwrap();
        assert_eq!(input.solve_from(&earlier, &options(), |_| {}).unwrap().meetings().len(), 2);
    }
    let mut in_week_zero = Meeting::new("L0", 1, "Mon", 1);
    in_week_zero.weeks = vec![0];
    for meeting in [Meeting::new("L0", 1, "Mon", 0), in_week_zero] {
        assert_eq!(Timetable::from_meetings([meeting]).unwrap_err().kind(), ErrorKind::Timetable);
    }
}

#[test]
fn an_earlier_timetable_in_memory_changes_as_little_as_possible() {
    let faculty = |closed: Option<Time>| {
        let mut faculty = Faculty::new("", Calendar::new());
        faculty.add_lesson(Lesson::new("L0", "Optics").groups(["G"]).unavailable(closed));
        faculty.add_lesson(Lesson::new("L1", "Logic").groups(["G"]).per_week(4.0));
        faculty.build().unwrap()
    };
    let before = faculty(None);
    let (solution, old) = (solve(&before), meetings(&before));
    let after = faculty(Some(Time::at(&old[0].day, old[0].period)));
    let files = solution.to_files("xlsx,csv".parse().unwrap()).unwrap();
    let read = files.iter().map(|(name, bytes)| Timetable::from_bytes(name, bytes).unwrap());
    let forms: Vec<_> = read.chain(Timetable::from_meetings(old.clone())).collect();
    assert_eq!(forms.len(), 4);
    for earlier in &forms {
        assert_eq!(before.verify_timetable(earlier).cost, solution.cost());
        assert_eq!(after.verify_timetable(earlier).faults.len(), 1);
        let new = after.solve_from(earlier, &options(), |_| {}).unwrap().meetings();
        assert_eq!((new[0] == old[0], &new[1..]), (false, &old[1..]));
    }
}

#[test]
fn a_grid_is_a_timetable_from_bytes_and_as_an_input() {
    let bytes = include_bytes!("../data/by-hand.xlsx");
    let input = Input::from_bytes([("by-hand.xlsx", bytes)]).unwrap();
    let read = Timetable::from_bytes("by-hand.xlsx", bytes).unwrap();
    for timetable in [read, input.stated_timetable().unwrap()] {
        let [fault] = &input.verify_timetable(&timetable).faults[..] else { panic!("not one") };
        assert!(fault.contains("booked twice"));
    }
    assert!(overloaded().build().unwrap().stated_timetable().is_none());
}

#[test]
fn a_run_that_is_cancelled_from_its_progress_keeps_the_best_so_far() {
    let mut faculty = two_days();
    faculty.add_lesson(Lesson::new("L0", "Optics").groups(["G"]).per_week(3.0));
    let input = faculty.build().unwrap();
    let mut options = options();
    // Two of the three meetings must share a day, so only the flag can end this.
    (options.steps, options.threads) = (Some(u64::MAX), Some(0));
    let costs = Mutex::new(Vec::new());
    let on_progress = |progress| {
        if let Progress::Improving { cost, .. } = progress {
            costs.lock().unwrap().push(cost);
            options.stop.store(true, Ordering::Relaxed);
        }
    };
    let solution = input.solve(&options, on_progress).unwrap();
    assert_eq!(faults(&input, solution.meetings()), NO_NAMES);
    assert!(solution.cost() <= costs.lock().unwrap()[0] + 1e-6);
}

#[test]
fn a_run_that_is_cancelled_before_it_decides_claims_nothing() {
    let input = Input::load(["data/faculty.xlsx"]).unwrap();
    let options = options();
    options.stop.store(true, Ordering::Relaxed);
    let solution = input.solve(&options, |_| {}).unwrap();
    assert_eq!((solution.status(), solution.conflicts()), (Status::Unknown, Vec::new()));
    assert!(!solution.unplaced().is_empty() && !solution.first_repairs_suffice());
}
