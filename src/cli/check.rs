//! `horarium check`: how the input was read, and what is wrong with it.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use serde_json::{Value, json};

use super::input::InputArgs;
use super::save::{Replace, folder_of, save};
use super::terminal::{refuse, say, warn};
use crate::import::{
    Diagnostic, Heading, Holds, How, Input, Layout, Place, Question, Reading, Shape,
};
use crate::model::SourceTable;
use crate::project;
use crate::words::{Phrase, Words, phrase};

#[derive(clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    input: InputArgs,
    /// Print the counts, the columns and the problems as JSON
    #[arg(long)]
    json: bool,
    /// Save how the input was read, guesses included, as a project file to correct and use
    #[arg(long, value_name = "FILE.toml")]
    draft: Option<PathBuf>,
}

pub(super) fn run(args: &Args) -> Result<ExitCode, ExitCode> {
    let of_desk = project::examine(&args.input.paths);
    // The desk keeps its own answers, which a draft would lack.
    let can_draft = of_desk.is_none();
    let input = if can_draft { Input::open(&args.input.paths) } else { Input::default() };
    let reading = of_desk.unwrap_or_else(|| input.read(&args.input.options(), &[], &[]));
    // A program that names the input in full may save the JSON's draft anywhere.
    let is_near = !args.json || args.input.paths.iter().all(|path| path.is_relative());
    let folder = args.draft.as_deref().map(folder_of).or(is_near.then_some(Path::new(".")));
    let draft =
        || reading.draft(&input.tables().map(|path| seen_from(folder, path)).collect::<Vec<_>>());
    let words = reading.diagnostics.words;
    let offered = (can_draft && reading.needs_draft()).then(draft);
    if args.json {
        say(format!("{:#}", as_json(&reading, offered)));
    } else {
        reading.layouts.iter().for_each(|layout| say(account(layout, words)));
        warn(&reading.diagnostics);
        offered
            .filter(|_| args.draft.is_none())
            .into_iter()
            .for_each(|text| say(phrase!("input.check_draft", text).say(words)));
        if !reading.diagnostics.has_errors() {
            say(summary(&reading).say(words));
        }
    }
    if let Some(path) = &args.draft {
        if !can_draft {
            return Err(refuse(words.get("input.check_no_draft_of_desk")));
        }
        save_draft(path, &draft(), &reading)?;
    }
    let has_errors = reading.diagnostics.has_errors();
    // The process ends here, and freeing a large input cell by cell would take a tenth of its time.
    std::mem::forget((input, reading));
    if has_errors { Err(refuse(words.get("input.check_unusable"))) } else { Ok(ExitCode::SUCCESS) }
}

fn save_draft(path: &Path, text: &str, reading: &Reading) -> Result<(), ExitCode> {
    let words = reading.diagnostics.words;
    if reading.layouts.is_empty() {
        return Err(refuse(words.get("input.check_no_draft")));
    }
    if path.extension().is_none_or(|extension| extension != "toml") {
        return Err(refuse(words.get("input.check_draft_name")));
    }
    save(path, text.as_bytes(), Replace::Nothing)?;
    warn(phrase!("input.check_wrote_draft", file = path.display().to_string()).say(words));
    Ok(())
}

/// A file's path as a project file in a folder names it: from there if it is inside, or else in
/// full.
fn seen_from(folder: Option<&Path>, path: &Path) -> String {
    let whole = |path: &Path| std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let path = whole(path);
    folder
        .and_then(|folder| path.strip_prefix(whole(folder)).ok())
        .unwrap_or(&path)
        .display()
        .to_string()
}

fn counts(reading: &Reading) -> [(&'static str, usize); 7] {
    let Reading { model, counts, .. } = reading;
    [
        ("rows", counts.rows),
        ("lessons", model.lessons.len()),
        ("meetings", model.meeting_count()),
        ("groups", model.groups.len() - counts.subgroups),
        ("subgroups", counts.subgroups),
        ("lecturers", model.lecturers.len()),
        ("rooms", model.rooms.len()),
    ]
}

fn summary(reading: &Reading) -> Phrase {
    let [rows, lessons, meetings, groups, subgroups, lecturers, rooms] =
        counts(reading).map(|(_, count)| count);
    let (rows, hours) =
        (phrase!("input.check_rows", n = rows), (reading.counts.hours * 100.0).round() / 100.0);
    let mut parts = vec![
        if reading.counts.hours > 0.0 {
            phrase!("input.check_rows_of_hours", rows, hours)
        } else {
            rows
        },
        phrase!("common.lessons", n = lessons),
        phrase!("common.meetings", n = meetings),
        phrase!("common.groups", n = groups),
    ];
    parts.extend((subgroups > 0).then(|| phrase!("input.check_subgroups", n = subgroups)));
    parts.extend([phrase!("common.lecturers", n = lecturers), phrase!("common.rooms", n = rooms)]);
    phrase!("input.check_usable", counts = Phrase::list(parts))
}

/// A sheet's line, then one for each column that does not have its clean header, then the rows left
/// out.
fn account(layout: &Layout, words: Words) -> String {
    let place = Place { sheet: Some(layout.sheet.clone()), ..Place::file(&layout.file) };
    let mut lines = vec![format!("{place}: {}", outline(layout).say(words))];
    if layout.holds != Holds::Nothing {
        let (clean, others): (Vec<_>, Vec<_>) =
            layout.headings.iter().partition(|heading| heading.how == How::Clean);
        lines.extend(
            (!clean.is_empty())
                .then(|| clean.into_iter().map(named).collect::<Vec<_>>().join(", ")),
        );
        lines.extend(
            others
                .into_iter()
                .map(|heading| format!("{} -> {}", named(heading), reading_of(heading).say(words))),
        );
        lines.extend(left_out(layout).map(|rows| rows.say(words)));
    }
    lines.join("\n  ")
}

fn outline(layout: &Layout) -> Phrase {
    if layout.holds == Holds::Nothing {
        return "input.check_unread".into();
    }
    let header = layout
        .header_row
        .map_or_else(|| "input.check_no_header".into(), |row| phrase!("input.check_header", row));
    let (holds, rows) =
        (Phrase::term(layout.holds.name()), phrase!("input.check_rows", n = layout.rows_read));
    match layout.shape {
        Shape::Table => Phrase::list([holds, rows, header]),
        Shape::Grid => {
            Phrase::list([layout.shape.told(), phrase!("common.meetings", n = layout.rows_read)])
        }
        Shape::List | Shape::Matrix | Shape::Availability => {
            Phrase::list([layout.shape.told(), rows, header])
        }
    }
}

fn named(heading: &Heading) -> String {
    let header = heading.header.split_whitespace().collect::<Vec<_>>().join(" ");
    format!("{} {header}", SourceTable::column_letters(heading.index)).trim_end().to_owned()
}

/// A line for each run of rows that are left out for one reason.
fn left_out(layout: &Layout) -> impl Iterator<Item = Phrase> {
    layout.left_out.chunk_by(|one, next| one.1 == next.1 && one.0 + 1 == next.0).map(|same| {
        let ((first, reason), (last, _)) = (&same[0], &same[same.len() - 1]);
        if first == last {
            phrase!("input.check_row_left_out", first, reason)
        } else {
            phrase!("input.check_rows_left_out", first, last, reason)
        }
    })
}

fn reading_of(heading: &Heading) -> Phrase {
    let meaning = heading.told();
    match heading.how {
        _ if heading.role.is_none() => "input.check_unread".into(),
        How::Content => phrase!("input.check_by_values", meaning),
        How::Stated => phrase!("input.check_by_project", meaning),
        How::Guess => phrase!("input.check_by_guess", meaning),
        How::Clean | How::Header => meaning,
    }
}

fn as_json(reading: &Reading, draft: Option<String>) -> Value {
    let words = reading.diagnostics.words;
    let mut report: Value = counts(reading).into_iter().collect();
    report["hours"] = json!(reading.counts.hours);
    report["sheets"] = reading.layouts.iter().map(|layout| layout_json(layout, words)).collect();
    report["problems"] =
        reading.diagnostics.iter().map(|diagnostic| diagnostic_json(diagnostic, words)).collect();
    report["questions"] =
        reading.diagnostics.questions().iter().map(|it| question_json(it, words)).collect();
    report["assumed"] = reading.diagnostics.assumed().map(|it| it.say(words)).collect();
    report["draft"] = json!(draft);
    report
}

fn layout_json(layout: &Layout, words: Words) -> Value {
    let column = |heading: &Heading| {
        let letters = SourceTable::column_letters(heading.index);
        json!({"column": letters, "header": heading.header, "meaning": heading.meaning()})
    };
    let left_out =
        layout.left_out.iter().map(|(row, why)| json!({"row": row, "reason": why.say(words)}));
    json!({
        "file": layout.file,
        "sheet": layout.sheet,
        "holds": layout.holds.name(),
        "shape": layout.shape.name(),
        "rows": layout.rows_read,
        "columns": layout.headings.iter().map(column).collect::<Value>(),
        "left_out": left_out.collect::<Value>(),
    })
}

fn diagnostic_json(diagnostic: &Diagnostic, words: Words) -> Value {
    let (message, fix) = (diagnostic.what.say(words), diagnostic.fix.say(words));
    let (severity, places) = (diagnostic.severity.word(), places_json(&diagnostic.places));
    json!({"severity": severity, "message": message, "fix": fix, "places": places})
}

fn question_json(question: &Question, words: Words) -> Value {
    let options = question
        .options
        .iter()
        .map(|option| json!({"label": option.label.say(words), "lines": option.lines}));
    json!({
        "question": question.question.say(words),
        "places": places_json(&question.places),
        "options": options.collect::<Value>(),
    })
}

fn places_json(places: &[Place]) -> Value {
    let place = |place: &Place| match place.address() {
        Some(address) => json!({"file": place.file, "cell": address}),
        None => json!({"file": place.file, "line": place.row}),
    };
    places.iter().filter(|place| !place.file.is_empty()).map(place).collect()
}
