//! Written inputs: one for each kind of sentence that seeded inputs seldom give, and the whole
//! reasons of some.

use super::conflicts;
use crate::explain::Explanation;
use crate::export::report::wording::ReportWording;
use crate::import::{Input, Options};
use crate::model::Model;
use crate::solve::decide::Proof;
use crate::solve::problem::{CompiledProblem, Part, Preferences};

/// Each sheet is its name and its rows, with " / " between them. Unless the input says otherwise,
/// the week has three days of three periods.
fn load(sheets: &[&str]) -> Model {
    let usual = ["Settings / key,value / days,Mon-Wed / periods,3"];
    let has_own = sheets.iter().any(|sheet| sheet.starts_with("Settings"));
    let file = |sheet: &&str| {
        let (name, rows) = sheet.split_once(" / ").unwrap();
        (format!("{name}.csv"), rows.replace(" / ", "\n"))
    };
    let files: Vec<_> = sheets.iter().chain(usual.iter().filter(|_| !has_own)).map(file).collect();
    let files: Vec<_> = files.iter().map(|(name, text)| (name.as_str(), text.as_bytes())).collect();
    let loaded = Input::from_bytes(&files).build(&Options::default(), &[], &[]);
    loaded.unwrap_or_else(|diagnostics| panic!("{sheets:?}: {diagnostics}")).model
}

fn reason(sheets: &[&str]) -> String {
    let model = load(sheets);
    ReportWording::new(&model).reason(&conflicts(&model)[0])
}

const LONG_LESSONS: &[&str] = &[
    "Lessons / id,subject,lecturers,duration / A,A,Di,3 / B,B,Di,3",
    "Lecturers / name,available / Di,Mon 1-2; Tue; Wed 2-3",
];
const LONG_AND_LONGER: &[&str] = &[
    "Settings / key,value / days,Mon-Wed / periods,4",
    "Lessons / id,subject,lecturers,duration / A,A,Di,3 / B,B,Di,3 / C,C,Di,2",
    "Lecturers / name,available / Di,Mon; Tue 1-3; Wed 1",
];
const POOL: &[&str] = &[
    "Lessons / id,subject,lecturers / A,A,Di | Ed / B,B,Di | Ed / C,C,Di | Ed / D,D,Di | Flo \
     / E,E,Gus | Hal / F,F,Ed",
    "Rules / rule,for,value / max days,Di,1 / max per day,Di,2 / max per week,Ed; Gus,1",
];
const POOL_OF_ROWS: &[&str] = &[
    "Lessons / id,subject,lecturers,per week / A,A,Di | Ed,3 / B,B,Di | Ed,3 / C,C,Di | Ed,3 \
     / D,D,Flo | Gus,1",
    "Rules / rule,for,value / max per week,lecturers,5",
];
const SHORT_RUNS: &[&str] = &[
    "Settings / key,value / days,Mon-Wed / periods,5",
    "Lessons / id,subject,groups,per week / A,A,G,4 / B,B,G,3",
    "Rules / rule,for,value / max in a row,groups,2 / max gaps per day,groups,0 / max days,G,3",
];
const RARE: &[&[&str]] = &[
    &["Lessons / id,subject,duration / A,A,3", "Settings / key,value / days,Mon / periods,2"],
    &["Lessons / id,subject,students / A,A,70", "Rooms / name,capacity / R,30 / S,50"],
    &["Lessons / id,subject,pinned / A,A,Mon 1; Tue 1"],
    &["Lessons / id,subject,per week,duration,pinned / A,A,2,2,Mon 1; Mon 2"],
    &["Lessons / id,subject,groups,per week / A,A,G,5.5 / B,B,G,3.5 / C,C,G,0.5"],
    &[
        "Lessons / id,subject,lecturers,per week / A,A,Di,3 / B,B,Di,3",
        "Settings / key,value / days,Mon-Wed / periods,3 / breaks,Mon 2",
        "Lecturers / name,unavailable / Di,Wed",
    ],
    &[
        "Lessons / id,subject,groups,lecturers,per week / A,A,G,Di,2 / B,B,G,Ed,2",
        "Lecturers / name,available / Di,Mon 1-2 / Ed,Mon 2-3",
    ],
    &["Lessons / id,subject,groups,per week / A,A,X; Y,4 / B,B,Y; Z,3 / C,C,Z; X,3"],
    &[
        "Settings / key,value / days,Mon / periods,2",
        "Lessons / id,subject,groups / A,A,P; Q / B,B,Q; R / C,C,R; S / D,D,S; T / E,E,T; P",
    ],
    &[
        "Settings / key,value / days,Mon / periods,3",
        "Lessons / id,subject,groups / H,H,a; b; c; d; e / A,A,a; P; Q / B,B,b; Q; R \
         / C,C,c; R; S / D,D,d; S; T / E,E,e; T; P",
    ],
    &["Lessons / id,subject,per week / A,A,5 / B,B,5", "Rules / rule,for / not same time,A; B"],
    &["Lessons / id,subject,per week / A,A,4", "Rules / rule,for,value / days apart,A,1"],
    &["Lessons / id,subject,per week / A,A,3", "Rules / rule,for,value / days apart,A,2"],
    &[
        "Lessons / id,subject,per week / A,A,7 / B,B,6 / C,C,6",
        "Rules / rule,for,value / max at once,all lessons,2",
    ],
    &[
        "Lessons / id,subject,per week,students / A,A,5,40 / B,B,5,45",
        "Rooms / name,capacity / R,30 / S,50",
    ],
    &[
        "Lessons / id,subject,per week,students / A,A,7,20 / B,B,6,20 / C,C,6,20",
        "Rooms / name,capacity,at once / R,50,3",
    ],
    &[
        "Lessons / id,subject,per week,unavailable / A,A,4,Mon / B,B,3,Mon",
        "Rooms / name,capacity / R,30",
    ],
    &[
        "Lessons / id,subject,per week / A,A,4 / B,B,3",
        "Rooms / name,capacity / R,30",
        "Rules / rule,for,value / periods apart,R,1",
    ],
    &[
        "Lessons / id,subject,lecturers,per week / A,A,Di | Ed,3 / B,B,Di | Ed,2",
        "Rules / rule,for,value / min per week,lecturers,3",
    ],
    &[
        "Lessons / id,subject,lecturers,per week / A,A,Di | Ed,2 / B,B,Di | Ed,2 / C,C,Di | Ed,2",
        "Rules / rule,for,value / min per week,lecturers,3",
    ],
    &[
        "Lessons / id,subject,lecturers,per week / A,A,Di | Ed,3 / B,B,Di | Ed,3 / C,C,Di | Ed,1",
        "Lecturers / name,available / Di,Mon / Ed,Tue",
    ],
    &[
        "Lessons / id,subject,lecturers,duration / A,A,Di | Ed,2 / B,B,Di | Ed,2 / C,C,Di | Ed,2",
        "Lecturers / name,available / Di,Mon 1-2; Tue 1 / Ed,Tue 1-2; Wed 1",
    ],
    &["Lessons / id,subject,lecturers,per week / A,A,Di | Ed,5 / B,B,Di | Ed,5 / C,C,Di | Ed,5"],
    &[
        "Lessons / id,subject,groups,pinned / A,A,G,Mon 1 / B,B,G,Mon 3",
        "Rules / rule,for,value / max gaps per day,G,0",
    ],
    GAPS_AND_DAYS,
    &["Lessons / id,subject,groups,per week / A,A,G,5", "Rules / rule,for,value / min per day,G,3"],
];
const GAPS_AND_DAYS: &[&str] = &[
    "Lessons / id,subject,groups,lecturers,per week,unavailable / A,A,G,Di,2,Mon 2; Tue 2; Wed 2",
    "Rules / rule,for,value / max gaps per day,G,0 / max days,Di,1",
];

pub(super) fn models() -> impl Iterator<Item = (String, Model)> {
    let all = [LONG_LESSONS, LONG_AND_LONGER, POOL, POOL_OF_ROWS, SHORT_RUNS];
    all.into_iter().chain(RARE.iter().copied()).map(|sheets| (format!("{sheets:?}"), load(sheets)))
}

#[test]
fn periods_that_long_lessons_cannot_use_are_not_called_unavailable() {
    assert_eq!(
        reason(LONG_LESSONS),
        "Di needs 2 stretches of 3 periods a week for A and B, but the free periods hold only 1 \
         such."
    );
    assert_eq!(
        reason(LONG_AND_LONGER),
        "Di has 8 periods of lessons a week (A, B and C) that can use only 7 periods between \
         them. A free period counts only where a whole meeting fits. This also rests on the \
         unavailable times of Di."
    );
}

#[test]
fn a_pool_under_limits_names_only_the_lecturers_who_are_short_and_their_rules() {
    assert_eq!(
        reason(POOL),
        "A, B, C and F take 4 periods a week of Di and Ed, who can take only 3 in all under \
         “max days 1” for Di, “max per day 2” for Di and “max per week 1” for Ed."
    );
    assert_eq!(
        reason(POOL_OF_ROWS),
        "A, B and C take 9 periods a week of Di and Ed, but a lesson goes to one lecturer as a \
         whole, and so they can take only 6 under “max per week 5”."
    );
}

#[test]
fn rules_that_limit_a_week_only_together_are_named_together() {
    assert_eq!(
        reason(SHORT_RUNS),
        "Group G has 7 periods of lessons a week, but under “max in a row 2” and \
         “max gaps per day 0” at most 6 can fit."
    );
}

#[test]
fn a_sentence_on_gaps_is_followed_by_the_other_rules_and_whom_they_are_for() {
    assert_eq!(
        reason(GAPS_AND_DAYS),
        "Group G may have no gaps under “max gaps per day 0”, but every way to place A leaves \
         more. This also rests on the rule “max days 1” for Di and the unavailable times of A."
    );
}

#[test]
fn like_rules_are_told_once_with_only_those_whom_they_bind_here() {
    let lessons = "Lessons / id,subject,groups,per week,available / A,A,G,2,Mon; Tue \
                   / B,B,G,2,Tue; Wed / C,C,H,1,";
    let rules = "Rules / rule,for,value / days apart,A,1 / days apart,B,1 / max days,groups,2";
    assert_eq!(
        reason(&[lessons, rules]),
        "There is no way to place A and B that respects the rule “days apart” for A and B, the \
         rule “max days 2” for G and the unavailable times of A and B."
    );
}

#[test]
fn lessons_for_one_lecturer_that_have_none_in_common_are_told_so() {
    let lessons = "Lessons / id,subject,lecturers / A,A,Di | Ed / B,B,Ed | Flo / C,C,Flo | Di";
    assert_eq!(
        reason(&[lessons, "Rules / rule,for / same lecturer,A; B; C"]),
        "The rule “same lecturer” asks for one lecturer for A, B and C, but no lecturer is named \
         for them all."
    );
}

#[test]
fn courses_that_must_each_start_before_the_next_form_a_circle() {
    let rules = "Rules / rule,for / starts before,A; B; C / starts before,C; A";
    assert_eq!(
        reason(&["Lessons / id,subject / A,A / B,B / C,C", rules]),
        "The rules of order (“starts before”) form a circle, in which each lesson must start \
         before the next: A → C → A."
    );
}

#[test]
fn a_proof_that_is_not_shrunk_counts_its_lessons_and_says_what_it_may_rest_on() {
    let model = load(SHORT_RUNS);
    let problem = CompiledProblem::new(&model, &Part::Whole, Preferences::Ignored);
    let proof =
        Proof { by: crate::solve::decide::By::Counting, facts: model.facts(), shortage: None };
    assert_eq!(
        ReportWording::new(&model)
            .reason(&Explanation::at_first_sight(&problem, proof).conflicts[0]),
        "A search shows that these lessons cannot all be placed (2: A and B). Fewer of them may \
         be to blame. This may also rest on the rule “max in a row 2” for G, the rule \
         “max gaps per day 0” for G and the rule “max days 3” for G."
    );
}
