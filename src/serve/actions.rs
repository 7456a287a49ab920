//! Everything that the page can change. Each change is one new version of the project.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::Deserialize;

use super::desk::{Desk, Turn, locked};
use super::hints::Held;
use super::refusal::{Kind, Refusal};
use super::search;
use crate::explain::why::{Answer, Wish};
use crate::export::{self, Words};
use crate::import::Correction;
use crate::model::Meeting;
use crate::project::{self, Version};
use crate::verify::Audit;

#[derive(Deserialize)]
#[serde(tag = "action", rename_all = "snake_case")]
pub(super) enum Action {
    Example {
        impossible: bool,
    },
    /// The places of an open question and of its option, so that nothing but what is on offer can
    /// be stored.
    Answer {
        question: usize,
        option: usize,
    },
    Unanswer {
        at: usize,
    },
    Correct {
        corrections: Vec<Correction>,
    },
    /// An empty value goes back to what the input says.
    Settings {
        settings: BTreeMap<String, String>,
    },
    SkipUnsupported,
    Language {
        tag: String,
    },
    Afresh,
    /// Takes the timetable that the input states as the current one.
    Adopt,
    Solve {
        #[serde(default)]
        least_change: bool,
        seconds: Option<u32>,
    },
    Stop,
    /// The places of each conflict and of its repair in the last report.
    Repair {
        chosen: Vec<(usize, usize)>,
    },
    /// Takes the nearest timetable of the last run, with its edits.
    AcceptNearest,
    Unrepair {
        at: usize,
    },
    Move(Move),
    Pin {
        lesson: String,
        n: usize,
        pinned: bool,
    },
    Undo,
    Redo,
}

#[derive(Deserialize)]
pub(super) struct Move {
    lesson: String,
    n: usize,
    day: usize,
    period: usize,
    room: Option<String>,
    /// Make room with the chain of moves that was offered.
    #[serde(default)]
    chain: bool,
    /// Save it even if it breaks a hard rule.
    #[serde(default)]
    force: bool,
}

pub(super) fn act(desk: &Arc<Desk>, revision: u64, action: Action) -> Result<(), Refusal> {
    let turn = || desk.turn(revision);
    match action {
        Action::Stop => {
            locked(&desk.run).stop();
            Ok(())
        }
        Action::Solve { least_change, seconds } => {
            search::start(desk, &turn()?, least_change, seconds)
        }
        Action::Undo => turn()?.travel(-1),
        Action::Redo => turn()?.travel(1),
        Action::Example { impossible } => {
            bring(desk, revision, &super::assets::example(impossible))
        }
        Action::Answer { question, option } => turn()?.answer(question, option),
        Action::Unanswer { at } => turn()?.unanswer(at),
        Action::Correct { corrections } => turn()?.edit_input("desk.change_columns", |version| {
            let replaced = |old: &Correction, new: &Correction| {
                old.sheet == new.sheet && (new.column.is_none() || old.column == new.column)
            };
            version.corrections.retain(|old| !corrections.iter().any(|new| replaced(old, new)));
            version.corrections.extend(corrections);
        }),
        Action::Settings { settings } => turn()?.edit_input("desk.change_settings", |version| {
            version.settings.extend(settings);
            version.settings.retain(|_, value| !value.trim().is_empty());
        }),
        Action::SkipUnsupported => {
            turn()?.edit_input("desk.change_skip", |version| version.skip_unsupported = true)
        }
        Action::Language { tag } => turn()?.speak(Words::of(&tag)),
        Action::Afresh => turn()?.start_afresh(),
        Action::Adopt => turn()?.adopt(),
        Action::Repair { chosen } => turn()?.repair(&chosen),
        Action::AcceptNearest => turn()?.accept_nearest(),
        Action::Unrepair { at } => turn()?.edit_input("desk.change_unrepair", |version| {
            version.repairs.drain(
                at.min(version.repairs.len())..at.saturating_add(1).min(version.repairs.len()),
            );
        }),
        Action::Move(wanted) => turn()?.move_meeting(&wanted),
        Action::Pin { lesson, n, pinned } => turn()?.pin(&lesson, n, pinned),
    }
}

pub(super) fn bring(
    desk: &Desk,
    revision: u64,
    files: &[(String, Vec<u8>)],
) -> Result<(), Refusal> {
    let mut turn = desk.turn(revision)?;
    let work = turn.with_inputs(turn.store(files)?)?;
    turn.save_work(work)
}

impl Turn<'_> {
    fn edit_input(&mut self, change: &str, edit: impl FnOnce(&mut Version)) -> Result<(), Refusal> {
        let mut version = self.draft(self.shown.words().get(change)).with_outdated_report();
        edit(&mut version);
        self.save(version)
    }

    fn answer(&mut self, question: usize, option: usize) -> Result<(), Refusal> {
        let asked = self.shown.work.reading.diagnostics.questions().get(question);
        let answer = asked
            .and_then(|asked| project::Answer::to(asked, option))
            .ok_or_else(|| self.shown.missing())?;
        self.edit_input("desk.change_answer", |version| {
            // A correction is laid over the answers, so an earlier one would keep this from taking
            // effect.
            version
                .corrections
                .retain(|it| it.column.is_some() || !answer.says_what_is_in(&it.sheet));
            version.answers.push(answer);
        })
    }

    fn unanswer(&mut self, at: usize) -> Result<(), Refusal> {
        self.shown.work.version.answers.get(at).ok_or_else(|| self.shown.missing())?;
        self.edit_input("desk.change_unanswer", |version| drop(version.answers.remove(at)))
    }

    fn speak(&mut self, words: Words) -> Result<(), Refusal> {
        self.save(Version {
            language: Some(words.tag().to_owned()),
            ..self.draft(words.get("desk.change_language"))
        })
    }

    fn start_afresh(&mut self) -> Result<(), Refusal> {
        self.save(self.draft(self.shown.words().get("desk.change_afresh")).without_timetable())
    }

    fn adopt(&mut self) -> Result<(), Refusal> {
        let (shown, work) = (&self.shown, &self.shown.work);
        let model = work
            .model()
            .filter(|_| !work.reading.timetable.is_empty())
            .ok_or_else(|| shown.missing())?;
        let version = work
            .with_stated_timetable(model, &self.desk.files)
            .map_err(|error| shown.unsaved(error))?;
        self.save(Version { change: shown.words().get("desk.change_adopt"), ..version })
    }

    fn repair(&mut self, chosen: &[(usize, usize)]) -> Result<(), Refusal> {
        let work = &self.shown.work;
        let current = work
            .failure
            .as_ref()
            .filter(|_| work.version.failure.as_ref().is_some_and(|it| !it.outdated));
        let repair = |&(conflict, repair): &(usize, usize)| {
            current?.conflicts.get(conflict)?.repairs.get(repair).cloned()
        };
        let mut repairs: Vec<_> =
            chosen.iter().map(repair).collect::<Option<_>>().ok_or_else(|| self.shown.missing())?;
        repairs.dedup();
        self.edit_input("desk.change_repair", |version| version.repairs.extend(repairs))
    }

    fn accept_nearest(&mut self) -> Result<(), Refusal> {
        let version = self.shown.work.with_nearest(&self.desk.files);
        let version =
            version.map_err(|it| self.shown.unsaved(it))?.ok_or_else(|| self.shown.missing())?;
        self.save(Version { change: self.shown.words().get("desk.change_nearest"), ..version })
    }

    fn pin(&mut self, lesson: &str, n: usize, pinned: bool) -> Result<(), Refusal> {
        let held = Held::find(&self.shown, lesson, n)?;
        let mut version = self.draft(self.shown.words().about("desk.change_pin", held.subject()));
        held.plan.pin(held.meeting, pinned, &mut version);
        self.save(version)
    }

    /// The verifier has the last word, whatever the hints said: a new fault is saved only if the
    /// user insists.
    fn move_meeting(&mut self, wanted: &Move) -> Result<(), Refusal> {
        let shown = self.shown.clone();
        let held = Held::find(&shown, &wanted.lesson, wanted.n)?;
        let mut wish = held.wish(wanted.day, wanted.period)?;
        if let Some(name) = &wanted.room {
            let mut rooms = Wish::every_room(&held.plan.model, held.meeting)
                .into_iter()
                .zip(&held.plan.model.rooms);
            wish = rooms.find(|(_, room)| room.name == *name).ok_or_else(|| shown.missing())?.0;
        }
        let mut version = self.draft(shown.words().about("desk.change_move", held.subject()));
        let moved = moves(&held, &wish, wanted.chain)
            .ok_or_else(|| shown.refuse(Kind::Missing, "desk.cannot_move"))?;
        held.plan.move_meetings(&moved, &mut version);
        let work = self.work_of(version)?;
        let after = work.plan.as_ref().ok_or_else(|| shown.missing())?;
        let faults =
            after.audit.faults.iter().filter(|fault| !held.plan.audit.faults.contains(fault));
        let new = Audit { faults: faults.cloned().collect(), ..Audit::default() };
        if new.is_valid() || wanted.force {
            return self.save_work(work);
        }
        Err(shown.refuse(Kind::Clash, "desk.would_clash").with(export::faults::describe(
            &after.model,
            after.timetable(),
            &new,
        )))
    }
}

/// The meetings in their new places, the wanted one first.
fn moves(held: &Held, wish: &Wish, chain: bool) -> Option<Vec<Meeting>> {
    if chain {
        return Some(held.chain(wish)?.moves.into_iter().map(|(_, meeting)| meeting).collect());
    }
    match held.answers(&[*wish]).pop()? {
        Answer::Here => Some(vec![held.meeting.clone()]),
        Answer::Free { meeting, .. } | Answer::Taken { meeting, .. } => Some(vec![meeting]),
        Answer::Barred(_) => None,
    }
}
