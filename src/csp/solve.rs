//! Runs the searches on a problem, and checks what they find against the constraints as they were
//! stated.

use super::boards::NetworkBoard;
use super::budget::Stop;
use super::domains::Halt;
use super::meter::Counters;
use super::nrs::{Ending, Nrs, Tuning};
use super::problem::{Compiled, Problem, compile};
use super::report::{Answer, Report, Solution};
use super::search::{Search, Verdict};
use super::settings::{Method, Settings};

/// The steps of the first round, a fraction of a millisecond. Each round is half as long again as
/// the last.
const FIRST_ROUND: u64 = 100_000;

impl Problem {
    /// Finds a solution or proves that there is none.
    pub fn solve(&self, settings: &Settings) -> Report {
        let stop = settings.stop();
        let uses_mac = matches!(settings.method, Method::Both | Method::Mac | Method::Learning);
        let settings = &Settings { structure: settings.structure && uses_mac, ..settings.clone() };
        let Some(Compiled { network, wide, is_colouring }) = compile(self, settings, true, &stop)
        else {
            return Report::new(Answer::Unknown, Counters::default());
        };
        let mut search = Search::new(network, settings);
        if uses_mac && search.propagate(settings.step_limit(), &stop).is_err()
            || !uses_mac && search.root().is_none()
        {
            return self.report(search.run(0, &stop), search.counters());
        }
        // NRS is at home among "not equal" constraints, and gropes in the dark where a constraint
        // has many variables.
        let share = if is_colouring {
            1.0
        } else if wide.is_empty() {
            1.0 / 8.0
        } else {
            1.0 / 64.0
        };
        let board = search.root().filter(|_| settings.method != Method::Mac);
        let board = board.map(|(graph, domains)| NetworkBoard::new(self, graph, domains, wide));
        let mut race = Race { search, board, settings, stop, nrs_steps: 0 };
        let verdict = race.run(share);
        self.report(verdict, race.counters())
    }

    /// Counts the solutions, with the complete search whatever the settings' method.
    pub fn count(&self, settings: &Settings) -> Report {
        let stop = settings.stop();
        let Some(compiled) = compile(self, settings, false, &stop) else {
            return Report::new(Answer::Unknown, Counters::default());
        };
        let mut search = Search::new(compiled.network, settings);
        let (mut first, mut found) = (None, 0);
        let last = loop {
            match search.run(settings.step_limit().saturating_sub(search.counters().steps), &stop) {
                solution @ Verdict::Solution(_) => {
                    first.get_or_insert(solution);
                    found += 1;
                }
                last => break last,
            }
        };
        let solutions = (last == Verdict::Unsatisfiable).then_some(found);
        Report { solutions, ..self.report(first.unwrap_or(last), search.counters()) }
    }

    /// Propagates once, without search. Also gives the number of values left, if propagation ran to
    /// its end.
    pub(crate) fn propagate(&self, settings: &Settings) -> (Report, Option<usize>) {
        let stop = settings.stop();
        let Some(compiled) = compile(self, settings, false, &stop) else {
            return (Report::new(Answer::Unknown, Counters::default()), None);
        };
        let mut search = Search::new(compiled.network, settings);
        let left = search.propagate(settings.step_limit(), &stop);
        let left = left.map(|domains| domains.vars().map(|var| domains.size(var)).sum());
        let answer =
            if left == Err(Halt::Wipeout) { Answer::Unsatisfiable } else { Answer::Unknown };
        (Report::new(answer, search.counters()), left.ok())
    }

    fn report(&self, verdict: Verdict, counters: Counters) -> Report {
        let answer = match verdict {
            Verdict::Solution(values) => {
                let numbers: Vec<i64> = values
                    .iter()
                    .zip(&self.domains)
                    .map(|(&value, numbers)| numbers[value])
                    .collect();
                if self.is_solution(&numbers) {
                    Answer::Satisfiable(Solution(numbers))
                } else {
                    Answer::Unknown
                }
            }
            Verdict::Unsatisfiable => Answer::Unsatisfiable,
            Verdict::OutOfBudget => Answer::Unknown,
        };
        Report::new(answer, counters)
    }
}

/// NRS and MAC in turn, or one of them alone.
struct Race<'a> {
    search: Search<'a>,
    board: Option<NetworkBoard<'a>>,
    settings: &'a Settings,
    stop: Stop,
    nrs_steps: u64,
}

impl Race<'_> {
    /// NRS gets `share` steps for each one of MAC's.
    fn run(&mut self, share: f64) -> Verdict {
        match self.settings.method {
            Method::Mac | Method::Learning => {
                return self.search.run(self.steps_left(), &self.stop);
            }
            Method::NrsPublished => {
                return self.nrs(Tuning::PUBLISHED, self.settings.seed, u64::MAX);
            }
            Method::Both | Method::Nrs => {}
        }
        let (mut round, mut steps) = (0, FIRST_ROUND);
        while self.steps_left() > 0 && !self.stop.is_due() {
            let seed = self.settings.seed.wrapping_mul(1000).wrapping_add(round);
            let both = self.settings.method == Method::Both;
            let mut verdict = self.nrs(
                tuning(round),
                seed,
                if both { (steps as f64 * share) as u64 } else { steps },
            );
            if both && verdict == Verdict::OutOfBudget {
                verdict = self.search.run(steps.min(self.steps_left()), &self.stop);
            }
            if verdict != Verdict::OutOfBudget {
                return verdict;
            }
            (round, steps) = (round + 1, steps.saturating_add(steps / 2));
        }
        Verdict::OutOfBudget
    }

    /// One run of NRS from an empty board.
    fn nrs(&mut self, tuning: Tuning, seed: u64, steps: u64) -> Verdict {
        let steps = steps.min(self.steps_left());
        let Some(board) = &mut self.board else { return Verdict::OutOfBudget };
        let limit = board.work().saturating_add(steps);
        board.clear();
        let mut nrs = Nrs::new(board, tuning, seed);
        let mut ending = Ending::Paused;
        while ending == Ending::Paused && board.work() < limit && !self.stop.is_due() {
            ending = nrs.run(board, 64, &self.stop);
        }
        self.nrs_steps += nrs.steps();
        if ending == Ending::Solved {
            Verdict::Solution(board.values())
        } else {
            Verdict::OutOfBudget
        }
    }

    fn counters(&self) -> Counters {
        let counters = self.search.counters();
        let steps = counters.steps + self.board.as_ref().map_or(0, NetworkBoard::work);
        Counters { steps, nrs_steps: self.nrs_steps, ..counters }
    }

    fn steps_left(&self) -> u64 {
        self.settings.step_limit().saturating_sub(self.counters().steps)
    }
}

/// Settings that fail on different problems, so the rounds rotate them.
fn tuning(round: u64) -> Tuning {
    Tuning { inherited: [0.03, 0.01, 0.1][(round % 3) as usize], ..Tuning::DAMPED }
}
