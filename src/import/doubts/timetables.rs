//! An earlier timetable checks its own reading: its cells part cleanly, and it has few clashes.

use rustc_hash::FxHashMap;

use crate::import::gather::{Placed, clashing};
use crate::import::question::{Answer, Choice, Question, Topic};
use crate::import::shape::{Meeting, Timetable};
use crate::import::table::{Heading, Holds, Role};
use crate::import::text::{shown, shown_few};
use crate::import::values::share;
use crate::import::words::LESSON_HEADERS;
use crate::import::{Diagnostics, Place, Shape};
use crate::model::Column;
use crate::words::{Phrase, phrase};

/// Shares of all meetings, in percent, from which a reading is doubted.
const MANY_CLASHES: usize = 15;
const MANY_UNCLEAR: usize = 6;
const MANY_UNTIMED: usize = 25;
const HOLDERS: [Column; 3] = [Column::Groups, Column::Lecturers, Column::Rooms];

pub(in crate::import) fn about_timetables(
    timetables: &[&Timetable],
    placed: &[Placed],
    diagnostics: &mut Diagnostics,
) {
    let mut by_sheet: FxHashMap<_, Vec<&Placed>> = FxHashMap::default();
    for it in placed {
        by_sheet.entry(it.meeting.place.sheet.as_ref()).or_default().push(it);
    }
    let mut doubted: Vec<(&Timetable, Option<Column>)> = Vec::new();
    let mut within = [0; 3];
    for &timetable in timetables {
        report(timetable, diagnostics);
        let own = by_sheet.get(&Some(&timetable.layout.sheet)).map_or(&[][..], Vec::as_slice);
        let clashes = HOLDERS.map(|column| clashing(own.iter().copied(), column).len());
        within.iter_mut().zip(clashes).for_each(|(sum, more)| *sum += more);
        let clashing = HOLDERS
            .into_iter()
            .zip(clashes)
            .find(|&(_, count)| is_many(count, own.len(), MANY_CLASHES))
            .map(|it| it.0);
        if !timetable.is_confirmed && (clashing.is_some() || is_unclear(timetable)) {
            doubted.push((timetable, clashing));
        } else if let Some(column) = clashing {
            warn_of_clashes(timetable.layout.place(), column, diagnostics);
        }
    }
    let between = HOLDERS
        .into_iter()
        .zip(within)
        .map(|(column, within)| (column, clashing(placed, column), within));
    let mut between = between.filter(|(_, all, within)| {
        is_many(all.len().saturating_sub(*within), placed.len(), MANY_CLASHES)
    });
    if let Some((column, all, _)) = between.next() {
        let example = placed[all[all.len() - 1]].meeting;
        match timetables.iter().all(|it| it.is_wanted) {
            true => warn_of_clashes(example.place.clone(), column, diagnostics),
            false => diagnostics.ask(which_sheets(timetables, column, example)),
        }
    }
    let (grids, lists): (Vec<_>, Vec<_>) =
        doubted.into_iter().partition(|it| it.0.layout.shape == Shape::Grid);
    [about_grids(&grids), about_lists(&lists)]
        .into_iter()
        .flatten()
        .for_each(|question| diagnostics.ask(question));
}

/// An answer ends the question, but the clashes still speak against the reading.
fn warn_of_clashes(place: Place, column: Column, diagnostics: &mut Diagnostics) {
    let what = phrase!("reading.clashes_as_read", holders = Phrase::term(column.header()));
    diagnostics.alarm(place, what, "reading.clashes_as_read_fix");
}

fn is_many(count: usize, all: usize, percent: usize) -> bool {
    count >= 3 && count * 100 > all * percent
}

fn is_unclear(timetable: &Timetable) -> bool {
    let (all, unread) = (timetable.meetings.len(), timetable.unread.len());
    match timetable.layout.shape {
        Shape::Grid => {
            timetable.is_guessed
                || is_many(
                    unread + timetable.meetings.iter().filter(|it| it.parts.is_doubtful).count(),
                    all,
                    MANY_UNCLEAR,
                )
        }
        _ => is_many(unread, timetable.layout.rows_read + unread, MANY_UNTIMED),
    }
}

fn report(timetable: &Timetable, diagnostics: &mut Diagnostics) {
    let (what, fix) = match timetable.layout.shape {
        Shape::Grid => ("reading.cell_unread", "reading.cell_unread_fix_or_project"),
        _ => ("reading.row_untimed", "reading.row_untimed_fix"),
    };
    timetable.unread.iter().for_each(|place| diagnostics.warn(place.clone(), what, fix));
    for meeting in timetable.meetings.iter().filter(|meeting| meeting.parts.is_doubtful) {
        diagnostics.warn(
            meeting.place.clone(),
            "reading.cell_partly_read",
            "reading.cell_unread_fix_or_project",
        );
    }
    for place in &timetable.dayless {
        diagnostics.alarm(
            place.clone(),
            "reading.cell_without_day",
            "reading.cell_without_day_fix",
        );
    }
    timetable.pauses.iter().for_each(|place| diagnostics.note(place.clone(), "reading.pause"));
    if timetable.takes_halves_as_weeks {
        diagnostics.assume(timetable.layout.place(), "reading.halves_are_weeks");
    }
}

fn names<'t>(timetables: impl IntoIterator<Item = &'t Timetable>) -> Vec<&'t str> {
    let mut names: Vec<_> = timetables.into_iter().map(|it| it.layout.sheet.as_str()).collect();
    names.dedup();
    names
}

fn which_sheets(timetables: &[&Timetable], column: Column, example: &Meeting) -> Question {
    const OFFERED: usize = 6;
    let names = names(timetables.iter().copied());
    let only = |own: &&str| {
        let others: Vec<_> = names.iter().filter(|name| *name != own).collect();
        Answer::for_sheets(&others)
            .set("holds", Holds::Nothing.name())
            .labelled(phrase!("reading.only", names = shown(own)))
    };
    let mut options: Vec<_> = names.iter().take(OFFERED).map(only).collect();
    let all = Answer::for_sheets(&names)
        .set("holds", Holds::Lessons.name())
        .labelled("reading.all_in_one");
    // One group on several sheets is in several weeks or versions. Lecturers and rooms may just be
    // booked twice.
    options.insert(if column == Column::Groups { options.len() } else { 0 }, all);
    let question = phrase!(
        "reading.sheets_clash",
        names = shown_few(&names),
        holders = Phrase::term(column.header())
    );
    Question { topic: Topic::Sheets, question, places: vec![example.place.clone()], options }
}

fn told(meeting: &Meeting) -> Phrase {
    let parts = &meeting.parts;
    let all = [
        (Column::Subject, parts.subject.clone()),
        (Column::Type, parts.kind.clone()),
        (Column::Lecturers, parts.lecturers.join("; ")),
        (Column::Groups, parts.groups.join("; ")),
        (Column::Rooms, parts.rooms.join("; ")),
    ];
    let part = |(column, text): (Column, String)| {
        Phrase::joined(" ", [Phrase::term(column.header()), Phrase::text(shown(&text))])
    };
    Phrase::list(all.into_iter().filter(|it| !it.1.is_empty()).map(part))
}

fn cause(clashing: Option<Column>) -> Option<Phrase> {
    clashing.map(|column| phrase!("reading.many_clash", holders = Phrase::term(column.header())))
}

fn about_grids(doubted: &[(&Timetable, Option<Column>)]) -> Option<Question> {
    let &(first, clashing) = doubted.iter().find(|it| !it.0.meetings.is_empty())?;
    let names = names(doubted.iter().map(|it| it.0));
    let example =
        first.meetings.iter().find(|it| it.parts.is_doubtful).or(first.meetings.first())?;
    let grid = || Answer::for_sheets(&names).set("shape", Shape::Grid.name());
    let other = |column: Column| {
        grid()
            .set("labels", column.header())
            .labelled(phrase!("reading.labels_are", holders = Phrase::term(column.header())))
    };
    let mut options: Vec<Choice> = vec![grid().labelled("reading.yes_read_so")];
    options.extend(HOLDERS.into_iter().filter(|&it| first.labels != Some(it)).map(other));
    options.push(grid().set("labels", "nothing").labelled("reading.labels_are_nothing"));
    options.push(
        Answer::for_sheets(&names)
            .set("holds", Holds::Nothing.name())
            .labelled("reading.no_skip_sheet"),
    );
    let (cell, cause) = (example.place.address().unwrap_or_default(), cause(clashing));
    Some(Question {
        topic: Topic::Cells,
        question: phrase!(
            "reading.is_grid_right",
            names = shown_few(&names),
            cause,
            cell,
            parts = told(example)
        ),
        places: vec![example.place.clone()],
        options,
    })
}

fn about_lists(doubted: &[(&Timetable, Option<Column>)]) -> Option<Question> {
    let &(first, clashing) = doubted.first()?;
    let names = names(doubted.iter().map(|it| it.0));
    let list = || Answer::for_sheets(&names).set("shape", Shape::List.name());
    let Some(column) = clashing else {
        let question = phrase!(
            "reading.rows_untimed",
            n = first.unread.len(),
            sheet = shown(&first.layout.sheet)
        );
        let as_load = Answer::for_sheets(&names)
            .set("shape", Shape::Table.name())
            .labelled("reading.read_as_load");
        let options = vec![list().labelled("reading.leave_untimed_out"), as_load];
        return Some(Question {
            topic: Topic::Rows,
            question,
            places: first.unread.clone(),
            options,
        });
    };
    let is_cause = |role: Role| {
        role == column.into()
            || column == Column::Groups && matches!(role, Role::Year | Role::Programme)
    };
    let without = |answer: Answer, timetable: &Timetable| {
        let headings = timetable.layout.headings.iter().filter(|it| it.role.is_some_and(is_cause));
        let own = Answer::for_sheet(&timetable.layout.sheet);
        answer.and(
            headings.fold(own, |own, it| {
                own.column(&timetable.layout.key_of(it), crate::import::IGNORE)
            }),
        )
    };
    let holders = Phrase::term(column.header());
    let ignoring = doubted
        .iter()
        .fold(list(), |answer, it| without(answer, it.0))
        .labelled(phrase!("reading.not_holders", holders));
    let mut options = vec![list().labelled("reading.clashes_are_true"), ignoring];
    // A year of study or a section's letter is often taken for a group, and a person seldom for
    // another.
    let is_plain =
        |it: &Heading| it.role == Some(column.into()) && LESSON_HEADERS.means(&it.header, "groups");
    let has_names = share(first.meetings.iter().flat_map(|it| &it.parts.groups), 50, |name| {
        name.chars().count() > 2
    });
    options.swap(
        0,
        usize::from(
            column == Column::Groups && !(has_names && first.layout.headings.iter().any(is_plain)),
        ),
    );
    let example = first.meetings.first()?;
    let question = phrase!(
        "reading.is_list_right",
        names = shown_few(&names),
        cause = cause(clashing),
        parts = told(example)
    );
    Some(Question { topic: Topic::Cells, question, places: vec![example.place.clone()], options })
}
