//! Where a meeting is, as the rules see it.

use crate::mask::stretch;

pub(crate) const NO_ROOM: u16 = u16::MAX;

/// When, in which first room and by which team a meeting is held.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Place {
    /// The layers that it runs in. None at all stands for a meeting that has no place.
    pub layers: u64,
    pub day: u8,
    pub start: u8,
    pub length: u8,
    pub team: u8,
    pub pinning: u16,
    /// The number of its first room, or `NO_ROOM`.
    pub room: u16,
}

impl Place {
    #[inline]
    pub fn is_placed(self) -> bool {
        self.layers != 0
    }

    /// The period after its last.
    #[inline]
    pub fn end(self) -> u8 {
        self.start + self.length
    }

    /// The mask of its periods.
    #[inline]
    pub fn periods(self) -> u64 {
        ((1 << self.length) - 1) << self.start
    }

    /// Whether the two share a period in some week.
    #[inline]
    pub fn overlaps(self, other: Place) -> bool {
        self.day == other.day
            && self.layers & other.layers != 0
            && self.periods() & other.periods() != 0
    }

    /// Whether two meetings of one row can have these places, as far as team and pins go.
    pub fn agrees_with(self, other: Place) -> bool {
        (self.team, self.pinning) == (other.team, other.pinning)
    }

    /// The starts on its day at which a meeting of this length would overlap it.
    #[inline]
    pub fn shadow(self, length: usize) -> u64 {
        let first = (self.start as usize + 1).saturating_sub(length);
        stretch(first, self.end() as usize - first)
    }
}
