//! The meetings of an earlier timetable, gathered into lessons that are free to move, with the days
//! and the bells.

mod as_stated;
mod bells;
mod clashes;
mod join;
mod lessons;
mod rooms;
mod week;

pub(super) use as_stated::{AsStated, as_stated};
pub(super) use clashes::clashing;
pub(super) use join::{Placed, place};
pub(super) use lessons::{Gathered, lessons, records};
pub(super) use rooms::drop_placeholders;
pub(super) use week::{Stated, Week};
