//! Rules on all the meetings of a set of lessons, which no two of them decide.

use super::{About, Also, Aspect, Kind, NO_ROOM, Place, Scale, Sort, Value, When};
use crate::mask::bits;

kinds! {
    Set(SetKind):
    same_room::SameRoom,
    max_at_once::MaxAtOnce,
}

trait SetRule {
    const ABOUT: About;
    const LIMITS: Limits;

    /// The units that any completion must break in the set's layer.
    fn units<'a>(set: Set<'a, impl Rows<'a>>) -> u32;
}

/// What `value` is the most of, where the searches have a quicker way to count that.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Limits {
    DifferentRooms,
    MeetingsAtOnce,
}

/// For each row in the listed order, a place for each meeting. See [`Place::is_placed`].
pub(crate) trait Rows<'a>: Iterator<Item = &'a [Place]> + Clone {}

impl<'a, I: Iterator<Item = &'a [Place]> + Clone> Rows<'a> for I {}

pub(crate) struct Set<'a, R> {
    pub value: u32,
    pub layer: usize,
    /// A mask for each day.
    pub when: &'a [u64],
    pub rows: R,
}

impl<'a, R: Rows<'a>> Set<'a, R> {
    fn placed(&self) -> impl Iterator<Item = Place> + Clone + use<'a, R> {
        self.rows.clone().flatten().copied().filter(|place| place.is_placed())
    }
}

impl SetKind {
    pub fn units<'a>(self, set: Set<'a, impl Rows<'a>>) -> u32 {
        with_rule!(self, R => R::units(set))
    }

    pub fn limits(self) -> Limits {
        with_rule!(self, R => R::LIMITS)
    }
}
