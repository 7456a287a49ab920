//! Rules on all the meetings of a set of lessons, which no two of them decide.

use std::collections::BTreeMap;

use super::week::span;
use super::{
    About, Also, Aspect, Breaches, Kind, NO_ROOM, Place, Possible, Scale, Sort, Value, When,
};
use crate::mask::bits;
use crate::sat::Lit;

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

    /// The same units, with every meeting placed.
    fn clauses(set: SetLits, breaches: &mut Breaches);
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

/// A set as a rule's clauses see it.
#[derive(Clone, Copy)]
pub(crate) struct SetLits<'a> {
    pub value: u32,
    pub layer: usize,
    /// A mask for each day.
    pub when: &'a [u64],
    /// For each row in the listed order, the places that its meetings may take. They have rooms
    /// only for a rule that looks at those.
    pub rows: &'a [Vec<Possible>],
}

impl SetLits<'_> {
    /// The literals of the places under each of their keys.
    fn by<K: Ord, I: IntoIterator<Item = K>>(
        self,
        keys: impl Fn(Place) -> I,
    ) -> BTreeMap<K, Vec<Lit>> {
        let mut lists: BTreeMap<K, Vec<Lit>> = BTreeMap::new();
        for &(lit, place) in self.rows.iter().flatten() {
            keys(place).into_iter().for_each(|key| lists.entry(key).or_default().push(lit));
        }
        lists
    }
}

impl SetKind {
    pub fn clauses(self, set: SetLits, breaches: &mut Breaches) {
        with_rule!(self, R => R::clauses(set, breaches))
    }

    pub fn units<'a>(self, set: Set<'a, impl Rows<'a>>) -> u32 {
        with_rule!(self, R => R::units(set))
    }

    pub fn limits(self) -> Limits {
        with_rule!(self, R => R::LIMITS)
    }
}
