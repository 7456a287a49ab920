//! Rules on all the meetings of a set of lessons, which no two of them decide.

use super::week::span;
use super::{About, Also, Aspect, Kind, NO_ROOM, Place, Scale, Sort, Value, When};
use crate::mask::bits;

kinds! {
    Set(SetKind):
    same_room::SameRoom,
    max_at_once::MaxAtOnce,
    starts_before::StartsBefore,
    max_period_span::MaxPeriodSpan,
}

trait SetRule {
    const ABOUT: About;
    const LIMITS: Limits;

    /// The units that any completion must break in the set's layer.
    fn units<'a>(set: Set<'a, impl Rows<'a>>) -> u32;
}

/// What the rule limits, where searches and repairs can make use of knowing that.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Limits {
    DifferentRooms,
    /// Only meetings that overlap break it, so each day is counted by itself.
    MeetingsAtOnce,
    /// It needs two rows, and turning its list round changes it.
    OrderOfRows,
    Other,
}

/// For each row in the listed order, a place for each meeting. See [`Place::is_placed`].
pub(crate) trait Rows<'a>: Iterator<Item = &'a [Place]> + Clone {}

impl<'a, I: Iterator<Item = &'a [Place]> + Clone> Rows<'a> for I {}

pub(crate) struct Set<'a, R> {
    pub value: u32,
    pub layer: usize,
    /// The days that are asked about, for a rule that each day keeps by itself.
    pub days: u64,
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
