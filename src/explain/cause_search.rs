//! The search for every cause: repair what is known, solve again, and see what is still in the way.

use super::change::Change;
use super::comfort_causes::with_eased;
use super::conflict::{Conflict, lessons_in};
use super::nearest::Nearest;
use super::oracle::{Finding, Oracle, without};
use super::repair::{Case, SPARING_WORK, Sandbox};
use super::shrink::{Core, minimise, shrink};
use super::{Explanation, Request};
use crate::model::{Fact, LessonId, Model, Timetable};
use crate::solve::counting::{Scarce, unplaceable};
use crate::solve::decide::{By, Proof};
use crate::solve::problem::Part;
use crate::solve::progress::Progress;

/// The work allowed for deciding the whole repaired input: at first, and after the repairs have
/// been widened.
const WHOLE_WORK: [u64; 2] = [200_000_000, 10_000_000_000];
/// The work allowed for proving a conflict of the repaired input on the input as it stands.
const PROOF_WORK: u64 = 3_000_000_000;
/// The steps of NRS that follow when the repaired timetable, less what needs a repair, is made a
/// partial one.
const STEPS_TO_FILL: u64 = 1000;
/// How often one conflict's repair may grow before the search gives up.
const MOST_ROUNDS: usize = 24;
/// Nobody mends more in one sitting, and each costs a workbook.
const MOST_CONFLICTS: usize = 300;

pub(super) struct CauseSearch<'a> {
    pub request: &'a Request<'a>,
    pub oracle: Oracle<'a>,
    pub sandbox: Sandbox<'a>,
    pub cases: Vec<Case>,
    proved_by: Option<By>,
}

impl<'a> CauseSearch<'a> {
    pub fn new(request: &'a Request<'a>, partial: &Timetable) -> CauseSearch<'a> {
        let model = request.problem.model;
        let mut oracle = Oracle::new(model, request.seed, request.stop);
        oracle.remember(partial);
        CauseSearch {
            request,
            oracle,
            sandbox: Sandbox::new(model, &request.names, partial),
            cases: Vec::new(),
            proved_by: None,
        }
    }

    /// Without a proof, it finds causes only if it comes upon one.
    pub fn run(mut self, proof: Option<Proof>, partial: &mut Timetable) -> Explanation {
        let problem = self.request.problem;
        let spare = self.open_first_cases(proof);
        let timetable = self.pursue();
        let (changes, fewer) = (self.first_changes(None), self.changes_without_comforts());
        let solved = timetable.and_then(|timetable| self.ease_comforts(&changes, timetable));
        let is_complete = solved.is_some();
        let nearest = solved.and_then(|(eased, timetable)| {
            self.open_cases_of(&eased, spare.as_ref());
            let gentler = (fewer.len() < changes.len()).then(|| self.solved_with(&fewer)).flatten();
            let (changes, timetable) = gentler.unwrap_or((with_eased(&changes, &eased), timetable));
            Nearest::of(&mut self.sandbox, &changes, &timetable, self.request.improve)
        });
        if let Some(proof) = spare.filter(|_| self.cases.is_empty()) {
            self.open_case_of(&proof);
        }
        let fuller = self.oracle.fullest(problem, STEPS_TO_FILL);
        if fuller.meetings.len() > partial.meetings.len() {
            *partial = fuller;
        }
        let conflicts = self.sandbox.finish(&mut self.oracle, self.cases);
        Explanation {
            conflicts,
            is_complete,
            nearest,
            proved_by: self.proved_by,
            ..Explanation::default()
        }
    }

    /// A first repair keeps the comforts where it can, while the nearest timetable bends those
    /// first. These are the changes that the causes need by themselves.
    fn changes_without_comforts(&mut self) -> Vec<Change> {
        let (oracle, sandbox) = (&mut self.oracle, &mut self.sandbox);
        let fewest = |case: &Case| {
            let first = case.first_changes().to_vec();
            if sandbox.comforts.is_empty() || first.len() < 2 {
                return first;
            }
            minimise(first, oracle.stop, |rest, _| {
                let finding =
                    sandbox.with(rest, |model| oracle.ask(model, case.facts(), SPARING_WORK));
                matches!(finding, Finding::Possible(_)).then(|| rest.to_vec())
            })
        };
        self.cases.iter().flat_map(fewest).collect()
    }

    /// The changes with the comforts that must bend too, and a timetable for all those.
    fn solved_with(&mut self, changes: &[Change]) -> Option<(Vec<Change>, Timetable)> {
        let (part, oracle) = (self.without_comforts(self.request.problem.model), &mut self.oracle);
        let finding =
            self.sandbox.with(changes, |model| oracle.ask_of_part(model, &part, WHOLE_WORK[0]));
        let Finding::Possible(timetable) = finding else { return None };
        let (eased, timetable) = self.ease_comforts(changes, timetable)?;
        Some((with_eased(changes, &eased), timetable))
    }

    /// Gives the proof back if it may rest on a comfort, since those have their turn later.
    fn open_first_cases(&mut self, proof: Option<Proof>) -> Option<Proof> {
        let problem = self.request.problem;
        // One larger room would hide all lessons that are too large, so these are listed before
        // anything is repaired.
        for shortage in unplaceable(problem).take(MOST_CONFLICTS) {
            let facts =
                self.without_comforts(problem.model).about(problem.model, &shortage.lessons);
            self.open_case_of(&Proof { facts, shortage: Some(shortage), by: By::Counting });
        }
        let proof = proof.filter(|_| self.cases.is_empty())?;
        if self.sandbox.comforts.iter().any(|&id| proof.facts.contains(&Fact::Rule(id))) {
            return Some(proof);
        }
        self.open_case_of(&proof);
        None
    }

    fn open_case_of(&mut self, proof: &Proof) {
        let problem = self.request.problem;
        let core = shrink(&mut self.oracle, problem.model, proof);
        let conflict = Conflict::of_core(&self.oracle, problem, core, &near(proof));
        self.open_case(conflict, proof, &[]);
    }

    fn without_comforts(&self, model: &Model) -> Part {
        let comforts = &self.sandbox.comforts;
        if comforts.is_empty() { Part::Whole } else { without(model.facts(), comforts) }
    }

    /// Goes on until the repaired input has a timetable without its comforts.
    fn pursue(&mut self) -> Option<Timetable> {
        let (mut patience, part) = (0, self.without_comforts(self.request.problem.model));
        while self.cases.iter().all(|case| !case.repairs.is_empty() && case.rounds <= MOST_ROUNDS) {
            let changes = self.first_changes(None);
            let oracle = &mut self.oracle;
            let (finding, core) = self.sandbox.with(&changes, |repaired| {
                let finding = oracle.ask_of_part(repaired, &part, WHOLE_WORK[patience]);
                let core = if let Finding::Impossible(proof) = &finding {
                    Some(shrink(oracle, repaired, proof))
                } else {
                    None
                };
                (finding, core)
            });
            match (finding, core) {
                (Finding::Possible(timetable), _) => return Some(timetable),
                (Finding::Impossible(proof), Some(core))
                    if self.cases.len() < MOST_CONFLICTS && !self.oracle.stop.is_due() =>
                {
                    self.take_up(&proof, core, &changes);
                }
                (Finding::Unknown(contested), _) if patience == 0 => {
                    patience = 1;
                    self.widen(&contested);
                }
                _ => break,
            }
        }
        None
    }

    /// The changes of every first repair, but for one case's.
    pub fn first_changes(&self, except: Option<usize>) -> Vec<Change> {
        let cases = self.cases.iter().enumerate().filter(|&(at, _)| Some(at) != except);
        cases.flat_map(|(_, case)| case.first_changes()).cloned().collect()
    }

    /// Files a conflict of the repaired input: as a cause of its own, or as more of a known one.
    fn take_up(&mut self, proof: &Proof, core: Core, changes: &[Change]) {
        let problem = self.request.problem;
        let in_repaired = core.facts.clone();
        let is_known = |case: &Case| {
            case.conflict.facts.iter().all(|fact| in_repaired.binary_search(fact).is_ok())
        };
        let conflict = (!self.cases.iter().any(is_known))
            .then(|| self.as_stated(core, changes))
            .flatten()
            .map(|core| Conflict::of_core(&self.oracle, problem, core, &near(proof)));
        let twin = conflict.as_ref().and_then(|conflict| {
            self.cases.iter().position(|case| is_same_shortage(&case.conflict, conflict))
        });
        match (conflict, twin) {
            (Some(conflict), None) => self.open_case(conflict, proof, changes),
            _ => {
                let at = twin.unwrap_or_else(|| self.closest(&in_repaired));
                self.cases[at].extend(&in_repaired, &near(proof));
                self.repair(at);
            }
        }
    }

    /// A core of the repaired input as a conflict of the input itself, unless it comes down to one
    /// that is mended.
    pub fn as_stated(&mut self, core: Core, changes: &[Change]) -> Option<Core> {
        let model = self.request.problem.model;
        let lessons: Vec<LessonId> = lessons_in(&core.facts).collect();
        let is_touched = |change: &Change| change.bears_on(model, &core.facts, &lessons);
        if !changes.iter().any(is_touched) {
            return Some(core);
        }
        let Finding::Impossible(proof) = self.oracle.ask(model, &core.facts, PROOF_WORK) else {
            return None;
        };
        let stated = shrink(&mut self.oracle, model, &proof);
        let oracle = &mut self.oracle;
        let remains = stated.facts == core.facts
            || self.sandbox.with(changes, |repaired| {
                matches!(oracle.ask(repaired, &stated.facts, PROOF_WORK), Finding::Impossible(_))
            });
        let is_apart =
            |case: &Case| !lessons_in(&stated.facts).any(|lesson| case.has(Fact::Lesson(lesson)));
        let is_new = self.cases.iter().all(|case| case.conflict.facts != stated.facts);
        (is_new && (remains || self.cases.iter().all(is_apart))).then_some(stated)
    }

    /// The case whose repair has most to do with these facts.
    pub fn closest(&self, facts: &[Fact]) -> usize {
        let (model, lessons) = (self.request.problem.model, lessons_in(facts).collect::<Vec<_>>());
        let nearness = |case: &Case| {
            let bears =
                case.first_changes().iter().any(|change| change.bears_on(model, facts, &lessons));
            (bears, facts.iter().filter(|&&fact| case.has(fact)).count())
        };
        (0..self.cases.len()).max_by_key(|&at| nearness(&self.cases[at])).unwrap_or(0)
    }

    /// The repaired input is undecided. If the search fought over a known conflict's lessons, its
    /// repair may be too tight for the rest, so it is made again with all of the input in view.
    fn widen(&mut self, contested: &[LessonId]) {
        let hottest: Vec<Fact> = contested.iter().take(8).map(|&id| Fact::Lesson(id)).collect();
        let at = self.closest(&hottest);
        if self.cases.get(at).is_some_and(|case| hottest.iter().any(|&fact| case.has(fact))) {
            let others = self.first_changes(Some(at));
            self.sandbox.repair_in_whole(&mut self.oracle, &mut self.cases[at], &others);
        }
    }

    fn open_case(&mut self, conflict: Conflict, proof: &Proof, others: &[Change]) {
        let mut case = Case::new(conflict, &near(proof));
        self.sandbox.repair(&mut self.oracle, &mut case, others);
        self.add_case(case, proof);
    }

    pub fn add_case(&mut self, case: Case, proof: &Proof) {
        self.proved_by.get_or_insert(proof.by);
        self.cases.push(case);
        (self.request.listener)(Progress::Explaining { conflicts: self.cases.len() });
    }

    fn repair(&mut self, at: usize) {
        let others = self.first_changes(Some(at));
        self.sandbox.repair(&mut self.oracle, &mut self.cases[at], &others);
    }
}

/// The lessons that a count found short, which are often more than a minimal conflict has.
pub(super) fn near(proof: &Proof) -> Vec<LessonId> {
    proof.shortage.as_ref().map(|shortage| shortage.lessons.clone()).unwrap_or_default()
}

fn is_same_shortage(known: &Conflict, new: &Conflict) -> bool {
    known.shortage().zip(new.shortage()).is_some_and(|(known, new)| {
        let shared =
            new.lessons.iter().filter(|lesson| known.lessons.binary_search(lesson).is_ok()).count();
        known.scarce == new.scarce
            && shared > 0
            && (new.scarce != Scarce::SharedPeriods || 2 * shared > new.lessons.len())
    })
}
