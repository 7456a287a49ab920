//! For a meeting in hand: what each period and each room would do, and the chain of moves that
//! frees a period.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::desk::{Desk, Shown};
use super::refusal::Refusal;
use crate::explain::why::{self, Answer, Bar, Chain, Rivalry, Wish};
use crate::export::changes::{Change, ChangeLine};
use crate::export::why::Wording;
use crate::model::{Meeting, Model, Record};
use crate::project::Plan;

/// The search for a chain may take a moment, since it runs only when a meeting is dropped.
const CHAIN_TRIALS: u64 = why::THOROUGH / 5;

#[derive(Deserialize)]
pub(super) struct Question {
    revision: u64,
    lesson: String,
    n: usize,
    /// Where it is wanted, for a chain.
    #[serde(default)]
    day: usize,
    #[serde(default)]
    period: usize,
}

#[derive(Serialize)]
pub(super) struct Hints {
    periods: Vec<Vec<Hint>>,
    rooms: Vec<FreeRoom>,
}

#[derive(Serialize)]
struct Hint {
    kind: &'static str,
    cost: f64,
    /// Who or what is in the way, in a word or two.
    brief: String,
    reasons: Vec<String>,
}

#[derive(Serialize)]
struct FreeRoom {
    name: String,
    cost: f64,
}

#[derive(Serialize)]
pub(super) struct Offer {
    cost: f64,
    changes: Vec<ChangeLine>,
}

/// A meeting of the timetable that is shown.
pub(super) struct Held<'a> {
    shown: &'a Shown,
    pub plan: &'a Plan,
    at: usize,
    pub meeting: &'a Meeting,
}

impl<'a> Held<'a> {
    pub fn find(shown: &'a Shown, lesson: &str, n: usize) -> Result<Self, Refusal> {
        let plan = shown.plan()?;
        let is_it = |(_, meeting): &(usize, &Meeting)| {
            meeting.n == n && plan.model.lessons[meeting.lesson].id == lesson
        };
        let (at, meeting) = plan
            .timetable()
            .meetings
            .iter()
            .enumerate()
            .find(is_it)
            .ok_or_else(|| shown.missing())?;
        Ok(Held { shown, plan, at, meeting })
    }

    pub fn subject(&self) -> &str {
        &self.plan.model.lessons[self.meeting.lesson].subject
    }

    pub fn wish(&self, day: usize, period: usize) -> Result<Wish, Refusal> {
        let calendar = &self.plan.model.calendar;
        (day < calendar.days.len() && period < calendar.periods)
            .then(|| Wish::at(day, period))
            .ok_or_else(|| self.shown.missing())
    }

    pub fn answers(&self, wishes: &[Wish]) -> Vec<Answer> {
        why::answers(&self.plan.model, self.plan.timetable(), self.at, wishes)
    }

    /// It moves no other meeting that is pinned, and is the same each time that it is asked for.
    pub fn chain(&self, wish: &Wish) -> Option<Chain> {
        let pinned = self.shown.work.model_with_pins(Some(self.meeting))?;
        why::chain(&pinned, self.plan.timetable(), self.at, wish, CHAIN_TRIALS)
    }

    /// The input's pins are part of the answer, and the desk's follow.
    fn reasons(&self, answer: &Answer) -> Vec<String> {
        let (timetable, rivals) = (self.plan.timetable(), answer.rivals());
        let wording = Wording::new(&self.plan.model, timetable);
        let others: BTreeSet<usize> = rivals.iter().map(|&(at, _)| at).collect();
        let pinned = (others.into_iter().filter(|&at| !rivals.contains(&(at, Rivalry::Pinned))))
            .map(|at| &timetable.meetings[at])
            .filter(|other| self.plan.is_pinned(other));
        wording
            .answer(answer)
            .into_iter()
            .chain(pinned.map(|it| wording.pinned_on_desk(it)))
            .collect()
    }

    fn hint(&self, answer: &Answer) -> Hint {
        let (model, words) = (&*self.plan.model, self.shown.words());
        let reasons = || self.reasons(answer);
        match answer {
            Answer::Here => {
                Hint { kind: "here", cost: 0.0, brief: String::new(), reasons: Vec::new() }
            }
            Answer::Free { meeting, cost } => {
                let rooms = Record::of(meeting, model).rooms.join(", ");
                let room = (meeting.rooms != self.meeting.rooms && !rooms.is_empty())
                    .then(|| words.about("desk.hint_room", rooms));
                let weeks = words.weeks(meeting.weeks, &model.calendar);
                let weeks = (meeting.weeks != self.meeting.weeks)
                    .then(|| words.about("desk.hint_weeks", weeks));
                let (cost, reasons) =
                    (cost.per_week(model.calendar.weeks), room.into_iter().chain(weeks).collect());
                Hint { kind: "free", cost, brief: String::new(), reasons }
            }
            Answer::Taken { by, .. } => {
                let name = by.iter().find_map(|(_, rivalry)| rival(*rivalry, model));
                let brief = name.map_or_else(|| words.get("desk.hint_rule"), str::to_owned);
                Hint { kind: "taken", cost: 0.0, brief, reasons: reasons() }
            }
            Answer::Barred(bars) => {
                let closed = |bar: &Bar| {
                    if let Bar::Closed(holder, _) = bar {
                        Some(model.name_of(*holder))
                    } else {
                        None
                    }
                };
                let brief = bars.iter().find_map(closed).unwrap_or_default().to_owned();
                Hint { kind: "closed", cost: 0.0, brief, reasons: reasons() }
            }
        }
    }
}

fn rival(rivalry: Rivalry, model: &Model) -> Option<&str> {
    match rivalry {
        Rivalry::Lecturer(id) => Some(&model.lecturers[id].name),
        Rivalry::Group(id) => Some(&model.groups[id].name),
        Rivalry::Room(id) => Some(&model.rooms[id].name),
        Rivalry::SameLesson | Rivalry::Rule(..) | Rivalry::Travel | Rivalry::Pinned => None,
    }
}

pub(super) fn of(desk: &Desk, question: Question) -> Result<Hints, Refusal> {
    let shown = desk.shown_at(question.revision)?;
    let held = Held::find(&shown, &question.lesson, question.n)?;
    let (model, calendar) = (&*held.plan.model, &held.plan.model.calendar);
    let answers =
        held.answers(&[Wish::every_time(model), Wish::every_room(model, held.meeting)].concat());
    let (times, rooms) = answers.split_at(calendar.days.len() * calendar.periods);
    let free_room = |(answer, room): (&Answer, &crate::model::Room)| match answer {
        Answer::Free { cost, .. } => {
            Some(FreeRoom { name: room.name.clone(), cost: cost.per_week(calendar.weeks) })
        }
        _ => None,
    };
    let mut rooms: Vec<FreeRoom> = rooms.iter().zip(&model.rooms).filter_map(free_room).collect();
    rooms.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    let periods = times
        .chunks(calendar.periods)
        .map(|day| day.iter().map(|answer| held.hint(answer)).collect());
    Ok(Hints { periods: periods.collect(), rooms })
}

pub(super) fn chain(desk: &Desk, question: Question) -> Result<Option<Offer>, Refusal> {
    let shown = desk.shown_at(question.revision)?;
    let held = Held::find(&shown, &question.lesson, question.n)?;
    let (model, meetings) = (&*held.plan.model, &held.plan.timetable().meetings);
    let line = |(at, to): &(usize, Meeting)| {
        Change::moved(Record::of(&meetings[*at], model), Record::of(to, model), *at)
            .line(shown.words(), &model.calendar)
    };
    let offer = |chain: Chain| Offer {
        cost: chain.cost.per_week(model.calendar.weeks),
        changes: chain.moves.iter().map(line).collect(),
    };
    Ok(held.chain(&held.wish(question.day, question.period)?).map(offer))
}
