//! FET files and ITC instances, run as a user runs them.

#![cfg(feature = "cli")]

mod support;

use support::Folder;

/// Three activities, each two of which share a teacher, in one day of so many hours.
fn triangle(hours: usize, constraints: &str) -> String {
    let names = |item: &str, names: &[&str]| -> String {
        names.iter().map(|name| format!("<{item}><Name>{name}</Name></{item}>")).collect()
    };
    let activity = |(id, first, second)| {
        format!(
            "<Activity><Id>{id}</Id><Teacher>{first}</Teacher><Teacher>{second}</Teacher>\
             <Subject>Art</Subject><Duration>1</Duration></Activity>\n"
        )
    };
    format!(
        "<fet version=\"6.8.5\"><Days_List>{}</Days_List><Hours_List>{}</Hours_List>\
         <Teachers_List>{}</Teachers_List>\n\
         <Activities_List>\n{}</Activities_List>\n<Time_Constraints_List>\
         {constraints}</Time_Constraints_List></fet>",
        names("Day", &["Mon"]),
        names("Hour", &["8:00", "9:00", "10:00"][..hours]),
        names("Teacher", &["Ann", "Bo", "Cy"]),
        [(7, "Ann", "Bo"), (8, "Bo", "Cy"), (9, "Cy", "Ann")].map(activity).concat(),
    )
}

fn written(folder: &Folder, name: &str) -> String {
    std::fs::read_to_string(folder.path(name)).unwrap()
}

#[test]
fn three_activities_that_clash_in_pairs_in_two_periods_are_the_conflict() {
    let folder = Folder::with("a.fet", triangle(2, ""));
    assert_eq!(folder.run("solve a.fet").status, 1);
    let facts = ["a.fet:3 (activity 7)", "a.fet:4 (activity 8)", "a.fet:5 (activity 9)"];
    assert_eq!(folder.json("out/result.json")["conflicts"][0]["facts"], serde_json::json!(facts));
}

#[test]
fn the_locked_file_gives_the_same_timetable_with_any_seed() {
    let folder = Folder::with("a.fet", triangle(3, ""));
    assert_eq!(folder.run("solve a.fet --first").status, 0);
    for seed in 1..4 {
        assert_eq!(
            folder.run(&format!("solve out/timetable.fet -o again --first --seed {seed}")).status,
            0
        );
        assert_eq!(
            folder.json("again/result.json")["meetings"],
            folder.json("out/result.json")["meetings"]
        );
    }
}

#[test]
fn every_output_names_the_constraints_that_were_skipped() {
    let novel = "<ConstraintNovel><Weight_Percentage>100</Weight_Percentage></ConstraintNovel>";
    let folder = Folder::with("a.fet", triangle(3, novel));
    let run = folder.run("solve a.fet");
    assert!(
        run.status == 2
            && run.stderr.contains("--skip-unsupported")
            && !folder.path("out").exists()
    );
    let run = folder.run("solve a.fet --first --skip-unsupported");
    assert!(run.status == 0 && run.stdout.contains("ConstraintNovel (1)"), "{}", run.stdout);
    for file in ["result.json", "index.html", "timetable.fet"] {
        assert!(written(&folder, &format!("out/{file}")).contains("ConstraintNovel (1)"), "{file}");
    }
}

#[test]
fn an_itc_instance_is_answered_in_the_competitions_format() {
    let instance = "Name: One\nDays: 1\nPeriods_per_day: 2\n\nCOURSES:\nalg Ann 1 1 \
    30\n\nROOMS:\nA 28\n\n\
        UNAVAILABILITY_CONSTRAINTS:\nalg 0 0\n\nEND.\n";
    let folder = Folder::with("one.ctt", instance);
    assert_eq!(folder.run("solve one.ctt --first").status, 0);
    assert_eq!(written(&folder, "out/timetable.sol"), "alg A 0 1\n");
    assert_eq!(folder.json("out/result.json")["cost"].as_f64(), Some(2.0));
}

#[test]
fn a_converted_file_keeps_its_constraints_and_gains_no_preferences() {
    let constraints = "<ConstraintMinGapsBetweenActivities><Weight_Percentage>\
    100</Weight_Percentage>\
        <Activity_Id>7</Activity_Id><Activity_Id>9</Activity_Id><MinGaps>1</MinGaps>\
        </ConstraintMinGapsBetweenActivities>\
        <ConstraintTwoActivitiesConsecutive><Weight_Percentage>95</Weight_Percentage>\
        <First_Activity_Id>7</First_Activity_Id><Second_Activity_Id>9</Second_Activity_Id>\
        </ConstraintTwoActivitiesConsecutive>";
    let folder = Folder::with("a.fet", triangle(3, constraints));
    assert_eq!(folder.run("convert a.fet -o a.xlsx").status, 0);
    assert_eq!(folder.run("solve a.xlsx --steps 1000").status, 0);
    assert_eq!(folder.json("out/result.json")["cost"].as_f64(), Some(0.95));
    assert_eq!(folder.run("verify a.fet --timetable out/result.json").status, 0);
}

#[test]
fn a_preference_that_fet_never_gives_up_is_kept_from_the_first_timetable_on_if_it_can_be() {
    let wish = |id| {
        format!(
            "<ConstraintActivityPreferredStartingTime><Weight_Percentage>99.999</Weight_Percentage>\
             <Activity_Id>{id}</Activity_Id><Preferred_Day>Mon</Preferred_Day><Preferred_Hour>\
             9:00</Preferred_Hour>\
             </ConstraintActivityPreferredStartingTime>"
        )
    };
    let (one, rivals) = (
        Folder::with("a.fet", triangle(3, &wish(7))),
        Folder::with("a.fet", triangle(3, &(wish(7) + &wish(8)))),
    );
    for seed in 0..6 {
        let line = format!("solve a.fet --first --formats json --seed {seed}");
        assert_eq!((one.run(&line).status, rivals.run(&line).status), (0, 0));
        assert_eq!(one.json("out/result.json")["meetings"][0]["period"], 2);
    }
}

#[test]
fn a_virtual_room_of_thirty_two_real_ones_is_taken_whole() {
    let real: String = (0..33).map(|n| format!("<Room><Name>R{n}</Name></Room>")).collect();
    // Each set shares a room with the next, so seating one can move all the others.
    let set = |n| {
        let rooms = format!("<Real_Room>R{}</Real_Room><Real_Room>R{n}</Real_Room>", n + 1);
        format!("<Set_of_Real_Rooms>{rooms}</Set_of_Real_Rooms>")
    };
    let sets: String = (0..32).map(set).collect();
    let rooms = format!(
        "<Rooms_List>{real}<Room><Name>All</Name><Virtual>true</Virtual>{sets}</Room></Rooms_List>\
         <Space_Constraints_List><ConstraintSubjectPreferredRoom><Subject>Art</Subject>\
         <Weight_Percentage>100</Weight_Percentage><Room>All</Room>\
         </ConstraintSubjectPreferredRoom></Space_Constraints_List></fet>"
    );
    let folder = Folder::with("a.fet", triangle(3, "").replace("</fet>", &rooms));
    assert_eq!(folder.run("solve a.fet --steps 200 --threads 1").status, 0);
    assert_eq!(
        folder.json("out/result.json")["meetings"][0]["rooms"].as_array().unwrap().len(),
        33
    );
    assert_eq!(folder.run("verify out/timetable.fet --timetable out/result.json").status, 0);
}
