//! The parts of the engine that can be swapped, and their defaults. `docs/engine.md` has the
//! measurements behind them.

use std::fmt;
use std::str::FromStr;
use std::time::{Duration, Instant};

use super::budget::Stop;

/// How to search. Start from `Settings::default()` and change what you need.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// Which searches run.
    pub method: Method,
    /// How binary constraints are propagated.
    pub consistency: Consistency,
    /// The order of revisions in the AC-3 family.
    pub revision_order: RevisionOrder,
    /// How constraints on three or more variables are propagated.
    pub non_binary: NonBinary,
    /// Which variable to branch on.
    pub variable_order: VariableOrder,
    /// Whether to restart from time to time, keeping what was refuted as nogoods.
    pub restarts: bool,
    /// Whether to branch first on the variable of the last failure, and on the value that a
    /// variable last had.
    pub memory: bool,
    /// Whether to match variables that must differ with their values, and to try one of several
    /// interchangeable values.
    pub structure: bool,
    /// One seed and step limit give one result.
    pub seed: u64,
    /// Give up after this long.
    pub time: Option<Duration>,
    /// Give up after about this many steps. A step is an inner loop's turn, a few nanoseconds.
    pub steps: Option<u64>,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            method: Method::Both,
            consistency: Consistency::AcBit,
            revision_order: RevisionOrder::Rev,
            non_binary: NonBinary::Auto,
            variable_order: VariableOrder::Adw,
            restarts: true,
            memory: true,
            structure: true,
            seed: 0,
            time: None,
            steps: None,
        }
    }
}

impl Settings {
    /// The complete search for timetables.
    pub(crate) fn for_timetables() -> Settings {
        Settings { consistency: Consistency::MaxrpcBit, ..Settings::default() }
    }

    /// The stop for a search that starts now.
    pub(crate) fn stop(&self) -> Stop {
        Stop {
            deadline: self.time.and_then(|time| Instant::now().checked_add(time)),
            ..Stop::default()
        }
    }

    pub(crate) fn step_limit(&self) -> u64 {
        self.steps.unwrap_or(u64::MAX)
    }
}

/// The searches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(any(feature = "cli", test), derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Method {
    /// Damped NRS and MAC in turn, with growing budgets. On a timetable, clause learning too
    Both,
    /// The complete search alone
    Mac,
    /// Damped non-return search alone; it proves nothing
    Nrs,
    /// Non-return search exactly as published; it gives up when costs pass their limit
    NrsPublished,
    /// Clause learning alone. It is for timetables: a `Problem` takes it for `Mac`
    Learning,
}

/// The propagators of binary constraints.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(any(feature = "cli", test), derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Consistency {
    /// AC-3
    Ac3,
    /// AC-3d: double supports
    Ac3d,
    /// AC-3dl: lazy double supports
    Ac3dl,
    /// AC-3ds: strong double supports
    Ac3ds,
    /// Bitwise arc consistency
    AcBit,
    /// maxRPC3-sim: light maxRPC without residues
    MaxrpcSim,
    /// maxRPC3-simR: light maxRPC with one residue
    MaxrpcSimr,
    /// Bitwise light maxRPC
    MaxrpcBit,
    /// lmaxRPC3-rm: light maxRPC with two residues
    LmaxrpcRm,
    /// maxRPC3-rm: full maxRPC
    MaxrpcRm,
}

/// What the AC-3 family revises next. `comp` prefers a small domain, then a high degree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(any(feature = "cli", test), derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum RevisionOrder {
    /// arc:comp, one arc at a time
    Arc,
    /// var:comp, all neighbours against one variable
    Var,
    /// rev:comp, one variable against all its neighbours
    Rev,
    /// rev:comp2, like rev but with ties going to the variable with most queued arcs
    Rev2,
}

/// The propagators of constraints on three or more variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(any(feature = "cli", test), derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum NonBinary {
    /// Bounds for sums, bit sets for tables, and GTR2 for the rest once few tuples are left
    Auto,
    /// Growing tabular reduction
    Gtr,
    /// Growing tabular reduction that skips unchanged and fully supported variables
    Gtr2,
    /// GAC3 with multidirectional residues
    Gac3rm,
}

/// The variable orders. As text they are `dom`, `dom+futdeg`, `bz3`, `dom/deg`, `dom/ddeg`,
/// `dom/wdeg`, `abs`, `adw`, and `hK-dom-add`, `hK-dom-mul`, `hK-dd-add` or `hK-dd-mul` with a
/// depth `K` from 0 to 9.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum VariableOrder {
    /// The smallest domain.
    Dom,
    /// The smallest domain, then the most unfixed neighbours.
    DomFutdeg,
    /// Like `DomFutdeg`, then the smallest neighbour, then the most triangles.
    Bz3,
    /// Domain size over degree.
    DomDeg,
    /// Domain size over the number of constraints with other unfixed variables, also called DD.
    DomDdeg,
    /// Like `DomDdeg`, with each constraint weighted by its failures.
    DomWdeg,
    /// Activity-based search: domain size over how often the domain has shrunk of late.
    Abs,
    /// Domain size over the product of activity and weighted degree.
    Adw,
    /// H(k, α, ⊙) of Bessière, Chmeiss and Saïs, which looks at the neighbours.
    Neighbourhood {
        /// k: how far to look.
        depth: u8,
        /// Whether α is DD rather than dom.
        over_degree: bool,
        /// Whether ⊙ is × rather than +.
        product: bool,
    },
}

const NAMED_ORDERS: [(&str, VariableOrder); 8] = [
    ("dom", VariableOrder::Dom),
    ("dom+futdeg", VariableOrder::DomFutdeg),
    ("bz3", VariableOrder::Bz3),
    ("dom/deg", VariableOrder::DomDeg),
    ("dom/ddeg", VariableOrder::DomDdeg),
    ("dom/wdeg", VariableOrder::DomWdeg),
    ("abs", VariableOrder::Abs),
    ("adw", VariableOrder::Adw),
];

impl VariableOrder {
    /// Every order that has a name.
    pub(crate) fn all() -> impl Iterator<Item = VariableOrder> {
        let family = (0..40).map(|n| VariableOrder::Neighbourhood {
            depth: n / 4,
            over_degree: n & 2 != 0,
            product: n & 1 != 0,
        });
        NAMED_ORDERS.into_iter().map(|(_, order)| order).chain(family)
    }
}

impl fmt::Display for VariableOrder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let VariableOrder::Neighbourhood { depth, over_degree, product } = *self {
            return write!(
                f,
                "h{depth}-{}-{}",
                if over_degree { "dd" } else { "dom" },
                if product { "mul" } else { "add" }
            );
        }
        NAMED_ORDERS
            .iter()
            .filter(|(_, order)| order == self)
            .try_for_each(|(name, _)| f.write_str(name))
    }
}

impl FromStr for VariableOrder {
    type Err = String;

    fn from_str(text: &str) -> Result<VariableOrder, String> {
        VariableOrder::all().find(|order| order.to_string().eq_ignore_ascii_case(text)).ok_or_else(
            || {
                let names = NAMED_ORDERS.map(|(name, _)| name).join(", ");
                format!("use one of {names}, or hK-(dom|dd)-(add|mul) such as h1-dd-mul")
            },
        )
    }
}
