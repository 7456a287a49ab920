//! Builds a faculty in code, solves it, walks the conflict, applies a repair and solves it again.
//!
//!     cargo run --example faculty --no-default-features

use std::error::Error;

use horarium::{
    Calendar, Conflict, FactKind, Faculty, For, Group, Input, Lecturer, Lesson, Meeting, Options,
    Room, Rule, Status, Time, Timetable,
};

fn main() -> Result<(), Box<dyn Error>> {
    let mut options = Options::default();
    options.steps = Some(20_000);
    options.threads = Some(1);

    let input = faculty().build()?;
    let solution = input.solve(&options, |_progress| {})?;
    if solution.status() != Status::Impossible {
        return Err("Dr. Vale has too little time, so there should be no timetable".into());
    }
    let conflicts = solution.conflicts();
    conflicts.iter().for_each(print_conflict);

    let repaired = input.repaired(conflicts.iter().filter_map(|it| it.repairs.first()))?;
    let solution = repaired.solve(&options, |_progress| {})?;
    let meetings = solution.meetings();
    let verification = repaired.verify_timetable(&Timetable::from_meetings(meetings.clone())?);
    if let Some(fault) = verification.faults.first() {
        return Err(fault.as_str().into());
    }
    println!("\nWith the first repair there is a timetable, at a cost of {}:", solution.cost());
    print_week(&repaired, meetings);
    Ok(())
}

/// Dr. Vale has five periods of lessons a week, and comes in for four.
fn faculty() -> Faculty {
    let calendar = Calendar::new().days(["Mon", "Tue", "Wed"]).periods(4).weeks(14);
    let mut faculty = Faculty::new("Natural Sciences", calendar);

    faculty.add_room(Room::new("Hall").capacity(60));
    faculty.add_room(Room::new("Lab").capacity(30).features(["benches"]));
    faculty.add_group(Group::new("BIO-1").size(24));
    faculty.add_group(Group::new("GEO-1").size(28));
    faculty.add_lecturer(Lecturer::new("Dr. Orr").unavailable([Time::day("Wed")]));
    let mornings = ["Mon", "Wed"].map(|day| Time::day(day).periods(1..=2));
    faculty.add_lecturer(Lecturer::new("Dr. Vale").available(mornings));

    let lecture = |id, subject| Lesson::new(id, subject).kind("lecture").groups(["BIO-1", "GEO-1"]);
    faculty.add_lesson(lecture("stats", "Statistics").lecturers(["Dr. Orr"]).per_week(2.0));
    faculty.add_lesson(lecture("chem", "Chemistry").lecturers(["Dr. Vale"]));
    for group in ["BIO-1", "GEO-1"] {
        let lab = Lesson::new(format!("chem {group}"), "Chemistry").kind("lab").groups([group]);
        faculty.add_lesson(lab.lecturers(["Dr. Vale"]).duration(2).features(["benches"]));
    }

    faculty.add_rule(Rule::new("max per day", For::Groups).value(4));
    faculty.add_rule(Rule::new("avoid", For::Lessons).when([Time::at("Wed", 4)]).weight(5.0));
    faculty
}

fn print_conflict(conflict: &Conflict) {
    println!("{}", conflict.summary);
    for fact in &conflict.facts {
        match &fact.kind {
            FactKind::Lesson(id) => println!("  fact: the lesson {id}"),
            FactKind::Available(holder) => println!("  fact: the times of {holder:?}"),
            other => println!("  fact: {other:?}"),
        }
    }
    for repair in &conflict.repairs {
        println!("  repair: {}", repair.summary);
        for edit in &repair.edits {
            println!("    {}: {:?} becomes {:?}", edit.address, edit.before, edit.after);
        }
    }
}

fn print_week(input: &Input, mut meetings: Vec<Meeting>) {
    meetings.sort_by_key(|meeting| meeting.period);
    for day in input.days() {
        for meeting in meetings.iter().filter(|meeting| meeting.day == *day) {
            let Meeting { period, subject, kind, groups, rooms, .. } = meeting;
            let (groups, rooms) = (groups.join(", "), rooms.join(", "));
            println!("  {day} {period}: {subject} {kind} for {groups} in {rooms}");
        }
    }
}
