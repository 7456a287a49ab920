mod files;

use super::*;
use crate::model::{Kind, LessonId, Meeting, RoomChoice, RoomId, Timetable, Weeks};
use crate::verify::{audit, brute};

/// XML from a shorthand: `A=1, B=2` is two fields, and `A=B:1 C:2` a field with two inside it.
fn fields(shorthand: &str) -> String {
    let element = |name: &str, inside: &str| format!("<{name}>{inside}</{name}>");
    let inner = |text: &str| match text.contains(':') {
        true => text
            .split(' ')
            .filter_map(|it| it.split_once(':'))
            .map(|(name, text)| element(name, text))
            .collect(),
        false => text.to_owned(),
    };
    shorthand
        .split(", ")
        .filter_map(|it| it.split_once('='))
        .map(|(name, text)| element(name, &inner(text)))
        .collect()
}

/// Days a to c of hours 0 to 5. Activities 1 and 2 are parts of Ann's Maths for the group G; 3 is
/// her Art lab, of two hours, for its subgroup G1; 4 is Bo's, for nobody; 5 is inactive. Each
/// constraint is `Kind weight fields`.
fn file(constraints: &[&str]) -> String {
    let constraint = |text: &&str| {
        let mut words = text.splitn(3, ' ');
        let (kind, weight) = (words.next().unwrap(), words.next().unwrap());
        let fields =
            fields(&format!("Weight_Percentage={weight}, {}", words.next().unwrap_or_default()));
        format!("<Constraint{kind}>{fields}</Constraint{kind}>\n")
    };
    let activity = |own: &str| format!("<Activity>{}</Activity>", fields(own));
    let activities = [
        "Id=1, Activity_Group_Id=1, Teacher=Ann, Subject=Maths, Students=G, Duration=1, \
         Activity_Tag=talk",
        "Id=2, Activity_Group_Id=1, Teacher=Ann, Subject=Maths, Students=G, Duration=1, \
         Activity_Tag=talk",
        "Id=3, Activity_Group_Id=0, Teacher=Ann, Subject=Art, Students=G1, Duration=2, \
         Activity_Tag=lab",
        "Id=4, Teacher=Bo, Subject=R&amp;D, Duration=1, Number_Of_Students=40, Long_Name=x, Code=y",
        "Id=5, Teacher=Bo, Subject=Art, Duration=1, Active=false",
    ];
    let rooms = fields(
        "Room=Name:N Building:North, Room=Name:M Building:North, Room=Name:S Building:South \
         Capacity:30",
    );
    format!(
        "\u{feff}<?xml version=\"1.0\"?>\n<fet version=\"7.0.0\"><Mode>Official</Mode>\n\
         <Days_List>{}</Days_List><Hours_List>{}</Hours_List><Teachers_List>{}</Teachers_List>\n\
         <Students_List><Year><Name>Y</Name><Group>{}</Group></Year></Students_List>\n\
         <Activities_List>{}</Activities_List>\n\
         <Rooms_List><Room>{}</Room>{rooms}</Rooms_List>\n\
         <Time_Constraints_List>\n{}</Time_Constraints_List></fet>",
        fields("Day=Name:a, Day=Name:b, Day=Name:c"),
        (0..6).map(|hour| fields(&format!("Hour=Name:{hour}"))).collect::<String>(),
        fields("Teacher=Name:Ann, Teacher=Name:Bo"),
        fields("Name=G, Number_of_Students=20, Subgroup=Name:G1, Subgroup=Name:G2"),
        activities.map(activity).concat(),
        fields(
            "Name=V, Virtual=true, Set_of_Real_Rooms=Real_Room:N Real_Room:M, \
             Set_of_Real_Rooms=Real_Room:S"
        ),
        constraints.iter().map(constraint).collect::<String>(),
    )
}

fn reading(text: &str, skip_unsupported: bool) -> (Option<Model>, String) {
    let mut diagnostics = Diagnostics::default();
    let model = read("x.fet", text.as_bytes(), &Options { skip_unsupported }, &mut diagnostics);
    (model.filter(|_| !diagnostics.has_errors()), diagnostics.to_string())
}

fn model(constraints: &[&str]) -> Model {
    let (model, said) = reading(&file(constraints), false);
    assert_eq!(said, "");
    model.unwrap()
}

/// A word for each activity: its day, its hour and its rooms.
fn timetable(model: &Model, plan: &str) -> Timetable {
    let meeting = |(lesson, word): (LessonId, &str)| Meeting {
        lesson,
        n: 1,
        day: usize::from(word.as_bytes()[0] - b'a'),
        period: usize::from(word.as_bytes()[1] - b'0'),
        weeks: Weeks(1),
        rooms: word[2..].chars().map(|name| RoomId("VNMS".find(name).unwrap() as u32)).collect(),
        lecturers: model.lessons[lesson].teams.concat(),
    };
    Timetable {
        meetings: LessonId::all(&model.lessons).zip(plan.split(' ')).map(meeting).collect(),
    }
}

/// The soft conflicts of a plan, or nothing if it breaks a hard constraint.
fn conflicts(constraints: &[&str], plan: &str) -> Option<f64> {
    let model = model(constraints);
    let found = audit(&model, &timetable(&model, plan));
    found.is_valid().then(|| found.cost.per_week(1))
}

fn assert_tells_apart(constraints: &[&str], keeps: &str, breaks: &str) {
    assert_eq!(
        [keeps, breaks].map(|plan| conflicts(constraints, plan)),
        [Some(0.0), None],
        "{constraints:?}"
    );
}

#[test]
fn each_family_binds_one_teacher_all_teachers_one_set_and_all_students_alike() {
    let interval = "Interval_Start_Hour=2, Interval_End_Hour=";
    let cases = [
        ("NotAvailableTimes", "Not_Available_Time=Day:a Hour:3", "a0 a1 a4", "a0 a1 a2"),
        ("MaxDaysPerWeek", "Max_Days_Per_Week=1", "a0 a1 a2", "a0 a1 b2"),
        ("MinDaysPerWeek", "Minimum_Days_Per_Week=2", "a0 b1 a2", "a0 a1 a2"),
        ("NoTwoConsecutiveDays", "", "a0 c1 a2", "a0 b1 a2"),
        (
            "IntervalMaxDaysPerWeek",
            &format!("{interval}, Max_Days_Per_Week=1"),
            "a1 b5 c0",
            "a1 b5 c1",
        ),
        (
            "MaxHoursDailyInInterval",
            &format!("{interval}4, Maximum_Hours_Daily=1"),
            "a0 a1 a3",
            "a0 a1 a2",
        ),
        ("MaxGapsPerDay", "Max_Gaps=1", "a0 a2 a3", "a0 a3 a4"),
        ("MaxGapsPerWeek", "Max_Gaps=0", "a0 a1 b3", "a0 a1 a3"),
        ("MaxHoursDaily", "Maximum_Hours_Daily=2", "a0 a1 b0", "a0 b0 b1"),
        (
            "ActivityTagMaxHoursDaily",
            "Activity_Tag=talk, Maximum_Hours_Daily=1",
            "a0 b0 b1",
            "a0 a1 b0",
        ),
        ("MinHoursDaily", "Minimum_Hours_Daily=2, Allow_Empty_Days=true", "a0 a1 b0", "a0 b0 b1"),
        ("MinHoursDaily", "Minimum_Hours_Daily=1, Allow_Empty_Days=false", "", "a0 a1 b0"),
        (
            "ActivityTagMinHoursDaily",
            "Activity_Tag=talk, Minimum_Hours_Daily=1, Minimum_Days_With_Tag=2",
            "a0 b0 b1",
            "a0 a1 b0",
        ),
        (
            "ActivityTagMinHoursDaily",
            "Activity_Tag=talk, Minimum_Hours_Daily=2, Minimum_Days_With_Tag=0",
            "a0 a1 b0",
            "a0 b0 b1",
        ),
        (
            "ActivityTagMinHoursDaily",
            "Activity_Tag=talk, Minimum_Hours_Daily=2",
            "a0 a1 b0",
            "a0 b0 b1",
        ),
        ("NoGaps", "", "a0 a1 b3", "a0 a1 a3"),
        ("Early", "", "a0 a1 b0", "a0 a1 b1"),
        ("MaxHoursContinuously", "Maximum_Hours_Continuously=2", "a0 a1 a3", "a0 a2 a3"),
        (
            "MaxSpanPerDay",
            "Max_Span=3, Allow_One_Day_Exception_of_Plus_One=true",
            "a0 a3 b0",
            "a0 a4 b0",
        ),
        (
            "EarlyMaxBeginningsAtSecondHour",
            "Max_Beginnings_At_Second_Hour=1",
            "a1 a2 b0",
            "a1 a2 b1",
        ),
        ("MinRestingHours", "Minimum_Resting_Hours=2, Circular=true", "c5 a2 b0", "c5 a1 b0"),
        ("MinGapsBetweenActivityTag", "Activity_Tag=talk, MinGaps=1", "a0 a2 a3", "a0 a1 a3"),
        (
            "MinGapsBetweenOrderedPairOfActivityTags",
            "First_Activity_Tag=lab, Second_Activity_Tag=talk, MinGaps=1",
            "a0 a1 a2",
            "a0 a4 a2",
        ),
        ("MaxBuildingChangesPerDay", "Max_Building_Changes_Per_Day=0", "a0N a1M b0", "a0N a1S b0"),
        (
            "MaxBuildingChangesPerWeek",
            "Max_Building_Changes_Per_Week=0",
            "a0N b1S c0",
            "a0N a1S b0",
        ),
        (
            "MinGapsBetweenBuildingChanges",
            "Min_Gaps_Between_Building_Changes=1",
            "a0N a2S b0",
            "a0N a1S b0",
        ),
        ("MaxRoomChangesPerDay", "Max_Room_Changes_Per_Day=0", "a0N a1N b0", "a0N a1M b0"),
        ("MaxRoomChangesPerWeek", "Max_Room_Changes_Per_Week=0", "a0N b1M c0", "a0N a1M b0"),
        (
            "MinGapsBetweenRoomChanges",
            "Min_Gaps_Between_Room_Changes=1",
            "a0N a2M b0",
            "a0N a1M b0",
        ),
    ];
    let rooms = "SubjectPreferredRooms 0 Subject=Maths, Preferred_Room=N, Preferred_Room=M, \
     Preferred_Room=S";
    let everyone = [
        ("Teacher", "Teacher=Ann, "),
        ("StudentsSet", "Students=G1, "),
        ("Teachers", ""),
        ("Students", ""),
    ];
    for (family, own, keeps, breaks) in cases {
        for (who, name) in
            everyone.into_iter().take(if family == "NotAvailableTimes" { 2 } else { 4 })
        {
            let model = model(&[&format!("{who}{family} 100 {name}{own}"), rooms]);
            // Bo's activity is left out, so nothing is held against him.
            let faultless = |plan| audit(&model, &timetable(&model, plan)).faults.is_empty();
            assert!((keeps.is_empty() || faultless(keeps)) && !faultless(breaks), "{who}{family}");
        }
    }
}

#[test]
fn each_constraint_on_activities_passes_one_timetable_and_fails_another() {
    let (both, order) = (
        "Activity_Id=1, Activity_Id=4, Activity_Id=5",
        "First_Activity_Id=1, Second_Activity_Id=4",
    );
    let slots =
        "Selected_Time_Slot=Day:a Hour:0, Selected_Time_Slot=Selected_Day:a Selected_Hour:1";
    let starts = "Preferred_Starting_Time=Day:a Hour:0, Preferred_Starting_Time=Day:b Hour:0";
    let sets = "First_Activities_Ids_Set=Activity_Id:1 Activity_Id:2, \
     Second_Activities_Ids_Set=Activity_Id:4";
    let cases = [
        ("BreakTimes", "Break_Time=Day:c Hour:0".into(), "a0 b0 c1 a0", "a0 b0 c0 a0"),
        ("MinDaysBetweenActivities", format!("{both}, MinDays=2"), "a0 b0 c0 c0", "a0 b0 c0 b0"),
        ("MaxDaysBetweenActivities", format!("{both}, MaxDays=1"), "a0 b0 c0 b0", "a0 b0 c0 c0"),
        ("MinGapsBetweenActivities", format!("{both}, MinGaps=1"), "a0 b0 c0 a2", "a0 b0 c0 a1"),
        ("ActivitiesSameStartingTime", both.into(), "a0 b0 c0 a0", "a0 b0 c0 a1"),
        ("ActivitiesSameStartingDay", both.into(), "a0 b0 c0 a3", "a0 b0 c0 b0"),
        ("ActivitiesSameStartingHour", both.into(), "a0 b0 c0 b0", "a0 b0 c0 a1"),
        ("ActivitiesNotOverlapping", both.into(), "a0 b0 c0 a1", "a0 b0 c0 a0"),
        (
            "ActivitiesMaxHourlySpan",
            format!("{both}, MaxHourlySpan=2"),
            "a0 b0 c0 b1",
            "a0 b0 c0 b2",
        ),
        (
            "ActivitiesOccupyMaxTimeSlotsFromSelection",
            format!("{both}, {slots}, Max_Number_of_Occupied_Time_Slots=1"),
            "a0 b0 c0 a0",
            "a0 b0 c0 a1",
        ),
        (
            "ActivitiesOccupyMinTimeSlotsFromSelection",
            format!("Activity_Id=1, Activity_Id=3, {slots}, Min_Number_of_Occupied_Time_Slots=2"),
            "a0 b0 a1 a0",
            "a0 b0 a2 a0",
        ),
        (
            "ActivitiesMaxSimultaneousInSelectedTimeSlots",
            format!("{both}, {slots}, Max_Number_of_Simultaneous_Activities=1"),
            "a2 b0 c0 a2",
            "a0 b0 c0 a0",
        ),
        ("TwoActivitiesOrdered", order.into(), "a0 b0 c0 b0", "a0 b0 c0 a0"),
        ("TwoActivitiesOrderedIfSameDay", order.into(), "b1 b0 c0 a0", "a1 b0 c0 a0"),
        ("TwoActivitiesConsecutive", order.into(), "a0 b0 c0 a1", "a1 b0 c0 a0"),
        ("2ActivitiesConsecutive", order.into(), "a0 b0 c0 a1", "a1 b0 c0 a0"),
        ("TwoActivitiesGrouped", order.into(), "a1 b0 c0 a0", "a2 b0 c0 a0"),
        (
            "ThreeActivitiesGrouped",
            format!("{order}, Third_Activity_Id=3"),
            "a3 b0 a1 a0",
            "a4 b0 a1 a0",
        ),
        ("TwoSetsOfActivitiesOrdered", sets.into(), "b0 a0 c0 b1", "a0 b0 c0 a1"),
        ("ActivityEndsStudentsDay", "Activity_Id=1".into(), "a3 a0 a1 a5", "a0 b0 a1 a5"),
        ("ActivityBeginsTeachersDay", "Activity_Id=2".into(), "a3 a2 b0 a0", "a0 a2 b0 a5"),
        ("ActivitiesEndTeachersDay", "Subject=Art".into(), "a0 b0 a1 a5", "a3 b0 a1 a0"),
        ("ActivitiesBeginStudentsDay", "Subject_Name=Art".into(), "a3 a4 a1 a0", "a0 b0 a1 a5"),
        (
            "ActivityPreferredStartingTime",
            "Activity_Id=4, Day=b, Hour=2".into(),
            "a0 b0 c0 b2",
            "a0 b0 c0 b1",
        ),
        (
            "ActivityPreferredStartingTime",
            "Activity_Id=4, Preferred_Day=b".into(),
            "a0 b0 c0 b5",
            "a0 b0 c0 a5",
        ),
        (
            "ActivityPreferredStartingTimes",
            format!("Activity_Id=3, {starts}"),
            "c0 c1 a0 c0",
            "c0 c1 a1 c0",
        ),
        (
            "ActivitiesPreferredStartingTimes",
            format!("Students=G2, {starts}"),
            "a0 b0 c0 c0",
            "a0 b1 c0 c0",
        ),
        (
            "ActivitiesPreferredStartingTimes",
            format!("Students=Y, Duration=2, {starts}"),
            "c0 c1 a0 c0",
            "a0 b0 c0 a0",
        ),
        (
            "SubactivitiesPreferredStartingTimes",
            format!("Component_Number=2, {starts}"),
            "c0 a0 c1 c0",
            "a0 c0 b0 a0",
        ),
        (
            "ActivitiesPreferredTimeSlots",
            "Teacher_Name=Ann, Activity_Tag_Name=lab, Preferred_Time_Slot=Day:a Hour:0, \
             Preferred_Time_Slot=Preferred_Day:a Preferred_Hour:1"
                .into(),
            "c0 c1 a0 c0",
            "c0 c1 a1 c0",
        ),
    ];
    for (kind, own, keeps, breaks) in cases {
        assert_tells_apart(&[&format!("{kind} 100 {own}")], keeps, breaks);
    }
}

#[test]
fn tags_that_must_not_overlap_part_each_pair_of_their_activities() {
    let rules =
        model(&["ActivityTagsNotOverlapping 100 Activity_Tag=talk, Activity_Tag=lab"]).rules;
    let pair = |first| (Kind::NotSameTime, constraint::listed([LessonId(first), LessonId(2)]));
    assert_eq!(
        rules.into_iter().map(|rule| (rule.kind, rule.scope)).collect::<Vec<_>>(),
        [pair(0), pair(1)]
    );
}

#[test]
fn a_soft_min_days_constraint_never_allows_three_on_a_day_or_a_forced_pair_apart() {
    let three =
        "MinDaysBetweenActivities 95 Activity_Id=1, Activity_Id=2, Activity_Id=3, MinDays=1";
    assert_eq!(
        ["a0 a2 b0 a0", "a0 a1 a2 a0"].map(|plan| conflicts(&[three], plan)),
        [Some(0.95), None]
    );
    let adjacent = format!("{three}, Consecutive_If_Same_Day=true");
    assert_eq!(
        ["a0 a1 b0 a0", "a0 a2 b0 a0"].map(|plan| conflicts(&[&adjacent], plan)),
        [Some(0.95), None]
    );
}

#[test]
fn a_home_room_serves_only_an_activity_that_gets_no_preferred_room() {
    let home = "StudentsSetHomeRoom 100 Students=G1, Room=M";
    assert_tells_apart(&[home], "a0 b0 c0M a0", "a0 b0 c0 a0");
    assert_tells_apart(
        &[home, "ActivityTagPreferredRoom 100 Activity_Tag=lab, Room=N"],
        "a0 b0 c0N a0",
        "a0 b0 c0M a0",
    );
    let wished = "SubjectPreferredRoom 95 Subject=Art, Room=N";
    let plans = ["a0 b0 c0N a0", "a0 b0 c0M a0", "a0 b0 c0 a0"];
    assert_eq!(plans.map(|plan| conflicts(&[home, wished], plan)), [Some(0.0), Some(0.95), None]);
    let soft_home = &home.replace("100", "90");
    assert_eq!(
        plans.map(|plan| conflicts(&[soft_home, wished], plan)),
        [Some(0.0), Some(0.95), Some(1.85)]
    );
}

#[test]
fn hard_room_constraints_leave_the_rooms_that_they_share() {
    let either = "TeacherHomeRooms 100 Teacher=Ann, Preferred_Room=N, Preferred_Room=M";
    let model_with =
        |room: &str| model(&[either, &format!("StudentsSetHomeRoom 100 Students=G1, Room={room}")]);
    assert_eq!(model_with("M").lessons[LessonId(2)].rooms, RoomChoice::OneOf(vec![RoomId(2)]));
    assert_eq!(model_with("M").rules.len(), 0);
    assert_eq!(brute::any_timetable(&model_with("S")), None);
}

#[test]
fn rooms_keep_their_seats_their_times_and_their_locked_real_rooms() {
    let any = "TeacherHomeRooms 100 Teacher=Bo, Preferred_Room=N, Preferred_Room=S";
    assert_tells_apart(&[any], "a0 b0 c0 a0N", "a0 b0 c0 a0S");
    for closed in
        ["RoomNotAvailableTimes 100 Room=N", "TeacherRoomNotAvailableTimes 100 Teacher=Bo, Room=N"]
    {
        assert_tells_apart(
            &[any, &format!("{closed}, Not_Available_Time=Day:a Hour:1")],
            "a0 b0 c0 a0N",
            "a0 b0 c0 a1N",
        );
    }
    let lock = "ActivityPreferredRoom 100 Activity_Id=4, Room=V, Real_Room=S, Real_Room=M";
    assert_tells_apart(&[lock], "a0 b0 c0 a0VMS", "a0 b0 c0 a0VNS");
}

#[test]
fn activities_and_constraints_are_cited_by_their_lines() {
    let text = file(&["BasicCompulsoryTime 100", "TeachersMaxGapsPerDay 100 Max_Gaps=1"]);
    assert!(recognises(text.as_bytes()));
    let model = reading(&text, false).0.unwrap();
    assert_eq!(model.lessons[LessonId(3)].subject, "R&D");
    assert_eq!(model.lessons[LessonId(3)].origin.addresses(), ["x.fet:5 (activity 4)"]);
    assert_eq!(model.rules[0].origin.addresses(), ["x.fet:9 (TeachersMaxGapsPerDay)"]);
}

#[test]
fn what_is_not_supported_is_refused_by_name_or_left_out_on_request() {
    let text =
        file(&["Novel 100", "Novel 50", "Dormant 100 Active=false"]).replace("Official", "Terms");
    let (model, said) = reading(&text, false);
    assert!(
        model.is_none() && said.contains("x.fet:8: Not supported: ConstraintNovel (2)."),
        "{said}"
    );
    assert_eq!(
        reading(&text, true).0.unwrap().left_out,
        ["FET's mode Terms", "ConstraintNovel (2)"]
    );
    let special =
        file(&[]).replace("<Mode>Official</Mode>", "").replace("7.0.0", "5.27.3-morocco8");
    assert!(reading(&special, false).1.contains("Not supported: FET's mode morocco8."));
}

#[test]
fn mistakes_unknown_fields_and_idle_constraints_are_each_told_with_their_line() {
    let constraints = [
        "TeacherMaxGapsPerDay 100 Teacher=Cy, Max_Gaps=1",
        "TeachersMaxGapsPerDay 100 Max_Gaps=-1",
        "TeachersMaxGapsPerDay 100 Max_Gaps=1, Unless_Raining=true",
        "ActivityEndsStudentsDay 100 Activity_Id=5",
    ];
    let said = reading(&file(&constraints), false).1;
    for line in [
        "8: There is no teacher \"Cy\".",
        "9: \"-1\" is not a number",
        "10: Unless_Raining in",
        "11: A constraint on",
    ] {
        assert!(said.contains(&format!("x.fet:{line}")), "{said}");
    }
}

#[test]
fn a_file_cut_off_anywhere_is_refused() {
    let text = file(&["BreakTimes 100 Break_Time=Day:c Hour:0"]);
    for end in (3..text.len()).step_by(7) {
        assert!(reading(&text[..end], false).0.is_none(), "{end}");
    }
}

#[test]
fn the_locked_file_allows_only_the_timetable_that_it_was_written_for() {
    use crate::export::{Formats, Publication, Status, outputs};
    let model = model(&["TeacherHomeRooms 100 Teacher=Bo, Preferred_Room=N, Preferred_Room=V"]);
    let planned = timetable(&model, "b1 a0 c3 a2VMS");
    let files =
        outputs(&Publication::new(&model, Status::Solved, &planned), Formats::JSON).unwrap().files;
    let locked = files.iter().find(|file| file.path == "timetable.fet").unwrap();
    let again = reading(std::str::from_utf8(&locked.bytes).unwrap(), false).0.unwrap();
    assert_eq!(brute::any_timetable(&again), Some(planned));
}
