//! Parts a cell that says several things at once: subject, type, lecturers, groups, rooms and
//! weeks.
//!
//! `pieces` cuts a text where its own look shows what a stretch is. What the look leaves open, such
//! as whether `A-12` is a room or a group, `conventions` settles from all cells of the grid.
//! `lessons` then puts the pieces together.

mod conventions;
mod lessons;
mod pieces;
mod stated;

pub(super) use conventions::{Conventions, Given};
pub(super) use pieces::{Known, names_in, spelt_out, subgroup_in};
pub(super) use stated::by_pattern;

use super::values::Slot;
use crate::model::Weeks;

/// What one cell, or a few that belong together, say of one lesson.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Parts {
    pub subject: String,
    pub kind: String,
    pub lecturers: Vec<String>,
    pub groups: Vec<String>,
    pub subgroup: String,
    pub rooms: Vec<String>,
    pub weeks: Option<Weeks>,
    /// A time in the text, which holds against that of the axis.
    pub slot: Option<Slot>,
    /// Some of the text could not be placed.
    pub is_doubtful: bool,
    /// The first and the last of the texts that it was read from.
    pub texts: (usize, usize),
}

impl Parts {
    /// Takes over what a neighbouring cell adds.
    pub fn absorb(&mut self, other: Parts) {
        self.lecturers.extend(other.lecturers);
        self.groups.extend(other.groups);
        self.rooms.extend(other.rooms);
        self.limit_weeks(other.weeks);
        self.slot = self.slot.or(other.slot);
        self.is_doubtful |= other.is_doubtful;
        for (own, other) in [(&mut self.kind, other.kind), (&mut self.subgroup, other.subgroup)] {
            if own.is_empty() {
                *own = other;
            }
        }
    }

    /// Where two statements leave no week, the lesson's own holds, and it is doubted.
    pub fn limit_weeks(&mut self, weeks: Option<Weeks>) {
        match (self.weeks, weeks) {
            (Some(own), Some(other)) if own.meets(other) => self.weeks = Some(own & other),
            (Some(_), Some(_)) => self.is_doubtful = true,
            (own, other) => self.weeks = own.or(other),
        }
    }
}
