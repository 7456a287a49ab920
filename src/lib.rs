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
//! An input can also be built in code, and the result is data:
//!
//! ```
//! use horarium::{Calendar, Faculty, Lecturer, Lesson, Options, Status, Time};
//!
//! let mut faculty = Faculty::new("Autumn", Calendar::new().days(["Mon", "Tue"]).periods(2));
//! let ann = faculty.add_lecturer(Lecturer::new("Ann").unavailable([Time::day("Tue")]));
//! faculty.add_lesson(Lesson::new("L1", "Algebra").lecturers(["Ann"]).per_week(3.0));
//! let input = faculty.build()?;
//!
//! let solution = input.solve(&Options::default(), |_progress| {})?;
//! assert_eq!(solution.status(), Status::Impossible);
//! let conflict = &solution.conflicts()[0];
//! assert!(conflict.facts.iter().any(|fact| fact.item == Some(ann)));
//!
//! let repaired = input.repaired(conflict.repairs.first())?;
//! assert_eq!(repaired.solve(&Options::default(), |_progress| {})?.meetings().len(), 3);
//! # Ok::<(), horarium::Error>(())
//! ```
//!
//! The constraint engine behind it is usable alone, as [`csp`].
//!
//! The default features `cli` and `desk` make the `horarium` program. A library user needs neither.

#![warn(missing_docs)]
// Whole modules go with their feature. Single methods and fields that only the program reads stay
// beside their types, and the default build still finds any that nothing uses.
#![cfg_attr(not(feature = "desk"), allow(dead_code, unused_imports))]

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
mod sat;
#[cfg(feature = "desk")]
mod serve;
mod solve;
mod verify;
mod words;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;

pub use api::{
    Calendar, Choice, Conflict, Diagnostic, Edit, Error, ErrorKind, Fact, FactKind, Faculty, For,
    Group, Holder, Input, Item, Lecturer, Lesson, Meeting, Nearest, Place, Repair, Room, Rule,
    Severity, Solution, Source, Time, Timetable, Verification, Weeks,
};
pub use export::{Formats, Status, UnknownFormat};
pub use job::Options;
pub use solve::progress::Progress;
