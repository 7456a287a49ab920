//! The constraint engine. It knows nothing of timetables.
//!
//! State a [`Problem`] over integer variables, then solve it or count its solutions. [`Settings`]
//! choose the algorithms and the limits. Eight queens:
//!
//! ```
//! use horarium::csp::{Answer, Problem, Settings};
//!
//! let mut problem = Problem::new();
//! let queens: Vec<_> = (0..8).map(|_| problem.variable(1..=8)).collect();
//! problem.all_different(&queens);
//! for row in 0..8 {
//!     for above in 0..row {
//!         let apart = (row - above) as i64;
//!         let pair = [queens[above], queens[row]];
//!         problem.constrain(&pair, move |columns| (columns[0] - columns[1]).abs() != apart);
//!     }
//! }
//!
//! let Answer::Satisfiable(solution) = problem.solve(&Settings::default()).answer else {
//!     panic!("no solution")
//! };
//! assert_ne!(solution.value(queens[0]), solution.value(queens[1]));
//! assert_eq!(problem.count(&Settings::default()).solutions, Some(92));
//! ```

mod binary;
pub(crate) mod bits;
mod boards;
pub(crate) mod budget;
pub(crate) mod constraints;
pub(crate) mod domains;
pub(crate) mod input;
mod meter;
pub(crate) mod network;
pub(crate) mod nrs;
mod problem;
pub(crate) mod relation;
pub(crate) mod rng;
pub(crate) mod search;
mod settings;
#[cfg(test)]
mod tests;

pub use domains::Var;
pub use meter::Counters;
pub use problem::{Answer, Problem, Report, Solution};
pub use settings::{Consistency, Method, NonBinary, RevisionOrder, Settings, VariableOrder};
