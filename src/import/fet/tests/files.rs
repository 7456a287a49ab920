//! Files that are odd but that FET opens, and files past a limit.

use super::*;
use crate::export::{Formats, Publication, Status, outputs};

fn read_bytes(bytes: &[u8]) -> (Option<Model>, String) {
    let mut diagnostics = Diagnostics::default();
    let model = read("x.fet", bytes, &Options::default(), &mut diagnostics);
    (model, diagnostics.to_string())
}

fn locked(model: &Model, plan: &str) -> String {
    let planned = timetable(model, plan);
    let publication = Publication::new(model, Status::Solved, &planned);
    let files = outputs(&publication, Formats::JSON).unwrap().files;
    String::from_utf8(files.into_iter().find(|it| it.path == "timetable.fet").unwrap().bytes)
        .unwrap()
}

fn refusal(text: &str) -> String {
    let (model, said) = reading(text, false);
    assert!(model.is_none(), "{said}");
    said
}

#[test]
fn an_empty_name_is_a_name_that_binds_like_any_other() {
    let constraints = [
        "TeacherNotAvailableTimes 100 Teacher=Ann, Not_Available_Time=Day:a Hour:0",
        "SubjectPreferredRooms 100 Subject=Art, Preferred_Room=N, Preferred_Room=M",
    ];
    let emptied = |text: String, name| text.replace(&format!(">{name}<"), "><");
    let text = ["Ann", "G1", "Art", "N", "a"].into_iter().fold(file(&constraints), emptied);
    let (model, said) = reading(&text, false);
    let model = model.expect(&said);
    let plans = ["a1 b0 c0N a0", "a0 b0 c0N a0", "a1 b0 c0 a0", "a1N b0 c0N a0"];
    let verdicts = plans.map(|plan| audit(&model, &timetable(&model, plan)).is_valid());
    assert_eq!(verdicts, [true, false, false, false]);
    assert_eq!(model.name_of(crate::model::Holder::Room(RoomId(1))), "(no name)");

    let again = reading(&locked(&model, plans[0]), false).0.unwrap();
    assert_eq!(brute::any_timetable(&again), Some(timetable(&model, plans[0])));
}

#[test]
fn what_fet_passes_over_is_passed_over_with_a_warning() {
    let text =
        file(&["ActivitiesSameStartingDay 100 Activity_Id=01, Activity_Id=9, Activity_Id=2"])
            .replace("</Teachers_List>", "<Teacher><Name>Bo</Name></Teacher></Teachers_List>")
            .replace("</Rooms_List>", "<Room><Name>S</Name></Room></Rooms_List>")
            .replace("<Active>false", "<Active>True");
    let (model, said) = reading(&text, false);
    for warning in ["teacher \"Bo\" is", "room \"S\" is", "5 has Active \"True\"", "activity \"9\""]
    {
        assert!(said.contains(warning), "{said}");
    }
    let model = model.unwrap();
    assert_eq!((model.lecturers.len(), model.rooms.len(), model.lessons.len()), (2, 4, 4));
    assert_eq!(model.rules[0].scope, constraint::listed([LessonId(0), LessonId(1)]));
}

#[test]
fn only_the_word_false_switches_a_constraint_off() {
    let rules =
        |word| model(&[&format!("TeachersMaxGapsPerDay 100 Max_Gaps=1, Active={word}")]).rules;
    assert_eq!(["false", "no", "True"].map(|word| rules(word).len()), [0, 1, 1]);
}

#[test]
fn the_second_day_of_one_name_is_a_day_that_nothing_is_locked_to() {
    let (model, said) = reading(&file(&[]).replace(">c<", ">a<"), false);
    let model = model.unwrap();
    assert!(said.contains("day \"a\" is listed twice"), "{said}");
    assert_eq!(model.calendar.days, ["a", "b", "a (2)"]);
    let again = reading(&locked(&model, "a0 b0 c0 c0"), false).0.unwrap();
    assert_eq!(again.lessons.iter().map(|it| it.pins.len()).collect::<Vec<_>>(), [1, 1, 0, 0]);
}

#[test]
fn a_file_is_read_in_the_encoding_that_it_declares_and_written_as_utf8() {
    let declaring = |name: &str| {
        let head =
            format!("<?xml version=\"1.0\" encoding=\"{name}\"?><!--{}-->", "x".repeat(3000));
        file(&[]).replace("\u{feff}<?xml version=\"1.0\"?>", &head).replace("Ann", "Аня")
    };
    let cyrillic = encoding_rs::WINDOWS_1251.encode(&declaring("windows-1251")).0.into_owned();
    let marked = format!("\u{feff}{}", declaring("UTF-16"));
    for bytes in [cyrillic, marked.encode_utf16().flat_map(u16::to_le_bytes).collect()] {
        assert!(recognises(&bytes));
        let model = read_bytes(&bytes).0.unwrap();
        let again = read_bytes(locked(&model, "a0 b0 c0 a0").as_bytes()).0.unwrap();
        assert_eq!(again.lecturers.first().unwrap().name, "Аня");
    }
    let mislabelled = encoding_rs::WINDOWS_1251.encode(&declaring("UTF-8")).0.into_owned();
    assert!(read_bytes(&mislabelled).1.contains("x.fet:3: This line is not UTF-8"));
}

#[test]
fn a_mistake_is_cited_at_its_own_line_and_is_for_a_text_editor() {
    for (from, to, expected) in [
        ("<Subgroup><Name>G2", "\n<Subgroup><Name>Y", "x.fet:5: The students set \"Y\""),
        ("<Capacity>30", "\n\n<Capacity>many", "x.fet:8: \"many\" is not a number"),
    ] {
        let said = refusal(&file(&[]).replace(from, to));
        assert!(said.contains(expected) && said.contains("text editor"), "{said}");
    }
}

#[test]
fn a_file_past_a_limit_is_refused_by_its_name() {
    let with = |end: &str, item: &str, count| file(&[]).replace(end, &(item.repeat(count) + end));
    for (text, limit) in [
        (with("</Mode>", "<a>", limits::DEPTH), "32 levels"),
        (with("</Mode>", "<a/>", limits::ELEMENTS), "4000000 XML elements"),
        (with("</Activities_List>", "<Activity/>", limits::MEETINGS), "200000 meetings"),
        (with("</Rooms_List>", "<Room/>", 60_000), "60000 rooms"),
    ] {
        assert!(refusal(&text).contains(limit), "{limit}");
    }
}

#[test]
fn short_constraints_that_multiply_are_refused_by_the_name_of_the_limit() {
    let activity = |id: usize| {
        let tag = ["talk", "lab"][id % 2];
        let own = fields(&format!("Id={id}, Subject=Art, Duration=1, Activity_Tag={tag}"));
        format!("<Activity>{own}</Activity>")
    };
    let activities: String = (10..610).map(activity).collect();
    let text = file(&["ActivityTagsNotOverlapping 100 Activity_Tag=talk, Activity_Tag=lab"; 12])
        .replace("</Activities_List>", &(activities + "</Activities_List>"));
    assert!(refusal(&text).contains("1000000 rules"));
}
