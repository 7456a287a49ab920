//! The last lines of a run in the terminal: what happened, and which file to open.

use super::changes::{changes, renamed_text};
use super::{Publication, Status, Words, Written, costs};
use crate::model::{Lesson, Model};
use crate::verify::Audit;

/// Names past this many are only counted here. The files list them.
const NAMED: usize = 5;
/// A longer id was most likely derived from all of a stream's groups, and the subject says more.
const LONGEST_ID: usize = 40;

pub(crate) fn lines(
    publication: &Publication,
    written: &Written,
    interrupted: bool,
) -> Vec<String> {
    let (model, words) = (publication.model, publication.words());
    let meetings = words.count("common.meetings", model.meeting_count());
    let method =
        publication.decided_by.map(|by| words.get(&format!("summary.by_{by}"))).unwrap_or_default();
    let key = match publication.status {
        Status::Solved => "summary.solved",
        Status::Impossible => "summary.impossible",
        Status::Unknown if interrupted => "summary.stopped",
        Status::Unknown => "summary.undecided",
    };
    let mut lines = vec![words.say(key, &[("meetings", &meetings), ("method", &method)])];
    match publication.audit {
        Some(audit) if publication.status == Status::Solved => {
            lines.push(
                words
                    .about("summary.cost", words.number(audit.cost.per_week(model.calendar.weeks))),
            );
        }
        _ => lines.extend(
            super::report::terminal_lines(publication).into_iter().chain(unplaced(publication)),
        ),
    }
    if let Some(earlier) = publication.earlier {
        lines.push(
            words.count("summary.changes", changes(earlier, publication.timetable, model).len()),
        );
        if !earlier.renamed.is_empty() {
            let renamed =
                first_few(words, earlier.renamed.iter().map(|it| renamed_text(it, words)));
            lines.push(format!("{}: {renamed}.", words.get("pages.renamed")));
        }
        if !earlier.strangers.is_empty() {
            lines.push(
                words.about(
                    "summary.strangers",
                    first_few(words, earlier.strangers.iter().cloned()),
                ),
            );
        }
    }
    lines.extend(left_out(model, words));
    lines.extend(written.notes.iter().cloned());
    lines.push(words.about("summary.open", written.entry.display()));
    lines
}

/// The answer of `verify`: each fault, each preference that costs something, and the verdict.
pub(crate) fn audit_lines(model: &Model, audit: &Audit, faults: &[String]) -> Vec<String> {
    let words = Words::of(&model.language);
    let mut lines = faults.to_vec();
    lines
        .push(words.about("summary.cost", words.number(audit.cost.per_week(model.calendar.weeks))));
    let costly = costs::by_rule(model, audit).into_iter().filter(|rule| rule.cost > 0.0);
    lines
        .extend(costly.map(|rule| {
            format!("{:>10}  {} ({})", words.number(rule.cost), rule.title, rule.whom)
        }));
    lines.extend(left_out(model, words));
    lines.push(match faults.len() {
        0 => words.say(
            "summary.valid",
            &[("meetings", &words.count("common.meetings", model.meeting_count()))],
        ),
        count => words.count("summary.invalid", count),
    });
    lines
}

fn left_out(model: &Model, words: Words) -> Option<String> {
    (!model.left_out.is_empty())
        .then(|| format!("{}: {}.", words.get("common.left_out"), model.left_out.join("; ")))
}

fn unplaced(publication: &Publication) -> Option<String> {
    let (model, words) = (publication.model, publication.words());
    let mut lessons: Vec<_> =
        publication.timetable.unplaced(model).into_iter().map(|(lesson, _)| lesson).collect();
    let (left, all) = (lessons.len(), model.meeting_count());
    lessons.dedup();
    let name = |lesson: &Lesson| {
        if lesson.id.chars().count() > LONGEST_ID {
            lesson.subject.clone()
        } else {
            lesson.id.clone()
        }
    };
    let names = first_few(words, lessons.iter().map(|&lesson| name(&model.lessons[lesson])));
    (left > 0).then(|| {
        words.say("summary.partial", &[("placed", &(all - left)), ("all", &all), ("names", &names)])
    })
}

fn first_few(words: Words, names: impl ExactSizeIterator<Item = String>) -> String {
    let more = names.len().checked_sub(NAMED).filter(|&more| more > 0);
    words.list(names.take(NAMED).chain(more.map(|more| words.count("faults.more", more))))
}
