//! The complete search on a timetable: the problem as a constraint network, and its solutions as
//! bookings.
//!
//! Each meeting has a variable for its time and, if it takes a room, another for its time and room
//! together. Pairs of meetings share a few binary relations. Rooms, diaries and pigeonholes are
//! propagators.

mod diaries;
mod pairs;
mod pigeonholes;
mod rooms;
mod values;

use self::rooms::{Classes, RoomVariable};
use self::values::Choice;
use super::problem::{Booking, CompiledProblem};
use crate::csp::Settings;
use crate::csp::budget::Stop;
use crate::csp::network::Network;
use crate::csp::search::{Search, Verdict};

/// No network is built whose [`Exact::size`] is above this, which keeps it within a few hundred
/// megabytes.
pub(crate) const LARGEST_NETWORK: u64 = 400_000_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum ExactVerdict {
    /// One booking for each event.
    Possible(Vec<Booking>),
    Impossible,
    OutOfBudget,
}

pub(crate) struct Exact<'p> {
    problem: &'p CompiledProblem<'p>,
    settings: Settings,
    search: Search<'p>,
    times: Vec<Choice<'p>>,
    room_vars: Vec<RoomVariable<'p>>,
    classes: Classes,
    /// The steps of a search that this one replaced.
    earlier_steps: u64,
}

impl<'p> Exact<'p> {
    pub fn new(problem: &'p CompiledProblem<'p>, settings: &Settings) -> Exact<'p> {
        Exact::with_classes(problem, settings, Classes::of_like_rooms(problem))
    }

    /// About how many steps it takes to build the network, and how many bytes it has.
    pub fn size(problem: &CompiledProblem) -> u64 {
        let slots = (problem.days * problem.periods) as u64;
        let (mut size, mut largest) = (0u64, 0);
        for (at, row) in problem.rows.iter().enumerate() {
            let others = row
                .team_rivals
                .iter()
                .map(|&rival| rival as usize)
                .chain(row.linked.iter().map(|linked| linked.row));
            let neighbours: usize = problem
                .rivals(at)
                .chain(others)
                .map(|other| problem.rows[other].events.len())
                .sum();
            for event in row.events.clone() {
                let times = problem.variants_of(event).len() as u64 * slots;
                let bookings = times * problem.rooms_of(event).len() as u64;
                size += neighbours as u64 * (64 + 4 * times) + 24 * bookings;
                largest = largest.max(times.saturating_mul(bookings / 4 + 2 * times));
            }
        }
        size.saturating_add(largest)
    }

    fn with_classes(
        problem: &'p CompiledProblem<'p>,
        settings: &Settings,
        classes: Classes,
    ) -> Exact<'p> {
        let mut network = Network::default();
        let times: Vec<Choice> = (0..problem.events.len())
            .map(|event| Choice::of_time(&mut network, problem, event))
            .collect();
        let room_vars = rooms::add(&mut network, problem, &times, &classes);
        let mut booked = times.clone();
        room_vars
            .iter()
            .filter(|room_var| room_var.part.is_none())
            .for_each(|room_var| booked[room_var.choice.event] = room_var.choice.clone());
        pairs::add(&mut network, problem, &times, &booked);
        diaries::add(&mut network, problem, &times, &booked);
        pigeonholes::add(&mut network, problem, &times, &room_vars, &classes);
        let search = Search::new(network, settings);
        Exact {
            problem,
            settings: settings.clone(),
            search,
            times,
            room_vars,
            classes,
            earlier_steps: 0,
        }
    }

    /// Tries the times of these bookings first. There is one for each event, placed or not.
    pub fn start_from(&mut self, bookings: &[Booking]) {
        let events: Vec<usize> = (0..self.times.len()).collect();
        for twins in events.chunk_by(|&a, &b| self.problem.are_twins(a, b)) {
            let mut values: Vec<usize> = twins
                .iter()
                .filter_map(|&event| self.times[event].value_of(bookings[event].place))
                .collect();
            values.sort_unstable();
            twins
                .iter()
                .zip(values)
                .for_each(|(&event, value)| self.search.hint(self.times[event].var, value));
        }
    }

    /// Searches on for about `steps` more steps.
    pub fn run(&mut self, steps: u64, stop: &Stop) -> ExactVerdict {
        let values = match self.search.run(steps, stop) {
            Verdict::Unsatisfiable => return ExactVerdict::Impossible,
            Verdict::OutOfBudget => return ExactVerdict::OutOfBudget,
            Verdict::Solution(values) => values,
        };
        let mut bookings: Vec<Booking> =
            self.times.iter().map(|time| time.place(values[time.var.index()]).into()).collect();
        if self.classes.name_rooms(&self.room_vars, &values, &mut bookings) {
            return ExactVerdict::Possible(bookings);
        }
        // A class has a room for each meeting in each period, but long meetings in different weeks
        // can still leave none that is free throughout. Then every room is searched by name.
        let earlier_steps = self.steps();
        *self = Exact {
            earlier_steps,
            ..Exact::with_classes(
                self.problem,
                &self.settings,
                Classes::of_single_rooms(self.problem),
            )
        };
        self.start_from(&bookings);
        self.run(steps, stop)
    }

    pub fn steps(&self) -> u64 {
        self.earlier_steps + self.search.counters().steps
    }

    /// For each event, how often a constraint on its time has failed.
    pub fn weights(&self) -> Vec<f64> {
        self.times.iter().map(|time| self.search.weight(time.var) as f64).collect()
    }
}
