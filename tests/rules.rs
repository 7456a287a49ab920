//! Rules across rows, rooms, campuses and lecturers, through the real binary.

#![cfg(feature = "cli")]

mod support;

use serde_json::Value;
use support::{Folder, Run};

/// Each sheet's name and its rows, which are separated by slashes.
fn input(sheets: &[(&str, &str)]) -> Folder {
    let folder = Folder::with("in/.keep", "");
    for (name, rows) in sheets {
        folder.put(&format!("in/{name}.csv"), rows.replace(" / ", "\n"));
    }
    folder
}

fn solve(folder: &Folder) -> (Run, Value) {
    let run = folder.run("solve in --threads 1 --steps 30000 --formats json");
    assert!(run.status < 2, "{}", run.stderr);
    (run, folder.json("out/result.json"))
}

/// The result, which is also a valid timetable for the input saved as a workbook, at the same cost.
fn solved(sheets: &[(&str, &str)]) -> Value {
    let folder = input(sheets);
    let (run, result) = solve(&folder);
    assert_eq!(run.status, 0, "{}", run.stdout);
    assert_eq!(folder.run("convert in -o clean.xlsx").status, 0);
    let again = folder.run("solve clean.xlsx -o again --from out/result.json --formats json");
    let again = (again.status, folder.json("again/result.json"));
    assert_eq!(
        (again.0, &again.1["cost"], &again.1["meetings"]),
        (0, &result["cost"], &result["meetings"])
    );
    result
}

/// The first conflict's reason and its first repair, in an input whose repairs all work.
fn explained(sheets: &[(&str, &str)]) -> (String, String) {
    let (run, result) = solve(&input(sheets));
    let conflict = &result["conflicts"][0];
    assert_eq!((run.status, &result["complete"]), (1, &Value::Bool(true)), "{}", run.stdout);
    assert_eq!(conflict["minimal"], true);
    let text = |value: &Value| value.as_str().unwrap().to_owned();
    (text(&conflict["reason"]), text(&conflict["repairs"][0]["summary"]))
}

/// One field of each meeting, in the order of the rows. Of a list, its first item.
fn each(result: &Value, field: &str) -> Vec<String> {
    let text = |value: &Value| value.get(0).unwrap_or(value).to_string().replace('"', "");
    result["meetings"].as_array().unwrap().iter().map(|meeting| text(&meeting[field])).collect()
}

fn sorted(mut texts: Vec<String>) -> Vec<String> {
    texts.sort();
    texts
}

const ONE_DAY: (&str, &str) = ("Settings", "key,value / days,Tue / periods,4");

#[test]
fn a_rule_by_tag_takes_its_rows_together() {
    let lessons =
        ("Lessons", "subject,tags / Opera,arts / Film,arts / Dance,arts / Mime,arts / Logic,");
    for scope in ["lessons", "all lessons"] {
        let rule = format!("rule,for,only / not same time,{scope},arts");
        let periods = each(&solved(&[ONE_DAY, lessons, ("Rules", &rule)]), "period");
        assert_eq!(sorted(periods[..4].to_vec()), ["1", "2", "3", "4"]);
    }
    let short = ("Settings", "key,value / days,Tue / periods,1");
    let rule = ("Rules", "rule,for,value,only / max at once,lessons,3,arts");
    let (reason, repair) = explained(&[short, lessons, rule]);
    assert!(reason.contains("take 4 periods a week") && reason.ends_with("only 3."), "{reason}");
    assert!(repair.contains("from 3 to 4"), "{repair}");
}

#[test]
fn a_rule_that_can_never_be_broken_gets_a_warning_at_its_row() {
    let lessons = ("Lessons", "subject,lecturers,tags / Opera,Ida,arts / Film,Ida,arts");
    let lecturers = ("Lecturers", "name / Ida / Ugo");
    for (rule, says) in [
        ("days apart,lessons,1,arts", "write \"all lessons\""),
        ("max per day,lessons,1,arts", "write \"all lessons\""),
        ("same time,Opera,,", "too few"),
        ("max per day,lecturers,8,", "its value of 8"),
        ("max per day,groups,2,", "applies to no lesson"),
        ("min per week,Ida; Ugo,1,", "asks nothing of \"Ugo\""),
        ("max campus changes,lecturers,0,", "no two rooms"),
        ("even loads,lecturers,,", "no lesson has a choice"),
        ("days apart,all lessons,1,arts", ""),
    ] {
        let rules = format!("rule,for,value,only / {rule}");
        let run = input(&[lessons, lecturers, ("Rules", &rules)]).run("check in");
        let is_warned = run.stderr.contains("Rules!2:2") && run.stderr.contains(says);
        assert_eq!((run.status, is_warned), (0, !says.is_empty()), "{rule}: {}", run.stderr);
    }
}

#[test]
fn rows_keep_one_lecturer_and_a_lecturer_gets_a_least_load() {
    let lessons = (
        "Lessons",
        "id,subject,lecturers,per week / A,Optics,Ida | Ugo,2 / B,Lab,Ugo | Ida,1 / C,Talk,Ugo | \
         Eve,1",
    );
    let rules = ("Rules", "rule,for,value / same lecturer,A; B, / min per week,Ida,3");
    assert_eq!(each(&solved(&[lessons, rules]), "lecturers")[..3], ["Ida"; 3]);

    let rules = ("Rules", "rule,for,value / min per week,Ida,4");
    let (reason, repair) = explained(&[lessons, rules]);
    assert!(
        reason.starts_with("Ida must have 4 periods a week") && reason.ends_with("to 3."),
        "{reason}"
    );
    assert!(repair.contains("from 4 to 3"), "{repair}");
}

#[test]
fn least_loads_that_compete_for_the_same_rows_are_counted() {
    let rows = |count: usize| {
        let rows = (0..count).map(|n| format!(" / Greek {n},Ida | Ugo | Eve,2"));
        "subject,lecturers,per week".to_owned() + &rows.collect::<String>()
    };
    let rules = ("Rules", "rule,for,value / min per week,lecturers,7");
    let (reason, _) = explained(&[("Lessons", &rows(10)), rules]);
    assert!(
        reason.contains("21 periods a week between them") && reason.contains("come to 20."),
        "{reason}"
    );
    let (reason, _) = explained(&[("Lessons", &rows(11)), rules]);
    assert!(reason.contains("up to 24 periods") && reason.contains("come to 22."), "{reason}");
    solved(&[("Lessons", &rows(12)), rules]);
}

#[test]
fn loads_are_even_by_default_and_by_a_hard_rule() {
    let rows: String = (0..30).map(|n| format!(" / Greek,G{n},Ida | Ugo | Eve | Max,2")).collect();
    let lessons = format!("subject,groups,lecturers,per week / Latin,G0,Ida,4{rows}");
    let hard = ("Rules", "rule,for / even loads,lecturers");
    for sheets in [&[("Lessons", &*lessons)][..], &[("Lessons", &lessons), hard]] {
        let all = sorted(each(&solved(sheets), "lecturers"));
        assert_eq!(all.chunk_by(|a, b| a == b).map(<[_]>::len).collect::<Vec<_>>(), [16; 4]);
    }
}

#[test]
fn a_course_starts_before_another_by_their_first_weeks() {
    let lessons =
        |weeks: &str| format!("id,subject,weeks,pinned / T,Theory,,Tue 4 / P,Practice,{weeks},");
    let rules = ("Rules", "rule,for / starts before,T; P");
    solved(&[ONE_DAY, ("Lessons", &lessons("2-16")), rules]);
    let (reason, _) = explained(&[ONE_DAY, ("Lessons", &lessons("")), rules]);
    assert!(reason.contains("“starts before”"), "{reason}");
}

#[test]
fn rules_travel_and_lists_of_rooms_can_name_campuses() {
    let settings = ("Settings", "key,value / days,Mon; Tue / periods,08:00-09:00; 09:10-10:10");
    let rooms =
        ("Rooms", "name,building,campus / E1,Elm,Park / O1,Oak,Park / Q1,Quay,Port / Q2,Quay,");
    let lessons = ("Lessons", "subject,groups,rooms / Botany,G,E1 / Zoology,G,Oak / Tides,G,Q2");
    let ways = [
        ("Rules", "rule,for,value / max campus changes,groups,0"),
        ("Travel", "from,to,minutes / Port,Park,40"),
    ];
    for way in ways {
        let days = each(&solved(&[settings, rooms, lessons, way]), "day");
        assert!(days[0] == days[1] && days[1] != days[2], "{days:?}");
    }
    let lessons = ("Lessons", "subject,rooms,per week / Tides,Port,2");
    let result = solved(&[settings, rooms, lessons, ("Rules", "rule,for,when / avoid,Port,Mon")]);
    assert_eq!(each(&result, "day"), ["2"; 2]);
    assert!(each(&result, "rooms").iter().all(|room| room.starts_with('Q')));
}

#[test]
fn a_shared_room_holds_several_lessons_within_its_seats() {
    let settings = ("Settings", "key,value / days,Tue / periods,1");
    let lessons = ("Lessons", "subject,students / Judo,20 / Yoga,20 / Chess,10");
    let rooms =
        |seats: u32, at_once: u32| format!("name,capacity,at once / Arena,{seats},{at_once}");
    assert_eq!(
        each(&solved(&[settings, lessons, ("Rooms", &rooms(50, 3))]), "rooms"),
        ["Arena"; 3]
    );
    let as_rule = ("Rules", "rule,for,value / max at once,Arena,3");
    solved(&[settings, lessons, ("Rooms", "name,capacity / Arena,50"), as_rule]);

    let (reason, repair) = explained(&[settings, lessons, ("Rooms", &rooms(50, 2))]);
    assert!(
        reason.contains("in Arena, where there is room for 2. Arena holds up to 2"),
        "{reason}"
    );
    assert_eq!(repair, "Let room Arena hold 3 lessons at once instead of 2.");
    explained(&[settings, lessons, ("Rooms", &rooms(49, 3))]);
}

#[test]
fn a_room_gets_its_turnaround_whichever_lessons_take_it() {
    let settings = ("Settings", "key,value / days,Tue / periods,5");
    let (rooms, rules) = (("Rooms", "name / Kitchen"), ("Rules", "rule,for / periods apart,rooms"));
    let lessons = "subject / Soups / Breads / Cakes";
    let result = solved(&[settings, rooms, rules, ("Lessons", lessons)]);
    assert_eq!(sorted(each(&result, "period")), ["1", "3", "5"]);
    let (reason, _) =
        explained(&[settings, rooms, rules, ("Lessons", &format!("{lessons} / Pies"))]);
    assert!(reason.contains("take 8 periods a week in Kitchen. There is room for 6"), "{reason}");
}

#[test]
fn wishes_are_met_where_they_can_be_and_cost_where_they_cannot() {
    let result = solved(&[
        ("Settings", "key,value / days,Mon; Tue / periods,3 / default preferences,off"),
        (
            "Lessons",
            "subject,groups,lecturers,per week,preferred / Optics,,Ida,2, / Opera,,,1,Mon 2 / \
             Film,G,,1,",
        ),
        ("Lecturers", "name,preferred / Ida,Tue 3"),
        ("Groups", "name,unwanted / G,Mon; Tue 2-3"),
    ]);
    let times: Vec<_> = each(&result, "day")
        .into_iter()
        .zip(each(&result, "period"))
        .map(|(day, at)| day + &at)
        .collect();
    assert!(times[..2].contains(&"23".to_owned()), "{times:?}");
    assert_eq!(
        (&times[2..], &result["cost"]),
        (&["12".to_owned(), "21".to_owned()][..], &Value::from(5.0))
    );
}

#[test]
fn a_lesson_stays_out_of_a_special_room_that_it_does_not_need() {
    let rooms = ("Rooms", "name,features / Studio,piano / Forge,anvil / Plain,");
    let lessons = ("Lessons", "subject,features,per week / Song,piano,1 / Ethics,,3 / Poetry,,3");
    let rooms = each(&solved(&[rooms, lessons]), "rooms");
    assert_eq!((&*rooms[0], &rooms[1..]), ("Studio", &["Plain"; 6].map(String::from)[..]));
}

#[test]
fn a_cause_that_shows_only_after_a_repair_is_not_told_as_one_of_the_input() {
    let folder = input(&[
        ("Lessons", "subject,groups,available / Opera,G,Mon 1"),
        ("Groups", "name,unavailable / G,Mon 1"),
        ("Rules", "rule,for,value,weight / min per day,groups,2,"),
    ]);
    let (_, result) = solve(&folder);
    // Without its unavailable cell the group is not bound by the rule, so each conflict needs that
    // cell.
    for conflict in result["conflicts"].as_array().unwrap() {
        assert!(conflict["facts"].as_array().unwrap().contains(&"Groups!B2".into()), "{conflict}");
    }
    assert_eq!(result["complete"], true);
}

#[test]
fn an_earlier_timetable_keeps_the_parts_of_its_combined_rooms() {
    let lessons = |closed: &str| {
        format!("id,subject,rooms,unavailable / T,Test,Both, / A,Aria,R1; R2,{closed}")
    };
    let rooms = ("Rooms", "name,capacity,made of / R1,20, / R2,90, / Both,20,R1 | R2");
    let rules = ("Rules", "rule,for,rooms,weight / use rooms,A,R1,9");
    let settings = ("Settings", "key,value / days,Tue / periods,2");
    let folder = input(&[settings, rooms, rules, ("Lessons", &lessons("2"))]);
    folder.put("was.csv", "lesson,n,day,period,rooms\nT,1,Tue,1,Both; R1\nA,1,Tue,2,R1");
    assert_eq!(folder.run("solve in --from was.csv --formats json").status, 0);
    let meetings = folder.json("out/result.json")["meetings"].clone();
    assert_eq!((&meetings[0]["rooms"][1], &meetings[1]["rooms"][0]), (&"R1".into(), &"R2".into()));
}

#[test]
fn the_way_within_a_campus_is_that_between_its_buildings() {
    let settings = ("Settings", "key,value / days,Mon / periods,08:00-09:00; 09:10-10:10");
    let rooms = ("Rooms", "name,building,campus / E1,Elm,Park / E2,Elm,Park / O1,Oak,Park");
    let travel = ("Travel", "from,to,minutes / Park,Park,20");
    let near = ("Lessons", "subject,groups,rooms / Botany,G,E1 / Zoology,G,E2; O1");
    assert_eq!(each(&solved(&[settings, rooms, travel, near]), "rooms"), ["E1", "E2"]);
    let far = ("Lessons", "subject,groups,rooms / Botany,G,E1 / Zoology,G,O1");
    assert!(explained(&[settings, rooms, travel, far]).0.contains("20 minutes"));
}

#[test]
fn a_size_that_only_some_subgroups_give_gets_a_warning() {
    let warns = |second: &str| {
        let groups = format!("name,size,part of / G,, / G1,12,G / G2,{second},G");
        let rooms = ("Rooms", "name,capacity / Hall,40");
        let sheets = [("Lessons", "subject,groups / Logic,G"), ("Groups", &groups), rooms];
        solve(&input(&sheets)).0.stderr.contains("only the others' students get seats: G.")
    };
    assert_eq!([warns(""), warns("9")], [true, false]);
}

#[test]
fn short_lines_keep_the_separator_of_their_header() {
    let lessons =
        "subject,lecturers,per week,duration,weeks / Optics,Ida | Ugo,2 / Opera,Ida | Ugo";
    assert_eq!(each(&solved(&[("Lessons", lessons)]), "subject"), ["Optics", "Optics", "Opera"]);
}

#[test]
fn groups_that_hand_their_names_along_keep_their_meetings() {
    let lessons = |one: &str, two: &str| {
        format!(
            "id,subject,groups,lecturers\n1,Art,{one},Ida\n2,Art,{two},Ida\n\
             3,Logic,{one},Ugo\n4,Law,{two},Eve\n5,Film,{one}; {two},Eve"
        )
    };
    let folder = input(&[("Lessons", &lessons("Y1", "Y2"))]);
    let before = solve(&folder).1;
    folder.put("in/Lessons.csv", lessons("Y2", "Y3"));
    let run = folder.run("solve in -o again --from out/result.json --formats json");
    assert!(run.stdout.contains("group Y1 → Y2") && run.stdout.contains("0 meetings differ"));
    let after = folder.json("again/result.json");
    for field in ["day", "period"] {
        assert_eq!(each(&after, field), each(&before, field));
    }
}

#[test]
fn a_least_load_names_the_subgroup_that_is_short() {
    let groups = ("Groups", "name,part of / G, / G1,G / G2,G");
    let lessons = ("Lessons", "subject,groups / Logic,G / Film,G1");
    let rule = ("Rules", "rule,for,value / min per week,G,2");
    let (reason, _) = explained(&[groups, lessons, rule]);
    assert!(reason.starts_with("Group G2 must have 2 periods"), "{reason}");
}
