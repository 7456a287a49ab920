//! Clause learning on a timetable: the problem as a formula, and its solutions as bookings.
//!
//! There is a Boolean for each row and start. Rooms are at first only counted, and the rules that
//! look at them left out. A refutation is then a proof, but a solution may need mending. Where that
//! fails, [`Learner::name_rooms`] adds the rest, and solutions are timetables.
//!
//! A fact can have a *switch*: a literal under which it holds. One formula then answers for any set
//! of those facts, and each refutation says which of them it needed.

mod clashes;
mod counted_rooms;
mod links;
mod named_rooms;
mod room_matching;
mod routes;
mod rules;
mod starts;
mod switches;
#[cfg(test)]
mod tests;
mod weeks;

pub(crate) use switches::{can_switch, problem_to_switch};

use self::counted_rooms::CountedRooms;
use self::named_rooms::NamedRooms;
use self::rules::{Stage, Versions};
use self::starts::Starts;
use self::switches::Switches;
use super::event_map::EventMap;
use super::problem::{Booking, CompiledProblem};
use crate::csp::budget::Stop;
use crate::model::{Fact, Timetable};
use crate::sat::{Answer, Formula, Lit};

/// No formula may take more memory than this, by its own count.
pub(crate) const MOST_BYTES: u64 = 500_000_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Learnt {
    /// One booking for each event. Until rooms are named, some may lack a place, or break a rule
    /// that looks at rooms.
    Places(Vec<Booking>),
    /// These of the switches cannot all be on.
    Refuted(Vec<Lit>),
    Paused,
}

pub(crate) struct Learner<'p> {
    problem: &'p CompiledProblem<'p>,
    formula: Formula,
    switches: Switches,
    starts: Starts,
    versions: Versions,
    counted_rooms: CountedRooms,
    named_rooms: Option<NamedRooms>,
}

impl<'p> Learner<'p> {
    /// `None` if the formula is too large, or time ran out. Each of the `switched` facts must be
    /// one that [`can_switch`], and closures among them need a [`problem_to_switch`].
    pub fn new(
        problem: &'p CompiledProblem<'p>,
        switched: &[Fact],
        seed: u64,
        stop: &Stop,
    ) -> Option<Learner<'p>> {
        (Learner::size(problem) <= MOST_BYTES).then_some(())?;
        let mut formula = Formula::new(seed, MOST_BYTES, stop);
        let switches = Switches::new(problem, switched, &mut formula);
        let starts = Starts::new(problem, &switches, &mut formula);
        let (versions, counted_rooms) =
            (Versions::new(problem, &switches), CountedRooms::new(problem));
        let mut learner = Learner {
            problem,
            formula,
            switches,
            starts,
            versions,
            counted_rooms,
            named_rooms: None,
        };
        learner.write_closures();
        learner.write_rules(Stage::Times);
        learner.write_clashes();
        learner.count_scarce_rooms();
        (!learner.formula.is_cut_short()).then_some(learner)
    }

    /// A low guess of the formula's bytes, which is also about the work of writing it.
    pub fn size(problem: &CompiledProblem) -> u64 {
        let of_row = |row: usize| {
            let variants = &problem.variants[problem.variants_of_row(row)];
            let starts: usize = variants.iter().map(|variant| variant.times().count()).sum();
            let own = &problem.rows[row];
            starts as u64 * (600 + 40 * own.cliques.len() + 200 * own.linked.len()) as u64
        };
        (0..problem.rows.len()).map(of_row).sum()
    }

    /// The literal under which a fact holds.
    pub fn switch(&self, fact: Fact) -> Lit {
        self.switches.of(fact)
    }

    pub fn problem(&self) -> &'p CompiledProblem<'p> {
        self.problem
    }

    /// Settles a switch for good, which makes every later search quicker.
    pub fn fix(&mut self, switch: Lit) {
        self.formula.require([switch]);
    }

    /// The next search tries the times of this timetable first. The solver goes back to the values
    /// that its variables last had, so one search with those times assumed sets them all.
    pub fn start_from(&mut self, timetable: &Timetable, stop: &Stop) {
        let bookings = EventMap::new(self.problem, timetable).bookings;
        let taken = self.starts.lits_of(self.problem, &bookings);
        self.formula.search(&taken, self.formula.bytes(), stop);
    }

    /// Searches on for about `work` more, with these switches on.
    pub fn run(&mut self, on: &[Lit], work: u64, stop: &Stop) -> Learnt {
        let end = self.work().saturating_add(work);
        loop {
            match self.formula.search(on, end.saturating_sub(self.work()), stop) {
                Answer::Paused => return Learnt::Paused,
                Answer::Refuted(needed) => return Learnt::Refuted(needed),
                Answer::Satisfied => {}
            }
            let taken = self.starts.taken(self.problem, &self.formula);
            if let Some(rooms) = &self.named_rooms {
                return Learnt::Places(rooms.bookings(&self.starts, &taken, &self.formula));
            }
            let (bookings, crowded) = room_matching::give_rooms(self.problem, &self.starts, &taken);
            if !self.count_rooms(crowded) {
                return Learnt::Places(bookings);
            }
        }
    }

    /// Adds each room by name, with the rules that look at rooms. Says whether that is news: it is
    /// not if they are named already, or if there is no memory for it.
    pub fn name_rooms(&mut self) -> bool {
        let is_new = self.named_rooms.is_none()
            && self.formula.bytes() + NamedRooms::size(self.problem, &self.starts) <= MOST_BYTES;
        if is_new {
            self.write_named_rooms();
            self.write_rules(Stage::Rooms);
            self.write_travel();
        }
        is_new
    }

    /// Whether it has run out of memory since it was made, and can answer no more.
    pub fn is_spent(&self) -> bool {
        self.formula.is_cut_short()
    }

    pub fn bytes(&self) -> u64 {
        self.formula.bytes()
    }

    /// The work of writing and searching so far, in the engine's steps.
    pub fn work(&self) -> u64 {
        self.formula.work()
    }
}
