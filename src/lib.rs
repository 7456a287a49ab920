//! Horarium makes university timetables: a spreadsheet of lessons goes in, and out comes a checked
//! timetable, or proof that none exists with the cells that cause it and a change that fixes it.
//!
//! ```
//! use horarium::{Formats, Input, Options, Status};
//!
//! let input = Input::load(["data/faculty.xlsx"])?;
//! let mut options = Options::default();
//! options.steps = Some(10_000);
//! let solution = input.solve(&options, |_progress| {})?;
//! assert_eq!(solution.status(), Status::Solved);
//!
//! let folder = tempfile::tempdir()?;
//! let result = solution.write(&folder, Formats::JSON)?;
//! let verification = input.verify(result)?;
//! assert_eq!((verification.faults.len(), verification.cost), (0, solution.cost()));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The constraint engine behind it is usable alone, as [`csp`].

#![warn(missing_docs)]

mod api;
pub mod csp;
mod explain;
mod export;
mod import;
mod job;
mod mask;
mod model;
mod project;
mod rules;
mod serve;
mod solve;
mod verify;
mod words;

#[doc(hidden)]
pub mod cli;

pub use api::{Error, Input, Solution, Verification};
pub use export::{Formats, Status, UnknownFormat};
pub use job::Options;
pub use solve::progress::Progress;
