//! Proofs by counting: some meetings need more periods, rooms, days or lecturers than they can
//! reach.
//!
//! No local consistency sees such a pigeonhole in useful time, and Hall's theorem sees it at once.
//! Each argument relaxes the problem, so a shortage is a proof, and finding none proves nothing.

mod allowances;
mod cliques;
mod days;
mod fullest_week;
mod hall;
mod least_loads;
mod lecturers;
mod needs;
mod pools;
mod rooms;
#[cfg(test)]
pub(crate) mod tests;

pub(crate) use cliques::{clash_graph, maximal_cliques, only_room};
pub(crate) use days::sets_days_apart;
pub(crate) use needs::cover;

use self::hall::{Demand, HallSet, Pigeonholes};
use self::needs::Needs;
use super::problem::{CompiledProblem, Owner, Part};
use crate::model::{LecturerId, LessonId, RoomId, RuleId, Weeks, bits};

/// What there is too little of.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Scarce {
    /// A meeting has no time and room even alone.
    Place,
    /// The periods of one person, or of lessons that one rule keeps apart.
    Periods(Owner),
    /// Periods for lessons that clash in pairs, or for the meetings of one lesson.
    SharedPeriods,
    /// The periods that these rules leave of someone's week.
    Allowance(Owner, Vec<RuleId>),
    /// Days for meetings that this rule keeps apart.
    Days(RuleId),
    /// Periods for lessons of which this rule allows only so many at once.
    AtOnce(RuleId),
    Rooms(Vec<RoomId>),
    /// The periods of these rooms, counting the pause that the rule puts after each meeting and
    /// each day.
    Turnaround(RuleId, Vec<RoomId>),
    /// Periods for those whom the rules give a least load. Each claim may be rounded up to whole
    /// lessons.
    Teaching {
        owners: Vec<Owner>,
        rules: Vec<RuleId>,
        is_rounded: bool,
    },
    /// The periods of the lecturers that some lessons choose from.
    Lecturers(Vec<LecturerId>),
    /// Likewise, given that a lecturer takes all of a lesson's meetings or none.
    WholeLessons(Vec<LecturerId>),
    /// What these rules leave of such lecturers' weeks.
    Pool {
        lecturers: Vec<LecturerId>,
        rules: Vec<RuleId>,
        /// Whether each one's share is rounded down to whole lessons.
        is_rounded: bool,
        /// Those of the shortage's lessons that are there only because a rule needs a whole week.
        uncounted: Vec<LessonId>,
    },
}

/// A count that does not add up.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Shortage {
    pub scarce: Scarce,
    /// Sorted.
    pub lessons: Vec<LessonId>,
    pub needed: usize,
    pub available: usize,
    /// What is counted: single periods, or stretches of this many.
    pub stretch: usize,
    /// The count is summed over `turns` weeks, each standing for some of these.
    pub weeks: Weeks,
    pub turns: usize,
}

type Argument<'p> = fn(&Count<'p>, &mut u64) -> Option<Shortage>;

/// The first shortage that about `budget` steps find, the easiest to understand first. Takes the
/// steps from `budget`.
pub(crate) fn count(problem: &CompiledProblem, budget: &mut u64) -> Option<Shortage> {
    unplaceable(problem).next().or_else(|| {
        let counts = Count::of_each_window(problem, budget);
        let arguments = [
            Count::people,
            Count::allowances,
            Count::days_apart,
            Count::at_once,
            Count::lecturers,
            Count::rooms,
            Count::turnarounds,
            Count::least_loads,
            Count::fullest_weeks,
            Count::pools,
        ];
        first_of(&arguments, &counts, budget)
            .or_else(|| lessons_that_clash_in_pairs(problem, &counts, budget))
    })
}

/// As [`count`], with only the quickest arguments: each meeting alone, and each person's load.
pub(crate) fn count_loads(problem: &CompiledProblem, budget: &mut u64) -> Option<Shortage> {
    unplaceable(problem).next().or_else(|| {
        first_of(
            &[Count::people, Count::allowances],
            &Count::of_each_window(problem, budget),
            budget,
        )
    })
}

fn first_of<'p>(
    arguments: &[Argument<'p>],
    counts: &[Count<'p>],
    budget: &mut u64,
) -> Option<Shortage> {
    arguments.iter().find_map(|argument| counts.iter().find_map(|count| argument(count, budget)))
}

/// A shortage for each lesson with a meeting that has no place even alone.
pub(crate) fn unplaceable<'p>(problem: &'p CompiledProblem) -> impl Iterator<Item = Shortage> + 'p {
    let rows = problem
        .rows
        .iter()
        .filter(|row| row.events.clone().any(|event| problem.variants_of(event).is_empty()));
    rows.map(|row| Shortage {
        scarce: Scarce::Place,
        lessons: vec![row.lesson],
        needed: 1,
        available: 0,
        stretch: 1,
        weeks: problem.model.calendar.term(),
        turns: 1,
    })
}

fn lessons_that_clash_in_pairs(
    problem: &CompiledProblem,
    counts: &[Count],
    budget: &mut u64,
) -> Option<Shortage> {
    let graph = clash_graph(problem, budget)?;
    let mut found = None;
    maximal_cliques(&graph, budget, &mut |rows, budget| {
        found = counts
            .iter()
            .find_map(|count| count.one_at_a_time(rows, Scarce::SharedPeriods, budget));
        found.is_none()
    });
    found
}

/// Takes steps from a budget, and says whether any are left.
fn spend(budget: &mut u64, steps: usize) -> bool {
    *budget = budget.saturating_sub(steps as u64);
    *budget > 0
}

/// The arguments, for the weeks of some layers taken together.
struct Count<'p> {
    problem: &'p CompiledProblem<'p>,
    window: u64,
    needs: Needs,
}

impl<'p> Count<'p> {
    fn of_each_window(problem: &'p CompiledProblem<'p>, budget: &mut u64) -> Vec<Count<'p>> {
        let count = |window| {
            spend(budget, problem.variants.len() * problem.days * 4).then(|| Count {
                problem,
                window,
                needs: Needs::new(problem, window),
            })
        };
        needs::windows(problem).into_iter().map_while(count).collect()
    }

    fn turns(&self) -> usize {
        self.window.count_ones() as usize
    }

    /// The length of a set of periods: one mask for each day of each of the window's layers.
    fn lines(&self) -> usize {
        self.turns() * self.problem.days
    }

    fn people(&self, budget: &mut u64) -> Option<Shortage> {
        let mut alone = (0..self.problem.rows.len() as u32)
            .filter(|&row| self.problem.rows[row as usize].cliques.is_empty());
        (self.problem.cliques.iter())
            .find_map(|clique| {
                let shortage =
                    self.one_at_a_time(&clique.rows, Scarce::Periods(clique.owner), budget)?;
                Some(self.in_stretches(&shortage, clique.owner).unwrap_or(shortage))
            })
            .or_else(|| {
                alone.find_map(|row| self.one_at_a_time(&[row], Scarce::SharedPeriods, budget))
            })
    }

    /// A person's shortage of periods as one of stretches, where the lessons are all long and
    /// cannot use every free period.
    fn in_stretches(&self, shortage: &Shortage, owner: Owner) -> Option<Shortage> {
        let (problem, Owner::Person(person)) = (self.problem, owner) else { return None };
        let calendar = &problem.model.calendar;
        let closures = Part::Whole.closed_for(problem.model, person).chain([&calendar.breaks]);
        let closed = problem.layers.masks(closures);
        let days = bits(self.window).flat_map(|at| &closed[at * problem.days..][..problem.days]);
        let free: u32 = days.map(|closed| (calendar.whole_day() & !closed).count_ones()).sum();
        let rows = shortage.lessons.iter().filter_map(|&lesson| problem.row_of(lesson));
        let rows: Vec<u32> = rows.map(|row| row as u32).collect();
        let shortest = self.needs.of_rows(&rows).map(|need| need.length).min()?;
        (shortage.stretch == 1 && shortest > 1 && shortage.available != free as usize)
            .then_some(())?;
        let demands = self.needs.of_rows(&rows).map(|need| need.demand(&[0])).collect();
        let holes =
            Pigeonholes { lines: self.lines(), open: vec![u64::MAX; self.lines()], demands };
        let hall_set = holes.hall_set_in_stretches(&mut { u64::MAX })?;
        Some(self.shortage_of(hall_set, |_| Scarce::Periods(owner)))
    }

    /// Hall's theorem for rows of which no two meetings overlap.
    fn one_at_a_time(&self, rows: &[u32], scarce: Scarce, budget: &mut u64) -> Option<Shortage> {
        let needs = self.needs.of_rows(rows);
        let (load, least_room) = needs.clone().fold((0, usize::MAX), |(load, least), need| {
            (load + need.meetings * (2 * need.length - 1), least.min(need.room))
        });
        // A meeting spoils fewer than twice its length for a longer one, so such a load is far from
        // any bound.
        if !spend(budget, 4 * rows.len()) || load <= least_room {
            return None;
        }
        let demands = needs.map(|need| need.demand(&[0])).collect();
        self.fit(
            Pigeonholes { lines: self.lines(), open: vec![u64::MAX; self.lines()], demands },
            |_| scarce,
            budget,
        )
    }

    /// The shortage, if the demands do not fit. `scarce` names the resources that they reach.
    fn fit(
        &self,
        holes: Pigeonholes,
        scarce: impl FnOnce(Vec<u16>) -> Scarce,
        budget: &mut u64,
    ) -> Option<Shortage> {
        Some(self.shortage_of(holes.hall_set(budget)?, scarce))
    }

    fn shortage_of(&self, hall_set: HallSet, scarce: impl FnOnce(Vec<u16>) -> Scarce) -> Shortage {
        let shortage = self.shortage(
            scarce(hall_set.resources),
            hall_set.rows,
            hall_set.needed,
            hall_set.available,
        );
        Shortage { stretch: hall_set.stretch, ..shortage }
    }

    fn shortage(
        &self,
        scarce: Scarce,
        rows: impl IntoIterator<Item = u32>,
        needed: usize,
        available: usize,
    ) -> Shortage {
        let mut lessons: Vec<_> =
            rows.into_iter().map(|row| self.problem.rows[row as usize].lesson).collect();
        lessons.sort_unstable();
        lessons.dedup();
        let weeks = self.problem.layers.weeks_in(self.window);
        Shortage { scarce, lessons, needed, available, stretch: 1, weeks, turns: self.turns() }
    }
}
