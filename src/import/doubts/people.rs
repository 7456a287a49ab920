//! Lessons that nobody teaches and nobody attends can be put anywhere, so a timetable of them says
//! nothing.

use crate::import::question::{Answer, Question, Topic};
use crate::import::table::{Holds, Role, Table};
use crate::import::{Diagnostics, Place};
use crate::model::{Column, Model};

pub(in crate::import) fn about_people(
    tables: &[Table],
    model: &Model,
    diagnostics: &mut Diagnostics,
) {
    let lessons =
        || tables.iter().filter(|it| it.layout.holds == Holds::Lessons && !it.rows.is_empty());
    let is_partly_read = |table: &&Table| {
        !table.is_clean || table.layout.headings.iter().any(|it| it.role.is_none())
    };
    let Some(first) = lessons().find(is_partly_read).filter(|_| !model.lessons.is_empty()) else {
        return;
    };
    let place = Place { row: None, column: None, ..first.place(None, None) };
    let has_lecturers = model.lessons.iter().any(|lesson| !lesson.teams.is_empty());
    let has_groups = model.lessons.iter().any(|lesson| !lesson.groups.is_empty());
    let is_known = tables.iter().any(|table| table.plan.lacks.contains(&Column::Lecturers));
    if !has_lecturers && !model.lecturers.is_empty() && !first.is_clean && !is_known {
        diagnostics.ask(Question {
            topic: Topic::Names,
            question: "reading.who_teaches".into(),
            places: vec![place.clone()],
            options: vec![
                Answer::new()
                    .list("lacks", &["lecturers"])
                    .labelled("reading.go_on_without_lecturers"),
            ],
        });
    }
    match (has_lecturers, has_groups) {
        (false, false) => {
            diagnostics.alarm(place, "reading.nobody", "reading.nobody_fix_or_project")
        }
        (_, false) if lessons().any(|it| it.has(Role::Section)) => {
            diagnostics.alarm(place, "reading.sections", "reading.sections_fix_or_project")
        }
        (_, false) if first.is_unfolded() => diagnostics.alarm(
            place,
            "input.no_groups_column",
            "input.no_groups_column_fix_or_project",
        ),
        _ => {}
    }
}
