//! Rooms, groups and lecturers.

use super::row::{Row, joined, list, unless_empty};
use super::time::{Time, closed_times, wished_times};
use crate::model::notation::in_quotes;

/// A room. By itself it has no limit on seats and is always open.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Room(pub(super) Row);

impl Room {
    /// No other room may have this name.
    pub fn new(name: impl AsRef<str>) -> Room {
        Room(Row::default().name("name", name))
    }

    /// Its seats.
    pub fn capacity(self, seats: u32) -> Self {
        Self(self.0.set("capacity", seats))
    }

    /// For travel times, for rules on changing buildings, and to name all its rooms at once.
    pub fn building(self, name: impl AsRef<str>) -> Self {
        Self(self.0.name("building", name))
    }

    /// The campus that it is on.
    pub fn campus(self, name: impl AsRef<str>) -> Self {
        Self(self.0.name("campus", name))
    }

    /// How many lessons it holds at a time, within its seats.
    pub fn at_once(self, lessons: u32) -> Self {
        Self(self.0.set("at once", lessons))
    }

    /// What it has, such as a projector.
    pub fn features(self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        Self(self.0.set("features", list(names)))
    }

    /// Makes it a combined room, which only lessons that name it use. It takes one of these rooms,
    /// and one more for each further call.
    pub fn made_of(self, one_of: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let names = one_of.into_iter().map(|name| in_quotes(name.as_ref()));
        Self(self.0.append("made of", "; ", unless_empty(joined(names, " | "))))
    }

    closed_times!();
}

/// Students who attend lessons together.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Group(pub(super) Row);

impl Group {
    /// No other group may have this name.
    pub fn new(name: impl AsRef<str>) -> Group {
        Group(Row::default().name("name", name))
    }

    /// Its number of students.
    pub fn size(self, students: u32) -> Self {
        Self(self.0.set("size", students))
    }

    /// The groups that it is a subgroup of.
    pub fn part_of(self, parents: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        Self(self.0.set("part of", list(parents)))
    }

    /// Subgroups of one parent with the same split share no student. Those of different splits,
    /// such as lab halves and language groups, do.
    pub fn split(self, name: impl AsRef<str>) -> Self {
        Self(self.0.name("split", name))
    }

    closed_times!();
    wished_times!();
}

/// Someone who teaches.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Lecturer(pub(super) Row);

impl Lecturer {
    /// No other lecturer may have this name.
    pub fn new(name: impl AsRef<str>) -> Lecturer {
        Lecturer(Row::default().name("name", name))
    }

    closed_times!();
    wished_times!();
}
