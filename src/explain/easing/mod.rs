//! Which comforts must bend, and how far, for an input that has a timetable without them.
//!
//! Each comfort is taken apart by person, and each piece has *levels*: as stated, then ever easier.
//! A *core* is a set of pieces, each with a level, that cannot all be kept so. Annealing finds a
//! timetable that breaks few pieces. Then piece after piece is tightened, which gives a better
//! timetable or a core, and the least easing that breaks every known core is tried. There is a
//! timetable all along, so the search can stop at any time.

mod counted;
mod hitting;
mod ladder;
mod prober;
mod trial;

pub(super) use ladder::comforts;

use self::prober::{Probe, Prober};
use self::trial::Trial;
use super::change::Change;
use super::oracle::Oracle;
use super::pieces::Pieces;
use crate::model::{Holder, Model, RuleId, Timetable};
use crate::solve::problem::{CompiledProblem, Part, Preferences};

/// The work of NRS before there is a formula.
const FIRST_TRY: u64 = 20_000_000;
const FIRST_TRY_A_MEETING: u64 = 50_000;

/// What one round may spend.
struct Round {
    annealing_a_meeting: u64,
    most_annealing: u64,
    question: u64,
}

/// The second is only for inputs on which the first leaves something in doubt.
const ROUNDS: [Round; 2] = [
    Round { annealing_a_meeting: 100_000, most_annealing: 200_000_000, question: 16_000_000 },
    Round { annealing_a_meeting: 900_000, most_annealing: 500_000_000, question: 50_000_000 },
];
/// A round of tightening ends after so many questions without an answer. Choosing gets the work of
/// as many.
const QUESTIONS_IN_VAIN: u64 = 4;

/// For each piece, by its place in [`Pieces::all`].
type Levels = Vec<usize>;
/// Pieces that cannot all be at or below these levels.
type Core = Vec<(usize, usize)>;

/// A comfort that gives way for some of those whom it is for.
#[derive(Clone, Debug)]
pub(super) struct Eased {
    pub rule: RuleId,
    pub holders: Vec<Holder>,
    pub change: Change,
    /// If it is proved that the rule cannot hold for them while the others are eased no further.
    pub proof: Option<Grounds>,
    /// Any proof that the rule has a part in, however others might be eased to end it.
    pub lead: Option<Grounds>,
}

/// The rules and the people that a proof rests on.
#[derive(Clone, Debug)]
pub(super) struct Grounds {
    pub rules: Vec<RuleId>,
    pub holders: Vec<Holder>,
    /// Those of the rules that are eased for one of these people too.
    pub eased: Vec<RuleId>,
}

/// `timetable` keeps all of the model but its `comforts`. Gives one that keeps them as eased.
pub(super) fn ease(
    model: &Model,
    comforts: &[RuleId],
    oracle: &mut Oracle,
    timetable: Timetable,
) -> (Vec<Eased>, Timetable) {
    let pieces = Pieces::of(model, comforts.iter().copied());
    let problem = CompiledProblem::new(&pieces.model, &Part::Whole, Preferences::Ignored);
    let mut prober = Prober::new(Trial::new(model, &pieces), oracle, timetable);
    // Most often the comforts are no trouble, or none that counting has not seen.
    choose(&mut prober, FIRST_TRY + FIRST_TRY_A_MEETING * problem.events.len() as u64);
    if prober.hoped_for().is_some() {
        prober.write_formula(&problem);
    }
    for Round { annealing_a_meeting, most_annealing, question } in ROUNDS {
        prober.anneal((annealing_a_meeting * problem.events.len() as u64).min(most_annealing));
        choose(&mut prober, question);
        tighten(&mut prober, question, Prober::one_tighter);
    }
    tighten(&mut prober, ROUNDS[0].question, Prober::as_stated_for);
    let eased = prober.eased().into_iter().map(|at| Eased {
        rule: pieces.all[at].1,
        holders: pieces.holders(pieces.all[at].0).to_vec(),
        change: prober.trial.change(at, prober.levels[at]),
        proof: grounds(&prober, at, |core| hitting::forbids(core, &prober.as_stated_for(at))),
        lead: grounds(&prober, at, |_| true),
    });
    let eased: Vec<Eased> = eased.collect();
    (eased, prober.timetable)
}

/// Takes back each step that a timetable can do without, first those that few cores need.
fn tighten<'a, 'o>(
    prober: &mut Prober<'a, 'o>,
    work: u64,
    tighter: fn(&Prober<'a, 'o>, usize) -> Levels,
) {
    let (mut left, mut pieces) = (QUESTIONS_IN_VAIN, prober.eased());
    pieces.sort_by_cached_key(|&at| prober.cores.iter().flatten().filter(|it| it.0 == at).count());
    for piece in pieces {
        while prober.levels[piece] > 0 && left > 0 && !prober.is_stopped() {
            match prober.probe(&tighter(prober, piece), work) {
                Probe::Possible => continue,
                Probe::Impossible => {}
                Probe::Unknown => left -= 1,
            }
            break;
        }
    }
}

/// Tries the least easing that breaks every known core, for as long as that brings new cores.
fn choose(prober: &mut Prober, work: u64) {
    let end = prober.work() + QUESTIONS_IN_VAIN * work;
    while let Some(levels) = prober.hoped_for().filter(|_| prober.work() < end) {
        if prober.is_stopped() || prober.probe(&levels, work) != Probe::Impossible {
            return;
        }
    }
}

/// Those of the plainest core of a piece among some.
fn grounds(prober: &Prober, piece: usize, is_wanted: impl Fn(&Core) -> bool) -> Option<Grounds> {
    let pieces = prober.trial.pieces;
    let is_eased = |&&(at, _): &&(usize, usize)| at != piece && prober.levels[at] > 0;
    let cores =
        prober.cores.iter().filter(|core| core.iter().any(|it| it.0 == piece) && is_wanted(core));
    let core = cores.min_by_key(|core| (core.iter().filter(is_eased).count(), core.len()))?;
    let members = || core.iter().map(|&(at, _)| pieces.all[at]);
    Some(Grounds {
        rules: members().map(|(_, rule)| rule).collect(),
        holders: members().flat_map(|(piece, _)| pieces.holders(piece)).copied().collect(),
        eased: core.iter().filter(is_eased).map(|&(at, _)| pieces.all[at].1).collect(),
    })
}
