//! Searches the rows that NRS fought over most, twice as many each time. A part with no timetable
//! proves that the whole has none.

use super::learning::Learning;
use super::{Attempt, By, Decider, NANOSECONDS, NRS_SHARE, Proof, SLICE, setup_work};
use crate::csp::nrs::Ending;
use crate::model::{Fact, LessonId};
use crate::solve::exact::{Exact, ExactVerdict, LARGEST_NETWORK};
use crate::solve::learning::{Learner, Learnt};
use crate::solve::placer::Placer;
use crate::solve::problem::{Check, CompiledProblem, Preferences};

/// A part of at most this many rows that NRS cannot place is most likely impossible, so it is
/// searched for longer.
const SMALL_PART: usize = 40;
const FIRST_PART: usize = 8;

impl Decider<'_> {
    pub(super) fn search_parts(&mut self, budget: &mut u64) -> Option<Proof> {
        let rows: Vec<usize> = self.contested_rows().into_iter().map(|(row, _)| row).collect();
        let mut bonus = (2 * NRS_SHARE * *budget).min(SLICE);
        for size in std::iter::successors(Some(FIRST_PART), |size| Some(2 * size))
            .take_while(|size| 3 * size <= 2 * rows.len())
        {
            if *budget == 0 || self.attempt.stop.is_due() {
                break;
            }
            let facts =
                self.part.about(self.problem.model, &with_whole_weeks(self.problem, &rows[..size]));
            let before = self.work;
            bonus = if size <= SMALL_PART { bonus / 2 } else { 0 };
            let proof = self.search_part(facts, *budget / 2, bonus);
            *budget = budget.saturating_sub(
                (self.work - before).min(*budget / 2 + bonus).saturating_sub(bonus).max(1),
            );
            if proof.is_some() {
                return proof;
            }
        }
        None
    }

    /// Spends about `budget`, and `bonus` more on the search if NRS cannot place the part.
    fn search_part(&mut self, facts: Vec<Fact>, budget: u64, bonus: u64) -> Option<Proof> {
        let Attempt { settings, stop, .. } = self.attempt;
        let problem = CompiledProblem::new(
            self.problem.model,
            &facts.iter().copied().collect(),
            Preferences::Ignored,
        );
        self.work += setup_work(&problem);
        let mut placer = Placer::new(&problem, settings.seed);
        placer.run(3 * problem.events.len() as u64, stop);
        let ending = placer.run_for(budget / 4 * NANOSECONDS, stop);
        self.work += placer.work() / NANOSECONDS;
        if ending == Ending::Solved {
            return None;
        }
        if let Some(proof) = self.count(&problem, &mut ((budget + bonus) / 4)) {
            return Some(proof);
        }
        let (size, steps) = (Exact::size(&problem), budget / 2 + bonus);
        // The whole formula finds a contested part by itself, so this is for inputs without one.
        if matches!(self.learning, Learning::TooLarge) && Learner::size(&problem) <= steps {
            let mut learner = Learner::new(&problem, &[], settings.seed, stop)?;
            let answer = learner.run(&[], steps, stop);
            self.work += learner.work();
            let proof = Proof { facts, shortage: None, by: By::Learning };
            return matches!(answer, Learnt::Refuted(_)).then_some(proof);
        }
        (size <= LARGEST_NETWORK.min(4 * steps)).then_some(())?;
        let mut exact = Exact::new(&problem, settings);
        let answer = exact.run(steps, stop);
        self.work += size / 4 + exact.steps();
        (answer == ExactVerdict::Impossible).then_some(Proof { facts, shortage: None, by: By::Mac })
    }
}

/// The lessons of some rows. The first few bring along the rest of their people's weeks where a
/// rule on gaps or short days would otherwise not bind them.
fn with_whole_weeks(problem: &CompiledProblem, rows: &[usize]) -> Vec<LessonId> {
    let memberships =
        rows[..rows.len() / FIRST_PART].iter().flat_map(|&row| &problem.rows[row].diaries);
    let diaries = memberships.map(|membership| &problem.diaries[membership.diary as usize]);
    let mates = diaries
        .filter(|diary| diary.hard.iter().any(Check::needs_whole_week))
        .flat_map(|diary| &diary.rows);
    let mut lessons: Vec<LessonId> = rows
        .iter()
        .copied()
        .chain(mates.map(|&row| row as usize))
        .map(|row| problem.rows[row].lesson)
        .collect();
    lessons.sort_unstable();
    lessons.dedup();
    lessons
}
