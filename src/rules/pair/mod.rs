//! Rules on two meetings: how they lie to each other.

use std::ops::Range;

use super::{About, Also, Aspect, Kind, NO_ROOM, Place, Scale, Sort, Value, When};
use crate::mask::stretch;

kinds! {
    Pair(PairKind):
    days_apart::DaysApart,
    max_days_apart::MaxDaysApart,
    periods_apart::PeriodsApart,
    same_time::SameTime,
    not_same_time::NotSameTime,
    same_day::SameDay,
    same_period::SamePeriod,
    same_room_if_adjacent::SameRoomIfAdjacent,
    before::Before,
    before_if_same_day::BeforeIfSameDay,
    right_before::RightBefore,
    in_one_block::InOneBlock,
    adjacent_if_same_day::AdjacentIfSameDay,
    ends_day::EndsDay,
    begins_day::BeginsDay,
    ends_lecturers_day::EndsLecturersDay,
    begins_lecturers_day::BeginsLecturersDay,
}

trait PairRule {
    const ABOUT: About;
    const PAIRS: Pairs;
    const COMPARES: Compares;
    /// Whether it counts in each week that the two meetings share, and not in every week.
    const IN_SHARED_WEEKS: bool;
    const EFFECT: Effect;

    fn units(pair: Pair) -> u32;
}

/// Which meetings a rule takes two at a time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pairs {
    /// Any two of its lessons' meetings, also of one row.
    AnyTwo,
    /// Those of different rows.
    TwoRows,
    /// Likewise, and the order of the list matters.
    InOrder,
    /// Those of each row and the next in the list.
    Neighbours,
    /// Each of its lessons' meetings, and then any that shares a student with it.
    WithItsStudents,
    /// Likewise any whose lesson names one of the same lecturers.
    WithItsLecturers,
}

/// What decides the units, so that the search asks no more often than it must.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Compares {
    Days,
    /// Days, and only those less than `value` apart can break it.
    NearDays,
    Periods,
    Times,
    /// It is asked only about meetings on one day.
    TimesOfOneDay,
}

/// What the hard rule makes of two meetings. Searches move tied meetings together, and proofs count
/// those that are kept apart.
#[derive(Clone, Copy)]
pub(crate) enum Effect {
    /// They do not overlap, and nothing more.
    NoOverlap,
    /// They do not overlap, and on one day have at least `value` periods between them.
    Apart,
    /// They are `value` days apart.
    DifferentDays,
    OneDay,
    OnePeriod,
    /// They lie in a block of all the rule's meetings, whose length is the pair's `value`.
    OneBlock,
    /// Each meeting of a row needs a partner of its own in the other, which starts on its day at
    /// this period. `units` is asked only where both rows meet once.
    Partners(fn(Place, &[u64]) -> u8),
    Other,
}

#[derive(Clone, Copy)]
pub(crate) struct Pair<'a> {
    /// That of the row that is listed earlier, or that the rule is for.
    pub first: Place,
    pub second: Place,
    pub value: u32,
    /// Each day's breaks, in any week.
    pub breaks: &'a [u64],
}

impl Pair<'_> {
    #[inline]
    fn days_between(self) -> u32 {
        self.first.day.abs_diff(self.second.day).into()
    }

    /// None if they are adjacent, and less if they overlap.
    #[inline]
    fn periods_between(self) -> i64 {
        i64::from(self.first.start.max(self.second.start))
            - i64::from(self.first.end().min(self.second.end()))
    }

    #[inline]
    fn is_adjacent(self) -> bool {
        self.periods_between() == 0
    }
}

impl PairKind {
    /// The units in a week where the rule counts.
    #[inline]
    pub fn units(self, pair: Pair) -> u32 {
        with_rule!(self, R => {
            let is_asked = R::COMPARES != Compares::TimesOfOneDay || pair.days_between() == 0;
            if is_asked { R::units(pair) } else { 0 }
        })
    }

    pub fn pairs(self) -> Pairs {
        with_rule!(self, R => R::PAIRS)
    }

    #[inline]
    pub fn compares(self) -> Compares {
        with_rule!(self, R => R::COMPARES)
    }

    #[inline]
    pub fn is_in_shared_weeks(self) -> bool {
        with_rule!(self, R => R::IN_SHARED_WEEKS)
    }

    #[inline]
    pub fn effect(self) -> Effect {
        with_rule!(self, R => R::EFFECT)
    }

    #[inline]
    pub fn looks_at_rooms(self) -> bool {
        let aspect = with_rule!(self, R => R::ABOUT.looks_at);
        matches!(aspect, Aspect::Campus | Aspect::Building | Aspect::Room)
    }

    /// The days on which a meeting could break the rule with one on `day`.
    #[inline]
    pub fn days_in_reach(self, value: u32, day: usize, days: usize) -> Range<usize> {
        match self.compares() {
            Compares::NearDays => {
                (day + 1).saturating_sub(value as usize)..days.min(day + value as usize)
            }
            Compares::TimesOfOneDay => day..day + 1,
            Compares::Days | Compares::Periods | Compares::Times => 0..days,
        }
    }

    /// Whether the hard rule keeps its meetings from overlapping.
    pub fn keeps_apart(self, value: u32) -> bool {
        matches!(self.effect(), Effect::NoOverlap | Effect::Apart) || self.keeps_days_apart(value)
    }

    pub fn keeps_days_apart(self, value: u32) -> bool {
        matches!(self.effect(), Effect::DifferentDays) && value > 0
    }

    /// Whether the hard rule leaves its meetings only a few ways to lie to each other.
    pub fn fixes_offsets(self) -> bool {
        matches!(self.effect(), Effect::Partners(_) | Effect::OneBlock)
    }

    /// Whether it sets each of its meetings against others that it does not name.
    pub fn is_with_others(self) -> bool {
        matches!(self.pairs(), Pairs::WithItsStudents | Pairs::WithItsLecturers)
    }

    pub fn pairs_off(self) -> bool {
        matches!(self.effect(), Effect::Partners(_))
    }

    /// Whether turning its list round changes the rule.
    pub fn is_ordered(self) -> bool {
        matches!(self.pairs(), Pairs::InOrder | Pairs::Neighbours)
    }

    /// Whether it says nothing of one row by itself, whose meetings never overlap anyway.
    pub fn needs_two_rows(self) -> bool {
        self.is_ordered()
            || self.pairs() == Pairs::TwoRows
            || matches!(self.effect(), Effect::NoOverlap)
    }

    /// The day and period at which a rule that pairs meetings off wants this one's partner.
    #[inline]
    pub fn partner_start(self, first: Place, breaks: &[u64]) -> Option<(u8, u8)> {
        if let Effect::Partners(start) = self.effect() {
            Some((first.day, start(first, breaks)))
        } else {
            None
        }
    }

    /// For such a rule, how many meetings of the row with fewer can no longer get a partner.
    pub fn unpaired(self, first: &[Place], second: &[Place], breaks: &[u64]) -> u32 {
        let placed = first.iter().filter(|place| place.is_placed());
        let wanted = placed.filter_map(|&place| self.partner_start(place, breaks));
        let offered =
            second.iter().filter(|place| place.is_placed()).map(|place| (place.day, place.start));
        // Meetings in different weeks can start together, so the nth at a time needs an nth partner
        // there.
        let has_partner = |&(at, time): &(usize, (u8, u8))| {
            wanted.clone().take(at).filter(|&earlier| earlier == time).count()
                < offered.clone().filter(|&start| start == time).count()
        };
        let paired = wanted.clone().enumerate().filter(has_partner).count();
        let (placed_first, placed_second) = (wanted.count(), offered.count());
        let waiting = first.len() - placed_first + second.len() - placed_second;
        first.len().min(second.len()).saturating_sub(paired + waiting) as u32
    }
}
