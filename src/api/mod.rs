//! The public API: get an input, solve it, look at the result, verify a timetable.

mod conflict;
mod diagnostic;
mod error;
mod faculty;
mod input;
mod item;
mod solution;
mod source;
mod timetable;

pub use conflict::{Conflict, Edit, Fact, FactKind, Holder, Repair};
pub use diagnostic::{Choice, Diagnostic, Place, Severity};
pub use error::{Error, ErrorKind};
pub use faculty::{Calendar, Faculty, For, Group, Lecturer, Lesson, Room, Rule, Time, Weeks};
pub use input::{Input, Verification};
pub use item::Item;
pub use solution::{Nearest, Solution};
pub use source::Source;
pub use timetable::{Meeting, Timetable};
