//! A timetable's meetings as a problem's events.
//!
//! A row's pins belong to its first events, while in a timetable any meeting can keep a pin. So an
//! event stands for whichever meeting suits it, and takes that meeting's number.

use super::problem::{Booking, CompiledProblem, Place};
use crate::model::{Meeting, Timetable};

pub(crate) struct EventMap {
    /// For each event, its meeting's place in the timetable's list.
    pub meetings: Vec<Option<usize>>,
    /// For each event, where its meeting is. It has no place if it has no meeting, or may not be
    /// there even alone.
    pub bookings: Vec<Booking>,
    numbers: Vec<usize>,
}

impl EventMap {
    pub fn new(problem: &CompiledProblem, timetable: &Timetable) -> EventMap {
        let mut of_row = vec![Vec::new(); problem.rows.len()];
        for (at, meeting) in timetable.meetings.iter().enumerate() {
            if let Some(row) = problem.row_of(meeting.lesson) {
                of_row[row].push((at, meeting));
            }
        }
        let mut event_map =
            EventMap { meetings: Vec::new(), bookings: Vec::new(), numbers: Vec::new() };
        for (row, mut meetings) in of_row.into_iter().enumerate() {
            meetings.sort_by_key(|(_, meeting)| meeting.n);
            meetings.dedup_by_key(|(_, meeting)| meeting.n);
            meetings
                .retain(|(_, meeting)| (1..=problem.rows[row].events.len()).contains(&meeting.n));
            event_map.add_row(problem, row, &meetings);
        }
        event_map
    }

    /// The timetable of one booking for each event, in which each meeting keeps its number.
    pub fn timetable(&self, problem: &CompiledProblem, bookings: &[Booking]) -> Timetable {
        let placed = bookings.iter().enumerate().filter(|(_, booking)| booking.place.is_placed());
        let mut meetings: Vec<_> =
            placed.map(|(event, booking)| self.meeting(problem, event, booking)).collect();
        meetings.sort_by_key(|meeting| (meeting.lesson, meeting.n));
        Timetable { meetings }
    }

    pub fn meeting(&self, problem: &CompiledProblem, event: usize, booking: &Booking) -> Meeting {
        Meeting { n: self.numbers[event], ..problem.meeting(event, booking) }
    }

    fn add_row(&mut self, problem: &CompiledProblem, row: usize, meetings: &[Listed]) {
        let events = problem.rows[row].events.clone();
        let pinnings = events
            .clone()
            .flat_map(|event| problem.variants_of(event))
            .map(|variant| variant.pinning)
            .max()
            .unwrap_or(0);
        let booked = |pairs: &Vec<Pair>| pairs.iter().filter(|pair| pair.1.is_some()).count();
        let each = (0..=pinnings).rev().map(|pinning| pair_off(problem, row, pinning, meetings));
        let pairs = each.max_by_key(booked).unwrap_or_default();
        let mut spare =
            (1..=events.len()).filter(|&n| meetings.iter().all(|(_, meeting)| meeting.n != n));
        for (listed, booking) in pairs {
            self.meetings.push(listed.map(|(at, _)| at));
            self.bookings.push(booking.unwrap_or(Place::default().into()));
            self.numbers.push(
                listed.map(|(_, meeting)| meeting.n).or_else(|| spare.next()).unwrap_or_default(),
            );
        }
    }
}

/// A meeting with its place in the timetable's list.
type Listed<'t> = (usize, &'t Meeting);
type Pair<'t> = (Option<Listed<'t>>, Option<Booking>);

/// Gives each event of a row a meeting of its own frequency: one that it can have as it is, or else
/// one whose time it can have, or else any.
fn pair_off<'t>(
    problem: &CompiledProblem,
    row: usize,
    pinning: u16,
    meetings: &[Listed<'t>],
) -> Vec<Pair<'t>> {
    let (lesson, events) = (problem.lesson_of(row), problem.rows[row].events.clone());
    let booking = |event, meeting| {
        problem.bookings_for(event, meeting).find(|booking| booking.place.pinning == pinning)
    };
    let has_time = |event, meeting: &Meeting| {
        problem.variants_of(event).iter().any(|variant| {
            variant.pinning == pinning && variant.can_start(meeting.day, meeting.period)
        })
    };
    let tests: [&dyn Fn(usize, &'t Meeting) -> bool; 3] = [
        &|event, meeting| booking(event, meeting).is_some(),
        &|event, meeting| has_time(event, meeting),
        &|_, _| true,
    ];
    let mut left = meetings.to_vec();
    let mut pairs = vec![(None, None); events.len()];
    for suits in tests {
        for (event, pair) in events.clone().zip(&mut pairs).filter(|(_, pair)| pair.0.is_none()) {
            let cycle = lesson.cycle(problem.events[event].number);
            let found = left
                .iter()
                .position(|(_, meeting)| lesson.cycle(meeting.n) == cycle && suits(event, meeting));
            if let Some(listed) = found.map(|at| left.remove(at)) {
                *pair = (Some(listed), booking(event, listed.1));
            }
        }
    }
    pairs
}
