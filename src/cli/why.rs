//! `horarium why`: what keeps a lesson from a time or a room, and the moves that would put it
//! there.

use std::path::PathBuf;
use std::process::ExitCode;

use super::input::{AroundArgs, InputArgs};
use super::terminal::{refuse, say, warn};
use crate::explain::why::{self, Answer, Wish};
use crate::export::Words;
use crate::export::why::Wording;
use crate::model::notation::parse_times;
use crate::model::{LessonId, Meeting, Model, RoomId, Timetable, Weeks, bits};
use crate::{import, project, verify};

/// An ambiguous name is answered with at most this many ids.
const NAMED_LESSONS: usize = 8;
const WORDS: &str = "The input, then a lesson's id or subject, then a time such as \"Tue 3\". \
    With no time, the whole week";

#[derive(clap::Args)]
#[command(override_usage = "horarium why INPUT... --timetable FILE LESSON [TIME] [OPTIONS]")]
#[command(mut_arg("paths", |words| words.value_name("INPUT... LESSON [TIME]").help(WORDS)))]
pub(super) struct Args {
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    around: AroundArgs,
    /// A result.json, timetable.xlsx or timetable.csv
    #[arg(long, value_name = "FILE")]
    timetable: PathBuf,
    /// Which of the lesson's meetings to move [default: the one that needs the fewest moves]
    #[arg(long, value_name = "N")]
    meeting: Option<usize>,
    /// The room that it should have; with no time, at its present one
    #[arg(long, value_name = "NAME")]
    room: Option<String>,
}

pub(super) fn run(args: &Args) -> Result<ExitCode, ExitCode> {
    let (input, lesson, time) = args.split().map_err(refuse)?;
    let loaded = args.around.read(&input, &args.input.options())?.loaded;
    let model = &loaded.model;
    let records = project::timetable(&args.timetable, &loaded).map_err(refuse)?;
    let timetable = &import::timetable::leniently(records, model).timetable;
    let audit = verify::audit(model, timetable);
    if !audit.is_valid() {
        warn(
            Words::of(&model.language)
                .count("why.faulty", audit.missing.len() + audit.faults.len()),
        );
    }
    let room =
        args.room.as_deref().map(|name| find_room(model, name)).transpose().map_err(refuse)?;
    let mut questions = Vec::new();
    for at in find_meetings(model, timetable, &lesson, args.meeting).map_err(refuse)? {
        questions.push((at, wishes(model, &timetable.meetings[at], &time, room).map_err(refuse)?));
    }
    let lines = match questions.first() {
        Some((_, wishes)) if wishes.len() == 1 => one_place(model, timetable, &questions),
        _ => questions
            .iter()
            .flat_map(|(at, wishes)| many_places(model, timetable, *at, wishes))
            .collect(),
    };
    lines.into_iter().for_each(say);
    Ok(ExitCode::SUCCESS)
}

impl Args {
    /// The input, the lesson and the time. The input ends before the first word that is not a file
    /// or a folder.
    fn split(&self) -> Result<(Vec<PathBuf>, String, String), &'static str> {
        let words = &self.input.paths;
        let candidates = words.iter().take(words.len().saturating_sub(1)).skip(1);
        let (input, rest) = words.split_at(1 + candidates.take_while(|word| word.exists()).count());
        let mut rest = rest.iter().map(|word| word.to_string_lossy());
        let lesson =
            rest.next().ok_or("Name a lesson after the input, by its id or its subject.")?;
        Ok((input.to_vec(), lesson.into(), rest.collect::<Vec<_>>().join(" ")))
    }
}

fn alike(one: &str, other: &str) -> bool {
    one.trim().to_lowercase() == other.trim().to_lowercase()
}

fn find_room(model: &Model, name: &str) -> Result<RoomId, String> {
    let named = |same: fn(&str, &str) -> bool| {
        RoomId::all(&model.rooms).find(|&id| same(&model.rooms[id].name, name))
    };
    named(str::eq)
        .or_else(|| named(alike))
        .ok_or_else(|| format!("The input has no room called \"{name}\"."))
}

fn find_lesson(model: &Model, name: &str) -> Result<LessonId, String> {
    let lessons = LessonId::all(&model.lessons);
    let exact = lessons.clone().find(|&id| model.lessons[id].id == name);
    let like = |&id: &LessonId| {
        alike(&model.lessons[id].id, name) || alike(&model.lessons[id].subject, name)
    };
    match exact.map_or_else(|| lessons.filter(like).collect(), |id| vec![id])[..] {
        [] => Err(format!(
            "No lesson has the id or subject \"{name}\". timetable.xlsx and result.json list the \
             ids."
        )),
        [id] => Ok(id),
        ref several => {
            let ids: Vec<_> = several
                .iter()
                .take(NAMED_LESSONS)
                .map(|&id| model.lessons[id].id.as_str())
                .collect();
            Err(format!(
                "{} lessons are called \"{name}\". Give an id, such as: {}",
                several.len(),
                ids.join("; ")
            ))
        }
    }
}

fn find_meetings(
    model: &Model,
    timetable: &Timetable,
    name: &str,
    n: Option<usize>,
) -> Result<Vec<usize>, String> {
    let lesson = find_lesson(model, name)?;
    let is_wanted =
        |meeting: &Meeting| meeting.lesson == lesson && n.is_none_or(|n| n == meeting.n);
    let found: Vec<usize> =
        (0..timetable.meetings.len()).filter(|&at| is_wanted(&timetable.meetings[at])).collect();
    match n {
        _ if !found.is_empty() => Ok(found),
        Some(n) => Err(format!(
            "The timetable has no meeting {n} of \"{name}\". Leave out --meeting to see them all."
        )),
        None => Err(format!(
            "The timetable has no meeting of \"{name}\". Run solve with --from to place it."
        )),
    }
}

/// A wish for each start that the time holds.
fn wishes(
    model: &Model,
    meeting: &Meeting,
    time: &str,
    room: Option<RoomId>,
) -> Result<Vec<Wish>, String> {
    if time.trim().is_empty() {
        let now = Wish { room, ..Wish::at(meeting.day, meeting.period) };
        return Ok(if room.is_some() { vec![now] } else { Wish::every_time(model) });
    }
    let (calendar, choices) =
        (&model.calendar, model.lessons[meeting.lesson].week_choices(meeting.n));
    let Some(times) = parse_times(time, calendar).ok().filter(|times| !times.is_empty()) else {
        let (day, days, periods) = (&calendar.days[0], calendar.days.join(", "), calendar.periods);
        return Err(format!(
            "\"{time}\" is not a time like \"{day} 1\". The days are {days}, \
             with {periods} periods."
        ));
    };
    let in_part = |(day, weeks, periods): (usize, Weeks, u64)| {
        let choice = choices.iter().copied().find(|choice| choice.within(weeks)).unwrap_or(weeks);
        let weeks = (weeks != Weeks::EVERY).then_some(choice);
        bits(periods).map(move |period| Wish { day, period, room, weeks })
    };
    Ok(times.parts().flat_map(in_part).collect())
}

/// A line for each time.
fn many_places(model: &Model, timetable: &Timetable, at: usize, wishes: &[Wish]) -> Vec<String> {
    let wording = Wording::new(model, timetable);
    let label = |wish: &Wish| format!("{} {}", model.calendar.days[wish.day], wish.period + 1);
    let width = wishes.iter().map(|wish| label(wish).chars().count()).max().unwrap_or(0);
    let line = |(wish, answer)| {
        format!("  {:width$}  {}", label(wish), wording.answer(&answer).join("; "))
    };
    let lines = wishes.iter().zip(why::answers(model, timetable, at, wishes)).map(line);
    [wording.heading(&timetable.meetings[at])].into_iter().chain(lines).collect()
}

/// The reasons and the chain, for whichever meeting gets there most easily.
fn one_place(
    model: &Model,
    timetable: &Timetable,
    questions: &[(usize, Vec<Wish>)],
) -> Vec<String> {
    let trials = why::THOROUGH / questions.len() as u64;
    let solve = |(at, wishes): &(usize, Vec<Wish>)| {
        let answer = why::answers(model, timetable, *at, wishes).pop()?;
        let can_move = matches!(answer, Answer::Free { .. } | Answer::Taken { .. });
        let chain =
            can_move.then(|| why::chain(model, timetable, *at, &wishes[0], trials)).flatten();
        let moves = chain.as_ref().map(|chain| (chain.moves.len(), chain.cost));
        Some(((answer != Answer::Here, moves.is_none(), !can_move, moves), *at, answer, chain))
    };
    let Some((_, at, answer, chain)) =
        questions.iter().filter_map(solve).min_by_key(|found| found.0)
    else {
        return Vec::new();
    };
    let (wording, words) = (Wording::new(model, timetable), Words::of(&model.language));
    let wish = questions
        .iter()
        .find(|question| question.0 == at)
        .map_or(Wish::at(0, 0), |question| question.1[0]);
    let mut lines = vec![wording.heading(&timetable.meetings[at])];
    lines.push(format!("{}:", words.time(wish.day, wish.period, &model.calendar)));
    lines.extend(wording.answer(&answer).iter().map(|reason| format!("  {reason}")));
    match (answer, chain) {
        (Answer::Taken { .. }, Some(chain)) => {
            let indent = |(at, line)| if at == 0 { line } else { format!("  {line}") };
            lines.extend(wording.chain(&chain).into_iter().enumerate().map(indent));
        }
        (Answer::Taken { .. }, None) => lines.push(words.get("why.no_chain")),
        _ => {}
    }
    lines
}
