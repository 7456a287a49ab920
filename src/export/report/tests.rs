use super::*;
use crate::csp::budget::Stop;
use crate::csp::{Method, Settings};
use crate::explain::tests::explained;
use crate::explain::{Edit, Explanation};
use crate::export::Formats;
use crate::import::{Input, Options};
use crate::model::testing::tiny_model;
use crate::solve::decide::{Attempt, decide};
use crate::solve::problem::{CompiledProblem, Part, Preferences};

fn load(files: &[(&str, &str)]) -> Model {
    let files: Vec<(&str, &[u8])> =
        files.iter().map(|(name, text)| (*name, text.as_bytes())).collect();
    Input::from_bytes(&files)
        .build(&Options::default(), &[], &[])
        .unwrap_or_else(|diagnostics| panic!("{diagnostics}"))
        .model
}

/// Each conflict's reason with its first repair, in a week of two days with three periods.
fn told(files: &[(&str, &str)]) -> Vec<[String; 2]> {
    let model =
        load(&[&[("Settings.csv", "key,value\ndays,Mon; Tue\nperiods,3\n")], files].concat());
    let (explanation, _) = explained(&model).unwrap();
    assert!(explanation.is_complete);
    let wording = ReportWording::new(&model);
    explanation
        .conflicts
        .iter()
        .map(|conflict| [wording.reason(conflict), wording.repair(&conflict.repairs[0])])
        .collect()
}

fn reason(files: &[(&str, &str)]) -> String {
    let mut all = told(files);
    assert_eq!(all.len(), 1, "{all:?}");
    all.remove(0)[0].clone()
}

#[test]
fn an_overload_is_told_in_full_and_mended_in_full() {
    let lessons = "id,subject,lecturers,per week\nA,A,Ann,2\nB,B,Ann,2\nC,C,Ann,2\n";
    let told = told(&[("Lessons.csv", lessons), ("Lecturers.csv", "name,unavailable\nAnn,Tue\n")]);
    assert_eq!(
        told,
        [["Ann has 6 periods of lessons a week, but is available for only 3.", "Free Ann on Tue."]]
    );
}

#[test]
fn lessons_that_clash_in_pairs_are_counted_together() {
    let lessons = "id,subject,groups,per week\nA,A,X; Y,3\nB,B,Y; Z,2\nC,C,Z; X,2\n";
    assert_eq!(
        reason(&[("Lessons.csv", lessons)]),
        "A, B and C clash in pairs, so they need 7 periods a week, but have only 6 between them."
    );
}

#[test]
fn lessons_with_one_room_between_them_clash_too() {
    let lessons = "id,subject,groups,per week,rooms\nA,A,X; Y,3,none\nB,B,X,2,Lab\nC,C,Y,2,Lab\n";
    assert!(reason(&[("Lessons.csv", lessons)]).starts_with("A, B and C clash in pairs"));
}

#[test]
fn three_activities_of_a_fet_file_are_cited_by_their_lines() {
    let activity = |id, [a, b]: [&str; 2]| {
        format!(
            "<Activity><Teacher>{a}</Teacher><Teacher>{b}</Teacher><Subject>S</Subject>\
             <Duration>1</Duration><Id>{id}</Id></Activity>\n"
        )
    };
    let teachers =
        ["P", "Q", "R"].map(|name| format!("<Teacher><Name>{name}</Name></Teacher>")).concat();
    let file = format!(
        "<fet version=\"6.8.5\"><Days_List><Day><Name>Mon</Name></Day></Days_List>\
         <Hours_List><Hour><Name>1</Name></Hour><Hour><Name>2</Name></Hour></Hours_List>\
         <Subjects_List><Subject><Name>S</Name></Subject></Subjects_List>\
          <Teachers_List>{teachers}</Teachers_List>\
         <Activities_List>\n{}</Activities_List></fet>",
        [activity(1, ["P", "Q"]), activity(2, ["Q", "R"]), activity(3, ["R", "P"])].concat()
    );
    let model = load(&[("three.fet", &file)]);
    let (conflict, wording) =
        (&explained(&model).unwrap().0.conflicts[0], ReportWording::new(&model));
    assert_eq!(
        wording.reason(conflict),
        "S #1, S #2 and S #3 clash in pairs, so they need 3 periods a week, but have only 2 \
         between them."
    );
    assert_eq!(wording.addresses(conflict)[2], "three.fet:4 (activity 3)");
    assert!(conflict.repairs[0].is_checked && conflict.repairs[0].edits.is_empty());
}

#[test]
fn long_lessons_are_counted_in_stretches() {
    let lessons = "id,subject,lecturers,duration\nA,A,Ann,2\nB,B,Ann,2\nC,C,Ann,2\n";
    assert_eq!(
        reason(&[("Lessons.csv", lessons)]),
        "Ann needs 3 stretches of 2 periods a week for A, B and C, but the free periods hold \
         only 2 such."
    );
}

#[test]
fn too_few_rooms_are_named_with_their_feature() {
    let lessons = "id,subject,groups,per week,features\nA,A,X,4,hood\nB,B,Y,3,hood\n";
    let told = told(&[
        ("Lessons.csv", lessons),
        ("Rooms.csv", "name,capacity,features\nLab,20,hood\nHall,90,\n"),
    ]);
    assert!(told[0][0].starts_with("2 lessons that need “hood” take 7 periods a week"), "{told:?}");
    assert_eq!(told[0][1], "Equip room Hall with “hood”.");
}

#[test]
fn a_circle_of_order_rules_is_mended_by_turning_one_round() {
    let rules = "rule,for\nbefore,A; B\nbefore,B; C\nbefore,C; A\n";
    let told = told(&[("Lessons.csv", "id,subject\nA,A\nB,B\nC,C\n"), ("Rules.csv", rules)]);
    assert!(
        told[0][0].ends_with("A → B → C → A.") && told[0][1].ends_with("round: A → C."),
        "{told:?}"
    );
}

#[test]
fn a_lesson_goes_to_one_lecturer_as_a_whole() {
    let lessons = "id,subject,lecturers,per week\nA,A,Ann | Bo,4\nB,B,Ann | Bo,4\nC,C,Ann | Bo,4\n";
    assert!(reason(&[("Lessons.csv", lessons)]).ends_with("their free periods can take only 8."));
}

#[test]
fn a_sheet_without_the_column_for_a_repair_gets_one_that_it_can_hold() {
    let model = load(&[
        ("Settings.csv", "key,value\ndays,Mon\nperiods,2\n"),
        ("Lessons.csv", "subject,groups\nA,X\nB,X\nC,X\n"),
    ]);
    let repairs = &explained(&model).unwrap().0.conflicts[0].repairs;
    assert!(matches!(repairs[0].edits.as_slice(), [Edit { header: None, .. }]), "{repairs:?}");
}

#[test]
fn many_lessons_too_large_are_told_as_one_and_their_names_stay_text() {
    let rows: String = (1..=6).map(|n| format!("<script>{n},{}\n", 100 + n)).collect();
    let model = load(&[
        ("Lessons.csv", &format!("subject,students\n{rows}")),
        ("Rooms.csv", "name,capacity\nHall,50\n"),
    ]);
    let (explanation, timetable) = explained(&model).unwrap();
    let publication = Publication {
        explanation: Some(&explanation),
        ..Publication::new(&model, Status::Impossible, &timetable)
    };
    let lines = terminal_lines(&publication);
    assert_eq!((explanation.conflicts.len(), lines.len()), (6, 6), "{lines:?}");
    assert_eq!(lines[0], "1. 6 lessons are too large for any room that they may use.");
    assert!(
        explanation
            .conflicts
            .iter()
            .all(|conflict| conflict.repairs[0].edits == explanation.conflicts[0].repairs[0].edits)
    );
    assert!(!page(&publication, Formats::ALL).unwrap().contains("<script>"));
}

#[test]
fn every_report_is_told_in_full_in_both_languages() {
    for seed in 0..200 {
        let mut model = tiny_model(seed, 6, 0);
        let Some((explanation, timetable)) = explained(&model) else { continue };
        for words in Words::ALL {
            model.language = words.tag().into();
            let publication = Publication {
                explanation: Some(&explanation),
                ..Publication::new(&model, Status::Impossible, &timetable)
            };
            let page = page(&publication, Formats::JSON).unwrap();
            let text =
                [page.split_once("<main").unwrap().1, &terminal_lines(&publication).concat()]
                    .concat();
            assert!(
                !text.contains('{') && !text.contains("report.") && !text.contains("common."),
                "seed {seed}: {text}"
            );
        }
    }
}

#[test]
fn a_search_that_runs_out_names_suspects_and_claims_no_proof() {
    let model = load(&[(
        "Lessons.csv",
        "id,subject,lecturers,per week\nA,A,Ann,16\nB,B,Ann,15\nC,C,Bo,3\n",
    )]);
    let problem = CompiledProblem::new(&model, &Part::Whole, Preferences::Ignored);
    let (settings, stop) =
        (Settings { method: Method::Nrs, ..Settings::default() }, Stop::default());
    let decision = decide(
        &problem,
        &Part::Whole,
        Attempt { most_work: 1_000_000, ..Attempt::new(&settings, &stop) },
    );
    let (explanation, timetable) = (
        Explanation::of_suspects(&problem, &decision.contested),
        problem.timetable(&decision.bookings),
    );
    let publication = Publication {
        explanation: Some(&explanation),
        ..Publication::new(&model, Status::Unknown, &timetable)
    };
    let [line] = terminal_lines(&publication).try_into().unwrap();
    assert!(
        line.starts_with("Suspects, not proof")
            && line.ends_with("and Ann.")
            && !line.contains('C'),
        "{line}"
    );
    assert!(!page(&publication, Formats::JSON).unwrap().contains("It is proved"));
}
