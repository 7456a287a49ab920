//! Where `horarium csp` gets its problems: XCSP3 files, DIMACS graphs and the papers' families.

pub(crate) mod dimacs;
pub(crate) mod families;
pub(crate) mod xcsp;

use super::problem::Problem;

/// The limits that keep a small file from asking for more memory than a laptop has.
pub(crate) const MAX_FILE_BYTES: u64 = 128 << 20;
const MAX_VARIABLES: usize = 1_000_000;
/// Values in one domain, and in all domains together.
const MAX_DOMAIN: usize = 1 << 20;
const MAX_VALUES: usize = 100_000_000;
/// Mentions of a variable or a number in all constraints together.
const MAX_TERMS: usize = 20_000_000;

/// A problem with the names of its variables.
pub(crate) struct Instance {
    pub(crate) problem: Problem,
    /// An XCSP3 list that names the first `named` variables. The others only help to state
    /// constraints.
    pub(crate) names: String,
    pub(crate) named: usize,
    pub(crate) warnings: Vec<String>,
}

impl Instance {
    /// A problem whose variables are the array `x`.
    fn of_array(problem: Problem) -> Instance {
        Instance {
            names: "x[]".into(),
            named: problem.domains.len(),
            problem,
            warnings: Vec::new(),
        }
    }
}

/// What is wrong with a file.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {message}")]
pub(crate) struct ReadError {
    pub(crate) line: usize,
    pub(crate) message: String,
}

/// The start of some text from a file, safe to show in a message.
fn excerpt(text: &str) -> String {
    let word = text.split_whitespace().next().unwrap_or("");
    word.chars().take(40).map(|c| if c.is_control() { '?' } else { c }).collect()
}
